"""The columns of any table, to be ranked."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.headers import find_header, its_columns
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.opening import read_tables
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import LARGEST, Field, cell_text
from evplanner.schema.sheets import result_sheet


def table_to_rank(path: Path, notes: list[str]) -> Table:
    """The file's sheet Ranking if it has one, as an export does, and else its first table with rows."""
    tables = [table for table in read_tables(path, notes) if not table.is_empty]
    if not tables:
        raise InputError(msg("{0} has no rows to rank. It needs a header row, and a row for each choice.", path))
    table = next((table for table in tables if result_sheet(table.name) == "Ranking"), tables[0])
    if len(tables) > 1:
        notes.append(msg("The sheet '{0}' is ranked.", table.name))
    return table


def read_criteria(path: Path, headers: Sequence[str], notes: list[str]) -> tuple[list[str], Floats]:
    """A label for each row of the file's table, and its figures under these headers, shape (rows, headers)."""
    table = table_to_rank(path, notes)
    if not headers:
        raise InputError(
            msg("Name the columns to rank by, with --min and --max. {0}", its_columns(table)), table.place()
        )
    table.chosen = {header: find_header(table, header) for header in headers}
    if len(set(table.chosen.values())) < len(headers):
        raise InputError("A column is named twice. Give each once, under --min or --max.", table.place())
    fields = [Field(header, "", "", low=-LARGEST, required=True) for header in headers]
    records = Records(table, fields, BuildLog()).raise_first_error()
    has_labels = 0 not in table.chosen.values()
    labels = [
        cell_text(table.rows[row][0]) if has_labels else msg("row {0}", table.place(row).row) for row in records.rows
    ]
    return labels, np.column_stack([records.numbers(header) for header in headers])
