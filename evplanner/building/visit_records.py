"""The user's own log of visits, for a simulation or for the observed figures of stations."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.building.headers import candidates, its_columns
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.opening import read_tables
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.clock import Moment, sure_days, to_midnight, to_minutes, to_moment
from evplanner.schema.field import Cell, cell_text, is_blank
from evplanner.schema.headings import heading_of, size_of
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import MOST_VISIT_KWH, MOST_VISIT_MINUTES, VISITS
from evplanner.wording import counted, figure, listing

ENOUGH_RECORDS = 200
"""With fewer, an hour of the day has a handful, and the daily shape is mostly chance."""
_MOST_AT_MIDNIGHT = 0.05
_FEW_IMPOSSIBLE = 0.05
"""Every real log has some rows that cannot be right. More than this share is a fault of the whole file."""
_FAR_ABOVE_USUAL = 10
"""A meter has jumped where a visit takes this many times the energy that 99 in 100 stay under."""
_MANY_READINGS = 100
"""With fewer different figures, the energies are rounded or made up, and two visits may well be alike."""
_FIELDS = tuple(each for each in VISITS.columns if each.name != "station")
_MIDNIGHT = re.compile(r"[T ]0?0:00\S*$")
_LEAST_MEAN_MINUTES = 3
_MOST_USUAL_MINUTES = 12 * 60


@dataclass(frozen=True, eq=False)
class VisitRecords:
    """An entry for each visit. A figure that the records lack altogether is None."""

    name: str
    hour: Floats
    """Of the day at which it came, from 0 up to 24."""
    minutes: Floats | None
    kwh: Floats | None
    day: Floats
    """The number of the day on which it came. NaN where no date is given."""
    rows: Ints
    """In the log's table."""
    is_utc: bool = False
    warnings: tuple[str, ...] = ()
    """What looks wrong in them."""
    notes: tuple[str, ...] = ()
    """What was guessed in reading them."""


def read_visit_records(path: Path, skip_bad_rows: bool = False) -> VisitRecords:
    """From the first sheet that has a column of arrivals. An InputError names a cell that cannot be used."""
    log = BuildLog(skip_bad_rows=skip_bad_rows)
    tables = [table for table in read_tables(path, log.notes) if not table.is_empty]
    if not tables:
        raise InputError(msg("{0} has no rows under a header. Give each visit a row, with its arrival.", path.name))
    table = next((table for table in tables if "arrival" in candidates(table, VISITS.columns)), tables[0])
    visits = visits_in(table, log)
    for name, figures in (("minutes", visits.minutes), ("kwh", visits.kwh)):
        if figures is None:
            log.warnings.append(
                msg("The records have no column {0}, so that comes from the study. {1}", name, its_columns(table))
            )
    if visits.is_utc:
        log.warnings.append("The times are in UTC, and are taken as local. Only the hours' labels depend on it.")
    if (count := len(visits.rows)) < ENOUGH_RECORDS:
        log.warnings.append(msg("With only {0}, the daily shape is largely chance.", counted(count, "record")))
    return replace(visits, name=path.name, warnings=tuple(log.warnings), notes=tuple(log.notes))


def visits_in(table: Table, log: BuildLog) -> VisitRecords:
    """Return the visits of a log. A few rows that cannot be right are left out, with a warning."""
    _check_units(table)
    # The skipped rows hold users' ids, so they stay out of the study's own log, from which they would be saved.
    own_log = replace(log, skipped_tables={})
    records = _Visits(_with_dates_joined(_with_lengths_as_figures(table)), _FIELDS, own_log)
    bad = {error.record: error.name for error in reversed(records.errors)}
    if 0 < len(bad) <= _FEW_IMPOSSIBLE * len(records):
        places = listing([records.place(index, name).cell for index, name in sorted(bad.items())])
        log.warnings.append(msg("Visits that cannot be right are left out: {0:,} ({1}).", len(bad), places))
        records.drop(set(bad))
    records.skip_bad_rows()
    _drop_repeats(records, log)
    if not len(records):
        raise InputError("There are no visits under the header. Give each visit a row.", table.place())
    minutes, kwh = (records.numbers(name) if name in records.values else None for name in ("minutes", "kwh"))
    if minutes is not None and not minutes.any():
        raise InputError("Every visit has a length of 0. Give the lengths, or remove their column.", table.place())
    if minutes is not None and minutes.mean() < _LEAST_MEAN_MINUTES:
        log.warnings.append(
            msg("The mean visit lasts {0:.1f} minutes. If those are hours, put (h) in the header.", minutes.mean())
        )
    hour, day = (records.numbers(name) for name in ("hour", "day"))
    return VisitRecords(table.file, hour, minutes, kwh, day, np.array(records.rows), all(records["is_utc"]))


