"""How a run's plans improved, for its convergence curve."""

from collections.abc import Iterable

import numpy as np

from evplanner.arrays import Floats
from evplanner.outcome import Step
from evplanner.schema.metrics import METRICS
from solvers.front import Archive

_MOST_STEPS = 600


class History:
    def __init__(self, steps: Iterable[Step] = ()) -> None:
        self._steps = list(steps)

    def note(self, iteration: int, seconds: float, best: float, front: Floats) -> None:
        last = self._steps[-1] if self._steps else None
        if last is None or best != last.best or not np.array_equal(front, last.front):
            self._steps.append(Step(iteration, seconds, best, front))
        if len(self._steps) > _MOST_STEPS:
            # The early steps, where a curve bends, are all kept.
            del self._steps[_MOST_STEPS // 4 : -1 : 2]

    def note_archive(self, iteration: int, seconds: float, archive: Archive) -> None:
        if archive.members:
            name = archive.study.settings.headline
            best = min(METRICS[name].sign * member.metrics[name] for member in archive.members)
            self.note(iteration, seconds, best, archive.points)

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)
