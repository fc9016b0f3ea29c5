import os
import threading

import pytest

from solvers import compiling

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(scope="session")
def compiled():
    compiling.make_ready(threading.Event(), (*compiling.USUAL_PARTS, "population"))


@pytest.fixture(autouse=True)
def _own_home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("EVPLANNER_HOME", str(tmp_path_factory.mktemp("home")))
