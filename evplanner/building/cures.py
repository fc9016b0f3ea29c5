"""Entering the values at which broken limits would hold into the study's sheets."""

from collections.abc import Iterable, Mapping

from evplanner.building.settings import change_setting
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.field import cell_text
from evplanner.schema.settings import as_entered
from evplanner.schema.sheets import SETTINGS_SHEET, SHEETS, TARGETS
from evplanner.scoring.violation import Violation


def with_cures(typed: Mapping[str, Table], study: Study, violations: Iterable[Violation]) -> list[Table]:
    """The tables to replace, of those that `study` was built from. A row that is gone is an InputError."""
    changed: dict[str, Table] = {}
    for violation in violations:
        if violation.passes_at is not None:
            settings = changed.setdefault(SETTINGS_SHEET.name, typed[SETTINGS_SHEET.name].copy())
            value = as_entered(violation.limit, violation.passes_at, study.settings.units)
            change_setting(settings, violation.limit, value)
        for (sheet, name, column), amount in violation.entries:
            table = changed.setdefault(sheet, study.tables.get(sheet, Table(sheet, [], [])).copy())
            key = SHEETS[sheet].columns[0].name
            rows = [row for row in table.rows if cell_text(row[table.header.index(key)]) == name]
            if sheet == TARGETS.name:
                rows = [row for row, target in zip(table.rows, study.targets, strict=True) if target.name == name]
            if not rows or column not in table.header:
                raise InputError(msg("{0} no longer has {1} for {2}. Run again.", sheet, column, name))
            rows[0][table.header.index(column)] = amount
    return list(changed.values())
