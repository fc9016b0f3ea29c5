"""Studies and plans as text."""

import itertools

from evplanner.advice.limit_cost import LIMIT_COST_BASIS
from evplanner.advice.needs import NEEDS_BASIS
from evplanner.advice.next_sites import next_sites
from evplanner.advice.payback import basis_of_shown_returns, withheld_figures, withheld_returns
from evplanner.advice.plan_summary import in_a_sentence
from evplanner.advice.stand_ins import StandIn, in_shown_unit, stand_ins
from evplanner.advice.station_count import suggested_station_range
from evplanner.export.advice_sections import next_sites_section
from evplanner.export.city_sections import districts_section, substations_section
from evplanner.export.plan_tables import shown_figure
from evplanner.export.use_sections import chargers_section, groups_section, needs_section, targets_section, uses_section
from evplanner.export.year_sections import year_sections
from evplanner.model.study import Study
from evplanner.outcome import Outcome, RankedPlan
from evplanner.report import Report, Section, column
from evplanner.schema.metrics import METRICS, use_of
from evplanner.schema.sheets import SHEETS
from evplanner.schema.units import shown_unit
from evplanner.scoring.ranges import PAYBACK_RANGE
from evplanner.scoring.stations import station_columns, station_figures
from evplanner.wording import counted, figure, listing
from ui.cli.console import print_table

_PLANS_SHOWN = 15
_STATIONS_SHOWN = 25
_DESIGNS_SHOWN = 12
_NEXT_SITES_SHOWN = 5
_EARNINGS_SHOWN = (
    "visits_a_day",
    "load_factor",
    "investment",
    "yearly_gain",
    "payback_years",
    *PAYBACK_RANGE,
    "from_ours",
)


def print_study(study: Study) -> None:
    """Print a summary of what was read: demand, sites, designs and objectives."""
    demand = study.demand
    sites = study.sites
    swapping = f" and {figure(demand.swap_vehicles.sum())} that swap" if study.has_swap_demand else ""
    existing = int(sites.terms.existing.sum())
    special = {
        "existing": existing,
        "required": int(sites.forced.sum()) - existing,
        "excluded": int((sites.excluded & ~sites.rival).sum()),
        "of rivals": int(sites.rival.sum()),
    }
    site_counts = [f"{len(sites):,}"]
    site_counts += [f"{count:,} {name}" for name, count in special.items() if count]
    designs = [f"{one.name} ({one.min} to {one.max} of {one.kw:g} kW)" for one in study.equipment.chargers]
    designs += [f"level {level.name}" for level in study.equipment.levels]
    extent = [
        f"{axis} {low:g} to {high:g}"
        for axis, low, high in zip(study.axes, *demand.extent, strict=False)
        if low <= high
    ]
    fewest, most = suggested_station_range(study)
    count = ["Stations", f"{fewest:,} of the largest, or {most:,} of the smallest, would carry the visits"]
    print_table(
        [
            ["Study", study.name],
            ["Demand", f"{counted(len(demand), 'point')}, {figure(demand.vehicles.sum())} vehicles{swapping}"],
            ["Visits", "; ".join(map(_visits_of, study.each_use))],
            ["Extent", ", ".join(extent) or "no coordinates"],
            ["Sites", ", ".join(site_counts)],
            ["Designs", listing(designs, most=_DESIGNS_SHOWN)],
            *_city_of(study),
            ["Sheets", ", ".join(study.tables)],
            ["Objectives", ", ".join(study.settings.objectives)],
            ["Assignment", "drivers choose among all stations in reach"]
            if study.by_choice and not study.uses
            else count,
        ],
        left=2,
    )


def _visits_of(use: Study) -> str:
    text = f"{figure(use.total_visits)} a day, of {figure(use.settings.visit_kwh)} kWh each"
    return f"{use.use_name} {text}" if use.use else text


def _city_of(study: Study) -> list[list[str]]:
    years = [str(each.year) for each in study.years]
    groups = ("Years", years), ("Districts", study.districts.names), ("Substations", study.substations.names)
    return [[title, listing(names, most=_DESIGNS_SHOWN)] for title, names in groups if names]


def print_outcome(outcome: Outcome) -> None:
    """Print the ranking, if a solver ran, and then the first plan in full."""
    if outcome.solver:
        names = outcome.study.overview
        rows = [
            [
                str(plan.rank),
                f"{plan.score:.3f}",
                *(outcome.study.settings.metric(name).text(plan.metrics[name]) for name in names),
            ]
            for plan in outcome.plans
        ]
        print(f"{counted(len(rows), 'plan')} in {outcome.seconds:.1f} s. {outcome.basis}\n{outcome.proof}")
        print(f"{outcome.why_tied}\n" if outcome.why_tied else "")
        _print_some([["rank", "score", *names], *rows], _PLANS_SHOWN, left=0)
        print(f"\n{in_a_sentence(outcome.plans[0].evaluation, 1)}")
    _print_figures(outcome.plans[0], outcome.study)
    _print_sensitivity(outcome.plans[0])
    _print_stand_ins(outcome.study)
    if outcome.study.years:
        print(f"The stations in {outcome.study.years[-1].year}, with all that was spent on them, and that year's gain")
    if outcome.study.by_choice:
        _print_earnings(outcome.plans[0], outcome.study)
        _print_next_sites(outcome.plans[0], outcome.study)
    else:
        _print_stations(outcome.plans[0], outcome.study)
    _print_years_and_city(outcome)


