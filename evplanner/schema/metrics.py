"""The figures that describe a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from evplanner.messages import msg
from evplanner.schema.units import shown_unit


@dataclass(frozen=True)
class Metric:
    """The declaration of a figure: its name in files, its label and unit for people, and how it is shown."""

    name: str
    label: str
    unit: str
    """The word "money" stands for the study's currency, and "share" for a fraction shown as a percentage."""
    help: str
    decimals: int = 0
    maximise: bool = False
    """Whether more is better."""
    size: float = 1.0
    """Of `unit`, in the model's own. Figures stay in the model's until they are shown."""
    is_label: bool = False
    """Whether it is a number that names something, as a year does, and so has no separators."""
    is_change: bool = False
    """Whether it is a difference, and so shows its sign."""

    def shown_in(self, units: str) -> "Metric":
        """The same, as it is shown where the setting `units` has this value."""
        unit = shown_unit(self.unit, units)
        return self if unit.size == 1 else replace(self, unit=unit.name, size=unit.size)

    def shown(self, value: Any) -> Any:
        """A figure of the model's, or an array of them, in `unit`. Text and blanks are passed through."""
        return value if self.size == 1 or value is None or isinstance(value, str) else value / self.size

    @property
    def sign(self) -> float:
        """The factor that makes less better."""
        return -1.0 if self.maximise else 1.0

    @property
    def is_share(self) -> bool:
        """Whether it is a fraction, which is shown as a percentage."""
        return self.unit == "share"

    def reads_as_zero(self, value: float) -> bool:
        """Whether a figure of the model's is too small to show in this metric's decimals."""
        return not self.text(abs(value)).strip("+0.%")

    def unit_in(self, currency: str) -> str:
        """The unit as it is shown, in this currency. "" for a share."""
        if "money" not in self.unit:
            return "" if self.is_share else self.unit
        return msg(self.unit.replace("money", "{0}"), currency)

    def text(self, value: float | str) -> str:
        """A value as it is shown, without its unit: 1,200, 12.5% or infinite. Text is passed through."""
        if isinstance(value, str) or self.is_label:
            return str(value)
        if value == float("inf"):
            return "infinite"
        sign = "+" if self.is_change else "z"
        if self.is_share:
            return f"{value:{sign}.{self.decimals or 1}%}"
        return f"{self.shown(value):{sign},.{self.decimals}f}"


def of_use(use: str, name: str) -> str:
    """Return the name of one use's own figure, such as kerb.coverage."""
    return f"{use}.{name}"


def use_of(name: str) -> str:
    """Return the use whose own figure this is, or "" for a figure of the whole study."""
    return name.rpartition(".")[0]


def without_use(name: str) -> str:
    """Return the name of a figure without its use: coverage for kerb.coverage."""
    return name.rpartition(".")[2]


class Metrics(dict[str, Metric]):
    """Declarations by name. They list the whole study's figures, and also give one use's, such as kerb.coverage."""

    def __missing__(self, name: str) -> Metric:
        if not use_of(name):
            raise KeyError(name)
        metric = self[without_use(name)]
        return replace(metric, name=name, label=msg("{0} [{1}]", metric.label, use_of(name)))


_YEARLY = "money a year"

