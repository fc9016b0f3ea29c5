"""A sheet of Roads that came from OpenStreetMap or a GIS, put into the sheet's own terms."""

import functools
import re
from dataclasses import replace

from evplanner.building.headers import candidates
from evplanner.building.records import BuildLog
from evplanner.files import road_tags
from evplanner.files.table import Table
from evplanner.messages import msg
from evplanner.schema.field import Cell, cell_text, is_blank_row, plain_name
from evplanner.schema.headings import key_of
from evplanner.schema.sheets import ROADS
from evplanner.wording import counted

_ONE_WAY = ROADS.column("one_way")
_OF_DIRECTION = re.compile("oneway|einbahn|sensunique|sensdecirc|sentido|traf(fic)?dir|dir(ection)?oftravel|单行")
_YES_OR_NO = ("", "0", "1", "yes", "no", "y", "n", "true", "false")


def in_own_terms(table: Table, log: BuildLog) -> tuple[Table, set[str]]:
    """The table with plain speeds and directions, and the nodes that only the links that are left out had.

    Links that are for neither cars nor walkers become blank rows, so that the others keep their addresses.
    """
    table = _with_own_directions(table, log)
    found = {name: columns[0] for name, columns in candidates(table, ROADS.columns).items()}
    tag_at = {plain_name(header): at for at, header in enumerate(table.header) if plain_name(header) in road_tags.TAGS}
    has_limits = "speed" in found and plain_name(table.header[found["speed"]]) == "maxspeed"
    directions = {row[found["one_way"]] for row in table.rows} if "one_way" in found else ()
    has_codes = any(road_tags.coded_direction(cell_text(cell).casefold()) for cell in directions)
    if not {"from", "to"} <= found.keys() or not (tag_at or has_limits or has_codes):
        return table, set()
    table = table.copy()
    tag_at |= {"oneway": found["one_way"]} if "one_way" in found else {}
    if has_limits:
        _read_speed_limits(table, found["speed"], log)

    @functools.cache
    def tags_in(*cells: Cell) -> dict[str, str]:
        return {name: text for name, cell in zip(tag_at, cells, strict=True) if (text := cell_text(cell).casefold())}

    tags = [tags_in(*(row[at] for at in tag_at.values())) for row in table.rows]
    if "one_way" not in found and any(map(road_tags.is_one_way_by_kind, tags)):
        found["one_way"] = len(table.header)
        table.set_column(_ONE_WAY.name, [None] * len(table.rows))
    if "one_way" in found:
        _read_directions(table, tags, found, log)
    for name, is_open in (("drivable", road_tags.is_for_cars), ("walkable", road_tags.is_for_walkers)):
        cells: list[Cell] = [None if is_open(its_tags) else "no" for its_tags in tags]
        if name not in found and any(cells):
            table.set_column(name, cells)
    return table, _leave_out_closed(table, tags, (found["from"], found["to"]), log)


def _with_own_directions(table: Table, log: BuildLog) -> Table:
    """A city's file has its own header for one-way streets. A sheet of a saved study, which has no file, stays."""
    if not table.file or "one_way" in {*table.chosen, *candidates(table, ROADS.columns)}:
        return table
    for at in (at for at, header in enumerate(table.header) if _OF_DIRECTION.search(key_of(header))):
        words = {cell_text(row[at]).casefold() for row in table.rows}
        if all(road_tags.coded_direction(word) or word in _YES_OR_NO for word in words):
            return replace(table, chosen=table.chosen | {"one_way": at})
        text = (
            "Roads: '{0}' may tell one-way streets, but its values are not known, so every street is two-way. Write "
            "yes, no or -1 under one_way."
        )
        log.warnings.append(msg(text, table.header[at]))
    return table


def _read_speed_limits(table: Table, column: int, log: BuildLog) -> None:
    unknown = 0
    for row in table.rows:
        if text := cell_text(row[column]).casefold():
            row[column] = road_tags.speed_limit(text)
            unknown += row[column] is None
    if unknown:
        log.notes.append(
            msg("Roads: maxspeed gives no figure for {0}, so the setting speed holds there.", counted(unknown, "link"))
        )


def _read_directions(table: Table, tags: list[dict[str, str]], found: dict[str, int], log: BuildLog) -> None:
    column = found["one_way"]
    # Alone, F and T are false and true. Beside B, they say from or to the line's first point.
    words = {cell_text(row[column]).casefold() for row in table.rows} - {""}
    are_booleans = words == {"f", "t"}
    implied = 0
    for row, its_tags in zip(table.rows, tags, strict=True):
        text = cell_text(row[column]).casefold()
        direction = road_tags.coded_direction(text)
        if are_booleans and text:
            direction = "forward" if text == "t" else "both"
        if not text and road_tags.is_one_way_by_kind(its_tags):
            direction = "forward"
            implied += 1
        if direction == "backward":
            start = row[found["from"]]
            row[found["from"]] = row[found["to"]]
            row[found["to"]] = start
        if direction:
            row[column] = "no" if direction == "both" else "yes"
    if are_booleans:
        log.warnings.append(
            "Roads: in one_way, T is read as yes and F as no. If they are directions, write yes and -1."
        )
    if implied:
        log.notes.append(
            msg(
                "Roads: motorways and roundabouts are one-way unless they say otherwise: {0}.", counted(implied, "link")
            )
        )


def _leave_out_closed(table: Table, tags: list[dict[str, str]], ends: tuple[int, int], log: BuildLog) -> set[str]:
    closed = [
        at
        for at, its_tags in enumerate(tags)
        if not (road_tags.is_for_cars(its_tags) or road_tags.is_for_walkers(its_tags))
    ]
    if not closed:
        return set()
    kept_aside = Table("Not for cars", table.header, [table.rows[at] for at in closed])
    log.skipped_tables[kept_aside.name] = kept_aside
    log.notes.append(msg("Roads: left out as not for cars or walkers: {0}.", counted(len(closed), "link")))
    blank: list[Cell] = [None] * len(table.header)
    for at in closed:
        table.rows[at] = blank
    in_use = {cell_text(row[end]) for row in table.rows if not is_blank_row(row) for end in ends}
    return {cell_text(row[end]) for row in kept_aside.rows for end in ends} - in_use
