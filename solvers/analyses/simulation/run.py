"""Simulating a plan's stations one after another. Each gets the visits a day that the model sends to it."""

import threading
import time
from typing import NamedTuple

import numpy as np

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.study import HOURS
from evplanner.scoring.traffic import Traffic
from solvers.analyses.simulation.arrivals import draw_station
from solvers.analyses.simulation.kernels.station import serve_visits
from solvers.analyses.simulation.request import SimulationRequest
from solvers.analyses.simulation.tally import WARM_UP_DAYS, Estimate, Tally, tally_of
from solvers.interface.solver import Listener, Progress
from solvers.runtime import compiling
from solvers.runtime.kernel_cache import SIMULATION_KERNELS

_MOST_VISITS = 8_000_000
"""At one station. They take about 1 GB."""


class StationRun(NamedTuple):
    """One station's figures. Waits are in minutes."""

    station: int
    """Its index in the plan."""
    visits_a_day: float
    mean_wait: Estimate
    long_wait: Estimate
    lost_share: Estimate
    peak_kw: Estimate
    by_hour: list[Estimate]


def run_stations(
    traffic: Traffic, request: SimulationRequest, stop: threading.Event, listener: Listener
) -> tuple[list[StationRun], Tally | None]:
    """Each station that has a queue, and their tallies together. Stop keeps the stations that are done."""
    _check_size(traffic, request)
    compiling.make_ready(stop, SIMULATION_KERNELS, listener)
    started = time.perf_counter()
    queued = np.flatnonzero(traffic.designs.servers > 0).tolist()
    runs: list[StationRun] = []
    total = None
    for index in queued:
        if stop.is_set():
            break
        random = np.random.default_rng([request.seed, index])
        design = traffic.designs[np.array([index])]
        days = WARM_UP_DAYS + request.days
        visits, chargers = draw_station(random, traffic.study, design, traffic.visits[index], days, request.records)
        tally, long_wait = tally_of(visits, *serve_visits(visits, chargers), request.days)
        by_hour = [tally.wait_in(hour) for hour in range(HOURS)]
        visits_a_day = float(tally.arrived.sum() / request.days)
        runs.append(
            StationRun(index, visits_a_day, tally.mean_wait, long_wait, tally.lost_share, tally.peak_kw, by_hour)
        )
        total = tally if total is None else total + tally
        listener(Progress(time.perf_counter() - started, len(runs) / len(queued), runs=(len(runs), len(queued))))
    return runs, total


def _check_size(traffic: Traffic, request: SimulationRequest) -> None:
    has_queue = traffic.designs.servers > 0
    if not has_queue.any():
        raise InputError(
            "No station of this plan has chargers, so there is no queue to simulate. Choose another plan, "
            "or give Levels their chargers."
        )
    busiest = traffic.visits[has_queue].max()
    if busiest * (WARM_UP_DAYS + request.days) > _MOST_VISITS:
        most = int(_MOST_VISITS / busiest) - WARM_UP_DAYS
        cure = msg("Simulate {0:,} days or fewer.", most) if most > 0 else "Check the demand."
        raise InputError(msg("One station gets {0:,.0f} visits a day, too many for so long a run. {1}", busiest, cure))
