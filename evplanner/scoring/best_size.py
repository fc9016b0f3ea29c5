"""The best design for a station whose load may depend on its design."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints, exceeds
from evplanner.model.equipment import Designs
from evplanner.model.study import Study
from evplanner.schema.metrics import METRICS, without_use
from evplanner.scoring.catalogue import Catalogue, Options
from evplanner.scoring.quantities import UNMET_VISITS, queue_quantities
from evplanner.scoring.queue_model import DayQueues, queue_of
from evplanner.scoring.sums import part_of_sum
from evplanner.scoring.traffic import Traffic

_OPTIONS_A_ROUND = 6
_PROBE = 1e-4
"""The share of a station's load over which the cost of one more visit is measured."""


def sizing_measure(study: Study) -> str:
    """The metric by which a single station is sized.

    Under choice, the design of least total cost is nearly always the smallest, since rivals serve for nothing. So
    there it is profit, unless the study's objectives count drivers' costs and not profit. Sockets that are built
    for a service are sized to leave nobody unserved.
    """
    objectives = set(map(without_use, study.settings.objectives))
    if study.has_sockets and not objectives & {"profit", "user_cost", "total_cost"}:
        return "unserved_share"
    for_drivers = objectives & {"user_cost", "total_cost"} and "profit" not in objectives
    return "profit" if study.by_choice and not for_drivers else "total_cost"


def cost_of(study: Study, quantities: Mapping[str, Floats], measure: str = "") -> Floats:
    """What these quantities add to a metric, turned so that less is better. A blank one is `sizing_measure`."""
    measure = measure or sizing_measure(study)
    return METRICS[measure].sign * part_of_sum(study, measure, quantities)


def at_loads(study: Study, designs: Designs, visits: Floats, trip_cost: Floats) -> dict[str, Floats]:
    """The queued quantities of these designs at these visits a day, whose trips cost `trip_cost` together."""
    return queue_quantities(designs, queue_of(study).day(designs, visits), visits, np.zeros(len(visits)), trip_cost)


def marginal_costs(traffic: Traffic, measure: str = "") -> Floats:
    """For each station, what one visit a day more would add to the cost. 0 where it has no visits."""
    less = traffic.visits * (1 - _PROBE)
    now = cost_of(traffic.study, traffic.queued(), measure)
    fall = now - cost_of(traffic.study, at_loads(traffic.study, traffic.designs, less, traffic.trip_cost), measure)
    return np.divide(fall, traffic.visits - less, out=np.zeros(len(fall)), where=traffic.visits > 0)


def served_at_sockets(visits: Floats) -> dict[str, Floats]:
    """Return the change of the queued quantities where sockets serve so many more visits a day."""
    return {"arriving_visits": visits, "served_visits": visits, UNMET_VISITS: -visits}


def best_sockets(study: Study, options: Options, wanting: Floats, measure: str = "") -> Ints:
    """For each of some sites of one kind, return the index of the best option. Ties go to the least investment.

    `wanting` has the visits a day that would otherwise go unserved, and that each site could serve.
    """
    served = np.minimum(wanting[:, None], options.built["socket_visits"])
    cost = cost_of(study, options.built, measure) + cost_of(study, served_at_sockets(served), measure)
    least = cost.min(axis=1, keepdims=True)
    return (cost <= least + TOLERANCE * np.abs(least)).argmax(axis=1)


class ExpectedLoads(NamedTuple):
    """What each option would bring at each of some sites of one kind. The first two are by site and option."""

    visits: Floats
    """A day."""
    cost_elsewhere: Floats
    """The change of cost at the stations from which those visits are drawn."""
    trip_cost: Floats
    """For each site, both travel costs of a day's visits."""


def best_options(catalogue: Catalogue, options: Options, expected: ExpectedLoads, measure: str = "") -> Ints:
    """For each site, the index of the option of least cost. Where none carries its load, that of the roomiest.

    Options are tried in the order of their cost with no queue, until that alone rules the rest out.
    """
    study = catalogue.study
    visits = expected.visits
    most_load = catalogue.most_load(options)
    fixed = cost_of(study, options.built, measure) + expected.cost_elsewhere
    designs = catalogue.designs[options.design]
    no_queue = DayQueues(*np.zeros((3, len(designs))))
    one_visit = queue_quantities(designs, no_queue, np.ones(len(designs)), no_queue.lost, no_queue.lost)
    hoped_for = np.where(exceeds(visits, most_load), np.inf, fixed + visits * cost_of(study, one_visit, measure))
    order = np.argsort(hoped_for, axis=1, kind="stable")
    best = np.full(len(visits), most_load.argmax())
    least = np.full(len(visits), np.inf)
    for start in range(0, len(designs), _OPTIONS_A_ROUND):
        columns = order[:, start : start + _OPTIONS_A_ROUND]
        site, at = np.nonzero(np.take_along_axis(hoped_for, columns, axis=1) < least[:, None])
        if not len(site):
            break
        option = columns[site, at]
        cost = np.full(columns.shape, np.inf)
        queued = at_loads(study, designs[option], visits[site, option], expected.trip_cost[site])
        cost[site, at] = fixed[site, option] + cost_of(study, queued, measure)
        better = np.flatnonzero(cost.min(axis=1) < least)
        best[better] = columns[better, cost[better].argmin(axis=1)]
        least[better] = cost[better].min(axis=1)
    return best
