"""A run that stays close to an earlier plan, which people have already seen.

Where that plan now costs more than the limits allow, the run chooses among its sites and adds none. Otherwise it keeps
them, and may add others.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from evplanner.arrays import Bools, frozen
from evplanner.errors import InputError
from evplanner.geometry import FlatMap
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.plan_changes import changes_from
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.total_limits import total_limits
from evplanner.scoring.what_if import carried_over, why_not_carried_over
from solvers.front.archive import Archive

_TIME_SHARES = (0.7, 0.15, 0.15)
"""Of a run's seconds: for the first way to stay close, for the other, and for a free search."""
_STAND_IN_REACH = 0.6
"""A site would only stand in for a station if it lies within this share of the way to the next station."""


def solve_near(start: Evaluation, study: Study, search: Callable[[Study, float], Outcome]) -> Outcome:
    """Return plans of the study that differ little from `start`, which may be a plan of an earlier version of it.

    `search` solves a study with a share of the time. Nothing is proven, since the search leaves most sites out.
    """
    if study.anywhere:
        raise InputError("A run can stay close to a plan only on listed sites. Set placement to sites.")
    if reason := why_not_carried_over(start, study):
        raise InputError(msg("The run cannot stay close to that plan. {0}", reason))
    before = carried_over(start, study)
    seconds = 0.0
    for narrowed, share in zip(_narrowed(before), _TIME_SHARES, strict=False):
        outcome = search(narrowed, share)
        seconds += outcome.seconds
        if outcome.plans or (outcome.stopped and before.feasible):
            return _on_whole_study(replace(outcome, seconds=seconds), before)
    outcome = search(study, _TIME_SHARES[-1])
    note = "No plan close to the earlier one holds the limits, so the search was free to choose any site."
    return replace(outcome, seconds=seconds + outcome.seconds, notes=(note, *outcome.notes))


def _narrowed(before: Evaluation) -> Iterator[Study]:
    study = before.study
    sites = study.sites
    first, every = (
        np.isin(np.arange(len(sites)), year.traffic.spots.rows) & ~sites.excluded
        for year in (before.each_year[0], before)
    )
    fewer = _with_sites(study, sites.forced, sites.excluded | ~(every | sites.forced))
    # A required site must be open from the first year, so the later ones are held by leaving out their stand-ins.
    more = _with_sites(study, sites.forced | first, sites.excluded | (_stand_ins(study, every, ~first) & ~sites.forced))
    yield from (fewer, more) if _builds_too_much(before) else (more, fewer)


def _builds_too_much(plan: Evaluation) -> bool:
    return any(
        limit.quantity in BUILD_QUANTITIES and year.traffic.total(limit) > limit.high
        for year in plan.each_year
        if not year.feasible
        for limit in total_limits(year.traffic.study)
    )


def _stand_ins(study: Study, is_used: Bools, is_loose: Bools) -> Bools:
    """The free sites that lie close to a loose station of their own use."""
    found = np.zeros(len(study.sites), dtype=bool)
    if not study.axes:
        return found
    km = FlatMap(study.travel.geometry, study.sites.xy).km(study.sites.xy)
    for use in range(len(study.each_use)):
        is_alike = study.sites.terms.use[:-1] == use
        used = np.flatnonzero(is_used & is_alike)
        if len(used) > 1:
            tree = KDTree(km[used])
            reach = _STAND_IN_REACH * tree.query(km[used], k=[2])[0][:, 0] * is_loose[used]
            away, nearest = tree.query(km)
            found |= is_alike & ~is_used & (away < reach[nearest])
    return found


def _with_sites(study: Study, forced: Bools, excluded: Bools) -> Study:
    is_own = study.sites.terms.use[:-1] == study.use.index if study.use else True
    sites = replace(study.sites, forced=frozen(forced & is_own), excluded=frozen(excluded | study.sites.excluded))
    return replace(study, sites=sites, uses=tuple(_with_sites(use, forced, excluded) for use in study.uses))


def _on_whole_study(outcome: Outcome, before: Evaluation) -> Outcome:
    study = before.study
    archive = Archive(study, thinned=False)
    plans = [evaluate(study, each.plan) for each in outcome.evaluations]
    for plan in [replace(before, name="", found_under=())] * before.feasible + plans:
        archive.add(plan)
    run = {name: getattr(outcome, name) for name in ("solver", "seed", "seconds", "stopped", "iterations", "budget")}
    whole = Outcome(study, tuple(archive.members), history=outcome.history, capped=outcome.capped, **run)
    kept, gained, lost = map(len, changes_from(before, whole.plans[0].evaluation))
    note = msg("Plan 1 keeps {0:,} of the {1:,} places of the earlier plan, and adds {2:,}.", kept, kept + lost, gained)
    return replace(whole, notes=(note, "A search that is free to choose any site may find a better plan."))
