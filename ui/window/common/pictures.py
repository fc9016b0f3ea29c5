"""Saving a plot or the map as PNG or SVG."""

from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QBuffer, QRect, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from evplanner.files.saving import replacing

_SHARPNESS = 3


class Picture(Protocol):
    def size(self) -> QSize: ...

    def paint_picture(self, painter: QPainter) -> None: ...


def save_picture(picture: Picture, path: Path) -> None:
    size, content = picture.size(), QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        drawing.setOutputDevice(content)
        drawing.setSize(size)
        drawing.setResolution(QImage(1, 1, QImage.Format.Format_Mono).logicalDpiX())
        drawing.setViewBox(QRect(0, 0, size.width(), size.height()))
        with QPainter(drawing) as painter:
            picture.paint_picture(painter)
    else:
        image = QImage(size * _SHARPNESS, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_SHARPNESS)
        with QPainter(image) as painter:
            picture.paint_picture(painter)
        image.save(content, "PNG")  # type: ignore[call-overload]
    with replacing(path) as scratch:
        scratch.write_bytes(content.data().data())