METRICS = Metrics(
    {
        metric.name: metric
        for metric in (
            Metric("stations", "Stations", "", "Open stations, existing ones included."),
            Metric("investment", "Investment", "money", "New money spent, less grants."),
            Metric("power", "Power", "kW", "Installed power, existing stations included."),
            Metric("station_cost", "Station cost", _YEARLY, "The investment spread over its life, plus running cost."),
            Metric("margin", "Margin", _YEARLY, "Sales less electricity and revenue share.", maximise=True),
            Metric("profit", "Profit", _YEARLY, "Margin less station cost.", maximise=True),
            Metric("travel_time_cost", "Travel time cost", _YEARLY, "Drivers' time on the way to a station."),
            Metric("travel_distance_cost", "Travel distance cost", _YEARLY, "The cost of the km driven to a station."),
            Metric("waiting_cost", "Waiting cost", _YEARLY, "Drivers' time in the queue."),
            Metric("charging_time_cost", "Charging time cost", _YEARLY, "Drivers' time while charging or swapping."),
            Metric("fees", "Fees", _YEARLY, "What drivers pay."),
            Metric("penalty_cost", "Penalty cost", _YEARLY, "For drivers turned away, and swap drivers who charge."),
            Metric(
                "user_cost", "User cost", _YEARLY, "Travel, waiting and penalties; fees and charging time if counted."
            ),
            Metric("total_cost", "Total cost", _YEARLY, "Station cost plus user cost."),
            Metric("utilisation", "Utilisation", "share", "How full the mean station is at its peak.", maximise=True),
            Metric("mean_distance", "Mean distance", "km", "The mean trip to a station.", 3),
            Metric("worst_distance", "Worst distance", "km", "The longest trip that anyone makes.", 3),
            Metric("mean_wait", "Mean wait", "minutes", "The mean wait for a charger.", 2),
            Metric("peak_wait", "Peak wait", "minutes", "The wait in the worst hour at the worst station.", 2),
            Metric("lost_share", "Turned away", "share", "The share of visits that find every waiting place taken."),
            Metric("coverage", "Coverage", "share", "The share of visits within cover_radius.", maximise=True),
            Metric("grants", "Grants", "money", "The part of the outlay that others pay."),
            Metric("running_cost", "Running cost", _YEARLY, "Upkeep, demand charges and rent, for what is new."),
            Metric("market_share", "Market share", "share", "The share of all visits that we serve.", maximise=True),
            Metric("unserved_share", "Unserved", "share", "The share of all visits out of reach, or turned away."),
            Metric("energy", "Energy sold", "kWh a year", "To the visits that we serve.", maximise=True),
            Metric("load_factor", "Load factor", "share", "Energy sold, over full power day and night.", maximise=True),
            Metric("least_coverage", "Least coverage", "share", "That of the worst-served district.", maximise=True),
            Metric("charge_points", "Charge points", "", "Our chargers, existing ones included."),
        )
    }
)
OF_THE_LAST_YEAR = ("stations", "power", "investment", "grants", "charge_points")
WORST_CASES = ("worst_distance", "peak_wait")
"""Maxima. A plan over years has its worst year's, and of every metric not named here the years' weighted mean."""

RETURNS = {
    metric.name: metric
    for metric in (
        Metric("yearly_gain", "Yearly gain", _YEARLY, "Margin gained over building nothing, less running cost."),
        Metric("payback_years", "Payback", "years", "Investment over yearly gain, with no discounting.", 1),
        Metric("net_present_value", "Net present value", "money", "The discounted gains less the investment."),
        Metric("return_rate", "Rate of return", "share", "The discount rate at which net present value is 0."),
        Metric(
            "break_even_share",
            "Visits needed to pay",
            "share",
            "Of all visits: those that the plan must add to ours, to cover its station cost.",
        ),
    )
}

FIGURES = Metrics(METRICS | RETURNS)


def front_axes(objectives: tuple[str, ...]) -> list[str]:
    """The metrics against which plans are first plotted."""
    return list(dict.fromkeys((*objectives, "investment", "user_cost")))


def overview(objectives: tuple[str, ...], by_choice: bool = False, uses: Sequence[str] = ()) -> list[str]:
    """The metrics that a short table of plans shows. `uses` are the names of the study's."""
    if uses:
        # Reach and capacity are shown together.
        own = (of_use(use, name) for use in uses for name in ("charge_points", "coverage", "unserved_share"))
        return list(dict.fromkeys(("stations", *objectives, "investment", *own, "profit")))
    if by_choice:
        return list(dict.fromkeys(("stations", *objectives, "profit", "investment", "market_share", "load_factor")))
    return list(dict.fromkeys(("stations", *objectives, "total_cost", "investment", "mean_distance", "mean_wait")))
