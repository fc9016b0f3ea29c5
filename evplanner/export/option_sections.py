"""Plans side by side, for the window and the report alike."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from evplanner.advice.payback import headline_return, withheld_figures
from evplanner.advice.range_words import as_known, payback_cell
from evplanner.building.options import Difference, differences_between
from evplanner.export.language import Language
from evplanner.export.site_names import SiteNames
from evplanner.messages import joined, msg
from evplanner.model.plan import Station
from evplanner.report import Amount, Section, column
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.metrics import RETURNS, Metric, of_use
from evplanner.schema.units import shown_unit
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.plan_changes import Identity, changes_from, identity
from evplanner.scoring.ranges import Ranges, ranges_of
from evplanner.scoring.returns import Returns, returns_of
from evplanner.scoring.schedule import builds_in
from evplanner.wording import brief, exact_figure

NO_STATION = "−"
_ENDS = {
    "payback_years": ("Payback, soonest", "Payback, latest"),
    "net_present_value": ("Net present value, low", "Net present value, high"),
}
_OF_A_USE = ("charge_points", "coverage", "unserved_share")


def main_figures(plan: Evaluation) -> list[str]:
    """Return the names of the figures by which a planner first tells plans apart."""
    study = plan.study
    of_uses = (of_use(use.use_name, name) for use in study.uses for name in _OF_A_USE)
    names = ("stations", "investment", *of_uses, *study.overview, headline_return(study))
    return [name for name in dict.fromkeys(names) if name in plan.metrics or name in RETURNS]


def figures_of(plan: Evaluation, returns: Returns) -> dict[str, float]:
    """Return every figure of a plan that may be shown, the main ones first. `returns` are its own."""
    every = returns.earned | returns.figures
    withheld = withheld_figures(plan.study)
    return {name: every[name] for name in (*main_figures(plan), "net_present_value", *every) if name not in withheld}


def figure_cell(metric: Metric, value: float, language: Language) -> Any:
    """Return a figure as a cell of a column of mixed units, with a word for one that is not finite."""
    if math.isinf(value):
        return language.say("never" if metric.name in RETURNS else "infinite")
    return language.say("none") if math.isnan(value) else Amount(value, metric)


def change_cell(metric: Metric, change: float | None) -> Amount | None:
    """Return a change as a cell with its sign, or None if it is unknown or would read as zero."""
    is_known = change is not None and math.isfinite(change) and not metric.reads_as_zero(change)
    return Amount(change or 0, replace(metric, is_change=True)) if is_known else None


def _setting_row(difference: Difference, plan: Evaluation, language: Language) -> list[Any]:
    field, row, cells = difference
    settings = plan.study.settings
    unit = shown_unit(field.unit, settings.units)

    def shown(cell: Cell) -> str:
        if not isinstance(cell, float | int):
            return brief(cell_text(language.value(field, cell))) or NO_STATION
        return f"{exact_figure(100 * cell)}%" if field.unit == "share" else unit.exact(cell)

    title = language.title(column("", field.label, unit.name), settings.currency)
    return [language.fill("{0}, for {1}", title, brief(row)) if row else title, *map(shown, cells)]


def _likely_rows(metric: Metric, ranges: Sequence[Ranges], language: Language) -> Iterator[list[Any]]:
    for end, label in enumerate(_ENDS.get(metric.name, ())):
        values = (getattr(each, metric.name)[end] for each in ranges)
        cells = (payback_cell(value) if metric.name == "payback_years" and value > 0 else value for value in values)
        yield [
            language.say(label),
            *(
                language.say(cell) if isinstance(cell, str) else figure_cell(metric, as_known(cell), language)
                for cell in cells
            ),
        ]


def options_section(
    plans: Sequence[Evaluation], titles: Sequence[str], language: Language, names: Sequence[str] | None = None
) -> Section:
    """Return a column for each plan: the settings that differ, the stations gained and lost, and the figures.

    Stations are counted against the first plan. `names` are the figures, if not all. With two plans, a last column
    has the change from the first to the second.
    """
    settings = plans[0].study.settings
    rows = [_setting_row(each, plans[0], language) for each in differences_between(plans)]
    strong = range(len(rows))
    changes = [changes_from(plans[0], plan) for plan in plans[1:]]
    if any(each.gained or each.lost for each in changes):
        labels = language.fill("Places kept"), language.fill("Places gained"), language.fill("Places lost")
        rows += [[label, None, *(len(each[at]) for each in changes)] for at, label in enumerate(labels)]
    has_change = len(plans) == 2
    rows = [[*row, *[None] * has_change] for row in rows]
    returns = list(map(returns_of, plans))
    figures = list(map(figures_of, plans, returns))
    ranges = list(map(ranges_of, plans, returns))
    for name in (name for name in figures[0] if names is None or name in names):
        metric = settings.metric(name)
        cells = [figure_cell(metric, each[name], language) for each in figures]
        cells += [change_cell(metric, figures[-1][name] - figures[0][name])] * has_change
        rows.append([language.title(metric, settings.currency), *cells])
        rows += [[*row, *[None] * has_change] for row in _likely_rows(metric, ranges, language)]
    columns = [column("figure", "Figure"), *(column(str(at), title) for at, title in enumerate(titles))]
    return Section("options", "", [*columns, *[column("change", "Change")] * has_change], rows, strong=strong)


def _designs_in_words(plan: Evaluation) -> dict[Identity, str]:
    """Over years, each of a station's designs with the year from which it stands."""
    describe = plan.study.equipment.describe
    steps: dict[Identity, list[str]] = {}
    for at, year in enumerate(plan.study.years):
        for build in builds_in(plan, at):
            steps.setdefault(identity(build.station), []).append(
                msg("{0}: {1}", year.year, describe(build.station.design))
            )
    as_it_ends = {identity(each): describe(each.design) for each in plan.plan.stations}
    return as_it_ends | {key: joined(texts, "; ") for key, texts in steps.items()}


def _differing(plans: Sequence[Evaluation]) -> Iterator[tuple[Station, list[str]]]:
    designs = list(map(_designs_in_words, plans))
    for key, station in {identity(each): each for plan in plans for each in plan.plan.stations}.items():
        cells = [each.get(key, NO_STATION) for each in designs]
        if len(set(cells)) > 1:
            yield station, cells


def station_differences(plans: Sequence[Evaluation], titles: Sequence[str]) -> tuple[Section, list[Station]]:
    """Return a row for each site at which the plans differ, and its station. Sites gained or lost come first."""
    study = plans[0].study
    names = SiteNames(study)
    found = sorted(_differing(plans), key=lambda each: NO_STATION not in each[1])
    rows = [[names.title(station), study.districts.name_at(station.row), *cells] for station, cells in found]
    columns = [column("site", "Stations that differ"), column("district", "District")]
    columns += [column(str(at), title) for at, title in enumerate(titles)]
    return Section("stations", "", columns, rows).without_blank("district"), [station for station, _ in found]
