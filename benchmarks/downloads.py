"""From downloaded files to a plan, by the command line: Porto Alegre on its own roads, and a million links."""

import itertools
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import osmium

from benchmarks.cases import DATA
from benchmarks.measure import Rows
from benchmarks.reading import write_csv
from benchmarks.router import trips_by_networkx
from evplanner import open_study
from evplanner.files.table import Table

_PORTO_ALEGRE = DATA / "porto-alegre"
_EVERY_NTH_CELL = 10
_SIDE = 708
"""Junctions along a side of the made-up grid, which then has 1,001,112 links."""
_BLOCK_DEGREES = 0.001
_BLOCKS_A_WAY = 7
_POINTS = 2000
_SITES = 300


def _command(folder: Path, *arguments: object) -> list[str]:
    """The seconds and the peak memory of one command in a process of its own, from starting Python to its end."""
    started = time.perf_counter()
    line = [sys.executable, "-m", "benchmarks.memory", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])}
    output = subprocess.run(line, cwd=folder, env=environment, stdout=subprocess.PIPE, check=True).stdout
    return [f"{time.perf_counter() - started:.1f} s", f"{float(output.split()[-1]):.2f} GB"]


def porto_alegre() -> Rows:
    """Its extract and its 1,227 cells, each of which is also a site, beside networkx."""
    extract = _PORTO_ALEGRE / "poa_osm.pbf"
    shares = "--set", "cars_per_person=0.45", "--set", "ev_share=0.02"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _command(folder, "import", _PORTO_ALEGRE / "poa_hexgrid.csv", "--as", "demand", *shares, "--out", "a.xlsx")
        imported = _command(folder, "import", extract, "--as", "roads", "--into", "a.xlsx", "--out", "a.xlsx")
        solved = _command(folder, "solve", "a.xlsx", "--iterations", 1)
        study = open_study(folder / "a.xlsx")
    some = np.arange(0, len(study.demand), _EVERY_NTH_CELL)
    ours = study.travel.matrix(some, study.sites.spots(np.arange(len(study.sites))))
    started = time.perf_counter()
    theirs = trips_by_networkx(extract, study.demand.xy[some], study.sites.xy, study.settings)
    seconds = time.perf_counter() - started
    km, hours = (np.abs(one[other > 0] / other[other > 0] - 1) for one, other in zip(ours, theirs, strict=True))
    differences = ["; ".join(f"{np.quantile(each, share):.2%}" for share in (0.5, 0.95)) for each in (km, hours)]
    return [
        ["Porto Alegre", "Time", "Peak memory", "Difference in km: median; 95%", "In minutes"],
        [f"`import` of the extract, {len(study.tables['Roads'].rows):,} links", *imported, "", ""],
        ["`solve`: all trips, and a first plan", *solved, "", ""],
        [f"networkx: the trips from {len(some)} of the cells", f"{seconds:.1f} s", "", *differences],
    ]


def write_grid_city(path: Path, side: int) -> Path:
    """An extract of a square grid, in which every tenth street is a main road, and every other block has a bend."""
    rng = np.random.default_rng(1)
    ids = 1 + np.arange(side * side).reshape(side, side)
    places = _BLOCK_DEGREES * (np.indices(ids.shape).reshape(2, -1).T + rng.uniform(0, 0.3, (ids.size, 2)))
    bends: list[list[float]] = []
    ways = []
    for number, street in enumerate([*ids, *ids.T]):
        tags = {"highway": "residential", "oneway": ("no", "yes", "no", "-1")[number % 4]}
        for start in range(0, side - 1, _BLOCKS_A_WAY):
            nodes = [int(street[start])]
            for before, node in itertools.pairwise(street[start : start + _BLOCKS_A_WAY + 1].tolist()):
                if rng.random() < 1 / 2:
                    bends.append(((places[before - 1] + places[node - 1] + _BLOCK_DEGREES / 5) / 2).tolist())
                    nodes.append(ids.size + len(bends))
                nodes.append(node)
            ways.append((nodes, tags if number % 10 else {"highway": "primary"}))
    with osmium.SimpleWriter(str(path)) as writer:
        for name, (lon, lat) in enumerate([*places.tolist(), *bends], start=1):
            writer.add_node(osmium.osm.mutable.Node(id=name, location=(10 + lon, 50 + lat)))
        for name, (nodes, tags) in enumerate(ways, start=1):
            writer.add_way(osmium.osm.mutable.Way(id=name, nodes=nodes, tags=tags))
    return path


def million_links() -> Rows:
    """Imported and saved, then opened and solved."""
    rng = np.random.default_rng(2)
    xy = (np.array([10, 50]) + rng.uniform(0, _SIDE * _BLOCK_DEGREES, (_POINTS + _SITES, 2))).round(6).tolist()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "study").mkdir()
        demand = Table("", ["lon", "lat", "vehicles"], [[*place, 50] for place in xy[:_POINTS]])
        write_csv(demand, folder / "study" / "demand.csv")
        write_csv(Table("", ["lon", "lat"], xy[_POINTS:]), folder / "study" / "sites.csv")
        extract = write_grid_city(folder / "grid.osm.pbf", _SIDE)
        imported = _command(folder, "import", extract, "--as", "roads", "--into", "study", "--out", "a.xlsx")
        size = (folder / "a.xlsx").stat().st_size / 1e6
        solved = _command(folder, "solve", "a.xlsx", "--seconds", 5)
    return [
        ["A million links", "Time", "Peak memory"],
        [f"`import`, to a workbook of {size:.0f} MB", *imported],
        ["`solve`: opening it, all trips, and a search of 5 s", *solved],
    ]
