import re

import pytest
from PySide6.QtWidgets import QDialogButtonBox

from evplanner.building.starting import started
from evplanner.building.study import build_study
from evplanner.export.map.scale import scale_bar
from tests.builders import book_of, write
from tests.solvers.test_fit import TRUTH, observed_book
from ui.window.files.market import MarketDialog
from ui.window.results import sections

LONDON = "id,lon,lat,vehicles | a,-0.1,51.5,900 | b,-0.2,51.55,700"


def analyse(planner, form):
    page = planner.window.experiments
    planner.window.go_to(page)
    page.kinds.setCurrentRow(page._forms.index(form))
    planner.click(page.start)
    return page


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_new_study_takes_its_market_and_is_solved_simulated_and_weighed(planner, language):
    window = planner.start(language)
    planner.open(write(planner.folder / "london.csv", LONDON))
    assert planner.preview.market.value == "uk"
    planner.click(planner.preview.ok)
    settings = planner.study.settings
    assert (settings.currency, settings.units, settings.queue) == ("GBP", "miles", "continuous")
    best = planner.run(iterations=2).plans[0]
    risks = planner.show(window.results_page.sensitivity)
    assert f"{best.figures['net_present_value']:,.0f} GBP" in risks.verdicts.text()
    page = analyse(planner, window.experiments.simulation)
    report = page.reports[page.simulation][0]
    assert set(report.sections[0].values("site")) == {station.site for station in best.evaluation.plan.stations}
    texts = [
        window.results_page.headline.text(),
        risks.verdicts.text(),
        page.view.findings.text(),
        page.view.notes.text(),
    ]
    if language == "zh":
        assert [text for text in texts if re.search("[a-z]+ [a-z]+|miles", text)] == []
    else:
        assert " miles and wait" in texts[0]
        miles = f"{best.metrics['mean_distance'] / 1.609344:.3f}"
        assert ["Mean distance (miles)", miles] in [row[:2] for row in sections.figures(best.evaluation).as_text()]


def test_another_market_replaces_the_stand_ins_and_leaves_the_users_own_figures(planner):
    planner.open(write(planner.folder / "london.csv", LONDON))
    planner.click(planner.preview.ok)
    planner.window.document.set_setting("price_per_kwh", 0.9)
    planner.trigger(planner.window.menus.market)
    dialog = planner.window.findChild(MarketDialog)
    assert dialog.market.value == "uk"
    planner.choose(dialog.market, "cn")
    assert "not converted: Selling price" in dialog.error.text()
    planner.click(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))
    settings = planner.study.settings
    assert (settings.currency, settings.price_per_kwh, settings.rent) == ("CNY", 0.9, 20_000)
    assert (planner.study.equipment.chargers[0].kw, settings.lost_visit_cost) == (120, 6 * 30)
    planner.trigger(planner.window.menus.undo)
    assert (planner.study.settings.currency, planner.study.equipment.chargers[0].kw) == ("GBP", 150)
    planner.window.document.set_setting("currency", "GBP")
    assert build_study(started(planner.window.document.revision.book, "cn", replaces=True)).settings.rent == 5000


def test_the_form_shows_and_takes_miles(planner):
    planner.open_book(book_of({"max_distance": 8.04672}, demand=LONDON))
    page = planner.window.settings
    planner.window.go_to(page)
    planner.choose(page.rows["units"].editor.boxes[0], "miles")
    row = page.rows["max_distance"]
    assert (row.editor.line.text(), row.unit.text(), planner.study.warnings) == ("5", "miles", ())
    planner.type(row.editor.line, "2")
    assert (planner.study.settings.max_distance, planner.study.warnings) == (pytest.approx(3.218688), ())
    assert [scale_bar(km, "miles")[1] for km in (9, 0.2)] == ["5 mi", "200 yd"]


def test_applying_a_fit_is_one_undoable_edit(planner):
    planner.open_book(observed_book(12))
    before = planner.study.settings
    page = analyse(planner, planner.window.experiments.fit)
    planner.click(page.apply)
    assert {name: getattr(planner.study.settings, name) for name in TRUTH} == pytest.approx(TRUTH, rel=0.02)
    assert not page.apply.isEnabled()
    planner.trigger(planner.window.menus.undo)
    assert planner.study.settings == before
