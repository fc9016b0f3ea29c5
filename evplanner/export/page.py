"""A sheet that reads as a printed page."""

import math
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from evplanner.export.sheet_writer import HEADER, new_sheet, text_width, write_cell

PIXELS_A_ROW = 20
_PIXELS_DOWN = 930
"""What fits on a page of A4 or Letter between its margins."""

# Excel's measures, in its default font.
_FONT_POINTS = 11
_PIXELS_A_CHARACTER = 7
_COLUMN_PADDING_PIXELS = 5

_MOST_ROW_POINTS = 400
"""Just under the tallest row that Excel allows."""
_CHART_INSET_PIXELS = 4
"""A chart that touched the next column would widen the printed page."""
_CHARACTERS_A_WIDTH = 1.05
"""Column widths count digits, and prose is a little narrower."""
_LEADING_POINTS = 4
_GAP_POINTS = 8


class Page:
    """A new sheet that is filled from the top down, with lines of cells, paragraphs and charts.

    `widths` has each column's width in characters. It prints one page wide, and with `one_page` one page tall.
    """

    def __init__(
        self, workbook: Workbook, name: str, widths: Sequence[int], one_page: bool = True, landscape: bool = False
    ) -> None:
        self._workbook = workbook
        self._sheet = new_sheet(workbook, name, landscape)
        self._row = 0
        self._widths = widths
        self.pixels_across = (
            _PIXELS_A_CHARACTER * sum(widths) + _COLUMN_PADDING_PIXELS * len(widths) - _CHART_INSET_PIXELS
        )
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)
        self._pixels = 0
        self._breaks: list[int] | None = None if one_page else []
        self._sheet.hide_gridlines(2)
        self._sheet.fit_to_pages(1, int(one_page))

    def line(self, *cells: tuple[Any, str], labels: Sequence[int] = (0,), **style: Any) -> None:
        """Add a row. Each cell is a value and its number format. The columns in `labels` are aligned left."""
        for column, (value, number_format) in enumerate(cells):
            indent = 2 if column else 0
            placing = {"align": "left", "indent": indent} if column in labels else {"align": "right"}
            look = self._workbook.add_format(placing | style | {"num_format": number_format or "General"})
            write_cell(self._sheet, self._row, column, value, look)
        self._row += 1

    def heading(self, *texts: str, labels: Sequence[int] = (0,)) -> None:
        """Add a small gap, and then a coloured row of headers across the whole page."""
        self._sheet.set_row(self._row, _GAP_POINTS)
        self.line((" ", ""))
        padded = [*texts, *[""] * len(self._widths)][: len(self._widths)]
        self.line(*((text, "") for text in padded), labels=labels, **HEADER)

    def paragraph(self, text: str, size: int = _FONT_POINTS, **style: Any) -> None:
        """Add wrapped text across the page, in a font of `size` points."""
        look = self._workbook.add_format({"text_wrap": True, "valign": "top", "font_size": size, **style})
        # Excel does not fit a row's height to merged cells, so it is estimated.
        characters_a_line = _CHARACTERS_A_WIDTH * sum(self._widths)
        lines = math.ceil(text_width(text) * size / _FONT_POINTS / characters_a_line)
        points = min(_MOST_ROW_POINTS, (size + _LEADING_POINTS) * lines + 2)
        self._sheet.set_row(self._row, points)
        self._pixels += points * 4 // 3
        self._sheet.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", look)
        write_cell(self._sheet, self._row, 0, text, look)
        self._row += 1

    def chart(self, chart: Any, rows: int = 15) -> None:
        """Add a chart as wide as the page and `rows` tall, after a page break if it would be cut in two."""
        self._pixels += (rows + 1) * PIXELS_A_ROW
        if self._breaks is not None and self._pixels > _PIXELS_DOWN:
            self._breaks.append(self._row)
            self._sheet.set_h_pagebreaks(self._breaks)
            self._pixels = (rows + 1) * PIXELS_A_ROW
        for row in range(self._row, self._row + rows + 1):
            self._sheet.set_row_pixels(row, PIXELS_A_ROW)
        chart.set_size({"width": self.pixels_across, "height": rows * PIXELS_A_ROW})
        self._sheet.insert_chart(self._row + 1, 0, chart)
        self._row += rows + 1
