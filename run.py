"""Sets up a private Python environment beside this file, then starts evplanner, its tests or its build.

python run.py               the window
python run.py solve ...     any evplanner command
python run.py --test        the tests
python run.py --installer   this system's installer
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(extras: str) -> None:
    recipe = b"".join((HERE / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    receipt = ENVIRONMENT / f"installed-{hashlib.sha256(recipe + f'{HERE}{extras}'.encode()).hexdigest()[:12]}"
    if receipt.exists():
        return
    print("Setting up. This downloads the libraries, once, and takes a few minutes.", file=sys.stderr)
    if not any(ENVIRONMENT.glob("installed-*")) and subprocess.call(
        [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]
    ):
        sys.exit("Python could not make an environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    install = [
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "-c",
        "constraints.txt",
        "-e",
        f".{extras}",
    ]
    if subprocess.call([str(PYTHON), *install], cwd=HERE, stdout=sys.stderr):
        sys.exit("The libraries could not be installed; pip's message is above. Check the network, and try again.")
    receipt.touch()


def run_tests(arguments: list[str]) -> int:
    set_up("[test]")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    # Without Qt's system libraries its pytest plugin cannot load. The window's tests then skip, and name the packages.
    probe = "import sys; from ui.window.system_libraries import why_no_window; sys.exit(bool(why_no_window()))"
    plugins = ["-p", "no:pytest-qt"] if subprocess.call([str(PYTHON), "-c", probe], cwd=HERE) else []
    workers = ["-n", "2", "--dist", "worksteal"]
    return subprocess.call([str(PYTHON), "-m", "pytest", "-q", *workers, *plugins, *arguments], cwd=HERE)


def make_installer(arguments: list[str]) -> int:
    set_up("[build]")
    return subprocess.call([str(PYTHON), str(HERE / "packaging" / "make_installer.py"), *arguments])


def run_product(arguments: list[str]) -> int:
    set_up("")
    with subprocess.Popen([str(PYTHON.with_stem("evplanner")), *arguments]) as product:
        while True:
            try:
                return product.wait()
            except KeyboardInterrupt:
                # evplanner hears Ctrl-C too, and needs a moment to write its best plans.
                continue


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python would run)
        sys.exit("evplanner needs Python 3.11 or newer.")
    job = {"--test": run_tests, "--installer": make_installer}.get("".join(sys.argv[1:2]))
    sys.exit(job(sys.argv[2:]) if job else run_product(sys.argv[1:]))
