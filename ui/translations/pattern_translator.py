"""Translating the finished English sentences of the model and the solvers, which know no other language.

A source such as "Point {} is {} km away." is a pattern. In its translation, {0} is the first gap as it stands, which
suits ids and figures, and {0:t} is that gap translated in its turn. What matches nothing stays in English.
"""

import functools
import re
from collections.abc import Mapping

from evplanner.schema.chinese import NAMES, SHEET_NAMES

_GAP = re.compile(r"\{(\d+)(:t)?\}")
_LONGEST_TEXT_CHARS = 1500
"""Longer text is not matched against the patterns, whose regular expressions would be slow on it."""
# A short pattern, such as "{} is {}.", also fits sentences that it was not written for, and leaves prose in its gaps.
_LONGEST_VAGUE_PATTERN_CHARS = 24
_KM = re.compile(r"\bkm\b(?!/)")
_PROSE = re.compile("[a-z]+ [a-z]+ [a-z]+")


def _precedence(source: str) -> tuple[bool, bool, int]:
    """A place before a colon comes off first. Then the more a pattern says, the sooner it is tried."""
    return ": " not in source, source == "{} and {}", -len(source.replace("{}", ""))


def _in_miles(translations: Mapping[str, str]) -> dict[str, str]:
    """Each sentence about km, as it reads where the study shows miles."""
    about_km = (source for source in translations if _KM.search(source) and " " in source)
    return {
        _KM.sub("miles", source): _KM.sub("英里", translations[source].replace("公里", "英里")) for source in about_km
    }


class PatternTranslator:
    """Translates finished sentences by exact match, or else by the first pattern that fits."""

    def __init__(self, translations: Mapping[str, str]) -> None:
        translations = {**_in_miles(translations), **translations}
        self._phrases = {source: text for source, text in translations.items() if "{}" not in source}
        self._in_gaps = self._phrases | NAMES | SHEET_NAMES
        patterns = sorted(translations.keys() - self._phrases.keys(), key=lambda source: (_precedence(source), source))
        self._patterns = [(max(source.split("{}"), key=len), source, translations[source]) for source in patterns]
        """For each pattern: its longest fixed part, as a quick test; its source; and its translation."""

    def translate(self, text: str) -> str:
        """Translate `text` sentence by sentence. A sentence that matches nothing stays in English."""
        if text in self._phrases:
            return self._phrases[text]
        sentences = [self._phrase(sentence) for sentence in re.split(r"(?<=[.?]) +", text)]
        # No space follows Chinese punctuation.
        spaced = [f"{sentence} " if sentence[-1:].isascii() else sentence for sentence in sentences]
        return "".join(spaced).removesuffix(" ")

    def _phrase(self, text: str) -> str:
        if text in self._in_gaps or len(text) > _LONGEST_TEXT_CHARS:
            return self._in_gaps.get(text, text)
        is_sentence = text.endswith((".", "?"))
        for clue, source, translation in self._patterns:
            fits = clue in text and (not is_sentence or source.endswith((".", "?", ": {}")))
            if fits and (found := _matcher(source).fullmatch(text)):
                filled = self._filled(translation, found.groups())
                if ": " in source or len(source) > _LONGEST_VAGUE_PATTERN_CHARS or not _PROSE.search(filled):
                    return filled
        return text

    def _filled(self, translation: str, gaps: tuple[str, ...]) -> str:
        def fill(gap: re.Match[str]) -> str:
            number, is_translated = gap.groups()
            text = gaps[int(number)]
            return self._phrase(text) if is_translated else text

        return _GAP.sub(fill, translation)


@functools.cache
def _matcher(source: str) -> re.Pattern[str]:
    fixed_parts = map(re.escape, source.split("{}"))
    return re.compile("(.+?)".join(fixed_parts), re.DOTALL)
