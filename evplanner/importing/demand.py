"""A file as Demand."""

from dataclasses import replace

import numpy as np

from evplanner.building.demand import DemandPlaces
from evplanner.building.demand_doubts import doubts_about_demand
from evplanner.building.outlines import outline_column, outlines_in
from evplanner.files.shapes import as_outlines
from evplanner.files.table import Table
from evplanner.importing import merging
from evplanner.importing.filtering import with_columns
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.schema.sheets import DEMAND, OUTLINE


def with_vehicles_of_rows(table: Table, counts: int | None) -> Table:
    """Return a table whose rows are vehicles with a column for them: one each, or the column `counts`."""
    chosen = table.chosen | {"vehicles": len(table.header), "cars": None, "population": None, "id": None}
    if counts is not None:
        return replace(table, chosen=chosen | {"vehicles": counts})
    return replace(with_columns(table, {"vehicles": [1.0] * len(table.rows)}), chosen=chosen)


def demand_rows(places: DemandPlaces, is_counted: bool) -> Rows:
    """If it `is_counted`, the rows at one place become one."""
    log = places.log
    if not is_counted:
        log.warnings += doubts_about_demand(places, np.nan_to_num(places.stated_vehicles()))
    rows = with_plain_outlines(Rows.of(places))
    if not is_counted:
        return rows
    groups = merging.groups_by(merging.place_keys(rows))
    counted = merging.one_row_each(rows, groups)
    each = np.nan_to_num(places.numbers("vehicles"))
    counted.table.set_column("vehicles", [float(each[group].sum()) for group in groups])
    for header, figures in zip(rows.axes, rows.frame.to_own(counted.xy).T.tolist(), strict=True):
        counted.table.set_column(header, figures)
    log.notes.append(msg("The rows are counted: {0:,.0f} vehicles at {1:,} places.", each.sum(), len(groups)))
    return counted


def with_plain_outlines(rows: Rows) -> Rows:
    """Any column of areas becomes the column outline, in the study's coordinates and with less detail."""
    column = outline_column(rows.table)
    if column is None:
        return rows
    table = replace(rows.table, header=list(rows.table.header))
    outlines = as_outlines(outlines_in(table, rows.frame))
    table.header[column] = OUTLINE.name
    table.set_column(OUTLINE.name, outlines)
    return replace(rows, table=table)


def add_demand(target: Target, new: Rows, replaces: bool) -> Rows:
    """Returns the rows that were added."""
    log = target.log
    old = None if replaces else target.rows(DEMAND.name)
    if old:
        new = merging.without_repeats(old, merging.in_frame_of(old, new), log)
        shared = len(set(merging.place_keys(old)) & set(merging.place_keys(new)))
        if shared and np.isfinite(new.xy).all():
            log.warnings.append(msg("Demand: places that the study has already now count both rows: {0:,}.", shared))
    new = merging.with_own_ids(old, new, log)
    target.put(merging.stacked(old.table, new.table) if old else new.table)
    return new
