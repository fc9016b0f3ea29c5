"""The study that a file is added to, and the reading of one table in that study's terms."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.coordinates import SpatialReference
from evplanner.building.demand import DemandPlaces, demand_fields
from evplanner.building.distances import listed_trips
from evplanner.building.equipment import build_equipment
from evplanner.building.hours import with_plain_hours
from evplanner.building.places import Places
from evplanner.building.records import BuildLog, Records
from evplanner.building.settings import build_settings, change_setting, setting_values, settings_table
from evplanner.building.sites import site_fields
from evplanner.building.starting import started
from evplanner.building.tagged_roads import in_own_terms
from evplanner.building.uses import read_uses
from evplanner.building.years import read_years
from evplanner.files.table import Book, Table
from evplanner.geometry import Geometry
from evplanner.messages import Code, code_of
from evplanner.model.equipment import Equipment
from evplanner.model.frame import Frame
from evplanner.model.uses import Use
from evplanner.schema.aims import Aim
from evplanner.schema.field import Cell, Field
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import (
    DEMAND,
    DISTANCES,
    NODES,
    PROFILE,
    ROADS,
    SETTINGS_SHEET,
    SHEETS,
    SITES,
    SUBSTATIONS,
    VISITS,
    YEARS,
)

PLACE_SHEETS = (DEMAND.name, SITES.name, NODES.name, SUBSTATIONS.name)


@dataclass
class Rows:
    """A sheet as it was understood, with the place of each row where it has any."""

    table: Table
    xy: Floats
    """In the study's coordinates."""
    frame: Frame
    axes: list[str]
    """The headers of its own coordinates."""
    is_numbered: bool = False
    """Whether its ids are only the numbers of its rows."""

    @classmethod
    def of(cls, records: Records) -> "Rows":
        """Records that have been checked."""
        log = records.log
        if records.table.name not in log.understood:
            records.keep_as_understood()
        table = log.understood.pop(records.table.name)
        if not isinstance(records, Places):
            return cls(table, np.full((len(records), 2), np.nan), Frame(), [])
        axes = [records.headers.get(axis, axis) for axis in records.axes]
        return cls(table, records.coordinates(), records.frame, axes, records.is_numbered)

    def cells(self, header: str) -> list[Cell]:
        """A column, which is blank if the table lacks it."""
        return self.table.cells(header)

    def taken(self, indices: list[int]) -> "Rows":
        """Only these rows."""
        return replace(
            self, table=replace(self.table, rows=[self.table.rows[at] for at in indices]), xy=self.xy[indices]
        )

    def keep_columns(self, kept: list[int]) -> None:
        """Drop the others."""
        table = self.table
        if len(kept) < len(table.header):
            self.table = Table(
                table.name, [table.header[at] for at in kept], [[row[at] for at in kept] for row in table.rows]
            )


