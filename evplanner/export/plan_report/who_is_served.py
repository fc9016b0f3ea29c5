"""Coverage, trips and waits, without the plan and with it, for the whole study and by district."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.document import HEADING, LEAD, NOTE, Block, Figure, Text
from evplanner.export.drawing.colours import BLUE
from evplanner.export.map.printed import Maps, has_map
from evplanner.export.map.scale import round_length
from evplanner.export.map.scene import Question
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.uses import served_at_sockets, targets
from evplanner.export.plan_report.words import rounded
from evplanner.report import Amount, Chart, Section, column, table
from evplanner.schema.metrics import Metric
from evplanner.scoring.city_figures import district_figures
from evplanner.scoring.evaluator import evaluate
from evplanner.scoring.returns import plan_of_nothing
from evplanner.scoring.service import Service, shares_within
from evplanner.wording import brief, figure

_MOST_DISTRICTS = 100
_MOST_CHARTED_DISTRICTS = 14
_DISTANCE_STEPS = (1, 2, 3, 4, 6, 8)
"""As multiples of a round length of about half the mean trip."""
_ALL_SERVED = 0.999
_BEFORE = "#9E9E9E"


def who_is_served(subject: Subject) -> Iterator[Block]:
    """Use by use, and then the targets."""
    for use in subject.uses or [subject]:
        if len(subject.uses) > 1:
            yield Text(brief(use.study.use_name[:1].upper() + use.study.use_name[1:]), LEAD)
        yield from _gaps(subject, use)
        if use.study.has_sockets:
            yield from served_at_sockets(subject, use)
        else:
            # A use that gets nothing is told in short.
            yield from _served_at_queues(use, is_brief=bool(subject.uses) and not use.built)
    yield from targets(subject)


def _gaps(subject: Subject, use: Subject) -> Iterator[Block]:
    """Who has no charger close by, without the plan and with it."""
    words = subject.words
    study = subject.study
    if not (use.built and use.study.has_cover_radius and has_map(subject.plan.evaluation)):
        return
    after = replace(subject.scene, question=Question.GAPS, use=use.study.use_name)
    before = replace(after, whole=evaluate(study, plan_of_nothing(study)))
    yield Text(subject.in_last_year(words.fill("The red dots have no charger close by.")))
    yield Maps([(words.fill("Without the plan"), before), (words.fill("With the plan"), after)], words.language)


def _served_at_queues(subject: Subject, is_brief: bool) -> Iterator[Block]:
    """In the study's last year."""
    words = subject.words
    demand = subject.plan.evaluation.traffic.study.demand
    vehicles = words.amount(round(demand.vehicles.sum() + demand.swap_vehicles.sum()))
    visits = words.amount(round(subject.plan.evaluation.traffic.study.total_visits))
    yield Text(subject.in_last_year(words.fill("{0} electric vehicles make {1} visits a day.", vehicles, visits)))
    yield _overall(subject)
    yield Text(words.sentences(*_explanations(subject)), NOTE)
    if is_brief:
        return
    if len(subject.study.districts):
        yield Text(words.fill("By district"), HEADING)
        yield _by_district(subject)
        if len(subject.study.districts) > _MOST_DISTRICTS:
            text = words.fill(
                "These are the {0} districts with the longest trips. The workbook has all.", _MOST_DISTRICTS
            )
            yield Text(text, NOTE)
    if subject.study.by_choice and 1 < len(subject.study.districts) <= _MOST_CHARTED_DISTRICTS:
        yield _share_figure(subject)
    elif 0 < subject.after.mean_distance[-1] < math.inf:
        yield _trip_figure(subject)


def _headings(subject: Subject) -> dict[str, Metric]:
    """For the fields of Service that say something in this study."""
    words = subject.words
    headings = {}
    if subject.study.has_cover_radius:
        headings["coverage"] = column("", words.fill("Station close by"), "share")
    headings["mean_distance"] = column("", words.label("mean_distance"), words.settings.length_unit.name, decimals=2)
    if subject.has_queues:
        headings["mean_wait"] = column("", words.label("mean_wait"), "minutes", decimals=1)
    if any(each and each.served_share[-1] < _ALL_SERVED for each in (subject.before, subject.after)):
        headings["served_share"] = column("", words.label("market_share"), "share")
    return headings


