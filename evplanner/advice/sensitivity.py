"""What a plan's net present value hangs on: each assumption is changed alone, and the stations stay as they are."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TINY, Floats, sum_by
from evplanner.bisection import narrowed
from evplanner.messages import msg
from evplanner.scoring.cash_flow import worth_of_first_years
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranges import error_of
from evplanner.scoring.redirection import served_visits
from evplanner.scoring.returns import builds_nothing, plan_of_nothing, slow_starts
from evplanner.scoring.traffic import SocketTraffic, Traffic, run_traffic
from evplanner.scoring.visit_shares import Sources, sources_of

SWING = 0.2
"""Each assumption is lowered and raised by this share of itself, but demand by the error of the forecast."""
MOST_FACTOR = 10.0
"""Break-even is looked for between nothing and this multiple of the user's figure."""
_STEPS = 12
_BISECTIONS = 14
_NEXT_TO_NOTHING = 1e-6


class Factors(NamedTuple):
    """What each assumption is multiplied by."""

    demand: float = 1.0
    selling_price: float = 1.0
    """Of a kWh, and the fee for a visit."""
    purchase_price: float = 1.0
    outlay: float = 1.0
    """Upkeep, a share of it, moves with it."""
    running_cost: float = 1.0
    rivals: float = 1.0
    """Their pull, as if there were so many times as many in the same places."""


LABELS = {
    "demand": "Demand",
    "selling_price": "Selling price",
    "purchase_price": "Purchase price",
    "outlay": "Outlay",
    "running_cost": "Running cost",
    "rivals": "Rivals' pull",
}
_SUBJECTS = {name: msg("the {0}", label.lower()) for name, label in LABELS.items()} | {"demand": "demand"}


@dataclass(frozen=True)
class Dependence:
    """Net present values, in money, with one assumption lower and higher."""

    name: str
    lower: float
    higher: float
    pays: bool
    """Whether the plan does at the user's own figures."""
    break_even: float | None
    """The factor nearest to 1 at which the net present value is 0. None if there is none up to MOST_FACTOR."""
    factors: tuple[float, float]
    """By which the assumption is lowered, and raised."""

    @property
    def label(self) -> str:
        """The assumption, with how far it is changed."""
        return msg("{0}, {1:+.0%} or {2:+.0%}", LABELS[self.name], *(factor - 1 for factor in self.factors))

    @property
    def verdict(self) -> str:
        """The break-even in a sentence, rounded so that it holds."""
        subject = _SUBJECTS[self.name]
        if self.break_even is None:
            if self.pays:
                return msg("It pays with {0} anywhere from nothing to ten times the figure assumed.", subject)
            return msg("It does not pay with {0} anywhere from nothing to ten times the figure assumed.", subject)
        needs_more = (self.break_even < 1) == self.pays
        percent = np.ceil(100 * self.break_even) if needs_more else np.floor(100 * self.break_even)
        side = msg("{0} {1:,.0f}% of the figure assumed", "above" if needs_more else "below", percent)
        return (
            msg("It pays while {0} is {1}.", subject, side)
            if self.pays
            else msg("It would pay if {0} were {1}.", subject, side)
        )


class Sensitivity(NamedTuple):
    """A plan's net present value in money, and what it depends on, the widest swing first."""

    net_present_value: float
    dependences: list[Dependence]


