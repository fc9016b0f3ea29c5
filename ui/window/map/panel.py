"""The map with its buttons, following the study, the search and the chosen plan."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QMenu, QPushButton, QWidget

from evplanner.arrays import Floats
from evplanner.files.geojson import Shapes
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.widgets import across, action, button, down, label
from ui.window.common.words import explain, tr
from ui.window.map.backdrop import TilesDialog, boundary_on, read_boundary, saved_provider
from ui.window.map.layers import layer_titles
from ui.window.map.scene import Ground, Scene
from ui.window.map.tiles import Tiles
from ui.window.map.view import MapView
from ui.window.state.document import Document
from ui.window.state.jobs import Runner
from ui.window.state.preferences import preference, preferences
from ui.window.state.results import Results
from ui.window.state.search import Search

_MOST_SEEDS = 3000


def _outlined_areas(ground: Ground, plan: Evaluation) -> dict[str, list[Floats]]:
    # Loaded here, off the window's thread.
    import shapely

    from evplanner.scoring.areas import service_areas

    return {
        plan.plan.stations[at].site: [
            ground.world(shapely.get_coordinates(ring)) for ring in shapely.get_rings(shapely.get_parts(area))
        ]
        for at, area in service_areas(plan, most_points=_MOST_SEEDS).items()
    }


class MapPanel(QWidget):
    failed = Signal(str)

    def __init__(self, document: Document, results: Results, search: Search) -> None:
        super().__init__()
        self._document, self._results, self._search = document, results, search
        self.view, self.caption, self._is_beside_results = MapView(), label(look="bold", wrap=False), False
        self.view.hidden = set(preference("map/hidden").split())
        self._shapes: Shapes | None = None
        self.outliner, self.reader = Runner(self), Runner(self)
        self.outliner.finished.connect(lambda areas: self._change(areas=areas))
        self.reader.finished.connect(self._take_boundary)
        self.reader.failed.connect(lambda error: self.failed.emit(explain(error)))
        self.layers = {name: self._layer_switch(name, title) for name, title in layer_titles().items()}
        self.tiles_switch = action(self, tr("Map &tiles…"), self._switch_tiles)
        self.tiles_switch.setCheckable(True)
        self.menu = QMenu(tr("&Layers"), self)
        self.menu.addActions(list(self.layers.values()))
        self.menu.addSeparator()
        self.menu.addActions([action(self, tr("&Boundary from GeoJSON…"), self.ask_for_boundary), self.tiles_switch])
        layers = QPushButton(tr("Layers"))
        layers.setMenu(self.menu)
        zooms = [button(sign, partial(self.view.zoom, factor)) for sign, factor in (("+", 1.5), ("−", 1 / 1.5))]
        for each in zooms:
            each.setFixedWidth(30)
        self.caption.setMinimumWidth(1)
        self.setLayout(
            down(across((self.caption, 1), *zooms, button(tr("Show all"), self.view.fit), layers), (self.view, 1))
        )

        self._beat = QTimer(self, singleShot=True, interval=250)
        self._beat.timeout.connect(self._follow_search)
        search.progressed.connect(lambda: None if self._beat.isActive() else self._beat.start())
        document.opened.connect(self._start_afresh)
        for signal in (document.checked, results.shown_changed, results.station_changed, search.failed, search.began):
            signal.connect(self._refresh)
        document.advised.connect(lambda: self._refresh() if document.impossible else None)
        self.view.station_clicked.connect(results.select_station)
        self._use_tiles(preference("tiles/on") == "yes")

    def set_beside_results(self, is_beside: bool) -> None:
        """Plans that are out of date are shown only there."""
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
        if not self.view.scene or self.view.scene.plan is not self._search.best:
            self._refresh()

    def _refresh(self) -> None:
        document, results, before = self._document, self._results, self.view.scene
        study, plan, faults, caption = document.last_study, None, list(document.impossible), ""
        if self._search.busy:
            plan, caption = self._search.best, tr("The best plan so far") if self._search.best else ""
        elif results.outcome and (self._is_beside_results or not results.is_stale):
            study, plan, caption = results.outcome.study, results.shown, self._caption()
            faults = [*results.outcome.impossible, *(plan.violations if plan else ())]
        self.caption.setText(caption)
        self.view.can_drag = self._is_beside_results and not self._search.busy
        study = plan.traffic.study if plan else study
        if study is None:
            self.view.show_scene(None)
            return
        is_same = before is not None and before.ground.study is study
        ground = before.ground if before and is_same else Ground(study)
        boundary = before.boundary if before and is_same else boundary_on(ground, self._shapes) if self._shapes else ()
        areas = before.areas if before and before.plan is plan else {}
        rival = results.rival if self.view.can_drag else None
        self.view.show_scene(Scene(ground, plan, rival, faults, document.last_study, results.station, areas, boundary))
        self.outliner.abandon()
        if plan and not areas and not self._search.busy:
            self.outliner.start_after_painting(lambda _: _outlined_areas(ground, plan))

    def _caption(self) -> str:
        results = self._results
        if results.draft:
            return tr("Your draft")
        return tr("Plan {0}", results.plan.rank) if results.plan else tr("The nearest miss") * bool(results.shown)

    def _change(self, **parts: object) -> None:
        if self.view.scene:
            self.view.scene = replace(self.view.scene, **parts)  # type: ignore[arg-type]
            self.view.redraw()

    def ask_for_boundary(self) -> None:
        if name := QFileDialog.getOpenFileName(self, tr("Choose a boundary"), "", "GeoJSON (*.geojson *.json)")[0]:
            self.reader.start(lambda _: read_boundary(Path(name)))

    def _take_boundary(self, shapes: Shapes) -> None:
        self._shapes = shapes
        if self.view.scene:
            self._change(boundary=boundary_on(self.view.scene.ground, shapes))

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
        if self.view.scene and not self.view.scene.ground.degrees:
            self.failed.emit(tr("Map tiles need longitude and latitude, and this study is on a flat map."))

    def _use_tiles(self, on: bool) -> None:
        if self.view.tiles:
            self.view.tiles.deleteLater()
        self.view.tiles = Tiles(saved_provider(), self) if on else None
        if self.view.tiles:
            self.view.tiles.arrived.connect(self.view.redraw_soon)
            self.view.tiles.failed.connect(self.failed)
        preferences().setValue("tiles/on", "yes" if on else "no")
        self.tiles_switch.setChecked(on)
        self.view.redraw()
