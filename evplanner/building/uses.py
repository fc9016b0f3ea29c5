"""The Uses sheet, and the columns that name its rows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.arrays import Ints
from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog, Records
from evplanner.building.settings import check_together, setting_place
from evplanner.errors import InputError
from evplanner.files.table import Book
from evplanner.messages import msg
from evplanner.model.uses import Use
from evplanner.schema.field import Cell, Field, cell_text, is_blank
from evplanner.schema.headings import key_of
from evplanner.schema.metrics import of_use, use_of, without_use
from evplanner.schema.numbers import tidied
from evplanner.schema.settings import ON_FOOT, SETTINGS, USE_SETTINGS, Settings, setting_name
from evplanner.schema.sheets import DEMAND, USES, share_of_use
from evplanner.wording import did_you_mean, listing

MOST_USES = 12
EVERY_USE = -1
"""In place of a row of Uses, for a blank cell that stands for all."""


def read_uses(book: Book, settings: Settings, log: BuildLog) -> tuple[tuple[Use, ...], Records | None]:
    """Return the uses, and the records that they were read from. There are none in a study without the sheet."""
    table = book.filled(USES.name)
    if table is None:
        return (), None
    records = Records(table, USES.columns, log).raise_first_error()
    if len(records) > MOST_USES:
        raise InputError(msg("There are {0:,} uses. List at most {1}.", len(records), MOST_USES), table.place())
    _check_names(records)
    for at, header in enumerate(table.header):
        if at not in records.columns.values() and setting_name(header) in SETTINGS and any(records.cells(at)):
            cure = "Enter it in Settings, or limit one use in Targets, and remove this column."
            raise InputError(msg("{0} is for the whole study. {1}", setting_name(header), cure), table.place(-1, at))
    for name in sorted(book.changed_settings & set(USE_SETTINGS)):
        if None not in records[name]:
            log.warnings.append(
                msg(
                    "{0} has no effect, since each use has its own. Name one, as in {1}.",
                    name,
                    of_use(records["name"][0], name),
                )
            )
    records.keep_as_understood()
    records.warn_of_unused_figures()
    return tuple(_use(records, index, settings) for index in range(len(records))), records


def _check_names(records: Records) -> None:
    first: dict[str, int] = {}
    for index, name in enumerate(records["name"]):
        if not key_of(name) or set(tidied(name)) & set(",;、"):
            records.add_error(
                index, "name", msg("The name is '{0}'. Give it a letter or a digit, and no , or ;.", name)
            )
        elif first.setdefault(key_of(name), index) != index:
            also = records.place(first[key_of(name)], "name").cell
            records.add_error(index, "name", msg("The name '{0}' is also in {1}. Give each use its own.", name, also))
    records.raise_first_error()


def _use(records: Records, index: int, whole: Settings) -> Use:
    own: dict[str, Any] = {name: records[name][index] for name in USE_SETTINGS if records[name][index] is not None}
    walks = records["travel"][index] == "walk"
    replacing: dict[str, Any] = (ON_FOOT if walks else {}) | own
    settings = replace(whole, **replacing)
    if walks:
        radius = own.get("cover_radius", settings.speed * settings.reach_minutes / 60)
        settings = replace(settings, cover_radius=radius, use_congestion=False)
    if own.keys() & {"battery_kwh", "soc_start", "soc_end"} and "kwh_per_visit" not in own and whole.kwh_per_visit:
        records.log.warnings.append(
            msg(
                "Uses: the battery of {0} has no effect, since Settings has a kwh_per_visit. Give the use its own "
                "kwh_per_visit.",
                records["name"][index],
            )
        )
    check_together(settings, {name: records.place(index, name) for name in own})
    return Use(records["name"][index], index, settings, walks, records["visits_per_charger"][index], frozenset(own))


def use_named(name: str, uses: Sequence[Use]) -> Use:
    """Return the use of this name, whatever its case and spacing. A ValueError says what to enter instead."""
    found = next((use for use in uses if key_of(use.name) == key_of(name)), None)
    if found is not None:
        return found
    names = [use.name for use in uses]
    if not names:
        raise ValueError(
            msg("The use '{0}' is not listed, since there is no sheet Uses. Add it, or take '{0}' out.", name)
        )
    hint = did_you_mean(name, names) or msg(" Add it there, or enter {0}.", listing(names, MOST_USES, "or"))
    raise ValueError(msg("The use '{0}' is not listed in Uses.{1}", name, hint))


def use_column(records: Records, uses: Sequence[Use], blank: int = 0) -> Ints:
    """Return the row of Uses that each record names. A name that is not listed is an InputError."""
    given = records.values.get("use", [None] * len(records))
    index_of: dict[str | None, int] = {None: blank}
    faults = {}
    for name in set(given) - {None}:
        try:
            index_of[name] = use_named(name, uses).index
        except ValueError as error:
            faults[name] = str(error)
    for row, name in enumerate(given if faults else ()):
        if name in faults:
            records.add_error(row, "use", faults[name])
    records.raise_first_error()
    return np.array([index_of[name] for name in given], dtype=np.int64)


def objectives_among(book: Book, objectives: Sequence[str], uses: Sequence[Use]) -> tuple[str, ...]:
    """Return the objectives with each use's name as Uses spells it."""
    try:
        return tuple(
            of_use(use_named(use_of(name), uses).name, without_use(name)) if use_of(name) else name
            for name in objectives
        )
    except ValueError as error:
        raise InputError(msg("In objectives: {0}", error), setting_place(book, "objectives")) from None


def objectives_of(use: Use, objectives: Sequence[str]) -> tuple[str, ...]:
    """Return the objectives that count this use, under their plain names. With none, its stations are for profit."""
    own = (without_use(name) for name in objectives if use_of(name) in ("", use.name))
    return tuple(dict.fromkeys(own)) or ("profit",)


def column_of_use(name: str) -> Field | None:
    """Return the column of Uses that a name such as kerb.price_per_kwh stands for, or None if it is no such name."""
    column = setting_name(without_use(name))
    return next((each for each in USES.columns[1:] if each.name == column and use_of(name)), None)


def change_use(book: Book, name: str, value: Cell) -> None:
    """Check a value, and write it into the cell of Uses that a name such as kerb.price_per_kwh stands for."""
    field = column_of_use(name)
    assert field is not None
    table = book.filled(USES.name)
    columns = candidates(table, USES.columns) if table else {}
    rows = (
        [at for at, row in enumerate(table.rows) if key_of(cell_text(row[columns["name"][0]])) == key_of(use_of(name))]
        if table and "name" in columns
        else []
    )
    if table is None or not rows:
        raise InputError(
            msg(
                "{0} is of the use '{1}', which is not listed in Uses. Correct it, or add it there.", name, use_of(name)
            )
        )
    try:
        stored = None if is_blank(value) else field.stored(value)
    except ValueError as error:
        raise InputError(str(error)) from None
    table = book.tables[USES.name] = table.copy()
    if field.name not in columns:
        table.set_column(field.name, [None] * len(table.rows))
    table.rows[rows[0]][columns.get(field.name, [-1])[0]] = stored


def overruled_share(book: Book, name: str) -> list[str]:
    """Return a warning if `name` is a use's share, and Demand gives the points their own."""
    column = share_of_use(use_of(name))
    if without_use(name) != "share" or not candidates(book.tables[DEMAND.name], [column]):
        return []
    return [msg("{0} counts only where Demand's column {1} is blank.", name, column.name)]
