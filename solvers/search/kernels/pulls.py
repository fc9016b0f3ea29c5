"""How a move shares the visits out anew: roughly, from the points in its sites' reach alone, and then exactly.

While a move is priced, the sites that it changes have a `size` of 0, so that loops over stations pass them by.
Passing visits are one more point, which is in reach of every site.
"""

from solvers.problem.kernels.designs import CLOSED
from solvers.runtime.kernels.jit import as_int, hot_step, step
from solvers.search.kernels.state import State
from solvers.search.kernels.stations import marginal_cost, priced, set_load_after, touch_station

_CANCELLED = 1e-6
"""Where a subtraction leaves less than this share of a point's pulls, they are added up again."""


@hot_step
def size_of(state: State, option: int) -> float:
    """An option's pull before appeal and decay."""
    return 0.0 if option == CLOSED else state.designs.designs[state.designs.options[option].design].size


@hot_step
def rate_of(visits: float, pulls: float) -> float:
    """A point's visits a day for each unit of pull."""
    return visits / pulls if pulls > 0 else 0.0


@hot_step
def _reach_of(state: State, index: int) -> tuple[int, int, int]:
    """For a site in one year: where its entries of `reach` start and end, and that year's first point."""
    site = state.site_years[index]
    return state.reach.start[site.site], state.reach.start[site.site + 1], site.year * state.run[0].points


@hot_step
def _add_up_again(state: State, index: int) -> None:
    """Set a point's `pulls_after` and `marginal_after` from its list of stations."""
    lists = state.lists[index]
    pulls = lists.others
    marginal = 0.0
    for entry in range(lists.start, lists.start + lists.count):
        station = state.stations[state.open_site[entry]]
        pull = station.size * state.open_decay[entry]
        pulls += pull
        marginal += pull * station.marginal
    state.points[index].pulls_after = pulls
    state.points[index].marginal_after = marginal
    state.run[0].work += 3 + lists.count // 2


@step
def _touch_points(state: State, first_change: int) -> None:
    """List the points in reach of the move's sites, and take those sites' present pulls out of their sums."""
    run = state.run[0]
    reach = state.reach
    run.mark += 1
    mark = run.mark
    touched = 0
    for at in range(first_change, run.changes):
        site = state.changes[at].index
        size = size_of(state, state.site_years[site].option)
        marginal = state.stations[site].marginal
        start, end, first_point = _reach_of(state, site)
        run.work += 4 * (end - start)
        for entry in range(start, end):
            index = first_point + reach.point[entry]
            point = state.points[index]
            if point.mark != mark:
                point.mark = mark
                point.pulls_after = point.pulls
                point.marginal_after = point.marginal
                state.touched_points[touched] = index
                touched += 1
            pull = size * reach.decay[entry]
            point.pulls_after -= pull
            point.marginal_after -= pull * marginal
            if point.pulls_after < _CANCELLED * point.pulls:
                _add_up_again(state, index)
    run.touched_points = touched


@hot_step
def _fed(state: State, index: int, pulls: float) -> float:
    """The visits a day that a point adds to its pool, when so much pulls on it."""
    return rate_of(state.feeders[index].spare, pulls) * (pulls - state.lists[index].others)


@step
def _feed_pools(state: State) -> float:
    """Change the pools' `rate_after` by what the touched points now add. Returns the rough change of cost."""
    run = state.run[0]
    cost = 0.0
    for at in range(run.touched_points):
        index = state.touched_points[at]
        feeder = state.feeders[index]
        if feeder.spare > 0:
            pool = state.points[feeder.pool]
            rise = rate_of(_fed(state, index, state.points[index].pulls_after) - feeder.fed, pool.pulls_after)
            pool.rate_after += rise
            cost += pool.marginal_after * rise
    run.work += run.touched_points
    return cost


@step
def _share_out(state: State) -> float:
    """Add the new pulls, and set the changed sites' loads. Returns the rough change of cost at all other stations."""
    run = state.run[0]
    reach = state.reach
    for at in range(run.changes):
        size = size_of(state, state.changes[at].option)
        start, end, first_point = _reach_of(state, state.changes[at].index)
        for entry in range(start, end if size else 0):
            state.points[first_point + reach.point[entry]].pulls_after += size * reach.decay[entry]
    cost = 0.0
    for at in range(run.touched_points):
        point = state.points[state.touched_points[at]]
        point.rate_after = rate_of(point.visits, point.pulls_after)
        cost += point.marginal_after * (point.rate_after - point.rate)
    if len(state.feeders):
        cost += _feed_pools(state)
    for at in range(run.changes):
        size = size_of(state, state.changes[at].option)
        start, end, first_point = _reach_of(state, state.changes[at].index)
        load = 0.0
        for entry in range(start, end if size else 0):
            load += reach.decay[entry] * state.points[first_point + reach.point[entry]].rate_after
        set_load_after(state, state.changes[at].index, size * load)
    return cost


