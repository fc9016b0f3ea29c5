"""Writing a file whole or not at all."""

import errno
import os
import re
import shutil
import uuid
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from evplanner.errors import InputError


@contextmanager
def _scratch_beside(path: Path) -> Iterator[Path]:
    scratch = path.parent / f".{uuid.uuid4().hex}.part"
    try:
        yield scratch
    except OSError as error:
        hint = "Close it if it is open in Excel, or choose another place."
        if path.suffix.lower() == ".pdf":
            hint = "Close it if it is open in a viewer, or choose another place."
        if error.errno == errno.ENOSPC:
            hint = "Free some space, or choose another disk."
        raise InputError(f"{path} cannot be written: {error.strerror or error}. {hint}") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def check_writable(path: Path, suffix: str = ".xlsx") -> None:
    """Raise an InputError unless an xlsx or pdf file can be written here: before a search, and not after it."""
    if path.suffix.lower() != suffix:
        kind = "a PDF" if suffix == ".pdf" else "an Excel workbook"
        raise InputError(f"{path} would hold {kind}. Give it a name that ends in {suffix}.")
    with _scratch_beside(path) as scratch:
        if not path.parent.is_dir():
            raise InputError(f"{path} cannot be written: there is no folder {path.parent}. Create it first.")
        scratch.touch()
        if path.exists():
            path.open("r+b").close()


def check_folder(folder: Path) -> None:
    """Raise an InputError unless files can be written in the folder. It need not exist, if its parent does."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder.")
    with _scratch_beside(folder / "plan" if folder.exists() else folder) as scratch:
        scratch.touch()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once it is complete."""
    with _scratch_beside(path) as scratch:
        yield scratch
        with scratch.open("r+b") as written:
            os.fsync(written.fileno())
        if path.exists():
            shutil.copymode(path, scratch)
        scratch.replace(path)


def is_as_we_wrote_it(path: Path) -> bool:
    """Whether no other program has saved the workbook since evplanner did, going by its document properties.

    If so, it holds no formula, format or chart of the user's.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            core, program = (archive.read(f"docProps/{name}.xml") for name in ("core", "app"))
    except (OSError, KeyError, zipfile.BadZipFile, zlib.error):
        return False
    times = re.findall(rb'W3CDTF">([^<]*)', core)
    return b"lastModifiedBy>evplanner<" in core and len(set(times)) == 1 and b"<AppVersion>12.0000<" in program


def check_not_an_input(path: Path, inputs: Iterable[str | Path]) -> None:
    """Raise an InputError if `path` is one of the inputs: an export would lose its formulas and formats."""
    if path.exists() and any(Path(source).exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path} is one of this run's inputs, and writing would replace it. Choose another name.")
