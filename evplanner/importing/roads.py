"""A file as Roads, with the Nodes that come with it."""

from dataclasses import replace

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from evplanner.arrays import Bools
from evplanner.building.roads import RoadSheets, read_road_sheets
from evplanner.errors import InputError
from evplanner.files.shapes import as_wkt, shapes_in
from evplanner.files.table import Book, Table
from evplanner.importing import merging
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import NODES, ROADS

_FEWEST_NODES = 200
"""A part of a network that has fewer, where another has more, is a car park, a yard or the edge of the extract."""
_MOST_STRAY_SHARE = 0.2
"""With more, the lines were not made for routing."""


def network_rows(
    target: Target, links: Table, nodes: Table, settings: Settings, is_from_lines: bool
) -> tuple[Rows, Rows]:
    """The links and the nodes. Of a network that is made from lines, only the parts that one can enter and leave."""
    log = target.log
    sheets = read_road_sheets(Book("", {ROADS.name: links, NODES.name: nodes}), log, settings, target.reference)
    if sheets is None:
        raise InputError("There are no links. Choose a file that has some.", links.place())
    sheets.nodes.check_axes(target.axes)
    link_rows = Rows.of(sheets.links)
    node_rows = Rows.of(sheets.nodes)
    if not is_from_lines:
        return link_rows, node_rows
    drivable, walkable, one_way = (
        np.array(sheets.links[name], dtype=bool) for name in ("drivable", "walkable", "one_way")
    )
    kept = _in_large_parts(sheets, drivable, one_way)
    stray = int((drivable & ~kept).sum())
    if stray > _MOST_STRAY_SHARE * drivable.sum():
        log.warnings.append(
            msg(
                "Roads: {0:,} of the {1:,} links lie in small pieces. Lines meet only where they share a point: "
                "split them at their junctions in your GIS, or use an OpenStreetMap extract.",
                stray,
                drivable.sum(),
            )
        )
        kept = drivable
    elif stray:
        log.notes.append(
            msg(
                "Roads: links that a car cannot both enter and leave are left out: {0:,} of {1:,}.",
                stray,
                drivable.sum(),
            )
        )
    if {"drivable", "walkable"} & set(link_rows.table.header):
        # A home beside a scrap of footway would be cut off from every socket.
        walkable = _in_large_parts(sheets, walkable, np.zeros_like(one_way))
        for name, is_open in (("drivable", kept), ("walkable", walkable)):
            link_rows.table.set_column(name, np.where(is_open, "yes", "no").tolist())
        kept = kept | walkable
    in_use = np.unique(np.append(sheets.tail[kept], sheets.head[kept]))
    return link_rows.taken(np.flatnonzero(kept).tolist()), node_rows.taken(in_use.tolist())


def _in_large_parts(sheets: RoadSheets, is_open: Bools, one_way: Bools) -> Bools:
    """Which open links have both ends in large strongly connected components. All of them, if none is large."""
    two_way = is_open & ~one_way
    ends = np.append(sheets.tail[is_open], sheets.head[two_way]), np.append(sheets.head[is_open], sheets.tail[two_way])
    graph = coo_array((np.ones(len(ends[0]), dtype=bool), ends), shape=(len(sheets.nodes),) * 2)
    part = connected_components(graph, connection="strong")[1]
    is_large = np.bincount(part)[part] >= _FEWEST_NODES
    is_large |= not is_large.any()
    return is_open & is_large[sheets.tail] & is_large[sheets.head]


def add_nodes(target: Target, new: Rows, links: Rows | None, by_place: bool, replaces: bool) -> Rows | None:
    """A new node that is an old one is not added. Returns the links, with their ends' ids in the study."""
    old = None if replaces else target.rows(NODES.name)
    if old is None:
        target.put(new.table)
        return links
    ids = list(map(cell_text, new.cells("id")))

    def keys(rows: Rows) -> list[object]:
        places = merging.place_keys(rows)
        return list(places) if by_place else list(zip(rows.cells("id"), places, strict=True))

    known = dict(zip(keys(old), map(cell_text, old.cells("id")), strict=True))
    same = {name: known[key] for name, key in zip(ids, keys(new), strict=True) if key in known}
    fresh = merging.in_frame_of(old, new.taken([at for at, name in enumerate(ids) if name not in same]))
    wanted = fresh.cells("id")
    given = merging.free_ids(set(map(cell_text, old.cells("id"))), wanted)
    if links is None and given != wanted:
        taken = next(was for was, name in zip(wanted, given, strict=True) if was != name)
        raise InputError(
            msg("The study has the node '{0}' at another place. Replace the nodes, or give these other ids.", taken)
        )
    fresh.table.set_column("id", list(given))
    target.put(merging.stacked(old.table, fresh.table))
    if links is None:
        return None
    name_of: dict[Cell, Cell] = {**dict(zip(wanted, given, strict=True)), **same}  # type: ignore[dict-item]
    table = replace(links.table, header=list(links.table.header))
    for end in ("from", "to"):
        table.set_column(end, [name_of[name] for name in links.cells(end)])
    if old.frame != new.frame and any(links.cells("course")):
        courses = shapely.transform(
            shapes_in(links.cells("course")), lambda xy: old.frame.to_own(new.frame.from_own(xy))
        )
        table.set_column("course", as_wkt(courses))
    return replace(links, table=table)


def add_links(target: Target, new: Rows, replaces: bool) -> Rows:
    """Returns the links that were added."""
    old = None if replaces else target.rows(ROADS.name)
    if old:
        new = merging.without_repeats(old, new, target.log)
        there, here = (
            list(map(frozenset, zip(rows.cells("from"), rows.cells("to"), strict=True))) for rows in (old, new)
        )
        if twins := sum(map(set(there).__contains__, here)):
            target.log.warnings.append(
                msg(
                    "Roads: {0:,} of the {1:,} new links join nodes that the study links already, and drivers take"
                    " the faster. If the file is a newer map of the same roads, replace, and do not add.",
                    twins,
                    len(here),
                )
            )
    target.put(merging.stacked(old.table, new.table) if old else new.table)
    return new
