"""The figures of a study that are not the user's own, with the results that rest on them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evplanner.model.equipment import DEFAULT_CHARGER
from evplanner.model.study import Study
from evplanner.model.travel import MeasuredTrips
from evplanner.schema.field import cell_text
from evplanner.schema.markets import is_from_a_preset
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import CHARGERS, SETTINGS_SHEET
from evplanner.schema.units import shown_unit
from evplanner.wording import exact_figure

OUR_DEFAULT = "our default"
ASSUMED = "noted as assumed"
PRESET = "a preset's figure"
HOW_TO_CONFIRM = "To confirm a default as yours, write its source in the column note of the sheet Settings."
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
    yield VISITS, ("visits_per_vehicle", *where(study.demand.from_population, "cars_per_person", "ev_share"), *energy)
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
    table = study.tables[SETTINGS_SHEET.name]
    if "note" not in table.header:
        return {}
    name_at, note_at = map(table.header.index, ("setting", "note"))
    return {cell_text(row[name_at]): cell_text(row[note_at]) for row in table.rows}


def stand_ins(study: Study) -> list[StandIn]:
    """Settings at our default with no note of the user's, those noted as assumed, and sheets that we filled in."""
    return [each for each in assumptions(study) if each.source]


def assumptions(study: Study) -> list[StandIn]:
    """The stand-ins, and with a blank source the other settings that the results rest on."""
    notes = setting_notes(study)
    found = list(_of_sheets(study))
    for results, names in _settings_that_count(study):
        for name in names:
            field = SETTINGS[name]
            value = getattr(study.settings, name)
            note = notes.get(name, "")
            # The template's notes are the settings' own help.
            is_default = value == field.default and (not note or note.startswith(field.label))
            source = OUR_DEFAULT if is_default else _source_in(note)
            if value is not None:
                found.append(StandIn(name, field.label, exact_figure(value), field.unit, source, results))
    order = (VISITS, EARNINGS, BUILDING, RUNNING, WORTH, DRIVERS)
    return sorted(found, key=lambda stand_in: order.index(stand_in.results))


def _source_in(note: str) -> str:
    """What a note says of a figure that is not the user's own. Blank if it is."""
    if _SAYS_ASSUMED.search(note):
        return ASSUMED
    return PRESET if is_from_a_preset(note) else ""


def _of_sheets(study: Study) -> Iterator[StandIn]:
    table = study.tables.get(CHARGERS.name)
    for charger, row in zip(study.equipment.chargers, table.rows if table else (), strict=False):
        if any(is_from_a_preset(cell_text(cell)) for cell in row):
            yield StandIn("Chargers", "A charger's price", exact_figure(charger.price), "money", PRESET, BUILDING)
            yield StandIn("Chargers", "A charger's power", exact_figure(charger.kw), "kW", PRESET, VISITS)
    if study.equipment.chargers == (DEFAULT_CHARGER,):
        yield StandIn(
            "Chargers", "A charger's price", exact_figure(DEFAULT_CHARGER.price), "money", OUR_DEFAULT, BUILDING
        )
        yield StandIn("Chargers", "A charger's power", exact_figure(DEFAULT_CHARGER.kw), "kW", OUR_DEFAULT, VISITS)
    for charger in study.equipment.chargers:
        if charger.mean_kw is None and charger.minutes is None:
            yield StandIn("mean_kw", "The power that cars take", exact_figure(charger.kw), "kW", OUR_DEFAULT, VISITS)
    if study.profile.is_even:
        yield StandIn("Profile", "Arrivals by hour", "even", "", OUR_DEFAULT, VISITS)
