"""A run on threads in which a bound is raised, a batch at a time, between the searches."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.auto.threaded_run import Job, ThreadedRun
from solvers.bound.lower_bound import Batch, LowerBound
from solvers.costing.neighbour_lists import NeighbourLists
from solvers.interface.solver import Result

# A batch on the bound is one part in so many of the work so far.
_BATCHES = 6
_LAST_BOUND_WORK = 100_000_000
# While the bound can still rise, the run counts as no more settled than this.
_SETTLED_WHILE_BOUNDING = 0.95


class RunWithBound(ThreadedRun):
    """A subclass sets `_lower_bound` too."""

    _lower_bound: LowerBound
    _BOUND_SHARES = (0.3, 0.7)
    """The bound gets this share of the search's work, or the second while it prices limits."""

    def _lists_for_bound(self) -> Callable[[], NeighbourLists] | None:
        """What makes the neighbour lists, on another thread, for a bound that needs them."""
        return None

    def _learn_from(self, batch: Batch) -> None:
        """A batch on the bound has ended."""

    @property
    def _bound(self) -> float | None:
        return self._lower_bound.bound(self.archive) if self._lower_bound.metric == "total_cost" else None

    def result(self) -> Result:
        """With the bound on the study's one objective, if there is any."""
        is_own = self._study.settings.objectives == (self._lower_bound.metric,)
        return replace(super().result(), objective_bound=self._lower_bound.bound(self.archive) if is_own else None)

    @property
    def _settled(self) -> float:
        settled = self._scheduler.settled
        return min(settled, _SETTLED_WHILE_BOUNDING) if self._lower_bound.has_work(self.archive) else settled

    @property
    def _has_more_to_find(self) -> bool:
        return not self._lower_bound.leaves_nothing_to_find(self.archive)

    def _round_off(self) -> bool:
        """A run with no deadline also gives the bound a last batch, however short it was."""
        if not super()._round_off():
            return False
        if self._stop.deadline == math.inf and self._submit_bound(max(self._scheduler.work, _LAST_BOUND_WORK)):
            return self._collect_one(finishing=True)
        return True

    def _submit_next(self) -> None:
        if not self._submit_bound_if_due(self._scheduler.work):
            super()._submit_next()

    def _submit_bound_if_due(self, searched: int) -> bool:
        share = self._BOUND_SHARES[self._lower_bound.is_limited]
        is_due = self._scheduler.has_swept and self._lower_bound.work < share * searched
        is_free = all(job.task for job in self._jobs)
        return is_due and is_free and self._submit_bound(searched // _BATCHES)

    def _submit_bound(self, work: int) -> bool:
        """False if the bound has nothing to do."""
        if self._has_thinned_sites():
            # A bound over a sample of the sites would be no bound.
            self._lower_bound.give_up()
        if not self._lower_bound.has_work(self.archive):
            return False
        job = Job(None, np.zeros(1))
        self._submit(job, self._lower_bound.next_batch(self.archive, self._lists_for_bound(), work, job.signal))
        return True

    def _take(self, job: Job) -> None:
        if job.task is not None:
            super()._take(job)
        elif job.future and (batch := job.future.result()):
            self._lower_bound.take(batch)
            self._learn_from(batch)
