"""Writes the samples: `python -m samples.make`."""

import itertools
import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from evplanner.building.reading import read_book
from evplanner.building.study import build_study
from evplanner.export.study_sheets import save_tables, template_tables
from evplanner.files.older_copy import stamp_of
from evplanner.files.table import Book, Table
from evplanner.schema.field import Cell
from evplanner.schema.settings import FORMAT
from samples.elmstead import elmstead
from samples.millbrook import millbrook
from samples.town import HOURLY_SHARES, degrees_from

_OF_THE_PAPERS = ("three-objectives", "free-placement", "fast-and-slow", "connected-range", "charge-and-swap")

# The city lies in open sea, so that nobody takes it for a real one.
_WEST_LON = 124.0
_SOUTH_LAT = 30.5

# The roads are a grid of junctions, with columns counted from the west and rows from the south.
_COLUMNS = 17
_ROWS = 13
_BLOCK_KM = 1.0
_RIVER_ROW = 6
"""The river runs between this row and the next."""
_RIVER_HALF_WIDTH_KM = 0.35
_BRIDGE_COLUMNS = (3, 8, 14)
_RING_ROWS = (1, 11)
_RING_COLUMNS = (1, 14)
_RING_SPEED = 60
_EASTBOUND_ROW = 4
_WESTBOUND_ROW = 5
_ONE_WAY_COLUMNS = range(6, 10)

_POINTS_A_SITE = 5
# The status, and the fast and standard chargers that stand there, of each site that is not a plain candidate.
_SPECIAL_SITES = {
    "Old Town 1": ("existing", 6, 4),
    "Northbank 1": ("existing", 4, 0),
    "Docks 1": ("existing", 3, 2),
    "Airport 1": ("required", None, None),
    "Old Town 2": ("excluded", None, None),
}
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
_PEOPLE_A_VEHICLE = 12
_POINTS_A_RIVAL = 4
_OUR_CHARGERS = 2
_TERMS_AMONG_RIVALS: dict[str, Cell] = {
    "currency": "EUR", "objectives": "profit", "cars_per_person": 0.4, "ev_share": 0.08, "visits_per_vehicle": 0.1,
    "kwh_per_visit": 28, "fixed_cost": 70_000, "connection_per_kw": 100, "rent": 5_000, "demand_charge": 4,
    "billed_share": 0.5, "price_per_kwh": 0.6, "purchase_per_kwh": 0.23, "revenue_share": 0.05, "upkeep_rate": 0.04,
    "speed": 40, "time_value": 12, "cost_per_km": 0.15, "cover_radius": 1, "budget": 4_000_000,
}  # fmt: skip
_SCENARIOS_AMONG_RIVALS: list[list[Cell]] = [
    ["More electric cars", "ev_share", 0.12],
    ["Price war", "price_per_kwh", 0.5],
    ["With a grant", "subsidy", 0.4],
]


def _degrees(x: float, y: float) -> list[Cell]:
    """The longitude and latitude of a place that is x km east and y km north of the city's corner."""
    return degrees_from((_WEST_LON, _SOUTH_LAT), x, y)


def _road(rng: np.random.Generator, column: int, row: int, *, eastward: bool) -> list[Cell]:
    """The row of Roads for the link from a junction to the next one east, or else north."""
    start = f"N{column}-{row}"
    end = f"N{column + 1}-{row}" if eastward else f"N{column}-{row + 1}"
    one_way = eastward and row in (_EASTBOUND_ROW, _WESTBOUND_ROW) and column in _ONE_WAY_COLUMNS
    if one_way and row == _WESTBOUND_ROW:
        start, end = end, start
    # Traffic thins out from the centre. The ring road has a speed in its place.
    flow = round(60 + 420 * math.exp(-math.dist((column, row), (8, 6)) / 4) + rng.uniform(0, 40))
    on_ring = row in _RING_ROWS if eastward else column in _RING_COLUMNS
    speed_and_flow = [_RING_SPEED, None] if on_ring else [None, flow]
    return [start, end, *speed_and_flow, "yes" if one_way else None]


def _roads(rng: np.random.Generator) -> tuple[Table, Table]:
    """The sheets Nodes and Roads."""
    nodes: list[list[Cell]] = []
    roads: list[list[Cell]] = []
    for column, row in itertools.product(range(_COLUMNS), range(_ROWS)):
        x, y = np.array([column, row]) * _BLOCK_KM + rng.normal(0, 0.1, 2)
        nodes.append([f"N{column}-{row}", *_degrees(x, y)])
        if column + 1 < _COLUMNS:
            roads.append(_road(rng, column, row, eastward=True))
        meets_water = row == _RIVER_ROW and column not in _BRIDGE_COLUMNS
        if row + 1 < _ROWS and not meets_water:
            roads.append(_road(rng, column, row, eastward=False))
    return (
        Table("Nodes", ["id", "lon", "lat"], nodes),
        Table("Roads", ["from", "to", "speed", "flow", "one_way"], roads),
    )


