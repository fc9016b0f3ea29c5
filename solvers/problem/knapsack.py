"""One design for each station, such that all of them together hold the limits on totals.

This is a multiple-choice knapsack. A price on each limit brings it close, and exchanges use up what is left.
"""

import math

import numpy as np

from evplanner.arrays import TINY, TOLERANCE, Floats, Ints

# A price is sought between these multiples of the spread of costs over the spread of amounts. That many bisections
# of its logarithm find it to one part in 100,000.
_LOWEST_PRICE = 1e-12
_HIGHEST_PRICE = 1e4
_BISECTIONS = 22
# One limit's price changes what another's must be, so several are each set this many times.
_PRICE_ROUNDS = 3
# Changes at two stations at once are drawn from this many options, those of least reduced cost.
_SHORTLIST = 200
_MOST_EXCHANGES = 100
_LEAST_GAIN_SHARE = 1e-12


def excess(totals: Floats, most: Floats) -> Floats:
    """Add up the shares by which the totals are over their limits. The first axis of `totals` has the limits."""
    misses = np.zeros(totals.shape[1:])
    for total, limit in zip(totals, most.tolist(), strict=True):
        misses += np.maximum(total - limit, 0) / np.maximum(np.abs(total), abs(limit) or TINY)
    return misses


def limit_prices(cost: Floats, usage: Floats, most: Floats, prices: Floats) -> tuple[Floats, Floats]:
    """Set each limit's price in turn, from these `prices`, to the least at which the stations' own choices hold it.

    Returns the new prices, and the costs with them added. The other arguments are as `fit_totals` takes them.
    """
    spread = np.ptp(cost[np.isfinite(cost)]) or 1.0
    prices = prices.copy()
    priced = cost + (prices[:, None, None] * usage).sum(axis=0)
    for row, amounts in enumerate(usage):
        priced = priced - prices[row] * amounts
        prices[row] = _price_to_hold(priced, amounts, most[row], spread / (np.ptp(amounts) or 1.0))
        priced = priced + prices[row] * amounts
    return prices, priced


def fit_totals(cost: Floats, usage: Floats, most: Floats) -> tuple[Ints, Floats]:
    """Return each station's option, and each limit's shadow price.

    `cost` is by station and option, and infinite for an option that is not allowed. `usage` is by limit, station and
    option. Each limit's total should be at most its entry of `most`.
    """
    prices = np.zeros(len(usage))
    for _ in range(_PRICE_ROUNDS if len(usage) > 1 else 1):
        prices, priced = limit_prices(cost, usage, most, prices)
    chosen = priced.argmin(axis=1)
    reduced_cost = priced - priced.min(axis=1, keepdims=True)
    for _ in range(_MOST_EXCHANGES):
        if not _exchange(chosen, np.concatenate([cost[None], usage]), reduced_cost, most):
            break
    return chosen, prices


def _price_to_hold(cost: Floats, amounts: Floats, limit: float, unit: float) -> float:
    """The least price on the amounts at which the stations' own choices add up to no more than the limit."""
    stations = np.arange(len(cost))

    def holds(price: float) -> bool:
        chosen = (cost + price * amounts).argmin(axis=1)
        return bool(amounts[stations, chosen].sum() <= limit)

    if holds(0.0):
        return 0.0
    too_low = _LOWEST_PRICE * unit
    enough = _HIGHEST_PRICE * unit
    for _ in range(_BISECTIONS):
        middle = math.sqrt(too_low * enough)
        if holds(middle):
            enough = middle
        else:
            too_low = middle
    return enough


def _exchange(chosen: Ints, tables: Floats, reduced_cost: Floats, most: Floats) -> bool:
    """Make the best change at one station or two: first for coming within the limits, then for cost.

    `tables` has the cost, and then each limit's usage. False if no change gains.
    """
    width = reduced_cost.shape[1]
    now = tables[:, np.arange(len(chosen)), chosen]
    changes = (tables - now[:, :, None]).reshape(len(tables), -1)
    singles = np.flatnonzero(np.isfinite(changes[0]))
    shortlist = singles[np.argsort(reduced_cost.ravel()[singles], kind="stable")[:_SHORTLIST]]
    first, second = (shortlist[which] for which in np.nonzero(shortlist[:, None] // width < shortlist // width))
    tried = np.hstack([changes.take(singles, axis=1), changes.take(first, axis=1) + changes.take(second, axis=1)])
    totals = now[1:].sum(axis=1)
    misses = excess(totals[:, None] + tried[1:], most)
    best = int(np.where(misses <= misses.min(), tried[0], np.inf).argmin())
    comes_nearer = misses[best] < excess(totals, most) * (1 - TOLERANCE)
    costs_less = tried[0, best] < -_LEAST_GAIN_SHARE * np.abs(now[0]).sum()
    if not (comes_nearer or costs_less):
        return False
    pair = best - len(singles)
    for cell in [singles[best]] if pair < 0 else [first[pair], second[pair]]:
        chosen[cell // width] = cell % width
    return True
