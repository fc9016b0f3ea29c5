"""The stand-ins that a study gets for kerbside and destination charging, in its sheets Uses and Chargers."""

from evplanner.building import starting_sheets
from evplanner.building.records import Records
from evplanner.files.table import Book
from evplanner.schema.aims import DESTINATION, KERB, MOST_SOCKET_KW, RAPID, SOCKETS, socket_charger, use_figures
from evplanner.schema.field import Cell
from evplanner.schema.headings import key_of
from evplanner.schema.markets import NO_MARKET
from evplanner.schema.origins import charger_note, preset_behind, preset_note, source_column
from evplanner.schema.sheets import CHARGERS, LEVELS, USES


def add_uses(book: Book, kinds: tuple[str, ...], code: str, money_code: str) -> list[str]:
    """Give the book a use and a charger for each kind that it lacks. Returns the sheet Uses if it changes.

    Chargers and sites that name no use are the first use's, so rapid hubs come first.
    """
    listed = starting_sheets.records_of(book, USES)
    if listed is None and (book.filled(USES.name) or set(kinds) <= {RAPID}):
        return []
    names = set(map(key_of, listed["name"])) if listed else set()
    lacking = [kind for kind in kinds if kind not in names]
    if not listed and RAPID not in kinds:
        rapid = [
            each
            for each in starting_sheets.stand_in_chargers(book)
            if not starting_sheets.stands_somewhere(book, each.name)
        ]
        book.tables |= {CHARGERS.name: starting_sheets.without(rapid)} if rapid else {}
    has_own = not listed and bool(book.filled(CHARGERS.name) or book.filled(LEVELS.name))
    for kind in lacking:
        cells: dict[str, Cell] = {"name": kind, "travel": "walk" if kind == KERB else "drive"}
        notes: dict[str, Cell] = {}
        for name in use_figures(kind, code):
            its_code = money_code if USES.column(name).is_money else code
            figure = use_figures(kind, its_code)[name]
            cells[name] = figure.value
            notes[source_column(name)] = preset_note(its_code, figure.source, figure.value)
        starting_sheets.append(book, USES, cells | notes)
        if not (has_own and kind == lacking[0]):
            starting_sheets.append(book, CHARGERS, _charger(kind, code, money_code) | {"use": kind})
    return [USES.name] if lacking else []


def match_chargers(book: Book, code: str, money_code: str) -> list[str]:
    """Give a socket to a use that the stand-in rapid charger has fallen to. Returns the sheet Chargers if so.

    That charger then goes to the first use in which people queue, if that has none.
    """
    uses = starting_sheets.records_of(book, USES)
    rapid = (
        next(
            (
                each
                for each in starting_sheets.stand_in_chargers(book)
                if each.records["kw"][each.record] > MOST_SOCKET_KW
            ),
            None,
        )
        if uses
        else None
    )
    if uses is None or rapid is None or starting_sheets.stands_somewhere(book, rapid.name):
        return []
    names = list(map(key_of, uses["name"]))
    owners = [key_of(name or uses["name"][0]) for name in rapid.records["use"]]
    owner = owners.pop(rapid.record)
    if owner not in names or not uses["visits_per_charger"][names.index(owner)]:
        return []
    book.tables[CHARGERS.name] = starting_sheets.without([rapid])
    queued = next((at for at in range(len(uses)) if not uses["visits_per_charger"][at]), None)
    for at, kind in ((names.index(owner), _kind(uses, names.index(owner))), (queued, RAPID)):
        if at is not None and names[at] not in owners:
            starting_sheets.append(book, CHARGERS, _charger(kind, code, money_code) | {"use": uses["name"][at]})
    return [CHARGERS.name]


def _charger(kind: str, code: str, money_code: str) -> dict[str, Cell]:
    if kind == RAPID:
        return starting_sheets.rapid_charger(code, money_code)
    kw, price, source = socket_charger(kind, money_code)
    note = charger_note(money_code, source, price, kw)
    return {"name": SOCKETS[kind].name, "kw": kw, "price": price, "min": 1, "max": SOCKETS[kind].most, "note": note}


def follow_market(book: Book, code: str, money_code: str, replaces: bool) -> list[str]:
    """Put the stand-ins of Uses into this market's money, or with `replaces` all of them. Returns the sheet if so."""
    records = starting_sheets.records_of(book, USES)
    if records is None:
        return []
    table = records.table.copy()
    for at, row in enumerate(records.rows):
        kind = _kind(records, at)
        for name in use_figures(kind, code):
            if source_column(name) not in table.header or name not in records.columns:
                continue
            notes_at = table.header.index(source_column(name))
            field = USES.column(name)
            note = preset_behind(table.rows[row][notes_at], field, records[name][at])
            its_code = money_code if field.is_money else code
            if note and note.code != its_code and (field.is_money or replaces or note.code == NO_MARKET):
                figure = use_figures(kind, its_code)[name]
                table.rows[row][records.columns[name]] = figure.value
                table.rows[row][notes_at] = preset_note(its_code, figure.source, figure.value)
    if table == records.table:
        return []
    book.tables[USES.name] = table
    return [USES.name]


def stand_in_money(book: Book) -> list[str]:
    """Return the columns of Uses in which some amount of money is still a preset's."""
    records = starting_sheets.records_of(book, USES)
    if records is None:
        return []
    header = records.table.header
    noted = [each for each in USES.columns if each.is_money and source_column(each.name) in header]
    return [
        each.name
        for each in noted
        if any(
            value and preset_behind(note, each, value)
            for note, value in zip(
                records.cells(header.index(source_column(each.name))), records[each.name], strict=True
            )
        )
    ]


def _kind(records: Records, at: int) -> str:
    """By what the row says, since the user may have renamed it."""
    return KERB if records["travel"][at] == "walk" else DESTINATION
