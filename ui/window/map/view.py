"""The map itself. It is drawn once into a picture, which is only shifted while the user pans and zooms."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFont,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from evplanner.arrays import Floats
from evplanner.export.credits import printed_credits
from evplanner.export.drawing.colours import RED, tinted
from evplanner.export.drawing.shapes import Drawing, Legend, Sign, legend
from evplanner.export.map.canvas import Look
from evplanner.export.map.layers import draw
from evplanner.export.map.scale import scale_items
from evplanner.export.map.scene import Scene
from evplanner.export.map.viewport import Viewport, from_world
from ui.painting import DrawingPainter
from ui.window.common.theme import theme_colours
from ui.window.common.translation import language, tr
from ui.window.map.hover import hit_at, tooltip_for
from ui.window.map.tiles import TileLayer

ZOOM_STEP = 1.5
"""The factor of one press of a zoom key or button."""
_WHEEL_ZOOM_STEP = 1.25
_WHEEL_NOTCH = 120
"""One notch of a wheel, in Qt's eighths of a degree."""
_PAN_STEP_PX = 60
_DRAG_THRESHOLD_PX = 4
_DRAGGED_RADIUS_PX = 9
_DRAGGED_ALPHA = 150
_MINIMUM_SIZE_PX = (260, 180)
_LEGEND_PADDING_PX = 6
_CREDIT_FONT_SCALE = 0.85
_BACKING_ALPHA = 200
_TILE_VEIL_ALPHA = 110
"""Tiles are faded, so that the study stands out from them."""
_REST_MS = 90
"""After panning or zooming has stopped for this long, the map is drawn anew."""
_NEXT_TURN_MS = 10

_Key = Qt.Key
_PANS: dict[int, tuple[int, int]] = {
    _Key.Key_Left: (_PAN_STEP_PX, 0),
    _Key.Key_Right: (-_PAN_STEP_PX, 0),
    _Key.Key_Up: (0, _PAN_STEP_PX),
    _Key.Key_Down: (0, -_PAN_STEP_PX),
}
_ZOOMS: dict[int, float] = {_Key.Key_Plus: ZOOM_STEP, _Key.Key_Equal: ZOOM_STEP, _Key.Key_Minus: 1 / ZOOM_STEP}


class _Rendering(NamedTuple):
    """The layers as they were last drawn, with the viewport of that moment."""

    picture: QPixmap
    viewport: Viewport
    legend: Legend


class _Press(NamedTuple):
    """Where the left button went down, and the index of the station that it took hold of, if any."""

    pixel: Floats
    station: int | None


def _pixel(event: QMouseEvent | QWheelEvent) -> Floats:
    return np.array(event.position().toTuple())


