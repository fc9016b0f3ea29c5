"""A copy of unsaved work, which outlives a crash. Each window has a folder, locked for as long as it runs."""

import dataclasses
import json
import shutil
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QLockFile, QObject, QTimer

from evplanner.building.study import build_study
from evplanner.files.saving import replacing
from evplanner.files.table import Book, Table
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.outcome import Outcome
from evplanner.scoring.evaluator import Evaluation, evaluate
from ui.window.state.document import Document, Revision
from ui.window.state.jobs import Runner
from ui.window.state.preferences import own_folder
from ui.window.state.results import Results

_FILE, _ROWS_A_LINE = "work.jsonl", 2000
_FACTS = (
    "solver",
    "seed",
    "seconds",
    "bound",
    "optimal",
    "stopped",
    "notes",
    "iterations",
    "budget",
    "method",
    "own_weights",
)


class Work(NamedTuple):
    book: Book
    skip_bad_rows: bool
    outcome: Outcome | None
    is_stale: bool


class Recovery(QObject):
    def __init__(self, document: Document, results: Results) -> None:
        super().__init__(document)
        self._document, self._results = document, results
        self._folder = own_folder("recovery") / uuid.uuid4().hex
        self._locks: dict[Path, QLockFile] = {}
        self.writer = Runner(self)
        self._pause = QTimer(self, singleShot=True, interval=1500)
        self._pause.timeout.connect(self._write)

    def note(self, is_unsaved: bool) -> None:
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
        if lock := self._locks.pop(folder, None):
            lock.unlock()
            shutil.rmtree(folder, ignore_errors=True)

    def adopt(self, folder: Path) -> None:
        """Its copy stays until the work is saved or dropped."""
        self.note(is_unsaved=False)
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
        results, folder = self._results, self._folder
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
    """Short ones, so that the window's thread gets its turns."""
    plans = (*outcome.evaluations, *outcome.own, *filter(None, [draft])) if outcome else ()
    run = {name: getattr(outcome, name) for name in _FACTS} if plans else None
    yield {"name": revision.book.name, "skip": revision.skip_bad_rows, "run": run, "stale": is_stale}
    yield from _table_lines("typed", revision.book.tables.values())
    if outcome and plans:
        yield from _table_lines("solved", outcome.study.tables.values())
        for at, evaluation in enumerate(plans):
            trips = (evaluation.traffic.charge, evaluation.traffic.swap) if outcome.study.directed else ()
            stations = [dataclasses.astuple(station) for station in evaluation.plan.stations]
            yield [
                "own" if at >= len(outcome.evaluations) else "ranked",
                stations,
                [each.station.tolist() for each in trips],
            ]


def _table_lines(book: str, tables: Iterable[Table]) -> Iterator[Any]:
    for table in tables:
        yield [book, vars(table) | {"rows": []}]
        for start in range(0, len(table.rows), _ROWS_A_LINE):
            yield ["rows", table.rows[start : start + _ROWS_A_LINE]]


def name_of_work(folder: Path) -> str:
    try:
        with (folder / _FILE).open(encoding="utf-8") as file:
            return str(json.loads(file.readline())["name"])
    except (OSError, ValueError, KeyError):
        return folder.name


def read_work(folder: Path) -> Work:
    parts: dict[str, list[Any]] = {"typed": [], "solved": [], "ranked": [], "own": []}
    with (folder / _FILE).open(encoding="utf-8") as file:
        head, table = json.loads(file.readline()), Table("", [], [])
        for kind, *content in map(json.loads, file):
            if kind == "rows":
                table.rows += content[0]
            elif kind in ("typed", "solved"):
                parts[kind].append(table := Table(**content[0]))
            else:
                parts[kind].append(content)
    typed, solved = (Book(head["name"], {table.name: table for table in parts[kind]}) for kind in ("typed", "solved"))
    if not head["run"]:
        return Work(typed, head["skip"], None, False)
    study = build_study(solved)
    ranked, own = (tuple(_scored(study, *plan) for plan in parts[kind]) for kind in ("ranked", "own"))
    run = head["run"] | {"notes": tuple(head["run"]["notes"])}
    return Work(typed, head["skip"], Outcome(study, ranked, own=own, **run), head["stale"])


def _scored(study: Study, stations: list[Any], assignments: list[list[int]]) -> Evaluation:
    built = (
        Station(site, row, (x, y), Design(level, tuple(counts))) for site, row, (x, y), (level, counts) in stations
    )
    charge, swap = map(np.array, assignments) if assignments else (None, None)
    return evaluate(study, Plan(tuple(built), charge, swap))
