"""What a plan changes against building nothing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from evplanner.arrays import TOLERANCE, Ints, exceeds
from evplanner.messages import msg
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.schema.metrics import WORST_CASES, without_use
from evplanner.scoring.assignment import Nearest, rule_of
from evplanner.scoring.cash_flow import Flow, cash_flows, payback_of, rate_of_return, worth_of_first_years
from evplanner.scoring.evaluator import Evaluation, metrics_of
from evplanner.scoring.flows import visits_by_class
from evplanner.scoring.over_years import combined, year_shares
from evplanner.scoring.per_study import per_study
from evplanner.scoring.redirection import redirected, served_visits
from evplanner.scoring.traffic import Traffic, run_traffic

_OPERATORS_METRICS = (
    "stations", "investment", "power", "station_cost", "margin", "profit", "grants", "running_cost", "market_share",
    "energy", "charge_points",
)  # fmt: skip
_RATE_BISECTIONS = 200
"""Enough for any rate that a float can hold."""
# Directing changes the waits, which change who is diverted from swapping, which changes the loads.
_MOST_REDIRECTIONS = 4


@dataclass(frozen=True)
class Returns:
    """A plan's money beside that of building nothing."""

    change: dict[str, float]
    """The plan's `earned` metrics less those of building nothing. A metric that either cannot give is left out."""
    figures: dict[str, float]
    """`yearly_gain` in money a year, `payback_years`, `net_present_value` in money, and `return_rate` as a share.

    `break_even_share` is the share of all visits that the plan must add to ours to pay. A plan that builds nothing has
    NaN for that and for its payback. `return_rate` is NaN where there is no such rate: with no investment, or no gain.
    """
    earned: dict[str, float]
    """The plan's metrics, with margin and profit only for the visits that its stations can serve."""
    years: tuple["Returns", ...] = ()
    """With Years, those of each as a study of its own."""
    flows: tuple[Flow, ...] = ()
    """With Years, the payments from which the figures come."""
    first_year_losses: tuple[float, ...] = ()
    """For each listed year, the margin that what is built then lacks in its first year. It is in no metric."""


def basis_of_returns(study: Study) -> str:
    """What payback and net present value rest on, in sentences to stand beside them."""
    basis = "Payback and net present value rest on the margin gained over building nothing, less running cost."
    if study.sites.terms.existing.any():
        basis += " Profit leaves out what the existing stations cost to run, so go by its change."
    if any(use.has_sockets for use in study.each_use):
        basis += " At sockets we count only the visits that no rival could serve, which is the least that we would get."
    if study.years:
        basis += " Figures a year are means over the years, weighted by present value."
    if study.by_choice and study.years:
        return basis
    if study.by_choice:
        return msg("{0} Demand, prices and rivals stay as they are for the stations' whole life.", basis)
    return msg("{0} The model has no competitor: the plan's stations serve all the demand.", basis)


def existing_stations(study: Study) -> tuple[Station, ...]:
    """The stations that stand already, with the designs that they have."""
    sites = study.sites
    return tuple(
        Station(sites.ids[row], row, (float(sites.xy[row, 0]), float(sites.xy[row, 1])), design)
        for row, design in enumerate(sites.terms.standing)
        if design is not None
    )


@per_study
def plan_of_nothing(study: Study) -> Plan:
    """The existing stations as they stand. Where a plan may direct drivers, this one does, to serve the most visits.

    Otherwise what directing alone can earn would be credited to a plan's new money.
    """
    plan = Plan(existing_stations(study))
    if not plan.stations or not rule_of(study).is_planned:
        return plan
    traffic = run_traffic(study, plan)
    if _sends_too_far(traffic):
        plan = Plan(plan.stations, _nearest(traffic, False), _nearest(traffic, True))
        traffic = run_traffic(study, plan)
    for _ in range(_MOST_REDIRECTIONS):
        charging, swapping = visits_by_class(study, traffic.diversion)[0]
        directed = Plan(plan.stations, redirected(traffic, False, charging), redirected(traffic, True, swapping))
        its_traffic = run_traffic(study, directed)
        if not exceeds(_served(its_traffic), _served(traffic)):
            break
        plan = directed
        traffic = its_traffic
        if not study.has_swap_demand:
            break
    return plan


