"""The licences of all that a bundle holds, in one file."""

import functools
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from contents import Entry, is_from_system
from identity import ROOT
from licence_rules import MICROSOFTS_RUNTIME, VENDORED, declared_licence, is_gpl_only_qt, may_ship, vendored_name

_LICENCE_FILE = re.compile("LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_CODE = (".py", ".pyc", ".so", ".pyd")
_OUR_FOLDERS = ("evplanner", "solvers", "ui", "samples", "docs", "packaging")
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
_LGPL_2 = """The libraries above that name this licence are unchanged shared libraries, and you may replace them. The
source of moocore is at https://github.com/multi-objective/moocore, that of GEOS at https://libgeos.org, and that of
SpatiaLite at https://www.gaia-gis.it/fossil/libspatialite.
"""


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


@functools.cache
def _owners() -> dict[Path, metadata.Distribution]:
    """The distribution that installed each file."""
    owners: dict[Path, metadata.Distribution] = {}
    for package in metadata.distributions():
        folder = Path(str(package.locate_file(""))).resolve()
        owners |= {folder / file: package for file in package.files or ()}
    return owners


def _of_package(package: metadata.Distribution) -> tuple[str, str]:
    files = [file for file in package.files or () if _LICENCE_FILE.search(file.name) and file.suffix not in _CODE]
    texts = [_read(Path(str(file.locate()))) for file in files]
    return f"{package.name} {package.version}", "\n".join([f"Licence: {declared_licence(package)}", *texts])


def _system_package(file: Path) -> str | None:
    """Debian's name for the package of a system library, if it has a copyright file."""
    if not shutil.which("dpkg"):
        return None
    found = subprocess.run(["dpkg", "--search", f"*/{file.name}"], capture_output=True, text=True, check=False).stdout
    name = found.partition(":")[0]
    return name if name and Path("/usr/share/doc", name, "copyright").is_file() else None


def _of_entries(entries: Sequence[Entry], work: Path) -> list[tuple[str, str]]:
    """A notice for each package and library. Exits if a file has none, or has a licence that cannot be shipped."""
    owners = _owners()
    notices = {}
    vendored = set()
    problems = set()
    for entry in (each for each in entries if each[2] != "SYMLINK" and each[1] not in (None, "-")):
        file = Path(entry[1]).resolve()
        if is_gpl_only_qt(file):
            problems.add(f"{entry[0]} is a part of Qt that is not known to be under the LGPL.")
        if (library := vendored_name(file)) == "":
            problems.add(f"{entry[0]} has no licence in VENDORED.")
        vendored.add(library)
        if (package := owners.get(file)) and package.name != "evplanner":
            if package.name not in notices:
                notices[package.name] = _of_package(package)
            if not may_ship(declared_licence(package)):
                problems.add(
                    f"{package.name} is under '{declared_licence(package)}', which is not known to be allowed."
                )
        elif is_from_system(entry) and (name := _system_package(file)):
            notices[name] = name, _read(Path("/usr/share/doc", name, "copyright"))
        elif MICROSOFTS_RUNTIME.fullmatch(file.name):
            vendored.add("msvcp")
        elif not _is_ours_or_pythons(file, work):
            problems.add(f"{entry[0]} has no entry in the notices: no package owns {file}.")
    if problems:
        raise SystemExit(
            "\n".join(["The bundle cannot be shipped. See packaging/licence_rules.py.", *sorted(problems)])
        )
    listed = "\n".join(f"{name}: {licence}" for name, licence in VENDORED.items() if name in vendored)
    return [*(notices[name] for name in sorted(notices, key=str.casefold)), ("Libraries that these carry", listed)]


def _is_ours_or_pythons(file: Path, work: Path) -> bool:
    # On Linux, Python's prefix may be /usr, which holds everything else too.
    pythons = sysconfig.get_path("stdlib") if sys.platform == "linux" else sys.base_prefix
    folders = (*(ROOT / name for name in _OUR_FOLDERS), work, Path(pythons))
    if file.name.startswith("libpython"):
        return True
    return "site-packages" not in file.parts and any(file.is_relative_to(folder.resolve()) for folder in folders)


def write(path: Path, entries: Sequence[Entry], work: Path) -> Path:
    """Write our licence, Python's, Qt's and those of the entries into one file. `work` is the build's own folder."""
    pythons = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    texts = ROOT / "packaging" / "licences"
    parts = [
        ("evplanner", _read(ROOT / "LICENSE")),
        ("Python", _read(next(file for file in pythons if file.is_file()))),
        ("Qt", "\n".join([_QT, _read(texts / "LGPL-3.0.txt"), _read(texts / "GPL-3.0.txt")])),
        ("GDAL", _GDAL),
        *_of_entries(entries, work),
        ("GNU Lesser General Public License, version 2.1", "\n".join([_LGPL_2, _read(texts / "LGPL-2.1.txt")])),
    ]
    path.write_text("".join(f"{_RULE}\n{name}\n{_RULE}\n\n{text}\n\n" for name, text in parts), encoding="utf-8")
    return path
