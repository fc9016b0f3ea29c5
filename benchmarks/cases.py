"""Public benchmarks as studies. The data is other people's, and is read where it lies."""

import csv
import math
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

from evplanner import open_study
from evplanner.arrays import Floats
from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.model.travel import MeasuredTrips
from evplanner.schema.field import Cell

SHARED = Path(os.environ.get("EVPLANNER_SHARED") or Path(__file__).parents[2] / "shared")
DATA = SHARED / "data"

# Under these, total cost is the fixed costs plus the sum of vehicles × km.
PLAIN_COSTS: dict[str, Cell] = {
    **dict.fromkeys(("visits_per_vehicle", "days_per_year", "cost_per_km", "life_years", "detour"), 1),
    **dict.fromkeys(("discount_rate", "upkeep_rate", "time_value"), 0),
    "objectives": "total_cost",
}
_FREE_LEVEL = Table("Levels", ["name", "service", "cost", "capacity"], [["station", "charge", 0, 1e9]])
_KM_A_FOOT = 0.0003048
_KM_A_MILE = 1.609344
_CHICAGO_ZONES = 387
"""The first nodes are zones, which hold the demand. The rest are junctions, which serve as sites."""
_CHICAGO_TRIPS_A_VEHICLE = 10
_BUDGET_A_POINT = 12_500
AS_MEASURED: dict[str, Cell] = {"format": 2}
"""A made-up case states this, so that it gets no market's figures and can be compared with earlier releases."""


def shared_study(name: str, **settings: Cell) -> Study:
    """Open a study from the shared folder, with these settings changed."""
    return open_study(SHARED / "studies" / name, settings=settings)


def shenzhen_with_capacity(visits: float, **settings: Cell) -> Study:
    """For least total cost under `directed`, where no site takes more than so many visits a day."""
    book = shared_study("shenzhen", objectives="total_cost", assignment="directed", **settings).book()
    rows: list[list[Cell]] = [[*row[:3], visits] for row in book.tables["Demand"].rows]
    book.tables["Sites"] = Table("Sites", ["id", "lon", "lat", "capacity"], rows)
    return build_study(book)


def shenzhen_without_queues(**settings: Cell) -> Study:
    """Its points, with one level that has no queue and room for all."""
    return _study("shenzhen", settings, shared_study("shenzhen").book().tables["Demand"], _FREE_LEVEL)


def berlin_without_queues(**settings: Cell) -> Study:
    """For market share, with no budget, and with one level of 600 kW that has no queue and room for all."""
    book = shared_study("berlin", objectives="market_share", budget=None, **settings).book()
    del book.tables["Chargers"]
    book.tables["Levels"] = Table("Levels", [*_FREE_LEVEL.header, "kw"], [[*_FREE_LEVEL.rows[0], 600]])
    return build_study(book)


def _study(name: str, settings: dict[str, Cell], *tables: Table) -> Study:
    sheet = Table("Settings", ["setting", "value"], [[key, value] for key, value in (AS_MEASURED | settings).items()])
    return build_study(Book(name, {table.name: table for table in (*tables, sheet)}))


def _with_matrix(study: Study, km: Floats) -> Study:
    """The study with these distances, by point and site, in place of straight lines."""
    lines = study.travel
    hours = km * lines.pace[:, None]
    travel = MeasuredTrips(
        lines.geometry,
        lines.detour,
        lines.origins,
        lines.pace,
        pairs=np.arange(km.size),
        sites=km.shape[1],
        km=km.ravel(),
        hours=hours.ravel(),
    )
    return replace(study, travel=travel)


def _medians(name: str, xy: Floats, stations: int, **settings: Cell) -> Study:
    demand = Table("Demand", ["x", "y", "vehicles"], [[x, y, 1] for x, y in xy.tolist()])
    count: dict[str, Cell] = {"stations_min": stations, "stations_max": stations}
    return _study(name, PLAIN_COSTS | count | settings, demand, _FREE_LEVEL)


def p_median(name: str, km: Floats, stations: int) -> Study:
    """The p-median problem on a square matrix of distances: each point has one vehicle, and is a site."""
    return _with_matrix(_medians(name, np.zeros((len(km), 2)), stations), km)


