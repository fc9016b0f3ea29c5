"""Census tables with a row for each area and category, as one row for each area."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.layout import is_figure
from evplanner.files.table import Table
from evplanner.importing.filtering import only, with_columns
from evplanner.importing.merging import rows_by_code, varying_columns
from evplanner.messages import msg
from evplanner.schema.field import Cell, Field, cell_text, is_blank
from evplanner.schema.headings import key_of
from evplanner.wording import did_you_mean, listing

_MOST_CATEGORIES = 200
_TOTAL = re.compile(r"(total|all|insgesamt|gesamt|ensemble)\b|合计|总计", re.IGNORECASE)
_HOUSEHOLDS = re.compile("household|dwelling", re.IGNORECASE)
_COUNT = Field("count", "", "")


def as_columns(table: Table, key: int, log: BuildLog) -> tuple[Table, list[str]]:
    """Return the table with a column for each category and one for their total, and the categories' headers.

    `key` is the column of the areas' codes. A table of any other shape is returned as it is.
    """
    rows = table.filled_rows()
    groups = rows_by_code(table, key)
    found = _category_and_count(table, groups) if len(groups) < len(rows) else None
    if found is None:
        return table, []
    varying, category, count = found
    field = replace(_COUNT, name=table.header[count] or _COUNT.name)
    records = Records(replace(table, chosen={field.name: count}), [field], BuildLog()).raise_first_error()
    count_at = dict(zip(records.rows, records[field.name], strict=True))
    columns: dict[str, list[Cell]] = {cell_text(table.rows[row][category]): [] for row in rows}
    columns = {name: [None] * len(table.rows) for name in columns}
    for group in groups:
        for row in group:
            columns[cell_text(table.rows[row][category])][group[0]] = count_at.get(row)
    stated = next((name for name in columns if _TOTAL.match(name) and _is_total(name, columns)), None)
    total = columns.pop(stated) if stated else _weighted(columns, dict.fromkeys(columns, 1.0))
    words = (*table.header, *(cell_text(cell) for at, cell in enumerate(table.rows[rows[0]]) if at not in varying))
    name = "households" if any(map(_HOUSEHOLDS.search, words)) else "total"
    log.notes.append(
        msg(
            "{0} has a row for each area and '{1}'. Each category becomes a column, and their sum the column {2}.",
            table.file,
            table.header[category],
            name,
        )
    )
    firsts = {group[0] for group in groups}
    # What is the same in every row only describes the table.
    telling = {at for at in range(len(table.header)) if len({table.rows[row][at] for row in firsts}) > 1} - varying
    header = [text if at in telling or at == key else "" for at, text in enumerate(table.header)]
    narrow = only(replace(table, header=header), [row in firsts for row in range(len(table.rows))])
    return with_columns(narrow, {name: total, **columns}), list(columns)


def _category_and_count(table: Table, groups: Sequence[list[int]]) -> tuple[set[int], int, int] | None:
    """The columns that differ within an area, and of those the one that names the category and the one that counts."""
    rows = [row for group in groups for row in group]
    cells = {at: [table.rows[row][at] for row in rows] for at in range(len(table.header))}
    varying = set(varying_columns(table, groups))
    texts = [at for at in varying if 2 * sum(is_figure(cell) or is_blank(cell) for cell in cells[at]) < len(rows)]
    if not texts:
        return None
    category = max(texts, key=lambda at: sum(len(cell_text(cell)) for cell in cells[at]))
    names = len(set(cells[category]))
    # A category's code says nothing more than its name.
    counts = [at for at in varying if len(set(zip(cells[category], cells[at], strict=True))) > names]
    counts = counts or [at for at in varying - {*texts} if len(groups) == 1][-1:]
    is_once = all(len({table.rows[row][category] for row in group}) == len(group) for group in groups)
    is_plain = is_once and names <= _MOST_CATEGORIES and len(counts) == 1 and counts[0] not in texts
    return (varying, category, counts[0]) if is_plain else None


def _is_total(name: str, columns: Mapping[str, Sequence[Cell]]) -> bool:
    """Whether it is at least the largest of the others everywhere: 'All students' may be just one category."""
    rows = zip(columns[name], *columns.values(), strict=True)
    return all(float(own or 0) >= max(float(each or 0) for each in others) for own, *others in rows)


def _weighted(columns: Mapping[str, Sequence[Cell]], weights: Mapping[str, float]) -> list[Cell]:
    rows = zip(*(columns[name] for name in weights), strict=True)
    return [
        None
        if all(map(is_blank, row))
        else sum(float(cell or 0) * weight for cell, weight in zip(row, weights.values(), strict=True))
        for row in rows
    ]


def with_weighed(
    table: Table, fields: Sequence[Field], weights: Mapping[str, Mapping[str, float]], categories: Sequence[str]
) -> Table:
    """Return the table with a chosen column for each field of `weights`: the sum of each category times its weight.

    A share is that sum over the total of all categories. In a table that has none, any columns may be weighed.
    """
    by_name = {key_of(each.name): each for each in fields}
    for typed, of_field in weights.items():
        field = by_name.get(key_of(typed))
        if field is None or not field.holds_numbers:
            names = [each.name for each in fields if each.holds_numbers]
            raise InputError(
                msg(
                    "{0} has no field '{1}'.{2} It has {3}.",
                    table.name,
                    typed,
                    did_you_mean(typed, names),
                    listing(names, 20),
                )
            )
        named = {_category_named(text, categories or table.header): weight for text, weight in of_field.items()}
        if field.unit == "share" and (large := next((name for name in named if named[name] > 1), None)):
            raise InputError(
                msg(
                    "{0} is {1:g} for '{2}'. Enter a share from 0 to 1, such as 0.4 or 40%.",
                    field.name,
                    named[large],
                    large,
                )
            )
        columns = {name: _numbers(table, name) for name in dict.fromkeys((*named, *categories))}
        cells = _weighted(columns, named)
        if field.unit == "share":
            totals = _weighted(columns, dict.fromkeys(columns, 1.0))
            cells = [
                min(float(part or 0) / float(total), 1) if total else None
                for part, total in zip(cells, totals, strict=True)
            ]
        chosen = table.chosen | {field.name: len(table.header)}
        table = replace(with_columns(table, {field.name: cells}), chosen=chosen)
    # They have done their work, and spreading would copy them to every point.
    spent = {table.header.index(name) for name in categories if weights} - set(table.chosen.values())
    if not spent:
        return table
    header = ["" if at in spent else text for at, text in enumerate(table.header)]
    return replace(
        table,
        header=header,
        rows=[[None if at in spent else cell for at, cell in enumerate(row)] for row in table.rows],
    )


def _numbers(table: Table, header: str) -> list[Cell]:
    field = replace(_COUNT, name=header)
    records = Records(replace(table, chosen={header: table.header.index(header)}), [field], BuildLog())
    by_row = dict(zip(records.raise_first_error().rows, records[header], strict=True))
    return list(map(by_row.get, range(len(table.rows))))


def _category_named(text: str, categories: Sequence[str]) -> str:
    """Census labels are long, so their start will do, or else any part that only one has."""
    key = key_of(text)
    for matches in (str.__eq__, str.startswith, str.__contains__):
        found = [name for name in categories if key and matches(key_of(name), key)]
        if len(found) == 1:
            return found[0]
    quoted = listing([f"'{name}'" for name in categories if name], 20)
    raise InputError(msg("'{0}' does not name one category. They are {1}.", text, quoted))
