"""Partition crossover: taking from a second plan each part of the map in which it is better.

The stations in which two plans differ fall into components that trade no clients with each other. Each component can
be taken from either plan, at a change of cost that hardly depends on the others.
"""

import itertools

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from evplanner.arrays import Bools, Floats, Ints
from solvers.operators.swaps.kernels.search import try_components
from solvers.operators.swaps.state import SwapSearch

_MOST_BARRED = 12


def cross(search: SwapSearch, donor: Ints) -> None:
    """Improve the present plan with the components of `donor`, a plan's facilities in ascending order."""
    own = search.opened
    components = _components(search, own, donor)
    if not components or search.state.signal[0] >= 1:
        return
    slots = search.state.sites["slot"]
    was_open = slots >= 0
    growth = [len(component) - 2 * int(was_open[component].sum()) for component in components]
    changes = _try(search, components)
    if search.run["layout_limited"]:
        _try_barred_pairs(search, [components[at] for at in np.flatnonzero(np.isinf(changes))], was_open)
    if search.run["fewest"] < search.run["open"] < search.run["most"]:
        return
    # At a limit on the count, one component can gain a station only as another gives one up.
    is_unchanged = (slots >= 0) == was_open
    untaken = [at for at in np.argsort(changes) if is_unchanged[components[at][0]]]
    gaining = [components[at] for at in untaken if growth[at] == 1]
    losing = [components[at] for at in untaken if growth[at] == -1]
    _try(search, [np.concatenate(pair) for pair in zip(gaining, losing, strict=False)])


def _try_barred_pairs(search: SwapSearch, barred: list[Ints], was_open: Bools) -> None:
    """One component may cut a link that another, far away, makes good."""
    slots = search.state.sites["slot"]
    for one, other in itertools.combinations(barred[:_MOST_BARRED], 2):
        both = np.concatenate([one, other])
        if ((slots[both] >= 0) == was_open[both]).all():
            _try(search, [both])


def _components(search: SwapSearch, own: Ints, donor: Ints) -> list[Ints]:
    """In each, the facilities to open come first, so that no client is ever left with no station."""
    differing = np.setxor1d(own, donor)
    if not len(differing):
        return []
    ours = search.state.clients["first"].copy()
    search.open(donor)
    theirs = search.state.clients["first"].copy()
    search.open(own)
    traded = np.isin(ours, differing) & np.isin(theirs, differing)
    size = len(search.state.sites)
    links = coo_array((np.ones(traded.sum()), (ours[traded], theirs[traded])), shape=(size, size))
    component = connected_components(links, directed=False)[1][differing]
    order = np.lexsort((np.isin(differing, own), component))
    return np.split(differing[order], np.flatnonzero(np.diff(component[order])) + 1)


def _try(search: SwapSearch, components: list[Ints]) -> Floats:
    changes = np.zeros(len(components))
    if components:
        try_components(search.state, np.concatenate(components), np.cumsum([0, *map(len, components)]), changes)
    return changes
