"""Light and dark, and colours that the colour-blind can tell apart."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from evplanner.export.drawing.colours import BLUE, DARK, LIGHT, Palette

_Role = QPalette.ColorRole
_PICTURES = Path(__file__).parent / "icons"
# In the dark, Qt's own style shows neither which tab is chosen nor an empty tick box.
STEPS_STYLE = f"""QTabBar::tab {{ padding: 6px 14px; border: none; border-radius: 4px; }}
QTabBar::tab:hover {{ background: rgba(128, 128, 128, 50); }}
QTabBar::tab:selected {{ background: {BLUE}; color: white; }}"""
VIEWS_STYLE = f"""QTabBar::tab {{ padding: 3px 10px; border: none; border-bottom: 2px solid transparent; }}
QTabBar::tab:hover {{ background: rgba(128, 128, 128, 50); }}
QTabBar::tab:selected {{ border-bottom-color: {BLUE}; }}"""
CHECK_BOX_STYLE = "*::indicator:unchecked { border: 1px solid #8B929B; margin: 0; }"
_MID_LIGHTNESS = 128
"""A window colour below it, on Qt's scale of 0 to 255, is a dark theme's."""


def theme_colours() -> Palette:
    """The colours of the theme that is in use."""
    window = QApplication.palette().color(_Role.Window)
    return DARK if window.lightness() < _MID_LIGHTNESS else LIGHT


def icon(name: str) -> QIcon:
    """One of the SVG files in the folder icons, by its name without the ending."""
    return QIcon(str(_PICTURES / f"{name}.svg"))


def use_theme(name: str) -> None:
    """Give the whole application the theme "light" or "dark", or with a blank name the system's."""
    is_dark = name == "dark" if name else QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if is_dark else LIGHT
    palette = QPalette(QColor("#3A3E45" if is_dark else "#F7F8FA"), QColor(chosen.window))
    for colour, roles in (
        (chosen.base, (_Role.Base, _Role.ToolTipBase)),
        (chosen.alternate_base, (_Role.AlternateBase,)),
        (chosen.text, (_Role.Text, _Role.WindowText, _Role.ButtonText, _Role.ToolTipText)),
        (chosen.faint, (_Role.PlaceholderText,)),
        (chosen.line, (_Role.Mid,)),
        (chosen.accent, (_Role.Link,)),
        (chosen.error, (_Role.BrightText,)),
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
