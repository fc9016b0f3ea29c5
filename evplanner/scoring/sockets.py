"""Sockets: nobody queues, and people take any that is free and in reach. The visits served are a maximum flow.

Points that have the same stations in reach are one node of the network, which makes it far smaller.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, sum_by
from evplanner.model.study import Study
from evplanner.model.travel import Pairs, Spots
from evplanner.scoring.per_study import per_study

_LARGEST = 2**30 - 1
"""scipy's maximum flow takes 32-bit whole numbers, so the largest capacity is scaled to this."""
_NOISE = 1e-12
"""A smaller share of all visits is rounding."""


class Served(NamedTuple):
    """One maximum flow, with an entry for each pair of a demand point and a station that serves some of its visits."""

    point: Ints
    station: Ints
    """An index into the plan's stations. The rivals follow those, in the order of their rows."""
    visits: Floats
    """A day."""


class Shortage(NamedTuple):
    """The side of a minimum cut on which sockets are too few."""

    unserved: float
    """Visits a day."""
    points: Bools
    """The demand points at which one more socket in reach would serve more visits."""


class Network:
    """Source, groups of points, stations, sink. Each point may use the stations of its `pairs`.

    Points are one group if their pairs have the same `labels`, which are the stations unless they are given.
    """

    def __init__(self, visits: Floats, pairs: Pairs, labels: Ints | None = None) -> None:
        labels = pairs.spot if labels is None else labels
        # A sum of random 64-bit numbers stands for a set. They are the same each time.
        tokens = np.random.default_rng(0).integers(2**64, size=labels.max(initial=0) + 1, dtype=np.uint64)
        keys = np.zeros(len(visits), dtype=np.uint64)
        np.add.at(keys, pairs.point, tokens[labels])
        _, first, self.group_of = np.unique(keys, return_index=True, return_inverse=True)
        self.edges = np.flatnonzero(first[self.group_of[pairs.point]] == pairs.point)
        """The pairs of each group's first point."""
        self._group = self.group_of[pairs.point[self.edges]]
        self._station = pairs.spot[self.edges]
        self.visits = sum_by(self.group_of, visits, len(first))
        self._has_station = np.bincount(self._group, minlength=len(first)) > 0

    def _usable(self, capacity: Floats) -> Floats:
        return np.minimum(capacity, sum_by(self._station, self.visits[self._group], len(capacity)))

    def scale(self, capacity: Floats) -> float:
        """Return the whole numbers to a visit. The group with nothing in reach, which may be huge, is left out."""
        largest = max(self.visits[self._has_station].max(initial=0), self._usable(capacity).max(initial=0))
        return (_LARGEST - 2) / (largest or 1.0)

    def graph(self, capacity: Floats, edges: Bools | slice) -> Any:
        """Return the whole capacities, with only these `edges` to stations. The source and the sink come last."""
        from scipy.sparse import csr_array

        groups = len(self.visits)
        stations = groups + np.arange(len(capacity))
        source = groups + len(capacity)
        tails = np.concatenate([np.full(groups, source), self._group[edges], stations])
        heads = np.concatenate([np.arange(groups), stations[self._station[edges]], np.full(len(stations), source + 1)])
        offered, taken = (
            np.ceil(self.scale(capacity) * each) for each in (self.visits * self._has_station, self._usable(capacity))
        )
        sizes = np.concatenate([offered, np.full(len(self._group[edges]), _LARGEST), taken])
        ends = tails.astype(np.int32), heads.astype(np.int32)
        return csr_array((sizes.astype(np.int32), ends), shape=(source + 2,) * 2)

    def shortage(self, capacity: Floats) -> Shortage:
        """Find the visits that stations of this capacity, in visits a day, cannot serve.

        The flow is in whole numbers, but the figure is that of the cut, so it has no error of rounding.
        """
        from scipy.sparse.csgraph import breadth_first_order

        graph = self.graph(capacity, slice(None))
        reached = np.zeros(graph.shape[0], dtype=bool)
        reached[breadth_first_order(graph - _maximum_flow(graph) > 0, len(reached) - 2, True, False)] = True
        is_short = reached[: len(self.visits)] | ~self._has_station
        unserved = float(self.visits[is_short].sum() - self._usable(capacity)[reached[len(self.visits) : -2]].sum())
        return Shortage(unserved if unserved > _NOISE * self.visits.sum() else 0.0, is_short[self.group_of])


