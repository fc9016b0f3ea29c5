"""A sheet that reads as a printed page."""

import math
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from evplanner.export.sheet_writer import A4, HEADER, text_width, write_cell

_PIXELS_DOWN, PIXELS_A_ROW = 980, 20


class Page:
    def __init__(
        self, workbook: Workbook, name: str, widths: Sequence[int], one_page: bool = True, landscape: bool = False
    ) -> None:
        self._workbook, self._sheet, self._row, self._widths = workbook, workbook.add_worksheet(name), 0, widths
        self.pixels_across = 7 * sum(widths) + 5 * len(widths) - 4
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)
        self._pixels, self._breaks = 0, None if one_page else list[int]()
        self._sheet.hide_gridlines(2)
        self._sheet.set_paper(A4)
        self._sheet.set_margins(0.6, 0.6, 0.6, 0.6)
        self._sheet.fit_to_pages(1, int(one_page))
        if landscape:
            self._sheet.set_landscape()

    def line(self, *cells: tuple[Any, str], labels: Sequence[int] = (0,), **style: Any) -> None:
        """Each cell is a value and its number format. The columns of `labels` stand on the left."""
        for column, (value, number_format) in enumerate(cells):
            placing = {"align": "left", "indent": 2 * bool(column)} if column in labels else {"align": "right"}
            look = self._workbook.add_format(placing | style | {"num_format": number_format or "General"})
            write_cell(self._sheet, self._row, column, value, look)
        self._row += 1

    def heading(self, *texts: str, labels: Sequence[int] = (0,)) -> None:
        self._sheet.set_row(self._row, 8)
        self.line((" ", ""))
        padded = [*texts, *[""] * len(self._widths)][: len(self._widths)]
        self.line(*((text, "") for text in padded), labels=labels, **HEADER)

    def paragraph(self, text: str, size: int = 11, **style: Any) -> None:
        look = self._workbook.add_format({"text_wrap": True, "valign": "top", "font_size": size, **style})
        points = min(400, (size + 4) * math.ceil(text_width(text) * size / 11 / (1.05 * sum(self._widths))) + 2)
        self._sheet.set_row(self._row, points)
        self._pixels += points * 4 // 3
        self._sheet.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", look)
        write_cell(self._sheet, self._row, 0, text, look)
        self._row += 1

    def chart(self, chart: Any, rows: int = 15) -> None:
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
