"""Marking stations of a plan as built: they become existing, and the money and power that they took are gone."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.building.pinning import editable_sites, row_of_site
from evplanner.building.settings import change_setting
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.headings import NOT_USED
from evplanner.schema.sheets import DEMAND, DISTRICTS, SETTINGS_SHEET, SUBSTATIONS, TARGETS, YEARS, vehicles_in
from evplanner.scoring.evaluator import Evaluation, evaluate
from evplanner.wording import figure, listing


class Built(NamedTuple):
    """The sheets that change, and what the user should know of that."""

    tables: list[Table]
    notes: list[str]


def with_built(typed: Mapping[str, Table], plan: Evaluation, sites: Collection[str] | None = None) -> Built:
    """Mark the stations at these sites as built, as they first open; or with None, the plan's whole first phase.

    `typed` are the sheets that the plan's study was built from. A whole phase also takes its year off the list.
    """
    study = plan.study
    built = _work_at(plan, sites)
    first = study.each_year[0]
    scored = evaluate(first, Plan(tuple(built))).traffic if built else None
    rows = np.array([station.row for station in built], dtype=np.int64)
    money, kw = (scored.built[name] if scored else np.zeros(0) for name in ("investment", "new_kw"))
    spent = f"{figure(money.sum())} {study.settings.currency}"
    notes = [
        msg("Stations that are now existing, or larger: {0:,}. The budgets are lower by their {1}.", len(built), spent)
    ]
    tables = _with_existing(study, built)
    if study.settings.budget is not None:
        tables.append(typed[SETTINGS_SHEET.name].copy())
        change_setting(tables[-1], "budget", _less(study.settings.budget, money.sum()), "")
    for sheet, column, groups, amounts in (
        (DISTRICTS.name, "budget", study.districts, money),
        (SUBSTATIONS.name, "spare_kw", study.substations, kw),
    ):
        if column in study.tables.get(sheet, Table("", [], [])).header:
            table = study.tables[sheet].copy()
            names = table.cells("name" if sheet == DISTRICTS.name else "id")
            used = {name: amounts[groups.of_site[rows] == at].sum() for at, name in enumerate(groups.names)}
            table.set_column(
                column,
                [_less(cell, used.get(str(name), 0)) for cell, name in zip(table.cells(column), names, strict=True)],
            )
            tables.append(table)
    passes = study.years[0].year if sites is None and len(study.years) > 1 else None
    if study.targets:
        tables.append(_targets_left(study, rows, money, passes, notes))
    if study.years:
        tables += _years_left(study, float(money.sum()), passes, notes)
    return Built(tables, notes)


def _work_at(plan: Evaluation, sites: Collection[str] | None) -> list[Station]:
    standing = plan.study.sites.terms.standing
    found: dict[str, Station] = {}
    for year in plan.each_year[: 1 if sites is None else None]:
        for station in year.plan.stations:
            if station.design != standing[station.row] and (sites is None or station.site in sites):
                found.setdefault(station.site, station)
    if lacking := [site for site in sites or () if site not in found]:
        raise InputError(
            msg("The plan builds nothing at {0}. Choose a station that is new or enlarged.", listing(lacking))
        )
    if not found and len(plan.study.years) < 2:
        raise InputError("The plan builds nothing, so there is nothing to mark as built.")
    return list(found.values())


def _less(cell: Cell, used: float) -> Cell:
    return max(round(cell - float(used), 2), 0.0) if isinstance(cell, int | float) else cell


def _with_existing(study: Study, built: list[Station]) -> list[Table]:
    table, *skipped = editable_sites(study)
    rows = [row_of_site(study, table, station.site, station.position) for station in built]
    chargers = [charger.name for charger in study.equipment.chargers]
    columns = {name: table.cells(name) for name in ("status", "level", *chargers)}
    for row, station in zip(rows, built, strict=True):
        counts = study.equipment.counts_by_name(station.design)
        cells = {"status": "existing", "level": station.design.level} | {
            name: counts.get(name) or None for name in chargers
        }
        for name, cell in cells.items():
            columns[name][row] = cell
    table.set_columns({name: cells for name, cells in columns.items() if name in table.header or any(cells)})
    return [table, *skipped]


def _targets_left(study: Study, rows: np.ndarray, money: Floats, passes: int | None, notes: list[str]) -> Table:
    table = study.tables[TARGETS.name].copy()
    for row, target in zip(table.rows, study.targets, strict=True):
        counts = np.ones(len(rows), dtype=bool) if target.sites is None else target.sites[rows]
        counts = counts & (True if target.use is None else study.sites.terms.use[rows] == target.use)
        for at in (table.header.index(name) for name in ("least", "most") if name in table.header):
            row[at] = _less(row[at], money[counts].sum()) if target.metric == "investment" else row[at]
    if past := [target.name for target in study.targets if passes and target.year == passes]:
        notes.append(msg("The targets of {0} are removed: {1}.", passes, listing(past)))
        table.rows = [row for row, target in zip(table.rows, study.targets, strict=True) if target.year != passes]
    return table


def _years_left(study: Study, spent: float, passes: int | None, notes: list[str]) -> list[Table]:
    """What was not spent carries over, and what was spent early comes out of the later budgets."""
    table = study.tables[YEARS.name].copy()
    row_of = dict(zip(table.cells("year"), table.rows, strict=True))
    carried = -spent
    for year in study.years if "budget" in table.header else ():
        if year.budget is not None:
            carried += year.budget
            budget = 0.0 if year.year == passes else max(carried, 0.0)
            row_of[year.year][table.header.index("budget")] = round(budget, 2)
            carried -= budget
    if passes is None:
        return [table]
    table.rows.remove(row_of[passes])
    notes.append(
        msg("The years now start with {0}. Money that was not spent is added to its budget.", study.years[1].year)
    )
    if study.sites.rival.any():
        notes.append("The rivals in Sites now stand for that year, so add a new list of them if you have one.")
    demand = study.tables[DEMAND.name]
    past = vehicles_in(passes).name
    header = [f"{text} {NOT_USED}" if text == past else text for text in demand.header]
    return [table, *[Table(demand.name, header, demand.rows)] * (past in demand.header)]
