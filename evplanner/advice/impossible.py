"""Proofs, before any search, that no plan can hold the limits. Finding none does not prove that a plan exists."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from evplanner.advice.impossible_totals import impossible_counts, impossible_totals
from evplanner.advice.site_bounds import SiteBounds
from evplanner.advice.unreachable import out_of_reach
from evplanner.arrays import exceeds
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.scoring.limits import in_use
from evplanner.scoring.spacing import too_close
from evplanner.scoring.station_gaps import StationGaps
from evplanner.scoring.total_limits import has_city_limits
from evplanner.scoring.violation import Violation, in_year
from evplanner.wording import counted, exact_figure, figure, figure_beside, listing, named, rounded_outward

_LIMITS_ON_LOAD = ("station_vehicles_max", "max_wait", "max_peak_wait", "peak_factor")


def why_impossible(study: Study) -> list[Violation]:
    """Each proof that was found, with names and numbers."""
    if not has_city_limits(study):
        return _in_one_year(study)
    # A proof's own value only makes that one reason fall away, and a city has many limits that bear on each other.
    return [replace(proof, passes_at=None) for proof in (_year_by_year(study) if study.years else _in_one_year(study))]


def _year_by_year(study: Study) -> list[Violation]:
    """A proof that is the same in several years stands once, under the latest."""
    proofs: dict[tuple[str, str], Violation] = {}
    for year, phase in zip(study.years, study.phases, strict=True):
        proofs |= {
            (proof.limit, proof.message): in_year(year.year, proof)
            for proof in _in_one_year(_at_best_prices(study, phase))
        }
    return list(proofs.values())


def _at_best_prices(study: Study, phase: Study) -> Study:
    """What stands in a year may have been paid for in any up to it."""
    assert phase.phase is not None
    listed = phase.phase.listed
    cheapest = min(each.cost_factor for each in study.years if each.year <= listed.year)
    return replace(phase, phase=replace(phase.phase, listed=replace(listed, cost_factor=cheapest)))


def _in_one_year(study: Study) -> list[Violation]:
    bounds = SiteBounds(study)
    # The later proofs take for granted that there are stations, and as many as the counts ask for.
    first = [*_unbuildable(bounds), *impossible_counts(bounds), *_no_site(bounds), *_too_few_vehicles(bounds)]
    too_near = (in_use(use, proof) for use in study.each_use for proof in _forced_spacing(use))
    return first or [*impossible_totals(bounds), *_capacity(bounds), *too_near, *out_of_reach(bounds)]


def _limits_on_room(study: Study) -> tuple[str, str]:
    """The limit that leaves a site no design, and the columns to blame."""
    terms = study.sites.terms
    if np.isinf(terms.max_chargers).all():
        return "max_kw", "max_kw"
    return ("chargers", "max_chargers") if np.isinf(terms.max_kw).all() else ("max_kw", "max_kw and max_chargers")


def _unbuildable(bounds: SiteBounds) -> Iterator[Violation]:
    sites = bounds.study.sites
    unbuildable = [sites.ids[row] for row in np.flatnonzero(sites.forced & ~bounds.usable)]
    if unbuildable:
        limit, columns = _limits_on_room(bounds.study)
        message = msg(
            "There must be a station at {0}, but no design there fits within {1}.", named("site", unbuildable), columns
        )
        yield Violation(limit, message, sites=tuple(unbuildable))


def _no_site(bounds: SiteBounds) -> Iterator[Violation]:
    study = bounds.study
    if not study.anywhere and not bounds.usable.any() and bounds.fewest:
        limit, columns = _limits_on_room(study)
        message = msg("No site can take a station: each is excluded, or no design fits within its {0}.", columns)
        yield Violation("status" if study.sites.excluded.all() else limit, message)
    if study.charge_visits.any() and not study.by_choice and not bounds.can_charge.any():
        yield Violation("assignment", "There are vehicles that charge, and no site can take a charging station.")


def _too_few_vehicles(bounds: SiteBounds) -> Iterator[Violation]:
    study = bounds.study
    least = study.settings.station_vehicles_min
    new = bounds.fewest - int(study.sites.terms.existing.sum())
    vehicles = study.total_visits / study.settings.visits_per_vehicle
    if least and not study.uses and new > 0 and exceeds(new * least, vehicles):
        message = msg(
            "The plan needs {0}, and there are {1} vehicles in all; station_vehicles_min is {2}.",
            counted(new, "new station"),
            figure(vehicles),
            exact_figure(least),
        )
        yield Violation("station_vehicles_min", message, passes_at=rounded_outward(vehicles / new, up=False))


def _under_limits_on_load(study: Study) -> str:
    """Such as ' under max_wait = 5', or nothing."""
    limits = {name: getattr(study.settings, name) for name in _LIMITS_ON_LOAD}
    held = listing([msg("{0} = {1}", name, exact_figure(value)) for name, value in limits.items() if value is not None])
    return msg(" under {0}", held) if held else ""


def _capacity(bounds: SiteBounds) -> Iterator[Violation]:
    study = bounds.study
    if not bounds.catalogue.complete or study.by_choice:
        return
    most = bounds.greatest_total(bounds.most_load)
    under = _under_limits_on_load(study)
    if exceeds(study.total_visits, most):
        is_capped = bounds.most < (np.inf if study.anywhere else bounds.usable.sum())
        who = msg("With stations_max at {0}", bounds.most) if is_capped else "With every site built to its largest"
        message = msg(
            "{0}, capacity is {1} visits a day{2}, and demand is {3}.",
            who,
            figure_beside(most, study.total_visits),
            under,
            figure_beside(study.total_visits, most),
        )
        yield Violation("capacity", message)
        return
    largest = float(bounds.most_load[bounds.available].max(initial=0))
    heavy = np.flatnonzero(exceeds(study.charge_visits, largest))
    if len(heavy):
        points = tuple(study.demand.ids[point] for point in heavy[np.argsort(-study.charge_visits[heavy])])
        message = msg(
            "Point {0} makes {1} visits a day ({2} vehicles), all to one station, and the largest has a "
            "capacity of {3} visits{4}. Split {5}, or allow larger stations.",
            points[0],
            figure_beside(study.charge_visits.max(), largest),
            figure(study.demand.vehicles.max()),
            figure(largest),
            under,
            named("point", points),
        )
        yield Violation("capacity", message, points=points)


def _forced_spacing(study: Study) -> Iterator[Violation]:
    limit = study.settings.min_spacing
    rows = np.flatnonzero(study.sites.forced)
    if limit is None or len(rows) < 2:
        return
    gaps = StationGaps(study.travel, study.sites.spots(rows))
    names = [study.sites.ids[row] for row in rows]
    for broken in too_close(gaps, study.sites.terms.existing[rows], names, limit, study.settings.length_unit):
        yield Violation(
            broken.limit, msg("{0} Both must be open.", broken.message), 1.0, broken.passes_at, broken.sites
        )
