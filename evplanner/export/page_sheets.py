"""A document's parts as sheets that read as printed pages. Its measures are in points."""

import io
import math
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.arrays import Floats
from evplanner.export.charts import ChartFigures, excel_chart
from evplanner.export.document import FIGURE_POINTS, HEADING, TABLE_POINTS, TINT, Block, Figure, KeyFigures, Part, Text
from evplanner.export.drawing.colours import GREY, PALE
from evplanner.export.drawing.picture import picture_of
from evplanner.export.drawing.plots import chart_height
from evplanner.export.drawing.shapes import likely_width
from evplanner.export.map.printed import Maps
from evplanner.export.paging import GAP, Strip, pages_of, strips_of
from evplanner.export.sheet_writer import HEADER, INK, MARGIN_INCHES, metric_format, new_sheet, set_footer, write_cell
from evplanner.messages import msg
from evplanner.report import Amount, Section
from evplanner.schema.reporting import POINTS_AN_INCH
from evplanner.wording import listing

_PIXELS_A_POINT = 4 / 3
_LINE_SPACING = 1.3
_CELL_PADDING = 10
_INDENT = 10
_GRID = 4
"""The edges of all columns of a sheet are multiples of this, so that none is too narrow to see."""
_TALLEST_ROW = 400
_PAGE_SHARE = 0.96
"""Of a page's height, what is filled: programs differ a little in their measures."""
_PROSE_SHARE = 0.9
"""Running text is this much narrower than a label may be."""
_SPACE_EMS = 0.28
_BOLD_WIDTH = 1.08
_UNBROKEN = re.compile("[^ \u2e80-\uffef-]+-?|[\u2e80-\uffef]{1,2}")
"""A word up to its hyphen, or two Chinese characters."""
_MOST_FOR_A_WORD = 90
_WIDTHS_TRIED = 200
_LINED: dict[str, Any] = {"bottom": 1, "bottom_color": PALE}
_STRONG: dict[str, Any] = {"bold": True, "bg_color": TINT}

_Cells = Sequence[tuple[Any, dict[str, Any]]]
"""Each value with its look."""


def write_part(workbook: Workbook, part: Part, figures: ChartFigures, footer: str = "", sheet: Any = None) -> list[str]:
    """Write the part on a new sheet, or on this empty one. Returns a sentence on any text that its maps lack."""
    page = _PageSheet(workbook, part, figures, sheet)
    set_footer(page.sheet, footer)
    page.write()
    names = listing(list(dict.fromkeys(page.left_out)))
    return [msg("The map leaves out text that this computer has no font for: {0}.", names)] if names else []


def _lines(text: str, size: float, width: float) -> int:
    """Excel does not fit a row's height to merged cells, so wrapping is worked out here."""
    if _PROSE_SHARE * likely_width(text, size) < width:
        return 1
    lines = 1
    used = 0.0
    for word in text.split(" "):
        length = _PROSE_SHARE * likely_width(word, size) + size * _SPACE_EMS
        if used and used + length > width and length <= width:
            lines += 1
            used = 0.0
        used += length
        more, used = divmod(used, width)
        lines += int(more)
    return lines


def _width_ranges(section: Section, texts: Sequence[Sequence[str]]) -> tuple[Floats, Floats]:
    """For each column, the width that cuts no word or figure, and that at which nothing but its header wraps."""
    measure = partial(likely_width, size=TABLE_POINTS * _BOLD_WIDTH)
    least, wanted = np.zeros((2, len(section.columns)))
    for at, (header, *cells) in enumerate(zip(*texts, strict=True)):
        words = _UNBROKEN.findall(" ".join({header, *(cells if section.is_left(at) else ())}))
        longest = min(max(map(measure, words), default=0), _MOST_FOR_A_WORD)
        widest = max(map(measure, set(cells)), default=0)
        # A figure that does not fit is shown as ###.
        has_figures = not all(isinstance(row[at], str | None) for row in section.rows)
        is_indented = at > 0 and section.is_left(at) and not section.is_left(at - 1)
        least[at] = _CELL_PADDING + _INDENT * is_indented + max(longest, widest if has_figures else 0)
        wanted[at] = max(least[at], _CELL_PADDING + max(measure(header) / 2, widest))
    return least, wanted


