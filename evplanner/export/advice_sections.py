"""Advice on a plan as tables, for the window, the terminal, JSON and the workbook alike."""

from dataclasses import replace
from typing import Any

from evplanner.advice.next_sites import NextSites
from evplanner.advice.sensitivity import Sensitivity
from evplanner.advice.stand_ins import StandIn, in_shown_unit, stand_ins
from evplanner.export.language import ENGLISH, Language
from evplanner.export.plan_tables import shown_figure
from evplanner.model.study import Study
from evplanner.report import Chart, Section, column
from evplanner.schema.metrics import FIGURES, Metric
from evplanner.wording import exact_figure

_OWN_COLUMNS = (
    FIGURES["payback_years"],
    column("payback_low", "Payback, soonest", "years", "One new station in ten pays back sooner.", 1),
    column("payback_high", "Payback, latest", "years", "One new station in ten pays back later.", 1),
    column("kwh_a_day", "Energy", "kWh a day", "Sold to the visits that it serves."),
    column("kwh_low", "Energy, low", "kWh a day", "One new station in ten sells less."),
    column("kwh_high", "Energy, high", "kWh a day", "One new station in ten sells more."),
    FIGURES["investment"],
    column("yearly_gain", "Yearly gain", "money a year", "The plan's rise in margin, less the new running cost."),
    column("visits_a_day", "Visits", "a day", "Arrivals, those turned away included."),
    column("from_ours", "From our stations", "share", "Of its visits, those that it takes from our other stations."),
)


def _change_column(study: Study, name: str, language: Language) -> Metric:
    metric = study.settings.metric(name)
    label = language.say(metric.label) + language.say(" (change)")
    return replace(metric, name=f"{name}_change", label=label, decimals=2 if metric.is_share else metric.decimals)


def next_sites_section(study: Study, sites: NextSites, language: Language = ENGLISH, placed: bool = True) -> Section:
    """A row for each site, best first, with its coordinates if it is to be `placed`."""
    own = [each for each in _OWN_COLUMNS if each.name in sites.figures]
    changed = [name for name in sites.figures if name not in (each.name for each in own)]
    names = [*changed[:1], *(each.name for each in own), *changed[1:]]
    figures = {name: _change_column(study, name, language) for name in changed} | {each.name: each for each in own}
    axes = study.frame.own_headers[: len(study.axes)] if placed else ()
    columns = [
        column("rank", "Rank"),
        column("site", "Site"),
        *(column(axis, axis, decimals=5) for axis in axes),
        column("design", "Design"),
        column("breaks", "Would break", help="Of the limits on totals, on spacing and on a station's load."),
        *(figures[name] for name in names),
    ]
    places = study.frame.to_own(study.sites.xy[sites.rows])[:, : len(axes)].tolist() if len(sites.rows) else []
    values = [sites.figures[name].tolist() for name in names]
    rows: list[list[Any]] = []
    for index, row in enumerate(sites.rows.tolist()):
        shown = (shown_figure(name, each[index]) for name, each in zip(names, values, strict=True))
        cells = [language.say(cell) if isinstance(cell, str) else cell for cell in shown]
        design = study.equipment.describe(sites.designs[index])
        breaks = ", ".join(map(language.name, sites.breaks[index])) or None
        rows.append([index + 1, study.sites.ids[row], *places[index], design, breaks, *cells])
    return Section("next_sites", "Which site next?", columns, rows)


def stand_in_value(stand_in: StandIn, currency: str, language: Language) -> str:
    """With its unit."""
    unit = language.unit(stand_in.unit.replace("share a year", "a year"), currency)
    is_share = stand_in.unit.startswith("share")
    value = f"{exact_figure(100 * float(stand_in.value))}%" if is_share else language.say(stand_in.value)
    return f"{value} {unit}".strip()


def stand_ins_section(study: Study, language: Language = ENGLISH) -> Section:
    """A row for each figure that is not the user's own, in the order of the results that rest on them."""
    say = language.say
    currency = study.settings.currency
    rows = []
    for found in stand_ins(study):
        each = in_shown_unit(found, study)
        rows.append([say(each.results), say(each.label), stand_in_value(each, currency, language), say(each.source)])
    columns = [
        column("results", "These results"),
        column("figure", "Rest on"),
        column("value", "Value"),
        column("source", "Which is"),
    ]
    return Section("stand_ins", "Stand-ins", columns, rows)


def sensitivity_section(sensitivity: Sensitivity, language: Language = ENGLISH) -> Section:
    """A row for each assumption, the widest swing first, with a tornado chart."""
    say = language.say
    value = "The net present value, with the same stations and all else as it is."
    columns = [
        column("assumption", "Assumption"),
        column("lower", "If lower", "money", value),
        column("higher", "If higher", "money", value),
        column("break_even", "Break-even", "share", "Of the figure assumed, where the net present value is 0."),
        column("verdict", "In words"),
    ]
    rows = [
        [say(each.label), each.lower, each.higher, each.break_even, say(each.verdict)]
        for each in sensitivity.dependences
    ]
    title = say("Net present value, with one assumption changed")
    chart = Chart(title, "tornado", x="assumption", y=("lower", "higher"), base=sensitivity.net_present_value)
    return Section("sensitivity", "What it hangs on", columns, rows, [chart])
