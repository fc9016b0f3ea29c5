"""Doubts about a table of demand that can be read, but may count the wrong thing or count it twice."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.places import Places
from evplanner.errors import InputError
from evplanner.files.layout import is_figure
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import cell_text, plain_name
from evplanner.schema.headings import NOT_USED, heading_of, is_another_measure, names_a_share
from evplanner.wording import figure, listing

_ELECTRIC = re.compile(r"(^|_)(b|ph)?evs?(_|$)|electri|elektr|électri|eléctri|电动|新能源")
_NO_COUNT_OF_CARS = re.compile("charg|station|lade|充电|range|reichweite|续航")
_DATE = re.compile(r"(19|20)\d\d([-/.年 ]? ?q?\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d", re.IGNORECASE)
_OF_FUEL = re.compile(
    "fuel|powertrain|propulsion|kraftstoff|antrieb|carbura|energie|énergie|combustible|燃料|能源|动力"
)
_BURNS = re.compile(
    r"(?!.*(plug|phev|rechargeable|插电))(gasoline|petrol|diesel|benzin|essence|gazole|汽油|柴油|hybride?|hev|flex.fuel"
    r"|natural gas|lpg|cng)( .*)?",
    re.IGNORECASE,
)
_MOST_DISTINCT_PLACES = 2 / 3
"""As a share of the rows. With more, a few rows just happen to share a place."""
_ROWS_LOOKED_AT = 50


def check_is_electric(table: Table, columns: Sequence[int]) -> None:
    """Raise an InputError if one of these columns says that some rows are cars that cannot be plugged in."""
    for at in columns:
        rows = {cell_text(table.rows[row][at]): row for row in reversed(table.filled_rows())}
        if burning := sorted(filter(_BURNS.fullmatch, rows), key=rows.__getitem__):
            text = (
                "Some rows have '{0}' under '{1}', and would count as electric vehicles. Keep only the electric ones."
            )
            message = msg(text, listing(burning, most=6, joiner="or"), table.header[at])
            raise InputError(
                message, table.place(rows[burning[0]], at), "Use evplanner import with --where HEADER=VALUE."
            )


def doubts_about_demand(points: Places, vehicles: Floats) -> Iterator[str]:
    """A warning each for electric cars in a column that is not used, and for places that are listed again and again.

    A file whose vehicles are partly petrol cars is refused. A sheet of a saved study has no file, and must open.
    """
    unused = [at for at, header in enumerate(points.table.header) if at not in points.columns.values() and header]
    if points.table.file and "vehicles" in points.columns:
        check_is_electric(points.table, [at for at in unused if _OF_FUEL.search(points.table.header[at].casefold())])
    yield from _electric_ones(points, unused)
    yield from _repeated_places(points, vehicles, unused)


def _electric_ones(points: Places, unused: list[int]) -> Iterator[str]:
    table = points.table
    if "vehicles" not in points.columns or "vehicles" in table.chosen:
        return
    used = table.header[points.columns["vehicles"]]
    for at in () if _ELECTRIC.search(plain_name(used)) else unused:
        header = table.header[at]
        name = plain_name(header)
        is_a_count = not (names_a_share(header) or is_another_measure(heading_of(header).remark, "vehicles"))
        is_electric = _ELECTRIC.search(name) and not _NO_COUNT_OF_CARS.search(name) and not header.endswith(NOT_USED)
        if is_electric and is_a_count and any(is_figure(row[at]) for row in table.rows[:_ROWS_LOOKED_AT]):
            yield (
                msg(
                    "Demand: '{0}' is read as the electric vehicles, and '{1}' is not used. If that is the right "
                    "one, give it the header vehicles.",
                    used,
                    header,
                )
            )
            return


def _repeated_places(points: Places, vehicles: Floats, unused: list[int]) -> Iterator[str]:
    xy = points.coordinates()
    if np.isnan(xy).any():
        return
    places = len(np.unique(xy[:, 0] + 1j * xy[:, 1]))
    if places > _MOST_DISTINCT_PLACES * len(xy):
        return
    text = msg("Demand: its {0:,} rows repeat only {1:,} places, and all of them are added up.", len(xy), places)
    for at in unused:
        dates = np.array([cell_text(cell) for cell in points.cells(at)])
        if len(set(dates)) > 1 and all(map(_DATE.fullmatch, set(dates))):
            latest = max(set(dates), key=lambda date: (re.findall(r"\d{4}", date), date))
            count = figure(vehicles[dates == latest].sum())
            header = points.table.header[at]
            cure = msg("If they are counts over time, keep one '{0}'.", header)
            yield msg("{0} {1} The rows of {2} have {3} vehicles.", text, cure, latest, count)
            return
    if "id" not in points.columns:
        yield msg("{0} Check that no place is listed twice.", text)