def _print_years_and_city(outcome: Outcome) -> None:
    plan = outcome.plans[0]
    last = plan.evaluation.each_year[-1]
    of_uses = uses_section(plan.evaluation), chargers_section(plan.evaluation), targets_section(plan.evaluation)
    by_district = (
        groups_section(last, ["district"]) if last.uses and len(outcome.study.districts) else districts_section(last)
    )
    needs = needs_section(outcome.needs)
    for section in (
        *year_sections(plan.evaluation, plan.returns),
        *of_uses,
        by_district,
        substations_section(last),
        needs,
    ):
        _print_section(section)
    if outcome.needs:
        print(NEEDS_BASIS)
    if outcome.limit_costs:
        sentences = [cost.sentence(outcome.study.settings) for cost in outcome.limit_costs[:_STATIONS_SHOWN]]
        print("\nWhat limits cost", *sentences, LIMIT_COST_BASIS, sep="\n  ")


def _print_figures(plan: RankedPlan, study: Study) -> None:
    rows = [["", "unit", "value", "change from building nothing"]]
    # The uses have a table of their own.
    withheld = withheld_figures(study) | {name for name in plan.figures if use_of(name) and name not in study.overview}
    for name, value in (each for each in plan.figures.items() if each[0] not in withheld):
        metric = study.settings.metric(name)
        change = plan.returns.change.get(name)
        change_text = ""
        if change is not None:
            sign = "+" if change > 0 else ""
            change_text = sign + metric.text(change)
        rows.append([name, metric.unit_in(study.settings.currency), metric.text(value), change_text])
    print_table(rows, left=2)
    print(f"{basis_of_shown_returns(study)}\n")


def _print_stations(plan: RankedPlan, study: Study) -> None:
    stations = [
        [
            station.site,
            figures["status"],
            study.equipment.describe(station.design),
            *(f"{figures[name]:,.0f}" for name in ("points", "vehicles", "investment")),
            *(METRICS[name].text(figures[name]) for name in ("utilisation", "mean_wait", "peak_wait")),
        ]
        for station, figures in zip(plan.evaluation.plan.stations, station_figures(plan.evaluation), strict=True)
    ]
    header = ["site", "status", "design", "points", "vehicles", "investment", "utilisation", "mean_wait", "peak_wait"]
    _print_some([header, *stations], _STATIONS_SHOWN, left=3)


def _print_sensitivity(plan: RankedPlan) -> None:
    if verdicts := [each.verdict for each in plan.sensitivity.dependences if each.break_even is not None]:
        print("What it hangs on", *verdicts, sep="\n  ", end="\n\n")


def _print_stand_ins(study: Study) -> None:
    found = stand_ins(study)

    def text(one: StandIn) -> str:
        unit = shown_unit(one.unit, study.settings.units)
        name = one.label.lower() if one.name in SHEETS else one.name
        return f"{name} {unit.entered(in_shown_unit(one, study).value)}"

    if found:
        print("Stand-ins, which are not yet your own figures")
        groups = itertools.groupby(found, key=lambda each: each.results)
        print(
            *(f"  {results}: {', '.join(map(text, group))}" for results, group in groups),
            sep="\n",
        )
        print()


def _print_earnings(plan: RankedPlan, study: Study) -> None:
    """The stations of a plan under choice."""
    declared = {field.name: field for field in station_columns(study)}
    names = [name for name in _EARNINGS_SHOWN if name in declared and name not in withheld_returns(study)]
    columns = [column(name, name, declared[name].unit, decimals=int(name.startswith("payback"))) for name in names]
    rows = [
        [
            station.site,
            figures["status"],
            study.equipment.describe(station.design),
            *(
                "" if (shown := shown_figure(each.name, figures[each.name])) is None else each.text(shown)
                for each in columns
            ),
        ]
        for station, figures in zip(plan.evaluation.plan.stations, station_figures(plan.evaluation), strict=True)
    ]
    if rows:
        _print_some([["site", "status", "design", *names], *rows], _STATIONS_SHOWN, left=3)


def _print_next_sites(plan: RankedPlan, study: Study) -> None:
    section = next_sites_section(study, next_sites(plan.evaluation), placed=False)
    if section.rows:
        print(f"\n{section.title} The first of {len(section.rows):,}, which `evplanner next` and --out give in full.")
        print_table([section.names, *section.as_text()[:_NEXT_SITES_SHOWN]], left=4)


def print_report(report: Report) -> None:
    """Print an experiment's findings, its summary tables and its notes."""
    print(report.title, *report.findings, sep="\n")
    for section in report.sections:
        _print_section(section)
    print("", *report.notes, sep="\n")


def _print_section(section: Section) -> None:
    if section.rows and not section.is_detail:
        print(f"\n{section.title}")
        left = next((at for at, name in enumerate(section.names) if not section.holds_text(name)), 0)
        header = [each.label for each in section.columns]
        _print_some([header, *section.as_text()], _STATIONS_SHOWN, left)


def _print_some(rows: list[list[str]], most: int, left: int) -> None:
    print_table(rows[: most + 1], left)
    if len(rows) > most + 1:
        print(f"... and {len(rows) - most - 1:,} more, which --out and --json give.")
