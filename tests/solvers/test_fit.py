"""The fit to observed stations, on made-up cities whose records come from the model at known values."""

import json
import threading

import numpy as np
import pytest

from evplanner import InputError, evaluate, open_study
from evplanner.advice.too_good import too_good_to_be_true
from evplanner.building.demand_weights import further_columns
from evplanner.building.settings import change_setting
from evplanner.building.study import build_study
from evplanner.export.study_sheets import save_tables
from evplanner.scoring.accounts import earning_visits
from evplanner.scoring.forecast_error import forecast_error
from evplanner.scoring.returns import plan_of_nothing
from solvers.analyses.fit import models
from solvers.analyses.fit.report import fit_report
from solvers.analyses.fit.study_fit import fit_to_stations
from tests.builders import book_of, study_of, table
from tests.use_builders import street_book
from ui.cli.main import main

TRUTH = {"visits_per_vehicle": 0.7, "halving_minutes": 1.7, "size_weight": 0.6, "passing_share": 0.3}
TWO_TYPES = "name,kw,price,min,max,pull | fast,50,9,0,9,{} | slow,22,1,0,9,{}"


def served(study):
    return earning_visits(evaluate(study, plan_of_nothing(study)).traffic)


def observed_book(stations, noise=0.0, column="observed_visits", truth=TRUTH, rivals=25, pulls=None, east=1, seed=4):
    """Its records are from `truth`, times `east` in the east and a gamma factor of deviation `noise`."""
    rng = np.random.default_rng(seed)
    demand = [["x", "y", "vehicles", "jobs", "shops"]]
    demand += [[*rng.uniform(0, 20, 2), rng.integers(1, 60), *(9 * rng.random(2) ** 12)] for _ in range(150)]
    places = rng.uniform(0, 20, (stations, 2))
    sites = [["id", "x", "y", "status", "fast", "slow", "kw"]]
    sites += [[f"s{at}", *xy, "existing", *rng.integers((1, 0), 9).tolist(), None] for at, xy in enumerate(places)]
    sites += [[f"r{at}", *rng.uniform(0, 20, 2), "rival", None, None, rng.integers(50, 900)] for at in range(rivals)]
    sheets = {"demand": demand, "sites": sites} | ({"chargers": TWO_TYPES.format("", "")} if pulls else {})
    true = study_of(truth, **sheets | ({"chargers": TWO_TYPES.format(*pulls)} if pulls else {}))
    luck = rng.gamma(noise**-2, noise**2, stations) if noise else 1
    figures = served(true) * luck * np.where(places[:, 0] > 10, east, 1)
    book = book_of(**sheets)
    figures *= true.settings.visit_kwh if column == "observed_kwh" else 1
    book.tables["Sites"].set_column(column, [*figures.tolist(), *[None] * rivals])
    return book


def fit_of(book, columns=()):
    return fit_to_stations(build_study(book), columns)


def findings(book):
    return " ".join(fit_report(build_study(book), threading.Event(), lambda _: None).findings)


def noisy(stations=60, **changes):
    return observed_book(stations, 0.5, **{"truth": TRUTH | {"visits_per_vehicle": 0.2}} | changes)


@pytest.mark.parametrize(
    ("column", "truth"),
    [
        ("observed_visits", TRUTH),
        ("observed_kwh", {"visits_per_vehicle": 1.4, "halving_minutes": 6, "size_weight": 1.3}),
    ],
)
def test_it_recovers_the_values_behind_made_up_records_and_adds_no_other(column, truth):
    fit = fit_of(observed_book(20, column=column, truth=truth))
    assert {name: value for name, value in fit.changes.items() if "error" not in name} == pytest.approx(truth, rel=0.02)
    (use,) = fit.uses
    assert use.error(use.trial.forecast) < 0.01 < 0.1 < use.error(use.as_it_is)


def test_it_recovers_what_each_charger_counts_for():
    fast, slow = build_study(
        fit_of(observed_book(30, pulls=(60, 9), rivals=0, truth=TRUTH | {"assignment": "choice"})).book
    ).chargers
    assert fast.pull / slow.pull == pytest.approx(60 / 9, rel=0.05)


def test_a_column_is_used_only_if_it_explains_the_records():
    book = observed_book(40, truth={"demand_weights": "jobs = 0.6"})
    assert further_columns(build_study(book)) == ["jobs", "shops"]
    fit = fit_of(book, ["Shops", "jobs"])
    header, share = fit.changes["demand_weights"].split(" = ")
    assert (header, float(share)) == ("jobs", pytest.approx(0.6, abs=0.03))
    assert fit_of(fit.book, ["jobs"]).changes["demand_weights"].startswith("jobs = 0.")


