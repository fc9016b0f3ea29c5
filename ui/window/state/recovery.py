"""A copy of unsaved work, which outlives a crash. Each window has a folder, locked for as long as it runs."""

import dataclasses
import itertools
import json
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QLockFile, QObject, QTimer

from evplanner.advice.limit_cost import LimitCost
from evplanner.advice.needs import Need
from evplanner.building.settings import change_setting, setting_values, settings_table
from evplanner.building.study import build_study
from evplanner.building.upgrade import upgrade
from evplanner.errors import InputError
from evplanner.files.saving import replacing
from evplanner.files.table import Book, Table
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station
from evplanner.outcome import Outcome
from evplanner.schema.settings import FORMAT
from evplanner.scoring.evaluator import Evaluation, evaluate
from ui.window.state.document import Document, Revision
from ui.window.state.jobs import Runner
from ui.window.state.preferences import user_data_path
from ui.window.state.results import Results

_FILE = "work.jsonl"
_ROWS_A_LINE = 2000
_WRITE_DELAY_MS = 1500
"""From the first unsaved change to the copy, which then covers all the changes made meanwhile."""
_FACTS = (
    "solver",
    "seed",
    "seconds",
    "bound",
    "objective_bound",
    "optimal",
    "stopped",
    "notes",
    "iterations",
    "budget",
    "method",
    "own_weights",
    "limit_costs",
    "needs",
)
"""The fields of an Outcome that are kept as they are. Its plans are scored again on reading."""


class RecoveredWork(NamedTuple):
    """What a recovery file holds: the sheets as they were typed, and the plans if there were any."""

    book: Book
    skip_bad_rows: bool
    outcome: Outcome | None
    is_stale: bool
    """The sheets had been edited since the plans were found."""


class Recovery(QObject):
    """Keeps this window's recovery copy up to date, and finds those that other windows left behind."""

    def __init__(self, document: Document, results: Results) -> None:
        super().__init__(document)
        self._document = document
        self._results = results
        self._folder = user_data_path("recovery") / uuid.uuid4().hex
        self._locks: dict[Path, QLockFile] = {}
        self.writer = Runner(self)
        self._pause = QTimer(self, singleShot=True, interval=_WRITE_DELAY_MS)
        self._pause.timeout.connect(self._write)

    def set_unsaved(self, is_unsaved: bool) -> None:
        """Schedule a copy if there is unsaved work, and else delete the copy."""
        if is_unsaved and not self._pause.isActive():
            self._pause.start()
        elif not is_unsaved:
            self._pause.stop()
            self.writer.wait()
            self.discard(self._folder)

    def orphans(self) -> list[Path]:
        """The folders of windows that ended with unsaved work, newest first."""
        files = sorted(self._folder.parent.glob(f"*/{_FILE}"), key=lambda file: -file.stat().st_mtime)
        return [file.parent for file in files if file.parent != self._folder and self._lock(file.parent)]

    def discard(self, folder: Path) -> None:
        """Delete a recovery folder, if this window holds its lock."""
        if lock := self._locks.pop(folder, None):
            lock.unlock()
            shutil.rmtree(folder, ignore_errors=True)

    def adopt(self, folder: Path) -> None:
        """Make an orphan's folder this window's own. Its copy stays until the work is saved or dropped."""
        self.set_unsaved(is_unsaved=False)
        self._folder = folder

    def _lock(self, folder: Path) -> bool:
        if folder not in self._locks:
            lock = QLockFile(str(folder / "lock"))
            lock.setStaleLockTime(0)
            if lock.tryLock(0):
                self._locks[folder] = lock
        return folder in self._locks

    def _write(self) -> None:
        if self.writer.busy:
            self._pause.start()
            return
        results = self._results
        folder = self._folder
        lines = _lines(self._document.revision, results.outcome, results.draft, results.is_stale)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            self.writer.failed.emit(error)
        else:
            self._lock(folder)
            self.writer.start(lambda _: _save(folder / _FILE, lines))


def _save(path: Path, lines: Iterable[Any]) -> None:
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as file:
        file.writelines(json.dumps(line) + "\n" for line in lines)


