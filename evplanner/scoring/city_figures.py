"""A plan's figures in each district and at each substation, in one year."""

import numpy as np

from evplanner.arrays import Floats, Ints, sum_by, times
from evplanner.scoring.traffic import Traffic
from evplanner.scoring.visit_shares import served_and_unserved


def _by_group(group: Ints, amounts: Floats, count: int) -> Floats:
    """What lies in no group is left out."""
    return sum_by(group + 1, amounts, count + 1)[1:]


def district_figures(traffic: Traffic) -> dict[str, Floats]:
    """An entry for each district, in km, kW, money and shares. A figure is NaN where it has no value or no limit."""
    study = traffic.study
    districts = study.districts
    flows = traffic.flows
    visits = np.where(study.district_visits > 0, study.district_visits, np.nan)

    def built(name: str) -> Floats:
        return _by_group(districts.of_site[traffic.spots.rows], traffic.built[name], len(districts))

    def at_the_end(limit: Floats) -> Floats:
        return limit if study.is_final else np.full(len(districts), np.nan)

    figures = {}
    if study.has_cover_radius:
        figures = {"coverage": traffic.district_coverage, "min_coverage": at_the_end(districts.min_coverage)}
    figures |= {
        "stations": built("stations"),
        "stations_min": at_the_end(districts.stations_min),
        "stations_max": districts.stations_max,
        "investment": built("investment"),
        "budget": districts.budget,
        "new_kw": built("new_kw"),
    }
    if study.by_choice:
        served = study.charge_visits * served_and_unserved(traffic)[0]
        figures["market_share"] = _by_group(districts.of_point, served, len(districts)) / visits
    km = _by_group(districts.of_point[flows.point], times(flows.visits, flows.trips.km), len(districts))
    return figures | {"mean_distance": km / visits, "visits_a_day": study.district_visits}


def substation_figures(traffic: Traffic) -> dict[str, Floats]:
    """An entry for each substation: its stations, and the new kW against the spare. NaN where there is no limit."""
    substations = traffic.study.substations
    of_station = substations.of_site[traffic.spots.rows]
    new_kw = _by_group(of_station, traffic.built["new_kw"], len(substations))
    spare_kw = substations.spare_kw
    with np.errstate(divide="ignore", invalid="ignore"):
        used = np.where((spare_kw == 0) & (new_kw == 0), 1.0, new_kw / spare_kw)
    return {
        "stations": _by_group(of_station, traffic.built["stations"], len(substations)),
        "new_kw": new_kw,
        "spare_kw": spare_kw,
        "kw_left": spare_kw - new_kw,
        "share_used": used,
    }
