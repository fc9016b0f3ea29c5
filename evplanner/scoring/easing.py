"""A study with other limits on its totals, made without reading its sheets again."""

from dataclasses import replace
from typing import Any

from evplanner.arrays import frozen
from evplanner.model.study import Study
from evplanner.schema.sheets import SUBSTATIONS, YEARS
from evplanner.scoring.total_limits import Threshold


def with_threshold(study: Study, threshold: Threshold, value: float) -> Study:
    """The study with this value in the setting or the cell that states the threshold. Its `tables` stay as they are."""
    entry = threshold.entry
    change: dict[str, Any] = {threshold.label: value}
    if entry is None:
        return replace(study, settings=replace(study.settings, **change))
    if entry.sheet == YEARS.name:
        years = (replace(year, **change) if str(year.year) == entry.row else year for year in study.years)
        return replace(study, years=tuple(years))
    field = "substations" if entry.sheet == SUBSTATIONS.name else "districts"
    groups = getattr(study, field)
    values = getattr(groups, entry.column).copy()
    values[groups.names.index(entry.row)] = value
    return replace(study, **{field: replace(groups, **{entry.column: frozen(values)})})
