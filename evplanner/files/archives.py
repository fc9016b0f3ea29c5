"""A zip archive of data files, or one packed file, as downloads come."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import Any

from evplanner.errors import InputError
from evplanner.files.grid import MOST_FILE_BYTES, check_bytes
from evplanner.messages import msg

_DATA = (
    ".shp",
    ".gpkg",
    ".kml",
    ".geojson",
    ".csv",
    ".tsv",
    ".xlsx",
    ".xls",
    ".ods",
    ".pbf",
    ".osm",
    ".json",
    ".topojson",
)
_OF_AN_OFFICE_FILE = ("[Content_Types].xml", "content.xml", "mimetype")
_PACKINGS = {b"\x1f\x8b": gzip.open, b"BZh91AY&SY": bz2.open, b"\xfd7zXZ": lzma.open}


def unpacked(content: bytes, file: str) -> bytes | None:
    """Return what a gzip, bzip2 or xz file holds. Any other gives None."""
    # The fourth byte of bzip2 is the size of its blocks.
    opening = content[:10] if content[:3] != b"BZh" else b"BZh9" + content[4:10]
    opener: Any = next((each for start, each in _PACKINGS.items() if opening.startswith(start)), None)
    if opener is None:
        return None
    try:
        with opener(io.BytesIO(content)) as stream:
            inner: bytes = stream.read(MOST_FILE_BYTES + 1)
    except (EOFError, OSError, zlib.error, lzma.LZMAError):
        raise InputError(msg("{0} is damaged or cut short. Download it again.", file)) from None
    if len(inner) > MOST_FILE_BYTES:
        text = "{0} holds over {1:,.0f} MB of data, which is the limit. Download only the area that is needed."
        raise InputError(msg(text, file, MOST_FILE_BYTES / 2**20))
    return inner


class Archive:
    """`members` has the path within it of each data file, by the name under which it is offered."""

    def __init__(self, content: bytes, file: str) -> None:
        self._file = file
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError, OverflowError):
            self.members: dict[str, PurePosixPath] = {}
            return
        names = self._zip.namelist()
        self._by_path = {name.replace("\\", "/").casefold(): name for name in names}
        paths = [PurePosixPath(name.replace("\\", "/")) for name in names]
        data = [path for path in paths if path.suffix.lower() in _DATA and not path.name.startswith(".")]
        if any(name in _OF_AN_OFFICE_FILE for name in names):
            data = []
        stems = [path.stem for path in data]
        self.members = {path.stem if stems.count(path.stem) == 1 else str(path): path for path in data}

    def read(self, path: PurePosixPath) -> bytes | None:
        """The member at this path, whatever its case. None if there is none."""
        name = self._by_path.get(str(path).casefold())
        if name is None:
            return None
        check_bytes(path.name, self._zip.getinfo(name).file_size, MOST_FILE_BYTES)
        try:
            return self._zip.read(name)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError):
            raise InputError(
                msg("{0} is damaged, or needs a password. Unpack it, or get a whole copy.", self._file)
            ) from None

    def read_beside(self, path: PurePosixPath, suffix: str) -> bytes | None:
        """The member of the same name with this extension, if there is one."""
        return self.read(path.with_suffix(suffix))
