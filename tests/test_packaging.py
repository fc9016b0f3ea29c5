import importlib
import re
import runpy
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import numpy
import pytest
from packaging.requirements import Requirement
from packaging.version import Version

import run
from evplanner.version import VERSION


def names_in(file):
    return runpy.run_path(str(Path(__file__).parents[1] / "packaging" / file))


def test_the_installers_carry_the_version_of_the_package():
    assert names_in("identity.py")["VERSION"] == VERSION


def test_a_dll_that_two_wheels_carry_is_bundled_for_both(tmp_path):
    places = [Path("maps.libs/runtime.dll"), Path("roads.libs/zip.dll"), Path("roads.libs/runtime.dll")]
    for place in places:
        (tmp_path / place).parent.mkdir(exist_ok=True)
        (tmp_path / place).touch()
    entries = [(str(place), str(tmp_path / place), "BINARY") for place in places]
    assert names_in("contents.py")["with_shared_dlls"](entries[:2]) == entries


@pytest.fixture
def packaging(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "packaging")
    return importlib.import_module


@pytest.mark.parametrize(
    ("expression", "is_allowed"),
    [
        ("MIT", True),
        ("LGPL-3.0-only OR GPL-3.0-only", True),
        ("MIT AND GPL-3.0-only", False),
        ("GPL-2.0-only", False),
        ("", False),
    ],
)
def test_which_licences_may_be_shipped(packaging, expression, is_allowed):
    assert packaging("licence_rules").may_ship(expression) == is_allowed


def test_a_bundle_with_a_strange_file_or_a_gpl_part_of_qt_is_refused(packaging, tmp_path):
    notices = packaging("notices")
    known = [("numpy", numpy.__file__, "PYMODULE")]
    assert f"numpy {numpy.__version__}" in notices.write(tmp_path / "out.txt", known, tmp_path / "work").read_text(
        "utf-8"
    )
    reasons = {
        "stray.dll": "no entry in the notices",
        "PySide6/Qt6Charts.dll": "under the LGPL",
        "a.libs/libreadline.so": "no licence in VENDORED",
    }
    for place, reason in reasons.items():
        with pytest.raises(SystemExit, match=reason):
            notices.write(tmp_path / "out.txt", [*known, (place, str(tmp_path / place), "BINARY")], tmp_path / "work")


def test_what_pyinstaller_takes_from_windows_itself_is_left_out_or_has_its_notice(packaging, tmp_path):
    names = ("MSVCP140.dll", "ucrtbase.dll", "api-ms-win-crt-heap-l1-1-0.dll")
    [kept] = packaging("contents").without_unused([(name, str(tmp_path / name), "BINARY") for name in names])
    assert [place for place, _, _ in kept] == ["MSVCP140.dll"]
    text = packaging("notices").write(tmp_path / "out.txt", kept, tmp_path / "work").read_text("utf-8")
    assert "Microsoft's redistributable" in text


def test_qts_virtual_keyboard_is_left_out():
    places = [
        f"PySide6/plugins/platforminputcontexts/{name}" for name in ("libibusplugin.so", "qtvirtualkeyboardplugin.dll")
    ]
    entries = [(place, place, "BINARY") for place in places]
    assert names_in("contents.py")["without_unused"](entries) == [entries[:1]]


@pytest.mark.parametrize(
    ("python", "system", "cure"),
    [
        ((3, 15), ("Windows", "amd64", (10,)), "Python 3.11 to 3.14"),
        ((3, 12), ("Windows", "arm64", (10,)), "marked 64-bit"),
        ((3, 12), ("macOS", "x86_64", (15, 1)), "macOS 14.4 or newer, on arm64"),
        ((3, 12), ("macOS", "arm64", (14, 3)), "macOS 14.4 or newer"),
        ((3, 11), ("Linux with glibc", "x86_64", (2, 31)), "glibc 2.34 or newer"),
    ],
)
def test_an_unsupported_computer_is_told_so_before_pip_runs(python, system, cure):
    assert cure in run.why_unsupported(python, *system)


@pytest.mark.parametrize("page", ["README.md", "docs/releasing.md"])
def test_the_manual_promises_the_macos_that_is_checked_for(page):
    text = (Path(__file__).parents[1] / page).read_text(encoding="utf-8")
    promised = {tuple(map(int, each.split("."))) for each in re.findall(r"macOS ([\d.]+) or newer", text)}
    assert promised == {run.OLDEST_SYSTEMS["macOS", "arm64"]}
    assert "Open Anyway" in text


def requirement(name):
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    return next(each for each in map(Requirement, project["dependencies"]) if each.name == name).specifier


@pytest.mark.parametrize("name", ["numba", "pyogrio"])
def test_a_library_whose_private_names_are_used_is_capped_at_the_tested_release(name):
    tested = Version(metadata.version(name))
    assert tested in requirement(name)
    assert f"{tested.major}.{tested.minor + 1}" not in requirement(name)


def test_a_pyogrio_that_drops_the_columns_of_kml_is_not_allowed():
    assert "0.11.1" not in requirement("pyogrio")


def test_this_computer_is_supported_and_the_package_says_the_same():
    assert run.why_unsupported(sys.version_info[:2], *run.this_system()) == ""
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    assert project["requires-python"] == f">=3.{run.PYTHONS[0][1]},<3.{run.PYTHONS[1][1] + 1}"
