"""How a run's plans improved, for its convergence curve."""

from collections.abc import Iterable

import numpy as np

from evplanner.arrays import Floats
from evplanner.outcome import Step
from evplanner.schema.metrics import METRICS
from solvers.front.archive import Archive

_MOST_STEPS = 600
_EARLY_STEPS = _MOST_STEPS // 4
"""These are never thinned out, since a curve bends at its start."""


class History:
    """The moments at which a run's plans changed. When they grow too many, every other late one is dropped."""

    def __init__(self, steps: Iterable[Step] = ()) -> None:
        self._steps = list(steps)

    def note(self, iteration: int, seconds: float, best: float, front: Floats) -> None:
        """Add a step if anything has changed. `best` is of the headline metric; it and `front` are less-is-better."""
        last = self._steps[-1] if self._steps else None
        if last is None or best != last.best or not np.array_equal(front, last.front):
            self._steps.append(Step(iteration, seconds, best, front))
        if len(self._steps) > _MOST_STEPS:
            del self._steps[_EARLY_STEPS:-1:2]

    def note_archive(self, iteration: int, seconds: float, archive: Archive) -> None:
        """Note the archive's best plan and its front, if it holds any plan."""
        if archive.members:
            name = archive.study.settings.headline
            best = min(METRICS[name].sign * member.metrics[name] for member in archive.members)
            self.note(iteration, seconds, best, archive.points)

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps that are kept, earliest first."""
        return tuple(self._steps)
