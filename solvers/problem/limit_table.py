"""The rows of one year, laid out against the options of a design table."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints
from evplanner.model.study import Study
from solvers.problem.kernels.limits import SITE_ROW, Limits
from solvers.problem.kernels.quantities import LOST
from solvers.problem.rows import Row, power_may_fall, stated_rows
from solvers.runtime.kernels.jit import Records

SLACK = 2 * TOLERANCE
"""Twice the evaluator's tolerance, so that no order of adding up can shut out a plan that it accepts."""


class SiteRow(NamedTuple):
    """A limit on what stands in one year: `factor` × the total of a built quantity is at most `most`."""

    quantity: int
    factor: float
    most: float
    sites: Bools | None


def rows_on_sites(study: Study) -> Iterator[tuple[Row, int]]:
    """Yield each row that counts one built quantity alone, with that quantity. The count of stations is left out."""
    for row in stated_rows(study):
        if row.built.any() and not (row.traffic.any() or row.is_count):
            yield row, int(np.flatnonzero(row.built.any(axis=0))[0])


def rows_implied_in(study: Study, year: int) -> list[SiteRow]:
    """Return limits that every feasible plan holds in this year alone. Without Years they are the study's own.

    What stands then was paid at the lowest prices so far or more, and it is still there in each later year.
    """
    rows = []
    for row, quantity in rows_on_sites(study):
        factor = float(np.cumsum(row.built[::-1, quantity])[::-1][: year + 1].min())
        comes_later = row.year > year and factor > 0 and not power_may_fall(study)
        if (row.year == year or comes_later) and not row.is_implied:
            rows.append(SiteRow(quantity, factor, row.most, row.sites))
    return rows


class LimitTable:
    """`most` has the limit of each row on what is built, and `most_unserved` is in visits a day."""

    def __init__(
        self, study: Study, year: int, site_rows: Sequence[SiteRow], built: Floats, kinds: Records, site_of_kind: Ints
    ) -> None:
        """`built` is by quantity and option, and `site_of_kind` has a row of Sites for each kind."""
        of_the_year = [row for row in stated_rows(study) if row.year == year]
        self.most_unserved = min((row.most for row in of_the_year if row.traffic[year, LOST] > 0), default=math.inf)
        self._options_of_kind = kinds["end"] - kinds["start"]
        rows = np.zeros(len(site_rows), SITE_ROW)
        member = np.ones((len(kinds), len(rows)), dtype=bool)
        least = np.zeros(member.shape)
        self.largest = np.zeros(len(rows))
        """For each row, the most by which one station can change it."""
        for index, (quantity, factor, most, sites) in enumerate(site_rows):
            if sites is not None:
                member[:, index] = sites[site_of_kind]
            ends = [each.reduceat(factor * built[quantity], kinds["start"]) for each in (np.minimum, np.maximum)]
            least[:, index], greatest = member[:, index] * np.array(ends)
            self.largest[index] = np.abs([least[:, index], greatest]).max(initial=0)
            rows[index] = quantity, factor, most, (least[:, index] < greatest).any()
        covers = [(row.covered[0], -row.most) for row in of_the_year if row.covered and row.covered[1] < 0]
        point_member = np.array([points for points, _ in covers], dtype=bool).reshape(-1, len(study.demand))
        least_covered = np.array([visits for _, visits in covers], dtype=float)
        self.arrays = Limits(rows, built, member, least, least_covered, point_member.T.copy())
        self.most: Floats = rows["most"].copy()

    def __len__(self) -> int:
        return len(self.most)

    @property
    def priced_limits(self) -> Floats:
        """The limits that get a shadow price: each row's, and then `most_unserved` if it is finite."""
        return np.append(self.most, [self.most_unserved] * math.isfinite(self.most_unserved))

    def usage(self, kinds: Ints, options: Ints) -> Floats:
        """Return what options of these kinds add to each row. The two broadcast, and rows are a new first axis."""
        rows = self.arrays.rows
        amounts = self.arrays.built[:, options][rows["quantity"]] * self.arrays.member.T[:, kinds]
        return np.asarray((amounts.T * rows["factor"]).T)

    def charges(self, prices: Floats) -> Floats:
        """Return what each option adds to the rows at these prices, one for a unit of each row."""
        charges = np.zeros(self.arrays.built.shape[1])
        for index in np.flatnonzero(prices):
            row = self.arrays.rows[index]
            member = np.repeat(self.arrays.member[:, index], self._options_of_kind)
            charges += prices[index] * row["factor"] * member * self.arrays.built[row["quantity"]]
        return charges

    def most_stations(self, kinds: Ints) -> int:
        """Count how many sites fit under every row with their least designs. `kinds` is by site and class, or -1."""
        least = np.where((kinds >= 0)[..., None], self.arrays.least[kinds], np.inf).min(axis=1)
        fits = np.cumsum(np.sort(least, axis=0), axis=0) <= self.most * (1 + SLACK)
        return int((fits | (self.arrays.rows["factor"] < 0)).all(axis=1).sum())
