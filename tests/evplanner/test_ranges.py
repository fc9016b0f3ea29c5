"""The ranges of a plan's money."""

import math

import numpy as np
import pytest
from scipy import stats

from evplanner import Outcome, evaluate
from evplanner.advice.range_words import ranges_in_words
from evplanner.advice.sensitivity import sensitivity_of
from evplanner.export.as_json import outcome_json
from evplanner.model.plan import Plan
from evplanner.schema.settings import Settings
from evplanner.scoring.cash_flow import present_value
from evplanner.scoring.forecast_error import error_of_stations
from evplanner.scoring.ranges import Ranges, error_of, ranges_of
from evplanner.scoring.returns import returns_of
from evplanner.scoring.stations import station_figures
from tests.builders import scored, study_of
from tests.city_builders import phased, town
from tests.use_builders import street

MONEY = {
    "price_per_kwh": 2,
    "purchase_per_kwh": 1,
    "kwh_per_visit": 10,
    "visits_per_vehicle": 1,
    "objectives": "profit",
}


def hubs(price=30, **settings):
    demand = "id,x,y,vehicles | a,0,0,5 | b,5,0,5"
    return study_of(
        MONEY | {"fixed_cost": 10} | settings, demand=demand, chargers=f"name,kw,price,min,max | fast,100,{price},1,9"
    )


def ranges(plan):
    return ranges_of(plan, returns_of(plan))


@pytest.mark.parametrize("sizes", [[1], [1, 1, 1], [5, 1, 1, 2], [1] * 100])
def test_the_range_holds_eight_in_ten_of_drawn_outcomes(sizes):
    rng = np.random.default_rng(1)
    sizes = np.array(sizes, dtype=float)
    drawn = rng.gamma(9, 1 / 9, 20_000) * (rng.gamma(1.6, 1 / 1.6, (20_000, len(sizes))) @ sizes) / sizes.sum()
    error = error_of_stations([Settings()] * len(sizes), sizes)
    low, high = error.ends
    assert np.mean((low <= drawn) & (drawn <= high)) == pytest.approx(0.8, abs=0.05)
    exact = stats.gamma(1 / error.variance, scale=error.variance)
    assert (*error.ends, error.chance_below(0.7)) == pytest.approx((*exact.ppf([0.1, 0.9]), exact.cdf(0.7)), abs=0.02)


def test_the_ends_are_the_plans_own_figures_at_those_sales():
    plan = scored(hubs(), a=1, b=1)
    found = ranges(plan)
    ends = [returns_of(scored(hubs(price_per_kwh=1 + each), a=1, b=1)).figures for each in error_of(plan).ends]
    assert found.net_present_value == pytest.approx([each["net_present_value"] for each in ends])
    assert found.payback_years == pytest.approx([each["payback_years"] for each in reversed(ends)])
    demand = next(each for each in sensitivity_of(plan).dependences if each.name == "demand")
    assert (demand.lower, demand.higher) == pytest.approx(found.net_present_value)
    assert found.chance_of_loss == pytest.approx(error_of(plan).chance_below(demand.break_even), abs=1e-3)


def test_a_plan_of_one_station_has_that_stations_range():
    plan = scored(hubs(), a=1)
    (station,) = station_figures(plan)
    assert ranges(plan).payback_years == pytest.approx((station["payback_low"], station["payback_high"]))
    assert (station["kwh_low"] / 100, station["kwh_high"] / 100) == pytest.approx((0.15, 2.18), abs=0.02)


def test_full_sockets_can_sell_less_but_no_more():
    plan = scored(street(MONEY), C=(1, 0))
    low, high = ranges(plan).net_present_value
    assert low < high == pytest.approx(returns_of(plan).figures["net_present_value"])


def test_over_years_the_range_lies_around_the_forecast():
    plan = phased(town(MONEY), {"W": "small"}, {"W": "small", "E": "small"})
    low, high = ranges(plan).net_present_value
    assert low < returns_of(plan).figures["net_present_value"] <= high


def test_json_has_the_ranges_and_close_plans_are_as_good():
    study = hubs(price=1)
    outcome = Outcome(study, (scored(study, a=1), scored(study, a=2)))
    plan = outcome_json(outcome)["plans"][0]
    assert plan["ranges"]["net_present_value"][0] < plan["net_present_value"] < plan["ranges"]["net_present_value"][1]
    assert "Plans 1 and 2 are as good" in outcome.why_tied
    dear = hubs(price=50)
    assert "as good" not in Outcome(dear, (scored(dear, a=1), scored(dear, a=2))).why_tied


def test_the_words_are_rounded_to_what_is_known():
    text = ranges_in_words(Ranges((-123_456, 2_345_678), (1.87, math.inf), 0.173), "EUR")
    assert "1.9 years to never" in text and "-120,000 to 2,300,000 EUR" in text and "about 15%" in text


def test_a_slow_first_year_is_in_the_returns_and_in_no_metric():
    # A margin of 100 a year, for 120 to build.
    terms = {"life_years": 5, "discount_rate": 0.25, "price": 110}
    usual, slow = (scored(hubs(**terms, first_year_factor=each), a=1) for each in (1, 0.6))
    was, now = (returns_of(each).figures for each in (usual, slow))
    assert slow.metrics == pytest.approx(usual.metrics, nan_ok=True)
    assert (was["payback_years"], now["payback_years"]) == pytest.approx((1.2, 1.6))
    assert now["net_present_value"] == pytest.approx(was["net_present_value"] - 40 / 1.25)
    assert now["return_rate"] < was["return_rate"]
    assert station_figures(slow)[0]["payback_years"] == pytest.approx(1.6)
    demand = next(each for each in sensitivity_of(slow).dependences if each.name == "demand")
    assert (demand.lower, demand.higher) == pytest.approx(ranges(slow).net_present_value)


@pytest.mark.parametrize("uses", [False, True])
def test_over_years_only_what_is_built_then_starts_slowly(uses):
    def plan(factor):
        terms = MONEY | {"first_year_factor": factor}
        if uses:
            study = street(terms, years="year | 2030 | 2032")
            return evaluate(study, Plan.over_years([scored(study.phases[0], A=(1, 0)).plan] * 2))
        return phased(town(terms), {"W": "small"}, {"W": "small"})

    usual, slow = (returns_of(plan(each)) for each in (1, 0.6))
    assert slow.first_year_losses == pytest.approx((0.4 * usual.years[0].change["margin"], 0))
    value = slow.figures["net_present_value"]
    assert value < usual.figures["net_present_value"]
    assert present_value(slow.flows, plan(1).study.settings.discount_rate) == pytest.approx(value)
    assert sensitivity_of(plan(0.6)).net_present_value == pytest.approx(value)
