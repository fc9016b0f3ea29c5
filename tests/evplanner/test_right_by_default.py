"""What a new user gets, who changes no setting."""

import json
import math

import openpyxl
import pytest

from evplanner import InputError, Outcome, evaluate, export_workbook, open_study, read_plan
from evplanner.advice.plan_summary import in_a_sentence
from evplanner.advice.stand_ins import OUR_DEFAULT, assumptions, stand_ins
from evplanner.building.pinning import with_status
from evplanner.building.scenarios import scenarios_over
from evplanner.building.study import build_study, study_under
from evplanner.export.study_sheets import save_tables, template_tables
from evplanner.schema.markets import MARKETS, mean_power
from evplanner.schema.sheets import REPORT_SHEETS
from evplanner.scoring.returns import plan_of_nothing, returns_of
from solvers import solve
from tests.builders import book_of, scored, study_of, table, write
from ui.cli.main import main

BERLIN = "id,lon,lat,{} | a,13.37,52.51,900 | b,13.44,52.51,700 | c,13.41,52.54,1100"
RIVALS = "id,lon,lat,status,kw | r,13.38,52.52,rival,50 | b,13.45,52.50,rival,50"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "town").mkdir()
    write(tmp_path / "town" / "demand.csv", BERLIN.format("vehicles"))
    write(tmp_path / "plan.csv", "site,fast | a,4 | c,4")
    return tmp_path / "town"


def saved(study, path):
    save_tables(study.tables.values(), path)
    return path


def figures_of(study):
    return study.settings, study.equipment.chargers, study.profile.shares.tolist()


class TestStarting:
    def test_a_table_in_berlin_gets_euros_a_real_day_and_drivers_who_leave(self, folder):
        study = open_study(folder / "demand.csv")
        settings = study.settings
        assert (settings.currency, settings.price_per_kwh, settings.queue) == ("EUR", 0.6, "continuous")
        assert study.profile.shares[17] > 10 * study.profile.shares[3]
        crowded = scored(study, a=2)
        assert crowded.feasible and crowded.metrics["lost_share"] > 0.4
        assert {"Profile", "waiting_places", "mean_kw", "price_per_kwh"} <= {each.name for each in stand_ins(study)}
        again = open_study(saved(study, folder / "again.xlsx"))
        assert (figures_of(again), stand_ins(again)) == (figures_of(study), stand_ins(study))
        assert not study.warnings

    def test_import_and_the_blank_workbook_start_it_in_the_same_way(self, folder):
        expected = figures_of(open_study(folder))
        assert main(["import", "town/demand.csv", "--as", "demand", "--out", "imported.xlsx"]) == 0
        assert figures_of(open_study("imported.xlsx")) == expected
        tables = {each.name: each for each in template_tables()} | {
            "Demand": table("Demand", BERLIN.format("vehicles"))
        }
        save_tables(tables.values(), folder / "filled.xlsx")
        assert figures_of(open_study(folder / "filled.xlsx")) == expected

    @pytest.mark.parametrize("order", ["demand chargers profile sites", "chargers sites profile demand"])
    def test_files_that_are_imported_in_any_order_give_the_study_that_their_folder_does(self, folder, order):
        write(folder / "chargers.csv", "name,kw,price,min,max | hpc,300,120000,2,8")
        write(folder / "profile.csv", "hour,share | 8,1 | 17,2")
        write(folder / "sites.csv", RIVALS)
        for at, sheet in enumerate(order.split()):
            into = ["--into", "s.xlsx"] * bool(at)
            assert main(["import", f"town/{sheet}.csv", "--as", sheet, *into, "--out", "s.xlsx"]) == 0
        assert figures_of(open_study("s.xlsx")) == figures_of(open_study(folder))

    def test_with_no_currency_and_no_market_it_says_that_it_is_in_yuan(self, folder):
        study = open_study(write(folder / "demand.csv", "x,y,vehicles | 0,0,100"))
        assert (study.settings.currency, study.settings.price_per_kwh, study.settings.fixed_cost) == ("CNY", 1.4, 1e6)
        assert "in yuan" in " ".join(study.notes)
        assert not study.profile.is_even

    @pytest.mark.parametrize(
        "settings",
        [
            {},
            {"time_value": 0},
            *({"objectives": each} for each in ("station_cost", "profit", "investment, mean_distance")),
        ],
    )
    def test_the_first_plan_does_not_save_money_by_turning_drivers_away(self, folder, compiled, settings):
        outcome = solve(open_study(folder, settings=settings), iterations=20)
        assert outcome.plans[0].metrics["lost_share"] < 0.1

    def test_no_plan_on_the_front_turns_many_away_until_the_user_prices_a_lost_visit(self, folder, compiled):
        def most_lost(settings):
            return max(
                plan.metrics["lost_share"] for plan in solve(open_study(folder, settings=settings), iterations=60).plans
            )

        assert most_lost({}) <= 0.05 < most_lost({"lost_visit_cost": 72})
        assert most_lost({"budget": 300_000}) > 0.05

    def test_a_stand_in_chargers_price_and_mean_power_follow_its_rating(self, folder):
        book = open_study(folder).book()
        book.tables["Chargers"].rows[0][1] = 50
        study = build_study(book)
        assert (study.equipment.chargers[0].price, study.equipment.chargers[0].mean_kw) == (29_000, 28)
        labels = {each.label for each in stand_ins(study)}
        assert "A charger's price" in labels and "A charger's power" not in labels

    def test_a_battery_that_is_entered_later_replaces_the_stand_in_for_a_visits_energy(self, folder):
        path = saved(open_study(folder), folder / "s.xlsx")
        assert open_study(path, settings={"battery_kwh": 50}).settings.visit_kwh == pytest.approx(35)


