"""Writing a file whole or not at all."""

import os
import shutil
import uuid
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
        cure = "Close it if it is open in Excel, or choose another place."
        raise InputError(f"{path} cannot be written: {error.strerror or error}. {cure}") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def check_writable(path: Path) -> None:
    """So that a bad destination shows before a search, not after it."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path} would hold an Excel workbook. Give it a name that ends in .xlsx.")
    with _scratch_beside(path) as scratch:
        if not path.parent.is_dir():
            raise InputError(f"{path} cannot be written: there is no folder {path.parent}. Create it first.")
        scratch.touch()
        if path.exists():
            path.open("r+b").close()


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


def check_not_an_input(path: Path, inputs: Iterable[str | Path]) -> None:
    """An export keeps a file's values, but not its formulas, formats or skipped rows."""
    if path.exists() and any(Path(source).exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path} is one of this run's inputs, and writing would replace it. Choose another name.")
