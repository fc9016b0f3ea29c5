import threading

import pytest

from evplanner.export.drawing.colours import BLUE, RED
from solvers.registry import SOLVERS
from tests.builders import book_of
from tests.ui.window.planner import LEFT, pixels_of
from ui.window.state import search
from ui.window.state.jobs import Runner


def job_threads():
    return [thread for thread in threading.enumerate() if thread.name == "evplanner-job"]


def begin_long_run(planner):
    planner.open("riverside")
    form = planner.window.run_page.form
    planner.choose(form.budget.kind, "seconds")
    form.budget.amount.setValue(600)
    planner.bot.mouseClick(planner.tool(planner.window.menus.run), LEFT)


def test_the_plots_and_the_map_paint_during_a_run_and_stop_keeps_the_plans(planner):
    window, page = planner.window, planner.window.run_page
    blank = pixels_of(page.convergence, BLUE)
    begin_long_run(planner)
    planner.until(lambda: len(page.front.points.data) >= 3 and window.map.view.scene.plan)
    planner.until(lambda: "proven within" in page.status.text() and len(page.convergence.best) > 2)
    assert window.search.busy
    assert pixels_of(page.convergence, BLUE) > blank + 100
    assert min(pixels_of(page.front, BLUE), pixels_of(window.map.view, RED)) > 50
    planner.click(planner.tool(window.menus.stop))
    assert window.results.outcome.stopped
    assert window.results_page.table.model().rowCount() == len(window.results.plans) >= 3


def test_closing_during_a_run_ends_its_threads(planner):
    begin_long_run(planner)
    planner.until(lambda: planner.window.search.best)
    assert job_threads()
    assert planner.window.close()
    planner.until(lambda: not job_threads())


def test_every_solver_runs_from_the_list_and_repeats(planner):
    planner.open_book(book_of(demand="id,x,y,vehicles | a,0,0,30 | b,15,0,100 | c,9,7,40 | d,3,9,70"))
    form, ran = planner.window.run_page.form, set()
    assert form.solver.value == "auto"
    for placement in ("sites", "anywhere"):
        planner.choose(planner.window.settings.rows["placement"].editor.boxes[0], placement)
        for name in (name for name in SOLVERS if name not in ran):
            planner.choose(form.solver, name)
            if form.fits:
                first, again = planner.run(name, 2), planner.run(name, 2)
                assert (first.solver, first is again) == (name, False)
                assert [plan.metrics for plan in first.plans] == [plan.metrics for plan in again.plans] != []
                ran.add(name)
    assert ran == set(SOLVERS)


def test_a_solver_that_does_not_fit_says_why_and_parameters_reach_one_that_does(planner, monkeypatch):
    planner.open("free-placement")
    window, form, given = planner.window, planner.window.run_page.form, []
    window.go_to(window.run_page)
    planner.choose(form.solver, "exact")
    assert "exact cannot take this study" in form.refusal.text()
    assert not window.menus.run.isEnabled()
    planner.choose(form.solver, "rdpso")
    planner.click(form.more)
    planner.type(form.editors["population"].line, "6")
    form.seed.setValue(7)
    solve = search.solve
    monkeypatch.setattr(search, "solve", lambda *study, **how: (given.append(how), solve(*study, **how))[1])
    assert planner.run("rdpso", 1).seed == 7
    assert given[0]["parameters"] == {"population": 6}


def test_with_no_plan_the_place_is_marked_and_the_offer_passes(planner):
    planner.open("three-objectives")
    window = planner.window
    window.go_to(window.settings)
    planner.type(window.settings.rows["max_distance"].editor.line, "2", enter=False)
    assert planner.run().plans == ()
    # Point 28 and twelve more lie over 2 km from every site.
    marked = window.map.view.scene.violating_places.tolist()
    demand = planner.study.demand
    assert len(marked) == 13
    assert demand.xy[demand.ids.index("28")].tolist() in marked
    assert not window.menus.export.isEnabled()
    planner.click(window.results_page.no_plan.offers[0])
    assert planner.study.settings.max_distance == pytest.approx(8.47, abs=0.02)
    assert window.results.plans


def test_an_error_in_the_worker_becomes_a_message(planner, monkeypatch):
    planner.open("riverside")
    study = planner.study
    monkeypatch.setattr(search, "solve", lambda *_, **__: 1 / 0)
    assert planner.run() is None
    assert "ZeroDivisionError" in planner.notice
    assert (planner.study is study, planner.window.menus.run.isEnabled()) == (True, True)


def test_a_superseded_job_is_stopped_and_never_heard_from(planner, qtbot):
    runner, heard, jobs = Runner(planner.window), [], []
    runner.finished.connect(heard.append)
    runner.start(lambda job: (jobs.append(job), job.stop.wait(), "old")[-1])
    with qtbot.waitSignal(runner.finished):
        runner.start(lambda _: "new")
    jobs[0].thread.join()
    qtbot.wait(50)
    assert heard == ["new"]
