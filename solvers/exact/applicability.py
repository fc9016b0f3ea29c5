"""Which exact method suits a study, or why none does."""

import math

from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.scoring.catalogue import build_catalogue
from evplanner.scoring.total_limits import station_count_range
from solvers.problem.kernels.quantities import LOST, LOST_TRIP, UTILISATION, WAIT
from solvers.problem.rows import objective_for

MOST_SETS = 100_000
FEW_SETS = 5_000
"""Up to this many sets of sites, trying each is quicker than starting HiGHS."""
# Pairs of a demand point and a site.
_MOST_PAIRS_FOR_HIGHS = 300_000
_MOST_PAIRS_FOR_ENUMERATION = 9_000_000


def out_of_reach(study: Study) -> str | None:
    """Why neither method can take the study, as the end of a sentence. None if one can."""
    if not build_catalogue(study).complete:
        return "there are too many mixes of chargers to try them all."
    enumerating = against_enumeration(study)
    programming = against_programming(study)
    return msg("{0}, and {1}.", enumerating, programming) if enumerating and programming else None


def _free_sites(study: Study) -> int:
    return int((~study.sites.forced & ~study.sites.excluded).sum())


def free_counts(study: Study) -> range:
    """How many sites a plan may open beside those that it must."""
    forced = int(study.sites.forced.sum())
    fewest, most = station_count_range(study)
    return range(fewest - forced, int(min(_free_sites(study), most - forced)) + 1)


def site_sets(study: Study) -> int:
    """How many sets of sites a plan could have, counted only until there are more than MOST_SETS."""
    free = _free_sites(study)
    total = 0
    for count in free_counts(study):
        total += math.comb(free, count)
        if total > MOST_SETS:
            break
    return total


def against_enumeration(study: Study) -> str | None:
    """Why the sets of sites cannot all be tried. None if they can."""
    if study.directed:
        return "directed assignments are too many to list"
    if site_sets(study) > MOST_SETS or len(study.demand) * len(study.sites) > _MOST_PAIRS_FOR_ENUMERATION:
        return msg("there are too many sets of sites to try each (the limit is {0:,})", MOST_SETS)
    return None


def against_programming(study: Study) -> str | None:
    """Why the study is no integer programme that HiGHS could solve. None if it is."""
    objectives = study.settings.objectives
    if len(objectives) > 1:
        return "an integer programme takes one objective only"
    if not _is_linear(study, objectives[0]):
        return msg("{0} depends here on queues or means, which an integer programme cannot state", objectives[0])
    pairs = len(study.demand) * int((~study.sites.excluded).sum())
    if pairs > _MOST_PAIRS_FOR_HIGHS:
        too_many = msg("{0:,} pairs of a point and a site are too many for an integer programme", pairs)
        return msg("{0} (the limit is {1:,})", too_many, _MOST_PAIRS_FOR_HIGHS)
    return None


def _is_linear(study: Study, metric: str) -> bool:
    equipment = study.equipment
    prices = objective_for(study, {metric: 1.0}).prices
    has_queues = bool(equipment.chargers) or any(level.chargers for level in equipment.levels)
    counts_waits = prices[WAIT] or metric == "peak_wait"
    counts_losses = equipment.turns_drivers_away and (prices[LOST] or prices[LOST_TRIP])
    return not prices[UTILISATION] and not (has_queues and (counts_waits or counts_losses))
