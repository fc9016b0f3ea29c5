"""Millbrook, the first sample: a made-up town with all the parts of a real study. Its measures are in km."""

import itertools
import math
from typing import Any

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from evplanner.arrays import Floats
from evplanner.building.starting import started
from evplanner.files.table import Book, Table
from evplanner.schema.field import Cell
from samples.town import HOURLY_SHARES, degrees_from

# In the open North Sea, so that nobody takes it for a real town.
_CENTRE = (3.0, 56.0)
_RADII = np.array([6.2, 4.9])
_RING = 0.55
"""The ring road's share of the way from the centre to the edge."""
_AVENUES = 6
_ZONES = 170
_JUNCTIONS = 420
_RIVALS = 38
_PEOPLE = 290_000
# Name, centre, spread, and share of the people.
_DISTRICTS = (
    ("Market", (0.0, 0.0), 1.0, 0.27),
    ("Northgate", (-0.6, 2.9), 1.1, 0.18),
    ("Mill End", (3.6, 1.6), 1.1, 0.16),
    ("The Wharves", (2.8, -2.4), 1.0, 0.14),
    ("Southmead", (-1.4, -2.9), 1.1, 0.14),
    ("West Fields", (-4.0, 0.4), 1.2, 0.11),
)
_SITES_A_DISTRICT = 6
# Each kind of site with its bays, its rent a year, and its appeal.
_KINDS = (
    ("supermarket", 4, 7000, 1.2), ("car park", 4, 4500, 1.0), ("leisure centre", 3, 3000, 1.0),
    ("retail park", 6, 9000, 1.2), ("park and ride", 6, 3500, 0.9), ("filling station", 2, 8000, 1.1),
)  # fmt: skip
_STREETS = (
    "Alder Ash Barley Beacon Birch Bridge Brook Canal Castle Chalk Chapel Cherry Clover Copper Elm Fern Ferry Flint "
    "Forge Foundry Garden Granary Hazel Heath Heron Holly Kiln Lantern Larch Lime Linden Lock Maple Meadow Orchard "
    "Poplar Quarry Reed Rowan Saddler Spring Tanner Thorn Tower Walnut Weaver Willow Yew"
)
_EXISTING = (0, 19)
"""Rows of Sites."""
_SUBSTATIONS = (
    ("Central", (0.5, 0.6), 2100), ("North", (-1.3, 3.2), 1500), ("East", (4.1, 0.4), 1800),
    ("South", (0.6, -3.1), 1800), ("West", (-3.7, -0.5), 1200),
)  # fmt: skip
_YEARS: list[list[Cell]] = [[2027, 0.08, 2_000_000], [2030, 0.15, 1_800_000], [2033, 0.24, 1_700_000]]
_SETTINGS: list[list[Cell]] = [
    ["cars_per_person", 0.48, "made up, as is all of Millbrook"],
    ["ev_share", 0.08, "made up. The sheet Years has the later years"],
    ["cable_per_km", 20_000, "made up"],
    ["subsidy", 0.15, "made up"],
    ["speed", 28, "made up, for streets with no speed of their own"],
    ["halving_minutes", 2, "made up, for the short trips of a town"],
    ["cover_radius", 1.5, "made up"],
]


def _degrees(xy: Any) -> list[Cell]:
    return degrees_from(_CENTRE, *xy)


def _edge(angles: Floats, share: float = 1.0) -> Floats:
    """The places at this share of the way from the centre to the town's edge."""
    wobble = 1 + 0.08 * np.sin(3 * angles + 1) + 0.05 * np.sin(5 * angles)
    return share * wobble[:, None] * _RADII * np.column_stack([np.cos(angles), np.sin(angles)])


_TOWN = shapely.Polygon(_edge(np.linspace(0, 2 * np.pi, 48, endpoint=False)))


def _scattered(rng: np.random.Generator, count: int, apart: float, taken: Any = ()) -> Floats:
    """Places that are denser where people live, and no nearer than `apart` to each other or to those `taken`."""
    places = list(taken)
    while len(places) < len(taken) + count:
        _, centre, spread, _ = _DISTRICTS[rng.choice(len(_DISTRICTS), p=[each[3] for each in _DISTRICTS])]
        place = rng.normal(centre, 1.25 * spread)
        if shapely.contains_xy(_TOWN, *place) and all(math.dist(place, other) > apart for other in places):
            places.append(place)
    return np.array(places[len(taken) :])


def _district_of(places: Floats) -> list[str]:
    nearest = KDTree([centre for _, centre, _, _ in _DISTRICTS]).query(places)[1]
    return [_DISTRICTS[index][0] for index in nearest]


def _outline(area: Any) -> str:
    return shapely.to_wkt(shapely.transform(area, lambda xy: np.array(list(map(_degrees, xy)))), rounding_precision=5)