class TestCurrency:
    @pytest.mark.parametrize(("currency", "code"), [("EUR", "eu"), ("£", "uk"), ("usd", "us"), ("CNY", "cn")])
    def test_it_brings_its_markets_money_to_a_new_study_and_to_a_saved_one(self, folder, currency, code):
        flat = write(folder.with_name("flat.csv"), "x,y,vehicles | 0,0,100")
        market = MARKETS[code]
        for source in (
            folder,
            flat,
            *(saved(open_study(each), folder.with_name(f"{each.stem}.xlsx")) for each in (folder, flat)),
        ):
            study = open_study(source, settings={"currency": currency})
            for name in ("price_per_kwh", "purchase_per_kwh", "fixed_cost", "rent", "time_value"):
                assert getattr(study.settings, name) == market.figures[name].value
            charger = study.equipment.chargers[0]
            assert charger.price / charger.kw == pytest.approx(market.charger.price / market.charger.kw)
            assert study.settings.lost_visit_cost == pytest.approx(6 * study.settings.time_value)

    def test_what_the_study_states_stays_beside_the_markets_figures(self, folder):
        write(folder / "settings.csv", "setting,value | currency,EUR | price_per_kwh,0.7")
        write(folder / "chargers.csv", "name,kw,price (EUR),min,max | fast,150,80000,2,12")
        for preset in (None, "uk"):
            study = open_study(folder, preset=preset)
            assert (study.settings.price_per_kwh, study.settings.purchase_per_kwh) == (0.7, 0.2)
            assert study.equipment.chargers[0].price == 80_000

    def test_cleared_money_does_not_come_back_in_yuan(self, folder):
        for source in (folder, saved(open_study(folder), folder.with_name("s.xlsx"))):
            assert open_study(source, settings={"purchase_per_kwh": ""}).settings.purchase_per_kwh == 0.2

    def test_a_stand_in_charger_that_is_deleted_does_not_come_back_in_yuan(self, folder):
        book = open_study(folder).book()
        book.tables["Chargers"].rows.clear()
        assert build_study(book).equipment.chargers[0].price == 87_000

    def test_one_with_no_market_is_refused_until_the_figures_that_are_listed_are_given(self, folder):
        listed = "(?=.*fixed_cost)(?=.*price_per_kwh)(?=.*purchase_per_kwh)(?=.*time_value)(?=.*cost_per_km).* Chargers"
        for source, preset in (
            (folder, None),
            (folder, "eu"),
            (saved(open_study(folder), folder.with_name("s.xlsx")), None),
        ):
            with pytest.raises(InputError, match=f"no starting figures in PLN.*{listed}"):
                open_study(source, settings={"currency": "PLN"}, preset=preset)
        write(folder / "chargers.csv", "name,kw,price,min,max | fast,150,370000,2,12")
        own = {"fixed_cost": 2e5, "price_per_kwh": 2.5, "purchase_per_kwh": 1, "time_value": 40, "cost_per_km": 0.6}
        study = open_study(folder, settings={"currency": "PLN", **own})
        again = build_study(study.book())
        assert not any("filled in" in note or "written in" in note for note in again.notes)
        settings = again.settings
        assert (settings.rent, settings.lost_visit_cost, settings.kwh_per_visit) == (0, 240, 25.1)


