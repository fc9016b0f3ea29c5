"""What the user can do to a plan, from the map or from the tab What if."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu

from evplanner.arrays import Floats
from evplanner.building.options import with_settings_of
from evplanner.building.pinning import with_status
from evplanner.errors import InputError
from evplanner.model.equipment import Design
from evplanner.model.plan import Station
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE
from evplanner.outcome import Outcome
from evplanner.preparing.built import with_built
from evplanner.scoring import what_if
from evplanner.scoring.evaluator import evaluate
from evplanner.scoring.returns import plan_of_nothing
from ui.window.common.translation import explain, tr, tr_core
from ui.window.common.widgets import action
from ui.window.map.hover import Hit
from ui.window.map.view import MapView
from ui.window.state.document import Document
from ui.window.state.results import Results


class PlanEditor(QObject):
    """Turns the user's gestures into what-if changes to the plan on show, each of which gives a draft."""

    failed = Signal(str)
    """With a translated message on why a change could not be made."""
    told = Signal(str)
    """With a translated note on a change to the study."""

    def __init__(self, document: Document, results: Results, view: MapView) -> None:
        super().__init__(view)
        self._document = document
        self._results = results
        self._view = view
        view.station_dropped.connect(self.move)
        view.background_double_clicked.connect(lambda place: self.add(place) if view.can_drag else None)
        view.menu_wanted.connect(self._show_menu)
        delete = action(view, "", self.remove_chosen, "Del")
        delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        view.addAction(delete)
        results.editor.failed.connect(lambda error: self.failed.emit(explain(error)))

    @property
    def _year(self) -> int:
        shown = self._results.shown
        return self._results.year_in(shown) if shown else 0

    def start_own_plan(self) -> None:
        """Drop the results, and begin a draft that has only the existing stations."""

        def start(study: Study) -> None:
            self._results.take(Outcome(study, ()), self._document.revision.number)
            self._results.begin_draft(evaluate(study, plan_of_nothing(study)))

        self._document.when_checked(start)

    def add(self, where: Floats | str) -> None:
        """Add a station at a place in the study's coordinates, or at the site with this id, from the year on show."""
        shown = self._results.shown
        use = self._results.use_in(shown) if shown and not isinstance(where, str) else ""
        self._results.try_change(tr("add a station"), partial(what_if.added, where=where, year=self._year, use=use))

    def remove_chosen(self) -> None:
        """Remove the selected station, if the plan may be edited now."""
        if self._view.can_drag and (site := self._results.station):
            self._results.try_change(tr("remove a station"), partial(what_if.removed, site=site))

    def move(self, site: str, where: Floats | str) -> None:
        """Move the station at `site` to a place in the study's coordinates, or to the site with this id."""
        self._results.try_change(tr("move a station"), partial(what_if.moved, site=site, where=where))

    def resize(self, site: str, design: Design) -> None:
        """Give the station at `site` other chargers or another level, from the year on show."""
        self._results.try_change(
            tr("resize a station"), partial(what_if.resized, site=site, design=design, year=self._year)
        )

    def reschedule(self, site: str, year: int) -> None:
        """Build the station at `site`, or first enlarge it if it exists, in the listed year of this index."""
        self._results.try_change(
            tr("move a station to another year"), partial(what_if.rescheduled, site=site, year=year)
        )
        # A station that opens later would drop out of sight.
        self._results.show_year(max(year, self._year))

    def resize_all(self) -> None:
        """Give each charging station its best size for the load that it gets."""
        self._results.try_change(tr("resize all stations"), what_if.all_resized)

    def set_status(self, site: str, position: tuple[float, float], status: str) -> None:
        """Make a site "required", "excluded" or "candidate" for later runs. This edits the study, not the plan."""
        self._document.when_checked(lambda study: self._edit_status(study, site, position, status))

    def _edit_status(self, study: Study, site: str, position: tuple[float, float], status: str) -> bool:
        try:
            self._document.edit_sheets(tr("pin or ban a site"), *with_status(study, site, position, status))
        except InputError as error:
            self.failed.emit(explain(error))
            return False
        return True

    def drop(self, site: str, position: tuple[float, float]) -> None:
        """Ban the site for later runs, and mend the plan on show around it."""
        from solvers.mending import without_station

        def change(study: Study) -> None:
            if not self._edit_status(study, site, position, "excluded"):
                return
            banned = [name for name, is_banned in zip(study.sites.ids, study.sites.excluded, strict=True) if is_banned]
            self._results.try_change(tr("drop a site"), partial(without_station, site=site, banned=banned))

        self._document.when_checked(change)

    def mark_as_built(self, site: str | None = None) -> None:
        """Make the station at this site existing; or with None, the whole first phase of the plan on show."""
        shown = self._results.shown
        if shown is None:
            return

        def change(study: Study) -> None:
            try:
                built = with_built(
                    self._document.tables, what_if.carried_over(shown, study), None if site is None else [site]
                )
            except InputError as error:
                self.failed.emit(explain(error))
                return
            self._document.edit_sheets(tr("mark as built"), *built.tables)
            text = " ".join([*map(tr_core, built.notes), tr("Run again to plan the rest.")])
            self._document.when_checked(lambda _: self.told.emit(text))

        self._document.when_checked(change)

    def restore_settings(self) -> None:
        """Put back the settings that the plan on show was found under, and score it and the other options on them."""
        results = self._results
        plan = results.chosen
        own = results.own_plans
        if plan is None:
            return

        def score(study: Study) -> None:
            kept = {each: each for each in own}
            # The run's best plan would be lost with its settings.
            if results.outcome and results.outcome.plans:
                best = results.outcome.plans[0].evaluation
                kept[best] = replace(best, name=results.free_name)
            if reason := next(filter(None, (what_if.why_not_carried_over(each, study) for each in kept)), ""):
                self.failed.emit(tr_core(reason))
                return
            carried = {each: what_if.carried_over(named, study) for each, named in kept.items()}
            results.take(Outcome(study, (), own=tuple(carried.values())), self._document.revision.number)
            results.choose(list(carried).index(plan))

        def restore(study: Study) -> None:
            if what_if.has_been_built_on(plan.study, study):
                self.failed.emit(
                    tr("Stations have been built since that option was found, so its budgets no longer hold.")
                )
                return
            self._document.edit_sheets(tr("use an option's settings"), *with_settings_of(plan, self._document.tables))
            self._document.when_checked(score)

        self._document.when_checked(restore)

    def _show_menu(self, at: QPoint, hit: Hit, place: Floats) -> None:
        scene = self._view.scene
        menu = QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        site: tuple[str, tuple[float, float]] | None = None
        if scene and scene.plan and hit.station is not None:
            station = scene.plan.plan.stations[hit.station]
            site = station.site, station.position
            self._results.select_station(station.site)
            if self._view.can_drag:
                menu.addAction(tr("Resize this station…"), self._results.drafted.emit)
                menu.addAction(tr("Remove this station"), self.remove_chosen)
                menu.addAction(tr("Drop this site, and mend the plan nearby"), partial(self.drop, *site))
                menu.addAction(tr("Mark this station as built"), partial(self.mark_as_built, station.site))
                self._add_year_actions(menu, station.site)
        elif scene:
            sites = scene.projected.study.sites
            if hit.site is not None and not sites.rival[hit.site]:
                site = sites.ids[hit.site], tuple(sites.xy[hit.site].tolist())
            if self._view.can_drag and scene.plan:
                menu.addAction(tr("Add a station here"), partial(self.add, site[0] if site else place))
        if scene and site:
            row = scene.projected.study.sites.row_of.get(site[0], NO_SITE)
            title = scene.projected.site_names.title(Station(site[0], row, site[1], Design()))
            self._add_status_actions(menu, title, *site)
        menu.addSeparator()
        menu.addActions([each for each in self._view.actions() if each.text()])
        menu.popup(at)

    def _add_year_actions(self, menu: QMenu, site: str) -> None:
        plan = self._results.shown
        if plan and plan.years and (opens := what_if.opening_year(plan, site)) is not None:
            years = menu.addMenu(tr("Work starts in"))
            for at, year in enumerate(plan.study.years):
                years.addAction(str(year.year), partial(self.reschedule, site, at)).setEnabled(at != opens)

    def _add_status_actions(self, menu: QMenu, title: str, site: str, position: tuple[float, float]) -> None:
        for status, text in (
            ("required", tr("Pin {0}: always build here", title)),
            ("excluded", tr("Ban {0}: never build here", title)),
            ("candidate", tr("Leave {0} to the solver", title)),
        ):
            menu.addAction(text.replace("&", "&&"), partial(self.set_status, site, position, status))
