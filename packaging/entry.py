"""Where a bundled program starts. It also stands in for Python when it starts helpers of its own."""

import multiprocessing
import os
import sys

from solvers.runtime.kernel_cache import use_baseline_cpu


def _leave_other_programs_alone() -> None:
    """A spreadsheet program that we open must not load our libraries. Our own helpers set the path afresh."""
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if users_own := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = users_own
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"


if __name__ == "__main__":
    _leave_other_programs_alone()
    use_baseline_cpu()
    multiprocessing.freeze_support()
    if sys.argv[1:3] == ["-m", "solvers.runtime.child"]:
        from solvers.runtime.child import serve

        serve(sys.argv[3])
    else:
        from ui.cli.main import main

        sys.exit(main())
