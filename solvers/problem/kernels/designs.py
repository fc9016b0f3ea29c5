"""The designs as kernels read them, with the one table of their queues. Loads are in visits a day.

An option is a design at a kind of site. A kind is a kind of site together with one class of demand.
"""

from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from solvers.problem.kernels.queues import QueueData, day_queue
from solvers.runtime.kernels.jit import Records, as_int, hot_step, record, step

CLOSED = -1
"""In place of an option or a class of demand, at a site with no station."""
BUSIEST = 0.999
"""Waits are worked out no nearer to overload than this share, which keeps them finite and errs on the low side."""

DESIGN = record(
    row=np.int64,  # its own number
    servers=np.int64,  # 0 with no queue
    places=np.int64,  # to wait in; below 0 for no limit
    service_hours=float,
    saturation=float,  # the load at a utilisation of 1
    overload=float,  # the load from which the wait has no end
    size=float,  # its pull before appeal and decay
    first_share=np.int64,  # its entries of `QueueData.shares`; none where the queue carries over
    end_share=np.int64,
    variability=float,  # of such a queue
)
OPTION = record(
    design=np.int32,
    service=np.int32,  # the class of demand that it serves
    most_load=float,  # by every limit on a station
    utilisation_a_visit=float,
)
KIND = record(start=np.int64, end=np.int64, least_load=float)
"""Its options run from `start` up to `end`."""


class Designs(NamedTuple):
    """What can be built."""

    designs: Records
    options: Records
    kinds: Records
    queue: QueueData
    queue_table: Floats
    """The wait and the share turned away, by design and cell edge, filled as they are needed. -1 is not yet known."""


class Growth(NamedTuple):
    """How a station can change from one design to another."""

    site_kinds: Records
    """A KIND for each kind of site, with its options for every class of demand."""
    option_of: Any
    """By kind of site and design, the option, or CLOSED."""
    similar: Ints
    """For each design, those that are most like it."""
    smaller: Ints
    """By design, and by type of charger and then level: that with one such charger less, or that level; or -1."""
    counts: Ints
    """By design and type of charger."""
    level: Ints
    """For each design, 1 + its row of Levels, or 0."""
    level_grows: Bools
    """By `level` before and after."""


@step
def _fill_edge(designs: Designs, row: int, edge: int) -> None:
    design = designs.designs[row]
    load = design.saturation * edge / (designs.queue_table.shape[1] - edge)
    wait, lost = day_queue(designs.queue, design, min(load, BUSIEST * design.overload))
    designs.queue_table[row, edge, 0] = wait
    designs.queue_table[row, edge, 1] = lost


@hot_step
def queue_at(designs: Designs, option: int, load: float) -> tuple[float, float]:
    """Return the mean wait in hours and the share turned away, from a table over load / (load + saturation).

    Threads share the table. They can only write the same values, and a half-written entry is filled again.
    """
    row = as_int(designs.options[option].design)
    design = designs.designs[row]
    if design.servers == 0 or load <= 0:
        return 0.0, 0.0
    table = designs.queue_table
    position = table.shape[1] * load / (load + design.saturation)
    edge = as_int(position)
    if edge >= table.shape[1] - 1:
        return day_queue(designs.queue, design, min(load, BUSIEST * design.overload))
    for end in range(edge, edge + 2):
        if table[row, end, 0] < 0 or table[row, end, 1] < 0:
            _fill_edge(designs, row, end)
    beyond = position - edge
    wait = table[row, edge, 0] + beyond * (table[row, edge + 1, 0] - table[row, edge, 0])
    return wait, table[row, edge, 1] + beyond * (table[row, edge + 1, 1] - table[row, edge, 1])


@step
def may_grow(designs: Designs, growth: Growth, before: int, after: int) -> bool:
    """Say whether one option may follow another. This is the compiled twin of `Equipment.may_grow`."""
    if before == CLOSED:
        return True
    if after == CLOSED:
        return False
    old = designs.options[before].design
    new = designs.options[after].design
    grows = growth.level_grows[growth.level[old], growth.level[new]]
    for charger in range(growth.counts.shape[1]):
        grows &= growth.counts[old, charger] <= growth.counts[new, charger]
    return grows