@step
def rough_cost(state: State) -> float:
    """The change of cost at all stations, with those that the move leaves alone taken at their marginal cost."""
    run = state.run[0]
    for at in range(run.changes):
        state.stations[state.changes[at].index].size = 0.0
    _touch_points(state, as_int(0))
    cost = _share_out(state)
    for at in range(run.changes):
        site = state.site_years[state.changes[at].index]
        cost += run.penalty * (site.violation_after - site.violation)
        if site.option != CLOSED:
            cost -= priced(state, site.ledger, site.option, site.load, site.wait, site.lost)
        if site.option_after != CLOSED:
            cost += priced(state, site.ledger, site.option_after, site.load_after, site.wait_after, site.lost_after)
    return cost


@step
def shift_loads(state: State) -> None:
    """After `rough_cost`: touch the other stations whose loads change, and give each its exact load."""
    run = state.run[0]
    run.mark += 1
    mark = run.mark
    changed = run.touched_stations
    for at in range(run.touched_points):
        index = state.touched_points[at]
        lists = state.lists[index]
        change = state.points[index].rate_after - state.points[index].rate
        run.work += lists.count
        for entry in range(lists.start, lists.start + lists.count):
            station = state.stations[state.open_site[entry]]
            if station.mark != mark and station.size > 0:
                station.mark = mark
                station.shift = 0.0
                touch_station(state, as_int(state.open_site[entry]))
            station.shift += change * state.open_decay[entry]
    for at in range(changed, run.touched_stations):
        index = state.touched_stations[at]
        station = state.stations[index]
        set_load_after(state, index, max(state.site_years[index].load + station.size * station.shift, 0.0))


@step
def take_out(state: State) -> None:
    """Prepare `cost_if_added`, for a move whose last change so far closes a station."""
    last = state.run[0].changes - 1
    station = state.stations[state.changes[last].index]
    size = station.size
    station.size = 0.0
    _touch_points(state, last)
    station.size = size
    for at in range(state.run[0].touched_points):
        point = state.points[state.touched_points[at]]
        point.rate_after = rate_of(point.visits, point.pulls_after)


@hot_step
def cost_if_added(state: State, site: int, size: float, marginal: float) -> float:
    """After `take_out`: the rough cost of a station of this size and marginal cost, in one pass over its points."""
    reach = state.reach
    mark = state.run[0].mark
    start, end, first_point = _reach_of(state, site)
    cost = 0.0
    for entry in range(start, end if size else 0):
        index = first_point + reach.point[entry]
        point = state.points[index]
        is_touched = point.mark == mark
        pulls = point.pulls_after if is_touched else point.pulls
        of_others = point.marginal_after if is_touched else point.marginal
        rate = point.rate_after if is_touched else point.rate
        pull = size * reach.decay[entry]
        cost += (of_others + marginal * pull) * rate_of(point.visits, pulls + pull) - of_others * rate
        if len(state.feeders) and state.feeders[index].spare > 0:
            pool = state.points[state.feeders[index].pool]
            a_visit = pool.marginal / pool.pulls if pool.pulls > 0 else marginal
            cost += a_visit * (_fed(state, index, pulls + pull) - _fed(state, index, pulls))
    state.run[0].work += end - start
    return cost


@step
def enter_lists(state: State, index: int) -> None:
    """Add a station to the list of each point in its reach."""
    start, end, first_point = _reach_of(state, index)
    for entry in range(start, end):
        lists = state.lists[first_point + state.reach.point[entry]]
        state.open_site[lists.start + lists.count] = index
        state.open_decay[lists.start + lists.count] = state.reach.decay[entry]
        lists.count += 1
    state.run[0].work += 4 * (end - start)


@hot_step
def _leave_lists(state: State, index: int) -> None:
    start, end, first_point = _reach_of(state, index)
    for entry in range(start, end):
        lists = state.lists[first_point + state.reach.point[entry]]
        lists.count -= 1
        last = lists.start + lists.count
        at = last
        while state.open_site[at] != index:
            at -= 1
        state.open_site[at] = state.open_site[last]
        state.open_decay[at] = state.open_decay[last]
        state.run[0].work += 4 + (last - at) // 3


@step
def relist_changed(state: State) -> None:
    """As a move is made, and before its options are: keep the points' lists of stations true."""
    for at in range(state.run[0].changes):
        index = state.changes[at].index
        if state.site_years[index].option == CLOSED:
            enter_lists(state, index)
        elif state.site_years[index].option_after == CLOSED:
            _leave_lists(state, index)


@step
def settle_station(state: State, index: int) -> None:
    """Bring a station's size and marginal cost up to date."""
    site = state.site_years[index]
    state.stations[index].size = size_of(state, site.option)
    state.stations[index].marginal = 0.0 if site.option == CLOSED else marginal_cost(state, site)


@step
def settle_point(state: State, index: int) -> None:
    """Its sums are always made afresh from its list, so that no rounding piles up in them."""
    point = state.points[index]
    _add_up_again(state, index)
    point.pulls = point.pulls_after
    point.marginal = point.marginal_after
    point.rate = rate_of(point.visits, point.pulls)
    if len(state.feeders) and state.feeders[index].spare > 0:
        feeder = state.feeders[index]
        pool = state.points[feeder.pool]
        fed = _fed(state, index, point.pulls)
        pool.visits = max(pool.visits + fed - feeder.fed, 0.0)
        pool.rate = rate_of(pool.visits, pool.pulls)
        feeder.fed = fed
