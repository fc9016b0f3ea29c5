"""A table's cells, parsed by its sheet's declaration."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.building.headers import its_columns, match_columns
from evplanner.errors import InputError, Place, UnusableRowsError
from evplanner.files.table import Table
from evplanner.schema.field import Cell, Field, as_cell, is_blank, plain_name
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES
from evplanner.wording import counted, did_you_mean, listing


@dataclass
class Remarks:
    """What building a study gathers on its way."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    understood: dict[str, Table] = field(default_factory=dict)
    skip_bad_rows: bool = False


class Records:
    """The filled rows of a table, as a list of values for each field. Cells that cannot be used are in `faults`."""

    def __init__(self, table: Table, fields: Sequence[Field], remarks: Remarks, optional: Sequence[str] = ()) -> None:
        self.table, self._remarks = table, remarks
        self.fields = {declared.name: declared for declared in fields}
        self.columns = match_columns(table, fields, remarks.notes)
        self.rows = table.filled_rows()
        self.faults: list[tuple[int, Place, str]] = []
        self.require([name for name in self.fields if self.fields[name].required and name not in optional])
        self.values = {name: self._parse(self.fields[name], column) for name, column in self.columns.items()}

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> list[Any]:
        return self.values[name] if name in self.values else [self.fields[name].default] * len(self)

    def require(self, names: Sequence[str]) -> None:
        for name in names:
            if name not in self.columns:
                cure = f"Add one, or give one of them the header {name}"
                if self.table.name == "Demand":
                    cure = f"Say which holds it with --column {name}=HEADER, or give it the header {name}"
                if 2 * sum(map(bool, self.table.header)) <= len(self.table.header) > 2:
                    cure = "If that row is a title, remove the rows above the headers"
                raise InputError(f"There is no column {name}. {its_columns(self.table)} {cure}.", self.table.place(-1))

    @property
    def axes(self) -> tuple[str, ...]:
        return next((axes for axes in (DEGREE_AXES, KM_AXES) if any(axis in self.columns for axis in axes)), ())

    def numbers(self, name: str) -> Floats:
        """Blank is NaN."""
        return np.array(self[name], dtype=float)

    def coordinates(self) -> Floats:
        return (
            np.column_stack([self.numbers(axis) for axis in self.axes])
            if self.axes
            else np.full((len(self), 2), np.nan)
        )

    def place(self, index: int, name: str) -> Place:
        return self.table.place(self.rows[index], self.columns.get(name))

    def raise_first_fault(self) -> "Records":
        if self.faults:
            _, place, message = min(self.faults, key=lambda fault: fault[0])
            others = len(self.faults) - 1
            raise InputError(
                message + (f" More cells of this sheet need mending: {others:,}." if others else ""), place
            )
        return self

    def skip_faults(self) -> "Records":
        """Go on without the rows that cannot be used, if the user has allowed that."""
        if not self.faults:
            return self
        first_in_row = {index: (place, message) for index, place, message in reversed(self.faults)}
        bad = sorted(first_in_row)
        cells = listing([first_in_row[index][0].cell for index in bad])
        rows, (place, message) = counted(len(bad), "row"), first_in_row[bad[0]]
        if len(bad) == len(self):
            raise InputError(f"{message} No row of this sheet can be used.", place)
        if not self._remarks.skip_bad_rows:
            cure = f"Mend {'it' if len(bad) == 1 else 'them'}, or go on without: --skip-bad-rows."
            raise UnusableRowsError(f"{message} {rows} cannot be used ({cells}). {cure}", place)
        share = ""
        if "vehicles" in self.columns:
            vehicles = np.nan_to_num(self.numbers("vehicles")) + np.nan_to_num(self.numbers("swap_vehicles"))
            share = f", with {vehicles[bad].sum() / (vehicles.sum() or 1):.1%} of the vehicles that could be read"
        self._remarks.warnings.append(f"{self.table.name}: skipped {rows} that cannot be used ({cells}){share}.")
        self.drop(set(bad))
        return self

    def drop(self, indices: set[int]) -> None:
        keep = [index for index in range(len(self)) if index not in indices]
        self.rows = [self.rows[index] for index in keep]
        self.values = {name: [values[index] for index in keep] for name, values in self.values.items()}
        self.faults = []

    def index_by(self, name: str) -> dict[Any, int]:
        """Each value's row. A value may stand only once."""
        index_of: dict[Any, int] = {}
        for index, value in enumerate(self[name]):
            if index_of.setdefault(value, index) != index:
                first = self.place(index_of[value], name).cell
                message = f"The {name} '{value}' is also in {first}. Give each row its own {name}, or remove one row."
                raise InputError(message, self.place(index, name))
        return index_of

    def look_up(self, name: str, index_of: Mapping[str, int], among: str) -> Ints:
        for index, value in enumerate(self[name]):
            if value not in index_of:
                raise unknown_id(value, index_of, among, self.place(index, name))
        return np.array([index_of[value] for value in self[name]], dtype=np.int64)

    def keep_as_understood(self) -> None:
        """Note the columns that were not used, and keep the table under its declared headers."""
        table, name_at = self.table, {column: name for name, column in self.columns.items()}
        self._note_unused([header for at, header in enumerate(table.header) if at not in name_at and header])
        # A column that was passed over must not be picked up when the export is read back.
        reserved = {plain_name(name) for name in self.fields}
        reserved.update(
            alias for name in table.chosen if name not in self.values for alias in self.fields[name].aliases
        )
        columns: list[tuple[str, list[Cell]]] = [(name, self[name]) for name in self.values if name not in self.columns]
        for at, header in enumerate(table.header):
            cells = [table.rows[row][at] for row in self.rows]
            if at in name_at:
                parsed = zip(cells, self[name_at[at]], strict=True)
                columns.append((name_at[at], [None if is_blank(cell) else as_cell(value) for cell, value in parsed]))
            else:
                columns.append((f"{header} (not used)" if plain_name(header) in reserved else header, cells))
        rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
        self._remarks.understood[table.name] = Table(table.name, [header for header, _ in columns], rows)

    def _note_unused(self, headers: list[str]) -> None:
        if headers:
            self._remarks.notes.append(f"{self.table.name}: kept but not used: {listing(headers, most=8)}.")
        absent = [name for name in self.fields if name not in self.values and len(name) > 3]
        for header in headers:
            for name in difflib.get_close_matches(plain_name(header), absent, n=1, cutoff=0.8):
                self._remarks.warnings.append(
                    f"{self.table.name}: the column '{header}' is not used. If it is {name}, give it that header."
                )

    def _parse(self, declared: Field, column: int) -> list[Any]:
        values, cells = [], self.table.rows
        for index, row in enumerate(self.rows):
            try:
                values.append(declared.parse(cells[row][column]))
            except ValueError as error:
                values.append(None)
                self.faults.append((index, self.table.place(row, column), str(error)))
        return values


def unknown_id(value: str, known: Mapping[str, int], among: str, place: Place) -> InputError:
    cure = did_you_mean(value, list(known)[:2000]) or " Correct it, or add it there."
    return InputError(f"'{value}' is not {among}.{cure}", place)
