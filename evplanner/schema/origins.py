"""The notes by which a study tells our figures from the user's own.

A note of ours names the figure that it speaks of. So a figure that is typed over in Excel becomes the user's, though
the note still stands beside it.
"""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from evplanner.schema.field import Cell, Field, cell_text

DEFAULT_NOTE = "evplanner's default"
SAVED_NOTE = "The default when this study was first saved"
"""How the note of a setting that an upgrade has stated begins."""
MEAN_KW_NOTES = "source of mean_kw"
"""The header of the column of Chargers that has the notes on mean_kw."""
_FIGURE = Field("figure", "", "")
_PRESET_NOTE = re.compile(r"Preset (us|eu|uk|cn|yuan): (.*?)(?: \[([^\[\]]*)\])?", re.DOTALL)


class PresetNote(NamedTuple):
    """What the note beside a preset's figure says."""

    code: str
    source: str
    figure: str | None
    """The figure as it was written in. None in a note that does not name it."""


def preset_note(code: str, source: str, figure: Cell) -> str:
    """Return the note that stands beside a preset's figure in a study."""
    return f"Preset {code}: {source} [{cell_text(figure)}]"


def saved_note(figure: Cell) -> str:
    """Return the note that stands beside an earlier format's default."""
    return f"{SAVED_NOTE} [{cell_text(figure)}]"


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


def charger_presets(
    header: Sequence[str], row: Sequence[Cell], price: float, mean_kw: float | None
) -> tuple[PresetNote | None, PresetNote | None]:
    """Return the presets' notes behind the price and behind the mean power of one row of Chargers."""
    cells = dict(zip(header, row, strict=True))
    of_power = preset_behind(cells.pop(MEAN_KW_NOTES, None), _FIGURE, mean_kw)
    return next(filter(None, (preset_behind(cell, _FIGURE, price) for cell in cells.values())), None), of_power


def profile_preset(first_row: Sequence[Cell], total: float) -> PresetNote | None:
    """Return the preset's note behind a Profile whose shares add up to `total`, if it has one."""
    return next(filter(None, (preset_behind(cell, _FIGURE, total) for cell in first_row)), None)


def is_help(note: Cell, field: Field) -> bool:
    """Whether the note is the setting's own help, which a blank workbook has beside each setting."""
    return cell_text(note).startswith((f"{field.label}. ", f"{field.label} ("))


def is_our_note(note: Cell) -> bool:
    """Whether evplanner wrote the note to say where a figure comes from."""
    return note == DEFAULT_NOTE or cell_text(note).startswith(SAVED_NOTE) or read_preset_note(note) is not None
