"""A view of the plan on show, which does its work only while it can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from evplanner.export.map.scene import Question
from evplanner.outcome import Outcome
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.translation import tr
from ui.window.state.results import Results


class PlanView(QWidget):
    """The base of the tabs under the ranked table. A subclass fills itself in `show_plan`."""

    question: Question | None = None
    """What the map answers beside it, if that follows from the view."""
    is_filtered = False
    """Whether it lists stations or sites, which the user can narrow to a district, a use or a year."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self.results = results
        results.shown_changed.connect(self.refresh)
        results.station_changed.connect(self._follow_station)

    def applies_to(self, outcome: Outcome) -> bool:
        """Return whether it has anything to show of this outcome. By default, it has."""
        return True

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Fill the view from a plan. `currency` stands for money in the units."""
        raise NotImplementedError

    def show_station(self, plan: Evaluation, station: int | None) -> None:
        """Follow the selected station, given as its index in the year's plan or None. By default, do nothing."""

    def refresh(self) -> None:
        """Show the current plan and station again, unless the view is hidden."""
        if self.isVisible() and (plan := self.results.shown):
            self.show_plan(plan, plan.study.settings.currency)
            self._follow_station()

    def _follow_station(self) -> None:
        if self.isVisible() and (plan := self.results.shown):
            year = self.results.in_year(plan)
            sites = [station.site for station in year.plan.stations]
            self.show_station(year, sites.index(self.results.station) if self.results.station in sites else None)

    def showEvent(self, event: QShowEvent) -> None:
        """Catch up on what changed while the view was hidden."""
        self.refresh()


def year_caption(results: Results, plan: Evaluation) -> str:
    """Says which year a table is of. Blank with no Years."""
    if not plan.years:
        return ""
    return tr("In {0}. The slider over the map shows the other years.", plan.study.years[results.year_in(plan)].year)