def test_the_queue_is_continuous_unless_the_study_says_hourly(folder):
    assert open_study(folder, preset="eu", settings={"queue": ""}).settings.queue == "continuous"
    assert study_of({"queue": None}, demand="x,y,vehicles | 0,0,1").settings.queue == "continuous"
    assert open_study(folder, settings={"queue": "hourly"}).settings.queue == "hourly"


class TestShares:
    @pytest.mark.parametrize(
        ("header", "settings", "message"),
        [
            ("population", {}, "counts people.*Enter cars_per_person and ev_share"),
            ("population", {"ev_share": 0.1}, "Enter cars_per_person in"),
            ("cars", {}, "counts cars.*Enter ev_share"),
            ("cars", {"ev_share": 0.1, "cars_per_person": 0.5}, "cars_per_person does not apply"),
            ("vehicles", {"ev_share": 0.1}, "ev_share does not apply"),
        ],
    )
    def test_one_that_is_lacking_or_has_no_use_is_refused(self, folder, header, settings, message):
        with pytest.raises(InputError, match=message):
            open_study(write(folder / "demand.csv", BERLIN.format(header)), settings=settings)

    def test_the_share_of_all_cars_is_used_also_by_years_and_scenarios(self):
        demand = "x,y,vehicles,All cars,population | 0,0,7,100,900 | 1,0,,200,900 | 2,0,,,1000"
        shares = {"ev_share": 0.1, "cars_per_person": 0.5}
        study = study_of(shares, demand=demand)
        assert study.demand.vehicles.tolist() == [7, 20, 50]
        assert study_under(study, *scenarios_over(study, "demand_factor", [2])).demand.vehicles.tolist() == [
            14,
            40,
            100,
        ]
        phased = study_of(demand="x,y,cars | 0,0,200", years="year,ev_share | 2027,0.1 | 2030,0.3")
        assert [year.vehicles.sum() for year in phased.years] == [20, 60]
        with pytest.raises(InputError, match="Years, cell B2: ev_share does not apply"):
            study_of(demand="x,y,vehicles | 0,0,200", years="year,ev_share | 2027,0.1")


