"""Elmstead, the council's sample: a made-up town of terraces and suburbs, with kerbs, hubs and targets."""

import itertools

import numpy as np

from evplanner.building.starting import started
from evplanner.files.table import Book, Table
from evplanner.schema.aims import KERB, RAPID, Aim
from evplanner.schema.field import Cell
from samples.town import degrees_from

# In the open North Sea, so that nobody takes it for a real town.
_CORNER = (2.0, 55.0)
_COLUMNS = 30
_ROWS = 22
_BLOCK_KM = 0.14
_RAILWAY_ROW = 12
"""The railway runs between this row of junctions and the next."""
_ROAD_BRIDGES = (4, 24)
_FOOTBRIDGES = (11, 17)
_OLD_TOWN = np.array([13.0, 9.0])
_WARDS = (("Canalside", "Old Town", "Eastfield"), ("Westpark", "Station", "Highwood"))
_CAR_PARKS = {
    "Market car park": (14, 8), "Station car park": (16, 14), "Leisure centre": (5, 17), "Retail park": (25, 4),
    "Library car park": (6, 5), "Health centre": (24, 17),
}  # fmt: skip
_RIVALS = (
    ("Hotel", KERB, (15, 10), 2, None),
    ("Supermarket", KERB, (22, 7), 4, None),
    ("Garage", RAPID, (1, 1), None, 600),
)
_SETTINGS: list[list[Cell]] = [
    ["objectives", "kerb.unserved_share", None],
    ["budget", 750_000, "made up"],
    ["cover_radius", "1.5 miles", "made up: for the hubs"],
]


def _degrees(column: float, row: float) -> list[Cell]:
    return degrees_from(_CORNER, column * _BLOCK_KM, row * _BLOCK_KM)


def _streets(rng: np.random.Generator) -> tuple[Table, Table]:
    junctions = list(itertools.product(range(_COLUMNS), range(_ROWS)))
    links: list[list[Cell]] = []
    for column, row in junctions:
        here = f"N{column}-{row}"
        if column + 1 < _COLUMNS:
            links.append([here, f"N{column + 1}-{row}", None])
        is_open = (
            column in (*_ROAD_BRIDGES, *_FOOTBRIDGES) if row == _RAILWAY_ROW else column % 2 == 0 or rng.random() < 0.3
        )
        if row + 1 < _ROWS and is_open:
            links.append(
                [here, f"N{column}-{row + 1}", "no" if row == _RAILWAY_ROW and column in _FOOTBRIDGES else None]
            )
    nodes: list[list[Cell]] = [[f"N{column}-{row}", *_degrees(column, row)] for column, row in junctions]
    return Table("Nodes", ["id", "lon", "lat"], nodes), Table("Roads", ["from", "to", "drivable"], links)


def _homes_and_sites(rng: np.random.Generator) -> tuple[Table, Table]:
    homes: list[list[Cell]] = []
    sites: list[list[Cell]] = []
    for column, row in itertools.product(range(_COLUMNS - 1), range(_ROWS)):
        terraced = float(np.exp(-((np.hypot(*(np.array([column, row]) - _OLD_TOWN)) / 8) ** 2)))
        if rng.random() > 0.55 + terraced:
            continue
        households = int(rng.integers(12, 26) * (1 + terraced))
        share = round(min(0.06 + 0.7 * terraced * rng.uniform(0.7, 1.2), 1), 2)
        ward = _WARDS[row > _RAILWAY_ROW][3 * column // _COLUMNS]
        name = f"{ward} {sum(home[-2] == ward for home in homes) + 1}"
        tenure = "rented" if rng.random() < 0.15 + 0.5 * terraced else "owned"
        homes.append(
            [name, *_degrees(column + 0.5, row + 0.1), households, round(0.2 * households, 1), share, ward, tenure]
        )
        if rng.random() < 0.6:
            sites.append([f"Kerb {name}", *_degrees(column + rng.uniform(0.2, 0.8), row), KERB, None, None, None])
    sites += [[name, *_degrees(*place), RAPID, None, None, None] for name, place in _CAR_PARKS.items()]
    sites += [[name, *_degrees(*place), use, "rival", points, kw] for name, use, place, points, kw in _RIVALS]
    return (
        Table("Demand", ["id", "lon", "lat", "households", "vehicles", "share_kerb", "district", "tenure"], homes),
        Table("Sites", ["id", "lon", "lat", "use", "status", "points", "kw"], sites),
    )


def elmstead() -> Book:
    """The town, on the figures of the preset for the United Kingdom."""
    rng = np.random.default_rng(4)
    targets: list[list[Cell]] = [["coverage", KERB, f"district = {ward}", 0.7] for ward in itertools.chain(*_WARDS)]
    targets.append(["coverage", RAPID, None, 0.7])
    tables = (
        *_homes_and_sites(rng),
        *_streets(rng),
        Table("Targets", ["metric", "use", "where", "least"], targets),
        Table("Settings", ["setting", "value", "note"], [list(row) for row in _SETTINGS]),
    )
    return started(Book("elmstead", {table.name: table for table in tables}), "uk", aim=Aim((RAPID, KERB)))
