"""A log of visits as the observed figures of our stations. Nothing else of its rows is copied into the study."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from evplanner.arrays import Bools, Ints
from evplanner.building.headers import candidates, find_header, its_columns
from evplanner.building.sites import site_fields
from evplanner.building.study import build_study
from evplanner.building.visit_records import VisitRecords, moment_columns, visits_in
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.filtering import loose_key
from evplanner.importing.habits import enter_habits
from evplanner.importing.request import Request
from evplanner.importing.selection import Selection
from evplanner.importing.target import Target
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.header_matching import match_rank
from evplanner.schema.sheets import DEMAND, SITES, VISITS
from evplanner.wording import listing, named

_STATION = VISITS.column("station")
_WEEK = 7
"""A shorter time with no visit may be a weekend or a holiday, which belongs in the mean."""
_BY_CHANCE = 0.01
_ENOUGH_DAYS = 28
_UNKNOWN = -1
_SHARED = -2


def is_log(table: Table) -> bool:
    """Return whether the table has the columns of a log of visits."""
    return {"arrival", "kwh"} <= candidates(table, VISITS.columns).keys()


def days_in_service(visits: Ints) -> Bools:
    """Return whether a station was in service on each day, from its number of visits on each.

    It was not during a week or more with no visit, if chance would hardly leave so long a gap among so many visits.
    That covers the time before it opened, and after it closed.
    """
    is_open = np.ones(len(visits), dtype=bool)
    ends = np.concatenate([[-1], np.flatnonzero(visits), [len(visits)]])
    lengths = np.diff(ends) - 1
    for gap in np.argsort(-lengths, kind="stable").tolist():
        chance = len(lengths) * (1 - lengths[gap] / is_open.sum()) ** visits.sum()
        if lengths[gap] < _WEEK or chance > _BY_CHANCE:
            break
        is_open[ends[gap] + 1 : ends[gap + 1]] = False
    return is_open


def add_log(target: Target, selection: Selection, request: Request) -> int:
    """Give our stations their visits and kWh a day from the selected log, and return how many have them."""
    assert selection.table
    log = target.log
    study = build_study(target.book, log.skip_bad_rows) if target.book.filled(DEMAND.name) else None
    if study is None or not study.sites.terms.existing.any():
        raise InputError("The study has no stations of your own. Add its demand and those stations before their log.")
    sites = study.tables[SITES.name].copy()
    column, row_of = _matched(selection.table, sites, study, request.site_header)
    found = {name: time for name, (time, _) in moment_columns(selection.table).items()} | {_STATION.name: column}
    table = selection.table = replace(selection.table, chosen=selection.table.chosen | found)
    visits = visits_in(table, log)
    names = [cell_text(table.rows[row][column]) for row in visits.rows.tolist()]
    row_by_name = {name: row_of.get(loose_key(name), _UNKNOWN) for name in set(names)}
    rows = np.array([row_by_name[name] for name in names])
    _say_what_is_unmatched(target, names, row_by_name)
    day = _day_of_log(target, visits, table)
    if visits.kwh is None:
        log.warnings.append(msg("The log has no column kwh, so it gives only visits. {0}", its_columns(table)))
    elif (failed := visits.kwh == 0).any():
        log.notes.append(msg("Visits that took no energy are not counted: {0:,}.", int(failed.sum())))
        rows[failed] = _UNKNOWN
    count = _enter_observed(target, study, sites, visits, rows, day)
    enter_habits(target, study, visits, rows, request.replace)
    return count


def _stations_by_key(sites: Table, column: int, study: Study) -> dict[str, int]:
    """A cell may list the ids of a station's charge points, with semicolons between them."""
    row_of: dict[str, int] = {}
    for row in np.flatnonzero(study.sites.terms.existing).tolist():
        text = cell_text(sites.rows[row][column])
        for key in {loose_key(part.strip()) for part in (text, *re.split("[;|]", text))} - {""}:
            row_of[key] = _SHARED if key in row_of else row
    return row_of


