"""The window's language: `tr` for its own text, and `said` for what the model and the solvers say."""

import html
import re

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from evplanner.errors import InputError, Place
from evplanner.export.language import ENGLISH, Language
from evplanner.schema.metrics import Metric
from evplanner.schema.settings import SETTINGS
from ui.translations.catalogue import COMPILED, CORE, WINDOW, read_catalogue
from ui.window.common.phrasebook import Phrasebook

_translators: list[QTranslator] = []
_languages = [ENGLISH]
_LIMITS = re.compile(
    "|".join(rf"\b{name}\b" for name, one in SETTINGS.items() if one.group == "Limits" and "_" in name)
)


def use_language(code: str) -> None:
    """Of "en" and "zh", or blank for the system's. It holds for the widgets that are made after it."""
    preferred = (name[:2] for name in QLocale.system().uiLanguages())
    code = code or next((name for name in preferred if name in ("en", "zh")), "en")
    while _translators:
        QCoreApplication.removeTranslator(_translators.pop())
    _languages[0] = Language(Phrasebook(read_catalogue()[CORE]).say, True) if code == "zh" else ENGLISH
    qts_own = f"{QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)}/qtbase_zh_CN.qm"
    for file in (qts_own, str(COMPILED)) if code == "zh" else ():
        _translators.append(translator := QTranslator())
        if translator.load(file):
            QCoreApplication.installTranslator(translator)


def language() -> Language:
    return _languages[0]


def tr(text: str, *values: object) -> str:
    text = QCoreApplication.translate(WINDOW, text)
    return text.format(*values) if values else text


def said(text: str) -> str:
    return language().say(text)


def said_of_limits(text: str) -> str:
    """With each limit called what the form calls it."""
    return _LIMITS.sub(lambda name: f"“{said(SETTINGS[name[0]].label)}”", said(text))


def as_tip(*lines: str) -> str:
    """A tooltip would take a user's text for markup."""
    return f"<p>{'<br>'.join(html.escape(line) for line in lines if line)}</p>" if any(lines) else ""


def place_text(place: Place) -> str:
    sheet = language().sheet(place.sheet)
    if not place.row:
        return sheet
    return tr("{0}, row {1}", sheet, place.row) if place.column is None else tr("{0}, cell {1}", sheet, place.cell)


def explain(error: BaseException) -> str:
    if isinstance(error, InputError):
        return tr("{0}: {1}", place_text(error.place), said(error.message)) if error.place else said(error.message)
    cause = f"{type(error).__name__}: {error}"
    return tr("Something went wrong inside evplanner ({0}). Your study is unchanged. The Help menu has the log.", cause)


def metric_title(metric: Metric, currency: str) -> str:
    unit = language().unit(metric.unit, currency)
    return f"{said(metric.label)} ({unit})" if unit else said(metric.label)
