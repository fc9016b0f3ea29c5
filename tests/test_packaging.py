import runpy
from pathlib import Path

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
