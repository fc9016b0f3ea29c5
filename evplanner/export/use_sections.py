"""A plan's uses, targets and needs as tables, for the window, the terminal, JSON and the workbook alike."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from evplanner.advice.needs import Need
from evplanner.export.language import ENGLISH, Language
from evplanner.export.year_sections import YEAR
from evplanner.report import Amount, Chart, Section, column
from evplanner.schema.metrics import METRICS, Metric
from evplanner.schema.sheets import TARGETS
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.total_limits import total_limits
from evplanner.scoring.use_figures import group_figures, groupings, use_figures

_USE = column("use", "Use")
_VEHICLES = column("vehicles", "Electric cars", help="Those that charge in this way.")
_HOUSEHOLDS = column("households", "Households", help="Those that would charge in this way.")
_WITHOUT = column("households_without", "Households without", help="Those with no charger within the cover radius.")
_OF_A_USE = (
    *(METRICS[name] for name in ("stations", "charge_points", "investment", "coverage", "unserved_share")),
    _VEHICLES,
    column("rivals_sockets", "Rivals' sockets"),
    column(
        "cars_a_socket", "Cars for each socket", help="Electric cars, over our sockets and the rivals'.", decimals=1
    ),
    _HOUSEHOLDS,
    column("households_covered", "Households covered", help="Those with a charger within the cover radius."),
    _WITHOUT,
    column("visits_a_day", "Visits", "a day", "All that its vehicles make."),
    column("served_visits", "We serve", "a day", "At sockets, only the visits that no rival could serve."),
    column("most_visits", "We serve at most", "a day", "If everybody came to our sockets first."),
)
_OF_A_GROUP = (_VEHICLES, METRICS["coverage"], METRICS["unserved_share"], _HOUSEHOLDS, _WITHOUT)


def _by_year(evaluation: Evaluation) -> Iterator[tuple[int | None, Evaluation]]:
    years: list[int | None] = [each.year for each in evaluation.study.years]
    return zip(years or [None], evaluation.each_year, strict=True)


def _section(name: str, title: str, columns: Sequence[Metric], rows: Sequence[Sequence[Any]]) -> Section:
    """Led by the year. A column in which nothing is known is left out."""
    known = [[None if isinstance(cell, float) and math.isnan(cell) else cell for cell in row] for row in rows]
    section = Section(name, title, [YEAR, *columns], known)
    return section.without_blank(*section.names)


def uses_section(evaluation: Evaluation) -> Section:
    """A row for each use in each year, with what stands then and whom it serves. It has no rows with no Uses."""
    rows = []
    for year, standing in _by_year(evaluation):
        for use in standing.uses:
            figures = use.metrics | use_figures(use.traffic)
            rows.append([year, use.study.use_name, *(figures.get(each.name) for each in _OF_A_USE)])
    return _section("uses", "Results by use", [_USE, *_OF_A_USE], rows)


def chargers_section(evaluation: Evaluation) -> Section:
    """A row for each type of charger and each level in each year, with how many stand. It has none with no Uses."""
    study = evaluation.study
    equipment = study.equipment
    types: list[tuple[str, int, float | None]] = [(each.name, each.use, each.kw) for each in equipment.chargers]
    types += [(each.name, each.use, each.kw / each.chargers if each.chargers else None) for each in equipment.levels]

    def counts(designs: Any) -> list[int]:
        of_levels = (int(designs.servers[designs.level == at].sum()) for at in range(len(equipment.levels)))
        return [*designs.counts.sum(axis=0).tolist(), *of_levels]

    rows = []
    before = counts(equipment.tabulate(list(filter(None, study.sites.terms.standing)))) if study.uses else []
    for year, standing in _by_year(evaluation) if study.uses else ():
        now = counts(standing.traffic.designs)
        for (name, use, kw), count, was in zip(types, now, before, strict=True):
            rows.append([year, study.uses[use].use_name, name, kw, count, count - was])
        before = now
    columns = [
        _USE,
        column("charger", "Charger"),
        column("kw", "Power", "kW", "Of one charger.", 1),
        METRICS["charge_points"],
        column("new", "New", help="Those that are added in that year."),
    ]
    return _section("charge_points", "Charge points by type", columns, rows)


def groups_section(evaluation: Evaluation, by: Sequence[str] | None = None) -> Section:
    """Who is left without: a row for each year, use and group of demand points. It has no rows with no Uses.

    The groups are those of these columns of Demand, or of all that `groupings` finds.
    """
    found = groupings(evaluation.study) if evaluation.uses else {}
    rows = []
    for year, standing in _by_year(evaluation):
        for use in standing.uses:
            for header in found if by is None else by:
                figures = group_figures(use.traffic, found[header])
                cells = zip(found[header].names, *(figures[each.name].tolist() for each in _OF_A_GROUP), strict=True)
                rows += [[year, use.study.use_name, header, *row] for row in cells]
    columns = [_USE, column("grouped_by", "Grouped by"), column("group", "Group"), *_OF_A_GROUP]
    return _section("groups", "Who is left without", columns, rows)


def targets_section(evaluation: Evaluation, language: Language = ENGLISH) -> Section:
    """A row for each target in each year in which it holds, with the plan's figure. Shares are from 0 to 1."""
    rows = []
    for year, standing in _by_year(evaluation):
        for limit in total_limits(standing.traffic.study):
            end = limit.least or limit.most
            if end and end.entry and end.entry.sheet == TARGETS.name:
                total = standing.traffic.total(limit)
                verdict = language.say("missed") if any(limit.broken_by(total)) else language.say("met")
                stated = (each.value if each else None for each in (limit.least, limit.most))
                rows.append([year, end.entry.row, verdict, end.as_stated(total), *stated])
    columns = [
        column("target", "Target"),
        column("verdict", "Verdict"),
        column("planned", "Planned", decimals=3),
        column("least", "Least", decimals=3),
        column("most", "Most", decimals=3),
    ]
    return _section("targets", "Results by target", columns, rows)


