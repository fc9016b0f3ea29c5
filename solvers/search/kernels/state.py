"""The state of one search.

A study with no Years has one year. Each site has a record for each year, at year × sites + site, and so has each
client, at year × clients + client. The traffic is added up in a ledger for each use in each year, at year × uses + use.
Fields that end in `_after` are those under the move that is being priced.

Everything that is minimised or limited is a row: a sum over what is built, what happens at the stations, and the trips.
Row 0 is the objective, and each other row's total must be at most its `limit`.

Effort is counted in `work`, at about 2 ns a unit. The small numbers added to it are rough costs of each loop.
"""

from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from solvers.problem.kernels.designs import Designs, Growth
from solvers.problem.kernels.layout import RUN_FIELDS, SITE_FIELDS
from solvers.problem.kernels.trip_lists import Reach, TripLists
from solvers.runtime.kernels.jit import Records, record

Whole = np.int64

MOST_SITES_CHANGED = 4
"""By one move, before its neighbours are sized anew."""
LEAST_VIOLATION = 0.1
"""Of a limit that is only just broken at one place. Wholly broken, it is 1 more."""
ADDS = 1
REMOVES = 2
SORTS_OF_MOVE = 4
"""A move's sort says whether it adds a station, or room for directed clients, and whether it removes any."""
SIZED, UNSIZED, SHIFTED = range(3)
STAGES = 3
"""Of a rough price: with the designs as they will be, before they are known, and after clients have shifted."""

