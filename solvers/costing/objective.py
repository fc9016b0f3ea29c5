"""A weighted sum of metrics, as coefficients on what a plan is made of. They come from `evplanner.scoring.sums`."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, WORST_CASES
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.quantities import BUILD_QUANTITIES, COVERED_VISITS
from evplanner.scoring.sums import coefficients_of, denominator_of
from solvers.kernels.coefficients import Coefficients

# In a feasible plan every visit comes to a station, so each of these is all visits less the other.
_COMPLEMENTS = {"served_visits": "lost_visits", COVERED_VISITS: "uncovered_visits"}


class Objective(NamedTuple):
    """A feasible plan's value is `constant` + Σ coefficient × quantity. Less is better."""

    built: dict[str, float]
    """The coefficient of each of BUILD_QUANTITIES."""
    traffic: Coefficients
    constant: float


class LinearForm(NamedTuple):
    """`constant` + Σ coefficient × quantity, by the names of `scoring.quantities`."""

    terms: defaultdict[str, float]
    constant: float


def figures_around(plan: Evaluation | None) -> dict[str, float]:
    """A plan's quantities and metrics, around which ratios are made linear."""
    return {} if plan is None else plan.traffic.quantities | plan.metrics


def linear_form(study: Study, weights: Mapping[str, float], around: Mapping[str, float] | None = None) -> LinearForm:
    """The weighted sum of these metrics, with those that are maximised turned round and WORST_CASES left out.

    A ratio is made linear around its own value and its denominator's in `around`, which are 0 and 1 where they are
    not given. A plan that lowers the linear form below that value improves the ratio (Dinkelbach).
    """
    around = around or {}
    terms: defaultdict[str, float] = defaultdict(float)
    constant = 0.0
    for name, weight in weights.items():
        amount = weight * METRICS[name].sign
        if denominator := denominator_of(study, name):
            ratio = around.get(name, 0.0)
            constant += amount * ratio
            amount /= around.get(denominator) or 1.0
            terms[denominator] -= amount * ratio
        if name not in WORST_CASES:
            for quantity, coefficient in coefficients_of(study, name).items():
                terms[quantity] += amount * coefficient
    return LinearForm(terms, constant)


def objective_for(study: Study, weights: Mapping[str, float], around: Mapping[str, float] | None = None) -> Objective:
    """`linear_form` for the kernels in which every visit goes whole to one station."""
    terms, constant = linear_form(study, weights, around)
    terms["utilisation"] = terms.pop("station_utilisation", 0.0)
    terms.pop("out_of_reach_visits", None)
    for quantity, complement in _COMPLEMENTS.items():
        coefficient = terms.pop(quantity, 0.0)
        terms["all_visits"] += coefficient
        terms[complement] -= coefficient
    constant += terms.pop("all_visits") * study.total_visits
    built = {quantity: float(terms.pop(quantity, 0.0)) for quantity in BUILD_QUANTITIES}
    # A quantity that the kernels cannot work out fails here, and is never passed over.
    traffic = Coefficients(
        **{quantity: float(coefficient) for quantity, coefficient in terms.items()},
        max_km=as_listed(study.settings.max_distance),
    )
    return Objective(built, traffic, constant)


def as_listed(km: float | None) -> float:
    """A limit in km, rounded as the neighbour lists round theirs, so that a trip within it stays within it."""
    return math.inf if km is None else float(np.float32(km * (1 + TOLERANCE)))


def listed_cover_km(study: Study) -> Floats:
    """Each demand point's cover radius, rounded as `as_listed` does."""
    return (study.cover_km * (1 + TOLERANCE)).astype(np.float32)
