"""A zip archive of data files, as downloads come."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from evplanner.errors import InputError
from evplanner.files.grid import MOST_FILE_BYTES, check_bytes
from evplanner.messages import msg

_DATA = (".shp", ".gpkg", ".kml", ".geojson", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".pbf", ".json")
_OF_AN_OFFICE_FILE = ("[Content_Types].xml", "content.xml", "mimetype")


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