def test_no_stations_forecast_or_range_hangs_on_its_own_record():
    book = noisy(24, east=3)
    before = fit_of(book).uses[0].trial
    book.tables["Sites"].rows[5][-1] *= 3
    after = fit_of(book).uses[0].trial
    assert [each[5] for each in after[:3]] == [each[5] for each in before[:3]]
    assert (after.forecast != before.forecast).sum() > 15


def test_with_noise_the_total_is_right_and_the_ranges_hold_eight_in_ten():
    (use,) = fit_of(noisy(200, rivals=60)).uses
    assert use.trial.forecast.sum() / use.observed.sum() == pytest.approx(1, abs=0.05)
    assert use.trial.share_held(use.observed) == pytest.approx(0.8, abs=0.05)
    assert use.error(use.trial.forecast) < use.error(use.trial.by_power)
    assert use.errors["station_error"] == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize("is_sampled", [False, True])
def test_the_fitted_study_gives_each_station_its_record_and_takes_its_ranges_from_the_trial(is_sampled, monkeypatch):
    if is_sampled:
        monkeypatch.setattr(models, "_MOST_POINTS", 120)
        monkeypatch.setattr(models, "_MOST_RIVALS", 13)
    book = noisy(pulls=(60, 9))
    fit = fit_of(book)
    study = build_study(fit.book)
    assert fit.uses[0].error(served(study)) < (0.12 if is_sampled else 0.02)
    assert forecast_error(study.settings).ends[1] < forecast_error(build_study(book).settings).ends[1]


def test_a_second_fit_learns_nothing_from_the_first():
    first = fit_of(noisy(pulls=(90, 4)), ["jobs"])
    second = fit_of(first.book, ["jobs"])
    assert second.uses[0].trial.forecast == pytest.approx(first.uses[0].trial.forecast)
    assert vars(build_study(second.book).settings) == vars(build_study(first.book).settings)
    assert build_study(second.book).equipment.chargers == build_study(first.book).equipment.chargers


def test_a_column_that_is_no_longer_ticked_loses_its_weight_and_a_typed_figure_stays():
    book = fit_of(observed_book(40, truth=TRUTH | {"demand_weights": "jobs = 0.6"}), ["jobs"]).book
    assert "jobs" in build_study(book).settings.demand_weights
    again = fit_of(book)
    assert again.changes["demand_weights"] == ""
    assert not build_study(again.book).settings.demand_weights
    change_setting(book.tables["Settings"], "demand_weights", "jobs = 0.5")
    assert build_study(fit_of(book).book).settings.demand_weights == "jobs = 0.5"


def test_a_station_that_sold_nothing_is_named_and_does_not_bend_the_fit():
    book = observed_book(30)
    book.tables["Sites"].rows[3][-1] = 0
    report = fit_report(build_study(book), threading.Event(), lambda _: None)
    assert "since they sold nothing: s3." in " ".join(report.findings)
    assert report.changes["passing_share"] == pytest.approx(TRUTH["passing_share"], abs=0.03)
    site, observed, forecast, low, high = report.sections[0].rows[-1]
    assert (site, observed) == ("s3", 0)
    assert 0 < low < forecast < high


def test_where_neighbours_sell_alike_the_demand_points_that_are_sites_get_a_local_factor():
    study = build_study(fit_of(observed_book(80, 0.2, truth={"visits_per_vehicle": 0.1}, east=4)).book)
    free = ~study.sites.forced & ~study.sites.excluded
    appeal, x = study.attraction.appeal[free], study.sites.xy[free, 0]
    assert appeal[x > 13].mean() > 2 * appeal[x < 7].mean()


def test_it_says_whether_place_matters():
    assert "place matters little" in findings(noisy(truth={"visits_per_vehicle": 0.2, "passing_share": 1}))
    assert "place matters:" in findings(observed_book(30, 0.1))


def test_few_stations_are_said_to_be_too_few():
    assert "too few stations to tell" in findings(observed_book(2))
    assert "With under 10 stations" in findings(observed_book(6))
    assert list(fit_of(observed_book(6)).changes) == ["visits_per_vehicle"]


@pytest.mark.parametrize("assignment", ["nearest", "choice"])
def test_a_study_turns_to_choice_only_if_that_explains_the_records(assignment):
    changes = fit_of(observed_book(12, truth={"visits_per_vehicle": 0.2, "assignment": assignment}, rivals=0)).changes
    assert (changes["visits_per_vehicle"], changes.get("assignment", "nearest")) == (0.2, assignment)


