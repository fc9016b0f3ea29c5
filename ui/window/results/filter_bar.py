"""Narrowing the tables of stations, and with them the map, to one district, one use or one year."""

from PySide6.QtWidgets import QWidget

from evplanner.export.station_filter import StationFilter
from evplanner.model.study import Study
from ui.window.common.translation import tr
from ui.window.common.widgets import ValueComboBox, hbox
from ui.window.state.results import Results


class FilterBar(QWidget):
    """A list for each thing by which the study's stations differ."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self.district, self.use, self.year = self._boxes = [ValueComboBox(min_chars=count) for count in (18, 10, 12)]
        for box, name in zip(self._boxes, (tr("District"), tr("Use"), tr("Year")), strict=True):
            box.setAccessibleName(name)
            box.activated.connect(self._choose)
        self.has_choices = False
        self.setLayout(hbox(*self._boxes, None, margin=4))

    def show_study(self, study: Study) -> None:
        """Offer this study's districts, uses and years, and keep what is chosen if it is still among them."""
        choices: tuple[list[tuple[object, str]], ...] = (
            [("", tr("Every district")), *((name, name) for name in sorted(study.districts.names))],
            [("", tr("Every use")), *((use.use_name, use.use_name) for use in study.uses)],
            [(None, tr("Every year")), *((each.year, tr("Built in {0}", each.year)) for each in study.years)],
        )
        for box, items, chosen in zip(self._boxes, choices, self._results.wanted, strict=True):
            box.set_items(items)
            box.show_value(chosen if chosen in dict(items) else items[0][0])
            box.setVisible(len(items) > 2)
        self.has_choices = any(len(items) > 2 for items in choices)
        self._choose()

    def _choose(self) -> None:
        self._results.filter_by(StationFilter(*(box.value for box in self._boxes)))
