"""Setting up Qt's application and the main window. Qt is loaded only once a window is asked for."""

import gc
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ui.window.main_window import MainWindow

_GIL_SWITCH_SECONDS = 0.0011 if sys.platform == "win32" else 0.0002
"""Each paint takes the GIL many times, and by default would wait 5 ms each time for a busy worker.

On Windows, CPython cuts the wait down to whole milliseconds, and one of none would spin.
"""
_GC_THRESHOLDS = (700, 10, 100)
"""Full collections are rare: each walks every row of every table, and the window stands still meanwhile."""


def new_window(qt_arguments: tuple[str, ...] = ()) -> "MainWindow":
    """Show a main window in the user's language and theme, making the QApplication if there is none."""
    from PySide6.QtWidgets import QApplication

    from ui.window.common.theme import use_theme
    from ui.window.common.translation import use_language
    from ui.window.main_window import MainWindow
    from ui.window.state.preferences import preference

    sys.setswitchinterval(_GIL_SWITCH_SECONDS)
    if QApplication.instance() is None:
        application = QApplication(["evplanner", *qt_arguments])
        application.setDesktopFileName("evplanner")
    QApplication.setStyle("Fusion")
    use_language(preference("language"))
    use_theme(preference("theme"))
    QApplication.styleHints().colorSchemeChanged.connect(lambda: use_theme(preference("theme")))
    window = MainWindow()
    window.show()
    gc.freeze()
    gc.set_threshold(*_GC_THRESHOLDS)
    return window
