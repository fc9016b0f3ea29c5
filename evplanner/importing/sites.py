"""A file as Sites: candidates, our own stations, or rivals."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Ints
from evplanner.building.headers import candidates
from evplanner.building.outlines import outline_column
from evplanner.building.records import BuildLog
from evplanner.files.layers import WGS84_AXES
from evplanner.files.table import Table
from evplanner.geometry import ONE_SPOT_KM
from evplanner.importing import by_use, merging
from evplanner.importing.filtering import matches, with_columns
from evplanner.importing.mapping import is_placed
from evplanner.importing.registers.reading import CHARGE_POINTS, OPERATOR, StationList
from evplanner.importing.request import STATUS_OF_ROLE, Request
from evplanner.importing.selection import Selection
from evplanner.importing.standing import enter_standing, points_of_ours, states_designs
from evplanner.importing.station_lists import POINT_KW_FIELD
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.model.uses import Use
from evplanner.schema.field import Cell
from evplanner.schema.sheets import DEGREE_AXES, KM_AXES, OUTLINE, SITES, STANDING

_SAME_STATION_KM = 0.03
_MANY_TWINS = 0.2
"""The share of new sites beside an old one, from which two lists probably overlap."""


def without_outlines(table: Table) -> Table:
    """Those of a map file lose their header, so that nothing is said of them. A site is only a point."""
    column = candidates(table, [OUTLINE]).get(OUTLINE.name, [None])[0] if WGS84_AXES[0] in table.header else None
    return replace(table, header=["" if at == column else header for at, header in enumerate(table.header)])


def with_stations(target: Target, table: Table, selection: Selection, request: Request) -> Table:
    """The table with the status that its role gives, and the chargers that stand at our own stations."""
    listed = selection.stations
    if request.role not in STATUS_OF_ROLE:
        return _lean(replace(table, chosen=table.chosen | {"kw": None}), listed) if listed else table
    status = [STATUS_OF_ROLE[request.role]] * len(table.rows)
    if request.ours:
        status = ["existing" if is_ours else "rival" for is_ours in matches(table, request.ours, target.log.warnings)]
    ours = [row for row in table.filled_rows() if status[row] == "existing"]
    if listed:
        doubts = Counter(listed.stations[row].doubt for row in table.filled_rows())
        target.log.warnings += [
            msg("{0}: {1} Stations: {2:,}.", table.file, text, count) for text, count in doubts.items() if text
        ]
    columns: dict[str, list[Cell]] = {"status": list(status)}
    if ours and not states_designs(target, table, listed is not None):
        points = points_of_ours(target, table, ours, selection.points, listed is not None)
        selection.points |= points
        # With uses, a station is first split among them.
        columns |= {} if target.uses else enter_standing(target, points, len(table.rows))
    chosen = table.chosen | {name: len(table.header) + at for at, name in enumerate(columns)}
    chosen.pop(CHARGE_POINTS, None)
    chosen |= {"points": None} if target.uses else {}
    chosen.pop(POINT_KW_FIELD.name, None)
    table = replace(with_columns(table, dict(columns)), chosen=chosen)
    return _lean(table, listed) if listed else table


def _lean(table: Table, listed: StationList) -> Table:
    """A register's other columns lose their headers, so that none is taken for a field, and are dropped later."""
    places = candidates(table, [SITES.column(axis) for axis in (*KM_AXES, *DEGREE_AXES)])
    if not is_placed(table, SITES.columns) or len(places) == 1:
        # The error will list the headers.
        return table
    kept = {*listed.kept, *table.chosen.values(), *(columns[0] for columns in places.values())}
    return replace(table, header=[header if at in kept else "" for at, header in enumerate(table.header)])


def allow_rivals(target: Target, request: Request) -> None:
    """Let drivers choose in a study that says nearest, unless the user has just said so."""
    if target.stated.get("assignment") == "nearest" and "assignment" not in request.settings:
        target.change_settings({"assignment": None})
    if "assignment" not in target.stated:
        target.log.notes.append("Sites has rivals, so assignment is choice.")
        target.change_settings({"assignment": "choice"})


def _kinds(rows: Rows) -> list[str]:
    return [str(status) if status in STANDING else "candidate" for status in rows.cells("status")]


