"""An unexpected error is written to a log, and shown."""

import faulthandler
import logging
import sys
import threading
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from evplanner.version import VERSION
from ui.window.common.words import explain
from ui.window.state.preferences import own_folder

_log = logging.getLogger("evplanner")


def log_file() -> Path:
    return own_folder("evplanner.log")


def watch_for_errors() -> None:
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=2**20, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter(f"%(asctime)s evplanner {VERSION} on {sys.platform}: %(message)s"))
        _log.addHandler(handler)
        faulthandler.enable(log_file().open("a"))
    sys.excepthook = report_error


def report_error(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    _log.error("Unexpected error.", exc_info=(kind, error, trace))
    # An error in painting would come again with each dialog that it opens.
    is_showing = any(widget.objectName() == "error" and widget.isVisible() for widget in QApplication.topLevelWidgets())
    if threading.current_thread() is threading.main_thread() and not is_showing:
        box = QMessageBox(QMessageBox.Icon.Critical, "evplanner", explain(error), parent=QApplication.activeWindow())
        box.setObjectName("error")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        _open_boxes[:] = [box]
        box.open()


_open_boxes: list[QMessageBox] = []
