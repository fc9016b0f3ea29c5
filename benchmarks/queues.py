"""The model's waits beside Ciw's simulation. Service times are exponential in both."""

from typing import Any

import ciw
import numpy as np

from benchmarks.measure import Rows
from evplanner.model.equipment import Charger, Design, Equipment
from evplanner.model.study import Profile
from evplanner.schema.settings import Settings
from evplanner.scoring.queueing import day_queues
from samples.make import HOURLY_SHARES

_BATCHES, _VISITS_A_BATCH = 10, 25_000
_FAST, _SLOW = Charger("fast", 120, 0, 0, 99, minutes=20), Charger("slow", 40, 0, 0, 99, minutes=60)
_EVEN, _DAY = np.full(24, 1 / 24), np.array(HOURLY_SHARES) / sum(HOURLY_SHARES)
# What is tested, the chargers, the peak hour's utilisation, the waiting places, and the profile.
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


class _ByCharger(ciw.dists.Distribution):
    """Ciw gives a driver the first free charger, and the fast ones come first."""

    def __init__(self, fast: int) -> None:
        self._fast = fast

    def sample(self, t: float = 0, ind: Any = None) -> float:
        charger = _FAST if ind is None or ind.server.id_number <= self._fast else _SLOW
        return float(ciw.rng.exponential(charger.hours_a_visit(0)))


def _simulate(counts: tuple[int, int], hourly: np.ndarray, places: int | None, seed: int) -> tuple[float, float]:
    ciw.seed(seed)
    end = 24 * (1 + round(_VISITS_A_BATCH / hourly.sum()))
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.PoissonIntervals(hourly.tolist(), list(range(1, 25)), end + 24)],
        service_distributions=[_ByCharger(counts[0])],
        number_of_servers=[sum(counts)],
        queue_capacities=[float("inf") if places is None else places],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(end + 12)
    visits = [record for record in simulation.get_all_records() if 24 <= record.arrival_date < end]
    waits = [record.waiting_time for record in visits if record.record_type == "service"]
    return 60 * float(np.mean(waits)), 1 - len(waits) / len(visits)


def against_simulation() -> Rows:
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
        designs = Equipment((_FAST, _SLOW), (), Settings(waiting_places=places)).tabulate([Design(chargers=counts)])
        visits = busiest * designs.servers / designs.service_hours / shares.max()
        model = day_queues(designs, visits, Profile(shares))
        waits, lost = np.array([_simulate(counts, visits * shares, places, seed) for seed in range(_BATCHES)]).T
        wait, margin = 60 * model.wait.item(), 2.26 * waits.std(ddof=1) / _BATCHES**0.5
        figures = [f"{wait:.2f}", f"{waits.mean():.2f} ± {margin:.2f}", f"{wait / waits.mean() - 1:+z.0%}"]
        turned_away = f"{model.lost.item():.1%}, {lost.mean():.1%}" if places is not None else ""
        rows.append([name, f"{counts[0]} + {counts[1]}", f"{busiest:.0%}", *figures, turned_away])
    return rows
