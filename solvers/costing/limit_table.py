"""A study's limits on totals, laid out against the options of its design table."""

import math

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints
from evplanner.model.study import Study
from evplanner.scoring.quantities import BUILD_QUANTITIES, COVERED_VISITS, UNSERVED_VISITS
from evplanner.scoring.total_limits import total_limits
from solvers.kernels.limits import SITE_ROW, Limits
from solvers.runtime.kernels.jit import Records

# Twice the evaluator's, so that no order of adding up can shut out a plan that it accepts.
SLACK = 2 * TOLERANCE


class LimitTable:
    """`site_limits` are the limits on what is built, but for the count of all stations. A row is an index into them."""

    def __init__(self, study: Study, built: Floats, kinds: Records, site_of_kind: Ints) -> None:
        """`built` is by quantity and option. `site_of_kind` has a row of Sites for each kind."""
        limits = [limit for limit in total_limits(study) if not limit.is_station_count]
        self.site_limits = [limit for limit in limits if limit.is_on_sites]
        self.cover_limits = [limit for limit in limits if limit.quantity == COVERED_VISITS]
        unserved = (limit.high for limit in limits if limit.quantity == UNSERVED_VISITS)
        self.most_unserved = min(unserved, default=math.inf)
        """Visits a day."""
        self._options_of_kind = kinds["end"] - kinds["start"]

        rows = np.zeros(len(self.site_limits), SITE_ROW)
        member = np.ones((len(kinds), len(rows)), dtype=bool)
        least = np.zeros(member.shape)
        most = np.zeros(member.shape)
        for row, limit in enumerate(self.site_limits):
            quantity = list(BUILD_QUANTITIES).index(limit.quantity)
            if limit.members is not None:
                member[:, row] = limit.members[site_of_kind]
            least[:, row] = member[:, row] * np.minimum.reduceat(built[quantity], kinds["start"])
            most[:, row] = member[:, row] * np.maximum.reduceat(built[quantity], kinds["start"])
            rows[row] = quantity, limit.low, limit.high, (least[:, row] < most[:, row]).any()

        point_member = np.ones((len(study.demand), len(self.cover_limits)), dtype=bool)
        for row, limit in enumerate(self.cover_limits):
            if limit.members is not None:
                point_member[:, row] = limit.members
        least_covered = np.array([limit.low for limit in self.cover_limits], dtype=float)
        self.arrays = Limits(rows, built, member, least, most, least_covered, point_member)
        self.low: Floats = rows["low"].copy()
        self.high: Floats = rows["high"].copy()

    def __len__(self) -> int:
        return len(self.site_limits)

    @property
    def price_count(self) -> int:
        """How many shadow prices there are: one for each row, and a last one for `most_unserved` if it is finite."""
        return len(self) + math.isfinite(self.most_unserved)

    def usage(self, kinds: Ints, options: Ints) -> Floats:
        """What options of these kinds add to each row's total. The two broadcast, and rows are a new first axis."""
        amounts = self.arrays.built[:, options][self.arrays.rows["quantity"]]
        member: Bools = self.arrays.member.T[:, kinds]
        return amounts * member

    def charges(self, prices: Floats) -> Floats:
        """For each option, what it adds to the rows at these prices, one for a unit of each row."""
        charges = np.zeros(self.arrays.built.shape[1])
        for row in np.flatnonzero(prices):
            member = np.repeat(self.arrays.member[:, row], self._options_of_kind)
            charges += prices[row] * member * self.arrays.built[self.arrays.rows["quantity"][row]]
        return charges

    def most_stations(self, least: Floats) -> int:
        """How many candidates fit under every row, where `least` has what each must add, by candidate and row."""
        totals = np.cumsum(np.sort(least, axis=0), axis=0)
        return int((totals <= self.high * (1 + SLACK)).all(axis=1).sum())
