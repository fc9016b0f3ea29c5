"""A log of visits, as the observed figures of our stations."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from evplanner.building.reading import read_book
from evplanner.building.visit_records import read_visit_records
from evplanner.importing.visit_log import days_in_service
from tests.builders import SHARED, needs_shared, write

START = datetime(2025, 3, 1, tzinfo=UTC)
HEADER = "Card,CP ID,Start,End,Energy (kWh)"


@pytest.fixture
def ours(town):
    stations = "id,lon,lat,posts,Type | hall,13.40,52.50,71; 72,Rapid | yard,13.44,52.52,0080,Rapid"
    return town.text(stations, "--as existing", "ours.csv")


def visit(post, day, hour, kwh=10):
    start = START + timedelta(days=day, hours=hour)
    return f"CARD-{day}-{hour},{post},{start:%d/%m/%Y %H:%M},{start + timedelta(minutes=30):%d/%m/%Y %H:%M},{kwh}"


def log_of(*more):
    """The hall has six visits on each of 40 days. The yard opens after 20, and has four of 20 kWh."""
    hall = [visit(71 + hour % 2, day, hour) for day in range(40) for hour in range(8, 14)]
    yard = [visit(80, day, hour, 20) for day in range(20, 40) for hour in range(8, 12)]
    return " | ".join([HEADER, *hall, *yard, *more])


def test_each_station_has_its_mean_over_its_days_in_service(ours):
    before = ours.study.settings
    ours.text(log_of(visit(71, 3, 20, -4), visit(71, 4, 20, 0), visit(99, 4, 20)), "--as visits")
    assert (ours.column("Sites", "observed_visits"), ours.column("Sites", "observed_kwh")) == ([6, 4], [60, 80])
    assert "left out: 1 (E322)" in ours.said and "as yours: 99" in ours.said
    study = ours.study
    assert study.settings.visit_kwh == 12.5
    daily = [each.visit_kwh * each.visits_per_vehicle for each in (before, study.settings)]
    assert daily[1] == pytest.approx(daily[0], rel=1e-3)
    assert ours.column("Profile", "share") == [0] * 8 + [60] * 4 + [40] * 2 + [0] * 10
    assert study.equipment.chargers[-1].mean_kw == 25


def test_rows_that_two_exports_share_count_once(ours):
    rows = [visit(71, day, hour, 5 + day + hour / 100) for day in range(40) for hour in (8, 9)]
    ours.text(" | ".join([HEADER, *rows, *rows[-20:]]), "--as visits")
    assert ours.column("Sites", "observed_visits")[0] == 2 and "repeat an earlier one are left out: 20" in ours.said


def test_no_card_reaches_the_study_even_from_skipped_rows(ours):
    ours.text(log_of(*(visit(71, day, 20, -4) for day in range(30))), "--as visits --skip-bad-rows")
    tables = read_book(ours.path).tables.values()
    assert "skipped 30 rows" in ours.said and "CARD" not in repr([table.rows for table in tables])


def test_the_users_own_figures_stay_unless_replaced(ours):
    ours.text(log_of(), '--as visits --set kwh_per_visit=30 --on "CP ID=posts"')
    assert ours.study.settings.visit_kwh == 30 and "stay for kwh_per_visit" in ours.said
    assert ours("file.csv --as visits --replace").study.settings.visit_kwh == 12.5


def test_each_use_gets_the_habits_of_its_own_stations(add):
    add.text("id,lon,lat,vehicles | a,-2.3,53.4,300 | b,-2.31,53.41,500", "--as demand --kinds rapid,kerb", "town.csv")
    stations = "id,lon,lat,posts,Type | hall,-2.3,53.4,71; 72,Rapid | yard,-2.31,53.41,80,Slow"
    kerb = add.text(stations, "--as existing", "ours.csv").study.use_named("kerb").settings
    study = add.text(log_of(), "--as visits").study
    assert (study.use_named("rapid").settings.visit_kwh, study.use_named("kerb").settings) == (10, kerb)
    assert add.column("Profile", "use").count("rapid") == 24
    assert sorted(add.column("Sites", "observed_visits")) == [4, 6]


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        ([visit(5, 0, 8), visit(5, 1, 8)], "matches none of your stations"),
        ([visit(71, 0, 8), visit(71, 0, 9)], "single day"),
        ([visit(71, 0, 8), visit(71, 1, 9, -3)], "E3: kwh is -3"),
        (["c,71,8:00,9:00,3"], "no date"),
    ],
)
def test_a_log_that_cannot_be_used_leaves_the_study_as_it_was(ours, rows, says):
    write(ours.path.with_name("log.csv"), " | ".join([HEADER, *rows]))
    assert says in ours.refuses("log.csv --as visits")


def test_a_quiet_station_is_not_taken_to_be_out_of_service():
    quiet = np.bincount([3, 30, 31], minlength=60)
    weekdays = np.tile([9, 9, 9, 9, 9, 0, 0], 8)
    broken = np.array([3] * 20 + [0] * 10 + [3] * 20)
    assert [days_in_service(each).sum() for each in (quiet, weekdays, broken)] == [60, 56, 40]


@pytest.mark.parametrize(
    "rows",
    [
        "Start Date,Start Time,kWh | 01/03/2025,17:30,1 | 02/03/2025,17:30,1",
        "Start Date,Start Time,kWh | 3/1/25,5:30 PM,1 | 3/2/25,5:30 PM,1",
        "Start Date,Start Time,kWh | 2025-03-01T00:00:00,17:30,1 | 2025-03-02T00:00:00,17:30,1",
        "Date de début,Heure de début,L'énergie (Wh) | Sat Mar 01 2025 17:30:00 GMT+0100 (CET),17,1000"
        " | Sun Mar 02 2025 17:30:00 GMT+0100 (CET),17,1000",
        "start,kwh | 01-Mar-2025 17:30,1 | 2 March 2025 17:30,1",
        "start,kwh | 1740850200,1 | 1740936600000,1",
    ],
)
def test_dates_as_back_offices_write_them(tmp_path, rows):
    records = read_visit_records(write(tmp_path / "v.csv", rows))
    assert (records.day - START.toordinal()).tolist() == [0, 1]
    assert (records.hour.tolist(), records.kwh.tolist()) == ([17.5, 17.5], [1, 1])


@needs_shared
@pytest.mark.parametrize(("city", "visits", "days"), [("dundee", 8965, 40), ("perth", 2484, 23), ("paris", 1495, 30)])
def test_real_logs(city, visits, days):
    records = read_visit_records(SHARED / "data" / "records" / f"log-{city}.csv")
    assert (len(records.rows), len(set(records.day))) == (visits, days)


def test_a_log_with_no_energy_leaves_the_observed_energy_alone(ours):
    ours.text(log_of(), "--as visits").text(log_of().replace("Energy (kWh)", "juice"), "--as visits")
    assert ours.column("Sites", "observed_kwh") == [60, 80] and "no column kwh" in ours.said