def _fitted(least: Floats, wanted: Floats, room: float) -> Floats:
    """Widths that fill `room`, which holds the `least` ones. Where not all that are wanted fit, the widest wrap."""
    tried = np.clip(np.linspace(0, wanted.max(), _WIDTHS_TRIED)[:, None], least, wanted)
    widths = tried[max(int((tried.sum(axis=1) <= room).sum()) - 1, 0)]
    return widths + (room - widths.sum()) / len(widths)


class _PageSheet:
    """Its columns have the edges of every table on it, so a cell is merged only where tables differ."""

    def __init__(self, workbook: Workbook, part: Part, figures: ChartFigures, sheet: Any) -> None:
        self._workbook = workbook
        self._part = part
        self._figures = figures
        paper, self._language, self._currency, _ = workbook.printing
        self.sheet = sheet or new_sheet(workbook, self._language.sheet(part.sheet), part.is_wide)
        self.left_out: list[str] = []
        tables = [block for block in part.blocks if isinstance(block, Section)]
        self._texts = {id(each): self._language.texts(each, self._currency) for each in tables}
        self._ranges = {id(each): _width_ranges(each, self._texts[id(each)]) for each in tables}
        margins = 2 * MARGIN_INCHES * POINTS_AN_INCH
        across, down = (paper.height, paper.width) if part.is_wide else (paper.width, paper.height)
        # A sheet that needs more than the page's width is printed smaller.
        needed = max([across - margins, *(least.sum() + _GRID for least, _ in self._ranges.values())])
        self.width: float = needed // _GRID * _GRID
        self._height = _PAGE_SHARE * (down - margins) * needed / (across - margins)
        self._edges = np.unique(np.concatenate([self._edges_of(block) for block in part.blocks]))
        self._formats: dict[str, Any] = {}
        self._row = 0

    def _edges_of(self, block: Block) -> Floats:
        widths = np.array([self.width])
        if isinstance(block, KeyFigures):
            widths = np.full(len(block.figures), self.width / len(block.figures))
        elif isinstance(block, Section):
            widths = _fitted(*self._ranges[id(block)], self.width)
        return np.round(np.cumsum([0, *widths]) / _GRID) * _GRID

    def write(self) -> None:
        sheet = self.sheet
        sheet.hide_gridlines(2)
        sheet.set_tab_color(INK)
        for column, width in enumerate(np.diff(self._edges).tolist()):
            sheet.set_column_pixels(column, column, round(_PIXELS_A_POINT * width))
        strips = strips_of(self._part.blocks, self)
        is_one_page = self._part.is_one_page
        height = max(self._height, sum(strip.height for strip in strips) + 2) if is_one_page else self._height
        starts = []
        for page in pages_of(strips, height):
            starts.append(self._row)
            for strip in page:
                row = self._row
                strip.paint(0, strip.height)
                if row == self._row:
                    self._write_gap(strip.height)
        sheet.fit_to_pages(1, int(is_one_page))
        sheet.set_h_pagebreaks(starts[1:])
        sheet.print_area(0, 0, self._row - 1, len(self._edges) - 2)

    def _format(self, look: dict[str, Any]) -> Any:
        key = repr(look)
        if key not in self._formats:
            usual = {"font_size": TABLE_POINTS, "text_wrap": True, "valign": "vcenter"}
            self._formats[key] = self._workbook.add_format(usual | look)
        return self._formats[key]

    def _write_row(self, edges: Floats, cells: _Cells, _: float, height: float) -> None:
        columns = np.searchsorted(self._edges, edges).tolist()
        self.sheet.set_row(self._row, height)
        for (value, look), first, end in zip(cells, columns, columns[1:], strict=False):
            style = self._format(look)
            if end - first > 1:
                self.sheet.merge_range(self._row, first, self._row, end - 1, "", style)
            self.sheet.write_blank(self._row, first, None, style)
            write_cell(self.sheet, self._row, first, None if value == "" else value, style)
        self._row += 1

    def _write_gap(self, height: float) -> None:
        """A row with no cell would not be written, nor its height."""
        self._write_row(self._edges[:2], [(None, {})], 0, height)

    def paragraph(self, text: Text) -> Strip:
        style = text.style
        lines = _lines(text.text, style.size * (_BOLD_WIDTH if style.is_bold else 1), self.width)
        look = {
            "font_size": style.size,
            "font_color": style.colour,
            "bold": style.is_bold,
            "valign": "bottom" if style is HEADING else "vcenter",
            "reading_order": 1,
        }
        height = min(style.above + _LINE_SPACING * style.size * lines + 2, _TALLEST_ROW)
        return Strip(height, partial(self._write_row, self._edges[[0, -1]], [(text.text, look)]))

    def tiles(self, figures: KeyFigures) -> Strip:
        tile = {"bg_color": TINT, "align": "center", "left": 5, "right": 5, "border_color": "#FFFFFF"}
        large = tile | {"font_size": FIGURE_POINTS, "bold": True, "font_color": INK, "valign": "bottom"}
        small = tile | {"font_color": GREY, "valign": "top"}
        heights = GAP, 2 * FIGURE_POINTS, 3 * TABLE_POINTS, GAP / 2
        edges = self._edges_of(figures)

        def paint(*_: float) -> None:
            self._write_gap(heights[0])
            self._write_row(edges, [(figure, large) for figure, _ in figures.figures], 0, heights[1])
            self._write_row(edges, [(meaning, small) for _, meaning in figures.figures], 0, heights[2])
            self._write_gap(heights[3])

        return Strip(sum(heights), paint)

    def rows(self, section: Section) -> list[Strip]:
        edges = self._edges_of(section)
        room = (np.diff(edges) - _CELL_PADDING / 2).tolist()
        texts = self._texts[id(section)]
        are_left = list(map(section.is_left, range(len(section.columns))))
        # Text would touch the figures on its left.
        looks: list[dict[str, Any]] = [
            {"align": "left" if is_left else "right", "indent": int(is_left and not follows_text)}
            for is_left, follows_text in zip(are_left, [True, *are_left], strict=False)
        ]

        def strip(cells: _Cells, shown: Sequence[str]) -> Strip:
            lines = max(_lines(text, TABLE_POINTS, each) for text, each in zip(shown, room, strict=True))
            return Strip(_LINE_SPACING * TABLE_POINTS * lines + 4, partial(self._write_row, edges, cells))

        def cell(at: int, value: Any, text: str, lined: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
            metric = value.metric if isinstance(value, Amount) else section.columns[at]
            if isinstance(value, str | None) or not math.isfinite(value):
                return text, looks[at] | lined | {"num_format": "General;;;@_i"}
            form = ";".join(f"{each}_i" for each in metric_format(metric).split(";"))
            return metric.shown(value), looks[at] | lined | {"num_format": form}

        strips = [strip([(text, look | HEADER) for text, look in zip(texts[0], looks, strict=True)], texts[0])]
        for number, (row, shown) in enumerate(zip(section.rows, texts[1:], strict=True)):
            lined = _LINED | _STRONG if number in section.strong else _LINED
            strips.append(
                strip([cell(at, *each, lined) for at, each in enumerate(zip(row, shown, strict=True))], shown)
            )
        return strips

    def figure(self, figure: Figure) -> Strip:
        height = min(chart_height(*figure) + 3 * GAP, _TALLEST_ROW)

        def paint(*_: float) -> None:
            chart = excel_chart(self._workbook, self._figures, *figure)
            chart.set_size({"width": _PIXELS_A_POINT * (self.width - _GRID), "height": _PIXELS_A_POINT * (height - 2)})
            self._write_gap(GAP)
            self.sheet.insert_chart(self._row, 0, chart)
            self._write_gap(height)

        return Strip(GAP + height, paint)

    def paint_maps(self, maps: Maps, top: float, height: float) -> None:
        self._write_gap(GAP)
        height -= GAP
        picture = picture_of(maps.draw(self.width, height))
        self.left_out += picture.left_out
        scale = _PIXELS_A_POINT * (self.width - 1) / picture.width
        title = self._language.say("Map of the plan")
        options = {"image_data": io.BytesIO(picture.png), "x_scale": scale, "y_scale": scale, "description": title}
        self.sheet.insert_image(self._row, 0, "map.png", options)
        rows = math.ceil(height / (2 * GAP))
        for _ in range(rows):
            self._write_gap(height / rows)
