"""The studies of the papers' experiments, and the running of solvers on them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from evplanner.building.study import open_study, study_under
from evplanner.files.sample_paths import sample_paths
from evplanner.model.study import Scenario, Study
from evplanner.schema.field import Cell
from solvers.analyses.experiments.runs import Run, SolverConfig, run_all
from solvers.analyses.experiments.worker_pool import WorkerPool

Runs = Mapping[str, Mapping[str, Sequence[Run]]]
"""Finished runs by case and solver."""


def sample(name: str) -> Study:
    """Open the sample workbook of this name, even if the working folder has a file that is called the same."""
    return open_study(sample_paths()[name])


def variant(study: Study, **changes: Cell) -> Study:
    """The study with changes of the kinds that a scenario can make."""
    return study_under(study, Scenario("", tuple(changes.items())))


@dataclass(frozen=True)
class Runner:
    """Runs solvers as all five experiments do: a paper's method for as long as its paper says, and `auto` beside it."""

    pool: WorkerPool
    seeds: Sequence[int]
    seconds: float | None
    """The budget of each run of `auto`. With None, it goes on until it has settled."""

    def run(self, cases: Mapping[str, Study], *solvers: str) -> dict[str, dict[str, list[Run]]]:
        """Run each solver on each case for every seed. The finished runs come by case and solver."""
        configs = [SolverConfig(solver, seconds=self.seconds if solver == "auto" else None) for solver in solvers]
        return run_all(self.pool, cases, configs, self.seeds)

    def once(self, cases: Mapping[str, Study], solver: str) -> dict[str, dict[str, list[Run]]]:
        """As `run`, but for the first seed alone, which is enough for an exact solver."""
        return replace(self, seeds=self.seeds[:1]).run(cases, solver)
