"""Which part of a city is annealed next."""

import numpy as np

from evplanner.arrays import TINY, Bools, times
from evplanner.model.study import Study
from evplanner.model.travel import Spots
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.total_limits import total_limits

_STATIONS_A_REGION = (3, 20)
_NEIGHBOURS = 8
_LEAST_SEARCHED_ODDS = 0.4
_GROUP_ODDS = 0.3
_LONG_QUEUE = 0.97
_QUEUE_POWER = 2


class Regions:
    """It remembers how often each site has been in one."""

    def __init__(self, study: Study, rng: np.random.Generator) -> None:
        self._study = study
        self._rng = rng
        self._searches = np.zeros(len(study.sites))
        self._groups = [row.members[:-1] for row in total_limits(study) if row.is_on_sites and row.members is not None]
        districts = study.districts
        self._groups += [districts.of_site[:-1] == index for index in np.flatnonzero(districts.min_coverage > 0)]

    def next_in(self, plan: Evaluation) -> Bools:
        """Rows of Sites: those around a station, or those that share a limit with it and so compete from afar."""
        rng = self._rng
        spots = plan.traffic.spots
        centre = self._centre(plan)
        fewest, most = _STATIONS_A_REGION
        groups = [each for each in self._groups if each[spots.rows[centre]] and fewest < each[spots.rows].sum() <= most]
        if groups and rng.random() < _GROUP_ODDS:
            region = groups[rng.integers(len(groups))]
        else:
            region = self._ellipse(spots, centre)
        self._searches += region
        return region

    def _ellipse(self, spots: Spots, centre: int) -> Bools:
        """Its foci are this station and a neighbour, so that it holds the empty land between the two."""
        rng = self._rng
        sites = self._study.sites.xy
        km = self._study.travel.geometry.km(sites, spots.xy[centre])
        neighbour = np.argsort(km[spots.rows], kind="stable")[rng.integers(_NEIGHBOURS + 1)]
        km = km + self._study.travel.geometry.km(sites, spots.xy[neighbour])
        stations = int(np.exp(rng.uniform(*np.log(_STATIONS_A_REGION))))
        return km <= np.sort(km[spots.rows])[stations]

    def _centre(self, plan: Evaluation) -> int:
        """The station that has had least attention; or one with a long queue, since limits pinch there."""
        rows = plan.traffic.spots.rows
        if self._rng.random() < _LEAST_SEARCHED_ODDS:
            return int((self._searches[rows] + self._rng.random(len(rows))).argmin())
        waiting = np.nan_to_num(times(plan.traffic.visits, plan.traffic.queues.wait), posinf=0.0)
        # A single long queue must not take all the attention.
        odds = np.minimum(waiting, np.quantile(waiting, _LONG_QUEUE)) ** _QUEUE_POWER + TINY
        return int(self._rng.choice(len(rows), p=odds / odds.sum()))
