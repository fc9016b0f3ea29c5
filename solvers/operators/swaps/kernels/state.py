"""The swap search's own structure, and the book-keeping that every move shares.

A state's cost is the objective, plus `penalty` times its violations. A violation is about 1 for a limit that is wholly
broken at one place, so the search can pass through infeasible plans on its way.

Effort is counted in `work`, at about 2 ns a unit. The small numbers added to it are rough costs of each loop.
"""

from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.problem.kernels.costs import trip_price, trip_violation
from solvers.problem.kernels.layout import RUN_FIELDS, SITE_FIELDS
from solvers.problem.kernels.limits import Limits
from solvers.problem.kernels.sizing import Pricing, sized_cost
from solvers.problem.kernels.trip_lists import TripLists
from solvers.runtime.kernels.jit import Records, as_int, hot_step, record
from solvers.runtime.kernels.randomness import chance, pick

Whole = np.int64

CLIENT = record(
    load=float,  # visits a day
    cost=float,  # of its trip, with its penalty
    second_cost=float,
    first=Whole,  # its station; the last facility stands for "nobody"
    second=Whole,
    rank=Whole,  # of its station in its list
    mark=Whole,  # the last scan that met it
    length=Whole,
    violation=float,
    start=Whole,  # of its list
    weight=float,  # of its violation, which grows while it stays out of reach
    cover_km=np.float32,
    service=np.int8,  # its class of demand
)
SITE = record(
    kind=Whole,
    load=float,
    cost=float,
    violation=float,
    members=Whole,
    loss=float,  # what its members' trips would cost more at their second stations
    empty_cost=float,
    mark=Whole,  # the last scan that met it, which left the next three
    saved=float,
    taken=float,
    caught=float,
    shift_mark=Whole,
    shift=float,  # the change of load under the move being priced
    start=Whole,  # of its entries in `listed_by`
    affected=Whole,  # how many of those clients have no two open stations nearer
    tabu_until=Whole,  # the kick before which it may not open
    part=Whole,  # this and the next five are as `network.map_network` leaves them
    entered=Whole,
    left=Whole,
    lowest=Whole,
    parent=Whole,
    next_link=Whole,
    path_mark=Whole,  # the last search for a path that met it, which left the next two
    path_cost=float,
    path_from=Whole,
    service=np.int8,  # the class of demand that it serves
    forced=np.bool_,
    **SITE_FIELDS,
    queued=np.bool_,
    changed=np.bool_,
)
RUN = record(
    fewest=Whole,
    most=Whole,
    cost=float,
    violation=float,  # of clients and stations
    violators=Whole,
    penalty=float,
    least_penalty=float,
    typical_load=float,
    flat=np.bool_,  # no station's cost or limits depend on its load
    must_serve=np.bool_,  # a client with no station in its list is a violation
    max_km=float,
    **RUN_FIELDS,
    keeps_linked=np.bool_,
    parts=Whole,  # of the network, or 0 if it is not mapped
    plan_violation=float,  # of the limits on the plan as a whole
    random=np.uint64,
    work=Whole,
    stamp=Whole,
    shift_stamp=Whole,
    kicks=Whole,
    feasible_kicks=Whole,
    scanned=Whole,  # this and the next four are lengths, or a start, in the rows of `lists`
    shifted=Whole,
    changes=Whole,
    queue_head=Whole,
    queue_size=Whole,
    journal_size=Whole,
    least_missed=Whole,  # the station that is cheapest to close
    open_slack=float,  # how far the quick estimate of such a move has lately been too high
    swap_slack=float,
    close_slack=float,
    typical_rise=float,
    best_cost=float,
    best_violation=float,
    best_open=Whole,
)


class State(NamedTuple):
    """All that a search reads and writes. `sites` has a record for each facility, and a last one for nobody."""

    run: Records
    """One record."""
    clients: Records
    sites: Records
    trips: TripLists
    second_rank: Any
    """Of each client's second station. It stands apart from `clients` because scans read little else."""
    opened: Ints
    lists: Ints
    """Scratch rows, named below."""
    linked: Ints
    """Scratch for `solvers.problem.kernels.layout`."""
    between: Any
    """Road km between facilities, or empty where their coordinates tell."""
    link_start: Ints
    links: Any
    """As `solvers.problem.layout.Links` has them."""
    signal: Floats
    """How far the clock says that the search has come. At 1 it ends."""
    pricing: Pricing
    limits: Limits
    totals: Floats
    """For each of `limits.rows`, the least that the open stations can add up to at their loads."""
    least_use: Floats
    """By facility and row: what it adds to `totals` at its present load."""


SCANNED, SHIFTED, CHANGED, QUEUE, BEST_OPEN, FRONTIER, JOURNAL, JOURNAL_TO = range(8)
LIST_COUNT = 8

