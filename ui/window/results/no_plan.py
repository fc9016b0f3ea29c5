"""In place of the results: what to do first, or why no plan holds the limits and what would pass."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from evplanner.messages import msg
from evplanner.outcome import Outcome
from evplanner.schema.settings import SETTINGS, as_entered
from evplanner.scoring.total_limits import has_city_limits
from evplanner.scoring.violation import Violation, cure_text
from evplanner.wording import exact_figure
from ui.window.common.translation import tr, tr_core, tr_core_with_labels
from ui.window.common.widgets import button, clear_layout, hbox, label, scroll_area, vbox


class NoPlan(QWidget):
    """Offers to `run`, to `draw` a plan, to `rank_sites`, or to `relax` limits that cannot hold."""

    def __init__(
        self,
        run: Callable[[], object],
        draw: Callable[[], object],
        rank_sites: Callable[[], object],
        relax: Callable[[Sequence[Violation]], object],
    ) -> None:
        super().__init__()
        self._relax = relax
        self.headline = label(style="bold")
        self._reasons = vbox()
        self.offers: list[QPushButton] = []
        self.run = button(tr("Run"), run)
        self.draw = button(tr("Draw a plan of your own"), draw)
        self.rank_sites = button(tr("Which site next?"), rank_sites)
        layout = vbox(self.headline, self._reasons, hbox(self.run, self.draw, self.rank_sites, None), None, margin=16)
        layout.setSpacing(14)
        self.setLayout(vbox(scroll_area(layout)))

    def show_outcome(self, outcome: Outcome | None) -> None:
        """Say why a run found no plan, or with no run that there are none yet."""
        clear_layout(self._reasons)
        self.offers = []
        if outcome is None or outcome.solver is None:
            self.headline.setText(tr("There are no plans yet."))
            return
        self.headline.setText(tr_core(outcome.why_none[0]))
        miss = outcome.nearest_miss
        broken = miss.violations if miss else ()
        units = outcome.study.settings.units
        self._list(outcome.impossible, units, one_by_one=True)
        if outcome.impossible and broken:
            self._reasons.addWidget(
                label(tr("The nearest miss that was found is on the map. It breaks these:"), "bold")
            )
        # A city's limits bear on each other, so only all the changes together are known to pass.
        at_once = has_city_limits(outcome.study)
        self._list(broken, units, one_by_one=not at_once)
        if at_once and broken and all(reason.has_cure for reason in broken):
            self._offer(tr("Make these changes, and run again"), broken)
        for note in outcome.notes:
            self._reasons.addWidget(label(tr_core(note), "faint"))

    def _list(self, reasons: Sequence[Violation], units: str, one_by_one: bool) -> None:
        for reason in reasons:
            cure = (
                msg(" It would pass with {0}.", cure_text(reason, units)) if reason.has_cure and not one_by_one else ""
            )
            self._reasons.addWidget(label(tr_core_with_labels(reason.message + cure)))
            if one_by_one and reason.passes_at is not None and reason.limit in SETTINGS:
                value = as_entered(reason.limit, reason.passes_at, units)
                shown = tr_core(value) if isinstance(value, str) else exact_figure(value)
                title = tr_core(SETTINGS[reason.limit].label)
                self._offer(tr("Set “{0}” to {1}, and run again", title, shown), [reason])

    def _offer(self, text: str, reasons: Sequence[Violation]) -> None:
        self.offers.append(button(text, partial(self._relax, reasons)))
        self._reasons.addLayout(hbox(self.offers[-1], None))
