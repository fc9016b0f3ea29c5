"""The ranges of a plan's money, and of each station's, under the error of the forecast."""

import math
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.bisection import narrowed
from evplanner.model.study import Study
from evplanner.scoring.cash_flow import cash_flows, payback_of, present_value, worth_of_first_years
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.forecast_error import ForecastError, error_of_stations, forecast_error, within_capacity
from evplanner.scoring.returns import Returns, builds_nothing, payback_years

PAYBACK_RANGE = ("payback_low", "payback_high")
_MOST_FACTOR = 20.0
_BISECTIONS = 24


class Ranges(NamedTuple):
    """Each pair is the low and the high end, between which eight outcomes in ten should lie."""

    net_present_value: tuple[float, float]
    """In money."""
    payback_years: tuple[float, float]
    """Infinite where the money never comes back, and NaN where none moves."""
    chance_of_loss: float
    """That the net present value is below 0, as a share."""


def error_of(evaluation: Evaluation) -> ForecastError:
    """Return the error of the plan's sales. Each station counts by the money that goes into it."""
    traffic = evaluation.traffic
    by_use = traffic.study.equipment.settings_by_use
    outlay = traffic.built["investment"] + traffic.built["grants"]
    if not outlay.any():
        return forecast_error(by_use[0])
    return error_of_stations([by_use[use] for use in traffic.designs.use.tolist()], outlay)


def ranges_of(evaluation: Evaluation, returns: Returns) -> Ranges:
    """Return the plan's ranges. `returns` are its own. Sales vary, and prices and costs stay as they are."""
    if builds_nothing(evaluation):
        return Ranges((0.0, 0.0), (math.nan, math.nan), 0.0)
    study = evaluation.study
    yearly = returns.years or (returns,)
    margins = np.array([each.change["margin"] for each in yearly])
    utilisation = np.array([each.earned["utilisation"] for each in yearly])
    invested, running = ([each.earned[name] for each in yearly] for name in ("investment", "running_cost"))
    nothing = [0.0] * len(yearly)
    # The present value is linear in the margins, so each year's worth is found once.
    flows = (cash_flows(study, nothing, one.tolist(), nothing) for one in np.eye(len(yearly)))
    worth = margins * [present_value(each, study.settings.discount_rate) for each in flows]
    losses = np.array(returns.first_year_losses)
    worth -= losses * worth_of_first_years(study)

    def value(factor: float) -> float:
        return returns.figures["net_present_value"] + float(worth @ (within_capacity(factor, utilisation) - 1))

    def payback(factor: float) -> float:
        earned, lost = (np.array([margins, losses]) * within_capacity(factor, utilisation)).tolist()
        if study.years:
            return payback_of(cash_flows(study, invested, earned, running, lost))
        return payback_years(invested[0], earned[0] - running[0], lost[0])

    error = error_of(evaluation)
    chance = 1.0
    if value(_MOST_FACTOR) >= 0:
        chance = error.chance_below(narrowed(lambda factor: value(factor) >= 0, _MOST_FACTOR, 0.0, _BISECTIONS)[0])
    least, most = sorted(map(value, error.ends))
    soonest, latest = sorted(map(payback, error.ends))
    return Ranges((least, most), (soonest, latest), chance)


def station_paybacks(
    study: Study, investment: Floats, gain: Floats, running_cost: Floats, utilisation: Floats | float
) -> dict[str, Floats]:
    """Return `payback_years` and the ends of its range, for stations of one use that each stand alone."""

    def paybacks(factor: Floats | float) -> list[float]:
        margin = (gain + running_cost) * factor
        loss = (1 - study.settings.first_year_factor) * margin
        return list(map(payback_years, investment, gain + (gain + running_cost) * (factor - 1), loss))

    ends = np.sort(
        [paybacks(within_capacity(factor, utilisation)) for factor in forecast_error(study.settings).ends], axis=0
    )
    return {"payback_years": np.array(paybacks(1.0)), **dict(zip(PAYBACK_RANGE, ends, strict=True))}


def kwh_range(study: Study, daily_kwh: Floats, utilisation: Floats | float) -> dict[str, Floats]:
    """Return `kwh_low` and `kwh_high`, in kWh a day, for stations of one use that each stand alone."""
    low, high = (daily_kwh * within_capacity(factor, utilisation) for factor in forecast_error(study.settings).ends)
    return {"kwh_low": low, "kwh_high": high}
