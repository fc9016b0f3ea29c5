import functools
import math
import multiprocessing
import operator
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pytest

from evplanner import InputError, open_study
from evplanner.building.scenarios import scenarios_over
from evplanner.building.study import study_under
from evplanner.export.as_json import report_json
from evplanner.export.report_workbook import export_report
from evplanner.model.study import Scenario
from evplanner.outcome import Outcome, Step
from solvers.analyses.experiments import runs as runs_module
from solvers.analyses.experiments.compare import Comparison, compare
from solvers.analyses.experiments.convergence import convergence
from solvers.analyses.experiments.demand_draws import Draws
from solvers.analyses.experiments.executors import IsolatedProcessExecutor
from solvers.analyses.experiments.indicators import ReferenceFront, holm, rank_sum
from solvers.analyses.experiments.papers.reproduce import PAPERS, reproduce
from solvers.analyses.experiments.runs import Run, SolverConfig, solver_configs
from solvers.analyses.experiments.stress import stress
from solvers.analyses.experiments.sweep import own_scenarios, sweep
from solvers.analyses.experiments.weight_sensitivity import weight_sensitivity
from solvers.analyses.experiments.worker_pool import WorkerPool, open_worker_pool
from solvers.run import solve
from tests.builders import scored, study_of

TOWNS = "id,x,y,vehicles | a,0,0,100 | b,10,0,20 | c,30,0,4"
LEVEL = "name,service,cost,capacity | one,charge,100,150"
TABLES = {
    "li": "distance front winners",
    "liu": "counts solvers tests convergence",
    "wang": "solvers tests fronts congestion chargers",
    "chen": "65 65_convergence 40 40_convergence",
    "zhang": "land swap solvers tests convergence",
}


@pytest.fixture
def pool():
    with ThreadPoolExecutor(1) as pool:
        yield WorkerPool(pool, 1)


def run_of(*costs, history=()):
    metrics = tuple({"total_cost": cost} for cost in costs)
    return Run(
        1,
        1.0,
        4,
        (None,) * len(costs),
        metrics,
        tuple(Step(at, 0, best, np.zeros((1, 1))) for at, best in history),
        "",
        None,
    )


def without_times(report):
    tables = report_json(report)
    return [[{**row, "seconds": 0} for row in tables[section.name]] for section in report.sections]


def test_the_indicators_by_hand():
    reference = ReferenceFront(np.array([[0.0, 40], [10, 20], [20, 0]]))
    front = np.array([[0.0, 40], [10, 30]])
    assert reference.hypervolume(front) == pytest.approx(1.1 * 0.1 + 0.6 * 0.25)
    assert reference.igd(front) == pytest.approx((0 + 0.25 + math.hypot(0.5, 0.75)) / 3)
    assert (reference.distance(front), reference.found(front)) == (0.125, 1)
    assert reference.spacing(np.array([[0.0, 40], [2, 36], [20, 0]])) == pytest.approx(np.std([0.2, 0.2, 1.8], ddof=1))
    assert ReferenceFront(np.array([[5.0, 0]])).hypervolume(np.array([[5.0, 0]])) == pytest.approx(1.21)


def test_the_rank_sum_test():
    assert rank_sum([1, 2, 3, 4], [5, 6, 7, math.inf]) == (pytest.approx(2 / math.comb(8, 4)), 1)
    assert rank_sum([5, 6, 7, math.inf], [1, 2, 3, 4]) == (pytest.approx(2 / math.comb(8, 4)), 0)
    assert rank_sum([1e7] * 9, [1e7 + 1e-6] * 9) == (1, 0.5)
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])


def test_the_summary_counts_hits_and_runs_with_no_plan():
    study = study_of({"objectives": "total_cost"}, demand=TOWNS)
    runs = {"good": [run_of(100, 120)] * 5, "poor": [run_of(100.001), run_of(110), run_of(), run_of(130), run_of()]}
    comparison = Comparison(study, runs)
    assert comparison.solvers().rows[1] == pytest.approx(
        ["poor", 5, 3, 100.001, 113.3337, 130, 15.2748, 1, 1], abs=1e-4
    )
    assert comparison.findings() == ["By total_cost, good beats poor."]
    assert Comparison(study, dict(reversed(runs.items()))).findings() == ["By total_cost, good beats poor."]


