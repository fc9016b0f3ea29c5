"""The report's content, and its sheets."""

import io
import itertools
import math
import re
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from PIL import Image

from evplanner import evaluate, export_workbook, open_study
from evplanner.advice.stand_ins import stand_ins
from evplanner.building.study import build_study
from evplanner.export.document import Figure, KeyFigures, NewPage, Text
from evplanner.export.drawing.plots import draw_chart
from evplanner.export.drawing.shapes import Inset, Label, Shapes
from evplanner.export.language import ENGLISH
from evplanner.export.map.printed import Maps
from evplanner.export.plan_report.compose import report_on
from evplanner.export.plan_report.words import Words, rounder
from evplanner.export.study_sheets import save_tables
from evplanner.export.workbook import export_in
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station
from evplanner.outcome import Outcome
from evplanner.reopening import saved_export
from evplanner.report import Section
from evplanner.schema.reporting import ReportOptions
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import REPORT_SHEETS
from evplanner.scoring.build_list import built_stations, outlay_by_kind
from evplanner.scoring.cash_flow import present_value
from evplanner.scoring.returns import flows_of, returns_of
from evplanner.scoring.service import service_of
from tests.builders import book_of, every_plan, random_choice_study, random_study, scored, study_of
from ui.translations.languages import language_named

# A visit takes 10 kWh, is sold for 5, and costs 2. North makes 10 visits a day, and South 20.
TERMS = {
    "currency": "EUR", "kwh_per_visit": 10, "price_per_kwh": 0.5, "purchase_per_kwh": 0.2, "days_per_year": 100,
    "fixed_cost": 4000, "connection_per_kw": 10, "upkeep_rate": 0, "rent": 100, "subsidy": 0.5, "detour": 1,
    "cover_radius": 2, "discount_rate": 0, "visits_per_vehicle": 0.1, "life_years": 10,
}  # fmt: skip
SHEETS = {
    "demand": "id,x,y,vehicles,district | n,0,6,100,North | s,0,0,200,South",
    "sites": "id,x,y,Site name,Street,House number,Owner name,status,fast"
    " | up,1,6,=Market,High St,7,Ann,, | down,1,0,Depot,,,Bo,existing,1",
    "chargers": "name,kw,price,min,max | fast,50,1000,1,9",
}


@pytest.fixture
def outcome():
    study = study_of(TERMS, **SHEETS)
    return Outcome(study, (scored(study, up=2, down=1), scored(study, up=4, down=3)), "auto", 1)


def blocks(report, sheet, kind):
    return [block for part in report.parts if part.sheet == sheet for block in part.blocks if isinstance(block, kind)]


def items_of(drawing):
    return [each for item in drawing.items for each in (items_of(item.drawing) if isinstance(item, Inset) else [item])]


def prose(report, sheet):
    return " ".join(block.text for block in blocks(report, sheet, Text))


def rank_with(outcome, chargers):
    return next(plan.rank for plan in outcome.plans if plan.evaluation.traffic.designs.servers.sum() == chargers)


def small_plan(outcome):
    return report_on(outcome, ReportOptions(rank_with(outcome, 3)), ENGLISH)


def phased(study, *years):
    def plan(counts):
        rows = {site: study.sites.row_of[site] for site in counts}
        return Plan(
            tuple(
                Station(site, row, tuple(study.sites.xy[row]), Design(chargers=(counts[site],)))
                for site, row in rows.items()
            )
        )

    return evaluate(study, Plan.over_years([plan(counts) for counts in years]))


def test_the_budget_by_hand(outcome):
    building, year, _ = blocks(small_plan(outcome), "Budget and cash flow", Section)
    assert dict(building.rows) == {
        "Chargers and equipment": 2000, "Site works": 4000, "Grid connection": 1000, "Cost of building": 7000,
        "Grants": -3500, "Our money": 3500,
    }  # fmt: skip
    # The existing station could serve all the visits, so the new one wins none and only pays its rent.
    assert dict(year.rows) == {"Rent": -100, "Left after running costs": -100}


