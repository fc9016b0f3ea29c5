"""The papers' methods beside pymoo: on ZDT and DTLZ problems, and for speed on Wang's study."""

import itertools
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import Any

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

from benchmarks.cases import shared_study
from benchmarks.front import WangsStudy, hypervolume
from benchmarks.measure import SEEDS, Rows, span
from evplanner import evaluate
from evplanner.arrays import Floats
from solvers import solve
from solvers.population.operators import crossed, mutate_polynomially
from solvers.population.pareto import unbeaten
from solvers.population.population import Population
from solvers.published import moalo, mopso, nsga2, nsga2_chaos, spea2

_SIZE, _GENERATIONS, _SEEDS = 100, 250, range(1, 6)
_PROBLEMS = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6", "dtlz1", "dtlz2", "dtlz7")


class _InUnitBox:
    def __init__(self, problem: Any) -> None:
        self._problem, self.size = problem, problem.n_var

    def score(self, genes: Floats) -> Population:
        figures = self._problem.evaluate(self._problem.xl + genes * (self._problem.xu - self._problem.xl))
        return Population(genes, figures, np.zeros(len(genes)), figures[:, 0], np.arange(len(genes)))


def _spea2(problem: _InUnitBox, rng: np.random.Generator, clock: Any) -> Iterator[Population]:
    """Li's operators need Li's code, so the selection is tried with those of nsga2."""

    def breed(parents: Floats) -> Floats:
        children = crossed(rng, parents, 0.9, partial(nsga2.simulated_binary, rng, 20))
        return mutate_polynomially(rng, children, 1 / problem.size, 20)

    return spea2.evolve_from(rng.random((_SIZE, problem.size)), breed, problem, rng, spea2.Parameters(_SIZE, _SIZE))


def _ours(method: Any, problem: Any, seed: int) -> Floats:
    clock, rng, box = SimpleNamespace(used=0.0), np.random.default_rng(seed), _InUnitBox(problem)
    rate = {"mutation": 1 / box.size} if method in (nsga2, nsga2_chaos) else {}
    run = (
        _spea2(box, rng, clock) if method is spea2 else method.evolve(box, rng, method.Parameters(_SIZE, **rate), clock)
    )
    for generation in range(_GENERATIONS):
        clock.used, last = generation / _GENERATIONS, next(run)
    return unbeaten(last).objectives


def _pymoos(algorithm: Any, problem: Any, seed: int) -> Floats:
    return minimize(problem, algorithm(pop_size=_SIZE), ("n_gen", _GENERATIONS), seed=seed).F


def _true_front(name: str, problem: Any) -> Floats:
    if name == "dtlz7":
        # pymoo would download this one.
        grid = np.array(list(itertools.product(np.linspace(0, 1, 80), repeat=2)))
        return moocore.filter_dominated(problem.evaluate(np.pad(grid, ((0, 0), (0, problem.n_var - 2)))))
    directions = [get_reference_directions("das-dennis", 3, n_partitions=40)] * name.startswith("dtlz")
    return problem.pareto_front(*directions)


def against_pymoo() -> Rows:
    methods: dict[str, Callable[[Any, int], Floats]] = {
        "`nsga2`": partial(_ours, nsga2),
        "pymoo NSGA-II": partial(_pymoos, NSGA2),
        "`spea2`": partial(_ours, spea2),
        "pymoo SPEA2": partial(_pymoos, SPEA2),
        "`nsga2-chaos`": partial(_ours, nsga2_chaos),
        "`mopso`": partial(_ours, mopso),
        "`moalo`": partial(_ours, moalo),
    }
    rows, seconds = [["Problem", *methods]], dict.fromkeys(methods, 0.0)
    for name in _PROBLEMS:
        problem = get_problem(name)
        truth, row = _true_front(name, problem), [name.upper()]
        for label, method in methods.items():
            started = time.perf_counter()
            row.append(f"{statistics.median(moocore.igd(method(problem, seed), truth) for seed in _SEEDS):.4f}")
            seconds[label] += (time.perf_counter() - started) / len(_SEEDS) / len(_PROBLEMS)
        rows.append(row)
    return [*rows, ["Time a run", *(f"{each:.2f} s" for each in seconds.values())]]


def wangs_run() -> Rows:
    study = shared_study("fast-and-slow")
    ours = [solve(study, "nsga2-chaos", seed=seed, iterations=500) for seed in SEEDS]
    problem = WangsStudy(study)
    theirs = [minimize(problem, NSGA2(pop_size=200), ("n_gen", 500), seed=seed) for seed in SEEDS]
    fronts = [[evaluate(study, problem.plan(genes)) for genes in run.X] for run in theirs]
    return [
        ["200 × 500 on `fast-and-slow`", "Time", "Hypervolume"],
        [
            "`nsga2-chaos`",
            span((run.seconds for run in ours), ".1f", " s"),
            span((hypervolume(run.evaluations) for run in ours), ".3f"),
        ],
        ["pymoo NSGA-II", span((run.exec_time for run in theirs), ".1f", " s"), span(map(hypervolume, fronts), ".3f")],
    ]
