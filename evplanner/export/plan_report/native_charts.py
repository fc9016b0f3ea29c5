"""A report's plot as a chart of Excel's own."""

from typing import Any

from xlsxwriter import Workbook

from evplanner.export.charts import GRIDLINES, ChartFigures, axis_around, plotted
from evplanner.export.drawing.plots import Plot, Series
from evplanner.export.sheet_writer import FONT

_SMALL = {"name": FONT, "size": 8, "bold": False}
_TYPES = {"columns": "column", "bars": "bar", "tornado": "bar", "points": "scatter"}
_NO_LINES = {"major_gridlines": {"visible": False}}


def native_chart(workbook: Workbook, figures: ChartFigures, plot: Plot) -> Any:
    """Not yet placed. Bars carry their figures, and so need no axis for them."""
    chart = workbook.add_chart({"type": _TYPES[plot.kind]})
    for series in plot.series:
        x = figures.cells(plot.title, series.x or plot.categories)
        # A name that starts with = would be taken for a formula.
        chart.add_series(
            {"name": f" {series.name}", **plotted(x, figures.cells(series.name, series.values)), **_look(plot, series)}
        )
    chart.set_title({"name": f" {plot.title}", "name_font": {"name": FONT, "size": 10}})
    chart.set_legend({"position": "bottom", "font": _SMALL} if len(plot.series) > 1 else {"none": True})
    chart.set_chartarea({"border": {"none": True}})
    fonts = {"name_font": _SMALL, "num_font": _SMALL, "label_position": "low"}
    if plot.kind == "points":
        across, up = ([value for each in plot.series for value in getattr(each, name)] for name in ("x", "values"))
        chart.set_x_axis({"name": plot.axes[0], **fonts, **axis_around(across), **_NO_LINES})
        chart.set_y_axis({"name": plot.axes[1], **fonts, **axis_around(up), "major_gridlines": GRIDLINES})
        return chart
    names = {**fonts, **_NO_LINES, "major_tick_mark": "none", "text_axis": True}
    values = {"visible": False, **_NO_LINES}
    if plot.kind == "columns":
        chart.set_x_axis(names)
        chart.set_y_axis(values)
    else:
        room = (max(plot.figures) - min(plot.figures)) / 8 or 1
        ends = {"min": min(plot.figures) - room * (plot.kind == "tornado"), "max": max(plot.figures) + room}
        # Level bars have their figures on x. The names stand at its `crossing`, from the top down.
        chart.set_x_axis({**values, **ends, "crossing": plot.base})
        chart.set_y_axis({**names, "reverse": True})
    return chart


def _look(plot: Plot, series: Series) -> dict[str, Any]:
    paint = {"fill": {"color": series.colour}, "border": {"color": series.colour}}
    if plot.kind == "points":
        joined = {"line": {"color": series.colour, "width": 1}} if plot.is_joined else {}
        return {"marker": {"type": "circle", "size": 9 if series.labels else 5, **paint}, **joined}
    form = f"#,##0.{'0' * plot.decimals}".rstrip(".") + (f'"{plot.suffix}"' if plot.suffix else "")
    labels = {"value": True, "num_format": form, "font": _SMALL, "position": "outside_end"}
    return {**paint, "gap": 40, "data_labels": labels} | ({"overlap": 100} if plot.kind == "tornado" else {})
