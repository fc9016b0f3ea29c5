"""Bringing a book of an earlier format up to date as it is read. Nothing after this knows of formats."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from evplanner.building.demand import counts_people
from evplanner.building.headers import candidates, under_chosen_headers
from evplanner.building.settings import (
    change_setting,
    has_rivals,
    setting_cells,
    setting_values,
    settings_table,
    site_statuses,
)
from evplanner.files import road_tags
from evplanner.files.table import Book, Table
from evplanner.messages import msg
from evplanner.schema.chinese import NAMES
from evplanner.schema.field import Cell, Field, as_cell, cell_text, is_blank, known_name, plain_name
from evplanner.schema.header_matching import match_rank
from evplanner.schema.headings import NOT_USED, heading_of, key_of
from evplanner.schema.markets import MARKETS, NEEDED_MONEY, market_of_currency
from evplanner.schema.origins import DEFAULT_NOTE, is_help, read_preset_note, saved_note
from evplanner.schema.settings import FORMAT, POPULATION_SETTINGS, SETTINGS
from evplanner.schema.sheets import (
    CHARGERS,
    DEMAND,
    RENAMED_CHARGER,
    ROADS,
    SCENARIOS,
    SETTINGS_SHEET,
    SHEETS,
    SITES,
    STANDING,
    YEARS,
    known_sheet,
)
from evplanner.wording import listing


class Names(NamedTuple):
    """The names that one format brought. In a book of an earlier format, they are the user's own."""

    sheets: tuple[str, ...]
    columns: Mapping[str, tuple[str, ...]]
    """By sheet. Those under "Stations" are figures of an export, which a charger may not be named after."""


# fmt: off
NEW_NAMES = {
    2: Names(("Substations", "Districts", "Years"), {
        "Demand": ("population", "elsewhere", "district", "outline"),
        "Sites": ("kw", "appeal", "rent", "subsidy", "max_chargers", "may_grow", "observed_visits", "observed_kwh",
                  "district", "substation"),
        "Chargers": ("mean_kw",),
        "Profile": ("price", "purchase"),
        "Roads": ("course", *(tag for tag in road_tags.TAGS if tag not in ("foot", "motorroad"))),
        "Stations": ("kwh_a_day", "load_factor", "outlay", "grants", "revenue", "running_cost", "yearly_gain",
                     "payback_years", "from_rivals", "from_ours", "from_elsewhere", "from_unserved"),
    }),
    3: Names(("Uses", "Targets"), {
        "Demand": ("cars", "households", "local_factor"),
        "Sites": ("use", "points", "pull", "local_factor"),
        "Chargers": ("use", "visits_per_charger", "pull"),
        "Levels": ("use",),
        "Profile": ("use",),
        "Roads": ("drivable", "walkable", "foot", "motorroad"),
        "Stations": ("use", "payback_low", "payback_high", "kwh_low", "kwh_high"),
    }),
}
"""By the format that brought them. Every new sheet and column is added here."""
# fmt: on

_OLD_DEFAULTS: dict[str, Cell] = {"queue": "hourly", "objectives": "station_cost, user_cost"}
"""Those of formats 1 and 2, where they differ from today's."""
_ALWAYS_WRITTEN_OUT = {"crowding_cost", "diversion_factor", "range_factor", "use_congestion", "count_fees"}
"""A book that states all of these was saved by evplanner, which wrote its defaults out with no note."""
_WRITTEN_IF_TYPED = {"connection_per_kw", "cable_per_km", "rent", "subsidy", "revenue_share", "demand_charge"}
"""It did not write these out, so a 0 there is the user's."""


def stated_format(book: Book) -> int | None:
    """Return the format that the book's Settings state, or None."""
    table = book.tables.get(SETTINGS_SHEET.name)
    return setting_values(table).get("format") if table else None


def later_sheets(format: int | None) -> set[str]:
    """Return the sheets that came after this format. A book that states none has them all."""
    return {name for since, names in NEW_NAMES.items() if since > (format or FORMAT) for name in names.sheets}


def later_columns(format: int, sheet: str) -> list[str]:
    """Return the columns of the sheet that came after this format."""
    return [name for since, names in NEW_NAMES.items() if since > format for name in names.columns.get(sheet, ())]


