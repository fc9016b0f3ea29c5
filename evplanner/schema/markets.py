"""Starting figures for four markets, each with its source and year, or marked as assumed. Prices are without VAT."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evplanner.schema.field import Cell
from evplanner.schema.settings import SETTINGS

ASSUMED = "assumed"
_ICCT = "ICCT, EV CHARGE 1.2 documentation, 2024"


class Sourced(NamedTuple):
    """A setting's value, and where it comes from."""

    value: Cell
    source: str = ASSUMED


class MarketCharger(NamedTuple):
    """A market's usual rapid charger."""

    kw: float
    price: float
    source: str


class MeanPower(NamedTuple):
    """What cars take over a whole visit, in kW, and where that figure comes from."""

    kw: float
    source: str


@dataclass(frozen=True)
class Market:
    """One preset."""

    title: str
    currency_signs: tuple[str, ...]
    """Its currency's code, and then other ways to write it."""
    units: str
    charger: MarketCharger
    figures: Mapping[str, Sourced]
    """By setting."""
    mean_power: MeanPower | None = None
    """At a charger of 150 kW, where the market has a measurement of its own."""


NO_MARKET = "default"
"""In place of a market's code, for a study that has no currency and lies in no market."""
NEEDED_MONEY = ("fixed_cost", "price_per_kwh", "purchase_per_kwh", "time_value", "cost_per_km")
"""The settings whose defaults are amounts of yuan."""
MOST_CHARGERS_A_STATION = 20

_EPFL = "1,878 visits to a rapid station of 172.5 kW (EPFL, Level 3 EV charging dataset, 2022 to 2023)"
ARRIVALS_BY_HOUR = (
    12,
    16,
    7,
    5,
    4,
    13,
    30,
    35,
    65,
    105,
    99,
    141,
    133,
    124,
    128,
    153,
    145,
    149,
    156,
    114,
    79,
    90,
    48,
    27,
)
ARRIVALS_SOURCE = f"the hours of arrival of {_EPFL}"

WAITING_PLACES = Sourced(6, "assumed. A driver who finds so many cars waiting leaves")
HOURS_A_LOST_VISIT = 6
"""At one hour, the first plan for a small town turned away 30% of its drivers, to save on chargers."""
LOST_VISIT_SOURCE = "assumed: six hours of a driver's time, so that plans turn few drivers away"
UNDER_CHOICE = Sourced(None, "left blank, since under choice the model has its own rule for drivers who leave")
MOST_LOST_SHARE = 0.05
MOST_UNSERVED = Sourced(MOST_LOST_SHARE, "assumed, since no objective counts the drivers who are turned away")

_AT_150_KW = MeanPower(0.34 * 150, f"cars took 34% of the rating in {_EPFL}")
_FULL_POWER_KW = 11
"""Up to this rating, cars take it all."""
_AT_50_KW = MeanPower(28, "cars took 28 kW in 4,777 visits to chargers of 50 kW (Dundee City Council, 2018)")
_GAIN_AT_350_KW = (0.5 * 350) / (0.65 * 150)
"""What cars take at 350 kW over what they take at 150, by the ICCT's shares of the two ratings."""

_METERED = "metered stations in five cities"
_PULL_BY_RATING = {0: 0, 7: 10, 22: 12, 50: 70, 150: 150}
"""In kW. Rivals count for their power, so the scale is that on which the usual rapid charger does too."""
PULL_SOURCE = f"at {_METERED}, a 22 kW socket sold 1.2 times what a 7 kW one did, and a rapid charger 7 to 15 times"

_EVERYWHERE = {
    "passing_share": Sourced(0.5, f"assumed, after fits of 0.3 to 1 at {_METERED}"),
    "first_year_factor": Sourced(0.6, f"assumed, after what new ones sold among {_METERED}"),
    "upkeep_rate": Sourced(0.03, f"assumed, with software and insurance. Repairs alone are 1.2% in {_ICCT}"),
    "revenue_share": Sourced(0.05, "assumed, for cards and roaming"),
    "billed_share": Sourced(0.5, "assumed. A simulation gives the peak power"),
}

