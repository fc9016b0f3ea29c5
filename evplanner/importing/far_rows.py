"""Rows that lie far outside the study's area, as most of a national register does."""

import numpy as np

from evplanner.arrays import Ints, distinct_rows
from evplanner.building.places import Places
from evplanner.importing.target import Target
from evplanner.messages import msg
from evplanner.wording import named

_LEAST_MARGIN_KM = 10.0
_MARGIN_SPACINGS = 3
"""Where demand points lie far apart, the area reaches this many times their spacing beyond them."""
_SPACING_QUANTILE = 0.9


def far_rows(target: Target, places: Places, are_dropped: bool) -> Ints:
    """The records that lie far from every demand point. A warning names them."""
    from scipy.spatial import KDTree

    if target.demand is None or not places.axes:
        return np.zeros(0, dtype=np.int64)
    geometry = target.reference.geometry
    points = geometry.embed(target.demand.coordinates())
    points = points[distinct_rows(points)[0]]
    tree = KDTree(points)
    spacing = np.quantile(tree.query(points, k=2)[0][:, 1], _SPACING_QUANTILE) if len(points) > 1 else 0.0
    margin = max(_LEAST_MARGIN_KM, _MARGIN_SPACINGS * float(spacing))
    km = geometry.along_surface(tree.query(geometry.embed(places.coordinates()))[0])
    far = np.flatnonzero(km > margin)
    if len(far):
        unit = target.settings.length_unit
        rows = named("row", [str(places.table.place(places.rows[at]).row) for at in far[np.argsort(-km[far])]])
        fate = "They are left out." if are_dropped else "They are kept: check their coordinates, or leave them out."
        places.log.warnings.append(
            msg(
                "{0}: {1:,} of its {2:,} places lie far outside the study's area, {3} to {4} from the nearest "
                "demand point ({5}). {6}",
                places.table.file,
                len(far),
                len(km),
                unit.text(km[far].min()),
                unit.text(km.max()),
                rows,
                fate,
            )
        )
    return far
