"""The report's tables on uses: charge points by type, who is left without, targets, and how many are needed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from evplanner.advice.needs import NEEDS_BASIS
from evplanner.export.document import HEADING, NOTE, Block, Figure, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import rounded
from evplanner.export.use_sections import (
    chargers_section,
    groups_section,
    needs_section,
    targets_in_words,
    uses_section,
)
from evplanner.report import Section, table
from evplanner.scoring.use_figures import distinct_groupings
from evplanner.wording import brief

_MOST_GROUPINGS = 3
_BY_YEAR = (
    "year", "charge_points", "vehicles", "cars_a_socket", "coverage", "unserved_share", "households_without",
    "served_visits", "most_visits",
)  # fmt: skip
_BY_GROUP = ("group", "vehicles", "coverage", "unserved_share", "households", "households_without")
_PLAIN = ("coverage", "unserved_share")


def _table(subject: Subject, section: Section, names: Sequence[str]) -> Section:
    """These columns of a section, where it has them, with estimates rounded."""
    shown = section.only(*names)
    columns = [subject.words.column(each.name) if each.name in _PLAIN else each for each in shown.columns]

    def cell(value: Any) -> Any:
        return brief(value) if isinstance(value, str) else rounded(value) if type(value) is float else value

    return table(columns, [list(map(cell, row)) for row in shown.rows]).without_blank_columns()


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
    for header in distinct_groupings(subject.study)[:_MOST_GROUPINGS]:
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
    section = needs_section(needs, words.language)
    yield _table(subject, section, ("year", "share", "sockets", "places", "investment", "remark"))
    yield Text(words.language.say(NEEDS_BASIS), NOTE)
    yield from (Figure(replace(section, name=""), chart) for chart in section.charts)


def targets(subject: Subject) -> Iterator[Block]:
    """Each target, with what the plan reaches. Nothing for a study with none."""
    words = subject.words
    section = targets_in_words(subject.plan.evaluation, words.language)
    if not section.rows:
        return
    yield Text(words.fill("Targets"), HEADING)
    yield section
