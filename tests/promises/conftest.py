import pytest

import evplanner
from tests.ui.window.conftest import planner

__all__ = ["planner"]


@pytest.fixture
def with_the_upgrade_step(monkeypatch):
    """CHANGELOG.md: a script that wants the earlier defaults for a lone table states format 2."""
    open_study = evplanner.open_study

    def opened(source, **options):
        if str(source).endswith(".csv"):
            options["settings"] = {"format": 2, **options.get("settings", {})}
        return open_study(source, **options)

    monkeypatch.setattr(evplanner, "open_study", opened)
