"""Asking whose report it is, and in which form to export it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from evplanner.advice.plan_summary import in_a_sentence
from evplanner.errors import InputError
from evplanner.export.plan_report.compose import check_options, usual_title
from evplanner.export.plan_report.districts import needs_district_pages
from evplanner.schema.reporting import PAPERS, ReportOptions
from ui.translations.languages import LANGUAGES, language_named
from ui.window.common.keys import EnterMovesOn
from ui.window.common.translation import explain, language, tr, tr_core
from ui.window.common.widgets import ValueComboBox, button, container, hbox, label, vbox
from ui.window.files.saver import Saver
from ui.window.state.preferences import preference, preferences
from ui.window.state.results import Results

_WIDTH_EMS = 34
_WHY_HEIGHT_EMS = 5


class ExportDialog(QDialog):
    """For the plan on show. The organisation and the paper are remembered for the next study too."""

    def __init__(self, results: Results, saver: Saver, parent: QWidget) -> None:
        super().__init__(parent)
        assert results.outcome
        assert results.shown
        self.setWindowTitle(tr("Export the report"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._saver = saver
        self._study = results.outcome.study
        saved = saver.report_options
        self.title = QLineEdit(saved.title)
        self.organisation = QLineEdit(saved.organisation or preference("report/organisation"))
        self.language = ValueComboBox(LANGUAGES.items())
        self.language.show_value("zh" if language().is_chinese else "en")
        self.paper = ValueComboBox((name, paper.title) for name, paper in PAPERS.items())
        usual_paper = preference("report/paper") if preference("report/paper") in PAPERS else ""
        self.paper.show_value(saved._replace(paper=saved.paper or usual_paper).paper_for(self._study.settings.currency))
        self.why = QPlainTextEdit(saved.why, tabChangesFocus=True)
        self.why.setPlaceholderText(tr("In your own words, why this plan? It opens the part “Why this plan”."))
        self.why.setFixedHeight(_WHY_HEIGHT_EMS * self.fontMetrics().height())
        self.pages = ValueComboBox(self._page_choices())
        self.pages.show_value(needs_district_pages(results.shown))
        self._error = label(style="error")
        self.pdf = button(tr("Save as PDF…"), lambda: self._export(as_pdf=True))
        self.workbook = button(tr("Save for Excel…"), lambda: self._export(as_pdf=False))
        self._lay_out(results)
        self.language.activated.connect(self._offer_title)
        self._offer_title()

    def _page_choices(self) -> list[tuple[bool | str, str]]:
        """Whether each district has a page, or the one district that is wanted."""
        whole: list[tuple[bool | str, str]] = [
            (False, tr("The whole report")),
            (True, tr("The whole report, with a page for each district")),
        ]
        return [
            *whole,
            *((name, tr("Only the map and the list of {0}", name)) for name in sorted(self._study.districts.names)),
        ]

    def _lay_out(self, results: Results) -> None:
        plan = results.plan
        which = tr("Your draft, which is kept as a plan of your own.")
        if plan and not results.draft:
            which = tr_core(in_a_sentence(plan.evaluation, plan.rank))
        stale = label(
            tr("The study has changed since these plans were found. The report is on the study as it was."), "error"
        )
        form = QFormLayout()
        form.setContentsMargins(0, 8, 0, 8)
        form.addRow(tr("Title"), self.title)
        form.addRow(tr("Organisation"), self.organisation)
        form.addRow(tr("Your reasons"), self.why)
        form.addRow(tr("Pages"), self.pages)
        form.setRowVisible(self.pages, bool(len(self._study.districts)))
        form.addRow(tr("Language"), self.language)
        form.addRow(tr("Paper"), self.paper)
        fields = container(form)
        about = tr(
            "The report recommends the plan on show, and compares it with the others. "
            "The workbook has the same report, and also every plan and the study, which open again here."
        )
        buttons = hbox(None, self.pdf, self.workbook, button(tr("Cancel"), self.reject))
        self.setLayout(
            vbox(label(which, "bold"), stale, fields, label(about, "faint"), self._error, buttons, margin=12)
        )
        stale.setVisible(results.is_stale)
        self.setMinimumWidth(_WIDTH_EMS * self.fontMetrics().height())
        self.pdf.setDefault(True)
        EnterMovesOn(fields)

    def _offer_title(self) -> None:
        self.title.setPlaceholderText(usual_title(self._study.name, language_named(self.language.value)))

    def _export(self, as_pdf: bool) -> None:
        options = ReportOptions(
            1,
            self.title.text().strip(),
            self.organisation.text().strip(),
            self.paper.value,
            self.why.toPlainText().strip(),
        )
        try:
            check_options(self._study, options)
        except InputError as error:
            self._error.setText(explain(error))
            return
        pages = self.pages.value
        preferences().setValue("report/organisation", options.organisation)
        preferences().setValue("report/paper", options.paper)
        self._saver.report_options = options
        export = self._saver.export_pdf if as_pdf else self._saver.export_plans
        if export(language_named(self.language.value), pages):
            self.accept()
