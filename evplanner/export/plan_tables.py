"""A row for each station of a plan, and for each trip: for the workbook and for GIS files alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from evplanner.advice.range_words import payback_cell
from evplanner.building.demand import demand_fields
from evplanner.building.equipment import charger_columns
from evplanner.building.plan_years import year_column
from evplanner.building.site_table import site_table
from evplanner.building.sites import site_fields
from evplanner.export.language import ENGLISH, Language
from evplanner.export.sheet_writer import as_typed
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, NO_STATION, Trips
from evplanner.report import column
from evplanner.schema.field import Field
from evplanner.schema.header_matching import EXACT_MATCH, match_rank
from evplanner.schema.headings import key_of
from evplanner.schema.metrics import Metric, of_use
from evplanner.schema.sheets import PLAN
from evplanner.schema.units import Unit
from evplanner.scoring.accounts import SOURCES
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranges import PAYBACK_RANGE
from evplanner.scoring.stations import RANGES, station_columns, station_figures
from evplanner.scoring.visit_shares import served_and_unserved

_KM = Unit("km")


def _decimals(figure: Field) -> int:
    return 2 if figure.kind == "number" and figure.unit != "share" else 0


def shown_figure(name: str, value: Any) -> Any:
    """One of a station's figures, with a payback that has no end put in words, and none where nothing is paid."""
    if name not in ("payback_years", *PAYBACK_RANGE):
        return None if name in (*SOURCES, *RANGES) and np.isnan(value) else value
    return payback_cell(value) if value > 0 else None


def own_site_columns(study: Study) -> list[int]:
    """The columns of `site_table` that are the user's own."""
    table = site_table(study)
    fields = site_fields(study.equipment)
    if not study.sites.listed:
        fields = demand_fields(table, [each.year for each in study.years], [use.use_name for use in study.uses])
    declared = {*(field.name for field in fields), *study.frame.own_headers[: len(study.axes)], "x (km)", "y (km)"}
    return [at for at, header in enumerate(table.header) if header and header not in declared]


class StationRows:
    """The table of a plan's stations: site, the user's own coordinates, design, figures and own columns."""

    def __init__(self, study: Study, language: Language = ENGLISH) -> None:
        self._study = study
        self._language = language
        self._sites = site_table(study)
        self._extras = own_site_columns(study)
        axes = study.frame.own_headers[: len(study.axes)]
        places = [column(language.name(axis), "", decimals=5 if axis in ("lon", "lat") else 3) for axis in axes]
        designs = [column(charger.name, "") for charger in study.equipment.chargers]
        self.columns = [as_typed(language.name("site")), *places, as_typed(language.name("level")), *designs]
        self.columns += (
            column(language.name(one.name, one.label), one.label, one.unit, one.help, _decimals(one))
            for one in station_columns(study)
        )
        groups = ("district", "District", study.districts), ("substation", "Substation", study.substations)
        self._groups = [group for _, _, group in groups if len(group)]
        self.columns += [as_typed(language.name(name, label)) for name, label, group in groups if len(group)]
        for at in self._extras:
            self.columns.append(as_typed(self._distinct_header(self._sites.header[at])))

    def _distinct_header(self, header: str) -> str:
        """A column of the user's must not pass for one of ours when the plan is read back."""
        fields = (*PLAN.columns, *charger_columns(self._study.equipment), *year_column(self._study))
        is_taken = key_of(header) in {key_of(each.name) for each in self.columns}
        is_taken = is_taken or any(match_rank(header, field) == EXACT_MATCH for field in fields)
        return f"{header} ({self._language.sheet(self._sites.name)})" if is_taken else header

    def rows(self, evaluation: Evaluation) -> Iterator[list[Any]]:
        """A row for each station of the plan, with a cell for each of `columns`. Over years, those of the last."""
        study = self._study
        say = self._language.say
        places = study.frame.to_own(evaluation.traffic.spots.xy)[:, : len(study.axes)].tolist()
        for station, place, figures in zip(evaluation.plan.stations, places, station_figures(evaluation), strict=True):
            counts = study.equipment.counts_by_name(station.design)
            design = [station.design.level, *(counts.get(each.name) for each in study.equipment.chargers)]
            values = {one.name: shown_figure(one.name, figures[one.name]) for one in station_columns(study)}
            shown = [
                say(value) if isinstance(value, str) and name != "use" else value for name, value in values.items()
            ]
            extras = [None if station.row == NO_SITE else self._sites.rows[station.row][at] for at in self._extras]
            groups = [group.name_at(station.row) for group in self._groups]
            yield [station.site, *place, *design, *shown, *groups, *extras]


