"""Opening the window."""

import gc
import os
import signal
import sys
from typing import TYPE_CHECKING

from evplanner.errors import InputError
from evplanner.files.opening import locate
from solvers import compiling
from ui.window.system_libraries import why_no_window

if TYPE_CHECKING:
    from ui.window.main_window import MainWindow


def new_window(qt_arguments: tuple[str, ...] = ()) -> "MainWindow":
    """With its application, in the user's language and theme."""
    from PySide6.QtWidgets import QApplication

    from ui.window.common.theme import use_theme
    from ui.window.common.words import use_language
    from ui.window.main_window import MainWindow
    from ui.window.state.preferences import preference

    # Each paint takes the GIL many times, and by default would wait 5 ms each time for a busy worker.
    sys.setswitchinterval(0.0002)
    if QApplication.instance() is None:
        QApplication(["evplanner", *qt_arguments]).setDesktopFileName("evplanner")
    QApplication.setStyle("Fusion")
    use_language(preference("language"))
    use_theme(preference("theme"))
    QApplication.styleHints().colorSchemeChanged.connect(lambda: use_theme(preference("theme")))
    window = MainWindow()
    window.show()
    # A full collection walks every row of every table, and the window stands still meanwhile.
    gc.freeze()
    gc.set_threshold(700, 10, 100)
    return window


def for_self_test() -> int:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if reason := why_no_window():
        raise InputError(reason)

    from ui.window.self_test import self_test

    return self_test()


def launch(source: str | None) -> int:
    # With no terminal to complain to, the window does it.
    if source is not None and sys.stderr:
        locate(source)
    if reason := why_no_window():
        raise InputError(reason)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = new_window()

    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from ui.window.crashes import watch_for_errors

    watch_for_errors()
    QTimer.singleShot(100, compiling.start_in_background)
    if source is not None:
        window.opener.open(source)
    return QApplication.exec()
