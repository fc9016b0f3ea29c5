"""A scan of the XML inside an xlsx or ods file, before it is parsed.

The parser holds each sheet as a full rectangle, so sizes are checked first. It does not tell hidden rows, and
reads an error value, or a formula with no saved value, as a blank. So the scan finds the xlsx sheets that have any,
and mends an ods file itself.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from evplanner.errors import InputError, column_number
from evplanner.files.grid import MOST_UNPACKED_BYTES, check_bytes, check_extent
from evplanner.messages import msg
from evplanner.progress import READING, report
from evplanner.schema.field import UNSAVED_FORMULA

_CHUNK = 2**20
_LONGEST_PIECE = 8 * _CHUNK
"""Beyond this, bytes with no place to cut are passed on as they are, so that memory stays bounded."""
_ENCRYPTED_FLAG = 1
_ADDRESS = re.compile(rb' r="([A-Z]{1,3})(\d+)"')
_FAR_RIGHT = re.compile(rb' r="([A-Z]{2,3})\d+"[^/>]*>')
_SIGNS_OF_ODD = (b' t="e"', b"<f", b":f", b' hidden="1"', b' hidden="true"')
"""Far quicker to look for than the pattern."""
_MAY_BE_ODD = re.compile(
    rb' t="e"|row [^>]*hidden="[1t]|(?:f>|<(?:\w+:)?f [^>]*/>)(?:<(?:\w+:)?v ?/>|<v></v>|)</(?:\w+:)?c>'
)
_ODS_CONTENT = "content.xml"
_ODS_ROW = re.compile(rb"<table:table-row(?=[ >/])")
_MOST_REPEATS = 10_000
"""An ods file hides all the blank rows under a table in one run."""
_ODS_ERROR = re.compile(rb'office:string-value=""(?=[^>]*value-type="error")')
_ODS_UNSAVED = re.compile(rb"(<table:table-cell(?![^>]*value-type)[^>]*table:formula=[^>]*)/>")


@dataclass
class Prescan:
    """What the scan found."""

    content: bytes
    """The workbook, fit for the parser."""
    odd_members: set[str] = field(default_factory=set)
    """The sheets of an xlsx archive that may have hidden rows, errors or unsaved formulas."""
    hidden_rows: list[list[int]] = field(default_factory=list)
    """For each sheet of an ods file, from 0."""


def protected(file: str) -> InputError:
    """The error to raise for a workbook that needs a password."""
    return InputError(msg("{0} is protected by a password. Save a copy without one.", file))


def damaged(file: str) -> InputError:
    """The error to raise for a workbook that cannot be unpacked or parsed."""
    return InputError(
        msg("{0} is damaged or cut short. Get a whole copy, or open it in Excel and save it again.", file)
    )


def prescanned(content: bytes, file: str) -> Prescan:
    """Scan the workbook. Raise an InputError if it is too large, protected or damaged."""
    found = Prescan(content)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            check_bytes(file, sum(member.file_size for member in members), MOST_UNPACKED_BYTES)
            _check_kind(archive, file)
            for member in members:
                _scan(archive, member, file, found)
            return found
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError, OverflowError):
        raise damaged(file) from None


def _check_kind(archive: zipfile.ZipFile, file: str) -> None:
    names = archive.namelist()
    manifest = "META-INF/manifest.xml"
    if any(member.flag_bits & _ENCRYPTED_FLAG for member in archive.infolist()):
        raise protected(file)
    if manifest in names and b"encryption-data" in archive.read(manifest):
        raise protected(file)
    if _ODS_CONTENT not in names and not any(name.lower().startswith("xl") for name in names):
        raise InputError(
            msg("{0} is an archive or a document, and no workbook. Unpack it, or choose another file.", file)
        )


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo, end: bytes) -> Iterator[bytes]:
    """A member's bytes, in pieces that stop after an `end`, so that no cell is cut in two.

    Reading to the last also tests the checksum.
    """
    with archive.open(member) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK):
            report(READING, done=stream.tell() / max(member.file_size, 1))
            text = rest + chunk
            if end in text:
                cut = text.rfind(end) + len(end)
            elif len(text) > _LONGEST_PIECE:
                cut = len(text)
            else:
                cut = 0
            yield text[:cut]
            rest = text[cut:]
        yield rest


def _scan(archive: zipfile.ZipFile, member: zipfile.ZipInfo, file: str, found: Prescan) -> None:
    if member.filename == _ODS_CONTENT:
        if _scan_ods(_pieces(archive, member, b"</table:table-row>"), file, found.hidden_rows):
            found.content = _ods_rewritten(archive)
    elif "worksheets" in member.filename:
        if _scan_xlsx(_pieces(archive, member, b"row>"), file):
            found.odd_members.add(member.filename)
    else:
        for _ in _pieces(archive, member, b">"):
            pass


def _scan_xlsx(pieces: Iterator[bytes], file: str) -> bool:
    """Check the sheet's size, and say whether it may have hidden rows, or cells that would pass for blanks."""
    rows = 0
    columns = 0
    is_odd = False
    for piece in pieces:
        last_value = max(piece.rfind(b"v>"), piece.rfind(b"is>"), piece.rfind(b"f>"), 0)
        last_address = max(piece.rfind(b' r="', 0, last_value), 0)
        if last := _ADDRESS.match(piece, last_address):
            letters = {last[1], *_FAR_RIGHT.findall(piece)}
            rows = max(rows, int(last[2]))
            columns = max(columns, *(column_number(one.decode()) + 1 for one in letters))
            check_extent(file, rows, columns)
        if not is_odd and any(sign in piece for sign in _SIGNS_OF_ODD):
            is_odd = bool(_MAY_BE_ODD.search(piece))
    return is_odd