def _cell(subject: Subject, service: Service | None, name: str, at: int) -> Any:
    value = float(getattr(service, name)[at]) if service else math.nan
    if math.isinf(value):
        return subject.words.fill("overloaded") if name == "mean_wait" else subject.words.fill("no station")
    if math.isnan(value):
        return None
    return value / subject.words.settings.length_unit.size if name == "mean_distance" else value


def _with_unit(cell: Any, metric: Metric) -> Any:
    return Amount(cell, metric) if isinstance(cell, float) else cell


def _overall(subject: Subject) -> Section:
    words = subject.words
    rows: list[list[Any]] = [
        [
            words.language.title(heading, ""),
            *(_with_unit(_cell(subject, each, name, -1), heading) for each in (subject.before, subject.after)),
        ]
        for name, heading in _headings(subject).items()
    ]
    headings = [column("", ""), column("", words.fill("Without the plan")), column("", words.fill("With the plan"))]
    return table(headings, rows).without_blank_columns()


def _explanations(subject: Subject) -> Iterator[str]:
    words = subject.words
    study = subject.study
    if subject.cover_km is not None:
        yield words.fill("Close by is within {0}.", words.trip(subject.cover_km))
    elif study.has_cover_radius:
        yield words.fill("Each district says how near is close by.")
    if study.by_choice:
        yield words.fill("Trips are to the nearest station of any operator, and waits are those at ours.")
    if subject.before:
        yield words.fill("Without the plan, the same demand has only the stations that exist.")
    elif study.sites.terms.existing.any():
        yield words.fill("There are no figures without the plan, since they would hang on where drivers are sent.")
    else:
        yield words.fill("The study has no existing station to compare with.")


def _by_district(subject: Subject) -> Section:
    words = subject.words
    study = subject.plan.evaluation.traffic.study
    stations = district_figures(subject.plan.evaluation.traffic)["stations"]
    headings = [
        column("", words.fill("District")),
        column("", words.fill("Visits a day")),
        column("", words.fill("Our stations")),
    ]
    columns = []
    for name, heading in _headings(subject).items():
        # With no station of ours, there is no wait and no share to compare with.
        if subject.before and np.nan_to_num(getattr(subject.before, name)).any():
            headings.append(replace(heading, label=words.fill("{0}, without", heading.label)))
            heading = replace(heading, label=words.fill("{0}, with", heading.label))
            columns.append((subject.before, name))
        headings.append(heading)
        columns.append((subject.after, name))
    shown = np.argsort(-np.nan_to_num(subject.after.mean_distance[:-1]), kind="stable")[:_MOST_DISTRICTS].tolist()
    rows: list[list[Any]] = [
        [
            brief(study.districts.names[at]),
            rounded(round(study.district_visits[at])),
            float(stations[at]),
            *(_cell(subject, service, name, at) for service, name in columns),
        ]
        for at in sorted(shown, key=study.districts.names.__getitem__)
    ]
    return table(headings, rows)


def _shares(chart: Chart, names: Sequence[str], before: Floats | None, after: Floats) -> Figure:
    columns = [
        column("name", ""),
        column("before", "Without the plan", "share"),
        column("after", "With the plan", "share"),
    ]
    has_before = before is not None and np.nan_to_num(before).any()
    rows = list(zip(names, (after if before is None else before).tolist(), after.tolist(), strict=True))
    series = ("before", "after")[not has_before :]
    return Figure(table(columns, rows), replace(chart, y=series, colours=(_BEFORE, BLUE)[not has_before :]))


def _share_figure(subject: Subject) -> Figure:
    order = np.argsort(-np.nan_to_num(subject.after.served_share[:-1]), kind="stable")
    before = subject.before.served_share[order] if subject.before else None
    chart = Chart(subject.words.label("market_share"), "level", "name", ())
    names = [brief(subject.study.districts.names[at]) for at in order]
    return _shares(chart, names, before, subject.after.served_share[order])


def _trip_figure(subject: Subject) -> Figure:
    words = subject.words
    unit = words.settings.length_unit
    lengths = round_length(subject.after.mean_distance[-1] / unit.size * 0.6) * np.array(_DISTANCE_STEPS)
    km = lengths * unit.size
    before = shares_within(subject.without_plan, km) if subject.without_plan else None
    names = [f"{figure(each)} {words.language.say(unit.name)}" for each in lengths]
    chart = Chart(words.fill("Share of the demand with a station within each distance"), "bars", "name", ())
    return _shares(chart, names, before, shares_within(subject.plan.evaluation.traffic, km))
