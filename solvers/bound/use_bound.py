"""The bound for a study with Uses: a Lagrangian relaxation in which each site chooses alone in each year.

Every limit on a total gets a price, and `use_terms` relaxes what ties the sites together. Waits and lost visits are
taken to be none. The steps follow a smoothed choice, which cools, but each bound is that of the exact choice.
"""

import math

import numpy as np
from scipy.sparse import csr_array

from evplanner.arrays import TINY, Floats
from solvers.bound.use_terms import Choices, Climber, Prices, ShareTerm, SocketTerm, Term, TripTerm
from solvers.problem.kernels.quantities import ARRIVING, FIRST_TRIP_QUANTITY, LEAST_COVERAGE
from solvers.problem.problem import Problem
from solvers.problem.rows import traffic_by_use, weighted_row
from solvers.search.kernels.state import State
from solvers.search.state import SearchState
from solvers.search.task import Goal, Task, TaskResult

_MOST_CHOICES = 5_000_000
# The smoothing falls from the first share of a site's cost and gain to the last, in so many steps.
_SMOOTHING = (0.05, 0.0005)
_STEPS = 200
# Now and then the bound is also tried with the prices of building lower, by these multiples of the smoothing.
_STEPS_A_LOOK = 8
_PRICE_CUTS = (1, 2, 4, 8, 16)
_SCALING = 0.02
_FOLLOWING = 0.2
_ROUNDING = 1e-6
"""Trips are listed in single precision, so the bound gives away this share of its terms."""
_WORK_A_CHOICE = 30
_WORK_A_STEP = 100_000


def can_bound_uses(problem: Problem, metric: str) -> bool:
    """Say whether the bound holds for this metric, which must be a sum, and has no more choices than it can hold."""
    prices = traffic_by_use(weighted_row(problem.study, {metric: 1.0}).traffic)
    kinds = problem.growth().site_kinds[problem.table.catalogue.kind_of_site[problem.spots.rows]]
    choices = len(problem.study.each_year) * (kinds["end"] - kinds["start"]).sum()
    return problem.has_exact_lists and choices <= _MOST_CHOICES and bool(_can_be_relaxed(prices[None]).all())


def _can_be_relaxed(traffic: Floats) -> np.ndarray:
    """For each row along the first axis: no wait or lost visit lowers it, and it has no least coverage."""
    is_unfit = (traffic[..., ARRIVING + 1 : FIRST_TRIP_QUANTITY] < 0).any(axis=-1) | (traffic[..., LEAST_COVERAGE] != 0)
    return ~is_unfit.reshape(len(traffic), -1).any(axis=1)


class _NoSearch:
    """The bound needs the search state for its rows and lists alone."""

    def run(self, task: Task) -> TaskResult:
        return TaskResult()


