"""Warnings about a plan that holds its limits, but only just, or at a price that its cost does not show."""

import functools
from collections.abc import Callable, Iterator

import numpy as np

from evplanner.advice.break_even import uses_left_to_rivals, why_nothing_is_built
from evplanner.advice.too_good import too_good_to_be_true
from evplanner.arrays import Bools, exceeds
from evplanner.messages import msg
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import TARGETS
from evplanner.schema.units import Unit, shown_unit
from evplanner.scoring.assignment import rule_of
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.limits import station_limits
from evplanner.scoring.returns import returns_of
from evplanner.scoring.station_gaps import StationGaps
from evplanner.scoring.total_limits import Threshold, TotalLimit, total_limits
from evplanner.scoring.violation import of_its_use
from evplanner.wording import dated, figure, listing, named

# A figure within this share of its limit presses against it.
_CLOSE = 0.02
_AS_IT_IS = Unit("")
_LONG_UNPRICED_WAIT_MINUTES = 10.0
_LONG_WAIT_MINUTES = 60.0
MANY_LOST = 0.05
"""The share of visits turned away above which a planner is told."""


def plan_cautions(evaluation: Evaluation) -> list[str]:
    """What must be read with the plan's headline: why it builds nothing, or that it is too good to be true."""
    return [*why_nothing_is_built(evaluation), *uses_left_to_rivals(evaluation), *too_good_to_be_true(evaluation)]


def plan_warnings(evaluation: Evaluation) -> list[str]:
    """Sentences on limits and on service, each with what could be changed."""
    found = [*_against_cells(evaluation), *_in_latest_year(evaluation, _against_totals)]
    broken = {violation.limit for violation in evaluation.violations}
    for use in evaluation.each_use:
        checks = (functools.partial(_against_settings, broken), _against_sites, _service, _direction)
        found += (of_its_use(use.study, text) for check in checks for text in _in_latest_year(use, check))
    return found


def _in_latest_year(evaluation: Evaluation, check: Callable[[Evaluation], Iterator[str]]) -> list[str]:
    """Over years, what the check says of the latest one that it has something to say of."""
    for listed, year in reversed(list(zip(evaluation.study.years, evaluation.years, strict=True))):
        if found := [dated(listed.year, text) for text in check(year)]:
            return found
    return [] if evaluation.years else list(check(evaluation))


def _presses(name: str, value: float, limit: float, unit: Unit = _AS_IT_IS) -> str:
    return msg(
        "The plan presses against {0}: {1} against {2}. Easing it may give a better plan.",
        name,
        figure(value / unit.size),
        unit.exact(limit),
    )


def _against_totals(evaluation: Evaluation) -> Iterator[str]:
    for limit, threshold, value in _tight_totals(evaluation):
        if threshold.entry is None:
            yield limit.about_group(_presses(threshold.name, value, threshold.value))


def _against_cells(evaluation: Evaluation) -> Iterator[str]:
    """One sentence for each column of Districts, Substations or Years, however many of its rows are tight."""
    tight = (each for year in evaluation.each_year for each in _tight_totals(year))
    # A district often has just its fewest stations with no limit at all.
    entries = (threshold.entry for _, threshold, _ in tight if threshold.label != "stations_min")
    rows_of: dict[tuple[str, str], list[str]] = {}
    for sheet, row, column in dict.fromkeys(filter(None, entries)):
        rows_of.setdefault((sheet, column), []).append(row)
    for (sheet, column), rows in rows_of.items():
        if sheet == TARGETS.name:
            yield msg("The plan only just meets its target for {0}. Easing it may give a better plan.", listing(rows))
            continue
        yield msg(
            "The plan presses against {0} in {1}, for {2}. Easing it may give a better plan.",
            column,
            sheet,
            listing(rows),
        )


def _tight_totals(evaluation: Evaluation) -> Iterator[tuple[TotalLimit, Threshold, float]]:
    """Each with the plan's value, in the unit in which the limit is stated."""
    for limit in total_limits(evaluation.traffic.study):
        is_count = limit.quantity == "stations"
        if is_count and limit.low == limit.high:
            # A fixed count is the question that was asked, and no hindrance.
            continue
        total = evaluation.traffic.total(limit)
        broken = list(limit.broken_by(total))
        for threshold in (limit.most, limit.least):
            if threshold is None or not threshold.value or threshold in broken:
                continue
            value = threshold.as_stated(total)
            if abs(value - threshold.value) <= (0 if is_count else _CLOSE * threshold.value):
                yield limit, threshold, value


