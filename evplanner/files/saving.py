"""Writing a file whole or not at all."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from evplanner.errors import InputError
from evplanner.files.older_copy import Stamp, free_name_beside, holds_more
from evplanner.messages import msg


def _target(path: Path) -> Path:
    return Path(os.path.realpath(path))


@contextmanager
def _scratch_beside(path: Path) -> Iterator[Path]:
    scratch = _target(path).parent / f".{uuid.uuid4().hex}.part"
    try:
        yield scratch
    except OSError as error:
        hint = "Close it if it is open in Excel, or choose another place."
        if path.suffix.lower() == ".pdf":
            hint = "Close it if it is open in a viewer, or choose another place."
        if error.errno == errno.ENOSPC:
            hint = "Free some space, or choose another disk."
        raise InputError(msg("{0} cannot be written: {1}. {2}", path, error.strerror or error, hint)) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def check_writable(path: Path, suffix: str = ".xlsx") -> None:
    """Raise an InputError unless an xlsx or pdf file can be written here: before a search, and not after it."""
    if path.suffix.lower() != suffix:
        kind = "a PDF" if suffix == ".pdf" else "an Excel workbook"
        raise InputError(msg("{0} would hold {1}. Give it a name that ends in {2}.", path, kind, suffix))
    with _scratch_beside(path) as scratch:
        if not path.parent.is_dir():
            raise InputError(msg("{0} cannot be written: there is no folder {1}. Create it first.", path, path.parent))
        scratch.touch()
        if path.exists():
            path.open("r+b").close()


def check_folder(folder: Path) -> None:
    """Raise an InputError unless files can be written in the folder. It need not exist, if its parent does."""
    if folder.exists() and not folder.is_dir():
        raise InputError(msg("{0} is a file. Name a folder.", folder))
    with _scratch_beside(folder / "plan" if folder.exists() else folder) as scratch:
        scratch.touch()


@contextmanager
def replacing(path: Path, notes: list[str] | None = None, edited_from: Stamp | None = None) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once it is complete. A link to a file stays a link.

    With `notes`, an old workbook or PDF that holds something which the new one lacks is kept beside it, and a note
    says so. `edited_from` is the stamp that the file had when it was read, if the new one is an edit of it.
    """
    target = _target(path)
    copy = None
    try:
        with replacing_together([path]) as (scratch,):
            yield scratch
            if notes is not None and holds_more(target, scratch, edited_from):
                copy = free_name_beside(target)
                shutil.copy2(target, copy)
    except InputError:
        # The old file is still in its place.
        if copy:
            copy.unlink(missing_ok=True)
        raise
    if copy and notes is not None:
        notes.append(
            msg("{0} held things that the new file lacks, so the old one is kept as {1}.", path.name, copy.name)
        )


@contextmanager
def replacing_together(paths: Sequence[Path]) -> Iterator[list[Path]]:
    """A scratch file for each path. None takes its path's place until all of them are on the disk."""
    with ExitStack() as stack:
        scratches = [stack.enter_context(_scratch_beside(path)) for path in paths]
        yield scratches
        for path, scratch in zip(paths, scratches, strict=True):
            with scratch.open("r+b") as written:
                os.fsync(written.fileno())
            if path.exists():
                shutil.copymode(path, scratch)
        for path, scratch in zip(paths, scratches, strict=True):
            scratch.replace(_target(path))


def check_not_an_input(path: Path, inputs: Iterable[str | Path]) -> None:
    """Raise an InputError if `path` is one of the inputs: an export would lose its formulas and formats."""
    if path.exists() and any(Path(source).exists() and path.samefile(source) for source in inputs):
        raise InputError(
            msg("{0} is one of this run's inputs, and writing would replace it. Choose another name.", path)
        )
