"""The distances between many stations, found without a matrix of them all, against that matrix."""

import tracemalloc

import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree

from evplanner import evaluate
from evplanner.model.equipment import Design
from evplanner.model.plan import Plan, Station
from evplanner.scoring.station_gaps import StationGaps
from tests.builders import study_of


def clustered(count, degrees=False, **settings):
    rng = np.random.default_rng(count)
    xy = rng.uniform(0, 40, (12, 2))[rng.integers(12, size=count)] + rng.normal(0, 1, (count, 2))
    xy[1] = xy[0]
    header = ["lon", "lat"] if degrees else ["x", "y"]
    rows = [[*place, 1] for place in (xy / 100 + 50 if degrees else xy).tolist()]
    return study_of(settings, demand=[[*header, "vehicles"], *rows], chargers="name,kw,price,min,max | one,50,9,1,1")


@pytest.mark.parametrize("degrees", [False, True])
@pytest.mark.parametrize("count", [40, 700])
def test_the_gaps_are_those_of_the_full_matrix(count, degrees):
    study = clustered(count, degrees)
    spots = study.sites.spots(np.arange(count))
    km = study.travel.between(spots, spots)
    # scipy takes a length of 0 for no link.
    tree = minimum_spanning_tree(km + 1 - np.eye(count)).data - 1
    np.fill_diagonal(km, np.inf)
    gaps = StationGaps(study.travel, spots)
    assert gaps.to_nearest(np.maximum) == pytest.approx(km.min(axis=1), abs=1e-9)
    for reach in (0.2, 1.5):
        assert sorted(link.km for link in gaps.links_beyond(reach)) == pytest.approx(np.sort(tree[tree > reach]))
        assert all(km[link.one, link.other] == pytest.approx(link.km) for link in gaps.links_beyond(reach))
        pairs = [pair for one, other, _ in gaps.closer_than(reach) for pair in zip(one, other, strict=True)]
        assert sorted(pairs) == sorted(zip(*np.nonzero(np.triu(km < reach)), strict=True))


def test_scoring_thousands_of_stations_takes_far_less_memory_than_a_matrix_of_them():
    study = clustered(5000, vehicle_range=3, max_spacing=1, min_spacing=0.01)
    places = zip(study.sites.ids, map(tuple, study.sites.xy.tolist()), strict=True)
    plan = Plan(tuple(Station(name, row, xy, Design(None, (1,))) for row, (name, xy) in enumerate(places)))
    tracemalloc.start()
    broken = {each.limit for each in evaluate(study, plan).violations}
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert broken == {"vehicle_range", "max_spacing", "min_spacing"}
    assert peak < 5000**2 * 8 / 4
