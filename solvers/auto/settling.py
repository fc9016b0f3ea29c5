"""When a run with no budget has settled. Effort is counted in work, never by the clock."""

import math

import numpy as np

from evplanner.arrays import TINY, Floats
from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import Archive, weighted
from solvers.interface.model_parts import is_annealed
from solvers.search.task import Goal

# Patience is the work that may pass with no gain. It grows with the study, and is longer while there is no plan.
_LEAST_PATIENCE = 2e8
_PATIENCE_FOR_FRONT_OR_ASSIGNMENT = 1e9
_PATIENCE_A_CHOICE = 4e6
_PATIENCE_A_CHOICE_ON_A_PLAIN_FRONT = 7e5
_MOST_PATIENCE = 2e10
_PATIENCE_FACTOR_WITH_NO_PLAN = 3
# With fewer choices than this, a study has few plans to try: as a rule, and under `directed`.
_FEW_CHOICES = (20, 150)
_CHOICES_A_POINT = 3
_CHOICES_A_SITE = 4
# A long front always has another small gap to fill, so gains alone would keep the run going for minutes. It ends
# after this many times its patience: with one objective, and with several.
_LONGEST_RUN = (6, 3)
# A gain counts from this share: for the first corner, and for the others and the nearest miss.
_GAIN = 5e-5
_MINOR_GAIN = 20 * _GAIN
# In a small front every new plan counts; in a large one, only a plan this share of its span ahead of the others.
_SMALL_FRONT = 25
_NEW_GROUND = 0.004


class Settling:
    """Follows the gains of a run. `corners` are the goals whose best values count."""

    def __init__(self, archive: Archive, corners: list[Goal]) -> None:
        self._archive = archive
        self._corners = corners
        self._several = len(archive.study.settings.objectives) > 1
        self._best_values: dict[str, float] = {}
        self._work_at_gain = 0

    def share(self, work: int) -> float:
        """From 0 to 1: how far a run that has done this much work is towards giving up."""
        patience = self._patience()
        until_idle = self._work_at_gain + max(patience, self._work_at_gain / 2)
        return work / min(until_idle, patience * _LONGEST_RUN[self._several])

    def _patience(self) -> float:
        study = self._archive.study
        choices = min(len(study.demand), _CHOICES_A_SITE * len(study.sites))
        if study.anywhere or study.directed:
            choices = _CHOICES_A_POINT * len(study.demand)
        a_choice = (
            _PATIENCE_A_CHOICE_ON_A_PLAIN_FRONT if self._several and not is_annealed(study) else _PATIENCE_A_CHOICE
        )
        patience = _LEAST_PATIENCE + a_choice * choices * len(study.each_year)
        if self._several or study.directed:
            patience += _PATIENCE_FOR_FRONT_OR_ASSIGNMENT * min(choices / _FEW_CHOICES[study.directed], 1)
        return min(patience, _MOST_PATIENCE) * (1 if self._archive.members else _PATIENCE_FACTOR_WITH_NO_PLAN)

    def note_plan(self, work: int, front_before: Floats, plan: Evaluation) -> None:
        """A plan has joined the archive."""
        if self._several and self._breaks_ground(front_before, plan):
            self._work_at_gain = work

    def _breaks_ground(self, front_before: Floats, plan: Evaluation) -> bool:
        archive = self._archive
        in_range = archive.in_range()
        if not any(archive.members[index] is plan for index in in_range):
            return False
        span = np.maximum(np.ptp(archive.points[in_range], axis=0), TINY)
        lead = ((front_before - archive.point(plan)) / span).max(axis=1).min(initial=np.inf)
        # A surface has far more gaps than a line, so with three objectives the lead must be larger.
        return len(in_range) < _SMALL_FRONT or bool(lead > _NEW_GROUND * (len(span) - 1) ** 3)

    def note_corners(self, work: int) -> None:
        """Look for gains at the corners; or, while there is no plan, in the nearest miss."""
        archive = self._archive
        if archive.members:
            values = {each.name: weighted(archive.best_for(each.weights), each.weights) for each in self._corners}
        else:
            values = {"miss": archive.nearest_miss.shortfall if archive.nearest_miss else math.inf}
        for name, value in values.items():
            gain = _GAIN if name == self._corners[0].name else _MINOR_GAIN
            if value < self._best_values.get(name, math.inf) - gain * abs(value):
                self._best_values[name] = value
                self._work_at_gain = work
