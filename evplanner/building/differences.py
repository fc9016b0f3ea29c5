"""How the study that a plan was exported from differs from the one that it is now read into."""

import itertools
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from evplanner.building.equipment import build_equipment
from evplanner.building.profile import Profiles
from evplanner.building.reading import book_as_saved
from evplanner.building.records import BuildLog
from evplanner.building.settings import build_settings
from evplanner.building.upgrade import upgrade
from evplanner.building.uses import read_uses
from evplanner.errors import InputError
from evplanner.files.books import is_export
from evplanner.files.opening import read_grids
from evplanner.files.table import Book
from evplanner.messages import Code, joined, msg
from evplanner.model.study import Study
from evplanner.schema.field import as_cell, cell_text
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import CHARGERS, LEVELS, PROFILE, SETTINGS_SHEET, USES, known_sheet
from evplanner.wording import exact_figure

_COMPARED = (SETTINGS_SHEET.name, CHARGERS.name, LEVELS.name, PROFILE.name)
_CHANGE_NO_FIGURE = (
    "format", "units", "credits", "coordinates", "xy_unit", "epsg", "objectives", "demand_as_sites", "road_join",
)  # fmt: skip
"""These change none, or are not known without the export's larger sheets."""


def differences_from_export(study: Study, path: Path) -> list[str]:
    """Return a sentence that names what differs, if the file is an export whose settings or equipment do."""

    def wanted(names: list[str]) -> list[str]:
        return [name for name in names if known_sheet(name) in _COMPARED] if is_export(names) else []

    grids = read_grids(path, [], wanted=wanted)
    if not any(known_sheet(grid.name) == SETTINGS_SHEET.name for grid in grids):
        return []
    try:
        found = list(_differences(upgrade(book_as_saved(Book(path.stem, {}), grids, None)), study))
    except InputError as error:
        return [msg("The figures that the plan was made under cannot be read. {0}", error)]
    text = msg(
        "The plan was made under other figures than this study has, and is scored on this study's: {0}.",
        joined(found, "; "),
        code=Code.MADE_UNDER_OTHER_FIGURES,
    )
    return [text] if found else []


def _differences(book: Book, study: Study) -> Iterator[str]:
    log = BuildLog()
    settings = build_settings(book, log)
    uses, _ = read_uses(book, settings, log)
    equipment = build_equipment(book, settings, log, uses)
    profiles = Profiles(book, uses, log)
    profile, settings = profiles.of(settings)
    for old_use, use in itertools.product(uses, study.equipment.uses):
        figures = [
            (name, getattr(profiles.of(old_use.settings, old_use)[1], name), getattr(use.settings, name))
            for name in sorted(old_use.own | use.own)
        ]
        for name, was, now in (*figures, ("visits_per_charger", old_use.visits_per_charger, use.visits_per_charger)):
            if old_use.name == use.name and not _are_same(was, now):
                yield msg("{0} of {1} in {2} was {3} and is {4}", name, use.name, USES.name, _text(was), _text(now))
    for name in SETTINGS:
        was = getattr(settings, name)
        now = getattr(study.settings, name)
        if name not in _CHANGE_NO_FIGURE and not _are_same(was, now):
            yield msg("{0} was {1} and is {2}", name, _text(was), _text(now))
    for sheet, old, new in (
        (CHARGERS.name, equipment.chargers, study.equipment.chargers),
        (LEVELS.name, equipment.levels, study.equipment.levels),
    ):
        by_name = {each.name: vars(each) for each in new}
        for each in old:
            for column, was in vars(each).items():
                if column != "use" and not _are_same(was, now := by_name.get(each.name, {}).get(column, was)):
                    yield msg("{0} of {1} in {2} was {3} and is {4}", column, each.name, sheet, _text(was), _text(now))
    if not all(map(_are_same, profile.shares.tolist(), study.profile.shares.tolist())):
        yield "Profile has other hours"


def _are_same(one: Any, other: Any) -> bool:
    return math.isclose(one, other) if isinstance(one, float) and isinstance(other, float) else bool(one == other)


def _text(value: Any) -> str:
    return exact_figure(value) if isinstance(value, float) else cell_text(as_cell(value)) or "blank"
