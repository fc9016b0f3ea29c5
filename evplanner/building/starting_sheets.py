"""The stand-ins that a new study gets in its sheets Chargers and Profile."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.table import Book, Table
from evplanner.model.equipment import DEFAULT_CHARGER
from evplanner.schema import markets
from evplanner.schema.aims import MOST_SOCKET_KW, SOCKETS, socket_charger
from evplanner.schema.field import Cell, Field, is_blank
from evplanner.schema.headings import key_of
from evplanner.schema.markets import NO_MARKET, PRESETS, mean_power
from evplanner.schema.origins import (
    MEAN_KW_NOTES,
    PULL_NOTES,
    ChargerPresets,
    PresetNote,
    charger_note,
    charger_presets,
    is_for_rating,
    preset_note,
    profile_preset,
    read_preset_note,
    source_column,
)
from evplanner.schema.sheets import CHARGERS, LEVELS, PROFILE, SITES, USES, Sheet


class StandInCharger(NamedTuple):
    """The row of Chargers whose price is a preset's."""

    records: Records
    record: int
    note: PresetNote

    @property
    def name(self) -> str:
        """The charger's name."""
        return self.records["name"][self.record]


def records_of(book: Book, sheet: Sheet) -> Records | None:
    """Return None for a sheet that is empty, or that has a fault. Building the study reports that."""
    if table := book.filled(sheet.name):
        with suppress(InputError):
            return Records(table, sheet.columns, BuildLog()).raise_first_error()
    return None


def _presets(records: Records, at: int) -> ChargerPresets:
    figures = (records[name][at] for name in ("kw", "price", "mean_kw", "pull"))
    return charger_presets(records.table.header, records.table.rows[records.rows[at]], *figures)


def stand_in_chargers(book: Book) -> list[StandInCharger]:
    """Return the chargers that a preset wrote into the book, but for those that the user has since given a price."""
    records = records_of(book, CHARGERS)
    if records is None:
        return []
    notes = (_presets(records, at).price for at in range(len(records)))
    return [StandInCharger(records, at, note) for at, note in enumerate(notes) if note]


def without(chargers: list[StandInCharger]) -> Table:
    """Return the sheet Chargers without these rows of it."""
    records = chargers[0].records
    leaving = {records.rows[each.record] for each in chargers}
    return replace(records.table, rows=[row for at, row in enumerate(records.table.rows) if at not in leaving])


def stands_somewhere(book: Book, charger: str) -> bool:
    """Whether Sites counts chargers of this name."""
    sites = book.filled(SITES.name)
    columns = candidates(sites, [Field(charger, charger, "")]).get(charger, ()) if sites else ()
    return any(row[at] for at in columns for row in (sites.rows if sites else ()))


def fill_chargers(book: Book, code: str, money_code: str | None, replaces: bool) -> list[str]:
    """Give the book the market's rapid charger, if it has nothing of its own to build. Returns the sheet if so."""
    records = records_of(book, CHARGERS)
    has_uses = bool(book.filled(USES.name))
    found = next((each for each in stand_in_chargers(book) if not has_uses or each.name == DEFAULT_CHARGER.name), None)
    is_stale = found and (replaces or (found.note.code == NO_MARKET and money_code != NO_MARKET))
    gives_way = is_stale and records and (has_uses or len(records) == 1)
    usual = {name: value for name, value in vars(DEFAULT_CHARGER).items() if name != "use"}
    if replaces and records and all(records[name] == [value or None] for name, value in usual.items()):
        gives_way = True
    is_lacking = not book.filled(CHARGERS.name) and not book.filled(LEVELS.name)
    if not money_code or not (is_lacking or (gives_way and not stands_somewhere(book, DEFAULT_CHARGER.name))):
        return []
    cells = rapid_charger(code, money_code)
    if has_uses and found:
        book.tables[CHARGERS.name] = without([found])
        cells["use"] = found.records["use"][found.record]
    else:
        book.tables[CHARGERS.name] = Table(CHARGERS.name, [], [])
    append(book, CHARGERS, cells)
    return [CHARGERS.name]


def append(book: Book, sheet: Sheet, cells: dict[str, Cell]) -> None:
    """Add a row to a copy of the book's sheet, with any column that it lacks."""
    table = book.tables[sheet.name] = (book.filled(sheet.name) or Table(sheet.name, [], [])).copy()
    found = candidates(table, sheet.columns)
    table.rows.append([None] * len(table.header))
    for name, cell in cells.items():
        if name not in found and name not in table.header:
            table.set_column(name, [None] * len(table.rows))
        table.rows[-1][found[name][0] if name in found else table.header.index(name)] = cell


def rapid_charger(code: str, money_code: str) -> dict[str, Cell]:
    """Return the row of Chargers for a market's rapid charger, by header."""
    charger = PRESETS[money_code].charger
    mean_kw, source = mean_power(charger.kw, code)
    # It has the default charger's name, under which Sites may count those that stand.
    return {
        "name": DEFAULT_CHARGER.name,
        "kw": charger.kw,
        "price": charger.price,
        "min": DEFAULT_CHARGER.min,
        "max": DEFAULT_CHARGER.max if money_code == NO_MARKET else markets.MOST_CHARGERS_A_STATION,
        "mean_kw": mean_kw,
        "note": charger_note(money_code, charger.source, charger.price, charger.kw),
        MEAN_KW_NOTES: charger_note(code, source, mean_kw, charger.kw),
    }


