"""What-if cases: reading them, and the sheets as each leaves them."""

from collections.abc import Sequence

from evplanner.building.columns import shared_mark
from evplanner.building.demand import DemandPlaces, demand_fields
from evplanner.building.records import BuildLog, Records
from evplanner.building.settings import change_setting, setting_values
from evplanner.building.uses import change_use, column_of_use, use_named
from evplanner.errors import InputError
from evplanner.files.table import Book, Table
from evplanner.messages import msg
from evplanner.model.equipment import Equipment
from evplanner.model.study import Scenario, Study
from evplanner.schema.field import Cell, cell_text, known_name
from evplanner.schema.metrics import of_use, use_of
from evplanner.schema.numbers import Mark
from evplanner.schema.settings import POPULATION_SETTINGS, SETTINGS, Settings
from evplanner.schema.sheets import (
    CHARGERS,
    DEMAND,
    LEVELS,
    SCENARIO_CHANGES,
    SCENARIOS,
    SETTINGS_SHEET,
    SITES,
    YEARS,
    vehicles_in,
)
from evplanner.wording import did_you_mean, listing

CHANGES = SCENARIO_CHANGES | SETTINGS
"""All that a scenario can change, by name."""


def _known_change(name: str, equipment: Equipment) -> str:
    if column := column_of_use(name):
        return of_use(use_named(use_of(name), equipment.uses).name, column.name)
    if known_name(name) not in CHANGES:
        hint = did_you_mean(known_name(name), CHANGES) or msg(
            " Name a setting, or {0}.", listing(list(SCENARIO_CHANGES), 9, "or")
        )
        raise ValueError(msg("A scenario cannot change '{0}'.{1}", name, hint))
    return known_name(name)


def _checked_value(name: str, cell: Cell, equipment: Equipment, decimal: Mark | None = None) -> Cell:
    value = (column_of_use(name) or CHANGES[name]).stored(cell, decimal)
    designs = [each.name for each in equipment.chargers] + [each.name for each in equipment.levels]
    if name == "without" and value is not None and value not in designs:
        raise ValueError(
            msg("There is no charger or level '{0}' to leave out. Choose {1}.", value, listing(designs, 12, "or"))
        )
    return value


def read_scenarios(book: Book, equipment: Equipment, log: BuildLog) -> tuple[Scenario, ...]:
    """The checked scenarios of the Scenarios sheet, in the order in which they first appear."""
    table = book.filled(SCENARIOS.name)
    if table is None:
        return ()
    records = Records(table, SCENARIOS.columns, log).raise_first_error()
    records.require(["value"])
    cells = records.cells(records.columns["value"])
    decimal = shared_mark(table, [records.columns["value"]])
    changes: dict[str, list[tuple[str, Cell]]] = {}
    for index, scenario in enumerate(records["scenario"]):
        column = "setting"
        so_far = changes.setdefault(scenario, [])
        try:
            name = _known_change(records["setting"][index], equipment)
            if name != "without" and name in dict(so_far):
                raise ValueError(msg("The scenario '{0}' changes {1} twice. Remove one of the rows.", scenario, name))
            column = "value"
            so_far.append((name, _checked_value(name, cells[index], equipment, decimal)))
        except ValueError as error:
            raise InputError(str(error), records.place(index, column)) from None
        records["setting"][index] = name
        if records["value"][index] is not None:
            records["value"][index] = so_far[-1][1]
    records.keep_as_understood()
    return tuple(Scenario(name, tuple(each)) for name, each in changes.items())


def scenarios_over(study: Study, setting: str, values: Sequence[Cell]) -> tuple[Scenario, ...]:
    """A scenario for each different value of one setting, named as in 'budget = 5000'."""
    try:
        name = _known_change(setting, study.equipment)
        checked = dict.fromkeys(_checked_value(name, value, study.equipment) for value in values)
    except ValueError as error:
        raise InputError(str(error)) from None
    return tuple(Scenario(msg("{0} = {1}", name, cell_text(value) or "blank"), ((name, value),)) for value in checked)


