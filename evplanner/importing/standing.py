"""The charge points of our own stations as counts of the study's types of charger."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

from evplanner.building.equipment import MOST_CHARGER_TYPES, build_equipment
from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing import merging, stand_ins
from evplanner.importing.registers.stations import Points
from evplanner.importing.station_lists import stated_kw
from evplanner.importing.target import Target
from evplanner.messages import msg
from evplanner.model.equipment import Charger
from evplanner.model.uses import Use
from evplanner.schema.field import Cell
from evplanner.schema.registers import ASSUMED_SLOW_KW
from evplanner.schema.sheets import CHARGERS
from evplanner.wording import figure, listing

_USUAL_KW = (3.7, 7, 11, 15, 22, 30, 50, 75, 100, 150, 200, 250, 300, 350)
_MOST_RATIO = 1.35
"""A point is of one of the study's types if their powers differ by no more."""
_LEAST_RAPID_KW = 50


class Standing(NamedTuple):
    """Columns for Sites, and the types that Chargers needs for them."""

    columns: dict[str, list[Cell]]
    new_types: list[Charger]
    notes: list[str]


def states_designs(target: Target, table: Table, is_register: bool) -> bool:
    """Whether the table itself counts the study's chargers, or the study has only levels."""
    chargers = target.equipment.chargers
    designs = {"level", *(each.name for each in chargers)} & candidates(table, target.fields(table)).keys()
    return not chargers or bool(designs and (not is_register or designs & table.chosen.keys()))


def points_of_ours(
    target: Target, table: Table, ours: list[int], known: Mapping[int, Sequence[Points]], is_register: bool
) -> dict[int, Sequence[Points]]:
    """Return the charge points at these rows. With only kw, they are as many of the strongest type as give that."""
    chargers = target.equipment.chargers
    strongest = max(each.kw for each in chargers)
    by_power = {
        row: [Points(count := max(1, round(kw / strongest)), kw / count)] for row, kw in stated_kw(table).items()
    }
    stated = {**({} if is_register else by_power), **known}
    if not stated.keys() & set(ours):
        raise InputError(
            "Nothing says what stands at this station. Give it a number of charge points, or its kw.",
            table.place(ours[0]),
            msg("Name the column with --column {0}=HEADER, or --column kw=HEADER.", chargers[0].name),
        )
    return {row: stated[row] for row in ours if row in stated}


def enter_standing(
    target: Target, points: Mapping[int, Sequence[Points]], rows: int, use: Use | None = None
) -> dict[str, list[Cell]]:
    """Return the columns of Sites that count these points, and add to Chargers the types that they need."""
    chargers = [each for each in target.equipment.chargers if use is None or each.use == use.index]
    if not chargers and use:
        raise InputError(msg("The use {0} has no charger to count your stations in. Add its chargers first.", use.name))
    standing = standing_chargers(points, rows, chargers, f"_{use.name}" if use and use.index else "")
    target.log.notes += standing.notes
    if standing.new_types:
        log = BuildLog()
        build_equipment(target.book, target.settings, log, target.uses)
        header = [each.name for each in CHARGERS.columns if each.name not in ("use", "visits_per_charger", "pull")]
        header += ["use"] * bool(use)
        types = standing.new_types
        if stand_ins.is_on_stand_ins(target):
            types = [replace(each, mean_kw=None) for each in types]
        cells = (asdict(each) | {"use": use.name if use else None} for each in types)
        new: list[list[Cell]] = [[*map(each.get, header), "It stands, and cannot be bought"] for each in cells]
        target.put(merging.stacked(log.understood[CHARGERS.name], Table(CHARGERS.name, [*header, "note"], new)))
        stand_ins.add_mean_power(target)
    return standing.columns


def standing_chargers(
    points: Mapping[int, Sequence[Points]], rows: int, chargers: Sequence[Charger], suffix: str = ""
) -> Standing:
    """`points` are by row. Those like none of the `chargers` get a type of their own, which cannot be bought."""
    strongest = max(chargers, key=lambda each: (each.max > 0, each.kw))
    types = list(chargers)
    counts: dict[str, dict[int, int]] = {}
    given_kw = 0.0
    for row, its_points in points.items():
        for number, kw in its_points or [Points(1, ASSUMED_SLOW_KW)]:
            charger = _type_of(kw, types, strongest, suffix) if kw else strongest
            types += [charger] * (charger not in types)
            counts.setdefault(charger.name, {}).setdefault(row, 0)
            counts[charger.name][row] += number
            given_kw += number * (kw or strongest.kw)
    columns: dict[str, list[Cell]] = {name: list(map(by_row.get, range(rows))) for name, by_row in counts.items()}
    used = [each for each in types if each.name in counts]
    totals = listing([f"{sum(counts[each.name].values()):,} {each.name}" for each in used], most=len(used))
    entered = figure(sum(each.kw * sum(counts[each.name].values()) for each in used))
    notes = [
        msg(
            "Your stations are entered with {0}: {1} kW, where the file gives {2} kW.",
            totals,
            entered,
            figure(given_kw),
        )
    ]
    may_grow = {row for each in used if each.max for row in counts[each.name]}
    if points.keys() - may_grow:
        columns["may_grow"] = ["no" if row in points and row not in may_grow else None for row in range(rows)]
        notes.append(
            msg(
                "Stations with no charger of a type that the study buys may not grow: {0:,}. To allow it, clear "
                "their may_grow.",
                len(points.keys() - may_grow),
            )
        )
    return Standing(columns, types[len(chargers) :], notes)


def _type_of(kw: float, types: Sequence[Charger], strongest: Charger, suffix: str) -> Charger:
    def apart(one: float, other: float) -> float:
        return abs(math.log(one / other))

    usual = min(_USUAL_KW, key=lambda each: apart(each, kw))
    nearest = min(types, key=lambda each: apart(each.kw, kw))
    is_near = apart(nearest.kw, kw) <= math.log(_MOST_RATIO) and nearest.max
    if is_near or len(types) >= MOST_CHARGER_TYPES or apart(nearest.kw, kw) <= apart(usual, kw):
        return nearest
    # Cars take the same share of any rapid charger's rating.
    mean_kw = usual * strongest.mean_kw / strongest.kw if strongest.mean_kw and usual >= _LEAST_RAPID_KW else None
    return Charger(f"built_{usual:g}kw{suffix}", usual, price=0.0, min=0, max=0, mean_kw=mean_kw)
