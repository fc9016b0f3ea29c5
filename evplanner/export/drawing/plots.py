"""A chart with its figures, and its drawing for a printed page."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.charts import axis_around
from evplanner.export.drawing.shapes import GREY, PALE, Drawing, Item, Label, Sign, box, legend, likely_width, line
from evplanner.wording import figure

_TITLE_HEIGHT = 22
_SIZE = 7.5
_LINE = 12
_GROUP_SHARE = 0.72
"""Of the distance between two groups of bars, what the bars take."""
_LONGEST_NAME = 28
_TICK_DIGITS = 8
_POINTS_HEIGHT = 230
_COLUMNS_HEIGHT = 180
_BAR_HEIGHT = 11


class Series(NamedTuple):
    """One colour of a chart. A figure that is not known is NaN."""

    name: str
    colour: str
    values: Sequence[float]
    x: Sequence[float] = ()
    """Of points."""
    labels: Sequence[str] = ()
    """Beside points, which are then larger."""


class Plot(NamedTuple):
    """A chart whose figures are in the unit that its titles name."""

    title: str
    kind: Literal["columns", "bars", "tornado", "points"]
    """Bars lie level. A tornado's start at `base`, on one line for each category."""
    series: Sequence[Series]
    categories: Sequence[str] = ()
    decimals: int = 0
    suffix: str = ""
    """After each figure, such as %."""
    base: float = 0.0
    axes: tuple[str, str] = ("", "")
    """The titles of x and y, for points."""
    is_joined: bool = False
    """Whether a line runs through the points of each series."""

    @property
    def height(self) -> float:
        """In points."""
        if self.kind in ("points", "columns"):
            return _POINTS_HEIGHT if self.kind == "points" else _COLUMNS_HEIGHT
        bars = len(self.series) if self.kind == "bars" else 1.5
        return _TITLE_HEIGHT + 2 * _LINE + len(self.categories) * bars * _BAR_HEIGHT / _GROUP_SHARE

    @property
    def figures(self) -> list[float]:
        """All that are known, with the base."""
        return [self.base, *(value for each in self.series for value in each.values if np.isfinite(value))]

    def text(self, value: float) -> str:
        """A figure as it stands at its bar."""
        return f"{round(value, self.decimals) + 0.0:,.{self.decimals}f}{self.suffix}"


def draw_plot(plot: Plot, width: float) -> Drawing:
    """At this width in points, and its own height."""
    shape = "circle" if plot.kind == "points" else "square"
    entries = [(Sign(shape, each.colour), each.name) for each in plot.series] if len(plot.series) > 1 else []
    items, bottom = legend(entries, width, plot.height)
    items.append(Label(0, _LINE / 2 + 2, plot.title, 9.5, align="left", is_bold=True))
    draw = {"columns": _columns, "points": _points}.get(plot.kind, _level_bars)
    return Drawing(width, plot.height, items + draw(plot, width, bottom - 4))


def _scale(values: Sequence[float], start: float, end: float) -> Callable[[float], float]:
    """From figures to places: the least is at `start`, and the greatest at `end`."""
    low = min(values)
    span = max(values) - low or 1.0
    return lambda value: start + (value - low) / span * (end - start)


