"""Warnings about results that are too good to be true, each with its likely cause."""

from collections.abc import Iterator

import numpy as np

from evplanner.advice.payback import claims_payback
from evplanner.messages import joined, msg, sentences
from evplanner.model.study import Study
from evplanner.schema.metrics import of_use
from evplanner.scoring.accounts import earning_visits
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.per_study import per_study
from evplanner.scoring.returns import plan_of_nothing, returns_of
from evplanner.scoring.traffic import run_traffic
from evplanner.scoring.violation import of_its_use
from evplanner.wording import figure

# Operators report a payback of three to ten years, and a load factor of 10% to 16%.
_QUICK_PAYBACK_YEARS = 2.0
_HIGH_LOAD_FACTOR = 0.25
_VEHICLES_OF_A_CITY = 5_000
_HIGH_SUBSIDY = 0.3
_FAR_FROM_OBSERVED = 1.25
FITTED_WITH_NO_RIVALS = (
    "Sites has no rivals, so places far from your stations look unserved, and their forecasts are too high. "
    "Add other operators' stations, and fit again."
)


@per_study
def _against_observed(study: Study) -> list[str]:
    observed = study.sites.observed
    if not any(observed.values()):
        return []
    traffic = run_traffic(study, plan_of_nothing(study))
    modelled = earning_visits(traffic)[np.isin(traffic.spots.rows, list(observed))].sum()
    ratio = modelled / sum(observed.values())
    if 1 / _FAR_FROM_OBSERVED <= ratio <= _FAR_FROM_OBSERVED:
        return []
    return [
        msg(
            "The model gives your existing stations {0} times the visits that you observed there, so its earnings "
            "are off too. Fit it to your stations first.",
            figure(ratio, 2),
        )
    ]


def too_good_to_be_true(evaluation: Evaluation) -> Iterator[str]:
    """At most one warning each: on the observed visits, on payback or the lack of rivals, and on the load factor."""
    study = evaluation.study
    yield from _against_observed(study)
    returns = returns_of(evaluation)
    payback = returns.figures["payback_years"]
    is_claimed = claims_payback(study)
    is_city = study.each_year[-1].demand.vehicles.sum() >= _VEHICLES_OF_A_CITY
    if is_claimed and 0 < payback < _QUICK_PAYBACK_YEARS:
        causes = [*_too_many_visits(study), *_too_few_costs(evaluation)] or ["high demand or prices"]
        text = msg("A payback of {0:#.2g} years is too good to be true: operators report three to ten.", payback)
        yield sentences(text, _likely(causes))
    elif is_claimed and is_city and returns.figures["yearly_gain"] > 0 and not study.sites.rival.any():
        yield sentences(
            "A city of this size has other operators, and this study has none, so its earnings are too high.",
            "Add their stations to Sites, with the status rival.",
        )
    elif is_claimed and study.by_choice and any(study.sites.observed.values()) and not study.sites.rival.any():
        yield FITTED_WITH_NO_RIVALS
    # A socket's load is as the user has stated it.
    for use in (each for each in study.each_use if not each.has_sockets):
        load_factor = returns.earned[of_use(use.use_name, "load_factor") if study.uses else "load_factor"]
        if load_factor > _HIGH_LOAD_FACTOR:
            causes = [*_too_many_visits(use), *_too_much_power(use)] or ["high demand"]
            text = msg("A load factor of {0:.0%} is far above the trade's 10% to 16%.", load_factor)
            yield of_its_use(use, sentences(text, _likely(causes)))


def _likely(causes: list[str]) -> str:
    return msg("Likely causes: {0}.", joined(causes, "; "))


def _too_many_visits(study: Study) -> Iterator[str]:
    if study.demand.shares and study.settings.cars_per_person == study.settings.ev_share == 1:
        yield "every person counted as a vehicle"
    if not study.sites.rival.any():
        yield "no rivals"


def _too_few_costs(evaluation: Evaluation) -> Iterator[str]:
    by_use = evaluation.study.equipment.settings_by_use
    metrics = evaluation.metrics
    if not evaluation.study.sites.terms.rent.any():
        yield "no rent"
    if not any(settings.connection_per_kw or settings.demand_charge for settings in by_use):
        yield "no cost for the grid"
    if metrics["grants"] > _HIGH_SUBSIDY * (metrics["grants"] + metrics["investment"]):
        yield "large grants"


def _too_much_power(study: Study) -> Iterator[str]:
    if study.profile.is_even:
        yield "arrivals that are even day and night"
    if any(charger.mean_kw is None and charger.minutes is None for charger in study.chargers):
        yield "cars that take full power (no mean_kw)"
