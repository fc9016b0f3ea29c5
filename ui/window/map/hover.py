"""What lies under the pointer, and what is said of it."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.map.city_layers import district_lines, substation_lines
from evplanner.export.map.scene import Scene
from evplanner.export.map.viewport import Viewport
from evplanner.model.city import NO_GROUP
from evplanner.model.equipment import Design
from evplanner.model.travel import NO_STATION
from evplanner.schema.metrics import METRICS
from evplanner.scoring.what_if import station_at
from evplanner.wording import figure
from ui.window.common.translation import language, tooltip, tr, tr_core

_STATION_TOLERANCE_PX = 10
_POINT_TOLERANCE_PX = 7


class Hit(NamedTuple):
    """The index of the nearest station, site, demand point and substation, each None unless one is near."""

    station: int | None
    site: int | None
    point: int | None
    substation: int | None = None


def _nearest(world: Floats, at: Floats, reach: float) -> int | None:
    near = np.flatnonzero((np.abs(world[:, 0] - at[0]) <= reach) & (np.abs(world[:, 1] - at[1]) <= reach))
    if not len(near):
        return None
    distances = np.linalg.norm(world[near] - at, axis=1)
    return int(near[distances.argmin()])


def hit_at(scene: Scene, viewport: Viewport, pixel: Floats) -> Hit:
    """What lies within a few pixels of `pixel`, which is (x, y) in the view."""
    at = viewport.world(pixel)
    return Hit(
        station=_nearest(scene.stations, at, _STATION_TOLERANCE_PX / viewport.scale),
        site=_nearest(scene.projected.sites, at, _POINT_TOLERANCE_PX / viewport.scale),
        point=_nearest(scene.projected.demand, at, _POINT_TOLERANCE_PX / viewport.scale),
        substation=_nearest(scene.projected.substations, at, _STATION_TOLERANCE_PX / viewport.scale),
    )


def _title(scene: Scene, site: int) -> str:
    return scene.projected.site_names.title(station_at(scene.projected.study, site, Design()))


def tooltip_for(scene: Scene, hit: Hit) -> str:
    """The tooltip for a hit: its station if there is one, and else all that lies there."""
    study = scene.projected.study
    plan = scene.plan
    lines = []
    if plan and hit.station is not None:
        station = plan.plan.stations[hit.station]
        traffic = plan.traffic
        has_sockets = study.each_use[study.sites.terms.use[station.row]].has_sockets
        wait_minutes = 60 * traffic.queues.wait[hit.station]
        wait = tr_core(METRICS["mean_wait"].text(wait_minutes))
        return tooltip(
            tr("Station {0}", scene.title_of(hit.station)),
            study.equipment.describe(station.design),
            tr("{0} visits a day", figure(traffic.visits[hit.station])),
            ""
            if has_sockets
            else tr("{0:.0%} full at its peak; mean wait {1} min", traffic.utilisation[hit.station], wait),
        )
    if hit.substation is not None:
        name, *load = substation_lines(scene, hit.substation, language())
        lines += [tr("Substation {0}", name), *load]
    if hit.site is not None and study.sites.rival[hit.site]:
        use = study.each_use[study.sites.terms.use[hit.site]]
        at = np.searchsorted(use.attraction.rivals.rows, hit.site)
        name = _title(scene, hit.site)
        if use.has_sockets:
            lines.append(tr("Rival {0}: up to {1} visits a day", name, figure(use.attraction.rival_visits[at])))
        else:
            lines.append(tr("Rival {0}: {1} kW", name, figure(use.attraction.rival_kw[at])))
    elif hit.site is not None and study.sites.listed:
        standing = study.sites.terms.standing[hit.site]
        lines += [tr("Site {0}", _title(scene, hit.site)), study.equipment.describe(standing) if standing else ""]
    point = hit.point
    if point is not None:
        lines.append(tr("Point {0}: {1} vehicles", study.demand.ids[point], figure(scene.vehicles[point])))
        if shares := scene.served_and_unserved:
            lines.append(tr("We serve {0:.1%} of its visits; {1:.1%} are unserved", shares[0][point], shares[1][point]))
        elif plan and plan.traffic.charge.station[point] != NO_STATION:
            trips = plan.traffic.charge
            trip = tr_core(study.settings.length_unit.text(trips.km[point]))
            lines.append(tr("Goes {0} to {1}", trip, scene.title_of(int(trips.station[point]))))
        if (district := int(study.districts.of_point[point])) != NO_GROUP:
            lines += district_lines(scene, district, True, language())
    return tooltip(*lines)
