"""The figures of a study that are not the user's own, with the results that rest on them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evplanner.messages import msg
from evplanner.model.equipment import DEFAULT_CHARGER
from evplanner.model.study import Study
from evplanner.model.travel import MeasuredTrips
from evplanner.schema.field import Cell, Field, cell_text
from evplanner.schema.markets import MOST_LOST_SHARE
from evplanner.schema.metrics import of_use, use_of, without_use
from evplanner.schema.origins import (
    DEFAULT_NOTE,
    ChargerPresets,
    charger_presets,
    preset_behind,
    profile_preset,
    read_preset_note,
    shown_note,
    source_column,
)
from evplanner.schema.settings import ON_FOOT, SETTINGS
from evplanner.schema.sheets import CHARGERS, DEMAND, PROFILE, SETTINGS_SHEET, USES, share_of_use
from evplanner.schema.units import shown_unit
from evplanner.scoring.forecast_error import ERROR_SETTINGS
from evplanner.wording import exact_figure

OUR_DEFAULT = "our default"
ASSUMED = "noted as assumed"
PRESET = "a preset's figure"
HOW_TO_CONFIRM = "To confirm a figure as yours, type it again under Settings, or replace its note in the workbook."
_SAYS_ASSUMED = re.compile("assumed|made up|假设|假定", re.IGNORECASE)

VISITS = "Visits, waits and all earnings"
EARNINGS = "Margin, profit and payback"
BUILDING = "Investment and payback"
RUNNING = "Running cost and payback"
WORTH = "Station cost and net present value"
DRIVERS = "Drivers' costs"


class StandIn(NamedTuple):
    """One figure that the user has not confirmed."""

    name: str
    """Its setting, or the sheet that would replace it."""
    label: str
    value: str
    unit: str
    source: str
    results: str
    """Those that rest on it."""
    note: str = ""
    """Where a preset has it from, for a figure that is no setting."""


def in_shown_unit(stand_in: StandIn, study: Study) -> StandIn:
    """The same with a distance or a speed in the study's `units`. JSON keeps km."""
    unit = shown_unit(stand_in.unit, study.settings.units)
    if unit.name == stand_in.unit:
        return stand_in
    settings = study.use_named(use_of(stand_in.name)).settings
    return stand_in._replace(value=unit.exact(getattr(settings, without_use(stand_in.name))), unit=unit.name)


