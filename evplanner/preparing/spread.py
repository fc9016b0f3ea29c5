"""Sharing each area's demand among finer points: addresses, postcodes, or points along its streets."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from evplanner.arrays import Floats, Ints
from evplanner.building.demand import count_headers
from evplanner.building.headers import candidates
from evplanner.building.outlines import outline_column, outlines_in
from evplanner.building.places import Places
from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing import districts, mapping, merging
from evplanner.importing.data_file import DataFile
from evplanner.importing.request import Request
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.preparing.streets import place_around, street_points
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import NOT_USED
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import COORDINATES, DEMAND, DISTANCES, KM_AXES
from evplanner.wording import listing

AREA = "area"
"""The header of the column that says which area a point came from."""
_WEIGHT = replace(DEMAND.column("households"), aliases=("addresses", "dwellings", "homes", "population", "residents"))


class Points(NamedTuple):
    """The finer points."""

    xy: Floats
    """In the study's coordinates."""
    weights: Floats
    ids: list[str] | None
    """With none, they are numbered within their area."""
    columns: dict[str, list[Cell]]
    """Their own, by header."""


def along_streets(target: Target, metres: float) -> Rows:
    """Spread the demand along the residential streets. Returns the new Demand."""
    areas = _areas(target)
    xy, streets, _ = street_points(target, metres)
    columns: dict[str, list[Cell]] = {"street": [name or None for name in streets]} if any(streets) else {}
    return _spread(target, areas, Points(xy, np.ones(len(xy)), None, columns))


def over_file(target: Target, file: DataFile, request: Request) -> Rows:
    """Spread the demand over a file's points, by their households if it has any. Returns the new Demand."""
    areas = _areas(target)
    reading = file.read(request, target.axes == KM_AXES)
    fields = [DEMAND.column("id"), *COORDINATES, _WEIGHT]
    table = mapping.with_guesses(mapping.with_chosen(reading.table, fields, request.columns), fields, None)
    log = BuildLog(skip_bad_rows=request.skip_bad_rows)
    places = Places(table, fields, log, target.settings, target.reference)
    places.check_axes(target.axes)
    target.log.notes += reading.notes
    target.log.warnings += [*reading.warnings, *log.warnings]
    weights = np.ones(len(places))
    if _WEIGHT.name in places.columns:
        weights = np.nan_to_num(places.numbers(_WEIGHT.name))
        header = table.header[places.columns[_WEIGHT.name]]
        target.log.notes.append(msg("{0}: each point gets its part in proportion to '{1}'.", table.file, header))
    taken = {*places.columns.values(), outline_column(table)}
    taken |= {found[0] for name, found in candidates(table, target.fields(table)).items() if name != "district"}
    columns = {header: places.cells(at) for at, header in enumerate(table.header) if header and at not in taken}
    return _spread(
        target, areas, Points(places.coordinates(), weights, None if places.is_numbered else places["id"], columns)
    )


def _areas(target: Target) -> Rows:
    areas = target.rows(DEMAND.name)
    if areas is None or not areas.axes:
        raise InputError("The study has no demand with coordinates to spread. Add the areas as demand first.")
    if distances := target.book.filled(DISTANCES.name):
        raise InputError("These trips start at the points that would be spread. Remove this sheet.", distances.place())
    return areas


def _area_of(target: Target, areas: Rows, xy: Floats) -> Ints:
    """By outline, of which the smaller counts where two overlap. A place with none takes what is nearest to it."""
    outlines = outlines_in(areas.table, areas.frame)
    nearest = place_around(target.reference.geometry, areas.xy, xy)
    area = np.where(shapely.is_missing(outlines)[nearest], nearest, -1)
    point, within = shapely.STRtree(outlines).query(shapely.points(areas.frame.written(xy)), "intersects")
    order = np.argsort(-shapely.area(outlines[within]), kind="stable")
    area[point[order]] = within[order]
    return area


def _spread(target: Target, areas: Rows, points: Points) -> Rows:
    log = target.log
    area = _area_of(target, areas, points.xy)
    kept = np.flatnonzero((area >= 0) & (points.weights > 0))
    if not len(kept):
        raise InputError("None of the points lies in an area of the demand. Check that both are of the same place.")
    if outside := int((area < 0).sum()):
        log.notes.append(
            msg("Points that lie in no area of the demand are left out: {0:,} of {1:,}.", outside, len(area))
        )
    kept = kept[np.argsort(area[kept], kind="stable")]
    alone = np.setdiff1d(np.arange(len(areas.xy)), area[kept])
    of_area = np.append(area[kept], alone)
    weights = np.append(points.weights[kept], np.ones(len(alone)))
    parts = (weights / np.bincount(of_area, weights)[of_area]).tolist()
    names = list(map(cell_text, areas.cells("id")))
    if len(alone):
        log.warnings.append(
            msg(
                "Areas that hold no point keep their one place: {0:,} ({1}).",
                len(alone),
                listing([names[at] for at in alone]),
            )
        )

    new = areas.taken(of_area.tolist())
    new.keep_columns([at for at in range(len(new.table.header)) if at != outline_column(areas.table)])
    new = replace(new, table=new.table.copy(), xy=np.vstack([points.xy[kept], areas.xy[alone]]))
    counts = count_headers(new.table)
    columns: dict[str, list[Cell]] = dict(zip(new.axes, new.frame.to_own(new.xy).T.tolist(), strict=True))
    columns |= {header: list(map(_part_of, new.cells(header), parts)) for header in counts}
    numbers = np.arange(len(kept)) - np.searchsorted(area[kept], area[kept]) + 1
    ids = [
        points.ids[at] if points.ids else f"{names[area[at]]}-{number}"
        for at, number in zip(kept, numbers, strict=True)
    ]
    columns["id"] = [*merging.free_ids({names[at] for at in alone}, ids), *(names[at] for at in alone)]
    if AREA not in new.table.header:
        columns[AREA] = [names[at] for at in of_area]
    elif not all(isinstance(cell, str) for cell in new.cells(AREA)):
        columns[f"{AREA} id"] = [names[at] for at in of_area]
    own = {header: cells for header, cells in points.columns.items() if header not in (*new.table.header, *columns)}
    columns |= {header: [*(cells[at] for at in kept), *[None] * len(alone)] for header, cells in own.items()}
    new.table.set_columns(columns)

    log.notes.append(
        msg("Each area's {0} are shared among its points. Its other columns are copied to each.", listing(counts, 8))
    )
    name = f"Areas {NOT_USED}"
    while target.book.filled(name):
        name = f"Areas+{name.removeprefix('Areas')}"
    target.put(Table(name, areas.table.header, areas.table.rows))
    target.put(new.table)
    districts.give_districts(target, anew=False)
    return new


def _part_of(cell: Cell, part: float) -> Cell:
    """Text, such as a mark for a hidden count, is copied."""
    number = to_number(cell) if isinstance(cell, str) else cell
    return cell if number is None or np.isnan(number) else number * part
