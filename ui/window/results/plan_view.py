"""A view of the plan on show, which does its work only while it can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from evplanner.scoring.evaluator import Evaluation
from ui.window.state.results import Results


class PlanView(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self.results = results
        results.shown_changed.connect(self.refresh)
        results.station_changed.connect(self._follow_station)

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        raise NotImplementedError

    def show_station(self, plan: Evaluation, station: int | None) -> None:
        """For the views that have a chosen station."""

    def refresh(self) -> None:
        if self.isVisible() and (plan := self.results.shown):
            self.show_plan(plan, plan.traffic.study.settings.currency)
            self._follow_station()

    def _follow_station(self) -> None:
        if self.isVisible() and (plan := self.results.shown):
            sites = [station.site for station in plan.plan.stations]
            self.show_station(plan, sites.index(self.results.station) if self.results.station in sites else None)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
