"""A plan of the user's own, from a table or an exported workbook."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.building.coordinate_heuristics import middle
from evplanner.building.coordinates import PointRecords, SpatialReference
from evplanner.building.differences import differences_from_export
from evplanner.building.equipment import charger_columns, check_uses_of_designs, stated_designs
from evplanner.building.plan_years import carried_forward, check_growth, records_by_year, year_column
from evplanner.building.records import SHORTEST_SUGGESTED_NAME, BuildLog, Records, unknown_id
from evplanner.errors import InputError
from evplanner.files.books import is_export
from evplanner.files.opening import read_tables
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station, spots_of
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, NO_STATION
from evplanner.schema.field import Cell, Field, plain_name
from evplanner.schema.sheets import ASSIGNMENT, PLAN, RENAMED_CHARGER, result_sheet
from evplanner.scoring.best_size import sizing_measure
from evplanner.scoring.returns import existing_stations
from evplanner.scoring.sizing import size_in_turn
from evplanner.wording import counted, did_you_mean, listing, named

_SAME_PLACE_KM = 0.001
_NEAR_SITE_KM = 100 * _SAME_PLACE_KM
"""Where stations stand only on sites, coordinates this close are the site's own, rounded."""
_ROUNDING_KM = _SAME_PLACE_KM / 10
"""How far rounding in an export can move a station."""


def read_plan(
    study: Study,
    source: str | Path,
    *,
    assignment: str | Path | None = None,
    rank: int | None = None,
    reassign: bool = False,
    notes: list[str] | None = None,
) -> Plan:
    """Read a plan from a table of stations, or from an exported workbook.

    The table has a row for each station: its `site`, and its `level` or a count under each charger's name. A station
    placed anywhere needs coordinates too. A station with no design gets the one of least total cost, and existing
    stations that are not listed are added as they stand. With Years, a column `year` lists all that stands in each;
    without that column, everything stands from the first. Limits are not checked here: `evaluate` does that.

    Args:
        study: The study whose sites, chargers and levels the plan names.
        source: The path of a workbook, a CSV file or a GeoJSON file.
        assignment: The path of a table with the columns `demand`, `site` and perhaps `swap_site`. It replaces the
            assignments in `source`. Points that it leaves out follow the study's rule.
        rank: Which plan to read, where the table has a column `rank`. With None, the lowest rank.
        reassign: Ignore the assignments in `source`, for a study that has changed since it was exported.
        notes: A list to which a sentence is added for each thing that was assumed. If the source was exported from
            a study with other settings or equipment, the first sentence names the differences.

    Returns:
        The plan, with a design for every station.

    Raises:
        InputError: A file cannot be read, it holds no plan of that rank, or a cell cannot be used, as when it names
            a site or a level that the study does not have, or a station closes or shrinks.
    """
    tables = _plan_tables(study, source, notes, not study.by_choice)
    notes = [] if notes is None else notes
    sent = None if reassign else tables.get("assignments")
    if assignment is not None:
        given = _tables_of(assignment, notes)
        sent = given.get("assignments") or next(iter(given.values()))
    if study.by_choice:
        sent = None
        notes += ["Under choice drivers decide, so the table of assignments is not used."] * (assignment is not None)
    stations = _station_table(tables)
    if ranks := _exported_ranks(tables):
        rank = ranks[0] if rank is None else rank
        if rank in ranks and rank not in _ranks_in(stations):
            return _with_existing(study, [], notes)
    return _plan_of(study, stations, sent, rank, notes, "stations" in tables)


def _ranks_in(table: Table) -> list[int | None]:
    return Records(table, PLAN.columns[:1], BuildLog()).raise_first_error()["rank"]


def _exported_ranks(tables: Mapping[str, Table]) -> list[int]:
    """All of an export's ranks, if some plan has no station and so no row in Stations. Otherwise none."""
    if "ranking" not in tables:
        return []
    fields = [PLAN.column("rank"), Field("stations", "Stations", "")]
    records = Records(tables["ranking"], fields, BuildLog())
    counts = dict(zip(records["rank"], records["stations"], strict=True))
    return sorted(rank for rank in counts if rank is not None) if 0 in counts.values() else []


def read_plans(study: Study, source: str | Path, notes: list[str] | None = None) -> list[Plan]:
    """Every plan that a table or an exported workbook holds, by rank. `notes` is as for `read_plan`."""
    # Where drivers go to the nearest station, the assignments say nothing that the stations do not.
    tables = _plan_tables(study, source, notes, study.directed)
    notes = [] if notes is None else notes
    stations = _station_table(tables)
    sent = tables.get("assignments") if study.directed else None
    listed = _ranks_in(stations)
    ranks = sorted({rank for rank in (*listed, *_exported_ranks(tables)) if rank is not None})
    assignments_by_rank = _by_rank(sent) if sent and ranks else {}
    by_rank = _by_rank(stations) if ranks and None not in listed else {}
    is_exported = "stations" in tables
    wanted: list[int | None] = [*ranks] or [None]
    return [
        _plan_of(study, by_rank.get(rank, stations), assignments_by_rank.get(rank, sent), rank, notes, is_exported)
        if rank is None or rank in listed
        else _with_existing(study, [], notes)
        for rank in wanted
    ]


