"""Results as plain data for scripts. An infinite figure is None."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from evplanner.advice.sensitivity import SWING
from evplanner.advice.stand_ins import stand_ins
from evplanner.advice.station_count import suggested_station_range
from evplanner.advice.ties import shared_sites
from evplanner.arrays import Bools
from evplanner.export.city_sections import districts_section, substations_section
from evplanner.export.use_sections import needs_section, use_sections
from evplanner.export.year_sections import year_sections
from evplanner.model.plan import Station
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION, Trips
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Report, Section
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.stations import station_figures, through_the_day
from evplanner.scoring.violation import Violation


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _figures(values: dict[str, Any]) -> dict[str, Any]:
    return {name: _finite(value) for name, value in values.items()}


def study_json(study: Study, impossible: list[Violation]) -> dict[str, Any]:
    """What `check --json` prints: the study's size and extent, its notes, and the proofs that no plan exists."""
    xy = study.frame.written(study.demand.xy)
    return {
        "demand": len(study.demand),
        "sites": len(study.sites),
        "existing": int(study.sites.terms.existing.sum()),
        "rivals": int(study.sites.rival.sum()),
        "vehicles": float(study.demand.vehicles.sum()),
        "axes": list(study.axes),
        "extent": [] if np.isnan(xy).any() else [*xy.min(axis=0).tolist(), *xy.max(axis=0).tolist()],
        "warnings": [*study.warnings, *(reason.message for reason in impossible)],
        "notes": list(study.notes),
        "years": [year.year for year in study.years],
        "uses": [use.use_name for use in study.uses],
        "targets": len(study.targets),
        "districts": len(study.districts),
        "substations": len(study.substations),
        "impossible": [_violation(reason) for reason in impossible],
        "suggested_stations": list(suggested_station_range(study)),
    }


def _tie(outcome: Outcome) -> dict[str, Any] | None:
    if not outcome.tied:
        return None
    sites = shared_sites([plan.evaluation for plan in outcome.tied])
    return {"ranks": [plan.rank for plan in outcome.tied], "shared_sites": sites, "message": outcome.why_tied}


def outcome_json(outcome: Outcome) -> dict[str, Any]:
    """A run's facts and its ranked plans, each with its metrics, stations and assignments."""
    return {
        "objectives": list(outcome.study.settings.objectives),
        "weights": outcome.weights,
        "solver": outcome.solver,
        "seed": outcome.seed,
        "seconds": outcome.seconds,
        "iterations": outcome.iterations,
        "bound": outcome.bound,
        "objective_bound": outcome.objective_bound,
        "optimal": outcome.optimal,
        "tie": _tie(outcome),
        "plans": [_ranked(plan) for plan in outcome.plans],
        "sensitivity": _sensitivity(outcome.plans[0]) if outcome.plans else [],
        "stand_ins": [each._asdict() for each in stand_ins(outcome.study)],
        "limit_costs": [
            {**cost._asdict(), "message": cost.sentence(outcome.study.settings)} for cost in outcome.limit_costs
        ],
        **_tables([needs_section(outcome.needs)] if outcome.needs else []),
        "building_nothing": _figures(outcome.baseline),
        "warnings": list(outcome.study.warnings),
        "notes": [*outcome.study.notes, *outcome.notes],
        "impossible": [_violation(reason) for reason in outcome.impossible],
        "nearest_miss": outcome.nearest_miss and _plan(outcome.nearest_miss),
    }


def report_json(report: Report) -> dict[str, Any]:
    """A report's findings and notes, and under each section's name its rows, keyed by column."""
    tables = _tables(report.sections)
    changes = {"changes": dict(report.changes)} if report.changes else {}
    return {"findings": report.findings, "notes": report.notes, "stopped": report.stopped, **changes, **tables}


def _tables(sections: Iterable[Section]) -> dict[str, Any]:
    return {
        section.name: [_figures(dict(zip(section.names, row, strict=True))) for row in section.rows]
        for section in sections
    }


def _sensitivity(plan: RankedPlan) -> list[dict[str, Any]]:
    return [
        {
            "assumption": each.name,
            "swing": 1 - each.factors[0] if each.name == "demand" else SWING,
            "factors": list(each.factors),
            "net_present_value_if_lower": each.lower,
            "net_present_value_if_higher": each.higher,
            "break_even": each.break_even,
            "verdict": each.verdict,
        }
        for each in plan.sensitivity.dependences
    ]


def _violation(violation: Violation) -> dict[str, Any]:
    found = {"limit": violation.limit, "message": violation.message, "passes_at": _finite(violation.passes_at)}
    cells = [{**entry._asdict(), "passes_at": _finite(value)} for entry, value in violation.entries]
    return found | ({"cells": cells} if cells else {})


def _ranked(plan: RankedPlan) -> dict[str, Any]:
    return {
        "rank": plan.rank,
        "score": plan.score,
        **_plan(plan.evaluation),
        "change": plan.returns.change,
        **_figures(plan.returns.figures),
        "ranges": {
            name: list(map(_finite, getattr(plan.ranges, name))) for name in ("net_present_value", "payback_years")
        },
        "chance_of_loss": plan.ranges.chance_of_loss,
        **_tables(year_sections(plan.evaluation, plan.returns)),
        **_tables(use_sections(plan.evaluation)),
        "warnings": plan.warnings,
    }


def _plan(evaluation: Evaluation) -> dict[str, Any]:
    """Over years, its stations, assignments, districts and substations are the last year's."""
    yearly = [_one_year(each) for each in evaluation.each_year]
    if not evaluation.years:
        return yearly[0]
    return {
        **yearly[-1],
        "metrics": _figures(evaluation.metrics),
        "violations": [_violation(violation) for violation in evaluation.violations],
        "years": [{"year": year.year, **each} for year, each in zip(evaluation.study.years, yearly, strict=True)],
    }


def _one_year(evaluation: Evaluation) -> dict[str, Any]:
    traffic = evaluation.traffic
    study = evaluation.traffic.study
    names = [station.site for station in evaluation.plan.stations]

    def by_id(trips: Trips, which: Bools) -> dict[str, str]:
        points = np.flatnonzero(which & (trips.station != NO_STATION))
        pairs = zip(points.tolist(), trips.station[points].tolist(), strict=True)
        return {study.demand.ids[point]: names[station] for point, station in pairs}

    def position(station: Station) -> dict[str, Any]:
        xy = study.frame.written(np.array(station.position)).tolist()
        return _figures(dict(zip(study.axes, xy, strict=False)))

    rows = zip(evaluation.plan.stations, station_figures(evaluation), *through_the_day(evaluation), strict=True)
    stations = [
        {
            "site": station.site,
            **position(station),
            "level": station.design.level,
            "chargers": study.equipment.counts_by_name(station.design),
            **_figures(figures),
            "arrivals_by_hour": arrivals.tolist(),
            "wait_by_hour": [_finite(minutes) for minutes in waits.tolist()],
        }
        for station, figures, arrivals, waits in rows
    ]
    return {
        "metrics": _figures(evaluation.metrics),
        "violations": [_violation(violation) for violation in evaluation.violations],
        "stations": stations,
        "assignment": by_id(traffic.charge, np.ones(len(study.demand), dtype=bool)),
        "swap_assignment": by_id(traffic.swap, study.swap_visits > 0),
        **_tables(each for each in (districts_section(evaluation), substations_section(evaluation)) if each.rows),
    }
