"""What may be shipped in a bundle that is under the MIT licence. Whatever is not listed here fails the build."""

import re
from importlib import metadata
from pathlib import Path

_ALLOWED = re.compile(
    r"MIT(-0|-CMU)?|0BSD|BSD(-[23]-Clause)?|ISC|Zlib|CC0-1\.0|PSF-2\.0|Apache-2\.0( WITH LLVM-exception)?|MPL-2\.0"
    r"|LGPL-(2\.1|3\.0)-(only|or-later)"
    r"|GPLv2-or-later with a special exception which allows to use PyInstaller to build and distribute non-free .*"
)
_CLASSIFIERS = {"MIT License": "MIT", "BSD License": "BSD", "Apache Software License": "Apache-2.0"}
# Its wheel for Windows leaves out what the others state.
_UNSTATED = {"llvmlite": "BSD-2-Clause AND Apache-2.0 WITH LLVM-exception"}

# Of Qt, these are under the LGPL. Others, such as the virtual keyboard and the charts, are under the GPL alone.
_QT_MODULES = "Core|DBus|Gui|Network|OpenGL|OpenGLWidgets|Svg|Test|Widgets|WaylandClient|WlShellIntegration|XcbQpa"
_QT_LIBRARY = re.compile(r"(?:lib)?Qt6?([A-Z]\w*)")

VENDORED = {
    "avif": "BSD-2-Clause", "brotli": "MIT", "bz2": "bzip2", "crypto": "Apache-2.0", "curl": "curl", "expat": "MIT",
    "freetype": "FTL", "gcc_s": "GPL-3.0-or-later WITH GCC-exception-3.1", "gdal": "MIT", "geos": "LGPL-2.1-only",
    "gfortran": "GPL-3.0-or-later WITH GCC-exception-3.1", "harfbuzz": "MIT", "iconv": "LGPL-2.1-or-later",
    "jpeg": "IJG AND BSD-3-Clause", "json-c": "MIT", "lcms": "MIT", "lz4": "BSD-2-Clause", "lzma": "0BSD",
    "msvcp": "Microsoft's redistributable runtime", "nghttp2": "MIT", "openjp2": "BSD-2-Clause", "png": "libpng-2.0",
    "proj": "MIT", "quadmath": "LGPL-2.1-or-later", "scipy_openblas": "BSD-3-Clause", "sharpyuv": "BSD-3-Clause",
    "sqlite3": "public domain", "ssl": "Apache-2.0", "tiff": "libtiff", "webp": "BSD-3-Clause", "xau": "MIT",
    "xcb": "MIT", "zlib": "Zlib", "zstd": "BSD-3-Clause",
    # Only GDAL for Windows has these. Its SpatiaLite is built without RTTOPO, which is under the GPL alone.
    "geotiff": "MIT", "lerc": "Apache-2.0", "minizip": "Zlib", "qhull": "Qhull", "spatialite": "LGPL-2.1-or-later",
    "xml2": "MIT",
}  # fmt: skip
"""The libraries that wheels carry, by the start of their names. A wheel's own licence does not speak for them."""

MICROSOFTS_RUNTIME = re.compile(r"(msvcp|vcruntime|vcomp|concrt)140\w*\.dll", re.IGNORECASE)
"""Files that may be redistributed, and that PyInstaller takes from Windows' own folder if no wheel has them."""


def declared_licence(package: metadata.Distribution) -> str:
    """As an SPDX expression where it has one."""
    fields = package.metadata
    stated = [text for name in ("License-Expression", "License") for text in fields.get_all(name) or ()]
    classified = (_CLASSIFIERS.get(each.rpartition(" :: ")[2]) for each in fields.get_all("Classifier") or ())
    short = (each for each in stated if each and "\n" not in each)
    return next(short, None) or next(filter(None, classified), _UNSTATED.get(package.name, ""))


def may_ship(expression: str) -> bool:
    """Whether one of an expression's choices has only licences that are allowed."""
    if "(" in expression:
        return bool(_ALLOWED.fullmatch(expression))
    return any(all(map(_ALLOWED.fullmatch, choice.split(" AND "))) for choice in expression.split(" OR "))


def vendored_name(file: Path) -> str | None:
    """Its key in VENDORED; blank if it has none; None if the file is no library that a wheel carries."""
    if file.parent.suffix != ".libs" and file.parent.name != ".dylibs":
        return None
    name = re.sub(r"^z\b", "zlib", file.name.lower().removeprefix("lib"))
    return next((known for known in VENDORED if name.startswith(known)), "")


def is_gpl_only_qt(file: Path) -> bool:
    """Whether it is a part of Qt that is not known to be under the LGPL."""
    found = _QT_LIBRARY.match(file.name) if "PySide6" in file.parts else None
    return "virtualkeyboard" in file.name.lower() or bool(found and not re.fullmatch(_QT_MODULES, found[1]))
