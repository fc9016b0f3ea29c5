"""A report as the first sheets of a workbook. Its measures are in points."""

import io
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.arrays import Floats
from evplanner.export.charts import ChartFigures
from evplanner.export.drawing.picture import Picture, picture_of
from evplanner.export.drawing.plan_map import PlanMap
from evplanner.export.drawing.plots import Plot
from evplanner.export.drawing.shapes import GREY, PALE, likely_width
from evplanner.export.language import Language
from evplanner.export.plan_report.content import (
    FIGURE_POINTS,
    HEADING,
    LEAST_MAP_POINTS,
    TABLE_POINTS,
    TINT,
    Block,
    Heading,
    KeyFigures,
    PlanReport,
    Table,
    Text,
)
from evplanner.export.plan_report.native_charts import native_chart
from evplanner.export.sheet_writer import HEADER, INK, MARGIN_INCHES, new_sheet, set_footer, write_cell
from evplanner.messages import msg
from evplanner.schema.reporting import POINTS_AN_INCH
from evplanner.wording import listing

_PIXELS_A_POINT = 4 / 3
_LINE_SPACING = 1.3
_GAP = 8
_CELL_PADDING = 8
_GRID = 4
"""The edges of all columns of a sheet are multiples of this, so that none is too narrow to see."""
_TALLEST_ROW = 400
_PAGE_SHARE = 0.96
"""Of a page's height, what is filled: programs differ a little in their measures."""
_PROSE_SHARE = 0.9
"""Running text is this much narrower than a label may be."""
_SPACE_EMS = 0.28
_BOLD_WIDTH = 1.08
_ROWS_KEPT_TOGETHER = 20
_FIRST_ROWS = 5
"""Of a longer table, these stay together."""
_LINED: dict[str, Any] = {"bottom": 1, "bottom_color": PALE}
_STRONG: dict[str, Any] = {"bold": True, "bg_color": TINT}


def write_report(workbook: Workbook, report: PlanReport, figures: ChartFigures, language: Language) -> list[str]:
    """Add a sheet for each part. Returns a sentence on anything that was left out."""
    margins = 2 * MARGIN_INCHES * POINTS_AN_INCH
    width = (report.paper.width - margins) // _GRID * _GRID
    height = _PAGE_SHARE * (report.paper.height - margins)
    left_out = []
    for part in report.parts:
        sheet = new_sheet(workbook, language.sheet(part.sheet), is_landscape=False)
        sheet.hide_gridlines(2)
        sheet.set_tab_color(INK)
        set_footer(sheet, report.footer)
        if part is report.parts[0]:
            sheet.fit_to_pages(1, 1)
        left_out += _PartSheet(workbook, sheet, part.blocks, width, height).write(figures, language)
    return (
        [msg("The map leaves out text that this computer has no font for: {0}.", listing(left_out))] if left_out else []
    )


def _lines(text: str, size: float, width: float) -> int:
    """Excel does not fit a row's height to merged cells, so wrapping is worked out here."""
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


def _number_format(heading: Heading) -> str:
    decimals = f".{'0' * heading.decimals}".rstrip(".")
    return {"number": f"#,##0{decimals}", "share": f"0{decimals}%", "plain": "0", "text": "General"}[heading.kind]


