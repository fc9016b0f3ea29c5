"""The map's layers for a city with rivals, and the sites that could come next."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from evplanner.arrays import Floats
from ui.window.common.theme import GREEN, ORANGE, PINK, tinted
from ui.window.common.translation import tr
from ui.window.map.canvas import Canvas, Symbol, radii_by_area
from ui.window.map.scene import Scene

MOST_DOTS = 3000
"""Beyond this number in view, dots become a heat map."""
_MOST_RIVALS = 20_000
_CROWDED_RIVALS = 400
_RIVAL_RADII_PX = (3, 7)
_CROWDED_RIVAL_RADII_PX = (1.4, 4.5)
_RIVAL_ALPHA = 140

_SHARE_STEPS = (0.05, 0.15, 0.3, 0.6)
_SHARE_COLOURS = ("#DCE6EE", "#A6CBE3", "#5BA3D0", "#1F6FB2", "#0B3A75")
"""From light to dark, for shares below, between and above the steps."""
_SHARE_COLOURS_IN_THE_DARK = ("#39424D", "#2F5F86", "#3F8FC6", "#7CC4F0", "#D6EEFF")
_NOTABLY_UNSERVED = 0.05
_UNSERVED_RADIUS_PX = 5
_CROWDED_UNSERVED_RADIUS_PX = 1.8
_CROWDED_UNSERVED = 100
_CATCHMENT_RADII_PX = (1, 9)
_CATCHMENT_ALPHA = 170
_LEAST_OF_CATCHMENT = 0.01
"""A point that sends less than this share of what the busiest one sends is left out."""

NUMBERED_SITES = 10
_NEXT_SITE_RADII_PX = (1.5, 6)
_NUMBERED_RADIUS_PX = 9
_CHOSEN_RADIUS_PX = 15
_NEXT_SITE_ALPHA = 150


def rivals(canvas: Canvas, scene: Scene) -> None:
    """Other operators' stations, by their power."""
    attraction = scene.projected.study.use_named(scene.use).attraction
    world = scene.projected.sites[attraction.rivals.rows]
    seen = np.flatnonzero(canvas.viewport.shows(canvas.viewport.pixels(world)))
    radii = radii_by_area(
        attraction.rival_kw, *(_CROWDED_RIVAL_RADII_PX if len(seen) > _CROWDED_RIVALS else _RIVAL_RADII_PX)
    )
    shown = seen[:: 1 + len(seen) // _MOST_RIVALS]
    symbol = Symbol("triangle", tinted(canvas.colours.faint, _RIVAL_ALPHA))
    canvas.marks(symbol, world[shown], radii[shown], tr("rival, by power"))


def demand_by_share(canvas: Canvas, scene: Scene, served: Floats, radii: Floats) -> None:
    """The demand's dots, each in the colour of the share of its visits that we serve."""
    is_dark = QColor(canvas.colours.base).lightness() < QColor(canvas.colours.text).lightness()
    colours = _SHARE_COLOURS_IN_THE_DARK if is_dark else _SHARE_COLOURS
    steps = np.digitize(served, _SHARE_STEPS)
    names = [
        tr("our share under {0:.0%}", _SHARE_STEPS[0]),
        *(tr("our share over {0:.0%}", step) for step in _SHARE_STEPS),
    ]
    # The legend lists what is painted last first.
    for step in reversed(range(len(colours))):
        symbol = Symbol("circle", colours[step], canvas.colours.line)
        canvas.marks(symbol, scene.projected.demand[steps == step], radii[steps == step], names[step])


def unserved(canvas: Canvas, scene: Scene) -> None:
    """A ring round each point where a notable share of the visits is out of reach or turned away."""
    if shares := scene.served_and_unserved:
        points = np.flatnonzero((shares[1] > _NOTABLY_UNSERVED) & (scene.vehicles > 0))
        world = scene.projected.demand[points[:: 1 + len(points) // MOST_DOTS]]
        name = tr("over {0:.0%} unserved", _NOTABLY_UNSERVED)
        if len(points) > _CROWDED_UNSERVED:
            canvas.marks(Symbol("circle", PINK), world, _CROWDED_UNSERVED_RADIUS_PX, name)
        else:
            canvas.marks(Symbol("circle", None, PINK, width=2), world, _UNSERVED_RADIUS_PX, name)


def catchment(canvas: Canvas, scene: Scene) -> None:
    """Where the selected station's visits come from."""
    visits = scene.catchment
    if visits is not None and visits.any():
        points = np.flatnonzero(visits >= _LEAST_OF_CATCHMENT * visits.max())
        points = points[np.argsort(-visits[points])[:MOST_DOTS]]
        radii = radii_by_area(visits[points], *_CATCHMENT_RADII_PX)
        symbol = Symbol("circle", tinted(ORANGE, _CATCHMENT_ALPHA))
        canvas.marks(symbol, scene.projected.demand[points], radii, tr("visits to the selected station"))


def next_sites(canvas: Canvas, scene: Scene) -> None:
    """The free sites that would improve the plan, by how much. The first few have their rank."""
    sites = scene.next_sites
    if sites is None or not len(sites.rows):
        return
    world = scene.projected.sites[sites.rows]
    gains = sites.gains[sites.gains > 0][:MOST_DOTS]
    radii = radii_by_area(gains, *_NEXT_SITE_RADII_PX)
    canvas.marks(
        Symbol("circle", tinted(GREEN, _NEXT_SITE_ALPHA)), world[: len(gains)], radii, tr("next site, by gain")
    )
    painter = canvas.painter
    metrics = painter.fontMetrics()
    pixels = canvas.viewport.pixels(world[:NUMBERED_SITES])
    for index in reversed(np.flatnonzero(canvas.viewport.shows(pixels)).tolist()):
        canvas.stamp(Symbol("circle", canvas.colours.base, GREEN, width=2), pixels[index, None], _NUMBERED_RADIUS_PX)
        x, y = pixels[index].tolist()
        rank = str(index + 1)
        painter.setPen(QColor(canvas.colours.text))
        painter.drawText(QPointF(x - metrics.horizontalAdvance(rank) / 2, y + metrics.capHeight() / 2), rank)
    if scene.next_site is not None:
        canvas.marks(Symbol("circle", None, GREEN, width=3), world[scene.next_site, None], _CHOSEN_RADIUS_PX)
