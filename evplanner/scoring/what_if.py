"""Changing a plan by hand. Each change returns the new plan, scored. The other stations keep their designs.

`where` is the id of a site, or a place in the study's coordinates. `year` is an index into the listed years.
"""

import bisect
import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station, spots_of
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, NO_STATION, Trips
from evplanner.scoring.assignment import rule_of
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.scoring.returns import existing_stations
from evplanner.scoring.sizing import size_in_turn


def station_at(study: Study, row: int, design: Design) -> Station:
    """A station of this design at a row of Sites."""
    x, y = study.sites.xy[row].tolist()
    return Station(study.sites.ids[row], row, (x, y), design)


def _placed(study: Study, others: Sequence[Station], where: Floats | str, design: Design, use: str = "") -> Station:
    """At the site of that id; else at that very place where the study allows it, or at the nearest free site.

    The site is of the design's use, or else of the `use` of that name.
    """
    if study.uses and design != Design():
        use = study.uses[study.equipment.tabulate([design]).use[0]].use_name
    free = np.ones(len(study.sites), dtype=bool)
    free[[station.row for station in others if station.row != NO_SITE]] = False
    if isinstance(where, str):
        if where not in study.sites.row_of or not free[study.sites.row_of[where]]:
            raise InputError(msg("'{0}' is no free site. Enter the id of a site that has no station.", where))
        row = study.sites.row_of[where]
        if study.sites.rival[row]:
            raise InputError(msg("Station {0} is a rival's. To build there, change its status in Sites.", where))
        if use and (theirs := study.uses[study.sites.terms.use[row]].use_name) != use:
            raise InputError(
                msg("Site {0} is of the use {1}, and this station of {2}. Choose a site of {2}.", where, theirs, use)
            )
        return station_at(study, row, design)
    if study.anywhere:
        taken = {station.site for station in others} | study.sites.row_of.keys()
        names = (f"Own {number}" for number in itertools.count(1))
        x, y = np.clip(where, *study.demand.extent).tolist()
        return Station(next(name for name in names if name not in taken), NO_SITE, (x, y), design)
    km = np.where(free & ~study.use_named(use).sites.excluded, study.travel.geometry.km(study.sites.xy, where), np.nan)
    if np.isnan(km).all():
        raise InputError("No site is free. Add one to Sites, or remove a station first.")
    return station_at(study, int(np.nanargmin(km)), design)


def _rearranged(before: Evaluation, stations: Sequence[Station]) -> Plan:
    """Where the plan says who goes where, a point keeps its station unless that is gone or a new one is nearer."""
    study = before.traffic.study
    if not rule_of(study).is_planned:
        return Plan(tuple(stations))
    index_of = {(station.site, station.position): at for at, station in enumerate(stations)}
    moved_to = [index_of.pop((station.site, station.position), NO_STATION) for station in before.plan.stations]
    to_new = study.travel.nearest(spots_of([stations[at] for at in index_of.values()])).hours
    swaps = np.append(study.equipment.tabulate([station.design for station in stations]).swaps, False)

    def kept(trips: Trips, service: bool) -> Ints:
        now = np.array([*moved_to, NO_STATION])[trips.station]
        return np.where((to_new < trips.hours) | (swaps[now] != service), NO_STATION, now)

    return Plan(tuple(stations), kept(before.traffic.charge, False), kept(before.traffic.swap, True))


def _scored(before: Evaluation, yearly: Sequence[Sequence[Station]], unsized: Collection[str] = ()) -> Evaluation:
    """With these stations in each year. Those at the sites `unsized` get their designs from `size_in_turn`."""
    plans = [_rearranged(year, stations) for year, stations in zip(before.each_year, yearly, strict=True)]
    if unsized:
        blank = [[at for at, station in enumerate(stations) if station.site in unsized] for stations in yearly]
        plans, _ = size_in_turn(before.study, plans, blank)
    return evaluate(before.study, Plan.over_years(plans))


def _yearly(before: Evaluation) -> list[tuple[Station, ...]]:
    return [year.plan.stations for year in before.each_year]


def _station_of(before: Evaluation, site: str) -> Station:
    """As it stands in the end."""
    found = next((station for station in before.plan.stations if station.site == site), None)
    if found is None:
        raise InputError(msg("The plan has no station at {0}.", site))
    return found


def _designs_of(before: Evaluation, site: str) -> list[Design | None]:
    """In each year. None where it is not open."""
    return [next((one.design for one in stations if one.site == site), None) for stations in _yearly(before)]


def _with_designs(before: Evaluation, site: str, designs: Sequence[Design | None]) -> Evaluation:
    """The stations keep their order."""
    station = _station_of(before, site)
    yearly = []
    for stations, design in zip(_yearly(before), designs, strict=True):
        by_site = {one.site: one for one in stations} | {site: replace(station, design=design or Design())}
        yearly.append([one for one in by_site.values() if design or one.site != site])
    return _scored(before, yearly)


def added(
    before: Evaluation, where: Floats | str, design: Design | None = None, year: int = 0, use: str = ""
) -> Evaluation:
    """With one more station from that year on. With no `design`, it gets the one that `size_stations` gives it.

    With the name of a `use`, it goes to a site of that use.
    """
    study = before.study
    if design is None and not study.equipment.chargers and all(one.service == "swap" for one in study.equipment.levels):
        design = Design(study.equipment.levels[0].name)
    station = _placed(study, before.plan.stations, where, design or Design(), use)
    yearly = [(*stations, station) if at >= year else stations for at, stations in enumerate(_yearly(before))]
    return _scored(before, yearly, () if design else [station.site])


