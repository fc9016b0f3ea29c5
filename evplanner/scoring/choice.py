"""Drivers who choose: each demand point's visits are shared among the stations in reach.

share = pull / (elsewhere + the pulls of all open stations, rivals too)

Of the visits that go to any station, `passing_share` is then pooled, and shared among all stations wherever they are.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, exceeds
from evplanner.model.attraction import log_sum, share_of
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, Spots, TripBlock, Trips
from evplanner.scoring.flows import Passing, Shares


class ShareBlock(NamedTuple):
    """Some demand points, and how they share their visits among our stations around them."""

    trips: TripBlock
    log_pulls: Floats
    """By point and station of `trips`."""
    log_total: Floats
    """For each point, the logarithm of all that pulls on it."""

    @property
    def shares(self) -> Floats:
        """Of each point's visits, by point and station of `trips`."""
        return share_of(self.log_pulls, self.log_total[:, None])


def share_blocks(study: Study, spots: Spots, size: Floats) -> Iterator[ShareBlock]:
    """For stations of this size, in kW, at these spots. A point that is in no block has none of them in reach."""
    attraction = study.attraction
    log_size = attraction.log_size(spots.rows, size)
    others = attraction.competition.total
    for block in study.travel.nearby(spots, attraction.reach_hours):
        log_pulls = attraction.log_pulls(block, log_size)
        yield ShareBlock(block, log_pulls, np.logaddexp2(log_sum(log_pulls), others[block.points]))


def shared_out(study: Study, spots: Spots, size: Floats) -> tuple[Shares, Trips]:
    """A day's visits, and each point's trip to its likeliest station of ours. Ties go to the earlier row of Sites."""
    attraction = study.attraction
    points = len(study.demand)
    shares = Shares(np.zeros(len(spots)), np.zeros(points), attraction.competition.in_reach.copy())
    likeliest = Trips.nowhere(points)
    order = np.argsort(spots.rows, kind="stable")
    for block in share_blocks(study, spots[order], size[order]):
        trips = block.trips
        each_share = block.shares
        shares.arrivals[order[trips.spots]] += study.charge_visits[trips.points] @ each_share
        shares.ours[trips.points] = each_share.sum(axis=1)
        shares.in_reach[trips.points] |= attraction.in_reach(trips.hours.min(axis=1))
        strongest = block.log_pulls.max(axis=1)
        drawn = np.flatnonzero(np.isfinite(strongest))
        first = (block.log_pulls[drawn] >= strongest[drawn, None] - TOLERANCE).argmax(axis=1)
        likeliest.station[trips.points[drawn]] = order[trips.spots[first]]
        likeliest.km[trips.points[drawn]] = trips.km[drawn, first]
        likeliest.hours[trips.points[drawn]] = trips.hours[drawn, first]
    return _with_passing(study, spots, size, shares) if study.has_passing_trade else shares, likeliest


def _with_passing(study: Study, spots: Spots, size: Floats, local: Shares) -> Shares:
    attraction = study.attraction
    share = study.settings.passing_share
    of_point = share * (local.ours + (1 - local.ours) * attraction.competition.at_rivals)
    log_pulls = attraction.log_passing(spots.rows, size)
    to_station = share_of(log_pulls, np.logaddexp2(log_sum(log_pulls[None]), attraction.log_passing_rivals))
    return Shares(
        (1 - share) * local.arrivals + to_station * (study.charge_visits @ of_point),
        (1 - share) * local.ours + of_point * to_station.sum(),
        local.in_reach,
        Passing(of_point, to_station),
    )


def nearest_of_all(study: Study, spots: Spots, ours: Trips) -> Trips:
    """Each point's trip to the station that it reaches soonest, given that to ours. A rival's is NO_STATION."""
    rivals = study.attraction.competition.nearest
    our_row = np.append(spots.rows, len(study.sites))[ours.station]
    wins_tie = ~exceeds(rivals.hours, ours.hours) & (rivals.station < our_row)
    to_rival = exceeds(ours.hours, rivals.hours) | wins_tie
    return Trips(
        np.where(to_rival, NO_STATION, ours.station),
        np.where(to_rival, rivals.km, ours.km),
        np.where(to_rival, rivals.hours, ours.hours),
    )


def as_priced(study: Study, km: Floats, hours: Floats) -> tuple[Floats, Floats]:
    """The km and hours for which these trips are charged: one beyond reach counts as driving for `reach_minutes`."""
    attraction = study.attraction
    in_reach = attraction.in_reach(hours)
    longest = attraction.reach_hours
    return np.where(in_reach, km, longest * study.settings.speed), np.where(in_reach, hours, longest)
