"""The sheet Summary: one plan's exact figures on one page, why the first ranks first, and how far to trust them."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from evplanner.advice.payback import basis_of_shown_returns, claims_payback, headline_return, withheld_returns
from evplanner.advice.plan_summary import in_a_sentence
from evplanner.advice.range_words import ranges_in_words
from evplanner.export.advice_sections import stand_ins_section
from evplanner.export.credits import printed_credits
from evplanner.export.document import CAUTION, HEADING, LEAD, NOTE, PART_TITLE, Block, Part, Text
from evplanner.export.language import Language
from evplanner.export.plan_report.front import front_figure
from evplanner.export.plan_report.words import Words
from evplanner.export.year_sections import years_section
from evplanner.messages import msg, sentences
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Amount, column, table
from evplanner.schema.metrics import of_use
from evplanner.version import VERSION

# As much as leaves the sheet readable on one page.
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


def summary_part(outcome: Outcome, best: RankedPlan, notes: list[str], language: Language) -> Part:
    """Return the sheet Summary, on the plan `best`. `notes` are the export's own, and join the warnings."""
    return Part("Summary", list(_blocks(outcome, best, notes, language)), is_one_page=True)


def _blocks(outcome: Outcome, best: RankedPlan, notes: list[str], language: Language) -> Iterator[Block]:
    say = language.say
    study = outcome.study
    yield Text(language.fill("Charging plan: {0}", study.name), PART_TITLE)
    yield Text(say(in_a_sentence(best.evaluation, best.rank)), LEAD)
    if outcome.solver:
        yield Text(say(outcome.proof))
    for violation in best.evaluation.violations:
        yield Text(language.fill("The plan breaks {0}. {1}", violation.limit, violation.message), CAUTION)
    yield from (Text(say(caution), CAUTION) for caution in best.cautions)
    yield from _figures(outcome, best, language)
    if best.evaluation.years:
        yield years_section(best.evaluation, best.returns).only(*_BY_YEAR)
    if outcome.limit_costs:
        yield Text(say("What limits cost: estimates"), HEADING)
    yield from (Text(say(cost.sentence(study.settings))) for cost in outcome.limit_costs[:_MOST_VERDICTS])
    if rows := stand_ins_section(study, language).rows:
        yield Text(say("Stand-ins: not yet your own figures"), HEADING)
    for results, group in itertools.groupby(rows, key=lambda row: row[0]):
        yield Text(f"{results}: " + "; ".join(f"{label} {value}" for _, label, value, _ in group), NOTE)
    if len(outcome.plans) > 1:
        yield from _reasons(outcome, language)
    if front := front_figure(outcome, best, Words(language, study.settings)):
        yield front
    if warnings := [*study.warnings, *best.warnings[len(best.cautions) :], *notes]:
        yield Text(say("Warnings"), HEADING)
    yield from (Text(say(line)) for line in warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        yield Text(language.fill("The sheet Run has {0} more.", len(warnings) - _MOST_WARNINGS))
    yield Text(say(_provenance(outcome)), NOTE)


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


def _figures(outcome: Outcome, best: RankedPlan, language: Language) -> Iterator[Block]:
    say = language.say
    study = outcome.study
    has_existing = study.sites.terms.existing.any()

    def cells(name: str | None) -> list[Any]:
        if name is None:
            return [None] * 3
        metric = study.settings.metric(name)
        value = best.figures[name]
        change = best.returns.change.get(name) if has_existing else None
        return [
            language.title(metric, study.settings.currency),
            say(value) if isinstance(value, str) else Amount(value, metric),
            None if change is None or metric.reads_as_zero(change) else Amount(change, replace(metric, is_change=True)),
        ]

    money = [name for name in (_MONEY_BY_CHOICE if study.by_choice else _MONEY) if name not in withheld_returns(study)]
    money += [headline_return(study), *["grants"] * bool(best.metrics["grants"])]
    service = [*(_SERVICE_BY_CHOICE if study.by_choice else _SERVICE)]
    service += [name for name in ("coverage", "lost_share") if best.metrics.get(name)]
    if study.uses:
        own = (of_use(use.use_name, name) for use in study.uses for name in _SERVICE_OF_A_USE)
        service = [name for name in ("stations", "energy", *own) if name in best.metrics]
    rows = [[*cells(left), *cells(right)] for left, right in itertools.zip_longest(dict.fromkeys(money), service)]
    titles = say("Money"), "", say("Change"), say("Service"), "", say("Change")
    yield table([column("", title) for title in titles], rows).without_blank_columns()
    baseline = "Change is from building nothing." if has_existing else ""
    yield Text(say(sentences(baseline, basis_of_shown_returns(study))), NOTE)
    if claims_payback(study) and (likely := ranges_in_words(best.ranges, study.settings.currency)):
        yield Text(say(likely))
    if verdicts := [each.verdict for each in best.sensitivity.dependences if each.break_even is not None]:
        yield Text(say(sentences(*verdicts[:_MOST_VERDICTS])))


def _reasons(outcome: Outcome, language: Language) -> Iterator[Block]:
    settings = outcome.study.settings
    best = outcome.plans[0]
    rows = []
    for (name, weight), scaled in zip(outcome.weights.items(), best.scaled, strict=True):
        metric = settings.metric(name)
        ends = sorted((plan.metrics[name] for plan in outcome.plans), reverse=metric.maximise)
        own, first, last = (Amount(value, metric) for value in (best.metrics[name], ends[0], ends[-1]))
        rows.append([language.title(metric, settings.currency), own, weight, first, last, scaled])
    columns = [
        column("", "Why it ranks first"),
        column("", "Plan 1"),
        column("", "Weight", "share"),
        column("", "Best of all"),
        column("", "Worst of all"),
        column("", "Scaled", decimals=3),
    ]
    yield table(columns, rows)
    yield Text(language.say(sentences(outcome.basis, outcome.why_first, outcome.why_tied)))
