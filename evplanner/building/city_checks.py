"""Refusing districts, substations and years that the rest of the study does not allow."""

import numpy as np

from evplanner.building.headers import candidates
from evplanner.building.settings import setting_place
from evplanner.errors import InputError, Place
from evplanner.files.table import Book
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.field import cell_text
from evplanner.schema.metrics import use_of, without_use
from evplanner.schema.sheets import DISTRICTS, YEARS, Sheet


def check_city(study: Study, book: Book) -> None:
    """Raise an InputError where coverage has no radius or no district, or stations placed anywhere would escape."""
    _check_coverage(study, book)
    if not study.anywhere:
        return
    districts = study.districts
    on_sites = np.concatenate([districts.stations_min, districts.stations_max, districts.budget])
    for what, is_used in (
        ("the objective least_coverage", "least_coverage" in study.settings.objectives),
        ("the sheet Years", bool(study.years)),
        ("the sheet Substations", bool(len(study.substations))),
        ("a district's budget or count of stations", not np.isnan(on_sites).all()),
    ):
        if is_used:
            message = msg("placement is anywhere, and {0} needs a list of sites. Set placement to sites.", what)
            raise InputError(message, setting_place(book, "placement"))


def _check_coverage(study: Study, book: Book) -> None:
    settings = study.settings
    for name in settings.objectives:
        own = study.use_named(use_of(name))
        if without_use(name) == "least_coverage" and not all(each.district_visits.any() for each in own.each_year):
            message = msg("The objective {0} needs districts. Give Demand a column district.", name)
            raise InputError(message, setting_place(book, "objectives"))
        if without_use(name) in ("coverage", "least_coverage") and not own.has_cover_radius:
            message = msg(
                "The objective {0} needs a radius. Set cover_radius, the longest trip that counts as close.", name
            )
            raise InputError(message, setting_place(book, "objectives"))
    lacking = np.isnan(study.districts.cover_radius) & (study.districts.min_coverage > 0)
    if all(each.settings.cover_radius is None for each in study.each_use) and lacking.any():
        name = study.districts.names[lacking.argmax()]
        message = msg("min_coverage needs a radius. Give {0} a cover_radius, or set cover_radius for all.", name)
        raise InputError(message, _cell(book, DISTRICTS, name, "min_coverage"))
    if study.has_cover_radius:
        return
    message = "min_coverage needs a radius. Set cover_radius, the longest trip that counts as close."
    if year := next((each.year for each in study.years if each.min_coverage), None):
        raise InputError(message, _cell(book, YEARS, str(year), "min_coverage"))
    if settings.min_coverage:
        raise InputError(message, setting_place(book, "min_coverage"))


def _cell(book: Book, sheet: Sheet, name: str, column: str) -> Place:
    table = book.tables[sheet.name]
    found = candidates(table, sheet.columns)
    key = found[sheet.columns[0].name][0]
    rows = (at for at, row in enumerate(table.rows) if cell_text(row[key]) == name)
    return table.place(next(rows, -1), found[column][0])
