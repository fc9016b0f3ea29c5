"""What a plan's headline is about: the objective, in the terms of the people whom it serves."""

import re
from typing import NamedTuple

from evplanner.model.study import Study
from evplanner.schema.metrics import use_of, without_use
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.use_figures import use_figures

_OF_SERVICE = ("coverage", "least_coverage", "unserved_share", "mean_distance", "worst_distance")
_AT_HOME = re.compile("kerb|curb|street|resid|home|lamp|night|路[边侧]|居民|小区", re.IGNORECASE)


def is_for_service(study: Study) -> bool:
    """Whether the plan is to serve people, and not to earn: by its objectives, or by targets met at least cost."""
    objectives = set(map(without_use, study.settings.objectives))
    has_target = any(target.metric in _OF_SERVICE for target in study.targets)
    counts_walkers = bool(objectives & {"total_cost", "user_cost"}) and any(use.has_sockets for use in study.uses)
    return bool(objectives & set(_OF_SERVICE) or has_target or counts_walkers) and not objectives & {"profit", "margin"}


def is_for_homes(use: Study) -> bool:
    """Whether a use is, by its name, that of households with no driveway."""
    return use.has_sockets and bool(_AT_HOME.search(use.use_name))


def leading_use(evaluation: Evaluation) -> Evaluation:
    """Return the last year of the use that the objectives name; or else of that with most charge points."""
    named = [use_of(name) for name in evaluation.study.settings.objectives]
    uses = evaluation.each_year[-1].each_use
    return max(uses, key=lambda use: (use.study.use_name in named, use.metrics["charge_points"]))


class Reached(NamedTuple):
    """Who has a charger close by."""

    share: float
    households: float | None
    """How many that is. None where Demand gives none, and `share` is of the visits."""
    walk_minutes: float | None
    """What is close by, for people who walk."""
    km: float | None
    """What is close by. None where that differs by district."""


def reached(use: Evaluation) -> Reached | None:
    """Return who is covered in one year of one use, or None if it has no cover radius."""
    study = use.study
    if not study.has_cover_radius:
        return None
    radii = set(study.cover_km.tolist())
    km = radii.pop() if len(radii) == 1 else None
    minutes = 60 * km / study.settings.speed if km and study.use and study.use.walks else None
    figures = use_figures(use.traffic)
    if not figures["households"] > 0:
        return Reached(use.metrics["coverage"], None, minutes, km)
    return Reached(figures["households_covered"] / figures["households"], figures["households_covered"], minutes, km)


def newly_built(use: Evaluation) -> tuple[int, int]:
    """Return the chargers that one year of one use has beyond those that exist, and at how many places they are."""
    standing = use.study.sites.terms.standing
    built = [station for station in use.plan.stations if station.design != standing[station.row]]
    after = use.study.equipment.tabulate([station.design for station in built])
    before = use.study.equipment.tabulate([design for station in built if (design := standing[station.row])])
    return int(after.servers.sum() - before.servers.sum()), len(built)