class TestAmongRivals:
    def test_the_plan_is_for_profit_and_the_demand_points_are_the_candidates(self, folder, compiled):
        write(folder / "sites.csv", RIVALS)
        study = open_study(folder)
        assert (study.settings.objectives, study.sites.ids) == (("profit",), ("r", "b", "a", "b (demand)", "c"))
        outcome = solve(study, iterations=5)
        assert outcome.plans[0].metrics["profit"] > 0
        export_workbook(outcome, "out.xlsx")
        again = open_study("out.xlsx")
        assert len(again.tables["Sites"].rows) == 2
        assert evaluate(again, read_plan(again, "out.xlsx")).metrics == outcome.plans[0].metrics

    def test_the_demand_points_stay_candidates_only_until_candidates_are_given(self, folder):
        write(folder / "sites.csv", RIVALS + " | s,13.4,52.5,,")
        assert open_study(folder).sites.ids == ("r", "b", "s")

    def test_a_demand_point_under_an_existing_station_is_no_second_site_and_another_can_be_required(self):
        book = book_of(
            demand="id,x,y,vehicles,name | p,0,0,9,Mill | q,3,4,9,Quay", sites="id,x,y,status,fast | e,0,0,existing,2"
        )
        study = build_study(book)
        assert study.sites.ids == ("e", "q")
        book.tables["Sites"], *_ = with_status(study, "q", (3, 4), "required")
        assert book.tables["Sites"].rows[1] == ["q", 3, 4, "required", None, "Quay"]
        assert build_study(book).sites.forced.tolist() == [True, True]

    def test_objectives_that_the_user_chose_stay(self, folder):
        write(folder / "sites.csv", RIVALS)
        study = open_study(folder, settings={"objectives": "station_cost, user_cost"})
        assert build_study(study.book()).settings.objectives == ("station_cost", "user_cost")


class TestPayback:
    def report(self, study):
        export_workbook(Outcome(study, (scored(study, a=4, c=4),)), "out.xlsx")
        workbook = openpyxl.load_workbook("out.xlsx")
        sheets = (workbook[name] for name in (*REPORT_SHEETS, "Summary") if name in workbook)
        return [str(cell) for sheet in sheets for row in sheet.values for cell in row if cell]

    @pytest.mark.parametrize("assignment", ["nearest", "choice"])
    def test_none_is_claimed_with_no_rivals_and_a_stand_in_for_the_visits(self, folder, assignment):
        study = open_study(folder, settings={"assignment": assignment})
        plan = scored(study, a=4, c=4)
        needed = plan.metrics["station_cost"] / (2700 * 0.06 * 365 * 25.1 * (0.6 * 0.95 - 0.2))
        assert returns_of(plan).figures["break_even_share"] == pytest.approx(needed)
        sentence = f"To pay, the plan needs {math.ceil(100 * needed)}% of all the visits"
        assert sentence in in_a_sentence(plan, 1) and "pays back" not in in_a_sentence(plan, 1)
        texts = self.report(study)
        assert any(sentence in text for text in texts)
        claims = ("to pay back", "Payback", "brings in", "Net present value", "Balance", "A payback of")
        assert [text for text in texts if any(claim in text for claim in claims)] == []

    def test_it_is_claimed_once_the_visits_are_the_users_own(self, folder):
        assert "to pay back (likely" in " ".join(self.report(open_study(folder, settings={"visits_per_vehicle": 0.06})))

    @pytest.mark.parametrize("years", [None, "year | 2027 | 2030"])
    def test_an_empty_plan_has_none(self, folder, years, capsys):
        write(folder / "sites.csv", RIVALS)
        if years:
            write(folder / "years.csv", years)
        study = open_study(folder)
        assert Outcome(study, (evaluate(study, plan_of_nothing(study)),)).plans[0].figures["payback_years"] == "none"
        main(["evaluate", "town", str(write(folder.with_name("empty.csv"), "site,fast")), "--json"])
        assert json.loads(capsys.readouterr().out)["plans"][0]["payback_years"] is None


def test_cars_take_the_measured_power_for_a_chargers_rating(folder):
    for code, minutes in (("us", 42), ("eu", 29.5), ("uk", 37)):
        study = open_study(folder, preset=code)
        assert 60 * study.equipment.chargers[0].hours_a_visit(study.settings.visit_kwh) == pytest.approx(
            minutes, abs=0.2
        )
    write(
        folder / "chargers.csv",
        "name,kw,price,min,max,minutes | a,7,1,0,2, | b,50,1,0,2, | c,150,1,1,2, | d,150,1,0,2,20",
    )
    assert [each.mean_kw for each in open_study(folder).equipment.chargers] == [None, 28, 51, None]
    for code in MARKETS:
        powers = [mean_power(kw, code).kw for kw in range(5, 500, 5)]
        assert powers == sorted(powers)


