"""The map's layers for a plan's stations, and for the sites that could come next."""

from collections.abc import Iterator

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.export.drawing.colours import BLUE, GREEN, PINK, RED, WHITE, tinted
from evplanner.export.drawing.shapes import Item, Label, Sign, line
from evplanner.export.map.canvas import Canvas, radii_by_area
from evplanner.export.map.demand_layers import MOST_LINES
from evplanner.export.map.scene import Question, Scene

_YEAR_COLOURS = (RED, BLUE, "#007A59", "#8E4585", "#7A5C00")
"""Dark enough for a white number. Years beyond the last share its colour."""
_WITH_NUMBERS = (Question.BUILT, Question.COVERED)
_SLATE = "#4B5563"
_USE_SHAPES = ("circle", "square", "diamond")
# With more stations in view, marks become smaller, and names are left out.
_CROWDED_STATIONS = 50
_MOST_NAMES = 30
_CROWDED_VIOLATIONS = 40
_NUMBERED_SITES = 10

_STATION_RADII_PX = (4.5, 10)
_CROWDED_STATION_RADII_PX = (2.5, 6.5)
_SOCKET_RADII_PX = (2.5, 5)
_DOT_RADIUS_PX = 3.2
_HUB_DOT_RADIUS_PX = 5.5
_GROWTH_PX = 4
_DISC_EMS = 0.85
"""A numbered station's radius, in sizes of the font."""
_NUMBER_EMS = 1.35
"""The widest that its number may be."""
_SELECTION_RADIUS_PX = 15
_COMPARED_RADIUS_PX = 8
_LOST_RADIUS_PX = 4
_PINNED_RADIUS_PX = 12
_BANNED_RADIUS_PX = 4.5
_VIOLATION_RADIUS_PX = 13
_CROWDED_VIOLATION_RADIUS_PX = 5
_NEXT_SITE_RADII_PX = (1.5, 6)
_NUMBERED_RADIUS_PX = 9

_UNLISTED_ALPHA = 110
_VIOLATION_ALPHA = 70
_NEXT_SITE_ALPHA = 150


def links(canvas: Canvas, scene: Scene) -> None:
    """Join each two stations that lie within range of each other."""
    sign = Sign("line", None, GREEN, width=1.5, is_dashed=True)
    canvas.lines(sign, scene.links, canvas.fill("within range"), MOST_LINES)


def stations(canvas: Canvas, scene: Scene) -> None:
    """Mark the plan's stations. Those that the user has filtered out are faint dots."""
    if not scene.plan:
        return
    colours = canvas.colours
    canvas.marks(Sign("circle", tinted(colours.faint, _UNLISTED_ALPHA)), scene.stations[~scene.is_listed], 2.5)
    if scene.question is Question.TRIPS:
        _by_size(canvas, scene)
    else:
        _numbered(canvas, scene)
    if scene.question is Question.CHANGES:
        lost = Sign("cross", None, RED, width=2), _LOST_RADIUS_PX, canvas.fill("lost")
    else:
        dashed = Sign("square", None, colours.text, width=1.5, is_dashed=True)
        lost = dashed, _COMPARED_RADIUS_PX, canvas.fill("only in the other plan")
    canvas.marks(lost[0], scene.only_in_compared, *lost[1:])
    selected = scene.stations[[name == scene.selected for name in scene.names]]
    canvas.marks(Sign("circle", None, colours.text, width=2), selected, _SELECTION_RADIUS_PX)


def _by_size(canvas: Canvas, scene: Scene) -> None:
    assert scene.plan
    traffic = scene.plan.traffic
    colours = canvas.colours
    fill = canvas.fill
    designs = traffic.designs
    existing = scene.is_existing
    sizes = designs.kw
    if not sizes.all():
        sizes = np.where(np.isfinite(traffic.capacity), traffic.capacity, traffic.visits)
    seen = canvas.seen(scene.stations)
    radii = radii_by_area(sizes, *(_CROWDED_STATION_RADII_PX if len(seen) >= _CROWDED_STATIONS else _STATION_RADII_PX))
    sockets = ~existing & traffic.are_sockets
    radii[traffic.are_sockets] = radii_by_area(designs.servers[traffic.are_sockets].astype(float), *_SOCKET_RADII_PX)
    swaps = ~existing & designs.swaps
    hubs = ~existing & ~swaps & ~sockets
    opened = scene.is_opened_now
    new = fill("new station, by size") if scene.year is None else fill("new in {0}, by size", scene.year)
    for which, sign, name in (
        (hubs & ~opened, Sign("square", colours.faint, colours.text), fill("built earlier")),
        (sockets & ~opened, Sign("circle", colours.faint, colours.text), fill("sockets built earlier")),
        (sockets & opened, Sign("circle", RED, colours.base), fill("new sockets, by number")),
        (hubs & opened, Sign("square", RED, colours.base), new),
        (existing & ~designs.swaps, Sign("diamond", colours.text, colours.base), fill("existing station")),
        (swaps & ~opened, Sign("triangle", colours.faint, GREEN), fill("swap station built earlier")),
        (swaps & opened, Sign("triangle", GREEN, colours.base), fill("new swap station")),
        (existing & designs.swaps, Sign("triangle", colours.text, colours.base), fill("existing swap station")),
    ):
        canvas.marks(sign, scene.stations[which & scene.is_listed], radii[which & scene.is_listed], name)
    enlarged = [build.at for build in scene.builds if build.before is not None]
    grown = Sign("square", None, RED, width=2.5)
    canvas.marks(grown, scene.stations[enlarged], radii[enlarged] + _GROWTH_PX, fill("enlarged in {0}", scene.year))
    if len(seen) <= _CROWDED_STATIONS:
        canvas.room.reserve(canvas.viewport.pixels(scene.stations[seen]), radii[seen, None])


