"""A plan in a sentence."""

import math

from evplanner.advice.payback import claims_payback, visits_needed
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import builds_nothing, returns_of
from evplanner.wording import counted


def in_a_sentence(evaluation: Evaluation, number: int) -> str:
    """What plan `number` builds and invests, and what it earns under choice, or else its drivers' trip and wait."""
    traffic = evaluation.traffic
    metrics = evaluation.metrics
    currency = traffic.study.settings.currency
    existing = int(traffic.study.sites.terms.existing[traffic.spots.rows].sum())
    new = counted(metrics["stations"] - existing, "new station")
    invested = f"{metrics['investment']:,.0f} {currency}"
    text = f"Plan {number} builds {new} for {invested}."
    if existing:
        text = f"Plan {number} adds {new} to the {existing:,} existing, and invests {invested}."
    if evaluation.years:
        text = f"By {evaluation.study.years[-1].year}: {text}"
    if traffic.study.by_choice:
        return _among_rivals(evaluation, number, text)
    if math.isfinite(metrics["mean_distance"] + metrics["mean_wait"]):
        trip = traffic.study.settings.length_unit.text(metrics["mean_distance"])
        minutes = metrics["mean_wait"]
        text += f" On average, drivers go {trip} and wait {minutes:.1f} minutes."
        if len(evaluation.years) > 1:
            text += " These are means over the years."
    return text if claims_payback(evaluation.study) else f"{text} {visits_needed(evaluation)}".strip()


def _among_rivals(evaluation: Evaluation, number: int, building: str) -> str:
    if builds_nothing(evaluation):
        return f"Plan {number} builds nothing."
    payback = returns_of(evaluation).figures["payback_years"]
    serving = f"It serves {evaluation.metrics['market_share']:.1%} of all visits"
    paying = "never pays back" if math.isinf(payback) else f"pays back in {payback:.1f} years"
    is_claimed = claims_payback(evaluation.study) and not math.isnan(payback)
    text = f"{building} {serving}, and {paying}." if is_claimed else f"{building} {serving}."
    if len(evaluation.years) > 1:
        text += " That share is the mean over the years."
    return text if is_claimed else f"{text} {visits_needed(evaluation)}".strip()
