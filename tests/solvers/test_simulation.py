import math
import threading

import ciw
import numpy as np
import pytest

from evplanner import InputError
from evplanner.building.visit_records import read_visit_records
from evplanner.export.as_json import report_json
from evplanner.schema.clock import to_moment
from solvers.analyses.simulation.kernels.station import Chargers, Visits, serve_visits
from solvers.analyses.simulation.report import simulate
from solvers.analyses.simulation.request import SimulationRequest
from solvers.analyses.simulation.tally import WARM_UP_DAYS, tally_of
from tests.builders import SHARED, needs_shared, scored, study_of, write

CHARGERS = "name,kw,price,min,max,minutes | fast,100,1,1,9,30"


def simulated(visits=144, chargers=4, settings=None, request=None, stop=None, **sheets):
    study = study_of(settings, demand=f"id,x,y,vehicles | a,0,0,{visits}", chargers=CHARGERS, **sheets)
    return report_json(
        simulate(scored(study, a=chargers), request or SimulationRequest(), stop or threading.Event(), lambda _: None)
    )


@pytest.mark.parametrize("places", [None, 0, 2])
def test_every_visit_starts_when_it_does_in_ciw(places):
    rng = np.random.default_rng(1)
    gaps = rng.exponential(0.17, 1500)
    lengths = rng.gamma(3, 0.16, len(gaps))

    class OwnLength(ciw.dists.Distribution):
        def sample(self, t=0, ind=None):
            return 1.0 if ind is None else float(lengths[ind.id_number - 1])

    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Sequential([*gaps.tolist(), math.inf])],
        service_distributions=[OwnLength()],
        number_of_servers=[3],
        queue_capacities=[math.inf if places is None else places],
    )
    peer = ciw.Simulation(network)
    peer.simulate_until_max_time(2 * gaps.sum())
    expected = [record.service_start_date for record in sorted(peer.get_all_records(), key=lambda each: each.id_number)]
    chargers = Chargers(np.ones(3), np.full(3, np.inf), -1 if places is None else places)
    start, _ = serve_visits(Visits(gaps.cumsum(), lengths, lengths), chargers)
    assert np.isnan(start).any() == (places is not None)
    np.testing.assert_allclose(start, expected)


def test_exponential_visits_give_erlangs_waits():
    # Four chargers at 3 erlangs: 50.94% must wait, and then for a time that is exponential with a mean of 30 minutes.
    (station,) = simulated(settings={"service_spread": 1}, request=SimulationRequest(3650))["stations"]
    assert abs(station["wait"] - 0.5094 * 30) < 1.5 * station["wait_margin"] < 1.2
    assert abs(station["wait_95"] - 30 * math.log(0.5094 / 0.05)) < 1.5 * station["wait_95_margin"] < 6
    assert (station["differs"], station["lost_share"]) == (None, 0)


def test_the_intervals_cover_erlangs_loss_in_most_seeds():
    runs = [
        simulated(settings={"waiting_places": 0}, request=SimulationRequest(60, seed))["stations"][0]
        for seed in range(30)
    ]
    assert sum(abs(run["lost_share"] - 0.2061) <= run["lost_share_margin"] for run in runs) >= 25
    assert max(run["lost_share_margin"] for run in runs) < 0.025


def test_power_is_counted_by_the_quarter_hour():
    start = 24 * WARM_UP_DAYS + np.array([0.125, 0.25, 23.875])
    tally, _ = tally_of(
        Visits(start, start, np.array([50.0, 10.0, 8.0])), start, start + np.array([0.5, 0.125, 0.25]), days=1
    )
    assert (tally.kw[:4].tolist(), tally.kw[-1], tally.peak_kw) == ([50, 140, 50, 0], 16, (140, None))


def test_the_hourly_queue_is_marked_at_a_sharp_peak_and_the_continuous_one_is_not():
    peak = "hour,share | " + " | ".join(f"{hour},{4 if hour == 17 else 1}" for hour in range(24))
    hourly, continuous = (simulated(60, settings={"queue": name}, profile=peak) for name in ("hourly", "continuous"))
    assert (hourly["stations"][0]["differs"], continuous["stations"][0]["differs"]) == ("wait", None)
    assert "Set queue to continuous" in hourly["findings"][-1]
    assert hourly["stations"][0]["wait"] == continuous["stations"][0]["wait"]
    assert max(continuous["hours"], key=lambda row: row["wait"])["hour"] in (17, 18)