def _colours(canvas: Canvas, scene: Scene) -> Iterator[tuple[Bools, str, str]]:
    """Groups of the stations on which the plan spends money, each with its colour and its name."""
    fill = canvas.fill
    is_built = scene.first_years >= 0
    if scene.question is Question.CHANGES:
        yield is_built & ~scene.is_gained, _SLATE, fill("in both plans")
        yield is_built & scene.is_gained, _YEAR_COLOURS[2], fill("gained")
        return
    yield is_built & scene.is_existing, _SLATE, fill("existing station, enlarged")
    is_new = is_built & ~scene.is_existing
    years = [each.year for each in scene.whole.study.years] if scene.whole else []
    if scene.question is not Question.BUILT or not years:
        yield is_new, RED if scene.question is not Question.GAPS else _SLATE, fill("new station")
        return
    steps = np.minimum(scene.first_years, len(_YEAR_COLOURS) - 1)
    for step, (year, colour) in enumerate(zip(years, _YEAR_COLOURS, strict=False)):
        is_open_ended = len(years) > len(_YEAR_COLOURS) == step + 1
        yield (
            is_new & (steps == step),
            colour,
            fill("{0} or later", year) if is_open_ended else fill("new in {0}", year),
        )


def _shapes(canvas: Canvas, scene: Scene) -> Iterator[tuple[Bools, str, str]]:
    """Groups of the stations by what they offer, each with its shape and its name."""
    assert scene.plan
    traffic = scene.plan.traffic
    study = traffic.study
    if not study.uses:
        yield ~traffic.designs.swaps, "circle", canvas.fill("charging")
        yield traffic.designs.swaps, "square", canvas.fill("battery swap")
    # Sockets are many, so they have the circles, which crowd the map least.
    of_station = study.sites.terms.use[traffic.spots.rows]
    uses = sorted(range(len(study.uses)), key=lambda use: not study.uses[use].has_sockets)
    for at, use in enumerate(uses):
        yield of_station == use, _USE_SHAPES[at % len(_USE_SHAPES)], study.uses[use].use_name


def _numbered(canvas: Canvas, scene: Scene) -> None:
    """Stations by colour and shape. Once few enough are in view, each shows its number."""
    colours = canvas.colours
    is_seen = np.zeros(len(scene.names), dtype=bool)
    is_seen[canvas.seen(scene.stations)] = True
    is_seen &= scene.is_listed
    kept = scene.stations[is_seen & (scene.first_years < 0)]
    radius = _DOT_RADIUS_PX if len(kept) > _CROWDED_STATIONS else _HUB_DOT_RADIUS_PX
    canvas.marks(Sign("diamond", colours.text, colours.base), kept, radius, canvas.fill("existing station"))
    if len(kept) <= _CROWDED_STATIONS:
        canvas.room.reserve(canvas.viewport.pixels(kept), canvas.look.pixel * radius)
    is_seen &= scene.first_years >= 0
    by_colour = [each for each in _colours(canvas, scene) if (each[0] & is_seen).any()]
    by_shape = [each for each in _shapes(canvas, scene) if (each[0] & is_seen).any()]
    for _, shape, name in reversed(by_shape) if len(by_shape) > 1 else ():
        canvas.explain(Sign(shape, colours.base, colours.text), name)
    has_numbers = is_seen.sum() <= canvas.look.most_numbered and scene.question in _WITH_NUMBERS
    discs: list[Item] = []
    for _, colour, name in reversed(by_colour):
        canvas.explain(Sign(by_shape[0][1], colour), name)
    for of_shape, shape, _ in by_shape:
        for of_colour, colour, _ in by_colour:
            which = np.flatnonzero(is_seen & of_shape & of_colour)
            sign = Sign(shape, colour, colours.base, 0.7)
            if has_numbers:
                discs += _discs(canvas, scene, which, sign)
            else:
                canvas.marks(sign, scene.stations[which], _DOT_RADIUS_PX if shape == "circle" else _HUB_DOT_RADIUS_PX)
    canvas.items += discs


