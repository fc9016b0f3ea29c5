"""Scoring the plans next to one, in full and on every objective. A weighted sum cannot reach a dent in the front."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.model.plan import Plan
from evplanner.scoring.catalogue import Catalogue
from evplanner.scoring.evaluator import evaluate
from solvers.front.archive import sites_key
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.kernels.search import BEST_PARTNER, price_moves
from solvers.operators.swaps.state import SwapSearch
from solvers.search.task import Task, TaskResult, scoring_work

# Up to this many, every swap is priced; beyond, only each site's best.
_FEW_MOVES = 6_000
_MOST_DESIGNS_A_STATION = 20


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Score so many plans that have one station opened, closed or moved. The swap search's prices pick them."""

    count: int
    shadow_prices: Floats
    scored: frozenset[Hashable] = frozenset()
    """Sets of sites that need no second look."""

    def run(self, task: Task) -> TaskResult:
        """Look around the task's reference."""
        choice = SiteChoice(task, self.shadow_prices)
        search = SwapSearch(choice)
        search.open(choice.starting_sites())
        self._score(choice, search)
        choice.result.work += int(search.run["work"])
        return choice.result

    def _score(self, choice: SiteChoice, search: SwapSearch) -> None:
        opened = search.opened
        opening, closing = _moves(opened, len(choice.kinds))
        changes = np.zeros(len(opening))
        price_moves(search.state, opening, closing, changes)
        for at in np.argsort(changes, kind="stable")[: self.count]:
            if choice.task.signal[0] >= 1 or np.isinf(changes[at]):
                break
            moved = np.append(opened, opening[at])
            moved = moved[(moved >= 0) & (moved != closing[at])]
            if choice.problem.clients.service.any() or sites_key(choice.problem.spots[moved]) not in self.scored:
                search.open(moved)
                choice.score(search.draft())


class OtherOptima(Neighbours):
    """Score local optima from random starts, since a front can have islands."""

    def _score(self, choice: SiteChoice, search: SwapSearch) -> None:
        met = set(self.scored)
        choice.task = replace(choice.task, afresh=True)
        for _ in range(self.count // 2):
            search.open(choice.starting_sites())
            search.improve(0, 0.0)
            choice.result.work += scoring_work(choice.problem.study) // 3
            draft = search.draft()
            if sites_key(draft.spots) not in met and choice.task.signal[0] < 1:
                met.add(sites_key(draft.spots))
                choice.score(draft)


class OtherDesigns(Neighbours):
    """Score plans in which one station has a charger more or less, or another level."""

    def run(self, task: Task) -> TaskResult:
        """Look around the task's reference."""
        assert task.reference is not None
        study = task.problem.study
        plans = _redesigned(task.problem.table.catalogue, task.reference.plan)
        order = np.random.default_rng(task.seed).permutation(len(plans))[: self.count]
        scored = [evaluate(study, plans[index]) for index in order if task.signal[0] < 1]
        return TaskResult(scored, (1 + len(scored)) * scoring_work(study))


def _moves(opened: Ints, sites: int) -> tuple[Ints, Ints]:
    """The site to open and the one to close, or -1, for each move from these open stations."""
    every_swap = len(opened) * (sites + 1) <= _FEW_MOVES
    partners = np.append(opened if every_swap else BEST_PARTNER, -1)
    opening = np.append(np.repeat(np.arange(sites), len(partners)), np.full(len(opened), -1))
    return opening, np.append(np.tile(partners, sites), opened)


def _redesigned(catalogue: Catalogue, plan: Plan) -> list[Plan]:
    equipment = catalogue.study.equipment
    designs = catalogue.designs
    present = equipment.tabulate([station.design for station in plan.stations])
    plans = []
    for index, station in enumerate(plan.stations):
        options = catalogue.at_site(station.row).design
        steps = np.abs(designs.counts[options] - present.counts[index]).sum(axis=1)
        near = (designs.level[options] != present.level[index]) | (steps == 1)
        same_service = designs.service[options] == present.service[index]
        for option in options[near & same_service][:_MOST_DESIGNS_A_STATION].tolist():
            changed = replace(station, design=equipment.design(designs, option))
            plans.append(replace(plan, stations=(*plan.stations[:index], changed, *plan.stations[index + 1 :])))
    return plans
