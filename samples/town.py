"""What the made-up towns share."""

import math

from evplanner.schema.field import Cell

HOURLY_SHARES = (3, 2, 1, 1, 1, 2, 4, 7, 9, 8, 7, 7, 8, 8, 7, 7, 8, 10, 12, 11, 9, 7, 5, 4)
"""Relative arrivals in each hour from midnight, with a morning and an evening peak."""
_KM_A_DEGREE = 111.195


def degrees_from(origin: tuple[float, float], x: float, y: float) -> list[Cell]:
    """The longitude and latitude of a place that is x km east and y km north of the origin's."""
    lon = origin[0] + x / (_KM_A_DEGREE * math.cos(math.radians(origin[1])))
    lat = origin[1] + y / _KM_A_DEGREE
    return [round(float(lon), 5), round(float(lat), 5)]
