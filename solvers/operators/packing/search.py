"""Improving a plan whose stations are full, a region at a time.

A region's sites are chosen as if clients could be split, which a flow prices exactly and quickly. Its clients are then
packed whole. The result is kept wherever it is better.
"""

import functools
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.operators.packing.flows import Flows
from solvers.operators.packing.packing import packed
from solvers.operators.packing.problem import Allocation, CapacitatedProblem
from solvers.operators.packing.region import Region

# A plan with no more pairs of a client and a size can be taken whole: with these odds, and this share of the work.
_MOST_CELLS = 4_000_000
_WHOLE_ODDS = 0.35
_WHOLE_SHARE = 0.5
_STATIONS_A_REGION = (5, 20)
_WORK_A_CLIENT = 60_000
_WORK_A_CLIENT_OF_WHOLE = 200_000
_PACKING_ALONE_ODDS = 0.2
# The ranges from which the fields of an Attempt are drawn.
_SITES_SHARE_OF_WHOLE = 0.6
_SITES_SHARE = 0.4
_HEATS = (0.01, 0.05)
_MOST_NOISE = 0.01
_MOST_MARGIN = 0.08


class _Attempt(NamedTuple):
    work: int
    sites_share: float = 0.0
    """Of the work: for choosing sites. The rest is for packing."""
    heat: float = 0.0
    """The first temperature for the sites, as a share of what a station costs with its trips."""
    noise: float = 0.0
    """By which the sites' costs are scattered, likewise: the best sites for whole clients may be second best here."""
    margin: float = 0.0
    """The typical loads of room that each station keeps free in the flow, since whole clients never fill it."""


class CapacitySearch:
    """`work` is what it has done so far."""

    def __init__(self, problem: CapacitatedProblem, rng: np.random.Generator, signal: Floats) -> None:
        self._problem = problem
        self._rng = rng
        self._signal = signal
        self.work = 0

    def improved(self, plan: Allocation, donors: list[Allocation], work: int, is_rough: bool) -> Allocation:
        """For `work` units, and with the better parts of the donors. A plan that `is_rough` is first made anew."""
        problem = self._problem
        rng = self._rng
        if len(problem.loads) * len(problem.sizes) <= _MOST_CELLS and (is_rough or rng.random() < _WHOLE_ODDS):
            effort = min(int(_WHOLE_SHARE * work), _WORK_A_CLIENT_OF_WHOLE * len(problem.loads))
            attempt = self._with_sites(effort, _SITES_SHARE_OF_WHOLE)
            region = Region(problem, plan, plan.opened)
            plan = self._solved(region, attempt) or plan
        else:
            plan = functools.reduce(problem.crossed, donors, plan)
        while self.work < work and self._signal[0] < 1:
            region = Region(problem, plan, _neighbouring_stations(problem, plan, rng))
            if found := self._solved(region, self._attempt(min(_WORK_A_CLIENT * len(region.loads), work))):
                plan = problem.crossed(plan, found)
        return functools.reduce(problem.crossed, donors, plan)

    def _attempt(self, work: int) -> _Attempt:
        return _Attempt(work) if self._rng.random() < _PACKING_ALONE_ODDS else self._with_sites(work, _SITES_SHARE)

    def _with_sites(self, work: int, share: float) -> _Attempt:
        rng = self._rng
        return _Attempt(work, share, rng.uniform(*_HEATS), rng.uniform(0, _MOST_NOISE), rng.uniform(0, _MOST_MARGIN))

    def _solved(self, region: Region, attempt: _Attempt) -> Allocation | None:
        """The plan with this region made anew, for better or worse. None if its sites have no room for all."""
        rooms = np.maximum(region.sizes["room"] - attempt.margin * np.median(region.loads), 0.0)
        opened = region.with_room_for_all(rooms)
        if opened is None and attempt.margin:
            return self._solved(region, attempt._replace(margin=0.0))
        plan = None
        if opened is not None:
            seed = int(self._rng.integers(1 << 62))
            station_cost = region.visit_cost * region.loads.sum() / len(opened)
            scatter = self._rng.normal(0, attempt.noise * station_cost, len(region.is_forced))
            fixed = region.sizes["fixed"] + scatter[region.sizes["facility"]]
            flows = Flows(region, rooms, fixed, len(opened), seed, self._signal)
            site_work = int(attempt.sites_share * attempt.work)
            if site_work:
                opened = flows.best_sites(opened, site_work, attempt.heat * station_cost)
            plan = packed(
                region, opened, *flows.prices_and_stations(opened), attempt.work - site_work, seed, self._signal
            )
        self.work += region.work
        return plan


def _neighbouring_stations(problem: CapacitatedProblem, plan: Allocation, rng: np.random.Generator) -> Ints:
    """Those in the list of a random client, and if they are too few, those in the lists of their clients."""
    count = min(int(rng.integers(*_STATIONS_A_REGION)), len(plan.opened))
    client = rng.choice(np.flatnonzero(problem.loads))
    stations = plan.stations[[client]]
    for _ in range(count):
        listed = problem.near["site"][client]
        stations = np.append(stations, listed[np.isin(listed, plan.opened) & ~np.isin(listed, stations)])
        if len(stations) >= count:
            break
        client = rng.choice(np.flatnonzero(np.isin(plan.stations, stations)))
    return stations[:count]