def targets_in_words(evaluation: Evaluation, language: Language) -> Section:
    """Return the targets as people read them: each with its figure's label and its place, and in its own unit."""
    study = evaluation.study
    section = targets_section(evaluation, language)
    by_name = {target.name: target for target in study.targets}
    rows = []
    for row in (dict(zip(section.names, cells, strict=True)) for cells in section.rows):
        target = by_name[row["target"]]
        metric = study.settings.metric(target.metric)
        use = None if target.use is None else study.uses[target.use].use_name
        figures = (row.get(name) for name in ("least", "most", "planned"))
        least, most, planned = (None if each is None else Amount(each, metric) for each in figures)
        title = language.title(metric, study.settings.currency)
        rows.append([row.get("year"), title, use, target.where, least, most, planned, row["verdict"]])
    columns = [column("target", "Target"), _USE, column("where", "Where")]
    columns += [column("least", "At least"), column("most", "At most")]
    return _section(
        "targets", section.title, [*columns, column("planned", "Planned"), column("verdict", "Verdict")], rows
    )


def needs_section(needs: Sequence[Need], language: Language = ENGLISH) -> Section:
    """How many do we need? A row for each use, year and share, with a curve for each use and year."""
    rows = []
    has_years = any(need.year is not None for need in needs)
    for need in needs:
        curve = f"{need.use} {need.year}" if has_years else None
        remark = need.why_none and language.say(need.why_none)
        rows.append([need.year, need.use, need.share, need.sockets, need.places, need.investment, remark, curve])
    columns = [
        YEAR,
        _USE,
        column("share", "Visits served", "share", "Of the use's visits, those that find a free socket in reach."),
        column("sockets", "Sockets", help="Ours, existing ones included."),
        column("places", "Places"),
        column("investment", "Investment", "money", "As if all were built in that year."),
        column("remark", "Remark"),
        column("curve", "Curve"),
    ]
    chart = Chart(
        language.say("Sockets needed"), "lines", x="share", y=("sockets",), by="curve" if has_years else "use"
    )
    charts = [chart] if any(need.sockets is not None for need in needs) else []
    return Section("needs", "How many we need", columns, rows, charts).without_blank("year", "remark", "curve")


def use_sections(evaluation: Evaluation, language: Language = ENGLISH) -> list[Section]:
    """Return those of the tables on a plan's uses and targets that have rows."""
    sections = (
        uses_section(evaluation),
        chargers_section(evaluation),
        groups_section(evaluation),
        targets_section(evaluation, language),
    )
    return [each for each in sections if each.rows]
