"""The result of many runs: findings, tables and charts. The terminal, JSON, Excel and the window all show this."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from evplanner.schema.metrics import Metric

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F", "#B8A900")
"""After Okabe and Ito, for eyes that confuse red and green."""


def column(name: str, label: str, unit: str = "", help: str = "", decimals: int = 0) -> Metric:
    return Metric(name, label, unit, help, decimals)


@dataclass(frozen=True)
class Chart:
    title: str
    kind: Literal["lines", "points", "bars", "stacked"]
    x: str
    y: tuple[str, ...]
    by: str | None = None
    """Each run of rows with one value in this column is a series. Without it, each of `y` is."""


class Series(NamedTuple):
    name: str
    y: str
    rows: range


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    columns: Sequence[Metric]
    rows: Sequence[Sequence[Any]]
    """Numbers or text. None is a blank."""
    charts: Sequence[Chart] = ()
    is_detail: bool = False
    """Too long to print."""

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.columns]

    def column(self, name: str) -> Metric:
        return self.columns[self.names.index(name)]

    def values(self, name: str) -> list[Any]:
        at = self.names.index(name)
        return [row[at] for row in self.rows]

    def holds_text(self, name: str) -> bool:
        return all(value is None or isinstance(value, str) for value in self.values(name))

    def as_text(self) -> list[list[str]]:
        return [
            ["" if value is None else each.text(value) for each, value in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    def series(self, chart: Chart) -> Iterator[Series]:
        if chart.by is None:
            yield from (Series(self.column(y).label, y, range(len(self.rows))) for y in chart.y if self.rows)
            return
        start = 0
        for name, rows in itertools.groupby(self.values(chart.by)):
            end = start + len(list(rows))
            if any(value is not None for value in self.values(chart.y[0])[start:end]):
                yield Series(str(name), chart.y[0], range(start, end))
            start = end


@dataclass(frozen=True)
class Report:
    title: str
    currency: str
    findings: list[str]
    sections: list[Section]
    notes: list[str] = field(default_factory=list)
    stopped: bool = False
    found_plans: bool = True

    def axis_title(self, section: Section, names: Sequence[str]) -> str:
        """Several columns share an axis only if they share a unit."""
        first = section.column(names[0])
        unit = first.unit_in(self.currency)
        return unit if len(names) > 1 else f"{first.label} ({unit})" if unit else first.label