POINT = record(
    visits=float,  # a day
    pulls=float,  # all that pulls on it, rivals included
    rate=float,  # visits a day for each unit of pull
    marginal=float,  # over our stations, Σ pull × the cost of one more visit there
    pulls_after=float,
    rate_after=float,
    marginal_after=float,
    mark=Whole,  # the last move that met it
)
"""A source of visits in one year, under choice: a client, or a use's pool of passing visits."""
POINT_LISTS = record(
    others=float,  # the pull of rivals and of charging elsewhere
    start=Whole,  # of its entries of `open_site` and `open_decay`
    count=Whole,
)
FEEDER = record(
    spare=float,  # the visits a day that it adds to its pool if our stations draw all of it
    fed=float,  # those that it adds now
    pool=Whole,  # an index of `points`
)
"""What a point adds to the passing visits, when our stations bring its drivers into the market."""
CLIENT = record(
    visits=float,  # a day
    diverted=float,  # those of them that come from another class
    mark=Whole,
    trip=np.int32,  # to its station; under choice, to its nearest
    trip_after=np.int32,
    first_trip=np.int32,
    best_site=np.int32,  # in the best plan; -1 leaves it to the nearest
    next=np.int32,  # in the linked list of its station's members
    previous=np.int32,
    year=np.int32,
    ledger=np.int32,
    cover_km=np.float32,
    service=np.int8,  # its class of demand
    queued=np.bool_,
    unsaved=np.bool_,
)
STATION = record(
    size=float,  # its pull before appeal and decay; 0 if it is closed or being changed
    shift=float,  # of its visits under the move, for each unit of size
    marginal=float,  # the cost of one more visit a day, as of the last refresh
    mark=Whole,
)
"""A site in one year, under choice: the fields that the innermost loops read."""
SITE_YEAR = record(
    option=Whole,
    option_after=Whole,
    best_option=Whole,
    load=float,  # visits a day
    wait=float,  # hours
    lost=float,  # a share of the load
    violation=float,
    trip_cost=float,  # of its members' trips
    diverted=float,
    load_after=float,
    wait_after=float,
    lost_after=float,
    violation_after=float,
    trip_cost_after=float,
    diverted_after=float,
    cost_after=float,  # at the present prices, with its penalty
    priced_in=Whole,  # the move for which `cost_after` holds
    touched_in=Whole,
    held_in=Whole,  # the move that keeps the option that it gave it
    head=Whole,  # its first member
    site=Whole,
    year=Whole,
    ledger=Whole,
    kind=Whole,
    terms=Whole,  # its index into `site_terms.start`
    unsaved=np.bool_,  # changed since the best plan was noted
)
SITE = record(
    kind=Whole,
    forced=np.bool_,  # open from the first year
    wanted=np.bool_,  # open by the last
    barred=np.bool_,
    **SITE_FIELDS,
)
YEAR = record(
    deepest=Whole,  # no client's trip lies farther down its list
    first_district=Whole,  # the rows that hold each district's coverage, if the least of them counts
    end_district=Whole,
    capacity_row=Whole,  # under directed assignment, the row by which all stations can carry all visits; or 0
)
CLASS = record(
    reach_hours=float,  # a longer trip is priced as one of these hours and km
    reach_km=float,
    max_km=float,
    peak_hours=float,  # while waste is taken out, the longest wait in any hour; or below 0 for any
    first_site=Whole,  # the sites of a use lie together
    end_site=Whole,
    temperature=float,  # kept here while another use has its turn, like the next
    expected_uphill=float,
    moves=Whole,
)
"""A class of demand, such as a use."""
SCALE = record(step=float, samples=float, stiffness=float, penalty=float, momentum=float)
"""Those fields of a row that depend on the size of the moves, kept for one use while another has its turn."""
TERM = record(row=np.int32, amounts=np.int32, factor=float)
"""What counts in a row: of a site, `factor` × a row of `built`; of a client, `factor` × its covered visits."""
ROW = record(
    total=float,
    change=float,  # under the move
    resizing=float,  # under a size that is being tried, beyond `change`
    limit=float,
    held_back=float,  # of the limit, while that is being released bit by bit
    multiplier=float,  # the objective's fall for one unit more of the limit
    stiffness=float,  # the rise of that price for each unit over the limit
    penalty=float,  # a further cost for each mean step over the limit
    step=float,  # the mean size of its changes
    touched_in=Whole,
    momentum=float,  # grows while the total stays far off its limit, and has the sign of the excess
    price=float,  # as of the last refresh
    samples=float,
    first_ledger=Whole,  # of those whose traffic it counts
    end_ledger=Whole,
    follows_loads=np.bool_,
    follows_trips=np.bool_,
    is_limit=np.bool_,
)
CHANGE = record(index=Whole, option=Whole)
"""Of one site in one year."""
RUN = record(
    random=np.uint64,
    work=Whole,
    moves=Whole,
    move=Whole,  # counts each time that pricing starts afresh
    mark=Whole,
    goes_whole=np.bool_,  # a client's visits all go to the station of its trip
    shares_visits=np.bool_,  # they are shared out by pull. With neither, loads are not worked out
    directed=np.bool_,
    redirects=np.bool_,  # moves send clients to other stations than their nearest
    has_queues=np.bool_,
    only_room_counts=np.bool_,  # a station's load changes no cost but its penalty
    resizes=np.bool_,  # under this move, the stations whose loads change are sized anew
    clients=Whole,  # in one year
    points=Whole,  # likewise
    changes=Whole,
    kicked=Whole,  # a client that the move sends elsewhere, or -1
    touched_points=Whole,
    touched_clients=Whole,
    touched_stations=Whole,
    touched_rows=Whole,
    traffic_rows=Whole,  # the first so many follow the traffic
    limit_rows=Whole,
    broken_rows=Whole,
    queue_head=Whole,
    queue_size=Whole,
    cursor=Whole,
    moves_a_window=Whole,  # after which moves are drawn somewhere else; or 0, where their window only slides
    uses=Whole,
    turn=Whole,  # the use at whose sites moves start
    first_site=Whole,  # those sites; or all, where the uses take no turns
    end_site=Whole,
    is_loading=np.bool_,  # the move goes to a whole plan, and is never undone
    unsaved=Whole,
    unsaved_clients=Whole,
    free_reviews=Whole,  # until limits on totals are priced
    released_by=float,  # the share of the work by which all of each limit is; or 0
    redirects_from=float,  # a share of the work
    strict_from=float,
    max_km=float,  # the least of any class
    hour_price=float,
    km_price=float,
    violation=float,  # at stations and of trips
    violators=Whole,
    violation_change=float,
    violators_change=Whole,
    penalty=float,  # for a unit of violation
    is_strict=np.bool_,  # no move may break a limit
    is_elastic=np.bool_,  # limits on totals give way before any other
    least_row_penalty=float,  # in temperatures
    softness=float,  # of the least coverage, as a share
    softening=float,  # what that adds to the move's cost
    temperature=float,
    expected_uphill=float,
    kick_temperature=float,  # a kick changes far less than a station's move does
    best_violation=float,
    best_cost=float,
    layout=float,  # the violation of the limits on the distances between stations
    layout_after=float,
    crowding_before=float,
    **RUN_FIELDS,
)


