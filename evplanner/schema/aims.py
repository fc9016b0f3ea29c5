"""What a new study plans and for whom, with each market's starting figures for those kinds of charging."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from evplanner.errors import InputError
from evplanner.schema.markets import ASSUMED, NO_MARKET, MarketCharger, Sourced
from evplanner.wording import did_you_mean, listing

RAPID = "rapid"
KERB = "kerb"
DESTINATION = "destination"
KINDS = (RAPID, KERB, DESTINATION)
"""Each becomes the use of that name. Rapid hubs alone need no sheet Uses."""
COUNCIL = "council"
OPERATOR = "operator"
PLANNERS = (COUNCIL, OPERATOR)


class Aim(NamedTuple):
    """The answers to the two questions that a new study asks. A blank answer changes nothing."""

    kinds: tuple[str, ...] = ()
    planner: str | None = None

    @classmethod
    def checked(cls, kinds: Iterable[str], planner: str | None) -> "Aim":
        """Return the aim that the user typed, or raise an InputError."""
        named = {_one_of(KINDS, kind, "kind of charging") for kind in kinds}
        return cls(tuple(filter(named.__contains__, KINDS)), planner and _one_of(PLANNERS, planner, "planner"))

    @property
    def objectives(self) -> str | None:
        """An operator wants profit. A council counts what stations cost together with what drivers lose without."""
        return {OPERATOR: "profit", COUNCIL: "total_cost"}.get(self.planner or "")


def _one_of(choices: tuple[str, ...], typed: str, what: str) -> str:
    word = typed.strip().casefold()
    if word not in choices:
        hint = did_you_mean(word, choices)
        raise InputError(f"There is no {what} '{typed}'.{hint} Choose {listing(list(choices), joiner='or')}.")
    return word


class Socket(NamedTuple):
    """The charger of a kind with sockets."""

    name: str
    kw: float
    most: int
    """At one place."""


MOST_SOCKET_KW = 25
"""Nobody leaves a car for hours at a charger with more."""
SOCKETS = {KERB: Socket("socket", 7, 4), DESTINATION: Socket("destination_socket", 11, 10)}

_NO_DRIVEWAY = {
    "us": Sourced(0.25, "assumed: the homes with no place to charge"),
    "eu": Sourced(0.4, "assumed: the homes with no place to charge"),
    "uk": Sourced(0.327, "households in Great Britain with no off-street parking (Field Dynamics and Zapmap, 2024)"),
    "cn": Sourced(0.5, "assumed: the homes with no place to charge"),
    NO_MARKET: Sourced(0.5, "assumed: the homes with no place to charge"),
}
_SLOW_PRICE = {
    "us": Sourced(0.3),
    "eu": Sourced(0.4),
    "uk": Sourced(0.475, "Zapmap Price Index, slow and fast, June 2024: 0.57 less 20% VAT"),
    "cn": Sourced(0.8),
    NO_MARKET: Sourced(1.1, "assumed, in yuan"),
}
# A socket at the kerb and one at a destination, each installed, and the works at one place of each kind.
_COSTS = {
    "us": (5000, 7400, 2000, 6000),
    "eu": (4000, 5000, 1500, 5000),
    "uk": (2500, 4000, 1100, 4500),
    "cn": (3500, 5000, 3000, 10_000),
    NO_MARKET: (3500, 5000, 3000, 10_000),
}
_BY_KIND = {
    KERB: {
        "visits_per_charger": Sourced(1.2, "assumed: one car a night, and now and then one by day"),
        "visits_per_vehicle": Sourced(0.25, "assumed: every fourth night"),
        "kwh_per_visit": Sourced(24, "assumed: four days of driving"),
        "reach_minutes": Sourced(5, "the usual test of a walk in the UK (Field Dynamics and Zapmap, 2020)"),
    },
    DESTINATION: {
        "visits_per_charger": Sourced(2.5, "assumed: stays of some hours, by day"),
        "visits_per_vehicle": Sourced(0.03, "assumed: once a month"),
        "kwh_per_visit": Sourced(12),
        "reach_minutes": Sourced(5, "assumed: a short drive"),
    },
}


def use_figures(kind: str, code: str) -> Mapping[str, Sourced]:
    """Return the cells of a kind's row of Uses in one market. Rapid hubs have none, and take the settings."""
    if kind == RAPID:
        return {}
    return {
        **({"share": _NO_DRIVEWAY[code]} if kind == KERB else {}),
        **_BY_KIND[kind],
        "price_per_kwh": _SLOW_PRICE[code],
        "fixed_cost": Sourced(_COSTS[code][2 + (kind == DESTINATION)]),
        "connection_per_kw": Sourced(0, "assumed: the low-voltage grid has room"),
        "rent": Sourced(0),
        "demand_charge": Sourced(0),
    }


def socket_charger(kind: str, code: str) -> MarketCharger:
    """Return the rating and the installed price of a kind's socket in one market."""
    return MarketCharger(SOCKETS[kind].kw, _COSTS[code][kind == DESTINATION], ASSUMED)
