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
from benchmarks.measure import SEEDS, Rows, span
from benchmarks.wang_in_pymoo import GENERATIONS, WangsProblem, hypervolume, run_nsga2
from evplanner import evaluate
from evplanner.arrays import Floats
from solvers import solve
from solvers.published import moalo, mopso, nsga2, nsga2_chaos, spea2
from solvers.published.population.operators import cross_pairs, mutate_polynomially
from solvers.published.population.pareto import non_dominated
from solvers.published.population.population import Population

_PROBLEMS = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6", "dtlz1", "dtlz2", "dtlz7")
_TEST_POPULATION = 100
_TEST_GENERATIONS = 250
_TEST_SEEDS = range(1, 6)

# The defaults of nsga2, for breeding in spea2.
_CROSSOVER_RATE = 0.9
_DISTRIBUTION_INDEX = 20


class _InUnitBox:
    """A pymoo test problem as our methods' `Problem`, with genes from 0 to 1."""

    def __init__(self, problem: Any) -> None:
        self._problem = problem
        self.size = problem.n_var

    def score(self, genes: Floats) -> Population:
        """Every individual is feasible, and counts as a set of sites of its own."""
        objectives = self._problem.evaluate(self._problem.xl + genes * (self._problem.xu - self._problem.xl))
        return Population(
            genes, objectives, shortfall=np.zeros(len(genes)), cost=objectives[:, 0], sites=np.arange(len(genes))
        )


def _evolve_spea2(problem: _InUnitBox, rng: np.random.Generator) -> Iterator[Population]:
    """Li's operators need Li's encoding, so the selection is tried with those of nsga2."""

    def breed(parents: Floats) -> Floats:
        crossover = partial(nsga2.simulated_binary, rng, _DISTRIBUTION_INDEX)
        children = cross_pairs(rng, parents, _CROSSOVER_RATE, crossover)
        return mutate_polynomially(rng, children, rate=1 / problem.size, index=_DISTRIBUTION_INDEX)

    start = rng.random((_TEST_POPULATION, problem.size))
    parameters = spea2.Parameters(population=_TEST_POPULATION, archive=_TEST_POPULATION)
    return spea2.evolve_from(start, breed, problem, rng, parameters)


def _our_front(method: Any, problem: Any, seed: int) -> Floats:
    """`method` is a module of `solvers.published`."""
    clock = SimpleNamespace(used=0.0)
    rng = np.random.default_rng(seed)
    box = _InUnitBox(problem)
    if method is spea2:
        run = _evolve_spea2(box, rng)
    else:
        rate = {"mutation": 1 / box.size} if method in (nsga2, nsga2_chaos) else {}
        run = method.evolve(box, rng, method.Parameters(population=_TEST_POPULATION, **rate), clock)
    for generation in range(_TEST_GENERATIONS):
        last = next(run)
        clock.used = generation / _TEST_GENERATIONS
    return non_dominated(last).objectives


def _pymoos_front(algorithm: Any, problem: Any, seed: int) -> Floats:
    return minimize(problem, algorithm(pop_size=_TEST_POPULATION), ("n_gen", _TEST_GENERATIONS), seed=seed).F


def _true_front(name: str, problem: Any) -> Floats:
    if name == "dtlz7":
        # pymoo would download this one. On the front, all but the first two variables are 0.
        grid = np.array(list(itertools.product(np.linspace(0, 1, 80), repeat=2)))
        variables = np.pad(grid, ((0, 0), (0, problem.n_var - 2)))
        return moocore.filter_dominated(problem.evaluate(variables))
    if name.startswith("dtlz"):
        return problem.pareto_front(get_reference_directions("das-dennis", 3, n_partitions=40))
    return problem.pareto_front()


def against_pymoo() -> Rows:
    """Each method's median IGD on each test problem, and in the last row its mean seconds a run."""
    methods: dict[str, Callable[[Any, int], Floats]] = {
        "`nsga2`": partial(_our_front, nsga2),
        "pymoo NSGA-II": partial(_pymoos_front, NSGA2),
        "`spea2`": partial(_our_front, spea2),
        "pymoo SPEA2": partial(_pymoos_front, SPEA2),
        "`nsga2-chaos`": partial(_our_front, nsga2_chaos),
        "`mopso`": partial(_our_front, mopso),
        "`moalo`": partial(_our_front, moalo),
    }
    rows = [["Problem", *methods]]
    seconds = dict.fromkeys(methods, 0.0)
    for name in _PROBLEMS:
        problem = get_problem(name)
        truth = _true_front(name, problem)
        row = [name.upper()]
        for label, method in methods.items():
            started = time.perf_counter()
            igd = statistics.median(moocore.igd(method(problem, seed), truth) for seed in _TEST_SEEDS)
            seconds[label] += (time.perf_counter() - started) / len(_TEST_SEEDS) / len(_PROBLEMS)
            row.append(f"{igd:.4f}")
        rows.append(row)
    return [*rows, ["Time a run", *(f"{each:.2f} s" for each in seconds.values())]]


def wangs_run() -> Rows:
    """The time and hypervolume of Wang's method and of pymoo's NSGA-II, at the size of Wang's own runs."""
    study = shared_study("fast-and-slow")
    ours = [solve(study, "nsga2-chaos", seed=seed, iterations=GENERATIONS) for seed in SEEDS]
    problem = WangsProblem(study)
    theirs = [run_nsga2(problem, seed) for seed in SEEDS]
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
