"""A file as Districts, and giving each place the district whose outline it lies in."""

from dataclasses import replace

import numpy as np

from evplanner.building.city import name_key
from evplanner.building.outlines import outlines_in
from evplanner.files.layers import WGS84_AXES
from evplanner.files.shapes import as_outlines, points_within, sizes_of
from evplanner.importing import merging
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import NOT_USED
from evplanner.schema.sheets import DEMAND, DISTRICTS, OUTLINE, SITES

_GAP_SHARE = 0.002
"""Of a district's size. Simplified outlines leave gaps this narrow between neighbours."""


def dissolved(rows: Rows, areas: np.ndarray) -> Rows:
    """One row for each name, whose outline holds all the areas of that name."""
    import shapely

    groups = merging.groups_by(merging.keys_of(rows))
    united = np.array([shapely.union_all(areas[group]) for group in groups])
    gaps = _GAP_SHARE * sizes_of(united) * [len(group) > 1 for group in groups]
    closed = shapely.buffer(shapely.buffer(united, gaps, join_style="mitre"), -gaps, join_style="mitre")
    names = [rows.cells("name")[group[0]] for group in groups] if len(groups) < len(areas) else rows.cells("name")
    districts = merging.one_row_each(rows, groups)
    districts.keep_columns([at for at, text in enumerate(districts.table.header) if text not in WGS84_AXES])
    districts.table.set_column("name", names)
    districts.table.set_column(OUTLINE.name, as_outlines(np.where(shapely.is_empty(closed), np.array(None), closed)))
    return replace(districts, xy=points_within(closed))


def give_districts(target: Target, anew: bool) -> None:
    """Fill the column district of Demand and Sites, where it is blank or names no listed one; or everywhere, `anew`."""
    import shapely

    districts = target.rows(DISTRICTS.name)
    if districts is None or not any(districts.cells(OUTLINE.name)):
        return
    areas = outlines_in(districts.table, target.reference.frame)
    tree = shapely.STRtree(areas)
    names = districts.cells("name")
    listed = set(map(name_key, map(cell_text, names)))
    for rows in filter(None, map(target.rows, (DEMAND.name, SITES.name))):
        if not rows.axes:
            continue
        places = shapely.points(rows.frame.written(rows.xy))
        asked, found = tree.query_nearest(places, max_distance=_GAP_SHARE * sizes_of(areas).max())
        # Where outlines overlap, the smaller is the more exact.
        order = np.argsort(-shapely.area(areas[found]), kind="stable")
        within = dict(zip(asked[order].tolist(), found[order].tolist(), strict=True))
        was = rows.cells("district")
        cells: list[Cell] = [each if each and name_key(cell_text(each)) in listed else None for each in was]
        for at, status in enumerate(rows.cells("status")):
            if status == "rival":
                cells[at] = was[at]
            elif at in within and (anew or not cells[at]):
                cells[at] = names[within[at]]
        if cells != was:
            _write_districts(target, rows, was, cells)


def _write_districts(target: Target, rows: Rows, was: list[Cell], cells: list[Cell]) -> None:
    table = rows.table
    changed = sum(old not in (None, new) for old, new in zip(was, cells, strict=True))
    if changed:
        header = f"district {NOT_USED}"
        table.set_column(header, [old or older for old, older in zip(was, rows.cells(header), strict=True)])
        target.log.warnings.append(
            msg(
                "{0}: rows whose district is changed to follow the outlines: {1:,}. The old names are under '{2}'.",
                table.name,
                changed,
                header,
            )
        )
    table.set_column("district", cells)
    given = sum(old != new and new is not None for old, new in zip(was, cells, strict=True))
    target.log.notes.append(msg("{0}: rows that are given the district that they lie in: {1:,}.", table.name, given))
    target.put(table)