def test_a_seed_repeats_and_stop_ends_it():
    assert (
        simulated(request=SimulationRequest(9, 5))
        == simulated(request=SimulationRequest(9, 5))
        != simulated(request=SimulationRequest(9, 6))
    )
    stop = threading.Event()
    stop.set()
    assert simulated(stop=stop)["stopped"]


def test_records_give_the_hours_the_lengths_and_the_energy(tmp_path):
    rows = "Start,Total Duration (hh:mm:ss),Energy (Wh) | 3/1/25 9:10 PM,1:00:00,20000 | 3/2/25 9:50 PM,1:00:00,20000"
    found = simulated(
        24, 1, {"waiting_places": 0}, SimulationRequest(records=read_visit_records(write(tmp_path / "v.csv", rows)))
    )
    # All come within an hour and stay for one, so one a day is served.
    assert found["stations"][0]["lost_share"] == pytest.approx(23 / 24, abs=0.002)
    assert found["stations"][0]["peak_kw"] == pytest.approx(20)
    assert [row["hour"] for row in found["hours"] if row["wait"] is not None] == [21]
    assert "With only 2 records" in " ".join(found["findings"])


@pytest.mark.parametrize(
    ("text", "hour"),
    [("2025-03-01T17:30:00+01:00", 17.5), ("01.03.2025 07:15", 7.25), ("12:30 am", 0.5), ("45717.75", 18),
     ("2025/3/1 下午 3:00", 15), ("2025-03-01 08:00:00.123 PST", 8), ("2025-03-01", None),
     ("17", None), ("25:00", None)],
)  # fmt: skip
def test_times_as_records_hold_them(text, hour):
    moment = to_moment(text)
    assert (moment and moment.hour) == hour


def test_a_departure_gives_the_length_also_past_midnight(tmp_path):
    rows = "arrival,departure | 2025-03-01 23:50,2025-03-03 00:10 | 23:50,0:10 | 3/1/25 23:50,3/2/25 0:20"
    assert read_visit_records(write(tmp_path / "v.csv", rows)).minutes == pytest.approx([1460, 20, 30])


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        ("kwh,minutes | 3,4", "no column arrival"),
        ("arrival,kwh | 2025-03-01,3 | 2025-03-02,4", "A2.*no time of day"),
        ("arrival,minutes | 8:00,30 | 9:00,-5", "B3.*minutes is -5"),
        ("arrival,minutes | 8:00,30 | 9:00,", "B3.*blank"),
        ("arrival,departure | 8:00,9:00 | 2025-03-02 09:00,2025-03-01 10:00", "B3.*ends before it begins"),
        ("arrival,minutes | 8:00,30 | ,30", "A3.*has no arrival"),
        ("arrival,duration | 8:00,2100", r"B1.*Put \(s\)"),
        ("arrival,energy | 8:00,42380", r"B1.*Put \(Wh\)"),
        ("arrival,minutes", "no rows"),
    ],
)
def test_bad_records_are_named(tmp_path, rows, says):
    with pytest.raises(InputError, match=says):
        read_visit_records(write(tmp_path / "v.csv", rows))


def test_dates_and_times_in_columns_of_their_own(tmp_path):
    rows = "Start Date,Start Time,End Date,End Time | 2025-03-01,23:30,2025-03-03,00:15"
    records = read_visit_records(write(tmp_path / "v.csv", rows))
    assert (records.hour.tolist(), records.minutes.tolist()) == ([23.5], [1485])


def test_a_column_that_is_not_found_is_said_to_be_missing(tmp_path):
    records = read_visit_records(write(tmp_path / "v.csv", "arrival,minutes,juice | 8:00,30,9"))
    assert records.kwh is None
    assert "no column kwh" in records.warnings[0] and "juice" in records.warnings[0]


@needs_shared
def test_real_records():
    records = read_visit_records(SHARED / "data" / "sessions" / "Session_data.xlsx")
    assert (len(records.hour), round(records.minutes.mean()), round(records.kwh.mean())) == (1878, 33, 32)
