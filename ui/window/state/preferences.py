"""What is remembered for the user from one start to the next."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

_MOST_RECENT = 8


def own_folder(name: str) -> Path:
    return Path(os.environ.get("EVPLANNER_HOME") or platformdirs.user_data_dir("evplanner", False), name)


def preferences() -> QSettings:
    return QSettings(str(own_folder("preferences.ini")), QSettings.Format.IniFormat)


def preference(key: str, default: str = "") -> str:
    return str(preferences().value(key, default))


def recent_files() -> list[Path]:
    return [Path(line) for line in preference("recent").splitlines()]


def note_recent(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    preferences().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))
