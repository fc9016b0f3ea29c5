"""Builds the bundle, then this system's installer, into dist."""

import argparse
import subprocess
import sys
from pathlib import Path

import for_linux
import for_macos
import for_windows
from identity import ROOT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, default=ROOT / "dist", metavar="FOLDER", help="in place of dist")
    steps = parser.add_mutually_exclusive_group()
    steps.add_argument("--bundle-only", action="store_true")
    steps.add_argument("--installer-only", action="store_true", help="of the bundle that is there, for its system")
    options = parser.parse_args()
    folder = options.into.absolute()
    if not options.installer_only:
        places = ["--distpath", str(folder), "--workpath", str(ROOT / "build" / sys.platform)]
        subprocess.run(
            [sys.executable, "-m", "PyInstaller", "-y", "--clean", *places, "build.spec"], cwd=ROOT, check=True
        )
    if not options.bundle_only:
        is_windows = (folder / "evplanner" / "evplanner.exe").exists()
        pack = for_windows.pack if is_windows else for_macos.pack if sys.platform == "darwin" else for_linux.pack
        for file in pack(folder / "evplanner"):
            print(f"{file}: {file.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
