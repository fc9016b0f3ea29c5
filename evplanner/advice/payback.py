"""Whether a study can promise a payback, and what to say of a plan's money where it cannot."""

import math

from evplanner.advice.stand_ins import has_stand_in_visits
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranges import PAYBACK_RANGE
from evplanner.scoring.returns import basis_of_returns, returns_of
from evplanner.wording import figure

_PROMISES = frozenset({"yearly_gain", "payback_years", "net_present_value", "return_rate", *PAYBACK_RANGE})
WHY_NO_PAYBACK = (
    "No payback is given, since the study has no rivals and its visits are a stand-in. "
    "To get one, add the rivals, or enter your own visits per vehicle."
)


def claims_payback(study: Study) -> bool:
    """False where every visit comes to us for want of rivals, and nobody has confirmed how many there are."""
    return bool(study.sites.rival.any()) or not has_stand_in_visits(study)


def withheld_returns(study: Study) -> frozenset[str]:
    """Return the names of the returns that no headline or short table shows for this study."""
    return frozenset() if claims_payback(study) else _PROMISES


def withheld_figures(study: Study) -> frozenset[str]:
    """Return those returns, and the metrics that would mislead. Nobody loses time while a car charges overnight."""
    is_idle = any(use.has_sockets for use in study.uses) and not study.settings.count_charging_time
    of_some = any(use.has_cover_radius for use in study.uses) and not all(use.has_cover_radius for use in study.uses)
    names = ["charging_time_cost"] * is_idle + ["coverage", "least_coverage"] * of_some
    return withheld_returns(study) | (set(names) - set(study.settings.objectives))


def headline_return(study: Study) -> str:
    """Return the name of the one figure that tells whether a plan of this study pays."""
    return "payback_years" if claims_payback(study) else "break_even_share"


def basis_of_shown_returns(study: Study) -> str:
    """Return the sentences to stand beside a plan's money: what its payback rests on, or why it has none."""
    return basis_of_returns(study) if claims_payback(study) else WHY_NO_PAYBACK


def visits_needed(evaluation: Evaluation) -> str:
    """Return a sentence on the share of the visits at which the plan pays, or "" if it builds nothing."""
    share = returns_of(evaluation).figures["break_even_share"]
    if math.isnan(share):
        return ""
    if math.isinf(share):
        return "The plan cannot pay, since a visit earns nothing."
    if share > 1:
        return msg("To pay, the plan would need {0} times all the visits in the study.", figure(share, 3))
    percent = f"{math.ceil(100 * share)}%"
    if evaluation.study.sites.terms.existing.any():
        return msg(
            "To pay, the plan must win {0} of all the visits, beyond those that our existing stations serve.", percent
        )
    return msg("To pay, the plan needs {0} of all the visits in the study.", percent)
