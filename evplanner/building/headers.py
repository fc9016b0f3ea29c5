"""Which column of a table holds which field."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats
from evplanner.errors import InputError, column_number
from evplanner.files.table import Table
from evplanner.geometry import MOST_LAT, MOST_LON
from evplanner.messages import msg
from evplanner.schema.field import Field, cell_text, is_blank
from evplanner.schema.header_matching import EXACT_MATCH, MATCH_RANKS, match_rank
from evplanner.schema.headings import NOT_USED, heading_of, key_of
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import DEGREE_AXES, EASTINGS, KM_AXES, NORTHINGS, PAIRS
from evplanner.wording import did_you_mean, listing

_AXIS_WORDS = {("lon", "lat"): ("lon", "long", "lng"), ("x", "y"): ("x",)}
# For a table with no header.
_ROWS_LOOKED_AT = 500
_COLUMNS_LOOKED_AT = 50
_NUMERIC_SHARE = 0.8
"""A column is one of figures if over this share of its cells are numbers."""
_FINE_SHARE = 0.6
"""It may be one of degrees if over this share of its figures have more than one decimal."""


def find_header(table: Table, header: str) -> int:
    """The column with this header, or else this letter. Case and spacing count only where they tell two apart."""
    exact = [at for at, name in enumerate(table.header) if name == header.strip()]
    found = exact or [at for at, name in enumerate(table.header) if key_of(name) == key_of(header) != ""]
    if not found and re.fullmatch("[A-Z]{1,3}", header) and column_number(header) < len(table.header):
        return column_number(header)
    if not found:
        hint = did_you_mean(header, table.header) or msg(" {0}", its_columns(table))
        raise InputError(msg("There is no column '{0}'.{1}", header, hint), table.place())
    if len(found) > 1:
        raise InputError(msg("Two columns are called '{0}'. Rename one.", header), table.place(-1, found[1]))
    return found[0]


def its_columns(table: Table) -> str:
    """A sentence that lists the table's headers, for an error message."""
    return msg("Its columns are {0}.", listing([name for name in table.header if name], most=12))


def candidates(table: Table, fields: Sequence[Field]) -> dict[str, list[int]]:
    """For each field, the columns that could hold it: the user's choice, else those that name it most closely."""
    names = {field.name for field in fields}
    found = {name: [] if column is None else [column] for name, column in table.chosen.items()}
    taken = set(table.chosen.values())
    guessed = {} if table.has_header else _guessed_by_figures(table)
    for name, column in guessed.items():
        if name in names and name not in found and column not in taken:
            found[name] = [column]
    for rank in MATCH_RANKS:
        for field in fields:
            if field.name in found:
                continue
            columns = [
                at for at, text in enumerate(table.header) if at not in taken and match_rank(text, field) == rank
            ]
            if columns:
                found[field.name] = _in_order_of_aliases(table, field, columns)
                taken.add(found[field.name][0])
    if set(DEGREE_AXES) <= names and not any(set(axes) <= found.keys() for axes in (DEGREE_AXES, KM_AXES)):
        found = (
            _twin_headers(table, taken - {at for axis in DEGREE_AXES + KM_AXES for at in found.get(axis, ())}) | found
        )
    unused = _unused_axes(table, found) if set(KM_AXES + DEGREE_AXES) <= names else ()
    return {name: columns for name, columns in found.items() if columns and name not in unused}


def _twin_headers(table: Table, taken: set[int | None]) -> dict[str, list[int]]:
    """Two headers that differ only in their axis, at their start or end, as INTPTLAT and INTPTLONG do."""
    column_of = {key_of(header): at for at, header in enumerate(table.header) if at not in taken}
    for (east, north), words in _AXIS_WORDS.items():
        for (key, at), word in itertools.product(column_of.items(), words):
            twins = (re.sub(end, word, key) for end in (f"^{north}", f"{north}$"))
            if twin := next((each for each in twins if each != key and each in column_of), None):
                return {east: [column_of[twin]], north: [at]}
    return {}


