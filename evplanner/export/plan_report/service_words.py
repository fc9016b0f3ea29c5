"""Sentences on whom a plan serves, for a study with uses or with an objective of service."""

from collections.abc import Iterator

import numpy as np

from evplanner.advice.headline import Reached, is_for_homes, newly_built, reached
from evplanner.export.plan_report.words import Words, rounded
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.returns import plan_of_nothing
from evplanner.scoring.use_figures import group_figures, groupings, use_figures
from evplanner.wording import brief, figure

_MOST_PLACES_NAMED = 3


def what_is_built(words: Words, use: Evaluation, is_named: bool) -> str:
    """Such as '529 sockets at 161 places', for one year of one use. Blank if it builds nothing."""
    chargers, places = newly_built(use)
    if not places:
        return ""
    if use.study.has_sockets:
        text = words.fill("{0} at {1}", words.count(chargers, "socket"), words.count(places, "place"))
    else:
        text = words.count(places, "station")
        text = words.fill("{0} at {1}", words.count(chargers, "charger"), text) if chargers else text
    return f"{text} ({brief(use.study.use_name)})" if is_named else text


def who(words: Words, use: Study, found: Reached) -> str:
    """The people of whom `found` gives a share, as they follow 'of'."""
    if found.households is None:
        return words.fill("drivers with no driveway") if is_for_homes(use) else words.fill("the demand")
    return words.fill("households with no driveway") if is_for_homes(use) else words.fill("the households")


def how_near(words: Words, found: Reached) -> str:
    """Such as 'within a 5-minute walk'."""
    if found.walk_minutes is not None:
        return words.fill("within a {0}-minute walk", figure(found.walk_minutes, 2))
    return words.fill("close by") if found.km is None else words.fill("within {0}", words.trip(found.km))


def what_it_brings(words: Words, use: Evaluation) -> str:
    """A sentence on whom one year of one use covers. Blank with no cover radius."""
    found = reached(use)
    if found is None:
        return ""
    parts = words.share(found.share), who(words, use.study, found), how_near(words, found)
    if use.study.has_sockets:
        return words.fill("Then {0} of {1} have a socket {2}.", *parts)
    return words.fill("Then {0} of {1} will have a station {2}.", *parts)


def service_at_sockets(words: Words, use: Evaluation) -> Iterator[str]:
    """Sentences on reach, on capacity and on who is left out, for one year of one use with sockets."""
    study = use.study
    before = evaluate(study, plan_of_nothing(study))
    figures = use_figures(use.traffic)
    if (now := reached(use)) and (was := reached(before)):
        near = how_near(words, now)
        near = words.fill("{0} ({1})", near, words.trip(now.km)) if now.walk_minutes and now.km else near
        amounts = [
            words.share(each.share) if each.households is None else words.amount(round(each.households))
            for each in (now, was)
        ]
        group = who(words, study, now)
        if now.households is not None:
            group = words.fill(
                "the {0} {1}",
                words.amount(round(figures["households"])),
                group if is_for_homes(study) else words.fill("households"),
            )
        yield words.fill(
            "{0} of {1} have a socket {2}, against {3} without the plan.", amounts[0], group, near, amounts[1]
        )
    shares = (words.share(1 - each.metrics["unserved_share"]) for each in (use, before))
    yield words.fill("There is a socket free for {0} of the visits, against {1} without the plan.", *shares)
    if np.isfinite(figures["cars_a_socket"]):
        yield words.fill("Each socket is shared by {0} electric cars.", figure(figures["cars_a_socket"], 2))
    if figures["households_without"] >= 1:
        yield _left_without(words, use, figures["households_without"])


def _left_without(words: Words, use: Evaluation, households: float) -> str:
    count = words.amount(round(rounded(households, 2)))
    districts = groupings(use.study).get("district")
    if districts is None or len(districts.names) < 2:
        return words.fill("About {0} households are left without.", count)
    without = group_figures(use.traffic, districts)["households_without"]
    worst = [at for at in np.argsort(-without, kind="stable")[:_MOST_PLACES_NAMED].tolist() if without[at] > 0]
    places = words.joined([brief(districts.names[at]) for at in worst] or [words.fill("no district")])
    return words.fill("About {0} households are left without, above all in {1}.", count, places)
