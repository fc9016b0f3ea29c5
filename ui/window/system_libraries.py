"""Which packages Qt lacks on Linux. Left to itself, Qt aborts with a message that names none of them."""

import ctypes
import os
import sys

# The library, then its package on Debian and Ubuntu, and on Fedora.
_ALWAYS = (
    ("libEGL.so.1", "libegl1", "libglvnd-egl"),
    ("libGL.so.1", "libgl1", "libglvnd-glx"),
    ("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
    ("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    ("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    ("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
)
_FOR_X = (
    ("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    ("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    ("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    ("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _why_not(what: str, needed: tuple[tuple[str, str, str], ...]) -> str | None:
    missing = [entry for entry in needed if not _loads(entry[0])]
    if not missing:
        return None
    debian = " ".join(package for _, package, _ in missing)
    fedora = " ".join(package for _, _, package in missing)
    return (
        f"{what} needs system libraries that are not installed.\n"
        f"  Debian or Ubuntu:  sudo apt-get install {debian}\n"
        f"  Fedora:            sudo dnf install {fedora}"
    )


def why_no_pdf() -> str | None:
    """What to tell the user if Linux lacks a library that Qt needs even with no screen, or else None."""
    return _why_not("A PDF", _ALWAYS) if sys.platform.startswith("linux") else None


def why_no_window() -> str | None:
    """What to tell the user if Linux lacks a library or a screen, or None if the window can open."""
    if not sys.platform.startswith("linux"):
        return None
    platform = os.environ.get("QT_QPA_PLATFORM")
    if not platform:
        platform = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    if reason := _why_not("The window", _ALWAYS + _FOR_X if platform == "xcb" else _ALWAYS):
        return reason
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        return "There is no screen to open the window on. The command line works without one: try solve riverside."
    return None
