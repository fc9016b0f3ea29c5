"""What one more station would add to a plan, at each free site, with the other stations left as they are."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints, distinct_rows, exceeds, sum_by, times
from evplanner.model.attraction import log_sum
from evplanner.model.equipment import Designs
from evplanner.model.travel import TripBlock
from evplanner.scoring.best_size import (
    ExpectedLoads,
    at_loads,
    best_options,
    best_sockets,
    marginal_costs,
    served_at_sockets,
)
from evplanner.scoring.catalogue import Catalogue, Options, build_catalogue
from evplanner.scoring.choice import share_blocks
from evplanner.scoring.quantities import build_quantities, of_each_trip
from evplanner.scoring.sockets import SocketFlow
from evplanner.scoring.sums import trip_prices
from evplanner.scoring.traffic import Traffic
from evplanner.scoring.visit_shares import served_and_unserved, sources_of

MOST_EXACT_SOCKET_SITES = 100
_MOST_DESIGNS = 400
_SAMPLED_SITES = 32
_SITES_A_BATCH = 1_000
_WIDEST_LOG_RATIO = 700.0
"""Between a new station's pull and all the others. Beyond it a share is 0 or 1 to the last digit."""
_SMALL_LOSS = 0.02
"""Where a station loses less than this share of its visits, a parabola through three loads stands in for its queue."""


class Additions(NamedTuple):
    """An entry for each free site at which some design can carry the load."""

    rows: Ints
    """Of Sites."""
    designs: Designs
    """The best at each site."""
    own: dict[str, Floats]
    """The new station's built and queued quantities."""
    change: dict[str, Floats]
    """Of the whole plan's quantities, but for those that only a mean distance or a mean utilisation needs."""


class _Draw(NamedTuple):
    """The sources from which each site of a batch would draw visits, an entry for each pair."""

    site: Ints
    point: Ints
    ratio: Floats
    """The pull of 1 kW there, over all that pulls on the point now. Where drivers do not choose, it is not used."""
    trip_cost: Floats
    """Both travel costs of one visit."""


def free_rows(traffic: Traffic) -> Ints:
    """The rows of Sites that are open to us, and that the plan leaves empty."""
    return np.setdiff1d(np.flatnonzero(~traffic.study.sites.excluded), traffic.spots.rows)


def _horizon(traffic: Traffic) -> Floats:
    """For each demand point, the hours of the longest trip to a new station that would change anything."""
    study = traffic.study
    if study.by_choice:
        return np.maximum(study.attraction.reach_hours, study.cover_km * study.travel.pace)
    hours = np.zeros(len(study.demand))
    hours[traffic.flows.point] = traffic.flows.trips.hours * (1 + 2 * TOLERANCE)
    return hours