class _PartSheet:
    """Its columns have the edges of every table on it, so a cell is merged only where tables differ."""

    def __init__(self, workbook: Workbook, sheet: Any, blocks: Sequence[Block], width: float, height: float) -> None:
        self._workbook = workbook
        self._sheet = sheet
        self._blocks = blocks
        self._width = width
        self._height = height
        self._edges = np.unique(np.concatenate([self._edges_of(block) for block in blocks]))
        self._formats: dict[str, Any] = {}
        self._row = 0
        self._used = 0.0
        self._breaks: list[int] = []

    def _edges_of(self, block: Block) -> Floats:
        widths = np.array([self._width])
        if isinstance(block, KeyFigures):
            widths = np.full(len(block.figures), self._width / len(block.figures))
        elif isinstance(block, Table):
            widths = block.column_widths(partial(likely_width, size=TABLE_POINTS), _CELL_PADDING, self._width)
        return np.round(np.cumsum([0, *widths]) / _GRID) * _GRID

    def _row_heights(self, block: Block) -> list[float]:
        """A map has none yet."""
        if isinstance(block, Text):
            lines = _lines(block.text, block.style.size * (_BOLD_WIDTH if block.style.is_bold else 1), self._width)
            return [min(block.style.above + _LINE_SPACING * block.style.size * lines + 2, _TALLEST_ROW)]
        if isinstance(block, KeyFigures):
            return [_GAP, 2 * FIGURE_POINTS, 2 * TABLE_POINTS + 2, _GAP / 2]
        if isinstance(block, Plot):
            return [_GAP, min(block.height + 3 * _GAP, _TALLEST_ROW)]
        if isinstance(block, PlanMap):
            return []
        room = np.diff(self._edges_of(block)) - _CELL_PADDING / 2
        rows = [[each.text for each in block.headings], *block.texts()]
        lines_of_rows = (
            max(_lines(text, TABLE_POINTS, each) for text, each in zip(row, room, strict=True)) for row in rows
        )
        return [_GAP / 2, *(_LINE_SPACING * TABLE_POINTS * count + 4 for count in lines_of_rows)]

    def write(self, figures: ChartFigures, language: Language) -> list[str]:
        """Returns the texts of its map for which there is no font."""
        for column, width in enumerate(np.diff(self._edges).tolist()):
            self._sheet.set_column_pixels(column, column, round(_PIXELS_A_POINT * width))
        heights = [self._row_heights(block) for block in self._blocks]
        left_out = []
        for at, block in enumerate(self._blocks):
            is_heading = isinstance(block, Text) and block.style is HEADING
            together = heights[at] + (heights[at + 1] if is_heading else [])
            self._break_before(sum(together if len(together) <= _ROWS_KEPT_TOGETHER else together[:_FIRST_ROWS]))
            if isinstance(block, Text):
                style = block.style
                look = {
                    "font_size": style.size,
                    "font_color": style.colour,
                    "bold": style.is_bold,
                    "valign": "bottom" if is_heading else "vcenter",
                }
                self._write_row(heights[at][0], self._edges[[0, -1]], [(block.text, look)])
            elif isinstance(block, KeyFigures):
                self._write_figures(block, heights[at])
            elif isinstance(block, Table):
                self._write_table(block, heights[at])
            elif isinstance(block, Plot):
                self._write_chart(native_chart(self._workbook, figures, block), heights[at])
            else:
                height = max(self._height - sum(map(sum, heights)) - _GAP, LEAST_MAP_POINTS)
                picture = picture_of(block.draw(self._width, height))
                self._write_picture(picture, height, language.say("Map of the plan"))
                left_out += picture.left_out
        self._sheet.set_h_pagebreaks(self._breaks)
        self._sheet.print_area(0, 0, self._row - 1, len(self._edges) - 2)
        return left_out

    def _break_before(self, height: float) -> bool:
        """Start a new page if so much does not fit on this one."""
        is_full = self._used > 0 and self._used + height > self._height
        if is_full:
            self._breaks.append(self._row)
            self._used = 0.0
        return is_full

    def _format(self, look: dict[str, Any]) -> Any:
        key = repr(sorted(look.items()))
        if key not in self._formats:
            usual = {"font_size": TABLE_POINTS, "text_wrap": True, "valign": "vcenter"}
            self._formats[key] = self._workbook.add_format(usual | look)
        return self._formats[key]

    def _write_row(self, height: float, edges: Floats, cells: Sequence[tuple[Any, dict[str, Any]]]) -> None:
        columns = np.searchsorted(self._edges, edges).tolist()
        self._sheet.set_row(self._row, height)
        for (value, look), first, end in zip(cells, columns, columns[1:], strict=False):
            style = self._format(look)
            if end - first > 1:
                self._sheet.merge_range(self._row, first, self._row, end - 1, "", style)
            self._sheet.write_blank(self._row, first, None, style)
            write_cell(self._sheet, self._row, first, None if value == "" else value, style)
        self._row += 1
        self._used += height

    def _write_gap(self, height: float) -> None:
        """A row with no cell would not be written, nor its height."""
        self._write_row(height, self._edges[:2], [(None, {})])

    def _write_figures(self, block: KeyFigures, heights: Sequence[float]) -> None:
        tile = {"bg_color": TINT, "align": "center", "left": 5, "right": 5, "border_color": "#FFFFFF"}
        large = tile | {"font_size": FIGURE_POINTS, "bold": True, "font_color": INK, "valign": "bottom"}
        small = tile | {"font_color": GREY, "valign": "top"}
        self._write_gap(heights[0])
        self._write_row(heights[1], self._edges_of(block), [(figure, large) for figure, _ in block.figures])
        self._write_row(heights[2], self._edges_of(block), [(meaning, small) for _, meaning in block.figures])
        self._write_gap(heights[3])

    def _write_table(self, table: Table, heights: Sequence[float]) -> None:
        edges = self._edges_of(table)
        looks: list[dict[str, Any]] = [
            {
                "align": "left" if each.is_left else "right",
                "num_format": _number_format(each) + "_i" * (each.kind != "text"),
            }
            for each in table.headings
        ]
        for before, each, look in zip(table.headings, table.headings[1:], looks[1:], strict=False):
            # Text would touch the figures on its left.
            look["indent"] = int(each.is_left and not before.is_left)
        header = [(each.text, look | HEADER) for each, look in zip(table.headings, looks, strict=True)]
        self._write_gap(heights[0])
        self._write_row(heights[1], edges, header)
        for at, (row, height) in enumerate(zip(table.rows, heights[2:], strict=True)):
            if self._break_before(height):
                self._write_row(heights[1], edges, header)
            lined = _LINED | _STRONG if at in table.strong else _LINED
            self._write_row(height, edges, [(cell, look | lined) for cell, look in zip(row, looks, strict=True)])

    def _write_chart(self, chart: Any, heights: Sequence[float]) -> None:
        self._write_gap(heights[0])
        chart.set_size({"width": _PIXELS_A_POINT * (self._width - _GRID), "height": _PIXELS_A_POINT * (heights[1] - 2)})
        self._sheet.insert_chart(self._row, 0, chart)
        self._write_gap(heights[1])

    def _write_picture(self, picture: Picture, height: float, title: str) -> None:
        self._write_gap(_GAP)
        scale = _PIXELS_A_POINT * (self._width - 1) / picture.width
        options = {"image_data": io.BytesIO(picture.png), "x_scale": scale, "y_scale": scale, "description": title}
        self._sheet.insert_image(self._row, 0, "map.png", options)
        rows = math.ceil(height / (2 * _GAP))
        for _ in range(rows):
            self._write_gap(height / rows)
