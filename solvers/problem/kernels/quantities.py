"""The quantities of the traffic, as columns. The names are those of `evplanner.scoring.quantities`."""

STATION_QUANTITIES = (
    "arriving_visits", "lost_visits", "wait_hours", "served_wait_hours", "service_hours", "station_utilisation",
    "lost_trip_cost", "diverted_hours",
)  # fmt: skip
TRIP_QUANTITIES = ("travel_hours", "travel_km", "nearest_km", "uncovered_visits", "out_of_reach_visits")
TRAFFIC_QUANTITIES = (*STATION_QUANTITIES, *TRIP_QUANTITIES, "least_coverage")
TRAFFIC_COLUMNS = len(TRAFFIC_QUANTITIES)
FIRST_TRIP_QUANTITY = len(STATION_QUANTITIES)
ARRIVING, LOST, WAIT, SERVED_WAIT, SERVICE, UTILISATION, LOST_TRIP, DIVERTED = range(FIRST_TRIP_QUANTITY)
HOURS, KM, NEAREST_KM, UNCOVERED, OUT_OF_REACH, LEAST_COVERAGE = range(FIRST_TRIP_QUANTITY, TRAFFIC_COLUMNS)
