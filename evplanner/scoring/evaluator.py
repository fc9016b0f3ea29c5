"""The one owner of cost: every figure that is shown or exported comes from here."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from evplanner.arrays import exceeds, times
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.scoring.limits import broken_limits
from evplanner.scoring.traffic import Traffic, run_traffic
from evplanner.scoring.violation import Violation


@dataclass(frozen=True, eq=False)
class Evaluation:
    plan: Plan
    metrics: dict[str, float]
    violations: tuple[Violation, ...]
    traffic: Traffic

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def shortfall(self) -> float:
        """How far the plan is from feasible, for ordering plans that are not."""
        return sum(violation.severity for violation in self.violations)


def evaluate(study: Study, plan: Plan) -> Evaluation:
    """Score a plan, and list the limits that it breaks."""
    traffic = run_traffic(study, plan)
    metrics = _metrics(traffic)
    return Evaluation(plan, metrics, broken_limits(plan, traffic, metrics), traffic)


def _total(weights: ArrayLike, amounts: ArrayLike) -> float:
    return float(times(weights, amounts).sum())


def _metrics(traffic: Traffic) -> dict[str, float]:
    """Costs run over all visits, or turning drivers away would look cheap."""
    settings, visits = traffic.study.settings, traffic.study.total_visits
    flows, queues, service_hours = traffic.flows, traffic.queues, traffic.designs.service_hours
    days = settings.days_per_year
    hourly = days * settings.time_value

    km, waiting = _total(flows.visits, flows.trips.km), _total(traffic.visits, queues.wait)
    lost = _total(traffic.visits, queues.lost)
    investment = float(traffic.investment.sum())
    station_cost = investment * settings.yearly_share
    margin = days * (float(traffic.visits.sum()) - lost) * settings.visit_margin
    travel_time_cost = _total(hourly * flows.visits, flows.trips.hours)
    travel_distance_cost = _total(days * settings.cost_per_km, km)
    waiting_cost = _total(hourly, waiting)
    charging_time_cost = _total(hourly * traffic.visits, service_hours)
    fees = days * visits * settings.visit_fee
    penalty_cost = (
        days * settings.lost_trip_factor * _total(queues.lost, traffic.trip_cost)
        + days * settings.lost_visit_cost * lost
        + _total(hourly * settings.diversion_factor * traffic.diverted, queues.wait + service_hours)
    )
    user_cost = travel_time_cost + travel_distance_cost + waiting_cost + penalty_cost
    user_cost += charging_time_cost * settings.count_charging_time + fees * settings.count_fees

    metrics = {
        "stations": len(traffic.spots),
        "investment": investment,
        "power": float(traffic.designs.kw.sum()),
        "station_cost": station_cost,
        "margin": margin,
        "profit": margin - station_cost,
        "travel_time_cost": travel_time_cost,
        "travel_distance_cost": travel_distance_cost,
        "waiting_cost": waiting_cost,
        "charging_time_cost": charging_time_cost,
        "fees": fees,
        "penalty_cost": penalty_cost,
        "user_cost": user_cost,
        "total_cost": station_cost + user_cost,
        "utilisation": float(traffic.utilisation.sum()) / max(len(traffic.spots), 1),
        "mean_distance": km / visits,
        "worst_distance": float(flows.trips.km.max(initial=0)),
        "mean_wait": 60 * waiting / visits,
        "peak_wait": 60 * float(queues.peak_wait.max(initial=0)),
        "lost_share": lost / visits,
    }
    if settings.cover_radius is not None:
        metrics["coverage"] = float(flows.visits[~exceeds(flows.trips.km, settings.cover_radius)].sum()) / visits
    return metrics
