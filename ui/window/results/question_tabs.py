"""The views of a plan, grouped by the questions that a planner asks."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from ui.window.common.theme import VIEWS_STYLE
from ui.window.common.widgets import vbox


class QuestionTabs(QWidget):
    """A bar of questions, over a bar of the views that answer the chosen one. `tools` stands above every view."""

    changed = Signal()
    """Another view is on show."""

    def __init__(self, groups: Sequence[tuple[str, Sequence[tuple[str, QWidget]]]], tools: QWidget) -> None:
        super().__init__()
        self._groups = [[view for _, view in views] for _, views in groups]
        self._titles = {view: title for _, views in groups for title, view in views}
        self._hidden: set[QWidget] = set()
        self._last = [views[0] for views in self._groups]
        """The view that was last on show in each group."""
        self.questions = QTabBar(expanding=False)
        self.answers = QTabBar(expanding=False, drawBase=False)
        self.answers.setStyleSheet(VIEWS_STYLE)
        self._stack = QStackedWidget()
        for title, _ in groups:
            self.questions.addTab(title)
        for view in self._titles:
            self._stack.addWidget(view)
        layout = vbox(self.questions, self.answers, tools, (self._stack, 1))
        layout.setSpacing(3)
        self.setLayout(layout)
        self.questions.currentChanged.connect(lambda at: self.show_view(self._last[at]))
        self.answers.currentChanged.connect(lambda at: self.show_view(self._offered(self.questions.currentIndex())[at]))
        self._update()

    @property
    def current(self) -> QWidget:
        """The view on show."""
        return list(self._titles)[self._stack.currentIndex()]

    @property
    def views(self) -> list[QWidget]:
        """Those that are on offer."""
        return [view for view in self._titles if view not in self._hidden]

    def _offered(self, group: int) -> list[QWidget]:
        return [view for view in self._groups[group] if view not in self._hidden]

    def _group_of(self, view: QWidget) -> int:
        return next(at for at, views in enumerate(self._groups) if view in views)

    def show_view(self, view: QWidget) -> None:
        """Bring this view to the front; or, if it is not on offer, another that answers the same question."""
        if view in self._hidden:
            view = next(iter(self._offered(self._group_of(view))), self.views[0])
        self._last[self._group_of(view)] = view
        self._stack.setCurrentWidget(view)
        self._update()
        self.changed.emit()

    def hide_views(self, views: Iterable[QWidget]) -> None:
        """Offer every view but these. A question with no view is hidden too."""
        self._hidden = set(views)
        self.show_view(self.current)

    def set_title(self, view: QWidget, title: str) -> None:
        """Rename a view."""
        self._titles[view] = title
        self._update()

    def _update(self) -> None:
        group = self._group_of(self.current)
        offered = self._offered(group)
        for bar in (self.questions, self.answers):
            bar.blockSignals(True)
        for at in range(len(self._groups)):
            self.questions.setTabVisible(at, bool(self._offered(at)))
        self.questions.setCurrentIndex(group)
        while self.answers.count() > len(offered):
            self.answers.removeTab(0)
        for at, view in enumerate(offered):
            if at == self.answers.count():
                self.answers.addTab("")
            self.answers.setTabText(at, self._titles[view])
        self.answers.setCurrentIndex(offered.index(self.current))
        for bar in (self.questions, self.answers):
            bar.blockSignals(False)
