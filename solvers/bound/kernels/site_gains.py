"""What each site would gain on its own, at given prices for the clients."""

from typing import NamedTuple

from evplanner.arrays import Floats, Ints
from solvers.problem.kernels.costs import trip_amounts, trip_price
from solvers.problem.kernels.quantities import FIRST_TRIP_QUANTITY
from solvers.problem.kernels.trip_lists import TripLists
from solvers.runtime.kernels.jit import Records, hot_step, kernel


class TripDual(NamedTuple):
    """The arrays of clients are by year and client, and those of sites by year and site, as in the search state."""

    lists: TripLists
    clients: Records
    classes: Records
    prices: Floats
    """By ledger and column."""
    covered_price: Floats
    """For each client, what a covered visit costs beyond `prices`."""
    offered: Floats
    """For each client, the share of its greatest saving that a site gains by serving it. It gets the rest anyway."""
    opened: Floats
    """For each site, from 0 to 1."""
    gains: Floats
    """Filled for each site."""
    slopes: Floats
    """Filled for each client: the rise of the bound with `offered`."""
    amounts: Floats
    """Filled by ledger and column."""
    covered: Floats
    """Filled for each client, in visits a day."""


@hot_step
def _cost(dual: TripDual, index: int, trip: int) -> float:
    client = dual.clients[index]
    entry = dual.lists.near[trip]
    price = trip_price(dual.prices[client.ledger], dual.classes[client.service], entry, client.cover_km)
    return price if entry.km > client.cover_km else price + dual.covered_price[index]


@hot_step
def _count(dual: TripDual, index: int, trip: int, share: float) -> None:
    client = dual.clients[index]
    entry = dual.lists.near[trip]
    amounts = trip_amounts(dual.classes[client.service], entry.km, entry.hours, client.cover_km)
    for column in range(len(amounts)):
        dual.amounts[client.ledger, FIRST_TRIP_QUANTITY + column] += share * client.visits * amounts[column]
    dual.covered[index] += 0.0 if entry.km > client.cover_km else share * client.visits


@kernel
def trip_gains(dual: TripDual, costs: Floats, counts: bool) -> float:
    """Add to `gains`, and return the cost of the trips with every site closed. `costs` is scratch, as long as a list.

    If it `counts`, it adds instead to the three last arrays, for the sites that are `opened`.
    """
    lists = dual.lists
    sites = len(lists.start) - 1
    total = 0.0
    for index in range(len(dual.clients)):
        client = dual.clients[index]
        first = client.first_trip
        length = lists.length[index % len(lists.length)]
        best = length
        for rank in range(length, -1, -1):
            costs[rank] = _cost(dual, index, first + rank)
            best = rank if costs[rank] < costs[best] else best
        offered = dual.offered[index]
        level = costs[best] + offered * (costs[length] - costs[best])
        total += client.visits * level
        claims = 0.0
        for rank in range(length):
            site = client.year * sites + lists.near[first + rank].site
            if not counts:
                dual.gains[site] += client.visits * max(level - costs[rank], 0.0)
            elif costs[rank] <= level and costs[rank] < costs[length] and dual.opened[site] > 0:
                claims += dual.opened[site]
                _count(dual, index, first + rank, dual.opened[site])
        if counts:
            dual.slopes[index] = client.visits * (costs[length] - costs[best]) * (1 - claims)
            _count(dual, index, first + best, (1 - offered) * (1 - claims))
            _count(dual, index, first + length, offered * (1 - claims))
    return total


class SocketDual(NamedTuple):
    """For one year. An entry is a capacity that a place may have. A place's entries lie together, the least first."""

    start: Ints
    places: Ints
    """Client by client from `start`, the places in reach."""
    first_entry: Ints
    """For each place, with a last one for the end."""
    capacity: Floats
    visits: Floats
    """For each client, like `worth`."""
    worth: Floats
    taken: Floats
    """For each entry, from 0 to 1."""
    gains: Floats
    """Filled for each entry."""
    served: Floats
    """Filled for each client, in visits a day at the entries that are taken."""


@kernel
def socket_gains(dual: SocketDual, worthiest_first: Ints, next_entry: Ints, sums: Floats) -> None:
    """Fill each capacity with the visits in reach that are worth most. The last two arrays are scratch, by place."""
    for place in range(len(next_entry)):
        next_entry[place] = dual.first_entry[place]
        sums[place, 0] = sums[place, 1] = sums[place, 2] = 0.0
        for entry in range(dual.first_entry[place], dual.first_entry[place + 1]):
            sums[place, 2] += dual.taken[entry]
    for client in worthiest_first:
        visits = dual.visits[client]
        served = 0.0
        for at in range(dual.start[client], dual.start[client + 1]):
            place = dual.places[at]
            filled = sums[place, 0]
            entry = next_entry[place]
            while entry < dual.first_entry[place + 1] and dual.capacity[entry] <= filled + visits:
                dual.gains[entry] = sums[place, 1] + (dual.capacity[entry] - filled) * dual.worth[client]
                served += dual.taken[entry] * (dual.capacity[entry] - filled)
                sums[place, 2] -= dual.taken[entry]
                entry += 1
            next_entry[place] = entry
            served += sums[place, 2] * visits
            sums[place, 0] += visits
            sums[place, 1] += visits * dual.worth[client]
        dual.served[client] = served
    for place in range(len(next_entry)):
        for entry in range(next_entry[place], dual.first_entry[place + 1]):
            dual.gains[entry] = sums[place, 1]
