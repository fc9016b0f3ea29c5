"""Which column of a table holds which field."""

from collections.abc import Sequence

from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.schema.field import Field, is_blank, plain_name
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES
from evplanner.wording import did_you_mean, listing


def find_header(table: Table, header: str) -> int:
    """The column with this header; case and spacing count only where they tell two apart."""
    exact = [at for at, name in enumerate(table.header) if name == header.strip()]
    found = exact or [at for at, name in enumerate(table.header) if name and plain_name(name) == plain_name(header)]
    if not found:
        cure = did_you_mean(header, table.header) or f" {its_columns(table)}"
        raise InputError(f"There is no column '{header}'.{cure}", table.place())
    if len(found) > 1:
        raise InputError(f"Two columns are called '{header}'. Rename one.", table.place(-1, found[1]))
    return found[0]


def its_columns(table: Table) -> str:
    return f"Its columns are {listing([name for name in table.header if name], most=12)}."


def candidates(table: Table, fields: Sequence[Field]) -> dict[str, list[int]]:
    """For each field, the columns that could hold it: the user's choice, else its own name, else its common names."""
    headers = [plain_name(header) for header in table.header]
    found = {name: [] if column is None else [column] for name, column in table.chosen.items()}
    taken = set(table.chosen.values())
    for by_alias in (False, True):
        for field in fields:
            names = field.aliases if by_alias else (plain_name(field.name),)
            columns = [at for name in names for at, header in enumerate(headers) if header == name and at not in taken]
            if columns and field.name not in found:
                found[field.name] = columns
                taken.add(columns[0])
    if not set(KM_AXES + DEGREE_AXES) <= {field.name for field in fields}:
        return {name: columns for name, columns in found.items() if columns}

    def claim(axes: tuple[str, ...]) -> tuple[int, ...]:
        columns = [found[axis][0] for axis in axes if found.get(axis)]
        filled = sum(any(not is_blank(row[column]) for row in table.rows) for column in columns)
        return sum(table.chosen.get(axis) is not None for axis in axes), filled, len(columns)

    # One pair of coordinates is used: the chosen one, else the one that is filled in, else degrees.
    unused = KM_AXES if claim(DEGREE_AXES) >= claim(KM_AXES) else DEGREE_AXES
    return {name: columns for name, columns in found.items() if columns and name not in unused}


def match_columns(table: Table, fields: Sequence[Field], notes: list[str]) -> dict[str, int]:
    columns = {}
    for name, found in candidates(table, fields).items():
        headers = [table.header[column] for column in found]
        # Any of several ids will do, but taking the wrong number would go unseen.
        if len(found) > 1 and (name != "id" or plain_name(headers[0]) == plain_name(headers[1])):
            both = listing([f"'{header}'" for header in headers])
            cure = f"Keep one, or choose with --column {name}=HEADER." if table.name == "Demand" else "Keep one."
            raise InputError(f"The columns {both} could each be {name}. {cure}", table.place(-1, found[1]))
        columns[name] = found[0]
    renamed = [f"{name} from '{table.header[at]}'" for name, at in columns.items() if table.header[at] != name]
    if renamed:
        notes.append(f"{table.name}: read {listing(renamed, most=12)}.")
    return columns
