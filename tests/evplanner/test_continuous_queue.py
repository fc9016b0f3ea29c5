import numpy as np
import pytest

from benchmarks.continuous_queue import SHAPES, Case
from evplanner.model.equipment import Charger, Design, Equipment
from evplanner.model.study import Profile
from evplanner.schema.settings import Settings
from evplanner.scoring.fluid_queue import fluid_day
from evplanner.scoring.fluid_table import MEAN_WAIT
from evplanner.scoring.queue_model import ContinuousQueue, HourlyQueue, queue_of
from solvers.problem.design_table import DesignTable
from solvers.problem.kernels.queues import _from_table
from tests.builders import broken, scored, study_of

EVEN = np.full(24, 1 / 24)
DAYS = [shape / shape.sum() for shapes in SHAPES.values() for shape in shapes]
FAST = Charger("fast", kw=100, price=0, min=0, max=99, minutes=20)
SLOW = Charger("slow", kw=10, price=0, min=0, max=99, minutes=110)


def designs_of(counts, places=None):
    return Equipment((FAST, SLOW), (), Settings(waiting_places=places)).tabulate(
        [Design(chargers=each) for each in counts]
    )


def queue_for(shares, spread=0.55):
    return ContinuousQueue(Profile(shares), spread, 1 / 3)


@pytest.mark.parametrize("seed", range(14))
def test_it_agrees_with_a_simulation(seed, monkeypatch):
    monkeypatch.setattr("benchmarks.continuous_queue._VISITS_SIMULATED", 100_000)
    rng = np.random.default_rng(seed)
    shares = DAYS[seed % len(DAYS)]
    chargers = int(rng.integers(2, 21))
    peak = min(rng.uniform(0.6, 1.5), 0.85 * 24 * shares.max())
    case = Case(shares, chargers, rng.uniform(20, 35), peak, None if seed < len(DAYS) else chargers // 2)
    wait, lost = case.simulated()
    day = case.modelled("continuous")
    assert 60 * day.wait.item() == pytest.approx(wait, rel=0.2, abs=1)
    assert day.lost.item() == pytest.approx(lost, abs=0.03)


@pytest.mark.parametrize("places", [None, 0, 3])
def test_an_even_day_of_exponential_visits_is_the_steady_queue(places):
    designs = designs_of([(1, 0), (4, 0), (12, 0), (3, 4)], places)
    visits = np.array([0.5, 0.7, 0.9, 0.8]) * 24 * designs.servers / designs.service_hours
    steady = HourlyQueue(Profile(EVEN)).day(designs, visits)
    np.testing.assert_allclose(queue_for(EVEN, spread=1).day(designs, visits), steady, rtol=0.03, atol=1e-4)


@pytest.mark.parametrize("shares", [EVEN, DAYS[1], DAYS[4]])
def test_more_load_or_fewer_chargers_never_shortens_the_wait(shares):
    loads = np.geomspace(0.01, 1800, 400)
    counts = [(fast, slow) for fast in (1, 2, 3, 7, 8, 23, 24) for slow in (0, 1, 2)]
    designs = designs_of(counts)[np.repeat(np.arange(len(counts)), len(loads))]
    day = queue_for(shares).day(designs, np.tile(loads, len(counts)))
    for waits in (day.wait, day.peak_wait):
        grid = waits.reshape(7, 3, -1)
        assert np.isinf(grid[0, 0, -1]) and np.isfinite(grid[-1, 0, -10])
        assert (grid[..., 1:] >= grid[..., :-1]).all()
        assert (grid[1:] <= grid[:-1] + 1e-9).all()
        assert (grid[:, 1:] <= grid[:, :-1] + 1e-9).all()


def test_with_limited_room_more_load_never_serves_fewer_or_more_than_the_chargers_can():
    loads = np.geomspace(0.01, 1e6, 600)
    served = queue_for(DAYS[1]).served(designs_of([(3, 0)] * len(loads), places=2), loads)
    assert (np.diff(served) > -1e-7).all()
    assert served[0] == pytest.approx(loads[0], rel=1e-3)
    assert served[-1] == pytest.approx(3 * 72, rel=0.01)


def test_the_table_is_close_to_the_fluid_queue_that_it_stands_for():
    designs = designs_of([(2, 1), (5, 9), (9, 0)])
    visits = np.array([90.0, 300.0, 410.0])
    direct = fluid_day(designs.servers, designs.waiting_places, designs.service_hours, visits[:, None], DAYS[0], 0.55)
    np.testing.assert_allclose(
        queue_for(DAYS[0]).wait_by_hour(designs, visits), direct.wait[:, 0], rtol=0.06, atol=0.004
    )


def test_a_queue_carries_past_midnight_and_does_not_depend_on_where_the_day_starts():
    designs = designs_of([(4, 0)])
    late = np.append(np.full(22, 1.0), [9.0, 9.0]) / 40
    waits = queue_for(late).wait_by_hour(designs, np.array([90.0]))[0]
    assert waits[0] > 0.5 > 100 * waits[12]
    shifted = queue_for(np.roll(late, 7)).wait_by_hour(designs, np.array([90.0]))[0]
    np.testing.assert_allclose(shifted, np.roll(waits, 7), rtol=1e-6)


@pytest.mark.parametrize(("vehicles", "is_overload"), [(95, False), (96, True)])
def test_it_is_overload_only_when_the_day_is_full(vehicles, is_overload):
    sheets = {"chargers": "name,kw,price,min,max,minutes | fast,100,1,1,9,30", "profile": "hour,share | 8,1 | 9,1"}
    evaluation = scored(study_of({"queue": "continuous"}, demand=f"id,x,y,vehicles | a,0,0,{vehicles}", **sheets), a=2)
    assert np.isinf(evaluation.metrics["mean_wait"]) == is_overload
    if is_overload:
        assert "gets 96 visits a day and can serve 96" in broken(evaluation)["overload"].message
    else:
        # The last of the morning's drivers wait for most of a day.
        assert evaluation.feasible and 9 * 60 < evaluation.metrics["mean_wait"] < 36 * 60


@pytest.mark.parametrize("places", [None, 2])
def test_the_kernels_read_the_table_as_the_evaluator_does(places):
    study = study_of(
        {"queue": "continuous", "waiting_places": places},
        demand="x,y,vehicles | 0,0,9",
        chargers="name,kw,price,min,max | fast,100,1,1,3 | slow,30,1,0,2",
        profile="hour,share | 3,1 | 8,4 | 9,2 | 23,3",
    )
    table = DesignTable(study)
    designs = table.catalogue.designs
    for fill in (1e-4, 0.01, 0.3, 0.84, 0.97, 0.9999, 1.2, 400):
        loads = fill * 24 * designs.servers / designs.service_hours
        day = queue_of(study).day(designs, loads)
        # Uncompiled, since no kernel is compiled to be called with one design.
        twin = [
            _from_table.py_func(table.arrays.queue, *each, MEAN_WAIT)
            for each in zip(table.designs.view(np.recarray), loads, strict=True)
        ]
        np.testing.assert_allclose(twin, np.column_stack([day.wait, day.lost]), rtol=1e-9)
