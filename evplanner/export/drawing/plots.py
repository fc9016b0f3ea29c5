"""A table's chart as a drawing for a printed page."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.drawing.colours import GREY, PALE
from evplanner.export.drawing.shapes import Drawing, Inset, Item, Label, Sign, box, legend, likely_width, line
from evplanner.export.language import Language
from evplanner.report import Chart, Section
from evplanner.schema.metrics import Metric
from evplanner.wording import brief, figure

_TITLE_HEIGHT = 22
_SIZE = 7.5
_LINE = 12
_GROUP_SHARE = 0.72
"""Of the distance between two groups of bars, what the bars take."""
_LONGEST_NAME = 50
_TICK_DIGITS = 8
_POINTS_HEIGHT = 230
_COLUMNS_HEIGHT = 180
_BAR_HEIGHT = 11
_MOST_STEPS = 5
"""Between an axis's least and greatest figure."""


class _Bars(NamedTuple):
    """For each series its colour and a figure for each category, which is NaN where it is not known."""

    categories: list[str]
    series: list[tuple[str, Floats]]
    metric: Metric
    base: float

    @property
    def figures(self) -> list[float]:
        return [self.base, *(value for _, values in self.series for value in values if np.isfinite(value))]


def axis_around(values: Sequence[float]) -> dict[str, float]:
    """Return an axis's round ends close to the figures, and its step. One that starts at 0 flattens differences."""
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


def chart_height(section: Section, chart: Chart) -> float:
    """Return the height in points that the chart needs."""
    if chart.kind not in ("level", "tornado"):
        return _POINTS_HEIGHT if chart.has_figures_across else _COLUMNS_HEIGHT
    bars = len(chart.y) if chart.kind == "level" else 1.5
    return _TITLE_HEIGHT + 2 * _LINE + len(section.rows) * bars * _BAR_HEIGHT / _GROUP_SHARE


def plotted(values: Sequence[Any]) -> Floats:
    """Return a column's cells as figures, with NaN for text, blanks and infinity."""
    return np.array([each if isinstance(each, int | float) and math.isfinite(each) else np.nan for each in values])


def draw_chart(section: Section, chart: Chart, width: float, currency: str, language: Language) -> Drawing:
    """Return the chart at this width in points, and at its own height."""
    height = chart_height(section, chart)
    series = list(section.series(chart))
    shape = "circle" if chart.has_figures_across else "square"
    names = [one.name if chart.by else language.say(one.name) for one in series]
    key = legend([(Sign(shape, chart.colour(at)), name) for at, name in enumerate(names) if len(names) > 1], width)
    bottom = height - key.height - 4
    if chart.has_figures_across:
        axes = [language.axis_title(section, names, currency) for names in ((chart.x,), chart.y)]
        items = _points(section, chart, axes, width, bottom)
    else:
        categories = [brief(section.column(chart.x).text(each), _LONGEST_NAME) for each in section.values(chart.x)]
        values = [(chart.colour(at), plotted(section.values(name))) for at, name in enumerate(chart.y)]
        bars = _Bars(categories, values, section.column(chart.y[0]), chart.base)
        is_level = chart.kind in ("level", "tornado")
        items = _level_bars(bars, chart.kind == "level", width, bottom) if is_level else _columns(bars, width, bottom)
    title = Label(0, _LINE / 2 + 2, language.say(chart.title), 9.5, align="left", is_bold=True)
    return Drawing(width, height, [title, *items, Inset(0, height - key.height, key)])


def _scale(values: Sequence[float], start: float, end: float) -> Callable[[float], float]:
    """From figures to places: the least is at `start`, and the greatest at `end`."""
    low = min(values)
    span = max(values) - low or 1.0
    return lambda value: start + (value - low) / span * (end - start)


