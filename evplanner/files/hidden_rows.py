"""The rows of an xlsx or ods workbook that are hidden or filtered out, which its parser does not tell."""

import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from xml.etree import ElementTree

_HIDDEN_IN_XLSX = re.compile(rb'<(?:\w+:)?row\b(?=[^>]* hidden="(?:1|true)")[^>]* r="(\d+)"')
_TABLE_OR_ROW_IN_ODS = re.compile(rb"<table:table(-row)?( [^>]*)?>")
_MOST_REPEATS = 10_000
"""An ods file hides all the blank rows under a table in one run."""


class HiddenRows:
    """Gathers their indices, from 0, while a workbook's XML goes by in pieces."""

    def __init__(self) -> None:
        self._by_member: dict[str, list[int]] = {}
        self._by_table: list[list[int]] = []

    def in_xlsx(self, member: str, pieces: Iterable[bytes]) -> Iterator[bytes]:
        """Pass on the pieces of one sheet."""
        for piece in pieces:
            if b' hidden="1"' in piece or b' hidden="true"' in piece:
                self._by_member.setdefault(member, []).extend(int(row) - 1 for row in _HIDDEN_IN_XLSX.findall(piece))
            yield piece

    def in_ods(self, pieces: Iterable[bytes]) -> Iterator[bytes]:
        """Pass on the pieces of all the sheets."""
        row = 0
        for piece in pieces:
            for is_row, attributes in _TABLE_OR_ROW_IN_ODS.findall(piece):
                if not is_row:
                    self._by_table.append([])
                    row = 0
                    continue
                count = repeats(attributes, b"rows")
                if self._by_table and re.search(b'visibility="(collapse|filter)"', attributes):
                    self._by_table[-1] += range(row, row + min(count, _MOST_REPEATS))
                row += count
            yield piece

    def by_sheet(self, archive: zipfile.ZipFile) -> list[list[int]]:
        """In the order of the workbook's sheets. Empty if no row is hidden, or the sheets cannot be told."""
        if not self._by_member:
            return self._by_table
        try:
            links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
            sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
        except (KeyError, ElementTree.ParseError):
            return []
        member_of = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
        ids = (next((value for name, value in sheet.items() if name.endswith("}id")), None) for sheet in sheets)
        return [self._by_member.get(member_of.get(each, ""), []) for each in ids]


def repeats(tag: bytes, what: bytes) -> int:
    """How many rows or columns one tag of an ods file stands for."""
    found = re.search(what + rb'-repeated="(\d+)"', tag)
    return int(found[1]) if found else 1
