"""Sets up a private Python environment beside this file, then starts evplanner, its tests or its build.

python run.py               the window
python run.py solve ...     any evplanner command
python run.py --test        the tests
python run.py --installer   this system's installer
"""

from __future__ import annotations

import hashlib
import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Where every library in constraints.txt has a ready-made wheel, and its makers support it.
PYTHONS = ((3, 11), (3, 14))
OLDEST_SYSTEMS = {
    ("Windows", "amd64"): (10,),
    ("macOS", "arm64"): (14, 4),
    ("Linux with glibc", "x86_64"): (2, 34),
    ("Linux with glibc", "aarch64"): (2, 39),
}


def this_system() -> tuple[str, str, tuple[int, ...]]:
    """Its name, the CPU that this Python is for, and its version, as OLDEST_SYSTEMS has them."""
    if sys.platform == "win32":
        return "Windows", sysconfig.get_platform().rpartition("-")[2], tuple(sys.getwindowsversion()[:1])
    library, version = platform.libc_ver()
    name = f"{platform.system()} with {library or 'no glibc'}"
    if sys.platform == "darwin":
        name = "macOS"
        version = platform.mac_ver()[0]
    return name, platform.machine(), tuple(int(part) for part in version.split(".")[:2] if part.isdigit())


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


def why_unsupported(python: tuple[int, ...], system: str, cpu: str, version: tuple[int, ...]) -> str:
    """What to tell the user before pip fails. Blank if the pinned libraries exist for this computer."""
    oldest, newest = PYTHONS
    if not oldest <= python <= newest:
        return f"evplanner needs Python {_dotted(oldest)} to {_dotted(newest)}, and this is {_dotted(python)}."
    if (system, cpu) in OLDEST_SYSTEMS and version >= OLDEST_SYSTEMS[system, cpu]:
        return ""
    supported = "".join(
        f"\n  {name} {_dotted(least)} or newer, on {its_cpu}" for (name, its_cpu), least in OLDEST_SYSTEMS.items()
    )
    hint = "\nOn Windows, install the Python that is marked 64-bit, also on an Arm computer." * (system == "Windows")
    return f"This Python is for {system} {_dotted(version)} on {cpu}. evplanner's libraries exist for:{supported}{hint}"


def _receipt(extras: str) -> Path:
    """The file that marks a finished install. Its name changes with the requirements, this folder and the extras."""
    recipe = b"".join((HERE / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(recipe + f"{HERE}{extras}".encode()).hexdigest()
    return ENVIRONMENT / f"installed-{digest[:12]}"


def set_up(extras: str) -> None:
    """Make the environment and install evplanner into it, with extras such as "[test]", unless that is done."""
    receipt = _receipt(extras)
    if receipt.exists():
        return
    print("Setting up. This downloads the libraries, once, and takes a few minutes.", file=sys.stderr)
    if not any(ENVIRONMENT.glob("installed-*")):
        failed = subprocess.call([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)])
        if failed:
            sys.exit("Python could not make an environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*install, "-c", "constraints.txt", "-e", f".{extras}"], cwd=HERE, stdout=sys.stderr):
        sys.exit("The libraries could not be installed; pip's message is above. Check the network, and try again.")
    receipt.touch()


def run_tests(arguments: list[str]) -> int:
    """Run pytest with these arguments, in two processes, and return its exit status."""
    set_up("[test]")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    # Without Qt's system libraries its pytest plugin cannot load. The window's tests then skip, and name the packages.
    probe = "import sys; from ui.window.system_libraries import why_no_window; sys.exit(bool(why_no_window()))"
    plugins = ["-p", "no:pytest-qt"] if subprocess.call([str(PYTHON), "-c", probe], cwd=HERE) else []
    workers = ["-n", "2", "--dist", "worksteal"]
    return subprocess.call([str(PYTHON), "-m", "pytest", "-q", *workers, *plugins, *arguments], cwd=HERE)


def make_installer(arguments: list[str]) -> int:
    """Build this system's installer, and return the build's exit status."""
    set_up("[build]")
    return subprocess.call([str(PYTHON), str(HERE / "packaging" / "make_installer.py"), *arguments])


def run_product(arguments: list[str]) -> int:
    """Run evplanner with these arguments, and return its exit status."""
    set_up("")
    with subprocess.Popen([str(PYTHON.with_stem("evplanner")), *arguments]) as product:
        while True:
            try:
                return product.wait()
            except KeyboardInterrupt:
                # evplanner hears Ctrl-C too, and needs a moment to write its best plans.
                continue


if __name__ == "__main__":
    reason = why_unsupported(sys.version_info[:2], *this_system())
    if reason:
        sys.exit(reason)
    if sys.argv[1:2] == ["--test"]:
        sys.exit(run_tests(sys.argv[2:]))
    if sys.argv[1:2] == ["--installer"]:
        sys.exit(make_installer(sys.argv[2:]))
    sys.exit(run_product(sys.argv[1:]))
