"""Every solver on every study for every seed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from evplanner.errors import InputError
from evplanner.messages import joined, msg
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.outcome import Step
from evplanner.schema.field import Cell, plain_name
from evplanner.schema.metrics import METRICS
from evplanner.wording import listing
from solvers.analyses.experiments.worker_pool import WorkerPool, deserialise_study, serialise_study
from solvers.interface.parameters import declared, parsed
from solvers.registry import solver_named
from solvers.run import budget_rule, check_seed, solve
from solvers.runtime.compiling import is_cached, make_ready

MOST_RUNS = 10_000


@dataclass(frozen=True)
class SolverConfig:
    """A solver with its budget and its parameters: all of a run but the study and the seed.

    Making one checks them, and raises InputError, so that a mistake shows before any run starts.
    """

    solver: str
    seconds: float | None = None
    iterations: int | None = None
    parameters: Mapping[str, Cell] = field(default_factory=dict)

    def __post_init__(self) -> None:
        budget_rule(self.seconds, self.iterations)
        parsed(self.solver, solver_named(self.solver).parameters, self.parameters)


def solver_configs(
    solvers: Sequence[str], seconds: float | None, iterations: int | None, parameters: Mapping[str, Cell]
) -> list[SolverConfig]:
    """A config for each solver. A parameter goes to all that have it; as SOLVER.NAME, to that one alone."""
    given: dict[str, dict[str, Cell]] = {solver: {} for solver in solvers}
    # Those that name their solver come last, and so win.
    for key in sorted(parameters, key=lambda key: "." in key):
        owner, _, name = key.rpartition(".")
        if owner and owner not in given:
            raise InputError(
                msg("The parameter {0} is for {1}, which is not among the solvers. Add it, or drop this.", key, owner)
            )
        having = [solver for solver in solvers if plain_name(name) in declared(solver_named(solver).parameters)]
        # One that no solver has goes to all, whose check then names the mistake.
        takers = [owner] if owner else (having or solvers)
        for solver in takers:
            given[solver][name] = parameters[key]
    return [SolverConfig(solver, seconds, iterations, given[solver]) for solver in solvers]


@dataclass(frozen=True)
class Run:
    """What a worker sends back of one run: the parts of its outcome that are small enough to pickle."""

    seed: int
    seconds: float
    iterations: int
    plans: tuple[Plan, ...]
    """Best first, by entropy weights."""
    metrics: tuple[dict[str, float], ...]
    """Those of each plan, in the same order."""
    history: tuple[Step, ...]
    why_none: str
    """Why there is no plan. Empty if there is one."""
    bound: float | None
    """On the total cost of any feasible plan, in money a year."""
    notes: tuple[str, ...] = ()
    capped: bool = False
    """Whether its budget ran out before it had settled."""

    def best(self, metric: str) -> float:
        """The best value of a metric among the plans, turned so that less is better. Infinite with no plan."""
        return min((METRICS[metric].sign * each[metric] for each in self.metrics), default=math.inf)


@dataclass(frozen=True)
class _RunJob:
    case: str
    study: bytes = field(repr=False)
    config: SolverConfig
    seed: int

    def __str__(self) -> str:
        return msg("The run of {0} with seed {1} on '{2}'", self.config.solver, self.seed, self.case)


def _run(job: _RunJob) -> Run:
    # Loaded before the clock starts, or each worker's first run would pay for it.
    import scipy.spatial  # noqa: F401

    config = job.config
    one_core: dict[str, Cell] = {"cores": 1} if "cores" in declared(solver_named(config.solver).parameters) else {}
    outcome = solve(
        deserialise_study(job.study),
        config.solver,
        seed=job.seed,
        seconds=config.seconds,
        iterations=config.iterations,
        parameters={**one_core, **config.parameters},
    )
    return Run(
        seed=job.seed,
        seconds=outcome.seconds,
        iterations=outcome.iterations,
        plans=tuple(plan.evaluation.plan for plan in outcome.plans),
        metrics=tuple(plan.metrics for plan in outcome.plans),
        history=outcome.history,
        why_none="" if outcome.plans else joined(outcome.why_none, " "),
        bound=outcome.bound,
        notes=outcome.notes,
        capped=outcome.capped,
    )


def notes_of(runs: Mapping[str, Sequence[Run]]) -> list[str]:
    """The runs' notes, each once. One that not every group of runs made is led by the names of those that did."""
    names_by_note: dict[str, list[str]] = {}
    for name, each in runs.items():
        for note in dict.fromkeys(note for run in each for note in run.notes):
            names_by_note.setdefault(note, []).append(name)
    return [
        note if len(names) == len(runs) else msg("{0}: {1}", listing(names), note)
        for note, names in names_by_note.items()
    ]


def seeds_from(first: int, runs: int) -> range:
    """Consecutive seeds, one for each run. Raises InputError for a seed or a number of runs out of range."""
    check_seed(first)
    if not 1 <= runs <= MOST_RUNS:
        raise InputError(msg("The number of runs is {0}. Give a whole number from 1 to {1:,}.", runs, MOST_RUNS))
    return range(first, first + runs)


def run_all(
    pool: WorkerPool, cases: Mapping[str, Study], configs: Sequence[SolverConfig], seeds: Sequence[int]
) -> dict[str, dict[str, list[Run]]]:
    """The finished runs by case and solver. Seeds go outermost, so that a stop leaves all with about as many."""
    needed = (solver_named(config.solver).kernels_for(study) for config in configs for study in cases.values())
    kernels = sorted({group for groups in needed for group in groups})
    if pool.is_local and not is_cached(kernels):
        make_ready(pool.stop, kernels, pool.listener)
    studies = {case: serialise_study(study) for case, study in cases.items()}
    jobs = [_RunJob(case, studies[case], config, seed) for seed in seeds for case in cases for config in configs]
    runs: dict[str, dict[str, list[Run]]] = {case: {config.solver: [] for config in configs} for case in cases}
    for job, run in zip(jobs, pool.run_jobs(_run, jobs), strict=True):
        if run is not None:
            runs[job.case][job.config.solver].append(run)
    return runs
