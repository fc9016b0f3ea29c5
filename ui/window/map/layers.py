"""The map's layers, from the bottom up."""

from collections.abc import Callable

import numpy as np

from evplanner.arrays import Floats
from ui.window.common.theme import GREEN, ORANGE, PINK, RED, tinted
from ui.window.common.translation import tr
from ui.window.map import city_layers, market_layers
from ui.window.map.canvas import Canvas, Symbol, radii_by_area
from ui.window.map.market_layers import MOST_DOTS
from ui.window.map.scene import NOWHERE, Scene

# Beyond these numbers in view, lines are thinned and names are left out.
_MOST_LINES = 4000
_MOST_ROAD_PIECES = 150_000
_MOST_NAMES = 45
# Around these numbers, marks become smaller.
_MOST_LARGE_SITES = 300
_CROWDED_STATIONS = 50
_CROWDED_VIOLATIONS = 40

_SMALLEST_DOT_RADIUS_PX = 1.3
_LARGEST_DOT_RADIUS_RANGE_PX = (4, 11)
_LARGEST_DOT_SHARE = 0.16
"""The largest dot's radius, as a share of the distance between dots that are spread evenly over the view."""
_SHARE_DOT_FACTOR = 1.5
"""A small dot must be larger where its colour is to be read."""
_READABLE_RADIUS_PX = 4.5
_SITE_RADIUS_PX = 3.5
_CROWDED_SITE_RADIUS_PX = 1.5
_EXISTING_RADIUS_PX = 6
_STATION_RADII_PX = (4.5, 10)
_CROWDED_STATION_RADII_PX = (2.5, 6.5)
_SOCKET_RADII_PX = (2.5, 5)
_GROWTH_PX = 4
_COMPARED_RADIUS_PX = 8
_SELECTION_RADIUS_PX = 15
_PINNED_RADIUS_PX = 12
_BANNED_RADIUS_PX = 4.5
_VIOLATION_RADIUS_PX = 13
_CROWDED_VIOLATION_RADIUS_PX = 5

# Opacities, from 0 to 255.
_AREA_FILL_ALPHA = 16
_AREA_EDGE_ALPHA = 190
_SELECTED_AREA_ALPHA = 60
_DENSEST_ZONE_ALPHA = 75
_ADDED_ALPHA = 200
_ROAD_ALPHA = 45
_SLOW_ROAD_ALPHA = 105
_CONGESTED_ROAD_ALPHA = 150
_TRIP_ALPHA = 70
_DOT_ALPHA = 130
_SITE_ALPHA = 170
_CROWDED_SITE_ALPHA = 90
_VIOLATION_ALPHA = 70


def _boundary(canvas: Canvas, scene: Scene) -> None:
    canvas.rings(Symbol("line", None, canvas.colours.faint), scene.boundary, tr("boundary"))


