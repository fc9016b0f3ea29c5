"""The views that list the plan's stations: as they stand in one year, and by the year of their work."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Bools
from evplanner.export.map.scene import Question
from evplanner.export.site_names import SiteNames
from evplanner.export.station_sections import stations_section, with_names
from evplanner.export.year_sections import schedule_section
from evplanner.model.plan import Station
from evplanner.outcome import Outcome
from evplanner.report import Chart, Section
from evplanner.scoring.build_list import station_numbers
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.schedule import builds_in
from ui.window.common.chart_plot import ChartPlot
from ui.window.common.section_table import SectionTable
from ui.window.common.translation import language, tr
from ui.window.common.widgets import container, hbox, label, vbox
from ui.window.results import sections
from ui.window.results.plan_view import PlanView, year_caption
from ui.window.state.results import Results

_LEAST_TABLE_HEIGHT_EMS = 4


class StationList(PlanView):
    """The base of a table with a row for each of some stations, which follows the filter and the selection."""

    is_filtered = True

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.table = SectionTable()
        self.note = label(style="faint")
        self.listed: list[Station] = []
        """The station of each row."""
        self.table.chosen.connect(self.choose)

    def show_rows(
        self, section: Section, stations: Sequence[Station], passing: Bools, order: Sequence[int], note: str = ""
    ) -> None:
        """List those rows of the section that pass, in this order."""
        rows = [at for at in order if passing[at]]
        self.listed = [stations[at] for at in rows]
        shown = self.results.shown
        currency = shown.study.settings.currency if shown else ""
        self.table.show_section(replace(section, rows=[section.rows[at] for at in rows]), currency)
        count = tr("{0:,} of {1:,} are listed.", len(rows), len(stations)) if len(rows) < len(stations) else ""
        self.note.setText(f"{count} {note}".strip())

    def choose(self, row: int) -> None:
        """Select the station of this row everywhere."""
        self.results.select_station(self.listed[row].site)


def _by_number(plan: Evaluation, stations: Sequence[Station]) -> list[int]:
    numbers = station_numbers(plan).number
    return sorted(range(len(stations)), key=lambda at: numbers.get(stations[at].site, math.inf))


class StationView(StationList):
    """The stations of the year on show, above one station's load and wait through the day."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.caption = label(style="bold", wrap=False)
        self.caption.setMinimumWidth(1)
        self.load = ChartPlot(tr("Load through the day"))
        self.wait = ChartPlot(tr("Wait through the day"))
        self.table.setMinimumHeight(_LEAST_TABLE_HEIGHT_EMS * self.fontMetrics().height())
        self._charts = container(hbox((self.load, 4), (self.wait, 3)))
        self.setLayout(vbox((self.table, 1), self.note, self.caption, (self._charts, 1), margin=4))

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """List the plan's stations, as they stand in the year on show."""
        results = self.results
        stations = results.in_year(plan).plan.stations
        section = stations_section(plan, results.year_in(plan), language())
        payback = tr("A station's payback is all that was spent on it, over that year's gain.")
        note = f"{year_caption(results, plan)} {payback}" if plan.years else ""
        self.show_rows(section, stations, results.wanted.passes(plan, stations), _by_number(plan, stations), note)

    def show_station(self, plan: Evaluation, station: int | None) -> None:
        """Select the station's row and chart its day. With none selected, chart the fullest station's."""
        chosen = None if station is None else plan.plan.stations[station]
        self.table.select(self.listed.index(chosen) if chosen in self.listed else -1)
        # Nobody queues at a socket, so it has no day to show. Among sockets, the list needs the room.
        queues = ~plan.traffic.are_sockets
        has_day = bool(len(queues) and queues.all() if station is None else queues[station])
        for widget in (self.caption, self._charts):
            widget.setVisible(has_day)
        if has_day:
            at = int(plan.traffic.utilisation.argmax()) if station is None else station
            day = sections.day(plan, at)
            site = SiteNames(plan.study).title(plan.plan.stations[at])
            if station is None:
                caption = tr("{0}, the fullest station, through the day.", site)
            else:
                caption = tr("{0} through the day.", site)
            endless = sum(map(math.isinf, day.values("wait")))
            caution = tr("Hours in which its queue never clears: {0}.", endless) if endless else ""
            self.caption.setText(f"{caption} {caution}")
            self.load.show_chart(day, Chart("", "lines", "hour", ("arrivals", "most")), "")
            self.wait.show_chart(day, Chart("", "bars", "hour", ("wait",)), "")


class ScheduleView(StationList):
    """What is built or enlarged in each year."""

    question = Question.BUILT

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.setLayout(vbox((self.table, 1), self.note, margin=4))

    def applies_to(self, outcome: Outcome) -> bool:
        """Return whether the study has years."""
        return bool(outcome.study.years)

    def show_plan(self, plan: Evaluation, currency: str) -> None:
        """List the work by year, and then by number."""
        wanted = self.results.wanted
        stations = [build.station for at in range(len(plan.years)) for build in builds_in(plan, at)]
        section = with_names(schedule_section(plan, language()), plan, stations)
        years = section.values("year")
        passing = wanted._replace(year=None).passes(plan, stations) & np.isin(years, wanted.year or years)
        order = sorted(_by_number(plan, stations), key=years.__getitem__)
        self.show_rows(section, stations, passing, order, tr("Choose a row to see it on the map."))

    def choose(self, row: int) -> None:
        """Show the row's year on the map, with its station selected."""
        year = self.table.section.values("year")[row]
        site = self.listed[row].site
        if plan := self.results.shown:
            self.results.show_year([each.year for each in plan.study.years].index(year))
            self.results.select_station(site)
            self.table.select(row)
