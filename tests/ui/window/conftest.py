import os

import pytest

from ui.window.system_libraries import why_no_window

if (reason := why_no_window()) and not os.environ.get("CI"):
    pytest.skip(reason, allow_module_level=True)

from tests.ui.window.planner import Planner


@pytest.fixture
def planner(qtbot, monkeypatch, tmp_path, compiled):
    user = Planner(qtbot, monkeypatch, tmp_path)
    yield user
    user.leave()