def _repeats(tag: bytes) -> int:
    found = re.search(rb'rows-repeated="(\d+)"', tag)
    return int(found[1]) if found else 1


def _scan_ods(pieces: Iterator[bytes], file: str, hidden_rows: list[list[int]]) -> bool:
    """Check each sheet's size, list its hidden rows, and say whether any cell would pass for a blank."""
    rows = 0
    columns = 0
    is_odd = False
    hidden_rows.append([])
    for piece in pieces:
        for at, row in enumerate(_ODS_ROW.split(piece)):
            # The first part stands before any row, and may still end a sheet.
            is_row = at > 0
            tag = row[: row.find(b">")]
            count = _repeats(tag) if is_row else 0
            if is_row and re.search(b'visibility="(collapse|filter)"', tag):
                hidden_rows[-1] += range(rows, rows + min(count, _MOST_REPEATS))
            rows += count
            last_value = row.rfind(b"office:value-type")
            if is_row and last_value >= 0:
                cells = row[: row.find(b">", last_value)]
                more = sum(int(each) - 1 for each in re.findall(rb'columns-repeated="(\d+)"', cells))
                columns = max(columns, cells.count(b"<table:table-cell") + more)
                check_extent(file, rows, columns)
            for _ in range(row.count(b"</table:table>")):
                rows = columns = 0
                hidden_rows.append([])
        if b"table:formula" in piece:
            is_odd = is_odd or bool(_ODS_ERROR.search(piece) or _ODS_UNSAVED.search(piece))
    return is_odd


def _ods_rewritten(archive: zipfile.ZipFile) -> bytes:
    """A copy of the archive that holds its errors and unsaved formulas as text."""
    unsaved = rb'\1 office:value-type="string" office:string-value="%s"/>' % UNSAVED_FORMULA.encode()
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for member in archive.infolist():
            with target.open(member.filename, "w") as stream:
                for piece in _pieces(archive, member, b"row>"):
                    if member.filename == _ODS_CONTENT:
                        piece = _ODS_UNSAVED.sub(unsaved, _ODS_ERROR.sub(b"", piece))
                    stream.write(piece)
    return copy.getvalue()
