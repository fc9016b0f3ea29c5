"""The first plan's map and the front, as native charts. Their figures stand on a hidden sheet."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.arrays import Bools, Floats
from evplanner.export.charts import GRIDLINES, axis_around, new_chart
from evplanner.export.language import Language
from evplanner.export.sheet_writer import Column, write_table
from evplanner.geometry import FlatMap
from evplanner.model.travel import NO_STATION
from evplanner.outcome import Outcome
from evplanner.report import COLOURS
from evplanner.schema.metrics import front_axes
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.schedule import builds_in

BLUE, RED, GREEN = COLOURS[:3]
_SKY_BLUE, _GREY = COLOURS[5:7]
_YEAR_COLOURS = (RED, COLOURS[4], COLOURS[3], BLUE, COLOURS[7])
_MOST_POINTS = 1500
"""More demand points than this are thinned out on the map, to keep the chart quick."""
_MOST_LARGE_POINTS = 150
_MOST_LABELS = 20
"""With more stations than this, their markers are smaller and have no names."""
_LONGEST_LABEL = 20
_MAP_ROOM = 1.12
"""The map's extent, as a multiple of that of the places."""
_LONE_PLACE_KM_A_PIXEL = 0.01
_SPAN_IN_MILLIONS = 200_000
"""An axis that spans more than this is shown in millions."""
_PLOT_AREA = {"x": 0.05, "y": 0.08, "width": 0.93, "height": 0.8}

_Layer = tuple[str, Floats, dict[str, Any]]
"""A series of the map: its name, its points in km, and its style."""


def _marker(kind: str, size: int, colour: str) -> dict[str, Any]:
    return {"marker": {"type": kind, "size": size, "fill": {"color": colour}, "border": {"color": colour}}}


