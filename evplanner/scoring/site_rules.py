"""What each site's status and the chargers' counts allow."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from evplanner.arrays import TOLERANCE
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE
from evplanner.scoring.violation import Violation, and_more

_SiteViolation = tuple[str, str]
"""A site's id, and a sentence on the rule that is broken there."""
_SITES_DESCRIBED = 3
"""A message only counts the sites beyond these."""


def broken_site_rules(study: Study, plan: Plan) -> Iterator[Violation]:
    """At most one violation of the limit `chargers` and one of `status`, each with all the sites that break it."""
    by_limit = {"chargers": [*_counts(study, plan), *_room(study, plan)], "status": list(_status(study, plan))}
    for limit, found in by_limit.items():
        if found:
            sites = tuple(dict.fromkeys(site for site, _ in found))
            described = sites[:_SITES_DESCRIBED]
            message = " ".join(dict.fromkeys(text for site, text in found if site in described))
            others = len(sites) - _SITES_DESCRIBED
            yield Violation(limit, message + and_more(1 + others, "site"), len(sites), sites=sites)


def _counts(study: Study, plan: Plan) -> Iterator[_SiteViolation]:
    equipment = study.equipment
    for station in plan.stations:
        site = station.site
        design = station.design
        standing = study.sites.terms.standing[station.row]
        use = int(study.sites.terms.use[station.row])
        if design.level is not None:
            if equipment.levels[equipment.level_index(design)].use != use:
                yield site, f"Station {site} has the level {design.level}, which is of another use than its site."
            continue
        if not any(design.chargers):
            yield site, f"Station {site} has no chargers."
        ranges = equipment.count_ranges(standing, use)
        for charger, count, (fewest, most) in zip(equipment.chargers, design.chargers, ranges, strict=False):
            if count > most:
                yield site, f"Station {site} has {count} {charger.name}; the most allowed is {most}."
            elif count < fewest:
                floor = f"{fewest} stand there already" if standing else f"the fewest allowed is {fewest}"
                yield site, f"Station {site} has {count} {charger.name}; {floor}."


def _room(study: Study, plan: Plan) -> Iterator[_SiteViolation]:
    terms = study.sites.terms
    for station in plan.stations:
        standing = terms.standing[station.row]
        bays = terms.max_chargers[station.row]
        if not terms.may_grow[station.row] and station.design != standing:
            yield station.site, f"Station {station.site} is changed, and its may_grow is no."
        elif bays < np.inf and (chargers := study.equipment.tabulate([station.design]).servers[0]) > bays:
            yield station.site, f"Station {station.site} has {chargers} chargers; max_chargers is {bays:.0f}."


def _status(study: Study, plan: Plan) -> Iterator[_SiteViolation]:
    sites = study.sites
    stations_at = Counter(station.row for station in plan.stations)
    for row in np.flatnonzero(sites.forced).tolist():
        if row not in stations_at:
            status = "existing" if sites.terms.existing[row] else "required"
            yield sites.ids[row], f"Site {sites.ids[row]} is {status}, and the plan leaves it out."
    for station in plan.stations:
        if station.row == NO_SITE:
            yield from _free_placement(study, station)
        elif sites.rival[station.row]:
            yield station.site, f"Site {station.site} is a rival's, and the plan builds there."
        elif sites.excluded[station.row]:
            yield station.site, f"Site {station.site} is excluded, and the plan builds there."
        elif stations_at[station.row] > 1:
            yield station.site, f"Site {station.site} holds {stations_at[station.row]} stations; it can hold one."
        elif sites.terms.existing[station.row]:
            yield from _growth(study, station)


def _free_placement(study: Study, station: Station) -> Iterator[_SiteViolation]:
    left, bottom, right, top = study.demand.extent.ravel().tolist()
    x, y = station.position
    slack = TOLERANCE * max(abs(x), abs(y))
    if not study.anywhere:
        yield station.site, f"Station {station.site} stands on no site, and placement is sites."
    elif not (left - slack <= x <= right + slack and bottom - slack <= y <= top + slack):
        extent = f"{left:g}, {bottom:g} to {right:g}, {top:g}"
        yield station.site, f"Station {station.site} at {x:g}, {y:g} lies outside the demand's extent, {extent}."


def _growth(study: Study, station: Station) -> Iterator[_SiteViolation]:
    equipment = study.equipment
    standing = study.sites.terms.standing[station.row]
    if standing is None or (standing.level is None and station.design.level is None):
        return
    if equipment.level_index(station.design) not in equipment.allowed_levels(standing):
        before = equipment.describe(standing)
        after = equipment.describe(station.design)
        yield station.site, f"Station {station.site} stands as {before}, and cannot grow into {after}."