def upgrade(book: Book) -> Book:
    """Return the book in today's format, with the figures that it had. The book that is passed in is not changed.

    The defaults that it was saved under are stated, and the user's own sheets and columns are renamed where they
    collide with newer names. A book that is up to date, or that states no format, is returned as it is.
    """
    format = stated_format(book)
    if format is None or format >= FORMAT:
        return book
    book = replace(book, tables=dict(book.tables), notes=list(book.notes))
    book.tables[SETTINGS_SHEET.name] = settings_table(book).copy()
    _read_cars_as_vehicles(book, format)
    renamed = [*_rename_chargers(book, format), *_rename_sheets(book, format), *_rename_columns(book, format)]
    _mark_our_figures(book)
    _state_old_defaults(book, format)
    renamed += _keep_vehicles(book)
    change_setting(settings_table(book), "format", FORMAT)
    book.notes.append(
        msg("The study was saved in format {0}. It is upgraded to {1}, and keeps its figures.", format, FORMAT)
    )
    if renamed:
        book.notes.append(
            msg(
                "These are your own, and are renamed so that they change no figure: {0}. To put one to use, give "
                "it its old name.",
                listing(renamed, most=12),
            )
        )
    return book


def _rename_sheets(book: Book, format: int) -> Iterator[str]:
    later = later_sheets(format)
    tables = {}
    for name, table in book.tables.items():
        declared = known_sheet(name)
        if declared in later and table.is_empty and table.header == [each.name for each in SHEETS[declared].columns]:
            continue
        if declared in later:
            name = f"{name} {NOT_USED}"
            while name in book.tables:
                name += "+"
            table = replace(table, name=name)
            yield name
        tables[name] = table
    book.tables = tables


def _rename_columns(book: Book, format: int) -> Iterator[str]:
    for sheet in SHEETS.values():
        later = later_columns(format, sheet.name)
        if not later or sheet.name not in book.tables:
            continue
        table = book.tables[sheet.name]
        older = candidates(table, [field for field in sheet.columns if field.name not in later])
        in_use = {*(columns[0] for columns in older.values()), *table.chosen.values()}
        newer = [field for field in sheet.columns if field.name in later]
        own = [
            at
            for at, header in enumerate(table.header)
            if at not in in_use
            and (plain_name(header) in later or any(match_rank(header, field) is not None for field in newer))
        ]
        yield from _set_aside(book, table, own)


def _set_aside(book: Book, table: Table, columns: list[int]) -> list[str]:
    """Mark those of the columns that hold anything as not used, and return their new headers."""
    filled = [at for at in columns if not all(is_blank(row[at]) for row in table.rows)]
    header = [f"{text} {NOT_USED}" if at in filled else text for at, text in enumerate(table.header)]
    book.tables[table.name] = replace(table, header=header)
    return [msg("{0} in {1}", header[at], table.name) for at in filled]


def _read_cars_as_vehicles(book: Book, format: int) -> None:
    """Before format 3, cars was one more header for the electric vehicles."""
    table = book.filled(DEMAND.name)
    if table is None or "vehicles" in table.chosen or "vehicles" in candidates(table, DEMAND.columns):
        return
    cars = [at for at, header in enumerate(table.header) if heading_of(header).name == "cars"]
    if cars and "cars" in later_columns(format, DEMAND.name) and cars[0] not in table.chosen.values():
        book.tables[table.name] = under_chosen_headers(replace(table, chosen=table.chosen | {"vehicles": cars[0]}), ())


def _rewrite(book: Book, sheet: str, field: str, rewritten: Callable[[Cell, Mapping[str, Cell]], Cell]) -> None:
    """Replace each cell of one field by what `rewritten` makes of it and of its row's other fields."""
    table = book.filled(sheet)
    columns = {name: found[0] for name, found in candidates(table, SHEETS[sheet].columns).items()} if table else {}
    if table and field in columns:
        table = book.tables[sheet] = table.copy()
        for row in table.rows:
            row[columns[field]] = rewritten(row[columns[field]], {name: row[at] for name, at in columns.items()})


