"""A drawing as a PNG picture, with no need of Qt. Pillow is loaded only when one is made."""

import functools
import io
from typing import Any, NamedTuple

import numpy as np

from evplanner.export.drawing.shapes import WHITE, Drawing, Label, Shapes

_PIXELS_A_POINT = 2.5
_OVERSAMPLING = 2
"""Pillow smooths no edges, so the picture is drawn larger and then reduced."""
_SCALE = _PIXELS_A_POINT * _OVERSAMPLING
_FARTHEST_PIXELS = 1e6
_HALO_POINTS = 1.2
_ANCHORS = {"left": "lm", "centre": "mm", "right": "rm"}
# The usual fonts of Windows, macOS and Linux, by the file names under which Pillow finds them.
_FONTS = (
    "arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf", "msyh.ttc", "simsun.ttc", "malgun.ttf",
    "Hiragino Sans GB.ttc", "Arial Unicode.ttf", "NotoSansCJK-Regular.ttc", "wqy-microhei.ttc",
    "DroidSansFallbackFull.ttf",
)  # fmt: skip
_NO_SUCH_LETTER = "\U0010fffd"
_TRIAL_PIXELS = 16


@functools.cache
def _font_file(name: str | None) -> Any:
    """None if this computer lacks it. With no name, Pillow's own, which has few letters."""
    from PIL import ImageFont

    try:
        return ImageFont.truetype(name, _TRIAL_PIXELS) if name else ImageFont.load_default(_TRIAL_PIXELS)
    except OSError:
        return None


@functools.cache
def _has_letter(name: str | None, letter: str) -> bool:
    font = _font_file(name)
    return font is not None and (letter == " " or bytes(font.getmask(letter)) != bytes(font.getmask(_NO_SUCH_LETTER)))


@functools.cache
def _sized(name: str | None, pixels: int) -> Any:
    return _font_file(name).font_variant(size=pixels)


def _font_for(label: Label) -> Any:
    """The first that has all its letters, if any has."""
    for name in (*_FONTS, None):
        if _font_file(name) and all(_has_letter(name, letter) for letter in label.text):
            return _sized(name, round(_SCALE * label.size))
    return None


class Picture(NamedTuple):
    """A PNG file's content, and its size in pixels."""

    png: bytes
    width: int
    height: int
    left_out: list[str]
    """The texts for which this computer has no font."""


def picture_of(drawing: Drawing) -> Picture:
    """Sharp enough to print at the drawing's size."""
    from PIL import Image, ImageDraw

    image = Image.new("RGB", (round(_SCALE * drawing.width), round(_SCALE * drawing.height)), WHITE)
    canvas = ImageDraw.Draw(image)
    left_out = []
    for item in drawing.items:
        if isinstance(item, Shapes):
            _draw_shapes(canvas, item)
        elif font := _font_for(item):
            halo = round(_SCALE * _HALO_POINTS) if item.has_halo else int(item.is_bold)
            look = {"stroke_width": halo, "stroke_fill": WHITE if item.has_halo else item.colour}
            canvas.text((_SCALE * item.x, _SCALE * item.y), item.text, item.colour, font, _ANCHORS[item.align], **look)
        else:
            left_out.append(item.text)
    content = io.BytesIO()
    image = image.reduce(_OVERSAMPLING)
    image.save(content, "PNG", compress_level=3)
    return Picture(content.getvalue(), image.width, image.height, left_out)


def _draw_shapes(canvas: Any, shapes: Shapes) -> None:
    width = max(round(_SCALE * shapes.width), 1)
    for path in shapes.paths:
        vertices = np.clip(_SCALE * path, -_FARTHEST_PIXELS, _FARTHEST_PIXELS).ravel().tolist()
        if shapes.fill:
            canvas.polygon(vertices, shapes.fill)
            vertices += vertices[:2]
        if shapes.edge:
            canvas.line(vertices, shapes.edge, width)
