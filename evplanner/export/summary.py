"""The sheet Summary: one plan's exact figures on one page, why the first ranks first, and how far to trust them."""

import itertools
from typing import Any

from xlsxwriter import Workbook

from evplanner.advice.payback import basis_of_shown_returns, headline_return, withheld_returns
from evplanner.advice.plan_summary import in_a_sentence
from evplanner.export.advice_sections import stand_ins_section
from evplanner.export.credits import printed_credits
from evplanner.export.language import Language
from evplanner.export.page import Page
from evplanner.export.plan_report.content import ALERT
from evplanner.export.sheet_writer import INK, PERCENT, metric_format, with_unit
from evplanner.export.year_sections import years_section
from evplanner.messages import joined, msg, sentences
from evplanner.outcome import Outcome, RankedPlan
from evplanner.schema.metrics import Metric, of_use
from evplanner.version import VERSION

_WIDTHS = (20, 22, 14, 20, 22, 14)
"""In characters: a label, a figure and its change, for money and then for service."""
_LABEL_COLUMNS = (0, 3)
# As much as leaves the sheet readable on one page.
_FRONT_ROWS = 16
_MOST_WARNINGS = 6
_MOST_VERDICTS = 3
_MONEY = ("investment", "station_cost", "user_cost", "total_cost", "profit", "net_present_value", "payback_years")
_SERVICE = ("stations", "power", "mean_distance", "worst_distance", "mean_wait", "peak_wait", "utilisation")
_MONEY_BY_CHOICE = (
    "investment", "grants", "margin", "running_cost", "station_cost", "profit", "yearly_gain", "net_present_value",
    "payback_years", "return_rate",
)  # fmt: skip
_SERVICE_BY_CHOICE = ("stations", "power", "market_share", "energy", "load_factor", "unserved_share", "mean_wait")
_SERVICE_OF_A_USE = ("charge_points", "coverage", "unserved_share")
_BY_YEAR = ("year", "spent", "opened", "enlarged", "yearly_gain", "vehicles")
_SMALL: dict[str, Any] = {"size": 9, "font_color": "#555555"}


def write_summary(
    workbook: Workbook, outcome: Outcome, best: RankedPlan, front: Any, notes: list[str], language: Language
) -> None:
    """Add the sheet Summary, on the plan `best`. `notes` are the export's own, and join the warnings."""
    page = Page(workbook, language.sheet("Summary"), _WIDTHS)
    say = language.say
    study = outcome.study
    page.paragraph(f"{say('Charging plan')}: {study.name}", size=18, bold=True, font_color=INK)
    page.paragraph(say(in_a_sentence(best.evaluation, best.rank)), size=12, bold=True)
    if outcome.solver:
        page.paragraph(say(outcome.proof))
    for violation in best.evaluation.violations:
        page.paragraph(
            say(msg("The plan breaks {0}. {1}", violation.limit, violation.message)), bold=True, font_color=ALERT
        )
    for caution in best.cautions:
        page.paragraph(say(caution), size=10, font_color=ALERT)
    _write_figures(page, outcome, best, language)
    _write_years(page, outcome, best, language)
    _write_limit_costs(page, outcome, language)
    _write_stand_ins(page, outcome, language)
    if len(outcome.plans) > 1:
        _write_reasons(page, outcome, language)
    if front:
        page.chart(front, _FRONT_ROWS)
    _write_warnings(page, [*study.warnings, *best.warnings[len(best.cautions) :], *notes], language)
    page.line()
    page.paragraph(say(_provenance(outcome)), **_SMALL)


def _write_years(page: Page, outcome: Outcome, best: RankedPlan, language: Language) -> None:
    if not best.evaluation.years:
        return
    section = years_section(best.evaluation, best.returns)
    columns = [section.column(name) for name in _BY_YEAR]
    page.heading(*(language.say(each.label) for each in columns))
    for row in zip(*map(section.shown, _BY_YEAR), strict=True):
        page.line(*((value, _format(each, outcome, language)) for value, each in zip(row, columns, strict=True)))


def _write_limit_costs(page: Page, outcome: Outcome, language: Language) -> None:
    if outcome.limit_costs:
        page.heading(language.say("What limits cost: estimates"))
    for cost in outcome.limit_costs[:_MOST_VERDICTS]:
        page.paragraph(language.say(cost.sentence(outcome.study.settings)), size=10)


def _write_stand_ins(page: Page, outcome: Outcome, language: Language) -> None:
    rows = stand_ins_section(outcome.study, language).rows
    if rows:
        page.heading(language.say("Stand-ins: not yet your own figures"))
    for results, group in itertools.groupby(rows, key=lambda row: row[0]):
        figures = "; ".join(f"{label} {value}" for _, label, value, _ in group)
        page.paragraph(f"{results}: {figures}", **_SMALL)


