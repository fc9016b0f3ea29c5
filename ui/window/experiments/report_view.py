"""A report: its findings, then a tab for each table with its charts."""

from PySide6.QtWidgets import QTabWidget, QWidget

from evplanner.report import Report, Section
from ui.window.common.chart_plot import ChartPlot
from ui.window.common.section_table import SectionTable
from ui.window.common.widgets import across, down, holder, label, scrolling, split
from ui.window.common.words import said, said_of_limits, tr


class _SectionView(QWidget):
    """Built when it is first shown."""

    def __init__(self, section: Section, currency: str) -> None:
        super().__init__()
        self._section, self._currency = section, currency

    def showEvent(self, event: object) -> None:
        if self.layout() is not None:
            return
        table, plots = (
            SectionTable(),
            [ChartPlot(said(chart.title)) for chart in self._section.charts if self._section.rows],
        )
        table.show_section(self._section, self._currency)
        for plot, chart in zip(plots, self._section.charts, strict=False):
            plot.show_chart(self._section, chart, self._currency)
        charts = holder(across(*((plot, 1) for plot in plots)))
        self.setLayout(down(split("report", (charts, 3), (table, 2), vertical=True) if plots else table, margin=4))


class ReportView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.findings, self.notes, self.tabs = (
            label(look="bold"),
            label(),
            label(look="faint"),
            QTabWidget(),
        )
        self._text = scrolling(down(self.title, self.findings, self.notes, None))
        self.setLayout(down(self._text, (self.tabs, 1000), None))

    def resizeEvent(self, event: object = None) -> None:
        """The text takes what it needs, up to a third."""
        if content := self._text.widget():
            self._text.setFixedHeight(min(content.heightForWidth(self.width() - 20) + 4, self.height() // 3))

    def show_report(self, report: Report | None) -> None:
        while page := self.tabs.widget(0):
            self.tabs.removeTab(0)
            page.deleteLater()
        self.title.setText(said(report.title) if report else tr("Choose an analysis on the left, and press Start."))
        self.findings.setText(" ".join(map(said_of_limits, report.findings if report else ())))
        self.findings.setVisible(bool(self.findings.text()))
        self.notes.setText(" ".join(map(said, report.notes if report else ())))
        self.tabs.setVisible(report is not None)
        self.resizeEvent()
        for section in report.sections if report else ():
            if report and section.rows:
                self.tabs.addTab(_SectionView(section, report.currency), said(section.title))
