"""Text for the user that keeps its template and its values, so that it can be translated and told apart."""

import enum
import functools
import re
import string
from collections.abc import Iterable, Mapping
from typing import Any

LEFT_TO_RIGHT = "\N{LEFT-TO-RIGHT MARK}"
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_FULL_WIDTH_STOPS = tuple("\u3002\uff1f\uff1a\uff1b")
_GAP = re.compile(r"\{(\d+)(:t)?\}")


def isolated(value: Any) -> Any:
    """Return a name in Arabic or Hebrew between invisible marks, so that it reverses no figure beside it.

    Any other value is returned as it is.
    """
    if type(value) is not str or value.isascii() or not _RIGHT_TO_LEFT.search(value) or LEFT_TO_RIGHT in value:
        return value
    return f"{LEFT_TO_RIGHT}{value}{LEFT_TO_RIGHT}"


class Code(enum.Enum):
    """The kinds of message that some caller acts on. Nothing may look at a message's wording for that."""

    DEFAULT_USED = enum.auto()
    ROWS_SKIPPED = enum.auto()
    COLUMNS_KEPT = enum.auto()
    COLUMN_NOT_USED = enum.auto()
    NO_VEHICLES_COLUMN = enum.auto()
    HOLDS_ROADS = enum.auto()
    MADE_UNDER_OTHER_FIGURES = enum.auto()


class Message(str):
    """An English text, made by filling the gaps {0}, {1} and so on of a `template` with `values`, as `format` does.

    Build a longer text with `+`, `sentences` or `joined`. An f-string or `str.join` would leave only the English.
    """

    template: str
    values: tuple[Any, ...]
    code: Code | None

    def __new__(cls, template: str, values: tuple[Any, ...], code: Code | None = None) -> "Message":
        """The values may be messages themselves."""
        message = super().__new__(cls, cls._english(template, map(isolated, values)))
        message.template = template
        message.values = values
        message.code = code
        return message

    @staticmethod
    def _english(template: str, values: Iterable[Any]) -> str:
        return template.format(*values)

    def __str__(self) -> str:
        # So that the text of an exception is still a message.
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.template, self.values, self.code)

    def __add__(self, other: str) -> str:
        return joined((self, other), "")

    def __radd__(self, other: str) -> str:
        return joined((other, self), "")


class _Joined(Message):
    """Its `template` is what stands between its `values`."""

    @staticmethod
    def _english(template: str, values: Iterable[Any]) -> str:
        return template.join(values)


def msg(template: str, *values: Any, code: Code | None = None) -> str:
    """Return a Message. Write the template as one literal, so that it reaches the catalogue of translations."""
    return Message(template, values, code)


def joined(texts: Iterable[str], separator: str = ", ") -> str:
    """Join texts as `str.join` does, but keep each of them apart for translation."""
    return _Joined(separator, tuple(texts))


def sentences(*texts: str | None) -> str:
    """Return those of the texts that are not blank, as one paragraph."""
    return joined(filter(None, texts), " ")


def code_of(text: str) -> Code | None:
    """Return the code of a message, if it has one."""
    return text.code if isinstance(text, Message) else None


def values_of(text: str, code: Code) -> tuple[Any, ...]:
    """Return the values of a message that has this code. Any other text has none."""
    return text.values if isinstance(text, Message) and text.code is code else ()


def lead_of(text: str) -> str:
    """Return the first of the texts that `sentences` joined, or else the whole text."""
    return text.values[0] if isinstance(text, _Joined) and text.values and text.template == " " else text


@functools.cache
def _formats(template: str) -> dict[str | None, str]:
    """Each gap of a template as a template of its own, by its number."""
    gaps = string.Formatter().parse(template)
    return {number: f"{{{'!' + how if how else ''}:{form}}}" for _, number, form, how in gaps if number}


class Translator:
    """Translates messages by their templates, and labels by their whole text. What it lacks stays in English.

    In a translation, {0} is the first value as the English shows it, which suits figures and the user's own names.
    {0:t} says that the value is a word of ours, to be looked up in `translations` or in `terms`.
    """

    def __init__(self, translations: Mapping[str, str], terms: Mapping[str, str]) -> None:
        self._translations = translations
        # A label goes into the middle of a sentence in small letters.
        self._words = {source.lower(): text for source, text in translations.items()} | {**translations, **terms}

    def translate(self, text: str) -> str:
        """Return a label or a message of ours in this language."""
        if not isinstance(text, Message) and text in self._translations:
            return self._translations[text]
        return self._part(text, is_ours=True)

    def _part(self, text: str, is_ours: bool) -> str:
        if isinstance(text, _Joined):
            return self._join([self._part(part, is_ours) for part in text.values], text.template)
        if isinstance(text, Message):
            return self._filled(text, is_ours)
        return self._words.get(text.strip(), text) if is_ours else isolated(text)

    def _join(self, parts: list[str], separator: str) -> str:
        if separator != " ":
            return self._translations.get(separator.strip(), separator).join(parts)
        # No space follows Chinese punctuation.
        return "".join(part if part.endswith(_FULL_WIDTH_STOPS) else f"{part} " for part in parts).removesuffix(" ")

    def _filled(self, message: Message, is_ours: bool) -> str:
        def value(number: str, is_word: bool) -> str:
            given = message.values[int(number)]
            given = str(given) if isinstance(given, Exception) else given
            return (
                self._part(given, is_word)
                if isinstance(given, str)
                else _formats(message.template)[number].format(given)
            )

        if (translation := self._translations.get(message.template.strip())) is not None:
            return _GAP.sub(lambda gap: value(gap[1], bool(gap[2])), translation)
        pieces = string.Formatter().parse(message.template)
        return "".join(text + (value(number, is_ours) if number else "") for text, number, _, _ in pieces)
