"""Which site next: every free site, ranked by what one more station there would add to a plan."""

from dataclasses import dataclass, field

import numpy as np

from evplanner.arrays import Floats, Ints, exceeds
from evplanner.messages import msg
from evplanner.model.equipment import Design
from evplanner.model.study import Study
from evplanner.model.travel import blocks
from evplanner.schema.metrics import METRICS, of_use, use_of, without_use
from evplanner.scoring.additions import MOST_EXACT_SOCKET_SITES, Additions, additions, free_rows, likely_pairs
from evplanner.scoring.best_size import sizing_measure
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranges import kwh_range, station_paybacks
from evplanner.scoring.sums import part_of_sum, sums_of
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
    """The new station's `visits_a_day`, `from_ours`, gain, payback and kWh, with ranges; the change of metrics."""
    breaks: tuple[tuple[str, ...], ...] = ()
    """For each site, the limits on totals and on spacing that the plan would break with it."""
    ranked_by: str = "profit"

    @property
    def gains(self) -> Floats:
        """By how much each site improves the metric that ranks them."""
        return -METRICS[self.ranked_by].sign * self.figures[self.ranked_by] if len(self.rows) else np.zeros(0)


def _ranking_metric(study: Study) -> str:
    objectives = study.settings.objectives
    is_clear = len(objectives) == 1 or bool(study.uses)
    return objectives[0] if is_clear and without_use(objectives[0]) in _RANKING_METRICS else sizing_measure(study)


def _counted(traffic: Traffic) -> list[Traffic]:
    """The uses that the ranking's metric counts."""
    use = use_of(_ranking_metric(traffic.study))
    return [each for each in traffic.each_use if use in ("", each.study.use_name)]


def _why_none(evaluation: Evaluation, most_pairs: float) -> str:
    traffic = evaluation.traffic
    if traffic.study.has_swap_demand:
        return "Sites are not ranked one by one where vehicles swap batteries. Try a station under What if."
    if traffic.stranded.any() or np.isinf(traffic.queues.wait).any():
        return "Sites can be ranked once every visit has a station, and no queue is without end."
    if not any(len(free_rows(use)) for use in _counted(traffic)):
        return "No site is free."
    if sum(map(likely_pairs, _counted(traffic))) > most_pairs:
        return "The study is too large to rank every site here."
    return ""


def next_sites(evaluation: Evaluation, most_pairs: float = MOST_PAIRS) -> NextSites:
    """Each site is tried alone, so the figures of two neighbours do not add up. Over years, in the last."""
    if reason := _why_none(evaluation, most_pairs):
        return NextSites(reason)
    traffic = evaluation.traffic
    study = traffic.study
    name = _ranking_metric(study)
    money = _money_left(traffic)
    uses = _counted(traffic)
    # A use with no cover radius adds nothing to coverage, and has no such metric to be sized by.
    measures = [without_use(name) if without_use(name) in sums_of(use.study) else "investment" for use in uses]
    found = [additions(use, measure, money) for use, measure in zip(uses, measures, strict=True)]
    by_use = [_figures(study, use.study, each, name) for use, each in zip(uses, found, strict=True)]
    figures = {column: np.concatenate([each[column] for each in by_use]) for column in by_use[0]}
    rows = np.concatenate([each.rows for each in found])
    designs = [study.equipment.design(each.designs, index) for each in found for index in range(len(each.rows))]
    breaks = [names for use, each in zip(uses, found, strict=True) for names in _broken_limits(traffic, use, each)]
    loss = METRICS[name].sign * figures[name]
    is_too_dear = exceeds(figures["investment"], money[rows])
    for_the_money = loss / np.where(is_too_dear & (loss < 0), figures["investment"], 1.0)
    order = np.lexsort((figures["investment"], for_the_money, is_too_dear & (loss < 0), loss >= 0))
    note = msg(
        "Each site is added alone, at its best size for {0}, and ranked by it. Neighbours compete, so their "
        "figures do not add up.",
        name,
    )
    if is_too_dear.any():
        note += " Sites that cost more than the money that is left come later, by their gain for the money."
    if any(use.study.has_sockets and len(free_rows(use)) > MOST_EXACT_SOCKET_SITES for use in uses):
        note += " New sockets serve at least the visits that are shown."
    if evaluation.years:
        note += msg(" They are those of {0}, for a station that opens then.", evaluation.study.years[-1].year)
    if left_out := sum(len(free_rows(use)) for use in uses) - len(order):
        note += msg(" Left out, since no design there can carry the load: {0}.", counted(left_out, "site"))
    return NextSites(
        note,
        rows[order],
        tuple(designs[index] for index in order.tolist()),
        {column: values[order] for column, values in figures.items()},
        tuple(breaks[index] for index in order.tolist()),
        name,
    )


