"""Warnings about Distances and Roads: what they leave out, and lengths and times that no real trip has."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, cast

import numpy as np

from evplanner.arrays import Floats
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.travel import MeasuredTrips, StraightLines
from evplanner.wording import figure, named

if TYPE_CHECKING:
    from evplanner.model.roads import RoadTravel

_FAR_FROM_ROADS_KM = 5.0
_MOST_COMPARED = 200_000
_MOST_DETOUR = 20
"""Of the median trip, over its straight line."""
# Routers move each end to a road, so a trip may be this share of its straight line, less so many km.
_LEAST_SHARE = 0.75
_SNAPPING_KM = 0.3
_SPEED_RANGE = (2.0, 200.0)
"""Of the median trip, in km/h."""


def travel_warnings(study: Study) -> Iterator[str]:
    """A message for each doubtful thing in the sheet that the trips come from."""
    travel = study.travel
    if isinstance(travel, MeasuredTrips):
        yield from _unlisted(study, travel)
        yield from _listed_trips(study, travel)
    elif not isinstance(travel, StraightLines):
        roads = cast("RoadTravel", travel)
        yield from _off_the_roads(study, roads)
        network = roads.network
        straight = travel.geometry.km(network.xy[network.tail], network.xy[network.head])
        yield from _against_straight_lines(study, "Roads", network.km, straight, lambda _: "")


def _listed_trips(study: Study, trips: MeasuredTrips) -> Iterator[str]:
    some = slice(None, None, 1 + len(trips.km) // _MOST_COMPARED)
    point, site = np.divmod(trips.pairs[some], trips.sites)
    km = trips.km[some]
    straight = trips.geometry.km(study.demand.xy[point], study.sites.xy[site])

    def ends(at: int) -> str:
        return msg(" That is from {0} to {1}.", study.demand.ids[point[at]], study.sites.ids[site[at]])

    doubts = list(_against_straight_lines(study, "Distances", km, straight, ends))
    yield from doubts
    is_timed = (trips.hours[some] > 0) & (km > 0) & ~np.isclose(trips.hours[some], km * trips.pace[point])
    if is_timed.any() and not doubts:
        speed = float(np.median(km[is_timed] / trips.hours[some][is_timed]))
        if not _SPEED_RANGE[0] < speed < _SPEED_RANGE[1]:
            yield (
                msg(
                    "Distances: by its km and minutes, drivers go at {0} km/h. Name the units in the headers, as "
                    "in distance (m) and time (s).",
                    figure(speed),
                )
            )


def _against_straight_lines(
    study: Study, sheet: str, km: Floats, straight: Floats, ends: Callable[[int], str]
) -> Iterator[str]:
    known = straight > 0
    if not known.any():
        return
    detour = float(np.median(km[known] / straight[known]))
    shortfall = np.where(known, _LEAST_SHARE * straight - _SNAPPING_KM - km, 0.0)
    if detour > _MOST_DETOUR:
        yield (
            msg(
                "{0}: its lengths are read as km, and are about {1} times the straight line. If they are metres, "
                "say so in the header: distance (m).",
                sheet,
                figure(detour, 2),
            )
        )
    elif (shortfall > 0).any():
        worst = int(shortfall.argmax())
        unit = study.settings.length_unit
        yield (
            msg(
                "{0}: a length of {1} is shorter than the straight line, {2}.{3} Check the unit and the ids, and "
                "leave out what cannot be driven.",
                sheet,
                unit.text(km[worst]),
                unit.text(straight[worst]),
                ends(worst),
            )
        )


def _unlisted(study: Study, trips: MeasuredTrips) -> Iterator[str]:
    for noun, ids, listed in (
        ("point", study.demand.ids, trips.pairs // trips.sites),
        ("site", study.sites.ids, trips.pairs % trips.sites),
    ):
        missing = np.flatnonzero(np.bincount(listed, minlength=len(ids)) == 0)
        if len(missing):
            yield msg("Distances lists no trip for {0}.", named(noun, [ids[row] for row in missing]))


def _off_the_roads(study: Study, roads: "RoadTravel") -> Iterator[str]:
    main = roads.network.main_part()
    groups = [("point", study.demand.ids, roads.origin_nodes, roads.origin_km)]
    if study.sites.listed:
        own = np.flatnonzero(study.sites.terms.use[:-1] == (study.use.index if study.use else 0))
        groups.append(("site", tuple(study.sites.ids[row] for row in own), roads.site_nodes[own], roads.site_km[own]))
    for noun, ids, nodes, km in groups:
        if not main[nodes].all():
            cut_off = named(noun, [ids[row] for row in np.flatnonzero(~main[nodes])])
            yield msg(
                "The roads do not lead both ways between the main network and {0}. Check Roads and one_way.", cut_off
            )
        if km.max() > _FAR_FROM_ROADS_KM:
            far = named(noun, [ids[row] for row in np.flatnonzero(km > _FAR_FROM_ROADS_KM)])
            gap = study.settings.length_unit.text(_FAR_FROM_ROADS_KM)
            yield msg("The roads are over {0} from {1}; that stretch is a straight line.", gap, far)
