"""Compiles every kernel for the bundle: `python compile_kernels.py FOLDER`."""

import os
import shutil
import sys
import threading
from pathlib import Path

from identity import ROOT


def compile_into(root: Path) -> None:
    """Replace `root` with a folder that the bundle carries as solvers/compiled."""
    from solvers.runtime import compiling, kernel_cache

    shutil.rmtree(root, ignore_errors=True)
    os.environ["EVPLANNER_CACHE"] = str(root)
    for name in ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"):
        os.environ.pop(name, None)
    kernel_cache.use_baseline_cpu()

    from solvers.warm_up import GROUPS

    compiling.make_ready(threading.Event(), list(GROUPS))
    folder = kernel_cache.cache_folder()
    (folder / kernel_cache.CHECKSUM).write_bytes(kernel_cache.checksum(folder).encode())


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    compile_into(Path(sys.argv[1]))
