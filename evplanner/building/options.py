"""The settings that a kept plan was found under: how they differ between plans, and putting them back."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from evplanner.building.settings import change_setting, setting_values
from evplanner.files.table import Table
from evplanner.schema.field import Cell, Field, as_cell, cell_text
from evplanner.schema.origins import SOURCE_OF
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import CHARGERS, LEVELS, SETTINGS_SHEET, SHEETS, TARGETS, USES, YEARS
from evplanner.scoring.evaluator import Evaluation

_KEYS = {
    YEARS.name: ("year",),
    TARGETS.name: ("metric", "use", "where", "year"),
    USES.name: ("name",),
    CHARGERS.name: ("name",),
    LEVELS.name: ("name",),
}
"""The columns that tell the rows of each sheet apart."""
_OF_THE_DATA = ("format", "credits", "coordinates", "xy_unit", "epsg")
"""These settings say how to read the other sheets, and so always follow them."""


class Difference(NamedTuple):
    """A figure that is not the same for all of some plans, with its cell for each."""

    field: Field
    row: str
    """Which row of its sheet it is in. Blank for a setting."""
    cells: list[Cell]


def _figures(tables: Sequence[Table]) -> Iterator[tuple[tuple[str, str, str], Cell]]:
    for table in tables:
        if table.name == SETTINGS_SHEET.name:
            values = setting_values(table).items()
            yield from (((table.name, "", name), cell) for name, cell in values if name not in _OF_THE_DATA)
            continue
        for row in table.rows:
            cells = dict(zip(table.header, row, strict=True))
            key = ", ".join(filter(None, (cell_text(cells.pop(name, None)) for name in _KEYS[table.name])))
            own = (name for name in cells if name != "note" and not name.startswith(SOURCE_OF))
            yield from (((table.name, key, name), cells[name]) for name in own)


def differences_between(plans: Sequence[Evaluation]) -> list[Difference]:
    """Return the figures that these plans were not all found under, the settings first."""
    each = [dict(_figures(plan.settings_found_under)) for plan in plans]
    found = []
    for sheet, row, name in dict.fromkeys(key for figures in each for key in figures):
        fields = SETTINGS if sheet == SETTINGS_SHEET.name else {one.name: one for one in SHEETS[sheet].columns}
        if field := fields.get(name):
            blank = field.default if sheet == SETTINGS_SHEET.name else None
            cells = [as_cell(blank if (cell := figures.get((sheet, row, name))) is None else cell) for figures in each]
            found += [Difference(field, row, cells)] if len(set(map(cell_text, cells))) > 1 else []
    return found


def has_other_settings(plan: Evaluation) -> bool:
    """Return whether the plan was found under other settings than its study has."""
    return bool(plan.found_under and differences_between([plan, replace(plan, found_under=())]))


def with_settings_of(plan: Evaluation, tables: Mapping[str, Table]) -> list[Table]:
    """Return the sheets that put back what the plan was found under, in place of those among `tables`."""
    then = {table.name: table.copy() for table in plan.settings_found_under}
    emptied = (Table(name, list(tables[name].header), []) for name in _KEYS if name in tables and name not in then)
    now = setting_values(tables[SETTINGS_SHEET.name]) if SETTINGS_SHEET.name in tables else {}
    was = setting_values(then[SETTINGS_SHEET.name])
    for name in (name for name in _OF_THE_DATA if name in now and now[name] != was.get(name)):
        change_setting(then[SETTINGS_SHEET.name], name, now[name])
    return [*then.values(), *emptied]
