"""The map's layers, from the bottom up."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from evplanner.arrays import Floats
from ui.window.common.theme import GREEN, ORANGE, PINK, RED, tinted
from ui.window.common.words import tr
from ui.window.map.canvas import Canvas, Look
from ui.window.map.scene import Scene

_MOST_DOTS, _MOST_TRIPS, _MOST_NAMES = 3000, 4000, 45


def _radii(amounts: Floats, smallest: float, largest: float) -> Floats:
    """Area follows the amount."""
    return np.maximum(largest * np.sqrt(amounts / (amounts.max(initial=0) or 1)), smallest)


def _boundary(canvas: Canvas, scene: Scene) -> None:
    canvas.rings(Look("line", None, canvas.shades.faint), scene.boundary, tr("boundary"))


def _areas(canvas: Canvas, scene: Scene) -> None:
    rings = [ring for rings in scene.areas.values() for ring in rings]
    canvas.rings(Look("square", tinted(ORANGE, 16), tinted(ORANGE, 190)), rings, tr("service area"))
    canvas.rings(Look("square", tinted(ORANGE, 60)), scene.areas.get(scene.selected or "", []))


def _roads(canvas: Canvas, scene: Scene) -> None:
    grey = canvas.shades.faint
    looks = (
        Look("line", None, tinted(grey, 45)),
        Look("line", None, tinted(grey, 105)),
        Look("line", None, tinted(PINK, 150), 2),
    )
    for look, ends, name in zip(
        looks, scene.ground.roads, (tr("road"), tr("slow road"), tr("congested road")), strict=False
    ):
        canvas.lines(look, ends, name)


def _trips(canvas: Canvas, scene: Scene) -> None:
    canvas.lines(Look("line", None, tinted(canvas.shades.accent, 70)), scene.trips, tr("trip"), _MOST_TRIPS)


def _demand(canvas: Canvas, scene: Scene) -> None:
    pixels, vehicles = canvas.viewport.pixels(scene.ground.demand), scene.ground.vehicles
    look, seen = Look("circle", tinted(canvas.shades.accent, 130)), int(canvas.viewport.shows(pixels).sum())
    if seen > _MOST_DOTS:
        canvas.density(canvas.shades.accent, pixels, vehicles)
        canvas.legend.append((look._replace(shape="square"), tr("demand, darker where denser")))
    else:
        largest = float(np.clip(0.16 * min(canvas.viewport.size) / np.sqrt(seen or 1), 4, 11))
        canvas.marks(look, scene.ground.demand, _radii(vehicles, 1.3, largest), tr("demand, by vehicles"))


def _sites(canvas: Canvas, scene: Scene) -> None:
    ground, ink = scene.ground, canvas.shades.ink
    sites, is_crowded = ground.study.sites, canvas.viewport.shows(canvas.viewport.pixels(ground.sites)).sum() > 300
    if sites.listed and not np.array_equal(ground.sites, ground.demand):
        look = Look("plus", None, tinted(ink, 90 if is_crowded else 170))
        canvas.marks(look, ground.sites, 1.5 if is_crowded else 3.5, tr("candidate site"))
    if scene.plan is None:
        canvas.marks(
            Look("diamond", ink, canvas.shades.paper),
            ground.sites[sites.terms.existing[:-1]],
            6,
            tr("existing station"),
        )


def _links(canvas: Canvas, scene: Scene) -> None:
    canvas.lines(Look("line", None, GREEN, 1.5, True), scene.links, tr("within range"), _MOST_TRIPS)


def _stations(canvas: Canvas, scene: Scene) -> None:
    if not scene.plan:
        return
    traffic, ink, paper = scene.plan.traffic, canvas.shades.ink, canvas.shades.paper
    designs, existing = traffic.designs, traffic.study.sites.terms.existing[traffic.spots.rows]
    seen = int(canvas.viewport.shows(canvas.viewport.pixels(scene.stations)).sum())
    sizes = (
        designs.kw if designs.kw.all() else np.where(np.isfinite(traffic.capacity), traffic.capacity, traffic.visits)
    )
    radii = _radii(sizes, *((4.5, 10) if seen < 50 else (2.5, 6.5)))
    for which, look, name in (
        (~existing & ~designs.swaps, Look("square", RED, paper), tr("new station, by size")),
        (existing & ~designs.swaps, Look("diamond", ink, paper), tr("existing station")),
        (~existing & designs.swaps, Look("triangle", GREEN, paper), tr("new swap station")),
        (existing & designs.swaps, Look("triangle", ink, paper), tr("existing swap station")),
    ):
        canvas.marks(look, scene.stations[which], radii[which], name)
    canvas.marks(Look("square", None, ink, 1.5, True), scene.only_in_rival, 8, tr("only in the other plan"))
    canvas.marks(Look("circle", None, ink, 2), scene.stations[[name == scene.selected for name in scene.names]], 15)


def _names(canvas: Canvas, scene: Scene) -> None:
    pixels, painter = canvas.viewport.pixels(scene.stations), canvas.painter
    seen = np.flatnonzero(canvas.viewport.shows(pixels, 0)).tolist()
    if len(seen) > _MOST_NAMES:
        return
    taken, metrics = [QRectF(x - 7, y - 7, 14, 14) for x, y in pixels[seen].tolist()], painter.fontMetrics()
    painter.setPen(QColor(canvas.shades.ink))
    for at in seen:
        name, (x, y) = scene.names[at][:24], pixels[at].tolist()
        width, height = metrics.horizontalAdvance(name) + 4, metrics.height()
        corners = (-width / 2, -height - 11), (-width / 2, 11), (12, -height / 2), (-width - 12, -height / 2)
        boxes = (QRectF(x + dx, y + dy, width, height) for dx, dy in corners)
        whole = QRectF(0, 0, *canvas.viewport.size)
        if box := next((box for box in boxes if whole.contains(box) and not any(map(box.intersects, taken))), None):
            taken.append(box)
            painter.fillRect(box, tinted(canvas.shades.paper, 170))
            painter.drawText(box.topLeft() + QPointF(2, metrics.ascent()), name)


def paint_remarks(canvas: Canvas, scene: Scene) -> None:
    """These cannot be switched off."""
    if scene.statuses and scene.statuses.axes == scene.ground.study.axes:
        sites, world = scene.statuses.sites, scene.ground.world
        required = sites.forced & ~sites.terms.existing[:-1]
        canvas.marks(Look("circle", None, GREEN, 2), world(sites.xy[required])[:_MOST_DOTS], 12, tr("pinned site"))
        canvas.marks(Look("cross", None, canvas.shades.ink, 2), world(sites.xy[sites.excluded]), 4.5, tr("banned site"))
    look = Look("circle", tinted(PINK, 70), canvas.shades.bad, 2)
    canvas.marks(
        look,
        scene.at_fault[:: len(scene.at_fault) // _MOST_DOTS + 1],
        13 if len(scene.at_fault) < 40 else 5,
        tr("breaks a limit"),
    )


LAYERS: dict[str, Callable[[Canvas, Scene], None]] = {
    "boundary": _boundary,
    "areas": _areas,
    "roads": _roads,
    "trips": _trips,
    "demand": _demand,
    "sites": _sites,
    "links": _links,
    "stations": _stations,
    "names": _names,
}


def layer_titles() -> dict[str, str]:
    return {
        "stations": tr("Stations"),
        "names": tr("Names of stations"),
        "demand": tr("Demand"),
        "sites": tr("Candidate sites"),
        "areas": tr("Service areas"),
        "trips": tr("Assignment lines"),
        "roads": tr("Roads"),
        "links": tr("Range links"),
        "boundary": tr("Boundary"),
        "legend": tr("Legend"),
    }
