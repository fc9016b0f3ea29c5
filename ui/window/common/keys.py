"""Enter in a form, as in Excel."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QLineEdit, QScrollArea, QWidget


def is_enter(event: QKeyEvent) -> bool:
    """Whether it is a press of either Enter key."""
    return event.type() == QEvent.Type.KeyPress and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def goes_back(event: QKeyEvent) -> bool:
    """Whether Shift is held."""
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)


def _is_field(widget: QWidget) -> bool:
    is_part_of_one = isinstance(widget.parent(), QAbstractSpinBox | QComboBox)
    is_input = isinstance(widget, QLineEdit | QComboBox | QAbstractSpinBox) and not is_part_of_one
    return is_input and widget.isVisible() and widget.isEnabled()


class EnterMovesOn(QObject):
    """Once a field of the form has taken its value, Enter goes to the next field, and Shift+Enter to the one before.

    It stays where `may_leave` says no. After the last field, Enter is left to the dialog.
    """

    def __init__(self, form: QWidget, may_leave: Callable[[QWidget], bool] = lambda _: True) -> None:
        super().__init__(form)
        self._may_leave = may_leave
        form.installEventFilter(self)

    def eventFilter(self, form: QObject, event: QEvent) -> bool:
        """A field passes the key on to its parents when it is done with it."""
        if not (isinstance(event, QKeyEvent) and isinstance(form, QWidget) and is_enter(event)):
            return False
        here = form.focusWidget()
        if here is None or not _is_field(here) or not self._may_leave(here):
            return False
        step = QWidget.previousInFocusChain if goes_back(event) else QWidget.nextInFocusChain
        there = step(here)
        while there and there is not here and not (form.isAncestorOf(there) and _is_field(there)):
            there = step(there)
        if there is None or there is here or (_place(there) < _place(here)) != goes_back(event):
            return False
        there.setFocus(Qt.FocusReason.TabFocusReason)
        _scroll_to(there)
        return True


def _place(field: QWidget) -> tuple[int, int]:
    centre = field.mapToGlobal(field.rect().center())
    return centre.y(), centre.x()


def _scroll_to(field: QWidget) -> None:
    parent = field.parentWidget()
    while parent and not isinstance(parent, QScrollArea):
        parent = parent.parentWidget()
    if isinstance(parent, QScrollArea):
        parent.ensureWidgetVisible(field)
