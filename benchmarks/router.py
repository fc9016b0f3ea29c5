"""A router in networkx that shares no code with evplanner. It reads an extract itself, with a node at every bend."""

import itertools
import math
import re
import statistics
from pathlib import Path
from typing import Any

import networkx
import numpy as np
import osmium

_EARTH_KM = 6371.0088
_KMH = {
    "motorway": 100, "trunk": 80, "primary": 50, "secondary": 50, "tertiary": 40, "unclassified": 30, "road": 30,
    "residential": 30, "living_street": 10, "service": 15, "motorway_link": 60, "trunk_link": 50, "primary_link": 40,
    "secondary_link": 40, "tertiary_link": 30,
}  # fmt: skip
"""As the manual gives them, for a kind that seldom states a limit."""
_FEWEST_FOR_A_MEDIAN = 20


def _km(start: Any, end: Any) -> float:
    (lon1, lat1), (lon2, lat2) = (map(math.radians, place) for place in (start, end))
    half = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * _EARTH_KM * math.asin(math.sqrt(half))


def _graph(path: Path) -> Any:
    ways = []
    for way in osmium.FileProcessor(str(path)).with_locations().with_filter(osmium.filter.KeyFilter("highway")):
        tags = dict(way.tags)
        access = tags.get("motorcar") or tags.get("motor_vehicle") or tags.get("access")
        if isinstance(way, osmium.osm.Way) and tags["highway"] in _KMH and access not in ("no", "private"):
            limit = int(tags["maxspeed"]) if re.fullmatch(r"[1-9]\d*", tags.get("maxspeed", "")) else None
            ways.append((tags, limit, [(node.lon, node.lat) if node.location.valid() else None for node in way.nodes]))
    usual = dict(_KMH)
    for kind in _KMH.keys() - {"service", "living_street"}:
        limits = [limit for tags, limit, _ in ways if limit and tags["highway"] == kind]
        usual[kind] = statistics.median_low(limits) if len(limits) >= _FEWEST_FOR_A_MEDIAN else usual[kind]
    graph = networkx.DiGraph()
    for tags, limit, places in ways:
        is_implied = tags["highway"] == "motorway" or tags.get("junction") == "roundabout"
        one_way = tags.get("oneway", "yes" if is_implied else "no")
        for start, end in filter(all, itertools.pairwise(places)):
            cost = {"km": _km(start, end), "hours": _km(start, end) / (limit or usual[tags["highway"]])}
            graph.add_edges_from([(start, end, cost)] * (one_way != "-1") + [(end, start, cost)] * (one_way != "yes"))
    return graph.subgraph(max(networkx.strongly_connected_components(graph), key=len)).copy()


def _joined(graph: Any, places: np.ndarray) -> list[tuple[Any, float]]:
    """Each place's node, which is put into the nearest edge, and the km to it."""
    squeeze = np.array([math.cos(math.radians(places[:, 1].mean())), 1])
    edges = list(graph.edges)
    start, end = np.array(edges).transpose(1, 0, 2) * squeeze
    along = end - start
    cuts: dict[Any, list[Any]] = {}
    joins = []
    for place in places:
        share = np.clip(((place * squeeze - start) * along).sum(axis=1) / (along**2).sum(axis=1).clip(1e-30), 0, 1)
        at = int(((start + share[:, None] * along - place * squeeze) ** 2).sum(axis=1).argmin())
        between = tuple(((start[at] + share[at] * along[at]) / squeeze).tolist())
        node = next((each for each in edges[at] if _km(each, between) < 1e-6), between)
        for edge in {edges[at], edges[at][::-1]} & graph.edges.keys() if node == between else ():
            cuts.setdefault(edge, []).append(node)
        joins.append((node, _km(place, node)))
    for (first, last), nodes in cuts.items():
        pace = graph[first][last]["hours"] / graph[first][last]["km"]
        for one, other in itertools.pairwise([first, *sorted(nodes, key=lambda node: _km(first, node)), last]):
            graph.add_edge(one, other, km=_km(one, other), hours=pace * _km(one, other))
    return joins


def trips_by_networkx(path: Path, origins: np.ndarray, sites: np.ndarray, settings: Any) -> tuple[Any, Any]:
    """The km and hours from each origin to each site, with the legs to the roads at the settings' detour and speed."""
    graph = _graph(path)
    joins = _joined(graph, np.vstack([origins, sites]))
    km, hours = np.zeros((2, len(origins), len(sites)))
    for row, (source, first) in enumerate(joins[: len(origins)]):
        before, times = networkx.dijkstra_predecessor_and_distance(graph, source, weight="hours")
        lengths = {source: 0.0}
        for node in itertools.islice(times, 1, None):
            lengths[node] = lengths[before[node][0]] + graph[before[node][0]][node]["km"]
        for column, (target, last) in enumerate(joins[len(origins) :]):
            legs = settings.detour * (first + last)
            km[row, column] = lengths[target] + legs
            hours[row, column] = times[target] + legs / settings.speed
    return km, hours
