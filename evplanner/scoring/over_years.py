"""What links the years of a plan: money spent at each year's prices, growth, and one figure for all of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats, times
from evplanner.messages import msg
from evplanner.model.equipment import Equipment
from evplanner.model.plan import Plan, Station
from evplanner.model.study import Study
from evplanner.schema.metrics import OF_THE_LAST_YEAR, WORST_CASES, without_use
from evplanner.schema.sheets import YEARS
from evplanner.scoring.quantities import SPENT, build_quantities
from evplanner.scoring.traffic import Traffic
from evplanner.scoring.violation import Entry, Violation, and_more
from evplanner.wording import rounded_outward


def with_spending(traffic: Traffic, before: Traffic | None) -> Traffic:
    """A year's traffic with all that was spent up to then: what was before, and each rise at this year's prices."""
    if before is None:
        return traffic
    index_of = {row: index for index, row in enumerate(before.spots.rows.tolist())}
    earlier = np.array([index_of.get(row, -1) for row in traffic.spots.rows.tolist()], dtype=np.int64)
    repriced = build_quantities(traffic.study, before.spots.rows, before.designs)

    def spent(name: str) -> Floats:
        rise = np.maximum(traffic.built[name] - np.append(repriced[name], 0)[earlier], 0)
        return np.append(before.built[name], 0)[earlier] + rise

    return traffic.with_spent({name: spent(name) for name in SPENT})


def shrinking(equipment: Equipment, before: Plan, after: Plan) -> Iterator[tuple[Station, Station | None]]:
    """Each station that closes or shrinks from one year to the next, with what is left of it."""
    later = {station.site: station for station in after.stations}
    for station in before.stations:
        then = later.get(station.site)
        if then is None or not equipment.may_grow(station.design, then.design):
            yield station, then


def broken_growth(equipment: Equipment, before: Plan, after: Plan) -> Iterator[Violation]:
    """By the rule for existing stations, and under the same names."""
    by_limit: dict[str, list[tuple[str, str]]] = {}
    for station, then in shrinking(equipment, before, after):
        stood = msg("Station {0} stood as {1}", station.site, equipment.describe(station.design))
        fate = (
            "the plan leaves it out" if then is None else msg("cannot grow into {0}", equipment.describe(then.design))
        )
        loses_chargers = then is not None and then.design.level is None and station.design.level is None
        by_limit.setdefault("chargers" if loses_chargers else "status", []).append(
            (station.site, msg("{0}, and {1}.", stood, fate))
        )
    for limit, found in by_limit.items():
        message = found[0][1] + and_more(len(found), "station")
        yield Violation(limit, message, len(found), sites=tuple(site for site, _ in found))


def year_shares(study: Study) -> Floats:
    """The weight of each of `study.each_year` in a mean. They add up to 1."""
    return study.year_weights / study.year_weights.sum() if study.years else np.ones(1)


def combined(study: Study, figures: Sequence[Mapping[str, float]]) -> dict[str, float]:
    """One figure for the whole plan from each year's: the last, the worst, or the weighted mean.

    A figure that some year lacks is left out.
    """
    shares = year_shares(study)
    whole = {}
    for name in (name for name in figures[-1] if all(name in each for each in figures)):
        values = [each[name] for each in figures]
        if without_use(name) in OF_THE_LAST_YEAR:
            whole[name] = values[-1]
        else:
            whole[name] = float(np.max(values) if without_use(name) in WORST_CASES else times(shares, values).sum())
    return whole


def with_joint_budgets(study: Study, violation: Violation) -> Violation:
    """Each year's budget was found with the earlier ones as they stand. Once those are raised, it needs less."""
    stated = {Entry(YEARS.name, str(year.year), "budget"): year.budget or 0.0 for year in study.years}
    entries = []
    raised = 0.0
    for entry, value in violation.entries:
        if entry not in stated:
            entries.append((entry, value))
        elif value - raised > stated[entry]:
            entries.append((entry, rounded_outward(value - raised, up=True)))
            raised += entries[-1][1] - stated[entry]
    return replace(violation, entries=tuple(entries))
