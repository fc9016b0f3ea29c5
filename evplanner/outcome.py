"""The ranked plans of a run, or the reasons why there are none."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evplanner.advice.limit_cost import LimitCost
from evplanner.advice.needs import Need
from evplanner.advice.plan_warnings import plan_cautions, plan_warnings
from evplanner.advice.sensitivity import Sensitivity, sensitivity_of
from evplanner.advice.ties import OBJECTIVE_NOISE, SCORE_NOISE, as_good, tie_text
from evplanner.arrays import Floats, exceeds
from evplanner.errors import InputError
from evplanner.messages import joined, msg, sentences
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.gap import checked_bound, gap_of, gap_text, is_loose, least_total_cost, objective_gap_text
from evplanner.scoring.ranges import Ranges, ranges_of
from evplanner.scoring.ranking import Ranking, own_weights, rank_the_finite
from evplanner.scoring.returns import Returns, building_nothing, returns_of
from evplanner.scoring.violation import Violation, cure_text
from evplanner.wording import counted, figure, listing, rounded_outward

_TOO_LOOSE = "The bound is too loose here to prove how near the plans are to the best possible."


class Step(NamedTuple):
    """A moment at which a run's plans changed. Its figures are turned so that less is better."""

    iteration: int
    seconds: float
    best: float
    """Of the study's headline metric."""
    front: Floats
    """A row of objectives for each plan."""


@dataclass(frozen=True, eq=False)
class RankedPlan:
    """One of an outcome's plans, with its place in the ranking and its returns."""

    rank: int
    """From 1 for the best."""
    score: float
    """From 0 to 1. NaN for the user's own plan."""
    scaled: tuple[float, ...]
    """Each objective from 0 for the worst plan to 1 for the best."""
    evaluation: Evaluation
    """The plan itself, its metrics and its violations."""
    returns: Returns
    """Its change from building nothing, its payback and its net present value."""
    is_own: bool = False
    """The user's own, which is listed after the others and has no score."""

    @property
    def metrics(self) -> dict[str, float]:
        """The model's figures by name: those of its evaluation."""
        return self.evaluation.metrics

    @cached_property
    def figures(self) -> dict[str, float | str]:
        """The metrics and the returns, for showing. An overloaded plan's margin and profit are what it can earn."""
        figures: dict[str, float | str] = {**self.returns.earned, **self.returns.figures}
        for name, value in self.returns.figures.items():
            if np.isnan(value):
                figures[name] = "none"
            elif np.isinf(value) and name in ("payback_years", "break_even_share"):
                figures[name] = "never"
        return figures

    @cached_property
    def ranges(self) -> Ranges:
        """The likely range of its net present value and of its payback, and the chance that it loses money."""
        return ranges_of(self.evaluation, self.returns)

    @cached_property
    def sensitivity(self) -> Sensitivity:
        """Its net present value with each assumption lower and higher, and the break-even of each."""
        return sensitivity_of(self.evaluation)

    @cached_property
    def warnings(self) -> list[str]:
        """Sentences on limits that it only just holds, on long waits, and on figures too good to be true."""
        return [*self.cautions, *plan_warnings(self.evaluation)]

    @cached_property
    def cautions(self) -> list[str]:
        """The first of `warnings`: why it builds nothing, or that its figures are too good to be true."""
        return plan_cautions(self.evaluation)


def with_weight(weights: Mapping[str, float], name: str, weight: float) -> dict[str, float]:
    """Weights that add up to 1, with one of them changed. The others share the rest as they do now."""
    others = {other: share for other, share in weights.items() if other != name}
    if not any(others.values()):
        others = dict.fromkeys(others, 1.0)
    return {one: weight if one == name else (1 - weight) * others[one] / sum(others.values()) for one in weights}


def weights_in_order(study: Study, weights: Mapping[str, float] | None) -> list[float] | None:
    """The user's weights in the order of the objectives, adding up to 1. Raises InputError if they do not fit."""
    objectives = study.settings.objectives
    if weights is None:
        return None
    if set(weights) != set(objectives):
        raise InputError(msg("Give a weight to each objective and to nothing else. They are {0}.", listing(objectives)))
    return own_weights([weights[name] for name in objectives], len(objectives)).tolist()


