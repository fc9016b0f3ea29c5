"""Small studies with uses and targets, and every plan of one."""

import itertools

import numpy as np

from evplanner import evaluate
from evplanner.building.study import build_study
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan
from evplanner.scoring.over_years import shrinking
from evplanner.scoring.what_if import station_at
from tests.builders import book_of


def street_book(settings=None, **sheets):
    """Three homes on a line, 300 m apart. People walk 400 m, and a socket serves two visits a day."""
    usual = {
        "demand": "id,x,y,vehicles,households,ward | a,0,0,2,20,West | b,0.3,0,4,40,West | c,0.6,0,6,60,East",
        "sites": "id,x,y,use | A,0,0,kerb | C,0.6,0,kerb | H,3,0,rapid",
        "chargers": "name,use,kw,price,min,max | socket,kerb,7,10,1,3 | fast,rapid,100,500,1,2",
        "uses": "name,travel,share,visits_per_charger,fixed_cost,cover_radius | kerb,walk,0.5,2,5, | rapid,drive,1,,,4",
    }
    stated = {"objectives": "kerb.unserved_share", "kwh_per_visit": 20} | (settings or {})
    return book_of(stated, **{name: rows for name, rows in (usual | sheets).items() if rows})


def street(settings=None, **sheets):
    return build_study(street_book(settings, **sheets))


def random_uses(seed, objectives, points=7, kerbs=3, hubs=2, years=0, limits=True, side=1.0, **fixed):
    """Sockets that people walk to and hubs that they drive to, with some rivals, limits and targets."""
    rng = np.random.default_rng([seed, 5])

    def maybe(odds, value):
        return value if rng.random() < odds else None

    def place():
        return rng.uniform(0, side, 2).round(3).tolist()

    demand = [["id", "x", "y", "vehicles", "share_kerb", "district"]]
    for point in range(points):
        demand.append(
            [
                f"p{point}",
                *place(),
                int(rng.integers(1, 9)),
                maybe(0.5, rng.integers(point == 0, 9) / 10),
                "WE"[point % 2],
            ]
        )
    sites = [["id", "x", "y", "use", "status", "points", "kw", "socket", "capacity", "cost_factor"]]
    for site in range(kerbs):
        stands = maybe(0.15, 1)
        sites.append(
            [f"k{site}", *place(), "kerb", stands and "existing", None, None, stands, maybe(0.15, 2.5), maybe(0.3, 1.3)]
        )
    sites += [[f"h{site}", *place(), "rapid", maybe(0.1, "required"), *[None] * 5] for site in range(hubs)]
    for rival in range(rng.integers(4)):
        sites.append([f"r{rival}", *place(), ("kerb", "rapid")[rival % 2], "rival", 1, 80, None, None, None])
    uses = [
        [
            "name",
            "travel",
            "share",
            "visits_per_charger",
            "fixed_cost",
            "reach_minutes",
            "cover_radius",
            "queue",
            "min_spacing",
            "price_per_kwh",
            "upkeep_rate",
        ],
        [
            "kerb",
            "walk",
            0.4,
            2,
            8,
            int(rng.choice([4, 7])),
            None,
            None,
            (limits and maybe(0.15, 0.3)) or None,
            1.1,
            0.2,
        ],
        [
            "rapid",
            "drive",
            1,
            None,
            40,
            maybe(0.3, 0.5),
            0.4,
            maybe(0.3, "continuous"),
            (limits and maybe(0.1, 0.6)) or None,
            None,
            None,
        ],
    ]
    uses[1:] = uses[1:][:: 1 if seed % 2 else -1]
    chargers = [
        ["name", "use", "kw", "price", "min", "max"],
        ["socket", "kerb", 7, 10, 1, 2],
        ["fast", "rapid", 60, 30, 1, 2],
    ]
    sheets = {"demand": demand, "sites": sites, "uses": uses, "chargers": chargers}
    listed = [2030 + 2 * at for at in range(years)]
    if years:
        has_budget = limits and rng.random() < 0.6
        rows = [
            [year, 1 + at / 2, int(rng.integers(40, 130)) if has_budget else None, maybe(0.4, 0.8), maybe(0.3, 2)]
            for at, year in enumerate(listed)
        ]
        sheets["years"] = [["year", "demand_factor", "budget", "cost_factor", "rival_factor"], *rows]
    targets = [
        ["coverage", "kerb", "district = W", 0.4, None],
        ["coverage", None, None, 0.3, None],
        ["coverage", "rapid", None, None, 0.8],
        ["unserved_share", "kerb", None, None, 0.6],
        ["unserved_share", None, None, 0.05, None],
        ["stations", None, "district = E", 1, 2],
        ["stations", None, None, None, 3],
        ["charge_points", "kerb", None, 2, 4],
        ["investment", "rapid", None, None, 110],
        ["investment", None, "district = W", 15, None],
        ["power", None, None, 14, 140],
    ]
    rows = [
        [*row, maybe(0.3 * bool(years), listed[:1] and listed[0])] for row in targets if limits and rng.random() < 0.14
    ]
    if rows:
        sheets["targets"] = [["metric", "use", "where", "least", "most", "year"], *rows]
    settings = {"objectives": objectives, "time_value": 10, "kwh_per_visit": 20, "life_years": 4, "discount_rate": 0.1}
    settings["passing_share"] = (0, 0.5, 0)[seed % 3]
    ranges = {"budget": (60, 220), "max_distance": (0.5, 1), "max_wait": (2, 15), "max_spacing": (0.4, 0.8)}
    settings |= {
        name: round(rng.uniform(*span), 2)
        for name, span in ranges.items()
        if limits and rng.random() < (0.6 if name == "budget" else 0.1)
    }
    return build_study(book_of(settings | fixed, **sheets))


def every_build(study):
    """Each way to build in one year, where each use has one type of charger."""
    sites = study.sites
    choices = []
    for row in np.flatnonzero(~sites.excluded).tolist():
        ranges = study.equipment.count_ranges(sites.terms.standing[row], sites.terms.use[row])
        counts = itertools.product(*(range(fewest, most + 1) for fewest, most in ranges))
        choices.append(
            [None] * (not sites.forced[row]) + [station_at(study, row, Design(None, each)) for each in counts]
        )
    return [Plan(tuple(filter(None, choice))) for choice in itertools.product(*choices)]


def feasible_plans(study):
    plans = every_build(study)
    chains = [(plan,) for plan in plans]
    for _ in study.years[1:]:
        pairs = itertools.product(chains, plans)
        chains = [(*chain, plan) for chain, plan in pairs if not any(shrinking(study.equipment, chain[-1], plan))]
    return [scored for chain in chains if (scored := evaluate(study, Plan.over_years(chain))).feasible]
