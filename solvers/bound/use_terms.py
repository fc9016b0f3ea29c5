"""The parts of the bound over uses that tie sites together: trips, sockets and shares of visits.

Each has a variable from 0 to 1 for each client, and any values of those give a bound. `gains` adds what each choice of
each site would gain alone, and returns what is left over. `follow` takes the sites' choices, adds the traffic that
they stand for, and moves the variables towards a higher bound.
"""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.sparse import csr_array

from evplanner.arrays import TINY, Floats, Ints, sum_by
from evplanner.scoring.sockets import left_by_rivals
from solvers.bound.kernels.site_gains import SocketDual, TripDual, socket_gains, trip_gains
from solvers.problem.kernels.quantities import ARRIVING
from solvers.problem.problem import Problem
from solvers.problem.trip_lists import counting_sort
from solvers.search.kernels.state import State

# A variable's step grows while its slope keeps its sign, and shrinks when that turns (Rprop).
_GROWTH = 1.15
_SHRINKAGE = 0.6
_FIRST_STEP = 0.02
_LEAST_STEP = 1e-4
_FIRST_SHARE = 0.1


class Climber:
    """Variables from 0 to `most`, each with a step of its own."""

    def __init__(self, values: Floats, most: float = 1.0) -> None:
        self.values = values
        self._most = most
        self._steps = np.full(values.shape, _FIRST_STEP)
        self._signs = np.zeros(values.shape)

    def climb(self, slopes: Floats) -> float:
        """Move each variable up its slope. Returns the slope of scaling all those that are free to grow."""
        along = float((self.values * slopes)[self.values < self._most].sum())
        is_held = ((self.values <= 0) & (slopes < 0)) | ((self.values >= self._most) & (slopes > 0))
        signs = np.where(is_held, 0.0, np.sign(slopes))
        turns = signs * self._signs
        self._steps *= np.where(turns > 0, _GROWTH, np.where(turns < 0, _SHRINKAGE, 1.0))
        np.clip(self._steps, _LEAST_STEP, _FIRST_STEP * np.maximum(self.values, 1) * 2, out=self._steps)
        self._signs = np.where(turns < 0, 0.0, signs)
        np.clip(self.values + self._signs * self._steps, 0, self._most, out=self.values)
        return along

    def scale(self, factor: float) -> None:
        """Multiply the variables that are free to grow."""
        np.minimum(self.values * np.where(self.values < self._most, factor, 1.0), self._most, out=self.values)


class Choices(NamedTuple):
    """Each option of each site, site by site. A site's options are in the order of their sockets' capacity."""

    site: Ints
    option: Ints
    start: Ints
    """For each site, with a last one for the end."""


class Prices(NamedTuple):
    """What the traffic costs, or how much of it there is."""

    traffic: Floats
    """By ledger and column."""
    covered: Floats
    """For each client in each year."""


class Term(Protocol):
    """`work` is that of one call of each method."""

    work: int
    offered: Climber

    def gains(self, prices: Prices, gains: Floats) -> float:
        """Add to `gains`, which is by year and choice, and return the cost that no site's choice changes."""

    def follow(self, taken: Floats, amounts: Prices) -> float:
        """`taken` is by year and choice, from 0 to 1. Returns what `offered.climb` does."""


class TripTerm:
    """A client's trip saves no more than the share that is not offered, and what each open site saves beyond that."""

    def __init__(self, state: State, choices: Choices) -> None:
        self._state = state
        self._choices = choices
        self.offered = Climber(np.full(len(state.clients), 0.5))
        self._costs = np.zeros(state.trips.length.max(initial=0) + 1)
        self.work = 6 * len(state.years) * len(state.trips.near)

    def gains(self, prices: Prices, gains: Floats) -> float:
        """See `Term`."""
        state = self._state
        by_site = np.zeros((2, len(state.site_years)))
        by_client = np.zeros((2, len(state.clients)))
        amounts = np.zeros(prices.traffic.shape)
        self._dual = TripDual(
            state.trips,
            state.clients,
            state.classes,
            *prices,
            self.offered.values,
            by_site[0],
            by_site[1],
            by_client[0],
            amounts,
            by_client[1],
        )
        cost = trip_gains(self._dual, self._costs, False)
        gains += self._dual.gains.reshape(len(gains), -1)[:, self._choices.site]
        return cost

    def follow(self, taken: Floats, amounts: Prices) -> float:
        """See `Term`."""
        dual = self._dual
        dual.opened[:] = np.add.reduceat(taken, self._choices.start[:-1], axis=1).ravel()
        trip_gains(dual, self._costs, True)
        amounts.traffic[:] += dual.amounts
        amounts.covered[:] += dual.covered
        return self.offered.climb(dual.slopes)


