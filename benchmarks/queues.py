"""The model's waits beside Ciw's simulation. Service times are exponential in both."""

from typing import Any

import ciw
import numpy as np

from benchmarks.measure import Rows
from evplanner.model.equipment import Charger, Design, Equipment
from evplanner.model.study import Profile
from evplanner.schema.settings import Settings
from evplanner.scoring.queue_model import HourlyQueue
from samples.town import HOURLY_SHARES

_BATCHES = 10
_STUDENTS_T = 2.26
"""For a 95% interval from ten batches."""
_VISITS_A_BATCH = 25_000
_DAY_HOURS = 24
_DRAIN_HOURS = 12
"""The simulation runs on this long, so that the last drivers who are counted get served."""
_FAST = Charger("fast", kw=120, price=0, min=0, max=99, minutes=20)
_SLOW = Charger("slow", kw=40, price=0, min=0, max=99, minutes=60)
_EVEN = np.full(_DAY_HOURS, 1 / _DAY_HOURS)
_DAY = np.array(HOURLY_SHARES) / sum(HOURLY_SHARES)
# What is tested, the fast and slow chargers, the peak hour's utilisation, the waiting places, and the profile.
_CASES = (
    ("Steady", (4, 0), 0.7, None, _EVEN),
    ("Steady", (20, 0), 0.85, None, _EVEN),
    ("Steady, 3 waiting places", (4, 0), 0.9, 3, _EVEN),
    ("Hour by hour", (4, 0), 0.7, None, _DAY),
    ("Hour by hour", (4, 0), 0.9, None, _DAY),
    ("Hour by hour", (20, 0), 0.8, None, _DAY),
    ("Hour by hour", (20, 0), 0.95, None, _DAY),
    ("Pooled, steady", (3, 3), 0.5, None, _EVEN),
    ("Pooled, steady", (3, 3), 0.8, None, _EVEN),
    ("Pooled, steady", (10, 10), 0.85, None, _EVEN),
)


class _ServiceTime(ciw.dists.Distribution):
    """Service time by type of charger. Ciw gives a driver the first free charger, and the fast ones come first."""

    def __init__(self, fast: int) -> None:
        self._fast = fast

    def sample(self, t: float = 0, ind: Any = None) -> float:
        """The hours of one visit. `t` and `ind` are Ciw's names for the time and the driver."""
        charger = _FAST if ind is None or ind.server.id_number <= self._fast else _SLOW
        return float(ciw.rng.exponential(charger.hours_a_visit(0)))


def _simulate(counts: tuple[int, int], hourly: np.ndarray, places: int | None, seed: int) -> tuple[float, float]:
    """The mean wait in minutes and the share turned away, given the arrivals in each hour of the day."""
    ciw.seed(seed)
    # The first day only warms the queue up, and is not counted.
    end = _DAY_HOURS * (1 + round(_VISITS_A_BATCH / hourly.sum()))
    hour_ends = list(range(1, _DAY_HOURS + 1))
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.PoissonIntervals(hourly.tolist(), hour_ends, end + _DAY_HOURS)],
        service_distributions=[_ServiceTime(fast=counts[0])],
        number_of_servers=[sum(counts)],
        queue_capacities=[float("inf") if places is None else places],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(end + _DRAIN_HOURS)
    visits = [record for record in simulation.get_all_records() if _DAY_HOURS <= record.arrival_date < end]
    waits = [record.waiting_time for record in visits if record.record_type == "service"]
    return 60 * float(np.mean(waits)), 1 - len(waits) / len(visits)


def against_simulation() -> Rows:
    """For one station in each case, the model's mean wait beside the simulated one."""
    rows = [
        [
            "Test",
            "Fast + slow",
            "Peak utilisation",
            "Model, minutes",
            "Simulated (95%)",
            "Model's error",
            "Turned away: model, simulated",
        ]
    ]
    for name, counts, busiest, places, shares in _CASES:
        equipment = Equipment((_FAST, _SLOW), (), Settings(waiting_places=places))
        designs = equipment.tabulate([Design(chargers=counts)])
        visits = busiest * designs.servers / designs.service_hours / shares.max()
        model = HourlyQueue(Profile(shares)).day(designs, visits)
        wait = 60 * model.wait.item()
        waits, lost = np.array([_simulate(counts, visits * shares, places, seed) for seed in range(_BATCHES)]).T
        margin = _STUDENTS_T * waits.std(ddof=1) / _BATCHES**0.5
        figures = [f"{wait:.2f}", f"{waits.mean():.2f} ± {margin:.2f}", f"{wait / waits.mean() - 1:+z.0%}"]
        turned_away = f"{model.lost.item():.1%}, {lost.mean():.1%}" if places is not None else ""
        rows.append([name, f"{counts[0]} + {counts[1]}", f"{busiest:.0%}", *figures, turned_away])
    return rows
