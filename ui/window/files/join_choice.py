"""Choosing a second file, and the column of each on which they are joined."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from evplanner.files.table import Table
from evplanner.importing.data_file import DataFile
from evplanner.importing.request import Join
from ui.window.common.translation import tr
from ui.window.common.widgets import ValueComboBox, button
from ui.window.files.asking import ask_for_table


class JoinChoice(QWidget):
    """A button until there is a file, and then the two keys."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.file: DataFile | None = None
        self.button = button("", self._switch, tr("Such as a census table, for shapes that have only an id."))
        self.keys = ValueComboBox(), ValueComboBox()
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow(self.button)
        for title, box in zip((tr("Id in this file"), tr("Id in the other")), self.keys, strict=True):
            self._form.addRow(title, box)
            box.activated.connect(lambda: self.changed.emit() if self.join and self.join.header else None)
        self._show_file()

    @property
    def join(self) -> Join | None:
        """With no headers until both are chosen."""
        ours, its = (box.value for box in self.keys)
        if self.file is None:
            return None
        return Join(self.file.path, ours, its) if ours and its else Join(self.file.path)

    def _switch(self) -> None:
        path = None if self.file else ask_for_table(self, tr("Choose the table to join"))
        if path or self.file:
            self.file = DataFile(path) if path else None
            self._show_file()
            self.changed.emit()

    def _show_file(self) -> None:
        self.button.setText(tr("Undo the join") if self.file else tr("Join a table to it…"))
        for box in self.keys:
            box.set_items(())
            self._form.setRowVisible(box, self.file is not None)

    def offer(self, tables: Sequence[Table], keys: tuple[int, int] | None) -> None:
        """List the columns of the two tables, with those that were used."""
        for at, (box, table) in enumerate(zip(self.keys, tables if self.file else (), strict=False)):
            box.set_items((header, header) for header in table.header if header)
            box.show_value(table.header[keys[at]] if keys else None)
