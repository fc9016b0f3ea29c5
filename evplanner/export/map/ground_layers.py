"""The map's layers for what lies under the plan: boundaries, zones, roads, sites and rivals."""

import numpy as np

from evplanner.export.drawing.colours import ORANGE, PINK, tinted
from evplanner.export.drawing.shapes import Sign
from evplanner.export.map.canvas import Canvas, radii_by_area
from evplanner.export.map.scene import NOWHERE, Question, Scene

# Beyond these numbers in view, roads and rivals are thinned.
_MOST_ROAD_PIECES = 150_000
_MOST_RIVALS = 20_000
_MOST_SITES_BESIDE_A_PLAN = 100
# Around these numbers, marks become smaller.
MOST_LARGE_SITES = 300
_CROWDED_RIVALS = 400

SITE_RADIUS_PX = 3.5
CROWDED_SITE_RADIUS_PX = 1.5
_EXISTING_RADIUS_PX = 6
_RIVAL_RADII_PX = (3, 7)
_CROWDED_RIVAL_RADII_PX = (1.4, 4.5)

# Opacities, from 0 to 255.
_DENSEST_ZONE_ALPHA = 75
_ROAD_ALPHA = 55
_SLOW_ROAD_ALPHA = 105
_CONGESTED_ROAD_ALPHA = 150
_SITE_ALPHA = 170
_CROWDED_SITE_ALPHA = 90
_RIVAL_ALPHA = 140
_ADDED_ALPHA = 200
_MOST_ADDED = 12_000


def boundary(canvas: Canvas, scene: Scene) -> None:
    """Draw the outlines of the user's own map file."""
    canvas.rings(Sign("line", None, canvas.colours.faint), scene.boundary, canvas.fill("boundary"))


def zones(canvas: Canvas, scene: Scene) -> None:
    """Shade the demand's own outlines by its density."""
    for step, rings in enumerate(scene.zones, start=1):
        sign = Sign("square", tinted(canvas.colours.faint, _DENSEST_ZONE_ALPHA * step // len(scene.zones)))
        canvas.rings(sign, rings, canvas.fill("zone, darker where denser") if step == len(scene.zones) else "")


def roads(canvas: Canvas, scene: Scene) -> None:
    """Draw the roads. How slow they are matters only where the map is about trips."""
    plain = Sign("line", None, tinted(canvas.colours.faint, _ROAD_ALPHA))
    kinds = [(plain, "")] * 3
    if scene.question is Question.TRIPS:
        kinds = [
            (plain, canvas.fill("road")),
            (Sign("line", None, tinted(canvas.colours.faint, _SLOW_ROAD_ALPHA)), canvas.fill("slow road")),
            (Sign("line", None, tinted(PINK, _CONGESTED_ROAD_ALPHA), width=2), canvas.fill("congested road")),
        ]
    for (sign, name), ends in zip(kinds, scene.projected.roads, strict=False):
        canvas.lines(sign, ends, name, _MOST_ROAD_PIECES)


def sites(canvas: Canvas, scene: Scene) -> None:
    """Mark the candidates. Beside a plan, many would blot it out, so they come with the zoom."""
    projected = scene.projected
    listed = projected.study.sites
    colours = canvas.colours
    if listed.listed and not np.array_equal(projected.sites, projected.demand):
        ours = projected.sites[~listed.rival & scene.sites_of_use]
        seen = len(canvas.seen(ours))
        is_crowded = seen > MOST_LARGE_SITES
        is_blot = seen > canvas.look.most_dots if scene.question is Question.TRIPS else seen > _MOST_SITES_BESIDE_A_PLAN
        sign = Sign("plus", None, tinted(colours.text, _CROWDED_SITE_ALPHA if is_crowded else _SITE_ALPHA))
        radius = CROWDED_SITE_RADIUS_PX if is_crowded else SITE_RADIUS_PX
        canvas.marks(sign, NOWHERE if scene.plan and is_blot else ours, radius, canvas.fill("candidate site"))
    if scene.plan is None:
        existing = projected.sites[listed.terms.existing[:-1]]
        sign = Sign("diamond", colours.text, colours.base)
        canvas.marks(sign, existing, _EXISTING_RADIUS_PX, canvas.fill("existing station"))


def rivals(canvas: Canvas, scene: Scene) -> None:
    """Mark other operators' stations, by their power."""
    attraction = scene.projected.study.use_named(scene.use).attraction
    world = scene.projected.sites[attraction.rivals.rows]
    seen = canvas.seen(world)
    sizes = _CROWDED_RIVAL_RADII_PX if len(seen) > _CROWDED_RIVALS else _RIVAL_RADII_PX
    radii = radii_by_area(attraction.rival_kw, *sizes)
    shown = seen[:: 1 + len(seen) // _MOST_RIVALS]
    sign = Sign("triangle", tinted(canvas.colours.faint, _RIVAL_ALPHA))
    canvas.marks(sign, world[shown], radii[shown], canvas.fill("rival, by power"))


def added(canvas: Canvas, scene: Scene) -> None:
    """Mark the places that a file would add."""
    world = scene.added[:: 1 + len(scene.added) // _MOST_ADDED]
    radius = SITE_RADIUS_PX if len(world) <= MOST_LARGE_SITES else CROWDED_SITE_RADIUS_PX
    canvas.marks(Sign("circle", tinted(ORANGE, _ADDED_ALPHA)), world, radius, canvas.fill("from this file"))
