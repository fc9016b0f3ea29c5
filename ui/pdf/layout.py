"""Breaking a report into pages. Its measures are in points."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.drawing.plan_map import PlanMap
from evplanner.export.drawing.plots import Plot, draw_plot
from evplanner.export.drawing.shapes import GREY, PALE, WHITE, Drawing
from evplanner.export.plan_report import content
from evplanner.export.plan_report.content import Block, KeyFigures, PlanReport, Style, Table, Text
from evplanner.export.sheet_writer import INK
from ui.pdf.painter import CENTRE, LEFT, RIGHT, Painter

MARGIN = 48
_GAP = 8
_CELL_PADDING = 3.5
_COLUMN_PADDING = 2 * _CELL_PADDING + 1
_ROW_PADDING = 2.2
_RULE = 0.4
_TILE_PADDING = 8
_TABLE_SIZES = np.arange(content.TABLE_POINTS, 5.9, -0.5).tolist()
"""The font sizes that a table may have, from the usual one down to the smallest that can be read."""
_FIGURE = Style(content.FIGURE_POINTS, INK, is_bold=True)
_MEANING = Style(content.TABLE_POINTS, GREY)
_SHORT_TABLE = 14
"""A table with no more rows is not split between pages."""
_ROWS_KEPT_TOGETHER = 3
"""At the start and the end of a longer one."""


class Strip(NamedTuple):
    """Something across the page that cannot be split. `paint` takes the height of its top."""

    height: float
    paint: Callable[[float], None]
    keeps_with_next: bool = False
    header: "Strip | None" = None
    """What goes before it if it starts a page."""


Page = list[tuple[float, Strip]]
"""Each strip with the height of its top."""


class Layout:
    """Each part starts a page."""

    def __init__(self, painter: Painter, report: PlanReport) -> None:
        self._painter = painter
        self._report = report
        self.width = report.paper.width - 2 * MARGIN
        self._bottom = report.paper.height - MARGIN

    def pages(self) -> list[Page]:
        """All of them, in order."""
        return [page for part in self._report.parts for page in self._paginated(self._strips(part.blocks))]

    def _strips(self, blocks: Sequence[Block]) -> list[Strip]:
        of_blocks = [[] if isinstance(block, PlanMap) else list(self._of_block(block)) for block in blocks]
        left = self._bottom - MARGIN - _GAP - 1 - sum(strip.height for strips in of_blocks for strip in strips)
        for at, block in enumerate(blocks):
            if isinstance(block, PlanMap):
                of_blocks[at] = [self._drawn(block.draw(self.width, max(left, content.LEAST_MAP_POINTS)))]
            elif isinstance(block, Text) and block.style is content.NOTE and at:
                of_blocks[at - 1][-1] = of_blocks[at - 1][-1]._replace(keeps_with_next=True)
        return [strip for strips in of_blocks for strip in strips]

    def _paginated(self, strips: list[Strip]) -> list[Page]:
        pages: list[Page] = [[]]
        top = float(MARGIN)
        for at, strip in enumerate(strips):
            last = next(
                end for end in range(at, len(strips)) if not strips[end].keeps_with_next or end == len(strips) - 1
            )
            starts_group = at == 0 or not strips[at - 1].keeps_with_next
            needed = sum(each.height for each in strips[at : last + 1]) if starts_group else strip.height
            if pages[-1] and top + needed > self._bottom:
                pages.append([(MARGIN, strip.header)] if strip.header else [])
                top = MARGIN + (strip.header.height if strip.header else 0)
            pages[-1].append((top, strip))
            top += strip.height
        return pages

    def _of_block(self, block: Text | KeyFigures | Table | Plot) -> Iterator[Strip]:
        if isinstance(block, Text):
            yield self._paragraph(block)
        elif isinstance(block, KeyFigures):
            yield self._tiles(block)
        elif isinstance(block, Table):
            yield from self._rows(block)
        else:
            yield self._drawn(draw_plot(block, self.width))

    def _paragraph(self, block: Text) -> Strip:
        text, style = block
        height = style.above + self._painter.height(text, style, self.width) + 1

        def paint(top: float) -> None:
            self._painter.text(MARGIN, top + style.above, self.width, text, style)

        return Strip(height, paint, keeps_with_next=style.is_bold)

    def _drawn(self, drawing: Drawing) -> Strip:
        return Strip(_GAP + drawing.height, lambda top: self._painter.drawing(MARGIN, top + _GAP, drawing))

    def _tiles(self, block: KeyFigures) -> Strip:
        painter = self._painter
        pitch = (self.width + _GAP) / len(block.figures)
        width = pitch - _GAP
        large = max(painter.height(figure, _FIGURE, width) for figure, _ in block.figures)
        height = large + max(painter.height(text, _MEANING, width) for _, text in block.figures) + 2 * _TILE_PADDING

        def paint(top: float) -> None:
            for at, (figure, meaning) in enumerate(block.figures):
                left = MARGIN + at * pitch
                painter.fill(left, top + _GAP, width, height, content.TINT)
                spare = large - painter.height(figure, _FIGURE, width)
                painter.text(left, top + _GAP + _TILE_PADDING + spare / 2, width, figure, _FIGURE, CENTRE)
                painter.text(left, top + _GAP + _TILE_PADDING + large, width, meaning, _MEANING, CENTRE)

        return Strip(height + 1.5 * _GAP, paint)

    def _table_size(self, table: Table) -> float:
        """The largest font size at which no word or figure is cut. Fonts differ in width from computer to computer."""
        for size in _TABLE_SIZES:
            measure = partial(self._painter.width, style=Style(size, is_bold=True))
            if table.least_widths(measure, _COLUMN_PADDING, self.width).sum() <= self.width:
                break
        return size

    def _rows(self, table: Table) -> Iterator[Strip]:
        usual = Style(self._table_size(table))
        strong = usual._replace(is_bold=True)
        widths = table.column_widths(partial(self._painter.width, style=strong), _COLUMN_PADDING, self.width)
        header = self._row(table, widths, [each.text for each in table.headings], strong._replace(colour=WHITE), INK)
        yield Strip(_GAP * 3 / 4, lambda _: None, keeps_with_next=True)
        yield header._replace(keeps_with_next=True)
        count = len(table.rows)
        for at, texts in enumerate(table.texts()):
            style, colour = (strong, content.TINT) if at in table.strong else (usual, None)
            is_near_an_end = at < _ROWS_KEPT_TOGETHER - 1 or at >= count - _ROWS_KEPT_TOGETHER
            keeps = at < count - 1 and (count <= _SHORT_TABLE or is_near_an_end)
            yield self._row(table, widths, texts, style, colour)._replace(keeps_with_next=keeps, header=header)

    def _row(self, table: Table, widths: Floats, texts: Sequence[str], style: Style, colour: str | None) -> Strip:
        painter = self._painter
        lefts = (MARGIN + np.cumsum(widths) - widths + _CELL_PADDING).tolist()
        rooms = (widths - 2 * _CELL_PADDING).tolist()
        heights = [painter.height(text, style, room) for text, room in zip(texts, rooms, strict=True)]
        height = 2 * _ROW_PADDING + max(heights)

        def paint(top: float) -> None:
            if colour:
                painter.fill(MARGIN, top, self.width, height, colour)
            painter.fill(MARGIN, top + height - _RULE, self.width, _RULE, PALE)
            for heading, text, left, room, own in zip(table.headings, texts, lefts, rooms, heights, strict=True):
                painter.text(left, top + (height - own) / 2, room, text, style, LEFT if heading.is_left else RIGHT)

        return Strip(height, paint)
