import contextlib
import gc
import os
import threading
from collections import defaultdict

import pytest

from solvers.runtime import compiling
from solvers.runtime.child import ChildProcess

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Many tests start Python, which would parse the whole project each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
if os.name == "nt":
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))

_FEWEST_SEEDS = 3


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="run every seed, and the tests marked slow")


def _later_seeds(items):
    """The last two thirds of the cases of each test that has no parameter but its seed."""
    by_test = defaultdict(list)
    for item in items:
        if hasattr(item, "callspec") and list(item.callspec.params) == ["seed"]:
            by_test[item.function].append(item)
    return [item for cases in by_test.values() for item in cases[max(_FEWEST_SEEDS, len(cases) // 3) :]]


def pytest_collection_modifyitems(config, items):
    if not config.getoption("thorough"):
        left_out = {*_later_seeds(items), *(item for item in items if item.get_closest_marker("slow"))}
        config.hook.pytest_deselected(items=list(left_out))
        items[:] = [item for item in items if item not in left_out]
    # All that was imported stays, so the collector need not look through it again and again.
    gc.freeze()


def compile_annealing_and_walk():
    """In one process they share their steps, which would otherwise be compiled twice."""
    from tests.builders import random_choice_study
    from tests.solvers.test_annealing import walked

    compiling._load("waste")
    compiling._load("annealing")
    walked(random_choice_study(1), {"profit": 1.0}, steps=1)


def compile_kernels():
    others = ("swaps", "bounds", "population", "packing", "covering", "simulation", "uses")
    compiling.start_in_background(others)
    if not compiling.is_cached(["annealing"]):
        with contextlib.closing(ChildProcess(compile_annealing_and_walk)) as child:
            child.has_ended(within=600)
    compiling.make_ready(threading.Event(), (*others, "waste", "annealing"))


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
