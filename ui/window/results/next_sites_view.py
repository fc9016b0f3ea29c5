"""Which site next: the free sites, ranked by what each would add to the plan on show."""

from PySide6.QtGui import QHideEvent

from evplanner.advice.next_sites import NextSites, next_sites
from evplanner.export.advice_sections import next_sites_section
from evplanner.report import Section
from evplanner.scoring import what_if
from evplanner.scoring.evaluator import Evaluation
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import explain, language, tr, tr_core
from ui.window.common.widgets import button, hbox, label, vbox
from ui.window.results.plan_view import PlanView
from ui.window.state.jobs import Runner
from ui.window.state.results import Results

_NO_ROWS = Section("next_sites", "", (), ())


class NextSitesView(PlanView):
    """The tab Next site. While it is on show, the map has the sites too."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._plan: Evaluation | None = None
        self._sites: NextSites | None = None
        self._chosen: int | None = None
        self.table = SectionTable()
        self.note = label(style="faint")
        self.add = button(tr("Add it to the plan"), self._add_chosen)
        self.setLayout(vbox((self.table, 1), hbox((self.note, 1), self.add), margin=4))
        self.ranker = Runner(self)
        self.ranker.finished.connect(self._take)
        self.ranker.failed.connect(lambda error: self.note.setText(explain(error)))
        self.table.chosen.connect(self._choose)

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Rank the sites in the background, unless that has been done for this plan."""
        if plan is not self._plan:
            self._plan = plan
            self._sites = None
            self._chosen = None
            self.table.show_section(_NO_ROWS, currency)
            self.note.setText(tr("Trying every free site…"))
            self.ranker.start(lambda _: _ranked(plan))
        self._choose(self._chosen)

    def _take(self, ranked: tuple[NextSites, Section]) -> None:
        self._sites, section = ranked
        if self._plan:
            self.table.show_section(section, self._plan.study.settings.currency)
        self.note.setText(tr_core(self._sites.note))
        self._choose(0 if section.rows else None)

    def _choose(self, index: int | None) -> None:
        self._chosen = index
        self.table.select(-1 if index is None else index)
        self.add.setEnabled(index is not None)
        if self.isVisible():
            self.results.offer_sites(self._sites if self._plan is self.results.shown else None, index)

    def _add_chosen(self) -> None:
        if self._sites and self._chosen is not None and self._plan:
            site = self._plan.study.sites.ids[self._sites.rows[self._chosen]]
            design = self._sites.designs[self._chosen]
            last = len(self._plan.each_year) - 1
            self.results.try_change(tr("add a station"), lambda before: what_if.added(before, site, design, last))

    def hideEvent(self, event: QHideEvent) -> None:
        """Take the sites off the map."""
        self.results.offer_sites(None, None)


def _ranked(plan: Evaluation) -> tuple[NextSites, Section]:
    sites = next_sites(plan)
    return sites, next_sites_section(plan.study, sites, language(), placed=False)
