"""The language that a workbook is written in. Its translations come from the window."""

from collections.abc import Callable
from dataclasses import dataclass

from evplanner.schema.chinese import NAMES, SHEET_NAMES
from evplanner.schema.field import Cell, Field
from evplanner.schema.headings import LENGTHS


@dataclass(frozen=True)
class Language:
    say: Callable[[str], str] = str
    """From an English label or message."""
    is_chinese: bool = False

    def sheet(self, name: str) -> str:
        return SHEET_NAMES.get(name, name) if self.is_chinese else name

    def name(self, name: str, label: str = "") -> str:
        """What is read back has a fixed name in each language. The rest may go by its label."""
        return NAMES.get(name) or self.say(label or name) if self.is_chinese else name

    def value(self, field: Field | None, cell: Cell) -> Cell:
        if not self.is_chinese or not field or field.kind not in ("choice", "yes_no", "metrics") or not cell:
            return cell
        return ", ".join(word if word in LENGTHS else NAMES.get(word, word) for word in str(cell).split(", "))

    def unit(self, unit: str, currency: str) -> str:
        return "" if unit == "share" else self.say(unit).replace("money", currency)

    def explained(self, label: str, unit: str, help: str, currency: str) -> str:
        unit = self.say(unit).replace("money", currency)
        return f"{self.say(label)}{f' ({unit})' * bool(unit)}. {self.say(help)}".strip()


ENGLISH = Language()
