"""How trips are measured: by the Distances sheet, else by Roads, else by straight lines."""

from typing import TYPE_CHECKING

import numpy as np

from evplanner.arrays import frozen
from evplanner.building.distances import build_distances
from evplanner.building.places import Places
from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Book
from evplanner.geometry import Geometry
from evplanner.messages import msg
from evplanner.model.study import Sites
from evplanner.model.travel import StraightLines, Travel
from evplanner.model.uses import Use
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import DEGREE_AXES, DISTANCES, NODES, ROADS

if TYPE_CHECKING:
    from evplanner.building.roads import RoadSheets


class TravelSheets:
    """The sheets on travel, read once for all of a study's uses."""

    def __init__(self, book: Book, settings: Settings, points: Places, site_rows: Places, sites: Sites) -> None:
        self._points = points
        self._site_rows = site_rows
        self._sites = sites
        self._log = points.log
        self._distances = book.filled(DISTANCES.name)
        self._roads: RoadSheets | None = None
        reference = points.spatial_reference()
        self._geometry = reference.geometry if points.axes else Geometry(site_rows.study_axes == DEGREE_AXES)
        if book.filled(ROADS.name) or book.filled(NODES.name):
            # scipy's graphs take a while to load, and most studies have no roads.
            from evplanner.building.roads import read_road_sheets

            self._roads = read_road_sheets(book, self._log, settings, reference)
        if self._roads:
            self._roads.nodes.check_axes(points.study_axes)

    def travel(self, settings: Settings, use: Use | None = None) -> Travel:
        """Return the trips under these settings: of the whole study, or of one use."""
        points = self._points
        congestion = points.numbers("congestion") if settings.use_congestion else np.ones(len(points))
        pace = frozen(congestion / settings.speed)
        lines = StraightLines(self._geometry, settings.detour, frozen(points.coordinates()), pace)
        roads = None
        if self._roads:
            from evplanner.building.roads import build_roads

            roads = build_roads(self._roads, settings, lines, self._sites, use)
        table = self._distances
        if table is None:
            return roads or lines
        if settings.placement == "anywhere":
            cure = "Set placement to sites, or remove this sheet."
            raise InputError(msg("placement is anywhere, but only trips to sites are listed. {0}", cure), table.place())
        if settings.limits_layout and not self._site_rows.axes:
            cure = "Add them, or clear the limit."
            message = msg("min_spacing, max_spacing and vehicle_range need the sites' coordinates. {0}", cure)
            raise InputError(message, self._site_rows.table.place())
        # Each use reads the sheet, and only the first says what it found.
        log = self._log if use is None or not use.index else BuildLog(skip_bad_rows=self._log.skip_bad_rows)
        if roads:
            log.notes.append("Drivers' trips come from Distances. Roads give only the distances between stations.")
        return build_distances(table, points, self._site_rows, lines, roads, log)
