"""An unexpected error is written to a log, and shown."""

import atexit
import faulthandler
import logging
import sys
import threading
import uuid
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLockFile, Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from evplanner.version import VERSION
from ui.window.common.translation import explain
from ui.window.state.preferences import user_data_path

_log = logging.getLogger("evplanner")
_LOG_BYTES = 2**20
_open_boxes: list[QMessageBox] = []
"""Keeps alive a box that has no parent."""


def log_file() -> Path:
    """Where errors and crashes are logged, in the user's data folder."""
    return user_data_path("evplanner.log")


def _watch_for_crashes() -> None:
    """A crash's traceback goes to a file of its own, and from there to the log at the next start.

    The file stays open, which on Windows would keep the log from being rotated. Windows also writes errors there that
    were handled, so the file is dropped when the program ends well.
    """
    folder = log_file().with_name("faults")
    folder.mkdir(exist_ok=True)
    for earlier in folder.glob("*.txt"):
        if lock := _lock_of(earlier):
            if text := earlier.read_text(errors="replace"):
                _log.error("An earlier run ended with a crash.\n%s", text)
            earlier.unlink()
            lock.unlock()
    own = folder / f"{uuid.uuid4().hex}.txt"
    lock = _lock_of(own)
    stream = own.open("w")
    faulthandler.enable(stream)

    @atexit.register
    def end_well() -> None:
        faulthandler.disable()
        stream.close()
        own.unlink(missing_ok=True)
        if lock:
            lock.unlock()


def _lock_of(file: Path) -> QLockFile | None:
    """None while the program that writes the file still runs."""
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


def watch_for_errors() -> None:
    """From now on, log crashes and uncaught errors, and show the errors in a message box."""
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter(f"%(asctime)s evplanner {VERSION} on {sys.platform}: %(message)s"))
        _log.addHandler(handler)
        _watch_for_crashes()
    sys.excepthook = report_error


def report_error(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """The sys.excepthook: log the error, and show it unless another is on show or this is a worker thread."""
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
