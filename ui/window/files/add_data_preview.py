"""What adding a file would give, worked out off the window's thread."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from evplanner.building.demand import COUNTS
from evplanner.building.headers import candidates
from evplanner.building.starting import has_market, likely_market
from evplanner.building.study import build_study
from evplanner.errors import InputError, SharesNeededError
from evplanner.export.map.outlines import parts_of_study
from evplanner.export.map.scene import ProjectedStudy, Scene
from evplanner.files.layout import is_figure
from evplanner.files.table import Book, Table
from evplanner.importing.addition import Addition, add_file
from evplanner.importing.data_file import DataFile
from evplanner.importing.mapping import is_placed
from evplanner.importing.new_counts import key_columns
from evplanner.importing.request import RIVALS, Request
from evplanner.importing.visit_log import is_log
from evplanner.messages import Code, code_of
from evplanner.model.study import Study
from evplanner.schema.field import Cell
from evplanner.schema.registers import register_of
from evplanner.schema.settings import POPULATION_SETTINGS
from evplanner.schema.sheets import (
    CHARGERS,
    DEMAND,
    DISTRICTS,
    NODES,
    OUTLINE,
    ROADS,
    SITES,
    VISITS,
    known_sheet,
    likely_sheet,
)
from ui.window.files.whole_study import WholeStudy

_OF_CHARGERS = re.compile(
    "charg|lades|irve|rival|competit|concurren|konkurren|wettbewerb|充电站|竞争|竞品", re.IGNORECASE
)
_COUNTS = re.compile("count|demand|vehicle|cars|anzahl|车辆|数量|总数|需求", re.IGNORECASE)
_CARS = re.compile(r"^(?!.*(electri|evs?\b|ev_|plug)).*cars", re.IGNORECASE)
_PEOPLE = re.compile("^pop|resident|inhabitant|einwohner|人口", re.IGNORECASE)
_ROWS_SAMPLED = 5
_MOST_STAND_INS = 3000
_Add = Callable[[Request], Addition]


@dataclass
class AdditionPreview:
    """The addition, and a map of it."""

    addition: Addition
    scene: Scene | None = None
    market: str | None = None
    """The preset that its places suggest, where it starts a study."""
    guessed: str | None = None
    """The header of a column that is only guessed to count vehicles or people."""


def is_new(base: Book) -> bool:
    """Whether the book has no demand yet, and no market."""
    return not base.filled(DEMAND.name) and not has_market(base)


def likely_role(file: DataFile, base: Book) -> str:
    """By the file's name and content, and by what the study lacks."""
    name = file.path.name.partition(".")[0]
    if {".pbf", ".osm"} & {each.lower() for each in file.path.suffixes}:
        return ROADS.name
    try:
        table = file.read(Request(SITES.name)).table
        if is_log(table):
            return VISITS.name
        # Types of charger have no places.
        demand = base.filled(DEMAND.name)
        if demand and not known_sheet(name) and not is_placed(table, SITES.columns) and key_columns(table, demand):
            return DEMAND.name
        # A table of wards with their residents is demand. Districts come as outlines.
        counts = candidates(table, DEMAND.columns).keys() & {*COUNTS}
        if counts and likely_sheet(name) == DISTRICTS.name and not candidates(table, [OUTLINE]):
            return DEMAND.name
        if register_of(table.header) or (known_sheet(name) == CHARGERS.name and is_placed(table, SITES.columns)):
            return RIVALS
    except InputError as error:
        if code_of(error.message) is Code.HOLDS_ROADS:
            return ROADS.name
    if known := known_sheet(name):
        return known
    if not base.filled(DEMAND.name):
        return DEMAND.name
    return RIVALS if _OF_CHARGERS.search(name) else likely_sheet(name) or SITES.name


def preview_of(base: Book, file: DataFile, request: Request, joined: DataFile | None) -> AdditionPreview:
    """Rows that cannot be used are skipped, so that the others can be seen."""
    request = replace(request, skip_bad_rows=True)
    return _preview(
        base, request, lambda each: add_file(base, file, each, joined), partial(add_file, Book("", {}), file)
    )


def preview_of_study(source: WholeStudy, request: Request) -> AdditionPreview:
    """Return the preview of a file that is to take the place of the open study."""
    return _preview(Book("", {}), request, source.addition, source.addition)


def _preview(base: Book, request: Request, add: _Add, add_alone: _Add) -> AdditionPreview:
    """`add_alone` gives the file's places for the map while its vehicles are not known."""
    preview = AdditionPreview(add(request))
    table = preview.addition.selection.table
    lacks_count = request.role == DEMAND.name and not preview.addition.book and not request.count_rows
    if lacks_count and table and (guess := likely_vehicles(table, table.chosen)):
        preview.addition = add(replace(request, columns={**request.columns, **guess}))
        preview.guessed = table.header[next(iter(guess.values()))]
    shown = preview.addition
    if (lacks_count and not shown.book) or (isinstance(shown.error, SharesNeededError) and not len(shown.places)):
        settings = {name: value for name, value in request.settings.items() if name not in POPULATION_SETTINGS}
        shown = add_alone(replace(request, count_rows=True, join=None, where=(), settings=settings))
    preview.market = likely_market(shown.book) if shown.book else None
    preview.scene = scene_of(shown, base)
    return preview


def likely_vehicles(table: Table, chosen_columns: Mapping[str, int | None]) -> dict[str, int]:
    """The one column of figures whose header sounds like a count. The command line makes no such guess."""
    found = candidates(table, DEMAND.columns)
    taken = {*chosen_columns.values(), *(each[0] for each in found.values())}
    first = table.first_rows(_ROWS_SAMPLED)
    unused = [at for at in range(len(table.header)) if at not in taken and any(is_figure(row[at]) for row in first)]
    likely = [
        (name, at)
        for at in unused
        for name, words in (("population", _PEOPLE), ("cars", _CARS), ("vehicles", _COUNTS))
        if words.search(table.header[at])
    ]
    is_open = not set(COUNTS) & {*chosen_columns, *found}
    return dict(likely[:1]) if is_open and len({at for _, at in likely}) == 1 else {}


def scene_of(addition: Addition, base: Book) -> Scene | None:
    """Return a map of the study with the new places marked, or None if nothing can be shown."""
    study = addition.study or _stand_in(addition)
    if study is None:
        return None
    projected = ProjectedStudy(study)
    is_drawn_anyway = addition.request.sheet in (ROADS.name, NODES.name, DISTRICTS.name) or not base.filled(DEMAND.name)
    added = projected.world(addition.places[: 0 if is_drawn_anyway else None])
    # Worked out here, and not while painting.
    _ = projected.roads
    return replace(Scene(projected, added=added), **parts_of_study(projected))


def _stand_in(addition: Addition) -> Study | None:
    """A study for the map alone, whose demand is the new places."""
    if not len(addition.places) or not addition.axes:
        return None
    some = addition.places[np.unique(np.linspace(0, len(addition.places) - 1, _MOST_STAND_INS).astype(int))]
    rows: list[list[Cell]] = [[*place, 1.0] for place in some.tolist()]
    axes = [axis if len(axis) > 1 else f"{axis} (km)" for axis in addition.axes]
    tables = {DEMAND.name: Table(DEMAND.name, [*axes, "vehicles"], rows)}
    if addition.book and addition.request.sheet == ROADS.name:
        tables |= {name: addition.book.tables[name] for name in (NODES.name, ROADS.name) if addition.book.filled(name)}
    with suppress(InputError):
        return build_study(Book("", tables), skip_bad_rows=True)
    return None
