"""Writing the report on a plan to a PDF file."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QFontDatabase, QFontMetrics, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from evplanner import progress
from evplanner.building.fingerprint import fingerprint
from evplanner.errors import InputError
from evplanner.export.document import NOTE, Document, NewPage, Text
from evplanner.export.language import Language
from evplanner.export.paging import Strip, pages_of, strips_of
from evplanner.export.plan_report.compose import report_on
from evplanner.files.saving import check_writable, replacing
from evplanner.messages import msg
from evplanner.outcome import Outcome
from evplanner.schema.reporting import POINTS_AN_INCH, ReportOptions
from evplanner.version import VERSION
from evplanner.wording import brief, listing
from ui.pdf.typesetting import MARGIN, UNITS_A_POINT, Typesetter, font_of

_ROOM_FOR_A_PART = 0.4
"""With less than this share of a page left, a part starts a new one."""
_LONGEST_FOOTER = 100


def start_without_screen() -> None:
    """Make Qt's application, which fonts need, unless there is one. Call it in the main thread."""
    if QApplication.instance() is None:
        # On Windows the offscreen platform does not see the system's fonts, and the usual one needs no screen.
        QApplication(["evplanner", "-platform", "windows" if sys.platform == "win32" else "offscreen"])


def _lacks(letter: str) -> bool:
    return (
        not letter.isspace() and letter.isprintable() and not QFontMetrics(font_of(NOTE.size)).inFontUcs4(ord(letter))
    )


def check_fonts(language: Language) -> None:
    """Raise an InputError if this computer could not write a report in this language."""
    if not QFontDatabase.families() or _lacks("a"):
        raise InputError("A PDF needs a font, and this computer has none. On Debian, install fonts-liberation.")
    if language.is_chinese and _lacks("站"):
        raise InputError("This computer has no Chinese font for the PDF. On Debian, install fonts-noto-cjk.")


def export_pdf(language: Language, outcome: Outcome, path: Path, options: ReportOptions) -> list[str]:
    """Write the file whole or not at all. Returns notes on an old file that is kept, and on missing letters."""
    check_writable(path, ".pdf")
    check_fonts(language)
    report = report_on(outcome, options, language)
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    document = _new_document(report, content, _subject(outcome, options))
    with QPainter(document) as painter:
        letters = paint_pages(painter, report, language, document.newPage)
    notes: list[str] = []
    with replacing(path, notes) as scratch:
        scratch.write_bytes(content.data().data())
    if lacking := sorted(filter(_lacks, letters)):
        notes.append(msg("This computer has no font for these letters, so the PDF shows boxes: {0}.", listing(lacking)))
    return notes


def _subject(outcome: Outcome, options: ReportOptions) -> str:
    """What tells this report from one that it must not silently replace: its study, and a plan of the user's own."""
    plan = outcome.every_plan[options.rank - 1]
    return (
        fingerprint(outcome.study.tables, [plan.evaluation] * (plan.is_own or not outcome.solver))
        + f" {options.district}".rstrip()
    )


def _new_document(report: Document, content: QBuffer, subject: str) -> QPdfWriter:
    document = QPdfWriter(content)
    document.setTitle(report.title)
    document.setAuthor(report.organisation)
    document.setCreator(f"evplanner {VERSION}, {subject}")
    document.setResolution(UNITS_A_POINT * POINTS_AN_INCH)
    document.setPageSize(QPageSize(QSizeF(report.paper.width, report.paper.height), QPageSize.Unit.Point))
    document.setPageMargins(QMarginsF())
    return document


def _strips(report: Document, typesetter: Typesetter, height: float) -> Iterator[Strip]:
    for part in report.parts:
        first, *others = strips_of([*part.blocks, *[NewPage()] * part.is_one_page], typesetter)
        yield first._replace(room_needed=max(first.room_needed, _ROOM_FOR_A_PART * height))
        yield from others


def paint_pages(painter: QPainter, report: Document, language: Language, turn_page: Callable[[], object]) -> set[str]:
    """Paint the report, with a call of `turn_page` between its pages. Returns the letters that it used."""
    typesetter = Typesetter(painter, report, language)
    height = report.paper.height - 2 * MARGIN
    pages = pages_of(list(_strips(report, typesetter, height)), height)
    foot = report.paper.height - MARGIN * 7 / 8
    footer = typesetter.paragraph(Text(brief(report.footer, _LONGEST_FOOTER), NOTE))
    for number, page in enumerate(pages, start=1):
        progress.report(progress.WRITING, "PDF", number / len(pages))
        if number > 1:
            turn_page()
            footer.paint(foot, 0)
        top = float(MARGIN)
        for strip in page:
            strip.paint(top, strip.height)
            top += strip.height
        typesetter.paragraph(Text(f"{number} / {len(pages)}", NOTE), "right").paint(foot, 0)
    return typesetter.letters