def test_a_plan_from_an_export_under_other_settings_has_the_differences_named_first(folder, capsys):
    assert main(["evaluate", "town", "plan.csv", "--out", "out.xlsx"]) == 0
    for study in (open_study(folder), open_study("out.xlsx")):
        read_plan(study, "out.xlsx", notes=(notes := []))
        assert not any("other figures" in note for note in notes)
    capsys.readouterr()
    main(["evaluate", "town", "out.xlsx", "--set", "currency=GBP", "--set", "visits_per_vehicle=0.3", "--json"])
    printed = capsys.readouterr()
    first = printed.err.splitlines()[0]
    assert "currency was EUR and is GBP" in first and "visits_per_vehicle was 0.06 and is 0.3" in first
    assert "price of fast in Chargers was 87,000 and is 110,000" in first
    assert first.removeprefix("Warning: ") in json.loads(printed.out)["notes"]


@pytest.mark.parametrize("command", ["stress --draws 2", "simulate --days 20", "next"])
def test_every_command_that_reads_an_exported_plan_names_the_differences_first(folder, capsys, compiled, command):
    assert main(["evaluate", "town", "plan.csv", "--out", "out.xlsx"]) == 0
    capsys.readouterr()
    name, *flags = command.split()
    assert main([name, "town", "out.xlsx", "--set", "rent=1", *flags]) == 0
    assert "rent was 5,500 and is 1" in capsys.readouterr().err.splitlines()[0]


@pytest.mark.parametrize(
    ("header", "counts", "total"),
    [
        ("vehicles", "12.000 850 1.250", None),
        ("vehicles", "12.000 1.250", None),
        ("population", "104.530 2.036", None),
        ("vehicles", "12.000 850 1.25", 863.25),
        ("vehicles", "12.345 1850", 1862.345),
        ("vehicles", "181.254 12.007", 193.261),
    ],
)
def test_a_point_that_may_mark_thousands_is_asked_about(folder, header, counts, total):
    rows = "".join(f" | 13.4{at},52.5,{count}" for at, count in enumerate(counts.split()))
    file = write(folder / "demand.csv", f"lon,lat,{header}{rows}")
    if total:
        assert open_study(file).demand.vehicles.sum() == pytest.approx(total)
    else:
        with pytest.raises(InputError, match=r"cell C2.*point may mark decimals or thousands.*--decimal"):
            open_study(file)


class TestWhoseFigure:
    def sources(self, study):
        return {each.name: each.source for each in assumptions(study)}

    def test_what_the_user_types_is_theirs_though_it_equals_a_default(self, folder):
        study = open_study(folder, settings={"format": 3, "rent": 0, "speed": 30})
        for each in (study, open_study(saved(study, folder / "s.xlsx"))):
            sources = self.sources(each)
            assert (sources["rent"], sources["speed"]) == ("", "")
            assert sources["demand_charge"] == sources["detour"] == OUR_DEFAULT

    def test_a_stand_in_that_is_typed_over_in_excel_is_the_users(self, folder):
        workbook = openpyxl.load_workbook(path := saved(open_study(folder), folder / "s.xlsx"))
        for name, value, _ in workbook["Settings"].iter_rows():
            value.value = {"rent": 0, "speed": 20}.get(name.value, value.value)
        workbook["Chargers"]["C2"] = 70_000
        workbook["Profile"]["B2"] = 0
        workbook.save(path)
        study = open_study(path, settings={"currency": "GBP"})
        assert (study.settings.rent, study.equipment.chargers[0].price) == (0, 70_000)
        assert not {"Rent", "Speed", "A charger's price", "Arrivals by hour"} & {
            each.label for each in stand_ins(study)
        }
        assert {"Fixed cost", "A charger's power"} <= {each.label for each in stand_ins(study)}
