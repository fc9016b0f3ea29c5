"""Uses, sockets and targets. In `street`, 1, 2 and 3 kerb visits start at a, b and c, and b can walk to both sites."""

import itertools
import json

import numpy as np
import openpyxl
import pytest
from scipy.sparse.csgraph import floyd_warshall

from evplanner import InputError, Outcome, evaluate, export_workbook, open_study
from evplanner.advice.impossible import why_impossible
from evplanner.advice.next_sites import next_sites
from evplanner.advice.plan_summary import in_a_sentence
from evplanner.advice.plan_warnings import plan_cautions
from evplanner.building.pinning import with_status
from evplanner.building.study import build_study
from evplanner.export.as_json import outcome_json
from evplanner.export.use_sections import groups_section, targets_section, uses_section
from evplanner.model.plan import Plan
from evplanner.reopening import saved_export
from evplanner.scoring import what_if
from evplanner.scoring.returns import plan_of_nothing
from evplanner.scoring.use_figures import distinct_groupings
from solvers import solve
from tests.builders import broken, scored, study_of
from tests.use_builders import every_build, random_uses, street, street_book

WITH_RIVAL = "id,x,y,use,status,points | A,0,0,kerb,, | C,0.6,0,kerb,, | H,3,0,rapid,, | R,0.6,0,kerb,rival,1"
TARGET = "metric,use,where,year,least,most | "


def records(section):
    return [dict(zip(section.names, row, strict=True)) for row in section.rows]


def test_sockets_serve_a_maximum_flow_and_coverage_is_of_reach_alone():
    metrics = scored(street(), A=(1, 0)).metrics
    assert (metrics["kerb.coverage"], metrics["kerb.unserved_share"]) == pytest.approx((3 / 6, 4 / 6))
    # b must go to A, so that c has room at C.
    assert scored(street(), A=(2, 0), C=(2, 0)).metrics["kerb.unserved_share"] == 0
    assert scored(street(), A=(3, 0)).metrics["kerb.unserved_share"] == pytest.approx(3 / 6)


def test_we_earn_only_on_what_no_rival_could_serve():
    plan = scored(street(sites=WITH_RIVAL), C=(3, 0))
    kerb = records(uses_section(plan))[0]
    assert (kerb["served_visits"], kerb["most_visits"]) == pytest.approx((3, 5))
    assert plan.metrics["kerb.energy"] == pytest.approx(3 * 20)
    assert kerb["cars_a_socket"] == pytest.approx(6 / 4)
    assert (kerb["households_covered"], kerb["households_without"]) == pytest.approx((50, 10))


@pytest.mark.parametrize("seed", range(6))
def test_one_more_socket_leaves_nobody_worse_off(seed):
    study = random_uses(seed, "unserved_share", hubs=1, limits=False)
    found = {}
    for plan in every_build(study):
        counts = dict.fromkeys(study.sites.ids, 0) | {each.site: sum(each.design.chargers) for each in plan.stations}
        found[tuple(counts.values())] = evaluate(study, plan).metrics["kerb.unserved_share"]
    pairs = [(one, other) for one, other in itertools.permutations(found, 2) if np.less_equal(one, other).all()]
    assert pairs and all(found[other] <= found[one] + 1e-9 for one, other in pairs)


def test_the_whole_adds_counts_and_money_and_averages_over_visits():
    metrics = scored(street(), A=(1, 0), H=(0, 2)).metrics
    assert (metrics["charge_points"], metrics["investment"]) == (3, 15 + 1100)
    assert metrics["coverage"] == pytest.approx((3 + 12) / (6 + 12))


def test_who_is_left_without_goes_by_any_column():
    rows = records(groups_section(scored(street(), A=(1, 0)), ["ward"]))
    assert {row["group"]: row["households_without"] for row in rows if row["use"] == "kerb"} == {"West": 0, "East": 30}


def test_the_headline_speaks_of_the_objective():
    sentence = in_a_sentence(scored(street(), A=(2, 0)), 1)
    assert "2 sockets at 1 place" in sentence and "50.0% of households with no driveway" in sentence
    assert "5-minute walk" in sentence and "pays back" not in sentence


ONE_WAY_BLOCK = {
    "demand": "id,x,y,vehicles | a,0.1,0,2",
    "sites": "id,x,y,use | A,0,0,kerb | H,0,0,rapid",
    "nodes": "id,x,y | n,0,0 | e,0.1,0 | ne,0.1,0.4 | nw,0,0.4",
}


@pytest.mark.parametrize(
    ("short_link", "walk", "drive"),
    [("n,e,yes,,", 0.1, 0.9), ("n,e,no,no,", 0.1, 0.9), ("n,e,no,,no", 0.9, 0.1)],
    ids=["one-way", "footway", "motorway"],
)
def test_walkers_and_cars_each_take_the_links_that_are_open_to_them(short_link, walk, drive):
    roads = f"from,to,one_way,drivable,walkable | {short_link} | e,ne,yes,, | ne,nw,yes,, | nw,n,yes,,"
    metrics = scored(street(roads=roads, **ONE_WAY_BLOCK), A=(1, 0), H=(0, 1)).metrics
    assert metrics["kerb.coverage"] == (walk < 0.4)
    assert metrics["rapid.mean_distance"] == pytest.approx(drive)


