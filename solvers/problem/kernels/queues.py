"""The compiled twin of `evplanner.scoring.queue_model`. Kernels reach a queue only through these two functions."""

import math
from typing import Any, NamedTuple

from evplanner.arrays import Floats
from evplanner.scoring.fluid_table import LOADS, LOST, MEAN_WAIT, PEAK_WAIT
from solvers.runtime.kernels.jit import as_int, hot_step, step


class QueueData(NamedTuple):
    """What the queue models need. A design says which entries are its own."""

    shares: Floats
    """Each different share of the day's visits that an hour has: use by use, and ascending."""
    weights: Floats
    """The share of the day's visits in all the hours that have it."""
    fluid: Floats
    """For `ContinuousQueue`, each design's row of its table."""


@hot_step
def _erlang_b(servers: int, per_load: float) -> float:
    """Three steps of the recursion at a time, since each step must wait for the one before."""
    inverse = 1.0
    odd = servers % 3
    for count in range(1, odd + 1):
        inverse = 1 + count * per_load * inverse
    for count in range(odd + 1, servers + 1, 3):
        last = (count + 2) * per_load
        last_two = last * ((count + 1) * per_load)
        inverse = (1 + last + last_two) + (last_two * (count * per_load)) * inverse
    return 1 / inverse


@hot_step
def _steady_queue(design: Any, arrivals: float) -> tuple[float, float]:
    per_load = 1 / (arrivals * design.service_hours)
    full = _erlang_b(design.servers, per_load)
    busy = 1 / (per_load * design.servers)
    if design.places < 0:
        if busy >= 1:
            return math.inf, 0.0
        must_wait = full / (1 - busy + busy * full)
        return must_wait * design.service_hours / design.servers / (1 - busy), 0.0
    length = 0.0
    for place in range(1, design.places + 1):
        full = busy * full / (1 + busy * full)
        length = length * (1 - full) + place * full
    return length / (arrivals * (1 - full)), full


@step
def _from_table(queue: QueueData, design: Any, visits: float, figure: int) -> tuple[float, float]:
    """One of the table's waits, and the share turned away."""
    load = visits / design.saturation
    full = design.overload / design.saturation
    if load >= full:
        return math.inf, 0.0
    top = full / (1 + full) if design.places < 0 else 1.0
    entry = min(as_int(LOADS * load / (1 + load) / top), LOADS - 2)
    low = top * entry / (LOADS - top * entry)
    high = top * (entry + 1) / (LOADS - top * (entry + 1))
    beyond = min((load - low) / (high - low), 1.0)
    at_low = queue.fluid[design.row, entry, figure]
    at_high = queue.fluid[design.row, entry + 1, figure]
    wait = math.exp(at_low + beyond * (at_high - at_low)) if entry else math.exp(at_high) * load / high
    if design.places < 0:
        if load > high:
            nearer_full = full / (full - load) - full / (full - high)
            wait = wait * load / high + design.variability * nearer_full * design.service_hours / design.servers
        return wait, 0.0
    lost = queue.fluid[design.row, entry, LOST]
    lost += beyond * (queue.fluid[design.row, entry + 1, LOST] - lost) + max(load - high, 0.0)
    return wait, lost / load


@step
def day_queue(queue: QueueData, design: Any, load: float) -> tuple[float, float]:
    """The mean wait in hours and the share turned away, at `load` visits a day."""
    wait = 0.0
    lost = 0.0
    if design.servers == 0 or load <= 0:
        return wait, lost
    if design.first_share == design.end_share:
        return _from_table(queue, design, load, MEAN_WAIT)
    for hour in range(design.first_share, design.end_share):
        its_wait, its_lost = _steady_queue(design, load * queue.shares[hour])
        wait += queue.weights[hour] * its_wait
        lost += queue.weights[hour] * its_lost
    return wait, lost


@step
def peak_wait(queue: QueueData, design: Any, load: float) -> float:
    """The wait in the worst hour, in hours, at `load` visits a day."""
    if design.servers == 0 or load <= 0:
        return 0.0
    if design.first_share == design.end_share:
        return _from_table(queue, design, load, PEAK_WAIT)[0]
    return _steady_queue(design, load * queue.shares[design.end_share - 1])[0]