def test_a_curve_is_the_median_run_and_blank_until_it_has_a_plan():
    histories = ([(0, 9), (3, 5)], [(1, 8), (4, 2)], [(2, 7)])
    curve = convergence(study_of(demand=TOWNS), {"a": [run_of(history=each) for each in histories]}, by_time=False)
    assert curve.values("best") == [None, 9, 8, 7, 5]


def test_parameters_go_to_the_solvers_that_have_them():
    given = solver_configs(["auto", "ga", "spea2"], None, 5, {"ga.population": 9, "population": 30})
    assert [dict(each.parameters) for each in given] == [{}, {"population": 9}, {"population": 30}]
    with pytest.raises(InputError, match="no parameter 'populace'"):
        solver_configs(["ga"], None, 5, {"populace": 3})


def test_a_comparison_survives_a_failed_run_and_exports_with_charts(pool, monkeypatch, tmp_path):
    real = runs_module.solve
    monkeypatch.setattr(
        runs_module, "solve", lambda *given, seed, **more: real(*given, seed=seed, **more) if seed != 2 else 1 / 0
    )
    report = compare(pool, open_study("three-objectives"), solver_configs(["spea2", "ga"], None, 3, {}), [1, 2, 3])
    assert report.sections[0].values("runs") == [2, 2]
    assert "spea2 with seed 2 on 'three-objectives' failed" in report.findings[0]
    export_report(report, tmp_path / "c.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "c.xlsx")
    assert len(workbook["Summary"]._charts) == 6
    assert [cell.value for cell in workbook["Solvers"][2]] == pytest.approx(report.sections[0].rows[0])


def test_stop_keeps_the_finished_runs(pool):
    pool.listener = lambda progress: progress.runs[0] == 3 and pool.stop.set()
    report = compare(pool, open_study("three-objectives"), solver_configs(["spea2", "ga"], None, 3, {}), range(1, 9))
    assert report.stopped
    assert report.sections[0].values("runs") == [2, 1]


def test_a_process_that_dies_costs_one_job_and_stop_ends_the_others_at_once():
    with IsolatedProcessExecutor() as processes:
        pool = WorkerPool(processes, 2)
        jobs = [functools.partial(abs, -1), functools.partial(os._exit, 9), functools.partial(abs, -3), list]
        assert pool.run_jobs(operator.call, jobs) == [1, None, 3, []]
        assert "ended without an answer" in pool.failures[0]
        pool.listener = lambda _: pool.stop.set()
        assert pool.run_jobs(time.sleep, [3600]) == [None]
    assert not multiprocessing.active_children()


@pytest.mark.slow
def test_processes_and_a_dask_cluster_give_the_same_results():
    distributed = pytest.importorskip("distributed")
    study, configs = open_study("three-objectives"), solver_configs(["auto", "nsga2"], None, 6, {})
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options
    ) as cluster:
        with open_worker_pool(threading.Event(), lambda _: None, cluster.scheduler_address) as pool:
            on_dask = compare(pool, study, configs, [1, 2])
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) == 4
    with open_worker_pool(threading.Event(), lambda _: None) as pool:
        assert without_times(compare(pool, study, configs, [1, 2])) == without_times(on_dask)
    assert on_dask.sections[0].values("feasible") == [2, 2]


def test_each_kind_of_change():
    study = study_of(
        demand="id,x,y,vehicles | a,0,0,100",
        sites="id,x,y,cost_factor,status,slow | s,0,0,2,existing,3",
        chargers="name,kw,price,min,max | fast,120,30,1,9 | slow,60,9,1,9",
        scenarios="scenario,setting,value | all,swap_share,25% | all,Demand factor,2 | all,land_prices,no"
        "| all,without,slow | all,budget,500 | other,speed,",
    )
    assert [each.name for each in own_scenarios(study)] == ["As it is", "all", "other"]
    changed, other = (study_under(study, each) for each in study.scenarios)
    assert (changed.demand.vehicles[0], changed.demand.swap_vehicles[0], changed.settings.budget) == (150, 50, 500)
    assert changed.sites.terms.cost_factor[0] == 1
    assert changed.equipment.count_ranges(changed.sites.terms.standing[0]) == [(0, 9), (3, 3)]
    assert (other.settings.speed, other.demand.vehicles[0], other.sites.terms.cost_factor[0]) == (30, 100, 2)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("x,budgit,5", "cell B2: .*Did you mean budget"),
        ("x,swap_share,2", "cell C2: .*from 0 to 1"),
        ("x,without,slow", "cell C2: .*Choose fast"),
        ("x,speed,5 | x,speed,6", "cell B3: .*twice"),
    ],
)
def test_a_bad_scenario_is_named_by_its_cell(rows, message):
    with pytest.raises(InputError, match=message):
        study_of(demand=TOWNS, scenarios=f"scenario,setting,value | {rows}")


