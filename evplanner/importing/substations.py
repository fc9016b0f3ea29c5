"""A grid operator's list of substations."""

import numpy as np

from evplanner.building.headers import candidates, its_columns
from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import cell_text
from evplanner.schema.headings import heading_of, key_of, size_of
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import SUBSTATIONS
from evplanner.wording import figure, named

_SPARE_KW = SUBSTATIONS.column("spare_kw")
_MOST_MEGAWATTS = 150
"""Figures with no unit that all lie below this may well be MW."""


def with_plain_room(table: Table, log: BuildLog) -> Table:
    """Return the table with no headroom below 0, which such a list gives an overloaded substation.

    A warning says where no limit will hold. An InputError asks for the unit of figures that look like MW.
    """
    column = next(iter(candidates(table, SUBSTATIONS.columns).get(_SPARE_KW.name, ())), None)
    if column is None:
        text = "{0}: no column gives the spare power in kW or MW, so these substations set no limit. {1}"
        log.warnings.append(msg(text, table.file, its_columns(table)))
        return table
    header = table.header[column]
    rows = table.filled_rows()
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
    table = table.copy()
    for at in np.flatnonzero(room < 0):
        table.rows[rows[at]][column] = 0
    if overloaded := int((room < 0).sum()):
        log.warnings.append(msg("{0}: spare power below 0 is read as none: {1:,}.", table.file, overloaded))
    return table
