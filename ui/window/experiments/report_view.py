"""A report: its findings, then a tab for each table with its charts."""

from PySide6.QtWidgets import QTabWidget, QWidget

from evplanner.report import Report, Section
from ui.window.common.chart_plot import ChartPlot
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import tr, tr_core, tr_core_with_labels
from ui.window.common.widgets import container, hbox, label, scroll_area, splitter, vbox

_SCROLL_BAR_PX = 20


class _SectionView(QWidget):
    """A section's charts above its table, built when it is first shown."""

    def __init__(self, section: Section, currency: str) -> None:
        super().__init__()
        self._section = section
        self._currency = currency

    def showEvent(self, event: object) -> None:
        if self.layout() is not None:
            return
        table = SectionTable()
        plots = [ChartPlot(tr_core(chart.title)) for chart in self._section.charts if self._section.rows]
        table.show_section(self._section, self._currency)
        for plot, chart in zip(plots, self._section.charts, strict=False):
            plot.show_chart(self._section, chart, self._currency)
        charts = container(hbox(*((plot, 1) for plot in plots)))
        content = splitter("report", (charts, 3), (table, 2), vertical=True) if plots else table
        self.setLayout(vbox(content, margin=4))


class ReportView(QWidget):
    """Shows one Report, or a hint while there is none."""

    def __init__(self) -> None:
        super().__init__()
        self.title = label(style="bold")
        self.findings = label()
        self.notes = label(style="faint")
        self.tabs = QTabWidget()
        self._text = scroll_area(vbox(self.title, self.findings, self.notes, None))
        self.setLayout(vbox(self._text, (self.tabs, 1000), None))

    def resizeEvent(self, event: object = None) -> None:
        """Give the text the height that it needs, up to a third of the view's."""
        if content := self._text.widget():
            needed = content.heightForWidth(self.width() - _SCROLL_BAR_PX) + 4
            self._text.setFixedHeight(min(needed, self.height() // 3))

    def show_report(self, report: Report | None) -> None:
        """Replace the report. A section with no rows gets no tab."""
        while page := self.tabs.widget(0):
            self.tabs.removeTab(0)
            page.deleteLater()
        self.title.setText(tr_core(report.title) if report else tr("Choose an analysis on the left, and press Start."))
        self.findings.setText("\n".join(map(tr_core_with_labels, report.findings if report else ())))
        self.findings.setVisible(bool(self.findings.text()))
        self.notes.setText(" ".join(map(tr_core, report.notes if report else ())))
        self.tabs.setVisible(report is not None)
        self.resizeEvent()
        if report:
            for section in report.sections:
                if section.rows:
                    self.tabs.addTab(_SectionView(section, report.currency), tr_core(section.title))
