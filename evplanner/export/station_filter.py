"""Narrowing a plan's stations to one district, one use or one year."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Ints
from evplanner.model.plan import Station
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.schedule import builds_in


class StationFilter(NamedTuple):
    """A field that is blank lets every station pass. So does a name that the study lacks."""

    district: str = ""
    use: str = ""
    year: int | None = None
    """In which a station is built or enlarged."""

    def passes_sites(self, study: Study, rows: Ints) -> Bools:
        """Return which of these rows of Sites are of the district and the use."""
        passing = np.ones(len(rows), dtype=bool)
        uses = [each.use_name for each in study.uses]
        if self.district in study.districts.names:
            passing &= study.districts.of_site[rows] == study.districts.names.index(self.district)
        if self.use in uses:
            passing &= study.sites.terms.use[rows] == uses.index(self.use)
        return passing

    def passes(self, plan: Evaluation, stations: Sequence[Station]) -> Bools:
        """Return which of these stations pass. `plan` is the whole one, with all its years."""
        passing = self.passes_sites(plan.study, np.array([station.row for station in stations], dtype=int))
        years = [each.year for each in plan.study.years]
        if self.year in years:
            worked_on = {build.station.site for build in builds_in(plan, years.index(self.year))}
            passing &= np.array([station.site in worked_on for station in stations], dtype=bool)
        return passing


EVERY_STATION = StationFilter()
