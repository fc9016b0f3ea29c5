"""Sheets whose rows are places with an id."""

from collections.abc import Iterable, Sequence

from evplanner.building.coordinates import PointRecords, SpatialReference
from evplanner.building.headers import its_columns
from evplanner.building.records import BuildLog
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg, sentences
from evplanner.schema.field import Field, cell_text, known_name, why_no_value
from evplanner.schema.header_matching import EXACT_MATCH, match_rank
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import KM_AXES, NODES, SUBSTATIONS
from evplanner.wording import listing


class Places(PointRecords):
    """Rows with an id and a place: demand points, sites, road nodes or substations.

    `row_of` gives each id's record, and `skipped_ids` has the ids of the rows that were skipped.
    """

    def __init__(
        self,
        table: Table,
        fields: Sequence[Field],
        log: BuildLog,
        settings: Settings,
        reference: SpatialReference | None = None,
        needs_coordinates: bool = True,
    ) -> None:
        super().__init__(table, fields, log, settings, reference)
        if needs_coordinates and not self.axes:
            lack = "There is no row of headers."
            if table.has_header:
                lack = msg("There are no coordinates. {0}", its_columns(table))
            hint = "Give two columns the headers lon and lat, or x and y."
            flag = "Or name them with --column lon=HEADER --column lat=HEADER." if table.may_be_mapped else ""
            raise InputError(sentences(lack, hint), table.place(-1), flag)
        self.is_numbered = False
        self._drop_unfit_ids()
        if "id" not in self.columns:
            self._find_ids()
        self.mark_repeats("id")
        self.skipped_ids: set[str] = set()
        if table.name in (NODES.name, SUBSTATIONS.name):
            self.raise_first_error()
        self.skip_marked_rows()

    def skip_marked_rows(self) -> None:
        """Drop the rows that have errors, if the user allows that, and else raise an InputError."""
        self.skipped_ids |= {self["id"][error.record] for error in self.errors}
        self.skip_bad_rows()
        self.row_of = self.index_by("id")

    def _drop_unfit_ids(self) -> None:
        """A column that is only guessed to hold the ids is no reason to refuse the sheet."""
        if "id" not in self.columns or "id" in self.table.chosen:
            return
        header = self.table.header[self.columns["id"]]
        ids = self["id"]
        is_guessed = match_rank(header, self.fields["id"]) not in (None, EXACT_MATCH)
        if is_guessed and (None in ids or len(set(ids)) < len(ids)):
            self.log.warnings.append(
                msg(
                    "{0}: '{1}' has blanks or repeats, so it is not used as the id. Check that no place is listed "
                    "twice.",
                    self.table.name,
                    header,
                )
            )
            del self.columns["id"], self.values["id"]
            self.errors = [error for error in self.errors if error.name != "id"]

    def _find_ids(self) -> None:
        """Take the ids from a column of names that are all different, or else number the rows."""
        column = next((at for at, header in enumerate(self.table.header) if known_name(header) == "name"), None)
        if column is not None and "id" not in self.table.chosen and column not in self.columns.values():
            names = [cell_text(cell) for cell in self.cells(column)]
            if all(names) and len(set(names)) == len(names) and not any(map(why_no_value, names)):
                self.columns["id"] = column
                self.values["id"] = names
                self.log.notes.append(msg("{0}: read id from '{1}'.", self.table.name, self.table.header[column]))
                return
        self.is_numbered = True
        self.values = {"id": [str(number) for number in range(1, len(self) + 1)], **self.values}
        self.log.notes.append(msg("{0} has no id column, so its rows are numbered from 1.", self.table.name))

    def check_numbering(self, named: Iterable[str], by: str) -> None:
        """Raise an InputError if the sheet `by` would be matched to row numbers, though a column has its ids."""
        wanted = set(named) if self.is_numbered else set()
        for at, header in enumerate(self.table.header if wanted else ()):
            texts = [cell_text(cell) for cell in self.cells(at)]
            is_fit = len(set(texts)) == len(texts) and wanted <= set(texts) and texts != self["id"]
            if is_fit and at not in self.columns.values():
                message = msg(
                    "There is no column id, and '{0}' has the ids that {1} names. Give it the header id.", header, by
                )
                raise InputError(message, self.table.place(-1, at))

    def check_axes(self, axes: tuple[str, ...]) -> None:
        """Raise an InputError if this sheet is in km and the demand's `axes` are degrees, or the other way round."""
        if self.study_axes and axes and self.study_axes != axes:
            message = msg(
                "This sheet has {0}, and Demand has {1}. Use the same in both.", listing(self.study_axes), listing(axes)
            )
            flag = ""
            if self.study_axes == KM_AXES:
                message += " If x and y are on a national grid, enter its EPSG code."
                flag = "Use --set epsg=CODE."
            raise InputError(message, self.table.place(-1, self.columns[self.axes[0]]), flag)