def changed_book(study: Study, scenario: Scenario) -> Book:
    """A copy of the study's sheets with the scenario's changes made, and without the sheet Scenarios.

    Settings come first, since they turn population into vehicles. The order of the rest does not matter.
    """
    book = study.book()
    book.tables.pop(SCENARIOS.name, None)
    for name, value in sorted(scenario.changes, key=lambda change: change[0] not in SETTINGS):
        if name in SETTINGS:
            change_setting(book.tables[SETTINGS_SHEET.name], name, value)
            book.changed_settings.add(name)
        elif column_of_use(name):
            change_use(book, name, value)
        elif name == "land_prices":
            _set_land_prices(book, value == "yes")
        elif name == "without":
            _leave_out(book, value)
        elif name == "demand_factor" and study.years:
            _scale_years(book.tables[YEARS.name], CHANGES[name].parse(value))
        else:
            _check_demand_is_one_column(study)
            if study.demand.shares:
                _count_vehicles(book)
            _change_demand(book.tables[DEMAND.name], name, CHANGES[name].parse(value))
    return book


def _scale_years(years: Table, factor: float) -> None:
    years.set_column("demand_factor", [factor * (stated or 1.0) for stated in _column(years, "demand_factor")])


def _check_demand_is_one_column(study: Study) -> None:
    by_column = any(vehicles_in(each.year).name in study.tables[DEMAND.name].header for each in study.years)
    if by_column or (study.years and any(_column(study.tables[YEARS.name], "ev_share"))):
        raise InputError(
            "swap_share cannot be used where years have their own vehicles or ev_share. Use demand_factor."
        )


def _count_vehicles(book: Book) -> None:
    """Fill Demand's blank vehicles from its cars or people. The shares have then done their work."""
    demand = book.tables[DEMAND.name]
    table = book.tables[SETTINGS_SHEET.name]
    settings = Settings(**setting_values(table))
    points = DemandPlaces(demand, demand_fields(demand), BuildLog(), settings, None, needs_coordinates=False)
    demand.set_column("vehicles", points.completed(points.stated_vehicles(), settings, settings.ev_share).tolist())
    for name in POPULATION_SETTINGS:
        change_setting(table, name, None)


def _change_demand(demand: Table, name: str, amount: float) -> None:
    """Scale the vehicles by demand_factor, or move swap_share of them from charging to swapping."""
    pairs = list(zip(_column(demand, "vehicles"), _column(demand, "swap_vehicles"), strict=True))
    if name == "demand_factor":
        pairs = [(amount * charging, amount * swapping) for charging, swapping in pairs]
    else:
        pairs = [((1 - amount) * charging, swapping + amount * charging) for charging, swapping in pairs]
    demand.set_column("vehicles", [charging for charging, _ in pairs])
    demand.set_column("swap_vehicles", [swapping for _, swapping in pairs])


def _column(table: Table, name: str) -> list[float]:
    return [float(row[table.header.index(name)] or 0) if name in table.header else 0.0 for row in table.rows]


def _set_land_prices(book: Book, on: bool) -> None:
    sites = book.tables.get(SITES.name)
    if sites is None or "cost_factor" not in sites.header:
        raise InputError("The study has no land prices to switch. Give Sites a column cost_factor.")
    if not on:
        sites.set_column("cost_factor", [None] * len(sites.rows))


def _leave_out(book: Book, name: Cell) -> None:
    if chargers := book.tables.get(CHARGERS.name):
        for row in chargers.rows:
            if row[chargers.header.index("name")] == name:
                row[chargers.header.index("min")] = 0
                row[chargers.header.index("max")] = 0
    if levels := book.tables.get(LEVELS.name):
        sites = book.tables.get(SITES.name)
        if sites and "level" in sites.header and any(row[sites.header.index("level")] == name for row in sites.rows):
            raise InputError(msg("The level '{0}' cannot be left out, since a station in Sites has it.", name))
        levels.rows = [row for row in levels.rows if row[levels.header.index("name")] != name]
        if not levels.rows and not chargers:
            raise InputError(msg("Without '{0}' there is nothing to build. Leave out another level.", name))