def _zones(canvas: Canvas, scene: Scene) -> None:
    for step, rings in enumerate(scene.zones, start=1):
        symbol = Symbol("square", tinted(canvas.colours.faint, _DENSEST_ZONE_ALPHA * step // len(scene.zones)))
        canvas.rings(symbol, rings, tr("zone, darker where denser") if step == len(scene.zones) else "")


def _areas(canvas: Canvas, scene: Scene) -> None:
    rings = [ring for rings in scene.areas.values() for ring in rings]
    symbol = Symbol("square", tinted(ORANGE, _AREA_FILL_ALPHA), tinted(ORANGE, _AREA_EDGE_ALPHA))
    canvas.rings(symbol, rings, tr("service area"))
    canvas.rings(Symbol("square", tinted(ORANGE, _SELECTED_AREA_ALPHA)), scene.areas.get(scene.selected or "", []))


def _roads(canvas: Canvas, scene: Scene) -> None:
    grey = canvas.colours.faint
    symbols = (
        Symbol("line", None, tinted(grey, _ROAD_ALPHA)),
        Symbol("line", None, tinted(grey, _SLOW_ROAD_ALPHA)),
        Symbol("line", None, tinted(PINK, _CONGESTED_ROAD_ALPHA), width=2),
    )
    names = tr("road"), tr("slow road"), tr("congested road")
    for symbol, ends, name in zip(symbols, scene.projected.roads, names, strict=False):
        canvas.lines(symbol, ends, name, _MOST_ROAD_PIECES)


def _trips(canvas: Canvas, scene: Scene) -> None:
    symbol = Symbol("line", None, tinted(canvas.colours.accent, _TRIP_ALPHA))
    canvas.lines(symbol, scene.trips, tr("trip"), _MOST_LINES)


def _demand(canvas: Canvas, scene: Scene) -> None:
    pixels = canvas.viewport.pixels(scene.projected.demand)
    vehicles = scene.vehicles
    symbol = Symbol("circle", tinted(canvas.colours.accent, _DOT_ALPHA))
    seen = int(canvas.viewport.shows(pixels).sum())
    # At sockets it matters who is served, and not by whom.
    shares = None if scene.has_sockets else scene.served_and_unserved
    if seen > MOST_DOTS:
        canvas.density(canvas.colours.accent, pixels, vehicles * shares[0] if shares else vehicles)
        name = tr("our visits, darker where denser") if shares else tr("demand, darker where denser")
        canvas.legend.append((symbol._replace(shape="square"), name))
    else:
        even_radius = _LARGEST_DOT_SHARE * min(canvas.viewport.size) / np.sqrt(seen or 1)
        largest = float(np.clip(even_radius, *_LARGEST_DOT_RADIUS_RANGE_PX))
        radii = radii_by_area(vehicles, _SMALLEST_DOT_RADIUS_PX, largest)
        if shares:
            market_layers.demand_by_share(
                canvas, scene, shares[0], radii * (_SHARE_DOT_FACTOR if largest < _READABLE_RADIUS_PX else 1)
            )
        else:
            canvas.marks(symbol, scene.projected.demand, radii, tr("demand, by vehicles"))


def _count_in_view(canvas: Canvas, world: Floats) -> int:
    pixels = canvas.viewport.pixels(world)
    return int(canvas.viewport.shows(pixels).sum())


def _sites(canvas: Canvas, scene: Scene) -> None:
    projected = scene.projected
    sites = projected.study.sites
    colours = canvas.colours
    if sites.listed and not np.array_equal(projected.sites, projected.demand):
        ours = projected.sites[~sites.rival & scene.sites_of_use]
        seen = _count_in_view(canvas, ours)
        # So many would blot out the plan. They come with the zoom.
        ours = NOWHERE if scene.plan and seen > MOST_DOTS else ours
        is_crowded = seen > _MOST_LARGE_SITES
        symbol = Symbol("plus", None, tinted(colours.text, _CROWDED_SITE_ALPHA if is_crowded else _SITE_ALPHA))
        radius = _CROWDED_SITE_RADIUS_PX if is_crowded else _SITE_RADIUS_PX
        canvas.marks(symbol, ours, radius, tr("candidate site"))
    if scene.plan is None:
        existing = projected.sites[sites.terms.existing[:-1]]
        canvas.marks(
            Symbol("diamond", colours.text, colours.base), existing, _EXISTING_RADIUS_PX, tr("existing station")
        )


def _links(canvas: Canvas, scene: Scene) -> None:
    symbol = Symbol("line", None, GREEN, width=1.5, is_dashed=True)
    canvas.lines(symbol, scene.links, tr("within range"), _MOST_LINES)


def _stations(canvas: Canvas, scene: Scene) -> None:
    if not scene.plan:
        return
    traffic = scene.plan.traffic
    colours = canvas.colours
    designs = traffic.designs
    existing = traffic.study.sites.terms.existing[traffic.spots.rows]
    sizes = designs.kw
    if not sizes.all():
        sizes = np.where(np.isfinite(traffic.capacity), traffic.capacity, traffic.visits)
    is_crowded = _count_in_view(canvas, scene.stations) >= _CROWDED_STATIONS
    smallest, largest = _CROWDED_STATION_RADII_PX if is_crowded else _STATION_RADII_PX
    radii = radii_by_area(sizes, smallest, largest)
    are_sockets = traffic.are_sockets
    radii[are_sockets] = radii_by_area(designs.servers[are_sockets].astype(float), *_SOCKET_RADII_PX)
    hubs = ~existing & ~designs.swaps & ~are_sockets
    opened = np.full(len(existing), scene.year is None)
    opened[[build.at for build in scene.builds if build.before is None]] = True
    enlarged = [build.at for build in scene.builds if build.before is not None]
    new = tr("new station, by size") if scene.year is None else tr("new in {0}, by size", scene.year)
    for which, symbol, name in (
        (hubs & ~opened, Symbol("square", colours.faint, colours.text), tr("built earlier")),
        (~existing & are_sockets & ~opened, Symbol("circle", colours.faint, colours.text), tr("sockets built earlier")),
        (~existing & are_sockets & opened, Symbol("circle", RED, colours.base), tr("new sockets, by number")),
        (hubs & opened, Symbol("square", RED, colours.base), new),
        (existing & ~designs.swaps, Symbol("diamond", colours.text, colours.base), tr("existing station")),
        (
            ~existing & designs.swaps & ~opened,
            Symbol("triangle", colours.faint, GREEN),
            tr("swap station built earlier"),
        ),
        (~existing & designs.swaps & opened, Symbol("triangle", GREEN, colours.base), tr("new swap station")),
        (existing & designs.swaps, Symbol("triangle", colours.text, colours.base), tr("existing swap station")),
    ):
        canvas.marks(symbol, scene.stations[which], radii[which], name)
    grown = Symbol("square", None, RED, width=2.5)
    canvas.marks(grown, scene.stations[enlarged], radii[enlarged] + _GROWTH_PX, tr("enlarged in {0}", scene.year))
    dashed = Symbol("square", None, colours.text, width=1.5, is_dashed=True)
    canvas.marks(dashed, scene.only_in_compared, _COMPARED_RADIUS_PX, tr("only in the other plan"))
    selected = scene.stations[[name == scene.selected for name in scene.names]]
    canvas.marks(Symbol("circle", None, colours.text, width=2), selected, _SELECTION_RADIUS_PX)


def _names(canvas: Canvas, scene: Scene) -> None:
    pixels = canvas.viewport.pixels(scene.stations)
    seen = np.flatnonzero(canvas.viewport.shows(pixels, 0)).tolist()
    if len(seen) <= _MOST_NAMES:
        canvas.keep_clear(pixels[seen])
        canvas.keep_clear(canvas.viewport.pixels(scene.projected.substations), if_possible=True)
        if scene.next_sites:
            numbered = scene.next_sites.rows[: market_layers.NUMBERED_SITES]
            canvas.keep_clear(canvas.viewport.pixels(scene.projected.sites[numbered]))
        for at in seen:
            canvas.label(pixels[at], [scene.names[at]])


def paint_highlights(canvas: Canvas, scene: Scene) -> None:
    """Pinned and banned sites, places that break a limit, and the figures of a table. These cannot be switched off."""
    if scene.status_study and scene.status_study.axes == scene.projected.study.axes:
        sites = scene.status_study.sites
        world = scene.projected.world
        required = sites.forced & ~sites.terms.existing[:-1]
        pinned = world(sites.xy[required])[:MOST_DOTS]
        banned = world(sites.xy[sites.excluded & ~sites.rival])
        canvas.marks(Symbol("circle", None, GREEN, width=2), pinned, _PINNED_RADIUS_PX, tr("pinned site"))
        canvas.marks(Symbol("cross", None, canvas.colours.text, width=2), banned, _BANNED_RADIUS_PX, tr("banned site"))
    places = scene.violating_places
    step = len(places) // MOST_DOTS + 1
    radius = _VIOLATION_RADIUS_PX if len(places) < _CROWDED_VIOLATIONS else _CROWDED_VIOLATION_RADIUS_PX
    symbol = Symbol("circle", tinted(PINK, _VIOLATION_ALPHA), canvas.colours.error, width=2)
    canvas.marks(symbol, places[::step], radius, tr("breaks a limit"))
    added = scene.added[:: 1 + len(scene.added) // (4 * MOST_DOTS)]
    dot = _SITE_RADIUS_PX if len(added) <= _MOST_LARGE_SITES else _CROWDED_SITE_RADIUS_PX
    canvas.marks(Symbol("circle", tinted(ORANGE, _ADDED_ALPHA)), added, dot, tr("from this file"))
    city_layers.figures_of_topic(canvas, scene)


LAYERS: dict[str, Callable[[Canvas, Scene], None]] = {
    "boundary": _boundary,
    "zones": _zones,
    "areas": _areas,
    "districts": city_layers.districts,
    "roads": _roads,
    "trips": _trips,
    "demand": _demand,
    "unserved": market_layers.unserved,
    "rivals": market_layers.rivals,
    "sites": _sites,
    "catchment": market_layers.catchment,
    "links": _links,
    "substations": city_layers.substations,
    "stations": _stations,
    "names": _names,
    "next": market_layers.next_sites,
}
"""Each layer's painter, in the order of painting. The names are kept in the preferences."""


def layer_titles() -> dict[str, str]:
    """The menu's text for each layer and for the legend, in the menu's order."""
    return {
        "stations": tr("Stations"),
        "names": tr("Names of stations"),
        "demand": tr("Demand"),
        "zones": tr("Demand zones"),
        "sites": tr("Candidate sites"),
        "rivals": tr("Rivals"),
        "unserved": tr("Unserved demand"),
        "catchment": tr("Catchment of the selected station"),
        "next": tr("Next sites"),
        "areas": tr("Service areas"),
        "trips": tr("Assignment lines"),
        "districts": tr("Districts"),
        "substations": tr("Substations"),
        "roads": tr("Roads"),
        "links": tr("Range links"),
        "boundary": tr("Boundary"),
        "legend": tr("Legend"),
    }
