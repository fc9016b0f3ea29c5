"""A table's cells, parsed by its sheet's declaration."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.building.columns import decimal_mark, holds_percentages, parsed_column
from evplanner.building.headers import its_columns, match_columns
from evplanner.building.non_data_rows import DOUBTFUL, find_non_data_rows
from evplanner.errors import BadCell, InputError, Place, UnusableRowsError
from evplanner.files.layout import is_figure
from evplanner.files.table import Table
from evplanner.messages import Code, msg, values_of
from evplanner.schema.field import Cell, Field, as_cell, is_blank, plain_name
from evplanner.schema.header_matching import EXACT_MATCH, match_rank
from evplanner.schema.headings import NOT_USED, heading_of, is_unit, size_of
from evplanner.schema.origins import SOURCE_OF
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES, SITES, USES
from evplanner.schema.site_labels import label_headers
from evplanner.schema.units import has_miles, shown_unit, with_named_unit
from evplanner.wording import counted, did_you_mean, exact_figure, listing, named

_MOST_ERRORS = 1000
_SCALE_IN_A_TITLE = re.compile(r"\b(thousands|millions|'?000s)\b|[万千][辆台元]", re.IGNORECASE)
SHORTEST_SUGGESTED_NAME = 4
"""Almost any short header looks like a misspelling of x, id or lat."""
_LEAST_SIMILARITY = 0.8
"""Of an unused header to a field's name, for a warning. It is stricter than difflib's default."""
# Looking for a near miss is slow, so only the first few unknown ids get one, from among the first known ids.
_MOST_SUGGESTIONS = 3
_MOST_IDS_COMPARED = 2000


@dataclass
class BuildLog:
    """What is gathered while a study's sheets are read: notes on guesses, warnings, and what was skipped."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    understood: dict[str, Table] = field(default_factory=dict)
    """Each sheet as it was read, under its declared headers."""
    skip_bad_rows: bool = False
    """Whether the user allows rows that cannot be used to be left out."""
    skipped: list[BadCell] = field(default_factory=list)
    skipped_tables: dict[str, Table] = field(default_factory=dict)
    """The skipped rows as they were typed, so that a saved study still holds them."""
    in_miles: bool = False
    """Whether the study shows miles, so that a column of distances that names no unit is in doubt."""


class CellError(NamedTuple):
    """A cell that cannot be used: the index of its record, the name of its field, and what is wrong."""

    record: int
    name: str
    message: str


