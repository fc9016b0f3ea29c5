"""python -m docs.screenshots: takes the tutorial's pictures. It needs a screen, or xvfb-run."""

import os
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QWidget

from evplanner.export.document import Document
from evplanner.export.drawing.colours import PALE, WHITE
from evplanner.export.language import ENGLISH
from evplanner.export.plan_report.compose import report_on
from evplanner.schema.reporting import ReportOptions
from ui.pdf.typesetting import UNITS_A_POINT
from ui.pdf.writer import paint_pages
from ui.window.application import new_window
from ui.window.files.add_data_dialog import AddDataDialog
from ui.window.files.export_dialog import ExportDialog
from ui.window.files.start_page import FIRST_SAMPLE
from ui.window.scripting import pause, settle
from ui.window.state.preferences import preferences

PICTURES = Path(__file__).with_name("pictures")
_PAINT_MS = 300
_REPORT = ReportOptions(title="Charging in Elmstead", organisation="A made-up town")
_SMALLER_BUDGET = 600_000
_PAGES_SHOWN = 3
_PIXELS_A_POINT = 1.1


def _save_first_pages(report: Document) -> None:
    """Side by side, as the PDF has them."""
    paper = report.paper
    size = QSizeF(_PAGES_SHOWN * paper.width, paper.height) * _PIXELS_A_POINT
    image = QImage(size.toSize(), QImage.Format.Format_RGB32)
    image.fill(PALE)
    with QPainter(image) as painter:

        def lay_paper(shift: float = paper.width) -> None:
            painter.translate(UNITS_A_POINT * shift, 0)
            sheet = (UNITS_A_POINT * each for each in (2, 2, paper.width - 4, paper.height - 4))
            painter.fillRect(QRectF(*sheet), QColor(WHITE))

        painter.scale(_PIXELS_A_POINT / UNITS_A_POINT, _PIXELS_A_POINT / UNITS_A_POINT)
        lay_paper(0)
        paint_pages(painter, report, ENGLISH, lay_paper)
    image.save(str(PICTURES / "report.png"), quality=0)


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
    window.opener.open(FIRST_SAMPLE)
    take("data")
    window.go_to(window.settings)
    take("settings")
    window.run()
    settle(window)
    page = window.results_page
    take("results")
    page.tabs.show_view(page.topics["groups"])
    take("kerbside")
    page.tabs.show_view(page.stations)
    window.saver.report_options = _REPORT
    window.menus.export.trigger()
    take("export", window.findChild(ExportDialog))
    window.findChildren(ExportDialog)[0].reject()
    assert window.results.outcome
    _save_first_pages(report_on(window.results.outcome, _REPORT, ENGLISH))
    station = window.results.plans[0].evaluation.plan.stations[-1]
    window.results.select_station(station.site)
    window.plan_editor.remove_chosen()
    take("what-if")
    window.results.discard()
    window.results.keep_shown("Full budget")
    window.document.set_setting("budget", _SMALLER_BUDGET)
    window.run_page.stay_close.setChecked(True)
    window.run()
    settle(window)
    page.tabs.show_view(page.options)
    take("options")
    window.saver.begin()
    window.opener.open("riverside-rivals")
    settle(window)
    window.run()
    settle(window)
    page.tabs.show_view(page.next_sites)
    take("rivals")
    window.saver.begin()
    window.opener.open("millbrook")
    settle(window)
    window.run()
    settle(window)
    page.tabs.show_view(page.sensitivity)
    take("risks")
    page.tabs.show_view(page.schedule)
    window.results.show_year(1)
    take("years")
    window.opener.add_data(_write_register(folder / "chargers.csv", window.document.last_study))
    settle(window)
    dialog = window.findChildren(AddDataDialog)[0]
    dialog.ours.column.show_value("operator")
    dialog.ours.column.activated.emit(dialog.ours.column.currentIndex())
    dialog.ours.values.item(2).setCheckState(Qt.CheckState.Checked)
    take("add-data", dialog)
    window.saver.begin()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        take_all(Path(scratch))
