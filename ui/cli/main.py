"""The entry point: a command, or else the window."""

import errno
import os
import sys
from collections.abc import Sequence

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command in `arguments` (by default sys.argv), or open the window. Returns the exit status."""
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return _INTERRUPTED


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument. Unlike a bad path, it then names no file."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def _run(arguments: list[str]) -> int:
    # Loaded here, where an early Ctrl-C is caught.
    from evplanner.errors import InputError
    from ui.cli.arguments import COMMANDS, command_parser, window_parser
    from ui.cli.console import BAD_INPUT, DONE, say

    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        if arguments and (arguments[0] in COMMANDS or arguments[0] in ("-h", "--help", "--version")):
            options = command_parser().parse_args(arguments)
            status: int = options.run(options)
            sys.stdout.flush()
            return status
        from ui.window import launch

        if arguments == ["--self-test"]:
            return launch.for_self_test()
        options = window_parser(arguments).parse_args(arguments)
        return launch.launch(options.study)
    except InputError as error:
        say(f"Error: {error}")
        return BAD_INPUT
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        # The reader, such as `head`, has seen enough. Python would complain again on closing the stream.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