class Records:
    """The filled rows of a table, as a list of values for each field: `records["id"][index]`.

    An index counts records, and `rows` gives each one's row of the table. `columns` gives each field's column. A cell
    that cannot be used has the value None and an entry in `errors`. Required fields must have a column, unless they
    are named in `optional`.
    """

    def __init__(self, table: Table, fields: Sequence[Field], log: BuildLog, optional: Sequence[str] = ()) -> None:
        self.table = table
        self.log = log
        self.fields = {declared.name: declared for declared in fields}
        self.columns = match_columns(table, fields, log.notes)
        self.rows = table.filled_rows()
        self.errors: list[CellError] = []
        self.headers: dict[str, str] = {}
        """The header to write for each field that needs more than its name, as 'x (m)' does."""
        self.require([name for name in self.fields if self.fields[name].required and name not in optional])
        self.values = {name: self._parse(name) for name in self.columns if name in self.fields}
        self._note_layout()
        self.derive_fields()
        self.drop_non_data_rows()

    def derive_fields(self) -> None:
        """For a subclass to add fields that have no column of their own."""

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> list[Any]:
        return self.values[name] if name in self.values else [self.fields[name].default] * len(self)

    def require(self, names: Sequence[str]) -> None:
        """Raise an InputError unless each of these fields has a column."""
        for name in names:
            if name in self.columns:
                continue
            code = Code.NO_VEHICLES_COLUMN if name == "vehicles" else None
            found = its_columns(self.table)
            lack = msg("There is no column {0}. {1} Give one the header {0}, or add it.", name, found, code=code)
            if not self.table.has_header:
                lack = msg("There is no row of headers, so nothing says which column is {0}. Add one.", name)
            flag = msg("Or say which holds it with --column {0}=HEADER.", name) if self.table.may_be_mapped else ""
            if name == "vehicles":
                flag += " If each row is one vehicle, use evplanner import with --count-rows."
            raise InputError(lack, self.table.place(-1), flag)

    @property
    def axes(self) -> tuple[str, ...]:
        """The fields that hold the user's coordinates: lon and lat, x and y, or none."""
        return next((axes for axes in (DEGREE_AXES, KM_AXES) if any(axis in self.values for axis in axes)), ())

    def numbers(self, name: str) -> Floats:
        """A field's values as an array with one for each record. None becomes NaN."""
        return np.array(self[name], dtype=float)

    def cells(self, column: int) -> list[Cell]:
        """The unparsed cells in a column of the table, one for each record."""
        rows = self.table.rows
        return [rows[row][column] for row in self.rows]

    def place(self, index: int, name: str) -> Place:
        """The address of a record's cell for this field, or of its row if the field has no column."""
        return self.table.place(self.rows[index], self.columns.get(name))

    def add_error(self, index: int, name: str, message: str) -> None:
        """Mark a record's cell for this field as unusable."""
        self.errors.append(CellError(index, name, message))

    def bad_cells(self) -> list[BadCell]:
        """The address and message of each error, from the top down, up to a limit."""
        first = sorted(self.errors, key=lambda error: error.record)[:_MOST_ERRORS]
        return [(self.place(index, name), message) for index, name, message in first]

    def raise_first_error(self) -> "Records":
        """Raise an InputError for the topmost bad cell, carrying the others. With none, return these records."""
        bad_cells = self.bad_cells()
        if not bad_cells:
            return self
        place, message = bad_cells[0]
        if others := len(self.errors) - 1:
            message += msg(" More cells of this sheet need mending: {0:,}.", others)
        raise InputError(message, place, faults=bad_cells)

    def skip_bad_rows(self) -> "Records":
        """Drop the rows that cannot be used, with a warning. An UnusableRowsError unless the user has allowed that."""
        if not self.errors:
            return self
        first_in_row = {index: name for index, name, _ in reversed(self.errors)}
        bad = sorted(first_in_row)
        bad_cells = self.bad_cells()
        addresses = listing([self.place(index, first_in_row[index]).cell for index in bad])
        rows = counted(len(bad), "row")
        place, message = bad_cells[0]
        if len(bad) == len(self):
            raise InputError(msg("{0} No row of this sheet can be used.", message), place, faults=bad_cells)
        if not self.log.skip_bad_rows:
            message += msg(" {0} cannot be used ({1}). Mend each, or skip them.", rows, addresses)
            raise UnusableRowsError(message, place, "To skip them, add --skip-bad-rows.", bad_cells)
        share = self._share_of_vehicles(bad)
        self.log.warnings.append(
            msg(
                "{0}: skipped {1} that cannot be used ({2}).{3}",
                self.table.name,
                rows,
                addresses,
                share,
                code=Code.ROWS_SKIPPED,
            )
        )
        self.log.skipped += bad_cells
        name = f"Skipped from {self.table.name}"
        skipped = self.log.skipped_tables.get(name, Table(name, [], []))
        earlier = skipped.rows if skipped.header == self.table.header else []
        self.log.skipped_tables[name] = Table(
            name, self.table.header, earlier + [self.table.rows[self.rows[at]] for at in bad]
        )
        self.drop(set(bad))
        return self

    def _share_of_vehicles(self, indices: list[int]) -> str:
        """A sentence on how much of the demand these records hold, or "" for a sheet with no vehicles."""
        counted_as = next(
            (name for name in ("vehicles", "cars", "population") if any(self.values.get(name, ()))), "vehicles"
        )
        if counted_as not in self.columns:
            return ""
        vehicles = np.nan_to_num(self.numbers(counted_as)) + np.nan_to_num(self.numbers("swap_vehicles"))
        if np.isnan(self.numbers(counted_as)[indices]).all():
            return " How many vehicles they hold is not known."
        share = vehicles[indices].sum() / (vehicles.sum() or 1)
        return msg(" They hold {0:.1%} of the vehicles that could be read.", share)

    def drop(self, indices: set[int]) -> None:
        """Remove these records and their errors. The records after them move up."""
        keep = [index for index in range(len(self)) if index not in indices]
        moved = {index: to for to, index in enumerate(keep)} if self.errors else {}
        self.rows = [self.rows[index] for index in keep]
        self.values = {name: [values[index] for index in keep] for name, values in self.values.items()}
        self.errors = [CellError(moved[index], name, message) for index, name, message in self.errors if index in moved]

    def index_by(self, name: str, among: Sequence[int] | None = None) -> dict[Any, int]:
        """The record, of all or `among` some, that has each value of this field. One that stands twice is an error."""
        index_of = self.mark_repeats(name, among)
        self.raise_first_error()
        return index_of

    def mark_repeats(self, name: str, among: Sequence[int] | None = None) -> dict[Any, int]:
        """As `index_by`, but each repeat is only added to `errors`. It passes over records that have one."""
        index_of: dict[Any, int] = {}
        values = self[name]
        unusable = {error.record for error in self.errors}
        for index in range(len(values)) if among is None else among:
            value = values[index]
            if index not in unusable and index_of.setdefault(value, index) != index:
                first = self.place(index_of[value], name).cell
                message = msg(
                    "The {0} '{1}' is also in {2}. Give each row its own {0}, or remove one row.", name, value, first
                )
                self.add_error(index, name, message)
        return index_of

    def look_up(self, name: str, index_of: Mapping[str, int], among: str) -> Ints:
        """`index_of` each record's value of this field. An unknown one is an InputError: it 'is not `among`'."""
        for index, value in enumerate(self[name]):
            if value not in index_of:
                suggestions = index_of if len(self.errors) < _MOST_SUGGESTIONS else {}
                self.add_error(index, name, unknown_id(value, suggestions, among))
        self.raise_first_error()
        return np.array([index_of[value] for value in self[name]], dtype=np.int64)

    def keep_as_understood(self) -> None:
        """Note the columns that were not used, and keep the table under its declared headers."""
        table = self.table
        sources = list(self.columns.values())
        name_at = {at: name for name, at in self.columns.items() if name in self.values and sources.count(at) == 1}
        self._note_unused([header for at, header in enumerate(table.header) if at not in sources and header])
        derived = [name for name in self.values if name not in name_at.values()]
        columns: list[tuple[str, list[Cell]]] = [(self.headers.get(name, name), self[name]) for name in derived]
        for at, header in enumerate(table.header):
            cells = self.cells(at)
            if at in name_at:
                name = name_at[at]
                columns.append((self.headers.get(name, name), self._understood_cells(name, cells)))
            elif (header and not self._is_competing(header)) or not all(map(is_blank, cells)):
                columns.append((f"{header} {NOT_USED}" if self._is_competing(header) else header, cells))
        rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
        self.log.understood[table.name] = Table(table.name, [header for header, _ in columns], rows)

    def warn_of_unused_figures(self) -> None:
        """For a sheet of limits, where figures under a header of the user's were most likely meant as one."""
        absent = [name for name, one in self.fields.items() if name not in self.columns and not one.required]
        for at, header in enumerate(self.table.header):
            is_unused = at not in self.columns.values() and not header.endswith(NOT_USED)
            is_named = any(header in values_of(warning, Code.COLUMN_NOT_USED) for warning in self.log.warnings)
            filled = [cell for cell in self.cells(at) if not is_blank(cell)]
            if absent and is_unused and not is_named and 2 * sum(map(is_figure, filled)) > len(filled):
                self.log.warnings.append(
                    msg(
                        "{0}: the column '{1}' is not used. If it is {2}, give it that header.",
                        self.table.name,
                        header,
                        listing(absent, most=8, joiner="or"),
                        code=Code.COLUMN_NOT_USED,
                    )
                )

    def _understood_cells(self, name: str, typed: list[Cell]) -> list[Cell]:
        """A field's values as cells. One that was typed blank stays blank, rather than showing its default."""
        if self.fields[name].required and self.fields[name].holds_numbers:
            return self[name]
        return [None if is_blank(cell) else as_cell(value) for cell, value in zip(typed, self[name], strict=True)]

    def _is_competing(self, header: str) -> bool:
        """Whether a column that was passed over could be taken for a field when the export is read back."""
        for name, declared in self.fields.items():
            rank = match_rank(header, declared)
            # A field that is written with its unit matches one rank less closely than by its bare name.
            written_rank = EXACT_MATCH + 1 if name in self.headers else EXACT_MATCH
            if rank is not None and (rank <= written_rank or name not in self.values):
                return True
        return False

    def _note_unused(self, headers: list[str]) -> None:
        labels = list(filter(None, label_headers(headers))) if self.table.name == SITES.name else []
        if labels:
            self.log.notes.append(msg("{0}: shown in the report: {1}.", self.table.name, listing(labels)))
        headers = [header for header in headers if header != "note" and not header.startswith(SOURCE_OF)]
        if others := [header for header in headers if header not in labels]:
            names = listing(others, most=8)
            self.log.notes.append(msg("{0}: kept but not used: {1}.", self.table.name, names, code=Code.COLUMNS_KEPT))
        settled = {*self.values, *self.table.chosen}
        absent = [name for name in self.fields if name not in settled and len(name) >= SHORTEST_SUGGESTED_NAME]
        for header in headers:
            if header.endswith(NOT_USED):
                continue
            for name in difflib.get_close_matches(plain_name(header), absent, n=1, cutoff=_LEAST_SIMILARITY):
                self.log.warnings.append(
                    msg(
                        "{0}: the column '{1}' is not used. If it is {2}, give it that header.",
                        self.table.name,
                        header,
                        name,
                        code=Code.COLUMN_NOT_USED,
                    )
                )

    def _note_layout(self) -> None:
        table = self.table
        warnings = self.log.warnings
        if not table.has_header and self.columns.keys() - table.chosen.keys():
            guesses = listing([msg("{0} is {1}", table.header[at], name) for name, at in self.columns.items()])
            warnings.append(msg("{0} has no row of headers. By the look of the figures, {1}.", table.name, guesses))
        if table.titles:
            self.log.notes.append(
                msg("{0}: what stands above row {1} is taken for a title.", table.name, table.header_row)
            )
        for title in filter(_SCALE_IN_A_TITLE.search, table.titles):
            hint = "If they are in thousands, say so in the header: vehicles (thousands)."
            warnings.append(msg("{0}: the title '{1}' does not scale the figures. {2}", table.name, title, hint))

    def _parse(self, name: str) -> list[Any]:
        declared = self.fields[name]
        column = self.columns[name]
        decimal = None
        scale = 1.0
        if declared.holds_numbers:
            known = {at: self.fields[one] for one, at in self.columns.items() if one in self.fields}
            numeric = {at: one for at, one in known.items() if one.holds_numbers}
            decimal = decimal_mark(self.table, column, numeric)
            scale = 1.0 if name in KM_AXES + DEGREE_AXES else self._scale(declared, self.table.header[column])
        if declared.unit == "share" and holds_percentages(self.table.header[column], self.cells(column)):
            scale = 0.01
        values, errors = parsed_column(declared, self.cells(column), decimal, scale)
        self.errors += [CellError(index, name, message) for index, message in errors]
        return values

    def _scale(self, declared: Field, header: str) -> float:
        """The factor from the unit in a column's header to the field's own unit."""
        remark = heading_of(header).remark if match_rank(header, declared) != EXACT_MATCH else ""
        size = size_of(remark, declared.unit)
        where = msg("{0}: the figures under '{1}'", self.table.name, header)
        if size not in (None, 1):
            self.log.notes.append(msg("{0} are multiplied by {1}, for its unit.", where, exact_figure(size)))
        elif size is None and declared.unit in ("km", "km/h", "minutes", "kW", "kWh") and not is_unit(remark):
            self.log.warnings.append(
                msg("{0} are read as {1}, since '{2}' is no known unit.", where, declared.unit, remark)
            )
        elif (
            size is None
            and self.log.in_miles
            and has_miles(declared.unit)
            and plain_name(header) != "km"
            and not self._names_units(declared)
        ):
            in_miles = shown_unit(declared.unit, "miles").name
            cure = msg("Put ({0}) or ({1}) in the header.", in_miles, declared.unit)
            self.log.warnings.append(
                msg("{0} name no unit, so they are read in km, though units is miles. {1}", where, cure)
            )
        if self.log.in_miles and (declared.unit == "km/h" or (self.table.name == USES.name and declared.unit == "km")):
            self.headers[declared.name] = msg("{0} ({1})", declared.name, declared.unit)
        return size or 1.0

    def _names_units(self, declared: Field) -> bool:
        cells = (cell for cell in self.cells(self.columns[declared.name]) if not is_blank(cell))
        return all(with_named_unit(cell, declared.unit) for cell in cells)

    def drop_non_data_rows(self) -> None:
        """Leave out totals, notes and repeated headers, and say so."""
        bad_rows = {error.record for error in self.errors}
        found = find_non_data_rows(self.table, self.rows, self.values, bad_rows)
        for index in [index for index, kind in found.items() if kind == DOUBTFUL]:
            del found[index]
            self.log.warnings.append(
                msg(
                    "{0}: row {1} is called a total, but is not the sum of other rows, so it is kept. If it is a "
                    "total, remove it.",
                    self.table.name,
                    self.table.place(self.rows[index]).row,
                )
            )
        # Leaving out a row that could have been read as data deserves a warning.
        drops_good_row = not found.keys() <= bad_rows
        for kind in dict.fromkeys(found.values()):
            rows = [str(self.table.place(self.rows[index]).row) for index in found if found[index] == kind]
            messages = self.log.warnings if kind == "totals" and drops_good_row else self.log.notes
            messages.append(msg("{0}: left out as {1}: {2}.", self.table.name, kind, named("row", rows)))
        if found:
            self.drop(set(found))


def unknown_id(value: str, known: Mapping[str, int], among: str) -> str:
    """The message that `value` is not `among` ('an id in Sites'), with the closest known id if one is close."""
    hint = did_you_mean(value, list(known)[:_MOST_IDS_COMPARED]) or " Correct it, or add it there."
    return msg("'{0}' is not {1}.{2}", value, among, hint)
