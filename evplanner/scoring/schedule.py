"""What a plan builds in each listed year."""

from collections.abc import Iterator
from typing import NamedTuple

from evplanner.model.equipment import Design
from evplanner.model.plan import Station
from evplanner.scoring.evaluator import Evaluation

_PAID = ("new_kw", "investment", "grants")


class Build(NamedTuple):
    """A station that opens or is enlarged in one year, with the kW that this adds and the money spent then."""

    at: int
    """Its index in that year's plan."""
    station: Station
    before: Design | None
    """None where the station is new."""
    new_kw: float
    investment: float
    grants: float


def builds_in(evaluation: Evaluation, year: int) -> Iterator[Build]:
    """In the plan's order. `year` is an index into `each_year`, from 0."""
    now = evaluation.each_year[year]
    earlier = evaluation.each_year[year - 1] if year else now
    index_of = {station.site: index for index, station in enumerate(earlier.plan.stations)} if year else {}
    for index, station in enumerate(now.plan.stations):
        before = evaluation.study.sites.terms.standing[station.row]
        amounts = [float(now.traffic.built[name][index]) for name in _PAID]
        if (then := index_of.get(station.site)) is not None:
            before = earlier.plan.stations[then].design
            amounts = [total - earlier.traffic.built[name][then] for name, total in zip(_PAID, amounts, strict=True)]
        if station.design != before:
            yield Build(index, station, before, *map(float, amounts))
