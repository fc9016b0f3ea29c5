"""Stations placed anywhere: each task gets its own candidate places, and ends by moving stations continuously."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import TINY, Floats, Ints
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE, NO_STATION, Spots
from evplanner.scoring.assignment import rule_of
from evplanner.scoring.evaluator import Evaluation
from solvers.problem.kernels.quantities import HOURS, KM
from solvers.problem.rows import objective_for
from solvers.problem.sizing import Draft, draft_services
from solvers.search.task import Task

# Of the sites, and of the demand points, so many are candidates: a fixed number, or more for many stations.
_FEW_PLACES = 700
_PLACES_A_STATION = 6
# Random places: a few, and two for each station.
_RANDOM_PLACES = 20
# Places scattered around the best plan's stations: so many in all, within these bounds for each.
_SCATTERED_PLACES = 300
_SCATTERED_A_STATION = (3, 30)
# How far they scatter, as powers of ten of the width of a station's area.
_SCATTER_POWERS = (-3.5, -0.5)
# Relays for the limits on layout, at these shares of the way from one station to another.
_RELAYS = 100
_RELAY_SHARES = (1 / 2, 1 / 3, 1 / 4, 1 / 8)

_EXTRA_LIST_LENGTH = 16
_ROUNDS = 12
_STEPS_A_ROUND = 12
# A station that starts on a client would never leave it, so distances are blurred: by this share of the mean trip at
# first, and by half as much at each step.
_FIRST_BLUR = 0.1
_LEAST_BLUR_KM = 1e-12
# Weiszfeld's steps fall short, and converge sooner when lengthened.
_OVER_RELAXATION = 1.4


def with_drawn_places(task: Task) -> Task:
    """Return the task on candidate places of its own."""
    problem = task.problem
    study = problem.study
    known = [task.reference, *task.partners] if task.reference else []
    stations = (
        len(known[0].plan.stations)
        if known
        else problem.estimates.likely_count(objective_for(study, task.goal.weights))
    )
    spots = _candidate_spots(study, problem.estimates.rows, known, stations, np.random.default_rng(task.seed))
    width = problem.full_width * len(spots) // len(study.demand) + _EXTRA_LIST_LENGTH
    return replace(task, problem=problem.on(spots, width))


def _candidate_spots(
    study: Study, sites: Ints, known: Sequence[Evaluation], stations: int, rng: np.random.Generator
) -> Spots:
    """Sites and demand points, the stations of known plans, and places around and between the first plan's."""
    low, high = study.demand.extent

    def sample(count: int) -> Ints:
        return np.sort(rng.permutation(count)[: max(_FEW_PLACES, _PLACES_A_STATION * stations)])

    rows = [sites[sample(len(sites))], np.flatnonzero(study.sites.forced)]
    places = [rng.uniform(low, high, (_RANDOM_PLACES + 2 * stations, 2))]
    if study.sites.listed:
        places.append(study.demand.xy[sample(len(study.demand))])
    for plan in known:
        spots = plan.traffic.spots
        rows.append(spots.rows[spots.rows != NO_SITE])
        places.append(spots.xy[spots.rows == NO_SITE])
    if known:
        places += _places_near(study, known[0].traffic.spots.xy, rng)
    on_sites = np.unique(np.concatenate(rows))
    off_sites = np.unique(np.clip(np.concatenate(places), low, high), axis=0)
    return Spots(
        np.append(on_sites, np.full(len(off_sites), NO_SITE)), np.vstack([study.sites.xy[on_sites], off_sites])
    )


def _places_near(study: Study, xy: Floats, rng: np.random.Generator) -> list[Floats]:
    centres = np.repeat(xy, np.clip(_SCATTERED_PLACES // len(xy), *_SCATTERED_A_STATION), axis=0)
    area_width = np.ptp(study.demand.extent, axis=0).max() / np.sqrt(len(xy))
    offsets = rng.normal(size=centres.shape) * area_width
    places = [centres + offsets * 10 ** rng.uniform(*_SCATTER_POWERS, (len(centres), 1))]
    if study.settings.limits_layout:
        one, other = xy[rng.integers(len(xy), size=(2, _RELAYS))]
        places.append(one + (other - one) * rng.choice(_RELAY_SHARES, (_RELAYS, 1)))
    return places


def recentred(study: Study, prices: Floats, draft: Draft, signal: Floats) -> Draft:
    """Move each free station to the median of its clients, assign again, and repeat (Cooper; Weiszfeld)."""
    geometry = study.travel.geometry
    spots = draft.spots
    free = (spots.rows == NO_SITE) | (not study.sites.listed)
    price_a_km = prices[KM] + prices[HOURS] * study.travel.pace
    services = draft_services(study, draft, np.full(len(spots), np.inf))
    weights = np.concatenate([service.visits * (price_a_km if price_a_km.any() else 1.0) for service in services])
    points = np.tile(geometry.embed(study.demand.xy), (len(services), 1))
    before = np.zeros(0, dtype=np.int64)
    for _ in range(_ROUNDS):
        station = np.concatenate([rule_of(study).trips(study, each._replace(spots=spots)).station for each in services])
        if signal[0] >= 1 or np.array_equal(station, before):
            break
        before = station
        served = station != NO_STATION
        moved = _medians(geometry.embed(spots.xy), points[served], weights[served], station[served])
        xy = np.where(free[:, None], np.clip(geometry.unembed(moved), *study.demand.extent), spots.xy)
        spots = Spots(np.where(free, NO_SITE, spots.rows), xy)
    return draft._replace(spots=spots, loads=None)


def _medians(centres: Floats, points: Floats, weights: Floats, station: Ints) -> Floats:
    def total(values: Floats) -> Floats:
        return np.bincount(station, values, len(centres)).astype(float)

    gaps = np.linalg.norm(points - centres[station], axis=1)
    mean_gap = total(gaps * weights) / np.maximum(total(weights), TINY)
    blur = _FIRST_BLUR * mean_gap[station] + _LEAST_BLUR_KM
    for _ in range(_STEPS_A_ROUND):
        offsets = points - centres[station]
        pulls = weights / np.sqrt((offsets**2).sum(axis=1) + blur**2)
        step = np.column_stack([total(pulls * axis) for axis in offsets.T])
        centres = centres + _OVER_RELAXATION * step / np.maximum(total(pulls), TINY)[:, None]
        blur = blur / 2 + _LEAST_BLUR_KM
    return centres
