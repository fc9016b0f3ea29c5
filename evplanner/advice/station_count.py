"""How many stations the demand calls for (Liu, Eq. 11; Wang, Eqs. 17 and 18)."""

import math

from evplanner.model.study import Study

_NOISE_DECIMALS = 9
"""Rounding to these first keeps 3.0000000000004 stations from becoming 4."""


def suggested_station_range(study: Study) -> tuple[int, int]:
    """The fewest and most stations: the day's visits over those that the largest and the smallest one serve.

    As in Wang, a station here has one type of charger. It works for `operating_hours`, or, with none set,
    for the hours in which the whole day's visits would arrive at the peak rate.
    """
    if study.uses:
        fewest, most = map(sum, zip(*map(suggested_station_range, study.uses), strict=True))
        return fewest, most
    settings = study.settings
    hours = settings.operating_hours or 1 / study.profile.peak
    sizes = [level.capacity for level in study.levels]
    for charger in study.chargers:
        counts = (max(charger.min, 1), charger.max) if charger.max else ()
        a_socket = study.equipment.visits_a_socket(
            charger.use, charger.mean_kw or charger.kw, charger.visits_per_charger
        )
        sizes += [count * (a_socket or hours / charger.hours_a_visit(settings.visit_kwh)) for count in counts]
    if not sizes:
        return 0, 0
    return _stations_for(study.total_visits, max(sizes)), _stations_for(study.total_visits, min(sizes))


def _stations_for(visits: float, visits_a_station: float) -> int:
    return max(1, math.ceil(round(visits / visits_a_station, _NOISE_DECIMALS)))
