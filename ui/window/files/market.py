"""Asking which market's figures a study starts from."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from evplanner.building.settings import our_settings, setting_values
from evplanner.building.starting import started
from evplanner.errors import InputError
from evplanner.schema.aims import COUNCIL, DESTINATION, KERB, OPERATOR, RAPID, Aim
from evplanner.schema.markets import MARKETS, market_of_currency
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import SETTINGS_SHEET, USES
from ui.window.common.translation import explain, tooltip, tr, tr_core
from ui.window.common.widgets import ValueComboBox, check_box, hbox, label, vbox
from ui.window.state.document import Document


def _about() -> str:
    return tr(
        "A market fills in the chargers, prices, running costs, currency and units that you have not entered yourself. "
        "They are starting figures, each with its source. Replace them with your own as you get them."
    )


def market_box() -> ValueComboBox:
    """Its value is a preset's code, or None to leave the market to the study's currency or place."""
    markets = [(code, f"{tr_core(market.title)} ({market.currency_signs[0]})") for code, market in MARKETS.items()]
    box = ValueComboBox([(None, tr("Its currency or its place")), *markets], min_chars=24)
    box.setAccessibleName(tr("Market"))
    box.setToolTip(tooltip(_about()))
    return box


class AimChoice(QWidget):
    """Asks what is being planned, and by whom."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        titles = {RAPID: tr("Rapid hubs"), KERB: tr("Kerbside sockets"), DESTINATION: tr("Destinations")}
        self.kinds = {kind: check_box(title) for kind, title in titles.items()}
        self.kinds[RAPID].setChecked(True)
        planners = [
            (None, tr("Either: weigh profit against drivers' costs")),
            (COUNCIL, tr("A council: the least cost to all, drivers included")),
            (OPERATOR, tr("An operator: earn the most")),
        ]
        self.planner = ValueComboBox(planners, min_chars=24)
        self.planner.setAccessibleName(tr("Who is planning?"))
        self.planner.activated.connect(self.changed)
        for box in self.kinds.values():
            box.clicked.connect(self.changed)
        what, who = (label(text, "bold", wrap=False) for text in (tr("What are you planning?"), tr("Who is planning?")))
        self.setLayout(hbox(what, *self.kinds.values(), None, who, self.planner))

    @property
    def value(self) -> Aim:
        """The two answers."""
        return Aim(tuple(kind for kind, box in self.kinds.items() if box.isChecked()), self.planner.value)


class MarketDialog(QDialog):
    """Replaces the open study's stand-ins by a market's figures, as one undoable step."""

    def __init__(self, document: Document, guess: str | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Figures for your market"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        self.market = market_box()
        self.market.show_value(guess)
        self.aim = AimChoice()
        self.aim.planner.setItemText(0, tr("Keep the objectives"))
        self.aim.kinds[RAPID].setChecked(not document.revision.book.filled(USES.name))
        self.error = label(style="error")
        self.market.activated.connect(self._name_own_money)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(vbox(label(_about()), self.market, self.aim, self.error, buttons, margin=12))

    def _name_own_money(self) -> None:
        """Say which figures would keep their amounts under another currency's name."""
        table = self._document.tables[SETTINGS_SHEET.name]
        values = setting_values(table)
        ours = our_settings(table)
        own = [name for name in values.keys() - ours.keys() if SETTINGS[name].is_money and values[name]]
        changes = "currency" in ours and self.market.value not in (None, market_of_currency(values["currency"]))
        text = tr(
            "The currency will change, and your own figures are not converted: {0}.",
            ", ".join(tr_core(SETTINGS[name].label) for name in sorted(own)),
        )
        self.error.setText(text if changes and own else "")

    def accept(self) -> None:
        """Close once the preset is written, or say why it cannot be."""
        before = self._document.revision.book
        try:
            book = started(before, self.market.value, self.market.value is not None, self.aim.value)
        except InputError as error:
            self.error.setText(explain(error))
            return
        if changed := [table for name, table in book.tables.items() if table != before.tables.get(name)]:
            self._document.edit_sheets(tr("use a market's figures"), *changed)
        super().accept()
