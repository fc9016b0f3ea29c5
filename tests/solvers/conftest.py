import threading

import pytest

from solvers import compiling


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    compiling.make_ready(threading.Event(), (*compiling.USUAL_PARTS, "population"))
