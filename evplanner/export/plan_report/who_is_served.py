"""Coverage, trips and waits, without the plan and with it, for the whole study and by district."""

import math
from collections.abc import Iterator

import numpy as np

from evplanner.export.drawing.plots import Plot, Series
from evplanner.export.drawing.scale import round_length
from evplanner.export.plan_report.content import HEADING, LEAD, NOTE, Block, Cell, Heading, Table, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.uses import served_at_sockets, targets
from evplanner.export.plan_report.words import rounded
from evplanner.report import COLOURS
from evplanner.scoring.city_figures import district_figures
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
        if use.study.has_sockets:
            yield from served_at_sockets(subject, use)
        else:
            # A use that gets nothing is told in short.
            yield from _served_at_queues(use, is_brief=bool(subject.uses) and not use.built)
    yield from targets(subject)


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
        yield _share_plot(subject)
    elif 0 < subject.after.mean_distance[-1] < math.inf:
        yield _trip_plot(subject)


def _headings(subject: Subject) -> dict[str, Heading]:
    """For the fields of Service that say something in this study."""
    words = subject.words
    headings = {}
    if subject.study.has_cover_radius:
        headings["coverage"] = Heading(words.fill("Station close by"), "share")
    headings["mean_distance"] = words.heading(words.label("mean_distance"), words.settings.length_unit.name, 2)
    if subject.has_queues:
        headings["mean_wait"] = words.heading(words.label("mean_wait"), "minutes", 1)
    if any(each and each.served_share[-1] < _ALL_SERVED for each in (subject.before, subject.after)):
        headings["served_share"] = Heading(words.label("market_share"), "share", 1)
    return headings


def _cell(subject: Subject, service: Service | None, name: str, at: int) -> Cell:
    value = float(getattr(service, name)[at]) if service else math.nan
    if math.isinf(value):
        return subject.words.fill("overloaded") if name == "mean_wait" else subject.words.fill("no station")
    if math.isnan(value):
        return None
    return value / subject.words.settings.length_unit.size if name == "mean_distance" else value


def _overall(subject: Subject) -> Table:
    words = subject.words
    rows: list[list[Cell]] = [
        [heading.text, *(heading.shown(_cell(subject, each, name, -1)) for each in (subject.before, subject.after))]
        for name, heading in _headings(subject).items()
    ]
    headings = [Heading("", "text"), Heading(words.fill("Without the plan")), Heading(words.fill("With the plan"))]
    return Table(headings, rows).without_blank_columns()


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


def _by_district(subject: Subject) -> Table:
    words = subject.words
    study = subject.plan.evaluation.traffic.study
    stations = district_figures(subject.plan.evaluation.traffic)["stations"]
    headings = [
        Heading(words.fill("District"), "text"),
        Heading(words.fill("Visits a day")),
        Heading(words.fill("Our stations")),
    ]
    columns = []
    for name, heading in _headings(subject).items():
        # With no station of ours, there is no wait and no share to compare with.
        if subject.before and np.nan_to_num(getattr(subject.before, name)).any():
            headings.append(heading._replace(text=words.fill("{0}, without", heading.text)))
            heading = heading._replace(text=words.fill("{0}, with", heading.text))
            columns.append((subject.before, name))
        headings.append(heading)
        columns.append((subject.after, name))
    shown = np.argsort(-np.nan_to_num(subject.after.mean_distance[:-1]), kind="stable")[:_MOST_DISTRICTS].tolist()
    rows: list[list[Cell]] = [
        [
            brief(study.districts.names[at]),
            rounded(round(study.district_visits[at])),
            float(stations[at]),
            *(_cell(subject, service, name, at) for service, name in columns),
        ]
        for at in sorted(shown, key=study.districts.names.__getitem__)
    ]
    return Table(headings, rows)


def _series(subject: Subject, before: np.ndarray | None, after: np.ndarray) -> list[Series]:
    """Shares, in percent."""
    series = [Series(subject.words.fill("With the plan"), COLOURS[0], (100 * after).tolist())]
    if before is not None and np.nan_to_num(before).any():
        series.insert(0, Series(subject.words.fill("Without the plan"), _BEFORE, (100 * before).tolist()))
    return series


def _share_plot(subject: Subject) -> Plot:
    names = subject.study.districts.names
    order = np.argsort(-np.nan_to_num(subject.after.served_share[:-1]), kind="stable")
    before = subject.before.served_share[order] if subject.before else None
    series = _series(subject, before, subject.after.served_share[order])
    return Plot(subject.words.label("market_share"), "bars", series, [brief(names[at]) for at in order], 1, "%")


def _trip_plot(subject: Subject) -> Plot:
    words = subject.words
    unit = words.settings.length_unit
    lengths = round_length(subject.after.mean_distance[-1] / unit.size * 0.6) * np.array(_DISTANCE_STEPS)
    km = lengths * unit.size
    before = shares_within(subject.without_plan, km) if subject.without_plan else None
    series = _series(subject, before, shares_within(subject.plan.evaluation.traffic, km))
    names = [f"{figure(each)} {words.language.say(unit.name)}" for each in lengths]
    return Plot(words.fill("Share of the demand with a station within each distance"), "columns", series, names, 0, "%")
