"""Travel on roads that each place joins at the nearest point of a link. The links are cut there."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, times
from evplanner.model.road_lines import LineFinder, Links, OnLines, RoadLines
from evplanner.model.roads import RoadNetwork, RoadTravel, Streets
from evplanner.model.travel import NO_SITE, Spots, Travel
from evplanner.progress import CHECKING, report
from evplanner.schema.settings import Settings

_ALONG = 0
_AGAINST = 1


class Cuts:
    """The points of each line that are nodes, in order: its two ends, and wherever a place joins it.

    `joined` has the node of each place, and `xy` those of the sheet, followed by the new ones.
    """

    def __init__(self, lines: RoadLines, xy: Floats, places: OnLines) -> None:
        self._lines = lines
        every = np.arange(len(lines))
        # Complex numbers sort by their real part first.
        keys = np.concatenate([every, every + 1j, places.line + 1j * places.share])
        self._keys, cut_of = np.unique(keys, return_inverse=True)
        self._line = self._keys.real.astype(np.int64)
        self._share = self._keys.imag
        is_new = (self._share > 0) & (self._share < 1)
        self._node = lines.ends[self._line, (self._share == 1).astype(np.int64)]
        self._node[is_new] = len(xy) + np.arange(is_new.sum())
        self.xy = np.vstack([xy, lines.places_at(self._line[is_new], self._share[is_new])])
        self.joined: Ints = self._node[cut_of[2 * len(lines) :]]

    def links(self) -> Links:
        """Between each two cuts that follow one another, with their share of the line's km and hours."""
        before = np.flatnonzero(self._share < 1)
        line = self._line[before]
        length = (self._share[before + 1] - self._share[before])[:, None]
        nodes = np.column_stack([self._node[before], self._node[before + 1]])
        allowed = np.isfinite(self._lines.hours[line])
        km = length * self._lines.km[line]
        hours = length * self._lines.hours[line]
        return Links(nodes[allowed], nodes[:, ::-1][allowed], km[allowed], hours[allowed])

    def around(self, places: OnLines, arriving: bool) -> list[tuple[Ints, Floats, Floats]]:
        """The node before and the node after each place, with the km and hours from there to it, or back."""
        after = np.searchsorted(self._keys, places.line + 1j * places.share) + (places.share == 0)
        ways = []
        for cut, is_before in ((after - 1, True), (after, False)):
            length = np.abs(places.share - self._share[cut])
            way = _ALONG if is_before == arriving else _AGAINST
            km, hours = (times(length, amounts[places.line, way]) for amounts in (self._lines.km, self._lines.hours))
            ways.append((self._node[cut], km, hours))
        return ways


class _Way(NamedTuple):
    km: Floats
    hours: Floats


def _fastest(ways: list[_Way]) -> _Way:
    best = ways[0]
    for way in ways[1:]:
        is_faster = way.hours < best.hours
        best = _Way(np.where(is_faster, way.km, best.km), np.where(is_faster, way.hours, best.hours))
    return best


@dataclass(frozen=True, eq=False)
class LinkTravel(RoadTravel):
    """Demand points and sites have nodes of their own. A station placed anywhere lies between two nodes."""

    cuts: Cuts
    finder: LineFinder
    """For stations placed anywhere."""
    sites_on_lines: OnLines

    def measure(self, points: Ints, spots: Spots, which: Ints) -> tuple[Floats, Floats]:
        """The km and hours by road from `points` to `spots[which]`. Infinite where no road leads there."""
        if (spots.rows != NO_SITE).all():
            return super().measure(points, spots, which)
        places = self._on_lines(spots)
        ways = []
        for nodes, more_km, more_hours in self.cuts.around(places, arriving=True):
            km, hours = self.trips.paths(self.origin_nodes[points], nodes[which])
            ways.append(_Way(km + more_km[which], hours + more_hours[which]))
        return self._with_legs(points, *_fastest(ways), places.straight_km[which])

    def between(self, start: Spots, end: Spots) -> Floats:
        """The km of the fastest route from each of `start` to each of `end`, shape (..., start, end)."""
        if (start.rows != NO_SITE).all() and (end.rows != NO_SITE).all():
            return super().between(start, end)
        first = self._on_lines(start).each(lambda values: values[..., :, None])
        last = self._on_lines(end).each(lambda values: values[..., None, :])
        ways = [self._along_one_line(first, last)]
        for leaving, first_km, first_hours in self.cuts.around(first, arriving=False):
            for arriving, last_km, last_hours in self.cuts.around(last, arriving=True):
                km, hours = self.spacing.paths(leaving, arriving)
                ways.append(_Way(first_km + km + last_km, first_hours + hours + last_hours))
        return _fastest(ways).km + self.detour * (first.straight_km + last.straight_km)

    def _on_lines(self, spots: Spots) -> OnLines:
        found = self.finder.nearest(spots.xy.reshape(-1, 2))
        rows = spots.rows.ravel()
        is_site = rows != NO_SITE
        for own, of_sites in zip(found, self.sites_on_lines, strict=True):
            own[is_site] = of_sites[rows[is_site]]
        return found.each(lambda values: values.reshape(spots.rows.shape))

    def _along_one_line(self, first: OnLines, last: OnLines) -> _Way:
        lines = self.finder.roads
        length = last.share - first.share
        way = np.where(length < 0, _AGAINST, _ALONG)
        km, hours = (times(np.abs(length), amounts[first.line, way]) for amounts in (lines.km, lines.hours))
        return _Way(*(np.where(first.line == last.line, amounts, np.inf) for amounts in (km, hours)))


