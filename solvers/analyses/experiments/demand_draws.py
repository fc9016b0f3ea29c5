"""Demand that turns out higher, lower, or somewhere else.

A draw multiplies all demand by one factor, uniform within ±`swing`. It then shifts demand between districts and keeps
the total: eight demand points are drawn as centres, each point follows its nearest centre, and each district gets a
factor that is uniform within ±`shift`. Neighbours move together, since errors that cancel inside one station's area
would make every plan look safe. With no coordinates, a district is the points that share a nearest site of eight.
"""

from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.study import Study

_DISTRICTS = 8
MOST_DRAWS = 100_000


@dataclass(frozen=True)
class Draws:
    """A repeatable sample of demands, on which plans are tested. Raises InputError for a value out of range."""

    count: int = 200
    swing: float = 0.2
    """The most by which all demand rises or falls, as a share."""
    shift: float = 0.3
    """The most by which a district's demand rises or falls beyond that, as a share."""
    seed: int = 1

    def __post_init__(self) -> None:
        if not 1 <= self.count <= MOST_DRAWS:
            raise InputError(
                msg("The number of draws is {0}. Give a whole number from 1 to {1:,}.", self.count, MOST_DRAWS)
            )
        for name in ("swing", "shift"):
            if not 0 <= getattr(self, name) < 1:
                raise InputError(
                    msg("The {0} is {1:g}. Give a share from 0 to under 1, such as 0.2.", name, getattr(self, name))
                )

    def level(self, draw: int) -> float:
        """A draw's factor on total demand. The factors are evenly spaced, so that few draws still cover the range."""
        return 1 + self.swing * ((2 * draw + 1) / self.count - 1)

    def factors(self, study: Study, draw: int) -> Floats:
        """A draw's factor on each point's demand. It is the same at every call, so all plans meet the same draws."""
        rng = np.random.default_rng([self.seed, draw])
        shifts = rng.uniform(-self.shift, self.shift, _DISTRICTS)
        factors = 1 + shifts[_districts(study, rng)]
        shifted_total = factors @ (study.charge_visits + study.swap_visits)
        return factors * self.level(draw) * study.total_visits / shifted_total


def _districts(study: Study, rng: np.random.Generator) -> Ints:
    """The district of each demand point, round centres that are drawn here."""
    xy = study.demand.xy
    if np.isnan(xy).any():
        sites = study.sites.spots(rng.integers(len(study.sites), size=_DISTRICTS))
        return study.travel.nearest(sites).station
    centres = xy[rng.integers(len(xy), size=_DISTRICTS)]
    return study.travel.geometry.km(xy[:, None], centres).argmin(axis=1)
