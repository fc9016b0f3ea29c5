"""Which stations one plan gains and loses against another."""

from typing import NamedTuple

from evplanner.model.plan import Station
from evplanner.scoring.evaluator import Evaluation

Identity = tuple[str, tuple[float, ...]]


def identity(station: Station) -> Identity:
    """Return what a station is known by in any plan. One on no listed site is the same only at the same position."""
    return (station.site, ()) if station.row >= 0 else ("", station.position)


class PlanChanges(NamedTuple):
    """The new stations of a plan against those of an earlier one, as both stand at their end."""

    kept: list[Station]
    gained: list[Station]
    lost: list[Station]


def changes_from(earlier: Evaluation, plan: Evaluation) -> PlanChanges:
    """Compare the places of two plans of one study. Stations that exist already are left out."""
    existing = plan.study.sites.terms.existing
    before, after = (
        {identity(one): one for one in each.plan.stations if not existing[one.row]} for each in (earlier, plan)
    )
    return PlanChanges(
        [station for key, station in after.items() if key in before],
        [station for key, station in after.items() if key not in before],
        [station for key, station in before.items() if key not in after],
    )
