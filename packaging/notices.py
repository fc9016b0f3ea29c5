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
_QT = """Qt and PySide6 are copyright The Qt Company and others, and are used under the GNU Lesser General Public
License, version 3, which follows. They are unchanged shared libraries, in the folder PySide6, and you may replace them.
Their source is at https://code.qt.io, and the licences of what Qt itself contains are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _of_packages(entries: Sequence[Entry]) -> Iterator[tuple[str, str]]:
    owners, tops = metadata.packages_distributions(), {re.split(r"[./\\]", entry[0])[0] for entry in entries}
    for name in sorted({name for top in tops for name in owners.get(top, ())} - {"evplanner"}, key=str.casefold):
        package = metadata.distribution(name)
        files = [file for file in package.files or () if _LICENCE_FILE.match(file.name) and file.suffix != ".py"]
        declared = package.metadata["License-Expression"] or package.metadata["License"]
        if not (text := "\n".join(_read(Path(str(file.locate()))) for file in files) or declared):
            raise SystemExit(f"{name} is in the bundle, and states no licence.")
        yield f"{name} {package.version}", text


def _of_system(entries: Sequence[Entry]) -> Iterator[tuple[str, str]]:
    names = [f"*/{entry[0]}" for entry in entries if is_from_system(entry)]
    if names and shutil.which("dpkg"):
        found = subprocess.run(["dpkg", "--search", *names], capture_output=True, text=True, check=False).stdout
        for package in sorted({line.partition(":")[0] for line in found.splitlines()}):
            if (file := Path("/usr/share/doc", package, "copyright")).is_file():
                yield package, _read(file)


def write(path: Path, entries: Sequence[Entry]) -> Path:
    pythons = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    parts = [
        ("evplanner", _read(ROOT / "LICENSE")),
        ("Python", _read(next(file for file in pythons if file.is_file()))),
        ("Qt", "\n".join([_QT, *map(_read, sorted((ROOT / "packaging" / "licences").iterdir(), reverse=True))])),
        *_of_packages(entries),
        *_of_system(entries),
    ]
    path.write_text("".join(f"{'=' * 78}\n{name}\n{'=' * 78}\n\n{text}\n\n" for name, text in parts), encoding="utf-8")
    return path
