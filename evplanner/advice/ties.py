"""Plans that are too close to call, and what a planner can build on whichever of them is chosen."""

from collections.abc import Sequence

from evplanner.messages import joined, msg
from evplanner.model.travel import NO_SITE
from evplanner.scoring.build_list import station_numbers
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranges import Ranges
from evplanner.wording import figure, listing, significant

SCORE_NOISE = 0.002
"""Another seed can move the weights and the ends of a front enough to reverse scores that are this close."""
OBJECTIVE_NOISE = 0.001
"""With one objective: the share of it by which two runs commonly differ."""

_DIGITS = 3
_SMALL_PART = 0.02
"""Of the width of the range of the net present value."""


def shared_sites(plans: Sequence[Evaluation]) -> list[str]:
    """The listed sites at which every one of these plans builds a new station, in the first plan's order."""
    existing = plans[0].study.sites.terms.existing
    in_all = set.intersection(*({station.row for station in each.plan.stations} for each in plans)) - {NO_SITE}
    return [station.site for station in plans[0].plan.stations if station.row in in_all and not existing[station.row]]


def tie_text(plans: Sequence[Evaluation]) -> str:
    """That the first so many plans tie, and what they have in common, in up to three sentences."""
    settings = plans[0].study.settings
    which = "Plans 1 and 2" if len(plans) == 2 else msg("Plans 1 to {0}", len(plans))
    if len(settings.objectives) == 1:
        sentences = [msg("{0} tie: they are within {1:.1%} of each other on the objective.", which, OBJECTIVE_NOISE)]
    else:
        sentences = [
            msg("{0} tie: their scores are within {1:g}, so another run could reorder them.", which, SCORE_NOISE)
        ]
    stations = _span([each.metrics["stations"] for each in plans])
    money = _span([significant(each.metrics["investment"], _DIGITS) for each in plans])
    sentences.append(
        msg("Their number of stations is {0}, and their investment {1} {2}.", stations, money, settings.currency)
    )
    if sites := shared_sites(plans):
        sentences.append(
            msg(
                "New sites that they all share ({0:,}): {1}.",
                len(sites),
                listing([_title(plans[0], site) for site in sites]),
            )
        )
    return joined(sentences, " ")


def as_good(values: Sequence[float], ranges: Ranges) -> str:
    """Return a sentence on the plans whose net present values are too near the first's for a forecast to tell.

    `values` are in money and in the order of the ranking, and `ranges` are the first plan's. Blank if it stands alone.
    """
    low, high = ranges.net_present_value
    count = sum(values[0] - value < _SMALL_PART * (high - low) for value in values)
    if count < 2:
        return ""
    which = "Plans 1 and 2" if count == 2 else msg("Plans 1 to {0}", count)
    return msg("{0} are as good as each other: their difference is small against the error of the forecast.", which)


def _title(plan: Evaluation, site: str) -> str:
    """An id that is only a row's number would be taken for the number on the map, so that one is given."""
    is_bare = site == str(plan.study.sites.row_of[site] + 1)
    return msg("number {0}", station_numbers(plan).number[site]) if is_bare else site


def _span(values: list[float]) -> str:
    return joined(dict.fromkeys((figure(min(values)), figure(max(values)))), " to ")
