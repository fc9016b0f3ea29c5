"""Which column of an imported table holds which field: as the user says, or by a guess that is noted."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from evplanner.building.demand import COUNTS
from evplanner.building.headers import candidates, find_header
from evplanner.building.outlines import outline_column
from evplanner.building.pairs import pair_column
from evplanner.errors import InputError
from evplanner.files.layout import is_figure
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import Field, cell_text, known_name
from evplanner.schema.headings import heading_of, key_of, names_a_share
from evplanner.schema.sheets import (
    DEGREE_AXES,
    DEMAND,
    DISTRICTS,
    KM_AXES,
    OUTLINE,
    PAIR_OF_UNKNOWN_ORDER,
    PAIRS,
    SITES,
)
from evplanner.wording import did_you_mean, listing

PAIRED = (*PAIRS, PAIR_OF_UNKNOWN_ORDER)
"""The fields that hold both coordinates in one column."""
_PLACING = {*KM_AXES, *DEGREE_AXES, *(each.name for each in PAIRED)}
_NAME = re.compile("name|nom|名")
_WARD = re.compile(
    r"(electoral)?(ward|borough|bezirk|stadtteil|ortsteil|arrondissement|quartier|barrio)(name|code)?|wd\d\dnm"
)
_ELECTRIC = re.compile(
    r"(?!.*(charg|point|station|range|kwh|rate|_per_|non_|bus|bike))(.*_)?(electri\w+|elektro\w*|plug_?in|[buz]l?evs?|evs?)(_.*)?"
)
_ROWS_LOOKED_AT = 20


def with_chosen(table: Table, fields: Sequence[Field], columns: Mapping[str, str | int | None]) -> Table:
    """The table with the user's choices in place of any that it had."""
    names = [field.name for field in (*fields, *(PAIRED if has_places(fields) else ()))]
    chosen: dict[str, int | None] = {}
    for typed, header in columns.items():
        name = next((each for each in names if key_of(each) in (key_of(typed), key_of(known_name(typed)))), None)
        if name is None:
            hint = msg("{0} It has {1}.", did_you_mean(typed, names), listing(names, len(names)))
            raise InputError(msg("{0} has no field '{1}'.{2}", table.name, typed, hint))
        column = header if isinstance(header, int) else find_header(table, header) if header else None
        if column is not None and column in chosen.values():
            raise InputError(msg("The column '{0}' is chosen for two fields. Give each its own.", table.header[column]))
        chosen[name] = column if column is None or column < len(table.header) else None
    if chosen.get("population") is not None:
        chosen.setdefault("vehicles", None)
    overruled = _PLACING if _PLACING & chosen.keys() else set()
    earlier = {name: at for name, at in table.chosen.items() if name not in overruled}
    earlier = {name: None if at in chosen.values() else at for name, at in earlier.items()}
    return replace(table, chosen=earlier | chosen)


def places_are_chosen(columns: Mapping[str, str | int | None]) -> bool:
    """Whether the user has said which column holds a coordinate."""
    return any(known_name(name) in _PLACING and header not in (None, "") for name, header in columns.items())


def has_places(fields: Sequence[Field]) -> bool:
    """Whether a sheet with these fields has coordinates."""
    return any(field.name in KM_AXES for field in fields)


