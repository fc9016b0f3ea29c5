"""The other plans, why this one, and what its worth hangs on."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from evplanner.advice.payback import headline_return
from evplanner.building.options import differences_between
from evplanner.export.advice_sections import sensitivity_section
from evplanner.export.document import HEADING, NOTE, Block, Figure, Text
from evplanner.export.drawing.colours import BLUE, RED
from evplanner.export.map.printed import Maps, has_map
from evplanner.export.map.scene import Question
from evplanner.export.option_sections import main_figures, options_section
from evplanner.export.plan_report.front import front_figure
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import DIGITS, rounder
from evplanner.outcome import RankedPlan
from evplanner.report import Section, column, table
from evplanner.schema.reporting import LONGEST_WHY
from evplanner.wording import brief

_FEWEST_SHOWN = 5
_OPTIONS_A_TABLE = 3
"""Beside the recommended plan."""
_MOST_VERDICTS = 3
_MOST_LIMIT_COSTS = 4
_DIGITS_OF_ONE_OBJECTIVE = 4
"""Its runners-up are close."""


def alternatives(subject: Subject) -> Iterator[Block]:
    """Nothing for a lone plan that builds nothing."""
    words = subject.words
    outcome = subject.outcome
    if reasons := [line for line in subject.options.why.splitlines() if line.strip()]:
        yield Text(words.fill("The planner's reasons"), HEADING)
        yield from (Text(brief(line, LONGEST_WHY)) for line in reasons)
        yield from [Text(words.fill("The other plans"), HEADING)] * (len(outcome.every_plan) > 1)
    if len(outcome.every_plan) > 1:
        yield Text(_why(subject))
    if len(_shown(subject)) > 1:
        yield _table(subject, _shown(subject))
        common = words.fill("Sites in common are the stations that a plan shares with the recommended one.")
        means = words.fill("Shares, trips and figures a year are means over the years.") if subject.years else ""
        profit = words.fill("Profit is what a plan brings in, less the cost of building it, spread over its life.")
        yield Text(words.sentences(common, profit if "profit" in words.settings.objectives else "", means), NOTE)
        if len(words.settings.objectives) > 1 and (front := front_figure(outcome, subject.plan, words)):
            yield front
    yield from _options(subject)
    yield from _dependences(subject)
    if outcome.limit_costs:
        yield Text(words.fill("What the limits cost"), HEADING)
        for cost in outcome.limit_costs[:_MOST_LIMIT_COSTS]:
            yield Text(words.message(cost.sentence(words.settings)))
        yield Text(words.fill("These are estimates from short searches, and they do not add up."), NOTE)


def _why(subject: Subject) -> str:
    words = subject.words
    outcome = subject.outcome
    plan = subject.plan
    count = len(outcome.plans)
    texts = []
    if count > 1 and len(outcome.weights) == 1:
        texts.append(
            words.fill("The search kept its {0} best plans by one figure: {1}.", count, words.label(*outcome.weights))
        )
    elif count > 1:
        weights = "; ".join(f"{words.label(name)} {weight:.0%}" for name, weight in outcome.weights.items())
        texts.append(
            words.fill("The search found {0} plans, none of which is better than another in every way.", count)
        )
        texts.append(words.fill("They are ranked with these weights: {0}.", weights))
        if outcome.own_weights:
            texts.append(words.fill("The planner set the weights."))
        else:
            texts.append(words.fill("A figure weighs more where the plans differ more on it (the entropy method)."))
    if plan.is_own:
        texts.append(words.fill("The recommended plan is the planner's own, and has no rank."))
    elif plan.rank == 1:
        texts.append(words.fill("The recommended plan ranks first."))
    else:
        texts.append(words.fill("The planner chose the plan at rank {0}.", plan.rank))
    if plan in outcome.tied:
        texts.append(
            words.fill("The first {0} are too close to call, and another search could reorder them.", len(outcome.tied))
        )
    return words.sentences(*texts)


def _shown(subject: Subject) -> dict[RankedPlan, str]:
    """The recommended plan first, and then others, each with the reason why it is listed."""
    words = subject.words
    outcome = subject.outcome
    shown = {subject.plan: words.fill("Recommended")}
    if outcome.plans:
        shown.setdefault(outcome.plans[0], words.fill("Ranks first"))
    for name in outcome.weights if outcome.plans else ():
        sign = words.settings.metric(name).sign
        best = min((sign * each.metrics[name], each.rank, each) for each in outcome.plans)[-1]
        shown.setdefault(best, words.fill("Best for: {0}", words.label(name)))
    for plan in outcome.plans:
        if len(shown) < _FEWEST_SHOWN:
            shown.setdefault(plan, words.fill("Runner-up"))
    return shown


def _table(subject: Subject, shown: dict[RankedPlan, str]) -> Section:
    words = subject.words
    objectives = words.settings.objectives
    service = "market_share" if subject.study.by_choice else "mean_distance"
    names = list(dict.fromkeys(("stations", "investment", *objectives, "charge_points" if subject.uses else service)))
    headings = [column("", words.fill("Plan")), column("", words.fill("Listed as"))]
    ours = {station.position if station.row < 0 else station.row for station in subject.plan.evaluation.plan.stations}
    columns: list[list[Any]] = []
    for name in names:
        metric = words.settings.metric(name)
        values = [metric.shown(plan.returns.earned[name]) for plan in shown]
        if metric.unit.startswith(("money", "kWh")):
            values = list(map(rounder(values, _DIGITS_OF_ONE_OBJECTIVE if objectives == (name,) else DIGITS), values))
        headings.append(
            column("", words.label(name), metric.unit, decimals=1 if metric.is_share else min(metric.decimals, 2))
        )
        columns.append([value if math.isfinite(value) else words.fill("infinite") for value in values])
    paying = words.settings.metric(headline_return(subject.study))
    headings += [
        column("", words.label(paying.name), paying.unit, decimals=1),
        column("", words.fill("Sites in common")),
    ]
    rows: list[list[Any]] = []
    for (plan, reason), cells in zip(shown.items(), zip(*columns, strict=True), strict=True):
        common = sum((one.position if one.row < 0 else one.row) in ours for one in plan.evaluation.plan.stations)
        value = plan.returns.figures[paying.name]
        pays = (
            None if not value > 0 else value if paying.is_share and math.isfinite(value) else words.payback_cell(value)
        )
        rows.append([subject.name_of(plan), reason, *cells, pays, None if plan is subject.plan else common])
    return table(headings, rows, [0])


def _options(subject: Subject) -> Iterator[Block]:
    """The plans that the planner has kept, beside the recommended one."""
    words = subject.words
    ours = subject.plan.evaluation
    kept = [plan for plan in subject.outcome.every_plan if plan.is_own and plan is not subject.plan]
    if (
        subject.plan.is_own
        and subject.outcome.plans
        and differences_between([ours, subject.outcome.plans[0].evaluation])
    ):
        kept.insert(0, subject.outcome.plans[0])
    if kept:
        yield Text(words.fill("The options side by side"), HEADING)
    for start in range(0, len(kept), _OPTIONS_A_TABLE):
        plans = [subject.plan, *kept[start : start + _OPTIONS_A_TABLE]]
        titles = [words.fill("{0} (recommended)", subject.name_of(subject.plan)), *map(subject.name_of, plans[1:])]
        yield options_section([each.evaluation for each in plans], titles, words.language, main_figures(ours))
        notes = [words.fill("Places are counted against the recommended plan.")]
        if differences_between([each.evaluation for each in plans]):
            notes.append(words.fill("The rows in bold are the settings that each option was found under."))
            notes.append(words.fill("All are scored on the figures of this report, so that they can be compared."))
        if subject.years:
            notes.append(words.fill("Shares, trips and figures a year are means over the years."))
        if broken := [subject.name_of(each) for each in plans[1:] if not each.evaluation.feasible]:
            notes.append(words.fill("Outside the limits of this report: {0}.", words.joined(broken)))
        yield Text(words.sentences(*notes), NOTE)
        if all(has_map(each.evaluation) for each in plans):
            changes = partial(replace, subject.scene, question=Question.CHANGES, compared=ours)
            scenes = [changes(whole=each.evaluation) for each in plans]
            yield Maps(list(zip(titles, scenes, strict=True)), words.language)


def _dependences(subject: Subject) -> Iterator[Block]:
    words = subject.words
    worth, dependences = subject.plan.sensitivity
    if not dependences or not subject.claims_payback:
        return
    values = [worth, *(value for each in dependences for value in (each.lower, each.higher))]
    section = sensitivity_section(subject.plan.sensitivity, words.language).only("assumption", "lower", "higher")
    names, *ends = section.columns
    section = replace(section, name="", columns=[names, *(words.scaled(each, values) for each in ends)])
    unit = words.language.unit(section.columns[1].unit, words.settings.currency)
    title = words.fill("Its worth with one figure changed ({0})", unit)
    yield Text(words.fill("What the answer hangs on"), HEADING)
    yield Text(words.fill("On the figures assumed, the plan is worth {0} in today's money.", words.money(worth)))
    yield Figure(section, replace(section.charts[0], title=title, colours=(RED, BLUE)))
    verdicts = [each.verdict for each in dependences if each.break_even is not None]
    for verdict in verdicts[:_MOST_VERDICTS]:
        yield Text(words.language.say(verdict))