def trip_columns(study: Study, language: Language = ENGLISH, unit: Unit = _KM) -> list[Metric]:
    """The columns of the table of assignments. Each use has its own, and so has any battery swap."""
    name = language.name
    km = partial(column, label="", unit=unit.name, decimals=2)
    minutes = partial(column, label="", unit="minutes", decimals=1)
    columns = [as_typed(name("demand")), as_typed(name("site")), km(name(unit.name)), minutes(name("minutes"))]
    if study.by_choice:
        columns[1] = column(name("site"), "", "", "The likeliest of our stations.")
        columns.append(column(name("market_share"), "", "share", "Of this point's visits, those that we serve."))
        unserved = "Of this point's visits, those out of reach or turned away."
        columns.append(column(name("unserved_share"), "", "share", unserved))
    for use in study.uses:
        own = partial(of_use, use.use_name)
        columns += [as_typed(own(name("site"))), km(own(name(unit.name)), decimals=3)]
        columns += [column(own(name(each)), "", "share") for each in ("coverage", "unserved_share")]
    if study.has_swap_demand:
        columns += [
            as_typed(name("swap_site")),
            km(language.name(f"swap_{unit.name}", "Distance to swap")),
            minutes(language.name("swap_minutes", "Time to swap")),
            column(name("diverted_share", "Diverted"), "", "share", "Of the swap vehicles, those that charge instead."),
        ]
    return columns


def trip_rows(evaluation: Evaluation, unit: Unit = _KM) -> Iterator[tuple[Any, ...]]:
    """A row under `trip_columns` for each demand point, in `unit` and minutes. A trip that is not made is blank."""
    traffic = evaluation.traffic
    study = evaluation.traffic.study
    names = np.array([*(station.site for station in evaluation.plan.stations), None], dtype=object)

    def cells(trips: Trips, made: Any = True) -> list[list[Any]]:
        made = made & (trips.station != NO_STATION)
        columns = names[trips.station], trips.km / unit.size, 60 * trips.hours
        return [np.where(made, column, np.array(None)).tolist() for column in columns]

    more = [shares.tolist() for shares in served_and_unserved(traffic)] if study.by_choice else []
    for use, in_plan in zip(traffic.each_use, traffic.indices_by_use, strict=True) if study.uses else ():
        trips = use.charge._replace(station=np.append(in_plan, NO_STATION)[use.charge.station])
        shares = (use.covered > 0).astype(float), served_and_unserved(use)[1]
        more += [
            *cells(trips)[:2],
            *(np.where(use.study.charge_visits > 0, each, np.array(None)).tolist() for each in shares),
        ]
    if study.has_swap_demand:
        more = [*cells(traffic.swap, study.swap_visits > 0), traffic.diversion.tolist()]
    return zip(study.demand.ids, *cells(traffic.charge), *more, strict=True)


def year_columns(study: Study, language: Language = ENGLISH) -> list[Metric]:
    """The column that leads a table over years. A study with no Years has none."""
    return [Metric(language.name(field.name), "", "", field.help, is_label=True) for field in year_column(study)]


def by_year(evaluation: Evaluation, rows_of: Callable[[Evaluation], Iterable[Sequence[Any]]]) -> Iterator[list[Any]]:
    """The rows of each year in turn, led by their cell under `year_columns`."""
    leads = [[year.year] for year in evaluation.study.years] or [[]]
    for lead, year in zip(leads, evaluation.each_year, strict=True):
        yield from ([*lead, *row] for row in rows_of(year))
