"""One declared value, a setting or a column, and how a cell becomes it."""

import math
import re
from dataclasses import dataclass
from typing import Any, Literal

from evplanner.schema.metrics import METRICS
from evplanner.wording import did_you_mean, exact_figure, listing

Cell = str | float | int | bool | None
Kind = Literal["number", "whole", "text", "choice", "yes_no", "metrics"]

LARGEST = 1e15
_YES_NO = {"yes": True, "y": True, "true": True, "1": True, "no": False, "n": False, "false": False, "0": False}


def plain_name(text: str) -> str:
    """A header or a name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", text.strip().casefold()).strip("_")


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def cell_text(cell: Cell) -> str:
    """A cell as text. Excel holds the id 12 as 12.0."""
    if cell is None:
        return ""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e18:
        return str(int(cell))
    return str(cell).strip()


def as_cell(value: Any) -> Cell:
    """A parsed value as a user would type it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(value) if isinstance(value, tuple) else value


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    help: str
    kind: Kind = "number"
    unit: str = ""
    default: Any = None
    required: bool = False
    low: float = 0.0
    high: float = LARGEST
    above_low: bool = False
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    group: str = ""

    def parse(self, cell: Cell) -> Any:
        """The cell's value, or a ValueError that says what to write instead."""
        if is_blank(cell):
            if self.required:
                raise ValueError(f"{self.name} is blank. Enter {self.allowed}.")
            return self.default
        if self.kind in ("number", "whole"):
            return self._number(cell)
        text = cell_text(cell)
        if self.kind == "text":
            return text
        if self.kind == "metrics":
            return self._metrics(text)
        words: dict[str, Any] = _YES_NO if self.kind == "yes_no" else {choice: choice for choice in self.choices}
        word = re.sub(r"[\s_-]", "", text.casefold()) if text[0] != "-" else text
        if word not in words:
            raise ValueError(f"{self.name} is '{text}'. Enter {self.allowed}.")
        return words[word]

    @property
    def allowed(self) -> str:
        if self.kind in ("choice", "yes_no"):
            return listing(self.choices or ("yes", "no"), most=9, joiner="or")
        if self.kind in ("text", "metrics"):
            return "some text" if self.kind == "text" else "one, two or three metrics, with commas between"
        noun = "a whole number" if self.kind == "whole" else "a number"
        low, high = exact_figure(self.low), exact_figure(self.high)
        if self.high < LARGEST:
            return f"{noun} above {low}, up to {high}" if self.above_low else f"{noun} from {low} to {high}"
        if self.low == -LARGEST:
            return noun
        return f"{noun} above {low}" if self.above_low else f"{noun} of {low} or more"

    def _number(self, cell: Cell) -> float:
        value = _to_float(cell)
        if math.isnan(value):
            text = cell_text(cell)
            hint = ", with a point for decimals and no commas" if re.fullmatch(r"[-\d., ]*,[\d., ]*", text) else ""
            raise ValueError(f"{self.name} is '{text}', which is not a number. Enter {self.allowed}{hint}.")
        if abs(value) > LARGEST:
            raise ValueError(f"{self.name} is {value:g}, too large to be real. Enter a smaller number.")
        too_low = value <= self.low if self.above_low else value < self.low
        if too_low or value > self.high or (self.kind == "whole" and not value.is_integer()):
            raise ValueError(f"{self.name} is {cell_text(cell)}. Enter {self.allowed}.")
        return int(value) if self.kind == "whole" else value

    def _metrics(self, text: str) -> tuple[str, ...]:
        names = tuple(plain_name(part) for part in re.split(r"[,;，]", text) if part.strip())  # noqa: RUF001
        for name in names:
            if name not in METRICS:
                cure = did_you_mean(name, METRICS) or f" Choose from {', '.join(METRICS)}."
                raise ValueError(f"{self.name} names '{name}', which is not a metric.{cure}")
        if not 1 <= len(names) <= 3 or len(set(names)) < len(names):
            raise ValueError(f"{self.name} is '{text}'. Enter {self.allowed}, each once.")
        return names


def _to_float(cell: Cell) -> float:
    """NaN for anything that is not a number, Python's own spellings (1_000, inf, True) among them."""
    if cell is None or isinstance(cell, bool):
        return math.nan
    if not isinstance(cell, str):
        return float(cell)
    text = cell.strip()
    try:
        value = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        return math.nan
    return value if math.isfinite(value) and "_" not in text else math.nan
