from tests.ui.window.conftest import planner

__all__ = ["planner"]