# A violation starts above 0 where its limit is only just broken, so that mending it always pays.
_LEAST_LOAD_VIOLATION = 0.01
_ROUNDING = 1e-11
_DRAWS_FOR_A_VIOLATOR = 30


@hot_step
def listed_site(state: State, index: int, rank: int) -> int:
    """Return the site at this rank of a client's list."""
    return as_int(state.trips.near[state.clients[index].start + rank].site)


@hot_step
def trip_cost(state: State, client: Any, entry: Any) -> float:
    """What all the client's visits cost on this trip, with the penalty."""
    price = trip_price(state.pricing.prices, state.trips, entry, client.cover_km)
    return client.load * price + state.run[0].penalty * client.weight * trip_violation(entry.km, state.run[0].max_km)


@hot_step
def cost_at_load(state: State, site: Any, load: float) -> tuple[float, float]:
    """A station's cost with its penalty, and its violation, at `load` visits a day."""
    cost, outside = sized_cost(state.pricing, site.kind, load)
    if outside == 0:
        return cost, 0.0
    violation = _LEAST_LOAD_VIOLATION + outside / state.run[0].typical_load
    return cost + state.run[0].penalty * violation, violation


@hot_step
def set_cost(run: Any, item: Any, cost: float, violation: float) -> None:
    """Give a client or a station a new cost and violation, and keep the totals."""
    run.cost += cost - item.cost
    run.violation += violation - item.violation
    run.violators += as_int(violation > 0) - as_int(item.violation > 0)
    item.cost = cost
    item.violation = violation


@hot_step
def add_load(state: State, station: int, load: float, members: int) -> None:
    """Change a station's visits a day and its count of clients, and list it to be priced again."""
    run = state.run[0]
    site = state.sites[station]
    site.members += members
    site.load = site.load + load if site.members else 0.0
    if not site.changed:
        site.changed = True
        state.lists[CHANGED, run.changes] = station
        run.changes += 1


@hot_step
def total_cost(run: Any) -> float:
    """The objective, without its constant, and every penalty."""
    return run.cost + run.penalty * run.plan_violation


@hot_step
def is_feasible(run: Any) -> bool:
    """Whether no limit is broken."""
    return run.violators == 0 and run.plan_violation == 0


@hot_step
def noise(run: Any) -> float:
    """Changes of cost smaller than this are rounding."""
    return _ROUNDING * (abs(run.cost) + run.penalty)


@hot_step
def enqueue(state: State, item: Any, index: int) -> None:
    """Put a facility in the ring of those that the descent has yet to look at."""
    run = state.run[0]
    if not item.queued:
        item.queued = True
        at = run.queue_head + run.queue_size
        state.lists[QUEUE, at if at < state.lists.shape[1] else at - state.lists.shape[1]] = index
        run.queue_size += 1


@hot_step
def dequeue(state: State) -> Any:
    """The oldest index in the ring. The caller clears its `queued`."""
    run = state.run[0]
    index = state.lists[QUEUE, run.queue_head]
    run.queue_head = run.queue_head + 1 if run.queue_head + 1 < state.lists.shape[1] else 0
    run.queue_size -= 1
    return index


@hot_step
def remember(state: State, what: int, where: int) -> None:
    """Note a change, so that it can be undone. A journal that fills up counts on, and can then undo nothing."""
    run = state.run[0]
    if run.journal_size < state.lists.shape[1]:
        state.lists[JOURNAL, run.journal_size] = what
        state.lists[JOURNAL_TO, run.journal_size] = where
    run.journal_size += 1


@hot_step
def may_open(state: State, index: int) -> bool:
    """Say whether a site is closed and not tabu."""
    return state.sites[index].slot < 0 and state.sites[index].tabu_until <= state.run[0].kicks


@hot_step
def may_close(state: State, index: int) -> bool:
    """Say whether a site is open and need not be."""
    return state.sites[index].slot >= 0 and not state.sites[index].forced


@hot_step
def may_move(state: State, opening: int, closing: int) -> bool:
    """Whether both are allowed, and the count of stations stays in its range. Either may be -1."""
    run = state.run[0]
    if opening >= 0 and not may_open(state, opening):
        return False
    if closing >= 0 and not may_close(state, closing):
        return False
    return run.fewest <= run.open + as_int(opening >= 0) - as_int(closing >= 0) <= run.most


@hot_step
def is_violator(state: State, index: int) -> bool:
    """Whether a client, or its station, breaks a limit."""
    return state.clients[index].violation > 0 or state.sites[state.clients[index].first].violation > 0


@hot_step
def prefer_violator(state: State, index: int, odds: float) -> int:
    """This client; or, with these odds while limits are broken, a violator if a few draws find one."""
    run = state.run[0]
    for _ in range(_DRAWS_FOR_A_VIOLATOR if run.violators and chance(run) < odds else 0):
        if is_violator(state, index):
            break
        index = pick(run, len(state.clients))
    return index
