import json
import re

import openpyxl
import pytest
from PySide6.QtWidgets import QDialogButtonBox

from evplanner.building.study import build_study
from evplanner.files.table import Book
from evplanner.importing.data_file import DataFile
from tests.builders import book_of, table
from tests.ui.window.planner import texts_of
from ui.window.data.shares_dialog import SharesDialog
from ui.window.files.add_data_preview import likely_role
from ui.window.map.hover import Hit, tooltip_for
from ui.window.state.recovery import read_recovery

RIVALS = {"demand": "x,y,vehicles | 0,0,50 | 3,0,50", "sites": "id,x,y,status,kw | a,1,0,, | r,2,1,rival,100"}


def legend_of(window):
    window.map.view.grab()
    return [name for _, name in window.map.view._drawn.legend]


def test_pointing_at_a_rival_gives_its_power(planner):
    planner.open_book(book_of({}, **RIVALS))
    assert "Rival r: 100 kW" in tooltip_for(planner.window.map.view.scene, Hit(None, 1, None))


def test_the_map_and_the_next_site_in_a_city_with_rivals(planner):
    planner.open("riverside-rivals")
    best = planner.run(iterations=3).plans[0]
    window = planner.window
    page = window.results_page
    assert "pays back in" in page.headline.text()
    planner.click_row(planner.show(page.stations).table, 0)
    assert {"From rivals", "Payback", "Load factor"} <= {each.label for each in page.stations.table.section.columns}
    assert {"rival, by power", "our share over 30%", "visits to the selected station"} <= set(legend_of(window))
    assert not {"banned site", "trip", "service area"} & set(legend_of(window))

    view = planner.show(page.next_sites)
    planner.click_row(view.table, 1)
    section = view.table.section
    assert len(section.rows) == (~planner.study.sites.excluded).sum() - best.metrics["stations"]
    assert window.map.view.scene.next_site == 1
    planner.click(view.add)
    draft = window.results.draft
    assert draft.plan.stations[-1].site == section.values("site")[1]
    assert draft.metrics["profit"] - best.metrics["profit"] == pytest.approx(section.values("profit_change")[1], 1e-4)
    assert view.isVisible()
    assert len(view.table.section.rows) == len(section.rows) - 1
    assert "Halving time" in planner.show(page.topics["stand_ins"]).table.section.values("figure")
    assert window.map.view.scene.next_sites is None


def test_sites_are_ranked_with_no_run(planner):
    planner.open_book(book_of({"objectives": "profit"}, **RIVALS))
    page = planner.window.results_page
    planner.window.go_to(page)
    planner.click(page.no_plan.rank_sites)
    assert page.next_sites.table.section.values("site") == ["a"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_building_nothing_is_an_answer_in_every_view_and_in_the_export(planner, language):
    window = planner.start(language)
    planner.open_book(book_of({"objectives": "profit"}, **RIVALS))
    assert planner.run(iterations=3).plans[0].evaluation.plan.stations == ()
    page = window.results_page
    for view in page.tabs.views:
        planner.show(view)
    path = planner.export("plans.xlsx")
    summary = [cell for row in openpyxl.load_workbook(path).worksheets[0].values for cell in row if cell]
    assert page.caution.text() in summary
    if language == "en":
        assert page.headline.text().startswith("Plan 1 builds nothing.")
        assert page.caution.text().startswith("No station pays here.")
    else:
        texts = [page.next_sites.note.text(), *texts_of(page.remarks), *texts_of(window.data.remarks), *summary]
        assert [text for text in map(str, texts) if re.search("[a-z]+ [a-z]+ [a-z]+", text)] == []


def test_the_banner_offers_choice(planner):
    planner.open_book(book_of({"assignment": "nearest"}, **RIVALS))
    assert "Sites, cell D3" in planner.notice
    planner.remedy("Let drivers choose")
    assert planner.study.attraction.rival_kw.tolist() == [100]


def test_a_run_on_a_population_asks_for_its_electric_cars_first(planner):
    planner.open_book(book_of(demand="x,y,population | 0,0,1000"))
    assert planner.run(iterations=1) is None
    dialog = planner.window.findChild(SharesDialog)
    ok = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
    dialog.lines["cars_per_person"].setText("0.5")
    dialog.lines["ev_share"].setText("6")
    planner.click(ok)
    assert "up to 1" in dialog.error.text()
    dialog.lines["ev_share"].setText("6%")
    planner.click(ok)
    assert planner.window.results.outcome.study.demand.vehicles.tolist() == pytest.approx([30])


def test_a_recovery_file_from_before_format_2_keeps_its_own_columns(tmp_path):
    sheets = Book("old", {"Demand": table("Demand", RIVALS["demand"]), "Sites": table("Sites", "x,y,rent | 1,0,70")})
    lines = [{"name": "old", "skip": False, "run": None, "stale": False}]
    lines += [["typed", vars(each)] for each in sheets.tables.values()]
    (tmp_path / "work.jsonl").write_text("\n".join(map(json.dumps, lines)))
    study = build_study(read_recovery(tmp_path).book)
    assert (study.settings.format, study.sites.terms.rent[0]) == (3, 0)


@pytest.mark.parametrize(("name", "role"), [("competitors.csv", "rivals"), ("car parks.csv", "Sites")])
def test_a_files_name_suggests_whose_stations_it_lists(name, role, tmp_path):
    (tmp_path / name).write_text("lon,lat\n13.4,52.5\n")
    assert likely_role(DataFile(tmp_path / name), book_of(demand="lon,lat,vehicles | 13.4,52.5,9")) == role