def _money_left(traffic: Traffic) -> Floats:
    """At each row of Sites, by the tightest of the budgets that count it."""
    money = np.full(len(traffic.study.sites), np.inf)
    for limit in total_limits(traffic.study):
        if limit.quantity == "investment" and limit.most:
            members = slice(None) if limit.members is None else limit.members[:-1]
            money[members] = np.minimum(money[members], max(limit.high - traffic.total(limit), 0.0))
    return money


def _figures(study: Study, use: Study, found: Additions, ranked_by: str) -> dict[str, Floats]:
    visits = found.own["arriving_visits"]
    won = np.divide(found.change["arriving_visits"], visits, out=np.ones(len(visits)), where=visits > 0)
    gain = part_of_sum(use, "margin", found.change) - part_of_sum(use, "running_cost", found.change)
    change = {of_use(use.use_name, name) if study.uses else name: amounts for name, amounts in found.change.items()}
    investment = found.own["investment"]
    changed = [ranked_by, "profit", "market_share", "user_cost"] if study.by_choice else [ranked_by, "user_cost"]
    whose = use_of(ranked_by)
    changed += [of_use(whose, "coverage") if whose else "coverage"] * study.use_named(whose).has_cover_radius
    figures = {name: part_of_sum(study, name, change) for name in changed}
    figures |= {"visits_a_day": visits, "investment": investment}
    if study.by_choice:
        figures["from_ours"] = np.clip(1 - won, 0, 1)
        figures["yearly_gain"] = gain
        running = part_of_sum(use, "running_cost", found.change)
        # A new site's load is not worked out here, and sockets are sized to be full.
        load = float(use.has_sockets)
        figures |= station_paybacks(use, investment, gain, running, load)
        figures["kwh_a_day"] = found.own["served_visits"] * use.settings.visit_kwh
        figures |= kwh_range(use, figures["kwh_a_day"], load)
    return figures


def _broken_limits(whole: Traffic, traffic: Traffic, found: Additions) -> list[tuple[str, ...]]:
    study = traffic.study
    broken = []
    for limit in total_limits(whole.study):
        if limit.is_on_sites and limit.most:
            added = found.own[limit.quantity] * (True if limit.members is None else limit.members[found.rows])
            broken.append((limit.most.name, (added > 0) & exceeds(whole.total(limit) + added, limit.high)))
    if study.settings.min_spacing is not None and len(traffic.spots):
        spots = study.sites.spots(found.rows)
        between = study.travel.between
        some = (spots[rows] for rows in blocks(np.arange(len(spots)), len(traffic.spots)))
        km = [np.minimum(between(each, traffic.spots), between(traffic.spots, each).T).min(axis=1) for each in some]
        broken.append(("min_spacing", exceeds(study.settings.min_spacing, np.concatenate([[], *km]))))
    if (least := study.settings.station_vehicles_min) and not study.has_sockets:
        vehicles = found.own["arriving_visits"] / study.settings.visits_per_vehicle
        broken.append(("station_vehicles_min", exceeds(least, vehicles)))
    return [tuple(dict.fromkeys(name for name, where in broken if where[site])) for site in range(len(found.rows))]