def _by_rank(table: Table) -> dict[int | None, Table]:
    """Split a table by its column rank, or give nothing if a rank is blank.

    Each part keeps its rows' addresses, by blank rows where another plan's stood.
    """
    records = Records(table, PLAN.columns[:1], BuildLog()).raise_first_error()
    rows_of: dict[int | None, set[int]] = {}
    for row, rank in zip(records.rows, records["rank"], strict=True):
        rows_of.setdefault(rank, set()).add(row)
    if None in rows_of:
        return {}
    blank: list[Cell] = [None] * len(table.header)
    return {
        rank: replace(
            table,
            rows=[table.rows[row] if row in rows else blank for row in range(min(rows), max(rows) + 1)],
            skipped_rows=table.skipped_rows + min(rows),
        )
        for rank, rows in rows_of.items()
    }


def _station_table(tables: Mapping[str, Table]) -> Table:
    return tables.get("stations") or tables.get("plan") or next(iter(tables.values()))


def _plan_of(
    study: Study, station_table: Table, assignments: Table | None, rank: int | None, notes: list[str], is_exported: bool
) -> Plan:
    counts = [
        replace(each, aliases=(each.name.removesuffix(RENAMED_CHARGER),)) for each in charger_columns(study.equipment)
    ]
    fields = [*PLAN.columns, *counts, *year_column(study)]
    reference = SpatialReference(study.frame, study.travel.geometry, middle(study.demand.xy))
    records = PointRecords(station_table, fields, BuildLog(notes, notes), study.settings, reference)
    records.raise_first_error()
    rank = _keep_rank(records, rank)
    listed = records_by_year(study, records, "site")
    designs = stated_designs(records, study.equipment)
    xy = records.coordinates() if records.study_axes == study.axes else np.full((len(records), 2), np.nan)
    stations = [_station(study, records, at, xy[at], design or Design()) for at, design in enumerate(designs)]
    check_uses_of_designs(records, designs, study.sites.terms.use[spots_of(stations).rows], study.equipment)
    unsized = [index for index, design in enumerate(designs) if design is None]
    unread = [header for at, header in enumerate(station_table.header) if at not in records.columns.values()]
    if unsized:
        _check_spelling(records, unread)
    if unread and not is_exported:
        notes.append(
            msg("The plan's columns {0} are not used: they are neither level nor a charger's name.", listing(unread))
        )

    listed = carried_forward(study, listed, notes)
    plans = [_with_existing(study, [stations[at] for at in indices], notes) for indices in listed]
    if assignments is not None:
        plans = _assigned(study, plans, assignments, rank, notes)
    if unsized:
        blank = [[at for at, index in enumerate(indices) if designs[index] is None] for indices in listed]
        plans, tried_all = size_in_turn(study, plans, blank)
        aim = "of most profit" if sizing_measure(study) == "profit" else "of least total cost"
        among = "" if tried_all else ", among a sample of the very many mixes of chargers"
        count = len({records["site"][index] for index in unsized})
        notes.append(msg("{0} had no design, and got the one {1}{2}.", counted(count, "station"), aim, among))
    check_growth(study, plans, records, listed)
    return Plan.over_years(plans)


def _check_spelling(records: Records, unread: list[str]) -> None:
    """Under a misspelt header, the user's counts of chargers would be replaced by sizing without a word."""
    absent = [name for name in records.fields if name not in records.columns and len(name) >= SHORTEST_SUGGESTED_NAME]
    for header in unread:
        if hint := did_you_mean(plain_name(header), absent):
            place = records.table.place(-1, records.table.header.index(header))
            raise InputError(
                msg("The column '{0}' is not understood.{1} Correct it, or remove it.", header, hint), place
            )


def _with_existing(study: Study, stations: list[Station], notes: list[str]) -> Plan:
    taken = {station.row for station in stations}
    added = [station for station in existing_stations(study) if station.row not in taken]
    note = msg("Added as they stand: the existing {0}.", named("station", [station.site for station in added]))
    if added and note not in notes:
        notes.append(note)
    return Plan((*stations, *added))


def _plan_tables(study: Study, source: str | Path, notes: list[str] | None, with_assignments: bool) -> dict[str, Table]:
    """An export's settings are read and compared only for a caller that takes notes."""
    tables = _tables_of(source, [] if notes is None else notes, with_assignments)
    if notes is not None and "ranking" in tables:
        notes[:0] = differences_from_export(study, Path(source))
    return tables


def _tables_of(source: str | Path, notes: list[str], with_assignments: bool = True) -> dict[str, Table]:
    def wanted(names: list[str]) -> list[str]:
        needed = ("Ranking", "Stations", "Assignments") if with_assignments else ("Ranking", "Stations")
        return [name for name in names if result_sheet(name) in needed] if is_export(names) else names

    found = read_tables(Path(source), notes, wanted)
    tables = {plain_name(result_sheet(table.name) or table.name): table for table in found}
    if not tables:
        raise InputError(msg("{0} is empty. It needs a header row with site, and rows below it.", source))
    return tables


