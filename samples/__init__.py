"""Workbooks that a user can open and learn from."""
