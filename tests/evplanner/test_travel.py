import heapq
import math

import numpy as np
import pytest

from evplanner import InputError
from evplanner.building.flows import demand_from_flows
from evplanner.building.study import build_study
from evplanner.model.travel import NO_SITE, Spots
from tests.builders import book_of, broken, needs_shared, scored, study_of

ENDS = {"demand": "id,x,y,vehicles,congestion | p,0,-1,1,2", "sites": "id,x,y | s,4,0"}
NODES = "id,x,y | a,0,0 | b,4,0 | c,0,3"


def trip(study):
    km, hours = study.travel.matrix(np.array([0]), study.sites.spots(np.array([0])))
    return km.item(), 60 * hours.item()


def test_a_degree_along_the_equator_and_across_the_date_line():
    study = study_of({"detour": 1.5}, demand="lon,lat,vehicles | 179.5,0,1", sites="lon,lat | -179.5,0")
    assert trip(study)[0] == pytest.approx(1.5 * 6371.0088 * math.pi / 180)


@pytest.mark.parametrize(("use", "slowing"), [("yes", 2), ("no", 1)])
def test_congestion_slows_a_straight_trip(use, slowing):
    assert trip(study_of({"use_congestion": use}, **ENDS)) == pytest.approx((17**0.5, slowing * 17**0.5))


@pytest.mark.parametrize(
    ("distances", "expected"),
    [("demand,site,km | p,s,7", (7, 14)), ("demand,site,km,minutes | p,s,7,3", (7, 3)), (",s | p,7", (7, 14))],
)
def test_distances_are_taken_as_given(distances, expected):
    assert trip(study_of({"detour": 2}, **ENDS, distances=distances)) == pytest.approx(expected)


def test_with_distances_coordinates_may_be_left_out_and_an_unlisted_pair_cannot_be_driven():
    study = study_of(demand="id,vehicles | p,1 | q,1", sites="id | s | t", distances="id,s,t | p,1,2 | q,,3")
    assert scored(study, s=2, t=2).metrics["mean_distance"] == 2
    assert "point q" in broken(scored(study, s=2))["assignment"].message


@pytest.mark.parametrize(
    ("direct", "km", "minutes"),
    [
        ("a,b,,,,,", 4, 4),
        ("a,b,,20,,,", 8, 8),
        ("a,b,,,1.5,,", 4, 6),
        ("a,b,,,,99,", 4, 4),
        ("a,b,,,,100,", 4, 4 * 40 / 28),
        ("a,b,,,,399,", 4, 4 * 40 / 22),
        ("a,b,3,,,400,", 3, 6),
        ("b,a,,,,,yes", 8, 8),
        ("a,b,9,,,, | a,b,0,,,,", 0, 0),
    ],
)
def test_drivers_take_the_fastest_path(direct, km, minutes):
    roads = f"from,to,km,speed,congestion,flow,one_way | a,c,,,,, | c,b,,,,, | {direct}"
    # The point joins node a by 1 km × detour, at its own congestion.
    assert trip(study_of({"detour": 1.5}, **ENDS, nodes=NODES, roads=roads)) == pytest.approx((1.5 + km, 3 + minutes))


def test_places_that_the_roads_do_not_reach_are_named():
    study = study_of({"road_join": "node"}, **ENDS, nodes=NODES, roads="from,to | a,c")
    assert any("do not lead both ways between the main network and site s." in warning for warning in study.warnings)


def test_spacing_goes_by_road():
    sites = "id,x,y | s,4,0 | t,0,0"
    study = study_of({"vehicle_range": 5}, demand=ENDS["demand"], sites=sites, nodes=NODES, roads="from,to | a,c | c,b")
    assert broken(scored(study, s=2, t=2))["vehicle_range"].passes_at == 8


def test_the_tree_and_the_matrix_find_the_same_nearest_on_a_grid_full_of_ties():
    points = [["x", "y", "vehicles"], *([x / 10, y / 10, 1] for x in range(40) for y in range(40))]
    study = study_of(demand=points)
    spots = study.sites.spots(np.array([40 * x + y for x in range(0, 40, 4) for y in range(0, 40, 2)]))
    km, _ = study.travel.matrix(np.arange(1600), spots)
    assert study.travel.nearest(spots).station.tolist() == km.round(9).argmin(axis=1).tolist()


def test_demand_from_the_flows_at_each_junction():
    book = book_of(nodes=NODES + " | d,9,9", roads="from,to,flow | a,b,100 | a,c,50")
    assert demand_from_flows(book, 0.2).rows == [["a", 0, 0, 30], ["b", 4, 0, 20], ["c", 0, 3, 10]]
    with pytest.raises(InputError, match="cell C3"):
        demand_from_flows(book_of(nodes=NODES, roads="from,to,flow | a,b,100 | a,c,"), 0.2)


