"""A plan in a sentence."""

import math
from collections.abc import Iterator

from evplanner.advice.headline import is_for_homes, is_for_service, leading_use, newly_built, reached
from evplanner.advice.payback import claims_payback, visits_needed
from evplanner.advice.range_words import payback_range
from evplanner.arrays import TOLERANCE
from evplanner.messages import joined, msg, sentences
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranges import ranges_of
from evplanner.scoring.returns import builds_nothing, returns_of
from evplanner.wording import counted, figure, listing


def in_a_sentence(evaluation: Evaluation, number: int) -> str:
    """What plan `number` builds and invests, and then what its objectives are about: service, or money."""
    traffic = evaluation.traffic
    metrics = evaluation.metrics
    currency = traffic.study.settings.currency
    existing = int(traffic.study.sites.terms.existing[traffic.spots.rows].sum())
    new = counted(metrics["stations"] - existing, "new station")
    invested = f"{metrics['investment']:,.0f} {currency}"
    text = msg("Plan {0} builds {1} for {2}.", number, new, invested)
    if existing:
        text = msg("Plan {0} adds {1} to the {2:,} existing, and invests {3}.", number, new, existing, invested)
    if evaluation.uses:
        built = ((use, *newly_built(use)) for use in evaluation.each_year[-1].uses)
        parts = [_at_places(use, chargers, places) for use, chargers, places in built if places]
        text = msg("Plan {0} builds {1} for {2}.", number, listing(parts, len(parts)), invested)
    if evaluation.years:
        text = msg("By {0}: {1}", evaluation.study.years[-1].year, text)
    if is_for_service(evaluation.study) and traffic.study.by_choice and not builds_nothing(evaluation):
        return joined([text, *_service(leading_use(evaluation))], " ")
    if traffic.study.by_choice:
        return _among_rivals(evaluation, number, text)
    if is_for_service(evaluation.study):
        text = joined([text, *_service(leading_use(evaluation))], " ")
    if math.isfinite(metrics["mean_distance"] + metrics["mean_wait"]):
        trip = traffic.study.settings.length_unit.text(metrics["mean_distance"])
        minutes = metrics["mean_wait"]
        text += msg(" On average, drivers go {0} and wait {1:.1f} minutes.", trip, minutes)
        if len(evaluation.years) > 1:
            text += " These are means over the years."
    return text if claims_payback(evaluation.study) else sentences(text, visits_needed(evaluation))


def _percent(share: float) -> str:
    """It reads as all only if it is."""
    return f"{max(share if share > 1 - TOLERANCE else min(share, 0.999), 0):.1%}"


def _at_places(use: Evaluation, chargers: int, places: int) -> str:
    study = use.study
    kind, where = ("socket", "place") if study.has_sockets else ("charger", "station")
    has_twin = sum(each.has_sockets == study.has_sockets for each in study.equipment.uses) > 1
    return msg("{0} at {1}", counted(chargers, kind), counted(places, where)) + f" [{study.use_name}]" * has_twin


def _service(use: Evaluation) -> Iterator[str]:
    """Reach and capacity, for one year of one use."""
    study = use.study
    if found := reached(use):
        people = "the demand" if found.households is None else "the households"
        if is_for_homes(study):
            people = "drivers with no driveway" if found.households is None else "households with no driveway"
        near = "close by" if found.km is None else msg("within {0}", study.settings.length_unit.text(found.km))
        near = near if found.walk_minutes is None else msg("within a {0}-minute walk", figure(found.walk_minutes, 2))
        yield msg("Then {0} of {1} will have a charger {2}.", _percent(found.share), people, near)
    if study.by_choice:
        yield msg("A charger is free for {0} of their visits.", _percent(1 - use.metrics["unserved_share"]))


def _among_rivals(evaluation: Evaluation, number: int, building: str) -> str:
    if builds_nothing(evaluation):
        return msg("Plan {0} builds nothing.", number)
    returns = returns_of(evaluation)
    payback = returns.figures["payback_years"]
    serving = msg("It serves {0:.1%} of all visits", evaluation.metrics["market_share"])
    paying = "never pays back" if math.isinf(payback) else msg("pays back in {0:.1f} years", payback)
    if math.isfinite((ends := ranges_of(evaluation, returns).payback_years)[0]):
        paying = msg("{0} (likely {1})", paying, payback_range(*ends))
    is_claimed = claims_payback(evaluation.study) and not math.isnan(payback)
    text = msg("{0} {1}, and {2}.", building, serving, paying) if is_claimed else msg("{0} {1}.", building, serving)
    if len(evaluation.years) > 1:
        text += " That share is the mean over the years."
    return text if is_claimed else sentences(text, visits_needed(evaluation))
