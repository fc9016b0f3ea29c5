"""The map's layers for the demand: where it is, where it goes, and who is left out."""

import numpy as np

from evplanner.arrays import Bools, Floats
from evplanner.export.drawing.colours import LIGHT, ORANGE, PINK, tinted
from evplanner.export.drawing.shapes import Sign
from evplanner.export.map.canvas import Canvas, radii_by_area
from evplanner.export.map.scene import Question, Scene

MOST_LINES = 4000
"""Beyond this number in view, lines are thinned."""
_SMALLEST_DOT_RADIUS_PX = 1.3
_LARGEST_DOT_RADIUS_RANGE_PX = (3, 11)
_LARGEST_DOT_SHARE = 0.16
"""The largest dot's radius, as a share of the distance between dots that are spread evenly over the view."""
_SHARE_DOT_FACTOR = 1.5
"""A small dot must be larger where its colour is to be read."""
_READABLE_RADIUS_PX = 4.5

_SHARE_STEPS = (0.05, 0.15, 0.3, 0.6)
_SHARE_COLOURS = ("#DCE6EE", "#A6CBE3", "#5BA3D0", "#1F6FB2", "#0B3A75")
"""From light to dark, for shares below, between and above the steps."""
_SHARE_COLOURS_IN_THE_DARK = ("#39424D", "#2F5F86", "#3F8FC6", "#7CC4F0", "#D6EEFF")
LEFT_OUT = "#C2185B"
_STRESSED_RADIUS_PX = 2.6
_CROWDED_LEFT_OUT = 1000
"""With fewer points left out, even the smallest is drawn large enough to find."""
_NOTABLY_UNSERVED = 0.05
_UNSERVED_RADIUS_PX = 5
_CROWDED_UNSERVED_RADIUS_PX = 1.8
_CROWDED_UNSERVED = 100
_CATCHMENT_RADII_PX = (1, 9)
_LEAST_OF_CATCHMENT = 0.01
"""A point that sends less than this share of what the busiest one sends is left out."""

# Opacities, from 0 to 255.
_AREA_FILL_ALPHA = 16
_AREA_EDGE_ALPHA = 190
_SELECTED_AREA_ALPHA = 60
_TRIP_ALPHA = 70
_CATCHMENT_ALPHA = 170
_STRONG_ALPHA = 200
_DOT_ALPHA = 130
_FAINT_ALPHA = 60


def areas(canvas: Canvas, scene: Scene) -> None:
    """Outline the ground that each station serves."""
    rings = [ring for rings in scene.areas.values() for ring in rings]
    sign = Sign("square", tinted(ORANGE, _AREA_FILL_ALPHA), tinted(ORANGE, _AREA_EDGE_ALPHA))
    canvas.rings(sign, rings, canvas.fill("service area"))
    canvas.rings(Sign("square", tinted(ORANGE, _SELECTED_AREA_ALPHA)), scene.areas.get(scene.selected or "", []))


def trips(canvas: Canvas, scene: Scene) -> None:
    """Draw a line from each demand point to its station."""
    sign = Sign("line", None, tinted(canvas.colours.accent, _TRIP_ALPHA))
    canvas.lines(sign, scene.trips, canvas.fill("trip"), MOST_LINES)


def _largest_radius(canvas: Canvas, scene: Scene) -> float:
    seen = len(canvas.seen(scene.projected.demand))
    even = _LARGEST_DOT_SHARE * min(canvas.viewport.size) / canvas.look.pixel / np.sqrt(seen or 1)
    return float(np.clip(even, *_LARGEST_DOT_RADIUS_RANGE_PX))


def _dots(canvas: Canvas, scene: Scene, amounts: Floats, which: Bools, colour: str, alpha: int, name: str) -> None:
    """Some of the points by their amounts, or a heat map of them if they are too many to tell apart."""
    world = scene.projected.demand[which]
    if len(canvas.seen(world)) > canvas.look.most_dots:
        canvas.density(colour, world, amounts[which], name, min(alpha / _DOT_ALPHA, 1))
    else:
        is_stressed = colour == LEFT_OUT and which.sum() < _CROWDED_LEFT_OUT
        smallest = _STRESSED_RADIUS_PX if is_stressed else _SMALLEST_DOT_RADIUS_PX
        radii = radii_by_area(amounts, smallest, _largest_radius(canvas, scene))
        canvas.marks(Sign("circle", tinted(colour, alpha)), world, radii[which], name)


