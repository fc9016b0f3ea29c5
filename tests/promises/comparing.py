"""Whether what a release gave is still there."""

import pytest

BY_THE_USERS_IDS = ("assignment", "swap_assignment")


def assert_keeps(old, new, values=True, place=""):
    """Keys may have been added. Without `values`, only keys and kinds of value must be as they were."""
    if isinstance(old, dict):
        for key, value in old.items() if values or not place.endswith(BY_THE_USERS_IDS) else ():
            assert key in new, f"{place}/{key}"
            assert_keeps(value, new[key], values, f"{place}/{key}")
    elif isinstance(old, list):
        assert isinstance(new, list | tuple), place
        for at, (one, other) in enumerate(zip(old, new, strict=False)):
            assert_keeps(one, other, values, f"{place}/{at}")
        assert len(new) >= len(old) or not values, place
    elif values:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), place
    elif old is not None and new is not None:
        assert isinstance(new, str) == isinstance(old, str), place
