"""Where compiled kernels are kept from one start to the next."""

import atexit
import functools
import hashlib
import os
import platform
import shutil
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import platformdirs

from evplanner.arrays import TINY, TOLERANCE
from evplanner.scoring.fluid_table import LOADS, LOST, MEAN_WAIT, PEAK_WAIT

USUAL_KERNELS = ("swaps", "bounds", "waste")
"""The groups of kernels that `auto` and `exact` need for any study. They are named in `solvers.warm_up`."""
SIMULATION_KERNELS = ("simulation",)

SHIPPED = Path(__file__).parents[1] / "compiled"
"""Only a bundle has it."""
CHECKSUM = "checksum"

_DISUSED_SECONDS = 60 * 24 * 3600
_KEY_DIGITS = 16


def kernel_sources(package: Path = Path(__file__).parents[1]) -> list[Path]:
    """Every file that holds compiled code, or a type or a constant that is compiled into it."""
    return sorted(package.glob("**/kernels/*.py"), key=Path.as_posix)


def use_baseline_cpu() -> None:
    """Compile for the oldest CPU that our numpy runs on, so that the kernels can be shipped. Call it before numba."""
    is_x86 = platform.machine().lower() in ("x86_64", "amd64")
    os.environ.setdefault("NUMBA_CPU_NAME", "x86-64-v2" if is_x86 else "generic")
    # Unset, it would be this CPU's features; and on Windows a blank variable does not reach a child process.
    os.environ.setdefault("NUMBA_CPU_FEATURES", "+sse2" if is_x86 else "+neon")


def cache_key(sources: Sequence[Path]) -> str:
    """Changes with anything that goes into the machine code, and not with where the files lie.

    numba alone does not notice a change to a function that another file calls. `taken` is all that kernels take from
    outside their folders.
    """
    cpu = os.environ.get("NUMBA_CPU_NAME", platform.processor()), os.environ.get("NUMBA_CPU_FEATURES")
    platform_facts = f"{sys.version} {sys.platform} {metadata.version('numba')} {cpu}"
    taken = (TINY, TOLERANCE, LOADS, MEAN_WAIT, PEAK_WAIT, LOST)
    digest = hashlib.sha256(f"{platform_facts} {taken}".encode())
    for source in sources:
        digest.update(source.name.encode())
        digest.update(source.read_bytes())
    return digest.hexdigest()[:_KEY_DIGITS]


def checksum(folder: Path) -> str:
    """Of the files in a folder of kernels, but for the one that holds it."""
    digest = hashlib.sha256()
    for file in sorted(folder.rglob("*"), key=Path.as_posix):
        if file.is_file() and file.name != CHECKSUM:
            digest.update(file.name.encode())
            digest.update(file.read_bytes())
    return digest.hexdigest()


def _is_whole(folder: Path) -> bool:
    """Damaged machine code would crash the program, so it is never loaded."""
    try:
        return (folder / CHECKSUM).read_bytes() == checksum(folder).encode()
    except OSError:
        return False


def is_shipped() -> bool:
    """Whether the kernels in use came with the program."""
    return cache_folder().parent == SHIPPED


@functools.cache
def cache_folder() -> Path:
    """The kernels that came with the program, if they fit. Else a folder in the user's cache, or a temporary one."""
    name = f"kernels-{cache_key(kernel_sources())}"
    if _is_whole(SHIPPED / name):
        return SHIPPED / name
    try:
        root = os.environ.get("EVPLANNER_CACHE") or platformdirs.user_cache_dir("evplanner", False)
        folder = Path(root).absolute() / name
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        scratch = tempfile.TemporaryDirectory(prefix="evplanner-", ignore_cleanup_errors=True)
        atexit.register(scratch.cleanup)
        # The compiling processes must write where this one will read.
        os.environ["EVPLANNER_CACHE"] = scratch.name
        folder = Path(scratch.name, name)
        folder.mkdir()
    _remove_disused(folder)
    return folder


def _remove_disused(own: Path) -> None:
    """Each version has a folder of its own, whose markers are touched whenever it is loaded."""
    for folder in set(own.parent.glob("kernels-" + "[0-9a-f]" * _KEY_DIGITS)) - {own}:
        with suppress(OSError):
            last_used = max(each.stat().st_mtime for each in (folder, *folder.iterdir()))
            if last_used < time.time() - _DISUSED_SECONDS:
                shutil.rmtree(folder)
