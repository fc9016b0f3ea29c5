"""The Years sheet, and each year's demand."""

import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from evplanner.arrays import Floats, exceeds, frozen
from evplanner.building.demand import DemandPlaces
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import Code, msg
from evplanner.model.uses import Use
from evplanner.model.years import Year
from evplanner.schema.headings import key_of
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import YEARS, vehicles_in
from evplanner.wording import figure, listing

_MOST_YEARS = 50
_LONGEST_SPAN = 200
_YEARS_VEHICLES = re.compile(r"vehicles\d{4}")


def read_years(table: Table | None, log: BuildLog) -> Records | None:
    """The checked rows of Years, in the sheet's own order."""
    if table is None:
        return None
    records = Records(table, YEARS.columns, log).raise_first_error()
    records.index_by("year")
    years = records["year"]
    if len(years) > _MOST_YEARS:
        raise InputError(msg("There are {0:,} years. List at most {1}.", len(years), _MOST_YEARS), table.place())
    if max(years) - min(years) > _LONGEST_SPAN:
        middle = float(np.median(years))
        odd = max(range(len(years)), key=lambda index: abs(years[index] - middle))
        raise InputError(
            msg("The years run from {0} to {1}. Correct this one.", min(years), max(years)),
            records.place(odd, "year"),
        )
    blank = None
    for index in np.argsort(years).tolist():
        if records["budget"][index] is None:
            blank = index if blank is None else blank
        elif blank is not None:
            message = msg(
                "{0} has a budget, but that of {1} is blank, which is no limit from then on. Enter one in {2},"
                " 0 for no new money, or clear this one.",
                years[index],
                years[blank],
                records.place(blank, "budget").cell,
            )
            raise InputError(message, records.place(index, "budget"))
    records.keep_as_understood()
    records.warn_of_unused_figures()
    return records


def build_years(
    records: Records | None, points: DemandPlaces, settings: Settings, has_rivals: bool, uses: Sequence[Use] = ()
) -> tuple[Year, ...]:
    """The listed years, earliest first."""
    if records is None:
        return ()
    years: list[Year] = []
    for index in np.argsort(records["year"]).tolist():
        vehicles = vehicles_of_year(records, index, points, settings)
        swap_vehicles = records["demand_factor"][index] * points.numbers("swap_vehicles")
        total = float(vehicles.sum() + swap_vehicles.sum())
        if not total:
            message = msg(
                "Every point has 0 vehicles in {0}. Enter its demand, or remove this year.", records["year"][index]
            )
            raise InputError(message, records.place(index, "year"))
        growth = total / float(years[0].vehicles.sum() + years[0].swap_vehicles.sum()) if years else 1.0
        stated = records["rival_factor"][index]
        years.append(
            Year(
                year=records["year"][index],
                vehicles=frozen(vehicles),
                swap_vehicles=frozen(swap_vehicles),
                budget=records["budget"][index],
                cost_factor=records["cost_factor"][index],
                rival_factor=growth if stated is None else stated,
                min_coverage=records["min_coverage"][index],
            )
        )
    _note_what_follows(records, years, has_rivals, uses)
    _warn_of_unused(records, points, has_rivals)
    records.log.warnings += _doubts(records, points, years, settings)
    return tuple(years)


def vehicles_of_year(records: Records, index: int, points: DemandPlaces, settings: Settings) -> Floats:
    """Return each point's vehicles in one row of Years, with that year's demand factor."""
    return records["demand_factor"][index] * _vehicles(records, index, points, settings)


def _vehicles(records: Records, index: int, points: DemandPlaces, settings: Settings) -> Floats:
    """The year's own column, else `vehicles`, else the cars or people at the year's share."""
    year = records["year"][index]
    own = points.numbers(vehicles_in(year).name)
    vehicles = np.where(np.isnan(own), points.numbers("vehicles"), own)
    by_people = np.isnan(vehicles)
    if not by_people.any():
        return vehicles
    share = records["ev_share"][index] or settings.ev_share
    if share is None and any(records["ev_share"]):
        message = msg("ev_share is blank for {0}, and so is the setting. Enter that year's share.", year)
        raise InputError(message, records.place(index, "ev_share"))
    return points.completed(vehicles, settings, share)


def _note_what_follows(records: Records, years: list[Year], has_rivals: bool, uses: Sequence[Use]) -> None:
    counts = [f"{figure(each.vehicles.sum() + each.swap_vehicles.sum())} ({each.year})" for each in years]
    records.log.notes.append(msg("Years: the vehicles are {0}.", listing(counts, most=12)))
    blank = {year for year, factor in zip(records["year"], records["rival_factor"], strict=True) if factor is None}
    grown = [f"{figure(each.rival_factor)} ({each.year})" for each in years[1:] if each.year in blank]
    if has_rivals and grown and any(use.has_sockets for use in uses):
        records.log.notes.append("Years: where rival_factor is blank, the rivals' sockets stay as many as they are.")
    if has_rivals and grown and not (uses and all(use.has_sockets for use in uses)):
        records.log.notes.append(
            msg(
                "Years: where rival_factor is blank, the rivals' pull grows as the visits do: {0}.",
                listing(grown, most=12),
            )
        )


def _doubts(records: Records, points: DemandPlaces, years: list[Year], settings: Settings) -> Iterator[str]:
    for before, after in itertools.pairwise(years):
        if exceeds(
            before.vehicles.sum() + before.swap_vehicles.sum(), after.vehicles.sum() + after.swap_vehicles.sum()
        ):
            yield (
                msg(
                    "Years: demand falls from {0} to {1}. Each year's demand_factor multiplies Demand, not the "
                    "year before, and a blank is 1.",
                    before.year,
                    after.year,
                )
            )
    for year, factor in zip(records["year"], records["demand_factor"], strict=True):
        if factor != 1 and (name := vehicles_in(year).name) in points.columns:
            yield (
                msg(
                    "Years: the demand_factor of {0} multiplies Demand's {1} too. Clear it if that holds the growth.",
                    year,
                    name,
                )
            )
    if len(years) > 1 and years[-1].year - years[0].year >= settings.life_years:
        yield (
            msg(
                "Years: {0} comes life_years or more after the first, so it counts for one year only, and its "
                "equipment is then valued at what is left of it.",
                years[-1].year,
            )
        )


def _warn_of_unused(records: Records, points: DemandPlaces, has_rivals: bool) -> None:
    warnings = records.log.warnings
    if not has_rivals and any(factor not in (None, 1) for factor in records["rival_factor"]):
        warnings.append("Years: rival_factor has no effect, since Sites has no rivals.")
    headers = (header for at, header in enumerate(points.table.header) if at not in points.columns.values())
    for header in headers:
        if _YEARS_VEHICLES.fullmatch(key_of(header)):
            warnings.append(
                msg(
                    "Demand: the column '{0}' is not used, since Years does not list that year.",
                    header,
                    code=Code.COLUMN_NOT_USED,
                )
            )
