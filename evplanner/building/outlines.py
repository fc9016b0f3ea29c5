"""The outlines of demand zones and of districts, from a column of WKT."""

from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.headers import candidates
from evplanner.building.pairs import srid_of, wkt_column
from evplanner.files.shapes import areas_among, shapes_in
from evplanner.files.table import Table
from evplanner.geometry import MOST_LON
from evplanner.model.datums import converted
from evplanner.model.frame import Frame
from evplanner.schema.headings import heading_of
from evplanner.schema.sheets import OUTLINE

_ROWS_LOOKED_AT = 20


def outline_column(table: Table) -> int | None:
    """The column outline, or else another that holds areas as WKT."""
    if found := candidates(table, [OUTLINE]).get(OUTLINE.name):
        return found[0]
    column = wkt_column(table)
    first = () if column is None else (str(row[column]).casefold() for row in table.first_rows(_ROWS_LOOKED_AT))
    return column if any("polygon" in text for text in first) else None


def outlines_in(table: Table, frame: Frame) -> Any:
    """A shapely area or None for each row, in the study's coordinates. `frame` is that of the table's places."""
    import shapely

    column = outline_column(table)
    if column is None:
        return np.full(len(table.rows), None)
    header = table.header[column]
    heading = heading_of(header)
    epsg = heading.epsg or srid_of(table, column)

    def in_study(xy: Floats) -> Floats:
        if epsg:
            return replace(frame, epsg=epsg).from_own(xy)
        if heading.system:
            return converted(xy, heading.system, frame.system)
        is_in_degrees = frame.epsg and np.abs(xy).max(initial=0) <= MOST_LON
        return xy if header == OUTLINE.name or is_in_degrees else frame.from_own(xy)

    return areas_among(shapely.transform(shapes_in([row[column] for row in table.rows]), in_study))
