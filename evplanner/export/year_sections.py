"""A plan over years as tables, for the window, the terminal, JSON and the workbook alike."""

from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.export.language import ENGLISH, Language
from evplanner.report import Chart, Section, column
from evplanner.schema.metrics import FIGURES
from evplanner.scoring.cash_flow import by_calendar_year, present_value
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import Returns
from evplanner.scoring.schedule import builds_in

YEAR = replace(column("year", "Year"), is_label=True)
NEW_KW = column("new_kw", "New power", "kW", "Rated power that is added.")
CASH_FLOW_BASIS = (
    "Against building nothing. Building is paid for at the start of a year, and margin and running cost count at its "
    "end. The present values add up to the net present value. Payback ends when the balance is above 0 for good."
)
_SPENT = column("spent", "Spent", "money", "The investment in that year, at its prices.")
_FLOWS = (
    column("investment", "Investment", "money", "New money, less grants."),
    column("renewal", "Renewal", "money", "Worn-out equipment is bought again, outside the budget."),
    column("margin_gained", "Margin gained", "money", "Over building nothing."),
    column("running_cost", "Running cost", "money", "Upkeep, demand charges and rent, for what is new."),
    column("residual_value", "Residual value", "money", "What the equipment is still worth at the end."),
    column("net", "Net", "money", "The sum of the columns to its left."),
    column("balance", "Balance", "money", "All of it so far, without the residual value."),
    column("present_value", "Present value", "money", "Of that year's payments, at the start of the first year."),
)


def schedule_section(evaluation: Evaluation, language: Language = ENGLISH) -> Section:
    """A row for each station that opens or is enlarged, year by year, with what that costs."""
    study = evaluation.study
    describe = study.equipment.describe
    rows: list[list[Any]] = []
    for at, year in enumerate(study.years):
        for _, station, before, new_kw, spent, grants in builds_in(evaluation, at):
            work = language.say("enlarge" if before else "build")
            district = study.districts.name_at(station.row)
            substation = study.substations.name_at(station.row)
            designs = describe(before) if before else None, describe(station.design)
            rows.append([year.year, station.site, work, *designs, new_kw, spent, grants or None, district, substation])
    columns = [
        YEAR,
        column("site", "Site"),
        column("work", "Work"),
        column("before", "Before"),
        column("after", "After"),
        NEW_KW,
        _SPENT,
        column("grants", "Grants", "money"),
        column("district", "District"),
        column("substation", "Substation"),
    ]
    return Section("schedule", "Build schedule", columns, rows).without_blank("grants", "district", "substation")


def years_section(evaluation: Evaluation, returns: Returns) -> Section:
    """A row for each listed year: its demand, its money against its budget, and its main figures."""
    study = evaluation.study
    main = [*study.overview, *(() if study.uses else ("coverage", "least_coverage", "mean_wait"))]
    names = [name for name in dict.fromkeys(main) if name in evaluation.metrics and name != "investment"]
    columns = [
        YEAR,
        column("vehicles", "Vehicles"),
        column("opened", "Opened", help="New stations in that year."),
        column("enlarged", "Enlarged", help="Stations that grow in that year."),
        _SPENT,
        column("budget", "Budget", "money", "The money that comes free then. What is not spent carries over."),
        column("carried_over", "Carried over", "money", "What is left for later years."),
        *map(study.settings.metric, names),
        FIGURES["yearly_gain"],
    ]
    invested = [each.metrics["investment"] for each in evaluation.years]
    budgets = np.cumsum([year.budget or 0 for year in study.years]).tolist()
    rows = []
    for at, (year, its_returns) in enumerate(zip(study.years, returns.years, strict=True)):
        are_new = [build.before is None for build in builds_in(evaluation, at)]
        vehicles = float(year.vehicles.sum() + year.swap_vehicles.sum())
        spent = invested[at] - (invested[at - 1] if at else 0)
        money = spent, year.budget, None if year.budget is None else budgets[at] - invested[at]
        figures = *(its_returns.earned[name] for name in names), its_returns.figures["yearly_gain"]
        rows.append([year.year, vehicles, are_new.count(True), are_new.count(False), *money, *figures])
    return Section("figures_by_year", "Figures by year", columns, rows).without_blank("budget", "carried_over")


def cash_flow_section(evaluation: Evaluation, returns: Returns, language: Language = ENGLISH) -> Section:
    """A row for each calendar year, with a chart. Money that goes out is below 0."""
    study = evaluation.study
    rows = []
    balance = 0.0
    for year, amounts in enumerate(by_calendar_year(returns.flows)):
        flows = [flow for flow in returns.flows if flow.year == year]
        net = sum(amounts.values())
        balance += net - amounts["residual_value"]
        worth = present_value(flows, study.settings.discount_rate)
        rows.append([study.years[0].year + year, *amounts.values(), net, balance, worth])
    chart = Chart(language.say("Cash flow by year"), "bars", x="year", y=("net", "balance"))
    return Section("cash_flows", "Cash flow by year", [YEAR, *_FLOWS], rows, [chart])


def year_sections(evaluation: Evaluation, returns: Returns, language: Language = ENGLISH) -> list[Section]:
    """The schedule, the figures by year and the cash flows. None of them with no Years."""
    if not evaluation.years:
        return []
    return [
        schedule_section(evaluation, language),
        years_section(evaluation, returns),
        cash_flow_section(evaluation, returns, language),
    ]
