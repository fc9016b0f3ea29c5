"""What the plan on show hangs on."""

from evplanner.advice.range_words import ranges_in_words
from evplanner.advice.sensitivity import Sensitivity, sensitivity_of
from evplanner.export.advice_sections import sensitivity_section
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranges import Ranges, ranges_of
from evplanner.scoring.returns import returns_of
from ui.window.common.chart_plot import ChartPlot
from ui.window.common.translation import explain, language, tr, tr_core
from ui.window.common.widgets import label, vbox
from ui.window.results.plan_view import PlanView
from ui.window.state.jobs import Runner
from ui.window.state.results import Results


class SensitivityView(PlanView):
    """The tab Risks: a tornado chart of the net present value, and each assumption's break-even."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._plan: Evaluation | None = None
        self.chart = ChartPlot(tr("What the answer hangs on"))
        self.verdicts = label()
        self.setLayout(vbox((self.chart, 1), self.verdicts, margin=4))
        self.runner = Runner(self)
        self.runner.finished.connect(self._take)
        self.runner.failed.connect(lambda error: self.verdicts.setText(explain(error)))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """Work it out in the background, unless that has been done for this plan."""
        if plan is not self._plan:
            self._plan = plan
            self.chart.hide()
            self.verdicts.clear()
            self.runner.start(lambda _: (sensitivity_of(plan), ranges_of(plan, returns_of(plan)), currency))

    def _take(self, found: tuple[Sensitivity, Ranges, str]) -> None:
        sensitivity, ranges, currency = found
        if not sensitivity.dependences:
            self.verdicts.setText(tr("This plan spends and earns nothing new."))
            return
        section = sensitivity_section(sensitivity, language())
        self.chart.show_chart(section, section.charts[0], currency)
        self.chart.show()
        value = tr("At your figures, the net present value is {0:,.0f} {1}.", sensitivity.net_present_value, currency)
        self.verdicts.setText(
            " ".join(
                [
                    value,
                    tr_core(ranges_in_words(ranges, currency)),
                    *(tr_core(each.verdict) for each in sensitivity.dependences),
                ]
            )
        )