def _maximum_flow(graph: Any) -> Any:
    from scipy.sparse.csgraph import maximum_flow

    return maximum_flow(graph, graph.shape[0] - 2, graph.shape[0] - 1).flow


def rivals_capacity(study: Study) -> Floats:
    """Return the most visits a day at each rival of a use with sockets."""
    return study.attraction.rival_visits * study.attraction.rival_factor


@per_study
def _network_of_rivals(study: Study) -> Network:
    return Network(study.charge_visits, study.attraction.rivals_in_reach)


@per_study
def left_by_rivals(study: Study) -> Shortage:
    """Return what the rivals alone cannot serve."""
    return _network_of_rivals(study).shortage(rivals_capacity(study))


class SocketFlow:
    """The visits of one use at some stations of ours, and at the rivals. `capacity` is in visits a day."""

    def __init__(self, study: Study, spots: Spots, capacity: Floats) -> None:
        self._study = study
        self.capacity = capacity
        self.pairs = study.travel.pairs_within(spots, study.attraction.reach_hours)
        """The trips to our stations."""

    def _pairs_with_rivals(self) -> Pairs:
        rivals = self._study.attraction.rivals_in_reach
        return Pairs._make(map(np.append, self.pairs, rivals._replace(spot=rivals.spot + len(self.capacity))))

    @cached_property
    def _network(self) -> Network:
        return Network(self._study.charge_visits, self._pairs_with_rivals())

    def shortage_with(self, capacity: Floats) -> Shortage:
        """Return what would be left unserved if our stations had this capacity."""
        return self._network.shortage(np.append(capacity, rivals_capacity(self._study)))

    @cached_property
    def shortage(self) -> Shortage:
        """What our stations and the rivals leave unserved."""
        return self.shortage_with(self.capacity)

    @property
    def served(self) -> float:
        """The visits a day that we serve and that nobody else could. It is the least that we would get."""
        served = left_by_rivals(self._study).unserved - self.shortage.unserved
        return served if served > _NOISE * self._study.total_visits else 0.0

    def served_if(self, demand: float, rivals: float) -> float:
        """Return `served` with every point's visits, and every rival's sockets, multiplied by these factors."""
        if not len(self.capacity):
            return 0.0
        # More demand is as less capacity, on a larger scale.
        theirs = rivals_capacity(self._study) * rivals / demand
        left = self._network.shortage(np.append(self.capacity / demand, theirs)).unserved
        return demand * max(_network_of_rivals(self._study).shortage(theirs).unserved - left, 0.0)

    @cached_property
    def most_served(self) -> float:
        """The visits a day that we would serve if everybody came to us first."""
        without_rivals = np.append(self.capacity, 0 * rivals_capacity(self._study))
        return max(self._study.total_visits - self._network.shortage(without_rivals).unserved, 0.0)

    @cached_property
    def who_goes_where(self) -> Served:
        """A maximum flow in which the rivals serve all that they can, and people walk little.

        The flow grows in stages, and no stage takes visits from a station. The rivals come first and then ours, each
        with a point's nearest, then with its two nearest, and then with all.
        """
        visits = self._study.charge_visits
        pairs = self._pairs_with_rivals()
        capacity = np.append(self.capacity, rivals_capacity(self._study))
        is_ours = pairs.spot < len(self.capacity)
        order = np.lexsort((pairs.spot, pairs.hours, is_ours, pairs.point))
        pairs = Pairs._make(each[order] for each in pairs)
        lists = 2 * pairs.point + is_ours[order]
        stage = 3 * is_ours[order] + np.minimum(np.arange(len(order)) - np.searchsorted(lists, lists), 2)
        network = Network(visits, pairs, 6 * pairs.spot + stage)
        flow = 0 * network.graph(capacity, slice(0))
        for last in np.unique(stage).tolist():
            flow = flow + _maximum_flow(network.graph(capacity, stage[network.edges] <= last) - flow)
        group = network.group_of[pairs.point]
        of_group = (
            flow[group, len(network.visits) + pairs.spot] / network.scale(capacity) if len(order) else np.zeros(0)
        )
        amounts = of_group * visits[pairs.point] / np.where(network.visits > 0, network.visits, 1.0)[group]
        ours = pairs.spot < len(self.capacity)
        amounts[ours] *= self.served / (amounts[ours].sum() or 1.0)
        used = np.flatnonzero(amounts > 0)
        return Served(pairs.point[used], pairs.spot[used], amounts[used])
