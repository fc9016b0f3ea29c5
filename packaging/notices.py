"""The licences of all that a bundle holds, in one file."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path

from contents import Entry, is_from_system
from identity import ROOT

_LICENCE_FILE = re.compile("LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_RULE = "=" * 78
_QT = """Qt and PySide6 are copyright The Qt Company and others, and are used under the GNU Lesser General Public
License, version 3, which follows. They are unchanged shared libraries, in the folder PySide6, and you may replace them.
Their source is at https://code.qt.io, and the licences of what Qt itself contains are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""
_GDAL = """The library of GDAL in the folder pyogrio.libs is pyogrio's own, unchanged, and you may replace it.
GDAL is under the MIT licence. It holds GEOS, which is under the GNU Lesser General Public License, version 2.1, and
other free libraries. Their list, their source and their licences are at https://github.com/geopandas/pyogrio.
"""


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _of_packages(entries: Sequence[Entry]) -> Iterator[tuple[str, str]]:
    """The name and the licence of each Python distribution that has a file among the entries."""
    owners = metadata.packages_distributions()
    top_levels = {re.split(r"[./\\]", entry[0])[0] for entry in entries}
    names = {name for top in top_levels for name in owners.get(top, ())} - {"evplanner"}
    for name in sorted(names, key=str.casefold):
        package = metadata.distribution(name)
        files = [file for file in package.files or () if _LICENCE_FILE.match(file.name) and file.suffix != ".py"]
        declared = package.metadata["License-Expression"] or package.metadata["License"]
        text = "\n".join(_read(Path(str(file.locate()))) for file in files) or declared
        if not text:
            raise SystemExit(f"{name} is in the bundle, and states no licence.")
        yield f"{name} {package.version}", text


def _of_system(entries: Sequence[Entry]) -> Iterator[tuple[str, str]]:
    """The name and the copyright file of each Debian package that has a library among the entries."""
    names = [f"*/{entry[0]}" for entry in entries if is_from_system(entry)]
    if names and shutil.which("dpkg"):
        found = subprocess.run(["dpkg", "--search", *names], capture_output=True, text=True, check=False).stdout
        for package in sorted({line.partition(":")[0] for line in found.splitlines()}):
            file = Path("/usr/share/doc", package, "copyright")
            if file.is_file():
                yield package, _read(file)


def write(path: Path, entries: Sequence[Entry]) -> Path:
    """Write our licence, Python's, Qt's and those of the bundled entries into one file. Returns its path."""
    pythons = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    qt_licences = sorted((ROOT / "packaging" / "licences").iterdir(), reverse=True)
    parts = [
        ("evplanner", _read(ROOT / "LICENSE")),
        ("Python", _read(next(file for file in pythons if file.is_file()))),
        ("Qt", "\n".join([_QT, *map(_read, qt_licences)])),
        ("GDAL", _GDAL),
        *_of_packages(entries),
        *_of_system(entries),
    ]
    path.write_text("".join(f"{_RULE}\n{name}\n{_RULE}\n\n{text}\n\n" for name, text in parts), encoding="utf-8")
    return path
