"""Under choice: which demand points each site can draw, and how strongly."""

import math
from collections.abc import Callable

import numpy as np

from evplanner.arrays import Floats
from evplanner.model.study import Study
from evplanner.model.travel import Spots
from solvers.problem.clients import Clients
from solvers.problem.kernels.trip_lists import Reach
from solvers.problem.trip_lists import counting_sort, visiting_blocks

# At one point, pulls may span so many halvings and still be added and divided as plain floats. The pull of all others
# counts down to so many halvings below the weakest site's.
_WIDEST_SPAN = 800.0
_NEGLIGIBLE_SPAN = 200.0
_LEAST_SHARE = 1e-9
"""A pair is left out where even the largest station would win less of the point from the rivals."""


def build_reach(
    study: Study, spots: Spots, clients: Clients, largest: float, stopped: Callable[[], bool]
) -> tuple[Reach, Floats]:
    """The lists, and by year and client the pull of its rivals and of charging elsewhere, on the same scale.

    Shares do not change when all pulls on a point are scaled, so its strongest is made 1. Only where they span more
    than floats can hold, as with a `halving_minutes` of a second, are they drawn closer, in the same order.
    `largest` is the greatest size that any station can have.
    """
    attraction = study.attraction
    log_appeal = attraction.log_size(spots.rows, np.ones(len(spots)))
    log_others = np.array([each.attraction.competition.total for each in study.each_year])
    others = np.zeros(log_others.shape)
    sites = [np.zeros(0, dtype=np.int32)]
    points = [np.zeros(0, dtype=np.int32)]
    decays = [np.zeros(0)]
    index_of = clients.index_of_points(len(study.demand))
    for block in visiting_blocks(study.travel, spots, index_of, attraction.reach_hours, stopped):
        logs = attraction.log_pulls(block, log_appeal)
        drawn = logs > log_others[:, block.points, None].min(axis=0) + math.log2(_LEAST_SHARE / (largest or 1))
        weakest = logs.min(axis=1, where=drawn, initial=np.inf)
        has_site = np.isfinite(weakest)
        has_others = has_site & np.isfinite(log_others[:, block.points])
        competing = np.where(has_others, np.maximum(log_others[:, block.points], weakest - _NEGLIGIBLE_SPAN), -np.inf)
        strongest = np.where(has_site, np.maximum(logs.max(axis=1), competing.max(axis=0)), 0.0)
        span = strongest - np.where(has_others, np.minimum(weakest, competing), weakest).min(axis=0)
        squeeze = _WIDEST_SPAN / np.maximum(span, _WIDEST_SPAN)
        others[:, block.points] = np.exp2((competing - strongest) * squeeze)
        down, across = np.nonzero(drawn)
        sites.append(block.spots[across].astype(np.int32))
        points.append(index_of[block.points[down]].astype(np.int32))
        decays.append(np.exp2((logs[down, across] - strongest[down]) * squeeze[down]))
    start, order = counting_sort(np.concatenate(sites), len(spots))
    return Reach(start, np.concatenate(points)[order], np.concatenate(decays)[order]), others[:, clients.points]
