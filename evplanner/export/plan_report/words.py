"""Figures as a report says them: rounded, with their unit, and in its language."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from evplanner.advice.range_words import LONGEST_PAYBACK, payback_cell, payback_range
from evplanner.arrays import TOLERANCE
from evplanner.export.language import Language
from evplanner.model.equipment import Design
from evplanner.model.study import Study
from evplanner.report import column
from evplanner.schema.metrics import Metric, use_of, without_use
from evplanner.schema.settings import SETTINGS, Settings
from evplanner.schema.sheets import SHEETS
from evplanner.wording import brief, counted, figure, significant

DIGITS = 3
_LEAST_WAIT_MINUTES = 0.1
_NEARLY_ALL = 0.995
_LONGEST_MESSAGE = 600
_FIELDS = {field.name: field for sheet in SHEETS.values() for field in sheet.columns} | SETTINGS
# From which size on, what divides a figure, and the word for that.
_MULTIPLES = ((1e9, 1e9, " billion"), (1e6, 1e6, " million"))
_CHINESE_MULTIPLES = ((1e8, 1e8, "亿"), (1e5, 1e4, "万"))
_CHART_MULTIPLES = (*_MULTIPLES, (1e4, 1e3, " thousand"))

PLAIN_LABELS = {
    "station_cost": "Cost of the stations",
    "user_cost": "Cost to drivers",
    "total_cost": "Cost to us and drivers",
    "mean_distance": "Average trip",
    "worst_distance": "Longest trip",
    "mean_wait": "Average wait",
    "peak_wait": "Worst wait",
    "market_share": "Visits that we serve",
    "unserved_share": "Visits with no charger free",
}
"""For figures whose own labels are terms of the model."""


def rounded(value: float, digits: int = DIGITS) -> float:
    """To so many significant digits."""
    return significant(value, digits)


def rounder(values: Iterable[float], digits: int = DIGITS) -> Callable[[float], float]:
    """Rounds a table's money alike, so that it adds up: to whole steps, of which the median amount has `digits`."""
    sizes = sorted(abs(value) for value in values if value and math.isfinite(value))
    power = max(math.floor(math.log10(sizes[len(sizes) // 2])) + 1 - digits, 0) if sizes else 0
    return lambda value: round(value, -power) + 0.0


def label_column(label: str) -> Metric:
    """Return a column of numbers that name something, as years do."""
    return replace(column("", label), is_label=True)


def continued(sentence: str) -> str:
    """One of ours, as it goes on after a comma."""
    return sentence[:1].lower() + sentence[1:]


@dataclass(frozen=True)
class Words:
    """Its methods take figures in the model's units."""

    language: Language
    settings: Settings

    def fill(self, text: str, *values: object) -> str:
        """As the language's own."""
        return self.language.fill(text, *values)

    def sentences(self, *texts: str) -> str:
        """Those that are not blank, as one paragraph."""
        return ("" if self.language.is_chinese else " ").join(filter(None, texts))

    def message(self, text: str) -> str:
        """One of the model's, translated, and with labels in place of the names of settings and columns."""
        return brief(self.language.with_labels(text, _FIELDS), _LONGEST_MESSAGE)

    def count(self, count: float, noun: str) -> str:
        """Such as '3 new stations'."""
        return self.language.say(counted(count, noun))

    def joined(self, texts: Sequence[str]) -> str:
        """Such as 'a, b and c'. There must be one text or more."""
        first = ("、" if self.language.is_chinese else ", ").join(texts[:-1])
        return self.fill("{0} and {1}", first, texts[-1]) if first else texts[-1]

    def amount(self, value: float) -> str:
        """Such as '412,000' or '19.9 million'."""
        value = rounded(value)
        multiples = _CHINESE_MULTIPLES if self.language.is_chinese else _MULTIPLES
        size, word = next(((size, word) for least, size, word in multiples if abs(value) >= least), (1, ""))
        return figure(value / size) + word

    def money(self, value: float) -> str:
        """Such as '19.9 million EUR'."""
        return f"{self.amount(value)} {self.settings.currency}"

    def scaled(self, metric: Metric, values: Iterable[float]) -> Metric:
        """Return the column of a chart of these figures, in thousands or millions if they are large."""
        largest = max(map(abs, values), default=0) / metric.size
        multiples = _CHINESE_MULTIPLES if self.language.is_chinese else _CHART_MULTIPLES
        size, word = next(((size, word) for least, size, word in multiples if largest >= least), (1, ""))
        if size == 1:
            return metric
        unit = f"{word} {self.language.unit(metric.unit, self.settings.currency)}".strip()
        return replace(metric, unit=unit, size=size * metric.size, decimals=int(largest / size < 100))

    def share(self, value: float) -> str:
        """A percentage, which reads as none or all only if it is."""
        value = 0.0 if abs(value) < TOLERANCE else value
        if _NEARLY_ALL <= value < 1 - TOLERANCE:
            return f"{math.floor(1000 * value) / 10}%"
        return f"{figure(100 * value, 2)}%"

    def trip(self, km: float) -> str:
        """Such as '1.2 km' or '400 m'."""
        unit = self.settings.length_unit.suiting(km)
        amount = figure(km / unit.size, 2)
        if (amount, unit.name) == ("1", "miles"):
            return self.fill("1 mile")
        return f"{amount} {self.language.say(unit.name)}"

    def wait(self, minutes: float) -> str:
        """Such as '2.5 minutes'."""
        if 0 < minutes < _LEAST_WAIT_MINUTES:
            return self.fill("under {0} minutes", _LEAST_WAIT_MINUTES)
        return self.fill("{0} minutes", figure(round(minutes, 1), 2))

    def payback(self, years: float) -> str:
        """Such as '4.2 years'."""
        return (
            self.message(payback_range(years, years))
            if years > LONGEST_PAYBACK
            else self.fill("{0} years", f"{years:.1f}")
        )

    def payback_cell(self, years: float) -> Any:
        """For a column in years."""
        return self.message(cell) if isinstance(cell := payback_cell(years), str) else round(years, 1)

    def label(self, name: str) -> str:
        """Of one of a plan's figures."""
        label = self.language.say(PLAIN_LABELS.get(without_use(name)) or self.settings.metric(without_use(name)).label)
        return self.fill("{0} [{1}]", label, use_of(name)) if use_of(name) else label

    def column(self, name: str) -> Metric:
        """Return the column for one of a plan's figures, under its plain label."""
        return replace(self.settings.metric(name), label=self.label(name))

    def design(self, study: Study, design: Design) -> str:
        """Return what stands at a station, such as '2 lamp-post + 1 rapid'."""
        return brief(study.equipment.describe(design))
