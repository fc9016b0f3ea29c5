"""The figures of each station of a plan."""

from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.queueing import steady_queues


def station_figures(evaluation: Evaluation) -> list[dict[str, Any]]:
    """The entries of STATION_FIGURES for each station."""
    traffic = evaluation.traffic
    study, designs, queues = traffic.study, traffic.designs, traffic.queues
    standing = [study.sites.terms.standing[station.row] for station in evaluation.plan.stations]
    status = [
        "new" if before is None else "existing" if before == station.design else "grown"
        for before, station in zip(standing, evaluation.plan.stations, strict=True)
    ]
    columns = {
        "status": np.array(status),
        "service": np.where(designs.swaps, "swap", "charge"),
        "total_chargers": designs.servers,
        "power_kw": designs.kw,
        "investment": traffic.investment,
        "station_cost": traffic.investment * study.settings.yearly_share,
        "points": traffic.at_stations(np.ones(len(traffic.flows.point))).astype(int),
        "vehicles": traffic.vehicles,
        "visits_a_day": traffic.visits,
        "utilisation": traffic.utilisation,
        "mean_wait": 60 * queues.wait,
        "peak_wait": 60 * queues.peak_wait,
        "lost_share": queues.lost,
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def through_the_day(evaluation: Evaluation) -> tuple[Floats, Floats]:
    """Each station's arrivals, and its wait in minutes, in each of the 24 hours."""
    traffic = evaluation.traffic
    arrivals = traffic.visits[:, None] * traffic.study.profile.shares
    return arrivals, 60 * steady_queues(traffic.designs, arrivals)[0]