def _drop_repeats(records: Records, log: BuildLog) -> None:
    """Exports that overlap repeat whole rows. Two real visits can be alike only if the log says little of them."""
    if "kwh" not in records.values or not np.isfinite(records.numbers("day")).all():
        return
    kwh = records.numbers("kwh")
    if len(np.unique(kwh)) < min(len(kwh) / 4, _MANY_READINGS):
        return
    first: dict[tuple[Cell, ...], int] = {}
    rows = enumerate(tuple(records.table.rows[row]) for row in records.rows)
    if repeats := [index for index, row in rows if first.setdefault(row, index) != index]:
        lines = listing([str(records.place(index, "kwh").row) for index in repeats])
        log.warnings.append(msg("Rows that repeat an earlier one are left out: {0:,} ({1}).", len(repeats), lines))
        records.drop(set(repeats))


def _check_units(table: Table) -> None:
    """Seconds and Wh under a header that names no unit would be taken for days and for a lorry's battery."""
    found = candidates(table, VISITS.columns)
    for name, most, smaller in (("minutes", _MOST_USUAL_MINUTES, "s"), ("kwh", MOST_VISIT_KWH, "Wh")):
        unit = VISITS.column(name).unit
        for column in found.get(name, ()):
            header = table.header[column]
            figures = np.array([to_number(cell_text(row[column])) for row in table.rows[:ENOUGH_RECORDS]])
            names_unit = size_of(heading_of(header).remark or header, unit) is not None
            if not names_unit and np.mean(figures > most) > 1 / 2:
                message = msg(
                    "The figures under '{0}' are very large for {1}. Put ({2}) or ({1}) in the header.",
                    header,
                    unit,
                    smaller,
                )
                raise InputError(message, table.place(-1, column))


def moment_columns(table: Table) -> dict[str, tuple[int, int | None]]:
    """Return, for arrival and departure, the column with the times of day, and any other that has their dates."""
    sample = table.first_rows(ENOUGH_RECORDS)
    found = candidates(replace(table, chosen={}), VISITS.columns)

    def has(column: int, part: str) -> bool:
        texts = [text for row in sample if (text := cell_text(row[column]))]
        moments = [to_moment(text) or to_midnight(text) for text in texts]
        return 2 * sum(bool(each and getattr(each, part)) for each in moments) > len(texts)

    pairs = {}
    for name in (name for name in ("arrival", "departure") if table.chosen.get(name, 0) is not None):
        columns = [at for at in (table.chosen.get(name), *found.get(name, ())) if at is not None]
        if (time := next((at for at in columns if has(at, "hour")), None)) is not None:
            pairs[name] = time, None if has(time, "day") else next((at for at in columns if has(at, "day")), None)
    return pairs


def _with_dates_joined(table: Table) -> Table:
    """Where a moment has one column for its date and one for its time, the second takes both."""
    for name, (time, date) in moment_columns(table).items():
        table.chosen[name] = time
        if date is not None:
            for row in (row for row in table.rows if not is_blank(row[time])):
                row[time] = f"{_MIDNIGHT.sub('', cell_text(row[date]))} {cell_text(row[time])}"
    return table