def _columns(bars: _Bars, width: float, bottom: float) -> list[Item]:
    text = bars.metric.text
    below_zero = _LINE if min(bars.figures) < 0 else 0
    y_of = _scale(bars.figures, bottom - _LINE - below_zero, _TITLE_HEIGHT + _LINE)
    pitch = width / len(bars.categories)
    thickness = _GROUP_SHARE * pitch / len(bars.series)
    widest = max(likely_width(each, _SIZE) for each in (*bars.categories, *map(text, bars.figures)))
    step = int(widest // pitch) + 1
    items: list[Item] = []
    for at, category in enumerate(bars.categories):
        for place, (colour, values) in enumerate(bars.series):
            if not np.isfinite(value := values[at]):
                continue
            left = pitch * (at + (1 - _GROUP_SHARE) / 2) + place * thickness
            items.append(Sign("square", colour).along([box(left, y_of(0), left + thickness, y_of(value))]))
            if at % step == 0:
                y = y_of(value) + (_LINE if value < 0 else -_LINE) / 2
                items.append(Label(left + thickness / 2, y, text(value), _SIZE))
        if at % step == 0:
            items.append(Label(pitch * (at + 1 / 2), bottom - _LINE / 3, category, _SIZE, GREY))
    return [*items, line((0, y_of(0)), (width, y_of(0)), colour=GREY)]


def _level_bars(bars: _Bars, has_lanes: bool, width: float, bottom: float) -> list[Item]:
    """Without lanes, a category's bars share one line, as a tornado's do."""
    text = bars.metric.text
    left = max(likely_width(name, _SIZE) for name in bars.categories) + 8
    text_room = max(likely_width(text(value), _SIZE) for value in bars.figures) + 6
    x_of = _scale(bars.figures, left + text_room * (min(bars.figures) < bars.base), width - text_room)
    pitch = (bottom - _TITLE_HEIGHT) / len(bars.categories)
    lanes = len(bars.series) if has_lanes else 1
    thickness = _GROUP_SHARE * pitch / lanes
    items: list[Item] = []
    for at, name in enumerate(bars.categories):
        items.append(Label(left - 6, _TITLE_HEIGHT + pitch * (at + 1 / 2), name, _SIZE, align="right"))
        known = [(place, colour, each[at]) for place, (colour, each) in enumerate(bars.series) if np.isfinite(each[at])]
        # Two bars of a tornado may point the same way. The shorter then lies on top, with no figure.
        sides = set()
        for place, colour, value in sorted(known, key=lambda one: -abs(one[2] - bars.base)):
            top = _TITLE_HEIGHT + pitch * (at + (1 - _GROUP_SHARE) / 2) + place % lanes * thickness
            items.append(Sign("square", colour).along([box(x_of(bars.base), top, x_of(value), top + thickness)]))
            is_left = value < bars.base
            if (place % lanes, is_left) not in sides:
                sides.add((place % lanes, is_left))
                label = Label(x_of(value) + 3, top + thickness / 2, text(value), _SIZE, align="left")
                items.append(label._replace(x=x_of(value) - 3, align="right") if is_left else label)
    return [*items, line((x_of(bars.base), _TITLE_HEIGHT), (x_of(bars.base), bottom), colour=GREY)]


def _ticks(section: Section, names: tuple[str, ...]) -> dict[float, str]:
    values = section.figures(names)
    axis = axis_around(values) or axis_around([min(values) - 1, max(values) + 1])
    factor, sign = (100, "%") if section.column(names[0]).is_share else (1, "")
    ticks = np.arange(axis["min"], axis["max"] + axis["major_unit"] / 2, axis["major_unit"]).tolist()
    return {tick: figure(round(factor * tick, _TICK_DIGITS), _TICK_DIGITS) + sign for tick in ticks}


def _points(section: Section, chart: Chart, axes: Sequence[str], width: float, bottom: float) -> list[Item]:
    across = _ticks(section, (chart.x,))
    up = _ticks(section, chart.y)
    left = max(likely_width(text, _SIZE) for text in up.values()) + 8
    right = width - 2 * _LINE
    base = bottom - 2 * _LINE
    x_of = _scale(list(across), left, right)
    y_of = _scale(list(up), base, _TITLE_HEIGHT + 1.5 * _LINE)
    items: list[Item] = [
        Label(0, _TITLE_HEIGHT + 2, axes[1], _SIZE, GREY, "left"),
        Label((left + right) / 2, bottom - _LINE / 3, axes[0], _SIZE, GREY),
    ]
    for tick, text in up.items():
        items.append(line((left, y_of(tick)), (right, y_of(tick)), colour=PALE))
        items.append(Label(left - 4, y_of(tick), text, _SIZE, GREY, "right"))
    items += [Label(x_of(tick), base + _LINE * 2 / 3, text, _SIZE, GREY) for tick, text in across.items()]
    for at, one in enumerate(section.series(chart)):
        x, y = (plotted(section.shown(name))[one.rows] for name in (chart.x, one.y))
        centres = np.column_stack([list(map(x_of, x)), list(map(y_of, y))])[np.isfinite(x + y)]
        if chart.kind == "lines" and len(centres) > 1:
            items.append(line(*map(tuple, centres.tolist()), colour=chart.colour(at), width=1))
        items.append(Sign("circle", chart.colour(at)).at(centres, 2.2 if len(one.rows) > 1 else 3.8))
    return items
