"""A document's blocks on a PDF's pages. Qt lays out the text and the tables. Its measures are in points."""

import functools
import html
import re
from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QTextDocument, QTextOption, QTextTable

from evplanner.export.document import FIGURE_POINTS, TABLE_POINTS, TINT, Document, Figure, KeyFigures, Style, Text
from evplanner.export.drawing.colours import BLACK, GREY, PALE, WHITE
from evplanner.export.drawing.plots import draw_chart
from evplanner.export.language import Language
from evplanner.export.map.printed import Maps
from evplanner.export.paging import GAP, Strip
from evplanner.export.sheet_writer import INK
from evplanner.messages import isolated
from evplanner.report import Section
from ui.painting import DrawingPainter

UNITS_A_POINT = 10
"""Qt rounds a font's measures to the device's units, so these must be small."""
MARGIN = 48
_FAMILIES = ["Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial", "Noto Sans", "DejaVu Sans"]
_CHINESE_FAMILIES = ["Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC", "WenQuanYi Micro Hei"]
"""Left to itself, Qt may take a font with the Japanese forms of the characters."""
_ROW_PADDING = 2.2
_CELL_PADDING = 3.5
_RULE = 0.4
_TABLE_SIZES = (TABLE_POINTS, 8, 7.5, 7, 6.5, 6)
"""The font sizes that a table may have, from the usual one down to the smallest that can be read."""
_LONG_WORD = re.compile(r"[^\s\u2e80-\uffef]{24}(?=\S)")
"""It may be broken, since it could push a table off the page."""