def _settings_that_count(study: Study) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Results, each with the settings that they rest on in this study."""
    settings = study.settings
    terms = study.sites.terms
    ours = np.append(~study.sites.excluded, study.anywhere) & ~terms.existing

    def where(condition: object, *names: str) -> tuple[str, ...]:
        return names if condition else ()

    def changed(*names: str) -> tuple[str, ...]:
        """For settings whose default is no guess of ours, such as a fee of nothing."""
        return tuple(name for name in names if getattr(settings, name) != SETTINGS[name].default)

    energy = ("kwh_per_visit",) if settings.kwh_per_visit else ("battery_kwh", "soc_start", "soc_end")
    yield VISITS, ("visits_per_vehicle", *study.demand.shares, *energy)
    has_pull = study.by_choice and not study.has_sockets
    yield (
        VISITS,
        (
            *where(has_pull, "halving_minutes"),
            *where(study.by_choice, "reach_minutes"),
            *where(has_pull, "size_weight", *changed("passing_share", "remote_below")),
        ),
    )
    yield VISITS, where(has_pull and (study.attraction.elsewhere == settings.elsewhere).any(), "elsewhere")
    yield VISITS, where(settings.queue == "continuous" and not study.has_sockets, "service_spread")
    yield VISITS, changed("days_per_year", "waiting_places")
    yield EARNINGS, ("price_per_kwh", "purchase_per_kwh", *changed("fee_per_visit"), "revenue_share")
    yield EARNINGS, changed("first_year_factor", *ERROR_SETTINGS)
    yield BUILDING, where(study.chargers and np.isnan(terms.fixed_cost[ours]).any(), "fixed_cost")
    yield BUILDING, changed("crowding_cost")
    yield (
        BUILDING,
        ("connection_per_kw", *where(len(study.substations), "cable_per_km"), *where(settings.subsidy, "subsidy")),
    )
    yield RUNNING, ("upkeep_rate", *where((terms.rent[ours] == settings.rent).any(), "rent"), "demand_charge")
    yield RUNNING, where(settings.demand_charge, "billed_share")
    yield WORTH, ("discount_rate", "life_years")
    travel = study.travel
    of_trips = VISITS if study.by_choice else DRIVERS
    if not isinstance(travel, MeasuredTrips):
        yield of_trips, ("detour", "speed")
    elif travel.uses_speed:
        yield of_trips, ("speed",)
    else:
        # The speed gives the km of a visit that has no station in reach.
        yield DRIVERS, where(study.by_choice, "speed")
    yield DRIVERS, ("time_value", "cost_per_km", *where(study.by_choice, "unserved_minutes"))
    yield DRIVERS, changed("lost_trip_factor", "lost_visit_cost", "diversion_factor")


def setting_notes(study: Study) -> dict[str, str]:
    """What the column note of Settings says, by setting."""
    table = study.tables.get(SETTINGS_SHEET.name)
    if table is None or "note" not in table.header:
        return {}
    name_at, note_at = map(table.header.index, ("setting", "note"))
    return {cell_text(row[name_at]): shown_note(row[note_at]) for row in table.rows}


def stand_ins(study: Study) -> list[StandIn]:
    """Settings at our default or a preset's figure, those noted as assumed, and sheets that we filled in."""
    return [each for each in assumptions(study) if each.source]


def assumptions(study: Study) -> list[StandIn]:
    """The stand-ins, and with a blank source the other settings that the results rest on."""
    notes = setting_notes(study)
    table = study.tables[SETTINGS_SHEET.name]
    stated = {row[table.header.index("setting")] for row in table.rows if row[table.header.index("value")] is not None}
    found = list(_of_sheets(study))
    for use in study.each_use:
        found += _of_use(use)
        for results, names in _settings_that_count(use):
            for name in (name for name in names if getattr(use.settings, name) is not None):
                field = SETTINGS[name]
                value = getattr(use.settings, name)
                if use.use and (name in use.use.own or (use.use.walks and name in ON_FOOT)):
                    found.append(_in_row(use, field, value, results))
                    continue
                # A default of nothing is not written out.
                source = _source_in(notes.get(name, "")) if name in stated else OUR_DEFAULT
                found.append(StandIn(name, field.label, exact_figure(value), field.unit, source, results))
    order = (VISITS, EARNINGS, BUILDING, RUNNING, WORTH, DRIVERS)
    return sorted(dict.fromkeys(found), key=lambda stand_in: order.index(stand_in.results))


def _row_of(use: Study) -> dict[str, Cell]:
    table = use.tables[USES.name]
    return dict(zip(table.header, table.rows[use.use.index if use.use else 0], strict=True))


def _in_row(use: Study, field: Field, value: float, results: str) -> StandIn:
    """A figure of one use's own. A preset's note stands beside its figure, and the user's note is for the whole row."""
    row = _row_of(use)
    beside = row.get(source_column(field.name))
    preset = preset_behind(beside, field, value)
    # A preset's note on a figure that has been typed over says nothing.
    note = (
        preset.source if preset else shown_note(row.get("note") if read_preset_note(beside) or not beside else beside)
    )
    is_blank = row.get(field.name) is None and not (use.use and field.name in use.use.own)
    source = PRESET if preset else OUR_DEFAULT if is_blank else _source_in(note)
    label = msg("{0} [{1}]", field.label, use.use_name)
    return StandIn(of_use(use.use_name, field.name), label, exact_figure(value), field.unit, source, results, note)


