"""Why a plan under choice builds nothing, and what would have to change for a first station to pay."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from evplanner.advice.next_sites import NextSites, next_sites
from evplanner.bisection import narrowed
from evplanner.messages import msg, sentences
from evplanner.model.plan import Plan
from evplanner.model.study import Study, with_demand
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.returns import builds_nothing
from evplanner.scoring.violation import of_its_use
from evplanner.scoring.what_if import station_at
from evplanner.wording import dated, exact_figure, figure, listing, rounded_outward

_MOST_DEMAND_FACTOR = 64.0
_DEMAND_STEP = 1.25
_BISECTIONS = 8


def uses_left_to_rivals(evaluation: Evaluation) -> Iterator[str]:
    """Yield a warning for each use with queues that gets nothing in a mix, and whose rivals seem to serve it all."""
    for use in () if builds_nothing(evaluation) else evaluation.uses:
        study = use.study
        if not study.has_sockets and len(study.attraction.rivals) and builds_nothing(use):
            yield sentences(
                msg("The plan leaves {0} to the rivals, who are taken to have room for every driver.", study.use_name),
                msg("If they have not, add a row to Targets with the metric stations and the use {0}.", study.use_name),
            )


def why_nothing_is_built(evaluation: Evaluation, is_one_use: bool = False) -> Iterator[str]:
    """Sentences for a plan that builds nothing, and none for any other."""
    study = evaluation.study
    if not study.by_choice or not builds_nothing(evaluation):
        return
    if evaluation.uses:
        yield "This plan builds nothing."
        for use in evaluation.uses:
            yield from (of_its_use(use.study, text) for text in why_nothing_is_built(use, is_one_use=True))
        return
    if evaluation.years:
        yield from (
            dated(study.years[-1].year, text) for text in why_nothing_is_built(evaluation.years[-1], is_one_use)
        )
        return
    for_profit = replace(study, settings=replace(study.settings, objectives=("profit",)))
    sites = next_sites(evaluate(for_profit, evaluation.plan))
    if not len(sites.rows):
        yield sites.note if is_one_use else sentences("This plan builds nothing.", sites.note)
    elif sites.gains[0] > 0:
        yield _although_one_would_pay(study, sites)
    else:
        yield _until_one_pays(evaluation, sites)


def _station_text(study: Study, sites: NextSites, index: int) -> str:
    return msg("{0} at site {1}", study.equipment.describe(sites.designs[index]), study.sites.ids[sites.rows[index]])


def _although_one_would_pay(study: Study, sites: NextSites) -> str:
    gain = f"{figure(sites.gains[0])} {study.settings.currency}"
    text = msg(
        "This plan builds nothing, though {0} would add {1} a year to profit.", _station_text(study, sites, 0), gain
    )
    return msg("{0} That would break {1}.", text, listing(sites.breaks[0])) if sites.breaks[0] else text


def _until_one_pays(evaluation: Evaluation, sites: NextSites) -> str:
    study = evaluation.traffic.study
    settings = study.settings
    # The least loss may be at a cheap site that nobody visits, so the site is the one that covers most of its cost.
    won = sites.figures["market_share"]
    margins = won * study.total_visits * settings.days_per_year * settings.visit_margin
    index = int(np.argmax(np.divide(won, margins - sites.gains, out=np.zeros(len(won)), where=margins > sites.gains)))
    station = station_at(study, int(sites.rows[index]), sites.designs[index])
    with_it = Plan((*evaluation.plan.stations, station))
    loss = f"{figure(-sites.gains[index])} {settings.currency}"
    text = msg(
        "No station pays here. The nearest is {0}, which would lose {1} a year.",
        _station_text(study, sites, index),
        loss,
    )
    changes = list(_changes_that_pay(evaluation, evaluate(study, with_it)))
    return msg("{0} Any one of these would make it pay: {1}.", text, listing(changes, joiner="or")) if changes else text


def _changes_that_pay(before: Evaluation, after: Evaluation) -> Iterator[str]:
    study = before.traffic.study
    settings = study.settings
    change = {name: after.metrics[name] - before.metrics[name] for name in ("profit", "energy", "investment", "grants")}
    kept_a_price = change["energy"] * (1 - settings.revenue_share)
    if kept_a_price > 0:
        rise = rounded_outward(-change["profit"] / kept_a_price, up=True)
        yield msg("a price higher by {0} a kWh", exact_figure(rise))
    if factor := _demand_that_pays(study, before.plan, after.plan):
        yield msg("{0} times the demand", exact_figure(factor))
    more_grants = -change["profit"] / settings.annuity
    if 0 < more_grants < change["investment"]:
        share = (change["grants"] + more_grants) / (change["grants"] + change["investment"])
        yield msg("a subsidy of {0:.0f}%", np.ceil(100 * share))


def _demand_that_pays(study: Study, before: Plan, after: Plan) -> float | None:
    def pays(factor: float) -> bool:
        grown = with_demand(study, factor)
        return evaluate(grown, after).metrics["profit"] >= evaluate(grown, before).metrics["profit"]

    high = _DEMAND_STEP
    while not pays(high):
        high *= _DEMAND_STEP
        if high > _MOST_DEMAND_FACTOR:
            return None
    enough, _ = narrowed(pays, high, high / _DEMAND_STEP, _BISECTIONS)
    return float(np.ceil(100 * enough) / 100)
