"""The product's name, version and icon, in the forms that each system wants."""

import runpy
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
VERSION: str = runpy.run_path(str(ROOT / "evplanner" / "version.py"))["VERSION"]
SUMMARY = "Plan EV charging and battery-swap stations"
AUTHORS = "The evplanner authors"
ICON = ROOT / "ui" / "window" / "common" / "icons" / "evplanner.svg"
_ICON_PIXELS = 512
# Windows' numbers for US English and for UTF-16.
_LANGUAGE = 0x0409
_CODE_PAGE = 0x04B0


def write_icon(path: Path) -> Path:
    """Render the icon as a .png, or as a .ico with all its sizes, by the path's suffix. Returns the path."""
    from PIL import Image
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(QSize(_ICON_PIXELS, _ICON_PIXELS), QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    Image.frombytes("RGBA", (_ICON_PIXELS, _ICON_PIXELS), bytes(image.constBits())).save(path)
    return path


def windows_version(program: str) -> Any:
    """The version resource that Windows shows in the properties of the program of this name."""
    assert sys.platform == "win32"
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "CompanyName": AUTHORS,
        "FileDescription": "evplanner",
        "FileVersion": VERSION,
        "OriginalFilename": f"{program}.exe",
        "ProductName": "evplanner",
        "ProductVersion": VERSION,
    }
    table = info.StringTable(f"{_LANGUAGE:04X}{_CODE_PAGE:04X}", [info.StringStruct(*pair) for pair in texts.items()])
    translation = info.VarStruct("Translation", [_LANGUAGE, _CODE_PAGE])
    parts = [info.StringFileInfo([table]), info.VarFileInfo([translation])]
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), parts)
