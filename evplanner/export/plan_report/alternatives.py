"""The other plans, why this one, and what its worth hangs on."""

import math
from collections.abc import Iterator

from evplanner.advice.payback import headline_return
from evplanner.advice.sensitivity import LABELS, SWING
from evplanner.export.drawing.plots import Plot, Series
from evplanner.export.plan_report.content import HEADING, NOTE, Block, Cell, Heading, Table, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import DIGITS, rounder
from evplanner.outcome import RankedPlan
from evplanner.report import COLOURS

_FEWEST_SHOWN = 5
_MOST_OWN = 4
_MOST_VERDICTS = 3
_MOST_LIMIT_COSTS = 4
_DIGITS_OF_ONE_OBJECTIVE = 4
"""Its runners-up are close."""


def alternatives(subject: Subject) -> Iterator[Block]:
    """Nothing for a lone plan that builds nothing."""
    words = subject.words
    outcome = subject.outcome
    if len(outcome.every_plan) > 1:
        yield Text(_why(subject))
        yield _table(subject, _shown(subject))
        common = words.fill("Sites in common are the stations that a plan shares with the recommended one.")
        means = words.fill("Shares, trips and figures a year are means over the years.") if subject.years else ""
        profit = words.fill("Profit is what a plan brings in, less the cost of building it, spread over its life.")
        yield Text(words.sentences(common, profit if "profit" in words.settings.objectives else "", means), NOTE)
        if len(words.settings.objectives) > 1 and (plot := _front(subject)):
            yield plot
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
    for own in outcome.every_plan[len(outcome.plans) :][:_MOST_OWN]:
        is_feasible = own.evaluation.feasible
        shown.setdefault(own, words.fill("The planner's own") if is_feasible else words.fill("Own, and breaks a limit"))
    for plan in outcome.plans:
        if len(shown) < _FEWEST_SHOWN:
            shown.setdefault(plan, words.fill("Runner-up"))
    return shown


def _table(subject: Subject, shown: dict[RankedPlan, str]) -> Table:
    words = subject.words
    objectives = words.settings.objectives
    service = "market_share" if subject.study.by_choice else "mean_distance"
    names = list(dict.fromkeys(("stations", "investment", *objectives, "charge_points" if subject.uses else service)))
    headings = [Heading(words.fill("Plan"), "text"), Heading(words.fill("Listed as"), "text")]
    ours = {station.position if station.row < 0 else station.row for station in subject.plan.evaluation.plan.stations}
    columns: list[list[Cell]] = []
    for name in names:
        metric = words.settings.metric(name)
        values = [metric.shown(plan.returns.earned[name]) for plan in shown]
        if metric.unit.startswith(("money", "kWh")):
            values = list(map(rounder(values, _DIGITS_OF_ONE_OBJECTIVE if objectives == (name,) else DIGITS), values))
        headings.append(
            words.heading(words.label(name), metric.unit, 1 if metric.is_share else min(metric.decimals, 2))
        )
        columns.append([value if math.isfinite(value) else words.fill("infinite") for value in values])
    paying = words.settings.metric(headline_return(subject.study))
    headings += [words.heading(words.label(paying.name), paying.unit, 1), Heading(words.fill("Sites in common"))]
    rows: list[list[Cell]] = []
    for (plan, reason), cells in zip(shown.items(), zip(*columns, strict=True), strict=True):
        common = sum((one.position if one.row < 0 else one.row) in ours for one in plan.evaluation.plan.stations)
        value = plan.returns.figures[paying.name]
        pays = (
            None if not value > 0 else value if paying.is_share and math.isfinite(value) else words.payback_cell(value)
        )
        rows.append([subject.name_of(plan), reason, *cells, pays, None if plan is subject.plan else common])
    return Table(headings, rows, [0])


def _front(subject: Subject) -> Plot | None:
    """On the first two objectives."""
    words = subject.words
    metrics = [words.settings.metric(name) for name in words.settings.objectives[:2]]
    plans = [
        one for one in subject.outcome.every_plan if all(math.isfinite(one.metrics[each.name]) for each in metrics)
    ]
    if len(plans) < 2:
        return None
    places = []
    axes = []
    for metric in metrics:
        values = {plan: metric.shown(plan.metrics[metric.name]) for plan in plans}
        size, unit = (0.01, "%") if metric.is_share else words.multiple(values.values(), metric.unit)
        places.append({plan: value / size for plan, value in values.items()})
        axes.append(f"{words.label(metric.name)} ({unit})" if unit else words.label(metric.name))
    series = []
    for name, colour, these in (
        (words.fill("Other plans"), COLOURS[5], [plan for plan in plans if plan is not subject.plan]),
        (words.fill("Recommended"), COLOURS[1], [plan for plan in plans if plan is subject.plan]),
    ):
        x, y = ([each[plan] for plan in these] for each in places)
        labels = [subject.name_of(subject.plan)] if these == [subject.plan] else []
        series += [Series(name, colour, y, x, labels)] if these else []
    return Plot(words.fill("What one aim costs in the other"), "points", series, axes=(axes[0], axes[1]))


def _dependences(subject: Subject) -> Iterator[Block]:
    words = subject.words
    worth, dependences = subject.plan.sensitivity
    if not dependences or not subject.claims_payback:
        return
    size, unit = words.multiple([worth, *(value for each in dependences for value in (each.lower, each.higher))])
    series = [
        Series(words.fill("If {0} lower", f"{SWING:.0%}"), COLOURS[1], [each.lower / size for each in dependences]),
        Series(words.fill("If {0} higher", f"{SWING:.0%}"), COLOURS[0], [each.higher / size for each in dependences]),
    ]
    names = [words.language.say(LABELS[each.name]) for each in dependences]
    yield Text(words.fill("What the answer hangs on"), HEADING)
    yield Text(words.fill("On the figures assumed, the plan is worth {0} in today's money.", words.money(worth)))
    plot = Plot(
        words.fill("Its worth with one figure changed ({0})", unit), "tornado", series, names, base=worth / size
    )
    yield plot._replace(decimals=int(max(map(abs, plot.figures)) < 100))
    verdicts = [each.verdict for each in dependences if each.break_even is not None]
    for verdict in verdicts[:_MOST_VERDICTS]:
        yield Text(words.language.say(verdict))
