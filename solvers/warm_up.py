"""Running every kernel once on a tiny study, which compiles or loads it. The two halves take about as long."""

import numpy as np

from evplanner.building.study import build_study
from evplanner.files.table import Book, Table
from solvers.auto.board import Board
from solvers.auto.kernels import directed_search, nearest_search
from solvers.auto.task import Aim, Task
from solvers.auto.workspace import Workspace
from solvers.bound.relaxation import Relaxation
from solvers.costing.finishing import Draft, finish
from solvers.costing.tariff import tariff_for
from solvers.front import CHEAPEST


def _tiny_board() -> Board:
    demand = Table("Demand", ["x", "y", "vehicles"], [[0, 0, 100], [1, 0, 100], [5, 5, 100]])
    space = Workspace(build_study(Book("warm-up", {"Demand": demand})), lambda: False)
    pricing = space.prices.pricing(tariff_for(space.study, CHEAPEST)[0])
    board = Board(space, Task(Aim(CHEAPEST), 1, 3), *space.network(3), pricing, np.zeros(3))
    board.run["typical_load"] = 1
    return board


def nearest() -> None:
    board, one = _tiny_board(), np.zeros(1, dtype=np.int64)
    board.open(one)
    nearest_search.search(board.state, 0, 0.0)
    nearest_search.try_patches(board.state, one, one, np.zeros(0))
    nearest_search.price_moves(board.state, one[:0], one[:0], np.zeros(0))


def others() -> None:
    board, one = _tiny_board(), np.zeros(1, dtype=np.int64)
    prices, network, pricing = board.space.prices, board.network, board.state.pricing
    board.direct(board, one, np.zeros(3, dtype=np.int64))
    directed_search.search(board.state, 0, 0.0)
    finish(prices, pricing, Draft(network.spots, network.swaps))
    Relaxation(prices, network, pricing.tariff, lambda: False).start(np.ones(3))
