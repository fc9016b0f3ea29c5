"""Starting a study of several uses, and adding files to it."""

import pytest

from evplanner import InputError, open_study
from evplanner.advice.stand_ins import stand_ins
from evplanner.files.osm import extract_grids
from tests.builders import write

HOMES = "id,lon,lat,vehicles | a,-2.300,53.40,30 | b,-2.310,53.41,50"
CONNECTORS = (
    "name,points,connection_type,kW,lon,lat | Shop,4,Type 2,7,-2.3,53.401 | Shop,4,Type 2,22,-2.3,53.401"
    " | Shop,4,CCS,50,-2.3,53.401 | Shop,4,CHAdeMO,50,-2.3,53.401 | Hub,18,CCS,250,-2.31,53.411"
    " | Hall,NA,Type 2,7,-2.305,53.405 | Hall,NA,Type 2,7,-2.305,53.405"
)
PLACES = "id,lon,lat | p,-2.301,53.40 | q,-2.311,53.41"


@pytest.fixture
def council(add):
    return add.text(HOMES, "--as demand --kinds kerb,rapid --planner council", "homes.csv")


def test_a_mix_starts_on_its_markets_figures(council):
    study = council.study
    rapid, kerb = study.uses
    assert (study.settings.currency, study.settings.objectives) == ("GBP", ("total_cost",))
    assert [(each.name, each.kw, each.price) for each in (*rapid.chargers, *kerb.chargers)] == [
        ("fast", 150, 110_000),
        ("socket", 7, 2500),
    ]
    assert kerb.has_sockets and kerb.use.walks and kerb.demand.vehicles.sum() == pytest.approx(80 * 0.327)
    assert {"kerb.share", "kerb.visits_per_charger", "kerb.price_per_kwh"} <= {each.name for each in stand_ins(study)}


def test_rapid_hubs_alone_need_no_uses_and_kerbs_alone_no_rapid_charger(tmp_path):
    path = write(tmp_path / "homes.csv", HOMES)
    hubs = open_study(path, kinds=["rapid"], planner="operator")
    assert (hubs.uses, hubs.settings.objectives) == ((), ("profit",))
    assert [each.name for each in open_study(path, kinds=["kerb"]).equipment.chargers] == ["socket"]
    assert open_study(path, planner="council", settings={"objectives": "profit"}).settings.objectives == ("profit",)
    with pytest.raises(InputError, match="Did you mean kerb"):
        open_study(path, kinds=["kreb"])


def test_the_money_of_a_use_follows_the_currency_unless_it_is_the_users_own(council):
    kerb = open_study(council.path, settings={"currency": "EUR", "kerb.fixed_cost": 900}).uses[1]
    assert (kerb.settings.price_per_kwh, kerb.settings.fixed_cost, kerb.chargers[0].price) == (0.4, 900, 4000)
    with pytest.raises(InputError, match="the money in the sheet Uses"):
        open_study(council.path, settings={"currency": "NOK"})


def test_a_row_for_each_connector_is_one_station_with_each_points_power(add):
    add.text(HOMES, "--as demand", "homes.csv").text(CONNECTORS, "--as rivals")
    assert add.study.attraction.rival_kw.tolist() == [129, 4500, 14]


def test_a_power_that_is_already_the_stations_is_not_multiplied(town):
    town.text("lon,lat,points,kw | 13.4,52.5,4,88 | 13.41,52.5,6,900 | 13.42,52.5,2,300", "--as rivals")
    assert town.study.attraction.rival_kw.tolist() == [88, 900, 300]


def test_stations_are_split_among_the_uses_by_power(council):
    council.text(CONNECTORS, "--as rivals --ours name=Hall")
    rows = zip(*(council.column("Sites", name) for name in ("id", "use", "points", "kw", "socket")), strict=True)
    assert sorted(rows) == [
        ("Hall", "kerb", None, None, 2),
        ("Hub", "rapid", 18, 4500, None),
        ("Shop (kerb)", "kerb", 2, 29, None),
        ("Shop (rapid)", "rapid", 2, 100, None),
    ]
    assert council.study.uses[1].attraction.rival_visits.tolist() == [2.4]


def test_a_rapid_charger_is_no_socket(add):
    add.text(HOMES, "--as demand --kinds kerb", "homes.csv").text(CONNECTORS, "--as rivals")
    assert add.column("Sites", "points") == [2, 2] and "no use is rapid: 20" in add.said


