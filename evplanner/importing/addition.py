"""One file added to a book. The book that is passed in is never changed."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.demand import DemandPlaces
from evplanner.building.distances import is_matrix
from evplanner.building.headers import candidates, under_chosen_headers
from evplanner.building.outlines import outlines_in
from evplanner.building.places import Places
from evplanner.building.records import BuildLog, Records
from evplanner.building.settings import (
    build_settings,
    epsg_among,
    has_rivals,
    setting_cells,
    settings_table,
    stated_settings,
)
from evplanner.building.sites import build_sites
from evplanner.building.study import build_study
from evplanner.building.upgrade import stated_format
from evplanner.errors import IncompleteError, InputError
from evplanner.files.table import Book, Table
from evplanner.importing import by_use, demand, districts, mapping, merging, new_counts, sites, stand_ins, visit_log
from evplanner.importing.data_file import DataFile, Reading
from evplanner.importing.far_rows import far_rows
from evplanner.importing.request import RIVALS, STATUS_OF_ROLE, Request
from evplanner.importing.selection import Selection
from evplanner.importing.station_lists import POINT_KW_FIELD, POINTS_FIELD
from evplanner.importing.substations import with_plain_room
from evplanner.importing.target import PLACE_SHEETS, Rows, Target
from evplanner.messages import Code, code_of, msg
from evplanner.model.study import Study
from evplanner.model.uses import Use
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.registers import OPENSTREETMAP_CREDIT
from evplanner.schema.settings import FORMAT, SETTINGS, Settings, setting_name
from evplanner.schema.sheets import (
    CHARGERS,
    DEMAND,
    DISTANCES,
    DISTRICTS,
    KM_AXES,
    NODES,
    OUTLINE,
    ROADS,
    SETTINGS_SHEET,
    SITES,
    SUBSTATIONS,
    VISITS,
)

_OF_THE_FILE = ("epsg", "xy_unit", "coordinates")
"""In a study that has places already, these settings say how to read the new file alone."""
UPDATED = "updated"
"""In place of a sheet, for the demand points that got new figures."""
OBSERVED = "observed"
"""Likewise, for the stations that got figures from a log."""


@dataclass
class Addition:
    """What adding the file gives, as far as it got."""

    request: Request
    log: BuildLog
    layer: str | None = None
    selection: Selection = field(default_factory=Selection)
    far: int = 0
    """How many rows lie far outside the study's area."""
    added: Counter[str] = field(default_factory=Counter)
    """The new rows by sheet; for Sites, by status."""
    places: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    """Of the new rows, in the study's coordinates."""
    axes: tuple[str, ...] = ()
    book: Book | None = None
    """With the file in it."""
    study: Study | None = None
    """None while the book lacks a sheet that it needs, or has a problem."""
    error: InputError | None = None
    """With a `book`, it lies in how the file fits the other sheets."""

    def tables_to_save(self) -> list[Table]:
        """As they are understood, but with no default written out, which keeps Settings short."""
        assert self.book
        typed = self.book
        if self.study is None:
            return [table for table in typed.tables.values() if not table.is_empty or table.name == DEMAND.name]
        tables = {
            name: table for name, table in self.study.tables.items() if name != CHARGERS.name or typed.filled(name)
        }
        listed = setting_cells(settings_table(typed))
        table = tables[SETTINGS_SHEET.name]
        column = table.header.index("setting")
        tables[table.name] = replace(
            table, rows=[row for row in table.rows if row[column] in listed or row[column] == "format"]
        )
        return list(tables.values())


def add_file(base: Book, file: DataFile, request: Request, joined: DataFile | None = None) -> Addition:
    """Bad input is not raised, but kept in the result's `error`. `joined` is the file of the request's join."""
    if "objectives" in map(setting_name, request.settings):
        request = replace(request, aim=request.aim._replace(planner=None))
    return changed(base, request, lambda addition, target: _Adder(addition, target).add(file, joined))