class MapView(QWidget):
    """Draws a Scene, pans and zooms it, and reports clicks and drags. A place is in the study's coordinates."""

    station_clicked = Signal(object)
    """With its site, or None for a click beside all stations."""
    station_dropped = Signal(str, object)
    """With the station's site, and the place that it was dragged to."""
    background_double_clicked = Signal(object)
    """With the place, which is beside all stations."""
    menu_wanted = Signal(QPoint, object, object)
    """With the position on the screen, the Hit, and the place."""

    def __init__(self, legend_lines: int = 2) -> None:
        super().__init__()
        self.setAccessibleName(tr("Map"))
        self.setMinimumSize(*_MINIMUM_SIZE_PX)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scene: Scene | None = None
        self.tiles: TileLayer | None = None
        self.viewport = Viewport()
        self.hidden: set[str] = set()
        """The names of the layers that are switched off."""
        self.can_drag = False
        """Whether stations can be moved, and the plan otherwise edited."""
        self._legend_lines = legend_lines
        self._is_fitted = True
        self._drawn: _Rendering | None = None
        self._press: _Press | None = None
        self._pointer: Floats | None = None
        """The pointer's pixel, once a press has become a drag."""
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._next_turn = QTimer(self, singleShot=True, interval=_NEXT_TURN_MS)
        for timer in (self._rest, self._next_turn):
            timer.timeout.connect(self.redraw)

    def show_scene(self, scene: Scene | None) -> None:
        """Replace what is shown, keeping the user's pan and zoom unless the map was empty or its projection changes."""
        before = self.scene
        self.scene = scene
        if before is None or (scene and scene.projected.degrees != before.projected.degrees):
            self._is_fitted = True
        self._press = self._pointer = None
        if before and scene and scene is not before and scene.projected is before.projected:
            # In a turn of its own, after the tables and plots that change with it.
            self._next_turn.start()
        else:
            self._lay_out()

    def fit(self) -> None:
        """Show the whole study, and keep it all in view until the user pans or zooms."""
        self._is_fitted = True
        self._lay_out()

    def show_focus(self) -> None:
        """Zoom to the scene's district; or, if it has none, show the whole study."""
        if self.scene and self.scene.listed.district and self.scene.projected.corners is not None:
            self._go_to(self.viewport.fitted(self.scene.focus))
        else:
            self.fit()

    def zoom(self, factor: float) -> None:
        """Zoom about the centre of the view. A factor above 1 zooms in."""
        self._go_to(self.viewport.zoomed(factor, np.array(self.viewport.size) / 2))

    def redraw(self) -> None:
        """Drop the cached picture, so that the layers are drawn anew at the next paint."""
        self._drawn = None
        self._next_turn.stop()
        self.update()

    def redraw_soon(self) -> None:
        """Redraw after a short wait, once for all the calls that come meanwhile."""
        if not self._rest.isActive():
            self._rest.start()

    def _lay_out(self) -> None:
        """The legend has a strip under the map, so that it hides nothing."""
        strip = 0
        if "legend" not in self.hidden:
            strip = self._legend_lines * self._legend_line_height() + _LEGEND_PADDING_PX
        self.viewport = replace(self.viewport, size=(self.width(), max(self.height() - strip, 1)))
        if self._is_fitted and self.scene and self.scene.projected.corners is not None:
            viewport = replace(self.viewport, degrees=self.scene.projected.degrees)
            self.viewport = viewport.fitted(self.scene.projected.corners)
        self.redraw()

    def _legend_line_height(self) -> int:
        return math.ceil(legend([(Sign("circle"), "")], 1, self._look.font_size).height)

    @property
    def _look(self) -> Look:
        metrics = self.fontMetrics()
        size = self.fontInfo().pixelSize()
        return Look(language(), theme_colours(), size, lambda text, _: metrics.horizontalAdvance(text), False)

    def _font_of(self, size: float, is_bold: bool) -> QFont:
        font = self.font()
        font.setPixelSize(round(size))
        font.setBold(is_bold)
        return font

    def _paint(self, painter: QPainter, drawing: Drawing, x: float = 0, y: float = 0) -> None:
        DrawingPainter(painter, self._font_of).paint(drawing, x, y)

    def _go_to(self, viewport: Viewport) -> None:
        self.viewport = viewport
        self._is_fitted = False
        self._rest.start()
        self.update()

    def _paint_layers(self, painter: QPainter, scene: Scene) -> Legend:
        area = QRectF(0, 0, *self.viewport.size)
        painter.fillRect(area, QColor(theme_colours().base))
        if self.tiles and scene.projected.degrees:
            self.tiles.paint(painter, self.viewport, scene.projected.study.settings.coordinates)
            painter.fillRect(area, QColor(tinted(theme_colours().base, _TILE_VEIL_ALPHA)))
        canvas = draw(scene, self.viewport, self._look, self.hidden)
        self._paint(painter, Drawing(*self.viewport.size, canvas.items))
        return canvas.legend

    def _paint_credit(self, painter: QPainter, left: float) -> None:
        of_tiles = self.tiles.provider.credit if self.tiles and self.viewport.degrees else ""
        of_data = self.scene.projected.study.settings.credits or "" if self.scene else ""
        if credit := printed_credits("; ".join(filter(None, (of_data, "" if of_tiles in of_data else of_tiles)))):
            width, height = self.viewport.size
            room = QRectF(left, 0, width - left - 4, height - 4)
            flags = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
            painter.setFont(self._font_of(_CREDIT_FONT_SCALE * self._look.font_size, False))
            painter.fillRect(
                painter.boundingRect(room, flags, credit), QColor(tinted(theme_colours().base, _BACKING_ALPHA))
            )
            painter.setPen(QColor(theme_colours().text))
            painter.drawText(room, flags, credit)

    def _paint_decorations(self, painter: QPainter, entries: Legend) -> None:
        look = self._look
        top = self.viewport.size[1]
        scale, end = scale_items(self.viewport, look, self.scene.projected.study.settings.units if self.scene else "km")
        self._paint(painter, Drawing(*self.viewport.size, scale))
        self._paint_credit(painter, end + look.font_size)
        painter.fillRect(0, top, self.width(), self.height(), QColor(theme_colours().alternate_base))
        key = legend(entries, self.width() - _LEGEND_PADDING_PX, look.font_size, look.colours.text, look.measure)
        self._paint(painter, key, _LEGEND_PADDING_PX, top + _LEGEND_PADDING_PX / 2)
        lines = round(key.height / self._legend_line_height())
        if lines > self._legend_lines and "legend" not in self.hidden:
            self._legend_lines = lines
            QTimer.singleShot(0, self, self._lay_out)

    def paint_picture(self, painter: QPainter) -> None:
        """Paint the map for a file, layer by layer and not from the cached picture."""
        painter.fillRect(self.rect(), QColor(theme_colours().base))
        if self.scene and self.scene.projected.corners is not None:
            self._paint_decorations(painter, self._paint_layers(painter, self.scene))

    def _render(self, scene: Scene) -> _Rendering:
        ratio = self.devicePixelRatioF()
        width, height = self.viewport.size
        picture = QPixmap(round(width * ratio), round(height * ratio))
        picture.setDevicePixelRatio(ratio)
        with QPainter(picture) as painter:
            entries = self._paint_layers(painter, scene)
        return _Rendering(picture, self.viewport, entries)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint the cached picture where the viewport now puts it, then any dragged station, the scale and legend."""
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme_colours().base))
            if self.scene is None or self.scene.projected.corners is None:
                painter.setPen(QColor(theme_colours().faint))
                text = tr("This study has no coordinates.") if self.scene else tr("The places will appear here.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)
                return
            if self._drawn is None or self._drawn.picture.devicePixelRatio() != self.devicePixelRatioF():
                self._drawn = self._render(self.scene)
            picture, then, entries = self._drawn
            corners = then.world(np.array([(0, 0), then.size]))
            start, end = self.viewport.pixels(corners).round(2)
            painter.drawPixmap(QRectF(*start, *(end - start)), picture, QRectF(picture.rect()))
            if self._press and self._press.station is not None and self._pointer is not None:
                dragged = Sign("square", tinted(RED, _DRAGGED_ALPHA), RED).at(self._pointer[None], _DRAGGED_RADIUS_PX)
                self._paint(painter, Drawing(*self.viewport.size, [dragged]))
            self._paint_decorations(painter, entries)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Give the viewport the new size, and fit the study again unless the user has panned or zoomed."""
        self._lay_out()

    def changeEvent(self, event: QEvent) -> None:
        """Draw anew when the theme changes."""
        if event.type() == QEvent.Type.PaletteChange:
            self.redraw()

    def _place(self, pixel: Floats) -> Floats:
        return from_world(self.viewport.world(pixel), self.viewport.degrees)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Zoom about the pointer."""
        notches = event.angleDelta().y() / _WHEEL_NOTCH
        self._go_to(self.viewport.zoomed(_WHEEL_ZOOM_STEP**notches, _pixel(event)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Note where a click or a drag begins, and take hold of a station there if it may be moved."""
        if self.scene and event.button() == Qt.MouseButton.LeftButton:
            station = hit_at(self.scene, self.viewport, _pixel(event)).station if self.can_drag else None
            self._press = _Press(_pixel(event), station)
            self._pointer = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Drag the held station or pan the map. With no button down, show a tooltip on what is under the pointer."""
        pixel = _pixel(event)
        if self._press:
            self._drag(self._press, pixel)
        elif self.scene:
            hit = hit_at(self.scene, self.viewport, pixel)
            self.setCursor(Qt.CursorShape.ArrowCursor if hit.station is None else Qt.CursorShape.PointingHandCursor)
            QToolTip.showText(event.globalPosition().toPoint(), tooltip_for(self.scene, hit), self)

    def _drag(self, press: _Press, pixel: Floats) -> None:
        if self._pointer is None and np.abs(pixel - press.pixel).max() <= _DRAG_THRESHOLD_PX:
            return
        if press.station is None:
            previous = press.pixel if self._pointer is None else self._pointer
            self._go_to(self.viewport.panned(pixel - previous))
        self._pointer = pixel
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Report a click if the pointer has stayed put, or else where a held station was dropped."""
        press = self._press
        was_dragged = self._pointer is not None
        self._press = None
        self._pointer = None
        if self.scene and press and not was_dragged:
            station = hit_at(self.scene, self.viewport, _pixel(event)).station
            self.station_clicked.emit(None if station is None else self.scene.names[station])
        elif self.scene and press and press.station is not None:
            self.station_dropped.emit(self.scene.names[press.station], self._place(_pixel(event)))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Report a double click beside all stations."""
        if self.scene and hit_at(self.scene, self.viewport, _pixel(event)).station is None:
            self.background_double_clicked.emit(self._place(_pixel(event)))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Ask for a menu on what is under the pointer."""
        if self.scene:
            pixel = np.array(event.pos().toTuple(), dtype=float)
            self.menu_wanted.emit(event.globalPos(), hit_at(self.scene, self.viewport, pixel), self._place(pixel))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Pan with the arrow keys, zoom with + and −, and show everything with Home."""
        if event.key() in _PANS:
            self._go_to(self.viewport.panned(np.array(_PANS[event.key()])))
        elif event.key() in _ZOOMS:
            self.zoom(_ZOOMS[event.key()])
        elif event.key() == _Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)