def _is_on_land(xy: np.ndarray) -> bool:
    x, y = xy
    in_city = 0 < x < _COLUMNS - 1 and 0 < y < _ROWS - 1
    return in_city and abs(y - (_RIVER_ROW + 0.5)) > _RIVER_HALF_WIDTH_KM


def _places(rng: np.random.Generator) -> tuple[Table, Table]:
    """The sheets Demand and Sites, scattered round the districts' centres."""
    demand: list[list[Cell]] = []
    sites: list[list[Cell]] = []
    for district, centre, spread, points, typical_vehicles in _DISTRICTS:
        on_land = filter(_is_on_land, (rng.normal(centre, spread) for _ in itertools.count()))
        for xy in itertools.islice(on_land, points):
            vehicles = round(typical_vehicles * rng.lognormal(0, 0.5))
            demand.append([f"D{len(demand) + 1}", *_degrees(*xy), vehicles, district])
        for number, xy in enumerate(itertools.islice(on_land, points // _POINTS_A_SITE), start=1):
            name = f"{district} {number}"
            # Land is dearest in the centre.
            cost_factor = round(0.9 + 0.6 * math.exp(-math.dist(xy, (8, 5)) / 3), 2)
            max_kw = int(rng.choice([1500, 2500, 4000]))
            status, fast, standard = _SPECIAL_SITES.get(name, (None, None, None))
            sites.append([name, *_degrees(*xy), status, cost_factor, max_kw, fast, standard])
    return (
        Table("Demand", ["id", "lon", "lat", "vehicles", "district"], demand),
        Table("Sites", ["id", "lon", "lat", "status", "cost_factor", "max_kw", "fast", "standard"], sites),
    )


def riverside() -> Book:
    """A made-up city on two banks of a river, with three bridges, a ring road and three stations."""
    rng = np.random.default_rng(7)
    settings: list[list[Cell]] = [
        ["format", FORMAT, None],
        ["currency", "CNY", None],
        ["visits_per_vehicle", 0.12, "Riverside is made up, and so is every value in this workbook"],
        ["speed", 40, "on roads with no speed of their own, before congestion"],
        ["road_join", "node", None],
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


def riverside_with_rivals() -> Book:
    """Riverside as one operator among several sees it, on terms like those of a European city."""
    rng = np.random.default_rng(11)
    city = riverside().tables
    demand = [
        [name, lon, lat, _PEOPLE_A_VEHICLE * int(str(count)), district]
        for name, lon, lat, count, district in city["Demand"].rows
    ]
    sites: list[list[Cell]] = []
    for name, lon, lat, status, cost_factor, *_ in city["Sites"].rows:
        stands = _OUR_CHARGERS if status == "existing" else None
        bays = int(rng.choice([4, 6, 8, 12]))
        sites.append([name, lon, lat, "existing" if stands else None, cost_factor, bays, stands, None])
    for district, centre, spread, points, _ in _DISTRICTS:
        on_land = filter(_is_on_land, (rng.normal(centre, spread) for _ in itertools.count()))
        for number, xy in enumerate(itertools.islice(on_land, points // _POINTS_A_RIVAL), start=1):
            kw = int(rng.choice([22, 44, 100, 300, 600, 1200], p=[0.15, 0.25, 0.2, 0.2, 0.15, 0.05]))
            sites.append([f"Rival {district} {number}", *_degrees(*xy), "rival", None, None, None, kw])
    settings: list[list[Cell]] = [[*row, "made up"] for row in _TERMS_AMONG_RIVALS.items()]
    settings += [["format", FORMAT, None], ["road_join", "node", None]]
    tables = (
        Table("Demand", ["id", "lon", "lat", "population", "district"], demand),
        Table("Sites", ["id", "lon", "lat", "status", "cost_factor", "max_chargers", "rapid", "kw"], sites),
        Table("Chargers", ["name", "kw", "mean_kw", "price", "min", "max"], [["rapid", 150, 70, 50_000, 2, 12]]),
        Table("Settings", ["setting", "value", "note"], settings),
        Table("Scenarios", ["scenario", "setting", "value"], _SCENARIOS_AMONG_RIVALS),
        *(city[name] for name in ("Nodes", "Roads", "Profile")),
    )
    return Book("riverside-rivals", {table.name: table for table in tables})


def _save(tables: Iterable[Table], name: str, currency: str = "money") -> None:
    path = Path(__file__).with_name(f"{name}.xlsx")
    save_tables(tables, path, currency, edited_from=stamp_of(path))


if __name__ == "__main__":
    # The papers' samples are their own source, and are only brought up to today's format.
    for book in (millbrook(), elmstead(), riverside(), riverside_with_rivals(), *map(read_book, _OF_THE_PAPERS)):
        study = build_study(book)
        _save(study.tables.values(), book.name, study.settings.currency)
    _save(template_tables(), "template")
