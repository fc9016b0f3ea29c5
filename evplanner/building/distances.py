"""The Distances sheet, long or as a matrix."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats, Ints, frozen
from evplanner.building.columns import shared_mark
from evplanner.building.headers import candidates
from evplanner.building.places import Places
from evplanner.building.records import BuildLog, Records, unknown_id
from evplanner.errors import InputError, Place
from evplanner.files.table import Table
from evplanner.messages import msg, sentences
from evplanner.model.travel import MeasuredTrips, Travel
from evplanner.schema.field import Cell, cell_text, is_blank
from evplanner.schema.headings import heading_of, size_of
from evplanner.schema.sheets import DISTANCES

_SKIPPED = -1
"""In place of the row of a point or a site that was skipped. Its trips are dropped without an error."""
_Pairs = tuple[Ints, Ints, Floats, Floats]
"""Each listed trip's point, site, km and minutes. Minutes that are not given are NaN."""


def build_distances(
    table: Table, demand: Places, sites: Places, lines: Travel, roads: Travel | None, log: BuildLog
) -> MeasuredTrips:
    """The trips that the sheet lists. `lines` gives the pace of a trip that has no minutes."""
    point_of = dict.fromkeys(demand.skipped_ids, _SKIPPED) | demand.row_of
    site_of = dict.fromkeys(sites.skipped_ids, _SKIPPED) | sites.row_of
    among = "an id in Sites" if sites is not demand else "an id in Demand, whose points are the sites"
    named = candidates(table, DISTANCES.columns)
    is_long = not is_matrix(table)
    for places, name in ((demand, "demand"), (sites, "site")):
        for column in named.get(name, ())[:1] if is_long else ():
            places.check_numbering(filter(None, (cell_text(row[column]) for row in table.rows)), table.name)
    read = _long if is_long else _matrix
    point, site, km, minutes = read(table, point_of, site_of, among, log)
    if not len(km):
        raise InputError("No distance is given. Fill the sheet, or remove it.", table.place())
    hours = np.where(np.isnan(minutes), km * lines.pace[point], minutes / 60)
    pairs = point * len(sites) + site
    order = np.argsort(pairs)
    return MeasuredTrips(
        geometry=lines.geometry,
        detour=lines.detour,
        origins=lines.origins,
        pace=lines.pace,
        pairs=frozen(pairs[order]),
        sites=len(sites),
        km=frozen(km[order]),
        hours=frozen(hours[order]),
        roads=roads,
        uses_speed=bool(np.isnan(minutes).any()),
    )


def is_matrix(table: Table) -> bool:
    """Whether it has a column for each site, and not a row for each trip."""
    named = candidates(table, DISTANCES.columns)
    # A matrix may have its unit, km, in its corner cell.
    return "site" not in named and named.get("km", [0]) == [0]


def listed_trips(table: Table, log: BuildLog) -> Records:
    """The rows of a table that is no matrix, each trip once."""
    records = Records(table, DISTANCES.columns, log)
    _mark_repeated_trips(records)
    return records.skip_bad_rows()


def _long(table: Table, point_of: Mapping[str, int], site_of: Mapping[str, int], among: str, log: BuildLog) -> _Pairs:
    records = listed_trips(table, log)
    point = records.look_up("demand", point_of, "an id in Demand")
    site = records.look_up("site", site_of, among)
    kept = (point != _SKIPPED) & (site != _SKIPPED)
    records.drop(set(np.flatnonzero(~kept).tolist()))
    records.keep_as_understood()
    return point[kept], site[kept], records.numbers("km"), records.numbers("minutes")


def _mark_repeated_trips(records: Records) -> None:
    pairs = list(zip(records["demand"], records["site"], strict=True))
    if len(set(pairs)) == len(pairs):
        return
    unusable = {error.record for error in records.errors}
    first: dict[tuple[str, str], int] = {}
    for index, pair in enumerate(pairs):
        if index not in unusable and first.setdefault(pair, index) != index:
            earlier = records.place(first[pair], "demand").row
            records.add_error(
                index,
                "demand",
                msg("The trip from {0} to {1} is also in row {2}. Keep one.", pair[0], pair[1], earlier),
            )


def _matrix(table: Table, point_of: Mapping[str, int], site_of: Mapping[str, int], among: str, log: BuildLog) -> _Pairs:
    filled = table.filled_rows()
    side_column = next(at for at, cell in enumerate(table.rows[filled[0]]) if not is_blank(cell))
    top = [(name, table.place(-1, column)) for column, name in enumerate(table.header)][side_column + 1 :]
    side = {row: (cell_text(table.rows[row][side_column]), table.place(row, side_column)) for row in filled}
    site = _look_up_labels(
        top, site_of, msg("{0} (with no columns demand, site and km, the sheet is read as a matrix)", among)
    )
    point = _look_up_labels(list(side.values()), point_of, "an id in Demand")
    rows = [row for row, at in zip(side, point, strict=True) if at != _SKIPPED]
    columns = (np.flatnonzero(site != _SKIPPED) + side_column + 1).tolist()
    declared = replace(DISTANCES.column("km"), required=False)

    corner = table.header[side_column]
    scale = size_of(heading_of(corner).remark or corner, "km") or 1.0
    decimal = shared_mark(table, columns)

    def parsed(row: int, column: int) -> Cell:
        try:
            return declared.parse(table.rows[row][column], decimal, scale)
        except ValueError as error:
            hint = "Leave it blank where the trip cannot be driven."
            raise InputError(sentences(str(error), hint), table.place(row, column)) from None

    cells = [[parsed(row, column) for column in columns] for row in rows]
    header = ["id", *(table.header[column] for column in columns)]
    understood = [[side[row][0], *values] for row, values in zip(rows, cells, strict=True)]
    log.understood[table.name] = Table(table.name, header, understood)
    km = np.array(cells, dtype=float).reshape(len(rows), len(columns))
    down, across = np.nonzero(~np.isnan(km))
    point = point[point != _SKIPPED]
    site = site[site != _SKIPPED]
    return point[down], site[across], km[down, across], np.full(len(down), np.nan)


def _look_up_labels(labels: list[tuple[str, Place]], index_of: Mapping[str, int], among: str) -> Ints:
    """The row of each id along one edge of a matrix. Each must be known, and stand there once."""
    seen: dict[str, Place] = {}
    for name, place in labels:
        if name not in index_of:
            raise InputError(unknown_id(name, index_of, among), place)
        if seen.setdefault(name, place) != place:
            raise InputError(msg("'{0}' is also in {1}. Keep one.", name, seen[name].cell), place)
    return np.array([index_of[name] for name, _ in labels], dtype=np.int64)