class PlanCharts:
    """Makes the summary's charts, and keeps the figures that they plot until `write_figures` is called."""

    def __init__(self, workbook: Workbook, outcome: Outcome, language: Language) -> None:
        self._workbook = workbook
        self._outcome = outcome
        self._language = language
        self._sheet = language.sheet("Charts")
        self._columns: list[tuple[str, list[float]]] = []

    def _series(self, name: str, xy: Floats, look: dict[str, Any]) -> dict[str, Any]:
        """The options of a series that plots `xy`, which becomes two more columns of the hidden sheet."""
        cells = [[self._sheet, 1, at, len(xy), at] for at in (len(self._columns), len(self._columns) + 1)]
        self._columns += [(f"{name} {axis}", column) for axis, column in zip("xy", xy.T.tolist(), strict=True)]
        return {"name": name, "categories": cells[0], "values": cells[1], **look}

    def write_figures(self) -> None:
        """Add the hidden sheet that the charts refer to, if any were made. Call it after the last one."""
        if self._columns:
            rows = itertools.zip_longest(*(figures for _, figures in self._columns))
            write_table(self._workbook, self._sheet, [Column(name) for name, _ in self._columns], rows).hide()

    def map(self, width: int, height: int) -> Any:
        """A scatter chart of plan 1, in true proportions at this size in pixels. None with no coordinates."""
        study = self._outcome.study
        evaluation = self._outcome.every_plan[0].evaluation
        say = self._language.say
        places = np.vstack([study.demand.xy, evaluation.traffic.spots.xy])
        if not np.isfinite(places).all():
            return None
        flat = FlatMap(study.travel.geometry, places)
        unit = study.settings.length_unit
        corner, spans = _map_extent(flat.km(places) / unit.size, width, height)
        tick = axis_around([0, spans.max()])["major_unit"]
        x_axis, y_axis = (
            {"min": 0, "max": span, "major_unit": tick, "num_format": "General"} for span in spans.tolist()
        )
        title = say(f"Plan 1, on a grid of {unit.name}")
        chart = new_chart(self._workbook, "points", title, [], x_axis | {"major_gridlines": GRIDLINES}, y_axis)

        points = flat.km(study.demand.xy)
        stations = flat.km(evaluation.traffic.spots.xy)
        layers = (
            self._rival_layers(flat)
            + self._demand_layers(evaluation, points, stations)
            + self._station_layers(evaluation, stations)
        )
        for name, xy, look in layers:
            if len(xy):
                chart.add_series(self._series(name, xy / unit.size - corner, look))
        chart.set_plotarea({"layout": _PLOT_AREA})
        chart.set_legend({"position": "bottom", "font": {"size": 9}})
        return chart

    def _rival_layers(self, flat: FlatMap) -> list[_Layer]:
        say = self._language.say
        rivals = self._outcome.study.attraction.rivals
        step = math.ceil(len(rivals) / _MOST_POINTS) or 1
        name = say("rival") if step == 1 else say(f"rivals (1 in {step})")
        return [
            (name, flat.km(rivals.xy[::step]), _marker("circle", 2 if len(rivals) > _MOST_LARGE_POINTS else 5, _GREY))
        ]

    def _demand_layers(self, evaluation: Evaluation, points: Floats, stations: Floats) -> list[_Layer]:
        say = self._language.say
        flows = evaluation.traffic.flows
        step = math.ceil(len(points) / _MOST_POINTS)
        study = self._outcome.study
        shown = np.flatnonzero((flows.trips.station != NO_STATION) & (flows.point % step == 0) & (not study.by_choice))
        # All the trips are one series, which a blank breaks after each.
        gaps = np.full((len(shown), 2), np.nan)
        lines = np.stack([points[flows.point[shown]], stations[flows.trips.station[shown]], gaps], axis=1)
        line_look = {"marker": {"type": "none"}, "line": {"color": BLUE, "width": 0.25, "transparency": 80}}
        demand = say("demand") if step == 1 else say(f"demand (1 point in {step})")
        size = 2 if len(points) > _MOST_LARGE_POINTS else 4
        return [
            (say("trips"), lines.reshape(-1, 2), line_look),
            (demand, points[::step], _marker("circle", size, _SKY_BLUE)),
        ]

    def _station_layers(self, evaluation: Evaluation, stations: Floats) -> list[_Layer]:
        existing = self._outcome.study.sites.terms.existing[evaluation.traffic.spots.rows]
        swaps = evaluation.traffic.designs.swaps
        layers = []
        for name, which, look in (
            *(
                (name, new & ~existing & ~swaps, _marker("square", 9, colour))
                for name, new, colour in _openings(evaluation)
            ),
            ("existing station", existing & ~swaps, _marker("diamond", 11, "#333333")),
            ("swap station", swaps, _marker("triangle", 11, GREEN)),
        ):
            if len(stations) <= _MOST_LABELS:
                # The space keeps an id such as =A1 from being taken for a formula.
                names = [{"value": f" {_printable(evaluation.plan.stations[at].site)}"} for at in np.flatnonzero(which)]
                side = "below" if name == "existing station" else "above"
                look["data_labels"] = {"value": True, "custom": names, "position": side, "font": {"size": 8}}
            else:
                look["marker"]["size"] -= 4
            layers.append((self._language.say(name), stations[which], look))
        return layers

    def front(self) -> Any:
        """A scatter chart of the plans on two metrics, objectives first. None with fewer than two plans to show."""
        outcome = self._outcome
        language = self._language
        currency = self._outcome.study.settings.currency
        metrics = [outcome.study.settings.metric(name) for name in front_axes(outcome.study.settings.objectives)[:2]]
        plans = [plan for plan in outcome.every_plan if np.isfinite([plan.metrics[one.name] for one in metrics]).all()]
        if len(plans) <= 1:
            return None
        xy = np.array([[one.shown(plan.metrics[one.name]) for one in metrics] for plan in plans])
        axes = []
        for metric, values in zip(metrics, xy.T, strict=True):
            unit = language.unit(metric.unit, currency)
            in_millions = np.ptp(values) > _SPAN_IN_MILLIONS
            if in_millions:
                # In place, so that the points in `xy` are scaled with their axis.
                values /= 1e6
                unit = f"{language.say('million')} {unit}"
            name = f"{language.say(metric.label)} ({unit})" if unit else language.say(metric.label)
            number_format = "0%" if metric.is_share else "General"
            axes.append({"name": name, "num_format": number_format, **axis_around(values.tolist())})
        chart = new_chart(self._workbook, "points", language.say("The plans compared"), [], *axes)
        for name, which, look in (
            ("other plans", [plan.rank > 1 and not plan.is_own for plan in plans], _marker("circle", 5, BLUE)),
            ("your own", [plan.rank > 1 and plan.is_own for plan in plans], _marker("diamond", 8, GREEN)),
            ("Plan 1", [plan.rank == 1 for plan in plans], _marker("square", 9, RED)),
        ):
            if any(which):
                chart.add_series(self._series(language.say(name), xy[which], look))
        chart.set_legend({"position": "right", "font": {"size": 9}})
        return chart


def _openings(evaluation: Evaluation) -> Iterator[tuple[str, Bools, str]]:
    """A name, a mask of the plan's stations and a colour, for each year in which some open."""
    sites = [station.site for station in evaluation.plan.stations]
    if not evaluation.years:
        yield "new station", np.ones(len(sites), dtype=bool), RED
    for at, (year, colour) in enumerate(zip(evaluation.study.years, itertools.cycle(_YEAR_COLOURS))):
        opened = {build.station.site for build in builds_in(evaluation, at) if build.before is None}
        yield f"new in {year.year}", np.array([site in opened for site in sites], dtype=bool), colour


def _map_extent(places: Floats, width: int, height: int) -> tuple[Floats, Floats]:
    """The lower left corner and the two spans, in km, of a plot area that has one scale on both axes."""
    low = places.min(axis=0)
    high = places.max(axis=0)
    pixels = np.array([width * _PLOT_AREA["width"], height * _PLOT_AREA["height"]])
    km_a_pixel = ((high - low) / pixels).max() or _LONE_PLACE_KM_A_PIXEL
    spans = pixels * _MAP_ROOM * km_a_pixel
    return (low + high - spans) / 2, spans


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))[:_LONGEST_LABEL]
