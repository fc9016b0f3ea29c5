"""A plan of the user's own as a plain sheet, which outlives the sites that it was made on."""

import itertools
import re
from collections.abc import Collection, Iterable

from evplanner.files.table import Table
from evplanner.schema.field import Cell
from evplanner.scoring.evaluator import Evaluation

_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\']")
_LONGEST_NAME = 20
"""Excel allows a sheet's name 31 letters, which must hold a word before this and a number after it."""


def plans_as_sheets(plans: Iterable[Evaluation], taken: Collection[str]) -> list[Table]:
    """Return a table of stations for each plan, under a name that no sheet in `taken` has."""
    names = {name.casefold() for name in taken}
    tables = []
    for plan in plans:
        stem = f"Plan {_NOT_IN_A_NAME.sub(' ', plan.name)[:_LONGEST_NAME]}".strip() if plan.name else "Own plan"
        numbered = itertools.chain([stem], (f"{stem} {number}" for number in itertools.count(2)))
        name = next(each for each in numbered if each.casefold() not in names)
        names.add(name.casefold())
        tables.append(_table(name, plan))
    return tables


def _table(name: str, plan: Evaluation) -> Table:
    study = plan.study
    chargers = [charger.name for charger in study.equipment.chargers]
    years: list[int | None] = [each.year for each in study.years] or [None]
    rows: list[list[Cell]] = []
    for year, standing in zip(years, plan.each_year, strict=True):
        for station in standing.plan.stations:
            counts = study.equipment.counts_by_name(station.design)
            place = station.position[: len(study.axes)]
            rows.append(
                [station.site, *place, station.design.level, *map(counts.get, chargers), year, plan.name or None]
            )
    return Table(name, ["site", *study.axes, "level", *chargers, "year", "plan"], rows)
