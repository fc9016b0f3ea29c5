"""Rows that are no data: totals, notes under the table, and a header that is repeated."""

import bisect
import math
import re
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.files.layout import is_figure
from evplanner.files.table import Table
from evplanner.schema.field import Cell, cell_text, is_blank, why_no_value
from evplanner.schema.headings import key_of

DOUBTFUL = "doubtful"

_TOTAL = (
    "(grand|sub)?totals?|sum|average|mean|(zwischen|gesamt)?summe|(ins)?gesamt|totale|totaal|итого|всего"
    "|[合总總小共][计計]|总和|汇总|平均值?|합계|총계|소계"
)
_TOTAL_STEMS = (
    "tota", "sum", "average", "mean", "gesamt", "итого", "всего",
    "计", "計", "总和", "汇总", "平均", "합계", "총계", "소계",
)  # fmt: skip
"""Every word for a total holds one of these, and they can be looked for far more quickly."""
_TOTAL_LABEL = re.compile(f"^({_TOTAL})|({_TOTAL})$")
_NOTE = re.compile(
    r"^[*#※(]|^(notes?|sources?|quelle|注|备注|说明|数据来源|来源)|[:\uff1a。]|\S+ \S+ \S+ \S+", re.IGNORECASE
)
_AXES = ("x", "y", "lon", "lat")
_LABELS_LOOKED_AT = 2
"""The word for a total stands in one of a row's first cells of text."""
_FEWEST_TERMS = 2
"""A row that equals the one row above it is no total."""
_FEWEST_TERMS_WITHOUT_LABEL = 3
"""For a row that reads as data and has only its sums to give it away."""
_SUM_TOLERANCE = 1e-6
_ROUNDED_SUM_TOLERANCE = 1e-3
"""For a row that is called a total, since the figures that it adds up may have been rounded."""
_TEXT_COLUMNS_LOOKED_AT = 4
_ROWS_SAMPLED = 20


def _texts(row: Sequence[Cell]) -> list[str]:
    return [cell for cell in row if isinstance(cell, str) and not is_blank(cell) and not is_figure(cell)]


def _labels(row: Sequence[Cell]) -> list[str]:
    return [key_of(text) for text in _texts(row)[:_LABELS_LOOKED_AT]]


def _called_totals(table: Table, rows: Sequence[int]) -> list[int]:
    """The indices of the rows whose label starts or ends with a word for a total."""
    sample = [table.rows[row] for row in (*rows[:_ROWS_SAMPLED], *rows[-1:])]
    with_text = [at for at in range(1, len(table.header)) if _texts([row[at] for row in sample])]
    likely: set[int] = set()
    for column in [0, *with_text][:_TEXT_COLUMNS_LOOKED_AT] if rows else ():
        cells = [table.rows[row][column] for row in rows]
        whole = " ".join(cell for cell in cells if isinstance(cell, str)).casefold()
        for stem in (stem for stem in _TOTAL_STEMS if stem in whole):
            likely |= {at for at, cell in enumerate(cells) if isinstance(cell, str) and stem in cell.casefold()}
    return [at for at in sorted(likely) if any(map(_TOTAL_LABEL.search, _labels(table.rows[rows[at]])))]


def find_non_data_rows(
    table: Table, rows: Sequence[int], values: Mapping[str, list[Any]], bad_rows: Set[int]
) -> dict[int, str]:
    """The kind of each row that is no data, "totals", "headers" or "notes", by its index into `rows`.

    `values` has each field's parsed cells, and `bad_rows` the indices of the rows with a cell that could not be
    parsed. Only those, the last good row and rows that are called totals are looked at. If no data would be left,
    nothing is found. A row of demand that is called Total, and adds nothing up, has the kind DOUBTFUL.
    """
    found = _RowClassifier(table, rows, values, bad_rows).classify()
    return found if len(found) < len(rows) else {}