class _Trade:
    """The visits a day that some stations serve, with other demand or other rivals."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic

    @functools.cached_property
    def _sources(self) -> tuple[Sources, Floats]:
        """With the share that rivals have of each."""
        sources = sources_of(self._traffic)
        ours = sum_by(sources.shares.point, sources.shares.share, len(sources.visits))
        return sources, (1 - ours) * np.append(self._traffic.study.attraction.competition.at_rivals, 1.0)

    def served(self, demand: float, rivals: float) -> float:
        if isinstance(self._traffic, SocketTraffic):
            return self._traffic.sockets.served_if(demand, rivals)
        loads = self._traffic.visits
        if rivals != 1 and len(loads):
            (visits, (source, station, share), spare), of_rivals = self._sources
            pulls = np.maximum(1 + (rivals - 1) * of_rivals, TINY)
            visits = np.append(visits[:-1], visits[-1] + spare @ (1 - 1 / pulls))
            loads = sum_by(station, visits[source] * (share / pulls[source]), len(loads))
        return float(served_visits(self._traffic, np.arange(len(loads)), demand * loads).sum())


def _value_by_factors(evaluation: Evaluation) -> Callable[[Factors], float]:
    study = evaluation.study
    yearly = [[_as_if_for_life(use) for use in year.each_use] for year in evaluation.each_year]
    weights = study.year_weights * study.settings.annuity if study.years else np.ones(1)
    worth = worth_of_first_years(study)
    slow = [
        (worth[at] * (1 - use.traffic.study.settings.first_year_factor), _margin_won(use.traffic, before))
        for at, use, before in slow_starts(evaluation)
    ]

    def value(factors: Factors) -> float:
        lost = sum(share * margin(factors) for share, margin in slow)
        return float(weights @ [sum(each(factors) for each in uses) for uses in yearly]) - lost

    return value


def _margin_won(traffic: Traffic, before: Traffic) -> Callable[[Factors], float]:
    """The rise in one use's margin a year, from one traffic to another."""
    settings = traffic.study.settings
    with_plan = _Trade(traffic)
    without = _Trade(before)

    @functools.cache
    def visits_won(demand: float, rivals: float) -> float:
        return with_plan.served(demand, rivals) - without.served(demand, rivals)

    def margin(factors: Factors) -> float:
        priced = replace(
            settings,
            price_per_kwh=settings.price_per_kwh * factors.selling_price,
            fee_per_visit=settings.fee_per_visit * factors.selling_price,
            purchase_per_kwh=settings.purchase_per_kwh * factors.purchase_price,
        )
        return visits_won(factors.demand, factors.rivals) * settings.days_per_year * priced.visit_margin

    return margin


def _as_if_for_life(evaluation: Evaluation) -> Callable[[Factors], float]:
    """The net present value, if one year's stations and demand held for the whole of `life_years`."""
    study = evaluation.traffic.study
    settings = study.settings
    metrics = evaluation.metrics
    margin = _margin_won(evaluation.traffic, run_traffic(study, plan_of_nothing(study)))
    upkeep = settings.upkeep_rate * (metrics["investment"] + metrics["grants"])

    def value(factors: Factors) -> float:
        running = factors.running_cost * (metrics["running_cost"] + (factors.outlay - 1) * upkeep)
        return (margin(factors) - running) / settings.annuity - factors.outlay * metrics["investment"]

    return value


def _break_even(value: Callable[[float], float]) -> float | None:
    """Demand may cross more than once, so each side is walked outwards from 1."""

    def pays_at(factor: float) -> bool:
        return value(factor) >= 0

    pays = pays_at(1.0)
    downwards = np.linspace(1, _NEXT_TO_NOTHING, _STEPS + 1).tolist()
    upwards = np.geomspace(1, MOST_FACTOR, _STEPS + 1).tolist()
    for step in range(1, _STEPS + 1):
        for walk in (downwards, upwards):
            if pays_at(walk[step]) != pays:
                paying, losing = (walk[step - 1], walk[step]) if pays else (walk[step], walk[step - 1])
                return narrowed(pays_at, paying, losing, _BISECTIONS)[0]
    return None


def sensitivity_of(evaluation: Evaluation) -> Sensitivity:
    """A plan that builds nothing depends on nothing. An assumption that moves no money is left out."""
    if builds_nothing(evaluation):
        return Sensitivity(0.0, [])
    value = _value_by_factors(evaluation)
    planned = value(Factors())
    dependences = []
    for name in Factors._fields:
        if name == "rivals" and not evaluation.traffic.study.sites.rival.any():
            continue

        def by_one(factor: float, name: str = name) -> float:
            return value(Factors(**{name: factor}))

        factors = error_of(evaluation).ends if name == "demand" else (1 - SWING, 1 + SWING)
        lower, higher = map(by_one, factors)
        break_even = _break_even(by_one)
        if lower != planned or higher != planned or break_even is not None:
            dependences.append(Dependence(name, lower, higher, planned >= 0, break_even, factors))
    return Sensitivity(planned, sorted(dependences, key=lambda each: -abs(each.higher - each.lower)))
