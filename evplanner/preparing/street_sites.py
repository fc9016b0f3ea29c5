"""Candidate sites along the residential streets."""

from collections import Counter

import numpy as np

from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing import by_use, districts, sites
from evplanner.importing.request import Request
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.preparing.streets import place_around, street_points
from evplanner.schema.field import Cell
from evplanner.schema.sheets import SITES


def along_streets(target: Target, metres: float, request: Request) -> Rows:
    """Add a site about every so many metres, for the request's uses or else the first that walks. Returns them."""
    if target.demand is None:
        raise InputError("The study has no demand with coordinates. Add the demand first.")
    uses = by_use.named_uses(target, request) or sorted(target.uses, key=lambda use: not use.walks)[:1]
    xy, streets, is_clear = street_points(target, metres)
    is_near = place_around(target.reference.geometry, target.demand.coordinates(), xy) >= 0
    kept = np.flatnonzero(is_clear & is_near)
    if not len(kept):
        raise InputError("No residential street lies near the demand. Check that the roads are of the same place.")
    if blocked := int((is_near & ~is_clear).sum()):
        target.log.notes.append(msg("Sites: places at a junction or beside a main road are left out: {0:,}.", blocked))
    frame = target.reference.frame
    counts: Counter[str] = Counter()
    rows: list[list[Cell]] = []
    for at, place in zip(kept.tolist(), frame.to_own(xy[kept]).round(7).tolist(), strict=True):
        street = streets[at] or "Kerb"
        counts[street] += 1
        rows.append([f"{street} {counts[street]}", *place, streets[at] or None])
    new = Rows(Table(SITES.name, ["id", *frame.own_headers, "street"], rows), xy[kept], frame, list(frame.own_headers))
    new.keep_columns(list(range(len(new.table.header) - (not any(streets)))))
    new = by_use.for_each(new, uses, "id") if uses else new
    added = sites.add_sites(target, new, request, False, uses, merges_all=True)
    districts.give_districts(target, anew=False)
    return added
