"""One declared value, a setting or a column, and how a cell becomes it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from evplanner.messages import msg
from evplanner.schema.chinese import ENGLISH_NAMES
from evplanner.schema.metrics import METRICS, of_use, use_of, without_use
from evplanner.schema.numbers import Mark, tidied, to_degrees, to_number, two_way_mark
from evplanner.schema.units import with_any_unit, with_named_unit
from evplanner.wording import did_you_mean, exact_figure, listing

Cell = str | float | int | bool | None
Kind = Literal["number", "whole", "text", "choice", "yes_no", "metrics"]

LARGEST = 1e15
"""No number in a study may be larger. Floats hold every whole number up to here exactly."""
# What the reader puts in a cell that would otherwise pass for a blank.
UNSAVED_FORMULA = "#UNSAVED FORMULA"
MERGED_NUMBER = "#MERGED"
_LARGEST_IN_DIGITS = 1e18
"""A larger whole number is shown with an exponent."""
_MOST_OBJECTIVES = 3
_ERROR_VALUE = re.compile(r"#(N/A|NV|N/D|[A-Z/0¡¿]+[!?]|ERROR)|Err:\d{3}")
_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "ja", "oui", "wahr", "vrai"), True),
    **dict.fromkeys(("no", "n", "false", "0", "nein", "non", "falsch", "faux"), False),
}
_LEAST_GROUPED = 1000


def plain_name(text: str) -> str:
    """A header or a name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", text.strip().casefold()).strip("_")


def known_name(text: str) -> str:
    """The English name of a setting, a metric or a choice that may be given in Chinese."""
    name = plain_name(tidied(text))
    return ENGLISH_NAMES.get(name, name)


def _metric_named(text: str) -> str:
    """A use's name is the user's text, so only the metric after it is put into its plain form."""
    if known_name(text) in METRICS or not use_of(text):
        return known_name(text)
    return of_use(use_of(text).strip(), known_name(without_use(text)))


def is_blank(cell: Cell) -> bool:
    """Whether the cell is empty, or holds only spaces and invisible marks."""
    return cell is None or (isinstance(cell, str) and not cell.strip().strip("\u200b\ufeff"))


def is_blank_row(row: Sequence[Cell]) -> bool:
    """Whether no cell of the row holds anything visible."""
    return all(map(is_blank, row))


def why_no_value(cell: Cell) -> str | None:
    """For an error value, an unsaved formula or a merged number, the words that follow 'x is'. Else None."""
    if not isinstance(cell, str) or not cell.startswith(("#", "Err:")):
        return None
    if cell == UNSAVED_FORMULA:
        return "a formula with no saved value. Open the file in Excel and save it again."
    if cell == MERGED_NUMBER:
        return "merged with the cell above, whose number may be meant for both. Give each row its own."
    return (
        msg("the error value {0}. Mend its formula, or type the value.", cell) if _ERROR_VALUE.fullmatch(cell) else None
    )


def cell_text(cell: Cell) -> str:
    """A cell as text. Excel holds the id 12 as 12.0."""
    if cell is None:
        return ""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < _LARGEST_IN_DIGITS:
        return str(int(cell))
    return str(cell).strip().strip("\u200b\ufeff")