def _rename_chargers(book: Book, format: int) -> list[str]:
    """A charger's name heads a column of Sites and of an export's Stations."""
    later = (*later_columns(format, SITES.name), *later_columns(format, "Stations"))
    taken = {key_of(word) for name in later for word in (name, NAMES.get(name, name))}
    new_names: dict[str, str] = {}

    def charger(cell: Cell, _: object) -> Cell:
        text = cell_text(cell)
        return new_names.setdefault(key_of(text), text + RENAMED_CHARGER) if key_of(text) in taken else cell

    def left_out(cell: Cell, row: Mapping[str, Cell]) -> Cell:
        is_a_design = known_name(cell_text(row.get("setting"))) == "without"
        return new_names.get(key_of(cell_text(cell)), cell) if is_a_design else cell

    _rewrite(book, CHARGERS.name, "name", charger)
    if new_names and (sites := book.tables.get(SITES.name)):
        book.tables[sites.name] = replace(sites, header=[new_names.get(key_of(each), each) for each in sites.header])
    _rewrite(book, SCENARIOS.name, "value", left_out)
    return list(new_names.values())


def _is_old_default(field: Field, value: object) -> bool:
    return as_cell(value) == _OLD_DEFAULTS.get(field.name, as_cell(field.default))


def _mark_our_figures(book: Book) -> None:
    """Earlier formats did not say which figures were defaults, and let a preset's money bear any currency's label."""
    table = settings_table(book)
    values = setting_values(table)
    notes = setting_cells(table, "note")
    is_written_out = values.keys() >= _ALWAYS_WRITTEN_OUT
    market = market_of_currency(values.get("currency", SETTINGS["currency"].default))
    # Among rivals, an unstated assignment is choice, and unstated objectives are now profit.
    decided = {"format", "queue", *_WRITTEN_IF_TYPED, *(("objectives", "assignment") if has_rivals(book) else ())}
    for name, cell in setting_cells(table).items():
        is_default = name in values and _is_old_default(SETTINGS[name], values[name])
        if is_default and is_help(notes.get(name), SETTINGS[name]) and name not in ("format", "assignment"):
            change_setting(table, name, None)
        elif is_default and is_written_out and is_blank(notes.get(name)) and name not in decided:
            change_setting(table, name, cell, DEFAULT_NOTE)
    if any(map(read_preset_note, notes.values())):
        for name in {"currency", *NEEDED_MONEY} - setting_values(table).keys():
            change_setting(table, name, as_cell(SETTINGS[name].default), DEFAULT_NOTE)

    def unlinked(cell: Cell) -> Cell:
        note = read_preset_note(cell)
        if note is None or note.code == market or note.code not in MARKETS:
            return cell
        return f"assumed, from the preset {note.code}, whose currency is {MARKETS[note.code].currency_signs[0]}"

    for each in filter(None, map(book.filled, (SETTINGS_SHEET.name, CHARGERS.name))):
        book.tables[each.name] = replace(each, rows=[list(map(unlinked, row)) for row in each.rows])


def _state_old_defaults(book: Book, format: int) -> None:
    defaults = dict(_OLD_DEFAULTS)
    if not has_rivals(book):
        del defaults["objectives"]
    if format == 1 and book.filled(ROADS.name):
        defaults["road_join"] = "node"
    if (statuses := site_statuses(book)) and statuses <= set(STANDING):
        defaults["demand_as_sites"] = "no"
    table = settings_table(book)
    stated = {name for name, cell in setting_cells(table).items() if not is_blank(cell)}
    for name in sorted(defaults.keys() - stated):
        change_setting(table, name, defaults[name], saved_note(defaults[name]))

    def value(cell: Cell, row: Mapping[str, Cell]) -> Cell:
        return defaults.get(known_name(cell_text(row.get("setting")))) if is_blank(cell) else cell

    _rewrite(book, SCENARIOS.name, "value", value)


def _keep_vehicles(book: Book) -> list[str]:
    """Format 2 counted each person as a vehicle unless it had both shares, and passed over a share with no use."""
    table = settings_table(book)
    values = setting_values(table)
    years = book.filled(YEARS.name)
    by_year = candidates(years, YEARS.columns).get("ev_share", []) if years else []
    has_yearly_share = years is not None and any(not is_blank(row[at]) for at in by_year for row in years.rows)
    has_people = counts_people(book)
    if not book.filled(DEMAND.name) or (
        has_people and "cars_per_person" in values and ("ev_share" in values or has_yearly_share)
    ):
        return []
    for name in POPULATION_SETTINGS:
        was = msg(" It was {0}, which had no effect.", cell_text(values[name])) if name in values else ""
        if has_people:
            change_setting(table, name, 1, f"assumed, as when this study was saved: each person is one vehicle.{was}")
        elif was:
            change_setting(table, name, None, was.strip())
    return _set_aside(book, years, by_year) if years else []
