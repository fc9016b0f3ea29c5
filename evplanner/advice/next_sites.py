"""Which site next: every free site, ranked by what one more station there would add to a plan."""

from dataclasses import dataclass, field

import numpy as np

from evplanner.arrays import Floats, Ints, exceeds
from evplanner.model.equipment import Design
from evplanner.model.study import Study
from evplanner.model.travel import blocks
from evplanner.schema.metrics import METRICS
from evplanner.scoring.additions import Additions, additions, free_rows, likely_pairs
from evplanner.scoring.best_size import sizing_measure
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.returns import payback_years
from evplanner.scoring.sums import part_of_sum
from evplanner.scoring.total_limits import total_limits
from evplanner.scoring.traffic import Traffic
from evplanner.wording import counted

MOST_PAIRS = 50_000_000
"""Of a site and a demand point that it could draw. So many take about a minute."""
_RANKING_METRICS = (
    "profit",
    "total_cost",
    "user_cost",
    "margin",
    "market_share",
    "energy",
    "coverage",
    "unserved_share",
)


@dataclass(frozen=True, eq=False)
class NextSites:
    """The sites, best first, each with its best design. Where there are none, `note` says why."""

    note: str
    """How they are ranked, in sentences."""
    rows: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    """Of Sites."""
    designs: tuple[Design, ...] = ()
    figures: dict[str, Floats] = field(default_factory=dict)
    """The new station's `visits_a_day`, `from_ours`, `yearly_gain` and `payback_years`; the change of metrics."""
    breaks: tuple[tuple[str, ...], ...] = ()
    """For each site, the limits on totals and on spacing that the plan would break with it."""
    ranked_by: str = "profit"

    @property
    def gains(self) -> Floats:
        """By how much each site improves the metric that ranks them."""
        return -METRICS[self.ranked_by].sign * self.figures[self.ranked_by] if len(self.rows) else np.zeros(0)


def _ranking_metric(study: Study) -> str:
    objectives = study.settings.objectives
    return objectives[0] if len(objectives) == 1 and objectives[0] in _RANKING_METRICS else sizing_measure(study)


def _why_none(evaluation: Evaluation, most_pairs: float) -> str:
    traffic = evaluation.traffic
    if traffic.study.has_swap_demand:
        return "Sites are not ranked one by one where vehicles swap batteries. Try a station under What if."
    if traffic.stranded.any() or np.isinf(traffic.queues.wait).any():
        return "Sites can be ranked once every visit has a station, and no queue is without end."
    if not len(free_rows(traffic)):
        return "No site is free."
    if likely_pairs(traffic) > most_pairs:
        return "The study is too large to rank every site here."
    return ""


def next_sites(evaluation: Evaluation, most_pairs: float = MOST_PAIRS) -> NextSites:
    """Each site is tried alone, so the figures of two neighbours do not add up. Over years, in the last."""
    if reason := _why_none(evaluation, most_pairs):
        return NextSites(reason)
    traffic = evaluation.traffic
    study = traffic.study
    found = additions(traffic)
    name = _ranking_metric(study)
    figures = _figures(study, found, name)
    order = np.argsort(METRICS[name].sign * figures[name], kind="stable")
    breaks = _broken_limits(traffic, found)
    note = (
        f"Each site is added alone, at its best size for {sizing_measure(study)}, and ranked by {name}. "
        "Neighbours compete, so their figures do not add up."
    )
    if evaluation.years:
        note += f" They are those of {evaluation.study.years[-1].year}, for a station that opens then."
    if left_out := len(free_rows(traffic)) - len(order):
        note += f" Left out, since no design there can carry the load: {counted(left_out, 'site')}."
    return NextSites(
        note,
        found.rows[order],
        tuple(study.equipment.design(found.designs, index) for index in order.tolist()),
        {column: values[order] for column, values in figures.items()},
        tuple(breaks[index] for index in order.tolist()),
        name,
    )


def _figures(study: Study, found: Additions, ranked_by: str) -> dict[str, Floats]:
    visits = found.own["arriving_visits"]
    won = np.divide(found.change["arriving_visits"], visits, out=np.ones(len(visits)), where=visits > 0)
    gain = part_of_sum(study, "margin", found.change) - part_of_sum(study, "running_cost", found.change)
    investment = found.own["investment"]
    changed = [ranked_by, "profit", "market_share", "user_cost"] if study.by_choice else [ranked_by, "user_cost"]
    changed += ["coverage"] * study.has_cover_radius
    figures = {name: part_of_sum(study, name, found.change) for name in changed}
    figures |= {"visits_a_day": visits, "investment": investment}
    if study.by_choice:
        figures["from_ours"] = np.clip(1 - won, 0, 1)
        figures["yearly_gain"] = gain
        figures["payback_years"] = np.array(list(map(payback_years, investment, gain)))
    return figures


def _broken_limits(traffic: Traffic, found: Additions) -> list[tuple[str, ...]]:
    study = traffic.study
    broken = []
    for limit in total_limits(study):
        if limit.is_on_sites and limit.most:
            added = found.own[limit.quantity] * (True if limit.members is None else limit.members[found.rows])
            broken.append((limit.most.name, (added > 0) & exceeds(traffic.total(limit) + added, limit.high)))
    if study.settings.min_spacing is not None and len(traffic.spots):
        spots = study.sites.spots(found.rows)
        between = study.travel.between
        some = (spots[rows] for rows in blocks(np.arange(len(spots)), len(traffic.spots)))
        km = [np.minimum(between(each, traffic.spots), between(traffic.spots, each).T).min(axis=1) for each in some]
        broken.append(("min_spacing", exceeds(study.settings.min_spacing, np.concatenate([[], *km]))))
    if least := study.settings.station_vehicles_min:
        vehicles = found.own["arriving_visits"] / study.settings.visits_per_vehicle
        broken.append(("station_vehicles_min", exceeds(least, vehicles)))
    return [tuple(dict.fromkeys(name for name, where in broken if where[site])) for site in range(len(found.rows))]
