"""Asking for a file to read."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from evplanner.files.opening import EXTENSIONS, MAP_EXTENSIONS
from ui.window.common.translation import tr
from ui.window.state.preferences import preference, preferences


def usual_folder() -> Path:
    """Where file dialogs start: the folder last used, or else the user's documents."""
    return Path(
        preference("folder") or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    )


def ask_for_table(parent: QWidget, title: str) -> Path | None:
    """Ask for a spreadsheet or a map file, and remember its folder. None if the user cancels."""
    patterns = " ".join(f"*{each}" for each in (*EXTENSIONS, *MAP_EXTENSIONS))
    kinds = f"{tr('Spreadsheets and maps')} ({patterns});;{tr('All files')} (*)"
    name, _ = QFileDialog.getOpenFileName(parent, title, str(usual_folder()), kinds)
    if not name:
        return None
    preferences().setValue("folder", str(Path(name).parent))
    return Path(name)