@pytest.mark.parametrize("seed", range(4))
def test_the_walks_in_reach_are_those_of_a_search_of_the_whole_network(seed):
    rng = np.random.default_rng(seed)
    side = 18
    xy = np.array(list(itertools.product(range(side), repeat=2))) * 0.11
    links = [(at, at + step) for at in range(len(xy)) for step in (1, side) if at + step < len(xy)]
    links = [(a, b) for a, b in links if (b - a == side or b % side) and rng.random() < 0.75]
    km = np.zeros((len(xy), len(xy)))
    km[tuple(np.transpose(links))] = 0.11
    km = floyd_warshall(km, directed=False)
    linked = np.flatnonzero(np.isfinite(km).sum(axis=0) > len(xy) / 2)
    links = [link for link in links if link[0] in linked]
    sites = rng.choice(linked, 25, replace=False)
    study = study_of(
        {"objectives": "coverage"},
        demand=[["x", "y", "vehicles"], *([*xy[at].tolist(), 1] for at in linked)],
        sites=[["id", "x", "y"], *([f"s{at}", *xy[at].tolist()] for at in sites)],
        nodes=[["id", "x", "y"], *([f"n{at}", *xy[at].tolist()] for at in linked)],
        roads=[["from", "to", "one_way"], *([f"n{a}", f"n{b}", "yes"] for a, b in links)],
        uses="name,travel,visits_per_charger | kerb,walk,1000",
        chargers="name,kw,price,min,max | socket,5000,1,1,1",
    )
    nearest = km[np.ix_(linked, sites[:8])].min(axis=1)
    metrics = scored(study, **{f"s{at}": 1 for at in sites[:8]}).metrics
    assert (metrics["coverage"], 1 - metrics["unserved_share"]) == pytest.approx([(nearest <= 0.4).mean()] * 2)


def test_a_target_holds_for_its_group_and_is_shown_against_the_plan():
    study = street(targets=TARGET + "coverage,kerb,ward = East,,0.9, | charge_points,,,,,3")
    plan = scored(study, A=(2, 0))
    assert list(broken(plan)) == ["target"] and scored(study, C=(2, 0)).feasible
    assert [(row["verdict"], row["planned"]) for row in records(targets_section(plan))] == [("missed", 0), ("met", 2)]


def test_targets_need_no_uses():
    study = study_of(
        {"objectives": "investment", "cover_radius": 1},
        demand="id,x,y,vehicles,poor | a,0,0,9,0 | b,5,0,1,1",
        targets=TARGET + "coverage,,poor = 1,,100%,",
    )
    assert [each.site for each in solve(study, iterations=4).plans[0].evaluation.plan.stations] == ["b"]


def test_a_target_that_no_plan_can_meet_names_the_places():
    study = street(sites="id,x,y,use | A,0,0,kerb | H,3,0,rapid", targets=TARGET + "coverage,kerb,,,0.9,")
    (reason,) = why_impossible(study)
    assert reason.points == ("c",) and "point c" in reason.message


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        ({"sites": "id,x,y,use | A,0,0,kreb | H,3,0,rapid"}, "Sites, cell D2", "Did you mean kerb"),
        ({"chargers": "name,use,kw,price,min,max | socket,kerb,7,10,1,3"}, "Uses, cell A3", "Add a row to Chargers"),
        ({"sites": "id,x,y,use,status,fast | A,0,0,kerb,existing,1 | H,3,0,rapid,,"}, "Sites, cell F2", "second row"),
        ({"uses": "name,share | kerb,1.5 | rapid,1"}, "Uses, cell B2", "share"),
        ({"demand": "x,y,vehicles,share_kerb | 0,0,2,0.5 | 1,0,2,30"}, "Demand, cell D3", "share_kerb"),
        ({"targets": TARGET + "coverage,kerb,ward = North,,0.9,"}, "Targets, cell C2", "West"),
        ({"targets": TARGET + "coverage,kerb,,2040,0.9,"}, "Targets, cell D2", "Add the sheet Years"),
        ({"targets": TARGET + "unserved_share,,ward = West,,,0.1"}, "Targets, cell C2", "Clear where"),
        ({"targets": TARGET + "coverage,bus,,,0.9,"}, "Targets, cell B2", "not listed in Uses"),
    ],
)
def test_bad_input_names_the_cell_and_the_cure(sheets, cell, words):
    with pytest.raises(InputError, match=words) as error:
        street(**sheets)
    assert str(error.value.place) == cell


def test_the_next_site_is_ranked_by_the_objective_and_not_by_profit():
    study = street({"budget": 60, "price_per_kwh": 50})
    sites = next_sites(scored(study, A=(1, 0)))
    assert (sites.ranked_by, [study.sites.ids[row] for row in sites.rows]) == ("kerb.unserved_share", ["C"])
    assert sites.gains[0] == pytest.approx(4 / 6) and sites.breaks == ((),)


