"""The notes by which a study tells our figures from the user's own.

A note of ours names the figure that it speaks of. So a figure that is typed over in Excel becomes the user's, though
the note still stands beside it.
"""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from evplanner.schema.aims import SOCKETS
from evplanner.schema.field import Cell, Field, cell_text
from evplanner.schema.markets import PRESETS

DEFAULT_NOTE = "evplanner's default"
SAVED_NOTE = "The default when this study was first saved"
"""How the note of a setting that an upgrade has stated begins."""
SOURCE_OF = "source of "
MEAN_KW_NOTES = f"{SOURCE_OF}mean_kw"
"""The header of the column of Chargers that has the notes on mean_kw."""
PULL_NOTES = f"{SOURCE_OF}pull"
FITTED = "Fitted to your stations"
_FITTED_NOTE = re.compile(rf"{FITTED} \[(.*?)\]\. Before: \[(.*?)\] ?(.*)", re.DOTALL)
_FIGURE = Field("figure", "", "")
_PRESET_NOTE = re.compile(r"Preset (us|eu|uk|cn|default): (.*?)(?: \[([^\[\]]*)\])?", re.DOTALL)


class PresetNote(NamedTuple):
    """What the note beside a preset's figure says."""

    code: str
    source: str
    figure: str | None
    """The figure as it was written in. None in a note that does not name it."""


def source_column(name: str) -> str:
    """Return the header of the column that has the notes on the column of this name."""
    return SOURCE_OF + name


def preset_note(code: str, source: str, figure: Cell) -> str:
    """Return the note that stands beside a preset's figure in a study."""
    return f"Preset {code}: {source} [{cell_text(figure)}]"


def saved_note(figure: Cell) -> str:
    """Return the note that stands beside an earlier format's default."""
    return f"{SAVED_NOTE} [{cell_text(figure)}]"


def fitted_note(figure: Cell, before: Cell, note_before: Cell) -> str:
    """Return the note beside a fitted figure. It keeps what stood there, for a later fit to start from."""
    return f"{FITTED} [{cell_text(figure)}]. Before: [{cell_text(before)}] {cell_text(note_before)}".strip()


def before_the_fit(note: Cell, figure: Cell) -> tuple[str, str] | None:
    """Return the figure and the note that stood in a cell, if it still holds what a fit put there."""
    found = _FITTED_NOTE.fullmatch(cell_text(note))
    return (found[2], found[3]) if found and found[1] == cell_text(figure) else None


def shown_note(note: Cell) -> str:
    """Return a note as a reader should have it, which for a fitted figure is without what it replaced."""
    return FITTED if _FITTED_NOTE.fullmatch(cell_text(note)) else cell_text(note)


def read_preset_note(cell: Cell) -> PresetNote | None:
    """Take a preset's note apart. Any other cell gives None."""
    found = _PRESET_NOTE.fullmatch(cell) if isinstance(cell, str) else None
    return PresetNote(*found.groups()) if found else None


def preset_behind(cell: Cell, field: Field, value: Any) -> PresetNote | None:
    """Return the preset's note in this cell if the field still has that preset's value, and else None."""
    note = read_preset_note(cell)
    if note is None or note.figure is None:
        return note
    with suppress(ValueError):
        noted = field.parse(note.figure, ".") if note.figure else None
        are_figures = isinstance(noted, float) and isinstance(value, float)
        if noted == value or (are_figures and math.isclose(noted or 0, value)):
            return note
    return None


class ChargerPresets(NamedTuple):
    """The presets' notes behind one charger's figures. Each is None where the figure is the user's."""

    kw: PresetNote | None
    price: PresetNote | None
    mean_kw: PresetNote | None
    pull: PresetNote | None


def charger_note(code: str, source: str, figure: float, kw: float) -> str:
    """Return the note beside a charger's price, mean power or pull, which holds for this rating alone."""
    return preset_note(code, source, f"{cell_text(figure)} at {cell_text(kw)} kW")


def is_for_rating(note: PresetNote, kw: float) -> bool:
    """Whether a charger's note was written for this rating. One that names no figure is taken to be."""
    return note.figure is None or note.figure.endswith(f" at {cell_text(kw)} kW")


def charger_presets(
    header: Sequence[str],
    row: Sequence[Cell],
    kw: float,
    price: float,
    mean_kw: float | None,
    pull: float | None = None,
) -> ChargerPresets:
    """Return the presets' notes behind the figures of one row of Chargers."""

    def behind(note: PresetNote | None, figure: float | None) -> PresetNote | None:
        return note if note and (note.figure is None or note.figure.startswith(f"{cell_text(figure)} at ")) else None

    notes = dict(zip(header, map(read_preset_note, row), strict=True))
    of_power = notes.pop(MEAN_KW_NOTES, None)
    of_pull = notes.pop(PULL_NOTES, None)
    of_row = next(filter(None, notes.values()), None)
    ratings = [*(each.charger.kw for each in PRESETS.values()), *(each.kw for each in SOCKETS.values())]
    has_our_rating = of_row and kw in ratings and is_for_rating(of_row, kw)
    return ChargerPresets(
        of_row if has_our_rating else None, behind(of_row, price), behind(of_power, mean_kw), behind(of_pull, pull)
    )


def profile_preset(first_row: Sequence[Cell], total: float) -> PresetNote | None:
    """Return the preset's note behind a Profile whose shares add up to `total`, if it has one."""
    return next(filter(None, (preset_behind(cell, _FIGURE, total) for cell in first_row)), None)


def is_help(note: Cell, field: Field) -> bool:
    """Whether the note is the setting's own help, which a blank workbook has beside each setting."""
    return cell_text(note).startswith((f"{field.label}. ", f"{field.label} ("))


def is_our_note(note: Cell) -> bool:
    """Whether evplanner wrote the note to say where a figure comes from."""
    return note == DEFAULT_NOTE or cell_text(note).startswith(SAVED_NOTE) or read_preset_note(note) is not None
