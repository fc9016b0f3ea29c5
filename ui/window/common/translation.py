"""The window's language: `tr` for its own text, and `tr_core` for that of the model and the solvers."""

import html
from dataclasses import replace

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from evplanner.errors import InputError, Place
from evplanner.export.language import ENGLISH, Language
from evplanner.messages import isolated
from evplanner.progress import Stage
from ui.translations.catalogue import COMPILED, WINDOW
from ui.translations.languages import LANGUAGES, language_named

_translators: list[QTranslator] = []
_languages = [ENGLISH]


def use_language(code: str) -> None:
    """Switch to "en" or "zh", or with a blank code the system's language, for the widgets made from now on."""
    preferred = (name[:2] for name in QLocale.system().uiLanguages())
    code = code or next((name for name in preferred if name in LANGUAGES), "en")
    while _translators:
        QCoreApplication.removeTranslator(_translators.pop())
    if code != "zh":
        _languages[0] = ENGLISH
        return
    _languages[0] = language_named(code)
    qts_own = f"{QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)}/qtbase_zh_CN.qm"
    for file in (qts_own, str(COMPILED)):
        translator = QTranslator()
        _translators.append(translator)
        if translator.load(file):
            QCoreApplication.installTranslator(translator)


def language() -> Language:
    """The language in use, which also names sheets, columns and units in exports."""
    return _languages[0]


def tr(text: str, *values: object) -> str:
    """Translate a text of the window's, and fill its {0} gaps. Only a literal text reaches the catalogue."""
    text = QCoreApplication.translate(WINDOW, text)
    return text.format(*map(isolated, values)) if values else text


def tr_core(text: str) -> str:
    """Translate a label or a message of the model or the solvers."""
    return language().say(text)


def tr_core_with_labels(text: str) -> str:
    """Like `tr_core`, with each setting's name replaced by its label in the form."""
    return language().with_labels(text)


def tooltip(*lines: str) -> str:
    """A tooltip of the lines that are not blank, escaped so that a user's text is not taken for markup."""
    if not any(lines):
        return ""
    text = "<br>".join(html.escape(line) for line in lines if line)
    return f"<p>{text}</p>"


def place_text(place: Place) -> str:
    """A place in the sheets in the user's language, such as "Demand, cell D3"."""
    return tr_core(str(replace(place, file="")))


def stage_text(stage: Stage) -> str:
    """What long work is doing, such as "Reading roads.csv… 40%"."""
    doing = f"{tr_core(stage.name)} {language().sheet(stage.subject)}".strip()
    return f"{doing}…" if stage.done is None else f"{doing}… {stage.done:.0%}"


def explain(error: BaseException) -> str:
    """An error as a message for the user: bad input with its place, and anything else as our own failure."""
    if isinstance(error, InputError):
        return (
            tr("{0}: {1}", place_text(error.place), tr_core(error.message)) if error.place else tr_core(error.message)
        )
    cause = f"{type(error).__name__}: {error}"
    return tr("Something went wrong inside evplanner ({0}). Your study is unchanged. The Help menu has the log.", cause)