def likely_pairs(traffic: Traffic) -> float:
    """About how many pairs of a free site and a demand point `additions` would go through, by a sample of sites."""
    study = traffic.study
    rows = free_rows(traffic)
    sample = study.sites.spots(rows[:: 1 + len(rows) // _SAMPLED_SITES])
    horizon = _horizon(traffic)
    near = sum(int((each.hours <= horizon[each.points, None]).sum()) for each in study.travel.nearby(sample, horizon))
    return near * len(rows) / max(len(sample), 1)


def additions(traffic: Traffic, measure: str = "", money: Floats | None = None) -> Additions:
    """For one use of a plan whose waits are finite, in a study with no swap demand.

    Where drivers do not choose, the new station takes the points to which it is nearer than their present one. Each
    gets its best design by the metric `measure`, or else by `sizing_measure`. `money` has the most investment at each
    row of Sites; where no design is so cheap, the cheapest is taken.
    """
    catalogue = build_catalogue(traffic.study, _MOST_DESIGNS)
    charges = np.array([(~catalogue.designs.swaps[options.design]).any() for options in catalogue.options])
    rows = free_rows(traffic)
    rows = rows[charges[catalogue.kind_of_site[rows]]]
    kind = _PresentSockets if traffic.study.has_sockets else _PresentShares
    present = kind(traffic, catalogue, measure, np.full(len(traffic.study.sites), np.inf) if money is None else money)
    batches = [present.add_each(rows[at : at + _SITES_A_BATCH]) for at in range(0, len(rows) or 1, _SITES_A_BATCH)]
    chosen, own, change = zip(*batches, strict=True)
    design = np.concatenate(chosen)
    own_joined = {name: np.concatenate([each[name] for each in own]) for name in own[0]}
    change_joined = {name: np.concatenate([each[name] for each in change]) for name in change[0]}
    most_load = np.minimum(catalogue.reach[design], traffic.study.capacity(rows, catalogue.designs[design]))
    fits = np.flatnonzero(~exceeds(own_joined["arriving_visits"], most_load))
    return Additions(
        rows[fits],
        catalogue.designs[design[fits]],
        {name: amounts[fits] for name, amounts in own_joined.items()},
        {name: amounts[fits] for name, amounts in change_joined.items()},
    )


class _PresentTrips:
    """The plan as it stands, point by point."""

    def __init__(self, traffic: Traffic, catalogue: Catalogue, measure: str, money: Floats) -> None:
        study = traffic.study
        flows = traffic.flows
        points = len(study.demand)
        self._traffic = traffic
        self._study = study
        self._catalogue = catalogue
        self._measure = measure
        self._money = money
        # A point with no visits has a trip of 0, which no site can shorten.
        self._km, self._hours = np.zeros((2, points))
        self._km[flows.point] = flows.trips.km
        self._hours[flows.point] = flows.trips.hours
        self._row = np.full(points, len(study.sites))
        self._row[flows.point] = self._rows_of_nearest()
        self._horizon = _horizon(traffic)

    def _rows_of_nearest(self) -> Ints:
        """For each flow, the row of Sites that a new station must come before to win a tie."""
        traffic = self._traffic
        station = traffic.flows.trips.station
        rows = np.append(np.where(traffic.spots.rows < 0, len(self._study.sites), traffic.spots.rows), 0)[station]
        if self._study.by_choice:
            return np.where(station < 0, self._study.attraction.competition.nearest.station[traffic.flows.point], rows)
        return np.zeros(len(rows), dtype=np.int64) if self._study.directed else rows

    def _trips_to(self, rows: Ints, change: dict[str, Floats]) -> Iterator[tuple[TripBlock, _Draw]]:
        """Yield the trips to these sites, with those that are shorter than now. Their quantities go into `change`."""
        study = self._study
        now = of_each_trip(study, np.arange(len(self._km)), self._km, self._hours)
        now.pop("nearest_km", None)
        change |= {name: np.zeros(len(rows)) for name in now}
        for block in study.travel.nearby(study.sites.spots(rows), self._horizon):
            hours = self._hours[block.points, None]
            wins_tie = ~exceeds(block.hours, hours) & (rows[block.spots] < self._row[block.points, None])
            is_nearer = (exceeds(hours, block.hours) | wins_tie) & np.isfinite(block.hours)
            down, across = np.nonzero(is_nearer)
            point = block.points[down]
            then = of_each_trip(study, point, block.km[down, across], block.hours[down, across])
            for name, amounts in change.items():
                saved = study.charge_visits[point] * (then[name] - now[name][point])
                amounts += sum_by(block.spots[across], saved, len(rows))
            trip_cost = self._trip_cost(then["travel_km"], then["travel_hours"])
            yield block, _Draw(block.spots[across], point, np.ones(len(point)), trip_cost)

    def _trip_cost(self, km: Floats, hours: Floats) -> Floats:
        prices = trip_prices(self._study.settings)
        return times(prices.km, km) + times(prices.hour, hours)

    def _alike(self, rows: Ints) -> Iterator[tuple[Ints, Options]]:
        """Yield the indices of those of these rows that can afford the same options, with those options."""
        catalogue = self._catalogue
        keys = np.column_stack([catalogue.kind_of_site[rows], np.minimum(self._money[rows], np.finfo(float).max)])
        first, which = distinct_rows(keys)
        for index, row in enumerate(rows[first].tolist()):
            options = catalogue.at_site(row)
            options = options[np.flatnonzero(~catalogue.designs.swaps[options.design])]
            within = np.flatnonzero(~exceeds(options.built["investment"], self._money[row]))
            yield np.flatnonzero(which == index), options[within if len(within) else np.zeros(1, dtype=np.int64)]


class _PresentSockets(_PresentTrips):
    """A new station takes the unserved visits in its reach. Others may also move over to it, and make room.

    That is worked out where the sites are few. Elsewhere a site's figures are the least that it would bring.
    """

    def add_each(self, rows: Ints) -> tuple[Ints, dict[str, Floats], dict[str, Floats]]:
        """For each of these sites: its row of the catalogue's designs, and its entries of `own` and of `change`."""
        study = self._study
        change: dict[str, Floats] = {}
        unserved = study.charge_visits * served_and_unserved(self._traffic)[1]
        wanting = np.zeros(len(rows))
        for block, _ in self._trips_to(rows, change):
            wanting[block.spots] += unserved[block.points] @ study.attraction.in_reach(block.hours)
        if 0 < len(free_rows(self._traffic)) <= MOST_EXACT_SOCKET_SITES:
            wanting = self._exactly_wanting(rows)
        design = np.zeros(len(rows), dtype=np.int64)
        for sites, options in self._alike(rows):
            design[sites] = options.design[best_sockets(study, options, wanting[sites], self._measure)]
        own = build_quantities(study, rows, self._catalogue.designs[design])
        own |= served_at_sockets(np.minimum(wanting, own["socket_visits"]))
        return design, own, change | own

    def _exactly_wanting(self, rows: Ints) -> Floats:
        traffic = self._traffic
        capacity = np.append(traffic.capacity, np.zeros(len(rows)))
        flow = SocketFlow(self._study, self._study.sites.spots(np.append(traffic.spots.rows, rows)), capacity)
        sites = range(len(traffic.spots), len(capacity))
        left = [
            flow.shortage_with(np.where(np.arange(len(capacity)) == site, np.inf, capacity)).unserved for site in sites
        ]
        return np.maximum(flow.shortage.unserved - np.array(left), 0)


class _PresentShares(_PresentTrips):
    """A new station draws visits from the others."""

    def __init__(self, traffic: Traffic, catalogue: Catalogue, measure: str, money: Floats) -> None:
        from scipy.sparse import csr_array

        super().__init__(traffic, catalogue, measure, money)
        study = traffic.study
        self._visits, shares, self._spare = sources_of(traffic)
        shape = len(self._visits), len(traffic.spots)
        self._shares = csr_array((shares.share, (shares.point, shares.station)), shape=shape)
        self._marginal = self._shares @ marginal_costs(traffic, measure)
        if study.by_choice:
            self._log_total = study.attraction.competition.total
            for block in share_blocks(study, traffic.spots, traffic.designs.pull):
                self._log_total[block.trips.points] = block.log_total

    def add_each(self, rows: Ints) -> tuple[Ints, dict[str, Floats], dict[str, Floats]]:
        """For each of these sites: its row of the catalogue's designs, and its entries of `own` and of `change`."""
        study = self._study
        change: dict[str, Floats] = {}
        none = np.zeros(0, dtype=np.int64)
        draws = [_Draw(none, none, np.zeros(0), np.zeros(0))]
        for block, nearer in self._trips_to(rows, change):
            draws.append(self._draw_by_choice(rows, block) if study.by_choice else nearer)
        if study.has_passing_trade:
            draws.append(self._draw_of_passing(rows))
        draw = _Draw(*map(np.concatenate, zip(*draws, strict=True)))
        trip_cost = sum_by(draw.site, self._visits[draw.point] * draw.trip_cost, len(rows))
        design = self._best_designs(rows, draw, trip_cost)
        designs = self._catalogue.designs[design]
        load, drawn = self._drawn(len(rows), draw, self._visits[draw.point], designs.pull[draw.site])
        own = build_quantities(study, rows, designs) | at_loads(study, designs, load, trip_cost)
        elsewhere = self._change_at_others(len(rows), draw, drawn)
        return design, own, change | {name: amounts + elsewhere.get(name, 0.0) for name, amounts in own.items()}

    def _draw_by_choice(self, rows: Ints, block: TripBlock) -> _Draw:
        attraction = self._study.attraction
        log_pulls = attraction.log_pulls(block, attraction.log_size(rows, np.ones(len(rows))))
        down, across = np.nonzero(np.isfinite(log_pulls))
        point = block.points[down]
        log_ratio = np.clip(log_pulls[down, across] - self._log_total[point], -_WIDEST_LOG_RATIO, _WIDEST_LOG_RATIO)
        return _Draw(block.spots[across], point, np.exp2(log_ratio), np.zeros(len(point)))

    def _draw_of_passing(self, rows: Ints) -> _Draw:
        attraction = self._study.attraction
        now = attraction.log_passing(self._traffic.spots.rows, self._traffic.designs.pull)
        log_total = max(log_sum(np.append(now, attraction.log_passing_rivals)[None])[0], -_WIDEST_LOG_RATIO)
        ratio = np.exp2(attraction.log_passing(rows, np.ones(len(rows))) - log_total)
        return _Draw(np.arange(len(rows)), np.full(len(rows), len(self._study.demand)), ratio, np.zeros(len(rows)))

    def _drawn(self, sites: int, draw: _Draw, visits: Floats, size: Floats | float) -> tuple[Floats, Floats]:
        """Each site's load, and for each pair the visits that all other stations lose. `visits` are by pair."""
        share = draw.ratio
        if self._study.by_choice:
            ratio = draw.ratio * size**self._study.settings.size_weight
            share = ratio / (1 + ratio)
        drawn = visits * share
        load = sum_by(draw.site, drawn, sites)
        if self._study.has_passing_trade and sites:
            # Some of those whom a station brings into the market pass by, and all stations share them.
            more = sum_by(draw.site, self._spare[draw.point] * share, sites)
            load += more * share[-sites:]
            drawn[-sites:] -= more * (1 - share[-sites:])
        return load, drawn

    def _best_designs(self, rows: Ints, draw: _Draw, trip_cost: Floats) -> Ints:
        catalogue = self._catalogue
        size_matters = self._study.by_choice and self._study.settings.size_weight > 0
        sizes, size_of = np.unique(catalogue.designs.pull * size_matters, return_inverse=True)
        visits, cost_elsewhere = np.zeros((2, len(rows), len(sizes)))
        all_visits = self._visits[draw.point]
        marginal = self._marginal[draw.point]
        for column, size in enumerate(sizes.tolist()):
            visits[:, column], drawn = self._drawn(len(rows), draw, all_visits, size)
            cost_elsewhere[:, column] = -sum_by(draw.site, drawn * marginal, len(rows))
        design = np.zeros(len(rows), dtype=np.int64)
        for sites, options in self._alike(rows):
            cells = np.ix_(sites, size_of[options.design])
            expected = ExpectedLoads(visits[cells], cost_elsewhere[cells], trip_cost[sites])
            design[sites] = options.design[best_options(catalogue, options, expected, self._measure)]
        return design

    def _change_at_others(self, sites: int, draw: _Draw, drawn: Floats) -> dict[str, Floats]:
        """For each site, the change of the queued quantities at the plan's stations."""
        from scipy.sparse import csr_array

        study = self._study
        traffic = self._traffic

        def by_station(amounts: Floats) -> csr_array:
            return csr_array((amounts, (draw.site, draw.point)), shape=(sites, len(self._visits))) @ self._shares

        losses = by_station(drawn).tocoo()
        site, station = losses.coords
        trip_cost = traffic.trip_cost[station]
        if study.settings.lost_trip_factor and len(site):
            spared = by_station(drawn * self._trip_cost(self._km, self._hours)[draw.point])
            trip_cost = trip_cost - spared[site, station]
        now = at_loads(study, traffic.designs, traffic.visits, traffic.trip_cost)
        small = _SMALL_LOSS * traffic.visits[station]
        is_small = np.abs(losses.data) < small
        steps = np.divide(losses.data, small, out=np.zeros(len(small)), where=is_small)
        change = self._by_parabola(now, station, steps)
        large = np.flatnonzero(~is_small | bool(study.settings.lost_trip_factor))
        left = np.maximum(traffic.visits[station[large]] - losses.data[large], 0)
        for name, amounts in at_loads(study, traffic.designs[station[large]], left, trip_cost[large]).items():
            change[name][large] = amounts - now[name][station[large]]
        return {name: sum_by(site, amounts, sites) for name, amounts in change.items()}

    def _by_parabola(self, now: dict[str, Floats], station: Ints, steps: Floats) -> dict[str, Floats]:
        """The change at each of these stations, for a loss of so many times `_SMALL_LOSS`, from -1 to 1."""
        traffic = self._traffic
        halfway, whole = (
            at_loads(self._study, traffic.designs, traffic.visits * (1 - loss), traffic.trip_cost)
            for loss in (_SMALL_LOSS / 2, _SMALL_LOSS)
        )
        change = {}
        for name, amounts in now.items():
            bend = 2 * (whole[name] - 2 * halfway[name] + amounts)
            slope = whole[name] - amounts - bend
            change[name] = steps * (slope[station] + steps * bend[station])
        return change