@dataclass(frozen=True, eq=False)
class Outcome:
    """Plans of one study, ranked, with what is proven of them. `solve` returns one."""

    study: Study
    """The study as it was solved."""
    evaluations: tuple[Evaluation, ...]
    """The plans to be ranked, in no order. `plans` has them best first."""
    solver: str | None = None
    """The solver's name, or None for plans that were only scored."""
    seed: int | None = None
    """The seed of the run's random numbers."""
    seconds: float = 0.0
    """How long the search took, without compiling."""
    bound: float | None = None
    """No feasible plan has a lower total cost, in money a year. A bound that one of the plans refutes is dropped."""
    optimal: bool = False
    """The first plan, or the front, is proven to be the best."""
    stopped: bool = False
    """The search was asked to end early."""
    notes: tuple[str, ...] = ()
    """What the solver says of its run."""
    impossible: tuple[Violation, ...] = ()
    """Proofs that no plan exists."""
    nearest_miss: Evaluation | None = None
    """Where there is no plan, the one that came nearest to holding the limits."""
    history: tuple[Step, ...] = ()
    """Each moment at which the plans changed: its `iteration`, `seconds`, `best` and `front`."""
    iterations: int = 0
    """How many the solver made."""
    budget: str = ""
    """What the run was given, and any parameters that were changed, in words."""
    method: str = "entropy"
    """The ranking's: "entropy" or "topsis"."""
    own_weights: Mapping[str, float] | None = None
    """The user's weights by objective, which take the place of the entropy weights."""
    own: tuple[Evaluation, ...] = ()
    """The user's plans, kept beside the solver's. They may break limits, and have no say in the ranking."""
    limit_costs: tuple[LimitCost, ...] = ()
    """Estimates of what easing each limit that binds would gain, the dearest first. Only for a city's limits."""
    objective_bound: float | None = None
    """With one objective: no feasible plan is better than this, in the objective's own unit."""
    capped: bool = False
    """Its seconds or iterations ran out before the search had settled, so a longer run may find better plans."""
    needs: tuple[Need, ...] = ()
    """By use and year, the `sockets` and the `investment` that serve a `share` of the use's visits."""

    def __post_init__(self) -> None:
        cheapest = least_total_cost((*self.evaluations, *self.own))
        if checked_bound(self.bound, cheapest) != self.bound:
            object.__setattr__(self, "bound", None)
            object.__setattr__(self, "optimal", False)
        if self.objective_bound is not None and not self._objective_bound_holds():
            object.__setattr__(self, "objective_bound", None)

    def _objective_bound_holds(self) -> bool:
        name, *others = self.study.settings.objectives
        values = (each.metrics[name] for each in (*self.evaluations, *self.own) if each.feasible)
        return not others and all(checked_bound(self.objective_bound, value, name) is not None for value in values)

    def ranked_by(self, method: str = "entropy", weights: Mapping[str, float] | None = None) -> "Outcome":
        """The same plans ranked by "entropy" or "topsis", with a weight for each objective if `weights` are given."""
        weights_in_order(self.study, weights)
        return replace(self, method=method, own_weights=weights)

    @cached_property
    def _ranking(self) -> Ranking:
        objectives = self.study.settings.objectives
        table = np.array([[each.metrics[name] for name in objectives] for each in self.evaluations])
        if len(table) <= 1:
            # A lone plan scores 1 whatever its figures, and they may be infinite.
            table = np.zeros((1, len(objectives)))
        maximise = [METRICS[name].maximise for name in objectives]
        return rank_the_finite(table, maximise, self.method, weights_in_order(self.study, self.own_weights))

    @property
    def weights(self) -> dict[str, float]:
        """Each objective's weight in the ranking. They add up to 1."""
        return dict(zip(self.study.settings.objectives, self._ranking.weights.tolist(), strict=True))

    @cached_property
    def baseline(self) -> dict[str, float]:
        """The metrics of building nothing. One that is not known is left out, or is NaN."""
        return building_nothing(self.study)

    @cached_property
    def plans(self) -> tuple[RankedPlan, ...]:
        """The ranked plans, best first. Empty if no feasible plan was found."""
        if not self.evaluations:
            return ()
        costs = [each.metrics["total_cost"] for each in self.evaluations]
        if len(self.study.settings.objectives) == 1:
            # Plans that tie here are equally good, so the lower outlay comes before the lower total cost.
            outlays = np.array([each.discounted_outlay for each in self.evaluations], dtype=np.float32)
            costs = np.lexsort(np.array([costs, outlays])).argsort().tolist()
        order = self._ranking.order(costs)
        return tuple(self._ranked(place, index) for place, index in enumerate(order, start=1))

    def _ranked(self, place: int, index: int) -> RankedPlan:
        evaluation = self.evaluations[index]
        score = float(self._ranking.scores[index])
        scaled = tuple(self._ranking.scaled[index].tolist())
        return RankedPlan(place, score, scaled, evaluation, returns_of(evaluation))

    @cached_property
    def every_plan(self) -> tuple[RankedPlan, ...]:
        """The ranked plans, and then the user's own."""
        numbered = enumerate(self.own, start=len(self.plans) + 1)
        own = (RankedPlan(at, np.nan, (), each, returns_of(each), True) for at, each in numbered)
        return (*self.plans, *own)

    @property
    def basis(self) -> str:
        """The ranking's method and weights, in a sentence."""
        weights = joined(
            (msg("{0} {1:.1%}", METRICS[name].label.lower(), weight) for name, weight in self.weights.items())
        )
        whose = "your own weights" if self.own_weights else "entropy weights"
        return msg("Ranked by {0}{1}: {2}.", "TOPSIS with " if self.method == "topsis" else "", whose, weights)

    @property
    def _cheapest(self) -> RankedPlan:
        return min(self.plans, key=lambda plan: plan.metrics["total_cost"])

    @property
    def why_first(self) -> str:
        """Why the first plan leads, in two sentences. It needs two plans or more."""
        first, second = self.plans[:2]
        text = msg(
            "Of {0} plans, plan 1 has the highest score: {1:.3f}, against {2:.3f} for plan 2.",
            len(self.plans),
            first.score,
            second.score,
        )
        cheapest = self._cheapest
        if exceeds(first.metrics["total_cost"], cheapest.metrics["total_cost"]):
            saved = 1 - cheapest.metrics["total_cost"] / first.metrics["total_cost"]
            return msg(
                "{0} Plan {1} has the least total cost, {2}% below it.", text, cheapest.rank, figure(100 * saved, 2)
            )
        return msg("{0} It also has the least total cost.", text)

    @cached_property
    def tied(self) -> tuple[RankedPlan, ...]:
        """The first plan and those within the search's noise of it. Empty if it stands alone."""
        if len(self.plans) < 2:
            return ()
        first = self.plans[0]
        name, *others = self.study.settings.objectives
        if others:
            tied = [plan for plan in self.plans if first.score - plan.score <= SCORE_NOISE]
        else:
            noise = OBJECTIVE_NOISE * abs(first.metrics[name])
            tied = [plan for plan in self.plans if abs(plan.metrics[name] - first.metrics[name]) <= noise]
        return tuple(tied) if len(tied) > 1 and not self.optimal else ()

    @property
    def why_tied(self) -> str:
        """Which plans tie and what they have in common, and which are as good, in sentences. Empty if none do."""
        tie = tie_text([plan.evaluation for plan in self.tied]) if self.tied else ""
        if len(self.plans) < 2 or self.study.settings.objectives != ("profit",):
            return tie
        values = [plan.returns.figures["net_present_value"] for plan in self.plans]
        return sentences(tie, as_good(values, self.plans[0].ranges))

    @property
    def gap(self) -> float | None:
        """By how much the cheapest plan may exceed the least total cost there is, as a share of the bound."""
        if not self.evaluations:
            return None
        return gap_of(min(each.metrics["total_cost"] for each in self.evaluations), self.bound)

    @property
    def proof(self) -> str:
        """What is proven about the plans, in a sentence."""
        if self.optimal:
            several = len(self.study.settings.objectives) > 1
            return "Proven: no plan beats any of these." if several else "Plan 1 is proven to be the best possible."
        if self.objective_bound is not None and self.plans and self.gap is None:
            return self._proof_of_objective(self.objective_bound)
        if self.gap is None:
            return (
                "No lower bound is known for this run, so how far the plans are from the best possible is not proven."
            )
        cheapest = self._cheapest
        if is_loose(cheapest.metrics["total_cost"], self.bound):
            return _TOO_LOOSE
        text = msg(
            "The total cost of plan {0} is proven within {1} of the best possible.", cheapest.rank, gap_text(self.gap)
        )
        gap_of_first = gap_of(self.plans[0].metrics["total_cost"], self.bound)
        if cheapest.rank > 1 and gap_of_first is not None:
            text += msg(" That of plan 1 is within {0}.", gap_text(gap_of_first))
        return text

    def _proof_of_objective(self, bound: float) -> str:
        settings = self.study.settings
        metric = settings.metric(settings.objectives[0])
        if is_loose(self.plans[0].metrics[metric.name], bound, metric.name):
            return _TOO_LOOSE
        amount = rounded_outward(100 * bound if metric.is_share else metric.shown(bound), up=metric.maximise)
        limit = (
            f"{figure(amount)}%"
            if metric.is_share
            else msg("{0} {1}", figure(amount), metric.unit_in(settings.currency))
        )
        text = msg("{0}: no plan can be better than {1}.", metric.label, limit.strip())
        gap = objective_gap_text(self.plans[0].metrics[metric.name], bound, metric.name)
        return text if gap is None else msg("{0} Plan 1 is proven within {1} of that.", text, gap)

    @property
    def why_none(self) -> list[str]:
        """A headline and its reasons, for a run that has no plan."""
        if self.impossible:
            reasons = [
                _with_cure(each, "This reason would fall away at", self.study.settings.units)
                for each in self.impossible
            ]
            return ["These limits are impossible to meet:", *reasons, *self._miss("The nearest miss that was found")]
        found_none = "The search was stopped before it found" if self.stopped else "The search did not find"
        headline = msg("{0} a plan that holds every limit. One may still exist.", found_none)
        if self.nearest_miss is None:
            return [headline]
        return self._miss(msg("{0} The nearest miss", headline))

    def _miss(self, subject: str) -> list[str]:
        if self.nearest_miss is None:
            return []
        stations = counted(len(self.nearest_miss.plan.stations), "station")
        units = self.study.settings.units
        reasons = [_with_cure(each, "It would pass with", units) for each in self.nearest_miss.violations]
        return [msg("{0} has {1}, and breaks these:", subject, stations), *reasons]


def _with_cure(violation: Violation, lead: str, units: str) -> str:
    cure = cure_text(violation, units)
    return msg("{0} {1} {2}.", violation.message, lead, cure) if cure else violation.message
