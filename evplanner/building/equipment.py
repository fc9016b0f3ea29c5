"""The Chargers and Levels sheets."""

from collections.abc import Iterator, Sequence
from typing import Any

from evplanner.arrays import Ints
from evplanner.building.records import BuildLog, Records, unknown_id
from evplanner.building.uses import use_column
from evplanner.errors import InputError
from evplanner.files.table import Book, Table
from evplanner.messages import Code, msg
from evplanner.model.equipment import DEFAULT_CHARGER, Charger, Design, Equipment, Level
from evplanner.model.uses import Use
from evplanner.schema.chinese import NAMES
from evplanner.schema.field import Field
from evplanner.schema.headings import key_of
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import CHARGERS, LEVELS, MOST_CHARGERS, PLAN, SITES, STATION_FIGURES, Sheet
from evplanner.wording import exact_figure

MOST_CHARGER_TYPES = 12


def _taken_names() -> set[str]:
    """A charger's name heads a column of Sites and of a plan, so it must differ from their other headers."""
    columns = (*SITES.columns, *PLAN.columns, *STATION_FIGURES)
    return {key_of(name) for column in columns for name in (column.name, NAMES.get(column.name, ""))}


def build_equipment(book: Book, settings: Settings, log: BuildLog, uses: tuple[Use, ...] = ()) -> Equipment:
    """The types of charger and the levels. With neither sheet, there is one default type of charger."""
    charger_table = book.filled(CHARGERS.name)
    level_table = book.filled(LEVELS.name)
    if charger_table is None and level_table is None:
        names = [column.name for column in CHARGERS.columns if column.required]
        default = DEFAULT_CHARGER
        charger_table = Table(CHARGERS.name, names, [[getattr(default, name) for name in names]])
        log.notes.append(
            msg(
                "With no Chargers sheet, stations have {0} to {1} '{2}' chargers of {3:g} kW at {4:,.0f} each.",
                default.min,
                default.max,
                default.name,
                default.kw,
                default.price,
                code=Code.DEFAULT_USED,
            )
        )
    chargers = _chargers(_named_rows(charger_table, CHARGERS, log), uses) if charger_table else ()
    levels = _levels(_named_rows(level_table, LEVELS, log), settings, uses) if level_table else ()
    return Equipment(chargers, levels, settings, uses)


def _named_rows(table: Table, sheet: Sheet, log: BuildLog) -> Records:
    records = Records(table, sheet.columns, log).raise_first_error()
    records.index_by("name")
    records.keep_as_understood()
    return records


def _fields_by_row(records: Records, uses: Sequence[Use]) -> Iterator[dict[str, Any]]:
    for at, use in enumerate(use_column(records, uses).tolist()):
        yield {name: records[name][at] for name in records.fields} | {"use": use}


def _chargers(records: Records, uses: Sequence[Use]) -> tuple[Charger, ...]:
    chargers = tuple(Charger(**fields) for fields in _fields_by_row(records, uses))
    taken = _taken_names()
    for index, charger in enumerate(chargers):
        if key_of(charger.name) in taken:
            message = msg("The name '{0}' would be mistaken for another column. Choose another name.", charger.name)
            raise InputError(message, records.place(index, "name"))
        taken.add(key_of(charger.name))
        if charger.min > charger.max:
            message = msg("min is {0} and max is {1}. Lower min or raise max.", charger.min, charger.max)
            raise InputError(message, records.place(index, "min"))
        if charger.mean_kw is not None and charger.mean_kw > charger.kw:
            message = msg(
                "mean_kw is {0}, above the charger's kw of {1}. Enter the power that cars really take, or "
                "leave it blank.",
                exact_figure(charger.mean_kw),
                exact_figure(charger.kw),
            )
            raise InputError(message, records.place(index, "mean_kw"))
        if charger.visits_per_charger is not None and not (uses and uses[charger.use].has_sockets):
            message = msg(
                "Charger {0} has a visits_per_charger, but it is of no use with sockets. Give its use a "
                "visits_per_charger in Uses, or clear this cell.",
                charger.name,
            )
            raise InputError(message, records.place(index, "visits_per_charger"))
    if not any(charger.max for charger in chargers):
        raise InputError("Every max is 0, so a station could have no charger. Raise one.", records.place(0, "max"))
    if len(chargers) > MOST_CHARGER_TYPES:
        message = msg(
            "There are {0} types of charger. Keep at most {1}, or use Levels.", len(chargers), MOST_CHARGER_TYPES
        )
        raise InputError(message, records.table.place())
    return chargers