@needs_shared
def test_chicago_travel_times_agree_with_a_plain_dijkstra():
    from benchmarks.cases import chicago

    book = chicago()
    study, onward = build_study(book), {}
    for tail, head, km, speed, _ in book.tables["Roads"].rows:
        onward.setdefault(int(tail), []).append((int(head), km / (speed or 30)))
    _, hours = study.travel.matrix(np.arange(387), study.sites.spots(np.arange(len(study.sites))))
    for zone in range(1, 388, 9):
        settled, frontier = {}, [(0.0, zone)]
        while frontier:
            time, node = heapq.heappop(frontier)
            if node not in settled:
                settled[node] = time
                for head, taken in onward.get(node, []):
                    heapq.heappush(frontier, (time + taken, head))
        assert hours[zone - 1] == pytest.approx([settled[int(site)] for site in study.sites.ids], rel=1e-9)


BESIDE_A_ROAD = {"demand": "id,x,y,vehicles | p,1,-1,1", "sites": "id,x,y | s,3,0.5", "nodes": NODES}


@pytest.mark.parametrize(
    ("settings", "roads", "km"),
    [
        ({}, "a,b,,", 1 + 2 + 0.5),
        ({}, "a,b,8,", 1 + 4 + 0.5),
        ({}, "a,b,,yes | b,a,,yes", 1 + 2 + 0.5),
        ({}, "b,a,,yes | a,b,,yes", 1 + 2 + 0.5),
        ({}, "b,a,,yes | a,c,, | c,b,,", 1 + 1 + 3 + 3.9 + 0.2),
        ({"road_join": "node"}, "a,b,,", 2**0.5 + 4 + 1.25**0.5),
        ({"format": 1}, "a,b,,", 2**0.5 + 4 + 1.25**0.5),
        ({"format": 1, "road_join": "link"}, "a,b,,", 1 + 2 + 0.5),
    ],
)
def test_a_place_joins_the_nearest_point_of_a_link(settings, roads, km):
    assert trip(study_of(settings, **BESIDE_A_ROAD, roads=f"from,to,km,one_way | {roads}"))[0] == pytest.approx(km)


@pytest.mark.parametrize("stray", ["d,e,", "d,e,yes", "a,d,yes | d,e,yes"])
def test_a_stray_piece_of_road_is_passed_over(stray):
    sheets = BESIDE_A_ROAD | {"nodes": f"{NODES} | d,0.9,-1.1 | e,1.1,-1.1"}
    study = study_of(**sheets, roads=f"from,to,one_way | a,b, | {stray}")
    assert trip(study)[0] == pytest.approx(3.5)
    assert not study.warnings


def test_an_island_with_its_own_site_keeps_its_roads():
    sheets = {"demand": "x,y,vehicles | 0,0,1 | 0,9,1", "sites": "x,y | 4,0 | 2,9", "nodes": f"{NODES} | d,0,9 | e,2,9"}
    study = study_of(**sheets, roads="from,to | a,b | d,e")
    assert study.travel.matrix(np.arange(2), study.sites.spots(np.arange(2)))[0].tolist() == [[4, np.inf], [np.inf, 2]]


@pytest.mark.parametrize("course", ["0 0, 0 -2, 4 -2, 4 0", "4 0, 4 -2, 0 -2, 0 0"])
def test_a_link_is_joined_and_measured_along_its_course(course):
    sheets = BESIDE_A_ROAD | {"demand": "x,y,vehicles | 1,-2.5,1", "sites": "x,y | 4,-1"}
    roads = [["from", "to", "geometry"], ["a", "b", f"LINESTRING ({course})"]]
    assert trip(study_of(**sheets, roads=roads))[0] == pytest.approx(0.5 + 3 + 1)


@pytest.mark.parametrize("seed", range(6))
def test_a_station_placed_anywhere_has_the_trips_of_a_site_in_its_place(seed):
    rng = np.random.default_rng(seed)
    places = rng.uniform(0, 10, (22, 2)).tolist()
    pairs = [(at, (at + 1) % 6) for at in range(6)] + [(0, 3), (4, 1)]
    sheets = {
        "demand": [["x", "y", "vehicles"], *([*xy, 1] for xy in places[:6])],
        "nodes": [["id", "x", "y"], *([at, *xy] for at, xy in enumerate(places[6:12]))],
        "roads": [["from", "to", "speed", "one_way"], *([*each, 20 + 9 * at, at % 2] for at, each in enumerate(pairs))],
    }
    listed = study_of(**sheets, sites=[["x", "y"], *places[12:]])
    free = study_of({"placement": "anywhere"}, **sheets, sites=[["x", "y"], *places[12:14]])
    at_sites = listed.sites.spots(np.arange(10))
    anywhere = Spots(np.array([0, 1, *[NO_SITE] * 8]), at_sites.xy)
    assert np.allclose(free.travel.matrix(np.arange(6), anywhere), listed.travel.matrix(np.arange(6), at_sites))
    assert np.allclose(free.travel.between(anywhere, anywhere), listed.travel.between(at_sites, at_sites))


@pytest.mark.parametrize("join", ["link", "node"])
def test_too_many_trips_on_roads_are_refused_however_places_join_them(join, monkeypatch):
    monkeypatch.setattr("evplanner.building.roads.MOST_TRIPS", 3)
    with pytest.raises(InputError, match="the limit is 3 trips"):
        study_of(
            {"road_join": join},
            demand="x,y,vehicles | 0,0,1 | 4,0,1",
            nodes="id,x,y | a,0,0 | b,4,0",
            roads="from,to | a,b",
        )
