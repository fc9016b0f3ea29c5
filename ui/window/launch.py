"""Opening the window."""

import os
import signal
import sys

from evplanner.errors import InputError
from evplanner.files.opening import locate
from evplanner.model.study import Study
from solvers.registry import solver_named
from solvers.runtime import compiling
from ui.window.application import new_window
from ui.window.system_libraries import why_no_window


def _compile_for(study: Study | None) -> None:
    """From source, the kernels that a study needs compile while the user looks at it."""
    if study:
        compiling.start_in_background(solver_named("auto").kernels_for(study))


def for_self_test() -> int:
    """Run the self-test with no screen. Returns the exit status."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if sys.platform == "win32":
        # There the offscreen platform finds no fonts by itself, and the PDF needs one.
        os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))
    if reason := why_no_window():
        raise InputError(reason)

    from ui.window.self_test import self_test

    return self_test()


def launch(source: str | None) -> int:
    """Open the window, on the study `source` if one is given, until it is closed. Returns the exit status."""
    # With no terminal to complain to, the window does it.
    if source is not None and sys.stderr:
        locate(source)
    if reason := why_no_window():
        raise InputError(reason)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = new_window()

    from PySide6.QtWidgets import QApplication

    from ui.window.crashes import watch_for_errors

    watch_for_errors()
    window.document.checked.connect(lambda: _compile_for(window.document.study))
    if source is not None:
        window.opener.open(source)
    return QApplication.exec()