def _zones(rng: np.random.Generator) -> tuple[Table, Table]:
    """The sheets Demand and Districts."""
    places = _scattered(rng, _ZONES, 0.42)
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(places), extend_to=_TOWN, ordered=True))
    areas = shapely.intersection(cells, _TOWN)
    districts = np.array(_district_of(places))
    weights = rng.lognormal(0, 0.3, _ZONES) * np.exp(-np.linalg.norm(places / _RADII, axis=1))
    people = np.round(_PEOPLE * weights / weights.sum(), -1).tolist()
    demand: list[list[Cell]] = [
        [f"Z{at + 1}", *_degrees(places[at]), people[at], str(districts[at]), _outline(areas[at])]
        for at in range(_ZONES)
    ]
    limits: list[list[Cell]] = [
        [name, 1, _outline(shapely.union_all(areas[districts == name]))] for name, *_ in _DISTRICTS
    ]
    return (
        Table("Demand", ["id", "lon", "lat", "population", "district", "outline"], demand),
        Table("Districts", ["name", "stations_min", "outline"], limits),
    )


def _roads(rng: np.random.Generator) -> tuple[Table, Table]:
    """The sheets Nodes and Roads: a ring and avenues, with streets between neighbouring junctions."""
    angles = np.linspace(0, 2 * np.pi, 6 * _AVENUES, endpoint=False)
    shares = np.linspace(0, 1, 10)[1:]
    places = [np.zeros(2), *_edge(angles, _RING)]
    speeds = {tuple(sorted((1 + at, 1 + (at + 1) % len(angles)))): 60 for at in range(len(angles))}
    for at in range(0, len(angles), len(angles) // _AVENUES):
        along = [0]
        for share in shares.tolist():
            is_on_ring = abs(share - _RING) < 0.05
            along.append(1 + at if is_on_ring else len(places))
            places += [] if is_on_ring else [_edge(angles[[at]] + 0.2 * (share - _RING), share)[0]]
        speeds |= {tuple(sorted(pair)): 45 for pair in itertools.pairwise(along)}
    xy = np.vstack([places, _scattered(rng, _JUNCTIONS, 0.26, places)])
    pairs = {
        tuple(sorted(pair))
        for corners in Delaunay(xy).simplices.tolist()
        for pair in itertools.combinations(corners, 2)
    }
    tree = KDTree(xy)
    # A street joins two junctions only if no third lies near the middle between them.
    streets = (
        pair
        for pair in pairs
        if len(tree.query_ball_point(xy[list(pair)].mean(axis=0), 0.56 * math.dist(*xy[list(pair)]))) == 2
    )
    links = dict.fromkeys(sorted(streets)) | speeds
    return (
        Table("Nodes", ["id", "lon", "lat"], [[f"N{at}", *_degrees(place)] for at, place in enumerate(xy)]),
        Table(
            "Roads", ["from", "to", "speed"], [[f"N{one}", f"N{other}", speed] for (one, other), speed in links.items()]
        ),
    )


def _sites(rng: np.random.Generator) -> Table:
    places = _scattered(rng, _SITES_A_DISTRICT * len(_DISTRICTS), 0.8)
    rows: list[list[Cell]] = []
    for at, (place, street) in enumerate(zip(places, rng.permutation(_STREETS.split()).tolist(), strict=False)):
        kind, bays, rent, appeal = _KINDS[rng.integers(len(_KINDS))]
        road = f"{street} {rng.choice(['Road', 'Street', 'Lane', 'Way'])}"
        status, chargers = ("existing", 2) if at in _EXISTING else (None, None)
        where: list[Cell] = [f"{road} {kind}", f"{rng.integers(1, 120)} {road}", *_degrees(place)]
        rows.append([f"S{at + 1}", *where, status, bays, rent, appeal, chargers, None])
    for number, place in enumerate(_scattered(rng, _RIVALS, 0.5), start=1):
        kw = int(rng.choice([50, 100, 150, 300, 600], p=[0.25, 0.25, 0.2, 0.2, 0.1]))
        rows.append([f"R{number}", None, None, *_degrees(place), "rival", None, None, None, None, kw])
    header = ["id", "name", "address", "lon", "lat", "status", "max_chargers", "rent", "appeal", "fast", "kw"]
    return Table("Sites", header, rows)


def millbrook() -> Book:
    """The town, on the figures of the preset for the European Union."""
    rng = np.random.default_rng(3)
    demand, districts = _zones(rng)
    substations: list[list[Cell]] = [[name, *_degrees(place), kw] for name, place, kw in _SUBSTATIONS]
    tables = (
        demand,
        _sites(rng),
        *_roads(rng),
        Table("Substations", ["id", "lon", "lat", "spare_kw"], substations),
        districts,
        Table("Years", ["year", "ev_share", "budget"], _YEARS),
        Table("Profile", ["hour", "share"], [[hour, share] for hour, share in enumerate(HOURLY_SHARES)]),
        Table("Settings", ["setting", "value", "note"], _SETTINGS),
    )
    return started(Book("millbrook", {table.name: table for table in tables}), "eu")