def _unused_axes(table: Table, found: dict[str, list[int]]) -> tuple[str, ...]:
    """Only one pair of coordinates is used: the chosen one, else the one that is filled in, else degrees."""

    def priority(axes: tuple[str, ...]) -> tuple[int, ...]:
        columns = [found[axis][0] for axis in axes if found.get(axis)]
        chosen = sum(table.chosen.get(axis) is not None for axis in axes)
        filled = sum(any(not is_blank(row[column]) for row in table.rows) for column in columns)
        return chosen, filled, len(columns)

    if any(found.get(pair.name) for pair in PAIRS):
        return KM_AXES + DEGREE_AXES
    return KM_AXES if priority(DEGREE_AXES) >= priority(KM_AXES) else DEGREE_AXES


def _in_order_of_aliases(table: Table, field: Field, columns: list[int]) -> list[int]:
    order = {key_of(alias): place for place, alias in enumerate(field.aliases)}
    return sorted(columns, key=lambda at: order.get(key_of(table.header[at]), 0))


def _guessed_by_figures(table: Table) -> dict[str, int]:
    """With no header: two columns of degrees, one too large for a latitude, and the one count beside them."""
    rows = [table.rows[row] for row in table.filled_rows()[:_ROWS_LOOKED_AT]]
    cells = np.array([[to_number(cell_text(cell)) for cell in row[:_COLUMNS_LOOKED_AT]] for row in rows], ndmin=2)
    figures = {
        at: each[np.isfinite(each)] for at, each in enumerate(cells.T) if np.isfinite(each).mean() > _NUMERIC_SHARE
    }
    sizes = {at: np.median(np.abs(each)) for at, each in figures.items() if _may_be_degrees(each)}
    if len(sizes) != len(DEGREE_AXES):
        return {}
    lat, lon = sorted(sizes, key=lambda at: sizes[at])
    if not sizes[lat] < MOST_LAT < sizes[lon]:
        return {}
    guessed = {"lon": lon, "lat": lat}
    counts = [at for at, each in figures.items() if at not in sizes and not _are_row_numbers(each)]
    if len(counts) == 1:
        guessed["vehicles"] = counts[0]
    return guessed


def _may_be_degrees(figures: Floats) -> bool:
    return bool(np.mean(figures != figures.round(1)) > _FINE_SHARE and np.abs(figures).max() <= MOST_LON)


def _are_row_numbers(figures: Floats) -> bool:
    return len(figures) > 2 and set(np.diff(figures)) == {1}


def match_columns(table: Table, fields: Sequence[Field], notes: list[str]) -> dict[str, int]:
    """The one column of each field that the table has. Two for one field is an InputError; aliases are noted."""
    columns = {}
    for name, found in candidates(table, fields).items():
        headers = [table.header[column] for column in found]
        # Any of several ids will do, but taking the wrong number would go unseen.
        if len(found) > 1 and (name != "id" or key_of(headers[0]) == key_of(headers[1])):
            both = listing([f"'{header}'" for header in headers])
            flag = msg("Or choose with --column {0}=HEADER.", name) if table.may_be_mapped else ""
            raise InputError(
                msg("The columns {0} could each be {1}. Keep one.", both, name), table.place(-1, found[1]), flag
            )
        columns[name] = found[0]
    declared = {field.name: field for field in fields}
    renamed = [
        msg("{0} from '{1}'", name, table.header[at])
        for name, at in columns.items()
        if name not in declared or match_rank(table.header[at], declared[name]) != EXACT_MATCH
    ]
    if renamed:
        notes.append(msg("{0}: read {1}.", table.name, listing(renamed, most=12)))
    return columns


def under_chosen_headers(table: Table, fields: Sequence[Field]) -> Table:
    """The table with headers that say by themselves which columns the user chose, with their units kept."""
    names = {column: name for name, column in table.chosen.items()}

    def header(at: int, text: str) -> str:
        heading = heading_of(text)
        if at in names:
            is_metres = heading.name in EASTINGS + NORTHINGS and not heading.remark
            unit = "m" if is_metres else heading.remark
            epsg = f"EPSG {heading.epsg}" if heading.epsg else ""
            remarks = (unit, heading.system, epsg)
            return " ".join([names[at], *(f"({remark})" for remark in remarks if remark)])
        is_competing = any(field.name in table.chosen and match_rank(text, field) is not None for field in fields)
        return f"{text} {NOT_USED}" if is_competing else text

    return replace(table, header=[header(at, text) for at, text in enumerate(table.header)], chosen={})