def or_library(number: int) -> tuple[Floats, int, float]:
    """OR-Library's p-median problem of this number, from 1 to 40: its distances, station count and optimum."""
    folder = DATA / "or-library"
    (nodes, _, stations), *edges = np.loadtxt(folder / f"pmed{number}.txt", dtype=int)
    links = np.zeros((nodes, nodes))
    for one, other, cost in edges:
        links[one - 1, other - 1] = cost
        links[other - 1, one - 1] = cost
    lines = (folder / "pmedopt.txt").read_text().splitlines()
    optima = dict(line.split()[:2] for line in lines if line.strip())
    return shortest_path(links), int(stations), float(optima[f"pmed{number}"])


def tsplib(name: str, stations: int) -> tuple[Floats, int, float]:
    """A TSPLIB instance as a p-median problem: its distances rounded down, the station count and the optimum."""
    lines = (DATA / "tsplib" / f"{name}.tsp").read_text().split("NODE_COORD_SECTION")[1].splitlines()
    xy = np.loadtxt(lines, comments="EOF", usecols=(1, 2))
    with (DATA / "tsplib" / "p-median-values.csv").open() as file:
        values = {(row["instance"], int(row["p"])): float(row["value"]) for row in csv.DictReader(file)}
    return np.floor(cdist(xy, xy)), stations, values[name, stations]


def weber_values() -> dict[int, float]:
    """The published cost of `weber` for each station count."""
    return {int(count): value for count, value in np.loadtxt(DATA / "tsplib" / "p654-weber-values.txt").tolist()}


def weber(stations: int) -> Study:
    """The multi-source Weber problem on TSPLIB's p654: so many stations, placed anywhere."""
    xy = np.loadtxt(DATA / "tsplib" / "p654.txt", usecols=(0, 1))
    return _medians("p654", xy, stations, placement="anywhere")


def holmberg(number: int) -> tuple[Study, float]:
    """Holmberg's single-source capacitated location problem of this number, from 1 to 71, and its optimum."""
    words = (DATA / "holmberg" / f"p{number}").read_text(errors="ignore").replace("\0", " ").split()
    sites, points = map(int, words[:2])
    values = np.array(words[2 : 2 + 2 * sites + points + sites * points], dtype=float)
    terms, demands, costs = np.split(values, [2 * sites, 2 * sites + points])
    study = _capacitated(f"p{number}", terms.reshape(-1, 2), demands, costs.reshape(sites, points).T)
    with (DATA / "holmberg" / "optima.csv").open() as file:
        optima = {row[0].lstrip("p"): row[-1] for row in csv.reader(file)}
    return study, float(optima[str(number)])


def single_source(name: str) -> Study:
    """A capacitated location problem of Avella and Boccia, or of Yang, Chu and Chen."""
    values = np.array((DATA / "capacitated" / name).read_text().split(), dtype=float)
    sites, points = values[:2].astype(int)
    terms, demands, costs = np.split(values[2:], [2 * sites, 2 * sites + points])
    return _capacitated(name, terms.reshape(2, -1).T, demands, costs.reshape(points, sites))


def capacitated_medians(name: str) -> Study:
    """A capacitated p-median problem of Lorena and Senne, in which a point's distance counts once."""
    path = DATA / "capacitated" / f"{name}.dat"
    stations = int(path.read_text().split()[1])
    rows = np.loadtxt(path, skiprows=1)
    terms = np.column_stack([rows[:, 2], np.zeros(len(rows))])
    return _capacitated(name, terms, rows[:, 3], cdist(rows[:, :2], rows[:, :2]), stations_max=stations)


def _capacitated(name: str, terms: Floats, demands: Floats, costs: Floats, **settings: Cell) -> Study:
    """`terms` has each site's capacity and fixed cost. `costs` are of serving a whole point, by point and site."""
    study = _study(
        name,
        PLAIN_COSTS | {"assignment": "directed"} | settings,
        Table("Demand", ["x", "y", "vehicles"], [[0, 0, demand] for demand in demands.tolist()]),
        Table("Sites", ["x", "y", "capacity", "fixed_cost"], [[0, 0, *row] for row in terms.tolist()]),
        _FREE_LEVEL,
    )
    return _with_matrix(study, np.ascontiguousarray(costs / demands[:, None]))