def test_the_first_page_says_what_it_costs_and_that_it_loses_money(outcome):
    report = small_plan(outcome)
    text = prose(report, "Recommendation")
    assert "Build 1 new station, for 7,000 EUR." in text
    assert "loses 100 EUR a year" in text
    assert "costs 4,500 EUR more than it earns" in text
    assert "100% of the demand has a station within 2 km, against 67% without the plan" in text
    assert [figure for figure, _ in blocks(report, "Recommendation", KeyFigures)[0].figures] == [
        "2",
        "7,000",
        "30",
        "never",
    ]


def test_an_enlargement_alone_leaves_trips_and_coverage_as_they_were(outcome):
    enlarged = Outcome(outcome.study, (scored(outcome.study, down=3),))
    text = prose(report_on(enlarged, ReportOptions(), ENGLISH), "Recommendation")
    assert "The average trip to a station is 2.7 km, about as without the plan." in text
    assert "67% of the demand has a station within 2 km, about as without the plan." in text


def test_the_list_has_the_users_names_and_addresses(outcome):
    assert blocks(small_plan(outcome), "What to build", Section)[0].rows[0] == [
        1, "=Market (up)", "High St 7", "North", 2, 100, 7000, 10, "never", "never",
    ]  # fmt: skip


def test_districts_before_and_after(outcome):
    section = blocks(small_plan(outcome), "Who is served", Section)[1]
    north = dict(zip(ENGLISH.texts(section, "")[0], section.rows[0], strict=True))
    assert (north["Station close by, without"], north["Station close by, with"]) == (0, 1)
    assert (north["Average trip, without (km)"], north["Average trip, with (km)"]) == pytest.approx((math.sqrt(37), 1))
    # One charger that is busy a quarter of the time: M/M/1 waits a third of its 12 minutes.
    assert north["Average wait, without (minutes)"] == pytest.approx(4)


def test_over_years_each_rise_is_at_its_prices_and_payback_counts_from_the_opening():
    sheets = SHEETS | {"sites": "id,x,y | up,1,6 | down,1,0", "years": "year,cost_factor | 2030,1 | 2038,2"}
    study = study_of(TERMS | {"subsidy": 0}, **sheets)
    plan = phased(study, {"down": 1}, {"up": 2, "down": 2})
    assert [part.sum() for part in outlay_by_kind(plan, 1)] == [2 * 3000, 2 * 4000, 2 * 1500, 0]
    up, down = built_stations(plan)
    # Down earns 30 × 300 − 100 a year from its 5,500. Up earns 2,900 from 14,000, and needs longer than the two
    # years that the study has left.
    assert (down.payback_years, up.payback_years) == pytest.approx((5500 / 8900, 14_000 / 2900))


def some_plans(study):
    return [evaluate(study, plan) for plan in itertools.islice(every_plan(study), 0, 400, 67)]


@pytest.mark.parametrize("seed", range(16))
def test_the_parts_agree_with_the_evaluator_and_every_plan_can_be_drawn(seed):
    study = random_choice_study(seed) if seed % 4 == 0 else random_study(seed, points=3, sites=3)
    plans = some_plans(study)
    outcome = Outcome(
        study, tuple(each for each in plans if each.feasible), own=tuple(each for each in plans if not each.feasible)
    )
    for plan in outcome.every_plan:
        metrics = plan.metrics
        if plan.evaluation.feasible:
            kinds = outlay_by_kind(plan.evaluation, 0)
            assert np.sum(kinds) == pytest.approx(metrics["investment"] + metrics["grants"])
            service = service_of(plan.evaluation.traffic)
            assert np.nan_to_num(service.mean_wait[-1]) == pytest.approx(metrics["mean_wait"])
            assert service.mean_distance[-1] == pytest.approx(metrics["mean_distance"])
            assert service.served_share[-1] == pytest.approx(plan.returns.earned["market_share"])
        worth = present_value(flows_of(study, [returns_of(plan.evaluation)]), study.settings.discount_rate)
        assert worth == pytest.approx(plan.returns.figures["net_present_value"], abs=1e-3)
        report = report_on(outcome, ReportOptions(plan.rank), language_named("zh" if seed % 2 else "en"))
        for block in (block for part in report.parts for block in part.blocks):
            if isinstance(block, Text | KeyFigures | Section):
                shown = block.as_text() if isinstance(block, Section) else block[0]
                assert not re.search(r"\b(nan|inf|None)\b|\{", str(shown))
            elif not isinstance(block, NewPage):
                drawing = draw_chart(*block, 500, "", ENGLISH) if isinstance(block, Figure) else block.draw(500, 300)
                assert all(np.isfinite(item.xy).all() for item in items_of(drawing) if isinstance(item, Shapes))


