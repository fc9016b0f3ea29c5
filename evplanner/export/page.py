"""A sheet that reads as a printed page."""

import math
from typing import Any

from xlsxwriter import Workbook

from evplanner.export.sheet_writer import HEADER, write_cell

_WIDTHS = (30, 20, 16, 30)
_PIXELS_ACROSS, _PIXELS_DOWN, _PIXELS_A_ROW = 7 * sum(_WIDTHS) + 5 * len(_WIDTHS) - 4, 980, 20


class Page:
    def __init__(self, workbook: Workbook, one_page: bool = True) -> None:
        self._workbook, self._sheet, self._row = workbook, workbook.add_worksheet("Summary"), 0
        for column, width in enumerate(_WIDTHS):
            self._sheet.set_column(column, column, width)
        self._pixels, self._breaks = 0, None if one_page else list[int]()
        self._sheet.hide_gridlines(2)
        self._sheet.fit_to_pages(1, int(one_page))

    def line(self, *cells: tuple[Any, str], **style: Any) -> None:
        """Each cell is a value and its number format. Labels and figures take turns across the page."""
        for column, (value, number_format) in enumerate(cells):
            placing = {"align": "right"} if column % 2 else {"align": "left", "indent": column // 2}
            look = self._workbook.add_format(placing | style | {"num_format": number_format or "General"})
            write_cell(self._sheet, self._row, column, value, look)
        self._row += 1

    def heading(self, *texts: str) -> None:
        self.line()
        self.line(*((text, "") for text in [*texts, "", "", ""][: len(_WIDTHS)]), **HEADER)

    def paragraph(self, text: str, size: int = 11, **style: Any) -> None:
        look = self._workbook.add_format({"text_wrap": True, "valign": "top", "font_size": size, **style})
        points = (size + 4) * math.ceil(len(text) * size / 11 / sum(_WIDTHS)) + 2
        self._sheet.set_row(self._row, points)
        self._pixels += points * 4 // 3
        self._sheet.merge_range(self._row, 0, self._row, len(_WIDTHS) - 1, "", look)
        write_cell(self._sheet, self._row, 0, text, look)
        self._row += 1

    def chart(self, chart: Any, rows: int = 15) -> None:
        self._pixels += (rows + 1) * _PIXELS_A_ROW
        if self._breaks is not None and self._pixels > _PIXELS_DOWN:
            self._breaks.append(self._row)
            self._sheet.set_h_pagebreaks(self._breaks)
            self._pixels = (rows + 1) * _PIXELS_A_ROW
        chart.set_size({"width": _PIXELS_ACROSS, "height": rows * _PIXELS_A_ROW})
        self._sheet.insert_chart(self._row + 1, 0, chart)
        for row in range(self._row, self._row + rows + 1):
            self._sheet.set_row_pixels(row, _PIXELS_A_ROW)
        self._row += rows + 1
