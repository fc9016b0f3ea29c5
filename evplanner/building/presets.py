"""Writing a market's starting figures into a study."""

import numpy as np

from evplanner.building.settings import (
    change_setting,
    has_rivals,
    setting_values,
    settings_table,
    stated_settings,
)
from evplanner.errors import InputError
from evplanner.files.table import Book, Table
from evplanner.model.equipment import DEFAULT_CHARGER
from evplanner.model.study import Study
from evplanner.schema import markets
from evplanner.schema.field import Cell
from evplanner.schema.markets import MARKETS, Sourced, market_at, preset_note
from evplanner.schema.settings import FORMAT, POPULATION_SETTINGS, Settings
from evplanner.schema.sheets import CHARGERS, DEGREE_AXES, LEVELS, SETTINGS_SHEET
from evplanner.wording import did_you_mean, listing

_BATTERY = {"battery_kwh", "soc_start", "soc_end"}
_ABOUT_THE_PLACES = {"coordinates", "xy_unit", "epsg", "format", "credits", *POPULATION_SETTINGS}
"""The settings that an import itself may state."""


def apply_preset(book: Book, code: str) -> None:
    """Fill in the settings and the chargers that the book leaves unstated, each with its source in a note."""
    market = MARKETS.get(code.strip().casefold())
    if market is None:
        choices = listing(list(MARKETS), joiner="or")
        raise InputError(f"There is no preset '{code}'.{did_you_mean(code.casefold(), MARKETS)} Choose {choices}.")
    code = code.strip().casefold()
    table = settings_table(book).copy()
    book.tables[table.name] = table
    stated = stated_settings(table) | book.changed_settings
    figures = {
        "currency": Sourced(market.currency_signs[0], market.title),
        "units": Sourced(market.units, market.title),
        "queue": Sourced("continuous", "a queue carries over, as real ones do"),
        **market.figures,
    }
    if has_rivals(book):
        figures["objectives"] = Sourced("profit", "among rivals, an operator plans for profit")
    if stated & _BATTERY:
        stated.add("kwh_per_visit")
    filled = [name for name in figures if name not in stated]
    for name in filled:
        change_setting(table, name, figures[name].value, preset_note(code, figures[name].source))
    if not book.filled(CHARGERS.name) and not book.filled(LEVELS.name):
        book.tables[CHARGERS.name] = _chargers(code, Settings(**setting_values(table)))
        filled.append(CHARGERS.name)
    done = f"filled in {listing(filled, most=len(filled))}" if filled else "found nothing left to fill in"
    book.notes = [*book.notes, f"The preset {code} {done}."]


def _chargers(code: str, settings: Settings) -> Table:
    """It has the default charger's name, under which Sites may count those that stand."""
    charger = MARKETS[code].charger
    mean_kw = markets.SHARE_OF_RATED_POWER * charger.kw
    cells: dict[str, Cell] = {"name": DEFAULT_CHARGER.name, "kw": charger.kw, "price": charger.price}
    cells |= dict(zip(("min", "max"), markets.CHARGERS_A_STATION, strict=True))
    cells |= {"mean_kw": mean_kw} if settings.format >= FORMAT else {"minutes": 60 * settings.visit_kwh / mean_kw}
    cells["note"] = preset_note(code, f"{charger.source}. {markets.CHARGER_SOURCE}")
    return Table(CHARGERS.name, list(cells), [list(cells.values())])


def is_only_places(book: Book) -> bool:
    """Whether the book states no figure of its own about stations, prices or drivers, as a new study does."""
    table = book.tables.get(SETTINGS_SHEET.name)
    stated = set(setting_values(table)) if table and table.header else set()
    return stated <= _ABOUT_THE_PLACES and not book.filled(CHARGERS.name) and not book.filled(LEVELS.name)


def start_study(book: Book, code: str | None) -> None:
    """State in a new study the continuous queue, and the figures of the market if one is chosen."""
    if code:
        apply_preset(book, code)
    else:
        book.tables[SETTINGS_SHEET.name] = settings_table(book).copy()
        change_setting(settings_table(book), "queue", "continuous")


def likely_market(study: Study) -> str | None:
    """By the middle of the demand. None for x and y, and outside the four markets."""
    if study.axes != DEGREE_AXES:
        return None
    return market_at(*np.median(study.demand.xy, axis=0).tolist())
