"""How the window answers, beside plain Qt and pyqtgraph at the same work. It needs a screen, and xdotool."""

import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from unittest.mock import patch

import numpy as np

from benchmarks.cases import SHARED
from benchmarks.measure import SEEDS, Rows, span
from benchmarks.reading import made_up_demand, write_csv

if TYPE_CHECKING:
    from pyqtgraph import PlotWidget
    from PySide6.QtWidgets import QTableWidget

    from ui.window.main_window import MainWindow

BARE_WINDOW = (sys.executable, "-c", "import pyqtgraph as pg; pg.plot([1, 2], title='evplanner'); pg.exec()")
_POINTS = 100_000
_FRAMES = 40
_ZOOM_A_FRAME = 1.02
_REDRAWS = 5
_RUNS = 50
_MOVED_STATIONS = 20
_TICK_MS = 2
_POLL_SECONDS = 0.03
_CLOSING_SECONDS = 0.5
"""Time for a killed program's window to go, so that the next search does not find it."""


def seconds_to_show(command: Sequence[str | Path]) -> str:
    """The span, over a few starts, of the time from starting the command until its window is on the screen."""
    search = ["xdotool", "search", "--onlyvisible", "--name", "^evplanner"]
    seconds = []
    for _ in SEEDS:
        started = time.perf_counter()
        with subprocess.Popen(command) as program:
            while subprocess.run(search, capture_output=True, check=False).returncode:
                if program.poll() is not None:
                    raise RuntimeError(f"{command[0]} ended without a window.")
                time.sleep(_POLL_SECONDS)
            seconds.append(time.perf_counter() - started)
            program.kill()
        time.sleep(_CLOSING_SECONDS)
    return span(seconds, ".1f", " s")


@contextmanager
def _window(folder: Path) -> Iterator["MainWindow"]:
    """A window whose dialogs answer themselves: exports go into the folder, and changes are discarded."""
    from PySide6.QtWidgets import QFileDialog, QMessageBox

    from ui.window.application import new_window

    with (
        patch.object(QFileDialog, "getSaveFileName", lambda *_: (str(folder / "plans.xlsx"), "")),
        patch.object(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Discard),
    ):
        window = new_window()
        yield window
        window.close()


def _longest_stall(window: "MainWindow", act: Callable[[], object]) -> float:
    """The longest silence, in ms, of a fast timer while the window does something."""
    from PySide6.QtCore import QTimer

    from ui.window.scripting import pause, settle

    ticks = [time.perf_counter()]
    timer = QTimer(interval=_TICK_MS)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    act()
    settle(window)
    pause(300)
    timer.stop()
    return 1000 * float(np.diff(ticks).max())


def _run(window: "MainWindow", kind: str, amount: int) -> None:
    window.run_page.form.budget.kind.show_value(kind)
    window.run_page.form.budget.amount.setValue(amount)
    window.run()


def _import(window: "MainWindow", source: Path) -> None:
    from ui.window.files.add_data_dialog import AddDataDialog
    from ui.window.scripting import settle

    window.opener.open(source)
    settle(window)
    if preview := window.findChild(AddDataDialog):
        preview.accept()


def _milliseconds(steps: Sequence[Callable[[], object]], before_each: Callable[[], object] = lambda: None) -> str:
    """The median and the longest time of the steps. `before_each` is not timed."""
    times = []
    for step in steps:
        before_each()
        started = time.perf_counter()
        step()
        times.append(1000 * (time.perf_counter() - started))
    return f"median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms"


def _stalls(window: "MainWindow", source: Path, seconds: int) -> str:
    """The longest stall in each of an import, a run of so many seconds, and an export."""
    acts = (partial(_import, window, source), partial(_run, window, "seconds", seconds), window.saver.export_plans)
    return ", ".join(f"{_longest_stall(window, act):.0f}" for act in acts) + " ms"


def _what_if(window: "MainWindow") -> str:
    """The time from moving a station of the first plan until the changed plan is scored and drawn."""
    from PySide6.QtWidgets import QApplication

    from ui.window.scripting import settle, wait_until

    def move(site: str, place: np.ndarray) -> None:
        window.plan_editor.move(site, place)
        wait_until(lambda: not window.results.editor.busy)
        window.map.view.redraw()
        QApplication.processEvents()

    stations = window.results.plans[0].evaluation.plan.stations[:_MOVED_STATIONS]
    moves = [partial(move, each.site, np.add(each.position, 0.01)) for each in stations]
    return _milliseconds(moves, before_each=partial(settle, window))


