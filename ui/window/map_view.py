"""The demand, and one plan's stations with who goes where."""

import html
import math

import numpy as np
import pyqtgraph as pg

from evplanner.arrays import Floats
from evplanner.model.study import Study
from evplanner.model.travel import NO_STATION
from evplanner.schema.sheets import DEGREE_AXES
from evplanner.scoring.evaluator import Evaluation
from ui.window.plots import BLUE, GREEN, GREY, RED, SKY, Plot

_MOST_DRAWN = 4_000


def _sizes(amounts: Floats, smallest: int, largest: int) -> Floats:
    """Area follows the amount. Whole pixels keep the number of different symbols small."""
    return np.round(smallest + (largest - smallest) * np.sqrt(amounts / (amounts.max(initial=0) or 1)))


def _every(count: int) -> slice:
    return slice(None, None, math.ceil(count / _MOST_DRAWN) or 1)


class MapView(Plot):
    def __init__(self) -> None:
        super().__init__()
        self._study: Study | None = None
        self._lines = pg.PlotCurveItem(pen=pg.mkPen(SKY + "70"), connect="pairs")
        self.demand = pg.ScatterPlotItem(pen=None, brush=BLUE + "70")
        self._sites = pg.ScatterPlotItem(symbol="+", size=7, pen=None, brush=GREY)
        self.stations = {
            name: pg.ScatterPlotItem(
                symbol=symbol, pen=pg.mkPen("w"), brush=colour, hoverable=True, tip=lambda x, y, data: data
            )
            for name, symbol, colour in (("new station", "s", RED), ("existing", "d", "#333333"), ("swap", "t1", GREEN))
        }
        self._legend = self.addLegend(offset=(-5, -5), labelTextColor="#333333", brush="#FFFFFFC0", verSpacing=-6)
        for item in (self._lines, self.demand, self._sites, *self.stations.values()):
            self.addItem(item)

    def show_study(self, study: Study | None) -> None:
        before, self._study = self._study, study
        if (
            study
            and before
            and study.axes == before.axes
            and all(
                np.array_equal(one, other)
                for one, other in (
                    (study.demand.xy, before.demand.xy),
                    (study.demand.vehicles, before.demand.vehicles),
                    (study.sites.xy, before.sites.xy),
                )
            )
        ):
            return
        self.demand.clear()
        self._sites.clear()
        self._legend.clear()
        placed = study is not None and bool(np.isfinite(study.demand.xy).all())
        self.setTitle(None if placed or study is None else "This study's demand has no coordinates.", color=GREY)
        if study is None or not placed:
            return
        demand, some = study.demand, _every(len(study.demand))
        self.demand.setData(*demand.xy[some].T, size=_sizes((demand.vehicles + demand.swap_vehicles)[some], 3, 13))
        self._legend.addItem(self.demand, "demand" if some.step == 1 else f"demand (1 point in {some.step})")
        if study.sites.listed and np.isfinite(study.sites.xy).all():
            self._sites.setData(*study.sites.xy[_every(len(study.sites))].T)
            self._legend.addItem(self._sites, "site")
        degrees = study.axes == DEGREE_AXES
        self.name_axes(*(("Longitude", "Latitude") if degrees else ("x (km)", "y (km)")))
        self.setAspectLocked(True, max(math.cos(math.radians(demand.extent[:, 1].mean())), 0.05) if degrees else 1)
        self.enableAutoRange()

    def show_plan(self, plan: Evaluation | None) -> None:
        self._lines.setData([], [])
        for item in self.stations.values():
            item.clear()
        if plan is not None and np.isfinite(plan.traffic.spots.xy).all():
            self._draw(plan)
        listed = [sample.item for sample, _ in self._legend.items]
        for name, item in self.stations.items():
            if len(item.data) and item not in listed:
                self._legend.addItem(item, name)
            elif item in listed and not len(item.data):
                self._legend.removeItem(item)

    def _draw(self, plan: Evaluation) -> None:
        traffic = plan.traffic
        study, flows, xy = traffic.study, traffic.flows, traffic.spots.xy
        served = np.flatnonzero(flows.trips.station != NO_STATION)[_every(len(flows.point))]
        ends = np.stack([study.demand.xy[flows.point[served]], xy[flows.trips.station[served]]], axis=1).reshape(-1, 2)
        if np.isfinite(ends).all():
            self._lines.setData(*ends.T)
        existing, swaps = study.sites.terms.existing[traffic.spots.rows], traffic.designs.swaps
        sizes = _sizes(traffic.visits, *((7, 20) if len(xy) < 60 else (4, 13)))
        for item, which in zip(self.stations.values(), (~existing & ~swaps, existing & ~swaps, swaps), strict=True):
            tips = [
                f"<b>{html.escape(station.site)}</b>: {html.escape(study.equipment.describe(station.design))}"
                f"<br>{traffic.visits[at]:,.0f} visits a day"
                for at in np.flatnonzero(which)
                for station in [plan.plan.stations[at]]
            ]
            if tips:
                item.setData(*xy[which].T, size=sizes[which], data=tips)
