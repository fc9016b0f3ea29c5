"""The plans on show: the run's, the user's own, and a draft that is being tried."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from evplanner.advice.headline import leading_use
from evplanner.advice.next_sites import NextSites
from evplanner.export.map.scene import Question, usual_question
from evplanner.export.station_filter import EVERY_STATION, StationFilter
from evplanner.outcome import Outcome, RankedPlan
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.translation import tr
from ui.window.state.document import Document
from ui.window.state.jobs import Runner

Change = Callable[[Evaluation], Evaluation]
"""A what-if edit: from a scored plan to the changed one, scored."""
_numbers = itertools.count(1)


class _Plans(NamedTuple):
    """What undo restores."""

    own: tuple[Evaluation, ...]
    chosen: Evaluation | None
    draft: Evaluation | None
    version: int


class Results(QObject):
    """The last outcome, and which of its plans and stations the user is looking at."""

    listed = Signal()
    """There are other plans, or they are ranked anew."""
    shown_changed = Signal()
    """Another plan is on show, or another of its years."""
    station_changed = Signal()
    """Another station or next site is selected, or another plan is being compared."""
    drafted = Signal()
    """The user has made or changed a draft."""
    district_changed = Signal()
    """The user has narrowed the tables to another district, or widened them again."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.outcome: Outcome | None = None
        self.revision = 0
        """The number of the document's revision that the plans answer."""
        self.version = 0
        """Changes whenever there are other plans to save."""
        self.chosen: Evaluation | None = None
        self.draft: Evaluation | None = None
        """A plan that the user has changed and not kept yet."""
        self.compared: Evaluation | None = None
        """The plan that the one on show is being compared with."""
        self.station: str | None = None
        """The selected station's site."""
        self.next_sites: NextSites | None = None
        """Those of the plan on show, while the user looks at them."""
        self.next_site: int | None = None
        """The index of the selected one."""
        self.wanted = EVERY_STATION
        """What the user has narrowed the tables of stations to."""
        self.is_filtering = False
        """Whether such a table is on show, so that the map follows it."""
        self._view_question: Question | None = None
        self._own_question: Question | None = None
        self._baseline: Evaluation | None = None
        self._year: int | None = None
        self._use: str | None = None
        self.editor = Runner(self)
        self._pending: list[Change] = []
        self._what = ""
        self.editor.finished.connect(self._take_draft)
        self.editor.failed.connect(self._drop_changes)
        document.opened.connect(self.clear)

    @property
    def is_stale(self) -> bool:
        """Whether the study has been edited since the plans were found."""
        return self.outcome is not None and self.revision != self._document.revision.number

    @property
    def plans(self) -> tuple[RankedPlan, ...]:
        """The run's plans in order of rank, and then the user's own."""
        return self.outcome.every_plan if self.outcome else ()

    @property
    def plan(self) -> RankedPlan | None:
        """The chosen plan with its rank and score, if one is chosen."""
        return next((plan for plan in self.plans if plan.evaluation is self.chosen), None)

    @property
    def shown(self) -> Evaluation | None:
        """The plan for the views: the draft, or else the chosen plan, or else the run's nearest miss."""
        return self.draft or self.chosen or (self.outcome.nearest_miss if self.outcome else None)

    def year_in(self, plan: Evaluation) -> int:
        """The index into the plan's `each_year` that the user is looking at. It is the last until they choose."""
        last = len(plan.each_year) - 1
        return last if self._year is None else min(self._year, last)

    def in_year(self, plan: Evaluation) -> Evaluation:
        """The plan as it stands in that year."""
        return plan.each_year[self.year_in(plan)]

    def show_year(self, year: int) -> None:
        """Look at the listed year of this index, in every view."""
        if year != self._year:
            self._year = year
            self.shown_changed.emit()

    def use_in(self, plan: Evaluation) -> str:
        """The name of the use that the user is looking at, or "" with no Uses. At first, the objectives choose it."""
        is_listed = any(use.use_name == self._use for use in plan.study.uses)
        return self._use if self._use and is_listed else leading_use(plan).study.use_name

    def show_use(self, name: str) -> None:
        """Look at this use on the map, and give it the stations that are added there."""
        self._use = name
        self.station_changed.emit()

    def question_for(self, plan: Evaluation) -> Question:
        """Return what the map answers: the question of the view on show, or else the user's, or else the usual one."""
        has_radius = plan.study.use_named(self.use_in(plan)).has_cover_radius
        asked = filter(None, (self._view_question, self._own_question))
        possible = (each for each in asked if has_radius or each not in (Question.COVERED, Question.GAPS))
        return next(possible, usual_question(plan.study))

    def ask(self, question: Question) -> None:
        """Let the map answer this question of the user's."""
        self._own_question = question
        self._view_question = None
        self.station_changed.emit()

    def follow_view(self, question: Question | None, is_filtering: bool) -> None:
        """Let the map follow the view on show, which may have a question of its own, and may list stations."""
        if (question, is_filtering) != (self._view_question, self.is_filtering):
            self._view_question = question
            self.is_filtering = is_filtering
            self.station_changed.emit()

    def filter_by(self, wanted: StationFilter) -> None:
        """Narrow the tables of stations. The map turns to that use, and to a year in which those stations stand."""
        before = self.wanted
        if wanted != before:
            self.wanted = wanted
            self._use = wanted.use or self._use
            if wanted.year != before.year:
                years = [each.year for each in self.outcome.study.years] if self.outcome else []
                self._year = years.index(wanted.year) if wanted.year in years else None
            self.shown_changed.emit()
        if wanted.district != before.district:
            self.district_changed.emit()

    def baseline_for(self, plan: Evaluation) -> Evaluation | None:
        """Return the plan that this one is counted against: the user's choice, the newest option or the best other."""
        others = [each for each in self.plans if each.evaluation is not plan]
        others.sort(key=lambda each: -each.rank if each.is_own else each.rank)
        preferred = self._baseline, self.draft and self.chosen
        return (
            min(others, key=lambda each: (each.evaluation not in preferred, not each.is_own)).evaluation
            if others
            else None
        )

    def count_against(self, plan: Evaluation) -> None:
        """Compare the other plans with this one."""
        self._baseline = plan
        self.shown_changed.emit()

    @property
    def own_plans(self) -> list[Evaluation]:
        """The plans that the user made or named, and the draft if there is one."""
        return [*(self.outcome.own if self.outcome else ()), *filter(None, [self.draft])]

    def clear(self) -> None:
        """Drop every plan, as when another study is opened."""
        self.wanted = EVERY_STATION
        self._own_question = None
        self.take(None, 0)

    def take(self, outcome: Outcome | None, revision: int) -> None:
        """Show a new outcome, found on the document's `revision`. Edits to the old plans can no longer be undone."""
        self._document.history.forget(self._go_to)
        self._drop_changes()
        self.outcome = outcome
        self.revision = revision
        self.version = next(_numbers) if outcome else 0
        self.chosen = self.plans[0].evaluation if self.plans else None
        self.draft = self.compared = self.station = self.next_sites = self._year = None
        self.listed.emit()
        self.shown_changed.emit()

    def rank_by(self, method: str, weights: Mapping[str, float] | None) -> None:
        """Rank the plans again, and choose the first unless there is a draft. No `weights` means entropy weights."""
        if self.outcome and self.outcome.plans:
            self.outcome = self.outcome.ranked_by(method, weights)
            self.chosen = self.chosen if self.draft else self.plans[0].evaluation
            self.listed.emit()
            self.shown_changed.emit()

    def choose(self, index: int) -> None:
        """Show the plan at this index of `plans`. A draft is put aside, and undo brings it back."""
        chosen = self.plans[index].evaluation
        if self.draft:
            self._record(tr("leave the draft"), chosen=chosen, draft=None)
        elif chosen is not self.chosen:
            self._drop_changes()
            self.chosen = chosen
            self.shown_changed.emit()

    def compare_with(self, compared: Evaluation | None) -> None:
        """Name the plan to compare the one on show with, or None to stop comparing."""
        if compared is not self.compared:
            self.compared = compared
            self.station_changed.emit()

    def offer_sites(self, sites: NextSites | None, chosen: int | None) -> None:
        """Put these next sites on the map, with one of them marked; or, with None, take them off."""
        if sites is not self.next_sites or chosen != self.next_site:
            self.next_sites = sites
            self.next_site = chosen
            self.station_changed.emit()

    def select_station(self, site: str | None) -> None:
        """Select the station at this site in every view, or none."""
        if site != self.station:
            self.station = site
            self.station_changed.emit()

    def try_change(self, what: str, change: Change) -> None:
        """Make a draft from the plan on show in the background, as an undoable step called `what`.

        Changes that come faster than they are scored are all made, in their order.
        """
        start = self.shown
        if start is None:
            return
        self._pending.append(change)
        changes = tuple(self._pending)
        self._what = what

        def changed(_: object) -> Evaluation:
            evaluation = start
            for each in changes:
                evaluation = each(evaluation)
            return evaluation

        self.editor.start(changed)

    def begin_draft(self, draft: Evaluation) -> None:
        """Show this plan as the draft, as an undoable step."""
        self._what = tr("start a plan")
        self._take_draft(draft)

    def keep(self, *plans: Evaluation) -> None:
        """Add these to the user's own plans and choose the first of them, as an undoable step that ends any draft."""
        if self.outcome and plans:
            own = self.outcome.own + plans
            self._record(tr("keep a plan"), own=own, chosen=plans[0], draft=None, version=next(_numbers))

    def keep_draft(self) -> None:
        """Make the draft, if there is one, a plan of the user's own."""
        if self.draft:
            self.keep(self.draft)

    @property
    def free_name(self) -> str:
        """A name that no option has yet."""
        names = (tr("Option {0}", number) for number in itertools.count(1))
        return next(name for name in names if name not in {each.name for each in self.own_plans})

    def keep_shown(self, name: str = "") -> None:
        """Keep the draft, or else a copy of the run's chosen plan, as an option. One that is kept is only renamed."""
        shown = self.draft or self.chosen
        if self.plan and self.plan.is_own and not self.draft:
            self.rename(name or self.plan.evaluation.name)
        elif shown:
            self.keep(replace(shown, name=name or shown.name or self.free_name))

    def rename(self, name: str) -> None:
        """Name the draft, or else the chosen plan if it is the user's own. It can be undone."""
        plan = self.draft or self.chosen
        if plan is None or plan.name == name:
            return
        named = replace(plan, name=name)
        if self.draft:
            self._record(tr("name a plan"), draft=named)
        elif self.outcome and plan in self.outcome.own:
            own = tuple(named if each is plan else each for each in self.outcome.own)
            self._record(tr("name a plan"), own=own, chosen=named, version=next(_numbers))

    def discard(self) -> None:
        """Drop the draft, or else the chosen plan if it is the user's own. It can be undone."""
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
        self._record(self._what, draft=replace(draft, name=self.draft.name) if self.draft else draft)
        self.drafted.emit()

    def _record(self, what: str, **changes: object) -> None:
        before = _Plans(self.outcome.own if self.outcome else (), self.chosen, self.draft, self.version)
        self._document.history.record(what, self._go_to, before, before._replace(**changes))  # type: ignore[arg-type]

    def _go_to(self, plans: _Plans) -> None:
        self._drop_changes()
        own, self.chosen, self.draft, self.version = plans
        if self.outcome and own != self.outcome.own:
            self.outcome = replace(self.outcome, own=own)
            self.listed.emit()
        self.shown_changed.emit()
