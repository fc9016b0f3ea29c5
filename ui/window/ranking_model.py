"""The ranked plans, for a table view."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt

from evplanner.outcome import Outcome
from evplanner.schema.metrics import METRICS, overview
from ui.window.sheet_model import RIGHT, TOP, Index, Role


class RankingModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._headers: list[tuple[str, str]] = []
        self._rows: list[list[str]] = []

    def show_outcome(self, outcome: Outcome | None) -> None:
        self.beginResetModel()
        self._headers, self._rows = [], []
        if outcome and outcome.plans:
            settings = outcome.study.settings
            metrics = [METRICS[name] for name in overview(settings.objectives)]
            self._headers = [("Rank", ""), ("Score", "From 0 to 1, by the weights shown above.")]
            self._headers += [(f"{one.label}\n{one.unit_in(settings.currency)}".strip(), one.help) for one in metrics]
            self._rows = [
                [str(plan.rank), f"{plan.score:.3f}", *(one.text(plan.metrics[one.name]) for one in metrics)]
                for plan in outcome.plans
            ]
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role in (Role.DisplayRole, Role.ToolTipRole):
            return self._headers[section][role == Role.ToolTipRole]
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self._rows[index.row()][index.column()]
        return RIGHT if role == Role.TextAlignmentRole else None
