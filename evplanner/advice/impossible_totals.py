"""Proofs that no plan can hold a limit on a total. Each reads the rows of `scoring.total_limits`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from evplanner.advice.site_bounds import SiteBounds
from evplanner.arrays import Floats, exceeds
from evplanner.messages import msg
from evplanner.model.study import Study
from evplanner.schema.metrics import of_use
from evplanner.scoring.quantities import COVERED_VISITS
from evplanner.scoring.total_limits import WORDING, Threshold, TotalLimit, total_limits
from evplanner.scoring.violation import Violation
from evplanner.wording import counted, exact_figure, figure, figure_beside, named, rounded_outward

_SMALL_NUMBERS = ("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")


def _sites_are(count: int) -> str:
    number = _SMALL_NUMBERS[count] if count < len(_SMALL_NUMBERS) else f"{count:,}"
    return msg("{0} site is", number) if count == 1 else msg("{0} sites are", number)


def impossible_counts(bounds: SiteBounds) -> Iterator[Violation]:
    """More sites must be open than a count allows, or fewer can be than it asks for."""
    study = bounds.study
    for limit in (each for each in total_limits(study) if each.quantity == "stations"):
        members = bounds.members(limit)
        forced = int((bounds.forced & members).sum())
        needed = max(forced, 1) if limit.is_station_count and not study.by_choice else forced
        if limit.most and needed > limit.high:
            existing = int((study.sites.terms.existing & members).sum())
            message = msg("{0}; {1} is {2}.", _why_needed(forced, existing), limit.most.label, exact_figure(limit.high))
            yield Violation(limit.most.name, limit.about_group(message), passes_at=needed)
        usable = int((bounds.usable & members[:-1]).sum())
        is_unlimited = study.anywhere and members[-1]
        if limit.least and limit.low > usable and bounds.usable.any() and not is_unlimited:
            message = msg(
                "{0} open to building; {1} is {2}.", _sites_are(usable), limit.least.label, exact_figure(limit.low)
            )
            yield Violation(limit.least.name, limit.about_group(message), passes_at=usable)


def _why_needed(forced: int, existing: int) -> str:
    if not forced:
        return "The demand needs a station"
    if not existing:
        return msg("{0} required", _sites_are(forced))
    return msg("{0} {1}", _sites_are(forced), "existing" if existing == forced else "required or existing")


def impossible_totals(bounds: SiteBounds) -> Iterator[Violation]:
    """Of every other row. These proofs take for granted that the counts can be met."""
    limits = [limit for limit in total_limits(bounds.study) if limit.quantity != "stations"]
    for limit in limits:
        if limit.is_on_sites:
            yield from _above_the_most(bounds, limit)
    for limit in (*limits, *_implied_by_peak_factor(bounds.study)):
        yield from _below_the_least(bounds, limit)


def _above_the_most(bounds: SiteBounds, limit: TotalLimit) -> Iterator[Violation]:
    if limit.most is None or not bounds.catalogue.complete:
        return
    study = bounds.study
    wording = WORDING[limit.quantity]
    least_of_kinds = [options.built[limit.quantity].min(initial=np.inf) for options in bounds.catalogue.options]
    least_at_site = np.where(bounds.members(limit), bounds.by_site(least_of_kinds), 0.0)
    for_count = bounds.least_total(least_at_site)
    for_districts = 0.0 if study.anywhere else _least_for_districts(bounds, least_at_site)
    for_load = 0.0 if study.by_choice else _least_for_load(bounds, limit)
    if exceeds(for_count, limit.high):
        least = for_count
        is_lone = bounds.fewest == 1 and not study.sites.forced.any()
        several = msg("The {0} that the plan must have {1}", counted(bounds.fewest, "station"), wording.least_of_many)
        what = wording.least_of_one if is_lone else several
    elif exceeds(for_districts, limit.high):
        least = for_districts
        what = msg("The stations that the districts' stations_min ask for {0}", wording.least_of_many)
    elif exceeds(for_load, limit.high):
        least = for_load
        what = msg("Stations that can serve {0} visits a day {1}", figure(study.total_visits), wording.least_of_many)
    else:
        return
    name = "the budget" if limit.most.label == "budget" else limit.most.label
    name = name if limit.most.value == limit.high else "the sum of the budgets up to then"
    message = msg(
        "{0} {1}{2}; {3} is {4}.", what, figure_beside(least, limit.high), wording.unit, name, exact_figure(limit.high)
    )
    passes_at = rounded_outward(max(least, for_load), up=True)
    yield Violation(limit.most.name, limit.about_group(message), passes_at=passes_at)


def _least_for_districts(bounds: SiteBounds, amounts: Floats) -> float:
    """The least sum of an amount for each site, over the fewest stations that the districts ask for."""
    least = float(amounts[bounds.forced].sum())
    for limit in total_limits(bounds.study):
        if limit.least and limit.least.name == "district_stations":
            lacking = int(limit.low) - int((bounds.forced & bounds.members(limit)).sum())
            free = amounts[bounds.available & ~bounds.forced & bounds.members(limit)]
            least += float(np.sort(free)[: max(lacking, 0)].sum())
    return least


def _least_for_load(bounds: SiteBounds, limit: TotalLimit) -> float:
    """What existing stations cannot carry, at the best rate that any new station gives."""
    existing = bounds.study.sites.terms.existing
    rates = []
    for options in bounds.catalogue.options:
        load = bounds.catalogue.most_load(options)
        per_visit = np.divide(options.built[limit.quantity], load, out=np.full(len(load), np.inf), where=load > 0)
        rates.append(per_visit.min(initial=np.inf))
    rate = np.where(bounds.members(limit), bounds.by_site(rates), 0.0)[bounds.available & ~existing].min(initial=np.inf)
    left = bounds.study.total_visits - bounds.most_load[existing].sum()
    return float(left * rate) if left > 0 and np.isfinite(rate) else 0.0


def _implied_by_peak_factor(study: Study) -> Iterator[TotalLimit]:
    """What binds each station's power binds their sum too."""
    if study.settings.peak_factor and not study.by_choice:
        on_all_power = (limit for limit in total_limits(study) if limit.quantity == "kw" and not limit.group)
        needed = Threshold("peak_factor", study.daily_kwh * study.settings.peak_factor)
        yield replace(next(on_all_power, TotalLimit("kw")), least=needed)


