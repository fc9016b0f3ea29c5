"""A phased study with levels and no queue, under directed assignment, as an integer programme for HiGHS.

It is written from the model's page, and shares no cost or row with the solver that it is held against.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from evplanner import Study


def least_total_cost(study: Study, seconds: float) -> tuple[float, float]:
    """The least total cost that HiGHS finds in this time, and its lower bound. Infinite if it finds no plan."""
    settings = study.settings
    levels = study.equipment.levels
    years = len(study.years)
    points = len(study.demand)
    sites = len(study.sites)
    # built[t, j, l]: site j has level l or a higher one in year t. sent[t, i, j]: point i goes to it then.
    built = np.arange(years * sites * len(levels)).reshape(years, sites, len(levels))
    sent = built.size + np.arange(years * points * sites).reshape(years, points, sites)
    cost_step, room_step, kw_step = (
        np.diff([getattr(level, name) for level in levels], prepend=0) for name in ("cost", "capacity", "kw")
    )
    km, hours = study.travel.matrix(np.arange(points), study.sites.spots(np.arange(sites)))
    trip = settings.days_per_year * (settings.cost_per_km * km + settings.time_value * hours)
    outlay = study.sites.terms.cost_factor[:sites, None] * cost_step
    shares = study.year_weights / study.year_weights.sum()
    objective = np.zeros(built.size + sent.size)
    rows: list[tuple[np.ndarray, np.ndarray, float, float]] = []

    def require(columns: np.ndarray, factors: ArrayLike, low: float = -np.inf, high: float = np.inf) -> None:
        rows.append((np.ravel(columns), np.broadcast_to(factors, np.shape(columns)).ravel(), low, high))

    spent = np.zeros(built.shape)
    for at, year in enumerate(study.years):
        visits = year.vehicles * settings.visits_per_vehicle
        spent[at] += year.cost_factor * outlay
        spent[at - 1] -= year.cost_factor * outlay * (at > 0)
        objective[built] += shares[at] * (settings.annuity + settings.upkeep_rate) * spent
        objective[sent[at]] = shares[at] * visits[:, None] * trip
        if year.budget is not None:
            require(built, spent / 1e6, high=sum(each.budget or 0 for each in study.years[: at + 1]) / 1e6)
        require(built[at], room_step, low=visits.sum())
        for point in range(points):
            require(sent[at, point], 1, low=1, high=1)
        for site in range(sites):
            require(np.append(sent[at, :, site], built[at, site]), np.append(visits, -room_step), high=0)
            pairs = [(each, built[at, site, 0]) for each in sent[at, :, site]]
            pairs += zip(built[at, site, 1:], built[at, site, :-1], strict=True)
            pairs += zip(built[at - 1, site], built[at, site], strict=True) if at else []
            for pair in pairs:
                require(np.array(pair), [1, -1], high=0)
    for index, spare_kw in enumerate(study.substations.spare_kw):
        require(built[-1, study.substations.of_site[:sites] == index], kw_step, high=spare_kw)
    for index, fewest in enumerate(study.districts.stations_min):
        require(built[-1, study.districts.of_site[:sites] == index, 0], 1, low=fewest)

    columns, factors, low, high = zip(*rows, strict=True)
    row_of = np.repeat(np.arange(len(rows)), list(map(len, columns)))
    matrix = coo_array((np.concatenate(factors), (row_of, np.concatenate(columns))), (len(rows), len(objective)))
    found = milp(
        objective,
        constraints=LinearConstraint(matrix, low, high),
        integrality=np.ones(len(objective)),
        bounds=Bounds(0, 1),
        options={"time_limit": seconds, "mip_rel_gap": 1e-4},
    )
    return (np.inf, np.inf) if found.x is None else (found.fun, found.mip_dual_bound)
