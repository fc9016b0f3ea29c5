"""Requiring or excluding a site, in the Sites sheet."""

import numpy as np

from evplanner.building.site_table import describes_a_site, site_table
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.sheets import SITES


def with_status(study: Study, site: str, position: tuple[float, float], status: str) -> list[Table]:
    """The tables to replace so that the site has this status: Sites, and the rows that were skipped from it.

    Demand points that are candidates become rows of Sites. A station placed anywhere becomes a site at
    `position`, in the study's coordinates. An existing station is an InputError.
    """
    source = site_table(study)
    axes = [header for header in source.header if header in (*study.frame.own_headers, *study.axes)]

    def is_copied(header: str) -> bool:
        return header in ("id", *axes) or describes_a_site(study, header)

    columns = [at for at, header in enumerate(source.header) if study.sites.listed or is_copied(header)]
    rows = [[row[at] for at in columns] for row in source.rows]
    table = Table(SITES.name, [source.header[at] for at in columns], rows)
    if "status" not in table.header:
        table.set_column("status", [None] * len(table.rows))
    row = study.sites.row_of.get(site)
    if row is None:
        own_position = study.frame.to_own(np.array([position]))[0].tolist()
        cells: dict[str, Cell] = {"id": site, **dict(zip(axes, own_position, strict=True))}
        table.rows.append([cells.get(header) for header in table.header])
        row = len(table.rows) - 1
    elif study.sites.terms.existing[row]:
        raise InputError(f"Station {site} exists, so it stays open in every plan.")
    elif study.sites.rival[row]:
        raise InputError(f"Station {site} is a rival's. To build there, change its status in Sites.")
    table.rows[row][table.header.index("status")] = status
    skipped = [each for name, each in study.tables.items() if name.startswith(f"Skipped from {SITES.name}")]
    return [table, *skipped]