PLACE = record(
    capacity=float,  # visits a day
    capacity_before=float,
    first=Whole,  # its entries of `Sockets.reach`
    end=Whole,
    first_point=Whole,  # of its year
    ledger=Whole,
    parent=Whole,  # in the search that last met it
    mark=Whole,
    dry_in=Whole,  # the move in which it was found to lead to no unserved visit
    full_in=Whole,  # the `epoch` in which it was found to lead to no free socket
)
"""A site or a rival in one year, where its use has sockets."""
SLOT = record(visits=float, place=Whole)
"""The visits a day of one client at one place. In a client's first slot the place is -1, and they are unserved."""
SLOTS = record(first=Whole, end=Whole)
ENTRY = record(slot=Whole, visits=float)
FLOW = record(
    places=Whole,  # in one year
    most_scans=Whole,  # one change of capacity looks at no more places for a way to reroute visits
    least=float,  # fewer visits a day are rounding
    entries=Whole,  # of the journal
    is_shifted=np.bool_,  # the move has changed the flow
    adds=np.bool_,  # and it has added capacity
    epoch=Whole,  # counts the moves made that added capacity
)


class Sockets(NamedTuple):
    """The flow of visits to sockets. Its arrays are empty where none counts."""

    flow: Records
    places: Records
    reach: Any
    """Place by place, the clients in reach."""
    slots: Records
    """The first so many hold the places' loads. The rest are the clients', with room for every place in reach."""
    slots_of: Records
    """For each client in each year."""
    capacity: Floats
    """For each option."""
    journal: Records
    """What the slots held before the move changed them."""
    queue: Ints


class Terms(NamedTuple):
    """Runs of TERM."""

    start: Ints
    entries: Records


class State(NamedTuple):
    """All that a kernel reads and writes."""

    run: Records
    years: Records
    classes: Records
    sites: Records
    site_years: Records
    offers: Any
    """For each site in each year, its service under the move, or CLOSED."""
    clients: Records
    """Empty where no trip counts."""
    points: Records
    """Empty unless visits are shared out, like `lists` and `stations`."""
    lists: Records
    stations: Records
    feeders: Records
    """For each of `points`. Empty where no plan changes the number of passing visits."""
    rows: Records
    changes: Records
    scales: Records
    """By use and row. Empty where the uses take no turns."""
    reach: Reach
    sockets: Sockets
    trips: TripLists
    designs: Designs
    growth: Growth
    built: Floats
    """By a term's `amounts`, and option."""
    site_terms: Terms
    """By year and kind of site."""
    client_terms: Terms
    row_traffic: Floats
    """By row, ledger and column."""
    traffic_change: Floats
    """By ledger and column, what is not yet in the rows' changes."""
    traffic_prices: Floats
    """By ledger and column, with the limits at their prices as of the last refresh."""
    slack: Floats
    """By stage of pricing and sort of move, by how much a rough price is seldom too high."""
    open_site: Any
    """Point by point, the stations in reach, with their decay in `open_decay`."""
    open_decay: Floats
    near: Any
    """For each site, those that lie nearest. With no coordinates it has no columns."""
    focus: Ints
    """The sites at which moves start, or empty for all."""
    schedule: Ints
    """One site's option in each year, while a move is drawn."""
    opened: Ints
    """The sites that are open in the last year."""
    standing: Ints
    touched_points: Ints
    touched_clients: Ints
    touched_stations: Ints
    touched_rows: Ints
    queue: Ints
    unsaved: Ints
    unsaved_clients: Ints
    linked: Ints
    between: Floats
    link_start: Ints
    links: Any
    signal: Floats
