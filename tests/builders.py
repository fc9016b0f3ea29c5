"""Small studies and plans, written out in the tests or drawn at random."""

import csv
import itertools
from pathlib import Path

import numpy as np
import pytest

from evplanner import evaluate
from evplanner.building.settings import change_setting
from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station

SHARED = Path(__file__).parents[2] / "shared"
needs_shared = pytest.mark.skipif(not (SHARED / "studies").is_dir(), reason="the shared cases are absent")

# A vehicle is a visit a day, a year is a day, a km takes a minute and costs 1, and investment is paid at once.
PLAIN = {
    "format": 3,
    "queue": "hourly",
    "visits_per_vehicle": 1,
    "days_per_year": 1,
    "detour": 1,
    "speed": 60,
    "cost_per_km": 1,
    "time_value": 0,
    "discount_rate": 0,
    "life_years": 1,
    "upkeep_rate": 0,
    "fixed_cost": 100,
}


def table(name, rows):
    """From CSV text in which | ends a row, or from lists."""
    if isinstance(rows, str):
        rows = list(csv.reader(line.strip() for line in rows.split("|")))
    return Table.from_grid(name, [list(row) for row in rows])


def book_of(settings=None, **sheets):
    tables = {name.title(): table(name.title(), rows) for name, rows in sheets.items()}
    tables["Settings"] = table("Settings", [["setting", "value"], *(PLAIN | (settings or {})).items()])
    return Book("test", tables)


def study_of(settings=None, **sheets):
    return build_study(book_of(settings, **sheets))


def plan_of(study, **designs):
    """A design is a level's name, a count of the one charger, or a count of each."""
    stations = []
    for site, design in designs.items():
        row = study.sites.row_of[site]
        design = Design(design) if isinstance(design, str) else Design(chargers=tuple(np.atleast_1d(design).tolist()))
        stations.append(Station(site, row, tuple(study.sites.xy[row].tolist()), design))
    return Plan(tuple(stations))


def scored(study, **designs):
    return evaluate(study, plan_of(study, **designs))


def broken(evaluation):
    return {violation.limit: violation for violation in evaluation.violations}


def write(path, text):
    path.write_text("\n".join(line.strip() for line in text.split("|")) + "\n", encoding="utf-8")
    return path


