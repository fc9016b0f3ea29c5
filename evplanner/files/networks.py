"""Lines as the sheets Nodes and Roads. They meet only where they share a vertex, so a bridge is no junction."""

from collections.abc import Mapping, Sequence

import numpy as np

from evplanner.arrays import Ints
from evplanner.files.grid import Grid, check_extent, grid_of
from evplanner.files.shapes import as_wkt
from evplanner.geometry import Geometry
from evplanner.polylines import Polylines
from evplanner.progress import READING, report
from evplanner.schema.field import Cell
from evplanner.schema.sheets import NODES, ROADS

LINK_FIELDS = ("from", "to", "km", "course")
"""The columns of Roads that the lines themselves give."""
_LINKS_AT_ONCE = 50_000


def network_grids(
    lines: Polylines,
    columns: Mapping[str, Sequence[Cell]],
    axes: Sequence[str],
    file: str,
    in_degrees: bool = True,
    node_ids: Ints | None = None,
) -> list[Grid]:
    """`columns` have a cell for each line, and `axes` are the headers of the coordinates.

    `node_ids` say which vertices are the same, and name the nodes. Without them, the coordinates do.
    """
    keys = lines.xy[:, 0] + 1j * lines.xy[:, 1] if node_ids is None else node_ids
    _, first_use, place, uses = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    # A grid's unit is not known here, so its lines are cut into straight links, which are measured later.
    is_node = (uses[place] > 1) | (not in_degrees)
    is_node[lines.first] = is_node[lines.last] = True
    cuts = np.flatnonzero(is_node)
    line = lines.line_of_vertex[cuts]
    continues = line[:-1] == line[1:]
    first = cuts[:-1][continues]
    last = cuts[1:][continues]
    check_extent(file, len(first) + 1, len(LINK_FIELDS) + len(columns), "Take a smaller area, or only the main roads.")

    nodes = np.unique(first_use[place[cuts]])
    names = [f"N{at}" for at in range(1, len(nodes) + 1)] if node_ids is None else list(map(str, node_ids[nodes]))
    name_at = np.full(len(uses), None)
    name_at[place[nodes]] = names
    links = lines.spans(first, last)
    with np.errstate(invalid="ignore"):
        km = links.lengths(Geometry(degrees=True)).tolist() if in_degrees else [None] * len(links)
    own = name_at[place[first]].tolist(), name_at[place[last]].tolist(), km, _courses(links, file)
    line_of_link = line[:-1][continues].tolist()
    copied = {header: [cells[at] for at in line_of_link] for header, cells in columns.items()}
    return [
        grid_of(NODES.name, {"id": names, **dict(zip(axes, lines.xy[nodes].T.tolist(), strict=True))}, file),
        grid_of(ROADS.name, dict(zip(LINK_FIELDS, own, strict=True)) | copied, file),
    ]


def _courses(links: Polylines, file: str) -> list[Cell]:
    """As WKT, or None for a link that is straight."""
    courses = np.full(len(links), None)
    bent = np.flatnonzero(links.sizes > 2)
    for start in range(0, len(bent), _LINKS_AT_ONCE):
        report(READING, file, start / len(bent))
        some = bent[start : start + _LINKS_AT_ONCE]
        courses[some] = as_wkt(links.taken(some).shapes())
    return list(courses)
