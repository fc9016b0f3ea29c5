"""A grid operator's list of substations."""

import numpy as np

from evplanner.building.headers import candidates, its_columns
from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import heading_of, key_of, size_of
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import SUBSTATIONS
from evplanner.wording import figure, listing, named

_SPARE_KW = SUBSTATIONS.column("spare_kw")
_UNKNOWN = ("na", "tbc", "unknown", "nodata")
_MOST_MEGAWATTS = 150
"""Figures with no unit that all lie below this may well be MW."""


def _check_one_row_each(table: Table) -> None:
    """A list may have a row for each year, or one for demand and one for generation, and each would add its room."""
    found = [columns[0] for name, columns in candidates(table, SUBSTATIONS.columns).items() if name != _SPARE_KW.name]
    seen: dict[tuple[Cell, ...], int] = {}
    for row in table.filled_rows() if len(found) > 1 else ():
        cells = table.rows[row]
        first = table.rows[seen.setdefault(tuple(cells[at] for at in found), row)]
        if differing := [f"'{header}'" for at, header in enumerate(table.header) if cells[at] != first[at]]:
            text = "This substation has another row, which differs in {0}. Keep one row for each: that of its demand."
            raise InputError(msg(text, listing(differing)), table.place(row), "Use --where HEADER=VALUE.")


def with_plain_room(table: Table, log: BuildLog) -> Table:
    """Return the table with no headroom below 0, which such a list gives an overloaded substation.

    A warning says where no limit will hold. An InputError asks for the unit of figures that look like MW.
    """
    _check_one_row_each(table)
    column = next(iter(candidates(table, SUBSTATIONS.columns).get(_SPARE_KW.name, ())), None)
    if column is None:
        text = "{0}: no column gives the spare power in kW or MW, so these substations set no limit. {1}"
        log.warnings.append(msg(text, table.file, its_columns(table)))
        return table
    header = table.header[column]
    rows = table.filled_rows()
    table = table.copy()
    for row in (row for row in rows if key_of(cell_text(table.rows[row][column])) in _UNKNOWN):
        table.rows[row][column] = None
    room = np.array([to_number(cell_text(table.rows[row][column])) for row in rows])
    has_unit = "kw" in key_of(header) or size_of(heading_of(header).remark, _SPARE_KW.unit)
    if not has_unit and 0 < (most := np.nan_to_num(room).max()) < _MOST_MEGAWATTS:
        text = (
            "'{0}' names no unit, and its figures reach only {1}, so they may be MW. Put (MW) or (kW) after that "
            "header."
        )
        raise InputError(msg(text, header, figure(most)), table.place(-1, column))
    if blank := [str(table.place(row).row) for row in rows if not cell_text(table.rows[row][column])]:
        text = (
            "{0}: '{1}' is blank in {2}, which is read as no limit. Where the headroom is unknown, enter 0 or a guess."
        )
        log.warnings.append(msg(text, table.file, header, named("row", blank)))
    for at in np.flatnonzero(room < 0):
        table.rows[rows[at]][column] = 0
    if overloaded := int((room < 0).sum()):
        log.warnings.append(msg("{0}: spare power below 0 is read as none: {1:,}.", table.file, overloaded))
    return table
