"""The parts of the model that a study may use, by name, and the one place that refuses a solver for lacking one.

A solver lists what it honours. A part that is new is therefore refused by every solver until it is added there.
"""

from collections.abc import Collection, Iterator

import numpy as np

from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.metrics import WORST_CASES, without_use
from evplanner.scoring.quantities import COVERED_VISITS
from evplanner.scoring.queue_model import queue_of
from evplanner.scoring.total_limits import has_city_limits, total_limits

NEAREST = "assignment = nearest"
DIRECTED = "assignment = directed"
CHOICE = "assignment = choice"
ON_SITES = "placement = sites"
ANYWHERE = "placement = anywhere"
HOURLY_QUEUE = "queue = hourly"
CONTINUOUS_QUEUE = "queue = continuous"
SWAP = "battery swap"
ONLY_SWAP = "a study with only swap levels"
NO_COORDINATES = "a study with no coordinates"
GROUP_LIMITS = "limits on a substation or a district"
COVERAGE_LIMITS = "min_coverage"
UNSERVED_LIMIT = "max_unserved_share where drivers are turned away"
LOAD_FACTOR = "the objective load_factor"
LEAST_COVERAGE = "the objective least_coverage"
YEARS = "the sheet Years"
USES = "the sheet Uses"
TARGETS = "the sheet Targets"
TWO_WORST_CASES = "two objectives that are the same worst case"

PAPERS_MODEL = frozenset({NEAREST, DIRECTED, ON_SITES, ANYWHERE, HOURLY_QUEUE, SWAP, ONLY_SWAP, NO_COORDINATES})
"""All that the five papers have between them."""
TOTALS_OF_GROUPS = frozenset({GROUP_LIMITS, COVERAGE_LIMITS})
RATIOS_AND_LOSSES = frozenset({UNSERVED_LIMIT, LOAD_FACTOR})

_REASONS = {
    TWO_WORST_CASES: "only one objective may be a worst_distance, a peak_wait or a least_coverage. Keep one of each.",
    ANYWHERE: "it needs a list of sites, and placement is anywhere.",
    ONLY_SWAP: "it builds charging stations, and the study has only swap levels.",
    NO_COORDINATES: "it moves stations over a map, and the study has no coordinates.",
}


def parts_used(study: Study) -> Iterator[str]:
    """The name of each part of the model that a solver must honour to take this study."""
    swap_levels = [level.service == "swap" for level in study.equipment.levels]
    if study.uses:
        yield USES
    if study.targets:
        yield TARGETS
    yield msg("placement = {0}", study.settings.placement)
    yield msg("assignment = {0}", study.settings.assignment)
    yield from (msg("queue = {0}", queue_of(each).name) for each in study.each_use if not each.has_sockets)
    if study.years:
        yield YEARS
    if study.has_swap_demand or any(swap_levels):
        yield SWAP
    if np.isnan(study.demand.xy).any() or np.isnan(study.sites.xy).any():
        yield NO_COORDINATES
    if not study.equipment.chargers and all(swap_levels):
        yield ONLY_SWAP
    if any(limit.is_on_sites and limit.members is not None for limit in total_limits(study)):
        yield GROUP_LIMITS
    if any(limit.quantity == COVERED_VISITS for limit in total_limits(study)):
        yield COVERAGE_LIMITS
    if study.settings.max_unserved_share is not None and study.equipment.turns_drivers_away:
        yield UNSERVED_LIMIT
    objectives = list(map(without_use, study.settings.objectives))
    if any(objectives.count(name) > 1 for name in (*WORST_CASES, "least_coverage")):
        yield TWO_WORST_CASES
    if "load_factor" in objectives:
        yield LOAD_FACTOR
    if "least_coverage" in objectives:
        yield LEAST_COVERAGE


def is_annealed(study: Study) -> bool:
    """Say whether `auto` needs the annealing. Without it, swaps alone search a study."""
    has_classes = any(each.visits.any() for year in study.each_year for each in year.demand_classes[1:])
    is_plain = study.settings.assignment == "nearest" and "least_coverage" not in study.settings.objectives
    return not is_plain or has_classes or has_city_limits(study)


def has_limit_costs(study: Study) -> bool:
    """Say whether `auto` ends by finding what the limits cost, as it does with Years or a city's limits."""
    return has_city_limits(study) and not study.anywhere


def needs_covering(study: Study) -> bool:
    """Whether the longest trip is an objective or has a limit."""
    return study.settings.max_distance is not None or "worst_distance" in study.settings.objectives


def first_not_honoured(study: Study, honoured: Collection[str]) -> str | None:
    """Why a solver that honours these parts cannot take the study, as the end of a sentence. None if it can."""
    for part in parts_used(study):
        if part not in honoured:
            return _REASONS.get(part, msg("it does not cover {0}.", part))
    return None
