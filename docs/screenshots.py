"""python -m docs.screenshots: takes the tutorial's pictures. It needs a screen, or xvfb-run."""

import os
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from evplanner import open_study
from evplanner.files.table import Table
from evplanner.schema.field import Cell, cell_text
from ui.window.application import new_window
from ui.window.files.add_data_dialog import AddDataDialog
from ui.window.files.import_dialog import ImportDialog
from ui.window.scripting import pause, settle
from ui.window.state.preferences import preferences

PICTURES = Path(__file__).with_name("pictures")
_PAINT_MS = 300
_YEARS: list[list[Cell]] = [[2027, 1, 1_500_000], [2030, 2, 1_500_000], [2033, 3.3, 2_000_000]]


def _write_users_file(path: Path) -> Path:
    """Riverside's demand as a user might have it: under a title, and with headers of their own."""
    rows = (",".join(map(cell_text, row)) for row in open_study("riverside").tables["Demand"].rows)
    lines = ["EVs by block", "", "ID,Longitude,Latitude,EVs,District", *rows]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def _write_register(path: Path, study: Any) -> Path:
    """Made-up stations around the study's demand, under the AFDC's headers."""
    rng = np.random.default_rng(1)
    lines = ["ID,Status Code,EV Level2 EVSE Num,EV DC Fast Count,EV Network,Longitude,Latitude"]
    for number, (lon, lat) in enumerate(rng.choice(study.demand.xy, 60) + rng.normal(0, 0.003, (60, 2)), start=501):
        status = rng.choice(list("EPT"), p=(0.9, 0.07, 0.03))
        network = rng.choice(["Network A", "Network B", "City Power"], p=(0.55, 0.35, 0.1))
        lines.append(f"{number},{status},{rng.integers(1, 5)},{rng.integers(3)},{network},{lon:.5f},{lat:.5f}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def take_all(folder: Path) -> None:
    """Save a picture of each step into PICTURES. The scratch `folder` stands in for the user's own settings."""

    def take(name: str, widget: QWidget | None = None) -> None:
        settle(window)
        pause(_PAINT_MS)
        (widget or window).grab().save(str(PICTURES / f"{name}.png"), quality=0)

    os.environ["EVPLANNER_HOME"] = str(folder)
    for key, value in {"language": "en", "theme": "light"}.items():
        preferences().setValue(key, value)
    window = new_window()
    window.resize(1280, 720)
    window.opener.open("riverside")
    take("data")
    window.go_to(window.settings)
    take("settings")
    window.run()
    take("results")
    window.go_to(window.experiments)
    window.experiments.start.click()
    take("stress")
    window.go_to(window.results_page)
    station = window.results.plans[0].evaluation.plan.stations[-1]
    window.results.select_station(station.site)
    window.plan_editor.remove_chosen()
    take("what-if")
    window.results.discard()
    window.saver.begin()
    window.opener.open("riverside-rivals")
    settle(window)
    window.run()
    settle(window)
    window.results_page.tabs.setCurrentWidget(window.results_page.next_sites)
    take("rivals")
    window.results_page.tabs.setCurrentWidget(window.results_page.sensitivity)
    take("risks")
    window.document.edit_sheets("", Table("Years", ["year", "demand_factor", "budget"], _YEARS))
    settle(window)
    window.run()
    settle(window)
    window.results_page.tabs.setCurrentWidget(window.results_page.years)
    window.results.show_year(1)
    take("years")
    window.saver.begin()
    window.opener.open(_write_users_file(folder / "blocks.csv"))
    settle(window)
    take("import", window.findChild(ImportDialog))
    window.findChildren(ImportDialog)[0].reject()
    window.opener.open("riverside")
    settle(window)
    window.opener.add_data(_write_register(folder / "chargers.csv", window.document.last_study))
    settle(window)
    dialog = window.findChildren(AddDataDialog)[0]
    dialog.ours.column.show_value("operator")
    dialog.ours.column.activated.emit(dialog.ours.column.currentIndex())
    dialog.ours.values.item(2).setCheckState(Qt.CheckState.Checked)
    take("add-data", dialog)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        take_all(Path(scratch))
