"""The setting `demand_weights`: shares of the visits that follow other columns of Demand, such as jobs or shops."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats, exceeds, frozen
from evplanner.building.headers import find_header
from evplanner.building.records import BuildLog, Records
from evplanner.building.settings import setting_place
from evplanner.errors import InputError
from evplanner.files.table import Book, Table
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.field import Field, cell_text, is_blank
from evplanner.schema.headings import key_of
from evplanner.schema.numbers import to_number
from evplanner.schema.sheets import DEMAND, USES, share_of_use, vehicles_in
from evplanner.wording import did_you_mean

_SHARE = Field("share", "Share", "", unit="share", high=1)
_ROWS_LOOKED_AT = 200


def weights_text(weights: Mapping[str, float]) -> str:
    """Return the setting's value for these shares, by header."""
    return "; ".join(f"{header} = {share:g}" for header, share in weights.items())


def further_columns(study: Study) -> list[str]:
    """Return the headers of Demand's columns of figures that do not count for its vehicles already."""
    table = study.tables[DEMAND.name]
    years = (vehicles_in(each.year) for each in study.years)
    declared = {each.name for each in (*DEMAND.columns, *years, *(share_of_use(use.use_name) for use in study.uses))}
    declared -= {"households", *(() if study.demand.shares else ("population", "cars"))}
    rows = table.rows[:: 1 + len(table.rows) // _ROWS_LOOKED_AT]

    def has_figures(at: int) -> bool:
        filled = [row[at] for row in rows if not is_blank(row[at])]
        return bool(filled) and not any(math.isnan(to_number(cell_text(cell))) for cell in filled)

    own = (at for at, header in enumerate(table.header) if header.partition(" (")[0] not in declared and header)
    return [table.header[at] for at in own if has_figures(at)]


def column_shares(table: Table, header: str, rows: list[int] | None = None) -> Floats:
    """Return each point's share of the total of one column of Demand, in which a blank is 0.

    `rows` are the table's rows that are points, if not all are. An InputError names a cell that is no figure.
    """
    at = find_header(table, header)
    column = Field(header, header, "", default=0.0)
    records = Records(replace(table, chosen={header: at}), [column], BuildLog()).raise_first_error()
    figures = np.zeros(len(table.rows))
    figures[records.rows] = records.numbers(header)
    figures = figures if rows is None else figures[rows]
    if not figures.any():
        raise InputError(
            msg("The column '{0}' has no figure above 0. Fill it in, or do without it.", header), table.place(-1, at)
        )
    return figures / figures.sum()


def _parsed(text: str) -> dict[str, float]:
    """Raises ValueError."""
    parts = [part.rpartition("=") for part in text.split(";") if part.strip()]
    weights = {header.strip(): _SHARE.parse(share.strip(), ".") for header, _, share in parts}
    if "" in weights or None in weights.values() or exceeds(sum(weights.values()), 1):
        raise ValueError(text)
    return weights


def with_demand_weights(study: Study, points: Records, book: Book) -> Study:
    """Return the study with its vehicles spread as each use's `demand_weights` say. Their totals stay."""
    if study.uses:
        return replace(study, uses=tuple(with_demand_weights(use, points, book) for use in study.uses))
    text = study.settings.demand_weights
    if not text:
        return study
    is_in_uses = study.use and "demand_weights" in study.use.own
    place = book.tables[USES.name].place() if is_in_uses else setting_place(book, "demand_weights")
    try:
        weights = _parsed(text)
    except ValueError:
        cure = "Write columns of Demand with shares that add up to 1 or less, as in jobs = 0.3; shops = 0.2."
        raise InputError(msg("demand_weights is '{0}'. {1}", text, cure), place) from None
    for header in weights:
        if key_of(header) not in map(key_of, points.table.header):
            hint = did_you_mean(header, points.table.header)
            raise InputError(
                msg(
                    "demand_weights names '{0}', and Demand has no such column.{1} Correct it, or clear it.",
                    header,
                    hint,
                ),
                place,
            )
    moved = sum(share * column_shares(points.table, header, points.rows) for header, share in weights.items())

    def spread(vehicles: Floats) -> Floats:
        return frozen(max(1 - sum(weights.values()), 0) * vehicles + vehicles.sum() * moved)

    vehicles = spread(study.demand.vehicles)
    return replace(
        study,
        demand=replace(study.demand, vehicles=vehicles),
        years=tuple(replace(year, vehicles=spread(year.vehicles)) for year in study.years),
        attraction=replace(study.attraction, surroundings=study.attraction.surroundings.of(vehicles)),
    )
