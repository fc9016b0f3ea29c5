"""Warnings on a study under choice, and on one that would be better off under it."""

import itertools
from collections.abc import Iterator

import numpy as np

from evplanner.arrays import exceeds
from evplanner.errors import Offer
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION
from evplanner.schema.metrics import without_use
from evplanner.scoring.quantities import UNSERVED_VISITS
from evplanner.scoring.total_limits import total_limits
from evplanner.wording import figure, listing

_MANY_EXISTING = 10
_MANY_IDLE = 0.1
"""A share of the existing stations."""
_BEST_WITH_NOTHING = {
    "stations", "investment", "power", "station_cost", "grants", "running_cost", "fees", "charging_time_cost",
    "charge_points",
}  # fmt: skip
_BEST_WITH_NO_STATION = {"waiting_cost", "mean_wait", "peak_wait", "lost_share"}
"""These count only our own drivers, so they are 0 where we have none."""


def offers_of_choice(study: Study) -> Iterator[Offer]:
    """Choice, where many existing stations are nobody's nearest."""
    rows = np.flatnonzero(study.sites.terms.existing)
    if study.settings.assignment != "nearest" or len(rows) < _MANY_EXISTING or study.has_swap_demand:
        return
    nearest = study.travel.nearest(study.sites.spots(rows)).station[study.charge_visits > 0]
    idle = len(rows) - len(np.unique(nearest[nearest != NO_STATION]))
    if idle >= _MANY_IDLE * len(rows):
        message = msg(
            "Under nearest, {0:,} of the {1:,} existing stations get no visit, even with nothing built. Real "
            "drivers spread out: set assignment to choice, and give other operators' stations the status "
            "rival.",
            idle,
            len(rows),
        )
        yield Offer(message, "assignment", "choice")


def choice_warnings(study: Study) -> Iterator[str]:
    """For a study under choice."""
    yield from _objectives(study)
    for use in study.each_use:
        yield from () if use.has_sockets else _ratings(use)


def _must_build(study: Study) -> bool:
    settings = study.settings
    asks_for_service = settings.max_unserved_share is not None or settings.max_distance is not None
    is_required = study.sites.forced & ~study.sites.terms.existing[:-1]
    return (
        asks_for_service
        or bool(is_required.any())
        or any(limit.low > 0 or limit.quantity == UNSERVED_VISITS for limit in total_limits(study))
    )


def _objectives(study: Study) -> Iterator[str]:
    objectives = study.settings.objectives
    by_default = _BEST_WITH_NOTHING | (set() if study.sites.terms.existing.any() else _BEST_WITH_NO_STATION)
    if set(map(without_use, objectives)) <= by_default and not _must_build(study):
        yield (
            msg(
                "Under choice, building nothing wins {0} by default. Add an objective such as profit or "
                "market_share, or set stations_min or max_unserved_share.",
                listing(objectives),
            )
        )


def _ratings(study: Study) -> Iterator[str]:
    kwh = study.settings.visit_kwh
    buildable = [charger for charger in study.chargers if charger.max] if study.settings.size_weight else []
    for higher, lower in itertools.permutations(buildable, 2):
        draws_more = (higher.pull or higher.kw) > (lower.pull or lower.kw)
        if higher.kw > lower.kw and draws_more and not exceeds(lower.hours_a_visit(kwh), higher.hours_a_visit(kwh)):
            yield (
                msg(
                    "Charger {0} draws more visits than {1} by its rating of {2} kW, and delivers no more: {3} kW."
                    " Plans will favour it for that alone. Check mean_kw, or lower size_weight.",
                    higher.name,
                    lower.name,
                    figure(higher.kw),
                    figure(kwh / higher.hours_a_visit(kwh)),
                )
            )