def link_travel(
    straight: Travel, settings: Settings, streets: Streets, xy: Floats, lines: RoadLines, sites: Floats
) -> LinkTravel:
    """`straight` gives the demand points and the legs to the roads, `xy` the nodes, and `sites` the sites' places."""
    points = len(straight.origins)
    places = np.vstack([straight.origins, sites])
    finder = lines.finder(np.arange(len(lines)))
    joins = finder.nearest(places)
    cuts = Cuts(lines, xy, joins)
    network = RoadNetwork(straight.geometry, cuts.xy, *cuts.links())
    is_stray = _lead_nowhere(network, cuts.joined, places, points)
    sound = _sound_lines(network, lines, cuts.joined[~is_stray])
    finder = lines.finder(sound) if 0 < len(sound) < len(lines) else finder
    if len(sound) and is_stray.any():
        for own, moved in zip(joins, finder.nearest(places[is_stray]), strict=True):
            own[is_stray] = moved
        cuts = Cuts(lines, xy, joins)
        network = RoadNetwork(straight.geometry, cuts.xy, *cuts.links())
    return LinkTravel.over(
        network,
        straight,
        settings,
        streets,
        (cuts.joined[:points], joins.straight_km[:points]),
        (cuts.joined[points:], joins.straight_km[points:]),
        cuts=cuts,
        finder=finder,
        sites_on_lines=joins.each(lambda values: values[points:]),
    )


def _lead_nowhere(network: RoadNetwork, nodes: Ints, places: Floats, points: int) -> Bools:
    """Each demand point that reaches no site but its own, and each site that no demand point reaches.

    The first `points` places are demand. A site that lies on a demand point goes with it.
    """
    _, spot = np.unique(places[:, 0] + 1j * places[:, 1], return_inverse=True)
    is_demand = np.arange(len(places)) < points
    part = network.strong_parts()
    main = np.bincount(part[nodes]).argmax()
    is_stray = np.zeros(len(places), dtype=bool)
    for asking, backwards in ((~is_demand, True), (is_demand, False)):
        sought = np.flatnonzero(~asking)
        in_main = np.unique(spot[sought[part[nodes[sought]] == main]])
        # Nearly every place is settled by one search, from the main part.
        has_main = network.reached_from(int((part == main).argmax()), not backwards)[nodes]
        is_sure = has_main & (len(in_main) > np.isin(spot, in_main))
        for place in np.flatnonzero(asking & ~is_sure).tolist():
            report(CHECKING)
            found = sought[network.reached_from(int(nodes[place]), backwards)[nodes[sought]]]
            is_stray[place] = (spot[found] == spot[place]).all()
    of_demand = np.full(spot.max() + 1, -1)
    of_demand[spot[:points]] = is_stray[:points]
    return np.where(of_demand[spot] < 0, is_stray, of_demand[spot] == 1)


def _sound_lines(network: RoadNetwork, lines: RoadLines, in_use: Ints) -> Ints:
    """Those that can be driven to and from a node that is `in_use`; or, with none, those of the longest such part."""
    part = network.strong_parts()
    first, last = part[lines.ends].T
    longest = np.bincount(first, (first == last) * lines.km.min(axis=1)).argmax()
    return np.flatnonzero((first == last) & np.isin(first, part[in_use] if len(in_use) else longest))
