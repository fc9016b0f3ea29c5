"""The share of each demand point's visits that each station of a plan gets, under any assignment."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints, sum_by
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION
from evplanner.scoring.choice import share_blocks
from evplanner.scoring.traffic import SocketTraffic, Traffic


class VisitShares(NamedTuple):
    """An entry for each pair of a demand point and a station that gets some of its visits."""

    point: Ints
    station: Ints
    share: Floats


def visit_shares(traffic: Traffic) -> VisitShares:
    """Worked out afresh at each call: under choice there are too many pairs to keep with every plan."""
    study = traffic.study
    if study.uses:
        by_use = []
        for use, in_plan in zip(traffic.each_use, traffic.indices_by_use, strict=True):
            point, station, share = visit_shares(use)
            by_use.append((point, in_plan[station], share * _share_of_visits(use.study, study)[point]))
        return VisitShares(*map(np.concatenate, zip(*by_use, strict=True)))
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
    return VisitShares(*map(np.concatenate, zip(*parts, strict=True)))


def _share_of_visits(use: Study, whole: Study) -> Floats:
    """At each demand point, the share of its visits that are of this use."""
    return use.charge_visits / np.where(whole.charge_visits > 0, whole.charge_visits, 1.0)


def catchment(traffic: Traffic, station: int) -> Floats:
    """For each demand point, the share of its visits that come to one station, given by its index in the plan."""
    shares = visit_shares(traffic)
    its = shares.station == station
    return sum_by(shares.point[its], shares.share[its], len(traffic.study.demand))


def served_and_unserved(traffic: Traffic) -> tuple[Floats, Floats]:
    """For each demand point, the shares of its visits that we serve, and that are out of reach or turned away."""
    study = traffic.study
    if study.uses:
        by_use = (np.array(served_and_unserved(use)) * _share_of_visits(use.study, study) for use in traffic.each_use)
        served, unserved = np.sum(list(by_use), axis=0)
        return served, unserved
    points = len(study.demand)
    shares = visit_shares(traffic)
    coming = sum_by(shares.point, shares.share, points)
    if isinstance(traffic, SocketTraffic):
        flow = traffic.sockets.who_goes_where
        at_any = sum_by(flow.point, flow.visits / study.charge_visits[flow.point], points)
        return coming, np.where(
            traffic.sockets.shortage.points & (study.charge_visits > 0), np.clip(1 - at_any, 0, 1), 0.0
        )
    lost = sum_by(shares.point, shares.share * traffic.queues.lost[shares.station], points)
    if traffic.shares is not None:
        return coming - lost, lost + ~traffic.shares.in_reach
    stranded = np.bincount(traffic.flows.point[traffic.stranded], minlength=points) > 0
    return coming - lost, lost + stranded * (1 - coming)
