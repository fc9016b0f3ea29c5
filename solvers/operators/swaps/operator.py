"""The swap search as an operator."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.scoring.evaluator import evaluate
from solvers.front.archive import Weights
from solvers.operators.site_choice import SiteChoice
from solvers.operators.swaps.crossover import cross
from solvers.operators.swaps.periods import first_years, period_from
from solvers.operators.swaps.state import SwapSearch
from solvers.problem.kernels.designs import CLOSED
from solvers.problem.problem import Solution
from solvers.problem.sizing import Draft, choose_options, typical_loads
from solvers.search.task import Task, TaskResult, scoring_work

# Two plans with fewer stations differ in one piece, so crossover has nothing to choose from.
_STATIONS_FOR_CROSSOVER = 12


@dataclass(frozen=True, eq=False)
class Swaps:
    """An iterated local search over sites. Each client goes to its nearest station, which has its best size."""

    temperature: float = 0.0
    """At the start, in units of the rise that a kick typically ends in."""
    shadow_prices: Floats = field(default_factory=lambda: np.zeros(0))
    """For each of the limits on totals that sizing holds. The search feels those limits through them."""
    hint: Draft | None = None
    """Where to start afresh from, if not at random."""
    keeps_linked: bool = True
    """As `SwapSearch` takes it."""
    other_weights: tuple[Weights, ...] = ()
    """The sites that are found are sized for these too."""
    cover_price: float = 0.0
    """For each visit a day that is not covered. The search feels a least coverage through it."""

    def run(self, task: Task) -> TaskResult:
        """Search, and score the best plan."""
        if task.problem.study.years:
            return self._period_by_period(task)
        choice = SiteChoice(task, self.shadow_prices)
        return choice.finish(self.search(choice, task.work).draft(), self.other_weights)

    def search(self, choice: SiteChoice, work: int) -> SwapSearch:
        """Return a search that stands on the best sites that it has found, with the better parts of the partners."""
        task = choice.task
        search = SwapSearch(choice, self.keeps_linked, self.cover_price)
        search.open(choice.starting_sites(self.hint))
        can_cross = choice.likely_count >= _STATIONS_FOR_CROSSOVER
        for donor in _donors(choice) if can_cross and not task.afresh else ():
            cross(search, donor)
        start = search.opened
        search.improve(work, self.temperature)
        last = search.opened
        search.open(search.best)
        if can_cross and work:
            # A plan that ends worse on the whole is still better here and there.
            cross(search, last)
            if not task.afresh:
                cross(search, start)
        search.report()
        return search

    def _period_by_period(self, task: Task) -> TaskResult:
        """Whenever more money comes free, add the best sites to those that stand by then."""
        problem = task.problem
        study = problem.study
        years = first_years(problem)
        options = np.full((len(study.each_year), len(problem.spots)), CLOSED)
        result = TaskResult(work=scoring_work(study))
        for year in years:
            period = period_from(task, year, options)
            if period.most < period.fewest:
                continue
            reference = task.reference and task.reference.each_year[year]
            partners = tuple(each.each_year[year] for each in task.partners if not year)
            choice = SiteChoice(replace(task, reference=reference, partners=partners), np.zeros(0), period)
            choice.result = result
            search = self.search(choice, task.work // len(years))
            opened = search.opened
            loads = typical_loads(choice.pricing, choice.services[opened], search.state.sites["load"][opened])
            chosen = choose_options(problem.table, period.limits, choice.pricing, choice.kinds[opened], loads)[0]
            options[year:, opened] = np.where(options[year, opened] == CLOSED, chosen, options[year, opened])
        result.plans.append(evaluate(study, problem.plan_of(Solution(options))))
        return result


def _donors(choice: SiteChoice) -> Iterator[Ints]:
    for plan in choice.task.partners:
        donor = choice.sites_of(Draft.of(plan))
        if len(donor) and (donor >= 0).all():
            yield np.sort(donor)
