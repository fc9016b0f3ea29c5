"""Starting figures for four markets, each with its source and year, or marked as assumed. Prices are without VAT."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from evplanner.schema.field import Cell

ASSUMED = "assumed"
_ICCT = "ICCT, EV CHARGE 1.2 documentation, 2023"


class Sourced(NamedTuple):
    """A setting's value, and where it comes from."""

    value: Cell
    source: str = ASSUMED


class MarketCharger(NamedTuple):
    """A market's usual rapid charger."""

    kw: float
    price: float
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


SHARE_OF_RATED_POWER = 0.65
CHARGERS_A_STATION = (2, 20)
CHARGER_SOURCE = f"Cars take 65% of the rating, as at 150 kW in {_ICCT}. The counts are assumed."

_EVERYWHERE = {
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
        "cost_per_km": Sourced("0.25 a mile"), **_EVERYWHERE}),
    "eu": Market("European Union", ("EUR", "€"), "km",
        MarketCharger(150, 87_000, f"USD 94,500 for Europe in {_ICCT}, at an assumed 0.92 EUR"), {
        "visits_per_vehicle": Sourced(0.06),
        "kwh_per_visit": Sourced(25.1, "Fastned, first half of 2024"),
        "price_per_kwh": Sourced(0.6, "Fastned's turnover over the kWh that it sold, first half of 2024"),
        "purchase_per_kwh": Sourced(0.2, "Eurostat, non-household electricity, second half of 2023"),
        "demand_charge": Sourced(5), "time_value": Sourced(12),
        "fixed_cost": Sourced(45_000), "connection_per_kw": Sourced(140), "rent": Sourced(5500),
        "cost_per_km": Sourced(0.15), **_EVERYWHERE}),
    "uk": Market("United Kingdom", ("GBP", "£"), "miles",
        MarketCharger(150, 110_000, "an installed ultra-rapid unit in the EV Infrastructure Guide, 2021 to 2022"), {
        "visits_per_vehicle": Sourced(0.052, "rapid sessions (Zapmap, second quarter of 2025) over battery cars "
                                             "(SMMT, 2024). The fleet has grown since, so this is high"),
        "kwh_per_visit": Sourced(25),
        "price_per_kwh": Sourced(0.667, "Zapmap Price Index, rapid, June 2024: 0.80 less 20% VAT"),
        "purchase_per_kwh": Sourced(0.29, "Uswitch, business electricity, the middle of its regions, 2024"),
        "time_value": Sourced(14.4, "assumed, after the Department for Transport's value for commuting"),
        "demand_charge": Sourced(4),
        "fixed_cost": Sourced(40_000), "connection_per_kw": Sourced(120), "rent": Sourced(5000),
        "cost_per_km": Sourced("0.2 a mile"), **_EVERYWHERE}),
    "cn": Market("China", ("CNY", "RMB", "¥", "￥", "元", "人民币"), "km",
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


def preset_note(code: str, source: str) -> str:
    """The note that stands beside a preset's figure in a study."""
    return f"Preset {code}: {source}"


def is_from_a_preset(note: str) -> bool:
    """Whether a note is one of `preset_note`'s."""
    return any(note.startswith(preset_note(code, "")) for code in MARKETS)


def source_of_preset(note: str) -> str:
    """What one of `preset_note`'s says after the market's name."""
    return note.partition(": ")[2]


def market_at(lon: float, lat: float) -> str | None:
    """A guess, for the user to confirm: borders are only boxes here."""
    inside = (code for code, west, south, east, north in _BOXES if west <= lon <= east and south <= lat <= north)
    return next(inside, None)
