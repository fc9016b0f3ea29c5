"""The column hour of Profile, as people write it: 8:00, 8-9, 8 pm, or from 1 to 24."""

import re

from evplanner.building.headers import candidates
from evplanner.files.table import Table
from evplanner.model.study import HOURS
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.numbers import tidied
from evplanner.schema.sheets import PROFILE

_TIME = r"(\d\d?)(?:[:.]00(?::00)?|h00)? ?(am|pm|h|uhr|点|时)?"
# Excel keeps a time of day on its own first date.
_HOUR = re.compile(rf"(?:1899-12-3\d )?{_TIME}(?: ?(?:-|~|to|至|到) ?{_TIME})?")
_MIDNIGHT_AT_THE_END = re.compile(r"1900-01-01( 00:00:00)?|1 day, 0:00:00")
_NOON = 12


def _hour_in(cell: Cell) -> tuple[int, bool] | None:
    """The hour that a cell names, and whether it is the start of a range. None if it names none."""
    text = tidied(cell_text(cell)).casefold()
    if _MIDNIGHT_AT_THE_END.fullmatch(text):
        return HOURS, False
    found = _HOUR.fullmatch(text)
    if not found:
        return None
    hour = int(found[1])
    if found[2] in ("am", "pm"):
        hour = hour % _NOON + _NOON * (found[2] == "pm")
    elif found[4] in ("am", "pm"):
        end = int(found[3]) % _NOON + _NOON * (found[4] == "pm")
        hour = (end - 1) % HOURS if (end - 1 - hour) % _NOON == 0 else hour
    return hour, found[3] is not None


def with_plain_hours(table: Table, notes: list[str]) -> Table:
    """A copy with each hour that is understood as its start, from 0 to 23. Other cells stay, to be refused."""
    table = table.copy()
    for column in candidates(table, PROFILE.columns).get("hour", ())[:1]:
        found = [(row, named) for row in table.rows if (named := _hour_in(row[column]))]
        lone = {hour for _, (hour, is_range) in found if not is_range}
        counts_from_one = {1, HOURS} <= lone and 0 not in lone
        if counts_from_one:
            notes.append("Profile counts its hours from 1 to 24, so each is read as the hour that ends then.")
        for row, (hour, is_range) in found:
            row[column] = hour - (counts_from_one and not is_range)
    return table
