"""Compiling the kernels once for each user, outside any search's budget."""

import atexit
import functools
import hashlib
import os
import platform
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module, metadata
from pathlib import Path

import platformdirs

from solvers.child import Child

NOTICE = "Compiling the solver for this computer. This happens once, and takes about half a minute."

# A part is a function of solvers.warm_up. Parts compile side by side.
USUAL_PARTS = ("nearest", "others")
_DISUSED_SECONDS = 60 * 24 * 3600
_lock = threading.Lock()
_children: dict[str, Child] = {}


@functools.cache
def cache_folder() -> Path:
    """Named after the kernels' source: numba alone does not notice a change to a function that another file calls."""
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{here} {sys.version} {metadata.version('numba')} {platform.processor()}".encode())
    for source in sorted(here.rglob("*.py")):
        if b"from solvers.jit import" in (text := source.read_bytes()) or source.stem in (
            "jit",
            "by_reference",
            "tariff",
        ):
            digest.update(text + str(source.stat().st_mtime).encode())
    name = f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder = (
            Path(os.environ.get("EVPLANNER_CACHE") or platformdirs.user_cache_dir("evplanner", False)).absolute() / name
        )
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
    for folder in set(own.parent.glob("kernels-" + "[0-9a-f]" * 16)) - {own}:
        with suppress(OSError):
            if max(each.stat().st_mtime for each in (folder, *folder.iterdir())) < time.time() - _DISUSED_SECONDS:
                shutil.rmtree(folder)


def is_cached(parts: Sequence[str] = USUAL_PARTS) -> bool:
    return all((cache_folder() / part).exists() for part in parts)


@functools.cache
def _load(part: str) -> None:
    getattr(import_module("solvers.warm_up"), part)()
    (cache_folder() / part).touch()


def start_in_background(parts: Sequence[str] = USUAL_PARTS) -> None:
    with _lock:
        for part in parts:
            if part not in _children and not is_cached([part]):
                _children[part] = Child(_load, part)
                atexit.register(_children[part].close)


def make_ready(stop: threading.Event, parts: Sequence[str] = USUAL_PARTS) -> bool:
    """False if stopped first. Should a compiling process fail, this one compiles for itself."""
    start_in_background(parts)
    while not all(_children[part].has_ended(within=0.05) for part in parts if part in _children):
        if stop.is_set():
            return False
    with _lock:
        for part in parts:
            _load(part)
    return True
