"""Native Excel charts of a sheet's columns."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from evplanner.export.sheet_writer import Column, write_table
from evplanner.report import COLOURS

_KINDS = {
    "lines": {"type": "scatter", "subtype": "straight"},
    "points": {"type": "scatter"},
    "bars": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "tornado": {"type": "bar"},
    "parity": {"type": "scatter"},
}
XY_KINDS = ("lines", "points", "parity")
"""Those with figures on both axes."""
_MARKERS = ("circle", "square", "diamond", "triangle")
_DASHES = ("solid", "dash", "square_dot")

GRIDLINES = {"visible": True, "line": {"color": "#E3E3E3"}}
_MOST_STEPS = 5
"""Between an axis's least and greatest figure."""


class Cells(NamedTuple):
    """Cells in one column of a table's sheet, from the row `start`, which counts from 0 under the header."""

    sheet: str
    column: int
    start: int
    values: Sequence[Any]

    def as_option(self, name: str) -> dict[str, Any]:
        """For a series. The values go into the chart too: a preview does not look at the sheet."""
        is_text = all(isinstance(value, str) for value in self.values)
        known = [value if is_text or _is_finite(value) else None for value in self.values]
        cells = [self.sheet, self.start + 1, self.column, self.start + len(known), self.column]
        return {name: cells, f"{name}_data": known}


def _is_finite(value: Any) -> bool:
    return isinstance(value, int | float) and math.isfinite(value)


def plotted(x: Cells, y: Cells) -> dict[str, Any]:
    """The options of a series that say what it plots."""
    return x.as_option("categories") | y.as_option("values")


class ChartFigures:
    """Keeps what charts plot that no table holds, until `write` puts it on a hidden sheet."""

    def __init__(self, sheet: str) -> None:
        self._sheet = sheet
        self._columns: list[tuple[str, Sequence[Any]]] = []

    def cells(self, header: str, values: Sequence[Any]) -> Cells:
        """One more column of that sheet."""
        self._columns.append((header, values))
        return Cells(self._sheet, len(self._columns) - 1, 0, values)

    def write(self, workbook: Workbook) -> None:
        """Call it after the last chart."""
        if self._columns:
            rows = itertools.zip_longest(*(values for _, values in self._columns))
            write_table(workbook, self._sheet, [Column(header) for header, _ in self._columns], rows).hide()


def new_chart(
    workbook: Workbook,
    kind: str,
    title: str,
    series: Sequence[tuple[str, Cells, Cells]],
    x_axis: dict[str, Any],
    y_axis: dict[str, Any],
) -> Any:
    """An XlsxWriter chart, not yet placed on a sheet. Each series is a name, its x cells and its y cells."""
    chart = workbook.add_chart(_KINDS[kind])
    for at, (name, x, y) in enumerate(series):
        # A name that starts with = would be taken for a formula.
        chart.add_series({"name": f" {name}", **plotted(x, y), **_series_style(kind, at)})
    if kind == "parity":
        line = {"marker": {"type": "none"}, "line": {"color": "#7F7F7F", "width": 0.75}}
        chart.add_series({"name": " y = x", **plotted(series[0][1], series[0][1]), **line})
    small = {"size": 9, "bold": False}
    common = {"name_font": small, "num_font": small, "label_position": "low", "crossing": "min"}
    crossing = {} if kind in XY_KINDS else {"crossing": None}
    chart.set_title({"name": title, "name_font": {"size": 11}})
    if kind == "tornado":
        # Level bars have their figures on x. The names stand at its `crossing`, from the top down.
        chart.set_x_axis(common | {"major_gridlines": GRIDLINES, "label_position": "high"} | y_axis)
        chart.set_y_axis(common | {"reverse": True, "crossing": None, "major_gridlines": {"visible": False}})
        chart.set_legend({"position": "bottom", "font": small})
        return chart
    chart.set_x_axis(common | x_axis | crossing)
    chart.set_y_axis(common | {"major_gridlines": GRIDLINES} | y_axis)
    chart.set_legend({"position": "bottom", "font": small} if len(series) > 1 else {"none": True})
    return chart


def _series_style(kind: str, index: int) -> dict[str, Any]:
    """Once the colours run out, lines are told apart by their dashes."""
    colour = COLOURS[index % len(COLOURS)]
    if kind == "lines":
        dash = _DASHES[index // len(COLOURS) % len(_DASHES)]
        return {"line": {"color": colour, "width": 1.75, "dash_type": dash}}
    paint = {"fill": {"color": colour}, "border": {"color": colour}}
    if kind in XY_KINDS:
        return {"marker": {"type": _MARKERS[index % len(_MARKERS)], "size": 6, **paint}}
    return {**paint, "gap": 60} | ({"overlap": 100} if kind == "tornado" else {})


def axis_around(values: Sequence[float]) -> dict[str, float]:
    """Round ends close to the figures. Left alone, Excel often starts at 0 and flattens the differences."""
    if not values or min(values) == max(values):
        return {}
    rough = (max(values) - min(values)) / _MOST_STEPS
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return {
        "min": step * math.floor(min(values) / step),
        "max": step * math.ceil(max(values) / step),
        "major_unit": step,
    }
