"""Kernels that come with the program, and caches that do not fit."""

import os
import shutil
import subprocess
import sys

import pytest

from solvers.runtime import kernel_cache

PROBE = """
import pathlib, sys
from solvers.runtime import kernel_cache
kernel_cache.SHIPPED = pathlib.Path(sys.argv[1])
sys.frozen = True
sys.executable = sys.argv[2]
import numpy as np
from solvers.runtime.kernel_store import compiled_here
from solvers.analyses.simulation.kernels.station import Chargers, Visits, serve_visits
one = np.ones(1)
serve_visits(Visits(one, one, one), Chargers(one, one, 0))
print(kernel_cache.is_shipped(), len(compiled_here))
"""


def probe(shipped, cache, program="one", **variables):
    arguments = [sys.executable, "-c", PROBE, shipped, program]
    environment = os.environ | {"EVPLANNER_CACHE": str(cache)} | variables
    return subprocess.run(arguments, env=environment, capture_output=True, text=True, check=True).stdout.strip()


@pytest.mark.usefixtures("compiled")
def test_shipped_kernels_serve_any_program_in_any_folder_and_damaged_ones_are_compiled_anew(tmp_path):
    own = kernel_cache.cache_folder()
    folder = tmp_path / "bundle" / own.name
    folder.mkdir(parents=True)
    for file in own.glob("station.*"):
        shutil.copy(file, folder)
    (folder / kernel_cache.CHECKSUM).write_text(kernel_cache.checksum(folder))
    assert probe(folder.parent, tmp_path / "cache", program="another") == "True 0"
    assert not (tmp_path / "cache").exists()
    of_another_library = {"NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator", "NUMBA_CACHE_DIR": str(tmp_path)}
    assert probe(folder.parent, tmp_path / "cache", sys.executable, **of_another_library) == "True 0"

    for file in folder.glob("*.nb?"):
        file.write_bytes(file.read_bytes()[:99])
    shutil.copytree(folder, tmp_path / "cache" / own.name)
    assert probe(folder.parent, tmp_path / "cache") == "False 1"