def _nearest(traffic: Traffic, swaps: bool) -> Ints:
    return Nearest().prescribed(traffic.study, traffic.spots, traffic.designs.swaps == swaps)


def _sends_too_far(traffic: Traffic) -> bool:
    """The rule for full stations pays no heed to `max_distance`."""
    limit = traffic.study.settings.max_distance
    if limit is None:
        return False
    services = (False, traffic.charge), (True, traffic.swap)
    moved_km = (
        trips.km[(trips.station != _nearest(traffic, swaps)) & np.isfinite(trips.km)] for swaps, trips in services
    )
    return any(exceeds(km, limit).any() for km in moved_km)


@per_study
def building_nothing(study: Study) -> dict[str, float]:
    """The metrics of `plan_of_nothing`, as it can earn them.

    With no station, drivers have figures only under choice. Otherwise there are only the operator's, all 0.
    Where drivers had to be directed to be served, their own figures are NaN. That direction pays no heed to waits, and
    a saving against it could be any size.
    """
    if study.years:
        return combined(study, [building_nothing(phase) for phase in study.phases])
    plan = plan_of_nothing(study)
    if not plan.stations and not study.by_choice:
        return dict.fromkeys(_OPERATORS_METRICS, 0.0)
    metrics = _earned(run_traffic(study, plan))
    if plan.assignment is not None:
        metrics = {name: value if name in _OPERATORS_METRICS else math.nan for name, value in metrics.items()}
    # Stations cannot be fuller than full, so a change from such a figure would mean nothing.
    return {name: value for name, value in metrics.items() if name != "utilisation" or value <= 1}


def _served(traffic: Traffic) -> float:
    return float(served_visits(traffic, np.arange(len(traffic.spots)), traffic.visits).sum())


def _earned(traffic: Traffic) -> dict[str, float]:
    """The model's margin counts every visit that is not turned away, even where it would wait for ever."""
    if traffic.study.uses or traffic.study.has_sockets:
        # Their queues all have limited room, so none is without end.
        return metrics_of(traffic, traffic.quantities)
    return metrics_of(traffic, traffic.quantities | {"served_visits": _served(traffic)})


def builds_nothing(evaluation: Evaluation) -> bool:
    """Whether the plan is the existing stations as they stand, if there are any."""
    standing = evaluation.traffic.study.sites.terms.standing
    stations = evaluation.plan.stations
    as_they_stand = all(station.design == standing[station.row] for station in stations)
    return as_they_stand and len(stations) == len(standing) - standing.count(None)


def returns_of(evaluation: Evaluation) -> Returns:
    """Against the study's `building_nothing`. A plan that builds nothing is its own baseline.

    The net present value is the change in profit over the annuity factor, less what a slow first year loses.
    """
    if evaluation.years:
        return _over_years(evaluation)
    baseline = building_nothing(evaluation.study)
    earned = _earned(evaluation.traffic)
    if builds_nothing(evaluation):
        baseline = {name: earned[name] for name in baseline}
    change = {name: earned[name] - before for name, before in baseline.items()}
    if abs(change["margin"]) <= TOLERANCE * abs(baseline["margin"]):
        change["margin"] = 0.0
    change["profit"] = change["margin"] - change["station_cost"]
    investment = earned["investment"]
    annuity = evaluation.traffic.study.settings.annuity
    gain = change["profit"] + annuity * investment
    (loss,) = losses = _first_year_losses(evaluation)
    figures = {
        "yearly_gain": gain,
        "payback_years": payback_years(investment, gain, loss),
        "net_present_value": change["profit"] / annuity - loss * worth_of_first_years(evaluation.study)[0],
        "return_rate": return_rate(investment, gain, evaluation.traffic.study.settings.life_years),
        "break_even_share": _break_even_share(change["station_cost"], _margin_of_all_visits(evaluation.traffic.study)),
    }
    if loss and gain > 0:
        flows = cash_flows(evaluation.study, [investment], [change["margin"]], [earned["running_cost"]], losses)
        figures["return_rate"] = rate_of_return(flows, evaluation.study.settings.discount_rate)
    change = {name: value for name, value in change.items() if math.isfinite(value)}
    return Returns(change, figures, earned, first_year_losses=losses)


