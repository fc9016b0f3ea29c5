"""Workbooks that a user can open and learn from."""

from pathlib import Path

__all__: list[str] = []


def paths() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.xlsx"))}
