"""What each site's status and the chargers' counts allow."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from evplanner.arrays import TOLERANCE
from evplanner.messages import joined, msg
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
            message = joined(dict.fromkeys((text for site, text in found if site in described)), " ")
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
                yield (
                    site,
                    msg("Station {0} has the level {1}, which is of another use than its site.", site, design.level),
                )
            continue
        if not any(design.chargers):
            yield site, msg("Station {0} has no chargers.", site)
        ranges = equipment.count_ranges(standing, use)
        for charger, count, (fewest, most) in zip(equipment.chargers, design.chargers, ranges, strict=False):
            if count > most:
                yield (
                    site,
                    msg("Station {0} has {1} {2}; the most allowed is {3}.", site, count, charger.name, most),
                )
            elif count < fewest:
                floor = msg("{0} stand there already", fewest) if standing else msg("the fewest allowed is {0}", fewest)
                yield site, msg("Station {0} has {1} {2}; {3}.", site, count, charger.name, floor)


def _room(study: Study, plan: Plan) -> Iterator[_SiteViolation]:
    terms = study.sites.terms
    for station in plan.stations:
        standing = terms.standing[station.row]
        bays = terms.max_chargers[station.row]
        if not terms.may_grow[station.row] and station.design != standing:
            yield station.site, msg("Station {0} is changed, and its may_grow is no.", station.site)
        elif bays < np.inf and (chargers := study.equipment.tabulate([station.design]).servers[0]) > bays:
            yield (
                station.site,
                msg("Station {0} has {1} chargers; max_chargers is {2:.0f}.", station.site, chargers, bays),
            )


def _status(study: Study, plan: Plan) -> Iterator[_SiteViolation]:
    sites = study.sites
    stations_at = Counter(station.row for station in plan.stations)
    for row in np.flatnonzero(sites.forced).tolist():
        if row not in stations_at:
            status = "existing" if sites.terms.existing[row] else "required"
            yield sites.ids[row], msg("Site {0} is {1}, and the plan leaves it out.", sites.ids[row], status)
    for station in plan.stations:
        if station.row == NO_SITE:
            yield from _free_placement(study, station)
        elif sites.rival[station.row]:
            yield station.site, msg("Site {0} is a rival's, and the plan builds there.", station.site)
        elif sites.excluded[station.row]:
            yield station.site, msg("Site {0} is excluded, and the plan builds there.", station.site)
        elif stations_at[station.row] > 1:
            yield (
                station.site,
                msg("Site {0} holds {1} stations; it can hold one.", station.site, stations_at[station.row]),
            )
        elif sites.terms.existing[station.row]:
            yield from _growth(study, station)


def _free_placement(study: Study, station: Station) -> Iterator[_SiteViolation]:
    left, bottom, right, top = study.demand.extent.ravel().tolist()
    x, y = station.position
    slack = TOLERANCE * max(abs(x), abs(y))
    if not study.anywhere:
        yield station.site, msg("Station {0} stands on no site, and placement is sites.", station.site)
    elif not (left - slack <= x <= right + slack and bottom - slack <= y <= top + slack):
        extent = msg("{0:g}, {1:g} to {2:g}, {3:g}", left, bottom, right, top)
        yield (
            station.site,
            msg("Station {0} at {1:g}, {2:g} lies outside the demand's extent, {3}.", station.site, x, y, extent),
        )


def _growth(study: Study, station: Station) -> Iterator[_SiteViolation]:
    equipment = study.equipment
    standing = study.sites.terms.standing[station.row]
    if standing is None or (standing.level is None and station.design.level is None):
        return
    if equipment.level_index(station.design) not in equipment.allowed_levels(standing):
        before = equipment.describe(standing)
        after = equipment.describe(station.design)
        yield station.site, msg("Station {0} stands as {1}, and cannot grow into {2}.", station.site, before, after)
