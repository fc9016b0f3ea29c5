"""Running every kernel once on a tiny study, which compiles or loads it. `nearest` and `others` take about as long."""

import numpy as np

from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.schema.settings import FORMAT
from solvers.analyses.simulation.kernels.station import Chargers, Visits, serve_visits
from solvers.annealing.problem_data import AnnealingData
from solvers.annealing.search_state import Annealing
from solvers.auto.kernels import directed_search, nearest_search
from solvers.auto.problem_data import ProblemData
from solvers.auto.search_state import SearchState
from solvers.auto.task import Scalarisation, Task
from solvers.bound.kernels.cliques import grow_clique
from solvers.bound.relaxation import Relaxation
from solvers.capacities.problem import Allocation, CapacitatedProblem
from solvers.capacities.search import CapacitySearch
from solvers.costing.objective import objective_for
from solvers.costing.sizing import Draft, size_and_score
from solvers.covering.search import Covering, covered
from solvers.front.archive import CHEAPEST
from solvers.published.population.encodings.services import Services
from solvers.published.population.pareto import non_dominated
from solvers.published.population.scorer import Scorer

_POINTS = 3
_FIRST = np.zeros(1, dtype=np.int64)
_NO_PRICES = np.zeros(0)
_SOME_WORK = 100


def _tiny_study(assignment: str = "nearest") -> Study:
    demand = Table("Demand", ["x", "y", "vehicles"], [[point, 0, 100] for point in range(_POINTS)])
    settings = Table(
        "Settings", ["setting", "value"], [["format", FORMAT], ["queue", "hourly"], ["assignment", assignment]]
    )
    return build_study(Book("warm-up", {"Demand": demand, "Settings": settings}))


def _tiny_search() -> SearchState:
    data = ProblemData(_tiny_study(), lambda: False)
    pricing = data.table.pricing(objective_for(data.study, CHEAPEST))
    task = Task(Scalarisation(CHEAPEST), seed=1, width=_POINTS, shadow_prices=_NO_PRICES)
    search = SearchState(data, task, *data.lists(_POINTS), pricing, np.zeros(_POINTS))
    search.run["typical_load"] = 1
    return search


def _nearest() -> None:
    search = _tiny_search()
    search.open(_FIRST)
    nearest_search.search(search.state, 0, 0.0)
    nearest_search.try_components(search.state, _FIRST, _FIRST, np.zeros(0))
    nearest_search.price_moves(search.state, _FIRST[:0], _FIRST[:0], np.zeros(0))


def _others() -> None:
    search = _tiny_search()
    table = search.data.table
    search.direct(search, _FIRST, np.zeros(_POINTS, dtype=np.int64))
    directed_search.search(search.state, 0, 0.0)
    size_and_score(table, search.state.pricing, Draft(search.lists.spots, search.lists.swaps))
    objective = objective_for(table.study, CHEAPEST)
    Relaxation(table, search.lists, objective, 1.0, lambda: False).start(np.ones(_POINTS))
    grow_clique(0, np.zeros(2, dtype=np.int64), np.zeros(0, dtype=np.int32), np.zeros(1), _FIRST.copy(), _FIRST.copy())


def _covering() -> None:
    lists, _ = ProblemData(_tiny_study(), lambda: False).lists(_POINTS)
    none = np.zeros(_POINTS, dtype=bool)
    covered(lists, Covering(1, 1.0, False), _FIRST, np.ones(_POINTS), none, none, 1, 0, np.zeros(1))


def _capacities() -> None:
    data = ProblemData(_tiny_study("directed"), lambda: False)
    pricing = data.table.pricing(objective_for(data.study, CHEAPEST))
    problem = CapacitatedProblem(data.table, data.lists(_POINTS)[0], pricing, np.ones(_POINTS), 1, range(1, _POINTS))
    plan = Allocation(_FIRST, np.zeros(_POINTS, dtype=np.int64))
    CapacitySearch(problem, np.random.default_rng(0), np.zeros(1)).improved(plan, [], _SOME_WORK, is_rough=True)


def _population() -> None:
    encoding = Services(Scorer(_tiny_study(), lambda: False), np.random.default_rng(0))
    non_dominated(encoding.score(np.ones((2, encoding.size), dtype=np.int64)))


def _annealing() -> None:
    data = AnnealingData(_tiny_study("choice"), lambda: False)
    Annealing(data, Task(Scalarisation(CHEAPEST), seed=1)).anneal()


def _simulation() -> None:
    one = np.ones(1)
    serve_visits(Visits(one, one, one), Chargers(one, one, 0))


GROUPS = {
    "annealing": _annealing,
    "capacities": _capacities,
    "covering": _covering,
    "nearest": _nearest,
    "others": _others,
    "population": _population,
    "simulation": _simulation,
}
