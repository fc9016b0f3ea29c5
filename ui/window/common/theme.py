"""Light and dark, and colours that the colour-blind can tell apart."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from evplanner.report import COLOURS

BLUE, RED, GREEN, PINK, ORANGE, SKY = COLOURS[:6]
_Role = QPalette.ColorRole
_PICTURES = Path(__file__).parent / "icons"
# In the dark, Qt's own style shows neither which tab is chosen nor an empty tick box.
STEPS_STYLE = f"""QTabBar::tab {{ padding: 6px 14px; border: none; border-radius: 4px; }}
QTabBar::tab:hover {{ background: rgba(128, 128, 128, 50); }}
QTabBar::tab:selected {{ background: {BLUE}; color: white; }}"""
TICK_STYLE = "*::indicator:unchecked { border: 1px solid #8B929B; margin: 0; }"


class Shades(NamedTuple):
    window: str
    paper: str
    stripe: str
    ink: str
    faint: str
    line: str
    accent: str
    bad: str


_LIGHT = Shades("#F3F4F6", "#FFFFFF", "#F6F8FA", "#1F2328", "#5F6873", "#D0D5DB", BLUE, "#B03A00")
_DARK = Shades("#2B2E33", "#1D1F23", "#25282C", "#E6E8EB", "#B7BEC8", "#474C54", SKY, "#FF9D66")


def shades() -> Shades:
    return _DARK if QApplication.palette().color(_Role.Window).lightness() < 128 else _LIGHT


def tinted(colour: str, alpha: int) -> QColor:
    tint = QColor(colour)
    tint.setAlpha(alpha)
    return tint


def icon(name: str) -> QIcon:
    return QIcon(str(_PICTURES / f"{name}.svg"))


def use_theme(name: str) -> None:
    """Of "light" and "dark", or blank for the system's."""
    is_dark = name == "dark" if name else QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = _DARK if is_dark else _LIGHT
    palette = QPalette(QColor("#3A3E45" if is_dark else "#F7F8FA"), QColor(chosen.window))
    for colour, roles in (
        (chosen.paper, (_Role.Base, _Role.ToolTipBase)),
        (chosen.stripe, (_Role.AlternateBase,)),
        (chosen.ink, (_Role.Text, _Role.WindowText, _Role.ButtonText, _Role.ToolTipText)),
        (chosen.faint, (_Role.PlaceholderText,)),
        (chosen.line, (_Role.Mid,)),
        (chosen.accent, (_Role.Link,)),
        (chosen.bad, (_Role.BrightText,)),
        (BLUE, (_Role.Highlight, _Role.Accent)),
        ("#FFFFFF", (_Role.HighlightedText,)),
    ):
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#7D848E" if is_dark else "#8B929B"))
    QApplication.setPalette(palette)
    # A style sheet keeps the colours that it first met.
    for widget in (widget for widget in QApplication.allWidgets() if widget.styleSheet()):
        widget.setStyleSheet(widget.styleSheet())
