"""The peak memory of a process. `python -m benchmarks.memory ARGUMENTS` runs evplanner's command, then prints it."""

import re
import sys
from pathlib import Path


def peak_gigabytes() -> float:
    """Of this process alone, on Linux. `getrusage` would also count the peak of the process that started it."""
    kilobytes = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return int(kilobytes) * 1024 / 1e9


if __name__ == "__main__":
    from ui.cli.main import main

    status = main(sys.argv[1:])
    print(peak_gigabytes())
    sys.exit(status)