def slow_starts(evaluation: Evaluation) -> Iterator[tuple[int, Evaluation, Traffic]]:
    """Yield each year's index and use in which new stations start slowly, with the traffic had none been built."""
    for at, year in enumerate(evaluation.each_year):
        for index, use in enumerate(year.each_use):
            study = use.traffic.study
            if study.settings.first_year_factor < 1 and not builds_nothing(use):
                before = evaluation.years[at - 1].each_use[index].plan if at else plan_of_nothing(study)
                if set(before.stations) != set(use.plan.stations):
                    yield at, use, run_traffic(study, before)


def _first_year_losses(evaluation: Evaluation) -> tuple[float, ...]:
    losses = [0.0] * len(evaluation.each_year)
    for at, use, before in slow_starts(evaluation):
        rise = _earned(use.traffic)["margin"] - (_earned(before)["margin"] if len(before.spots) else 0.0)
        losses[at] += (1 - use.traffic.study.settings.first_year_factor) * rise
    return tuple(losses)


def flows_of(study: Study, years: Sequence[Returns], first_year_losses: Sequence[float] = ()) -> list[Flow]:
    """The payments of a plan, from its returns in each of the study's `each_year`."""
    return cash_flows(
        study,
        [each.earned["investment"] for each in years],
        [each.change["margin"] for each in years],
        [each.earned["running_cost"] for each in years],
        first_year_losses,
    )


def _over_years(evaluation: Evaluation) -> Returns:
    study = evaluation.study
    years = tuple(map(returns_of, evaluation.years))
    earned = combined(study, [each.earned for each in years])
    change = combined(study, [each.change for each in years])
    for name in [name for name in change if without_use(name) in WORST_CASES]:
        change[name] = earned[name] - max(each.earned[name] - each.change[name] for each in years)
    losses = _first_year_losses(evaluation)
    flows = flows_of(study, years, losses)
    figures = {
        "yearly_gain": float(year_shares(study) @ [each.figures["yearly_gain"] for each in years]),
        "payback_years": payback_of(flows),
        "net_present_value": float(
            study.year_weights @ [each.change["profit"] for each in years] - np.dot(losses, worth_of_first_years(study))
        ),
        "return_rate": rate_of_return(flows, study.settings.discount_rate),
        "break_even_share": _break_even_share(
            change["station_cost"], float(year_shares(study) @ list(map(_margin_of_all_visits, study.phases)))
        ),
    }
    return Returns(change, figures, earned, years, tuple(flows), losses)


def _margin_of_all_visits(study: Study) -> float:
    return study.settings.days_per_year * sum(use.total_visits * use.settings.visit_margin for use in study.each_use)


def _break_even_share(station_cost: float, margin_of_all_visits: float) -> float:
    if not station_cost:
        return math.nan
    return station_cost / margin_of_all_visits if margin_of_all_visits > 0 else math.inf


def return_rate(investment: float, yearly_gain: float, years: float) -> float:
    """The discount rate at which so many years of gain are worth the investment. NaN if there is none."""
    if investment <= 0 or yearly_gain <= 0:
        return math.nan

    def is_repaid(rate: float) -> bool:
        with np.errstate(over="ignore"):
            worth = -np.expm1(-years * np.log1p(rate)) / rate if rate else years
        return bool(yearly_gain * worth >= investment)

    low = -1.0
    high = yearly_gain / investment
    for _ in range(_RATE_BISECTIONS):
        middle = (low + high) / 2
        if middle in (low, high):
            break
        if is_repaid(middle):
            low = middle
        else:
            high = middle
    return high


def payback_years(investment: float, yearly_gain: float, first_year_loss: float = 0.0) -> float:
    """Return the years until the money is back, with no discounting.

    They are infinite if it never comes back, also where grants paid for all. With nothing spent or gained they are NaN.
    """
    if investment == 0 and yearly_gain == 0:
        return math.nan
    if yearly_gain <= 0:
        return math.inf
    first_gain = yearly_gain - first_year_loss
    return investment / first_gain if investment < first_gain else (investment + first_year_loss) / yearly_gain
