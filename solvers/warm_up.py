"""Running every kernel once on a tiny study, which compiles or loads it."""

import numpy as np

from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from evplanner.model.study import Study
from evplanner.schema.settings import FORMAT
from evplanner.scoring.evaluator import evaluate
from solvers.analyses.simulation.kernels.station import Chargers, Visits, serve_visits
from solvers.bound.kernels.cliques import grow_clique
from solvers.bound.kernels.tangents import tangent_gains
from solvers.bound.relaxation import Relaxation
from solvers.bound.use_bound import UseBound
from solvers.front.archive import CHEAPEST
from solvers.operators.annealing.operator import Annealing, Ejections
from solvers.operators.covering.operator import Covering
from solvers.operators.greedy.plans import greedy_plans
from solvers.operators.packing.problem import Allocation, CapacitatedProblem
from solvers.operators.packing.search import CapacitySearch
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.kernels.search import price_moves, try_components
from solvers.operators.swaps.operator import Swaps
from solvers.operators.swaps.state import SwapSearch
from solvers.operators.waste.operator import Trimming
from solvers.problem.kernels.trip_lists import price_trips
from solvers.problem.problem import Problem, Solution
from solvers.problem.rows import objective_for
from solvers.problem.sizing import Draft, size_and_score
from solvers.published.population.encodings.services import Services
from solvers.published.population.pareto import non_dominated
from solvers.published.population.scorer import Scorer
from solvers.search.task import Goal, Operator, Task

_POINTS = 3
_FIRST = np.zeros(1, dtype=np.int64)
_SOME_WORK = 100


def _tiny_study(assignment: str = "nearest") -> Study:
    demand = Table("Demand", ["x", "y", "vehicles"], [[point, 0, 100] for point in range(_POINTS)])
    settings = Table(
        "Settings", ["setting", "value"], [["format", FORMAT], ["queue", "hourly"], ["assignment", assignment]]
    )
    return build_study(Book("warm-up", {"Demand": demand, "Settings": settings}))


def _tiny_task(operator: Operator, assignment: str = "nearest") -> Task:
    problem = Problem(_tiny_study(assignment))
    stations = problem.plan_of(Solution(np.zeros((1, _POINTS), dtype=np.int64) + problem.table.kinds["end"][0] - 1))
    return Task(problem, operator, Goal(CHEAPEST), work=_SOME_WORK, reference=evaluate(problem.study, stations))


def _swaps() -> None:
    search = SwapSearch(SiteChoice(_tiny_task(Swaps()), np.zeros(0)))
    search.open(_FIRST)
    search.improve(0, 0.0)
    try_components(search.state, _FIRST, _FIRST, np.zeros(0))
    price_moves(search.state, _FIRST[:0], _FIRST[:0], np.zeros(0))


def _bounds() -> None:
    """With sizing, which has few kernels."""
    task = _tiny_task(Swaps())
    problem = task.problem
    objective = objective_for(problem.study, CHEAPEST)
    size_and_score(problem.table, problem.table.pricing(objective), Draft(problem.spots[_FIRST], _FIRST))
    Relaxation(problem, 0, objective, 1.0).start(np.ones(_POINTS))
    trips = problem.trips()
    price_trips(trips, objective.prices, trips.near[:0], problem.clients.cover_km, np.zeros(0))
    grow_clique(0, np.zeros(2, dtype=np.int64), np.zeros(0, dtype=np.int32), np.zeros(1), _FIRST.copy(), _FIRST.copy())
    none = np.zeros(0)
    tangent_gains(_FIRST, _FIRST, none, none, none, none, np.zeros((0, 0)))


def _uses() -> None:
    """The bound over uses, and the greedy sockets."""
    demand = Table("Demand", ["x", "y", "vehicles"], [[point, 0, 100] for point in range(_POINTS)])
    uses = Table("Uses", ["name", "travel", "visits_per_charger"], [["kerb", "walk", 1]])
    settings = Table("Settings", ["setting", "value"], [["format", FORMAT], ["objectives", "user_cost"]])
    study = build_study(Book("warm-up", {"Demand": demand, "Uses": uses, "Settings": settings}))
    problem = Problem(study)
    UseBound(problem, "user_cost").step(0.0)
    greedy_plans(problem, 0, [0.5])


def _waste() -> None:
    task = _tiny_task(Trimming())
    task.operator.run(task)


def _covering() -> None:
    covering = Covering(1, 1.0, False)
    covering.cover(SiteChoice(_tiny_task(covering), np.zeros(0)))


def _packing() -> None:
    choice = SiteChoice(_tiny_task(Swaps(), "directed"), np.zeros(0))
    plan = Allocation(_FIRST, np.zeros(_POINTS, dtype=np.int64))
    CapacitySearch(CapacitatedProblem(choice), choice.rng, np.zeros(1)).improved(plan, [], _SOME_WORK, is_rough=True)


def _annealing() -> None:
    for operator in (Annealing(0.1), Ejections()):
        operator.run(_tiny_task(operator, "directed"))


def _population() -> None:
    encoding = Services(Scorer(_tiny_study(), lambda: False), np.random.default_rng(0))
    non_dominated(encoding.score(np.ones((2, encoding.size), dtype=np.int64)))


def _simulation() -> None:
    one = np.ones(1)
    serve_visits(Visits(one, one, one), Chargers(one, one, 0))


GROUPS = {
    "annealing": _annealing,
    "bounds": _bounds,
    "covering": _covering,
    "packing": _packing,
    "population": _population,
    "simulation": _simulation,
    "swaps": _swaps,
    "uses": _uses,
    "waste": _waste,
}
