"""How long a sheet of demand takes to become a study, beside libraries that only load its cells."""

import csv
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import SEEDS, Rows, span
from evplanner import open_study
from evplanner.export.study_sheets import save_tables
from evplanner.files.table import Table


def made_up_demand(points: int) -> Table:
    rng = np.random.default_rng(1)
    centres = rng.uniform((113.8, 22.5), (114.4, 22.8), (40, 2))
    xy = (centres[rng.integers(40, size=points)] + rng.normal(0, 0.02, (points, 2))).round(6).tolist()
    counts = rng.integers(1, 6, points).tolist()
    return Table("Demand", ["id", "lon", "lat", "vehicles"], [[f"P{at}", *xy[at], counts[at]] for at in range(points)])


def write_csv(table: Table, path: Path) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([table.header, *table.rows])
    return path


def _timed(work: Callable[[], object]) -> str:
    seconds = []
    for _ in SEEDS:
        started = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - started)
    return span(seconds, ".2f", " s")


def against_pandas() -> Rows:
    import pandas

    rows = [["Rows", "File", "evplanner, to a checked study", "pandas, to a table"]]
    with tempfile.TemporaryDirectory() as folder:
        for points in (100_000, 400_000):
            table, workbook = made_up_demand(points), Path(folder, "demand.xlsx")
            save_tables([table], workbook)
            text = write_csv(table, Path(folder, "demand.csv"))
            for path, peer in ((text, pandas.read_csv), (workbook, pandas.read_excel)):
                rows.append(
                    [f"{points:,}", path.suffix[1:], _timed(partial(open_study, path)), _timed(partial(peer, path))]
                )
    return rows
