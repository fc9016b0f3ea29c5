"""The stretches of a front of two objectives that have too few plans for an even choice among them."""

from collections import Counter

import numpy as np

from evplanner.schema.metrics import WORST_CASES
from evplanner.scoring.evaluator import Evaluation
from solvers.front.archive import MOST_PLANS, Archive
from solvers.front.spread import positions

# In steps between the plans that a run returns.
_WIDEST_HOLE = 0.6
# A front can have holes of its own, so each is tried only so often.
_MOST_TRIES = 2
_SHARE_OF_WORK = 0.3


class Holes:
    """`work` is what has gone into filling them."""

    def __init__(self, archive: Archive) -> None:
        objectives = archive.study.settings.objectives
        self._archive = archive
        self._applies = len(objectives) == 2 and not set(objectives) & set(WORST_CASES)
        self._tries: Counter[tuple[int, int]] = Counter()
        self.work = 0

    def widest(self, work_in_all: int) -> tuple[Evaluation, Evaluation] | None:
        """The plans on either side of the widest that is still worth a try, if it is their turn."""
        if not self._applies or self.work > _SHARE_OF_WORK * work_in_all:
            return None
        indices = np.array(self._archive.in_range())
        steps = positions(self._archive.points[indices]) * (MOST_PLANS - 1)
        order = np.argsort(steps)
        widths = np.diff(steps[order])
        for at in np.argsort(-widths, kind="stable")[: (widths > _WIDEST_HOLE).sum()]:
            hole = round(steps[order[at]]), round(steps[order[at + 1]])
            if self._tries[hole] < _MOST_TRIES:
                self._tries[hole] += 1
                return self._archive.members[indices[order[at]]], self._archive.members[indices[order[at + 1]]]
        return None
