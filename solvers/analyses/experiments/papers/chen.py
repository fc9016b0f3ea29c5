"""Chen, section V: the range factor on 65 points and 16 sites (Table I), and on 40 and 10 with its curves (Fig. 6)."""

import itertools
from collections.abc import Sequence

import numpy as np

from evplanner.advice.impossible import why_impossible
from evplanner.building.study import build_study
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.report import Section
from evplanner.schema.field import Cell
from solvers.analyses.experiments.convergence import convergence
from solvers.analyses.experiments.papers.runner import Runner, sample, variant
from solvers.analyses.experiments.papers.sections import best_by_case, titled

_SMALL_FACTORS = (0.9, 0.8, 0.7)
_LARGE_FACTORS = (1.0, 0.8, 0.6)

# Chen's recipe for the small case.
_POINTS = 40
_SITES = 10
_SIDE_KM = 60
_FEWEST_VEHICLES = 30
_MOST_VEHICLES = 50


def _random_case(large: Study, seed: int) -> Study:
    """The large study's settings, on points and sites that are drawn uniformly over a square."""
    rng = np.random.default_rng(seed)
    demand: list[list[Cell]] = []
    for _ in range(_POINTS):
        xy = rng.uniform(0, _SIDE_KM, 2).round(2).tolist()
        vehicles = int(rng.integers(_FEWEST_VEHICLES, _MOST_VEHICLES + 1))
        demand.append([*xy, vehicles])
    sites = rng.uniform(0, _SIDE_KM, (_SITES, 2)).round(2).tolist()
    book = large.book()
    book.tables["Demand"] = Table("Demand", ["x", "y", "vehicles"], demand)
    book.tables["Sites"] = Table("Sites", ["x", "y"], sites)
    return build_study(book)


def small_case(large: Study) -> Study:
    """The first case drawn by Chen's recipe that is not plainly impossible at the shortest range."""
    draws = (_random_case(large, seed) for seed in itertools.count(1))
    return next(study for study in draws if not why_impossible(variant(study, range_factor=min(_SMALL_FACTORS))))


def _over_range_factors(runner: Runner, study: Study, factors: Sequence[float], points: str) -> list[Section]:
    cases = {f"{factor:g}": variant(study, range_factor=factor) for factor in factors}
    heuristic = runner.run(cases, "ga-density", "auto")
    exact = runner.once(cases, "exact")
    runs = {case: heuristic[case] | exact[case] for case in cases}
    curves = convergence(study, {msg("range × {0}", case): runs[case]["ga-density"] for case in cases}, by_time=False)
    name = f"chen_{points}"
    title = msg("Chen, {0} points", points)
    return [
        best_by_case(runs, ("stations", "total_cost"), name=name, title=title, case_label="Range factor"),
        titled(curves, f"{name}_convergence", msg("{0}, convergence", title)),
    ]


def experiment(runner: Runner) -> list[Section]:
    """For both cases, each solver's best plan at each range factor, and the convergence of Chen's method."""
    large = sample("connected-range")
    small = small_case(large)
    return [
        *_over_range_factors(runner, large, _LARGE_FACTORS, points="65"),
        *_over_range_factors(runner, small, _SMALL_FACTORS, points="40"),
    ]
