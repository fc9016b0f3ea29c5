"""The uses take turns, since a hub may cost a hundred sockets. Each has its own temperature and its own size of step.

The limits' prices are shared. So a hub is built when it is worth the price of its money, and the sockets then make way.
"""

from solvers.runtime.kernels.jit import step
from solvers.search.kernels.state import State


@step
def pass_turn(state: State, is_settling: bool) -> bool:
    """Give the turn to the next use that has sites, and say whether it reviews the limits' prices.

    Once the plan `is_settling`, every use sees the limits as the use with most sites does, so no hub upsets it again.
    """
    run = state.run[0]
    finest = 0
    for use in range(run.uses):
        own = state.classes[use]
        if own.end_site - own.first_site > state.classes[finest].end_site - state.classes[finest].first_site:
            finest = use
    own = state.classes[run.turn]
    own.temperature = run.temperature
    own.expected_uphill = run.expected_uphill
    own.moves = run.moves
    for index in range(len(state.rows) if run.turn == finest or not is_settling else 1):
        row = state.rows[index]
        scale = state.scales[run.turn, index]
        scale.step = row.step
        scale.samples = row.samples
        scale.stiffness = row.stiffness
        scale.penalty = row.penalty
        scale.momentum = row.momentum
    run.turn = (run.turn + 1) % run.uses
    while state.classes[run.turn].first_site == state.classes[run.turn].end_site:
        run.turn = (run.turn + 1) % run.uses
    own = state.classes[run.turn]
    run.temperature = own.temperature
    run.expected_uphill = own.expected_uphill
    run.moves = own.moves
    run.first_site = own.first_site
    run.end_site = own.end_site
    for index in range(1 if run.is_strict else len(state.rows)):
        row = state.rows[index]
        scale = state.scales[finest if is_settling and index else run.turn, index]
        row.step = scale.step
        row.samples = scale.samples
        row.stiffness = scale.stiffness
        row.penalty = scale.penalty
        row.momentum = scale.momentum
    return run.turn == finest or not is_settling
