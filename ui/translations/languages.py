"""The languages of exports, for the window and the command line alike."""

import functools

from evplanner.export.language import ENGLISH, Language
from evplanner.messages import Translator
from evplanner.schema.chinese import NAMES, SHEET_NAMES
from evplanner.schema.headings import LENGTHS
from ui.translations.catalogue import CORE, read_catalogue

LANGUAGES = {"en": "English", "zh": "简体中文"}
"""Each one's own name, by its code."""
_TERMS = {name: text for name, text in NAMES.items() if name not in LENGTHS} | SHEET_NAMES
"""In a message, km is a unit and not the column of that name."""


@functools.cache
def language_named(code: str) -> Language:
    """`code` is one of LANGUAGES."""
    return Language(Translator(read_catalogue()[CORE], _TERMS).translate, True) if code == "zh" else ENGLISH
