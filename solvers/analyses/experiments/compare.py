"""Solvers side by side, over many seeds."""

import itertools
import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from evplanner.errors import InputError
from evplanner.messages import joined, msg
from evplanner.model.study import Study
from evplanner.report import Chart, Report, Section, column
from evplanner.schema.metrics import METRICS
from evplanner.wording import counted, listing
from solvers.analyses.experiments.convergence import convergence
from solvers.analyses.experiments.indicators import EVEN_WINS, ReferenceFront, front_of, holm, rank_sum
from solvers.analyses.experiments.runs import Run, SolverConfig, notes_of, run_all
from solvers.analyses.experiments.worker_pool import WorkerPool
from solvers.registry import solver_for
from solvers.run import budget_text

HIT = 1e-4
"""A run whose best is within this share of the best of all runs counts as having found it."""
SIGNIFICANT = 0.05
"""The p, after Holm's correction, under which one solver is called better than another."""
_FEWEST_RUNS = 4
"""With fewer runs of each solver, no result of an exact rank-sum test is significant."""
_MOST_PAIRS_PRINTED = 10
_MOST_LISTED = 12

SOLVER = column("solver", "Solver")
SECONDS = column("seconds", "Time", "s", "Of one run.", decimals=2)
_INDICATOR_COLUMNS = (
    column("hypervolume", "Hypervolume", help="More is better. A run with no plan has 0.", decimals=3),
    column("igd", "IGD", help="From the best front of all the runs to this one. Less is better.", decimals=3),
    column("spacing", "Spacing", help="Wang's measure of unevenness. Less is better.", decimals=3),
)


class _PairTest(NamedTuple):
    """A rank-sum test of two solvers on one measure: a row of the table of tests."""

    measure: str
    solver: str
    rival: str
    wins: float
    p: float
    p_holm: float
    better: str | None