def test_parts_that_a_study_lacks_are_left_out():
    study = study_of(
        demand="id,vehicles | a,50", sites="id,status,fast | s,existing,4", distances="demand,site,km | a,s,2"
    )
    report = report_on(Outcome(study, (scored(study, s=4),)), ReportOptions(), ENGLISH)
    assert [part.sheet for part in report.parts] == ["Recommendation", "Who is served", "Assumptions and sources"]
    assert not blocks(report, "Recommendation", Maps)
    assert "Build nothing new." in prose(report, "Recommendation")


def test_stand_ins_are_marked_and_the_users_own_figures_are_not(outcome):
    rows = {row[0]: row[1:] for row in blocks(small_plan(outcome), "Assumptions and sources", Section)[0].rows}
    assert rows["Revenue share"] == ["0%", "Yes", "evplanner's default"]
    assert rows["Selling price"] == ["0.5 EUR a kWh", None, "Entered by the planner"]


@pytest.mark.parametrize("chargers", [None, "name,kw,price,min,max | fast,150,9000,1,4"])
def test_the_report_counts_the_stand_ins_that_the_window_lists(chargers):
    study = study_of(
        demand="x,y,vehicles | 0,0,50", sites="id,x,y | s,1,0", **({"chargers": chargers} if chargers else {})
    )
    report = report_on(Outcome(study, (scored(study, s=4),)), ReportOptions(), ENGLISH)
    assert f"for this place: {len(stand_ins(study))} of" in prose(report, "Recommendation")


def test_what_is_proven_is_said_of_the_chosen_plan(outcome):
    first, second = outcome.plans
    proven = replace(outcome, bound=min(plan.metrics["total_cost"] for plan in outcome.plans) / 1.01)
    for plan in (first, second):
        text = prose(report_on(proven, ReportOptions(plan.rank), ENGLISH), "Assumptions and sources")
        percent = float(re.search(r"within ([\d.]+)%", text)[1])
        assert percent == pytest.approx(100 * (plan.metrics["total_cost"] / proven.bound - 1), abs=0.1)
    assert "not proven" in prose(small_plan(outcome), "Assumptions and sources")


def test_the_maps_scale_is_true_north_is_up_and_numbers_do_not_overlap():
    sites = "id,lon,lat | a,10,50.09 | b,10,50 | c,10.00001,50"
    study = study_of(demand="lon,lat,vehicles | 10,50,100 | 10,50.09,100", sites=sites)
    report = report_on(Outcome(study, (scored(study, a=2, b=2, c=2),)), ReportOptions(), ENGLISH)
    items = items_of(blocks(report, "Recommendation", Maps)[0].draw(500, 400))
    labels = {item.text: item for item in items if isinstance(item, Label)}
    scale = next(at for at, item in enumerate(items) if isinstance(item, Label) and item.text.endswith(" km"))
    km_a_point = float(items[scale].text.split()[0]) / np.ptp(items[scale - 1].paths[0][:, 0])
    assert (labels["2"].y - labels["1"].y) * km_a_point == pytest.approx(0.09 * 111.195, rel=1e-3)
    assert math.dist(labels["2"][:2], labels["3"][:2]) >= 12.75
    assert {"N", "new station"} <= labels.keys()


@pytest.mark.parametrize(
    ("value", "english", "chinese"),
    [
        (412_345, "412,000", "41.2万"),
        (999_700, "1 million", "100万"),
        (-19_940_000, "-19.9 million", "-1,990万"),
        (2.5e9, "2.5 billion", "25亿"),
    ],
)
def test_amounts_are_rounded(value, english, chinese):
    assert [Words(language_named(code), Settings()).amount(value) for code in ("en", "zh")] == [english, chinese]


def test_a_share_reads_as_all_only_if_it_is_and_a_table_is_rounded_alike():
    assert [Words(ENGLISH, Settings()).share(each) for each in (0.9996, 1, 0.0004)] == ["99.9%", "100%", "0.04%"]
    amounts = [1_234_567, 456_789, 2_345]
    assert list(map(rounder(amounts), amounts)) == [1_235_000, 457_000, 2_000]


