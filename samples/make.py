"""Writes the samples of our own making: `python -m samples.make`."""

import itertools
import math
from pathlib import Path

import numpy as np

from evplanner.building.study import build_study
from evplanner.export.study_sheets import save_tables, template_tables
from evplanner.files.table import Book, Table
from evplanner.schema.field import Cell

_COLUMNS, _ROWS, _BLOCK_KM = 17, 13, 1.0
_RIVER_ROW, _BRIDGES = 6, (3, 8, 14)
# Name, centre in km, spread in km, points, and typical vehicles at a point.
_DISTRICTS = (
    ("Old Town", (8.0, 4.6), 1.0, 70, 150),
    ("Northbank", (7.5, 8.6), 1.2, 60, 120),
    ("Docks", (13.8, 4.5), 0.9, 35, 90),
    ("Hillside", (2.6, 9.8), 1.1, 40, 80),
    ("Southfield", (3.5, 2.0), 1.2, 40, 70),
    ("Airport", (14.0, 10.5), 0.7, 20, 170),
    ("Outskirts", (8.0, 6.0), 5.0, 55, 40),
)
_SCENARIOS: list[list[Cell]] = [
    ["Fast growth", "demand_factor", 1.5],
    ["Slow growth, dear money", "demand_factor", 0.7],
    ["Slow growth, dear money", "discount_rate", 0.12],
    ["Equal land prices", "land_prices", "no"],
    ["Fast chargers only", "without", "standard"],
]
HOURLY_SHARES = (3, 2, 1, 1, 1, 2, 4, 7, 9, 8, 7, 7, 8, 8, 7, 7, 8, 10, 12, 11, 9, 7, 5, 4)


def _degrees(x: float, y: float) -> list[Cell]:
    """The city lies in open sea, so that nobody takes it for a real one."""
    return [round(124.0 + x / (111.195 * math.cos(math.radians(30.5))), 5), round(30.5 + y / 111.195, 5)]


def _roads(rng: np.random.Generator) -> tuple[Table, Table]:
    nodes: list[list[Cell]] = []
    roads: list[list[Cell]] = []
    for column, row in itertools.product(range(_COLUMNS), range(_ROWS)):
        x, y = np.array([column, row]) * _BLOCK_KM + rng.normal(0, 0.1, 2)
        nodes.append([f"N{column}-{row}", *_degrees(x, y)])
        for east, north in ((1, 0), (0, 1)):
            over_water = north and row == _RIVER_ROW and column not in _BRIDGES
            if column + east == _COLUMNS or row + north == _ROWS or over_water:
                continue
            ends = [f"N{column}-{row}", f"N{column + east}-{row + north}"]
            ring = row in (1, 11) if east else column in (1, 14)
            one_way = bool(east) and row in (4, 5) and 6 <= column <= 9
            flow = round(60 + 420 * math.exp(-math.dist((column, row), (8, 6)) / 4) + rng.uniform(0, 40))
            traffic = [60, None] if ring else [None, flow]
            roads.append([*(ends[::-1] if one_way and row == 5 else ends), *traffic, "yes" if one_way else None])
    return Table("Nodes", ["id", "lon", "lat"], nodes), Table(
        "Roads", ["from", "to", "speed", "flow", "one_way"], roads
    )


def _places(rng: np.random.Generator) -> tuple[Table, Table]:
    demand: list[list[Cell]] = []
    sites: list[list[Cell]] = []
    for name, centre, spread, points, vehicles in _DISTRICTS:
        draws = (rng.normal(centre, spread) for _ in itertools.count())
        on_land = (xy for xy in draws if 0 < xy[0] < _COLUMNS - 1 and 0 < xy[1] < _ROWS - 1 and abs(xy[1] - 6.5) > 0.35)
        for xy in itertools.islice(on_land, points):
            demand.append([f"D{len(demand) + 1}", *_degrees(*xy), round(vehicles * rng.lognormal(0, 0.5)), name])
        for number, xy in enumerate(itertools.islice(on_land, points // 5), start=1):
            land = round(0.9 + 0.6 * math.exp(-math.dist(xy, (8, 5)) / 3), 2)
            sites.append(
                [f"{name} {number}", *_degrees(*xy), None, land, int(rng.choice([1500, 2500, 4000])), None, None]
            )
    special = {"Old Town 1": ("existing", 6, 4), "Northbank 1": ("existing", 4, 0), "Docks 1": ("existing", 3, 2)}
    for site in sites:
        status = {"Airport 1": "required", "Old Town 2": "excluded"}.get(str(site[0]))
        site[3], site[6], site[7] = special.get(str(site[0]), (status, None, None))
    return (
        Table("Demand", ["id", "lon", "lat", "vehicles", "district"], demand),
        Table("Sites", ["id", "lon", "lat", "status", "cost_factor", "max_kw", "fast", "standard"], sites),
    )


def riverside() -> Book:
    """A made-up city on two banks of a river, with three bridges, a ring road and three stations."""
    rng = np.random.default_rng(7)
    settings: list[list[Cell]] = [
        ["visits_per_vehicle", 0.12, "Riverside is made up, and so is every value in this workbook"],
        ["speed", 40, "on roads with no speed of their own, before congestion"],
        ["fixed_cost", 800_000, None],
        ["cover_radius", 3, None],
        ["max_peak_wait", 30, None],
    ]
    chargers: list[list[Cell]] = [["fast", 120, 60_000, 2, 30], ["standard", 60, 26_000, 0, 12]]
    tables = (
        *_places(rng),
        *_roads(rng),
        Table("Chargers", ["name", "kw", "price", "min", "max"], chargers),
        Table("Profile", ["hour", "share"], [[hour, share] for hour, share in enumerate(HOURLY_SHARES)]),
        Table("Settings", ["setting", "value", "note"], settings),
        Table("Scenarios", ["scenario", "setting", "value"], _SCENARIOS),
    )
    return Book("riverside", {table.name: table for table in tables})


if __name__ == "__main__":
    save_tables(build_study(riverside()).tables.values(), Path(__file__).with_name("riverside.xlsx"), "CNY")
    save_tables(template_tables(), Path(__file__).with_name("template.xlsx"))
