"""The plans on show: the run's, the user's own, and a draft that is being tried."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from evplanner.outcome import Outcome, RankedPlan
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.words import tr
from ui.window.state.document import Document
from ui.window.state.jobs import Runner

Change = Callable[[Evaluation], Evaluation]
_numbers = itertools.count(1)


class _Plans(NamedTuple):
    """What undo restores."""

    own: tuple[Evaluation, ...]
    chosen: Evaluation | None
    draft: Evaluation | None
    version: int


class Results(QObject):
    listed = Signal()
    """There are other plans, or they are ranked anew."""
    shown_changed = Signal()
    station_changed = Signal()
    drafted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.outcome: Outcome | None = None
        self.revision = self.version = 0
        """That of the study which they answer; and a number that changes with what there is to save."""
        self.chosen: Evaluation | None = None
        self.draft: Evaluation | None = None
        self.rival: Evaluation | None = None
        self.station: str | None = None
        self.editor, self._pending, self._what = Runner(self), list[Change](), ""
        self.editor.finished.connect(self._take_draft)
        self.editor.failed.connect(self._drop_changes)
        document.opened.connect(self.clear)

    @property
    def is_stale(self) -> bool:
        return self.outcome is not None and self.revision != self._document.revision.number

    @property
    def plans(self) -> tuple[RankedPlan, ...]:
        return self.outcome.every_plan if self.outcome else ()

    @property
    def plan(self) -> RankedPlan | None:
        return next((plan for plan in self.plans if plan.evaluation is self.chosen), None)

    @property
    def shown(self) -> Evaluation | None:
        return self.draft or self.chosen or (self.outcome.nearest_miss if self.outcome else None)

    def clear(self) -> None:
        self.take(None, 0)

    def take(self, outcome: Outcome | None, revision: int) -> None:
        self._document.history.forget(self._go_to)
        self._drop_changes()
        self.outcome, self.revision, self.version = outcome, revision, next(_numbers) if outcome else 0
        self.chosen = self.plans[0].evaluation if self.plans else None
        self.draft = self.rival = self.station = None
        self.listed.emit()
        self.shown_changed.emit()

    def rank_by(self, method: str, weights: Mapping[str, float] | None) -> None:
        if self.outcome and self.outcome.plans:
            self.outcome = self.outcome.ranked_by(method, weights)
            self.chosen = self.chosen if self.draft else self.plans[0].evaluation
            self.listed.emit()
            self.shown_changed.emit()

    def choose(self, index: int) -> None:
        """A draft is put aside, and undo brings it back."""
        chosen = self.plans[index].evaluation
        if self.draft:
            self._record(tr("leave the draft"), chosen=chosen, draft=None)
        elif chosen is not self.chosen:
            self._drop_changes()
            self.chosen = chosen
            self.shown_changed.emit()

    def set_beside(self, rival: Evaluation | None) -> None:
        if rival is not self.rival:
            self.rival = rival
            self.station_changed.emit()

    def select_station(self, site: str | None) -> None:
        if site != self.station:
            self.station = site
            self.station_changed.emit()

    def try_change(self, what: str, change: Change) -> None:
        """Changes that come faster than they are scored are all made, in their order."""
        if (start := self.shown) is None:
            return
        self._pending.append(change)
        changes, self._what = tuple(self._pending), what

        def changed(_: object) -> Evaluation:
            evaluation = start
            for each in changes:
                evaluation = each(evaluation)
            return evaluation

        self.editor.start(changed)

    def begin_draft(self, draft: Evaluation) -> None:
        self._what = tr("start a plan")
        self._take_draft(draft)

    def keep(self, *plans: Evaluation) -> None:
        if self.outcome and plans:
            self._record(
                tr("keep a plan"), own=self.outcome.own + plans, chosen=plans[0], draft=None, version=next(_numbers)
            )

    def keep_draft(self) -> None:
        self.keep(*filter(None, [self.draft]))

    def discard(self) -> None:
        """The draft, or else the chosen plan if it is the user's own."""
        if self.draft:
            self._record(tr("discard a plan"), draft=None)
        elif self.outcome and self.chosen in self.outcome.own:
            others = [plan.evaluation for plan in self.plans if plan.evaluation is not self.chosen]
            own = tuple(each for each in self.outcome.own if each is not self.chosen)
            self._record(tr("discard a plan"), own=own, chosen=next(iter(others), None), version=next(_numbers))

    def _drop_changes(self) -> None:
        self.editor.abandon()
        self._pending.clear()

    def _take_draft(self, draft: Evaluation) -> None:
        before = {station.site for station in self.shown.plan.stations} if self.shown else set()
        added = [station.site for station in draft.plan.stations if station.site not in before]
        self.station = added[0] if added else self.station
        self._record(self._what, draft=draft)
        self.drafted.emit()

    def _record(self, what: str, **changes: object) -> None:
        before = _Plans(self.outcome.own if self.outcome else (), self.chosen, self.draft, self.version)
        self._document.history.swap(what, self._go_to, before, before._replace(**changes))  # type: ignore[arg-type]

    def _go_to(self, plans: _Plans) -> None:
        self._drop_changes()
        own, self.chosen, self.draft, self.version = plans
        if self.outcome and own != self.outcome.own:
            self.outcome = replace(self.outcome, own=own)
            self.listed.emit()
        self.shown_changed.emit()
