"""A drawing as a PNG picture, with no need of Qt. Pillow is loaded only when one is made."""

import functools
import io
from typing import Any, NamedTuple

import numpy as np

from evplanner.export.drawing.colours import WHITE, channels
from evplanner.export.drawing.shapes import Drawing, Inset, Label, Marks, Raster, Shapes, Sign

_PIXELS_A_POINT = 2.5
_OVERSAMPLING = 2
"""Pillow smooths no edges, so the picture is drawn larger and then reduced."""
_SCALE = _PIXELS_A_POINT * _OVERSAMPLING
_FARTHEST_PIXELS = 1e6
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
    """Return a picture that is sharp enough to print at the drawing's size."""
    left_out: list[str] = []
    image = _image_of(drawing, left_out).reduce(_OVERSAMPLING)
    content = io.BytesIO()
    image.save(content, "PNG", compress_level=3)
    return Picture(content.getvalue(), image.width, image.height, left_out)


def _image_of(drawing: Drawing, left_out: list[str]) -> Any:
    from PIL import Image, ImageDraw

    image = Image.new("RGB", (round(_SCALE * drawing.width), round(_SCALE * drawing.height)), WHITE)
    canvas = ImageDraw.Draw(image, "RGBA")
    for item in drawing.items:
        if isinstance(item, Inset):
            image.paste(_image_of(item.drawing, left_out), (round(_SCALE * item.x), round(_SCALE * item.y)))
        elif isinstance(item, Raster):
            size = [round(_SCALE * item.cell * side) for side in item.alphas.shape[::-1]]
            image.paste(item.colour, (0, 0), Image.fromarray(item.alphas).resize((size[0], size[1])))
        elif isinstance(item, Marks) and item.sign.shape == "circle":
            fill, edge, width = _paint(item.sign)
            for corners in np.hstack([item.centres - item.radii[:, None], item.centres + item.radii[:, None]]):
                canvas.ellipse((_SCALE * corners).tolist(), fill, edge, width)
        elif isinstance(item, Shapes | Marks):
            _draw_paths(canvas, item.sign, item.paths if isinstance(item, Shapes) else item.outlines)
        elif font := _font_for(item):
            where = _SCALE * item.x, _SCALE * item.y
            canvas.text(where, item.text, channels(item.colour), font, _ANCHORS[item.align], stroke_width=item.is_bold)
        else:
            left_out.append(item.text)
    return image


def _paint(sign: Sign) -> tuple[Any, Any, int]:
    return sign.fill and channels(sign.fill), sign.edge and channels(sign.edge), max(round(_SCALE * sign.width), 1)


def _draw_paths(canvas: Any, sign: Sign, paths: Any) -> None:
    fill, edge, width = _paint(sign)
    for path in paths:
        vertices = np.clip(_SCALE * path, -_FARTHEST_PIXELS, _FARTHEST_PIXELS).ravel().tolist()
        if fill:
            canvas.polygon(vertices, fill)
        if edge:
            canvas.line(vertices + vertices[:2] * (sign.shape != "line" and len(path) > 2), edge, width)
