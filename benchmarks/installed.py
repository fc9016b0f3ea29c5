"""The built product in dist, beside the same code in a Python environment. It needs a screen, and xdotool."""

import json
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
_SEARCHES = {"riverside": 60, "fast-and-slow": 100, "millbrook": 28}
"""Iterations. The bundle's kernels are for an old CPU, and those of the source for this one."""
_REPEATS = 9


def _seconds_to_solve(program: Sequence[str | Path]) -> str:
    started = time.perf_counter()
    subprocess.run([*program, "solve", "riverside", "--iterations", "1"], capture_output=True, check=True)
    return f"{time.perf_counter() - started:.1f} s"


def _seconds_of_search(program: Sequence[str | Path], sample: str) -> float:
    command = [*program, "solve", sample, "--iterations", str(_SEARCHES[sample]), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["seconds"]


def _searches(bundled: Sequence[str | Path], sample: str) -> list[str]:
    """The best time of each program, which take turns."""
    turns = [[_seconds_of_search(program, sample) for program in (bundled, _FROM_SOURCE)] for _ in range(_REPEATS)]
    best = (min(times) for times in zip(*turns, strict=True))
    return [f"A search of {_SEARCHES[sample]} iterations on `{sample}`", *(f"{seconds:.2f} s" for seconds in best)]


def _starts(console: Sequence[str | Path], window: Sequence[str | Path]) -> list[str]:
    """The times to a first plan with no kernels compiled, to another with them, and to a window."""
    with tempfile.TemporaryDirectory() as empty, patch.dict(os.environ, EVPLANNER_HOME=empty, EVPLANNER_CACHE=empty):
        return [_seconds_to_solve(console), _seconds_to_solve(console), seconds_to_show(window)]


def sizes_and_starts() -> dict[str, Rows]:
    """Two tables: the size of each installer, and how soon the bundle and the source start."""
    bundle = DIST / "evplanner"
    if not bundle.is_dir():
        raise SystemExit("Nothing is built yet. First run: python3 run.py --installer")
    files = [file for pattern in _INSTALLERS for file in sorted(DIST.rglob(pattern))]
    sizes = [[f"`{file.name}`", f"{file.stat().st_size / 1e6:.0f} MB"] for file in files]
    titles = "A first plan on `riverside`, at the very first start", "The same, after that", "The window shows"
    bundled = _starts(console=[bundle / "evplanner"], window=[bundle / "evplanner-window"])
    from_source = _starts(console=_FROM_SOURCE, window=_FROM_SOURCE)
    times = [list(row) for row in zip(titles, bundled, from_source, strict=True)]
    times += [_searches([bundle / "evplanner"], sample) for sample in _SEARCHES]
    return {
        "installers": [["Installer", "Size"], *sizes],
        "starts": [["", "The bundle", "In a Python environment"], *times],
    }
