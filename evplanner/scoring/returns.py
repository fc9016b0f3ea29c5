"""What a plan changes against building nothing."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from evplanner.model.equipment import ENDLESS_ROOM
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.traffic import Traffic

BASIS = (
    "Payback and net present value rest on the margin gained over building nothing, less the new upkeep. "
    "The model has no competitor: the plan's stations serve all the demand."
)


@dataclass(frozen=True)
class Returns:
    change: dict[str, float]
    """The plan's metrics less those of building nothing. A metric that either cannot give is left out."""
    figures: dict[str, float]
    """The entries of RETURNS."""


def existing_stations(study: Study) -> tuple[Station, ...]:
    sites = study.sites
    return tuple(
        Station(sites.ids[row], row, (float(sites.xy[row, 0]), float(sites.xy[row, 1])), design)
        for row, design in enumerate(sites.terms.standing)
        if design is not None
    )


@functools.lru_cache(maxsize=1)
def building_nothing(study: Study) -> dict[str, float]:
    """The metrics of the existing stations as they stand. With none, only the operator's figures, all 0."""
    stations = existing_stations(study)
    if not stations:
        return dict.fromkeys(("stations", "investment", "power", "station_cost", "margin", "profit"), 0.0)
    evaluation = evaluate(study, Plan(stations))
    margin = study.settings.days_per_year * study.settings.visit_margin * _visits_served(evaluation.traffic)
    metrics = evaluation.metrics | {"margin": margin, "profit": margin}
    # Stations cannot be fuller than full, so a change from such a figure would mean nothing.
    return {name: value for name, value in metrics.items() if name != "utilisation" or value <= 1}


def _visits_served(traffic: Traffic) -> float:
    """An overloaded hour earns only for what the chargers can serve, and a day only up to the capacity."""
    designs = traffic.designs
    can_overload = (designs.servers > 0) & (designs.waiting_places == ENDLESS_ROOM)
    hourly_most = np.divide(
        designs.servers, designs.service_hours, out=np.full(len(designs), np.inf), where=can_overload
    )
    arrivals = traffic.visits[:, None] * traffic.study.profile.shares
    served = np.minimum(arrivals, hourly_most[:, None]).sum(axis=1) * (1 - traffic.queues.lost)
    return float(np.minimum(served, traffic.capacity).sum())


def returns_of(evaluation: Evaluation, baseline: dict[str, float]) -> Returns:
    settings, metrics = evaluation.traffic.study.settings, evaluation.metrics
    change = {name: metrics[name] - before for name, before in baseline.items()}
    if any(violation.limit in ("overload", "capacity") for violation in evaluation.violations):
        # Like for like: what the baseline cannot earn, an overloaded plan cannot either.
        earned = settings.days_per_year * settings.visit_margin * _visits_served(evaluation.traffic)
        change["margin"] = earned - baseline["margin"]
        change["profit"] = change["margin"] - metrics["station_cost"]
    if abs(change["margin"]) <= 1e-9 * abs(baseline["margin"]):
        change["margin"] = 0.0
    investment = metrics["investment"]
    gain = change["margin"] - settings.upkeep_rate * investment
    payback = 0.0 if investment == 0 else investment / gain if gain > 0 else math.inf
    figures = {"yearly_gain": gain, "payback_years": payback, "net_present_value": gain / settings.annuity - investment}
    return Returns({name: value for name, value in change.items() if math.isfinite(value)}, figures)