def _with_lengths_as_figures(table: Table) -> Table:
    """A copy in which 0:33:00 is a figure in the unit of its header."""
    table = table.copy()
    for column in candidates(table, VISITS.columns).get("minutes", ()):
        remark = heading_of(table.header[column]).remark
        size = size_of(remark, "minutes")
        if size is None and ":" in remark:
            table.header[column] = table.header[column].partition("(")[0].strip()
        for row in table.rows:
            if isinstance(row[column], str) and (minutes := to_minutes(cell_text(row[column]))) is not None:
                row[column] = minutes / (size or 1)
    return table


class _Visits(Records):
    """With the fields `hour`, `day` and `is_utc`, and with `minutes` also where only a departure gives it."""

    def derive_fields(self) -> None:
        arrivals = self._moments("arrival")
        gives_length = "departure" in self.values and not any(self.values.get("minutes", ())) and any(self["departure"])
        departures = self._moments("departure") if gives_length else []
        days = sure_days(each.day for each in (*arrivals, *departures) if each and isinstance(each.day, str))
        arrivals, departures = (
            [
                Moment(each.hour, days[str(each.day)], each.is_utc) if each and each.day in days else each
                for each in some
            ]
            for some in (arrivals, departures)
        )
        cure = "The visit has no arrival. Write it as 2025-03-01 17:05, or remove the row."
        self.errors = [
            error._replace(message=cure) if error.name == "arrival" and is_blank(self._typed(error.record)) else error
            for error in self.errors
        ]
        self.values["hour"] = [moment and moment.hour for moment in arrivals]
        self.values["day"] = [moment.day if moment and isinstance(moment.day, int) else None for moment in arrivals]
        self.values["is_utc"] = [moment and moment.is_utc for moment in arrivals]
        if gives_length:
            self.columns["minutes"] = self.columns["departure"]
            self.values["minutes"] = list(map(self._length, range(len(self)), arrivals, departures))
        refused = {(error.record, error.name) for error in self.errors}
        for name in ("minutes", "kwh"):
            blank = [index for index, value in enumerate(self.values.get(name, ())) if value is None]
            blank = [index for index in blank if (index, name) not in refused]
            if len(blank) == len(self):
                del self.values[name]
                continue
            for index in blank:
                self.add_error(index, name, "This cell is blank, and other visits have a figure here. Enter one.")
        if "kwh" in self.values and len(self) >= ENOUGH_RECORDS:
            kwh = self.numbers("kwh")
            most = _FAR_ABOVE_USUAL * np.nanpercentile(kwh, 99) or np.inf
            for index in np.flatnonzero(kwh > most).tolist():
                self.add_error(index, "kwh", msg("{0} kWh is far above all other visits. Mend it.", figure(kwh[index])))

    def _typed(self, index: int) -> Cell:
        return self.table.rows[self.rows[index]][self.columns["arrival"]]

    def drop_non_data_rows(self) -> None:
        """None is dropped: a row of times alone would pass for a note."""

    def _moments(self, name: str) -> list[Moment | None]:
        moments = [text and to_moment(text) for text in self[name]]
        unread = [index for index, moment in enumerate(moments) if self[name][index] and not moment]
        for index in unread:
            text = self[name][index]
            moments[index] = to_midnight(text) if len(unread) <= _MOST_AT_MIDNIGHT * len(self) else None
            if not moments[index]:
                self.add_error(
                    index,
                    name,
                    msg("{0} is '{1}', which has no time of day. Write it as 2025-03-01 17:05.", name, text),
                )
        return moments

    def _length(self, index: int, arrival: Moment | None, departure: Moment | None) -> float | None:
        if arrival is None or departure is None:
            return None if arrival else np.nan
        minutes = 60 * arrival.hours_until(departure)
        if minutes < 0:
            self.add_error(index, "departure", "The visit ends before it begins. Mend one of its times.")
        elif minutes > MOST_VISIT_MINUTES:
            self.add_error(index, "departure", "The visit lasts over two weeks. Mend one of its times.")
        return minutes
