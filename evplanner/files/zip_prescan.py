"""A scan of the XML inside an xlsx or ods file, before it is parsed.

The parser holds each sheet as a full rectangle, so sizes are checked first. It also reads an error value, and a formula
with no saved value, as a blank, so those are rewritten as text.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from evplanner.errors import InputError, column_number
from evplanner.files.grid import MOST_UNPACKED_BYTES, check_bytes, check_extent
from evplanner.files.hidden_rows import HiddenRows, repeats
from evplanner.messages import msg
from evplanner.progress import READING, report
from evplanner.schema.field import UNSAVED_FORMULA

_CHUNK = 2**20
_LONGEST_PIECE = 8 * _CHUNK
"""Beyond this, bytes with no place to cut are passed on as they are, so that memory stays bounded."""
_ENCRYPTED_FLAG = 1
_ADDRESS = re.compile(rb' r="([A-Z]{1,3})(\d+)"')
_FAR_RIGHT = re.compile(rb' r="([A-Z]{2,3})\d+"[^/>]*>')
_FORMULA_WITHOUT_VALUE = re.compile(
    rb"<((?:\w+:)?)c\b([^>]*)><\1f\b[^>]*(?:/>|>[^<]*</\1f>)(<\1v ?/>|<\1v></\1v>)?</\1c>"
)
_MAY_LACK_VALUE = re.compile(rb' t="e"|(?:f>|/>)(?:<v ?/>|<v></v>|)</(?:\w+:)?c>')
_ODS_ERROR = re.compile(rb'office:string-value=""(?=[^>]*value-type="error")')
_ODS_UNSAVED = re.compile(rb"(<table:table-cell(?![^>]*value-type)[^>]*table:formula=[^>]*)/>")


def protected(file: str) -> InputError:
    """The error to raise for a workbook that needs a password."""
    return InputError(msg("{0} is protected by a password. Save a copy without one.", file))


def damaged(file: str) -> InputError:
    """The error to raise for a workbook that cannot be unpacked or parsed."""
    return InputError(
        msg("{0} is damaged or cut short. Get a whole copy, or open it in Excel and save it again.", file)
    )


def prescanned(content: bytes, file: str) -> tuple[bytes, list[list[int]]]:
    """The bytes, fit for the parser, and each sheet's hidden rows. An InputError if too large, protected or damaged."""
    hidden = HiddenRows()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            check_bytes(file, sum(member.file_size for member in members), MOST_UNPACKED_BYTES)
            _check_kind(archive, file)
            to_rewrite = {member.filename for member in members if _needs_rewriting(archive, member, file, hidden)}
            return _rewritten(archive, to_rewrite) if to_rewrite else content, hidden.by_sheet(archive)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError, OverflowError):
        raise damaged(file) from None


def _check_kind(archive: zipfile.ZipFile, file: str) -> None:
    names = archive.namelist()
    manifest = "META-INF/manifest.xml"
    if any(member.flag_bits & _ENCRYPTED_FLAG for member in archive.infolist()):
        raise protected(file)
    if manifest in names and b"encryption-data" in archive.read(manifest):
        raise protected(file)
    if "content.xml" not in names and not any(name.lower().startswith("xl") for name in names):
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


def _needs_rewriting(archive: zipfile.ZipFile, member: zipfile.ZipInfo, file: str, hidden: HiddenRows) -> bool:
    """Check one member of the archive, and say whether it may have cells that would pass for blanks."""
    if member.filename == "content.xml":
        return _scan_ods(hidden.in_ods(_pieces(archive, member, b"</table:table-row>")), file)
    if "worksheets" in member.filename:
        return _scan_xlsx(hidden.in_xlsx(member.filename, _pieces(archive, member, b"row>")), file)
    for _ in _pieces(archive, member, b">"):
        pass
    return False


def _scan_xlsx(pieces: Iterator[bytes], file: str) -> bool:
    rows = 0
    columns = 0
    needs_rewriting = False
    for piece in pieces:
        last_value = max(piece.rfind(b"v>"), piece.rfind(b"is>"), 0)
        last_address = max(piece.rfind(b' r="', 0, last_value), 0)
        if last := _ADDRESS.match(piece, last_address):
            letters = {last[1], *_FAR_RIGHT.findall(piece)}
            rows = max(rows, int(last[2]))
            columns = max(columns, *(column_number(one.decode()) + 1 for one in letters))
            check_extent(file, rows, columns)
        if not needs_rewriting and (b' t="e"' in piece or b"<f" in piece or b":f" in piece):
            needs_rewriting = bool(_MAY_LACK_VALUE.search(piece))
    return needs_rewriting


def _scan_ods(pieces: Iterator[bytes], file: str) -> bool:
    rows = 0
    columns = 0
    needs_rewriting = False
    for piece in pieces:
        for row in piece.split(b"<table:table-row")[1:]:
            rows += repeats(row[: row.find(b">")], b"rows")
            last_value = row.rfind(b"office:value-type")
            if last_value >= 0:
                cells = row[: row.find(b">", last_value)]
                more = sum(int(count) - 1 for count in re.findall(rb'columns-repeated="(\d+)"', cells))
                columns = max(columns, cells.count(b"<table:table-cell") + more)
                check_extent(file, rows, columns)
            if b"</table:table>" in row:
                rows = columns = 0
        if b"table:formula" in piece:
            needs_rewriting = needs_rewriting or bool(_ODS_ERROR.search(piece) or _ODS_UNSAVED.search(piece))
    return needs_rewriting


def _as_unsaved(cell: re.Match[bytes]) -> bytes:
    prefix, attributes, empty_value = cell.groups()
    if empty_value and b't="str"' in attributes:
        return cell[0]
    attributes = re.sub(rb' t="\w+"', b"", attributes)
    value = b"<%sv>%s</%sv>" % (prefix, UNSAVED_FORMULA.encode(), prefix)
    return b'<%sc%s t="str">%s</%sc>' % (prefix, attributes, value, prefix)


def _rewritten(archive: zipfile.ZipFile, names: set[str]) -> bytes:
    """A copy of the archive in which these members hold their errors and unsaved formulas as text."""
    unsaved = rb'\1 office:value-type="string" office:string-value="%s"/>' % UNSAVED_FORMULA.encode()
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for member in archive.infolist():
            with target.open(member.filename, "w") as stream:
                for piece in _pieces(archive, member, b"row>"):
                    if member.filename in names and member.filename == "content.xml":
                        piece = _ODS_UNSAVED.sub(unsaved, _ODS_ERROR.sub(b"", piece))
                    elif member.filename in names:
                        piece = _FORMULA_WITHOUT_VALUE.sub(_as_unsaved, piece.replace(b' t="e"', b' t="str"'))
                    stream.write(piece)
    return copy.getvalue()
