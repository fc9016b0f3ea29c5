"""Tables with several rows for each area, such as a state's cars by postcode, make and year."""

import re
from collections.abc import Sequence
from dataclasses import replace

from evplanner.building.demand_doubts import check_is_electric
from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.importing.filtering import only
from evplanner.importing.merging import groups_by, rows_by_code, varying_columns
from evplanner.messages import msg
from evplanner.schema.field import Field, cell_text, plain_name
from evplanner.schema.sheets import DEMAND
from evplanner.wording import listing, named

_COUNTS = replace(
    DEMAND.column("vehicles"),
    aliases=(
        *(each for each in DEMAND.column("vehicles").aliases if each not in ("weight", "demand", "ev", "bev")),
        *("total", "quantity", "registrations", "cars", "anzahl", "nombre", "cantidad", "aantal", "数量"),
    ),
)
_PERIOD = re.compile(
    r"(?!.*(model|manufact|built|first|bau|erstzul)).*(date|year|quarter|month|period|jahr|annee|année|日期|年份).*"
)
_TOTAL = re.compile(r"(total|all(?!.electric)|insgesamt|gesamt|ensemble|合计|总计)([ :,].*)?", re.IGNORECASE)
_PERCENT = re.compile(r"per ?cent(age)?|prozent|anteil|%", re.IGNORECASE)
_FILTER = "Use --where HEADER=VALUE."


def without_repeats(table: Table, log: BuildLog) -> Table:
    """Return the table without the rows that are the same as an earlier one in every cell."""
    rows = table.filled_rows()
    firsts = {rows[group[0]] for group in groups_by([tuple(table.rows[row]) for row in rows])}
    if len(firsts) == len(rows):
        return table
    log.notes.append(
        msg("{0}: rows that repeat another exactly count once: {1:,}.", table.file, len(rows) - len(firsts))
    )
    return only(table, [row in firsts for row in range(len(table.rows))])


def column_of_counts(table: Table) -> int | None:
    """Return the column that says how many vehicles a row stands for, unless each stands for one."""
    for column in candidates(replace(table, chosen={}), [_COUNTS]).get(_COUNTS.name, ()):
        if set(_figures(table, column)[_COUNTS.name]) - {1.0, None}:
            return column
    return None


def _figures(table: Table, column: int) -> Records:
    field = Field(_COUNTS.name, "", "", unit=_COUNTS.unit)
    return Records(replace(table, chosen={field.name: column}), [field], BuildLog())


def added_up(table: Table, key: int, counts: Sequence[int], are_electric: bool, log: BuildLog) -> Table:
    """Return the table with one row for each code under `key`, which has the sums of the columns `counts`.

    It is returned as it is where the rows of an area differ in nothing else, since then they contradict each other. An
    InputError says so where a sum would count something twice.
    """
    groups = [each for each in rows_by_code(table, key) if len(each) > 1 and cell_text(table.rows[each[0]][key])]
    varying = [at for at in varying_columns(table, groups) if at not in counts]
    _check_has_no_percentages(table, varying)
    if not (counts and varying):
        return table
    _check_adds_up(table, varying)
    if are_electric:
        check_is_electric(table, varying)
    summed = replace(table.copy(), header=["" if at in varying else text for at, text in enumerate(table.header)])
    for column in counts:
        records = _figures(table, column).raise_first_error()
        figure_at = dict(zip(records.rows, records[_COUNTS.name], strict=True))
        if blank := [str(table.place(row).row) for group in groups for row in group if figure_at.get(row) is None]:
            text = "{0}: '{1}' is blank in {2}, which counts as 0."
            log.warnings.append(msg(text, table.file, table.header[column], named("row", blank)))
        for group in groups:
            summed.rows[group[0]][column] = sum(figure_at.get(row) or 0 for row in group)
    log.warnings.append(
        msg(
            "{0} has several rows for one '{1}', which differ in {2}. Their '{3}' is added up.",
            table.file,
            table.header[key],
            listing([f"'{table.header[at]}'" for at in varying]),
            table.header[counts[0]],
        )
    )
    later = {row for group in groups for row in group[1:]}
    return only(summed, [row not in later for row in range(len(summed.rows))])


def _check_has_no_percentages(table: Table, varying: Sequence[int]) -> None:
    for at in varying:
        for row, cells in enumerate(table.rows):
            if _PERCENT.fullmatch(cell_text(cells[at])):
                text = "The table has both counts and percentages, told apart under '{0}'. Keep only the counts."
                raise InputError(msg(text, table.header[at]), table.place(row, at), _FILTER)


def _check_adds_up(table: Table, varying: Sequence[int]) -> None:
    for at in varying:
        texts = {cell_text(table.rows[row][at]): row for row in reversed(table.filled_rows())}
        if _PERIOD.fullmatch(plain_name(table.header[at])):
            text = (
                "An area has rows for several times under '{0}', and their sum would count its cars again. Keep one: "
                "{1}."
            )
            choices = listing(sorted(texts, reverse=True), joiner="or")
            raise InputError(msg(text, table.header[at], choices), table.place(-1, at), _FILTER)
        if total := next(filter(_TOTAL.fullmatch, texts), None):
            text = "The rows '{0}' under '{1}' are sums of the others. Keep either those, or the others."
            raise InputError(msg(text, total, table.header[at]), table.place(texts[total], at), _FILTER)
