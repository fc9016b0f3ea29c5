"""How strongly stations draw each demand point's visits: Huff's model.

    pull = appeal × size^size_weight × 2^(−minutes / halving_minutes)        0 beyond reach_minutes

Passing visits go by appeal × size^size_weight × min(1, V / (remote_below × the median V)), where V is the demand in a
site's reach.

Pulls are held as their logarithms to base 2, since a short `halving_minutes` would round them all to 0.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TINY, TOLERANCE, Bools, Floats, Ints, exceeds, frozen, times
from evplanner.model.travel import NO_SITE, Pairs, Spots, Travel, TripBlock, Trips
from evplanner.schema.settings import Settings

_MOST_HALVINGS = 1e300
"""Keeps the logarithm of a pull finite, however short `halving_minutes` is."""
_LEAST_LOG_SHARE = -300.0
"""A smaller share counts as none, so that dividing by a station's visits cannot overflow."""
# Beyond so many pairs of a point and a site, that median is taken from a sample of the sites.
_MOST_PAIRS_FOR_MEDIAN = 100_000_000
_LEAST_SAMPLE = 1_000


def log_sum(logs: Floats) -> Floats:
    """The logarithm of each row's sum, from those of its terms. Minus infinity stands for 0."""
    largest = logs.max(axis=1, initial=-np.inf)
    shift = np.where(np.isfinite(largest), largest, 0.0)
    with np.errstate(divide="ignore"):
        return shift + np.log2(np.exp2(logs - shift[:, None]).sum(axis=1))


def share_of(log_pull: Floats, log_total: Floats) -> Floats:
    """A pull over a total that includes it, from their logarithms. 0 where the total is 0."""
    log_share = log_pull - np.where(np.isfinite(log_total), log_total, 0.0)
    return np.exp2(log_share, out=np.zeros(log_share.shape), where=log_share > _LEAST_LOG_SHARE)


class Competition(NamedTuple):
    """What draws each demand point's visits away from our stations, whatever we build."""

    rivals: Floats
    """The logarithm of all rivals' pulls together."""
    elsewhere: Floats
    """The logarithm of the pull of charging at home or at work."""
    in_reach: Bools
    """Whether any rival is."""
    nearest: Trips
    """The trip to the rival that is reached soonest. Its `station` is a row of Sites."""

    @property
    def total(self) -> Floats:
        """The logarithm of both pulls together."""
        return np.logaddexp2(self.rivals, self.elsewhere)

    @property
    def at_rivals(self) -> Floats:
        """The share of each point's visits that goes to a rival where we have no station."""
        return share_of(self.rivals, self.total)


def exposure_of(in_reach: Floats, enough: Floats | float) -> Floats:
    """Return the factor on sites' passing trade, from the demand in their reach and the least that gets it all."""
    enough = np.maximum(enough, TINY)
    return np.minimum(in_reach, enough) / enough


