"""The sheets Districts and Substations, and the columns that name their rows."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, frozen
from evplanner.building.places import Places
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.city import NO_GROUP, Districts, Substations
from evplanner.model.study import Sites
from evplanner.model.travel import Travel, blocks
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import DISTRICTS, SUBSTATIONS
from evplanner.wording import closest, counted, named

_MOST_SUGGESTIONS = 20
"""Looking for a near miss is slow, so only the first unknown names get one."""
_LIKELY_MISSPELLING = 0.85
_MOST_NAMES_COMPARED = 300


def name_key(name: str) -> str:
    """Names that differ only in case, spaces or the way in which their letters are composed have one key."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def _listed(records: Records, column: str) -> dict[str, int]:
    """Each listed name's row, by its key."""
    index_of: dict[str, int] = {}
    for index, name in enumerate(records[column]):
        first = index_of.setdefault(name_key(name), index)
        if first != index:
            also = records.place(first, column).cell
            message = msg(
                "The {0} '{1}' is also in {2}. Give each row its own {0}, or remove one row.", column, name, also
            )
            records.add_error(index, column, message)
    records.raise_first_error()
    return index_of


def _named_in(places: Places, column: str, ignored: Bools | None = None) -> list[str | None]:
    """What each row names in this column. A rival's row is `ignored`, since no limit counts it."""
    names = places.values.get(column, [None] * len(places))
    if ignored is None:
        return names
    # Demand points may follow the rows of Sites as candidates.
    return [None if skip else name for name, skip in zip_longest(names, ignored)]


def _looked_up(places: Places, column: str, given: Sequence[str | None], names: Sequence[str], sheet: str) -> Ints:
    """Each row's index into `names`, or NO_GROUP for a blank. A name that is not among them is an InputError."""
    index_of = {name_key(name): index for index, name in enumerate(names)}
    hints: dict[str, str] = {}
    found = np.full(len(given), NO_GROUP)
    for row, name in enumerate(given):
        if name is None:
            continue
        found[row] = index_of.get(name_key(name), NO_GROUP)
        if found[row] == NO_GROUP:
            if name not in hints:
                near = closest(name_key(name), index_of) if len(hints) < _MOST_SUGGESTIONS else None
                hints[name] = (
                    msg("Did you mean {0}?", names[index_of[near]]) if near else "Correct it, or add it there."
                )
            places.add_error(
                row, column, msg("The {0} '{1}' is not listed in {2}. {3}", column, name, sheet, hints[name])
            )
    places.raise_first_error()
    return found


def build_districts(table: Table | None, points: Places, site_rows: Places, sites: Sites, travel: Travel) -> Districts:
    """With no sheet, the districts are those that Demand and Sites name, and have no limits."""
    log = points.log
    at_points = _named_in(points, "district")
    at_sites = _named_in(site_rows, "district", sites.rival)
    records = None if table is None else _district_rows(table, log)
    names = _as_first_written([*at_points, *at_sites], log) if records is None else records["name"]
    of_point = _looked_up(points, "district", at_points, names, DISTRICTS.name)
    of_site = _looked_up(site_rows, "district", at_sites, names, DISTRICTS.name)
    unstated = np.flatnonzero((of_site == NO_GROUP) & ~sites.rival)
    if sites.listed and len(unstated) and (of_point != NO_GROUP).any():
        of_site[unstated] = of_point[nearest_points(travel, sites, unstated)]
    if records is not None:
        _check_in_use(records, np.append(of_point, of_site))
    if 0 < (outside := int((of_point == NO_GROUP).sum())) < len(points):
        log.warnings.append(
            msg("Demand: district is blank for {0}, which no district counts.", counted(outside, "point"))
        )
    limits = {
        field.name: frozen(np.full(len(names), np.nan) if records is None else records.numbers(field.name))
        for field in DISTRICTS.columns
        if field.holds_numbers
    }
    return Districts(
        names=tuple(names), of_point=frozen(of_point), of_site=frozen(np.append(of_site, NO_GROUP)), **limits
    )


def _district_rows(table: Table, log: BuildLog) -> Records:
    records = Records(table, DISTRICTS.columns, log).raise_first_error()
    _listed(records, "name")
    for index in np.flatnonzero(records.numbers("stations_min") > records.numbers("stations_max")).tolist():
        counts = msg(
            "stations_min is {0} and stations_max is {1}",
            records["stations_min"][index],
            records["stations_max"][index],
        )
        records.add_error(index, "stations_min", msg("{0}. Lower stations_min or raise stations_max.", counts))
    records.raise_first_error().keep_as_understood()
    return records


