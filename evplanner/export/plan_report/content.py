"""What a report is made of. All its texts are in the report's language already."""

import re
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.drawing.plan_map import PlanMap
from evplanner.export.drawing.plots import Plot
from evplanner.export.drawing.shapes import BLACK, GREY
from evplanner.export.sheet_writer import INK
from evplanner.schema.reporting import Paper

ALERT = "#B00020"
TINT = "#EAF1F8"
"""Behind key figures and totals."""
TABLE_POINTS = 8.5
FIGURE_POINTS = 15
"""The font sizes of tables and of key figures."""
LEAST_MAP_POINTS = 240
_UNBROKEN = re.compile("[^ \u2e80-\uffef-]+-?|[\u2e80-\uffef]{1,2}")
"""A word up to its hyphen, or two Chinese characters."""
_MOST_FOR_A_WORD = 1 / 6
_WIDTHS_TRIED = 200


class Style(NamedTuple):
    """How a paragraph looks. Its measures are in points."""

    size: float
    colour: str = BLACK
    is_bold: bool = False
    above: float = 4
    """The gap before it."""


TITLE = Style(20, INK, is_bold=True, above=0)
PART_TITLE = Style(16, INK, is_bold=True, above=0)
BYLINE = Style(10, GREY, above=2)
HEADING = Style(11.5, INK, is_bold=True, above=14)
LEAD = Style(12.5, is_bold=True, above=10)
BODY = Style(9.5)
CAUTION = Style(9, ALERT)
NOTE = Style(8, GREY)


class Text(NamedTuple):
    """A paragraph."""

    text: str
    style: Style = BODY


class KeyFigures(NamedTuple):
    """A row of large figures, each over what it means."""

    figures: Sequence[tuple[str, str]]


Cell = str | float | None


class Heading(NamedTuple):
    """Of a table's column, with its unit in its text."""

    text: str
    kind: Literal["text", "number", "share", "plain"] = "number"
    """A plain number has no separators. Text may stand in any column, and is then aligned as that is."""
    decimals: int = 0

    @property
    def is_left(self) -> bool:
        """Whether its column is aligned left."""
        return self.kind in ("text", "plain")

    def shown(self, cell: Cell) -> str:
        """The cell as it is printed."""
        if cell is None or isinstance(cell, str):
            return cell or ""
        if self.kind == "share":
            return f"{cell:.{self.decimals}%}"
        return f"{round(cell, self.decimals) + 0.0:{',' * (self.kind == 'number')}.{self.decimals}f}"


class Table(NamedTuple):
    """Rows under headings. Those whose index is in `strong` stand out, as a total does."""

    headings: Sequence[Heading]
    rows: Sequence[Sequence[Cell]]
    strong: Sequence[int] = ()

    def texts(self) -> list[list[str]]:
        """The rows as they are printed."""
        return [[each.shown(cell) for each, cell in zip(self.headings, row, strict=True)] for row in self.rows]

    def without_blank_columns(self) -> "Table":
        """The same, less the columns in which no row has anything."""
        kept = [at for at in range(len(self.headings)) if any(row[at] not in (None, "") for row in self.rows)]
        return Table([self.headings[at] for at in kept], [[row[at] for at in kept] for row in self.rows], self.strong)

    def least_widths(self, measure: Callable[[str], float], padding: float, room: float) -> Floats:
        """Widths that cut no word or figure, unless it alone would take much of `room`, by the `measure` of a line."""
        least = np.zeros(len(self.headings))
        for at, (heading, texts) in enumerate(zip(self.headings, zip(*self.texts(), strict=True), strict=True)):
            cells = _UNBROKEN.findall(" ".join(texts)) if heading.kind == "text" else texts
            longest = max(map(measure, {"", *_UNBROKEN.findall(heading.text), *cells}))
            least[at] = padding + min(longest, room * _MOST_FOR_A_WORD)
        return least

    def column_widths(self, measure: Callable[[str], float], padding: float, room: float) -> Floats:
        """Widths that fill `room`, by the `measure` of a line. Where they do not all fit, the widest text wraps."""
        least = self.least_widths(measure, padding, room)
        wanted = np.zeros(len(self.headings))
        for at, (heading, texts) in enumerate(zip(self.headings, zip(*self.texts(), strict=True), strict=True)):
            wanted[at] = max(least[at], padding + max(measure(heading.text) / 2, *map(measure, set(texts))))
        if wanted.sum() <= room:
            return wanted + (room - wanted.sum()) / len(wanted)
        tried = np.clip(np.linspace(0, wanted.max(), _WIDTHS_TRIED)[:, None], least, wanted)
        widths = tried[max(int((tried.sum(axis=1) <= room).sum()) - 1, 0)]
        return widths * room / widths.sum()


Block = Text | KeyFigures | Table | Plot | PlanMap
"""A map takes the height that is left of its page."""


class Part(NamedTuple):
    """One sheet, or the pages from one new page on."""

    sheet: str
    """Its English name, from REPORT_SHEETS."""
    blocks: Sequence[Block]


class PlanReport(NamedTuple):
    """`footer` stands on every page."""

    title: str
    organisation: str
    footer: str
    paper: Paper
    parts: Sequence[Part]
