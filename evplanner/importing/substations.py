"""A grid operator's list of substations."""

from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import cell_text
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import SUBSTATIONS


def with_no_negative_room(table: Table, log: BuildLog) -> Table:
    """Such a list gives an overloaded substation a headroom below 0."""
    table = table.copy()
    for column in candidates(table, SUBSTATIONS.columns).get("spare_kw", ())[:1]:
        overloaded = [row for row in table.rows if to_number(cell_text(row[column])) < 0]
        for row in overloaded:
            row[column] = 0
        if overloaded:
            log.warnings.append(msg("{0}: spare power below 0 is read as none: {1:,}.", table.file, len(overloaded)))
    return table
