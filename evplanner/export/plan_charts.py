"""The first plan's map and the front, as native charts. Their figures stand on a hidden sheet."""

import itertools
import math
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from evplanner.arrays import Floats
from evplanner.export.charts import axis_around, new_chart
from evplanner.export.language import Language
from evplanner.export.sheet_writer import Column, write_table
from evplanner.geometry import FlatMap
from evplanner.model.travel import NO_STATION
from evplanner.outcome import Outcome
from evplanner.report import COLOURS
from evplanner.schema.metrics import METRICS, front_axes

BLUE, RED, GREEN = COLOURS[:3]
_MOST_POINTS, _MOST_LABELS = 1500, 20
_PLOT_AREA = {"x": 0.05, "y": 0.08, "width": 0.93, "height": 0.8}


def _marker(kind: str, size: int, colour: str) -> dict[str, Any]:
    return {"marker": {"type": kind, "size": size, "fill": {"color": colour}, "border": {"color": colour}}}


class PlanCharts:
    def __init__(self, workbook: Workbook, outcome: Outcome, language: Language) -> None:
        self._workbook, self._outcome, self._language = workbook, outcome, language
        self._sheet = language.sheet("Charts")
        self._columns: list[tuple[str, list[float]]] = []

    def _series(self, name: str, xy: Floats, look: dict[str, Any]) -> dict[str, Any]:
        cells = [[self._sheet, 1, at, len(xy), at] for at in (len(self._columns), len(self._columns) + 1)]
        self._columns += [(f"{name} {axis}", column) for axis, column in zip("xy", xy.T.tolist(), strict=True)]
        return {"name": name, "categories": cells[0], "values": cells[1], **look}

    def write_figures(self) -> None:
        if self._columns:
            rows = itertools.zip_longest(*(figures for _, figures in self._columns))
            write_table(self._workbook, self._sheet, [Column(name) for name, _ in self._columns], rows).hide()

    def map(self, width: int, height: int) -> Any:
        """In true proportions at this size in pixels. None with no coordinates."""
        study, evaluation, say = self._outcome.study, self._outcome.every_plan[0].evaluation, self._language.say
        traffic, places = evaluation.traffic, np.vstack([study.demand.xy, evaluation.traffic.spots.xy])
        if not np.isfinite(places).all():
            return None
        flat = FlatMap(study.travel.geometry, places)
        points, stations, every = flat.km(study.demand.xy), flat.km(traffic.spots.xy), flat.km(places)
        step = math.ceil(len(points) / _MOST_POINTS)
        low, high = every.min(axis=0), every.max(axis=0)
        pixels = np.array([width * _PLOT_AREA["width"], height * _PLOT_AREA["height"]])
        spans = pixels * 1.12 * (((high - low) / pixels).max() or 0.01)
        corner = (low + high - spans) / 2
        tick = axis_around([0, spans.max()])["major_unit"]
        axes = [{"min": 0, "max": span, "major_unit": tick, "num_format": "General"} for span in spans.tolist()]
        title = say("Plan 1, on a grid of km")
        grid = {"major_gridlines": {"visible": True, "line": {"color": "#E3E3E3"}}}
        chart = new_chart(self._workbook, "points", title, [], axes[0] | grid, axes[1])

        flows = np.flatnonzero((traffic.flows.trips.station != NO_STATION) & (traffic.flows.point % step == 0))
        ends = points[traffic.flows.point[flows]], stations[traffic.flows.trips.station[flows]]
        lines = np.stack([*ends, np.full((len(flows), 2), np.nan)], axis=1).reshape(-1, 2)
        existing, swaps = study.sites.terms.existing[traffic.spots.rows], traffic.designs.swaps
        demand = say("demand") if step == 1 else say(f"demand (1 point in {step})")
        layers: list[tuple[str, Floats, dict[str, Any]]] = [
            (
                say("trips"),
                lines,
                {"marker": {"type": "none"}, "line": {"color": BLUE, "width": 0.25, "transparency": 80}},
            ),
            (demand, points[::step], _marker("circle", 2 if len(points) > 150 else 4, COLOURS[5])),
        ]
        for name, which, look in (
            ("new station", ~existing & ~swaps, _marker("square", 9, RED)),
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
            layers.append((say(name), stations[which], look))
        for name, xy, look in layers:
            if len(xy):
                chart.add_series(self._series(name, xy - corner, look))
        chart.set_plotarea({"layout": _PLOT_AREA})
        chart.set_legend({"position": "bottom", "font": {"size": 9}})
        return chart

    def front(self) -> Any:
        """None where there is only one plan."""
        outcome, language, currency = self._outcome, self._language, self._outcome.study.settings.currency
        metrics = [METRICS[name] for name in front_axes(outcome.study.settings.objectives)[:2]]
        plans = [plan for plan in outcome.every_plan if np.isfinite([plan.metrics[one.name] for one in metrics]).all()]
        if len(plans) < 2:
            return None
        xy, axes = np.array([[plan.metrics[one.name] for one in metrics] for plan in plans]), []
        for metric, values in zip(metrics, xy.T, strict=True):
            unit, in_millions = language.unit(metric.unit, currency), np.ptp(values) > 200_000
            if in_millions:
                values /= 1e6
                unit = f"{language.say('million')} {unit}"
            name = f"{language.say(metric.label)} ({unit})" if unit else language.say(metric.label)
            axes.append(
                {"name": name, "num_format": "0%" if metric.is_share else "General", **axis_around(values.tolist())}
            )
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


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))[:20]
