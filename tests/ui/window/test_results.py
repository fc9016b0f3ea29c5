import pytest
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from evplanner.export.drawing.colours import BLUE
from evplanner.export.language import ENGLISH
from evplanner.export.option_sections import options_section
from tests.builders import book_of, scored, study_of
from tests.ui.window.planner import LEFT, Key, pixels_of, texts_of

# A station costs 100, and a km costs 1 for each vehicle. The best plan is W and E: 200 + 10 * 1 + 20 * 1.
TOWN = {
    "demand": "id,x,y,vehicles | a,0,0,10 | b,40,0,20",
    "sites": "id,x,y | W,1,0 | M,20,6 | E,39,0",
    "chargers": "name,kw,price,min,max | fast,120,0,1,4",
}


@pytest.fixture
def town(planner):
    planner.open_book(book_of({"objectives": "total_cost", "max_distance": 30}, **TOWN))
    assert planner.run().plans[0].metrics["total_cost"] == pytest.approx(230)
    return planner


def sites_of(evaluation):
    return sorted(station.site for station in evaluation.plan.stations)


def test_the_table_the_front_and_the_map_follow_each_other(planner):
    planner.open("three-objectives")
    plans, page = planner.run().plans, planner.window.results_page
    leanest = min(range(1, len(plans)), key=lambda row: plans[row].metrics["investment"])
    planner.click_row(page.table, leanest)
    assert planner.window.map.view.scene.plan is plans[leanest].evaluation
    plot = page.front.plot
    planner.choose(page.front.axes[1], "investment")
    assert plot.points.data["y"].tolist() == [plan.metrics["investment"] for plan in plans]
    dearest = int(plot.points.data["y"].argmax())
    planner.click(plot.viewport(), plot.mapFromScene(plot.points.mapToScene(plot.points.points()[dearest].pos())))
    assert page.table.currentIndex().row() == dearest != leanest
    assert planner.window.map.view.scene.plan is plans[dearest].evaluation


def test_an_axis_of_equal_values_is_wide_enough_to_read_and_never_negative(town):
    page = town.window.results_page
    page.front.plot.show_plans([town.window.results.chosen], axes=("total_cost", "mean_wait", None))
    (left, right), (bottom, top) = page.front.plot.viewRange()
    assert left < 210 and right > 250
    assert bottom > -0.1 and top >= 1


def test_a_weight_or_topsis_ranks_again_at_once(planner):
    planner.open("three-objectives")
    first, results, weights = planner.run(), planner.window.results, planner.window.results_page.weights
    weights.sliders[0].setFocus()
    planner.press(Key.Key_End)
    objective = first.study.settings.objectives[0]
    assert results.chosen.metrics[objective] == min(plan.metrics[objective] for plan in first.plans)
    planner.click(weights.reset)
    assert results.chosen is first.plans[0].evaluation
    planner.choose(weights.method, "topsis")
    assert [plan.score for plan in results.plans] == [plan.score for plan in first.ranked_by("topsis", None).plans]
    assert results.plans[0].score != first.plans[0].score


def test_costs_stations_and_two_plans_side_by_side(planner):
    planner.open("fast-and-slow")
    plans, page = planner.run().plans, planner.window.results_page
    costs = planner.show(page.costs)
    assert sum(costs.plot.parts.values()) == pytest.approx(plans[0].metrics["total_cost"])
    assert pixels_of(costs.plot, BLUE) > 100
    stations = planner.show(page.stations)
    planner.click_row(stations.table, 1)
    assert planner.window.map.view.scene.selected == stations.table.section.values("site")[1]
    assert stations.table.section.values("number")[:2] == [1, 2]
    assert pixels_of(stations.load, BLUE) > 100
    comparison = planner.show(page.differences)
    assert planner.window.map.view.scene.compared is plans[1].evaluation
    one, other = ({(each.site, each.design) for each in plan.evaluation.plan.stations} for plan in plans[:2])
    assert {row[0] for row in comparison.table.section.rows} == {site for site, _ in one ^ other} != set()


def test_stations_are_removed_moved_added_and_resized_on_the_map(town):
    view, results, what_if = town.window.map.view, town.window.results, town.window.results_page.what_if
    town.click(view, town.on_map(1, 0))
    town.press(Key.Key_Delete)
    assert results.draft.metrics["total_cost"] == pytest.approx(100 + 10 * 39 + 20)
    assert "39" in texts_of(what_if.limits)[0]
    town.bot.mousePress(view, LEFT, pos=town.on_map(39, 0))
    town.bot.mouseMove(view, town.on_map(22, 5))
    town.bot.mouseRelease(view, LEFT, pos=town.on_map(22, 5))
    town.wait()
    assert (sites_of(results.draft), texts_of(what_if.limits)) == (["M"], ["Every limit holds."])
    town.bot.mouseDClick(view, LEFT, pos=town.on_map(3, 0))
    town.wait()
    what_if.counts[0].setValue(3)
    town.wait()
    assert {each.site: each.design.chargers for each in results.draft.plan.stations}["W"] == (3,)
    town.click(what_if.keep)
    assert [sites_of(plan.evaluation) for plan in results.plans if plan.is_own] == [["M", "W"]]
    for _ in range(3):
        town.trigger(town.window.menus.undo)
    assert (sites_of(results.draft), results.outcome.own) == (["M"], ())


def test_a_banned_site_dates_the_results_and_the_next_run_avoids_it(town):
    view, results = town.window.map.view, town.window.results

    def from_the_menu(place, text):
        at = town.on_map(*place)
        QApplication.sendEvent(view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, view.mapToGlobal(at)))
        menu = QApplication.activePopupWidget()
        town.trigger(next(action for action in menu.actions() if action.text().startswith(text)))
        menu.close()

    from_the_menu((39, 0), "Ban E")
    from_the_menu((1, 0), "Pin W")
    assert "out of date" in town.notice
    town.remedy("Run again")
    assert (sites_of(results.chosen), results.is_stale, town.notice) == (["M", "W"], False, "")


def test_a_plan_drawn_from_nothing_outlives_a_run(planner):
    planner.open_book(book_of({"objectives": "total_cost"}, **TOWN))
    window = planner.window
    window.go_to(window.results_page)
    planner.click(window.results_page.no_plan.draw)
    planner.bot.mouseDClick(window.map.view, LEFT, pos=planner.on_map(20, 6))
    planner.wait()
    planner.run()
    assert (sites_of(window.results.chosen), [*map(sites_of, window.results.outcome.own)]) == (["E", "W"], [["M"]])


def test_the_changes_in_profit_and_net_present_value_agree_when_a_station_is_overloaded(qapp):
    # A visit earns 10, a charger serves 24 a day and costs 10, and a plan lasts four years with no discounting.
    settings = {"price_per_kwh": 0, "purchase_per_kwh": 0, "fee_per_visit": 10, "life_years": 4}
    chargers = "name,kw,price,min,max,minutes | fast,100,10,1,9,60"
    study = study_of(settings, demand="id,x,y,vehicles | a,0,0,60", chargers=chargers)
    rows = options_section([scored(study, a=3), scored(study, a=1)], ("before", "after"), ENGLISH).as_text()
    change = {row[0].partition(" (")[0]: row[-1] for row in rows}
    assert (change["Margin"], change["Profit"], change["Net present value"]) == ("-360", "-355", "-1,420")
