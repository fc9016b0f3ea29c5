"""A plan's stations as the window lists them: by number and name, and narrowed to a district, a use or a year."""

from collections.abc import Sequence
from dataclasses import replace

from evplanner.advice.payback import withheld_returns
from evplanner.export.language import Language
from evplanner.export.plan_tables import shown_figure
from evplanner.export.site_names import SiteNames
from evplanner.model.plan import Station
from evplanner.report import Section, column
from evplanner.scoring.build_list import station_numbers
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.stations import station_columns, station_figures

_FIRST = ("visits_a_day", "utilisation", "mean_wait", "peak_wait", "investment")
_FIRST_BY_CHOICE = (
    "visits_a_day",
    "yearly_gain",
    "payback_years",
    "payback_low",
    "payback_high",
    "load_factor",
    "investment",
)
"""The others follow as they are declared, but for those that the table has in another form."""
_NOT_SHOWN = ("status", "service", "total_chargers", "points", "vehicles", "use")
_LEADING = ("number", "name", "district", "use", "site")


def with_names(section: Section, plan: Evaluation, stations: Sequence[Station]) -> Section:
    """Return a section that has a row for each of these stations, led by their numbers, names, districts and uses.

    Their ids go last, unless they are all that the stations are called.
    """
    study = plan.study
    names = SiteNames(study)
    numbers = station_numbers(plan).number
    rest = section.only(*(name for name in section.names if name not in _LEADING))
    rows = []
    for station, row in zip(stations, rest.rows, strict=True):
        use = study.uses[study.sites.terms.use[station.row]].use_name if len(study.uses) > 1 else None
        leading = numbers.get(station.site), names.title(station), study.districts.name_at(station.row), use
        rows.append([*leading, *row, station.site])
    columns = [replace(column("number", "No."), is_label=True), column("name", "Site"), column("district", "District")]
    named = replace(section, columns=[*columns, column("use", "Use"), *rest.columns, column("site", "Id")], rows=rows)
    if named.values("name") == named.values("site"):
        named = named.only(*named.names[:-1])
        named = replace(named, columns=[named.columns[0], column("site", "Site"), *named.columns[2:]])
    return named.without_blank("number", "district", "use")


def stations_section(plan: Evaluation, year: int, language: Language) -> Section:
    """Return a row for each station that stands in the year of this index, in the order of that year's plan."""
    standing = plan.each_year[year]
    study = standing.study
    declared = {one.name: one for one in station_columns(study)}
    first = _FIRST_BY_CHOICE if study.by_choice else _FIRST
    names = [name for name in dict.fromkeys((*first, *declared)) if name not in (*_NOT_SHOWN, *withheld_returns(study))]
    columns = [
        replace(column("year", "Built in"), is_label=True),
        column("design", "Design"),
        column("status", "Status"),
    ]
    for field in map(declared.__getitem__, names):
        columns.append(column(field.name, field.label, field.unit, field.help, int(field.unit in ("minutes", "years"))))
    first_years = station_numbers(plan).first_year if plan.years else {}
    rows = [
        [
            plan.study.years[first_years[station.site]].year if station.site in first_years else None,
            study.equipment.describe(station.design),
            language.say(values["status"]),
            *(shown_figure(name, values[name]) for name in names),
        ]
        for station, values in zip(standing.plan.stations, station_figures(standing), strict=True)
    ]
    return with_names(Section("stations", "", columns, rows).without_blank("year"), plan, standing.plan.stations)