def test_a_moved_station_stays_with_its_use():
    before = scored(street(), A=(2, 0))
    assert [each.site for each in what_if.moved(before, "A", np.array([2.9, 0])).plan.stations] == ["C"]
    with pytest.raises(InputError, match="Choose a site of kerb"):
        what_if.moved(before, "A", "H")


def test_with_no_sites_every_point_is_a_site_of_every_use_and_can_be_pinned():
    book = street_book(sites=None)
    study = build_study(book)
    assert study.sites.ids == ("a", "b", "c", "a (rapid)", "b (rapid)", "c (rapid)")
    book.tables["Sites"] = with_status(study, "b (rapid)", (0.3, 0), "required")[0]
    pinned = build_study(book).sites
    assert (pinned.terms.use[:-1].tolist(), np.flatnonzero(pinned.forced).tolist()) == ([0, 0, 0, 1, 1, 1], [4])


def test_the_needs_are_the_cheapest_plans_and_survive_an_export(tmp_path):
    study = street({"budget": 20}, years="year,demand_factor | 2030,1 | 2035,2.2")
    outcome = solve(study, iterations=6)
    found = {(need.year, need.share): (need.sockets, need.investment) for need in outcome.needs}
    assert found[2030, 0.8] == (3, 35) and found[2030, 0.99] == (3, 40) and found[2035, 0.8] == (6, 70)
    assert outcome.needs[-1].why_none == "The sites can serve at most 90.9%."
    export_workbook(outcome, path := tmp_path / "plans.xlsx")
    assert {"Results by use", "Who is left without", "How many we need"} <= set(openpyxl.load_workbook(path).sheetnames)
    again = saved_export(open_study(path), path).outcome
    assert again.needs == outcome.needs and again.plans[0].metrics == pytest.approx(outcome.plans[0].metrics)
    printed = json.loads(json.dumps(outcome_json(outcome)))
    assert len(printed["needs"]) == 8 and printed["plans"][0]["stations"][0]["use"] == "kerb"


def test_building_nothing_is_scored():
    study = street(sites=WITH_RIVAL)
    assert plan_of_nothing(study).stations == Plan(()).stations
    plan = Outcome(study, (evaluate(study, plan_of_nothing(study)),)).plans[0]
    assert plan.metrics["kerb.unserved_share"] == pytest.approx(4 / 6)


def test_sites_that_serve_no_share_are_exported_with_the_reason(tmp_path):
    outcome = solve(street(sites="id,x,y,use | A,0,0,kerb | H,3,0,rapid"), iterations=2)
    export_workbook(outcome, path := tmp_path / "plans.xlsx")
    texts = [str(cell.value) for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row]
    assert "The sites can serve at most 50%." in texts and any("against 0% without" in text for text in texts)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"targets": TARGET + "unserved_share,kerb,,,0.1,"}, "use the column most"),
        ({"demand": "x,y,vehicles,no_driveway | 0,0,2,0.5"}, "If it is share_kerb"),
        ({"chargers": "name,use,kw,price,min,max | a,kerb,50,1,1,3 | b,rapid,99,5,1,2"}, "counts as a socket of kerb"),
    ],
)
def test_a_likely_slip_gets_a_warning(sheets, words):
    assert words in " ".join(street(**sheets).warnings) and words not in " ".join(street().warnings)


def test_a_bound_that_proves_little_is_not_given_as_a_gap():
    study = street({"objectives": "total_cost"})
    plan = scored(study, A=(2, 0), H=(0, 2))
    proofs = [Outcome(study, (plan,), bound=plan.metrics["total_cost"] / times).proof for times in (1.1, 2)]
    assert "proven within 10" in proofs[0] and "too loose" in proofs[1]


def test_homes_on_one_spot_are_one_site_for_sockets():
    demand = "id,x,y,vehicles | a,0,0,2 | flat,0.004,0,2 | b,0.3,0,4"
    assert street(demand=demand, sites=None).sites.ids == ("a", "b", "a (rapid)", "flat (rapid)", "b (rapid)")


def test_a_use_with_no_sites_of_its_own_takes_the_demand_points():
    hubs_only = "id,x,y,use | H,3,0,rapid"
    assert street(sites=hubs_only).sites.ids == ("H", "a", "b", "c")
    with pytest.raises(InputError, match="Add rows to Sites"):
        street({"demand_as_sites": "no"}, sites=hubs_only)


def test_a_mix_that_leaves_a_use_to_the_rivals_says_what_that_rests_on():
    study = street(sites="id,x,y,use,status,kw | A,0,0,kerb,, | H,3,0,rapid,, | R,1,0,rapid,rival,50")
    assert "leaves rapid to the rivals" in " ".join(plan_cautions(scored(study, A=(1, 0))))
    assert "to the rivals" not in " ".join(plan_cautions(scored(study, A=(1, 0), H=(0, 1))))


def test_groups_under_a_second_name_are_set_out_once():
    demand = "x,y,vehicles,lsoa,area,rich | 0,0,2,E1,West,no | 0.3,0,4,E1,West,yes | 0.6,0,6,E2,East,yes"
    assert distinct_groupings(street(demand=demand)) == ["lsoa", "rich"]
