"""Breaking a document into pages, for the PDF and the workbook alike. Its measures are in points."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from evplanner.export.document import BODY, HEADING, NOTE, Block, Figure, KeyFigures, NewPage, Text
from evplanner.export.map.printed import Maps
from evplanner.report import Section

GAP = 8
_LEAST_MAP_POINTS = 260
_SHORT_TABLE = 14
"""A table with no more rows is not split between pages."""
_ROWS_KEPT_TOGETHER = 3
"""At the start and the end of a longer one."""
_LEAST_FILL = 0.3
"""A page that would hold less than this share of its height takes some of the page before it."""


class Strip(NamedTuple):
    """Something across the page that cannot be split. `paint` takes the position of its top, and its height."""

    height: float
    paint: Callable[[float, float], None] = lambda top, height: None
    keeps_with_next: bool = False
    header: "Strip | None" = None
    """What goes before it if it starts a page."""
    most: float = 0.0
    """A map grows up to this height, into the room that what belongs with it leaves."""
    room_needed: float = 0.0
    """With less left, it starts a page. With enough, a gap goes before it."""
    starts_topic: bool = False


class Renderer(Protocol):
    """Measures and paints each kind of block."""

    width: float

    def paragraph(self, text: Text) -> Strip:
        """Return a paragraph, with the gap above it."""

    def tiles(self, figures: KeyFigures) -> Strip:
        """Return a row of key figures."""

    def rows(self, section: Section) -> list[Strip]:
        """Return a table's header, and then its rows."""

    def figure(self, figure: Figure) -> Strip:
        """Return a chart."""

    def paint_maps(self, maps: Maps, top: float, height: float) -> None:
        """Paint maps at this height, which includes a gap above them."""


def strips_of(blocks: Iterable[Block], renderer: Renderer) -> list[Strip]:
    """Return the blocks as strips. A heading stays with what follows it, and a note with what it is about."""
    strips: list[Strip] = []
    for before, block in itertools.pairwise([NewPage(), *blocks]):
        is_led_into = isinstance(block, Maps | Figure) and isinstance(before, Text) and before.style is BODY
        if strips and (is_led_into or (isinstance(block, Text) and block.style is NOTE)):
            strips[-1] = strips[-1]._replace(keeps_with_next=True)
        if isinstance(block, Text):
            strip = renderer.paragraph(block)
            is_lead = block.style is NOTE and isinstance(before, Text) and before.style is HEADING
            strips.append(
                strip._replace(keeps_with_next=block.style.is_bold or is_lead, starts_topic=block.style is HEADING)
            )
        elif isinstance(block, Section):
            strips += _table(*renderer.rows(block))
        elif isinstance(block, Maps):
            strips.append(_maps(block, renderer))
        elif isinstance(block, NewPage):
            strips.append(Strip(0, room_needed=math.inf))
        else:
            strips.append(renderer.tiles(block) if isinstance(block, KeyFigures) else renderer.figure(block))
    return strips


def _maps(maps: Maps, renderer: Renderer) -> Strip:
    most = GAP + maps.height_for(renderer.width)
    least = min(_LEAST_MAP_POINTS * maps.rows, most)
    return Strip(least, lambda top, height: renderer.paint_maps(maps, top, height), most=most)


def _table(header: Strip, *rows: Strip) -> Iterator[Strip]:
    yield Strip(GAP * 3 / 4, keeps_with_next=True)
    yield header._replace(keeps_with_next=bool(rows))
    for at, row in enumerate(rows):
        is_near_an_end = at < _ROWS_KEPT_TOGETHER - 1 or at >= len(rows) - _ROWS_KEPT_TOGETHER
        keeps = at < len(rows) - 1 and (len(rows) <= _SHORT_TABLE or is_near_an_end)
        yield row._replace(keeps_with_next=keeps, header=header)


def pages_of(strips: Sequence[Strip], height: float) -> list[list[Strip]]:
    """Return the strips on pages of this height, with each table's header repeated and each map at its height."""
    runs = itertools.groupby(strips, key=lambda strip: strip.room_needed == math.inf)
    return [page for is_break, run in runs if not is_break for page in _pages_of_run(list(run), height)]


def _height(strips: Iterable[Strip]) -> float:
    return sum(strip.height for strip in strips)


def _pages_of_run(strips: list[Strip], height: float) -> list[list[Strip]]:
    pages = _filled(strips, height)
    lack = _LEAST_FILL * height - _height(pages[-1])
    if len(pages) > 1 and lack > 0:
        evener = _filled(strips, height, {len(pages) - 2: _height(pages[-2]) - lack})
        is_better = len(evener) == len(pages) and min(map(_height, evener[-2:])) > _height(pages[-1])
        return evener if is_better else pages
    return pages


def _filled(strips: list[Strip], height: float, shorter: dict[int, float] | None = None) -> list[list[Strip]]:
    """`shorter` gives some pages, by their index, less than `height`."""
    pages: list[list[Strip]] = [[]]
    left = (shorter or {}).get(0, height)
    for at, strip in enumerate(strips):
        needed = strip.height
        if at == 0 or not strips[at - 1].keeps_with_next:
            last = next((end for end in range(at, len(strips)) if not strips[end].keeps_with_next), at)
            needed = max(_height(strips[at : last + 1]), strip.room_needed)
        if pages[-1] and needed > left:
            pages.append([strip.header] if strip.header else [])
            left = (shorter or {}).get(len(pages) - 1, height) - _height(pages[-1])
        if strip.room_needed and pages[-1]:
            pages[-1].append(Strip(3 * GAP))
            left -= 3 * GAP
        if strip.most:
            following = itertools.takewhile(lambda one: not one.starts_topic and not one.room_needed, strips[at + 1 :])
            spare = left - _height(following) - 1
            # If what follows needs another page anyway, the map may as well be large.
            strip = strip._replace(
                height=max(strip.height, min(strip.most, spare if spare > strip.height else left * 0.7))
            )
        pages[-1].append(strip)
        left -= strip.height
    return pages
