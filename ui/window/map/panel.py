"""The map with its buttons, following the study, the search and the chosen plan."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from evplanner.export.map.ground import has_ground
from evplanner.export.map.layers import question_titles
from evplanner.export.map.outlines import parts_of_plan, parts_of_study
from evplanner.export.map.scene import ProjectedStudy, Question, Scene, usual_question
from evplanner.export.station_filter import EVERY_STATION
from evplanner.files.layers import Layer
from evplanner.model.study import Study
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.violation import Violation
from ui.window.common.translation import explain, language, tooltip, tr
from ui.window.common.widgets import ValueComboBox, action, button, hbox, label, vbox
from ui.window.files.asking import ask_for_table
from ui.window.map.basemap import TilesDialog, boundary_on, read_boundary, saved_provider
from ui.window.map.tiles import TileLayer
from ui.window.map.view import ZOOM_STEP, MapView
from ui.window.map.year_slider import YearSlider
from ui.window.state.document import Document
from ui.window.state.jobs import Runner
from ui.window.state.preferences import preference, preferences
from ui.window.state.results import Results
from ui.window.state.search import Search

_FOLLOW_INTERVAL_MS = 250
"""During a search, the map is drawn at most this often."""
_ZOOM_BUTTON_WIDTH_PX = 30


def _layer_titles() -> dict[str, str]:
    """The menu's text for each layer and for the legend, in the menu's order."""
    return {
        "stations": tr("Stations"),
        "names": tr("Names of stations"),
        "demand": tr("Demand"),
        "zones": tr("Demand zones"),
        "sites": tr("Candidate sites"),
        "rivals": tr("Rivals"),
        "unserved": tr("Unserved demand"),
        "catchment": tr("Catchment of the selected station"),
        "next": tr("Next sites"),
        "areas": tr("Service areas"),
        "trips": tr("Assignment lines"),
        "districts": tr("Districts"),
        "substations": tr("Substations"),
        "roads": tr("Roads"),
        "links": tr("Range links"),
        "boundary": tr("Boundary"),
        "legend": tr("Legend"),
    }


class MapPanel(QWidget):
    """Decides what the map view shows, and offers its layers, boundary and tiles."""

    failed = Signal(str)
    """With a translated message on a boundary or tiles that could not be shown."""

    def __init__(self, document: Document, results: Results, search: Search) -> None:
        super().__init__()
        self._document = document
        self._results = results
        self._search = search
        self.view = MapView()
        self.caption = label(style="bold", wrap=False)
        self.years = YearSlider(results)
        self.use = ValueComboBox(min_chars=8)
        self.use.setAccessibleName(tr("Use"))
        self.use.setToolTip(tooltip(tr("The use whose demand is shown, and to which a double-click adds a station.")))
        self.use.activated.connect(lambda: results.show_use(self.use.value))
        self.question = ValueComboBox(min_chars=16)
        self.question.setAccessibleName(tr("What the map shows"))
        self.question.activated.connect(lambda: results.ask(self.question.value))
        self.use.hide()
        self.question.hide()
        self._is_beside_results = False
        self.view.hidden = set(preference("map/hidden").split())
        self._shapes: Layer | None = None
        self.outliner = Runner(self)
        self.district_outliner = Runner(self)
        self.district_outliner.finished.connect(lambda parts: self._change(**parts))
        self.reader = Runner(self)
        self.outliner.finished.connect(lambda parts: self._change(**parts))
        self.reader.finished.connect(self._take_boundary)
        self.reader.failed.connect(lambda error: self.failed.emit(explain(error)))
        self.layers = {name: self._layer_switch(name, title) for name, title in _layer_titles().items()}
        self.tiles_switch = action(self, tr("Map &tiles…"), self._switch_tiles)
        self.tiles_switch.setCheckable(True)
        self.menu = QMenu(tr("&Layers"), self)
        self.menu.addActions(list(self.layers.values()))
        self.menu.addSeparator()
        self.menu.addActions([action(self, tr("&Boundary from a map file…"), self.ask_for_boundary), self.tiles_switch])
        self._lay_out()

        self._throttle = QTimer(self, singleShot=True, interval=_FOLLOW_INTERVAL_MS)
        self._throttle.timeout.connect(self._follow_search)
        search.progressed.connect(lambda: None if self._throttle.isActive() else self._throttle.start())
        document.opened.connect(self._start_afresh)
        for signal in (document.checked, results.shown_changed, results.station_changed, search.failed, search.began):
            signal.connect(self._refresh)
        document.advised.connect(lambda: self._refresh() if document.impossible else None)
        results.district_changed.connect(self.view.show_focus)
        self.view.station_clicked.connect(results.select_station)
        self._use_tiles(preference("tiles/on") == "yes")

    def _lay_out(self) -> None:
        layers = QPushButton(tr("Layers"))
        layers.setMenu(self.menu)
        zoom_in = button("+", partial(self.view.zoom, ZOOM_STEP))
        zoom_out = button("−", partial(self.view.zoom, 1 / ZOOM_STEP))
        for each in (zoom_in, zoom_out):
            each.setFixedWidth(_ZOOM_BUTTON_WIDTH_PX)
        self.caption.setMinimumWidth(1)
        show_all = button(tr("Show all"), self.view.fit)
        tools = hbox((self.caption, 1), (self.question, 1), self.use, zoom_in, zoom_out, show_all, layers)
        self.setLayout(vbox(tools, self.years, (self.view, 1)))

    def set_beside_results(self, is_beside: bool) -> None:
        """Say whether the page Results is on show: only there are stations dragged, and out-of-date plans shown."""
        if is_beside != self._is_beside_results:
            self._is_beside_results = is_beside
            self._refresh()

    def _layer_switch(self, name: str, title: str) -> QAction:
        def switch() -> None:
            self.view.hidden ^= {name}
            preferences().setValue("map/hidden", " ".join(self.view.hidden))
            self.view.show_scene(self.view.scene)

        made = action(self, title, switch)
        made.setCheckable(True)
        made.setChecked(name not in self.view.hidden)
        return made

    def _start_afresh(self) -> None:
        self._shapes = None
        self.view.show_scene(None)

    def _follow_search(self) -> None:
        best = self._search.best
        if not self.view.scene or self.view.scene.plan is not (best and self._results.in_year(best)):
            self._refresh()

    def _refresh(self) -> None:
        document = self._document
        results = self._results
        study = document.last_study
        plan = None
        violations = list(document.impossible)
        caption = ""
        if self._search.busy:
            plan = self._search.best
            caption = tr("The best plan so far") if plan else ""
        elif results.outcome and (self._is_beside_results or not results.is_stale):
            study = results.outcome.study
            plan = results.shown
            caption = self._caption()
            violations = [*results.outcome.impossible, *(plan.violations if plan else ())]
        self.caption.setText(caption)
        self.view.can_drag = self._is_beside_results and not self._search.busy
        self.years.show_plan(plan)
        study = results.in_year(plan).study if plan else study
        if study is None:
            self.view.show_scene(None)
            return
        self._show(study, plan, violations)

    def _show(self, study: Study, whole: Evaluation | None, violations: list[Violation]) -> None:
        """Show a new scene, keeping what was costly to work out for the last one wherever it still holds."""
        results = self._results
        plan = whole and results.in_year(whole)
        compared = results.compared if self.view.can_drag else None
        before = self.view.scene
        if before and before.projected.study is study:
            projected = before.projected
            boundary = before.boundary
        else:
            projected = ProjectedStudy(study)
            boundary = boundary_on(projected, self._shapes) if self._shapes else ()
        areas = before.areas if before and before.plan is plan else {}
        use = results.use_in(whole) if whole else ""
        self.use.set_items((each.use_name, each.use_name) for each in study.uses)
        self.use.show_value(use)
        self.use.setVisible(whole is not None and len(study.uses) > 1)
        point_shares = before.point_shares if before and before.plan is plan and before.use == use else None
        has_same_districts = before and before.projected.study.districts is study.districts
        is_shown = whole is not None and whole is results.shown and self.view.can_drag
        scene = Scene(
            projected,
            whole,
            year_index=results.year_in(whole) if whole else -1,
            question=self._question(whole),
            listed=results.wanted if results.is_filtering and is_shown else EVERY_STATION,
            compared=compared and results.in_year(compared),
            violations=violations,
            status_study=self._document.last_study,
            selected=self._results.station,
            areas=areas,
            boundary=boundary,
            next_sites=self._results.next_sites if is_shown else None,
            next_site=self._results.next_site,
            point_shares=point_shares,
            districts=before.districts if before and has_same_districts else {},
            zones=before.zones if before and has_same_districts else (),
            use=use,
        )
        titles = question_titles(scene, language())
        self.question.set_items(
            [*titles.items(), *[(scene.question, tr("As in the table"))] * (scene.question not in titles)]
        )
        self.question.show_value(scene.question)
        self.question.setVisible(is_shown)
        # The page beside it says which plan this is.
        self.caption.setVisible(not is_shown)
        self.view.show_scene(scene)
        if not has_same_districts:
            self.district_outliner.abandon()
            if has_ground(study):
                self.district_outliner.start_after_painting(lambda _: parts_of_study(projected))
        self.outliner.abandon()
        if plan and scene.question is Question.TRIPS and not areas and not point_shares and not self._search.busy:
            self.outliner.start_after_painting(lambda _: parts_of_plan(projected, plan, use))

    def _question(self, plan: Evaluation | None) -> Question:
        if plan is None:
            return Question.TRIPS
        return self._results.question_for(plan) if self.view.can_drag else usual_question(plan.study)

    def _caption(self) -> str:
        results = self._results
        if results.draft:
            return tr("Your draft")
        if results.plan:
            return results.plan.evaluation.name or tr("Plan {0}", results.plan.rank)
        return tr("The nearest miss") if results.shown else ""

    def _change(self, **parts: object) -> None:
        if self.view.scene:
            self.view.scene = replace(self.view.scene, **parts)  # type: ignore[arg-type]
            self.view.redraw()

    def ask_for_boundary(self) -> None:
        """Ask for a map file, and draw its outlines behind the map until another study is opened."""
        if path := ask_for_table(self, tr("Choose a boundary")):
            self.reader.start(lambda _: read_boundary(path))

    def _take_boundary(self, shapes: Layer) -> None:
        self._shapes = shapes
        if self.view.scene:
            self._change(boundary=boundary_on(self.view.scene.projected, shapes))

    def _switch_tiles(self) -> None:
        wanted = self.view.tiles is None
        self._use_tiles(False)
        if wanted:
            dialog = TilesDialog(self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.accepted.connect(lambda: self._use_tiles(True))
            dialog.accepted.connect(self._check_for_degrees)
            dialog.open()

    def _check_for_degrees(self) -> None:
        if self.view.scene and not self.view.scene.projected.degrees:
            self.failed.emit(tr("Map tiles need longitude and latitude, and this study is on a flat map."))

    def _use_tiles(self, on: bool) -> None:
        if self.view.tiles:
            self.view.tiles.deleteLater()
        self.view.tiles = TileLayer(saved_provider(), self) if on else None
        if self.view.tiles:
            self.view.tiles.arrived.connect(self.view.redraw_soon)
            self.view.tiles.failed.connect(self.failed)
        preferences().setValue("tiles/on", "yes" if on else "no")
        self.tiles_switch.setChecked(on)
        self.view.redraw()
