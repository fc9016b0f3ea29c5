"""The share of each demand point's visits that each station of a plan gets, under any assignment."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints, sum_by, times
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION
from evplanner.scoring.choice import share_blocks
from evplanner.scoring.flows import Passing
from evplanner.scoring.traffic import SocketTraffic, Traffic


class VisitShares(NamedTuple):
    """An entry for each pair of a demand point and a station that gets some of its visits."""

    point: Ints
    station: Ints
    share: Floats


class Sources(NamedTuple):
    """Where the visits of one use come from: each demand point, and after the last of them the passing trade."""

    visits: Floats
    """A day. A point's are those that do not pass."""
    shares: VisitShares
    """Its `point` is a source."""
    spare: Floats
    """For each source, the visits a day that go to no station, and would pass if they did."""


def _passing(traffic: Traffic) -> Passing | None:
    return traffic.shares.passing if traffic.shares else None


def sources_of(traffic: Traffic) -> Sources:
    """Return the sources of one use's visits, and their shares."""
    study = traffic.study
    visits = np.append(study.charge_visits + study.swap_visits, 0.0)
    shares = _local_shares(traffic)
    passing = _passing(traffic)
    if passing is None:
        return Sources(visits, shares, np.zeros(len(visits)))
    spare = visits * np.append(np.maximum(study.settings.passing_share - passing.of_point, 0), 0.0)
    visits *= 1 - study.settings.passing_share
    visits[-1] = study.charge_visits @ passing.of_point
    station = np.flatnonzero(passing.to_station)
    pooled = VisitShares(np.full(len(station), len(study.demand)), station, passing.to_station[station])
    return Sources(visits, _joined([shares, pooled]), spare)


def _joined(parts: list[VisitShares]) -> VisitShares:
    return VisitShares(*map(np.concatenate, zip(*parts, strict=True)))


def _local_shares(traffic: Traffic) -> VisitShares:
    """Worked out afresh at each call: under choice there are too many pairs to keep with every plan."""
    study = traffic.study
    if isinstance(traffic, SocketTraffic):
        point, station, visits = traffic.sockets.who_goes_where
        ours = station < len(traffic.spots)
        return VisitShares(point[ours], station[ours], visits[ours] / study.charge_visits[point[ours]])
    if not study.by_choice:
        flows = traffic.flows
        sent = flows.trips.station != NO_STATION
        point = flows.point[sent]
        all_visits = study.charge_visits[point] + study.swap_visits[point]
        return VisitShares(point, flows.trips.station[sent], flows.visits[sent] / all_visits)
    parts = [VisitShares(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0))]
    for block in share_blocks(study, traffic.spots, traffic.designs.pull):
        shares = block.shares
        down, across = np.nonzero(shares * study.charge_visits[block.trips.points, None])
        parts.append(VisitShares(block.trips.points[down], block.trips.spots[across], shares[down, across]))
    return _joined(parts)


def _share_of_visits(use: Study, whole: Study) -> Floats:
    """At each demand point, the share of its visits that are of this use."""
    return use.charge_visits / np.where(whole.charge_visits > 0, whole.charge_visits, 1.0)


def at_points(traffic: Traffic, figures: Floats, with_passing: bool = True) -> Floats:
    """Weigh figures of the stations by the share of each demand point's visits that they get, and add them up.

    `figures` has a row for each figure and a column for each station. The result has a column for each point.
    """
    study = traffic.study
    if study.uses:
        by_use = zip(traffic.each_use, traffic.indices_by_use, strict=True)
        parts = (
            times(_share_of_visits(use.study, study), at_points(use, figures[:, own], with_passing))
            for use, own in by_use
        )
        return np.sum(list(parts), axis=0)
    point, station, share = _local_shares(traffic)
    local = np.array([sum_by(point, times(share, each[station]), len(study.demand)) for each in figures])
    passing = _passing(traffic)
    if passing is None:
        return local
    pooled = times(passing.to_station, figures).sum(axis=1, keepdims=True) if with_passing else 0.0
    return times(1 - study.settings.passing_share, local) + times(passing.of_point, pooled)


def catchment(traffic: Traffic, station: int) -> Floats:
    """For each demand point, the share of its visits that come to one station, passing trade aside.

    The station is given by its index in the plan.
    """
    return at_points(traffic, (np.arange(len(traffic.spots)) == station)[None].astype(float), with_passing=False)[0]


def served_and_unserved(traffic: Traffic) -> tuple[Floats, Floats]:
    """For each demand point, the shares of its visits that we serve, and that are out of reach or turned away."""
    study = traffic.study
    if study.uses:
        by_use = (np.array(served_and_unserved(use)) * _share_of_visits(use.study, study) for use in traffic.each_use)
        served, unserved = np.sum(list(by_use), axis=0)
        return served, unserved
    points = len(study.demand)
    coming, lost = at_points(traffic, np.array([np.ones(len(traffic.spots)), traffic.queues.lost]))
    if isinstance(traffic, SocketTraffic):
        flow = traffic.sockets.who_goes_where
        at_any = sum_by(flow.point, flow.visits / study.charge_visits[flow.point], points)
        return coming, np.where(
            traffic.sockets.shortage.points & (study.charge_visits > 0), np.clip(1 - at_any, 0, 1), 0.0
        )
    if traffic.shares is not None:
        return coming - lost, lost + ~traffic.shares.in_reach
    stranded = np.bincount(traffic.flows.point[traffic.stranded], minlength=points) > 0
    return coming - lost, lost + stranded * (1 - coming)
