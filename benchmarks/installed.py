"""The built product in dist, beside the same code in a Python environment. It needs a screen, and xdotool."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from unittest.mock import patch

from benchmarks.measure import Rows
from benchmarks.window import seconds_to_show

DIST = Path(__file__).parents[1] / "dist"
_INSTALLERS = ("*-setup.exe", "*.deb", "*.tar.xz", "*.dmg")
_FROM_SOURCE = (sys.executable, "-m", "ui")


def _seconds_to_solve(program: Sequence[str | Path]) -> str:
    started = time.perf_counter()
    subprocess.run([*program, "solve", "riverside", "--iterations", "1"], capture_output=True, check=True)
    return f"{time.perf_counter() - started:.1f} s"


def _starts(console: Sequence[str | Path], window: Sequence[str | Path]) -> list[str]:
    with tempfile.TemporaryDirectory() as empty, patch.dict(os.environ, EVPLANNER_HOME=empty, EVPLANNER_CACHE=empty):
        return [_seconds_to_solve(console), _seconds_to_solve(console), seconds_to_show(window)]


def reach() -> dict[str, Rows]:
    bundle = DIST / "evplanner"
    if not bundle.is_dir():
        raise SystemExit("Nothing is built yet. First run: python3 run.py --installer")
    files = [file for pattern in _INSTALLERS for file in sorted(DIST.rglob(pattern))]
    sizes = [[f"`{file.name}`", f"{file.stat().st_size / 1e6:.0f} MB"] for file in files]
    titles = "A first plan on `riverside`, at the very first start", "The same, after that", "The window shows"
    times = _starts([bundle / "evplanner"], [bundle / "evplanner-window"]), _starts(_FROM_SOURCE, _FROM_SOURCE)
    return {
        "installers": [["Installer", "Size"], *sizes],
        "starts": [["", "The bundle", "In a Python environment"], *map(list, zip(titles, *times, strict=True))],
    }
