"""What building costs by kind and by year, what a year earns, and the cash flow."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from evplanner.advice.payback import visits_needed
from evplanner.export.document import HEADING, NOTE, Block, Figure, Text
from evplanner.export.plan_report.subject import Subject
from evplanner.export.plan_report.words import Words, label_column, rounder
from evplanner.report import Chart, Section, column, table
from evplanner.scoring.build_list import outlay_by_kind
from evplanner.scoring.cash_flow import by_calendar_year
from evplanner.scoring.returns import flows_of
from evplanner.scoring.schedule import builds_in
from evplanner.scoring.sums import add_up, part_of_sum, sums_of
from evplanner.wording import exact_figure, figure

_MOST_COLUMNS = 6
"""More years than this are split over several tables."""
_MOST_YEARS = 30

_Line = tuple[str, Sequence[float], bool]
"""A label, an amount for each column, and whether it is a total."""


def budget(subject: Subject) -> Iterator[Block]:
    """Nothing for a plan that builds nothing."""
    if not subject.built:
        return
    words = subject.words
    currency = words.settings.currency
    years = list(map(str, subject.years))
    yield Text(words.fill("What building costs, in {0}", currency), HEADING)
    columns = [*years, words.fill("In all")] if len(years) > 1 else years or [words.fill("Amount")]
    yield from _tables(columns, list(_building(subject)))
    if not subject.claims_payback:
        yield Text(words.fill("What a year costs, in {0}", currency), HEADING)
        yield from _tables(years or [words.fill("Amount")], list(_yearly_costs(subject)))
        margins = (
            (f"{figure(use.settings.visit_margin, 3)} {currency}", use.use_name) for use in subject.study.each_use
        )
        margin = words.joined([f"{amount} ({use})" if use else amount for amount, use in margins])
        earning = words.fill("A visit leaves {0} after its electricity and fees.", margin)
        yield Text(words.sentences(earning, words.message(visits_needed(subject.plan.evaluation))))
        return
    yield Text(words.fill("What a year brings, in {0}", currency), HEADING)
    yield from _tables(years or [words.fill("Amount")], list(_earnings(subject)))
    note = words.fill("These are changes from building nothing. Amounts are rounded, so they may not add up exactly.")
    yield Text(note, NOTE)
    yield from _cash_flow(subject)


def _tables(columns: Sequence[str], lines: Sequence[_Line]) -> Iterator[Section]:
    """A line with no amount is left out, unless it is a total."""
    lines = [(label, amounts, is_total) for label, amounts, is_total in lines if is_total or any(amounts)]
    money = rounder(amount for _, amounts, _ in lines for amount in amounts)
    strong = [at for at, (_, _, is_total) in enumerate(lines) if is_total]
    for start in range(0, len(columns), _MOST_COLUMNS):
        these = slice(start, start + _MOST_COLUMNS)
        rows: list[list[Any]] = [[label, *map(money, amounts[these])] for label, amounts, _ in lines]
        yield table([column("", ""), *(column("", each) for each in columns[these])], rows, strong)


def _building(subject: Subject) -> Iterator[_Line]:
    words = subject.words
    evaluation = subject.plan.evaluation
    each_year = range(len(evaluation.each_year))

    def line(label: str, amounts: Sequence[float], is_total: bool = False) -> _Line:
        return label, [*amounts, sum(amounts)] if len(amounts) > 1 else amounts, is_total

    kinds = np.array([[part.sum() for part in outlay_by_kind(evaluation, at)] for at in each_year])
    labels = (
        words.fill("Chargers and equipment"),
        words.fill("Site works"),
        words.fill("Grid connection"),
        words.fill("Cables to substations"),
    )
    yield from map(line, labels, kinds.T.tolist())
    yield line(words.fill("Cost of building"), kinds.sum(axis=1).tolist(), is_total=True)
    grants = [sum(build.grants for build in builds_in(evaluation, at)) for at in each_year]
    if any(grants):
        yield line(words.fill("Grants"), [-each for each in grants])
        yield line(words.fill("Our money"), (kinds.sum(axis=1) - grants).tolist(), is_total=True)
    budgets = [year.budget for year in subject.study.years] or [words.settings.budget]
    if None not in budgets:
        free = np.array(budgets, dtype=float)
        left = np.cumsum(free - kinds.sum(axis=1) + grants).tolist()
        yield line(words.fill("Budget"), free.tolist())
        yield words.fill("Budget left over so far"), [*left, left[-1]] if len(left) > 1 else left, False


def _earnings(subject: Subject) -> Iterator[_Line]:
    words = subject.words
    returns = subject.plan.returns.years or (subject.plan.returns,)
    sales, shared = np.zeros((2, len(returns)))
    for use in subject.uses or [subject]:
        won = [each.change["market_share"] for each in use.plan.returns.years or (use.plan.returns,)]
        visits = np.array(won) * [year.total_visits for year in use.study.each_year]
        its_sales = part_of_sum(use.study, "revenue", {"served_visits": visits})
        sales += its_sales
        shared += use.study.settings.revenue_share * its_sales
    margins = np.array([each.change["margin"] for each in returns])
    yield words.fill("Sales"), sales.tolist(), False
    yield words.fill("Electricity"), (margins + shared - sales).tolist(), False
    yield words.fill("Share for hosts, cards and networks"), (-shared).tolist(), False
    yield from ((label, [-each for each in amounts], False) for label, amounts, _ in _running_costs(subject))
    yield words.fill("Left after running costs"), [each.figures["yearly_gain"] for each in returns], True


def _running_costs(subject: Subject) -> Iterator[_Line]:
    words = subject.words
    labels = {"outlay": words.fill("Upkeep"), "new_kw": words.fill("Charges for power"), "rent": words.fill("Rent")}
    amounts: dict[str, np.ndarray] = {}
    for use in subject.plan.evaluation.each_use:
        totals = [add_up(year.study, year.traffic.quantities) for year in use.each_year]
        for term, factor in sums_of(use.study)["running_cost"].terms.items():
            amounts[term] = amounts.get(term, 0) + np.array([factor * each[term] for each in totals])
    yield from ((labels.get(term, term), each.tolist(), False) for term, each in amounts.items())


def _yearly_costs(subject: Subject) -> Iterator[_Line]:
    words = subject.words
    years = [year.metrics for year in subject.plan.evaluation.each_year]
    yield from _running_costs(subject)
    repaying = [each["station_cost"] - each["running_cost"] for each in years]
    yield words.fill("Repaying our money, with interest"), repaying, False
    yield words.fill("In all"), [each["station_cost"] for each in years], True


def _cash_flow(subject: Subject) -> Iterator[Block]:
    words = subject.words
    returns = subject.plan.returns
    yearly = by_calendar_year(flows_of(subject.study, returns.years or (returns,), returns.first_year_losses))
    first = subject.years[0] if subject.years else 1
    spent = [each["investment"] + each["renewal"] for each in yearly[:_MOST_YEARS]]
    earned = [each["margin_gained"] + each["running_cost"] for each in yearly[:_MOST_YEARS]]
    balances = np.cumsum(np.add(spent, earned)).tolist()
    money = rounder([*spent, *earned])
    rows: list[list[Any]] = [
        [first + at, *map(money, amounts)] for at, amounts in enumerate(zip(spent, earned, balances, strict=True))
    ]
    building = words.fill("Building, less grants") if subject.plan.metrics["grants"] else words.fill("Cost of building")
    labels = building, words.fill("Left after running costs"), words.fill("Balance")
    yield Text(words.fill("Cash flow"), HEADING)
    yield _balance_figure(words, [str(row[0]) for row in rows], balances)
    yield table([label_column(words.fill("Year")), *(column("", label, "money") for label in labels)], rows)
    rate = exact_figure(100 * words.settings.discount_rate)
    notes = [
        words.fill(
            "Discounted at {0}% a year, this is worth {1} today.",
            rate,
            words.money(returns.figures["net_present_value"]),
        )
    ]
    if any(each["renewal"] for each in yearly):
        notes.append(words.fill("Building includes buying worn-out equipment again."))
    if residual := sum(each["residual_value"] for each in yearly):
        notes.append(
            words.fill("That counts {0} for what the equipment is still worth at the end.", words.money(residual))
        )
    if len(yearly) > _MOST_YEARS:
        notes.append(words.fill("The first {0} years are shown.", _MOST_YEARS))
    yield Text(words.sentences(*notes), NOTE)


def _balance_figure(words: Words, years: Sequence[str], balances: Sequence[float]) -> Figure:
    balance = words.scaled(column("balance", "Balance", "money"), balances)
    unit = words.language.unit(balance.unit, words.settings.currency)
    chart = Chart(words.fill("Balance at the end of each year ({0})", unit), "bars", "year", ("balance",))
    return Figure(table([column("year", ""), balance], list(zip(years, balances, strict=True))), chart)
