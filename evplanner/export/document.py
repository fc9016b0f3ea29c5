"""What a printed document is made of. The PDF and the workbook's pages both render it, with measures in points.

Its tables and charts are those of `evplanner.report`, which the window and the terminal show too.
"""

from collections.abc import Sequence
from typing import NamedTuple

from evplanner.export.drawing.colours import BLACK, GREY
from evplanner.export.map.printed import Maps
from evplanner.export.sheet_writer import INK
from evplanner.report import Chart, Section
from evplanner.schema.reporting import Paper

ALERT = "#B00020"
TINT = "#EAF1F8"
"""Behind key figures and totals."""
TABLE_POINTS = 8.5
FIGURE_POINTS = 15
"""The font sizes of tables and of key figures."""


class Style(NamedTuple):
    """How a paragraph looks."""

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
    """A paragraph, in the document's language."""

    text: str
    style: Style = BODY


class KeyFigures(NamedTuple):
    """A row of large figures, each over what it means."""

    figures: Sequence[tuple[str, str]]


class Figure(NamedTuple):
    """A chart, with the table that it plots. The table itself is not shown."""

    section: Section
    chart: Chart


class NewPage:
    """What follows starts a page."""


Block = Text | KeyFigures | Section | Figure | Maps | NewPage


class Part(NamedTuple):
    """One sheet of a workbook, or one chapter of a PDF."""

    sheet: str
    """Its English name."""
    blocks: Sequence[Block]
    is_one_page: bool = False
    is_wide: bool = False
    """Whether its sheet lies on its side, and is as wide as its tables need."""


class Document(NamedTuple):
    """A report in parts. `footer` stands on every page."""

    title: str
    organisation: str
    footer: str
    paper: Paper
    parts: Sequence[Part]
    currency: str
