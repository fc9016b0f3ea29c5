"""Both queue models beside a simulation over the range that `continuous` is meant for, and what it costs in time."""

import itertools
import threading
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.cases import SHARED
from benchmarks.measure import SEEDS, Rows, span
from evplanner import open_study
from evplanner.arrays import Floats
from evplanner.model.equipment import Charger, Design, Equipment
from evplanner.model.study import Profile
from evplanner.schema.settings import Settings
from evplanner.scoring.fluid_table import fluid_table
from evplanner.scoring.queue_model import ContinuousQueue, DayQueues, HourlyQueue
from solvers import solve
from solvers.analyses.simulation.arrivals import poisson_arrivals
from solvers.analyses.simulation.kernels.station import Chargers, Visits, serve_visits
from solvers.analyses.simulation.report import LOST_POINTS, WAIT_MINUTES, WAIT_SHARE, simulate
from solvers.analyses.simulation.request import SimulationRequest

_SPREAD = Settings.service_spread
_CHARGERS = (2, 3, 4, 6, 10, 14, 20)
_MINUTES = (20, 27, 35)
_PEAK_LOADS = (0.6, 0.75, 0.9, 1.05, 1.2, 1.35, 1.5)
_FULLEST_DAY = 0.85
_VISITS_SIMULATED = 300_000
_LEAST_DAYS = 600
_LONG_MINUTES = 5
"""A wait over the simulated one is given only where that is at least this long."""
_SEARCHES = (("riverside", 60), ("fast-and-slow", 30), ("shenzhen", 12), ("berlin", 12))
"""A study, and the iterations of its search."""


def _peak_at(hour: float, width: float) -> Floats:
    apart = np.abs(np.arange(24) + 0.5 - hour)
    return np.exp(-((np.minimum(apart, 24 - apart) / width) ** 2) / 2)


SHAPES = {
    "One peak": (0.1 + _peak_at(14, 4), 0.5 + _peak_at(17.5, 1.5), _peak_at(12, 1.2)),
    "Two peaks": (0.2 + 0.8 * _peak_at(8, 1.3) + _peak_at(18, 2), 0.02 + _peak_at(8.5, 0.8) + _peak_at(17.5, 0.8)),
    "A peak at midnight": (0.3 + _peak_at(0, 3), 0.05 + _peak_at(0, 1.2)),
}
"""Relative arrivals in each hour: broad and sharp ones of each kind."""


class Case(NamedTuple):
    """One station. `peak_load` is its busiest hour's arrivals over what it can serve in an hour."""

    shares: Floats
    chargers: int
    minutes: float
    peak_load: float
    places: int | None

    @property
    def visits(self) -> float:
        """A day."""
        return float(self.peak_load * self.chargers * 60 / self.minutes / self.shares.max())

    def modelled(self, queue: str) -> DayQueues:
        """By `hourly` or `continuous`."""
        charger = Charger("fast", kw=100, price=0, min=0, max=99, minutes=self.minutes)
        designs = Equipment((charger,), (), Settings(waiting_places=self.places)).tabulate(
            [Design(chargers=(self.chargers,))]
        )
        profile = Profile(self.shares)
        model = HourlyQueue(profile) if queue == "hourly" else ContinuousQueue(profile, _SPREAD, self.minutes / 60)
        return model.day(designs, np.array([self.visits]))

    def simulated(self) -> tuple[float, float]:
        """The mean wait in minutes, and the share turned away."""
        random = np.random.default_rng(1)
        days = max(_LEAST_DAYS, int(_VISITS_SIMULATED / self.visits))
        arrival = poisson_arrivals(random, self.visits * self.shares, days)
        work = random.gamma(_SPREAD**-2, _SPREAD**2, len(arrival))
        places = -1 if self.places is None else self.places
        chargers = Chargers(np.full(self.chargers, self.minutes / 60), np.full(self.chargers, np.inf), places)
        start, _ = serve_visits(Visits(arrival, work, work), chargers)
        return 60 * float(np.nanmean(start - arrival)), float(np.isnan(start).mean())


def _cases(shapes: tuple[Floats, ...], has_places: bool) -> Iterator[Case]:
    for shape, minutes, chargers, peak_load in itertools.product(shapes, _MINUTES, _CHARGERS, _PEAK_LOADS):
        if peak_load * shape.mean() / shape.max() <= _FULLEST_DAY:
            for places in sorted({0, 2, chargers}) if has_places else [None]:
                yield Case(shape / shape.sum(), chargers, minutes, peak_load, places)


def over_the_range() -> Rows:
    """For each kind of day, with and without waiting places, how each model does against the simulation."""
    rows = [
        [
            "Day",
            "Room",
            "Cases",
            "Queue",
            "Within the tolerance",
            "Its wait over the simulated",
            "Infinite",
            "Turned away, off by",
        ]
    ]
    for (name, shapes), has_places in itertools.product(SHAPES.items(), (False, True)):
        cases = list(_cases(shapes, has_places))
        waits, lost = np.array([case.simulated() for case in cases]).T
        for queue in ("continuous", "hourly"):
            days = [case.modelled(queue) for case in cases]
            modelled = np.array([60 * day.wait.item() for day in days])
            points = np.array([day.lost.item() for day in days]) - lost
            within = (np.abs(modelled - waits) <= np.maximum(WAIT_SHARE * waits, WAIT_MINUTES)) & (
                np.abs(points) <= LOST_POINTS
            )
            long = np.isfinite(modelled) & (waits >= _LONG_MINUTES)
            about = (
                [name, "limited" if has_places else "endless", f"{len(cases):,}"] if queue == "continuous" else [""] * 3
            )
            figures = [f"{within.sum():,}", span(modelled[long] / waits[long], ".2f"), str(np.isinf(modelled).sum())]
            rows.append([*about, f"`{queue}`", *figures, span(100 * points, ".1f", " points") if has_places else ""])
    return rows


def search_times() -> Rows:
    """The same iterations under each queue, with the continuous queue's table made afresh for each run."""
    rows = [["Study", "Iterations", "`hourly`", "`continuous`", "Simulating a year of that plan"]]
    for name, iterations in _SEARCHES:
        source = SHARED / "studies" / name if (SHARED / "studies" / name).is_dir() else name
        seconds: dict[str, list[float]] = {"hourly": [], "continuous": []}
        for seed, queue in itertools.product(SEEDS, seconds):
            fluid_table.cache_clear()
            study = open_study(source, settings={"queue": queue})
            started = time.perf_counter()
            outcome = solve(study, seed=seed, iterations=iterations)
            seconds[queue].append(time.perf_counter() - started)
        started = time.perf_counter()
        report = simulate(outcome.plans[0].evaluation, SimulationRequest(), threading.Event(), lambda _: None)
        visits = SimulationRequest().days * sum(report.sections[0].values("visits_a_day"))
        year = f"{time.perf_counter() - started:.1f} s, for {visits:,.0f} visits"
        rows.append([f"`{name}`", str(iterations), *(span(each, ".1f", " s") for each in seconds.values()), year])
    return rows