def with_guesses(table: Table, fields: Sequence[Field], key: int | None) -> Table:
    """A GIS calls its id PLR_ID or GEOID, and a district's name NAME_2. `key` is the column that was joined on."""
    found = candidates(table, fields)
    free = [at for at in range(len(table.header)) if at not in {each[0] for each in found.values()}]
    guesses: dict[str, int | None] = {}
    # An alias such as code may well hold a kind, and not an id.
    has_ids = "id" in found and (key_of(table.header[found["id"][0]]) == "id" or _are_distinct(table, found["id"][0]))
    if has_places(fields) and not has_ids and "id" not in table.chosen:
        ids = (at for at in (key, *filter(lambda at: _is_called_id(table.header[at], table.name), free)) if at in free)
        guesses["id"] = next((at for at in ids if at is not None and _are_distinct(table, at)), None)
    if table.name in (DEMAND.name, SITES.name) and "district" not in {*found, *table.chosen}:
        wards = (at for at in free if _WARD.fullmatch(key_of(table.header[at])) and at not in guesses.values())
        guesses["district"] = min(wards, key=lambda at: "code" in key_of(table.header[at]), default=None)
    if table.name == DEMAND.name and "vehicles" not in found and not table.chosen.keys() & set(COUNTS):
        guesses["vehicles"] = _electric_column(table, free) if found.keys() & set(COUNTS) else None
    if table.name == DISTRICTS.name:
        guesses[OUTLINE.name] = None if OUTLINE.name in {*found, *table.chosen} else outline_column(table)
        names = [at for at in free if _NAME.search(table.header[at].casefold())]
        names = names or [at for at in free if _WARD.fullmatch(key_of(table.header[at]))]
        if "name" not in {*found, *table.chosen} and len(names) == 1:
            guesses["name"] = names[0]
    return replace(table, chosen=table.chosen | {name: at for name, at in guesses.items() if at is not None})


def _electric_column(table: Table, free: Sequence[int]) -> int | None:
    """A count of electric cars outranks one of all cars or of people."""
    rows = table.first_rows(_ROWS_LOOKED_AT)
    named = (at for at in free if _ELECTRIC.fullmatch("_".join(heading_of(table.header[at]).words)))
    found = [at for at in named if not names_a_share(table.header[at]) and any(is_figure(row[at]) for row in rows)]
    if len(found) > 1:
        headers = listing([f"'{table.header[at]}'" for at in found])
        message = msg("The columns {0} could each count the electric vehicles. Choose one.", headers)
        raise InputError(message, table.place(-1, found[1]), "Use --column vehicles=HEADER.")
    return next(iter(found), None)


def own_places(table: Table, fields: Sequence[Field]) -> dict[str, int | None]:
    """Return the columns that place a table's rows, as choices, so that a joined table gives neither coordinate."""
    return {name: at for name, at in columns_found(table, fields).items() if name in _PLACING}


def _is_called_id(header: str, sheet: str) -> bool:
    is_postcode = sheet == DEMAND.name and key_of(header) in ("postcode", "pcds", "zipcode")
    return heading_of(header).words[-1:] == ("id",) or key_of(header).startswith("geoid") or is_postcode


def _are_distinct(table: Table, column: int) -> bool:
    texts = [cell_text(table.rows[row][column]) for row in table.filled_rows()]
    return all(texts) and len(set(texts)) == len(texts)


def columns_found(table: Table, fields: Sequence[Field]) -> dict[str, int]:
    """The one column of each field, as far as that is clear. A column of pairs counts as a field."""
    found = candidates(table, fields)
    columns = {name: each[0] for name, each in found.items() if len(each) == 1 or name == "id"}
    if has_places(fields) and not columns.keys() & _PLACING and (pair := pair_column(table)):
        columns[pair[1] or PAIR_OF_UNKNOWN_ORDER.name] = pair[0]
    return columns


def is_placed(table: Table, fields: Sequence[Field]) -> bool:
    """Whether it has coordinates."""
    return bool(columns_found(table, fields).keys() & _PLACING)


def with_datum(table: Table, fields: Sequence[Field], system: str) -> Table:
    """With the datum named in the headers of its coordinates, so that they are converted to the study's."""
    columns = own_places(table, fields)
    header = [f"{text} ({system})" if at in columns.values() else text for at, text in enumerate(table.header)]
    return replace(table, header=header, chosen=table.chosen | columns)


def fields_first(table: Table, fields: Sequence[Field]) -> Table:
    """The columns that are used, in their usual order, then the user's others, and last an outline."""
    found = candidates(table, fields)
    rank = {found[field.name][0]: at for at, field in enumerate(fields) if field.name in found}
    rank |= dict.fromkeys(found.get(OUTLINE.name, ()), len(fields) + 1)
    order = sorted(range(len(table.header)), key=lambda at: rank.get(at, len(fields)))
    return Table(table.name, [table.header[at] for at in order], [[row[at] for at in order] for row in table.rows])
