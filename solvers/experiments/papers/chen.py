"""Chen, section V: the range factor on 65 points and 16 sites (Table I), and on 40 and 10 with its curves (Fig. 6)."""

import itertools

import numpy as np

from evplanner.advice.impossible import why_impossible
from evplanner.building.study import build_study
from evplanner.files.table import Table
from evplanner.model.study import Study
from evplanner.report import Section
from evplanner.schema.field import Cell
from solvers.experiments.curves import convergence
from solvers.experiments.papers.bench import Bench, best_by_case, sample, titled, variant

_SMALL_FACTORS, _LARGE_FACTORS = (0.9, 0.8, 0.7), (1.0, 0.8, 0.6)


def small_case(large: Study) -> Study:
    """By Chen's recipe: uniform over 60 km by 60, 30 to 50 vehicles a point. The first draw that can be connected."""

    def drawn(seed: int) -> Study:
        rng, book = np.random.default_rng(seed), large.book()
        demand: list[list[Cell]] = [
            [*rng.uniform(0, 60, 2).round(2).tolist(), int(rng.integers(30, 51))] for _ in range(40)
        ]
        book.tables["Demand"] = Table("Demand", ["x", "y", "vehicles"], demand)
        book.tables["Sites"] = Table("Sites", ["x", "y"], rng.uniform(0, 60, (10, 2)).round(2).tolist())
        return build_study(book)

    draws = map(drawn, itertools.count(1))
    return next(study for study in draws if not why_impossible(variant(study, range_factor=min(_SMALL_FACTORS))))


def experiment(bench: Bench) -> list[Section]:
    large, sections = sample("connected-range"), []
    for size, study, factors in (("65", large, _LARGE_FACTORS), ("40", small_case(large), _SMALL_FACTORS)):
        cases = {f"{factor:g}": variant(study, range_factor=factor) for factor in factors}
        runs, proven = bench.run(cases, "ga-density", "auto"), bench.once(cases, "exact")
        both, name, title = {case: runs[case] | proven[case] for case in cases}, f"chen_{size}", f"Chen, {size} points"
        curves = convergence(study, {f"range × {case}": runs[case]["ga-density"] for case in cases}, by_time=False)
        sections.append(best_by_case(name, title, "Range factor", both, ("stations", "total_cost")))
        sections.append(titled(curves, f"{name}_convergence", f"{title}, convergence"))
    return sections
