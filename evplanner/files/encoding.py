"""From bytes to text."""

from evplanner.errors import InputError
from evplanner.messages import msg

CODE_PAGES = {"cp1252": "Western", "gb18030": "Chinese (GBK)", "cp949": "Korean", "cp932": "Japanese"}
"""Those that a file may be found to be in, with their labels. The user may name any other."""
_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")


def encoding_of(content: bytes, file: str, notes: list[str]) -> str:
    """Return the likeliest encoding. A code page is noted, since it is a guess."""
    import chardet

    found = chardet.detect(content, include_encodings=(*_UNICODE, *CODE_PAGES), max_bytes=len(content) + 1)["encoding"]
    if found is None:
        raise InputError(
            msg("{0} is neither a workbook nor readable text. Save it from Excel as xlsx or CSV UTF-8.", file)
        )
    if found.lower() not in _UNICODE:
        notes.append(
            msg("{0} is not UTF-8, and was read as {1}. If names look wrong, choose its encoding.", file, found)
        )
    return found


def decoded(content: bytes, file: str, encoding: str, errors: str = "strict") -> str:
    """Return the text, or raise an InputError. `errors` is as for `bytes.decode`."""
    try:
        return content.decode(encoding, errors).removeprefix("\ufeff")
    except LookupError:
        known = ", ".join(CODE_PAGES)
        raise InputError(msg("There is no encoding '{0}'. Try one of utf-8, {1}.", encoding, known)) from None
    except UnicodeError:
        message = msg("{0} is not {1} throughout. It may be cut short, or in another one.", file, encoding)
        raise InputError(message, flag="Use --encoding NAME.") from None
