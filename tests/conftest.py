import os
import threading

import pytest

from solvers import compiling
from solvers.kernel_cache import ANNEALING_KERNELS, SIMULATION_KERNELS, USUAL_KERNELS

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


def compile_kernels():
    compiling.make_ready(threading.Event(), (*USUAL_KERNELS, "population", *ANNEALING_KERNELS, *SIMULATION_KERNELS))


def pytest_sessionstart(session):
    # Before the workers start, or each would compile the same kernels.
    if session.config.getoption("numprocesses", None):
        compile_kernels()


@pytest.fixture(scope="session")
def compiled():
    compile_kernels()


@pytest.fixture(autouse=True)
def _own_home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("EVPLANNER_HOME", str(tmp_path_factory.mktemp("home")))
