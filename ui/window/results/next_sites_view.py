"""Which site next: the free sites, ranked by what each would add to the plan on show."""

from dataclasses import replace

import numpy as np
from PySide6.QtGui import QHideEvent

from evplanner.advice.next_sites import NextSites, next_sites
from evplanner.export.advice_sections import next_sites_section
from evplanner.export.station_sections import with_names
from evplanner.report import Section
from evplanner.scoring import what_if
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.what_if import station_at
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import explain, language, tr, tr_core
from ui.window.common.widgets import button, hbox, label, vbox
from ui.window.results.plan_view import PlanView
from ui.window.state.jobs import Runner
from ui.window.state.results import Results

_NO_ROWS = Section("next_sites", "", (), ())


class NextSitesView(PlanView):
    """The tab Next site. While it is on show, the map has the sites too."""

    is_filtered = True

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._plan: Evaluation | None = None
        self._sites: NextSites | None = None
        self._chosen: int | None = None
        self._section = _NO_ROWS
        self._listed: list[int] = []
        self.table = SectionTable()
        self.note = label(style="faint")
        self.add = button(tr("Add it to the plan"), self._add_chosen)
        self.setLayout(vbox((self.table, 1), hbox((self.note, 1), self.add), margin=4))
        self.ranker = Runner(self)
        self.ranker.finished.connect(self._take)
        self.ranker.failed.connect(lambda error: self.note.setText(explain(error)))
        self.table.chosen.connect(lambda row: self._choose(self._listed[row]))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Rank the sites in the background, unless that has been done for this plan."""
        if plan is not self._plan:
            self._plan = plan
            self._sites = None
            self._chosen = None
            self._section = _NO_ROWS
            self.note.setText(tr("Trying every free site…"))
            self.ranker.start(lambda _: _ranked(plan))
        self._list()

    def _take(self, ranked: tuple[NextSites, Section]) -> None:
        self._sites, self._section = ranked
        self.note.setText(tr_core(self._sites.note))
        self._list()

    def _list(self) -> None:
        assert self._plan
        study = self._plan.study
        rows = self._sites.rows if self._sites else np.zeros(0, dtype=int)
        self._listed = np.flatnonzero(self.results.wanted.passes_sites(study, rows)).tolist()
        listed = replace(self._section, rows=[self._section.rows[at] for at in self._listed])
        self.table.show_section(listed, study.settings.currency)
        self._choose(self._chosen if self._chosen in self._listed else next(iter(self._listed), None))

    def _choose(self, index: int | None) -> None:
        self._chosen = index
        self.table.select(-1 if index is None else self._listed.index(index))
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
    section = next_sites_section(plan.study, sites, language(), placed=False).without_blank("breaks")
    stations = [
        station_at(plan.study, row, design) for row, design in zip(sites.rows.tolist(), sites.designs, strict=True)
    ]
    named = with_names(section, plan, stations)
    return sites, named.only("rank", *(name for name in named.names if name not in ("rank", "number")))
