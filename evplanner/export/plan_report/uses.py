"""The report's tables on uses: charge points by type, who is left without, targets, and how many are needed."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from evplanner.advice.needs import NEEDS_BASIS
from evplanner.export.drawing.plots import Plot, Series
from evplanner.export.plan_report.content import HEADING, NOTE, Block, Cell, Heading, Table, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import rounded
from evplanner.export.use_sections import (
    chargers_section,
    groups_section,
    in_own_units,
    needs_section,
    targets_section,
    uses_section,
)
from evplanner.report import COLOURS, Section
from evplanner.scoring.use_figures import groupings
from evplanner.wording import brief

_MOST_GROUPINGS = 3
_MOST_ROWS = 100
_BY_YEAR = (
    "year", "charge_points", "vehicles", "cars_a_socket", "coverage", "unserved_share", "households_without",
    "served_visits", "most_visits",
)  # fmt: skip
_BY_GROUP = ("group", "vehicles", "coverage", "unserved_share", "households", "households_without")
_PLAIN = ("coverage", "unserved_share")


def _table(subject: Subject, section: Section, names: Sequence[str]) -> Table:
    """These columns of a section, where it has them, with estimates rounded."""
    words = subject.words
    columns = [section.column(name) for name in names if name in section.names]
    headings = []
    for each in columns:
        label = words.label(each.name) if each.name in _PLAIN else words.language.say(each.label)
        is_text = section.holds_text(each.name)
        headings.append(
            Heading(label, "text" if is_text else "plain")
            if is_text or each.is_label
            else words.heading(label, each.unit, each.decimals)
        )

    def cell(value: Cell) -> Cell:
        return brief(value) if isinstance(value, str) else rounded(value) if isinstance(value, float) else value

    rows = zip(*(section.values(each.name) for each in columns), strict=True)
    return Table(headings, [list(map(cell, row)) for row in itertools.islice(rows, _MOST_ROWS)]).without_blank_columns()


def _of_use(section: Section, use: str) -> Section:
    return replace(
        section, rows=[row for row, name in zip(section.rows, section.values("use"), strict=True) if name == use]
    )


def charge_points(subject: Subject) -> Iterator[Block]:
    """How many of each type stand in each year, as a lead to the list of places."""
    section = chargers_section(subject.plan.evaluation)
    section = replace(
        section, rows=[row for row, count in zip(section.rows, section.values("charge_points"), strict=True) if count]
    )
    yield _table(subject, section, section.names)
    yield Text(subject.words.fill("Where"), HEADING)


def served_at_sockets(subject: Subject, use: Subject) -> Iterator[Block]:
    """One use with sockets: year by year, how many it needs, and who is left without."""
    words = subject.words
    name = use.study.use_name
    yield _table(subject, _of_use(uses_section(subject.plan.evaluation), name), _BY_YEAR)
    notes = (
        words.fill("Coverage is the share of the visits that have a socket close by, whether or not it is free."),
        words.fill("We count as ours only the visits that no rival could serve. That is the least that we would get."),
    )
    yield Text(words.sentences(*notes), NOTE)
    yield from _needs(subject, name)
    last = subject.plan.evaluation.each_year[-1]
    for header in list(groupings(subject.study))[:_MOST_GROUPINGS]:
        title = words.fill(
            "Who is left without, by {0}", words.fill("district") if header == "district" else brief(header)
        )
        yield Text(words.fill("{0} ({1})", title, subject.years[-1]) if subject.years else title, HEADING)
        yield _table(subject, _of_use(groups_section(last, [header]), name), _BY_GROUP)


def _needs(subject: Subject, use: str) -> Iterator[Block]:
    words = subject.words
    needs = [need for need in subject.outcome.needs if need.use == use]
    if not needs:
        return
    yield Text(words.fill("How many sockets do we need?"), HEADING)
    yield _table(
        subject, needs_section(needs, words.language), ("year", "share", "sockets", "places", "investment", "remark")
    )
    yield Text(words.language.say(NEEDS_BASIS), NOTE)
    series = []
    for colour, (year, own) in zip(itertools.cycle(COLOURS), itertools.groupby(needs, key=lambda need: need.year)):
        if found := [(100 * need.share, float(need.sockets)) for need in own if need.sockets is not None]:
            shares, sockets = zip(*found, strict=True)
            series.append(Series(str(year or words.fill("Sockets")), colour, sockets, shares))
    if series:
        axes = f"{words.fill('Visits served')} (%)", words.fill("Sockets")
        yield Plot(words.fill("Sockets needed"), "points", series, axes=axes, is_joined=True)


def targets(subject: Subject) -> Iterator[Block]:
    """Each target, with what the plan reaches. Nothing for a study with none."""
    words = subject.words
    section = targets_section(subject.plan.evaluation, words.language)
    if not section.rows:
        return
    yield Text(words.fill("Targets"), HEADING)
    yield _table(subject, in_own_units(section, subject.study), section.names)
