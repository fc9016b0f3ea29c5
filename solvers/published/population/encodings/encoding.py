"""What every encoding does: repair genes, score them, and say which plan they stand for."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from evplanner.model.plan import Plan
from solvers.interface.model_parts import CONTINUOUS_QUEUE, PAPERS_MODEL, RATIOS_AND_LOSSES, TOTALS_OF_GROUPS
from solvers.published.population.population import Population

if TYPE_CHECKING:
    from solvers.published.population.candidates import Candidates
    from solvers.published.population.scorer import Layouts, Scorer


class Encoding(ABC):
    """How genes stand for plans of one study. Arrays of genes have a row for each individual, except in `plan`."""

    honours = PAPERS_MODEL | TOTALS_OF_GROUPS | RATIOS_AND_LOSSES | {CONTINUOUS_QUEUE}
    """The parts of the model that plans in this encoding take into account."""
    size: int
    """The number of genes of an individual."""
    notes: tuple[str, ...] = ()
    """What the user should know of how the encoding treated the study."""

    def __init__(self, scorer: "Scorer", rng: np.random.Generator) -> None:
        self.scorer = scorer
        self.study = scorer.study
        self.rng = rng

    def repaired(self, genes: np.ndarray) -> np.ndarray:
        """The genes with sites opened or closed to meet the limits where that can be done. By default, unchanged."""
        return genes

    @abstractmethod
    def layouts(self, genes: np.ndarray) -> "Layouts":
        """Decode repaired genes into stations. It draws no random number, so the same genes give the same plan."""

    def score(self, genes: np.ndarray) -> Population:
        """Repair the genes, and score them with the compiled kernels."""
        genes = self.repaired(genes)
        return self.scorer.score(genes, self.layouts(genes))

    def plan(self, genes: np.ndarray) -> Plan:
        """The plan that one individual's repaired genes stand for."""
        return self.scorer.plan(self.layouts(genes[None]))

    def list_candidates(self) -> "Candidates":
        """The sites that genes choose among. It adds a note if the study would allow any place."""
        # The kernels load with it, and the list of solvers must not wait for them.
        from solvers.published.population.candidates import Candidates

        if self.study.anywhere:
            self.notes += ("This method chooses among the listed sites, although placement is anywhere.",)
        return Candidates(self.scorer)