def _columns(plot: Plot, width: float, bottom: float) -> list[Item]:
    below_zero = _LINE if min(plot.figures) < 0 else 0
    y_of = _scale(plot.figures, bottom - _LINE - below_zero, _TITLE_HEIGHT + _LINE)
    pitch = width / len(plot.categories)
    thickness = _GROUP_SHARE * pitch / len(plot.series)
    widest = max(likely_width(text, _SIZE) for text in (*plot.categories, *map(plot.text, plot.figures)))
    step = int(widest // pitch) + 1
    items: list[Item] = []
    for at, category in enumerate(plot.categories):
        for place, each in enumerate(plot.series):
            if not np.isfinite(value := each.values[at]):
                continue
            left = pitch * (at + (1 - _GROUP_SHARE) / 2) + place * thickness
            items.append(Sign("square", each.colour).along([box(left, y_of(0), left + thickness, y_of(value))]))
            if at % step == 0:
                y = y_of(value) + (_LINE if value < 0 else -_LINE) / 2
                items.append(Label(left + thickness / 2, y, plot.text(value), _SIZE))
        if at % step == 0:
            items.append(Label(pitch * (at + 1 / 2), bottom - _LINE / 3, category, _SIZE, GREY))
    return [*items, line((0, y_of(0)), (width, y_of(0)), colour=GREY)]


def _level_bars(plot: Plot, width: float, bottom: float) -> list[Item]:
    names = [name[:_LONGEST_NAME] for name in plot.categories]
    left = max(likely_width(name, _SIZE) for name in names) + 8
    text_room = max(likely_width(plot.text(value), _SIZE) for value in plot.figures) + 6
    x_of = _scale(plot.figures, left + text_room * (min(plot.figures) < plot.base), width - text_room)
    pitch = (bottom - _TITLE_HEIGHT) / len(names)
    lanes = len(plot.series) if plot.kind == "bars" else 1
    thickness = _GROUP_SHARE * pitch / lanes
    items: list[Item] = []
    for at, name in enumerate(names):
        items.append(Label(left - 6, _TITLE_HEIGHT + pitch * (at + 1 / 2), name, _SIZE, align="right"))
        known = [(place, each) for place, each in enumerate(plot.series) if np.isfinite(each.values[at])]
        # Two bars of a tornado may point the same way. The shorter then lies on top, with no figure.
        sides = set()
        for place, each in sorted(known, key=lambda one: -abs(one[1].values[at] - plot.base)):
            value = each.values[at]
            top = _TITLE_HEIGHT + pitch * (at + (1 - _GROUP_SHARE) / 2) + place % lanes * thickness
            items.append(Sign("square", each.colour).along([box(x_of(plot.base), top, x_of(value), top + thickness)]))
            is_left = value < plot.base
            if (place % lanes, is_left) not in sides:
                sides.add((place % lanes, is_left))
                label = Label(x_of(value) + 3, top + thickness / 2, plot.text(value), _SIZE, align="left")
                items.append(label._replace(x=x_of(value) - 3, align="right") if is_left else label)
    return [*items, line((x_of(plot.base), _TITLE_HEIGHT), (x_of(plot.base), bottom), colour=GREY)]


def _ticks(values: Sequence[float]) -> Floats:
    axis = axis_around(values) or axis_around([min(values) - 1, max(values) + 1])
    return np.arange(axis["min"], axis["max"] + axis["major_unit"] / 2, axis["major_unit"])


def _points(plot: Plot, width: float, bottom: float) -> list[Item]:
    across = _ticks([value for each in plot.series for value in each.x]).tolist()
    up = _ticks([value for each in plot.series for value in each.values]).tolist()
    texts = {tick: figure(round(tick, _TICK_DIGITS), _TICK_DIGITS) for tick in (*across, *up)}
    left = max(likely_width(texts[tick], _SIZE) for tick in up) + 8
    right = width - 2 * _LINE
    base = bottom - 2 * _LINE
    x_of = _scale(across, left, right)
    y_of = _scale(up, base, _TITLE_HEIGHT + 1.5 * _LINE)
    items: list[Item] = [
        Label(0, _TITLE_HEIGHT + 2, plot.axes[1], _SIZE, GREY, "left"),
        Label((left + right) / 2, bottom - _LINE / 3, plot.axes[0], _SIZE, GREY),
    ]
    for tick in up:
        items.append(line((left, y_of(tick)), (right, y_of(tick)), colour=PALE))
        items.append(Label(left - 4, y_of(tick), texts[tick], _SIZE, GREY, "right"))
    items += [Label(x_of(tick), base + _LINE * 2 / 3, texts[tick], _SIZE, GREY) for tick in across]
    for each in plot.series:
        centres = np.column_stack([list(map(x_of, each.x)), list(map(y_of, each.values))])
        if plot.is_joined and len(centres) > 1:
            items.append(line(*map(tuple, centres.tolist()), colour=each.colour))
        items.append(Sign("circle", each.colour).at(centres, 3.6 if each.labels else 2.2))
        for (x, y), text in zip(centres.tolist(), each.labels, strict=False):
            items.append(Label(x + 5, y - 6, text, _SIZE, align="left", has_halo=True))
    return items