def _discs(canvas: Canvas, scene: Scene, which: Ints, sign: Sign) -> Iterator[Item]:
    """A number that would cover another moves aside, and a line leads to its station."""
    size = canvas.look.font_size
    radius = _DISC_EMS * size * (1 if sign.shape == "circle" else 1.1)
    which = np.array(sorted(which.tolist(), key=lambda at: scene.numbers[scene.names[at]]), dtype=int)
    for at, place in zip(which.tolist(), canvas.viewport.pixels(scene.stations[which]), strict=True):
        free = canvas.room.nearest_free(place, np.full(2, radius))
        centre = place if free is None else free
        if (centre != place).any():
            canvas.items.append(line(tuple(place), tuple(centre), colour=canvas.colours.text, width=canvas.look.pixel))
            canvas.items.append(canvas.sized(sign).at(place[None], radius / 3))
        number = str(scene.numbers[scene.names[at]])
        yield canvas.sized(sign).at(centre[None], radius)
        yield Label(
            centre[0],
            centre[1],
            number,
            size * min(0.95, _NUMBER_EMS * size / canvas.look.measure(number, size)),
            WHITE,
            is_bold=True,
        )


def names(canvas: Canvas, scene: Scene) -> None:
    """Name the stations, once few enough are in view. The names of the report's stations are in its list."""
    seen = [at for at in canvas.seen(scene.stations).tolist() if scene.is_listed[at]]
    if scene.plan and len(seen) <= _MOST_NAMES:
        if scene.next_sites:
            numbered = scene.projected.sites[scene.next_sites.rows[:_NUMBERED_SITES]]
            canvas.room.reserve(canvas.viewport.pixels(numbered), _NUMBERED_RADIUS_PX)
        places = canvas.viewport.pixels(scene.stations[seen])
        canvas.room.reserve(places, canvas.look.pixel * _HUB_DOT_RADIUS_PX)
        for at, place in zip(seen, places, strict=True):
            canvas.label(place, [scene.title_of(at, has_number=scene.question not in _WITH_NUMBERS)])


def next_sites(canvas: Canvas, scene: Scene) -> None:
    """Mark the free sites that would improve the plan, by how much. The first few have their rank."""
    sites = scene.next_sites
    if sites is None or not len(sites.rows):
        return
    world = scene.projected.sites[sites.rows]
    gains = sites.gains[sites.gains > 0][: canvas.look.most_dots]
    sign = Sign("circle", tinted(GREEN, _NEXT_SITE_ALPHA))
    radii = radii_by_area(gains, *_NEXT_SITE_RADII_PX)
    canvas.marks(sign, world[: len(gains)], radii, canvas.fill("next site, by gain"))
    for index in reversed(canvas.seen(world[:_NUMBERED_SITES]).tolist()):
        canvas.marks(Sign("circle", canvas.colours.base, GREEN, width=2), world[index, None], _NUMBERED_RADIUS_PX)
        x, y = canvas.viewport.pixels(world[index]).tolist()
        canvas.items.append(Label(x, y, str(index + 1), canvas.look.font_size, canvas.colours.text))
    if scene.next_site is not None:
        canvas.marks(Sign("circle", None, GREEN, width=3), world[scene.next_site, None], _SELECTION_RADIUS_PX)


def limits(canvas: Canvas, scene: Scene) -> None:
    """Mark the pinned and the banned sites, and the places that break a limit."""
    most = canvas.look.most_dots
    if scene.status_study and scene.status_study.axes == scene.projected.study.axes:
        sites = scene.status_study.sites
        pinned: Floats = scene.projected.world(sites.xy[sites.forced & ~sites.terms.existing[:-1]])[:most]
        banned = scene.projected.world(sites.xy[sites.excluded & ~sites.rival])
        canvas.marks(Sign("circle", None, GREEN, width=2), pinned, _PINNED_RADIUS_PX, canvas.fill("pinned site"))
        cross = Sign("cross", None, canvas.colours.text, width=2)
        canvas.marks(cross, banned, _BANNED_RADIUS_PX, canvas.fill("banned site"))
    places = scene.violating_places
    radius = _VIOLATION_RADIUS_PX if len(places) < _CROWDED_VIOLATIONS else _CROWDED_VIOLATION_RADIUS_PX
    sign = Sign("circle", tinted(PINK, _VIOLATION_ALPHA), canvas.colours.error, width=2)
    canvas.marks(sign, places[:: len(places) // most + 1], radius, canvas.fill("breaks a limit"))