def test_sites_come_use_by_use_and_replace_only_their_own(council):
    council.text(PLACES, "--as sites --use kerb")
    assert council.study.sites.terms.use[2:-1].tolist() == [0] * len(council.study.demand)
    council.text(PLACES, "--as sites --use rapid")
    assert council.study.sites.terms.use[:-1].tolist() == [1, 1, 0, 0]
    council.text("id,lon,lat | r,-2.302,53.40", "--as sites --use rapid --replace")
    assert council.study.sites.ids == ("p", "q", "r")


def test_several_uses_give_a_row_each(council):
    council.text(PLACES, "--as sites --use kerb --use rapid")
    assert council.study.sites.ids == ("p (kerb)", "p (rapid)", "q (kerb)", "q (rapid)")
    assert "not listed in Uses" in council.refuses("file.csv --as sites --use bus")
    assert "have no use" in council.refuses("homes.csv --as demand --use kerb")


def test_own_chargers_and_hours_displace_only_the_stand_ins_of_their_use(council):
    council.text("name,kw,price,min,max | lamp,5,1500,1,1", "--as chargers --use kerb")
    assert [each.name for each in council.study.equipment.chargers] == ["fast", "lamp"]
    council.text("hour,share | 18,1", "--as profile --use kerb")
    rapid, kerb = council.study.uses
    assert kerb.profile.shares[18] == 1 and rapid.profile.shares[18] < 0.2


def test_an_extract_keeps_its_footways_with_who_may_use_each_link(town, monkeypatch):
    nodes = "".join(f'<node id="{at}" lat="52.5" lon="{13.4 + at / 100}"/>' for at in range(1, 8))
    tags = (
        {"highway": "residential"},
        {"highway": "footway"},
        {"highway": "motorway"},
        {"highway": "service", "access": "private", "foot": "yes"},
        {"highway": "cycleway", "foot": "no"},
        {"highway": "primary", "foot": "no"},
    )
    ways = "".join(
        f'<way id="{at}"><nd ref="{at}"/><nd ref="{at + 1}"/>'
        + "".join(f'<tag k="{key}" v="{value}"/>' for key, value in its.items())
        + "</way>"
        for at, its in enumerate(tags, start=1)
    )
    town.text(f'<osm version="0.6">{nodes}{ways}</osm>', "--as roads", "streets.osm")
    assert list(zip(*(town.column("Roads", name) for name in ("kind", "drivable", "walkable")), strict=True)) == [
        ("residential", "yes", "yes"),
        ("footway", "no", "yes"),
        ("motorway", "yes", "no"),
        ("service", "no", "yes"),
        ("primary", "yes", "no"),
    ]
    # With too many links, only the cars' stay.
    monkeypatch.setattr("evplanner.files.grid.MOST_ROWS", 5)
    notes = []
    roads = extract_grids(town.path.with_name("streets.osm").read_bytes(), "streets.osm", lambda _: ["roads"], notes)[
        -1
    ]
    assert len(roads.rows) == 1 + 3 and "footways, so they are left out" in notes[-1]


def test_a_use_with_sockets_never_keeps_the_stand_in_rapid_charger(add):
    add.text(HOMES, "--as demand", "homes.csv")
    add.text("name,travel,visits_per_charger | lamps,walk,1.2 | hubs,drive,", "--as uses")
    assert [[each.kw for each in use.chargers] for use in add.study.uses] == [[7], [150]]


def test_charge_points_with_no_power_are_slow_and_a_name_may_differ_in_case(council):
    rows = "name,connector,kw,lon,lat | Hall,Type 2,,-2.3,53.4 | HALL.,Type 2,7,-2.3,53.4"
    council.text(rows, "--as rivals")
    assert (council.column("Sites", "use"), council.column("Sites", "points")) == (["kerb"], [2])
    assert "taken to be slow: 1" in council.said


def test_a_distance_that_names_its_unit_raises_no_doubt_in_a_study_in_miles(council):
    council.text("name,cover_radius | rapid,2 miles", "--as uses")
    assert council.study.uses[0].settings.cover_radius == pytest.approx(3.218688)
    assert "no unit" not in council.said + " ".join(council.study.warnings)
