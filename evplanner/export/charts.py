"""A table's chart as one of Excel's own."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from evplanner.export.drawing.colours import GREY
from evplanner.export.drawing.plots import axis_around
from evplanner.export.sheet_writer import FONT, as_typed, metric_format, write_table
from evplanner.report import Chart, Section

_KINDS = {
    "lines": {"type": "scatter", "subtype": "straight"},
    "points": {"type": "scatter"},
    "bars": {"type": "column"},
    "level": {"type": "bar"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "tornado": {"type": "bar"},
    "parity": {"type": "scatter"},
}
_MARKERS = ("circle", "square", "diamond", "triangle")
_DASHES = ("solid", "dash", "square_dot")
_SMALL = {"name": FONT, "size": 8, "bold": False}
_AXIS = {"name_font": _SMALL, "num_font": _SMALL, "label_position": "low", "major_gridlines": {"visible": False}}
_GRIDLINES = {"major_gridlines": {"visible": True, "line": {"color": "#E3E3E3"}}}
_MOST_LABELLED_BARS = 30
"""With no more, each bar carries its figure, and they need no axis."""


class ChartFigures:
    """Knows where the figures of charts stand. Those that no sheet holds are kept until `write`."""

    def __init__(self, sheet: str) -> None:
        self._sheet = sheet
        self._columns: list[tuple[str, Sequence[Any]]] = []
        self.sheets: dict[str, str] = {}
        """The name of the sheet that holds each section's table, by the section's name."""

    def cells(self, option: str, section: Section, name: str, rows: range) -> dict[str, Any]:
        """Return a series' option for these rows of a column. The values go in too: a preview reads no sheet."""
        values = section.shown(name)[rows.start : rows.stop]
        if section.name in self.sheets:
            sheet = self.sheets[section.name]
            column = section.names.index(name)
            start = rows.start
        else:
            self._columns.append((section.column(name).label, values))
            sheet = self._sheet
            column = len(self._columns) - 1
            start = 0
        is_text = all(isinstance(value, str) for value in values)
        known = [value if is_text or _is_finite(value) else None for value in values]
        return {option: [sheet, start + 1, column, start + len(known), column], f"{option}_data": known}

    def write(self, workbook: Workbook) -> None:
        """Add a hidden sheet with the figures that were kept. Call it after the last chart."""
        if self._columns:
            rows = itertools.zip_longest(*(values for _, values in self._columns))
            write_table(workbook, self._sheet, [as_typed(header) for header, _ in self._columns], rows).hide()


def _is_finite(value: Any) -> bool:
    return isinstance(value, int | float) and math.isfinite(value)


def excel_chart(workbook: Workbook, figures: ChartFigures, section: Section, chart: Chart) -> Any:
    """Return an XlsxWriter chart, not yet placed on a sheet."""
    _, language, currency, _ = workbook.printing
    made = workbook.add_chart(_KINDS[chart.kind])
    series = list(section.series(chart))
    has_labels = chart.kind in ("bars", "level", "tornado") and len(section.figures(chart.y)) <= _MOST_LABELLED_BARS
    for at, one in enumerate(series):
        options = figures.cells("categories", section, chart.x, one.rows) | _look(chart, at, len(one.rows))
        if has_labels:
            form = metric_format(section.column(one.y))
            options["data_labels"] = {"value": True, "num_format": form, "font": _SMALL, "position": "outside_end"}
        # A name that starts with = would be taken for a formula.
        name = f" {language.say(one.name) if chart.by is None else one.name}"
        made.add_series({"name": name, **figures.cells("values", section, one.y, one.rows), **options})
    if chart.kind == "parity":
        cells = (figures.cells(option, section, chart.x, series[0].rows) for option in ("categories", "values"))
        line = {"marker": {"type": "none"}, "line": {"color": GREY, "width": 0.75}}
        made.add_series({"name": " y = x", **next(cells), **next(cells), **line})
    made.set_title({"name": f" {language.say(chart.title)}", "name_font": {"name": FONT, "size": 10}})
    made.set_legend({"position": "bottom", "font": _SMALL} if len(series) > 1 else {"none": True})
    made.set_chartarea({"border": {"none": True}})

    def axis(names: tuple[str, ...]) -> dict[str, Any]:
        title = language.axis_title(section, names, currency)
        return _AXIS | {"name": title or None, "num_format": metric_format(section.column(names[0]))}

    values = axis(chart.y) | ({"visible": False, "name": None} if has_labels else _GRIDLINES)
    if chart.has_figures_across:
        made.set_x_axis(axis((chart.x,)) | axis_around(section.figures((chart.x,))) | {"crossing": "min"})
        made.set_y_axis(values | axis_around(section.figures(chart.y)) | {"crossing": "min"})
    elif chart.kind in ("level", "tornado"):
        base = section.column(chart.y[0]).shown(chart.base)
        ends = [base, *section.figures(chart.y)]
        room = (max(ends) - min(ends)) / 8 or 1
        # Level bars have their figures on x. The names stand at its `crossing`, from the top down.
        least = min(ends) - room * (chart.kind == "tornado")
        made.set_x_axis(values | {"min": least, "max": max(ends) + room, "crossing": base})
        made.set_y_axis(_AXIS | {"major_tick_mark": "none", "text_axis": True, "reverse": True})
    else:
        made.set_x_axis(axis((chart.x,)) | {"major_tick_mark": "none", "text_axis": True})
        made.set_y_axis(values)
    return made


def _look(chart: Chart, index: int, points: int) -> dict[str, Any]:
    """Once the colours run out, lines are told apart by their dashes. A series of one point is drawn larger."""
    colour = chart.colour(index)
    if chart.kind == "lines":
        dash = _DASHES[index // len(chart.colours) % len(_DASHES)]
        return {"line": {"color": colour, "width": 1.75, "dash_type": dash}}
    paint = {"fill": {"color": colour}, "border": {"color": colour}}
    if chart.has_figures_across:
        return {"marker": {"type": _MARKERS[index % len(_MARKERS)], "size": 6 if points > 1 else 9, **paint}}
    return {**paint, "gap": 50} | ({"overlap": 100} if chart.kind == "tornado" else {})