def _of_use(use: Study) -> Iterator[StandIn]:
    if use.use is None:
        return
    if share_of_use(use.use_name).name not in use.tables[DEMAND.name].header:
        share = _row_of(use).get("share")
        yield _in_row(use, USES.column("share"), 1.0 if share is None else float(share), VISITS)
    if use.use.visits_per_charger:
        yield _in_row(use, USES.column("visits_per_charger"), use.use.visits_per_charger, VISITS)


def _source_in(note: str) -> str:
    """What a note says of a figure that is not the user's own. Blank if it is."""
    if note == DEFAULT_NOTE:
        return OUR_DEFAULT
    if _SAYS_ASSUMED.search(note):
        return ASSUMED
    return PRESET if read_preset_note(note) else ""


def has_stand_in_visits(study: Study) -> bool:
    """Whether nobody has confirmed how often a vehicle comes to charge, in the study or in one of its uses."""
    if study.use and "visits_per_vehicle" in study.use.own:
        return bool(_in_row(study, SETTINGS["visits_per_vehicle"], study.settings.visits_per_vehicle, VISITS).source)
    if study.uses:
        return any(map(has_stand_in_visits, study.uses))
    return bool(_source_in(setting_notes(study).get("visits_per_vehicle", "")))


def most_lost_on_the_front(study: Study) -> float:
    """Return the largest share of its visits that a plan on the front should turn away.

    Our stand-in for the cost of a lost visit is a guess. Plans that save money on it would stretch the front, and so
    decide the ranking.
    """
    is_guessed = study.settings.lost_visit_cost and read_preset_note(setting_notes(study).get("lost_visit_cost"))
    return MOST_LOST_SHARE if is_guessed else 1.0


def presets_of_chargers(study: Study) -> list[ChargerPresets]:
    """For each type of charger, return the presets' notes behind its figures."""
    table = study.tables.get(CHARGERS.name)
    rows = zip(study.equipment.chargers, table.rows, strict=True) if table else ()
    return [
        charger_presets(table.header, row, each.kw, each.price, each.mean_kw, each.pull) for each, row in rows if table
    ]


def _of_sheets(study: Study) -> Iterator[StandIn]:
    is_default = study.equipment.chargers == (DEFAULT_CHARGER,)
    for charger, (of_rating, of_price, of_power, of_pull) in zip(
        study.equipment.chargers, presets_of_chargers(study), strict=True
    ):
        source = OUR_DEFAULT if is_default else PRESET
        if of_price or is_default:
            yield StandIn("Chargers", "A charger's price", exact_figure(charger.price), "money", source, BUILDING)
        if of_rating or is_default:
            yield StandIn("Chargers", "A charger's power", exact_figure(charger.kw), "kW", source, VISITS)
        taken = StandIn(
            "mean_kw", "The power that cars take", exact_figure(charger.mean_kw or charger.kw), "kW", PRESET, VISITS
        )
        if of_power:
            yield taken._replace(note=of_power.source)
        elif charger.mean_kw is None and charger.minutes is None:
            yield taken._replace(source=OUR_DEFAULT)
        if of_pull and charger.pull and study.by_choice:
            yield StandIn("pull", "A charger's pull", exact_figure(charger.pull), "kW", PRESET, VISITS, of_pull.source)
    table = study.tables.get(PROFILE.name)
    if all(use.has_sockets for use in study.each_use):
        return
    if study.profile.is_even and table is None:
        yield StandIn("Profile", "Arrivals by hour", "even", "", OUR_DEFAULT, VISITS)
    elif table:
        shares = (row[table.header.index("share")] for row in table.rows)
        if preset := profile_preset(table.rows[0], sum(map(float, map(cell_text, shares)))):
            yield StandIn("Profile", "Arrivals by hour", "measured elsewhere", "", PRESET, VISITS, preset.source)