def test_the_workbook_starts_with_the_report_on_the_chosen_plan_and_remembers_it(outcome, tmp_path):
    own = replace(scored(outcome.study, up=5, down=1), name="=Mayor's")
    options = ReportOptions(3, "=1+1 & co", "Town <b>hall", "letter")
    export_in(ENGLISH, replace(outcome, own=(own,)), path := tmp_path / "out.xlsx", options)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:7] == [*REPORT_SHEETS, "Summary"]
    first = book.worksheets[0]
    assert (first["A1"].value, first["A1"].data_type) == ("=1+1 & co", "s")
    assert "for 11,500 EUR" in first["A3"].value
    assert "Plan 3" in book["Summary"]["A2"].value
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert {sheet.page_setup.paperSize for sheet in book} == {1}
    saved = saved_export(open_study(path), path)
    assert (saved.options, saved.outcome.own[-1].name) == (options, "=Mayor's")
    assert open_study(path).tables.keys() == outcome.study.tables.keys()


def test_charts_carry_their_values_and_the_map_is_a_picture(outcome, tmp_path):
    export_workbook(outcome, tmp_path / "out.xlsx")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as archive:
        charts = [archive.read(name).decode() for name in archive.namelist() if "charts/chart" in name]
        picture = Image.open(io.BytesIO(archive.read("xl/media/image1.png")))
    references = [
        found for chart in charts for found in re.findall(r"<c:(?:num|str)Ref>(.*?)</c:(?:num|str)Ref>", chart)
    ]
    assert len(charts) >= 5
    assert all("<c:v>" in each for each in references)
    assert (np.asarray(picture) == (0xD5, 0x5E, 0)).all(axis=2).sum() > 500


def test_long_and_wide_sheets_print_their_start_and_say_so(tmp_path):
    study = study_of(demand=[["x", "y", "vehicles"], *([x, 0, 1] for x in range(200))], sites="id,x,y | s,0,0 | t,9,0")
    outcome = Outcome(study, (scored(study, s=3), scored(study, s=3, t=2)))
    export_in(ENGLISH, outcome, tmp_path / "out.xlsx", ReportOptions(2))
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book["Demand"].print_area.endswith("$41")
    assert "40 of 200 rows" in book["Demand"].oddFooter.center.text
    printed = book["Stations"][book["Stations"].print_area.partition("!")[2]]
    assert {row[0].value for row in printed} == {2}
    assert not book["Sites"].print_area


def test_the_users_own_sheet_with_a_reports_name_is_kept(tmp_path):
    study = build_study(book_of(demand="x,y,vehicles | 0,0,5", recommendation="from,text | board,build"))
    save_tables(study.tables.values(), path := tmp_path / "first.xlsx")
    book = openpyxl.load_workbook(path)
    book["Recommendation (2)"].title = "Recommendation"
    for name in ("Summary", "Ranking", "Stations", "Assignments", "Run"):
        book.create_sheet(name)["A1"] = "as the first release wrote it"
    book.save(path)
    assert open_study(path).tables["Recommendation"].rows == [["board", "build"]]
    assert "Run" not in open_study(path).tables


def test_an_enlarged_station_is_not_blamed_for_what_new_ones_take(outcome):
    report = report_on(outcome, ReportOptions(rank_with(outcome, 7)), ENGLISH)
    assert [(row[1], row[-2]) for row in blocks(report, "What to build", Section)[0].rows[:2]] == [
        ("=Market (up)", 1.7),  # Half of 10,000, from 3,000 a year less the rent of 100.
        ("Depot (down), existing", None),
    ]


def test_a_few_places_with_no_names_are_drawn(tmp_path):
    study = study_of(demand="x,y,vehicles | 0,0,5 | 3,4,5")
    assert export_workbook(Outcome(study, (scored(study, **{"1": 2}),)), tmp_path / "out.xlsx") == []


def test_a_payback_that_interest_would_undo_is_explained():
    study = study_of(TERMS | {"discount_rate": 0.9}, demand="x,y,vehicles | 0,0,100", sites="id,x,y | s,1,0")
    outcome = Outcome(study, (scored(study, s=2),), "auto", 1)
    assert outcome.plans[0].returns.figures["net_present_value"] < 0
    assert "That counts interest of 90% a year" in prose(report_on(outcome, ReportOptions(), ENGLISH), "Recommendation")
