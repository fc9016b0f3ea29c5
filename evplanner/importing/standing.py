"""The charge points of our own stations as counts of the study's types of charger."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from evplanner.building.equipment import MOST_CHARGER_TYPES
from evplanner.importing.registers.register import ASSUMED_SLOW_KW, Points
from evplanner.model.equipment import Charger
from evplanner.schema.field import Cell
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


def standing_chargers(points: Mapping[int, Sequence[Points]], rows: int, chargers: Sequence[Charger]) -> Standing:
    """`points` are by row. Those like none of the `chargers` get a type of their own, which cannot be bought."""
    strongest = max(chargers, key=lambda each: (each.max > 0, each.kw))
    types = list(chargers)
    counts: dict[str, dict[int, int]] = {}
    stated_kw = 0.0
    for row, its_points in points.items():
        for number, kw in its_points or [Points(1, ASSUMED_SLOW_KW)]:
            charger = _type_of(kw, types, strongest) if kw else strongest
            types += [charger] * (charger not in types)
            counts.setdefault(charger.name, {}).setdefault(row, 0)
            counts[charger.name][row] += number
            stated_kw += number * (kw or strongest.kw)
    columns: dict[str, list[Cell]] = {name: list(map(by_row.get, range(rows))) for name, by_row in counts.items()}
    used = [each for each in types if each.name in counts]
    totals = listing([f"{sum(counts[each.name].values()):,} {each.name}" for each in used], most=len(used))
    entered = figure(sum(each.kw * sum(counts[each.name].values()) for each in used))
    notes = [f"Your stations are entered with {totals}: {entered} kW, where the file gives {figure(stated_kw)} kW."]
    may_grow = {row for each in used if each.max for row in counts[each.name]}
    if points.keys() - may_grow:
        columns["may_grow"] = ["no" if row in points and row not in may_grow else None for row in range(rows)]
        notes.append(
            f"Stations with no charger of a type that the study buys may not grow: {len(points.keys() - may_grow):,}. "
            "To allow it, clear their may_grow."
        )
    return Standing(columns, types[len(chargers) :], notes)


def _type_of(kw: float, types: Sequence[Charger], strongest: Charger) -> Charger:
    def apart(one: float, other: float) -> float:
        return abs(math.log(one / other))

    usual = min(_USUAL_KW, key=lambda each: apart(each, kw))
    nearest = min(types, key=lambda each: apart(each.kw, kw))
    is_near = apart(nearest.kw, kw) <= math.log(_MOST_RATIO) and nearest.max
    if is_near or len(types) >= MOST_CHARGER_TYPES or apart(nearest.kw, kw) <= apart(usual, kw):
        return nearest
    # Cars take the same share of any rapid charger's rating.
    mean_kw = usual * strongest.mean_kw / strongest.kw if strongest.mean_kw and usual >= _LEAST_RAPID_KW else None
    return Charger(f"built_{usual:g}kw", usual, price=0.0, min=0, max=0, mean_kw=mean_kw)
