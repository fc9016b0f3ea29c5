"""The Chargers, Levels and Profile sheets."""

from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.arrays import frozen
from evplanner.building.hours import with_plain_hours
from evplanner.building.records import BuildLog, Records, unknown_id
from evplanner.errors import InputError
from evplanner.files.table import Book, Table
from evplanner.model.equipment import DEFAULT_CHARGER, Charger, Design, Equipment, Level
from evplanner.model.study import Profile
from evplanner.schema.chinese import NAMES
from evplanner.schema.field import Field
from evplanner.schema.headings import key_of
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import CHARGERS, LEVELS, MOST_CHARGERS, PLAN, PROFILE, SITES, STATION_FIGURES, Sheet
from evplanner.wording import exact_figure, figure

MOST_CHARGER_TYPES = 12
_PRICE_SETTINGS = {"price": "price_per_kwh", "purchase": "purchase_per_kwh"}
"""For each of Profile's prices, the setting that it refines."""


def _taken_names() -> set[str]:
    """A charger's name heads a column of Sites and of a plan, so it must differ from their other headers."""
    columns = (*SITES.columns, *PLAN.columns, *STATION_FIGURES)
    return {key_of(name) for column in columns for name in (column.name, NAMES.get(column.name, ""))}


def build_equipment(book: Book, settings: Settings, log: BuildLog) -> Equipment:
    """The types of charger and the levels. With neither sheet, there is one default type of charger."""
    charger_table = book.filled(CHARGERS.name)
    level_table = book.filled(LEVELS.name)
    if charger_table is None and level_table is None:
        names = [column.name for column in CHARGERS.columns if column.required]
        default = DEFAULT_CHARGER
        charger_table = Table(CHARGERS.name, names, [[getattr(default, name) for name in names]])
        log.notes.append(
            f"With no Chargers sheet, stations have {default.min} to {default.max} '{default.name}' chargers "
            f"of {default.kw:g} kW at {default.price:,.0f} each."
        )
    chargers = _chargers(_named_rows(charger_table, CHARGERS, log)) if charger_table else ()
    levels = _levels(_named_rows(level_table, LEVELS, log), settings) if level_table else ()
    return Equipment(chargers, levels, settings)


def _named_rows(table: Table, sheet: Sheet, log: BuildLog) -> Records:
    records = Records(table, sheet.columns, log).raise_first_error()
    records.index_by("name")
    records.keep_as_understood()
    return records


def _chargers(records: Records) -> tuple[Charger, ...]:
    chargers = tuple(Charger(**{name: records[name][at] for name in records.fields}) for at in range(len(records)))
    taken = _taken_names()
    for index, charger in enumerate(chargers):
        if key_of(charger.name) in taken:
            message = f"The name '{charger.name}' would be mistaken for another column. Choose another name."
            raise InputError(message, records.place(index, "name"))
        taken.add(key_of(charger.name))
        if charger.min > charger.max:
            message = f"min is {charger.min} and max is {charger.max}. Lower min or raise max."
            raise InputError(message, records.place(index, "min"))
        if charger.mean_kw is not None and charger.mean_kw > charger.kw:
            message = (
                f"mean_kw is {exact_figure(charger.mean_kw)}, above the charger's kw of {exact_figure(charger.kw)}. "
                "Enter the power that cars really take, or leave it blank."
            )
            raise InputError(message, records.place(index, "mean_kw"))
    if not any(charger.max for charger in chargers):
        raise InputError("Every max is 0, so a station could have no charger. Raise one.", records.place(0, "max"))
    if len(chargers) > MOST_CHARGER_TYPES:
        message = f"There are {len(chargers)} types of charger. Keep at most {MOST_CHARGER_TYPES}, or use Levels."
        raise InputError(message, records.table.place())
    return chargers


def _levels(records: Records, settings: Settings) -> tuple[Level, ...]:
    levels = tuple(Level(**{name: records[name][at] for name in records.fields}) for at in range(len(records)))
    for index, level in enumerate(levels):
        if level.chargers and level.minutes is None and not level.kw:
            message = f"Level {level.name} has chargers, but nothing says how long a visit takes. Give kw or minutes."
            raise InputError(message, records.place(index, "chargers"))
        if settings.by_choice and level.service == "swap":
            message = "Battery swap is not modelled under choice. Remove this level, or set assignment to nearest."
            raise InputError(message, records.place(index, "service"))
        if settings.by_choice and settings.size_weight and not level.kw:
            message = (
                f"Level {level.name} has no power, so under choice it would draw no visit. "
                "Give its kw, or set size_weight to 0."
            )
            raise InputError(message, records.place(index, "kw"))
    return levels


def charger_columns(equipment: Equipment) -> list[Field]:
    """A column for the count of each type of charger, as Sites and a plan's table may have."""
    return [Field(charger.name, charger.name, "", "whole", high=MOST_CHARGERS) for charger in equipment.chargers]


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


def build_profile(book: Book, settings: Settings, log: BuildLog) -> tuple[Profile, Settings]:
    """The share of the day's visits in each hour, scaled to add up to 1, and the settings with the day's mean prices.

    With no Profile sheet, the shares are even.
    """
    table = book.filled(PROFILE.name)
    if table is None:
        log.notes.append("With no Profile sheet, arrivals are even over the 24 hours.")
        return Profile(frozen(np.full(24, 1 / 24))), settings
    records = Records(with_plain_hours(table, log.notes), PROFILE.columns, log).raise_first_error()
    records.index_by("hour")
    shares = np.zeros(24)
    shares[records["hour"]] = records["share"]
    if not shares.any():
        raise InputError("Every share is 0. Give at least one hour a share above 0.", records.place(0, "share"))
    if len(records) < 24:
        log.notes.append(f"Profile lists {len(records)} of the 24 hours; the others have no arrivals.")
    records.keep_as_understood()
    return Profile(frozen(shares / shares.sum())), _with_mean_prices(records, settings, log)


def _with_mean_prices(records: Records, settings: Settings, log: BuildLog) -> Settings:
    means: dict[str, Any] = {}
    for column, setting in _PRICE_SETTINGS.items():
        prices = records.numbers(column) if column in records.values else np.full(len(records), np.nan)
        if not np.isnan(prices).all():
            prices = np.nan_to_num(prices, nan=getattr(settings, setting))
            means[setting] = float(np.average(prices, weights=records["share"]))
            log.notes.append(f"With Profile's prices by hour, {setting} is {figure(means[setting], 4)} on average.")
    return replace(settings, **means)
