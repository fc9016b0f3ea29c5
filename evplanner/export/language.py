"""The language that a workbook is written in. Its translations come from the window."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from evplanner.messages import msg
from evplanner.report import Section
from evplanner.schema.chinese import NAMES, SHEET_NAMES
from evplanner.schema.field import Cell, Field
from evplanner.schema.headings import LENGTHS
from evplanner.schema.metrics import Metric, of_use, use_of, without_use
from evplanner.schema.settings import SETTINGS

_IN_LAST_BRACKETS = re.compile(r" (?=[^()]*\)$)")
"""A space within a header's unit."""
_NAME_WITH_UNDERSCORE = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b", re.ASCII)


@dataclass(frozen=True)
class Language:
    """How an export words its sheet names, headers, values and messages. The default is English."""

    say: Callable[[str], str] = str
    """Translates an English label or message."""
    is_chinese: bool = False

    def fill(self, text: str, *values: object) -> str:
        """Return the message of this template and these values, translated."""
        return self.say(msg(text, *values))

    def with_labels(self, text: str, fields: Mapping[str, Field] = SETTINGS) -> str:
        """Translate a message, with the name of each of these fields replaced by its label."""

        def label(name: re.Match[str]) -> str:
            return f"“{self.say(fields[name[0]].label)}”" if name[0] in fields else name[0]

        return _NAME_WITH_UNDERSCORE.sub(label, self.say(text))

    def sheet(self, name: str) -> str:
        """What the sheet with this English name is called. The user's own sheets keep their names."""
        return SHEET_NAMES.get(name, name) if self.is_chinese else name

    def name(self, name: str, label: str = "") -> str:
        """The header of a column. One that is read back has a fixed name in each language; the rest go by `label`."""
        if not self.is_chinese:
            return name
        if use_of(name) and without_use(name) in NAMES:
            return of_use(use_of(name), NAMES[without_use(name)])
        return NAMES.get(name) or self.say(label or name)

    def value(self, field: Field | None, cell: Cell) -> Cell:
        """The cell with its choice, its yes or no, or its metrics translated. Other cells are left as they are."""
        if not self.is_chinese or not field or field.kind not in ("choice", "yes_no", "metrics") or not cell:
            return cell
        return ", ".join(word if word in LENGTHS else NAMES.get(word, word) for word in str(cell).split(", "))

    def unit(self, unit: str, currency: str) -> str:
        """A declared unit as it is shown, in this currency. "" for a share."""
        return "" if unit == "share" else self.say(unit).replace("money", currency)

    def title(self, metric: Metric, currency: str) -> str:
        """Return a figure's label with its unit in brackets, for a header or an axis."""
        unit = self.unit(metric.unit, currency)
        return f"{self.say(metric.label)} ({unit})" if unit else self.say(metric.label)

    def axis_title(self, section: Section, names: Sequence[str], currency: str) -> str:
        """Return the title of an axis's one column, or only the unit that several columns share."""
        first = section.column(names[0])
        return self.unit(first.unit, currency) if len(names) > 1 else self.title(first, currency)

    def texts(self, section: Section, currency: str) -> list[list[str]]:
        """Return a table as a page shows it: its headers, and then its rows."""
        infinite = self.say("infinite")
        rows = (
            [infinite if value == math.inf else section.text(at, value) for at, value in enumerate(row)]
            for row in section.rows
        )
        headers = (self.title(each, currency) for each in section.columns)
        return [[_IN_LAST_BRACKETS.sub("\N{NO-BREAK SPACE}", each) for each in headers], *rows]

    def explained(self, label: str, unit: str, help: str, currency: str) -> str:
        """The comment on a header, translated: 'Label (unit). Help.'"""
        unit = self.say(unit).replace("money", currency)
        in_brackets = f" ({unit})" if unit else ""
        return f"{self.say(label)}{in_brackets}. {self.say(help)}".strip() if label else self.say(help)


ENGLISH = Language()
