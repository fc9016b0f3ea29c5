"""The product's name, version and icon, in the forms that each system wants."""

import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
VERSION = (ROOT / "evplanner" / "version.py").read_text().split('"')[1]
SUMMARY = "Plan EV charging and battery-swap stations"
AUTHORS = "The evplanner authors"
ICON = ROOT / "ui" / "window" / "common" / "icons" / "evplanner.svg"


def write_icon(path: Path) -> Path:
    """As .png, or as .ico with all its sizes."""
    from PIL import Image
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(QSize(512, 512), QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    Image.frombytes("RGBA", (512, 512), bytes(image.constBits())).save(path)
    return path


def windows_version(program: str) -> Any:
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
    english_unicode = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    parts = [info.StringFileInfo([english_unicode]), info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])])]
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), parts)
