"""How well drivers are served in one year, with a plan and without it."""

from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints, sum_by, times
from evplanner.model.study import Study
from evplanner.scoring.accounts import earning_visits
from evplanner.scoring.returns import plan_of_nothing
from evplanner.scoring.traffic import Traffic, run_traffic
from evplanner.scoring.visit_shares import at_points


class Service(NamedTuple):
    """An entry for each district, and a last one for the whole study. A figure that has no value is NaN."""

    coverage: Floats
    mean_distance: Floats
    """In km. Under choice it is to the nearest station of any operator, like `coverage`."""
    mean_wait: Floats
    """In minutes, at our stations. Infinite where one of them is overloaded."""
    served_share: Floats
    """Of all visits, those that our stations can serve."""


def traffic_of_nothing(study: Study) -> Traffic | None:
    """With the existing stations alone. None where that gives drivers no figures, as `building_nothing` explains."""
    plan = plan_of_nothing(study)
    has_figures = (plan.stations or study.by_choice) and plan.assignment is None
    return run_traffic(study, plan) if has_figures else None


def service_of(traffic: Traffic) -> Service:
    """By the district in which the drivers live."""
    study = traffic.study
    flows = traffic.flows

    def totals(points: Ints, amounts: Floats) -> Floats:
        by_district = sum_by(study.districts.of_point[points] + 1, amounts, len(study.districts) + 1)
        return np.append(by_district[1:], by_district.sum())

    def over(amounts: Floats, visits: Floats) -> Floats:
        return amounts / np.where(visits > 0, visits, np.nan)

    visits = np.append(study.district_visits, study.total_visits)
    points = np.arange(len(study.demand))
    served_share = np.nan_to_num(over(earning_visits(traffic), traffic.visits))
    of_stations = np.array([np.ones(len(served_share)), served_share, 60 * traffic.queues.wait])
    coming, served, waited = times(study.charge_visits + study.swap_visits, at_points(traffic, of_stations))
    return Service(
        coverage=over(totals(points, traffic.covered), visits * study.has_cover_radius),
        mean_distance=over(totals(flows.point, times(flows.visits, flows.trips.km)), visits),
        mean_wait=over(totals(points, waited), totals(points, coming)),
        served_share=over(totals(points, served), visits),
    )


def shares_within(traffic: Traffic, km: Floats) -> Floats:
    """For each of these distances, the share of all visits whose trip is no longer."""
    flows = traffic.flows
    return np.array([flows.visits[flows.trips.km <= each].sum() for each in km]) / traffic.study.total_visits