def _as_first_written(given: Sequence[str | None], log: BuildLog) -> list[str]:
    """The different names, in alphabetical order. One that stands once, and is nearly another, gets a warning."""
    rows_of: dict[str, list[str]] = {}
    for name in filter(None, given):
        rows_of.setdefault(name_key(name), []).append(name)
    common = [key for key, rows in rows_of.items() if len(rows) > 1 and not key[-1].isdigit()]
    for key, rows in rows_of.items() if len(rows_of) <= _MOST_NAMES_COMPARED else ():
        if len(rows) == 1 and (near := closest(key, common, _LIKELY_MISSPELLING)):
            log.warnings.append(
                msg("The district '{0}' is named only once. Did you mean {1}?", rows[0], rows_of[near][0])
            )
    return [rows_of[key][0] for key in sorted(rows_of, key=lambda key: (len(key) * key.isdigit(), key))]


def _check_in_use(records: Records, used: Ints) -> None:
    unused = [records["name"][index] for index in np.setdiff1d(np.arange(len(records)), used)]
    if len(unused) == len(records):
        message = "No demand point or site lies in any of these districts. Give Demand a column district."
        raise InputError(message, records.place(0, "name"))
    if unused:
        records.log.warnings.append(msg("Districts: no demand point or site lies in {0}.", named("district", unused)))


def nearest_points(travel: Travel, sites: Sites, rows: Ints) -> Ints:
    """Return the demand point nearest to each of these rows of Sites, by a straight line; or, else by Distances."""
    if not (np.isnan(travel.origins).any() or np.isnan(sites.xy).any()):
        return travel.geometry.nearest(sites.xy[rows], travel.origins)
    points = np.arange(len(travel.origins))
    some_rows = blocks(rows, len(points))
    return np.concatenate([travel.matrix(points, sites.spots(some))[0].argmin(axis=0) for some in some_rows])


def build_substations(
    table: Table | None, points: Places, site_rows: Places, sites: Sites, settings: Settings
) -> Substations:
    """Each site's is the nearest, unless its column names another."""
    log = points.log
    given = _named_in(site_rows, "substation", sites.rival)
    if table is None:
        if settings.cable_per_km:
            log.warnings.append("cable_per_km has no effect, since there is no sheet Substations.")
        of_site = _looked_up(site_rows, "substation", given, (), SUBSTATIONS.name)
        return Substations(
            names=(), xy=np.zeros((0, 2)), spare_kw=np.zeros(0), of_site=frozen(np.append(of_site, NO_GROUP))
        )
    unstated = np.flatnonzero([name is None for name in given] & ~sites.rival)
    needs_places = bool(len(unstated) or settings.cable_per_km)
    placed = points if points.axes else site_rows
    rows = Places(table, SUBSTATIONS.columns, log, settings, placed.spatial_reference(), needs_places)
    rows.check_axes(placed.study_axes)
    _listed(rows, "id")
    rows.keep_as_understood()
    rows.warn_of_unused_figures()
    if needs_places and not site_rows.axes:
        message = "The sites have no coordinates. Add them; or name each site's substation, and clear cable_per_km."
        raise InputError(message, site_rows.table.place(-1))
    xy = frozen(rows.coordinates())
    of_site = _looked_up(site_rows, "substation", given, rows["id"], SUBSTATIONS.name)
    if len(unstated):
        of_site[unstated] = placed.spatial_reference().geometry.nearest(sites.xy[unstated], xy)
    spare_kw = frozen(rows.numbers("spare_kw"))
    return Substations(names=tuple(rows["id"]), xy=xy, spare_kw=spare_kw, of_site=frozen(np.append(of_site, NO_GROUP)))


def cable_km(sites: Sites, substations: Substations, travel: Travel) -> Floats:
    """From each site to its substation, with the detour. NaN where it has none, or either has no coordinates."""
    fed_from = np.vstack([substations.xy, [np.nan, np.nan]])[substations.of_site[:-1]]
    return travel.detour * travel.geometry.km(sites.xy, fed_from)


def with_cables(sites: Sites, substations: Substations, travel: Travel, by_use: Sequence[Settings]) -> Sites:
    """The sites, with the cost of a cable to each new station. `by_use` has the settings of each use."""
    a_straight_km = np.array([settings.cable_per_km * settings.detour for settings in by_use])
    if not (len(substations) and a_straight_km.any()):
        return sites
    km = np.nan_to_num(np.append(cable_km(sites, substations, travel), 0.0)) / travel.detour
    cost = np.where(sites.terms.existing, 0.0, a_straight_km[sites.terms.use] * km)
    return replace(sites, terms=replace(sites.terms, cable_cost=frozen(cost)))
