"""Tables and their charts, and an analysis's report. The terminal, JSON, Excel, the PDF and the window show these."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from evplanner.files.table import Table
from evplanner.schema.metrics import Metric

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F", "#B8A900")
"""After Okabe and Ito, for eyes that confuse red and green."""


def column(name: str, label: str, unit: str = "", help: str = "", decimals: int = 0) -> Metric:
    """Declare a column of a section: `name` is its key in JSON, and `label` its header for people."""
    return Metric(name, label, unit, help, decimals)


class Amount(float):
    """A figure that is shown as its own `metric` says, in a column whose rows differ in their units."""

    metric: Metric

    def __new__(cls, value: float, metric: Metric) -> "Amount":
        """`value` is in the model's unit."""
        amount = super().__new__(cls, value)
        amount.metric = metric
        return amount


@dataclass(frozen=True)
class Chart:
    """A chart of a section's columns, which `x`, `y` and `by` give by name."""

    title: str
    kind: Literal["lines", "points", "bars", "stacked", "level", "tornado", "parity"]
    """Level bars lie on their side, and a tornado's start at `base`. Parity is points, with the line y = x."""
    x: str
    y: tuple[str, ...]
    by: str | None = None
    """Each run of rows with one value in this column is a series. Without it, each of `y` is."""
    base: float = 0.0
    colours: tuple[str, ...] = COLOURS

    @property
    def has_figures_across(self) -> bool:
        """Whether x is an axis of figures, and not one of categories."""
        return self.kind in ("lines", "points", "parity")

    def colour(self, series: int) -> str:
        """Return the colour of the series with this index."""
        return self.colours[series % len(self.colours)]


class Series(NamedTuple):
    """One line, or one set of points or bars, of a chart: its legend text, its column's name, and its rows."""

    name: str
    y: str
    rows: range


@dataclass(frozen=True)
class Section:
    """One table of a report, with its charts."""

    name: str
    """Its key in JSON. People see `title`."""
    title: str
    columns: Sequence[Metric]
    rows: Sequence[Sequence[Any]]
    """Numbers or text. None is a blank."""
    charts: Sequence[Chart] = ()
    is_detail: bool = False
    """Whether it is too long to print in the terminal."""
    strong: Sequence[int] = ()
    """The indices of the rows that stand out on a page, as a total does."""

    @property
    def names(self) -> list[str]:
        """The columns' names, from left to right."""
        return [each.name for each in self.columns]

    def column(self, name: str) -> Metric:
        """The label, unit and format of the column with this name."""
        return self.columns[self.names.index(name)]

    def values(self, name: str) -> list[Any]:
        """The named column's cells, one for each row."""
        at = self.names.index(name)
        return [row[at] for row in self.rows]

    def shown(self, name: str) -> list[Any]:
        """The same in the column's own unit, as people see them."""
        return list(map(self.column(name).shown, self.values(name)))

    def shown_rows(self) -> Iterator[list[Any]]:
        """The rows with each figure in its column's own unit."""
        return ([each.shown(value) for each, value in zip(self.columns, row, strict=True)] for row in self.rows)

    def without_blank(self, *names: str) -> "Section":
        """The same without those of the named columns that have no value."""
        return self.only(*(name for name in self.names if name not in names or set(self.values(name)) - {None}))

    def without_blank_columns(self) -> "Section":
        """Return the same without any column in which no row has anything."""
        return self._with(
            [at for at in range(len(self.columns)) if any(row[at] not in (None, "") for row in self.rows)]
        )

    def only(self, *names: str) -> "Section":
        """Return the same with only those of the named columns that it has, in this order."""
        return self._with([self.names.index(name) for name in names if name in self.names])

    def _with(self, kept: Sequence[int]) -> "Section":
        rows = [[row[at] for at in kept] for row in self.rows]
        return replace(self, columns=[self.columns[at] for at in kept], rows=rows)

    def figures(self, names: Sequence[str]) -> list[float]:
        """Return the finite figures in the named columns, as people see them."""
        values = (value for name in names for value in self.shown(name))
        return [value for value in values if isinstance(value, int | float) and math.isfinite(value)]

    def is_left(self, at: int) -> bool:
        """Return whether the column at this index is aligned left, as text and labels are."""
        column = self.columns[at]
        return column.is_label or (not column.unit and all(isinstance(row[at], str | None) for row in self.rows))

    def text(self, at: int, value: Any) -> str:
        """Return a cell of the column at this index as it is shown, without its unit. A blank is ""."""
        if value is None or (isinstance(value, float) and math.isnan(value)):
            return ""
        return (value.metric if isinstance(value, Amount) else self.columns[at]).text(value)

    def holds_text(self, name: str) -> bool:
        """Whether the named column has only text and blanks, and so needs no number format."""
        return all(value is None or isinstance(value, str) for value in self.values(name))

    def as_text(self) -> list[list[str]]:
        """The rows with each cell formatted as its column declares, and "" for a blank."""
        return [[self.text(at, value) for at, value in enumerate(row)] for row in self.rows]

    def series(self, chart: Chart) -> Iterator[Series]:
        """Split the rows into the chart's series. A group of rows with nothing to plot is left out."""
        if chart.by is None:
            yield from (Series(self.column(y).label, y, range(len(self.rows))) for y in chart.y if self.rows)
            return
        start = 0
        for name, rows in itertools.groupby(self.values(chart.by)):
            end = start + len(list(rows))
            if any(value is not None for value in self.values(chart.y[0])[start:end]):
                yield Series(str(name), chart.y[0], range(start, end))
            start = end


def table(columns: Sequence[Metric], rows: Sequence[Sequence[Any]], strong: Sequence[int] = ()) -> Section:
    """Return a section for a page, which needs no name and no title."""
    return Section("", "", columns, rows, strong=strong)


@dataclass(frozen=True)
class Report:
    """What an experiment found: sentences first, then the tables behind them."""

    title: str
    currency: str
    """What stands for "money" in the columns' units."""
    findings: list[str]
    sections: list[Section]
    notes: list[str] = field(default_factory=list)
    stopped: bool = False
    """Whether the experiment was stopped before its end."""
    found_plans: bool = True
    """False where no run found a feasible plan."""
    changes: Mapping[str, float | str] = field(default_factory=dict)
    """Values that it offers for the study's settings."""
    sheets: Sequence[Table] = ()
    """The sheets of the study that change if all that it offers is taken."""