def _show_peers(window: "MainWindow") -> tuple["QTableWidget", "PlotWidget"]:
    """A plain table and a plain scatter plot of the window's demand, each as large as our own view."""
    import pyqtgraph as pg
    from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

    cells = window.data.view.sheet.table.rows
    table = QTableWidget(_POINTS, 4)
    plot = pg.PlotWidget()
    for row, column in np.ndindex(_POINTS, 4):
        table.setItem(row, column, QTableWidgetItem(str(cells[row][column])))
    lon, lat = np.array([row[1:3] for row in cells], dtype=float).T
    plot.addItem(pg.ScatterPlotItem(lon, lat, size=3, pen=None))
    for peer, ours in ((table, window.data.view), (plot, window.map.view)):
        peer.resize(ours.size())
        peer.show()
    return table, plot


def _frames(window: "MainWindow") -> Rows:
    """The time of a frame of scrolling and of zooming, beside the peers', and of drawing the map anew."""
    from PySide6.QtWidgets import QTableView

    from ui.window.scripting import pause, settle

    def scroll(table: QTableView, row: int) -> None:
        table.verticalScrollBar().setValue(row)
        table.repaint()

    def zoom(factor: float) -> None:
        window.map.view.zoom(factor)
        window.map.view.repaint()

    def redraw() -> None:
        window.map.view.redraw()
        window.map.view.repaint()

    def zoom_peer(factor: float) -> None:
        plot.getViewBox().scaleBy((1 / factor, 1 / factor))
        plot.viewport().repaint()

    window.go_to(window.data)
    settle(window)
    rows = range(0, _POINTS, _POINTS // _FRAMES)
    scrolled = _milliseconds([partial(scroll, window.data.view, row) for row in rows])
    zoomed = _milliseconds([partial(zoom, _ZOOM_A_FRAME)] * _FRAMES)
    redrawn = _milliseconds([redraw] * _REDRAWS)
    table, plot = _show_peers(window)
    pause(500)
    peer_scrolled = _milliseconds([partial(scroll, table, row) for row in rows])
    peer_zoomed = _milliseconds([partial(zoom_peer, _ZOOM_A_FRAME)] * _FRAMES)
    table.close()
    plot.close()
    return [
        ["100,000 points: a frame of scrolling", scrolled, f"QTableWidget: {peer_scrolled}"],
        ["100,000 points: a frame of zooming", zoomed, f"pyqtgraph: {peer_zoomed}"],
        ["100,000 points: the map drawn anew", redrawn, ""],
    ]


def _memory(window: "MainWindow") -> str:
    """The resident memory at some points in a series of short runs, which would show a leak."""
    import psutil

    from ui.window.scripting import settle

    window.opener.open("riverside")
    settle(window)
    sizes = []
    for _ in range(_RUNS):
        _run(window, "iterations", 20)
        settle(window)
        gc.collect()
        sizes.append(psutil.Process().memory_info().rss / 2**20)
    return ", ".join(f"{sizes[run - 1]:.0f}" for run in (1, 10, 30, _RUNS)) + " MB"


def responsiveness() -> Rows:
    """The window's start, memory, stalls and frame times, on Shenzhen and on 100,000 points."""
    with tempfile.TemporaryDirectory() as name, patch.dict(os.environ, EVPLANNER_HOME=name):
        folder = Path(name)
        ours = seconds_to_show([sys.executable, "-m", "ui"])
        bare = seconds_to_show(BARE_WINDOW)
        rows = [["", "evplanner", "Peer"], ["The window shows", ours, f"one bare plot: {bare}"]]
        with _window(folder) as window:
            rows.append(["Memory after 1, 10, 30 and 50 runs", _memory(window), ""])
            stalls = _stalls(window, SHARED / "studies" / "shenzhen", seconds=5)
            rows.append(["`shenzhen`: longest stall in import, run, export", stalls, ""])
            rows.append(["`shenzhen`: a station moved, scored and drawn", _what_if(window), ""])
            large = write_csv(made_up_demand(_POINTS), folder / "demand.csv")
            stalls = _stalls(window, large, seconds=20)
            rows.append(["100,000 points: longest stall in import, run, export", stalls, ""])
            return rows + _frames(window)
