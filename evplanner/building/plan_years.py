"""The column year of a plan's tables."""

import itertools
from collections.abc import Sequence

from evplanner.building.headers import candidates
from evplanner.building.records import Records
from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.model.plan import Plan
from evplanner.model.study import Study
from evplanner.schema.field import Field
from evplanner.schema.sheets import PLAN_YEAR
from evplanner.scoring.over_years import shrinking
from evplanner.wording import listing


def year_column(study: Study) -> list[Field]:
    """Only in a study with Years. In any other, a column of that name is the user's own."""
    return [PLAN_YEAR] if study.years else []


def records_by_year(study: Study, records: Records, key: str) -> list[list[int]]:
    """The records of each listed year; or, with no years given, one list of all. A year has each `key` once."""
    if not study.years or all(year is None for year in records["year"]):
        _check_for_years(study, records, key)
        records.index_by(key)
        return [list(range(len(records)))]
    listed: dict[int, list[int]] = {each.year: [] for each in study.years}
    choices = listing([str(year) for year in listed], most=12, joiner="or")
    for index, year in enumerate(records["year"]):
        if year in listed:
            listed[year].append(index)
        else:
            fault = "year is blank." if year is None else msg("{0} is not listed in Years.", year)
            records.add_error(index, "year", msg("{0} Enter {1}.", fault, choices))
    records.raise_first_error()
    for indices in listed.values():
        records.index_by(key, indices)
    return list(listed.values())


def _check_for_years(study: Study, records: Records, key: str) -> None:
    """Otherwise a plan over years would be refused for naming a site twice."""
    found = candidates(records.table, [PLAN_YEAR]).get(PLAN_YEAR.name)
    if found and not study.years and len(set(records[key])) < len(records):
        message = "The plan has years, and the study has no sheet Years. Add that sheet, or keep the rows of one year."
        raise InputError(message, records.table.place(-1, found[0]))


def carried_forward(study: Study, listed: list[list[int]], notes: list[str]) -> list[list[int]]:
    """A year with no row at all keeps what stood in the year before."""
    for at in range(1, len(listed)):
        if listed[at - 1] and not listed[at]:
            listed[at] = listed[at - 1]
            notes.append(msg("The plan has no row for {0}, so nothing is built in that year.", study.years[at].year))
    return listed


def check_growth(study: Study, plans: Sequence[Plan], records: Records, listed: list[list[int]]) -> None:
    """Raise an InputError at the first station that closes or shrinks."""
    equipment = study.equipment
    for at, (before, after) in enumerate(itertools.pairwise(plans)):
        for station, then in shrinking(equipment, before, after):
            earlier, later = (
                next((index for index in indices if records["site"][index] == station.site), None)
                for indices in listed[at : at + 2]
            )
            if earlier is None:
                # An existing station that is made smaller than it stands breaks a limit, as in a single year.
                continue
            year = study.years[at + 1].year
            stood = msg(
                "Station {0} stands as {1} in {2}",
                station.site,
                equipment.describe(station.design),
                study.years[at].year,
            )
            if then is None or later is None:
                message = msg(
                    "{0}, and has no row for {1}. Nothing closes, so list all that stands in each year.", stood, year
                )
                raise InputError(message, records.place(earlier, "site"))
            counts = zip(equipment.chargers, station.design.chargers, then.design.chargers, strict=False)
            column = next((charger.name for charger, had, has in counts if has < had), "level")
            message = msg(
                "{0}, and as {1} in {2}. Nothing shrinks, so enter at least what stood before.",
                stood,
                equipment.describe(then.design),
                year,
            )
            raise InputError(message, records.place(later, column))