def _keep_rank(records: Records, rank: int | None) -> int | None:
    """Drop the records of every other plan, and return the rank that is kept. None if the table has no ranks."""
    ranks = sorted({value for value in records["rank"] if value is not None})
    if not ranks:
        if rank not in (None, 1):
            raise InputError(msg("There is no plan {0}: the table holds one plan.", rank), records.table.place())
        return None
    rank = ranks[0] if rank is None else rank
    if rank not in ranks:
        raise InputError(
            msg("There is no plan {0}. Choose from {1} to {2}.", rank, ranks[0], ranks[-1]), records.table.place()
        )
    if None in records["rank"]:
        message = "rank is blank. Enter the rank of the plan that this station belongs to."
        raise InputError(message, records.place(records["rank"].index(None), "rank"))
    records.drop({index for index, value in enumerate(records["rank"]) if value != rank})
    return rank


def _station(study: Study, records: PointRecords, index: int, given: Floats, design: Design) -> Station:
    """One record's station: at the site that it names, or else placed anywhere, at the `given` coordinates."""
    name = records["site"][index]
    sites = study.sites
    if records.axes and study.axes and records.study_axes != study.axes and study.anywhere:
        message = msg(
            "The plan has {0}, and the study has {1}. Use the study's.",
            listing(records.study_axes),
            listing(study.axes),
        )
        raise InputError(message, records.table.place(-1))
    row = sites.row_of.get(name, NO_SITE)
    if row != NO_SITE:
        away = float(study.travel.geometry.km(given, sites.xy[row]))
        if math.isnan(away) or away <= _SAME_PLACE_KM or (not study.anywhere and away <= _NEAR_SITE_KM):
            return Station(name, row, (float(sites.xy[row, 0]), float(sites.xy[row, 1])), design)
        if sites.listed or not study.anywhere:
            hint = "Give the station a name of its own" if study.anywhere else "Set placement to anywhere"
            message = msg("These coordinates are {0:,.2f} km from site {1}. {2}, or clear them.", away, name, hint)
            raise InputError(message, records.place(index, records.axes[0]))
    elif not study.anywhere:
        raise InputError(unknown_id(name, sites.row_of, _among_sites(study)), records.place(index, "site"))
    elif np.isnan(given).any():
        message = msg("'{0}' is not a site, so it needs a place. Give its {1}.", name, listing(study.axes))
        raise InputError(message, records.place(index, "site"))
    # Rounding in the user's own coordinates must not push a station at the edge out of the extent.
    inside = np.clip(given, *study.demand.extent)
    if study.travel.geometry.km(given, inside) <= _ROUNDING_KM:
        given = inside
    return Station(name, NO_SITE, (float(given[0]), float(given[1])), design)


def _among_sites(study: Study) -> str:
    return "an id in Sites" if study.sites.listed else "an id in Demand, whose points are the sites"


def _assigned(study: Study, plans: list[Plan], table: Table, rank: int | None, notes: list[str]) -> list[Plan]:
    """A table with no column year holds for every year."""
    records = Records(table, [*ASSIGNMENT.columns, *year_column(study)], BuildLog(notes)).raise_first_error()
    records.require(["site"])
    if "rank" in records.columns:
        records.drop({index for index, value in enumerate(records["rank"]) if value not in (None, rank or 1)})
    listed = records_by_year(study, records, "demand")
    points = records.look_up("demand", {name: row for row, name in enumerate(study.demand.ids)}, "an id in Demand")
    if len(plans) < len(listed):
        plans = plans * len(listed)
    if len(listed) < len(plans):
        listed = listed * len(plans)
    if left := len(study.demand) - min(map(len, listed)):
        rule = study.settings.assignment
        notes.append(
            msg("The assignment leaves out {0}; there the rule for {1} applies.", counted(left, "point"), rule)
        )
    return [_sent(study, plan, records, indices, points) for plan, indices in zip(plans, listed, strict=True)]


def _sent(study: Study, plan: Plan, records: Records, indices: list[int], points: Ints) -> Plan:
    station_of = {station.site: index for index, station in enumerate(plan.stations)}
    sent = {column: np.full(len(study.demand), NO_STATION) for column in ("site", "swap_site")}
    misdirected = []
    for column, stations in sent.items():
        names = records[column]
        for index, point in zip(indices, points[indices].tolist(), strict=True):
            name = names[index]
            if name in station_of:
                stations[point] = station_of[name]
            elif name in study.sites.row_of:
                misdirected.append((study.demand.ids[point], name))
            elif name is not None:
                raise InputError(unknown_id(name, station_of, "a station of the plan"), records.place(index, column))
    return replace(plan, assignment=sent["site"], swap_assignment=sent["swap_site"], misdirected=tuple(misdirected))