def random_book(seed, points=5, sites=4, swap=None, directed=None, limits=True, **fixed):
    """A mix of the model's parts, with so few designs that every plan can be listed."""
    rng = np.random.default_rng(seed)

    def maybe(odds=0.3):
        return bool(rng.random() < odds)

    def place():
        return rng.uniform(0, 10, 2).round(2).tolist()

    swap = maybe(0.25) if swap is None else swap
    directed = maybe(0.3) if directed is None else directed
    with_levels = swap or maybe(0.4)
    with_chargers = not with_levels or (not swap and maybe())
    sheets = {"demand": [["id", "x", "y", "vehicles", "swap_vehicles", "congestion"]]}
    for point in range(points):
        swapping = int(rng.integers(0, 12)) * (swap and point < max(2, points // 2))
        vehicles = int(rng.integers(4, 30)) * (point == 0 or not maybe(0.1))
        sheets["demand"].append([f"p{point}", *place(), vehicles, swapping + (swap and point == 0), 1 + maybe() / 2])
    if with_chargers:
        sheets["chargers"] = [["name", "kw", "price", "min", "max"], ["fast", 120, 30, 1, 2]]
        sheets["chargers"] += [["slow", 60, 12, 0, 1]] * (not with_levels and maybe())
    if with_levels:
        sheets["levels"] = [
            ["name", "service", "cost", "capacity", "chargers", "waiting_places", "kw", "minutes"],
            ["small", "charge", 110, 45, int(rng.choice([0, 2])), 1 if maybe() else None, 150, 25],
            ["large", "charge", 190, 100, int(rng.choice([0, 3])), None, 400, 20],
        ] + [["swap", "swap", 140, 20, int(rng.choice([0, 1])), None, 100, 4]] * swap
    sheets["sites"] = [["id", "x", "y", "status", "fixed_cost", "cost_factor", "capacity", "max_kw", "level", "fast"]]
    for site in range(sites):
        status = str(rng.choice(["candidate", "required", "excluded", "existing"], p=[0.76, 0.08, 0.06, 0.1]))
        stands = [None, None] if status != "existing" else ["small", None] if with_levels else [None, 1]
        terms = [int(rng.integers(20, 150)) if maybe() else None, round(rng.uniform(0.7, 1.4), 2) if maybe() else None]
        terms += [int(rng.integers(30, 80)) if maybe(0.15) else None, 250 if maybe(0.15) else None]
        sheets["sites"].append([f"s{site}", *place(), status, *terms, *stands])
    if maybe():
        sheets["profile"] = [["hour", "share"], *([hour, int(rng.integers(2, 5))] for hour in range(4, 24))]
    travel = rng.random()
    if travel < 0.2:
        pairs = itertools.product(range(points), range(sites))
        trips = [[f"p{i}", f"s{j}", *rng.uniform(1, 12, 2).round(1).tolist()] for i, j in pairs if not maybe(0.15)]
        sheets["distances"] = [["demand", "site", "km", "minutes"], *trips]
    elif travel < 0.4:
        sheets["nodes"] = [["id", "x", "y"], *([f"n{node}", *place()] for node in range(6))]
        links = [(node, (node + 1) % 6) for node in range(6)] + [(0, 3), (4, 1)]
        roads = [[f"n{a}", f"n{b}", int(rng.integers(20, 90)), "yes" if maybe() else "no"] for a, b in links]
        sheets["roads"] = [["from", "to", "speed", "one_way"], *roads]

    settings = {"assignment": "directed" if directed else "nearest", "objectives": "total_cost", "cover_radius": 4}
    settings |= {"time_value": int(rng.choice([0, 10, 40])), "cost_per_km": 0.5, "count_fees": maybe()}
    settings |= {"count_charging_time": maybe(), "crowding_cost": 2 * maybe(), "diversion_factor": int(maybe(0.5))}
    settings |= {"waiting_places": 2 if maybe(0.2) else None, "lost_visit_cost": 30, "lost_trip_factor": int(maybe())}
    scale = points / 5
    ranges = {
        "stations_min": (2, 3),
        "stations_max": (3, max(3, 3 * scale)),
        "budget": (250 * scale, 600 * scale),
        "grid_kw": (300 * scale, 700 * scale),
        "max_distance": (5, 12),
        "max_wait": (3, 30),
        "max_peak_wait": (5, 60),
        "min_spacing": (1, 5),
        "max_spacing": (4, 9),
        "vehicle_range": (4, 9),
        "station_vehicles_min": (10, 30),
        "station_vehicles_max": (45, 90),
        "peak_factor": (0.04, 0.12),
        "operating_hours": (7, 16),
    }
    settings |= {
        name: round(rng.uniform(*span), 2 * (span[1] < 1)) for name, span in ranges.items() if limits and maybe(0.17)
    }
    return book_of(settings | fixed, **sheets)


def random_study(seed, **choices):
    return build_study(random_book(seed, **choices))


def with_money(book, seed):
    """The book with some of the costs and site terms of a city."""
    rng = np.random.default_rng([seed, 2])

    def column(sheet, header, odds, draw):
        rows = book.tables[sheet].rows
        book.tables[sheet].set_column(header, [draw() if rng.random() < odds else None for _ in rows])

    column("Sites", "rent", 0.3, lambda: int(rng.integers(60)))
    column("Sites", "subsidy", 0.3, lambda: round(rng.uniform(0, 1), 1))
    column("Sites", "max_chargers", 0.25, lambda: int(rng.integers(1, 3)))
    column("Sites", "may_grow", 0.4, lambda: "no")
    if "Chargers" in book.tables:
        column("Chargers", "mean_kw", 0.4, lambda: 55)
    settings = {"connection_per_kw": 0.2, "demand_charge": 0.03, "billed_share": 0.5, "rent": 25, "subsidy": 0.3}
    settings |= {"revenue_share": 0.1, "kwh_per_visit": 30, "upkeep_rate": 0.1}
    for name, value in settings.items():
        if rng.random() < 0.5:
            change_setting(book.tables["Settings"], name, value)
    return book


def random_choice_study(seed, points=5, sites=4, rivals=None, limits=True, **fixed):
    """A study of `random_book` under choice, with rivals and the newer costs."""
    rng = np.random.default_rng([seed, 3])
    rivals = int(rng.integers(0, 4)) if rivals is None else rivals
    settings = {
        "assignment": "choice",
        "objectives": "profit",
        "count_charging_time": False,
        "lost_trip_factor": 0,
        "price_per_kwh": round(rng.uniform(0.9, 1.3), 2),
        "halving_minutes": float(rng.choice([0.002, 1, 3, 8])),
        "reach_minutes": int(rng.choice([4, 8, 30])),
        "size_weight": float(rng.choice([0, 0.5, 1, 1])),
        "elsewhere": int(rng.choice([0, 0, 30])),
        "max_unserved_share": round(rng.uniform(0.02, 0.4), 2) if limits and rng.random() < 0.25 else None,
        "passing_share": (0, 0.4, 0, 1, 0.7)[seed % 5],
    }
    book = with_money(random_book(seed, points, sites + rivals, False, False, limits, **settings | fixed), seed)
    table = book.tables["Sites"]
    for row in table.rows[sites:]:
        row[3] = "rival"
        row[8:10] = None, None
    table.set_column("kw", [None] * sites + rng.integers(20, 400, rivals).tolist())
    table.set_column("appeal", rng.choice([1, 1, 0.5, 2.5], sites + rivals).tolist())
    if seed % 3 == 2 and (chargers := book.filled("Chargers")):
        chargers.set_column("pull", rng.integers(5, 300, len(chargers.rows)).tolist())
    return build_study(book)


def every_design(study):
    counts = itertools.product(*(range(charger.max + 1) for charger in study.equipment.chargers))
    from_chargers = [Design(chargers=each) for each in counts if any(each) and each[0]]
    return from_chargers + [Design(level.name) for level in study.equipment.levels]


def every_plan(study):
    """With nothing left out but what the evaluator would refuse at a glance."""
    sites = study.sites
    choices = [
        [None] * (not sites.forced[row])
        + [Station(sites.ids[row], row, tuple(sites.xy[row].tolist()), design) for design in every_design(study)]
        * (not sites.excluded[row])
        for row in range(len(sites))
    ]
    for choice in itertools.product(*choices):
        stations = tuple(filter(None, choice))
        if not study.directed:
            yield Plan(stations)
            continue
        swaps = [station.design.level == "swap" for station in stations]
        offered = [[at for at, swap in enumerate(swaps) if swap == service] or [-1] for service in (False, True)]
        charging = itertools.product(offered[0], repeat=len(study.demand))
        swapping = itertools.product(*(offered[1] if visits else [-1] for visits in study.swap_visits))
        for charge, swap in itertools.product(charging, swapping):
            yield Plan(stations, np.array(charge), np.array(swap))


def feasible_by_brute_force(study):
    return [evaluation for plan in every_plan(study) if (evaluation := evaluate(study, plan)).feasible]