def reprice_chargers(book: Book, money_code: str) -> list[str]:
    """Give each stand-in price for another market or rating this market's price. Returns the sheet if one changes.

    A rapid charger is priced by the kW. A socket costs much the same whatever its rating.
    """
    stale = [
        (records, at, old)
        for records, at, old in stand_in_chargers(book)
        if old.code != money_code or not is_for_rating(old, records["kw"][at])
    ]
    if not stale:
        return []
    table = book.tables[CHARGERS.name] = stale[0][0].table.copy()
    for records, at, old in stale:
        kw = records["kw"][at]
        charger = PRESETS[money_code].charger
        price: float = round(charger.price * kw / charger.kw)
        if book.filled(USES.name) and kw <= MOST_SOCKET_KW:
            charger = socket_charger(min(SOCKETS, key=lambda kind: abs(SOCKETS[kind].kw - kw)), money_code)
            price = charger.price
        row = table.rows[records.rows[at]]
        row[records.columns["price"]] = price
        row[list(map(read_preset_note, row)).index(old)] = charger_note(money_code, charger.source, price, kw)
    return [CHARGERS.name]


def fill_mean_power(book: Book, code: str, fills_blanks: bool = True) -> list[str]:
    """Say what power cars take at each charger for which the user has not. Returns the column if it changes.

    Without `fills_blanks`, only a stand-in that was written for another rating is replaced.
    """
    records = records_of(book, CHARGERS)
    if records is None:
        return []
    figures = {}
    for at, kw in enumerate(records["kw"]):
        note = _presets(records, at).mean_kw
        is_blank_and_slower = records["mean_kw"][at] is None and mean_power(kw, code).kw < kw
        is_wanted = fills_blanks and (is_blank_and_slower or (note and note.code != code))
        if records["minutes"][at] is None and (is_wanted or (note and not is_for_rating(note, kw))):
            figures[records.rows[at]] = kw, *mean_power(kw, code)
    return _write_by_rating(book, records, "mean_kw", code, figures)


def fill_pulls(book: Book, code: str) -> list[str]:
    """Say what each charger counts for with drivers, where ratings differ. Returns the column if it changes.

    Pulls count only beside each other, so a use with one of the user's own gets none of ours. One that the user has
    cleared stays blank.
    """
    records = records_of(book, CHARGERS)
    if records is None:
        return []
    header = records.table.header
    figures = {}
    for members in _of_each_queued_use(book, records):
        notes = {at: _presets(records, at).pull for at in members}
        if len({records["kw"][at] for at in members}) < 2 or any(records["pull"][at] and not notes[at] for at in notes):
            continue
        for at, note in notes.items():
            kw = records["kw"][at]
            had_one = PULL_NOTES in header and records.table.rows[records.rows[at]][header.index(PULL_NOTES)]
            if not is_for_rating(note, kw) if note else not had_one:
                figures[records.rows[at]] = kw, markets.usual_pull(kw), markets.PULL_SOURCE
    return _write_by_rating(book, records, "pull", code, figures)


def _of_each_queued_use(book: Book, chargers: Records) -> list[list[int]]:
    """The records of Chargers, use by use, but for those of sockets."""
    uses = records_of(book, USES)
    if uses is None:
        return [list(range(len(chargers)))]
    names = [key_of(use or uses["name"][0]) for use in chargers["use"]]
    queued = (key_of(name) for name, most in zip(uses["name"], uses["visits_per_charger"], strict=True) if not most)
    return [[at for at, name in enumerate(names) if name == use] for use in queued]


def _write_by_rating(
    book: Book, records: Records, name: str, code: str, figures: dict[int, tuple[float, float, str]]
) -> list[str]:
    """`figures` has a rating, a figure and its source by row of Chargers. Returns the column if there are any."""
    if not figures:
        return []
    table = book.tables[CHARGERS.name] = records.table.copy()
    if name not in records.columns:
        table.set_column(name, [None] * len(table.rows))
    if source_column(name) not in table.header:
        table.set_column(source_column(name), [None] * len(table.rows))
    column = candidates(table, CHARGERS.columns)[name][0]
    for row, (kw, figure, source) in figures.items():
        table.rows[row][column] = figure
        table.rows[row][table.header.index(source_column(name))] = charger_note(code, source, figure, kw)
    return [name]


def fill_profile(book: Book, code: str) -> list[str]:
    """Give the book the measured hours of arrival, if it has none. Returns the sheet if so."""
    if book.filled(PROFILE.name):
        return []
    rows: list[list[Cell]] = [[hour, visits, None] for hour, visits in enumerate(markets.ARRIVALS_BY_HOUR)]
    rows[0][-1] = preset_note(code, markets.ARRIVALS_SOURCE, sum(markets.ARRIVALS_BY_HOUR))
    book.tables[PROFILE.name] = Table(PROFILE.name, ["hour", "share", "note"], rows)
    return [PROFILE.name]


def has_stand_in_profile(book: Book) -> bool:
    """Whether the book's Profile is still as a preset wrote it."""
    records = records_of(book, PROFILE)
    is_priced = records is not None and not all(map(is_blank, (*records["price"], *records["purchase"])))
    return bool(records and not is_priced and profile_preset(records.table.rows[0], sum(records["share"])))
