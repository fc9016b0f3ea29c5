"""From bytes to text."""

import codecs
import re

from evplanner.errors import InputError
from evplanner.messages import msg
from evplanner.schema.header_matching import field_named

CODE_PAGES = {"cp1252": "Western", "gb18030": "Chinese (GBK)", "cp949": "Korean", "cp932": "Japanese"}
"""The encodings that are tried for text that is not UTF-8, with their labels."""
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\0-\x06\x0e-\x19]")
_SAMPLE_SIZE = 200_000
_HEADER_CHARACTERS = 3000
_BYTES_A_STRAY_NUL = 20
"""Text with fewer NULs than one in this many bytes is damaged UTF-8. UTF-16 has about one in two."""
_LONE_BYTE_SHARE = 0.75
"""Western accents mostly stand alone between ASCII letters, where East Asian letters come in runs of bytes."""
_EVERYDAY_SHARE = 0.95
_DOUBLE_BYTE = 2


def decoded(content: bytes, file: str, notes: list[str], encoding: str | None = None) -> str:
    """A file's text: in `encoding`, else by its byte order mark, else as UTF-8, else by a guess that is noted."""
    given = encoding or next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    if given:
        return _decoded_as(content, file, given)
    text = _attempt(content, "utf-8")
    if text is not None and "\0" not in text:
        return text
    if 0 < content.count(0) < len(content) / _BYTES_A_STRAY_NUL and text is not None:
        line = content.count(b"\n", 0, content.index(0)) + 1
        raise InputError(
            msg("{0}, line {1} holds a NUL byte, so the file may be damaged. Export it again.", file, line)
        )
    return _guessed(content, file, notes)[1]


def encoding_of(content: bytes, file: str, notes: list[str], likely: str | None) -> str:
    """UTF-8 if the bytes are that; else the `likely` code page if they fit it; else a guess. Those two are noted."""
    return "utf-8" if _attempt(content, "utf-8") is not None else _guessed(content, file, notes, likely)[0]


def _guessed(content: bytes, file: str, notes: list[str], likely: str | None = None) -> tuple[str, str]:
    """The likeliest encoding, and the text in it."""
    texts = _readable_texts(content)
    if not texts:
        raise InputError(
            msg("{0} is neither a workbook nor readable text. Save it from Excel as xlsx or CSV UTF-8.", file)
        )
    best = likely if likely and likely in texts else _likeliest(content, texts)
    notes.append(msg("{0} is not UTF-8, and was read as {1}. If names look wrong, save it as CSV UTF-8.", file, best))
    return best, texts[best]


def _decoded_as(content: bytes, file: str, encoding: str) -> str:
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except LookupError:
        raise InputError(
            msg("There is no encoding '{0}'. Try one of utf-8, {1}.", encoding, ", ".join(CODE_PAGES))
        ) from None
    except UnicodeError:
        raise InputError(
            msg("{0} is not {1} throughout. It may be cut short, or in another one.", file, encoding)
        ) from None


def _readable_texts(content: bytes) -> dict[str, str]:
    """The content in each encoding that gives text with no control characters."""
    if b"\0" in content:
        is_little_endian = content[1:_SAMPLE_SIZE:2].count(0) > content[:_SAMPLE_SIZE:2].count(0)
        readings = {"UTF-16": _attempt(content, "utf-16-le" if is_little_endian else "utf-16-be")}
    else:
        readings = {name: _attempt(content, name) for name in CODE_PAGES}
    return {name: text for name, text in readings.items() if text and not _CONTROL.search(text)}


def _attempt(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None


def _likeliest(content: bytes, texts: dict[str, str]) -> str:
    """A header that makes sense is the best sign; then letters beside plain ones, as in München; then statistics."""

    def known_headers(name: str) -> int:
        words = re.split(r'[,;\t|"\r\n]', texts[name][:_HEADER_CHARACTERS])
        return sum(field_named(word) is not None for word in words if not word.isascii())

    best = max(texts, key=known_headers)
    sample = content[:_SAMPLE_SIZE]
    if known_headers(best) or len(texts) == 1:
        return best
    runs = re.findall(rb"[\x80-\xff]+", sample)
    lone_bytes = sum(len(run) == 1 for run in runs)
    if "cp1252" in texts and lone_bytes >= _LONE_BYTE_SHARE * len(runs) and not _is_japanese(texts):
        return "cp1252"
    if "cp949" in texts and _is_mostly(texts["cp949"], "[가-힣]", "euc_kr"):
        return "cp949"
    if _is_japanese(texts):
        return "cp932"
    if "gb18030" in texts and _is_mostly(texts["gb18030"], "[\u3000-\u9fff\uff00-\uff5e]", "gb2312"):
        return "gb18030"
    from charset_normalizer import from_bytes

    guess = from_bytes(content, cp_isolation=list(texts)).best()
    return guess.encoding if guess and guess.encoding in texts else best


def _is_mostly(text: str, letters: str, common_set: str) -> bool:
    """Whether nearly all that is not ASCII is of these letters, and of the everyday ones that an older set holds."""
    foreign = re.sub("[\0-\x7f]", "", text[:_SAMPLE_SIZE])
    in_script = re.findall(letters, foreign)
    everyday = [letter for letter in in_script if len(letter.encode(common_set, "ignore")) == _DOUBLE_BYTE]
    return bool(foreign) and len(everyday) >= _EVERYDAY_SHARE * len(foreign)


def _is_japanese(texts: dict[str, str]) -> bool:
    text = texts.get("cp932", "")
    return _is_mostly(text, "[\u3000-\u9fff\uff00-\uff5e]", "shift_jis") and bool(re.search("[\u3040-\u9fff]{2}", text))