def _levels(records: Records, whole: Settings, uses: Sequence[Use]) -> tuple[Level, ...]:
    levels = tuple(Level(**fields) for fields in _fields_by_row(records, uses))
    for index, level in enumerate(levels):
        settings = uses[level.use].settings if uses else whole
        has_sockets = bool(uses) and uses[level.use].has_sockets
        if has_sockets and not level.chargers:
            message = msg("Level {0} has no chargers, and its use counts sockets. Enter how many it has.", level.name)
            raise InputError(message, records.place(index, "chargers"))
        if not has_sockets and level.chargers and level.minutes is None and not level.kw:
            message = msg(
                "Level {0} has chargers, but nothing says how long a visit takes. Give kw or minutes.", level.name
            )
            raise InputError(message, records.place(index, "chargers"))
        if settings.by_choice and level.service == "swap":
            message = "Battery swap is not modelled under choice. Remove this level, or set assignment to nearest."
            raise InputError(message, records.place(index, "service"))
        if settings.by_choice and settings.size_weight and not (level.kw or has_sockets):
            message = msg(
                "Level {0} has no power, so under choice it would draw no visit. Give its kw, or set size_weight to 0.",
                level.name,
            )
            raise InputError(message, records.place(index, "kw"))
    return levels


def charger_columns(equipment: Equipment) -> list[Field]:
    """A column for the count of each type of charger, as Sites and a plan's table may have."""
    return [Field(charger.name, charger.name, "", "whole", high=MOST_CHARGERS) for charger in equipment.chargers]


def check_uses_of_designs(records: Records, designs: Sequence[Design | None], uses: Ints, equipment: Equipment) -> None:
    """Raise an InputError where a record's design has a charger or a level of another use than its site's."""
    for index, design in enumerate(designs if equipment.uses else ()):
        if design is None:
            continue
        parts: list[tuple[str, Charger | Level]] = [
            (charger.name, charger)
            for charger, count in zip(equipment.chargers, design.chargers, strict=False)
            if count
        ]
        parts += [("level", level) for level in equipment.levels if level.name == design.level]
        for column, part in parts:
            if part.use != uses[index]:
                theirs, own = (equipment.uses[use].name for use in (part.use, uses[index]))
                cure = msg(
                    "Clear this cell. A place with both kinds needs a second row of Sites, with the use {0}.", theirs
                )
                records.add_error(
                    index,
                    column,
                    msg("{0} is of the use {1}, and this site of {2}. {3}", part.name, theirs, own, cure),
                )
    records.raise_first_error()


def stated_designs(records: Records, equipment: Equipment) -> list[Design | None]:
    """What each row's level or charger columns say, or None where they are all blank."""
    level_names = {level.name: index for index, level in enumerate(equipment.levels)}
    columns = [records[charger.name] for charger in equipment.chargers]
    designs: list[Design | None] = []
    for index, (level, *counts) in enumerate(zip(records["level"], *columns, strict=True)):
        if level is None:
            blank = all(count is None for count in counts)
            designs.append(None if blank else Design(chargers=tuple(count or 0 for count in counts)))
        elif level not in level_names:
            raise InputError(unknown_id(level, level_names, "a name in Levels"), records.place(index, "level"))
        elif any(counts):
            raise InputError("This row has both a level and chargers. Keep one of them.", records.place(index, "level"))
        else:
            designs.append(Design(level))
    return designs