def _against_settings(broken: set[str], evaluation: Evaluation) -> Iterator[str]:
    for name, value in _tightest_values(evaluation).items():
        limit = getattr(evaluation.traffic.study.settings, name)
        if limit and name not in broken and abs(value - limit) <= _CLOSE * limit:
            unit = shown_unit(SETTINGS[name].unit, evaluation.traffic.study.settings.units)
            yield _presses(name, value, limit, unit)


def _tightest_values(evaluation: Evaluation) -> dict[str, float]:
    """For each setting that limits trips, single stations or their layout, the value at which the plan just passes."""
    traffic = evaluation.traffic
    study = traffic.study
    values = {"max_distance": evaluation.metrics["worst_distance"]}
    for limit in station_limits(traffic):
        if np.ndim(limit.limit) == 0:
            values[limit.name] = limit.values.max(initial=0) if limit.is_most else limit.values.min(initial=np.inf)
    new = ~study.sites.terms.existing[traffic.spots.rows]
    if study.settings.limits_layout and len(new) > 1:
        gaps = StationGaps(study.travel, traffic.spots)
        values["min_spacing"] = gaps.to_nearest(np.minimum)[new].min(initial=np.inf)
        values["max_spacing"] = gaps.to_nearest(np.maximum)[new].max(initial=0)
        # Links of up to half the range press against nothing.
        links = gaps.links_beyond(study.settings.link_km / 2) if study.settings.link_km else []
        values["vehicle_range"] = max((link.km for link in links), default=0) / study.settings.range_factor
    return values


def _against_sites(evaluation: Evaluation) -> Iterator[str]:
    traffic = evaluation.traffic

    def stations(which: Bools) -> str:
        return named("station", [evaluation.plan.stations[index].site for index in np.flatnonzero(which)])

    for index, charger in enumerate(traffic.study.equipment.chargers):
        at_most = (traffic.designs.counts[:, index] == charger.max) & (traffic.investment > 0)
        if charger.max > charger.min and at_most.any():
            yield (
                msg(
                    "Charger {0} is at its max of {1} at {2}. A higher max may give a better plan.",
                    charger.name,
                    charger.max,
                    stations(at_most),
                )
            )
    for name, used, _, most, _ in (limit for limit in station_limits(traffic) if np.ndim(limit.limit)):
        nearly_full = (used >= (1 - _CLOSE) * most) & ~exceeds(used, most) & (used > 0)
        if nearly_full.any():
            yield msg("The plan presses against {0} at {1}: there is no room for growth.", name, stations(nearly_full))


def _service(evaluation: Evaluation) -> Iterator[str]:
    metrics = evaluation.metrics
    peak = metrics["peak_wait"]
    waiting_is_free = evaluation.traffic.study.settings.time_value == 0
    if np.isfinite(peak) and waiting_is_free and peak > _LONG_UNPRICED_WAIT_MINUTES:
        yield (
            msg(
                "Drivers wait {0} minutes on average and {1} in the worst hour, and with time_value 0 that costs "
                "nothing. Set time_value, max_wait or max_peak_wait.",
                figure(metrics["mean_wait"]),
                figure(peak),
            )
        )
    elif np.isfinite(peak) and peak > _LONG_WAIT_MINUTES:
        yield msg("Drivers wait {0} minutes at the worst hour and station. max_peak_wait can limit that.", figure(peak))
    if metrics["lost_share"] > MANY_LOST:
        is_priced = evaluation.traffic.study.settings.lost_visit_cost > 0
        cure = "max_unserved_share can limit that." if is_priced else "lost_visit_cost puts a price on that."
        yield msg("{0:.1%} of visits are turned away. {1}", metrics["lost_share"], cure)


def _direction(evaluation: Evaluation) -> Iterator[str]:
    """More stations that earn less look absurd, unless the reason is given."""
    study = evaluation.traffic.study
    if rule_of(study).is_planned and study.settings.visit_margin > 0:
        returns = returns_of(evaluation)
        if returns.change["margin"] < 0:
            yield (
                "The existing stations alone would serve more visits than this plan, with their drivers directed well. "
                "Check where this plan sends drivers."
            )
