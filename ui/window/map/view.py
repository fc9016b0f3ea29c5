"""The map itself. It is drawn once into a picture, which is only shifted while the user pans and zooms."""

from dataclasses import replace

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
from ui.window.common.theme import RED, shades, tinted
from ui.window.common.words import tr
from ui.window.map.canvas import Canvas, Look
from ui.window.map.hover import details, hit_at
from ui.window.map.layers import LAYERS, paint_remarks
from ui.window.map.margins import paint_legend, paint_scale
from ui.window.map.scene import Scene
from ui.window.map.tiles import Tiles
from ui.window.map.viewport import Viewport, from_world

_Key = Qt.Key
_PANS: dict[int, tuple[int, int]] = {
    _Key.Key_Left: (60, 0),
    _Key.Key_Right: (-60, 0),
    _Key.Key_Up: (0, 60),
    _Key.Key_Down: (0, -60),
}
_ZOOMS: dict[int, float] = {_Key.Key_Plus: 1.5, _Key.Key_Equal: 1.5, _Key.Key_Minus: 1 / 1.5}


def _pixel(event: QMouseEvent | QWheelEvent) -> Floats:
    return np.array(event.position().toTuple())


class MapView(QWidget):
    station_clicked = Signal(object)
    """With its site, or None for a click beside all stations."""
    station_dropped = Signal(str, object)
    ground_double_clicked = Signal(object)
    menu_wanted = Signal(QPoint, object, object)
    """With the Hit, and the place."""

    def __init__(self, legend_lines: int = 3) -> None:
        super().__init__()
        self.setAccessibleName(tr("Map"))
        self.setMinimumSize(260, 180)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scene: Scene | None = None
        self.tiles: Tiles | None = None
        self.viewport, self.hidden, self.can_drag = Viewport(), set[str](), False
        self._legend_lines, self._is_fitted = legend_lines, True
        self._drawn: tuple[QPixmap, Viewport, list[tuple[Look, str]]] | None = None
        self._press: tuple[Floats, int | None] | None = None
        self._pointer: Floats | None = None
        self._rest = QTimer(self, singleShot=True, interval=90)
        self._next_turn = QTimer(self, singleShot=True, interval=10)
        for timer in (self._rest, self._next_turn):
            timer.timeout.connect(self.redraw)

    def show_scene(self, scene: Scene | None) -> None:
        before, self.scene = self.scene, scene
        if before is None or (scene and scene.ground.degrees != before.ground.degrees):
            self._is_fitted = True
        self._press = self._pointer = None
        if before and scene and scene is not before and scene.ground is before.ground:
            # In a turn of its own, after the tables and plots that change with it.
            self._next_turn.start()
        else:
            self._lay_out()

    def fit(self) -> None:
        self._is_fitted = True
        self._lay_out()

    def zoom(self, factor: float) -> None:
        self._go_to(self.viewport.zoomed(factor, np.array(self.viewport.size) / 2))

    def redraw(self) -> None:
        self._drawn = None
        self._next_turn.stop()
        self.update()

    def redraw_soon(self) -> None:
        if not self._rest.isActive():
            self._rest.start()

    def _lay_out(self) -> None:
        """The legend has a strip under the map, so that it hides nothing."""
        strip = ("legend" not in self.hidden) * (self._legend_lines * (self.fontMetrics().height() + 2) + 6)
        self.viewport = replace(self.viewport, size=(self.width(), max(self.height() - strip, 1)))
        if self._is_fitted and self.scene and self.scene.ground.corners is not None:
            self.viewport = replace(self.viewport, degrees=self.scene.ground.degrees).fitted(self.scene.ground.corners)
        self.redraw()

    def _go_to(self, viewport: Viewport) -> None:
        self.viewport, self._is_fitted = viewport, False
        self._rest.start()
        self.update()

    def _paint_layers(self, painter: QPainter, scene: Scene) -> list[tuple[Look, str]]:
        canvas, area = Canvas(painter, self.viewport), QRectF(0, 0, *self.viewport.size)
        painter.setFont(self.font())
        painter.fillRect(area, QColor(shades().paper))
        if self.tiles and scene.ground.degrees:
            self.tiles.paint(painter, self.viewport, scene.ground.study.settings.coordinates)
            painter.fillRect(area, tinted(shades().paper, 110))
        for name, paint in LAYERS.items():
            if name not in self.hidden:
                paint(canvas, scene)
        canvas.legend.reverse()
        paint_remarks(canvas, scene)
        return canvas.legend

    def _paint_margins(self, painter: QPainter, legend: list[tuple[Look, str]]) -> None:
        canvas, top = Canvas(painter, self.viewport), self.viewport.size[1]
        paint_scale(canvas, self.tiles.provider.credit if self.tiles and self.viewport.degrees else "")
        painter.fillRect(0, top, self.width(), self.height(), QColor(shades().stripe))
        painter.translate(0, top)
        lines = -(-paint_legend(canvas, legend, self.width()) // (self.fontMetrics().height() + 2)) - 1
        if lines > self._legend_lines and "legend" not in self.hidden:
            self._legend_lines = lines
            QTimer.singleShot(0, self, self._lay_out)

    def paint_picture(self, painter: QPainter) -> None:
        painter.fillRect(self.rect(), QColor(shades().paper))
        if self.scene and self.scene.ground.corners is not None:
            self._paint_margins(painter, self._paint_layers(painter, self.scene))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(shades().paper))
            if self.scene is None or self.scene.ground.corners is None:
                painter.setPen(QColor(shades().faint))
                text = tr("This study has no coordinates.") if self.scene else tr("The places will appear here.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)
                return
            if self._drawn is None or self._drawn[0].devicePixelRatio() != self.devicePixelRatioF():
                picture = QPixmap(*(round(side * self.devicePixelRatioF()) for side in self.viewport.size))
                picture.setDevicePixelRatio(self.devicePixelRatioF())
                with QPainter(picture) as into_picture:
                    self._drawn = picture, self.viewport, self._paint_layers(into_picture, self.scene)
            picture, then, legend = self._drawn
            start, end = self.viewport.pixels(then.world(np.array([(0, 0), then.size]))).round(2)
            painter.drawPixmap(QRectF(*start, *(end - start)), picture, QRectF(picture.rect()))
            if self._press and self._press[1] is not None and self._pointer is not None:
                Canvas(painter, self.viewport).stamp(Look("square", tinted(RED, 150), RED), self._pointer[None], 9)
            self._paint_margins(painter, legend)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.redraw()

    def _place(self, pixel: Floats) -> Floats:
        return from_world(self.viewport.world(pixel), self.viewport.degrees)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._go_to(self.viewport.zoomed(1.25 ** (event.angleDelta().y() / 120), _pixel(event)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.scene and event.button() == Qt.MouseButton.LeftButton:
            station = hit_at(self.scene, self.viewport, _pixel(event)).station if self.can_drag else None
            self._press, self._pointer = (_pixel(event), station), None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = _pixel(event)
        if self._press and (self._pointer is not None or np.abs(pixel - self._press[0]).max() > 4):
            if self._press[1] is None:
                self._go_to(self.viewport.panned(pixel - (self._press[0] if self._pointer is None else self._pointer)))
            self._pointer = pixel
            self.update()
        elif self.scene and not self._press:
            hit = hit_at(self.scene, self.viewport, pixel)
            self.setCursor(Qt.CursorShape.ArrowCursor if hit.station is None else Qt.CursorShape.PointingHandCursor)
            QToolTip.showText(event.globalPosition().toPoint(), details(self.scene, hit), self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, was_dragged, self._press, self._pointer = self._press, self._pointer is not None, None, None
        if self.scene and press and not was_dragged:
            station = hit_at(self.scene, self.viewport, _pixel(event)).station
            self.station_clicked.emit(None if station is None else self.scene.names[station])
        elif self.scene and press and press[1] is not None:
            self.station_dropped.emit(self.scene.names[press[1]], self._place(_pixel(event)))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.scene and hit_at(self.scene, self.viewport, _pixel(event)).station is None:
            self.ground_double_clicked.emit(self._place(_pixel(event)))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.scene:
            pixel = np.array(event.pos().toTuple(), dtype=float)
            self.menu_wanted.emit(event.globalPos(), hit_at(self.scene, self.viewport, pixel), self._place(pixel))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PANS:
            self._go_to(self.viewport.panned(np.array(_PANS[event.key()])))
        elif event.key() in _ZOOMS:
            self.zoom(_ZOOMS[event.key()])
        elif event.key() == _Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)
