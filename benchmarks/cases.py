"""Public benchmarks as studies. The data is other people's, and is read where it lies."""

import csv
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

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


def shared_study(name: str, **settings: Cell) -> Study:
    return open_study(SHARED / "studies" / name, settings=settings)


def _study(name: str, settings: dict[str, Cell], *tables: Table) -> Study:
    sheet = Table("Settings", ["setting", "value"], [[key, value] for key, value in settings.items()])
    return build_study(Book(name, {table.name: table for table in (*tables, sheet)}))


def _with_matrix(study: Study, km: Floats) -> Study:
    lines = study.travel
    trips = np.arange(km.size), km.shape[1], km.ravel(), (km * lines.pace[:, None]).ravel()
    return replace(study, travel=MeasuredTrips(lines.geometry, lines.detour, lines.origins, lines.pace, *trips))


def _medians(name: str, xy: Floats, stations: int, **settings: Cell) -> Study:
    demand = Table("Demand", ["x", "y", "vehicles"], [[x, y, 1] for x, y in xy.tolist()])
    count: dict[str, Cell] = {"stations_min": stations, "stations_max": stations}
    return _study(name, PLAIN_COSTS | count | settings, demand, _FREE_LEVEL)


def p_median(name: str, km: Floats, stations: int) -> Study:
    return _with_matrix(_medians(name, np.zeros((len(km), 2)), stations), km)


def or_library(number: int) -> tuple[Floats, int, float]:
    """The distances, the number of stations and the optimum."""
    first, *edges = np.loadtxt(DATA / "or-library" / f"pmed{number}.txt", dtype=int)
    links = np.zeros((first[0], first[0]))
    for one, other, cost in edges:
        links[one - 1, other - 1] = links[other - 1, one - 1] = cost
    optima = dict(
        line.split()[:2] for line in (DATA / "or-library" / "pmedopt.txt").read_text().splitlines() if line.strip()
    )
    return shortest_path(links), int(first[2]), float(optima[f"pmed{number}"])


def tsplib(name: str, stations: int) -> tuple[Floats, int, float]:
    lines = (DATA / "tsplib" / f"{name}.tsp").read_text().split("NODE_COORD_SECTION")[1].splitlines()
    xy = np.loadtxt(lines, comments="EOF", usecols=(1, 2))
    with (DATA / "tsplib" / "p-median-values.csv").open() as file:
        values = {(row["instance"], int(row["p"])): float(row["value"]) for row in csv.DictReader(file)}
    return np.floor(cdist(xy, xy)), stations, values[name, stations]


def weber_values() -> dict[int, float]:
    return {int(count): value for count, value in np.loadtxt(DATA / "tsplib" / "p654-weber-values.txt").tolist()}


def weber(stations: int) -> Study:
    return _medians("p654", np.loadtxt(DATA / "tsplib" / "p654.txt", usecols=(0, 1)), stations, placement="anywhere")


def holmberg(number: int) -> tuple[Study, float]:
    words = (DATA / "holmberg" / f"p{number}").read_text(errors="ignore").replace("\0", " ").split()
    sites, points = int(words[0]), int(words[1])
    values = np.array(words[2 : 2 + 2 * sites + points + sites * points], dtype=float)
    terms, demands, costs = np.split(values, [2 * sites, 2 * sites + points])
    study = _study(
        f"p{number}",
        PLAIN_COSTS | {"assignment": "directed"},
        Table("Demand", ["x", "y", "vehicles"], [[0, 0, demand] for demand in demands.tolist()]),
        Table("Sites", ["x", "y", "capacity", "fixed_cost"], [[0, 0, *row] for row in terms.reshape(-1, 2).tolist()]),
        _FREE_LEVEL,
    )
    with (DATA / "holmberg" / "optima.csv").open() as file:
        optima = {row[0].lstrip("p"): row[-1] for row in csv.reader(file)}
    return _with_matrix(study, (costs.reshape(sites, points) / demands).T.copy()), float(optima[str(number)])


def chicago() -> Book:
    """The Chicago Sketch roads, with demand at the 387 zones in proportion to the traffic that leaves them."""
    folder, km_a_foot, km_a_mile = DATA / "roads", 0.0003048, 1.609344
    nodes = np.loadtxt(folder / "ChicagoSketch_node.tntp", skiprows=1, usecols=(0, 1, 2)) * (1, km_a_foot, km_a_foot)
    links = np.loadtxt(folder / "ChicagoSketch_net.tntp", comments=("<", "~"), usecols=(0, 1, 3, 4))
    flows = np.loadtxt(folder / "ChicagoSketch_flow.tntp", skiprows=1)
    leaving = np.bincount(flows[:, 0].astype(int), flows[:, 2])
    # The links that join zones to the roads take no time in the data; they get the study's own speed.
    roads: list[list[Cell]] = [
        [tail, head, miles * km_a_mile, 60 * miles * km_a_mile / minutes if minutes else None, "yes"]
        for tail, head, miles, minutes in links.tolist()
    ]
    tables = (
        Table(
            "Demand",
            ["id", "x", "y", "vehicles"],
            [[*row, round(leaving[int(row[0])] / 10)] for row in nodes[:387].tolist()],
        ),
        Table("Sites", ["id", "x", "y"], nodes[387:].tolist()),
        Table("Nodes", ["id", "x", "y"], nodes.tolist()),
        Table("Roads", ["from", "to", "km", "speed", "one_way"], roads),
    )
    return Book("chicago", {table.name: table for table in tables})


def made_up_city(folder: Path, points: int, sites: int) -> Path:
    subprocess.run([sys.executable, SHARED / "make_city.py", folder, str(points), str(sites)], check=True)
    return folder
