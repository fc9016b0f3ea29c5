"""Warnings about a study that is valid, but may not say what its author meant."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from evplanner.advice.choice_warnings import choice_warnings
from evplanner.advice.headline import is_for_homes
from evplanner.advice.travel_warnings import travel_warnings
from evplanner.arrays import Floats, exceeds
from evplanner.files.table import Table
from evplanner.geometry import MOST_LAT, MOST_LON
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.travel import MeasuredTrips
from evplanner.schema.aims import MOST_SOCKET_KW
from evplanner.schema.sheets import DEMAND, KM_AXES, SITES, share_of_use
from evplanner.scoring.violation import of_its_use
from evplanner.wording import figure, named

_NORTH_CAPE = 72
"""Hardly a road lies north of this latitude."""

_NO_DRIVEWAY = re.compile("driveway|o(n|ff).?street", re.IGNORECASE)

# The states of charge between which a battery takes constant power.
_LEAST_SOC = 0.2
_MOST_SOC = 0.9

# Figures within so small a span, and so far from 0, are more likely a city in degrees than a village in km.
_DEGREES_MOST_SPAN = 3
_DEGREES_LEAST_OFFSET = 10
_MOST_SPAN_KM = 3000
"""Demand that is spread wider is more likely a city in metres."""

# An outlier lies beyond this many km from the median place, and beyond this multiple of the upper quartile.
_OUTLIER_KM = 30.0
_OUTLIER_QUARTILES = 10
_FEWEST_FOR_OUTLIERS = 4

# Sites are misplaced if even the nearest lies beyond this many km plus this many diagonals of the demand's extent.
_MISPLACED_KM = 50
_MISPLACED_DIAGONALS = 3


def study_warnings(study: Study) -> Iterator[str]:
    """A message for each doubtful thing in the study's charging times, prices, coordinates and travel."""
    for use in study.each_use:
        yield from (of_its_use(use, text) for text in (*_charging(use), *_economics(use)))
    if study.by_choice:
        yield from choice_warnings(study)
    yield from _uses(study)
    yield from _coordinates(study)
    for use in study.each_use:
        yield from travel_warnings(use)


def _uses(study: Study) -> Iterator[str]:
    objectives = study.settings.objectives
    counts_all = {"coverage", "least_coverage"} & {
        *objectives,
        *(each.metric for each in study.targets if each.use is None),
    }
    for use in study.uses:
        if not use.has_cover_radius and (counts_all or study.settings.min_coverage):
            yield (
                msg(
                    "The use {0} has no cover_radius, so none of its visits counts as covered. Give it one in "
                    "Uses, or name one use's coverage, as in {1}.coverage.",
                    use.use_name,
                    study.uses[0].use_name,
                )
            )
        strongest = max(use.chargers, key=lambda each: each.kw * bool(each.max), default=None)
        if use.has_sockets and strongest and strongest.max and strongest.kw > MOST_SOCKET_KW:
            yield (
                msg(
                    "Charger {0} has {1} kW, and counts as a socket of {2}. If it is of another use, name that "
                    "under use in Chargers.",
                    strongest.name,
                    figure(strongest.kw),
                    use.use_name,
                )
            )
        column = share_of_use(use.use_name).name
        header = study.tables[DEMAND.name].header
        if is_for_homes(use) and column not in header and (found := next(filter(_NO_DRIVEWAY.search, header), None)):
            yield msg("Demand: the column '{0}' is not used. If it is {1}, give it that header.", found, column)
    for target in study.targets:
        if target.metric == "unserved_share" and target.least:
            yield msg("The target {0} asks that visits stay unserved. To limit them, use the column most.", target.name)
    if "use" in study.tables.get(SITES.name, Table("", [], [])).header and not study.uses:
        yield "Sites: the column use has no effect, since there is no sheet Uses."


def _charging(study: Study) -> Iterator[str]:
    settings = study.settings
    equipment = study.equipment
    if settings.kwh_per_visit is None and (settings.soc_start < _LEAST_SOC or settings.soc_end > _MOST_SOC):
        yield (
            msg(
                "soc_start is {0:g} and soc_end is {1:g}. Charging power is taken as constant, which holds only "
                "from 0.2 to 0.9, so real visits take longer.",
                settings.soc_start,
                settings.soc_end,
            )
        )
    powers = [(msg("Charger {0}", one.name), one.mean_kw or one.kw, one.minutes) for one in study.chargers]
    powers += [
        (msg("A charger of level {0}", level.name), level.kw / level.chargers, level.minutes)
        for level in study.levels
        if level.service == "charge" and level.chargers and level.kw
    ]
    for name, kw, minutes in powers:
        if minutes is not None and exceeds(settings.visit_kwh, kw * minutes / 60):
            yield (
                msg(
                    "{0} delivers {1} kWh in its {2:g} minutes at {3} kW, and a visit takes {4} kWh. Real queues "
                    "would be longer.",
                    name,
                    figure(kw * minutes / 60),
                    minutes,
                    figure(kw),
                    figure(settings.visit_kwh),
                )
            )
    if study.has_swap_demand and not any(level.service == "swap" for level in equipment.levels):
        yield "There are swap_vehicles but no swap level, so all of them charge instead."


