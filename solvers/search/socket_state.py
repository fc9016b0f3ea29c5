"""The part of the search state that holds the flow of visits to sockets."""

import numpy as np

from evplanner.scoring.quantities import BUILD_QUANTITIES
from solvers.problem.problem import Problem
from solvers.search.kernels import state as records

_FEW_PLACES = 64
"""With no more, every search for a path goes to its end."""
_MOST_SCANS = 6
_SCANS_IN_ALL = 2_000_000
"""For one exact change at every place. With no limit, cutting a city's waste takes time with its square."""
_ROUNDING = 1e-13
"""A share of all visits."""
_JOURNAL = 1 << 20
_JOURNAL_A_CLIENT = 64


def socket_state(problem: Problem, is_exact: bool) -> records.Sockets:
    """Lay out a flow in which every visit is unserved. Unless it `is_exact`, moves look only nearby for a path."""
    flow = np.zeros(1, records.FLOW)
    capacity = problem.table.built[list(BUILD_QUANTITIES).index("socket_visits")]
    if not problem.socket_uses:
        kinds = records.FLOW, records.PLACE, np.int32, records.SLOT, records.SLOTS, float, records.ENTRY, np.int64
        return records.Sockets._make(np.zeros(0, kind) for kind in kinds)
    study = problem.study
    reach = problem.socket_reach()
    years = np.arange(len(study.each_year))[:, None]
    clients = problem.clients
    places = np.zeros((len(years), len(reach.use)), records.PLACE)
    places["first"] = reach.start[:-1]
    places["end"] = reach.start[1:]
    places["first_point"] = years * len(clients.points)
    places["ledger"] = years * len(study.uses) + reach.use
    places["capacity"][:, len(problem.spots) :] = reach.rivals_capacity
    room = np.tile(1 + np.bincount(reach.point, minlength=len(clients.points)), len(years))
    slots_of = np.zeros(len(room), records.SLOTS)
    slots_of["first"] = places.size + room.cumsum() - room
    slots_of["end"] = slots_of["first"] + 1
    slots = np.zeros(places.size + room.sum(), records.SLOT)
    slots["visits"][slots_of["first"]] = np.ravel([clients.own_visits(each) for each in study.each_year])
    slots["place"][slots_of["first"]] = -1
    flow["places"] = len(reach.use)
    scans = max(_SCANS_IN_ALL // max(len(reach.use), 1), _MOST_SCANS) if is_exact else _MOST_SCANS
    flow["most_scans"] = np.iinfo(np.int64).max if len(reach.use) <= _FEW_PLACES else scans
    flow["least"] = _ROUNDING * problem.table.most_visits
    flow["epoch"] = 1
    longest = int(np.diff(reach.start).max(initial=0))
    journal = np.empty(_JOURNAL + _JOURNAL_A_CLIENT * len(years) * longest, records.ENTRY)
    queue = np.zeros(len(reach.use), dtype=np.int64)
    return records.Sockets(flow, places.ravel(), reach.point, slots, slots_of, capacity, journal, queue)
