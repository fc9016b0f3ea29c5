"""A study with other limits on its totals, made without reading its sheets again."""

from dataclasses import replace
from typing import Any

import numpy as np

from evplanner.arrays import frozen
from evplanner.model.study import Study
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import SUBSTATIONS, TARGETS, YEARS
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
    if entry.sheet == TARGETS.name:
        targets = (replace(each, **change) if each.name == entry.row else each for each in study.targets)
        return replace(study, targets=tuple(targets))
    field = "substations" if entry.sheet == SUBSTATIONS.name else "districts"
    groups = getattr(study, field)
    values = getattr(groups, entry.column).copy()
    values[groups.names.index(entry.row)] = value
    return replace(study, **{field: replace(groups, **{entry.column: frozen(values)})})


def without_limits(study: Study) -> Study:
    """One year of a study with no limit but the spacing of its stations and the terms of its sites."""
    limits: dict[str, Any] = {name: field.default for name, field in SETTINGS.items() if field.group == "Limits"}
    del limits["min_spacing"]
    none: dict[str, Any] = dict.fromkeys(
        ("min_coverage", "stations_min", "stations_max", "budget"), np.full(len(study.districts), np.nan)
    )
    return replace(
        study,
        settings=replace(study.settings, **limits),
        districts=replace(study.districts, **none),
        substations=replace(study.substations, spare_kw=np.full(len(study.substations), np.nan)),
        phase=study.phase and replace(study.phase, listed=replace(study.phase.listed, budget=None, min_coverage=None)),
        targets=(),
        uses=tuple(map(without_limits, study.uses)),
    )