def _economics(study: Study) -> Iterator[str]:
    settings = study.settings
    if settings.visit_margin < 0:
        what = "what is left after revenue_share" if settings.revenue_share else "what drivers pay"
        yield msg("purchase_per_kwh is above {0}, so every visit loses money.", what)
    is_free = not (settings.lost_trip_factor or settings.lost_visit_cost or study.by_choice)
    if study.equipment.turns_drivers_away and is_free:
        yield (
            "Drivers can be turned away, and that costs nothing: lost_trip_factor and lost_visit_cost are 0. "
            "Plans with too few chargers will look cheap; watch lost_share."
        )
    if settings.detour < 1:
        yield msg("detour is {0:g}, which makes roads shorter than a straight line.", settings.detour)
    if settings.range_factor != 1 and settings.vehicle_range is None:
        yield "range_factor has no effect, since vehicle_range is blank."


def _coordinates(study: Study) -> Iterator[str]:
    demand = study.demand
    sites = study.sites
    if np.isnan(demand.xy).any() or isinstance(study.travel, MeasuredTrips):
        return
    span = float(np.ptp(demand.xy, axis=0).max())
    farthest = np.abs(demand.xy).max(axis=0)
    is_guessed_km = study.axes == KM_AXES and study.frame.is_plain and not study.settings.xy_unit
    could_be_degrees = _DEGREES_LEAST_OFFSET < farthest.max() <= MOST_LON and farthest.min() <= MOST_LAT
    if is_guessed_km and 0 < span < _DEGREES_MOST_SPAN and could_be_degrees:
        yield (
            msg(
                "x and y are read as km, which puts all the demand within {0} km. They look like degrees: if they "
                "are, give them the headers lon and lat.",
                figure(span),
            )
        )
    yield from _outliers(study, "point", demand.ids, demand.xy)
    if sites.listed and not np.isnan(sites.xy).any():
        yield from _outliers(study, "site", sites.ids, sites.xy)
    if study.axes != KM_AXES and np.median(demand.xy[:, 1]) > _NORTH_CAPE:
        yield "The demand lies in the high Arctic. If it should not, longitude and latitude are swapped."
    if is_guessed_km and span > _MOST_SPAN_KM:
        yield (
            msg(
                "x and y are read as km, which spreads the demand over {0} km. If they are metres, set xy_unit to m.",
                figure(span),
            )
        )
    middle = np.median(demand.xy, axis=0)
    too_far = _MISPLACED_KM + _MISPLACED_DIAGONALS * float(study.travel.geometry.km(*demand.extent))
    to_substations = study.travel.geometry.km(middle, study.substations.xy)
    if far := [name for name, km in zip(study.substations.names, to_substations, strict=True) if km > too_far]:
        gap = study.settings.length_unit.text(np.nanmax(to_substations))
        yield _far_off(gap, named("substation", far))
    if sites.listed:
        apart = float(study.travel.geometry.km(middle, sites.xy).min())
        if apart > too_far:
            gap = study.settings.length_unit.text(apart)
            yield msg("The nearest site is {0} from the middle of the demand. Check the sites' coordinates.", gap)


def _outliers(study: Study, noun: str, ids: Sequence[str], xy: Floats) -> Iterator[str]:
    km = study.travel.geometry.km(np.median(xy, axis=0), xy)
    upper_quartile = np.quantile(km, 0.75, method="lower")
    far = np.flatnonzero(km > max(_OUTLIER_QUARTILES * upper_quartile, _OUTLIER_KM))
    if len(xy) >= _FEWEST_FOR_OUTLIERS and len(far):
        farthest_first = far[np.argsort(-km[far], kind="stable")]
        which = named(noun, [ids[row] for row in farthest_first])
        gap = study.settings.length_unit.text(km.max())
        yield _far_off(gap, which)


def _far_off(gap: str, which: str) -> str:
    return msg("Far from the rest, by up to {0}: {1}. They are kept, so check their coordinates.", gap, which)
