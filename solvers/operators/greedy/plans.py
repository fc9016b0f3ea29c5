"""Greedy plans of one use's sockets. They hold the terms of the sites, and see no other limit."""

from collections.abc import Sequence

import numpy as np

from evplanner.model.plan import Plan
from evplanner.scoring.evaluator import evaluate
from evplanner.scoring.quantities import BUILD_QUANTITIES
from evplanner.scoring.total_limits import total_limits
from solvers.operators.greedy.kernels.filling import STEP, Filling, fill
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.problem import Problem, Solution
from solvers.search.task import Task, TaskResult

_STEPS_A_SITE = 8
_UNSERVED_SHARES = (0.2, 0.1, 0.05, 0.01)


def greedy_plans(problem: Problem, use: int, unserved_shares: Sequence[float], money: float = np.inf) -> list[Plan]:
    """For each share, return the first plan that leaves no more unserved, or else the last that the money buys.

    The study has one year. A plan that suits several shares is returned once.
    """
    table = problem.table
    study = problem.study
    reach = problem.socket_reach()
    visits, cost = (table.built[list(BUILD_QUANTITIES).index(name)] for name in ("socket_visits", "investment"))
    kinds = table.growth.site_kinds[table.catalogue.kind_of_site[problem.spots.rows]]
    standing = np.where(problem.forced, kinds["start"], CLOSED)
    is_own = study.sites.terms.use[problem.spots.rows] == use
    left = problem.clients.own_visits(study) * (problem.clients.service == use)
    filling = Filling(
        reach.start,
        reach.point,
        left,
        np.ascontiguousarray(kinds["start"]),
        np.where(is_own, kinds["end"], 0),
        np.array(visits),
        np.array(cost),
        np.append(np.where(problem.forced, visits[standing], 0.0), reach.rivals_capacity[0]),
        np.where(problem.forced, cost[standing], 0.0),
        np.full(len(standing), np.inf),
    )
    steps = np.zeros(_STEPS_A_SITE * len(standing), STEP)
    steps = steps[: fill(filling, steps)]
    served = np.append(0, steps["served"])
    unserved = (left.sum() + served[-1] - served) / study.uses[use].total_visits
    plans = []
    bought = np.count_nonzero(cost[standing[problem.forced]].sum() + steps["spent"] <= money)
    for count in sorted({int(min(np.count_nonzero(unserved > share), bought)) for share in unserved_shares}):
        taken = steps[:count]
        options = standing.copy()
        options[taken["site"]] = taken["option"]
        plans.append(problem.plan_of(Solution(options[None])))
    return plans


class Greedy:
    """Offer first plans for the first use with sockets, within the budgets. The task's goal and work are ignored."""

    def run(self, task: Task) -> TaskResult:
        """Return those that hold every limit, which may be none."""
        study = task.problem.study
        use = task.problem.socket_uses[0]
        own = np.append(study.sites.terms.use[:-1] == use, False)
        budgets = (each for each in total_limits(study) if each.quantity == "investment" and each.most)
        money = min((each.high for each in budgets if each.members is None or each.members[own].all()), default=np.inf)
        scored = [evaluate(study, plan) for plan in greedy_plans(task.problem, use, _UNSERVED_SHARES, money)]
        return TaskResult([plan for plan in scored if plan.feasible])
