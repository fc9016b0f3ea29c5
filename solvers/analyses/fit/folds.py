"""Which stations are left out together, to test a fit on them."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints

_FOLDS = 5
_HALVINGS = 3


class Folds(NamedTuple):
    """Folds of stations at random; and after them, in a study with coordinates, folds that are whole areas."""

    unseen: Bools
    """By fold and station."""
    random: int
    """How many are of the first kind."""

    def gathered(self, forecasts: Floats) -> Floats:
        """From forecasts by fold and station, return each station's own by kind of fold."""
        kinds = np.split(forecasts * self.unseen, [self.random])
        return np.array([kind.sum(axis=0) for kind in kinds if len(kind)])


def random_folds(stations: int, folds: int) -> Bools:
    """Return, by fold and station, whether it is left out. The draw is the same each time."""
    fold = np.random.default_rng(0).permutation(stations) % folds
    return fold == np.arange(min(folds, stations))[:, None]


def _areas(places: Floats, members: Ints, halvings: int) -> list[Ints]:
    """Each cut halves the stations across the longer side of their area."""
    if not halvings or len(members) < 2:
        return [members]
    along = places[members, places[members].std(axis=0).argmax()]
    halves = np.array_split(members[np.argsort(along, kind="stable")], 2)
    return [area for half in halves for area in _areas(places, half, halvings - 1)]


def folds_of(stations: int, places: Floats | None) -> Folds:
    """Return the folds of so many stations at these places, which are in km."""
    random = random_folds(stations, _FOLDS)
    every = np.arange(stations)
    areas = [] if places is None else [np.isin(every, area) for area in _areas(places, every, _HALVINGS)]
    return Folds(np.array([*random, *areas]), len(random))