def removed(before: Evaluation, site: str) -> Evaluation:
    """Without the station at this site, in every year."""
    return _scored(before, [[one for one in stations if one.site != site] for stations in _yearly(before)])


def moved(before: Evaluation, site: str, where: Floats | str) -> Evaluation:
    """With the station of this site somewhere else, in every year."""
    station = _station_of(before, site)
    there = _placed(before.study, [one for one in before.plan.stations if one.site != site], where, station.design)
    there = replace(there, site=site) if there.row == station.row else there

    def elsewhere(one: Station) -> Station:
        return replace(there, design=one.design) if one.site == site else one

    return _scored(before, [list(map(elsewhere, stations)) for stations in _yearly(before)])


def resized(before: Evaluation, site: str, design: Design, year: int = 0) -> Evaluation:
    """With this design at this site in that year, and until it next grew. Other years give way, so none shrinks."""
    may_grow = before.study.equipment.may_grow
    old = _designs_of(before, site)
    designs = [*old[:year], design]
    for own in old[year + 1 :]:
        previous = designs[-1] or design
        designs.append(own if own and own != old[year] and may_grow(previous, own) else previous)
    for at in reversed(range(year)):
        earlier = designs[at]
        later = designs[at + 1]
        if earlier and later and not may_grow(earlier, later):
            designs[at] = later
    return _with_designs(before, site, designs)


def opening_year(before: Evaluation, site: str) -> int | None:
    """When the station opens or, if it exists, is first enlarged. None if it stays as it stands."""
    standing = before.study.sites.terms.standing[_station_of(before, site).row]
    return next((at for at, design in enumerate(_designs_of(before, site)) if design != standing), None)


def rescheduled(before: Evaluation, site: str, year: int) -> Evaluation:
    """With this for the station's `opening_year`. Later growth stays where it is, unless it would come sooner."""
    standing = before.study.sites.terms.standing[_station_of(before, site).row]
    opens = opening_year(before, site)
    if opens is None:
        raise InputError(
            msg("Station {0} exists and is not enlarged, so there is no work to move to another year.", site)
        )
    old = _designs_of(before, site)
    return _with_designs(before, site, [old[max(at, opens)] if at >= year else standing for at in range(len(old))])


def all_resized(before: Evaluation) -> Evaluation:
    """Each charging station gets the design that `size_stations` gives it."""
    stations = zip(before.plan.stations, before.traffic.designs.swaps.tolist(), strict=True)
    return _scored(before, _yearly(before), {station.site for station, swaps in stations if not swaps})


def carried_over(before: Evaluation, study: Study) -> Evaluation:
    """The same stations in a study that may have been edited. Sites, chargers and levels go by their names.

    Each of its years has what stood by then, or at least in the first. With no Years it has all of the plan.
    Stations that have been built since are added. The settings that the plan was found under are then forgotten, since
    their budgets have been spent in part.
    """
    old_years = [each.year for each in before.study.years]
    indices = [max(bisect.bisect_right(old_years, each.year) - 1, 0) for each in study.years] or [-1]
    plan = Plan.over_years([_carried_over(before.each_year[at], study) for at in indices])
    found_under = () if has_been_built_on(before.study, study) else before.settings_found_under
    return replace(evaluate(study, plan), name=before.name, found_under=found_under)


def has_been_built_on(old: Study, study: Study) -> bool:
    """Return whether a site of the old study has since got a station of ours, or a larger one."""
    was = dict(zip(old.sites.ids, old.sites.terms.standing_kw.tolist(), strict=False))
    now = study.sites.terms.standing_kw
    return any(
        now[each.row] > was[each.site] or not old.sites.terms.existing[old.sites.row_of[each.site]]
        for each in existing_stations(study)
        if each.site in was
    )


def why_not_carried_over(before: Evaluation, study: Study) -> str:
    """Return a sentence on what the edited study lacks of the plan, or "" if `carried_over` can take it there."""
    try:
        for year in before.each_year:
            _carried_over(year, study)
    except InputError as error:
        return str(error)
    return ""


def _carried_over(before: Evaluation, study: Study) -> Plan:
    old = before.study
    stations = tuple(_in_edited_study(station, old, study) for station in before.plan.stations)
    planned = {station.row: station for station in stations}
    lacking = {
        each.row: each
        for each in existing_stations(study)
        if each.row not in planned or not study.equipment.may_grow(each.design, planned[each.row].design)
    }
    if lacking:
        return Plan((*(lacking.pop(each.row, each) for each in stations), *lacking.values()))
    if rule_of(study).is_planned and study.demand.ids == old.demand.ids:
        return Plan(stations, before.traffic.charge.station, before.traffic.swap.station)
    return Plan(stations)


def _in_edited_study(station: Station, old: Study, study: Study) -> Station:
    chargers = [charger.name for charger in study.equipment.chargers]
    counts = {name: count for name, count in old.equipment.counts_by_name(station.design).items() if count}
    level = station.design.level
    lacking = [name for name in counts if name not in chargers]
    if level and level not in {each.name for each in study.equipment.levels}:
        lacking.append(level)
    if station.site not in study.sites.row_of and (station.row != NO_SITE or study.axes != old.axes):
        lacking.append(station.site)
    if lacking:
        raise InputError(msg("The study no longer has '{0}'.", lacking[0]))
    design = station.design if level else Design(chargers=tuple(counts.get(name, 0) for name in chargers))
    row = study.sites.row_of.get(station.site)
    return replace(station, design=design) if row is None else station_at(study, row, design)
