"""What lies under the pointer, and what is said of it."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.model.travel import NO_STATION
from evplanner.schema.metrics import METRICS
from evplanner.wording import figure
from ui.window.common.words import as_tip, said, tr
from ui.window.map.scene import Scene
from ui.window.map.viewport import Viewport


class Hit(NamedTuple):
    """The nearest of each kind, if any is near."""

    station: int | None
    site: int | None
    point: int | None


def _nearest(world: Floats, at: Floats, reach: float) -> int | None:
    near = np.flatnonzero((np.abs(world[:, 0] - at[0]) <= reach) & (np.abs(world[:, 1] - at[1]) <= reach))
    return int(near[np.linalg.norm(world[near] - at, axis=1).argmin()]) if len(near) else None


def hit_at(scene: Scene, viewport: Viewport, pixel: Floats) -> Hit:
    at, layers = viewport.world(pixel), (scene.stations, scene.ground.sites, scene.ground.demand)
    return Hit(*(_nearest(world, at, reach / viewport.scale) for world, reach in zip(layers, (10, 7, 7), strict=True)))


def details(scene: Scene, hit: Hit) -> str:
    study, plan, lines = scene.ground.study, scene.plan, []
    if plan and hit.station is not None:
        station, traffic = plan.plan.stations[hit.station], plan.traffic
        wait = said(METRICS["mean_wait"].text(60 * traffic.queues.wait[hit.station]))
        return as_tip(
            tr("Station {0}", station.site),
            study.equipment.describe(station.design),
            tr("{0} visits a day", figure(traffic.visits[hit.station])),
            tr("{0:.0%} full at its peak; mean wait {1} min", traffic.utilisation[hit.station], wait),
        )
    if hit.site is not None and study.sites.listed:
        standing = study.sites.terms.standing[hit.site]
        lines += [tr("Site {0}", study.sites.ids[hit.site]), study.equipment.describe(standing) if standing else ""]
    if (point := hit.point) is not None:
        lines.append(tr("Point {0}: {1} vehicles", study.demand.ids[point], figure(scene.ground.vehicles[point])))
        if plan and (station_at := plan.traffic.charge.station[point]) != NO_STATION:
            lines.append(tr("Goes {0} km to {1}", figure(plan.traffic.charge.km[point]), scene.names[station_at]))
    return as_tip(*lines)
