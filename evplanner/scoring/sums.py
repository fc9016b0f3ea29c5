"""Every metric that is a sum, defined once. The evaluator adds these up, and the solvers read their coefficients."""

import functools
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, times
from evplanner.model.study import Study
from evplanner.schema.metrics import of_use
from evplanner.schema.settings import Settings
from evplanner.scoring.per_study import per_study
from evplanner.scoring.quantities import BUILD_QUANTITIES, COVERED_VISITS, UNMET_VISITS, UNSERVED_VISITS

_MONTHS = 12
_MEANS = (
    "mean_distance", "mean_wait", "lost_share", "market_share", "unserved_share", "utilisation", "load_factor",
    "coverage",
)  # fmt: skip


class Sum(NamedTuple):
    """Σ coefficient × term, over a divisor. A term is one of `scoring.quantities`, or an earlier sum."""

    terms: Mapping[str, float]
    divisor: float = 1.0
    per: str | None = None
    """A quantity by which it is divided too, which makes it a ratio. A ratio over none is 0."""


class TripPrices(NamedTuple):
    """What a driver's trip costs, in money for each hour and for each km."""

    hour: float
    km: float


def trip_prices(settings: Settings) -> TripPrices:
    """The two prices behind both travel costs, and behind the cost of a trip that was in vain."""
    return TripPrices(settings.time_value, settings.cost_per_km)


def _definitions(study: Study) -> dict[str, Sum]:
    """Money is for a year. Drivers' costs run over all visits, or turning drivers away would look cheap."""
    settings = study.settings
    visits = study.total_visits
    days = settings.days_per_year
    daily_hour = days * settings.time_value
    trip = trip_prices(settings)
    yearly_demand_charge = _MONTHS * settings.demand_charge * settings.billed_share
    sums = {
        "power": Sum({"kw": 1}),
        "capital_cost": Sum({"investment": settings.annuity}),
        "outlay": Sum({"investment": 1, "grants": 1}),
        "running_cost": Sum({"outlay": settings.upkeep_rate, "new_kw": yearly_demand_charge, "rent": 1}),
        "station_cost": Sum({"capital_cost": 1, "running_cost": 1}),
        "margin": Sum({"served_visits": days * settings.visit_margin}),
        "revenue": Sum({"served_visits": days * settings.visit_fee}),
        "energy": Sum({"served_visits": days * settings.visit_kwh}),
        UNSERVED_VISITS: Sum({"lost_visits": 1, "out_of_reach_visits": 1}),
        "profit": Sum({"margin": 1, "station_cost": -1}),
        "travel_time_cost": Sum({"travel_hours": days * trip.hour}),
        "travel_distance_cost": Sum({"travel_km": days * trip.km}),
        "waiting_cost": Sum({"wait_hours": daily_hour}),
        "charging_time_cost": Sum({"service_hours": daily_hour}),
        "fees": Sum({"all_visits": days * settings.visit_fee}),
        "penalty_cost": Sum(
            {
                "lost_trip_cost": days * settings.lost_trip_factor,
                "lost_visits": days * settings.lost_visit_cost,
                "diverted_hours": daily_hour * settings.diversion_factor,
            }
        ),
        "user_cost": Sum(
            {
                "travel_time_cost": 1,
                "travel_distance_cost": 1,
                "waiting_cost": 1,
                "penalty_cost": 1,
                "charging_time_cost": settings.count_charging_time,
                "fees": settings.count_fees,
            }
        ),
        "total_cost": Sum({"station_cost": 1, "user_cost": 1}),
        "mean_distance": Sum({"travel_km": 1}, visits),
        "mean_wait": Sum({"wait_hours": 60}, visits),
        "lost_share": Sum({"lost_visits": 1}, visits),
        "market_share": Sum({"served_visits": 1}, visits),
        "unserved_share": Sum({UNSERVED_VISITS: 1}, visits),
        "utilisation": Sum({"station_utilisation": 1}, per="stations"),
        "load_factor": Sum({"energy": 1}, 24 * days, per="kw"),
    }
    if study.by_choice:
        unserved_cost = settings.time_value * settings.unserved_minutes / 60 + settings.lost_visit_cost
        sums["waiting_cost"] = Sum({"served_wait_hours": daily_hour})
        sums["penalty_cost"] = Sum({UNSERVED_VISITS: days * unserved_cost})
        sums["mean_distance"] = Sum({"nearest_km": 1}, visits)
        sums["mean_wait"] = Sum({"wait_hours": 60}, per="arriving_visits")
        sums["lost_share"] = Sum({"lost_visits": 1}, per="arriving_visits")
    if study.has_sockets:
        sums[UNSERVED_VISITS] = Sum({UNMET_VISITS: 1})
    if study.has_cover_radius:
        sums["coverage"] = Sum({"covered_visits": 1}, visits)
    return sums


def _of_uses(study: Study) -> dict[str, Sum]:
    """Each use's sums under its own names, and then the whole study's.

    Those of the whole add up the uses' terms, over the whole's divisor. So a share is a mean over all visits.
    """
    sums = {}
    for use in study.uses:
        own = functools.partial(of_use, use.use_name)
        for name, (terms, divisor, per) in _definitions(use).items():
            sums[own(name)] = Sum({own(term): factor for term, factor in terms.items()}, divisor, per and own(per))
    for name in (*BUILD_QUANTITIES, "arriving_visits", "served_visits", "lost_visits", COVERED_VISITS, "all_visits"):
        sums[name] = Sum({of_use(use.use_name, name): 1 for use in study.uses})
    for name, (terms, divisor, per) in _definitions(study).items():
        terms = terms if name in _MEANS else {name: 1}
        sums[name] = Sum(
            {of_use(use.use_name, term): terms[term] for use in study.uses for term in terms}, divisor, per
        )
    return sums


@per_study
def sums_of(study: Study) -> Mapping[str, Sum]:
    """The study's sums by name. Terms with a coefficient of 0 are left out, so an endless wait can be free."""
    return {
        name: Sum({term: float(factor) for term, factor in terms.items() if factor}, divisor, per)
        for name, (terms, divisor, per) in (_of_uses(study) if study.uses else _definitions(study)).items()
    }


def add_up(study: Study, quantities: Mapping[str, float]) -> dict[str, float]:
    """A plan's quantities, and every sum of them."""
    values = dict(quantities)
    for name, (terms, divisor, per) in sums_of(study).items():
        total = 0.0
        for term, factor in terms.items():
            total += factor * values[term]
        if per is not None:
            total = total / values[per] if values[per] else 0.0
        values[name] = total / divisor
    return values


def coefficients_of(study: Study, name: str) -> dict[str, float]:
    """A sum, or a quantity, as coefficients on quantities alone. Of a ratio, those of its numerator."""
    definition = sums_of(study).get(name)
    if definition is None:
        return {name: 1.0}
    coefficients: dict[str, float] = {}
    for term, factor in definition.terms.items():
        for quantity, inner in coefficients_of(study, term).items():
            coefficients[quantity] = coefficients.get(quantity, 0.0) + factor * inner / definition.divisor
    return coefficients


def denominator_of(study: Study, name: str) -> str | None:
    """The quantity that a metric is divided by, if it is a ratio."""
    definition = sums_of(study).get(name)
    return None if definition is None else definition.per


def part_of_sum(study: Study, name: str, quantities: Mapping[str, Floats]) -> Floats:
    """What these quantities add to a sum, entry by entry: for each station, or for each design that one could have."""
    coefficients = coefficients_of(study, name)
    return np.sum([times(coefficients.get(quantity, 0.0), amount) for quantity, amount in quantities.items()], axis=0)