@dataclass(frozen=True, eq=False)
class Surroundings:
    """How much demand lies within reach of each site. Each site is measured when it is first asked about."""

    travel: Travel
    reach_hours: float
    remote_below: float
    sites: Spots
    """The rows of Sites that belong to the use, rivals included."""
    vehicles: Floats
    """At each demand point. Only their proportions count."""

    @cached_property
    def _measured(self) -> Floats:
        return np.full(self.sites.rows.max(initial=0) + 1, np.nan)

    def vehicles_in_reach(self, rows: Ints) -> Floats:
        """Return the vehicles within reach of each of these rows of Sites."""
        spots = self.sites[np.searchsorted(self.sites.rows, np.unique(rows[np.isnan(self._measured[rows])]))]
        found = np.zeros(len(spots))
        for block in self.travel.nearby(spots, self.reach_hours):
            found[block.spots] += self.vehicles[block.points] @ ~exceeds(block.hours, self.reach_hours)
        self._measured[spots.rows] = found
        return self._measured[rows]

    @property
    def sample(self) -> Ints:
        """The rows of Sites over which the median is taken."""
        most = max(_MOST_PAIRS_FOR_MEDIAN // len(self.vehicles), _LEAST_SAMPLE)
        return self.sites.rows[:: math.ceil(len(self.sites) / most)]

    @cached_property
    def _median(self) -> float:
        return float(np.median(self.vehicles_in_reach(self.sample)))

    def exposure(self, rows: Ints) -> Floats:
        """Return, for these rows of Sites, the factor on their passing trade: 1 in town, and 0 in the wilderness."""
        return exposure_of(self.vehicles_in_reach(rows), self.remote_below * self._median)

    def of(self, vehicles: Floats) -> "Surroundings":
        """Return those for other demand. They are the same where it has grown alike everywhere."""
        is_alike = np.allclose(vehicles * self.vehicles.sum(), self.vehicles * vehicles.sum(), rtol=TOLERANCE, atol=0)
        return self if is_alike and self.vehicles.any() else replace(self, vehicles=vehicles)


@dataclass(frozen=True, eq=False)
class Attraction:
    """A study's pulls. None depends on the level of demand, so studies that differ only in that share one."""

    settings: Settings
    travel: Travel
    appeal: Floats
    """For each row of Sites."""
    rivals: Spots
    rival_kw: Floats
    rival_pull: Floats
    """Each rival's size as drivers see it, in kW."""
    elsewhere: Floats
    """For each demand point, in kW at the doorstep."""
    surroundings: Surroundings
    rival_factor: float = 1.0
    """Multiplies the pull of the rivals of `base`."""
    base: "Attraction | None" = None
    rival_visits: Floats = field(default_factory=lambda: np.zeros(0))
    """Where the use has sockets: the most visits a day at each rival, before `rival_factor`."""

    def in_year(self, rival_factor: float, vehicles: Floats) -> "Attraction":
        """Return the same with every rival's pull multiplied, and with these vehicles at the demand points."""
        return replace(self, rival_factor=rival_factor, base=self, surroundings=self.surroundings.of(vehicles))

    @property
    def reach_hours(self) -> float:
        """The longest trip that anyone makes to charge."""
        return self.settings.reach_minutes / 60

    def in_reach(self, hours: Floats) -> Bools:
        """Whether anyone would make each of these trips."""
        return ~exceeds(hours, self.reach_hours)

    def log_size(self, rows: Ints | int, size: Floats) -> Floats:
        """The logarithm of the pull at the doorstep of stations of this size, in kW, at these rows of Sites."""
        with np.errstate(divide="ignore"):
            return np.log2(self.appeal[rows]) + times(self.settings.size_weight, np.log2(size))

    def log_decay(self, hours: Floats) -> Floats:
        """The logarithm of the share of a pull that is left after each of these trips."""
        with np.errstate(over="ignore"):
            halvings = np.minimum(60 * hours / self.settings.halving_minutes, _MOST_HALVINGS)
        return np.where(self.in_reach(hours), -halvings, -np.inf)

    def log_pulls(self, block: TripBlock, log_size: Floats) -> Floats:
        """By point and spot of the block. `log_size` is for all the spots that were asked about."""
        return log_size[block.spots] + self.log_decay(block.hours)

    def log_passing(self, rows: Ints, size: Floats) -> Floats:
        """Return the logarithm of the pull on passing visits, at these rows of Sites and sizes in kW."""
        with np.errstate(divide="ignore"):
            return self.log_size(rows, size) + np.log2(self.surroundings.exposure(rows))

    @cached_property
    def log_passing_rivals(self) -> float:
        """The logarithm of all rivals' pulls on passing visits."""
        with np.errstate(divide="ignore"):
            log_pulls = self.log_passing(self.rivals.rows, self.rival_pull) + np.log2(self.rival_factor)
        return float(log_sum(log_pulls[None])[0])

    @cached_property
    def rivals_in_reach(self) -> Pairs:
        """Every trip to a rival that anyone would make."""
        return self.base.rivals_in_reach if self.base else self.travel.pairs_within(self.rivals, self.reach_hours)

    @cached_property
    def competition(self) -> Competition:
        """The rivals, folded into one figure for each point."""
        if self.base is not None:
            measured = self.base.competition
            with np.errstate(divide="ignore"):
                return measured._replace(rivals=frozen(measured.rivals + np.log2(self.rival_factor)))
        pulls = np.full(len(self.elsewhere), -np.inf)
        log_size = self.log_size(self.rivals.rows, self.rival_pull)
        for block in self.travel.nearby(self.rivals, self.reach_hours):
            pulls[block.points] = log_sum(self.log_pulls(block, log_size))
        nearest = self.travel.nearest(self.rivals)
        nearest = nearest._replace(station=np.append(self.rivals.rows, NO_SITE)[nearest.station])
        with np.errstate(divide="ignore"):
            elsewhere = np.log2(self.elsewhere)
        return Competition(frozen(pulls), frozen(elsewhere), frozen(self.in_reach(nearest.hours)), nearest)
