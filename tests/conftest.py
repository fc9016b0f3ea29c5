import contextlib
import os
import threading

import pytest

from solvers import compiling
from solvers.child import ChildProcess
from solvers.kernel_cache import (
    ANNEALING_KERNELS,
    CAPACITY_KERNELS,
    COVERING_KERNELS,
    SIMULATION_KERNELS,
    USUAL_KERNELS,
)

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Many tests start Python, which would parse the whole project each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
if os.name == "nt":
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))


def compile_annealing_and_walk():
    """In one process the two share their steps, which would otherwise be compiled twice."""
    from tests.builders import random_choice_study
    from tests.solvers.test_annealing import walked

    compiling._load(*ANNEALING_KERNELS)
    walked(random_choice_study(1), {"profit": 1.0}, steps=1)


def compile_kernels():
    others = (*USUAL_KERNELS, "population", *CAPACITY_KERNELS, *COVERING_KERNELS, *SIMULATION_KERNELS)
    compiling.start_in_background(others)
    if not compiling.is_cached(ANNEALING_KERNELS):
        with contextlib.closing(ChildProcess(compile_annealing_and_walk)) as child:
            child.has_ended(within=600)
    compiling.make_ready(threading.Event(), (*others, *ANNEALING_KERNELS))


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
