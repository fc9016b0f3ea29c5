import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evplanner.model.equipment import Charger, Design, Equipment
from evplanner.schema.settings import Settings
from evplanner.scoring.queueing import steady_queues


def queue(servers, arrivals, places=None):
    """Each server takes an hour."""
    equipment = Equipment((Charger("c", 1, 1, 1, 2000, minutes=60),), (), Settings(waiting_places=places))
    wait, lost = steady_queues(equipment.tabulate([Design(chargers=(servers,))]), np.array([[arrivals]], dtype=float))
    return wait.item(), lost.item()


def from_state_probabilities(servers, arrivals, places):
    weights = [Fraction(1)]
    for present in range(1, servers + places + 1):
        weights.append(weights[-1] * Fraction(arrivals) / min(present, servers))
    lost = weights[-1] / sum(weights)
    length = sum(waiting * weight for waiting, weight in enumerate(weights[servers:])) / sum(weights)
    return float(length / (arrivals * (1 - lost))), float(lost)


def test_one_and_two_servers_by_hand():
    assert queue(1, 0.5) == pytest.approx((0.5 / (1 - 0.5), 0))
    # With two servers and a load of 1, a third of arrivals wait, for 1 / (2 − 1) hours.
    assert queue(2, 1) == pytest.approx((1 / 3, 0))


def test_one_waiting_place_by_hand():
    # At a load of 1, each of 0, 1 and 2 present is as likely: Lq = 1/3, and 2/3 stay.
    assert queue(1, 1, places=1) == pytest.approx((0.5, 1 / 3))


@pytest.mark.parametrize(
    ("servers", "arrivals", "places"), [(3, 2, 0), (5, 9, 4), (8, 8, 30), (500, 490, 20), (2, 900, 1000)]
)
def test_limited_room_agrees_with_exact_state_probabilities(servers, arrivals, places):
    assert queue(servers, arrivals, places) == pytest.approx(
        from_state_probabilities(servers, arrivals, places), rel=1e-9
    )


def test_five_hundred_chargers():
    assert queue(500, 470)[0] == pytest.approx(from_state_probabilities(500, 470, 600)[0], rel=1e-9)


@pytest.mark.parametrize("arrivals", [2, 2 - 1e-12, 2.5, 1e9])
def test_overload_is_an_infinite_wait(arrivals):
    assert queue(2, arrivals) == (math.inf, 0)


@pytest.mark.parametrize("places", [None, 0, 3])
@pytest.mark.parametrize("arrivals", [0, 1e-200])
def test_an_empty_station_has_no_wait(arrivals, places):
    assert queue(40, arrivals, places) == (0, 0)


@settings(derandomize=True, deadline=None)
@given(st.integers(1, 80), st.floats(0, 100), st.none() | st.integers(0, 20))
def test_more_chargers_never_lengthen_a_wait_or_lose_more(servers, arrivals, places):
    fewer, more = queue(servers, arrivals, places), queue(servers + 1, arrivals, places)
    assert 0 <= more[0] <= fewer[0] * (1 + 1e-12)
    assert 0 <= more[1] <= fewer[1] * (1 + 1e-12)