class _RowClassifier:
    """It goes down the table once, since a subtotal covers only the data since the last one."""

    def __init__(self, table: Table, rows: Sequence[int], values: Mapping[str, list[Any]], bad_rows: Set[int]) -> None:
        self._table = table
        self._rows = rows
        self._values = values
        self._bad_rows = bad_rows
        self._header = [key_of(text) for text in table.header]
        self._counts = [name for name in ("vehicles", "population", "share") if any(values.get(name, ()))][:1]
        self._axes = [axis for axis in _AXES if axis in values]
        self._called = _called_totals(table, rows)
        self._last_good = next((index for index in reversed(range(len(rows))) if index not in bad_rows), -1)
        self._running: dict[str, Floats] = {}
        self._found: dict[int, str] = {}
        self._totals: list[int] = []

    def classify(self) -> dict[int, str]:
        for index in sorted({*self._bad_rows, *self._called, self._last_good} - {-1}):
            if kind := self._kind(index):
                self._found[index] = kind
                self._totals += [index] * (kind == "totals")
        return self._found

    def _kind(self, index: int) -> str:
        row = self._table.rows[self._rows[index]]
        labels = _labels(row)
        is_named_so = any(re.fullmatch(_TOTAL, label) for label in labels)
        if (is_named_so and index in self._bad_rows) or self._is_total(index, labels):
            return "totals"
        # A row of formulas that failed is data that is lost, though its cells read as text.
        if index not in self._bad_rows or sum(bool(why_no_value(cell)) for cell in row) > 1:
            return DOUBTFUL if is_named_so and self._counts else ""
        if [key_of(cell_text(cell)) for cell in row] == self._header:
            return "headers"
        return "notes" if self._is_note(index, row, _texts(row)) else ""

    def _is_at_foot(self, index: int) -> bool:
        return index >= self._last_good >= 0

    def _is_total(self, index: int, labels: list[str]) -> bool:
        """A name alone is not enough: Total also sells fuel."""
        figures = (name for name, cells in self._values.items() if type(cells[index]) in (int, float))
        summed = self._counts or [name for name in figures if name not in _AXES]
        if any(map(_TOTAL_LABEL.search, labels)):
            return any(self._sums_up(index, name, is_called=True) for name in summed)
        may_be_total = self._is_at_foot(index) and not labels if index in self._bad_rows else self._sums_places(index)
        return may_be_total and any(self._sums_up(index, name) for name in summed)

    def _sums_places(self, index: int) -> bool:
        if index < _FEWEST_TERMS_WITHOUT_LABEL or not self._axes:
            return False
        return all(self._sums_up(index, axis) for axis in self._axes)

    def _sums_up(self, index: int, name: str, is_called: bool = False) -> bool:
        """Whether this row's figure is the sum of a run of rows that ends at it; or, if so called, that follows it."""
        figures = self._values[name]
        if not figures[index]:
            return False
        if name not in self._running:
            self._running[name] = np.append(0, np.nan_to_num(np.array(figures, dtype=float)).cumsum())
        runs = [(self._totals[-1] + 1 if self._totals else 0, index, []), (0, index, self._totals)]
        if is_called:
            later = self._called[bisect.bisect_right(self._called, index) :]
            runs += [(index + 1, later[0] if later else len(figures), []), (index + 1, len(figures), later)]
        # Among several subtotals, one may well cover a single row.
        fewest = 1 if is_called and self._totals else _FEWEST_TERMS
        tolerance = _ROUNDED_SUM_TOLERANCE if is_called else _SUM_TOLERANCE
        for start, end, others in runs:
            total = self._running[name][end] - self._running[name][start] - sum(figures[at] or 0 for at in others)
            if end - start - len(others) >= fewest and math.isclose(total, figures[index], rel_tol=tolerance):
                return True
        return False

    def _is_note(self, index: int, row: Sequence[Cell], texts: list[str]) -> bool:
        """Words alone that read as a note, under the data or marked with # as a comment."""
        if not texts or len(texts) != sum(not is_blank(cell) for cell in row):
            return False
        stands_apart = index > 0 and (self._rows[index - 1] < self._rows[index] - 1 or index - 1 in self._found)
        reads_as_note = bool(_NOTE.search(texts[0])) or (stands_apart and len(texts) == 1)
        return reads_as_note and (self._is_at_foot(index) or texts[0].startswith("# "))
