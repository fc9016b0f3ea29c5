"""Whether what a release gave is still there."""

import pytest

from evplanner.schema.headings import NOT_USED

BY_THE_USERS_IDS = ("assignment", "swap_assignment")
REMARKS = ("warnings", "notes")


def assert_keeps(old, new, values=True, place=""):
    """Keys may have been added. Without `values`, only keys and kinds of value must be as they were.

    A list that had entries must still have as many, but for remarks, whose wording and number are no promise.
    """
    if isinstance(old, dict):
        assert isinstance(new, dict), place
        assert new or not old, place
        for key, value in old.items() if values or not place.endswith(BY_THE_USERS_IDS) else ():
            assert key in new, f"{place}/{key}"
            assert_keeps(value, new[key], values, f"{place}/{key}")
    elif isinstance(old, list):
        assert isinstance(new, list | tuple), place
        assert len(new) >= len(old) or (not values and place.endswith(REMARKS)), place
        for at, (one, other) in enumerate(zip(old, new, strict=False)):
            assert_keeps(one, other, values, f"{place}/{at}")
    elif values:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), place
    elif old is not None and new is not None:
        assert isinstance(new, str) == isinstance(old, str), place


def assert_has_the_tables(study, expected):
    """Every cell is still there. The upgrade may mark a name as not used, and adds rows and notes to Settings."""
    tables = {name.removesuffix(" (2)").removesuffix(f" {NOT_USED}"): table for name, table in study.tables.items()}
    for name, (header, rows) in expected.items():
        table = tables[name]
        if name == "Settings":
            now = {row[0]: row for row in table.rows}
            for setting, value, *note in (row for row in rows if row[0] != "format"):
                assert now[setting][1] == value
                assert not any(note) or now[setting][2] == note[0]
        else:
            assert ([each.removesuffix(f" {NOT_USED}") for each in table.header], table.rows) == (header, rows)