def _below_the_least(bounds: SiteBounds, limit: TotalLimit) -> Iterator[Violation]:
    if limit.least is None:
        return
    unit = WORDING[limit.quantity].unit
    need = msg("{0} asks for {1}{2}", limit.least.label, figure(limit.low), unit)
    if limit.quantity == "kw" and not limit.group:
        need += msg(" to deliver {0} kWh a day", figure(bounds.study.daily_kwh))
    if limit.most and exceeds(limit.low, limit.high):
        message = msg("{0}; {1} is {2}.", need, limit.most.name, exact_figure(limit.high))
        yield Violation(limit.most.name, limit.about_group(message), passes_at=rounded_outward(limit.low, up=True))
        return
    if limit.quantity == COVERED_VISITS:
        yield from _uncoverable(bounds, limit, limit.least)
    elif limit.is_on_sites and exceeds(limit.low, most := _most_built(bounds, limit)):
        message = msg("{0}; the most that can be built is {1}{2}.", need, figure(most), unit)
        yield Violation(limit.least.name, limit.about_group(message))


def _most_built(bounds: SiteBounds, limit: TotalLimit) -> float:
    if not bounds.catalogue.complete:
        return np.inf
    most_of_kinds = [options.built[limit.quantity].max(initial=0) for options in bounds.catalogue.options]
    return bounds.greatest_total(np.where(bounds.members(limit), bounds.by_site(most_of_kinds), 0.0))


def _uncoverable(bounds: SiteBounds, limit: TotalLimit, least: Threshold) -> Iterator[Violation]:
    """The group's visits that have no usable site and no rival within their cover radius are too many."""
    study = bounds.study
    uses = range(len(study.each_use)) if limit.use is None else [limit.use]
    members = True if limit.members is None else limit.members
    visits = np.array([members * (study.each_use[use].charge_visits + study.each_use[use].swap_visits) for use in uses])
    left_out = (visits * ~np.array([bounds.coverable[use] for use in uses])).sum(axis=0)
    most = float(visits.sum() - left_out.sum())
    if exceeds(limit.low, most):
        points = tuple(
            study.demand.ids[point] for point in np.argsort(-left_out, kind="stable")[: np.count_nonzero(left_out)]
        )
        use = study.each_use[uses[0]].use
        is_own = use and len(uses) == 1 and use.has_own_radius
        radius = of_use(use.name, "cover_radius") if use and is_own else "cover_radius"
        message = msg(
            "With a station at every site, the coverage is {0}; {1} is {2}. No site is near enough to {3}. Add"
            " sites, or raise {4}.",
            figure_beside(least.as_stated(most), least.value),
            least.label,
            exact_figure(least.value),
            named("point", points),
            radius,
        )
        yield Violation(least.name, limit.about_group(message), points=points)
