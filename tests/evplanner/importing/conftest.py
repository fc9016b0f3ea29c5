import shlex

import pytest

from evplanner import open_study
from evplanner.building.reading import read_book
from tests.builders import write
from ui.cli.main import main


class Importer:
    """The command import, on study.xlsx in a scratch folder."""

    def __init__(self, folder, capsys):
        self.path = folder / "study.xlsx"
        self.said = ""
        self._capsys = capsys

    def status(self, line):
        into = ["--into", self.path.name] if self.path.exists() else []
        status = main(["import", *shlex.split(line), *into, "--out", self.path.name])
        self.said = self._capsys.readouterr().err
        return status

    def __call__(self, line):
        assert self.status(line) == 0, self.said
        return self

    def text(self, rows, line, name="file.csv"):
        write(self.path.with_name(name), rows)
        return self(f"{name} {line}")

    def refuses(self, line):
        before = self.path.read_bytes() if self.path.exists() else None
        assert self.status(line) == 2
        assert (self.path.read_bytes() if self.path.exists() else None) == before
        return self.said

    @property
    def study(self):
        return open_study(self.path)

    def column(self, sheet, header):
        table = read_book(self.path, needs_demand=False).tables[sheet]
        return [row[table.header.index(header)] for row in table.rows]


@pytest.fixture
def add(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return Importer(tmp_path, capsys)


@pytest.fixture
def town(add):
    return add.text("id,lon,lat,vehicles | a,13.40,52.50,300 | b,13.44,52.52,500", "--as demand", "town.csv")
