"""Imported rows among a study's uses: a row for each that the user names, and stations split by their power."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Bools, Ints
from evplanner.building.places import Places
from evplanner.building.uses import use_column, use_named
from evplanner.errors import InputError
from evplanner.importing.registers.stations import Points
from evplanner.importing.request import Request
from evplanner.importing.selection import Selection
from evplanner.importing.standing import enter_standing
from evplanner.importing.target import Rows, Target
from evplanner.messages import msg
from evplanner.model.uses import Use
from evplanner.schema.aims import MOST_SOCKET_KW
from evplanner.schema.field import Cell, cell_text
from evplanner.schema.headings import key_of
from evplanner.schema.registers import ASSUMED_RAPID_KW, ASSUMED_SLOW_KW
from evplanner.schema.sheets import SHEETS_WITH_USES
from evplanner.wording import listing


def named_uses(target: Target, request: Request) -> list[Use]:
    """Return the uses that the request names. An InputError says so if one is not listed, or the sheet has none."""
    if request.uses and request.sheet not in SHEETS_WITH_USES:
        sheets = listing(SHEETS_WITH_USES, joiner="or")
        raise InputError(msg("The rows of {0} have no use. Name one only for {1}.", request.sheet, sheets))
    try:
        return list({use.index: use for use in (use_named(name, target.uses) for name in request.uses)}.values())
    except ValueError as error:
        raise InputError(str(error)) from None


def indices(rows: Rows, target: Target) -> Ints:
    """Return the row of Uses that each row names. A blank is the first."""
    index_of = {key_of(use.name): use.index for use in target.uses}
    return np.array([index_of.get(key_of(cell_text(cell)), 0) for cell in rows.cells("use")], dtype=np.int64)


def are_of(rows: Rows, uses: Sequence[Use], target: Target) -> Bools:
    """Return which rows are of one of these uses. In Profile and Targets, a blank is of none."""
    is_shared = rows.table.name in ("Profile", "Targets") and np.array([not cell for cell in rows.cells("use")])
    return np.isin(indices(rows, target), [use.index for use in uses]) & np.logical_not(is_shared)


def for_each(rows: Rows, uses: Sequence[Use], key: str) -> Rows:
    """Return each row once for each use. The column `key`, which must not repeat, gains the use's name."""
    return _copies(rows, [(at, use) for at in range(len(rows.xy)) for use in uses], key)


def _copies(rows: Rows, wanted: Sequence[tuple[int, Use]], key: str) -> Rows:
    copies = rows.taken([at for at, _ in wanted])
    copies = replace(copies, table=copies.table.copy())
    copies.table.set_column("use", [use.name for _, use in wanted])
    if key in copies.table.header:
        times = Counter(at for at, _ in wanted)
        names = zip(copies.cells(key), wanted, strict=True)
        copies.table.set_column(key, [f"{name} ({use.name})" if times[at] > 1 else name for name, (at, use) in names])
    return copies


def stations(target: Target, places: Places, selection: Selection, named: Sequence[Use]) -> Rows:
    """Return a row for each use at each station, with the charge points and the power that are that use's."""
    stated = use_column(places, target.uses, blank=-1).tolist()
    parts: dict[tuple[int, int], list[Points]] = {}
    too_rapid = 0
    points = selection.points
    # A register leaves out only a rapid charger's power. In other lists, most charge points are slow.
    unstated_kw = ASSUMED_RAPID_KW if selection.stations else ASSUMED_SLOW_KW
    for at, row in enumerate(places.rows):
        among = [target.uses[stated[at]]] if stated[at] >= 0 else named
        counted = {each.use for each in target.equipment.chargers if places[each.name][at]}
        if counted or not points.get(row):
            kw = places["kw"][at]
            guess = _use_for(kw, target, among) if kw and len(among) != 1 else None
            parts |= {(at, index): [] for index in sorted(counted) or [(guess or (among or target.uses)[0]).index]}
            continue
        for each in points[row]:
            if use := _use_for(each.kw or unstated_kw, target, among):
                its_kw = each.kw or (ASSUMED_SLOW_KW if use.has_sockets else None)
                parts.setdefault((at, use.index), []).append(Points(each.number, its_kw))
            else:
                too_rapid += each.number
    if not (named or selection.stations) and (
        blank := sum(each.number for row in places.rows for each in points.get(row, ()) if not each.kw)
    ):
        target.log.warnings.append(msg("Sites: charge points with no power are taken to be slow: {0:,}.", blank))
    if too_rapid:
        target.log.warnings.append(
            msg("Sites: rapid charge points are left out, since no use is rapid: {0:,}.", too_rapid)
        )
    if not parts:
        raise InputError("None of these stations is of a use of this study. Add a use for them.", places.table.place())
    rows = _copies(Rows.of(places), [(at, target.uses[index]) for at, index in parts], "id")
    _enter_points(target, rows, list(parts.values()))
    return rows


def _use_for(kw: float, target: Target, among: Sequence[Use]) -> Use | None:
    """The use that buys the charger nearest in power. A rapid charger is no socket, unless the user says so."""
    if len(among) == 1:
        return among[0]
    allowed = {use.index for use in among or target.uses}
    bought = [each for each in target.equipment.chargers if each.max and each.use in allowed]
    alike = [each for each in bought if (each.kw > MOST_SOCKET_KW) == (kw > MOST_SOCKET_KW)]
    others = [each for each in bought if not target.uses[each.use].has_sockets]
    nearest = min(alike or others, key=lambda each: abs(math.log(each.kw / kw)), default=None)
    return target.uses[nearest.use] if nearest else None if bought else target.uses[min(allowed)]


def _enter_points(target: Target, rows: Rows, points: Sequence[Sequence[Points]]) -> None:
    """Give rivals their points and kw, and our own stations their counts of each use's chargers."""
    table = rows.table
    use = indices(rows, target).tolist()
    is_ours = [status == "existing" for status in rows.cells("status")]
    for charger in target.equipment.chargers:
        if charger.name in table.header:
            cells = zip(rows.cells(charger.name), use, strict=True)
            table.set_column(charger.name, [cell if index == charger.use else None for cell, index in cells])
    counts: list[Cell] = [sum(each.number for each in own) or None for own in points]
    kw = [round(sum(each.number * (each.kw or ASSUMED_RAPID_KW) for each in own), 2) for own in points]
    table.set_column("kw", [new or old for new, old in zip(kw, rows.cells("kw"), strict=True)])
    table.set_column("points", [None if ours else count for count, ours in zip(counts, is_ours, strict=True)])
    totals = []
    for each in target.uses:
        own = [at for at in range(len(use)) if use[at] == each.index and points[at]]
        totals += [f"{sum(one.number for at in own for one in points[at]):,} {each.name}"] * bool(own)
        ours = {at: points[at] for at in own if is_ours[at]}
        for name, column in (enter_standing(target, ours, len(use), each) if ours else {}).items():
            table.set_column(name, [new or old for new, old in zip(column, rows.cells(name), strict=True)])
    if totals:
        target.log.notes.append(
            msg("Sites: the charge points go to the uses by their power: {0}.", listing(totals, 12))
        )
