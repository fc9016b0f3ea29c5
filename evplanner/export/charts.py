"""Native Excel charts of a sheet's columns."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from evplanner.report import COLOURS

_KINDS = {
    "lines": {"type": "scatter", "subtype": "straight"},
    "points": {"type": "scatter"},
    "bars": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
}
_MARKERS, _DASHES = ("circle", "square", "diamond", "triangle"), ("solid", "dash", "square_dot")

Cells = list[Any]
"""A sheet's name, then the first row and column, and the last."""


def column_cells(sheet: Any, column: int, rows: range) -> Cells:
    """Rows count from 0 under the header."""
    return [sheet.get_name(), rows.start + 1, column, rows.stop, column]


def new_chart(
    workbook: Workbook,
    kind: str,
    title: str,
    series: Sequence[tuple[str, Cells, Cells]],
    x_axis: dict[str, Any],
    y_axis: dict[str, Any],
) -> Any:
    """Each series is a name, its x cells and its y cells."""
    chart = workbook.add_chart(_KINDS[kind])
    for at, ((name, x, y), colour) in enumerate(zip(series, itertools.cycle(COLOURS))):
        paint = {"fill": {"color": colour}, "border": {"color": colour}}
        look: dict[str, Any] = paint | {"gap": 60}
        if kind == "lines":
            look = {"line": {"color": colour, "width": 1.75, "dash_type": _DASHES[at // len(COLOURS) % len(_DASHES)]}}
        elif kind == "points":
            look = {"marker": {"type": _MARKERS[at % len(_MARKERS)], "size": 6, **paint}}
        # A name that starts with = would be taken for a formula.
        chart.add_series({"name": f" {name}", "categories": x, "values": y, **look})
    small, grid = {"size": 9, "bold": False}, {"visible": True, "line": {"color": "#E3E3E3"}}
    common = {"name_font": small, "num_font": small, "label_position": "low", "crossing": "min"}
    chart.set_title({"name": title, "name_font": {"size": 11}})
    chart.set_x_axis(common | x_axis | ({} if kind in ("lines", "points") else {"crossing": None}))
    chart.set_y_axis(common | {"major_gridlines": grid} | y_axis)
    chart.set_legend({"position": "bottom", "font": small} if len(series) > 1 else {"none": True})
    return chart


def axis_around(values: Sequence[float]) -> dict[str, float]:
    """Round ends close to the figures. Left alone, Excel often starts at 0 and flattens the differences."""
    if not values or min(values) == max(values):
        return {}
    rough = (max(values) - min(values)) / 5
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return {
        "min": step * math.floor(min(values) / step),
        "max": step * math.ceil(max(values) / step),
        "major_unit": step,
    }
