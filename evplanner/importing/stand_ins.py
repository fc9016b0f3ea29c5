"""What becomes of a study's stand-ins when a file brings the user's own figures."""

from contextlib import suppress

from evplanner.building import starting_sheets
from evplanner.building.settings import our_settings, setting_cells, settings_table
from evplanner.building.starting import checked_code, likely_market
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.target import Rows, Target
from evplanner.schema.aims import Aim
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import key_of
from evplanner.schema.markets import NO_MARKET
from evplanner.schema.origins import read_preset_note
from evplanner.schema.sheets import CHARGERS, LEVELS, PROFILE


def start_before_adding(target: Target, preset: str | None, aim: Aim) -> None:
    """Start the study as far as that can be done without the file, which may yet say where the study lies."""
    if preset is not None:
        checked_code(preset)
    said = len(target.log.notes)
    # The file may bring the money that a currency with no market needs.
    with suppress(InputError):
        target.start(preset, aim)
    if likely_market(target.book) is None and preset is None:
        del target.log.notes[said:]


def make_way_for(target: Target, new: Rows) -> None:
    """Remove a stand-in charger or the stand-in hours, if these rows are the user's own of that kind and use."""
    sheet = new.table.name
    if sheet == PROFILE.name and not all(new.cells("use")) and starting_sheets.has_stand_in_profile(target.book):
        target.put(Table(sheet, ["hour", "share"], []))
    if sheet not in (CHARGERS.name, LEVELS.name):
        return

    def use_key(cell: Cell) -> str:
        return key_of(cell_text(cell) or target.uses[0].name) if target.uses else ""

    uses = set(map(use_key, new.cells("use")))
    names = new.cells("name") if sheet == CHARGERS.name else ()
    leaving = [
        each
        for each in starting_sheets.stand_in_chargers(target.book)
        if each.name in names
        or (
            use_key(each.records["use"][each.record]) in uses
            and not starting_sheets.stands_somewhere(target.book, each.name)
        )
    ]
    if leaving:
        target.put(starting_sheets.without(leaving))


def is_on_stand_ins(target: Target) -> bool:
    """Whether the study was started on a market's figures, and not upgraded or written out by hand."""
    notes = map(read_preset_note, our_settings(settings_table(target.book)).values())
    return any(note and note.figure for note in notes)


def add_mean_power(target: Target) -> None:
    """Give chargers that state no mean power the measured one, in a study that was started on stand-ins."""
    if is_on_stand_ins(target):
        starting_sheets.fill_mean_power(target.book, likely_market(target.book) or NO_MARKET)
        target.put(target.book.tables[CHARGERS.name])


def only_ours(settings: Table) -> Table:
    """Return the Settings without the rows that the user stated. The format and the stand-ins stay."""
    kept = {"format", *our_settings(settings)}
    values, notes = (setting_cells(settings, column) for column in ("value", "note"))
    rows = [[name, value, notes.get(name)] for name, value in values.items() if name in kept]
    return Table(settings.name, ["setting", "value", "note"], rows)
