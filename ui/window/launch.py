"""Opening the window."""

import signal
import sys

from evplanner.errors import InputError
from evplanner.files.opening import locate
from solvers import compiling
from ui.window.system_libraries import why_no_window


def launch(source: str | None) -> int:
    if source is not None:
        locate(source)
    if reason := why_no_window():
        raise InputError(reason)
    compiling.start_in_background()
    # Each paint takes the GIL many times, and by default would wait 5 ms each time for a busy worker.
    sys.setswitchinterval(0.0005)

    from PySide6.QtWidgets import QApplication

    from ui.window.main_window import MainWindow

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication(["evplanner"])
    application.setStyle("Fusion")
    window = MainWindow()
    window.show()
    if source is not None:
        window.files.open(source)
    return application.exec()
