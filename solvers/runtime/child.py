"""Work in a process of its own, for what a thread cannot do: be stopped at once, or leave the window its GIL.

multiprocessing would import the user's script again in the child, which breaks a script with no main guard.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

_LOG_TAIL = 2000
"""The characters of a failed child's output that its error quotes."""


class ChildProcess:
    """Calls `function(*arguments)` in a new process, which starts at once. Both, and the result, must pickle."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="evplanner-", ignore_cleanup_errors=True)
        self._exchange = Path(self._folder.name, "exchange")
        self._log = Path(self._folder.name, "log")
        self._exchange.write_bytes(pickle.dumps((function, arguments)))
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-m", __name__, str(self._exchange)],
                cwd=Path(__file__).parents[2],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                # Ctrl-C is for the parent, which decides what becomes of the child.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )

    def has_ended(self, within: float) -> bool:
        """Whether the process has ended, after waiting up to `within` seconds for that."""
        try:
            self._process.wait(within)
        except subprocess.TimeoutExpired:
            return False
        return True

    def result(self) -> Any:
        """Wait for what the function returns. Raises RuntimeError, with the end of its output, if it failed."""
        if self._process.wait():
            output = self._log.read_text(errors="replace")
            raise RuntimeError(f"A helper process failed: {output[-_LOG_TAIL:]}")
        return pickle.loads(self._exchange.read_bytes())

    def close(self) -> None:
        """Kill the process if it still runs, and remove its files."""
        self._process.kill()
        self._process.communicate()
        self._folder.cleanup()


def serve(name: str) -> None:
    """The child's side: make the call that is pickled in the file `name`, and write its result there."""

    def end_with_parent() -> None:
        # Nothing is written to standard input, so this returns only when the parent's end closes.
        os.read(0, 1)
        os._exit(1)

    exchange = Path(name)
    function, arguments = pickle.loads(exchange.read_bytes())
    if os.name != "nt":
        # On Windows a read that waits on standard input blocks the loading of libraries.
        threading.Thread(target=end_with_parent, daemon=True).start()
    result = function(*arguments)
    exchange.write_bytes(pickle.dumps(result))


if __name__ == "__main__":
    serve(sys.argv[1])