class UseBound:
    """The bound on one metric, turned so that less is better."""

    is_limited = False

    def __init__(self, problem: Problem, metric: str) -> None:
        task = Task(problem, _NoSearch(), Goal({metric: 1.0}))
        search = SearchState(task, task.diversions())
        state = search.state
        self._constant = search.constant
        self._choices = _choices(state)
        self._is_forced = problem.forced
        self._built = _built_rows(state)
        terms = state.client_terms
        shape = len(terms.start) - 1, len(state.rows)
        self._covered = csr_array((terms.entries["factor"], terms.entries["row"], terms.start), shape=shape)
        self._traffic = state.row_traffic
        self._is_priced = state.rows["is_limit"].copy()
        self._is_priced[: len(self._traffic)] &= _can_be_relaxed(self._traffic)
        self._limits = np.where(self._is_priced, state.rows["limit"], 0.0)
        self._only_builds = (np.arange(len(state.rows)) >= len(self._traffic)) & (abs(self._covered).sum(axis=0) == 0)
        self._terms: list[Term] = []
        self._terms += [TripTerm(state, self._choices)] if len(state.clients) else []
        self._terms += [SocketTerm(problem, state, self._choices)] if problem.socket_uses else []
        self._terms += [ShareTerm(problem, state, self._choices)] if problem.shares_visits else []
        self._years = len(state.years)
        self._scales = self._first_prices(problem)
        self._prices = Climber(np.zeros(len(state.rows)), math.inf)
        self._steps = 0
        self._slope = 0.0
        self.value = -math.inf
        self.work = 0

    def _first_prices(self, problem: Problem) -> Floats:
        """For each row, the price at which its limit would be worth about as much as all that the objective counts."""
        visits = problem.table.most_visits / len(problem.study.uses)
        a_station = np.asarray(abs(self._built).max(axis=0).todense()).ravel()
        size = visits * np.abs(self._traffic[0]).sum() + a_station[0] * math.sqrt(len(problem.spots))
        spans = np.maximum(np.abs(self._limits), a_station)
        return self._is_priced * size / np.where(spans > TINY, spans, visits) / max(np.sqrt(self._is_priced.sum()), 1)

    @property
    def converged(self) -> bool:
        """Whether the smoothing has cooled."""
        return self._steps >= _STEPS

    def hint(self) -> None:
        """It suggests no sites."""

    def step(self, known: float) -> None:
        """Work out the bound at the present prices, and move them."""
        choices = self._choices
        first, last = _SMOOTHING
        smoothing = first * (last / first) ** (self._steps / _STEPS)
        weights = self._scales * self._prices.values
        weights[0] = 1
        prices = Prices(np.tensordot(weights[: len(self._traffic)], self._traffic, 1), self._covered @ weights)
        cost = self._cost_of_choices(weights)
        gains = np.zeros(cost.shape)
        parts = [self._constant, -float(weights @ self._limits), *(term.gains(prices, gains) for term in self._terms)]
        net = cost - gains
        least = self._least(net)
        self._note([*parts, float(least.sum())])
        if self._steps % _STEPS_A_LOOK == 0:
            # Smoothing builds more than the exact choice does, and so leaves the prices of building too high.
            on_building = weights * self._only_builds
            charged = self._cost_of_choices(on_building)
            for cut in np.minimum(smoothing * np.array(_PRICE_CUTS), 1).tolist():
                self._note(
                    [*parts, cut * float(on_building @ self._limits), float(self._least(net - cut * charged).sum())]
                )
        warmth = smoothing * np.minimum.reduceat(np.abs(cost) + gains, choices.start[:-1], axis=1) + TINY
        with np.errstate(over="ignore"):
            odds = np.exp((least[:, choices.site] - net) / warmth[:, choices.site])
            closed = np.where(self._is_forced, 0.0, np.exp(np.minimum(least, 0) / warmth))
        taken = odds / (closed + np.add.reduceat(odds, choices.start[:-1], axis=1))[:, choices.site]
        self._follow(taken, Prices(np.zeros(prices.traffic.shape), np.zeros(len(prices.covered))))
        self._steps += 1
        self.work += _WORK_A_STEP + _WORK_A_CHOICE * taken.size + sum(term.work for term in self._terms)

    def _cost_of_choices(self, weights: Floats) -> Floats:
        return (self._built @ weights).reshape(self._years, -1)[:, self._choices.option]

    def _least(self, net: Floats) -> Floats:
        """By year and site, the net cost of the best choice, which may be to stay closed."""
        least = np.minimum.reduceat(net, self._choices.start[:-1], axis=1)
        return np.where(self._is_forced, least, np.minimum(least, 0))

    def _note(self, parts: list[float]) -> None:
        self.value = max(self.value, sum(parts) - _ROUNDING * sum(map(abs, parts)))

    def _follow(self, taken: Floats, amounts: Prices) -> None:
        along = sum(term.follow(taken, amounts) for term in self._terms)
        options = self._built.shape[0] // self._years
        counts = np.ravel([np.bincount(self._choices.option, year, options) for year in taken])
        totals = counts @ self._built + amounts.covered @ self._covered
        totals[: len(self._traffic)] += np.tensordot(self._traffic, amounts.traffic, 2)
        along += self._prices.climb(self._scales * (totals - self._limits))
        # Offers and prices gain most by growing together, which steps of their own would find only slowly.
        self._slope += _FOLLOWING * (np.sign(along) - self._slope)
        for climber in (self._prices, *(term.offered for term in self._terms)):
            climber.scale(math.exp(_SCALING * (1 - self._steps / _STEPS) * self._slope))


def _runs(start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each number from each start up to its end, with the index of its run."""
    run = np.repeat(np.arange(len(start)), end - start)
    return run, start[run] + np.arange(len(run)) - np.searchsorted(run, run)


def _choices(state: State) -> Choices:
    kinds = state.growth.site_kinds[state.sites["kind"]]
    site, option = _runs(kinds["start"], kinds["end"])
    capacity = state.sockets.capacity[option] if len(state.sockets.capacity) else np.zeros(len(option))
    return Choices(site, option[np.lexsort((capacity, site))], np.searchsorted(site, np.arange(len(kinds) + 1)))


def _built_rows(state: State) -> csr_array:
    """What each option adds to each row, by year and option, and then by row."""
    kinds = state.growth.site_kinds
    options = state.built.shape[1]
    year, kind = np.divmod(
        np.repeat(np.arange(len(state.site_terms.start) - 1), np.diff(state.site_terms.start)), len(kinds)
    )
    term, option = _runs(kinds["start"][kind], kinds["end"][kind])
    entries = state.site_terms.entries[term]
    amounts = entries["factor"] * state.built[entries["amounts"], option]
    shape = len(state.years) * options, len(state.rows)
    return csr_array((amounts, (year[term] * options + option, entries["row"])), shape=shape)
