"""Ranking the rows of any table."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QSpinBox

from evplanner.building.criteria import read_criteria, table_to_rank
from evplanner.errors import InputError
from evplanner.files.layout import is_figure
from evplanner.model.study import Study
from evplanner.report import Report, Section, column
from evplanner.scoring.ranking import rank
from ui.window.common.translation import tooltip, tr
from ui.window.common.widgets import ValueComboBox, button, clear_layout, label, with_properties
from ui.window.experiments.forms import Form, Task
from ui.window.files.asking import ask_for_table
from ui.window.state.jobs import Runner

_MOST_COLUMNS = 60
_HEADER_CHARS_SHOWN = 16
_LARGEST_WEIGHT = 100


def _numeric_headers(path: Path) -> tuple[Path, list[str]]:
    table = table_to_rank(path, [])
    first = table.rows[table.filled_rows()[0]]
    return path, [header for header, cell in zip(table.header, first, strict=True) if header and is_figure(cell)]


class RankForm(Form):
    """Asks for a table, and for each column of figures whether less or more is better, and its weight."""

    needs_study = False
    failed = Signal(object)
    """With the exception, if the table cannot be read."""

    def __init__(self) -> None:
        super().__init__(
            tr("Rank any table"),
            tr("Scores a spreadsheet's rows as plans are scored, by entropy weights unless you give your own."),
        )
        self._path = Path()
        self.columns: dict[str, tuple[ValueComboBox, QSpinBox]] = {}
        self._grid = QGridLayout()
        self.choose = button(tr("Choose a table…"), self._ask)
        self.reader = Runner(self)
        self.method = ValueComboBox([("entropy", tr("Weighted sum")), ("topsis", "TOPSIS")])
        self.rows.addRow(self.choose, self.method)
        self.rows.addRow(self._grid)
        self.reader.finished.connect(self._offer_columns)
        self.reader.failed.connect(self.failed)

    def _ask(self) -> None:
        if path := ask_for_table(self, tr("Choose a table")):
            self.reader.start(lambda _: _numeric_headers(path))

    def _offer_columns(self, found: tuple[Path, list[str]]) -> None:
        self._path, headers = found
        self.columns = {}
        clear_layout(self._grid)
        for at, header in enumerate(headers[:_MOST_COLUMNS]):
            senses = [(None, tr("not used")), (False, tr("less is better")), (True, tr("more is better"))]
            sense = ValueComboBox(senses, min_chars=11)
            weight = with_properties(
                QSpinBox(maximum=_LARGEST_WEIGHT), specialValueText=" ", toolTip=tooltip(tr("Your own weight"))
            )
            self.columns[header] = sense, weight
            title = label(header[:_HEADER_CHARS_SHOWN], wrap=False)
            for place, widget in enumerate((title, sense, weight)):
                self._grid.addWidget(widget, at, place)

    def task(self, study: Study) -> Task:
        """A ranking of the chosen table's rows. If every weight is blank, entropy weights are used."""
        used = {
            header: (sense.value, weight.value())
            for header, (sense, weight) in self.columns.items()
            if sense.value is not None
        }
        if not used:
            raise InputError(tr("Choose a table, and say for some columns whether less or more is better."))
        path = self._path
        method = self.method.value
        senses, weights = zip(*used.values(), strict=True)
        rank_title = tr("Rank")
        row_title = tr("Row")
        score_title = tr("Score")
        weights_title = tr("Weights")

        def work(_: object) -> Report:
            notes: list[str] = []
            labels, values = read_criteria(path, list(used), notes)
            ranking = rank(values, senses, method, weights if any(weights) else None)
            rows = [
                [place, labels[row], float(ranking.scores[row]), *values[row].tolist()]
                for place, row in enumerate(ranking.order(), start=1)
            ]
            columns = [column("rank", rank_title), column("row", row_title), column("score", score_title, decimals=3)]
            columns += [column(f"column {at}", header, decimals=3) for at, header in enumerate(used)]
            shares = ", ".join(f"{header} {share:.1%}" for header, share in zip(used, ranking.weights, strict=True))
            section = Section("ranking", rank_title, columns, rows)
            return Report(path.name, "", [f"{weights_title}: {shares}"], [section], notes)

        return work