def _matched(table: Table, sites: Table, study: Study, site_header: str) -> tuple[int, dict[str, int]]:
    """The log's column that names most stations, and the row of Sites for each name."""
    columns = [at for at, header in enumerate(table.header) if match_rank(header, _STATION) is not None]
    if _STATION.name in table.chosen:
        columns = [at for at in [table.chosen[_STATION.name]] if at is not None]
    flag = "Use --on HEADER=ITS_HEADER, with the log's column and that of Sites."
    if not columns:
        text = msg("Nothing says at which station each visit was. {0} Choose the one that does.", its_columns(table))
        raise InputError(text, table.place(-1), flag)
    figures = {each.name for each in site_fields(study.equipment)} - {"id"}
    of_sites = [at for at, header in enumerate(sites.header) if header not in figures]
    of_sites = [find_header(sites, site_header)] if site_header else of_sites
    known = [_stations_by_key(sites, at, study) for at in of_sites]
    keys = {at: set(map(loose_key, {cell_text(row[at]) for row in table.rows})) for at in columns}
    pairs = [(at, row_of) for at in columns for row_of in known]
    column, row_of = max(pairs, key=lambda pair: len({pair[1].get(key) for key in keys[pair[0]]} - {None, _SHARED}))
    if all(row_of.get(key, _UNKNOWN) < 0 for key in keys[column]):
        text = msg(
            "The log matches none of your stations. Under '{0}' it has {1}. Give each station its own such name in a "
            "column of Sites, and the status existing.",
            table.header[column],
            listing(sorted(keys[column] - {""})),
        )
        raise InputError(text, table.place(-1, column), flag)
    return column, row_of


def _say_what_is_unmatched(target: Target, names: list[str], row_by_name: dict[str, int]) -> None:
    counts = Counter(names).most_common()
    unknown, shared = ({name: n for name, n in counts if row_by_name[name] == kind} for kind in (_UNKNOWN, _SHARED))
    if unknown:
        target.log.warnings.append(
            msg(
                "Of the log's visits, {0:,} are at stations that Sites does not list as yours: {1}. Add those that "
                "stand, since they draw drivers too.",
                sum(unknown.values()),
                listing([name or "''" for name in unknown]),
            )
        )
    if shared:
        text = msg(
            "Several rows of Sites answer to {0}, so those get no figures. Make them one row.", listing([*shared])
        )
        target.log.warnings.append(text)


def _day_of_log(target: Target, visits: VisitRecords, table: Table) -> Ints:
    """Each visit's day, counted from 0 over the days that the log covers."""
    if np.isnan(visits.day).any():
        place = table.place(int(visits.rows[np.isnan(visits.day).argmax()]))
        raise InputError("This visit has no date that can be read. Write its arrival as 2025-03-01 17:05.", place)
    day = (visits.day - visits.day.min()).astype(np.int64)
    is_covered = days_in_service(np.bincount(day))
    days = int(is_covered.sum())
    if days == 1:
        raise InputError(
            "The log covers a single day, which says too little. Export four weeks or more.", table.place()
        )
    if gaps := len(is_covered) - days:
        target.log.notes.append(msg("Days that the log seems to lack are not counted: {0:,}.", gaps))
    said = target.log.warnings if days < _ENOUGH_DAYS else target.log.notes
    said.append(msg("The log covers {0:,} days. A whole year evens out the seasons.", days))
    return np.cumsum(is_covered)[day] - 1


def _enter_observed(target: Target, study: Study, sites: Table, visits: VisitRecords, rows: Ints, day: Ints) -> int:
    columns: dict[str, list[Cell]] = {name: sites.cells(name) for name in ("observed_visits", "observed_kwh")}
    whole = int(day.max()) + 1
    entered = 0
    lacking = []
    in_part = []
    for row in np.flatnonzero(study.sites.terms.existing).tolist():
        here = rows == row
        days = int(days_in_service(np.bincount(day[here], minlength=whole)).sum())
        if not here.any() or days < min(_WEEK, whole):
            lacking.append(study.sites.ids[row])
            continue
        entered += 1
        in_part += [study.sites.ids[row]] * (days < whole)
        columns["observed_visits"][row] = round(int(here.sum()) / days, 4)
        if visits.kwh is not None:
            columns["observed_kwh"][row] = round(float(visits.kwh[here].sum()) / days, 3)
    if in_part:
        text = msg("The days out of service, or before opening, are not counted at {0}.", named("station", in_part))
        target.log.notes.append(text)
    if lacking:
        text = msg(
            "The log has less than a week, or nothing, of {0}. Nothing changes there.", named("station", lacking)
        )
        target.log.warnings.append(text)
    sites.set_columns({name: cells for name, cells in columns.items() if name in sites.header or any(cells)})
    target.put(sites)
    return entered