def _lines(revision: Revision, outcome: Outcome | None, draft: Evaluation | None, is_stale: bool) -> Iterator[Any]:
    """The file's JSON lines: a head, the tables, then the plans. They are short, so that the window gets its turns."""
    plans: list[Evaluation] = []
    if outcome:
        plans = [*outcome.evaluations, *outcome.own]
        if draft:
            plans.append(draft)
    run = {name: getattr(outcome, name) for name in _FACTS} if plans else None
    yield {"name": revision.book.name, "skip": revision.skip_bad_rows, "run": run, "stale": is_stale, "format": FORMAT}
    yield from _table_lines("typed", revision.book.tables.values())
    if outcome and plans:
        yield from _table_lines("solved", outcome.study.tables.values())
        for at, evaluation in enumerate(plans):
            yield from (["earlier", *_plan_line(year)] for year in evaluation.years[:-1])
            yield ["own" if at >= len(outcome.evaluations) else "ranked", *_plan_line(evaluation)]
        yield ["names", [each.name for each in plans[len(outcome.evaluations) :]]]
        yield ["found_under", [list(map(vars, each.found_under)) for each in plans[len(outcome.evaluations) :]]]


def _plan_line(evaluation: Evaluation) -> tuple[list[Any], list[list[int]]]:
    trips = (evaluation.traffic.charge, evaluation.traffic.swap) if evaluation.study.directed else ()
    stations = [dataclasses.astuple(station) for station in evaluation.plan.stations]
    return stations, [each.station.tolist() for each in trips]


def _table_lines(book: str, tables: Iterable[Table]) -> Iterator[Any]:
    for table in tables:
        yield [book, vars(table) | {"rows": []}]
        for start in range(0, len(table.rows), _ROWS_A_LINE):
            yield ["rows", table.rows[start : start + _ROWS_A_LINE]]


def recovered_study_name(folder: Path) -> str:
    """The name of the study in a recovery folder, or the folder's own if its file cannot be read."""
    try:
        with (folder / _FILE).open(encoding="utf-8") as file:
            return str(json.loads(file.readline())["name"])
    except (OSError, ValueError, KeyError):
        return folder.name


def read_recovery(folder: Path) -> RecoveredWork:
    """Read a recovery folder's file, and score its plans again on the study that they were found for."""
    parts: dict[str, list[Any]] = {"typed": [], "solved": [], "ranked": [], "own": []}
    earlier: list[Plan] = []
    names: list[str] = []
    found_under: list[tuple[Table, ...]] = []
    with (folder / _FILE).open(encoding="utf-8") as file:
        head = json.loads(file.readline())
        table = Table("", [], [])
        for kind, *content in map(json.loads, file):
            if kind == "rows":
                table.rows += content[0]
            elif kind in ("typed", "solved"):
                table = Table(**content[0])
                parts[kind].append(table)
            elif kind == "names":
                names = content[0]
            elif kind == "found_under":
                found_under = [tuple(Table(**each) for each in tables) for tables in content[0]]
            elif kind == "earlier":
                earlier.append(_plan_from(*content))
            else:
                parts[kind].append(Plan.over_years([*earlier, _plan_from(*content)]))
                earlier = []
    typed = Book(head["name"], {table.name: table for table in parts["typed"]})
    typed = _upgraded(typed, head.get("format", 1))
    solved = Book(head["name"], {table.name: table for table in parts["solved"]})
    if not head["run"]:
        return RecoveredWork(typed, head["skip"], None, False)
    study = build_study(solved)
    ranked = tuple(evaluate(study, plan) for plan in parts["ranked"])
    named = zip(
        parts["own"],
        itertools.chain(names, itertools.repeat("")),
        itertools.chain(found_under, itertools.repeat(())),
        strict=False,
    )
    own = tuple(dataclasses.replace(evaluate(study, plan), name=name, found_under=then) for plan, name, then in named)
    costs = tuple(map(LimitCost.from_fields, head["run"].get("limit_costs", ())))
    run = head["run"] | {"notes": tuple(head["run"]["notes"]), "limit_costs": costs}
    run["needs"] = tuple(map(Need.from_fields, run.get("needs", ())))
    return RecoveredWork(typed, head["skip"], Outcome(study, ranked, own=own, **run), head["stale"])


def _upgraded(book: Book, format: int) -> Book:
    """Sheets that state no format meant that of the version which kept them, and would now be read as new."""
    table = settings_table(book)
    if format < FORMAT and "format" not in setting_values(table):
        with suppress(InputError):
            change_setting(table, "format", format)
    return upgrade(book)


def _plan_from(stations: list[Any], assignments: list[list[int]]) -> Plan:
    built = (
        Station(site, row, (x, y), Design(level, tuple(counts))) for site, row, (x, y), (level, counts) in stations
    )
    charge, swap = map(np.array, assignments) if assignments else (None, None)
    return Plan(tuple(built), charge, swap)