def font_of(size: float, is_bold: bool = False) -> QFont:
    """Return the report's font, at so many points."""
    font = QFont([*_FAMILIES, *_CHINESE_FAMILIES])
    font.setPixelSize(round(UNITS_A_POINT * size))
    font.setBold(is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature is one sign in the file, and a search for "profit" would miss it.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


def _units(points: float) -> int:
    return round(UNITS_A_POINT * points)


class Typesetter:
    """Renders blocks between a page's margins. All text is plain text, whatever a user has typed into it."""

    def __init__(self, painter: QPainter, document: Document, language: Language) -> None:
        self._painter = painter
        self._language = language
        self._currency = document.currency
        self._font = functools.cache(font_of)
        self._drawings = DrawingPainter(painter, self._font, UNITS_A_POINT)
        self.letters = self._drawings.letters
        """Those that it has used."""
        self.width = document.paper.width - 2 * MARGIN

    def _escaped(self, text: str) -> str:
        self.letters.update(text)
        return html.escape(_LONG_WORD.sub("\\g<0>\N{ZERO WIDTH SPACE}", isolated(text)))

    def _laid_out(self, markup: str, size: float) -> QTextDocument:
        laid_out = QTextDocument()
        laid_out.setUndoRedoEnabled(False)
        laid_out.setDocumentMargin(0)
        laid_out.setDefaultFont(self._font(size))
        option = QTextOption()
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        option.setUseDesignMetrics(True)
        laid_out.setDefaultTextOption(option)
        padding = f"padding: {_units(_ROW_PADDING)}px {_units(_CELL_PADDING)}px"
        laid_out.setDefaultStyleSheet(
            f"td {{ {padding}; color: {BLACK} }} p {{ margin: 0 }} td.apart {{ padding-left: {_units(GAP)}px }}"
        )
        laid_out.setHtml(markup)
        laid_out.setTextWidth(_units(self.width))
        return laid_out

    def _paint(self, laid_out: QTextDocument, start: float, top: float, height: float) -> None:
        """The slice of this height from `start` on."""
        self._painter.save()
        self._painter.translate(_units(MARGIN), _units(top) - _units(start))
        laid_out.drawContents(self._painter, QRectF(0, _units(start), _units(self.width), _units(height)))
        self._painter.restore()

    def _whole(self, laid_out: QTextDocument, above: float, below: float) -> Strip:
        height = laid_out.size().height() / UNITS_A_POINT
        return Strip(above + height + below, lambda top, _: self._paint(laid_out, 0, top + above, height))

    def _span(self, text: str, style: Style) -> str:
        weight = "bold" if style.is_bold else "normal"
        look = f"font-size: {_units(style.size)}px; font-weight: {weight}; color: {style.colour}"
        return f'<span style="{look}">{self._escaped(text)}</span>'

    def paragraph(self, text: Text, align: str = "left") -> Strip:
        """Return a paragraph, with the gap above it."""
        laid_out = self._laid_out(f'<p align="{align}">{self._span(*text)}</p>', text.style.size)
        return self._whole(laid_out, text.style.above, 1)

    def tiles(self, figures: KeyFigures) -> Strip:
        """Return a row of key figures."""
        large = Style(FIGURE_POINTS, INK, is_bold=True)
        small = Style(TABLE_POINTS, GREY)
        width = _units((self.width + GAP) / len(figures.figures) - GAP) - 1
        tiles = (
            f'<td width="{width}" align="center" bgcolor="{TINT}" style="padding: {_units(GAP)}px 0">'
            f"{self._span(figure, large)}<br>{self._span(meaning, small)}</td>"
            for figure, meaning in figures.figures
        )
        cells = f'<td width="{_units(GAP)}" style="padding: 0"></td>'.join(tiles)
        return self._whole(self._laid_out(f'<table cellspacing="0"><tr>{cells}</tr></table>', 1), GAP, GAP / 2)

    def _table_markup(self, section: Section) -> str:
        are_left = list(map(section.is_left, range(len(section.columns))))
        # Text would touch the figures on its left.
        aligns = [
            ("" if follows_text else ' class="apart"') if is_left else ' align="right"'
            for is_left, follows_text in zip(are_left, [True, *are_left], strict=False)
        ]

        def row(texts: Sequence[str], tint: str = "", colour: str = BLACK) -> str:
            look = f' bgcolor="{tint}" style="font-weight: bold; color: {colour}"' if tint else ""
            cells = (f"<td{align}{look}>{self._escaped(text)}</td>" for align, text in zip(aligns, texts, strict=True))
            return f"<tr>{''.join(cells)}</tr>"

        header, *rows = self._language.texts(section, self._currency)
        body = "".join(row(texts, TINT if at in section.strong else "") for at, texts in enumerate(rows))
        return f'<table width="100%" cellspacing="0">{row(header, INK, WHITE)}{body}</table>'

    def rows(self, section: Section) -> list[Strip]:
        """Return a table's header and its rows, in the largest font at which no word or figure is cut."""
        markup = self._table_markup(section)
        for size in _TABLE_SIZES:
            laid_out = self._laid_out(markup, size)
            if laid_out.size().width() <= _units(self.width) + 2:
                break
        layout = laid_out.documentLayout()
        (table,) = laid_out.rootFrame().childFrames()
        assert isinstance(table, QTextTable)
        blocks = (table.cellAt(at, 0).firstCursorPosition().block() for at in range(table.rows()))
        tops = [layout.blockBoundingRect(block).top() / UNITS_A_POINT - _ROW_PADDING for block in blocks]
        ends = [*tops[1:], layout.frameBoundingRect(table).bottom() / UNITS_A_POINT]

        def paint(start: float, top: float, height: float) -> None:
            self._paint(laid_out, start, top, height)
            rule = (_units(each) for each in (MARGIN, top + height - _RULE, self.width, _RULE))
            self._painter.fillRect(QRectF(*rule), QColor(PALE))

        return [Strip(end - top, functools.partial(paint, top)) for top, end in zip(tops, ends, strict=True)]

    def figure(self, figure: Figure) -> Strip:
        """Return a chart."""
        drawing = draw_chart(*figure, self.width, self._currency, self._language)
        return Strip(GAP + drawing.height, lambda top, _: self._drawings.paint(drawing, MARGIN, top + GAP))

    def paint_maps(self, maps: Maps, top: float, height: float) -> None:
        """Paint maps at this height, which includes a gap above them."""
        self._drawings.paint(maps.draw(self.width, height - GAP), MARGIN, top + GAP)
