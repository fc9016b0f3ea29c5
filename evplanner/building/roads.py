"""The Nodes and Roads sheets."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.building.coordinates import SpatialReference
from evplanner.building.courses import read_courses
from evplanner.building.places import Places
from evplanner.building.records import BuildLog, Records
from evplanner.building.tagged_roads import in_own_terms
from evplanner.errors import InputError
from evplanner.files.table import Book
from evplanner.messages import msg
from evplanner.model.road_joins import link_travel
from evplanner.model.road_lines import Links, RoadLines
from evplanner.model.roads import RoadNetwork, RoadTravel, Streets
from evplanner.model.study import Sites
from evplanner.model.travel import Travel
from evplanner.model.uses import Use
from evplanner.model.walking import WalkingTravel
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import NODES, ROADS

# Wang's Table 3: the flows, in vehicles a day, at which a road's speed drops from 40 km/h.
_FLOW_STEPS = (100, 200, 300, 400)
_CONGESTION_BY_FLOW = 40 / np.array([40, 28, 25, 22, 20])
MOST_TRIPS = 150_000_000
"""Their km and hours take 2.4 GB."""


class RoadSheets(NamedTuple):
    """The checked records of Nodes and Roads. `tail` and `head` index the nodes that each link runs from and to."""

    nodes: Places
    links: Records
    tail: Ints
    head: Ints


def read_road_sheets(
    book: Book, log: BuildLog, settings: Settings, reference: SpatialReference | None = None
) -> RoadSheets | None:
    """Parse and check Nodes and Roads. None if the book has neither, and an InputError if it has only one."""
    node_table = book.filled(NODES.name)
    link_table = book.filled(ROADS.name)
    if node_table is None and link_table is None:
        return None
    if node_table is None or link_table is None:
        has, lacks = (NODES.name, ROADS.name) if node_table else (ROADS.name, NODES.name)
        raise InputError(
            msg("{0} needs a sheet {1} beside it. Add {1}, or remove {0}.", has, lacks), book.tables[has].place()
        )
    nodes = Places(node_table, NODES.columns, log, settings, reference)
    link_table, orphans = in_own_terms(link_table, log)
    if link_table.is_empty:
        raise InputError("None of these links is for cars. Add the roads, or remove this sheet.", link_table.place())
    if orphans:
        nodes.drop({nodes.row_of[name] for name in orphans & nodes.row_of.keys()})
        nodes.row_of = nodes.index_by("id")
    links = Records(link_table, ROADS.columns, log).skip_bad_rows()
    nodes.check_numbering((*links["from"], *links["to"]), ROADS.name)
    tail, head = (links.look_up(end, nodes.row_of, "an id in Nodes") for end in ("from", "to"))
    nodes.keep_as_understood()
    links.keep_as_understood()
    return RoadSheets(nodes, links, tail, head)


def build_roads(sheets: RoadSheets, settings: Settings, lines: Travel, sites: Sites, use: Use | None = None) -> Travel:
    """Travel by the fastest path over the links that are open to cars, or to the walkers of a use.

    `lines` gives the straight legs to and from them.
    """
    nodes, links, tail, head = sheets
    walks = use is not None and use.walks
    column = "walkable" if walks else "drivable"
    kept = np.flatnonzero(links[column])
    if not len(kept):
        message = msg("None of these links is for {0}. Add some, or remove this sheet.", "walkers" if walks else "cars")
        raise InputError(message, links.table.place())
    xy = nodes.coordinates()
    courses = read_courses(links, nodes, xy[tail], xy[head], lines.geometry)
    km = links.numbers("km")
    km = np.where(np.isnan(km), courses.lengths(lines.geometry), km)[kept]
    speeds = np.full(len(kept), settings.speed) if walks else _speeds(links, settings)[kept]
    ends = np.array([tail[kept], head[kept]])
    if len(kept) < len(links):
        # A node on closed links alone must draw no place to it.
        courses = courses.taken(kept, backwards=np.zeros(len(kept), dtype=bool))
        in_use, renumbered = np.unique(ends, return_inverse=True)
        xy = xy[in_use]
        ends = renumbered.reshape(ends.shape)
    listed = Links(ends[0], ends[1], km, km / speeds)
    two_way = walks | ~np.array(links["one_way"], dtype=bool)[kept]
    drawn = Streets(courses, settings.speed / speeds, ~np.isnan(links.numbers("speed"))[kept])
    own = np.ones(len(sites), dtype=bool) if use is None else sites.terms.use[:-1] == use.index
    # No trip goes to another use's sites. Standing on one of its own, they add no node and no search.
    site_xy = np.where(own[:, None], sites.xy, sites.xy[own.argmax()])
    travel: RoadTravel
    if settings.joins_links:
        road_lines = RoadLines(lines.geometry, xy, listed, two_way, courses)
        travel = link_travel(lines, settings, drawn, xy, road_lines, site_xy)
    else:
        network = RoadNetwork(lines.geometry, xy, *listed.directed(two_way))
        travel = RoadTravel.over(network, lines, settings, drawn, network.join(lines.origins), network.join(site_xy))
    if walks:
        reach_km = settings.speed * settings.reach_minutes / 60
        return WalkingTravel.along(travel, np.flatnonzero(own), max(reach_km, settings.cover_radius or 0))
    _check_size(travel, links)
    return travel


def _check_size(travel: RoadTravel, links: Records) -> None:
    points, sites = (len(np.unique(nodes)) for nodes in (travel.origin_nodes, travel.site_nodes))
    if points * sites > MOST_TRIPS:
        raise InputError(
            msg(
                "There are {0:,} demand points and {1:,} sites on these roads, and the limit is {2:,} trips "
                "between them. List fewer sites, or sum the demand by district.",
                points,
                sites,
                MOST_TRIPS,
            ),
            links.table.place(),
        )


def _speeds(links: Records, settings: Settings) -> Floats:
    """Each link's km/h: its own speed, else the setting slowed by its congestion, else by its flow."""
    speed, congestion, flow = (links.numbers(name) for name in ("speed", "congestion", "flow"))
    from_flow = _CONGESTION_BY_FLOW[np.searchsorted(_FLOW_STEPS, np.nan_to_num(flow), side="right")]
    slowing = np.where(np.isnan(congestion), from_flow, congestion) if settings.use_congestion else 1.0
    return np.where(np.isnan(speed), settings.speed / slowing, speed)