def test_a_scenario_that_cannot_be_built_stops_the_sweep_before_any_run():
    with pytest.raises(InputError, match=r"scenario 'flat'.*cost_factor"):
        sweep(None, study_of(demand=TOWNS), [Scenario("flat", (("land_prices", "no"),))], SolverConfig("auto"), 1)


def test_a_sweep_shows_the_sites_of_every_scenario_and_why_one_has_no_plan(pool):
    # A station costs 100. Without its own, b's drivers cost 200; c's cost 80 more than that.
    study = study_of({"objectives": "total_cost"}, demand=TOWNS, levels=LEVEL)
    report = sweep(
        pool, study, scenarios_over(study, "demand_factor", ["0.2", "1", "1.4", "9"]), SolverConfig("exact"), 1
    )
    found = report_json(report)
    assert [row["total_cost"] for row in found["scenarios"]] == pytest.approx([164, 280, 300, None])
    assert [(row["site"], row["times"]) for row in found["sites"]] == [("a", 3), ("b", 2), ("c", 1)]
    assert found["findings"][0].startswith("demand_factor = 9: These limits are impossible")
    assert found["findings"][1] == "Chosen in all 3 of the 4 scenarios that had a plan: a."


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize(
    ("config", "search"),
    [
        (SolverConfig("auto"), "settled"),
        (SolverConfig("auto", iterations=1), "capped"),
        (SolverConfig("auto", seconds=0.01), "capped"),
        (SolverConfig("exact", iterations=5), "capped"),
        (SolverConfig("nsga2", iterations=2, parameters={"generations": 3}), "capped"),
        (SolverConfig("nsga2", iterations=3, parameters={"generations": 3}), "settled"),
    ],
)
def test_a_scenario_is_marked_if_its_budget_ran_out_before_it_had_settled(pool, config, search):
    found = report_json(sweep(pool, open_study("three-objectives"), [Scenario("Now")], config, 1))
    assert [row["search"] for row in found["scenarios"]] == [search]
    assert found["findings"][0].startswith("Capped before the search had settled: Now.") == (search == "capped")


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("solver", ["auto", "exact"])
@pytest.mark.parametrize("objectives", ["total_cost", "station_cost, user_cost"])
def test_a_budget_that_is_ample_caps_nothing(solver, objectives):
    study = study_of({"objectives": objectives}, demand=TOWNS, levels=LEVEL)
    needed = solve(study, solver, parameters={"cores": 2}).iterations
    assert not solve(study, solver, iterations=2 * needed + 20).capped


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize(
    ("objectives", "plotted"),
    [
        ("coverage", [("coverage",), ("stations",)]),
        ("total_cost", [("station_cost", "user_cost"), ("stations",)]),
        ("investment, mean_distance", [("investment",), ("mean_distance",)]),
    ],
)
def test_a_sweep_charts_the_objectives_of_the_study(pool, objectives, plotted):
    study = study_of({"objectives": objectives, "cover_radius": 5}, demand=TOWNS, levels=LEVEL)
    table = sweep(pool, study, [Scenario("Now")], SolverConfig("exact"), 1).sections[0]
    assert [chart.y for chart in table.charts] == plotted
    assert all(table.values(name)[0] is not None for names in plotted for name in names)


def test_a_draw_shifts_demand_and_keeps_its_level():
    study, draws = open_study("riverside"), Draws(count=4, swing=0.2)
    factors = [draws.factors(study, draw) for draw in range(4)]
    assert [each @ study.charge_visits / study.total_visits for each in factors] == pytest.approx(
        [0.85, 0.95, 1.05, 1.15]
    )
    assert all(1 < len(np.unique(each)) <= 8 for each in factors)
    assert all(1.1 < each.max() / each.min() <= 1.3 / 0.7 for each in factors)


