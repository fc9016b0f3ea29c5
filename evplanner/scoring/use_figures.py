"""What one use of a plan does for people in one year: in all, and for groups of demand points."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Bools, Floats, Ints, sum_by
from evplanner.model.study import Study
from evplanner.schema.field import cell_text
from evplanner.schema.header_matching import field_named
from evplanner.schema.headings import NOT_USED
from evplanner.schema.sheets import DEMAND, share_of_use
from evplanner.scoring.per_study import per_study
from evplanner.scoring.quantities import is_covered
from evplanner.scoring.traffic import SocketTraffic, Traffic
from evplanner.scoring.visit_shares import served_and_unserved

_MOST_CLASSES = 20
"""A column with more figures than this counts something. It is no scale, such as deciles."""
MOST_GROUPS = 100
"""A column with more different values is taken for a figure or a name, and not for a grouping."""
_OF_DEMAND = {field.name for field in DEMAND.columns}


class Grouping(NamedTuple):
    """Groups of demand points, by one column of Demand."""

    names: tuple[str, ...]
    of_point: Ints
    """An index into `names`, or -1."""


@per_study
def groupings(study: Study) -> dict[str, Grouping]:
    """Return the districts, and the groups of each of the user's own columns of Demand that has a few values."""
    found = {"district": Grouping(study.districts.names, study.districts.of_point)} if len(study.districts) else {}
    table = study.tables[DEMAND.name]
    shares = {share_of_use(use.use_name).name for use in study.uses}
    for at, header in enumerate(table.header):
        is_ours = header in shares or header.startswith("vehicles_") or field_named(header) in _OF_DEMAND
        cells = () if is_ours or not header or header.endswith(NOT_USED) else {row[at] for row in table.rows}
        if 1 < len(cells) <= min(MOST_GROUPS, len(table.rows) - 1):
            names = sorted(set(map(cell_text, cells)) - {""}, key=lambda name: (len(name) * name.isdigit(), name))
            index_of = {cell: names.index(text) if (text := cell_text(cell)) else -1 for cell in cells}
            found[header] = Grouping(tuple(names), np.array([index_of[row[at]] for row in table.rows]))
    return found


def distinct_groupings(study: Study) -> list[str]:
    """Return the headers of `groupings`, less columns of counts and those that only rename an earlier one's groups."""
    first: dict[bytes, str] = {}
    for header, grouping in groupings(study).items():
        if header != "district" and sum(name.replace(".", "").isdigit() for name in grouping.names) > _MOST_CLASSES:
            continue
        _, first_points, groups = np.unique(grouping.of_point, return_index=True, return_inverse=True)
        first.setdefault(first_points[groups].tobytes(), header)
    return list(first.values())


def is_within_reach(traffic: Traffic) -> Bools:
    """Return whether each demand point has a charger of one use within its cover radius, a rival's included."""
    study = traffic.study
    households = study.demand.households
    # A point whose households have no electric car yet has no visits, and so no trip among the flows.
    if households is None or not ((study.charge_visits == 0) & (households > 0)).any():
        return traffic.covered > 0
    trips = study.travel.nearest(study.sites.spots(np.append(traffic.spots.rows, study.attraction.rivals.rows)))
    return is_covered(study, np.arange(len(households)), trips.km)


def _households_without(traffic: Traffic) -> Floats | None:
    households = traffic.study.demand.households
    return None if households is None or not traffic.study.has_cover_radius else households * ~is_within_reach(traffic)


def use_figures(traffic: Traffic) -> dict[str, float]:
    """Return the figures of one use's traffic, by name. One that the use lacks is NaN.

    `cars_a_socket` counts the rivals' sockets too. `most_visits` is what we would serve if everyone came to us first.
    """
    study = traffic.study
    quantities = traffic.quantities
    without = _households_without(traffic)
    households = np.nan if study.demand.households is None else float(study.demand.households.sum())
    figures = {
        "vehicles": float(study.demand.vehicles.sum()),
        "visits_a_day": study.total_visits,
        "served_visits": quantities["served_visits"],
        "households": households,
        "households_covered": np.nan if without is None else households - float(without.sum()),
        "households_without": np.nan if without is None else float(without.sum()),
        "rivals_sockets": np.nan,
        "cars_a_socket": np.nan,
        "most_visits": np.nan,
    }
    if isinstance(traffic, SocketTraffic) and study.use and study.use.visits_per_charger:
        theirs = (
            float(study.attraction.rival_visits.sum()) * study.attraction.rival_factor / study.use.visits_per_charger
        )
        sockets = quantities["charge_points"] + theirs
        figures["rivals_sockets"] = theirs
        figures["cars_a_socket"] = figures["vehicles"] / sockets if sockets else np.nan
        figures["most_visits"] = traffic.sockets.most_served
    return figures


def group_figures(traffic: Traffic, grouping: Grouping) -> dict[str, Floats]:
    """Return one use's figures with an entry for each group. One that has no value is NaN."""
    study = traffic.study

    def total(amounts: Floats | None) -> Floats:
        if amounts is None:
            return np.full(len(grouping.names), np.nan)
        return sum_by(grouping.of_point + 1, amounts, len(grouping.names) + 1)[1:]

    visits = total(study.charge_visits)
    visits[visits == 0] = np.nan
    return {
        "vehicles": total(study.demand.vehicles),
        "coverage": total(traffic.covered if study.has_cover_radius else None) / visits,
        "unserved_share": total(study.charge_visits * served_and_unserved(traffic)[1]) / visits,
        "households": total(study.demand.households),
        "households_without": total(_households_without(traffic)),
    }
