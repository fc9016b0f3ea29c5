"""A .deb, and an archive that runs from any folder with no administrator."""

import platform
import shutil
import subprocess
import tempfile
from pathlib import Path

from identity import AUTHORS, ICON, SUMMARY, VERSION

_MENU_ENTRY = f"""[Desktop Entry]
Type=Application
Name=evplanner
Comment={SUMMARY}
Comment[zh_CN]=规划充电站与换电站
Exec=/opt/evplanner/evplanner-window %f
Icon=evplanner
Categories=Science;Geography;
StartupWMClass=evplanner
"""


def _output(*command: str | Path, folder: Path | None = None) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def _is_elf(file: Path) -> bool:
    with file.open("rb") as content:
        return content.read(4) == b"\x7fELF"


def _dependencies(tree: Path, files: list[Path], scratch: Path) -> str:
    """The packages that the programs and libraries link to. Qt loads OpenSSL by name, but Python links to it."""
    (scratch / "debian").mkdir()
    (scratch / "debian" / "control").touch()
    programs = list(filter(_is_elf, files))
    own_libraries = (f"-l{folder}" for folder in {file.parent for file in programs})
    flags = "-O", "--ignore-missing-info", "--warnings=0", f"-S{tree}"
    assignment = _output("dpkg-shlibdeps", *flags, *own_libraries, *programs, folder=scratch)
    return assignment.partition("=")[2]


def _control(tree: Path, architecture: str, scratch: Path) -> str:
    """The package's control file, for a tree that holds nothing but the bundle so far."""
    files = [file for file in tree.rglob("*") if file.is_file() and not file.is_symlink()]
    fields = {
        "Package": "evplanner",
        "Version": VERSION,
        "Architecture": architecture,
        "Maintainer": AUTHORS,
        "Installed-Size": sum(file.stat().st_size for file in files) // 1024,
        "Depends": _dependencies(tree, files, scratch),
        "Recommends": "xdg-utils, ca-certificates, fonts-liberation",
        "Suggests": "fonts-noto-cjk",
        "Section": "science",
        "Priority": "optional",
        "Description": f"{SUMMARY}\n Decides where to build and how big, from a spreadsheet of demand.",
    }
    return "".join(f"{name}: {value}\n" for name, value in fields.items())


def _deb(bundle: Path) -> Path:
    architecture = _output("dpkg", "--print-architecture")
    target = bundle.with_name(f"evplanner_{VERSION}_{architecture}.deb")
    with tempfile.TemporaryDirectory(dir=bundle.parent) as scratch:
        tree = Path(scratch, "tree")
        shutil.copytree(bundle, tree / "opt" / "evplanner", symlinks=True)
        (tree / "DEBIAN").mkdir()
        texts = {
            "DEBIAN/control": _control(tree, architecture, Path(scratch)),
            "usr/share/applications/evplanner.desktop": _MENU_ENTRY,
            "usr/share/icons/hicolor/scalable/apps/evplanner.svg": ICON.read_text(),
            "usr/share/doc/evplanner/copyright": "See /opt/evplanner/evplanner-files/LICENCES.txt.\n",
        }
        for place, text in texts.items():
            (tree / place).parent.mkdir(parents=True, exist_ok=True)
            (tree / place).write_text(text, encoding="utf-8")
        (tree / "usr" / "bin").mkdir()
        (tree / "usr" / "bin" / "evplanner").symlink_to("/opt/evplanner/evplanner")
        _output("chmod", "-R", "u+rwX,go=rX", tree)
        _output("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, target)
    return target


def pack(bundle: Path) -> list[Path]:
    """Write the archive beside the bundle's folder, and the .deb if Debian's tools are here. Returns the files."""
    archive = bundle.with_name(f"evplanner-{VERSION}-linux-{platform.machine()}.tar.xz")
    _output("tar", "--owner=0", "--group=0", "-I", "xz -T0", "-cf", archive, bundle.name, folder=bundle.parent)
    if not shutil.which("dpkg-shlibdeps"):
        print("No .deb is built: that needs Debian or Ubuntu, with the package dpkg-dev.")
        return [archive]
    return [archive, _deb(bundle)]
