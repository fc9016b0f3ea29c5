"""The one-folder build, on every system: a windowed program and a console one. See docs/releasing.md."""

import subprocess
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ROOT = Path(CONF["specpath"])
WORK = Path(CONF["workpath"])
sys.path[:0] = [str(ROOT), str(ROOT / "packaging")]

import contents
import identity
import notices

import run

kernels = WORK / "kernels"
subprocess.run([sys.executable, ROOT / "packaging" / "compile_kernels.py", kernels], check=True)
map_data = collect_data_files("pyogrio", includes=["gdal_data/*", "proj_data/*"])
analysis = Analysis(
    [str(ROOT / "packaging" / "entry.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(kernels), "solvers/compiled"),
        *contents.own_files(ROOT),
        *copy_metadata("numba"),
        *copy_metadata("moocore"),
        *map_data,
        *collect_data_files("chardet", includes=["models/*.bin"]),
    ],
    # Solvers are loaded by name, and the compiled parts of chardet, moocore and pyogrio load others.
    hiddenimports=[
        *collect_submodules("solvers", on_error="raise"),
        *collect_submodules("chardet"),
        "_cffi_backend",
        *contents.PYOGRIO_PARTS,
    ],
    excludes=contents.UNUSED_MODULES,
    # The kernels' sources are the key of their cache. With sources alone, Python would parse them at every start.
    module_collection_mode={"solvers": "pyz+py"},
)
binaries, datas = contents.without_unused(contents.with_shared_dlls(analysis.binaries), analysis.datas)
licences = notices.write(WORK / "LICENCES.txt", [*analysis.pure, *binaries, *datas], WORK)
datas += [("LICENCES.txt", str(licences), "DATA")]
archive = PYZ(analysis.pure)
icon = str(identity.write_icon(WORK / "evplanner.png"))
programs = [
    EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=name == "evplanner",
        contents_directory="evplanner-files",
        **({"icon": icon, "version": identity.windows_version(name)} if sys.platform == "win32" else {}),
    )
    for name in ("evplanner-window", "evplanner")
]
folder = COLLECT(*programs, binaries, datas, name="evplanner")

if sys.platform == "darwin":
    from PyInstaller.building.osx import BUNDLE

    BUNDLE(
        folder,
        name="evplanner.app",
        icon=icon,
        version=identity.VERSION,
        bundle_identifier="app.evplanner",
        # Left to itself, PyInstaller would describe the console program, which has no place in the Dock.
        info_plist={
            "CFBundleExecutable": "evplanner-window",
            "LSBackgroundOnly": False,
            "LSMinimumSystemVersion": ".".join(map(str, run.OLDEST_SYSTEMS["macOS", "arm64"])),
            "NSHighResolutionCapable": True,
        },
    )
