"""The figures of a study that are not the user's own, with the results that rest on them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evplanner.model.equipment import DEFAULT_CHARGER
from evplanner.model.study import Study
from evplanner.model.travel import MeasuredTrips
from evplanner.schema.field import cell_text
from evplanner.schema.markets import MOST_LOST_SHARE
from evplanner.schema.origins import (
    DEFAULT_NOTE,
    ChargerPresets,
    charger_presets,
    profile_preset,
    read_preset_note,
)
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import CHARGERS, PROFILE, SETTINGS_SHEET
from evplanner.schema.units import shown_unit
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
    return stand_in._replace(value=unit.exact(getattr(study.settings, stand_in.name)), unit=unit.name)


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
    yield VISITS, where(study.by_choice, "halving_minutes", "reach_minutes", "size_weight")
    yield VISITS, where(study.by_choice and (study.attraction.elsewhere == settings.elsewhere).any(), "elsewhere")
    yield VISITS, where(settings.queue == "continuous", "service_spread")
    yield VISITS, changed("days_per_year", "waiting_places")
    yield EARNINGS, ("price_per_kwh", "purchase_per_kwh", *changed("fee_per_visit"), "revenue_share")
    yield BUILDING, where(study.equipment.chargers and np.isnan(terms.fixed_cost[ours]).any(), "fixed_cost")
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
    return {cell_text(row[name_at]): cell_text(row[note_at]) for row in table.rows}


def stand_ins(study: Study) -> list[StandIn]:
    """Settings at our default or a preset's figure, those noted as assumed, and sheets that we filled in."""
    return [each for each in assumptions(study) if each.source]


def assumptions(study: Study) -> list[StandIn]:
    """The stand-ins, and with a blank source the other settings that the results rest on."""
    notes = setting_notes(study)
    table = study.tables[SETTINGS_SHEET.name]
    stated = {row[table.header.index("setting")] for row in table.rows if row[table.header.index("value")] is not None}
    found = list(_of_sheets(study))
    for results, names in _settings_that_count(study):
        for name in names:
            field = SETTINGS[name]
            value = getattr(study.settings, name)
            note = notes.get(name, "")
            # A default of nothing is not written out.
            source = _source_in(note) if name in stated else OUR_DEFAULT
            if value is not None:
                found.append(StandIn(name, field.label, exact_figure(value), field.unit, source, results))
    order = (VISITS, EARNINGS, BUILDING, RUNNING, WORTH, DRIVERS)
    return sorted(found, key=lambda stand_in: order.index(stand_in.results))


def _source_in(note: str) -> str:
    """What a note says of a figure that is not the user's own. Blank if it is."""
    if note == DEFAULT_NOTE:
        return OUR_DEFAULT
    if _SAYS_ASSUMED.search(note):
        return ASSUMED
    return PRESET if read_preset_note(note) else ""


def has_stand_in_visits(study: Study) -> bool:
    """Whether nobody has confirmed how often a vehicle comes to charge."""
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
    return [charger_presets(table.header, row, each.kw, each.price, each.mean_kw) for each, row in rows if table]


def _of_sheets(study: Study) -> Iterator[StandIn]:
    is_default = study.equipment.chargers == (DEFAULT_CHARGER,)
    for charger, (of_rating, of_price, of_power) in zip(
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
    table = study.tables.get(PROFILE.name)
    if study.profile.is_even and table is None:
        yield StandIn("Profile", "Arrivals by hour", "even", "", OUR_DEFAULT, VISITS)
    elif table:
        shares = (row[table.header.index("share")] for row in table.rows)
        if preset := profile_preset(table.rows[0], sum(map(float, map(cell_text, shares)))):
            yield StandIn("Profile", "Arrivals by hour", "measured elsewhere", "", PRESET, VISITS, preset.source)