def _write_warnings(page: Page, warnings: list[str], language: Language) -> None:
    say = language.say
    if warnings:
        page.heading(say("Warnings"))
    for line in warnings[:_MOST_WARNINGS]:
        page.paragraph(say(line), size=10)
    if len(warnings) > _MOST_WARNINGS:
        page.paragraph(say(msg("The sheet Run has {0} more.", len(warnings) - _MOST_WARNINGS)), size=10, bold=True)


def _provenance(outcome: Outcome) -> str:
    made = msg("Made by evplanner {0}.", VERSION)
    if outcome.solver:
        made += msg(
            " Solved by {0}, seed {1}, with {2}, in {3:.1f} s.",
            outcome.solver,
            outcome.seed,
            outcome.budget,
            outcome.seconds,
        )
    if outcome.stopped:
        made += " Stopped early."
    if credits := outcome.study.settings.credits:
        made += msg(" Data: {0}.", printed_credits(credits))
    return msg("{0} The sheet Run lists all that was assumed.", made)


def _format(metric: Metric, outcome: Outcome, language: Language) -> str:
    return with_unit(metric_format(metric), language.unit(metric.unit, outcome.study.settings.currency))


def _write_figures(page: Page, outcome: Outcome, best: RankedPlan, language: Language) -> None:
    say = language.say
    has_existing = outcome.study.sites.terms.existing.any()
    by_choice = outcome.study.by_choice

    def cells(name: str | None) -> list[tuple[Any, str]]:
        if name is None:
            return [(None, "")] * 3
        metric = outcome.study.settings.metric(name)
        value = metric.shown(best.figures[name])
        form = metric_format(metric)
        change = best.returns.change.get(name) if has_existing else None
        if change and metric.reads_as_zero(change):
            change = 0.0
        shown = say(value) if isinstance(value, str) else value
        return [
            (say(metric.label), ""),
            (shown, _format(metric, outcome, language)),
            (metric.shown(change), f"+{form};-{form};{form}"),
        ]

    change = say("Change") if has_existing else ""
    page.heading(say("Money"), "", change, say("Service"), "", change, labels=_LABEL_COLUMNS)
    money = dict.fromkeys(_MONEY_BY_CHOICE if by_choice else _MONEY)
    money = dict.fromkeys(name for name in money if name not in withheld_returns(outcome.study))
    money[headline_return(outcome.study)] = None
    service = dict.fromkeys(_SERVICE_BY_CHOICE if by_choice else _SERVICE)
    if outcome.study.uses:
        own = (of_use(use.use_name, name) for use in outcome.study.uses for name in _SERVICE_OF_A_USE)
        service = dict.fromkeys(name for name in ("stations", "energy", *own) if name in best.metrics)
    money |= dict.fromkeys(name for name in ("grants",) if best.metrics[name])
    service |= dict.fromkeys(
        name for name in ("coverage", "lost_share") if best.metrics.get(name) and not outcome.study.uses
    )
    for left, right in itertools.zip_longest(money, service):
        page.line(*cells(left), *cells(right), labels=_LABEL_COLUMNS)
    baseline = "Change is from building nothing. " if has_existing else ""
    page.paragraph(say(baseline + basis_of_shown_returns(outcome.study)), **_SMALL)
    if verdicts := [each.verdict for each in best.sensitivity.dependences if each.break_even is not None]:
        page.paragraph(say(joined(verdicts[:_MOST_VERDICTS], " ")), size=10)


def _write_reasons(page: Page, outcome: Outcome, language: Language) -> None:
    say = language.say
    best = outcome.plans[0]
    page.heading(
        say("Why it ranks first"), say("Plan 1"), say("Weight"), say("Best of all"), say("Worst of all"), say("Scaled")
    )
    for (name, weight), scaled in zip(outcome.weights.items(), best.scaled, strict=True):
        metric = outcome.study.settings.metric(name)
        form = _format(metric, outcome, language)
        ends = sorted((metric.shown(plan.metrics[name]) for plan in outcome.plans), reverse=metric.maximise)
        value = metric.shown(best.metrics[name])
        figures = (value, form), (weight, PERCENT), (ends[0], form), (ends[-1], form), (scaled, "0.000")
        page.line((say(metric.label), ""), *figures)
    page.paragraph(say(sentences(outcome.basis, outcome.why_first)), size=10)
    if outcome.tied:
        page.paragraph(say(outcome.why_tied), size=10)
