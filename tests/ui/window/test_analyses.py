import openpyxl
import pytest

from evplanner.export.drawing.colours import BLUE
from tests.builders import write
from tests.ui.window.planner import pixels_of
from ui.cli.arguments import command_parser
from ui.window.common.chart_plot import ChartPlot


def pick(planner, form):
    page = planner.window.experiments
    planner.window.go_to(page)
    planner.click_row(page.kinds, page._forms.index(form))
    if hasattr(form, "budget"):
        planner.choose(form.budget.kind, "iterations")
    return page


def report_of(planner, form):
    """Once a chart of it has been seen to paint."""
    page = planner.window.experiments
    planner.click(page.start)
    assert page.message.text() == ""
    painted = 0
    for tab in range(page.view.tabs.count()):
        page.view.tabs.setCurrentIndex(tab)
        planner.wait()
        painted += sum(pixels_of(plot, BLUE) for plot in page.view.tabs.currentWidget().findChildren(ChartPlot))
    assert painted > 100
    return page.reports[form][0]


def test_a_stress_test_needs_plans_and_is_exported(planner, tmp_path):
    planner.open("three-objectives")
    page = pick(planner, form := planner.window.experiments.stress)
    planner.click(page.start)
    assert "Press Run first" in page.message.text()
    planner.run(iterations=1)
    pick(planner, form)
    form.draws.setValue(5)
    report = report_of(planner, form)
    assert "of the draws" in report.findings[0]
    assert len(report.sections[0].rows) == len(planner.window.results.plans)
    planner.file = tmp_path / "stress.xlsx"
    planner.click(page.export)
    assert openpyxl.load_workbook(planner.file)["Plans"].max_row == len(report.sections[0].rows) + 1


@pytest.mark.slow
def test_a_sweep_over_a_setting(planner):
    planner.open("three-objectives")
    pick(planner, form := planner.window.experiments.sweep)
    planner.choose(form.setting, "time_value")
    planner.type(form.values, "5; 80")
    assert [row[0] for row in report_of(planner, form).sections[0].rows] == ["time_value = 5", "time_value = 80"]


def test_scenarios_are_given_the_time_that_run_is(planner):
    planner.open("three-objectives")
    config = planner.window.experiments.sweep.budget.config("auto", {})
    assert (config.seconds, config.iterations) == (None, None)


def test_in_the_papers_experiments_auto_settles_unless_it_is_given_seconds(planner, monkeypatch):
    monkeypatch.setattr(
        "solvers.analyses.experiments.papers.reproduce.reproduce", lambda pool, papers, runs, seconds: seconds
    )
    form = planner.window.experiments.papers
    assert (form.task(None)(None), command_parser().parse_args(["reproduce"]).seconds) == (None, None)
    form.seconds.setValue(3)
    assert form.task(None)(None) == 3


def test_solvers_are_compared(planner):
    planner.open("three-objectives")
    pick(planner, form := planner.window.experiments.compare)
    form.runs.setValue(2)
    assert [row[0] for row in report_of(planner, form).sections[0].rows] == ["auto", "nsga2"]


def test_any_table_is_ranked(planner, tmp_path):
    planner.open("three-objectives")
    page = pick(planner, form := planner.window.experiments.rank)
    planner.file = write(tmp_path / "offers.csv", "name,price,range | dear,9,1 | good,2,8 | fair,5,5")
    planner.click(form.choose)
    planner.choose(form.columns["price"][0], False)
    planner.choose(form.columns["range"][0], True)
    planner.click(page.start)
    assert [row[1] for row in page.reports[form][0].sections[0].rows] == ["good", "fair", "dear"]
