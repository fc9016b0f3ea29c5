import threading

import numpy as np
import pytest

from evplanner import InputError, evaluate
from evplanner.advice.too_good import too_good_to_be_true
from evplanner.building.settings import change_setting
from evplanner.building.study import build_study
from evplanner.scoring.returns import plan_of_nothing
from solvers.analyses.experiments.fit import fit_to_stations
from solvers.analyses.experiments.fit_report import fit_report
from tests.builders import book_of, study_of

TRUTH = {"visits_per_vehicle": 0.7, "halving_minutes": 1.7, "size_weight": 0.6}


def observed_book(stations, noise=0.0, column="observed_visits", truth=TRUTH, rivals=25):
    """A city whose stations' visits come from the model at `truth`, in a study that has other values."""
    rng = np.random.default_rng(4)
    demand = [["x", "y", "vehicles"], *([*rng.uniform(0, 20, 2), rng.integers(1, 60)] for _ in range(150))]
    sites = [["id", "x", "y", "status", "fast", "kw"]]
    sites += [[f"s{at}", *rng.uniform(0, 20, 2), "existing", int(rng.integers(2, 9)), None] for at in range(stations)]
    sites += [[f"r{at}", *rng.uniform(0, 20, 2), "rival", None, int(rng.integers(50, 900))] for at in range(rivals)]
    true = study_of(truth, demand=demand, sites=sites)
    traffic = evaluate(true, plan_of_nothing(true)).traffic
    served = traffic.visits * (1 - traffic.queues.lost) * rng.lognormal(0, noise, stations)
    book = book_of(demand=demand, sites=sites)
    figures = served * (true.settings.visit_kwh if column == "observed_kwh" else 1)
    book.tables["Sites"].set_column(column, [*figures.tolist(), *[None] * rivals])
    return book


def findings(book):
    return " ".join(fit_report(build_study(book), threading.Event(), lambda _: None).findings)


@pytest.mark.parametrize(
    ("column", "truth"),
    [
        ("observed_visits", TRUTH),
        ("observed_kwh", {"visits_per_vehicle": 1.4, "halving_minutes": 6, "size_weight": 1.3}),
    ],
)
def test_it_recovers_the_values_behind_made_up_data(column, truth):
    fit = fit_to_stations(build_study(observed_book(14, column=column, truth=truth)))
    assert fit.offered.values == pytest.approx(truth, rel=0.02)
    assert fit.error(fit.offered.left_out) < 0.01 < 0.1 < fit.error(fit.as_it_is)


def test_with_noise_the_ranges_hold_the_truth_and_stations_left_out_fare_worse():
    fit = fit_to_stations(build_study(observed_book(40, noise=0.15)))
    assert [name for name, (low, high) in fit.offered.ranges.items() if low < TRUTH[name] < high] == list(TRUTH)
    assert fit.error(fit.fitted) < fit.error(fit.offered.left_out) < fit.error(fit.by_power)


def test_few_stations_are_said_to_be_too_few():
    assert "too few stations to tell" in findings(observed_book(2))
    assert "too few to tell halving_minutes" in findings(observed_book(6))
    assert list(fit_to_stations(build_study(observed_book(6))).offered.values) == ["visits_per_vehicle"]


def test_without_choice_the_level_alone_is_fitted():
    fit = fit_to_stations(build_study(observed_book(12, truth={"visits_per_vehicle": 0.2}, rivals=0)))
    assert fit.offered.values == {"visits_per_vehicle": 0.2}


def test_stop_drops_the_fit():
    assert fit_to_stations(build_study(observed_book(12)), lambda _: False) is None


@pytest.mark.parametrize(
    ("row", "says"),
    [("candidate,,5", "F2.*no station of yours"), ("existing,2,-1", "F2.*is -1"), ("existing,2,9000", "F2.*mean day"),
     ("existing,2,", "No station has observed")],
)  # fmt: skip
def test_observed_figures_that_cannot_be_used(row, says):
    with pytest.raises(InputError, match=says):
        fit_to_stations(
            study_of(demand="x,y,vehicles | 0,0,9", sites=f"id,x,y,status,fast,observed_visits | a,1,0,{row}")
        )


def test_a_plan_is_cautioned_until_the_study_is_fitted():
    book = observed_book(12, truth={"visits_per_vehicle": 0.3})

    def cautions():
        study = build_study(book)
        return " ".join(too_good_to_be_true(evaluate(study, plan_of_nothing(study))))

    assert "times the visits that you observed" in cautions()
    change_setting(book.tables["Settings"], "visits_per_vehicle", 0.3)
    assert "observed" not in cautions()


def test_a_value_that_runs_to_the_end_of_its_range_is_not_offered():
    book = observed_book(12, truth={"halving_minutes": 500})
    assert list(fit_to_stations(build_study(book)).offered.values) == ["visits_per_vehicle"]
    assert "halving_minutes is at the end" in findings(book)