def changed(base: Book, request: Request, step: Callable[[Addition, Target], None]) -> Addition:
    """Take a step that changes the target's sheets, and check the study that results. Bad input is not raised."""
    addition = Addition(request, BuildLog(skip_bad_rows=request.skip_bad_rows))
    try:
        target = Target(base, addition.log)
        addition.log.in_miles = target.stated.get("units") == "miles"
        step(addition, target)
        # A study that lacks money of its own may get it from a later file. Once it has demand, the check says so.
        with suppress(InputError):
            target.start(request.preset if stated_format(target.book) != FORMAT else None, request.aim)
        addition.book = target.book
        _check_whole(addition, base, target.book)
    except InputError as error:
        addition.error = error
    addition.log.notes = list(dict.fromkeys(addition.log.notes))
    addition.log.warnings = list(dict.fromkeys(addition.log.warnings))
    return addition


def _check_whole(addition: Addition, base: Book, book: Book) -> None:
    log = addition.log
    lacking = [] if book.filled(DEMAND.name) else [DEMAND.name]
    network = [name for name in (NODES.name, ROADS.name) if not book.filled(name)]
    lacking += network if len(network) == 1 else []
    log.warnings += [msg("The study still needs its sheet {0}. Add a file for it.", name) for name in lacking]
    if lacking:
        return
    try:
        addition.study = build_study(book, log.skip_bad_rows)
    except IncompleteError as error:
        log.warnings.append(msg("The study is not yet complete. {0}", error))
    except InputError as error:
        if error.message != _problem_of(base, log.skip_bad_rows):
            raise
        log.warnings.append(msg("The study still has a problem that it had before. {0}", error))
    else:
        log.warnings += addition.study.warnings


def _problem_of(book: Book, skip_bad_rows: bool) -> str | None:
    try:
        if book.filled(DEMAND.name):
            build_study(book, skip_bad_rows)
    except InputError as error:
        return error.message
    return None


