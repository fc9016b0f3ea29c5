"""One way to run work off the window's thread."""

import logging
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from evplanner.errors import InputError
from evplanner.progress import CancelledError, Stage, watched

_POLL_MILLISECONDS = 10
PAINTING_SECONDS = 0.15
"""How long `start_after_painting` leaves the window to itself."""


class Job:
    """What a worker sees. It touches nothing of Qt's: the runner polls it from the window's thread."""

    def __init__(self, work: Callable[["Job"], Any]) -> None:
        self.stop = threading.Event()
        self.updates: list[Any] = []
        """The worker appends its progress here, and the runner takes it out."""
        self.stage: Stage | None = None
        """Where long reading, writing or routing stands."""
        self.result: Any = None
        self.error: Exception | None = None
        self.thread = threading.Thread(target=self._run, args=(work,), name="evplanner-job")

    def _run(self, work: Callable[["Job"], Any]) -> None:
        try:
            self.result = work(self)
        except CancelledError:
            self.error = InputError("Stopped. Nothing was changed.")
        except Exception as error:
            if not isinstance(error, InputError):
                logging.getLogger("evplanner").exception("A job failed.")
            self.error = error


class Runner(QObject):
    """Runs one job at a time. A job that a newer one has superseded is told to stop, and is never heard from."""

    progressed = Signal(object)
    """With a list of all that the job has reported since the last time, oldest first."""
    finished = Signal(object)
    """With what the work returned."""
    failed = Signal(object)
    """With the exception that the work raised."""
    busy_changed = Signal(bool)
    stage_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: Job | None = None
        self.stage: Stage | None = None
        """That of a job that can be cancelled, while it runs."""
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        """Whether a job has started whose end has not been signalled yet."""
        return self._job is not None

    def start(self, work: Callable[[Job], Any]) -> None:
        """Call `work(job)` in a new thread, superseding any job that runs."""
        self.stop()
        self._job = Job(work)
        self._job.thread.start()
        self._timer.start()
        self.busy_changed.emit(True)

    def start_cancellable(self, work: Callable[[Job], Any]) -> None:
        """For work that reports its stages. Asked to stop, it fails at its next report."""

        def watched_work(job: Job) -> Any:
            with watched(partial(setattr, job, "stage"), job.stop):
                return work(job)

        self.start(watched_work)

    def start_after_painting(self, work: Callable[[Job], Any]) -> None:
        """Start after a short wait, for work that comes with a change of view: a busy worker slows painting."""
        self.start_cancellable(lambda job: None if job.stop.wait(PAINTING_SECONDS) else work(job))

    def stop(self) -> None:
        """Ask the job to end early. Its result is still delivered."""
        if self._job:
            self._job.stop.set()

    def abandon(self) -> None:
        """Ask the job to end, and drop its result."""
        if self._job:
            self.stop()
            self._job = self.stage = None
            self._timer.stop()
            self.busy_changed.emit(False)

    def wait(self) -> None:
        """Block until the job has ended, and deliver its result before returning."""
        if self._job:
            self._job.thread.join()
            self._poll()

    def _poll(self) -> None:
        job = self._job
        if job is None:
            return
        ended = not job.thread.is_alive()
        # One by one, since the worker may append meanwhile.
        updates = [job.updates.pop(0) for _ in range(len(job.updates))]
        if updates:
            self.progressed.emit(updates)
        if job.stage != self.stage and not ended:
            self.stage = job.stage
            self.stage_changed.emit()
        if ended:
            self.abandon()
            if job.error:
                self.failed.emit(job.error)
            else:
                self.finished.emit(job.result)
