"""The figures of each station of a plan."""

from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.model.plan import Station
from evplanner.model.study import Study
from evplanner.schema.field import Field
from evplanner.schema.sheets import STATION_FIGURES
from evplanner.scoring.accounts import SOURCES, earning_visits, station_gains, trade_sources
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.queue_model import queue_of
from evplanner.scoring.ranges import PAYBACK_RANGE, kwh_range, station_paybacks
from evplanner.scoring.sums import part_of_sum
from evplanner.scoring.visit_shares import sources_of

RANGES = (*PAYBACK_RANGE, "kwh_low", "kwh_high")
"""The figures of a station that are the ends of a range. One that stays as it stands has NaN for them."""


def station_columns(study: Study) -> tuple[Field, ...]:
    """The figures that this study's stations have."""
    has_sources = study.by_choice and not all(use.has_sockets for use in study.each_use)
    left_out = {*(() if has_sources else SOURCES), *(() if study.equipment.uses else ("use",))}
    return tuple(figure for figure in STATION_FIGURES if figure.name not in left_out)


def station_figures(evaluation: Evaluation) -> list[dict[str, Any]]:
    """The entries of `station_columns` for each station, in the units declared there."""
    traffic = evaluation.traffic
    if evaluation.uses:
        by_use = [figures for use in evaluation.uses for figures in station_figures(use)]
        return [by_use[at] for at in np.argsort(np.concatenate(traffic.indices_by_use)).tolist()]
    study = traffic.study
    sources = sources_of(traffic)
    earned = {"served_visits": earning_visits(traffic)}
    daily_kwh = earned["served_visits"] * study.settings.visit_kwh
    gains = station_gains(evaluation, sources)
    kw = traffic.designs.kw
    outlay = part_of_sum(study, "outlay", traffic.built)
    columns = {
        "status": np.array([_status(study, station) for station in evaluation.plan.stations]),
        "service": np.where(traffic.designs.swaps, "swap", "charge"),
        "total_chargers": traffic.designs.servers,
        "power_kw": kw,
        "investment": traffic.investment,
        "station_cost": part_of_sum(study, "station_cost", traffic.built),
        "points": np.bincount(sources.shares.station[sources.shares.point < len(study.demand)], minlength=len(kw)),
        "vehicles": traffic.vehicles,
        "visits_a_day": traffic.visits,
        "utilisation": traffic.utilisation,
        "mean_wait": 60 * traffic.queues.wait,
        "peak_wait": 60 * traffic.queues.peak_wait,
        "lost_share": traffic.queues.lost,
        "kwh_a_day": daily_kwh,
        "load_factor": np.divide(daily_kwh, 24 * kw, out=np.zeros(len(kw)), where=kw > 0),
        "outlay": outlay,
        "grants": traffic.built["grants"],
        "revenue": part_of_sum(study, "revenue", earned),
        "running_cost": part_of_sum(study, "running_cost", traffic.built),
        "yearly_gain": gains,
    }
    of_new = station_paybacks(study, traffic.investment, gains, columns["running_cost"], traffic.utilisation)
    of_new |= kwh_range(study, daily_kwh, traffic.utilisation)
    columns |= {name: np.where(outlay > 0, figures, np.nan) for name, figures in of_new.items()}
    if study.use:
        columns["use"] = np.full(len(kw), study.use.name)
    if study.by_choice:
        columns |= trade_sources(traffic)
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _status(study: Study, station: Station) -> str:
    standing = study.sites.terms.standing[station.row]
    if standing is None:
        return "new"
    return "existing" if standing == station.design else "grown"


def through_the_day(evaluation: Evaluation) -> tuple[Floats, Floats]:
    """Each station's arrivals, and its wait in minutes, in each of the 24 hours."""
    traffic = evaluation.traffic
    arrivals = traffic.by_station(lambda use: use.visits[:, None] * use.study.profile.shares)
    return arrivals, 60 * traffic.by_station(lambda use: queue_of(use.study).wait_by_hour(use.designs, use.visits))
