"""Every setting, with its default, range and help."""

import dataclasses
from dataclasses import dataclass
from functools import partial
from typing import Any

from evplanner.schema.field import Field, known_name
from evplanner.schema.metrics import FIGURES, Metric
from evplanner.schema.units import Unit, shown_unit

FORMAT = 3
MOST_PLACES = 1000
# Below this discount rate the annuity's formula loses its digits to rounding.
_NEGLIGIBLE_RATE = 1e-9
FOREMOST = (
    "objectives", "currency", "visits_per_vehicle", "fixed_cost", "price_per_kwh", "time_value", "budget",
    "stations_max", "max_distance", "max_wait",
)  # fmt: skip
"""The settings that a first plan turns on. The form shows them first."""
POPULATION_SETTINGS = ("cars_per_person", "ev_share")
"""Together they turn a population into vehicles."""


def _setting(group: str, default: Any, label: str, unit: str, help: str, **rules: Any) -> Any:
    declaration = Field("", label, help, unit=unit, default=default, group=group, **rules)
    return dataclasses.field(default=default, metadata={"declaration": declaration})


_study, _demand, _stations, _prices, _drivers, _penalties = (
    partial(_setting, group) for group in ("Study", "Demand", "Stations", "Prices", "Drivers", "Penalties")
)
CHOICE_GROUP = "Choice"
"""Its settings count only where `assignment` is choice."""
_choice = partial(_setting, CHOICE_GROUP)
_limit = partial(_setting, "Limits", None)