class _Adder:
    """The steps of one addition."""

    def __init__(self, addition: Addition, target: Target) -> None:
        self._addition = addition
        self._target = target
        self._request = addition.request
        self._log = addition.log
        self._of_the_file: dict[str, Cell] = {}
        self._uses: list[Use] = []

    def add(self, file: DataFile, joined: DataFile | None) -> None:
        target = self._target
        self._apply_settings()
        self._log.in_miles = target.stated.get("units") == "miles"
        request = replace(
            self._request, choices=replace(self._request.choices, epsg=epsg_among(self._request.settings))
        )
        selection = self._addition.selection
        selection.fields = target.fields(Table(request.sheet, [], []))
        if request.role in STATUS_OF_ROLE:
            of_sites = (each for each in selection.fields if each.name not in ("status", "points"))
            selection.fields = [*of_sites, POINTS_FIELD, POINT_KW_FIELD]
            columns = {POINTS_FIELD.name if name == "points" else name: at for name, at in request.columns.items()}
            request = replace(request, columns=columns)
        self._uses = by_use.named_uses(target, request)
        if self._uses:
            request = replace(request, columns={**request.columns, "use": None})
        reading = file.read(request, target.axes == KM_AXES)
        self._addition.layer = reading.layer
        self._log.notes += reading.notes
        self._log.warnings += reading.warnings
        old = self._demand_to_update(reading.table) if joined is None else None
        keys = new_counts.key_columns(reading.table, old.table) if old and old.axes else None
        table = selection.select(reading.table, joined, request, self._log, keys and keys[0])
        if old and keys:
            self._addition.added[UPDATED] = new_counts.update(target, old, table, keys, selection.categories)
        elif request.sheet == VISITS.name:
            self._addition.added[OBSERVED] = visit_log.add_log(target, selection, request)
        else:
            self._add_table(table, reading)
        target.set_aside(self._log)
        if request.sheet in (DEMAND.name, SITES.name, DISTRICTS.name):
            districts.give_districts(target, anew=request.sheet == DISTRICTS.name and len(self._addition.places) > 0)
        self._credit(OPENSTREETMAP_CREDIT if file.is_extract else selection.credit)

    def _demand_to_update(self, table: Table) -> Rows | None:
        """The study's own, for a file of demand that has no places."""
        request = self._request
        if request.sheet != DEMAND.name or request.replace or request.count_rows:
            return None
        has_places = mapping.places_are_chosen(request.columns) or mapping.is_placed(table, DEMAND.columns)
        return None if has_places else self._target.rows(DEMAND.name)

    def _apply_settings(self) -> None:
        target = self._target
        request = self._request
        sheet = request.sheet
        # A header such as 'GCJ-02 longitude' names the datum only until the sheet is written anew.
        if target.settings.coordinates != "wgs84":
            target.change_settings({"coordinates": target.settings.coordinates})
        if request.replace and sheet == DEMAND.name:
            target.put(Table(sheet, target.book.tables[sheet].header, []))
        has_places = any(map(target.book.filled, PLACE_SHEETS)) and sheet in (*PLACE_SHEETS, ROADS.name, DISTRICTS.name)
        changes = {setting_name(name): value for name, value in request.settings.items()}
        self._of_the_file = {name: changes.pop(name) for name in _OF_THE_FILE if name in changes and has_places}
        target.change_settings(changes)
        # Stations that stand are counted in the market's chargers. An old format is upgraded with its file in it.
        if (stated_format(target.book) or FORMAT) == FORMAT:
            stand_ins.start_before_adding(target, request.preset, request.aim)
        if request.ours and request.role != RIVALS:
            raise InputError("Only a file of rivals can have some rows marked as your own. Add it as rivals.")
        if request.count_rows and sheet != DEMAND.name:
            raise InputError("Only rows of demand can be counted. Add the file as demand.")

    def _settings_for_file(self) -> Settings:
        trial = Target(self._target.book, BuildLog())
        trial.change_settings({name: value for name, value in self._of_the_file.items() if name != "coordinates"})
        return trial.settings

    def _add_table(self, table: Table, reading: Reading) -> None:
        if table.name == DEMAND.name:
            self._add_demand(table)
        elif table.name == SITES.name:
            self._add_sites(table)
        elif table.name in (ROADS.name, NODES.name):
            self._add_network(table, reading)
        elif table.name == SETTINGS_SHEET.name:
            self._add_settings(table)
        elif table.name == DISTANCES.name and is_matrix(table):
            self._add_matrix(table)
        else:
            self._add_by_key(table)

    def _records(self, table: Table) -> Records:
        """Checked, and less those far outside the study's area if the user wants them left out."""
        if system := SETTINGS["coordinates"].choice_in(cell_text(self._of_the_file.get("coordinates"))):
            table = mapping.with_datum(table, self._addition.selection.fields, system)
        records = self._target.records(table, self._log, self._settings_for_file())
        if isinstance(records, Places):
            self._addition.axes = records.study_axes
        if isinstance(records, Places) and table.name in (SITES.name, SUBSTATIONS.name):
            far = far_rows(self._target, records, self._request.drop_far_rows)
            self._addition.far = len(far)
            if self._request.drop_far_rows and len(far) == len(records):
                raise InputError("Every row lies far outside the study's area. Check the coordinates.", table.place())
            if self._request.drop_far_rows:
                records.drop(set(far.tolist()))
        return records

    def _note_added(self, rows: Rows) -> None:
        name = rows.table.name
        table = self._target.book.tables[name]
        if name in (DEMAND.name, SITES.name, SUBSTATIONS.name):
            self._target.put(mapping.fields_first(table, self._target.fields(table)))
        kinds = [cell_text(each) or "candidate" for each in rows.cells("status")] if name == SITES.name else ()
        self._addition.added += Counter(kinds or {name: len(rows.table.rows)})
        self._addition.places = rows.xy[np.isfinite(rows.xy).all(axis=1)]

    def _add_demand(self, table: Table) -> None:
        target = self._target
        if not target.axes:
            trial = replace(target.book, tables={**target.book.tables, DEMAND.name: table})
            system = build_settings(trial, BuildLog()).coordinates
            target.change_settings({"coordinates": system} if system != target.settings.coordinates else {})
        places = self._records(table)
        assert isinstance(places, DemandPlaces)
        rows = demand.demand_rows(places, self._addition.selection.is_counted)
        self._note_added(demand.add_demand(target, rows, self._request.replace))

    def _add_sites(self, table: Table) -> None:
        target = self._target
        selection = self._addition.selection
        listed = selection.stations
        table = sites.with_stations(target, sites.without_outlines(table), selection, self._request)
        if has_rivals(Book("", {SITES.name: table})):
            sites.allow_rivals(target, self._request)
        places = self._records(table)
        assert isinstance(places, Places)
        if target.uses and self._request.role in STATUS_OF_ROLE:
            rows = by_use.stations(target, places, selection, self._uses)
        elif self._uses:
            rows = by_use.for_each(Rows.of(places), self._uses, "id")
        else:
            build_sites(places, target.equipment, self._log)
            rows = Rows.of(places)
        self._note_added(sites.add_sites(target, rows, self._request, listed is not None, self._uses))

    def _add_network(self, table: Table, reading: Reading) -> None:
        # scipy's graphs take a while to load, and most files are no roads.
        from evplanner.importing import roads

        target = self._target
        replaces = self._request.replace
        links = nodes = None
        if reading.nodes:
            links, nodes = roads.network_rows(
                target, table, reading.nodes, self._settings_for_file(), reading.is_from_lines
            )
        elif table.name == NODES.name:
            nodes = Rows.of(self._records(table))
        else:
            links = Rows.of(self._records(table))
        # The file itself keeps the links that nobody may use.
        self._log.skipped_tables.pop("Not for cars", None)
        had = 0 if replaces else len(target.book.tables.get(NODES.name, Table("", [], [])).filled_rows())
        if nodes:
            links = roads.add_nodes(target, nodes, links, reading.is_from_lines, replaces)
        if links:
            self._note_added(roads.add_links(target, links, replaces))
        if nodes:
            self._addition.added[NODES.name] = len(target.book.tables[NODES.name].rows) - had
            self._addition.places = nodes.xy
            self._addition.axes = nodes.frame.axes

    def _add_settings(self, table: Table) -> None:
        target = self._target
        log = BuildLog()
        table = under_chosen_headers(table, SETTINGS_SHEET.columns)
        build_settings(Book("", {table.name: table}), log)
        understood = log.understood[table.name]
        if self._request.replace:
            target.put(stand_ins.only_ours(settings_table(target.book)))
        notes = setting_cells(understood, "note")
        stated = stated_settings(table) - {"format", *map(setting_name, self._request.settings)}
        for name, value in setting_cells(understood).items():
            if name in stated:
                target.change_settings({name: value}, cell_text(notes.get(name)) or None)
        target.change_settings(dict(self._request.settings))
        self._addition.added[table.name] = len(stated)

    def _add_matrix(self, table: Table) -> None:
        self._check_no_matrix(table)
        self._target.put(Table(table.name, table.header, table.rows, delimiter=table.delimiter, decimal=table.decimal))
        self._addition.added[table.name] = len(table.filled_rows())

    def _check_no_matrix(self, table: Table) -> None:
        old = None if self._request.replace else self._target.book.filled(DISTANCES.name)
        if old and (is_matrix(old) or is_matrix(table)):
            message = "A matrix of distances cannot be joined to other distances. Replace those that the study has."
            raise InputError(message, table.place(), "Use --replace.")

    def _add_by_key(self, table: Table) -> None:
        target = self._target
        if table.name == DISTANCES.name:
            self._check_no_matrix(table)
        if table.name == SUBSTATIONS.name:
            table = with_plain_room(table, self._log)
        records = self._records(table)
        new = Rows.of(records)
        if table.name == DISTRICTS.name and OUTLINE.name in candidates(table, [OUTLINE]):
            # Only the columns that are the same throughout each district are kept.
            self._log.notes = [text for text in self._log.notes if code_of(text) is not Code.COLUMNS_KEPT]
            frame = replace(target.reference.frame, epsg=self._settings_for_file().epsg or target.reference.frame.epsg)
            new = districts.dissolved(new, outlines_in(table, frame)[records.rows])
            self._addition.axes = target.axes or ("lon", "lat")
        else:
            merging.check_unique(table, merging.keys_of(new), records.rows)
        if self._uses:
            new = by_use.for_each(new, self._uses, "name")
        stand_ins.make_way_for(target, new)
        old = None if self._request.replace and not self._uses else target.rows(table.name)
        if old and self._request.replace:
            old = old.taken(np.flatnonzero(~by_use.are_of(old, self._uses, target)).tolist())
        if old and new.is_numbered:
            new = merging.with_own_ids(
                old, merging.without_repeats(old, merging.in_frame_of(old, new), self._log), self._log
            )
        target.put(merging.updated(old, merging.in_frame_of(old, new), self._log) if old else new.table)
        if table.name == CHARGERS.name:
            stand_ins.add_mean_power(target)
        self._note_added(new)

    def _credit(self, credit: str) -> None:
        credits = self._target.settings.credits or ""
        if credit not in credits:
            self._target.change_settings({"credits": "; ".join(filter(None, (credits, credit)))})
