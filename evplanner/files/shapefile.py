"""A shapefile is several files. Here they are checked, and packed into one archive for GDAL."""

import io
import struct
import zipfile
from collections.abc import Callable

from evplanner.errors import InputError
from evplanner.messages import msg

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_SIGNATURE = b"\x00\x00\x27\x0a"
_HEADER_BYTES = 100
_INDEX_ENTRY_BYTES = 8
_TABLE_HEADER_BYTES = 32
_LANGUAGE_BYTE = 29
_VAGUE_LANGUAGES = (0, 0x03, 0x57)
"""None, and the two for "Windows", which programs write whatever the text is."""

PartReader = Callable[[str], bytes | None]
"""The content of the file of the same name with this extension. None if there is none."""


def is_shapefile(content: bytes) -> bool:
    """Whether the bytes open as a .shp or a .shx file does."""
    return content.startswith(_SIGNATURE)


def packed(stem: str, read_part: PartReader) -> tuple[bytes, bool]:
    """The parts as a zip archive, and whether they say how their text is encoded. An InputError if one is amiss."""
    parts = {suffix: content for suffix in PARTS if (content := read_part(suffix)) is not None}
    for suffix, holds in ((".shp", "shapes"), (".shx", "index"), (".dbf", "columns")):
        if suffix not in parts:
            raise InputError(
                msg(
                    "The shapefile {0} lacks {0}{1}, which holds its {2}. Put all the files of that name into one "
                    "folder, or choose the zip file that they came in.",
                    stem,
                    suffix,
                    holds,
                )
            )
        if len(parts[suffix]) < _stated_size(suffix, parts[suffix]):
            raise InputError(msg("{0}{1} is damaged or cut short. Get a whole copy.", stem, suffix))
    shapes = (_stated_size(".shx", parts[".shx"]) - _HEADER_BYTES) // _INDEX_ENTRY_BYTES
    (rows,) = struct.unpack_from("<I", parts[".dbf"], 4)
    if shapes != rows:
        raise InputError(
            msg(
                "The shapefile {0} has {1:,} shapes, and {0}.dbf has {2:,} rows, so they no longer belong "
                "together. Get a fresh copy.",
                stem,
                shapes,
                rows,
            )
        )
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        for suffix, content in parts.items():
            members.writestr(f"layer{suffix}", content)
    return archive.getvalue(), ".cpg" in parts or parts[".dbf"][_LANGUAGE_BYTE] not in _VAGUE_LANGUAGES


def _stated_size(suffix: str, content: bytes) -> int:
    """In bytes, by the file's own header."""
    if suffix == ".dbf":
        if len(content) < _TABLE_HEADER_BYTES:
            return _TABLE_HEADER_BYTES
        rows, header, width = struct.unpack_from("<IHH", content, 4)
        return int(header + rows * width)
    if len(content) < _HEADER_BYTES:
        return _HEADER_BYTES
    return 2 * int(struct.unpack_from(">I", content, 24)[0])
