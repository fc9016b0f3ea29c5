import runpy
from pathlib import Path

from evplanner.version import VERSION


def test_the_installers_carry_the_version_of_the_package():
    identity = runpy.run_path(str(Path(__file__).parents[1] / "packaging" / "identity.py"))
    assert identity["VERSION"] == VERSION
