"""The languages of exports, for the window and the command line alike."""

import functools

from evplanner.export.language import ENGLISH, Language
from ui.translations.catalogue import CORE, read_catalogue
from ui.translations.pattern_translator import PatternTranslator

LANGUAGES = {"en": "English", "zh": "简体中文"}
"""Each one's own name, by its code."""


@functools.cache
def language_named(code: str) -> Language:
    """`code` is one of LANGUAGES."""
    return Language(PatternTranslator(read_catalogue()[CORE]).translate, True) if code == "zh" else ENGLISH