class SocketTerm:
    """The flow is at most the visits that are not offered, and the best of the rest that each place holds."""

    def __init__(self, problem: Problem, state: State, choices: Choices) -> None:
        reach = problem.socket_reach()
        clients = problem.clients
        years = problem.study.each_year
        self._start, order = counting_sort(reach.point, len(clients.points))
        self._places = np.repeat(np.arange(len(reach.use)), np.diff(reach.start))[order]
        self._first_entry = np.append(
            choices.start, choices.start[-1] + 1 + np.arange(len(reach.use) - len(problem.spots))
        )
        ours = np.tile(state.sockets.capacity[choices.option], (len(years), 1))
        self._capacity = np.hstack([ours, reach.rivals_capacity])
        self._use_of_entry = np.repeat(reach.use, np.diff(self._first_entry))
        self._use_of_client = clients.service
        has_sockets = np.isin(clients.service, problem.socket_uses)
        self._visits = np.array([clients.own_visits(year) * has_sockets for year in years])
        self._at_rivals = np.zeros((len(years), len(problem.study.uses)))
        # At first, all is offered where the rivals fall short. That bounds the flow by the capacity that can be had.
        offered = np.zeros(self._visits.shape)
        for use in problem.socket_uses:
            own = clients.service == use
            offered[:, own] = [left_by_rivals(year.uses[use]).points[clients.points[own]] for year in years]
            self._at_rivals[:, use] = [
                year.uses[use].total_visits - left_by_rivals(year.uses[use]).unserved for year in years
            ]
        self.offered = Climber(offered)
        self._scratch = np.zeros(len(reach.use), dtype=np.int64), np.zeros((len(reach.use), 3))
        self.work = len(years) * (3 * len(self._places) + 50 * len(clients.points))

    def gains(self, prices: Prices, gains: Floats) -> float:
        """See `Term`."""
        self._worth_a_visit = np.maximum(-prices.traffic[:, ARRIVING].reshape(self._at_rivals.shape), 0)
        self._duals = []
        ours = gains.shape[1]
        cost = float((self._worth_a_visit * self._at_rivals).sum())
        for year, (a_visit, offered) in enumerate(zip(self._worth_a_visit, self.offered.values, strict=True)):
            taken, filled = np.zeros((2, self._capacity.shape[1]))
            lists = self._start, self._places, self._first_entry
            dual = SocketDual(
                *lists, self._capacity[year], self._visits[year], offered, taken, filled, np.zeros(len(offered))
            )
            order = np.argsort(-offered)
            socket_gains(dual, order, *self._scratch)
            self._duals.append((dual, order))
            worth = a_visit[self._use_of_entry] * filled
            gains[year] += worth[:ours]
            cost -= worth[ours:].sum() + (a_visit[self._use_of_client] * (1 - offered)) @ dual.visits
        return cost

    def follow(self, taken: Floats, amounts: Prices) -> float:
        """See `Term`."""
        uses = self._at_rivals.shape[1]
        for year, (dual, order) in enumerate(self._duals):
            dual.taken[:] = 1
            dual.taken[: taken.shape[1]] = taken[year]
            socket_gains(dual, order, *self._scratch)
            flow = sum_by(self._use_of_client, dual.visits * (1 - dual.worth) + dual.served * dual.worth, uses)
            is_wanted = self._worth_a_visit[year] > 0
            amounts.traffic[year * uses : (year + 1) * uses, ARRIVING] += is_wanted * (flow - self._at_rivals[year])
        left = np.array([dual.visits - dual.served for dual, _ in self._duals])
        return self.offered.climb(self._worth_a_visit[:, self._use_of_client] * left)


class ShareTerm:
    """Of a point's visits, a pull X beside the others' pull O wins at most t² + (1 − t)² X / O, for any t.

    That is the tangent where the share is t. A point on which nothing else pulls counts as won, and so do the
    passing visits that our stations bring into the market.
    """

    def __init__(self, problem: Problem, state: State, choices: Choices) -> None:
        sources = problem.sources()
        reach = sources.reach
        years = len(state.years)
        self._decay = csr_array((reach.decay, reach.point, reach.start), shape=(len(state.sites), len(sources.use)))
        self._choices = choices
        self._size = state.designs.designs["size"][state.designs.options["design"][choices.option]]
        is_drawn = np.bincount(reach.point, minlength=self._decay.shape[1]) > 0
        self._visits = (sources.visits + sources.spare) * is_drawn
        self._others = np.maximum(sources.others, TINY)
        self._ledger = np.arange(years)[:, None] * len(problem.study.uses) + sources.use
        self._has_others = self._others > TINY
        self._tangents = Climber(np.where(self._has_others, _FIRST_SHARE, 1.0))
        self._share = self._tangents.values
        self.offered = Climber(np.zeros(0))
        self.work = 3 * years * len(reach.point)

    def gains(self, prices: Prices, gains: Floats) -> float:
        """See `Term`."""
        self._is_wanted = prices.traffic[self._ledger, ARRIVING] < 0
        worth = -prices.traffic[self._ledger, ARRIVING] * self._visits * self._is_wanted
        a_size = self._decay @ (worth * (1 - self._share) ** 2 / self._others).T
        gains += a_size.T[:, self._choices.site] * self._size
        return -float((worth * self._share**2).sum())

    def follow(self, taken: Floats, amounts: Prices) -> float:
        """See `Term`."""
        pull = np.add.reduceat(taken * self._size, self._choices.start[:-1], axis=1) @ self._decay
        won = self._visits * self._is_wanted * (self._share**2 + (1 - self._share) ** 2 * pull / self._others)
        amounts.traffic[:, ARRIVING] += sum_by(self._ledger.ravel(), won.ravel(), len(amounts.traffic))
        self._tangents.climb(self._has_others * (pull / (pull + self._others) - self._share))
        return 0.0
