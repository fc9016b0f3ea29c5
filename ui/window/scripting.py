"""Driving the window from a script: the self-test, the screenshots and the benchmarks."""

from collections.abc import Callable

from PySide6.QtCore import QEventLoop, QTimer

from ui.window.main_window import MainWindow
from ui.window.state.jobs import Runner


def pause(milliseconds: int) -> None:
    """The window goes on working meanwhile, and so do other threads."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop, loop.quit)
    loop.exec()


def wait_until(holds: Callable[[], object]) -> None:
    while not holds():
        pause(5)


def is_idle(window: MainWindow) -> bool:
    return not window.document.is_checking and not any(runner.busy for runner in window.findChildren(Runner))


def settle(window: MainWindow) -> None:
    wait_until(lambda: is_idle(window))
    pause(20)
