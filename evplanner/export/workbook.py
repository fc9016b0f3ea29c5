"""The exported workbook: the results, then the study as it was solved."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.errors import InputError
from evplanner.export import sheet_writer as writer
from evplanner.export.sheet_writer import Column, explained, metric_format, write_table
from evplanner.export.study_sheets import write_study_sheets
from evplanner.export.summary import write_summary
from evplanner.files.saving import check_writable
from evplanner.model.travel import NO_STATION, Trips
from evplanner.outcome import Outcome, RankedPlan
from evplanner.schema.field import Field
from evplanner.schema.metrics import FIGURES, RETURNS
from evplanner.schema.sheets import STATION_FIGURES
from evplanner.scoring.returns import BASIS
from evplanner.scoring.stations import station_figures, through_the_day

_RANK = Column("rank", writer.WHOLE)


def export_workbook(outcome: Outcome, path: str | Path) -> list[str]:
    """Write the ranked plans to an xlsx file, whole or not at all. Returns notes on anything left out."""
    if not outcome.plans:
        raise InputError("There is no plan to export.")
    check_writable(Path(path))
    study = outcome.study
    assigned = outcome.plans[: writer.MOST_ROWS // len(study.demand)]
    notes = []
    if len(assigned) < len(outcome.plans):
        notes.append(f"Assignments lists the first {len(assigned)} plans only: a sheet holds no more rows.")
    with writer.new_workbook(Path(path)) as workbook:
        write_summary(workbook, outcome, notes)
        _write_ranking(workbook, outcome)
        _write_stations(workbook, outcome)
        _write_assignments(workbook, outcome, assigned)
        write_study_sheets(workbook, study.tables.values(), study.settings.currency)
    return notes


def _write_ranking(workbook: Workbook, outcome: Outcome) -> None:
    settings = outcome.study.settings
    metrics = list(dict.fromkeys([*settings.objectives, *outcome.plans[0].metrics]))
    changed = [name for name in metrics if any(name in plan.returns.change for plan in outcome.plans)]

    def column(name: str, header: str = "", more: str = "") -> Column:
        metric = FIGURES[name]
        help = explained(metric.label, metric.unit, f"{metric.help} {more}".strip(), settings.currency)
        return Column(header or name, metric_format(metric), help)

    columns = [
        _RANK,
        Column("score", writer.THREE_DECIMALS, "From the scaled objectives and the weights in Summary. 1 is best."),
        *map(column, metrics),
        *(column(name, more=BASIS) for name in RETURNS),
        *(column(name, f"{name}_change", "Less that of building nothing.") for name in changed),
        *(
            Column(f"{name}_scaled", writer.THREE_DECIMALS, "0 for the worst plan, 1 for the best.")
            for name in settings.objectives
        ),
        Column("broken_limits"),
        Column("warnings"),
    ]
    rows = (
        [
            plan.rank,
            plan.score,
            *(plan.figures[name] for name in (*metrics, *RETURNS)),
            *(plan.returns.change.get(name) for name in changed),
            *plan.scaled,
            " ".join(violation.message for violation in plan.evaluation.violations) or None,
            " ".join(plan.warnings) or None,
        ]
        for plan in outcome.plans
    )
    write_table(workbook, "Ranking", columns, rows, frozen_columns=2)


def _figure_format(figure: Field) -> str | None:
    if figure.kind != "number":
        return writer.WHOLE if figure.kind == "whole" else None
    return writer.PERCENT if figure.unit == "share" else writer.TWO_DECIMALS


def _write_stations(workbook: Workbook, outcome: Outcome) -> None:
    study, currency = outcome.study, outcome.study.settings.currency
    chargers = [charger.name for charger in study.equipment.chargers]
    columns = [
        _RANK,
        *map(Column, ("site", *study.axes, "level")),
        *(Column(name, writer.WHOLE) for name in chargers),
        *(
            Column(one.name, _figure_format(one), explained(one.label, one.unit, one.help, currency))
            for one in STATION_FIGURES
        ),
        *(Column(f"arrivals_{hour:02}h", writer.ONE_DECIMAL) for hour in range(24)),
        *(Column(f"wait_minutes_{hour:02}h", writer.ONE_DECIMAL) for hour in range(24)),
    ]

    def rows(plan: RankedPlan) -> Iterator[list[Any]]:
        evaluation = plan.evaluation
        hourly = np.hstack(through_the_day(evaluation)).tolist()
        for station, figures, hours in zip(evaluation.plan.stations, station_figures(evaluation), hourly, strict=True):
            design = [station.design.level, *(station.design.chargers or [None] * len(chargers))]
            place = station.position[: len(study.axes)]
            yield [plan.rank, station.site, *place, *design, *(figures[one.name] for one in STATION_FIGURES), *hours]

    write_table(workbook, "Stations", columns, (row for plan in outcome.plans for row in rows(plan)), frozen_columns=2)


def _write_assignments(workbook: Workbook, outcome: Outcome, plans: Sequence[RankedPlan]) -> None:
    study = outcome.study
    columns = [_RANK, Column("demand")]
    for prefix in ("", "swap_")[: 1 + study.has_swap_demand]:
        columns += [Column(f"{prefix}site"), Column(f"{prefix}km", writer.TWO_DECIMALS)]
        columns.append(Column(f"{prefix}minutes", writer.ONE_DECIMAL))
    if study.has_swap_demand:
        columns.append(Column("diverted_share", writer.PERCENT, "Of the swap vehicles, those that charge instead."))

    def rows(plan: RankedPlan) -> Iterator[tuple[Any, ...]]:
        traffic = plan.evaluation.traffic
        names = np.array([*(station.site for station in plan.evaluation.plan.stations), None], dtype=object)

        def cells(trips: Trips, made: Any = True) -> list[list[Any]]:
            made = made & (trips.station != NO_STATION)
            return [
                np.where(made, column, np.array(None)).tolist()
                for column in (names[trips.station], trips.km, 60 * trips.hours)
            ]

        swapping = (
            [*cells(traffic.swap, study.swap_visits > 0), traffic.diversion.tolist()] if study.has_swap_demand else []
        )
        return zip([plan.rank] * len(study.demand), study.demand.ids, *cells(traffic.charge), *swapping, strict=True)

    write_table(workbook, "Assignments", columns, (row for plan in plans for row in rows(plan)), frozen_columns=2)