def mean_of(values: Iterable[float | None]) -> float | None:
    """The mean of the values that are known and finite. None if there are none."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    return statistics.fmean(known) if known else None


class Comparison:
    """The tables and verdicts that follow from several solvers' runs on one study.

    `runs` are by solver. `one_objective` names the solvers that sought one plan rather than a front.
    """

    def __init__(self, study: Study, runs: Mapping[str, Sequence[Run]], one_objective: Sequence[str] = ()) -> None:
        self.study = study
        self.runs = runs
        self.metric = study.settings.metric(study.settings.headline)
        self._metric_named = study.settings.metric
        self._objectives = study.settings.objectives
        plans = [plan for each in runs.values() for run in each for plan in run.metrics]
        self.found_plans = bool(plans)
        # The least total cost lies on the front only if the objectives are that cost, or its parts.
        sought = set(self._objectives)
        self._seeks_headline = self.metric.name in sought or {"station_cost", "user_cost"} <= sought
        has_fronts = self.found_plans and len(self._objectives) > 1
        self.reference = ReferenceFront(front_of(plans, self._objectives)) if has_fronts else None
        """The best front of all the runs together. None with one objective, or with no plan."""
        self._indicator_columns = _INDICATOR_COLUMNS if has_fronts else ()
        self._bests = {name: [run.best(self.metric.name) for run in each] for name, each in runs.items()}
        self._indicators = {
            name: [self._indicators_of(run, seeks_front=name not in one_objective) for run in each]
            for name, each in runs.items()
        }

    def _indicators_of(self, run: Run, seeks_front: bool) -> dict[str, Any]:
        """By column name, in the columns' order. Empty where there are no fronts."""
        if self.reference is None:
            return {}
        front = front_of(run.metrics, self._objectives)
        return {
            "hypervolume": self.reference.hypervolume(front),
            "igd": self.reference.igd(front),
            "spacing": self.reference.spacing(front) if seeks_front else None,
        }

    def _indicator(self, solver: str, name: str) -> list[Any]:
        """One indicator, for each of a solver's runs."""
        return [of_run[name] for of_run in self._indicators[solver]]

    def _shown(self, best: float | None) -> float | None:
        """A less-is-better figure with the metric's own sign again, or a blank where there was no plan."""
        return self.metric.sign * best if best is not None and math.isfinite(best) else None

    def solvers(self) -> Section:
        """A row for each solver, which sums up its runs."""
        best_of_all = min(itertools.chain(*self._bests.values()), default=math.inf)
        rows = [self._summary(name, best_of_all) for name in self.runs]
        help = msg("Of each run's best {0}, over the runs with a plan.", self.metric.label.lower())
        columns = [
            SOLVER,
            column("runs", "Runs"),
            column("feasible", "With a plan"),
            *(replace(self.metric, name=name.lower(), label=name, help=help) for name in ("Best", "Mean", "Worst")),
            replace(self.metric, name="spread", label="Spread", help="The standard deviation."),
            column("hits", "Hits", help=msg("Runs within {0:.2%} of the best of all.", HIT)),
            *self._indicator_columns,
            SECONDS,
        ]
        charts = [Chart("Mean hypervolume", "bars", x="solver", y=("hypervolume",))] if self.reference else []
        return Section("solvers", "Solvers", columns, rows, charts)

    def _summary(self, solver: str, best_of_all: float) -> list[Any]:
        runs = self.runs[solver]
        found = [best for best in self._bests[solver] if math.isfinite(best)]
        best = self._shown(min(found, default=None))
        mean = self._shown(mean_of(found))
        worst = self._shown(max(found, default=None))
        spread = statistics.stdev(found) if len(found) > 1 else None
        hits = sum(each - best_of_all <= HIT * abs(best_of_all) for each in found)
        indicators = [mean_of(self._indicator(solver, each.name)) for each in self._indicator_columns]
        seconds = mean_of(run.seconds for run in runs)
        return [solver, len(runs), len(found), best, mean, worst, spread, hits, *indicators, seconds]

    def _pairs(self) -> list[tuple[str, str]]:
        return list(itertools.combinations([name for name in self.runs if self.runs[name]], 2))

    def _pair_tests(self) -> list[_PairTest]:
        """Every pair of solvers, on each measure that the runs sought."""
        measures = {self.metric.name: self._bests} if self._seeks_headline else {}
        if self.reference:
            measures["hypervolume"] = {
                name: [-volume for volume in self._indicator(name, "hypervolume")] for name in self.runs
            }
        pairs = self._pairs()
        tests = []
        for measure, values in measures.items():
            results = [rank_sum(values[solver], values[rival]) for solver, rival in pairs]
            corrected = holm([p for p, _ in results])
            for (solver, rival), (p, wins), p_holm in zip(pairs, results, corrected, strict=True):
                ahead = rival if wins < EVEN_WINS else solver
                better = ahead if p_holm < SIGNIFICANT else None
                tests.append(_PairTest(measure, solver, rival, wins, p, p_holm, better))
        return tests

    def tests(self) -> Section:
        """A row for each measure and pair of solvers, with its rank-sum test."""
        columns = [
            column("measure", "Measure"),
            SOLVER,
            column("rival", "Rival"),
            column("wins", "Wins", "share", "How often a run of the solver beats one of the rival. A tie is a half."),
            column("p", "p", help="Wilcoxon's rank-sum test, two-sided. A run with no plan ranks last.", decimals=4),
            column("p_holm", "p (Holm)", help="Raised for the number of pairs.", decimals=4),
            column("better", "Better", help=msg("Where p (Holm) is under {0}.", SIGNIFICANT)),
        ]
        rows = [list(test) for test in self._pair_tests()]
        return Section("tests", "Rank-sum tests", columns, rows, is_detail=len(self._pairs()) > _MOST_PAIRS_PRINTED)

    def each_run(self) -> Section:
        """A row for each run, with its best plan's figure and its front's indicators."""
        rows = [
            [name, run.seed, len(run.plans), self._shown(best), *indicators.values(), run.seconds]
            for name, runs in self.runs.items()
            for run, best, indicators in zip(runs, self._bests[name], self._indicators[name], strict=True)
        ]
        columns = [
            SOLVER,
            column("seed", "Seed"),
            column("plans", "Plans"),
            replace(self.metric, name="best"),
            *self._indicator_columns,
            SECONDS,
        ]
        charts = [Chart(msg("{0}, run by run", self.metric.label), "points", x="seed", y=("best",), by="solver")]
        return Section("runs", "Runs", columns, rows, charts, is_detail=True)

    def fronts(self) -> Section:
        """The points of the front of each solver's median run, by hypervolume. It needs a `reference`."""
        signs = [METRICS[name].sign for name in self._objectives]
        rows = []
        for name, runs in self.runs.items():
            if runs:
                by_hypervolume = np.argsort(self._indicator(name, "hypervolume"), kind="stable")
                median = runs[by_hypervolume[len(runs) // 2]]
                front = signs * front_of(median.metrics, self._objectives)
                rows += [[name, *point] for point in front.tolist()]
        columns = [SOLVER, *map(self._metric_named, self._objectives)]
        x, *others = self._objectives
        charts = [Chart("The front of the median run", "points", x=x, y=(y,), by="solver") for y in others]
        return Section("fronts", "Fronts", columns, rows, charts, is_detail=True)

    def sections(self, by_time: bool) -> list[Section]:
        """All the tables. Convergence runs over seconds if `by_time`, and otherwise over iterations."""
        curves = convergence(self.study, self.runs, by_time=by_time, reference=self.reference)
        fronts = [self.fronts()] if self.reference else []
        return [self.solvers(), self.tests(), curves, *fronts, self.each_run()]

    def findings(self) -> list[str]:
        """A sentence for each measure on which solver beats which, or why the runs cannot tell."""
        if not self.found_plans:
            reasons = [run.why_none for runs in self.runs.values() for run in runs]
            return ["No run found a feasible plan.", reasons[0]] if reasons else ["No run finished."]
        if len(self.runs) > 1 and max(map(len, self.runs.values())) < _FEWEST_RUNS:
            return [
                msg(
                    "These are too few runs to tell the solvers apart. A test needs {0} of each, or more.", _FEWEST_RUNS
                )
            ]
        by_measure = itertools.groupby(self._pair_tests(), key=lambda test: test.measure)
        return [self._verdict(measure, list(tests)) for measure, tests in by_measure]

    def _verdict(self, measure: str, tests: Sequence[_PairTest]) -> str:
        beaten: dict[str, list[str]] = {name: [] for name in self.runs}
        for test in tests:
            if test.better is not None:
                beaten[test.better].append(test.rival if test.better == test.solver else test.solver)
        wins = [
            msg("{0} beats {1}", name, listing(rivals, most=_MOST_LISTED)) for name, rivals in beaten.items() if rivals
        ]
        if not wins:
            return msg("By {0}, these runs show no difference that luck could not explain.", measure)
        verdict = msg("By {0}, {1}.", measure, joined(wins, "; "))
        if undecided := sum(test.better is None for test in tests):
            verdict += msg(" Luck could explain the difference in {0}.", counted(undecided, "other pair"))
        return verdict


def _notes_on_setup(configs: Sequence[SolverConfig], runs: Mapping[str, Sequence[Run]]) -> list[str]:
    """The budget, the seeds and the parameters, by which a reader could repeat the comparison."""
    first = configs[0]
    notes = [
        msg("Each run had {0}, and one core unless it was given more.", budget_text(first.seconds, first.iterations))
    ]
    if seeds := {run.seed for each in runs.values() for run in each}:
        notes.append(msg("The seeds were {0} to {1}.", min(seeds), max(seeds)))
    for config in configs:
        if given := [f"{name} = {value}" for name, value in config.parameters.items()]:
            notes.append(msg("{0} had {1}.", config.solver, listing(given, most=_MOST_LISTED)))
    if first.iterations and len(configs) > 1:
        notes.append("An iteration is a different amount of work for each solver: look at the times too.")
    return notes


def compare(pool: WorkerPool, study: Study, configs: Sequence[SolverConfig], seeds: Sequence[int]) -> Report:
    """Run each solver once for every seed, and report how they differ. The configs must have the same budget."""
    names = [config.solver for config in configs]
    if len(set(names)) < len(names):
        raise InputError(msg("The solver {0} is named twice. Name each once.", max(names, key=names.count)))
    one_objective = [name for name in names if solver_for(name, study).one_objective]
    runs = run_all(pool, {study.name: study}, configs, seeds)[study.name]
    comparison = Comparison(study, runs, one_objective)
    notes = _notes_on_setup(configs, runs)
    if comparison.reference:
        notes.append("Objectives are scaled from 0 to 1 on the best front of all these runs together.")
        if one_objective:
            notes.append("A solver that takes one objective seeks no front, so its hypervolume and IGD say little.")
    notes += notes_of(runs)
    return Report(
        title=msg("Solvers compared: {0}", study.name),
        currency=study.settings.currency,
        findings=[*pool.remarks, *comparison.findings()],
        sections=comparison.sections(by_time=configs[0].iterations is None),
        notes=notes,
        stopped=pool.stop.is_set(),
        found_plans=comparison.found_plans,
    )