class Target:
    """A book that is being added to. Its tables are replaced, and never changed."""

    def __init__(self, book: Book, log: BuildLog) -> None:
        self.book = replace(book, tables=dict(book.tables), notes=[], warnings=[])
        self.book.tables[DEMAND.name] = book.tables.get(
            DEMAND.name, Table(DEMAND.name, ["id", "lon", "lat", "vehicles"], [])
        )
        self.log = log

    def change_settings(self, changes: dict[str, Cell], note: str | None = None) -> None:
        """Write them into the book."""
        table = settings_table(self.book).copy()
        for name, value in changes.items():
            change_setting(table, name, value, note)
        self.put(table)

    def start(self, preset: str | None, aim: Aim | None = None) -> None:
        """Upgrade the book and write its stand-ins in, as far as its sheets say by now what they are."""
        book = started(self.book, preset, aim=aim)
        self.log.notes += book.notes
        self.book = replace(book, notes=[])
        self.put(book.tables[SETTINGS_SHEET.name])

    def put(self, table: Table) -> None:
        """Make it the sheet of its name."""
        self.book.tables[table.name] = table
        if table.name not in (SITES.name, ROADS.name):
            for name in ("settings", "equipment", "uses", "reference", "demand"):
                vars(self).pop(name, None)

    @property
    def stated(self) -> dict[str, object]:
        """The settings that have a value."""
        return setting_values(settings_table(self.book))

    @cached_property
    def settings(self) -> Settings:
        """As the whole study would have them."""
        return build_settings(self.book, BuildLog())

    @cached_property
    def equipment(self) -> Equipment:
        """The types of charger and the levels."""
        return build_equipment(self.book, self.settings, BuildLog(), self.uses)

    @cached_property
    def uses(self) -> tuple[Use, ...]:
        """The rows of Uses."""
        return read_uses(self.book, self.settings, BuildLog())[0]

    @cached_property
    def demand(self) -> Places | None:
        """The demand points that can be read, if they have places."""
        table = self.book.filled(DEMAND.name)
        places = table and self._places(table, BuildLog(skip_bad_rows=True), self.settings, None, False)
        return places if places and places.axes else None

    @cached_property
    def reference(self) -> SpatialReference:
        """That of the demand, or else of another sheet; with no places yet, only the datum."""
        others = filter(None, map(self.book.filled, PLACE_SHEETS[1:]))
        read = (self._places(table, BuildLog(skip_bad_rows=True), self.settings, None, False) for table in others)
        if places := self.demand or next((each for each in read if each.axes), None):
            return places.spatial_reference()
        return SpatialReference(Frame(system=self.settings.coordinates), Geometry(True), np.full(2, np.nan))

    @property
    def axes(self) -> tuple[str, ...]:
        """The study's. There are none until it has a place."""
        return self.reference.frame.axes if np.isfinite(self.reference.middle).all() else ()

    def fields(self, table: Table) -> list[Field]:
        """The columns that this table may have."""
        if table.name == DEMAND.name:
            years = read_years(self.book.filled(YEARS.name), BuildLog())
            return demand_fields(table, () if years is None else years["year"], [use.name for use in self.uses])
        if table.name == SITES.name:
            return site_fields(self.equipment)
        return list((VISITS if table.name == VISITS.name else SHEETS[table.name]).columns)

    def records(self, table: Table, log: BuildLog, settings: Settings | None = None) -> Records:
        """The table's rows, checked as far as they can be on their own."""
        if table.name in PLACE_SHEETS:
            may_lack_places = table.name == SUBSTATIONS.name or self.book.filled(DISTANCES.name)
            places = self._places(table, log, settings or self.settings, self.reference, not may_lack_places)
            places.check_axes(self.axes)
            return places
        if table.name == DISTANCES.name:
            return listed_trips(table, log)
        if table.name == ROADS.name:
            table = in_own_terms(table, log)[0]
            return Records(table, self.fields(table), log).skip_bad_rows()
        table = with_plain_hours(table, log.notes) if table.name == PROFILE.name else table
        return Records(table, self.fields(table), log).raise_first_error()

    def _places(
        self, table: Table, log: BuildLog, settings: Settings, reference: SpatialReference | None, is_placed: bool
    ) -> Places:
        kind = DemandPlaces if table.name == DEMAND.name else Places
        return kind(table, self.fields(table), log, settings, reference, is_placed)

    def rows(self, sheet: str) -> Rows | None:
        """The sheet that the book has, as it is understood. None if it is empty."""
        table = self.book.filled(sheet)
        if table is None:
            return None
        log = BuildLog(skip_bad_rows=self.log.skip_bad_rows, in_miles=self.log.in_miles)
        is_demand = sheet == DEMAND.name
        rows = Rows.of(self._places(table, log, self.settings, None, False) if is_demand else self.records(table, log))
        self.log.warnings += [text for text in log.warnings if code_of(text) is Code.ROWS_SKIPPED]
        self.log.skipped += log.skipped
        self.set_aside(log)
        return rows

    def set_aside(self, log: BuildLog) -> None:
        """Give the rows that were skipped a sheet of their own."""
        for name, table in log.skipped_tables.items():
            while self.book.filled(name):
                name += "+"
            self.book.tables[name] = Table(name, list(table.header), table.rows)
        log.skipped_tables.clear()
