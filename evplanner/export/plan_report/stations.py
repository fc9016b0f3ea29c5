"""The list of what to build, its later enlargements, and its load on the grid."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from evplanner.export.document import HEADING, NOTE, Block, Text
from evplanner.export.plan_report.districts import district_totals, has_district_pages
from evplanner.export.plan_report.station_list import list_notes, site_of, station_list
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.uses import charge_points
from evplanner.export.plan_report.words import label_column, rounder
from evplanner.report import column, table
from evplanner.scoring.city_figures import substation_figures
from evplanner.wording import brief

_MOST_SUBSTATIONS = 12


def what_to_build(subject: Subject) -> Iterator[Block]:
    """Yield the list of every station, or the districts' totals if each has a page."""
    if not subject.built:
        return
    if subject.uses:
        yield from charge_points(subject)
    if has_district_pages(subject):
        yield district_totals(subject)
        yield Text(
            subject.words.fill("At the end of this report, each district has a page with its map and its list."), NOTE
        )
    else:
        yield station_list(subject, subject.built)
        yield from list_notes(subject, subject.built)
    yield from _enlargements(subject)
    yield from _grid(subject)


def _enlargements(subject: Subject) -> Iterator[Block]:
    words = subject.words
    describe = partial(words.design, subject.study)
    money = rounder(each.outlay for each in subject.built)
    rows: list[list[Any]] = []
    for at, year in enumerate(subject.years):
        for number, each in enumerate(subject.built, start=1):
            if (build := each.builds.get(at)) and build.before:
                sizes = describe(build.before), describe(build.station.design)
                rows.append([year, number, site_of(subject, each), *sizes, money(build.investment + build.grants)])
    if rows:
        yield Text(words.fill("Enlargements"), HEADING)
        texts = [column("", text) for text in (words.fill("Site"), words.fill("Before"), words.fill("After"))]
        numbers = [label_column(words.fill("Year")), label_column(words.fill("No."))]
        yield table([*numbers, *texts, column("", words.fill("Cost"), "money")], rows)


def _grid(subject: Subject) -> Iterator[Block]:
    words = subject.words
    names = subject.study.substations.names
    figures = substation_figures(subject.plan.evaluation.traffic)
    order = np.argsort(-np.nan_to_num(figures["share_used"]), kind="stable")
    loaded = order[figures["new_kw"][order] > 0].tolist()
    if not loaded:
        return
    columns = [figures[name] for name in ("new_kw", "spare_kw", "share_used")]
    rows: list[list[Any]] = [
        [brief(names[at]), *(float(each[at]) if np.isfinite(each[at]) else None for each in columns)]
        for at in loaded[:_MOST_SUBSTATIONS]
    ]
    headings = [
        column("", words.fill("Substation")),
        column("", words.fill("New power"), "kW"),
        column("", words.fill("Spare power"), "kW"),
        column("", words.fill("Used"), "share"),
    ]
    yield Text(words.fill("Load on the grid"), HEADING)
    yield table(headings, rows).without_blank_columns()
    if len(loaded) > _MOST_SUBSTATIONS:
        yield Text(words.fill("These are the fullest of the {0} substations that get new load.", len(loaded)), NOTE)
