"""The map itself. It is drawn once into a picture, which is only shifted while the user pans and zooms."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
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
from ui.window.common.theme import RED, theme_colours, tinted
from ui.window.common.translation import tr
from ui.window.map.canvas import Canvas, Symbol
from ui.window.map.city_layers import HIDDEN_BY_TOPICS, TOPICS
from ui.window.map.decorations import LEGEND_LINE_GAP_PX, paint_legend, paint_scale
from ui.window.map.hover import hit_at, tooltip_for
from ui.window.map.layers import LAYERS, paint_highlights
from ui.window.map.scene import Scene
from ui.window.map.tiles import TileLayer
from ui.window.map.viewport import Viewport, from_world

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
    legend: list[tuple[Symbol, str]]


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

    def __init__(self, legend_lines: int = 3) -> None:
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

    def show_places(self, xy: Floats | None) -> None:
        """Zoom to these places, in the study's coordinates; or with None, show the whole study."""
        if self.scene and xy is not None and len(xy) and np.isfinite(xy).all():
            world = self.scene.projected.world(xy)
            self._go_to(self.viewport.fitted(np.array([world.min(axis=0), world.max(axis=0)])))
            self.zoom(1 / ZOOM_STEP)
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
        return self.fontMetrics().height() + LEGEND_LINE_GAP_PX

    def _go_to(self, viewport: Viewport) -> None:
        self.viewport = viewport
        self._is_fitted = False
        self._rest.start()
        self.update()

    def _paint_layers(self, painter: QPainter, scene: Scene) -> list[tuple[Symbol, str]]:
        canvas = Canvas(painter, self.viewport)
        area = QRectF(0, 0, *self.viewport.size)
        painter.setFont(self.font())
        painter.fillRect(area, QColor(theme_colours().base))
        if self.tiles and scene.projected.degrees:
            self.tiles.paint(painter, self.viewport, scene.projected.study.settings.coordinates)
            painter.fillRect(area, tinted(theme_colours().base, _TILE_VEIL_ALPHA))
        hidden = {*self.hidden, *(HIDDEN_BY_TOPICS if scene.topic in TOPICS else ())}
        for name, paint in LAYERS.items():
            if name not in hidden:
                paint(canvas, scene)
        canvas.legend.reverse()
        paint_highlights(canvas, scene)
        return canvas.legend

    def _paint_decorations(self, painter: QPainter, legend: list[tuple[Symbol, str]]) -> None:
        canvas = Canvas(painter, self.viewport)
        top = self.viewport.size[1]
        of_tiles = self.tiles.provider.credit if self.tiles and self.viewport.degrees else ""
        of_data = self.scene.projected.study.settings.credits or "" if self.scene else ""
        credit = printed_credits("; ".join(filter(None, (of_data, "" if of_tiles in of_data else of_tiles))))
        paint_scale(canvas, credit, self.scene.projected.study.settings.units if self.scene else "km")
        painter.fillRect(0, top, self.width(), self.height(), QColor(theme_colours().alternate_base))
        painter.translate(0, top)
        legend_height = paint_legend(canvas, legend, self.width())
        lines = math.ceil(legend_height / self._legend_line_height()) - 1
        if lines > self._legend_lines and "legend" not in self.hidden:
            self._legend_lines = lines
            QTimer.singleShot(0, self, self._lay_out)

    def paint_picture(self, painter: QPainter) -> None:
        """Paint the map for a file, layer by layer and not from the cached picture."""
        painter.fillRect(self.rect(), QColor(theme_colours().base))
        if self.scene and self.scene.projected.corners is not None:
            legend = self._paint_layers(painter, self.scene)
            self._paint_decorations(painter, legend)

    def _render(self, scene: Scene) -> _Rendering:
        ratio = self.devicePixelRatioF()
        width, height = self.viewport.size
        picture = QPixmap(round(width * ratio), round(height * ratio))
        picture.setDevicePixelRatio(ratio)
        with QPainter(picture) as painter:
            legend = self._paint_layers(painter, scene)
        return _Rendering(picture, self.viewport, legend)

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
            picture, then, legend = self._drawn
            corners = then.world(np.array([(0, 0), then.size]))
            start, end = self.viewport.pixels(corners).round(2)
            painter.drawPixmap(QRectF(*start, *(end - start)), picture, QRectF(picture.rect()))
            if self._press and self._press.station is not None and self._pointer is not None:
                dragged = Symbol("square", tinted(RED, _DRAGGED_ALPHA), RED)
                Canvas(painter, self.viewport).stamp(dragged, self._pointer[None], _DRAGGED_RADIUS_PX)
            self._paint_decorations(painter, legend)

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