def add_sites(
    target: Target, new: Rows, request: Request, is_register: bool, uses: Sequence[Use], merges_all: bool = False
) -> Rows:
    """Returns the rows that were added. `replace` drops only old rows of the file's kinds and `uses`.

    Candidates for sockets that lie on one spot become one, and with `merges_all` so do any others.
    """
    log = target.log
    outline = outline_column(new.table)
    new.keep_columns([at for at, text in enumerate(new.table.header) if at != outline and (text or not is_register)])
    if "kw" in new.table.header:
        stations = zip(new.cells("kw"), _kinds(new), strict=True)
        new.table.set_column("kw", [None if kind == "existing" else kw for kw, kind in stations])
    old = target.rows(SITES.name)
    if old and request.replace:
        kinds = {*_kinds(new), STATUS_OF_ROLE.get(request.role, "candidate")}
        is_replaced = np.isin(_kinds(old), list(kinds)) & (by_use.are_of(old, uses, target) if uses else True)
        kept = np.flatnonzero(~is_replaced).tolist()
        log.notes.append(
            msg(
                "Sites: rows that are replaced: {0:,}. Rows of other kinds stay: {1:,}.",
                len(old.xy) - len(kept),
                len(kept),
            )
        )
        old = old.taken(kept) if kept else None
    if old:
        new = merging.without_repeats(old, merging.in_frame_of(old, new), log)
        old, new = _ours_not_rivals(old, new, log)
        old, new = _with_known_sites_updated(old, new, target)
    for use in [each.index for each in target.uses if merges_all or each.has_sockets] or [0] * merges_all:
        new = _one_a_spot(target, old, new, use) if new.axes else new
    if old:
        for are_standing in (True, False):
            _warn_of_twins(target, old, new, are_standing)
    new = merging.with_own_ids(old, new, log)
    target.put(merging.stacked(old.table, new.table) if old else new.table)
    return new


def _one_a_spot(target: Target, old: Rows | None, new: Rows, use: int) -> Rows:
    """Without the use's plain candidates that lie on the spot of an earlier one, which would be the same kerb."""

    def of_use(rows: Rows, statuses: tuple[Cell, ...]) -> Ints:
        return np.flatnonzero(
            (by_use.indices(rows, target) == use)
            & np.array([each in statuses for each in rows.cells("status")], dtype=bool)
        )

    own = of_use(new, (None, "candidate"))
    there = old.xy[of_use(old, (None, "candidate", "required", "excluded"))] if old and old.axes else np.zeros((0, 2))
    is_kept = target.reference.geometry.first_on_each_spot(np.vstack([there, new.xy[own]]), len(there))
    merged = own[~is_kept[len(there) :]]
    if len(merged):
        target.log.notes.append(
            msg(
                "Sites: candidates within {0:g} m of another are merged into it: {1:,}.",
                1000 * ONE_SPOT_KM,
                len(merged),
            )
        )
    return new.taken(np.setdiff1d(np.arange(len(new.xy)), merged).tolist())


def _ours_not_rivals(old: Rows, new: Rows, log: BuildLog) -> tuple[Rows, Rows]:
    """A station that one of the two has as ours is no rival in the other."""

    def stations(rows: Rows) -> list[tuple[object, str]]:
        operators = (
            rows.cells(OPERATOR) if OPERATOR in {*old.table.header} & {*new.table.header} else [None] * len(rows.xy)
        )
        return list(zip(zip(merging.place_keys(rows), operators, strict=True), _kinds(rows), strict=True))

    def without(rows: Rows, other: Rows) -> Rows:
        ours = {key for key, kind in stations(other) if kind == "existing"}
        return rows.taken([at for at, (key, kind) in enumerate(stations(rows)) if kind != "rival" or key not in ours])

    if not (old.axes and new.axes):
        return old, new
    left = without(old, new), without(new, old)
    if dropped := len(old.xy) + len(new.xy) - sum(len(each.xy) for each in left):
        log.notes.append(msg("Sites: rivals that are stations of your own are left out: {0:,}.", dropped))
    return left


def _with_known_sites_updated(old: Rows, new: Rows, target: Target) -> tuple[Rows, Rows]:
    """A new row with the id and the place of an old one is that site, and brings its new values."""

    def sites(rows: Rows) -> list[object]:
        uses = by_use.indices(rows, target).tolist()
        return list(zip(rows.cells("id"), merging.place_keys(rows), uses, strict=True))

    log = target.log
    known = set() if new.is_numbered else set(sites(old))
    is_known = [site in known for site in sites(new)]
    if not any(is_known):
        return old, new
    log.notes.append(
        msg("Sites: rows that have the id and the place of one in the study update it: {0:,}.", sum(is_known))
    )
    table = merging.updated(old, new.taken(np.flatnonzero(is_known).tolist()), log)
    return replace(old, table=table), new.taken(np.flatnonzero(np.logical_not(is_known)).tolist())


def _warn_of_twins(target: Target, old: Rows, new: Rows, are_standing: bool) -> None:
    if target.uses:
        uses = [target.uses[index] for index in set(by_use.indices(new, target).tolist())]
        old = old.taken(np.flatnonzero(by_use.are_of(old, uses, target)).tolist())
    there, here = (rows.xy[np.isin(_kinds(rows), STANDING) == are_standing] for rows in (old, new))
    if not (len(there) and len(here) and old.axes and new.axes):
        return
    geometry = target.reference.geometry
    twins = int((geometry.km(here, there[geometry.nearest(here, there)]) < _SAME_STATION_KM).sum())
    if twins > _MANY_TWINS * len(here):
        target.log.warnings.append(
            msg(
                "Sites: {0:,} of the {1:,} new rows lie within {2:g} m of one that the study has. If both lists "
                "name the same places, they now count twice: replace, and do not add.",
                twins,
                len(here),
                1000 * _SAME_STATION_KM,
            )
        )