def as_cell(value: Any) -> Cell:
    """A parsed value as a user would type it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(value) if isinstance(value, tuple) else value


@dataclass(frozen=True)
class Field:
    """The declaration of a setting or a column. Forms, templates, validation and the reference all come from it."""

    name: str
    label: str
    help: str
    kind: Kind = "number"
    unit: str = ""
    """As it is shown. The word "money" stands for the study's currency."""
    default: Any = None
    """The value of a blank cell, unless the field is required."""
    required: bool = False
    low: float = 0.0
    high: float = LARGEST
    above_low: bool = False
    """Whether `low` itself is refused. `high` is always allowed."""
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    """Other headers that name this column."""
    synonyms: tuple[tuple[str, str], ...] = ()
    """For a choice, with its other words, which have commas between them."""
    prefix: str = ""
    """A pattern for what may stand before a number, and says nothing."""
    group: str = ""
    """For a setting, the heading that it stands under."""

    @property
    def is_money(self) -> bool:
        """Whether its unit has the study's currency in it."""
        return "money" in self.unit

    def parse(self, cell: Cell, decimal: Mark | None = None, scale: float = 1.0) -> Any:
        """The cell's value, or a ValueError that says what to write instead. `scale` is the size of its unit."""
        if reason := why_no_value(cell):
            raise ValueError(msg("{0} is {1}", self.name, reason))
        if is_blank(cell):
            if self.required:
                raise ValueError(msg("{0} is blank. Enter {1}.", self.name, self.allowed))
            return self.default
        if self.holds_numbers:
            is_prefixed = self.prefix and isinstance(cell, str)
            return self._number(
                re.sub(f"(?i)^ *{self.prefix}(?=.)", "", str(cell)) if is_prefixed else cell, decimal, scale
            )
        text = cell_text(cell)
        if self.kind == "text":
            return text
        if self.kind == "metrics":
            return self._metrics(text)
        if (choice := self.choice_in(text)) is None:
            raise ValueError(msg("{0} is '{1}'. Enter {2}.", self.name, text, self.allowed))
        return choice

    def choice_in(self, text: str) -> Any:
        """The choice, or the yes or no, that a text stands for. None if it is no word for one."""
        # A name loses its punctuation, and -1 must not pass for 1.
        word = text if text.startswith("-") else known_name(text).replace("_", "")
        if self.kind == "yes_no":
            return _YES_NO.get(word)
        if choice := next((each for each in self.choices if word == each.replace("_", "")), None):
            return choice
        return next((choice for choice, words in self.synonyms if word in words.replace(" ", "").split(",")), None)

    def stored(self, cell: Cell, decimal: Mark | None = None) -> Cell:
        """The cell's value as a sheet keeps it. A figure that names its unit keeps that unit."""
        value = self.parse(cell, decimal)
        named = with_named_unit(cell, self.unit)
        if named is None:
            return as_cell(value)
        # In full, 1.200 could be read in two ways.
        written = f"{value / named[1]:.12g}"
        written += "0" if two_way_mark(written) else ""
        return written + tidied(str(cell))[len(named[0]) :]

    @property
    def allowed(self) -> str:
        """What may be entered, as words that follow 'Enter': 'a whole number from 0 to 23'."""
        if self.kind in ("choice", "yes_no"):
            return listing(self.choices or ("yes", "no"), most=9, joiner="or")
        if self.kind == "text":
            return "some text"
        if self.kind == "metrics":
            return "one, two or three metrics, with commas between"
        noun = "a whole number" if self.kind == "whole" else "a number"
        low = exact_figure(self.low)
        high = exact_figure(self.high)
        if self.high < LARGEST:
            return (
                msg("{0} above {1}, up to {2}", noun, low, high)
                if self.above_low
                else msg("{0} from {1} to {2}", noun, low, high)
            )
        if self.low == -LARGEST:
            return noun
        return msg("{0} above {1}", noun, low) if self.above_low else msg("{0} of {1} or more", noun, low)

    @property
    def holds_numbers(self) -> bool:
        """Whether its values are numbers, whole or not."""
        return self.kind in ("number", "whole")

    @property
    def has_thousands(self) -> bool:
        """Whether its values can reach the thousands. If not, 1,234 can only be a decimal."""
        return self.high >= _LEAST_GROUPED and self.unit != "degrees"

    def _to_float(self, cell: Cell, decimal: Mark | None) -> float:
        if not isinstance(cell, str):
            return math.nan if cell is None or isinstance(cell, bool) else float(cell)
        if self.has_thousands and decimal is None and two_way_mark(cell) == ",":
            whole, part = (exact_figure(to_number(cell, mark)).replace(",", "") for mark in (".", ","))
            raise ValueError(
                msg("{0} is '{1}', which could be {2} or {3}. Write one of these.", self.name, cell, whole, part)
            )
        value = to_number(cell, decimal if self.has_thousands else None)
        return to_degrees(cell, self.name) if math.isnan(value) and self.unit == "degrees" else value

    @staticmethod
    def _has_words(cell: Cell) -> bool:
        return isinstance(cell, str) and not cell[-1].isdigit() and math.isnan(to_number(cell))

    def _number(self, cell: Cell, decimal: Mark | None, scale: float) -> float:
        # Coordinates take their unit from their headers alone.
        named = with_any_unit(cell, self.unit) if self.low >= 0 and self._has_words(cell) else None
        value = self._to_float(named[0], decimal) * named[1] if named else self._to_float(cell, decimal) * scale
        if math.isnan(value):
            raise ValueError(
                msg("{0} is '{1}', which is not a number. Enter {2}.", self.name, cell_text(cell), self.allowed)
            )
        if abs(value) > LARGEST:
            raise ValueError(msg("{0} is {1:g}, too large to be real. Enter a smaller number.", self.name, value))
        too_low = value <= self.low if self.above_low else value < self.low
        if too_low or value > self.high or (self.kind == "whole" and not value.is_integer()):
            raise ValueError(msg("{0} is {1}. Enter {2}.", self.name, cell_text(cell), self.allowed))
        return int(value) if self.kind == "whole" else value

    def _metrics(self, text: str) -> tuple[str, ...]:
        parts = [part.strip() for part in re.split("[,;、]", tidied(text))]
        names = tuple(map(_metric_named, filter(None, parts)))
        for name in map(without_use, names):
            if name not in METRICS:
                hint = did_you_mean(name, METRICS) or msg(" Choose from {0}.", ", ".join(METRICS))
                raise ValueError(msg("{0} names '{1}', which is not a metric.{2}", self.name, name, hint))
        if not 1 <= len(names) <= _MOST_OBJECTIVES or len(set(names)) < len(names):
            raise ValueError(msg("{0} is '{1}'. Enter {2}, each once.", self.name, text, self.allowed))
        return names