def test_records_beyond_what_cars_are_said_to_take_raise_that_power():
    book = observed_book(12, column="observed_kwh", truth={"visits_per_vehicle": 1.5})
    book.tables["Chargers"] = table("Chargers", "name,kw,price,min,max,mean_kw | fast,120,9,1,9,5")
    fit = fit_of(book)
    study = build_study(fit.book)
    assert study.chargers[0].mean_kw > 5
    assert fit.uses[0].error(served(study)) < 0.1
    assert "mean_kw is raised" in findings(book)


def test_each_use_is_fitted_to_its_own_stations():
    sites = (
        "id,x,y,use,status,socket,fast | A,0,0,kerb,existing,3, | C,0.6,0,kerb,existing,3, | H,3,0,rapid,existing,,2"
    )
    book = street_book(sites=sites)
    book.tables["Sites"].set_column("observed_visits", [1.5, 1.5, 24])
    fit = fit_of(book)
    assert fit.changes == pytest.approx({"kerb.visits_per_vehicle": 0.5, "rapid.visits_per_vehicle": 2}, rel=0.03)
    visits = served(build_study(fit.book))
    assert (visits[:2].sum(), visits[2]) == pytest.approx((3, 24), rel=0.01)


def test_it_reports_progress_and_stop_drops_it():
    stop = threading.Event()
    done = []

    def listen(progress):
        done.append(progress.done)
        if done[-1] > 0.5:
            stop.set()

    report = fit_report(build_study(observed_book(12)), stop, listen)
    assert (report.stopped, list(report.sheets), done) == (True, [], sorted(done))


def test_the_command_gives_the_stations_left_out_and_writes_the_fitted_study(tmp_path, capsys):
    book = noisy(14, column="observed_kwh")
    save_tables(book.tables.values(), tmp_path / "in.xlsx")
    assert main(["fit", str(tmp_path / "in.xlsx"), "--json", "--apply", str(tmp_path / "out.xlsx")]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [row["observed"] for row in found["left_out"]] == pytest.approx(
        [row[-1] for row in book.tables["Sites"].rows[:14]]
    )
    assert all(list(row) == ["site", "observed", "forecast", "low", "high"] for row in found["left_out"])
    assert all(row["low"] < row["forecast"] < row["high"] for row in found["left_out"])
    assert open_study(tmp_path / "out.xlsx").settings.visits_per_vehicle == found["changes"]["visits_per_vehicle"]
    assert main(["fit", str(tmp_path / "in.xlsx"), "--apply", str(tmp_path / "in.xlsx")]) != 0
    assert "one of this run's inputs" in capsys.readouterr().err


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


@pytest.mark.parametrize(
    ("weights", "jobs", "says"),
    [("jobs", 1, "as in jobs = 0.3"), ("jobs = 0.7; vehicles = 0.7", 1, "add up to 1"),
     ("job = 1", 1, "no such column. Did you mean jobs"),
     ("jobs = 1", "many", "D2"), ("jobs = 1", -1, "D2"), ("jobs = 1", 0, "no figure above 0")],
)  # fmt: skip
def test_weights_that_cannot_be_used(weights, jobs, says):
    with pytest.raises(InputError, match=says):
        study_of({"demand_weights": weights}, demand=f"x,y,vehicles,jobs | 0,0,9,{jobs}")


def test_weights_move_each_years_vehicles_and_keep_their_total():
    demand = "x,y,vehicles,jobs | 0,0,100, | 1,0,0,7"
    study = study_of({"demand_weights": "jobs = 25%"}, demand=demand, years="year,demand_factor | 2030,1 | 2031,2")
    assert [year.demand.vehicles.tolist() for year in study.phases] == [[75, 25], [150, 50]]
    assert build_study(study.book()).demand.vehicles.tolist() == [75, 25]


def test_a_plan_is_cautioned_until_the_study_is_fitted():
    book = observed_book(12, truth={"visits_per_vehicle": 0.3})

    def cautions():
        study = build_study(book)
        return " ".join(too_good_to_be_true(evaluate(study, plan_of_nothing(study))))

    assert "times the visits that you observed" in cautions()
    change_setting(book.tables["Settings"], "visits_per_vehicle", 0.3)
    assert "observed" not in cautions()


@pytest.mark.parametrize("rivals", [0, 25])
def test_a_plan_on_records_with_no_rivals_is_cautioned(rivals):
    study = build_study(fit_of(observed_book(12, rivals=rivals, truth=TRUTH | {"assignment": "choice"})).book)
    said = " ".join(too_good_to_be_true(evaluate(study, plan_of_nothing(study))))
    assert ("Sites has no rivals" in said) == (not rivals)