# fmt: off
MARKETS = {
    "us": Market("United States", ("USD", "$", "US$"), "miles",
        MarketCharger(150, 94_500, f"hardware, installation and planning, from {_ICCT}"), {
        "visits_per_vehicle": Sourced(0.086, "141 million rapid sessions (Paren, 2025) over 4.5 million battery cars "
                                             "(AFDC, 2024). The fleet has grown since, so this is high"),
        "kwh_per_visit": Sourced(22, "US Department of Energy, paid rapid sessions, 2023"),
        "price_per_kwh": Sourced(0.48, "Paren, State of the Industry, second quarter of 2025"),
        "purchase_per_kwh": Sourced(0.123, "EIA, mean commercial price, May 2023. It includes some demand charges"),
        "demand_charge": Sourced(15, "assumed. A quarter of businesses can be billed more (NREL, 2017)"),
        "time_value": Sourced(17.8, "US Department of Transportation, Benefit-Cost Analysis Guidance, 2022"),
        "fixed_cost": Sourced(50_000), "connection_per_kw": Sourced(150), "rent": Sourced(6000),
        "cost_per_km": Sourced("0.25 a mile"), **_EVERYWHERE},
        MeanPower(22 * 60 / 42, "22 kWh in 42 minutes: US Department of Energy, paid rapid sessions, 2023")),
    "eu": Market("European Union", ("EUR", "€", "EURO", "EUROS"), "km",
        MarketCharger(150, 87_000, f"USD 94,500 for Europe in {_ICCT}, at an assumed 0.92 EUR"), {
        "visits_per_vehicle": Sourced(0.06),
        "kwh_per_visit": Sourced(25.1, "Fastned, first half of 2024"),
        "price_per_kwh": Sourced(0.6, "Fastned's turnover over the kWh that it sold, first half of 2024"),
        "purchase_per_kwh": Sourced(0.2, "Eurostat, non-household electricity, second half of 2023"),
        "demand_charge": Sourced(5), "time_value": Sourced(12),
        "fixed_cost": Sourced(45_000), "connection_per_kw": Sourced(140), "rent": Sourced(5500),
        "cost_per_km": Sourced(0.15), **_EVERYWHERE}),
    "uk": Market("United Kingdom", ("GBP", "£", "POUNDS"), "miles",
        MarketCharger(150, 110_000, "an installed ultra-rapid unit in the EV Infrastructure Guide, 2021 to 2022"), {
        "visits_per_vehicle": Sourced(0.052, "rapid sessions (Zapmap, second quarter of 2025) over battery cars "
                                             "(SMMT, 2024). The fleet has grown since, so this is high"),
        "kwh_per_visit": Sourced(25),
        "price_per_kwh": Sourced(0.667, "Zapmap Price Index, rapid, June 2024: 0.80 less 20% VAT"),
        "purchase_per_kwh": Sourced(0.29, "Uswitch, business electricity, the middle of its regions, 2024"),
        "time_value": Sourced(14.4, "assumed, after the Department for Transport's value for commuting"),
        "demand_charge": Sourced(4),
        "fixed_cost": Sourced(40_000), "connection_per_kw": Sourced(120), "rent": Sourced(5000),
        "cost_per_km": Sourced("0.2 a mile"), **_EVERYWHERE},
        MeanPower(0.27 * 150, "cars take about 27% of the rating at ultra-rapid chargers (Zapmap, 2025)")),
    "cn": Market("China", ("CNY", "RMB", "YUAN", "¥", "￥", "元", "人民币"), "km",
        MarketCharger(120, 37_000, "assumed, after a vendor's undated price for the hardware"), {
        "visits_per_vehicle": Sourced(0.1),
        "kwh_per_visit": Sourced(25.6, "China Charging Alliance and NaaS, white paper on charging behaviour, 2022"),
        "price_per_kwh": Sourced(0.87, "25 a visit in the China Charging Alliance's white paper, 2022, less an "
                                       "assumed 13% VAT. Large cities pay up to twice as much"),
        "purchase_per_kwh": Sourced(0.63, "China Briefing, industrial power, 2024: USD 0.088, at an assumed 7.2 CNY"),
        "demand_charge": Sourced(0, "waived until 2030 by the NDRC and the NEA, 2023"),
        "connection_per_kw": Sourced(320, "assumed, after a vendor's undated 200,000 for a transformer of 630 kVA"),
        "time_value": Sourced(30), "fixed_cost": Sourced(150_000), "rent": Sourced(20_000),
        "cost_per_km": Sourced(0.25), **_EVERYWHERE}),
}
PRESETS = MARKETS | {
    NO_MARKET: Market("no market", ("CNY",), "km", MarketCharger(120, 60_000, "assumed, in yuan"), {
        name: Sourced(SETTINGS[name].default, "assumed, in yuan") for name in NEEDED_MONEY}),
}

