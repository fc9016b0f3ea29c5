"""Requiring or excluding a site, in the Sites sheet."""

import numpy as np

from evplanner.building.site_table import describes_a_site, site_table
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.sheets import SITES


def with_status(study: Study, site: str, position: tuple[float, float], status: str) -> list[Table]:
    """The tables to replace so that the site has this status. An existing station is an InputError."""
    table, *skipped = editable_sites(study)
    row = row_of_site(study, table, site, position)
    if site in study.sites.row_of and study.sites.terms.existing[row]:
        raise InputError(msg("Station {0} exists, so it stays open in every plan.", site))
    if site in study.sites.row_of and study.sites.rival[row]:
        raise InputError(msg("Station {0} is a rival's. To build there, change its status in Sites.", site))
    table.rows[row][table.header.index("status")] = status
    return [table, *skipped]


def _axes(study: Study, table: Table) -> list[str]:
    return [header for header in table.header if header in (*study.frame.own_headers, *study.axes)]


def editable_sites(study: Study) -> list[Table]:
    """Return a copy of Sites with a column status, and then the rows that were skipped from it.

    Demand points that are candidates become rows of it.
    """
    source = site_table(study)

    def is_copied(header: str) -> bool:
        return header in ("id", *_axes(study, source)) or describes_a_site(study, header)

    columns = [at for at, header in enumerate(source.header) if study.sites.listed or is_copied(header)]
    table = Table(
        SITES.name, [source.header[at] for at in columns], [[row[at] for at in columns] for row in source.rows]
    )
    if "status" not in table.header:
        table.set_column("status", [None] * len(table.rows))
    return [
        table,
        *(each for name, each in study.tables.items() if name.startswith(f"Skipped from {SITES.name}")),
    ]


def row_of_site(study: Study, table: Table, site: str, position: tuple[float, float]) -> int:
    """Return its row in `editable_sites`. A station placed anywhere gets a new one, at `position`."""
    if site in study.sites.row_of:
        return study.sites.row_of[site]
    own_position = study.frame.to_own(np.array([position]))[0].tolist()
    cells: dict[str, Cell] = {"id": site, **dict(zip(_axes(study, table), own_position, strict=True))}
    table.rows.append([cells.get(header) for header in table.header])
    return len(table.rows) - 1
