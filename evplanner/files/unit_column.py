"""A sheet of settings with a column of units."""

import math

from evplanner.files.table import Book, Table
from evplanner.messages import msg
from evplanner.schema.field import cell_text, known_name
from evplanner.schema.header_matching import match_rank
from evplanner.schema.headings import is_unit, key_of
from evplanner.schema.numbers import tidied, to_number
from evplanner.schema.settings import SETTINGS, setting_name
from evplanner.schema.sheets import SETTINGS_SHEET
from evplanner.schema.units import with_any_unit

_HEADERS = ("unit", "units", "einheit", "unité", "unidad", "单位")


def move_units_into_values(table: Table, book: Book) -> None:
    """So 50 and 万元 become '50 万元'. No unit is left behind to scale a value that is changed later."""
    units = [at for at, header in enumerate(table.header) if known_name(header) in _HEADERS]
    names, values = (
        [at for at, header in enumerate(table.header) if match_rank(header, field) is not None]
        for field in SETTINGS_SHEET.columns[:2]
    )
    for row in table.rows if units and names and values else ():
        field = SETTINGS.get(setting_name(cell_text(row[names[0]])))
        value = cell_text(row[values[0]])
        unit = cell_text(row[units[0]])
        if not (field and field.holds_numbers and unit and value[-1:].isdigit() and math.isfinite(to_number(value))):
            continue
        named = with_any_unit(f"{value} {unit}", field.unit)
        # A cell that Excel shows as 8% holds 0.08 already.
        is_percentage = tidied(unit) == "%" and field.unit.startswith("share") and to_number(value) >= 1
        if is_percentage or (named and named[1] != 1):
            # In full, a number of Excel's such as 1.125 could be read in two ways.
            figure = f"{row[values[0]]:.12e}" if isinstance(row[values[0]], float) and "." in value else value
            row[values[0]] = f"{figure} {unit}"
            row[units[0]] = None
            book.notes.append(msg("{0}: {1} is read in {2}.", table.name, field.name, unit))
        elif not named and key_of(unit) and key_of(unit) not in key_of(field.unit) and (is_unit(unit) or "/" in unit):
            book.warnings.append(
                msg("{0}: the unit '{1}' of {2} is not used. Check its value.", table.name, unit, field.name)
            )