# West, south, east and north, in degrees. The first box that holds a place names its market, or None for no market.
_BOXES = (
    ("eu", -10.7, 51.3, -5.9, 54.05), ("eu", 1.45, 49.0, 3.0, 51.05), ("uk", -8.2, 49.9, 1.8, 60.9),
    (None, 26.7, 35.8, 45.0, 41.9), (None, -10.0, 27.0, 11.2, 35.9), (None, -1.0, 35.0, 11.2, 37.1),
    ("eu", -10.5, 34.5, 29.7, 70.1), ("eu", 32.2, 34.5, 34.6, 35.7),
    (None, -80.9, 43.4, -76.5, 49.0), (None, -76.5, 45.02, -70.3, 49.0), (None, -106.0, 24.0, -97.7, 26.0),
    ("us", -125.0, 24.4, -66.9, 49.0), ("us", -170.0, 52.0, -141.0, 71.5), ("us", -160.5, 18.8, -154.7, 22.3),
    (None, 124.5, 18.0, 146.0, 40.0), (None, 73.0, 18.0, 97.3, 29.0), (None, 97.3, 18.0, 107.5, 21.9),
    (None, 120.0, 18.0, 122.2, 25.4), ("cn", 75.5, 18.0, 131.5, 53.6),
)
# fmt: on


def market_of_currency(currency: str) -> str | None:
    """Return the code of the market that has this currency, or None."""
    return next((code for code, each in MARKETS.items() if currency.strip().upper() in each.currency_signs), None)


def mean_power(rated_kw: float, code: str) -> MeanPower:
    """Return the power that cars take over a whole visit to a charger of this rating, in this market.

    It is measured at 50 and at 150 kW, and follows straight lines between those and the ratings of 11 and 350 kW.
    """
    at_150 = PRESETS[code].mean_power or _AT_150_KW
    by_rating = {_FULL_POWER_KW: _FULL_POWER_KW, 50: _AT_50_KW.kw, 150: at_150.kw, 350: _GAIN_AT_350_KW * at_150.kw}
    kw = float(np.interp(rated_kw, list(by_rating), list(by_rating.values())))
    source = (_AT_50_KW if rated_kw < 100 else at_150).source
    return MeanPower(
        min(round(kw, 1), rated_kw), source if rated_kw in (50, 150) else f"scaled to this rating: {source}"
    )


def usual_pull(rated_kw: float) -> float:
    """Return what a charger of this rating counts for with drivers, in kW. It rises no further above 150 kW."""
    return round(float(np.interp(rated_kw, list(_PULL_BY_RATING), list(_PULL_BY_RATING.values()))), 1)


def market_at(lon: float, lat: float) -> str | None:
    """A guess, for the user to confirm: borders are only boxes here."""
    inside = (code for code, west, south, east, north in _BOXES if west <= lon <= east and south <= lat <= north)
    return next(inside, None)
