"""The Targets sheet."""

import re
from functools import cached_property

import numpy as np

from evplanner.arrays import Bools, Ints, frozen
from evplanner.building.city import name_key, nearest_points
from evplanner.building.places import Places
from evplanner.building.records import Records
from evplanner.building.uses import EVERY_USE, use_column
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.model.uses import Target
from evplanner.schema.field import Cell, cell_text, known_name
from evplanner.schema.headings import key_of
from evplanner.schema.metrics import METRICS, of_use
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import TARGETS
from evplanner.wording import did_you_mean, exact_figure, listing

MOST_TARGETS = 2000
_MOST_VALUES_COMPARED = 2000
_YES_NO = {"true": "yes", "false": "no"}


def build_targets(table: Table | None, study: Study, points: Places) -> tuple[Target, ...]:
    """Return the checked rows of Targets. `points` are the rows of Demand, whose columns `where` names."""
    if table is None:
        return ()
    if len(table.filled_rows()) > MOST_TARGETS:
        raise InputError(
            msg("There are {0:,} targets. List at most {1:,}.", len(table.filled_rows()), MOST_TARGETS),
            table.place(),
        )
    records = Records(table, TARGETS.columns, points.log).raise_first_error()
    reader = _Reader(records, study, points)
    targets = []
    for index, use in enumerate(use_column(records, study.equipment.uses, EVERY_USE).tolist()):
        try:
            targets.append(reader.target(index, None if use == EVERY_USE else use))
        except _CellError as error:
            records.add_error(index, *error.args)
    records.raise_first_error().keep_as_understood()
    records.warn_of_unused_figures()
    return tuple(targets)


class _CellError(Exception):
    """Its arguments are a column of Targets, and what is wrong there."""


def _value_key(cell: Cell) -> str:
    """Values that differ only in case or spaces are one, as are 1 and 1.0, and TRUE and yes."""
    text = cell_text(cell)
    is_figure = re.fullmatch(r"-?[1-9]\d*(\.\d+)?|-?0(\.\d+)?", text)
    key = cell_text(to_number(text, ".")) if is_figure else name_key(text)
    return _YES_NO.get(key, key)


class _Reader:
    def __init__(self, records: Records, study: Study, points: Places) -> None:
        self._records = records
        self._study = study
        self._points = points
        self._keys: dict[int, np.ndarray] = {}
        self._row_of: dict[tuple[str, int | None, str, int | None], int] = {}

    def target(self, index: int, use: int | None) -> Target:
        metric, where, year, least, most = (
            self._records[name][index] for name in ("metric", "where", "year", "least", "most")
        )
        study = self._study if use is None else self._study.uses[use]
        _check_ends(metric, least, most)
        listed = [each.year for each in study.years]
        if year is not None and year not in listed:
            cure = msg("Enter {0}", listing(list(map(str, listed)), 12, "or")) if listed else "Add the sheet Years"
            raise _CellError("year", msg("The year {0} is not listed in Years. {1}, or clear this cell.", year, cure))
        if metric == "coverage" and not study.has_cover_radius:
            raise _CellError(
                "metric", "coverage needs a radius. Set cover_radius, the longest trip that counts as close."
            )
        name = metric if use is None else of_use(study.use_name, metric)
        points = sites = None
        if where is not None:
            points, sites = self._matching(metric, where)
            name += msg(" where {0}", where)
            if metric == "coverage" and not any(
                (each.charge_visits + each.swap_visits)[points].any() for each in study.each_year
            ):
                raise _CellError(
                    "where", msg("No point where {0} has any such visits to cover. Remove this target.", where)
                )
        name += msg(" in {0}", year) * (year is not None)
        # A name tells the user which row to change, so two rows may not share one.
        if self._row_of.setdefault((metric, use, where, year), index) != index:
            name += msg(" (row {0})", self._records.place(index, "metric").row)
        return Target(name, metric, use, points, sites, year, least, most, where)

    def _matching(self, metric: str, where: str) -> tuple[Bools, Bools]:
        study = self._study
        if metric == "unserved_share":
            raise _CellError("where", "unserved_share is of a whole use. Clear where, or set a target on coverage.")
        if study.anywhere and metric != "coverage":
            raise _CellError(
                "where", msg("placement is anywhere, and {0} by place needs sites. Set placement to sites.", metric)
            )
        header, equals, value = (
            each.strip() for each in re.sub("=+", "=", where.replace("\uff1d", "="), count=1).partition("=")
        )
        if not (equals and header and value):
            raise _CellError(
                "where",
                msg("where is '{0}'. Enter a column of Demand and a value, as in: district = North.", where),
            )
        column = self._column(header)
        if column not in self._keys:
            cells = self._points.cells(column)
            key_of_cell = {cell: _value_key(cell) for cell in set(cells)}
            self._keys[column] = np.array([key_of_cell[cell] for cell in cells])
        points = self._keys[column] == _value_key(value.strip("\"'"))
        if not points.any():
            values = list(dict.fromkeys(filter(None, map(cell_text, self._points.cells(column)))))
            hint = did_you_mean(value, values[:_MOST_VALUES_COMPARED]) or msg(
                " That column has {0}.", listing(values) or "no value"
            )
            raise _CellError("where", msg("No point of Demand has {0} = {1}.{2}", header, value, hint))
        if column == self._points.columns.get("district"):
            return frozen(points), frozen(study.districts.of_site == study.districts.of_point[points.argmax()])
        return frozen(points), frozen(np.append(points[self._point_of_site], False))

    def _column(self, header: str) -> int:
        headers = self._points.table.header
        own = (at for at, each in enumerate(headers) if key_of(each) == key_of(header))
        column = next(own, self._points.columns.get(known_name(header)))
        if column is None:
            hint = did_you_mean(header, headers) or msg(" It has {0}.", listing(list(filter(None, headers)), 12))
            raise _CellError("where", msg("Demand has no column '{0}'.{1}", header, hint))
        return column

    @cached_property
    def _point_of_site(self) -> Ints:
        sites = self._study.sites
        rows = np.arange(len(sites))
        return nearest_points(self._study.travel, sites, rows) if sites.listed else rows


def _check_ends(metric: str, least: float | None, most: float | None) -> None:
    if least is None and most is None:
        raise _CellError("least", "least and most are both blank. Enter one of them.")
    for column, value in (("least", least), ("most", most)):
        if value is not None and METRICS[metric].is_share and value > 1:
            raise _CellError(
                column,
                msg(
                    "{0} is {1}, and {2} is a share. Enter 0.9 or 90% for nine in ten.",
                    column,
                    exact_figure(value),
                    metric,
                ),
            )
    if least is not None and most is not None and least > most:
        raise _CellError(
            "least",
            msg("least is {0} and most is {1}. Lower least or raise most.", exact_figure(least), exact_figure(most)),
        )