def demand(canvas: Canvas, scene: Scene) -> None:
    """Draw the demand in the way that answers the scene's question."""
    colours = canvas.colours
    fill = canvas.fill
    vehicles = scene.vehicles
    if scene.question in (Question.COVERED, Question.GAPS) and scene.reach:
        amounts, is_near = scene.reach
        counts = amounts > 0
        if scene.question is Question.GAPS:
            _dots(canvas, scene, amounts, counts & is_near, colours.faint, _FAINT_ALPHA // 2, "")
            _dots(canvas, scene, amounts, counts & ~is_near, LEFT_OUT, _STRONG_ALPHA, fill("no charger close by"))
        else:
            _dots(canvas, scene, amounts, counts & ~is_near, colours.faint, _FAINT_ALPHA, fill("no charger close by"))
            _dots(canvas, scene, amounts, counts & is_near, colours.accent, _DOT_ALPHA, fill("a charger close by"))
    elif scene.question is not Question.TRIPS:
        if not (scene.zones and scene.question is Question.BUILT):
            _dots(canvas, scene, vehicles, vehicles > 0, colours.faint, _FAINT_ALPHA, fill("demand"))
    elif scene.served_and_unserved and not scene.has_sockets:
        # At sockets it matters who is served, and not by whom.
        _by_share(canvas, scene, scene.served_and_unserved[0])
    else:
        _dots(canvas, scene, vehicles, vehicles >= 0, colours.accent, _DOT_ALPHA, fill("demand, by vehicles"))


def _by_share(canvas: Canvas, scene: Scene, served: Floats) -> None:
    """Each dot in the colour of the share of its visits that we serve."""
    world = scene.projected.demand
    if len(canvas.seen(world)) > canvas.look.most_dots:
        name = canvas.fill("our visits, darker where denser")
        canvas.density(canvas.colours.accent, world, scene.vehicles * served, name)
        return
    largest = _largest_radius(canvas, scene)
    radii = radii_by_area(scene.vehicles, _SMALLEST_DOT_RADIUS_PX, largest)
    radii *= _SHARE_DOT_FACTOR if largest < _READABLE_RADIUS_PX else 1
    colours = _SHARE_COLOURS if canvas.colours is LIGHT else _SHARE_COLOURS_IN_THE_DARK
    steps = np.digitize(served, _SHARE_STEPS)
    names = [
        canvas.fill("our share under {0:.0%}", _SHARE_STEPS[0]),
        *(canvas.fill("our share over {0:.0%}", step) for step in _SHARE_STEPS),
    ]
    for step, (colour, name) in enumerate(zip(colours, names, strict=True)):
        canvas.marks(Sign("circle", colour, canvas.colours.line), world[steps == step], radii[steps == step], name)


def unserved(canvas: Canvas, scene: Scene) -> None:
    """Ring each point where a notable share of the visits is out of reach or turned away."""
    if shares := scene.served_and_unserved:
        points = np.flatnonzero((shares[1] > _NOTABLY_UNSERVED) & (scene.vehicles > 0))
        world = scene.projected.demand[points[:: 1 + len(points) // canvas.look.most_dots]]
        name = canvas.fill("over {0:.0%} unserved", _NOTABLY_UNSERVED)
        if len(points) > _CROWDED_UNSERVED:
            canvas.marks(Sign("circle", PINK), world, _CROWDED_UNSERVED_RADIUS_PX, name)
        else:
            canvas.marks(Sign("circle", None, PINK, width=2), world, _UNSERVED_RADIUS_PX, name)


def catchment(canvas: Canvas, scene: Scene) -> None:
    """Show where the selected station's visits come from."""
    visits = scene.catchment
    if visits is not None and visits.any():
        points = np.flatnonzero(visits >= _LEAST_OF_CATCHMENT * visits.max())
        points = points[np.argsort(-visits[points])[: canvas.look.most_dots]]
        radii = radii_by_area(visits[points], *_CATCHMENT_RADII_PX)
        sign = Sign("circle", tinted(ORANGE, _CATCHMENT_ALPHA))
        canvas.marks(sign, scene.projected.demand[points], radii, canvas.fill("visits to the selected station"))
