"""How many stations the demand calls for (Liu, Eq. 11; Wang, Eqs. 17 and 18)."""

import math

from evplanner.model.study import Study


def suggested_station_range(study: Study) -> tuple[int, int]:
    """The day's visits over those that the largest station serves, and over those that the smallest does.

    As in Wang, a station here has one type of charger. It works for `operating_hours`, or, with none set,
    for the hours in which the whole day's visits would arrive at the peak rate.
    """
    settings, equipment = study.settings, study.equipment
    hours = settings.operating_hours or 1 / study.profile.peak
    sizes = [level.capacity for level in equipment.levels]
    for charger in equipment.chargers:
        counts = (max(charger.min, 1), charger.max) if charger.max else ()
        sizes += [count * hours / charger.hours_a_visit(settings.visit_kwh) for count in counts]
    fewest, most = (max(1, math.ceil(round(study.total_visits / size, 9))) for size in (max(sizes), min(sizes)))
    return fewest, most
