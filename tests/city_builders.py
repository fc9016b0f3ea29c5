"""Small studies with years, districts and substations, and every plan of one."""

import itertools

import numpy as np

from evplanner import evaluate
from evplanner.building.settings import change_setting
from evplanner.building.study import build_study
from evplanner.model.plan import Plan
from evplanner.scoring.over_years import shrinking
from solvers.front.archive import weighted
from tests.builders import book_of, every_plan, plan_of, random_book, random_choice_study, table, with_money

ON_MONEY = {"budget", "district_budget"}


def random_city(seed, assignment="nearest", points=5, sites=3, years=2, limits=True, swap=False, **fixed):
    """A study of `random_book`, with some of each of the three sheets."""
    rng = np.random.default_rng([seed, 4])
    settings = {"cable_per_km": int(rng.choice([0, 6])), "life_years": 6, "discount_rate": 0.1, "days_per_year": 0.25}
    objectives = fixed.pop("objectives", None)
    settings |= fixed
    if assignment == "choice":
        book = random_choice_study(seed, points, sites, limits=limits and seed % 2, **settings).book()
    else:
        book = with_money(
            random_book(seed, points, sites, swap, assignment == "directed", limits and seed % 2, **settings), seed
        )
    scale = max(1, points / 5)

    def maybe(odds, value):
        return value if limits and rng.random() < odds else None

    def size(low, high):
        return int(scale * rng.integers(low, high))

    book.tables["Demand"].set_column("district", ["west", "east", *rng.choice(["west", "east"], points - 2).tolist()])
    rows = [
        [
            name,
            6 if rng.random() < 0.5 else None,
            maybe(0.2, 0.4),
            maybe(0.2, 1),
            maybe(0.2, size(1, 3)),
            maybe(0.3, size(150, 400)),
        ]
        for name in ("west", "east")
    ]
    header = ["name", "cover_radius", "min_coverage", "stations_min", "stations_max", "budget"]
    book.tables["Districts"] = table("Districts", [header, *rows])
    rows = [[name, *rng.uniform(0, 10, 2).tolist(), maybe(0.6, size(150, 600))] for name in "AB"]
    book.tables["Substations"] = table("Substations", [["id", "x", "y", "spare_kw"], *rows])
    if years:
        with_budget = rng.integers(years + 1) * limits
        factors = np.linspace(1.0, 0.4, years)[::-1].tolist()
        rows = [
            [
                2030 + 2 * at,
                factors[at],
                size(50, 250) + 120 * (at == 0) if at < with_budget else None,
                float(rng.choice([1, 0.7, 1.2])),
                maybe(0.3, 1.5),
                maybe(0.1, 0.3),
            ]
            for at in range(years)
        ]
        header = ["year", "demand_factor", "budget", "cost_factor", "rival_factor", "min_coverage"]
        book.tables["Years"] = table("Years", [header, *rows])
        if assignment == "choice" and seed % 5 in (1, 3):
            # Demand that moves changes which sites are remote, and so their passing trade.
            book.tables["Demand"].set_column("vehicles_2030", [40, *rng.choice([0, 1], points - 1).tolist()])
    if objectives:
        change_setting(book.tables["Settings"], "objectives", objectives)
    return build_study(book)


def _best_of_each_build(phase, name):
    """Who goes where matters to no other year. What a limit on money allows depends on them all."""
    best = {}
    for plan in every_plan(phase):
        scored = evaluate(phase, plan)
        value = weighted(scored, {name: 1.0})
        if {each.limit for each in scored.violations} <= ON_MONEY and value <= best.get(plan.stations, (np.inf,))[0]:
            best[plan.stations] = value, plan
    return [plan for _, plan in best.values()]


def feasible_schedules(study):
    """Every feasible way to build, each with its best assignments for the first objective."""
    yearly = [_best_of_each_build(phase, study.settings.objectives[0]) for phase in study.each_year]
    chains = [(plan,) for plan in yearly[0]]
    for plans in yearly[1:]:
        pairs = itertools.product(chains, plans)
        chains = [(*chain, plan) for chain, plan in pairs if not any(shrinking(study.equipment, chain[-1], plan))]
    return [scored for chain in chains if (scored := evaluate(study, Plan.over_years(chain))).feasible]


def town_book(settings=None, **sheets):
    """Two districts on a line, each with a substation. Demand doubles, and the prices halve."""
    usual = {
        "demand": "id,x,y,vehicles,district | a,0,0,10,West | b,10,0,6,East",
        "sites": "id,x,y | W,0,0 | E,10,0",
        "levels": "name,service,cost,capacity,kw | small,charge,100,20,50 | large,charge,160,40,120",
        "substations": "id,x,y,spare_kw | North,0,3,200 | South,10,4,60",
        "districts": "name,stations_min | West, | East,1",
        "years": "year,demand_factor,budget,cost_factor | 2030,1,110,1 | 2032,2,150,0.5",
    }
    stated = {"objectives": "total_cost", "life_years": 4, "cover_radius": 2} | (settings or {})
    return book_of(stated, **{name: rows for name, rows in (usual | sheets).items() if rows})


def town(settings=None, **sheets):
    return build_study(town_book(settings, **sheets))


def phased(study, *years):
    """Scored, from the designs by site in each year."""
    return evaluate(study, Plan.over_years([plan_of(study, **designs) for designs in years]))


def designs_by_year(evaluation):
    describe = evaluation.study.equipment.describe
    return [{one.site: describe(one.design) for one in year.plan.stations} for year in evaluation.each_year]
