"""A row for each station of a plan, and for each trip: for the workbook and for GIS files alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from evplanner.building.demand import demand_fields
from evplanner.building.equipment import charger_columns
from evplanner.building.plan_years import year_column
from evplanner.building.site_table import site_table
from evplanner.building.sites import site_fields
from evplanner.export import sheet_writer as writer
from evplanner.export.language import ENGLISH, Language
from evplanner.export.sheet_writer import Column, with_unit
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, NO_STATION, Trips
from evplanner.schema.field import Field
from evplanner.schema.header_matching import EXACT_MATCH, match_rank
from evplanner.schema.headings import key_of
from evplanner.schema.metrics import of_use
from evplanner.schema.sheets import PLAN
from evplanner.schema.units import Unit
from evplanner.scoring.accounts import SOURCES
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.stations import station_columns, station_figures
from evplanner.scoring.visit_shares import served_and_unserved

_KM = Unit("km")


def figure_format(figure: Field) -> str | None:
    """The Excel number format of one of STATION_FIGURES, or None for text."""
    if figure.kind != "number":
        return writer.WHOLE if figure.kind == "whole" else None
    return writer.PERCENT if figure.unit == "share" else writer.TWO_DECIMALS


def shown_figure(name: str, value: Any) -> Any:
    """One of a station's figures, with a payback that has no end put in words, and none where nothing is paid."""
    if name != "payback_years":
        return None if name in SOURCES and np.isnan(value) else value
    return "never" if np.isinf(value) else value if value > 0 else None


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
        places = [Column(language.name(axis), "0.00000" if axis in ("lon", "lat") else "0.000") for axis in axes]
        designs = [Column(charger.name, writer.WHOLE) for charger in study.equipment.chargers]
        self.columns = [Column(language.name("site")), *places, Column(language.name("level")), *designs]
        self.columns += map(self._figure_column, station_columns(study))
        groups = ("district", "District", study.districts), ("substation", "Substation", study.substations)
        self._groups = [group for _, _, group in groups if len(group)]
        self.columns += [Column(language.name(name, label)) for name, label, group in groups if len(group)]
        for at in self._extras:
            self.columns.append(Column(self._distinct_header(self._sites.header[at])))

    def _figure_column(self, figure: Field) -> Column:
        language = self._language
        currency = self._study.settings.currency
        form = figure_format(figure)
        unit = "" if figure.unit in ("vehicles", "a day") else language.unit(figure.unit, currency)
        help = language.explained(figure.label, figure.unit, figure.help, currency)
        return Column(language.name(figure.name, figure.label), with_unit(form, unit) if form else None, help)

    def _distinct_header(self, header: str) -> str:
        """A column of the user's must not pass for one of ours when the plan is read back."""
        fields = (*PLAN.columns, *charger_columns(self._study.equipment), *year_column(self._study))
        is_taken = key_of(header) in {key_of(column.header) for column in self.columns}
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


def trip_columns(study: Study, language: Language = ENGLISH, unit: Unit = _KM) -> list[Column]:
    """The columns of the table of assignments. Each use has its own, and so has any battery swap."""
    km = with_unit(writer.TWO_DECIMALS, language.say(unit.name))
    minutes = with_unit(writer.ONE_DECIMAL, language.say("minutes"))
    columns = [Column(language.name("demand")), Column(language.name("site"))]
    columns += [Column(language.name(unit.name), km), Column(language.name("minutes"), minutes)]
    if study.by_choice:
        columns[1] = Column(language.name("site"), help=language.say("The likeliest of our stations."))
        served = language.say("Of this point's visits, those that we serve.")
        unserved = language.say("Of this point's visits, those out of reach or turned away.")
        columns.append(Column(language.name("market_share"), writer.PERCENT, served))
        columns.append(Column(language.name("unserved_share"), writer.PERCENT, unserved))
    for use in study.uses:
        own = partial(of_use, use.use_name)
        columns += [Column(own(language.name("site"))), Column(own(language.name(unit.name)), writer.THREE_DECIMALS)]
        columns += [Column(own(language.name(name)), writer.PERCENT) for name in ("coverage", "unserved_share")]
    if study.has_swap_demand:
        help = language.say("Of the swap vehicles, those that charge instead.")
        columns += [
            Column(language.name("swap_site")),
            Column(language.name(f"swap_{unit.name}", "Distance to swap"), km),
            Column(language.name("swap_minutes", "Time to swap"), minutes),
            Column(language.name("diverted_share", "Diverted"), writer.PERCENT, help),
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


def year_columns(study: Study, language: Language = ENGLISH) -> list[Column]:
    """The column that leads a table over years. A study with no Years has none."""
    return [Column(language.name(field.name), "0", language.say(field.help)) for field in year_column(study)]


def by_year(evaluation: Evaluation, rows_of: Callable[[Evaluation], Iterable[Sequence[Any]]]) -> Iterator[list[Any]]:
    """The rows of each year in turn, led by their cell under `year_columns`."""
    leads = [[year.year] for year in evaluation.study.years] or [[]]
    for lead, year in zip(leads, evaluation.each_year, strict=True):
        yield from ([*lead, *row] for row in rows_of(year))