def chicago() -> Book:
    """The Chicago Sketch roads, with demand at the 387 zones in proportion to the traffic that leaves them."""
    folder = DATA / "roads"
    nodes = np.loadtxt(folder / "ChicagoSketch_node.tntp", skiprows=1, usecols=(0, 1, 2)) * (1, _KM_A_FOOT, _KM_A_FOOT)
    links = np.loadtxt(folder / "ChicagoSketch_net.tntp", comments=("<", "~"), usecols=(0, 1, 3, 4))
    flows = np.loadtxt(folder / "ChicagoSketch_flow.tntp", skiprows=1)
    leaving = np.bincount(flows[:, 0].astype(int), flows[:, 2])
    demand = [
        [zone, x, y, round(leaving[int(zone)] / _CHICAGO_TRIPS_A_VEHICLE)]
        for zone, x, y in nodes[:_CHICAGO_ZONES].tolist()
    ]
    # The links that join zones to the roads take no time in the data; they get the study's own speed.
    roads: list[list[Cell]] = [
        [tail, head, miles * _KM_A_MILE, 60 * miles * _KM_A_MILE / minutes if minutes else None, "yes"]
        for tail, head, miles, minutes in links.tolist()
    ]
    tables = (
        Table("Demand", ["id", "x", "y", "vehicles"], demand),
        Table("Sites", ["id", "x", "y"], nodes[_CHICAGO_ZONES:].tolist()),
        Table("Nodes", ["id", "x", "y"], nodes.tolist()),
        Table("Roads", ["from", "to", "km", "speed", "one_way"], roads),
        Table("Settings", ["setting", "value"], [list(each) for each in AS_MEASURED.items()]),
    )
    return Book("chicago", {table.name: table for table in tables})


def made_up_city(folder: Path, points: int, sites: int) -> Path:
    """Write a synthetic study of this size into the folder, with the shared generator, and return the folder."""
    subprocess.run([sys.executable, SHARED / "make_city.py", folder, str(points), str(sites)], check=True)
    return folder


def hm14() -> Iterator[tuple[dict[str, str], Floats, Floats, Floats]]:
    """Haase and Müller's maximum capture cases.

    Each is its row of best values, the points' weights, their distances to the rival times alpha, and to the sites.
    """
    with (DATA / "hm14" / "best_known.csv").open() as file:
        cases = list(csv.DictReader(file))
    for case in cases:
        words = (DATA / "hm14" / case["file"]).read_text().split()
        points, sites = map(int, words[:2])
        weights, rival, *to_sites = np.array(words[3 : 3 + points * (sites + 2)], dtype=float).reshape(-1, points)
        yield case, weights, -float(case["alpha"]) * rival, -np.transpose(to_sites)


def maximum_capture(weights: Floats, to_rival: Floats, to_sites: Floats, beta: float, stations: int) -> Study:
    """So many stations, to win the most of the weights from one rival under a logit with this beta."""
    km = np.column_stack([to_rival, to_sites])
    ids = ["rival", *(f"s{site}" for site in range(to_sites.shape[1]))]
    settings: dict[str, Cell] = {"objectives": "market_share", "size_weight": 0, "speed": 60, "stations_max": stations}
    settings |= {"halving_minutes": math.log(2) / beta, "reach_minutes": 1 + km.max()}
    return _study(
        "hm14",
        settings,
        Table("Demand", ["id", "vehicles"], [[point, weight] for point, weight in enumerate(weights.tolist())]),
        Table("Sites", ["id", "status"], [[name, "rival" if name == "rival" else None] for name in ids]),
        Table("Distances", ["id", *ids], [[point, *row] for point, row in enumerate(km.tolist())]),
        _FREE_LEVEL,
    )


def city_with_rivals(folder: Path, points: int, sites: int, rivals: int) -> Path:
    """A made-up city on Berlin's terms, whose last sites are rivals of Berlin's sizes, with a budget for its size."""
    made_up_city(folder, points, sites + rivals)
    berlin = shared_study("berlin")
    for name in ("chargers.csv", "profile.csv", "settings.csv"):
        shutil.copyfile(SHARED / "studies" / "berlin" / name, folder / name)
    with (folder / "settings.csv").open(newline="") as file:
        settings = [row for row in csv.reader(file) if row[0] != "budget"]
    with (folder / "sites.csv").open(newline="") as file:
        header, *rows = csv.reader(file)
    powers = np.random.default_rng(1).choice(berlin.attraction.rival_kw, rivals).tolist()
    terms: list[list[Any]] = [["candidate", ""]] * sites + [["rival", kw] for kw in powers]
    tables: dict[str, list[Any]] = {
        "settings.csv": [*settings, ["budget", _BUDGET_A_POINT * points]],
        "sites.csv": [[*header, "status", "kw"], *(row + more for row, more in zip(rows, terms, strict=True))],
    }
    for name, table in tables.items():
        with (folder / name).open("w", newline="") as file:
            csv.writer(file).writerows(table)
    return folder