# fmt: off
@dataclass(frozen=True)
class Settings:
    """A study's settings. Each declaration below gives its default, label, unit and help."""

    format: int = _study(
        FORMAT, "Workbook format", "", "The version of the workbook's layout. A study that states none is new.",
        kind="whole", low=1)
    currency: str = _study(
        "CNY", "Currency", "", "The market's stand-ins follow it. Your own figures are not converted.", kind="text")
    units: str = _study(
        "km", "Units", "", "Of the distances and speeds that are shown. A figure that names no unit is still in km.",
        kind="choice", choices=("km", "miles"))
    coordinates: str = _study(
        "wgs84", "Coordinate system", "", "The system of lon and lat. Distances are measured in it as it is.",
        kind="choice", choices=("wgs84", "gcj02", "bd09"))
    xy_unit: str | None = _study(
        None, "Unit of x and y", "", "Where no header says. Blank is km, unless the figures are plainly degrees.",
        kind="choice", choices=("km", "m", "mi", "ft", "degrees"))
    epsg: int | None = _study(
        None, "EPSG code", "", "Of x and y on a national grid, such as 27700. They are then turned into degrees.",
        kind="whole", low=1024, high=999_999, prefix="EPSG[: ]*")
    credits: str | None = _study(
        None, "Credits", "", "For the data's owners, on the map and in the report. Add data fills it in.",
        kind="text")
    objectives: tuple[str, ...] = _study(
        ("station_cost", "user_cost"), "Objectives", "",
        "What the search trades off and the ranking weighs. Among rivals, the default is profit.", kind="metrics")
    placement: str = _study(
        "sites", "Placement", "", "Whether new stations stand on sites, or anywhere within the demand's extent.",
        kind="choice", choices=("sites", "anywhere"))
    demand_as_sites: bool = _study(
        True, "Demand points as sites", "",
        "Whether stations may be built at the demand points while Sites lists only stations that stand.", kind="yes_no")
    assignment: str = _study(
        "nearest", "Assignment", "",
        "Drivers go to the nearest station, or where the plan sends them, or choose among ours and the rivals'.",
        kind="choice", choices=("nearest", "directed", "choice"))

    visits_per_vehicle: float = _demand(
        0.1, "Visits per vehicle", "a day", "How often a vehicle comes to a station. 0.1 is once in ten days.",
        above_low=True)
    days_per_year: float = _demand(365.0, "Days per year", "days", "Days of operation.", above_low=True, high=366)
    battery_kwh: float = _demand(60.0, "Battery size", "kWh", "Of the typical vehicle.", above_low=True)
    soc_start: float = _demand(0.2, "Charge on arrival", "share", "How full the battery is on arrival.", high=1)
    soc_end: float = _demand(0.9, "Charge on leaving", "share", "How full the battery is on leaving.", high=1)
    kwh_per_visit: float | None = _demand(
        None, "Energy per visit", "kWh", "Replaces the battery's size and its two states of charge.",
        above_low=True)
    cars_per_person: float | None = _demand(
        None, "Cars per person", "", "Turns Demand's population into cars.", above_low=True, high=10)
    ev_share: float | None = _demand(
        None, "Electric share", "share", "Of Demand's cars or its population's. 0.06 is 6%.", above_low=True, high=1)
    demand_weights: str | None = _demand(
        None, "Other demand", "",
        "Shares of the visits that follow other columns of Demand, as in jobs = 0.3; shops = 0.2.", kind="text")
    station_error: float | None = _demand(
        None, "Error at one station", "share",
        "The standard deviation of its sales over their forecast. The fit sets it. Blank is 0.79.", high=1.5)
    group_error: float | None = _demand(
        None, "Error in a group", "share",
        "The same, with large stations counting most, as they do in a plan. Blank is station_error.", high=1.5)
    level_error: float | None = _demand(
        None, "Error in the level", "share", "The same, of all stations alike. Blank is 0.33.", high=0.5)

    halving_minutes: float = _choice(
        3.0, "Halving time", "minutes", "So much more driving halves a station's pull.", above_low=True)
    reach_minutes: float = _choice(15.0, "Reach", "minutes", "Nobody drives longer to charge.", above_low=True)
    size_weight: float = _choice(
        1.0, "Weight of size", "", "At 1, twice the power draws twice the visits. At 0, size does not matter.", high=10)
    passing_share: float = _choice(
        0.0, "Passing trade", "share", "Of the visits, those that go by a station's size, wherever it is.", high=1)
    remote_below: float = _choice(
        0.25, "Remote below", "share",
        "A site gets less passing trade if the demand in its reach is under this share of the median site's.",
        above_low=True, high=1)
    elsewhere: float = _choice(
        0.0, "Charging elsewhere", "kW", "The pull of charging at home or at work, as a station at the doorstep.")
    unserved_minutes: float = _choice(60.0, "Time lost if unserved", "minutes", "By a driver who finds no charger.")

    fixed_cost: float = _stations(
        1_000_000.0, "Fixed cost", "money", "Of a station built from chargers, before any charger is bought.")
    crowding_cost: float = _stations(0.0, "Crowding cost", "money", "Times the square of a station's charger count.")
    discount_rate: float = _stations(0.08, "Discount rate", "share a year", "0.08 is 8%.", high=1)
    life_years: float = _stations(
        10.0, "Life", "years", "Over which the investment is spread.", above_low=True, high=1000)
    upkeep_rate: float = _stations(0.05, "Upkeep", "share a year", "Of the outlay. 0.05 is 5%.", high=1)
    first_year_factor: float = _stations(
        1.0, "Sales in the first year", "", "Of what new stations sell later. Metered ones sold about 0.6.", high=1)
    connection_per_kw: float = _stations(
        0.0, "Grid connection", "money a kW", "Paid once, for each new kW of rated power.")
    cable_per_km: float = _stations(
        0.0, "Cable", "money a km", "Paid once, from a new station to its substation.")
    rent: float = _stations(0.0, "Rent", "money a year", "At each new station.")
    subsidy: float = _stations(0.0, "Subsidy", "share", "Of the outlay, paid by others. 0.3 is 30%.", high=1)
    waiting_places: int | None = _stations(
        None, "Waiting places", "vehicles",
        "Drivers who find them all taken leave. Blank is no limit; under choice, one for each charger.",
        kind="whole", high=MOST_PLACES)
    queue: str = _stations(
        "continuous", "Queue", "", "A queue carries over, as real ones do, or each hour is steady, as in the papers.",
        kind="choice", choices=("hourly", "continuous"))
    service_spread: float = _stations(
        0.55, "Spread of visit lengths", "", "Their standard deviation over their mean, for the continuous queue.",
        high=3)

    price_per_kwh: float = _prices(1.4, "Selling price", "money a kWh", "What drivers pay.")
    purchase_per_kwh: float = _prices(0.8, "Purchase price", "money a kWh", "What the operator pays.")
    fee_per_visit: float = _prices(0.0, "Fee per visit", "money", "What drivers pay beside the energy.")
    revenue_share: float = _prices(
        0.0, "Revenue share", "share", "Of what drivers pay, for the host, the card and the network.", high=1)
    demand_charge: float = _prices(
        0.0, "Demand charge", "money a kW a month", "What the grid bills for power, beside the energy.")
    billed_share: float = _prices(
        1.0, "Billed share", "share", "Of the new rated power, on which the demand charge is paid.", high=1)

    detour: float = _drivers(1.3, "Detour", "", "Road distance over straight-line distance.", above_low=True)
    speed: float = _drivers(30.0, "Speed", "km/h", "With no congestion.", above_low=True)
    use_congestion: bool = _drivers(
        True, "Use congestion", "", "Whether congestion and flow slow the trips.", kind="yes_no")
    road_join: str | None = _drivers(
        None, "Places join the roads at", "", "The nearest point of a link, or the nearest node. Blank is link.",
        kind="choice", choices=("link", "node"))
    time_value: float = _drivers(30.0, "Value of time", "money an hour", "Of a driver's travelling and waiting.")
    cost_per_km: float = _drivers(0.25, "Cost of driving", "money a km", "On the way to a station.")
    count_fees: bool = _drivers(False, "Count fees", "", "Whether user cost includes what drivers pay.", kind="yes_no")
    count_charging_time: bool = _drivers(
        False, "Count charging time", "", "Whether user cost includes the time spent charging.", kind="yes_no")
    cover_radius: float | None = _drivers(None, "Cover radius", "km", "A trip up to this long counts as covered.")

    lost_trip_factor: float = _penalties(
        0.0, "Lost trip factor", "", "A driver turned away costs this many times the trip.")
    lost_visit_cost: float = _penalties(0.0, "Lost visit cost", "money", "For each driver turned away.")
    diversion_factor: float = _penalties(
        0.0, "Diversion factor", "", "A swap driver who charges costs this many times the time at the station.")

    stations_min: int | None = _limit("Fewest stations", "", "Existing ones included.", kind="whole")
    stations_max: int | None = _limit("Most stations", "", "Existing ones included.", kind="whole")
    budget: float | None = _limit("Budget", "money", "The most investment.")
    grid_kw: float | None = _limit("Grid limit", "kW", "The most power of all stations together.")
    max_distance: float | None = _limit("Longest trip", "km", "No driver goes farther.")
    max_wait: float | None = _limit("Longest mean wait", "minutes", "At any station, over the day.")
    max_peak_wait: float | None = _limit("Longest peak wait", "minutes", "At any station, in its worst hour.")
    max_unserved_share: float | None = _limit(
        "Most unserved", "share", "Of all visits: with no station in reach, or turned away.", high=1)
    min_coverage: float | None = _limit(
        "Coverage target", "share", "Of all visits, within the cover radius. With Years, in the last.", high=1)
    min_spacing: float | None = _limit("Least spacing", "km", "No two stations are closer, unless both exist.")
    max_spacing: float | None = _limit("Most spacing", "km", "Every new station has another within it.")
    vehicle_range: float | None = _limit(
        "Vehicle range", "km", "Stations this near to each other must form one network.", above_low=True)
    range_factor: float = _setting(
        "Limits", 1.0, "Range factor", "", "The share of the range that drivers dare to use.", above_low=True)
    station_vehicles_min: float | None = _limit("Fewest vehicles a station", "vehicles", "Served by a new station.")
    station_vehicles_max: float | None = _limit("Most vehicles a station", "vehicles", "Served by any station.")
    peak_factor: float | None = _limit("Peak factor", "kW a daily kWh", "Each station's least power for its energy.")
    operating_hours: float | None = _limit(
        "Operating hours", "hours a day", "In which the total power must deliver a day's energy.",
        above_low=True, high=24)
    # fmt: on

    @property
    def headline(self) -> str:
        """The one metric by which runs are followed and compared."""
        return self.objectives[0] if len(self.objectives) == 1 else "total_cost"

    @property
    def length_unit(self) -> Unit:
        """The unit in which distances are shown."""
        return shown_unit("km", self.units)

    def metric(self, name: str) -> Metric:
        """The declaration of one of a plan's figures, in the unit in which it is shown."""
        return FIGURES[name].shown_in(self.units)

    @property
    def visit_kwh(self) -> float:
        """The energy that one visit takes, in kWh."""
        return self.kwh_per_visit or self.battery_kwh * (self.soc_end - self.soc_start)

    @property
    def annuity(self) -> float:
        """The yearly payment that repays 1 over the life: r / (1 − (1 + r)^−n), or 1/n at r = 0."""
        rate = self.discount_rate
        years = self.life_years
        return float(rate / (1 - (1 + rate) ** -years)) if rate > _NEGLIGIBLE_RATE else 1 / years

    @property
    def visit_fee(self) -> float:
        """What a driver pays for one visit, in money."""
        return self.visit_kwh * self.price_per_kwh + self.fee_per_visit

    @property
    def visit_margin(self) -> float:
        """What one visit leaves after the revenue share and its electricity are paid for, in money."""
        return self.visit_fee * (1 - self.revenue_share) - self.visit_kwh * self.purchase_per_kwh

    @property
    def joins_links(self) -> bool:
        """Whether a place joins the roads at the nearest point of a link, and not at the nearest node."""
        return self.road_join != "node"

    @property
    def by_choice(self) -> bool:
        """Whether drivers share their visits among the stations in reach, rivals' too."""
        return self.assignment == "choice"

    @property
    def link_km(self) -> float | None:
        """How far apart two stations may be and still be linked, in km. None with no `vehicle_range`."""
        return None if self.vehicle_range is None else self.vehicle_range * self.range_factor

    @property
    def limits_layout(self) -> bool:
        """Whether any limit looks at the distances between stations."""
        return any(limit is not None for limit in (self.min_spacing, self.max_spacing, self.vehicle_range))


