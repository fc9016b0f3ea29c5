"""Sizing stations under choice, where a larger one draws visits from the others."""

from collections.abc import Mapping

import numpy as np

from evplanner.arrays import TOLERANCE, sum_by
from evplanner.scoring.best_size import ExpectedLoads, best_options, marginal_costs
from evplanner.scoring.catalogue import Catalogue, Options
from evplanner.scoring.traffic import Traffic
from evplanner.scoring.visit_shares import sources_of


def resized_in_turn(catalogue: Catalogue, options: Mapping[int, Options], traffic: Traffic) -> dict[int, int]:
    """One pass: each station of `options` takes its best design, given the others as they then stand.

    Stations go by their index in the plan, and designs by their row of the catalogue. Pulls are measured as shares of
    each point's total at the start.
    """
    study = traffic.study
    of_source, shares, spare = sources_of(traffic)
    points = len(of_source)
    marginal = marginal_costs(traffic)
    total = np.ones(points)
    marginal_of_all = sum_by(shares.point, shares.share * marginal[shares.station], points)
    order = np.argsort(shares.station, kind="stable")
    starts = np.searchsorted(shares.station[order], np.arange(len(marginal) + 1))
    chosen = {}
    for station, its_options in options.items():
        pairs = order[starts[station] : starts[station + 1]]
        point = shares.point[pairs]
        pull = shares.share[pairs]
        sizes, size_of = np.unique(catalogue.designs.pull[its_options.design], return_inverse=True)
        growth = (sizes / (traffic.designs.pull[station] or 1.0)) ** study.settings.size_weight
        others = np.maximum(total[point] - pull, TOLERANCE * pull)
        totals = others + growth[:, None] * pull
        more_passing = (1 / total[point] - 1 / totals) @ spare[point]
        visits_a_pull = (of_source[point] + more_passing[:, None] * (point == points - 1)) / totals
        visits = growth * (visits_a_pull @ pull)
        cost_elsewhere = visits_a_pull @ (marginal_of_all[point] - marginal[station] * pull)
        expected = ExpectedLoads(visits[None, size_of], cost_elsewhere[None, size_of], np.zeros(1))
        best = int(best_options(catalogue, its_options, expected)[0])
        added = (growth[size_of[best]] - 1) * pull
        total[point] += added
        of_source[-1] += more_passing[size_of[best]]
        marginal_of_all[point] += marginal[station] * added
        chosen[station] = int(its_options.design[best])
    return chosen
