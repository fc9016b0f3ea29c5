"""Each way to prepare a study, as an addition to its book. The geometry is loaded only when one is taken."""

from collections import Counter

from evplanner.files.table import Book
from evplanner.importing.addition import Addition, changed
from evplanner.importing.data_file import DataFile
from evplanner.importing.request import Request
from evplanner.importing.target import Target
from evplanner.schema.sheets import DEMAND

USUAL_SPREAD_METRES = 100
USUAL_SITE_METRES = 150


def spread_demand(base: Book, over: DataFile | float, request: Request) -> Addition:
    """Share each area's demand among the points of a file, or among points so many metres apart along its streets."""
    from evplanner.preparing import spread

    def step(addition: Addition, target: Target) -> None:
        rows = (
            spread.over_file(target, over, request)
            if isinstance(over, DataFile)
            else spread.along_streets(target, over)
        )
        addition.added = Counter({DEMAND.name: len(rows.xy)})

    return changed(base, request, step)


def sites_along_streets(base: Book, metres: float, request: Request) -> Addition:
    """Add candidate sites so many metres apart along the residential streets."""
    from evplanner.preparing import street_sites

    def step(addition: Addition, target: Target) -> None:
        addition.places = street_sites.along_streets(target, metres, request).xy
        addition.added = Counter(candidate=len(addition.places))

    return changed(base, request, step)