def as_entered(limit: str, passes_at: float, units: str) -> float | str:
    """The value at which a broken limit would pass, as the user is to enter it."""
    if limit not in SETTINGS:
        return passes_at
    return shown_unit(SETTINGS[limit].unit, units).passing(passes_at, up=limit != "min_spacing")


SETTINGS: dict[str, Field] = {
    field.name: dataclasses.replace(field.metadata["declaration"], name=field.name)
    for field in dataclasses.fields(Settings)
}


_OF_THE_WHOLE_STUDY = ("days_per_year", "discount_rate", "life_years", "count_charging_time")
USE_SETTINGS = (
    *(
        name
        for name, field in SETTINGS.items()
        if field.group in ("Demand", CHOICE_GROUP, "Stations", "Prices", "Drivers") and name not in _OF_THE_WHOLE_STUDY
    ),
    "lost_visit_cost",
    "min_spacing",
)
"""The settings that a row of Uses may replace."""
ON_FOOT = {"speed": 4.8, "reach_minutes": 5.0, "cost_per_km": 0.0}
"""What a blank stands for in the row of a use whose drivers walk."""
_BY_LABEL = {known_name(field.label): name for name, field in SETTINGS.items()}


def setting_name(text: str) -> str:
    """The name of the setting that a text gives by its name, in either language, or by its label in the window."""
    name = known_name(text)
    return name if name in SETTINGS else _BY_LABEL.get(name, name)