def test_the_stress_test_by_hand(pool):
    # 124 visits on a capacity of 150 can grow by 26/124. The limit of 136.4 vehicles comes at 10%.
    study = study_of({"objectives": "total_cost", "station_vehicles_max": 136.4}, demand=TOWNS, levels=LEVEL)
    (row,) = report_json(stress(pool, Outcome(study, (scored(study, a="one"),)), Draws(20, 0.2, 0)))["plans"]
    assert (row["holds"], row["holds_if_lower"], row["holds_if_higher"]) == (0.75, 1, 0.5)
    assert row["cost_if_held"] == pytest.approx(100 + 320 * 0.95)
    assert (row["growth_to_overload"], row["growth_to_limit"]) == pytest.approx((26 / 124, 0.1), abs=1e-4)
    assert (row["first_full"], row["first_limit"], row["most_broken"]) == ("a", *["station_vehicles_max"] * 2)


def test_the_weights_over_which_each_plan_wins():
    # Scaled, the plans are (1, 0), (½, ¾) and (0, 1): the middle one wins from w = ⅓ to w = 0.6.
    study = study_of(demand=TOWNS, levels=LEVEL)
    plans = tuple(scored(study, **dict.fromkeys(sites, "one")) for sites in ("a", "ab", "abc"))
    section, findings = weight_sensitivity(Outcome(study, plans).ranked_by(weights={"station_cost": 1, "user_cost": 1}))
    assert section.rows[1] == pytest.approx(["station_cost", 1 / 3, 0.6, 1], abs=1.1e-3)
    assert "Plan 1 stays first while the weight of station cost is from 33.4% to 60.0%" in findings[0]


@pytest.mark.parametrize("paper", PAPERS)
def test_each_papers_experiment_runs(paper, pool, monkeypatch, tmp_path):
    real = runs_module.solve

    def briefly(study, solver, seed, **_):
        return real(study, "ga" if solver == "exact" and paper == "chen" else solver, seed=seed, iterations=2)

    monkeypatch.setattr(runs_module, "solve", briefly)
    report = reproduce(pool, [paper], 1, 1.0)
    assert not pool.failures
    assert [section.name for section in report.sections] == [f"{paper}_{name}" for name in TABLES[paper].split()]
    for section in report.sections:
        assert any(isinstance(cell, float) and cell > 0 for row in section.rows for cell in row), section.name
        assert len(section.as_text()) == len(section.rows)
    export_report(report, tmp_path / "papers.xlsx")
    assert len(openpyxl.load_workbook(tmp_path / "papers.xlsx").sheetnames) > len(report.sections)


def test_overloaded_plans_are_ranked_last_and_tested_all_the_same(pool):
    study = study_of(
        {"time_value": 10, "budget": 150}, demand=TOWNS, chargers="name,kw,price,min,max | fast,120,30,1,40"
    )
    outcome = Outcome(study, (scored(study, a=1), scored(study, a=30), scored(study, a=20, b=10)))
    assert [math.isfinite(plan.metrics["user_cost"]) for plan in outcome.plans] == [True, True, False]
    assert outcome.plans[-1].score == 0
    report = stress(pool, outcome, Draws(4))
    assert "It breaks budget as it stands, before any change in demand." in report.findings
    assert [growth < 0 for growth in report.sections[0].values("growth_to_overload")] == [False, False, True]


def test_verdicts_are_given_only_where_the_runs_can_carry_them():
    study = study_of({"objectives": "total_cost"}, demand=TOWNS)
    assert Comparison(study, {"a": [], "b": []}).findings() == ["No run finished."]
    assert "too few runs" in Comparison(study, {"a": [run_of(1)] * 3, "b": [run_of(2)] * 3}).findings()[0]


def test_total_cost_is_not_tested_where_no_solver_sought_it(pool):
    study = study_of({"objectives": "investment, mean_distance"}, demand=TOWNS, levels=LEVEL)
    report = compare(pool, study, solver_configs(["nsga2", "ga"], None, 2, {}), [1])
    assert report.sections[1].values("measure") == ["hypervolume"]
    assert "ga: The solver ga takes one objective, so it minimised total_cost." in report.notes
