"""Each station's part of a plan's gain, and where its trade comes from."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import TINY, TOLERANCE, Bools, Floats, Ints, sum_by
from evplanner.model.attraction import log_sum, share_of
from evplanner.model.study import Study
from evplanner.scoring.choice import ShareBlock, share_blocks
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.flows import Passing
from evplanner.scoring.per_study import per_study
from evplanner.scoring.redirection import served_visits
from evplanner.scoring.returns import plan_of_nothing
from evplanner.scoring.sums import part_of_sum
from evplanner.scoring.traffic import Traffic, run_traffic
from evplanner.scoring.visit_shares import Sources, VisitShares, sources_of

SOURCES = ("from_rivals", "from_ours", "from_elsewhere", "from_unserved")


class _Before(NamedTuple):
    """The existing stations when nothing is built."""

    rows: Ints
    visits: Floats
    margin: Floats
    shares: VisitShares


def earning_visits(traffic: Traffic) -> Floats:
    """The visits a day that each station can serve, also where it is overloaded."""
    return traffic.by_station(lambda use: served_visits(use, np.arange(len(use.spots)), use.visits))


def _margins(traffic: Traffic) -> Floats:
    return part_of_sum(traffic.study, "margin", {"served_visits": earning_visits(traffic)})


@per_study
def _before(study: Study) -> _Before:
    traffic = run_traffic(study, plan_of_nothing(study))
    return _Before(traffic.spots.rows, traffic.visits, _margins(traffic), sources_of(traffic).shares)


def station_gains(evaluation: Evaluation, sources: Sources) -> Floats:
    """Each station's rise in margin, less its running cost, in money a year. They add up to the plan's yearly gain.

    What an existing station loses is charged to the new and enlarged ones that take its visits, so one that stays as
    it is gains 0. `sources` are the plan's own.
    """
    traffic = evaluation.traffic
    study = traffic.study
    standing = study.sites.terms.standing
    built = np.array([station.design != standing[station.row] for station in evaluation.plan.stations], dtype=bool)
    gains = _margins(traffic)
    if study.sites.terms.existing.any() and built.any():
        gains = _net_of_existing(traffic, sources, gains, built)
    return np.where(built, gains - part_of_sum(study, "running_cost", traffic.built), 0.0)


def _net_of_existing(traffic: Traffic, sources: Sources, margins: Floats, built: Bools) -> Floats:
    study = traffic.study
    before = _before(study)
    index_of = {row: index for index, row in enumerate(traffic.spots.rows.tolist())}
    # An existing station that the plan leaves out has the last entry, with nothing in it.
    now = np.array([index_of.get(row, -1) for row in before.rows.tolist()], dtype=np.int64)
    is_passive = ~np.append(built, False)[now]
    loss = is_passive * (before.margin - np.append(margins, 0)[now])
    visits_lost = before.visits - np.append(traffic.visits, 0)[now]
    loss_a_visit = np.divide(loss, visits_lost, out=np.zeros(len(loss)), where=visits_lost > 0)
    weighted = before.shares.share * loss_a_visit[before.shares.station]
    loss_at_point = sum_by(before.shares.point, weighted, len(sources.visits))
    shares = sources.shares
    visits = sources.visits[shares.point] * shares.share
    charges = _new_part(traffic, built) * sum_by(shares.station, visits * loss_at_point[shares.point], len(built))
    # Where growth or directing leaves a remainder, it goes by visits.
    weights = built * traffic.visits if traffic.visits[built].any() else built.astype(float)
    charges += (loss.sum() - charges.sum()) * weights / weights.sum()
    gains = margins - charges
    gains[now[~is_passive]] -= before.margin[~is_passive]
    return gains


def _new_part(traffic: Traffic, built: Bools) -> Floats:
    """The share of each station's visits that come for what is new there."""
    terms = traffic.study.sites.terms
    rows = traffic.spots.rows
    grown = built & terms.existing[rows] & (traffic.designs.kw > 0)
    part = (built & ~terms.existing[rows]).astype(float)
    if traffic.study.by_choice:
        stood = traffic.study.equipment.tabulate([design for row in rows[grown] if (design := terms.standing[row])])
        old_size = np.minimum(stood.pull / traffic.designs.pull[grown], 1)
        part[grown] = 1 - old_size**traffic.study.settings.size_weight
    return part


def trade_sources(traffic: Traffic) -> dict[str, Floats]:
    """Under choice, where each station's visits would go without it, as shares under the names of SOURCES.

    At sockets that hangs on who parks where, so they are NaN.
    """
    study = traffic.study
    if study.has_sockets:
        return dict.fromkeys(SOURCES, np.full(len(traffic.spots), np.nan))
    competition = study.attraction.competition
    visits = np.zeros((len(SOURCES), len(traffic.spots)))
    for block in share_blocks(study, traffic.spots, traffic.designs.pull):
        points = block.trips.points
        ours = _of_the_others(block)
        rivals = competition.rivals[points, None]
        elsewhere = competition.elsewhere[points, None]
        total = np.logaddexp2(np.logaddexp2(ours, rivals), elsewhere)
        has_other = np.isfinite(ours) | np.isfinite(rivals)
        parts = [has_other * share_of(pull, total) for pull in (rivals, ours, elsewhere)]
        parts.append(np.where(has_other, 0.0, 1.0))
        coming = study.charge_visits[points, None] * block.shares
        visits[:, block.trips.spots] += [(coming * part).sum(axis=0) for part in parts]
    if traffic.shares and traffic.shares.passing:
        visits = _with_passing(traffic, traffic.shares.passing, visits)
    shares = np.divide(visits, traffic.visits, out=np.zeros(visits.shape), where=traffic.visits > 0)
    return dict(zip(SOURCES, shares, strict=True))


def _with_passing(traffic: Traffic, passing: Passing, local: Floats) -> Floats:
    """The visits by source. Those that a station brings into the market count in full, up to all that it gets."""
    study = traffic.study
    ours = passing.to_station
    others = np.maximum([np.full(len(ours), 1 - ours.sum()), ours.sum() - ours], 0)
    pooled = (study.charge_visits @ passing.of_point) * ours * others / np.maximum(others.sum(axis=0), TOLERANCE)
    taken = (1 - study.settings.passing_share) * local[:2] + pooled
    new = np.minimum(local[2:].sum(axis=0), traffic.visits)
    parts = (taken, traffic.visits - new), (local[2:], new)
    return np.vstack([part * total / np.maximum(part.sum(axis=0), TINY) for part, total in parts])


def _of_the_others(block: ShareBlock) -> Floats:
    """By point and station, the logarithm of the pulls of all our other stations."""
    all_ours = log_sum(block.log_pulls)[:, None]
    with np.errstate(divide="ignore"):
        others = all_ours + np.log2(np.maximum(1 - share_of(block.log_pulls, all_ours), 0))
    # Taking the strongest from the sum could leave only rounding, so the rest are added up for it.
    each = np.arange(len(others))
    strongest = block.log_pulls.argmax(axis=1)
    weaker = block.log_pulls.copy()
    weaker[each, strongest] = -np.inf
    others[each, strongest] = log_sum(weaker)
    return others
