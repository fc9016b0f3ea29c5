"""What goes into the bundle beside the code, and what stays out."""

import re
import sys
from pathlib import Path

Entry = tuple[str, str, str]
"""As PyInstaller lists a file: its place in the bundle, its source, and its kind."""

UNUSED_MODULES = [
    # Some library would use each of these if it happened to be installed.
    *("IPython", "cloudpickle", "dask", "distributed", "hypothesis", "jinja2", "matplotlib", "mypy"),
    *("pandas", "psutil", "pygments", "pytest", "rich", "setuptools", "sklearn", "tornado", "yaml"),
    *("geopandas", "networkx", "pyarrow", "requests"),
    *("curses", "readline", "sqlite3", "tkinter"),
    # Debian's and Ubuntu's Python have these for the builder's own system.
    *("apport_python_hook", "sitecustomize", "usercustomize"),
    *(f"scipy.{part}" for part in ("cluster", "datasets", "io", "misc", "odr", "signal")),
    *(f"numba.np.ufunc.{pool}" for pool in ("omppool", "tbbpool")),
    *(f"PIL.{part}" for part in ("ImageCms", "ImageQt", "ImageTk", "_avif", "_imagingtk", "_webp")),
    "PySide6.QtDBus",
]
PYOGRIO_PARTS = [f"pyogrio.{part}" for part in ("_err", "_geometry", "_io", "_ogr", "_vsi")]
_QT_PLUGINS = re.compile(
    r"iconengines/|tls/|platforminputcontexts/(lib)?(compose|ibus)|wayland-(shell|decoration)|xdgdesktopportal"
    r"|imageformats/(lib)?q(svg|jpeg|webp|ico)|platforms/(lib)?q(windows|cocoa|xcb|wayland|offscreen)"
)
_UNUSED_QT = re.compile(r"Qt6?(Qml|Quick|Pdf|Egl|Virtual)|opengl32sw|translations/(?!qtbase_zh_CN|evplanner)")
# Windows 10 has its own, and ignores a copy. PyInstaller would take one from any program on the builder's path.
_PART_OF_WINDOWS = re.compile(r"api-ms-win-|ucrtbase\.dll", re.IGNORECASE)
# Other system libraries are on every desktop, and must be that desktop's own. These are not, or not by these names.
_CARRIED_ON_LINUX = re.compile(
    r"lib(python|bz2|ffi|xcb-(cursor|icccm|image|keysyms|render-util|shape|util|xkb)|xkbcommon)"
)


def own_files(root: Path) -> list[tuple[str, str]]:
    """Our data files, as PyInstaller takes them: a pattern under `root`, and its folder in the bundle."""
    places = {
        "samples/*.xlsx": "samples",
        "ui/translations/evplanner_*": "ui/translations",
        "ui/window/common/icons/*.svg": "ui/window/common/icons",
        "docs/*.md": "ui/manual",
        "docs/pictures/*.png": "ui/manual/pictures",
    }
    return [(str(root / pattern), place) for pattern, place in places.items()]


def is_from_system(entry: Entry) -> bool:
    """Whether the file is a library of the Linux system that builds, rather than of a Python package."""
    _, source, kind = entry
    return sys.platform == "linux" and kind == "BINARY" and source.startswith(("/lib", "/usr/lib/x86", "/usr/lib/aa"))


def _is_used(entry: Entry) -> bool:
    place = Path(entry[0]).as_posix()
    if is_from_system(entry):
        return bool(_CARRIED_ON_LINUX.match(place))
    if _PART_OF_WINDOWS.match(Path(place).name):
        return False
    if place.startswith("PySide6/") and "/plugins/" in place:
        return bool(_QT_PLUGINS.search(place))
    return not _UNUSED_QT.search(place)


def without_unused(*lists: list[Entry]) -> list[list[Entry]]:
    """Each list without the parts of Qt that are never loaded, and the libraries that every desktop has."""
    return [list(filter(_is_used, entries)) for entries in lists]


def with_shared_dlls(binaries: list[Entry]) -> list[Entry]:
    """The list with every DLL of each wheel's `.libs` folder.

    Of a DLL that two wheels carry under one name, PyInstaller keeps one copy. The other wheel then loads only if the
    first was imported before it.
    """
    listed = {Path(place) for place, _, _ in binaries}
    folders = {Path(source).parent for place, source, _ in binaries if Path(place).parent.suffix == ".libs"}
    dlls = {Path(folder.name, dll.name): dll for folder in sorted(folders) for dll in sorted(folder.glob("*.dll"))}
    return [*binaries, *((str(place), str(dll), "BINARY") for place, dll in dlls.items() if place not in listed)]
