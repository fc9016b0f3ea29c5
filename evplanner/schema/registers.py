"""The public registers of chargers, and the headers by which each is known."""

from collections.abc import Sequence

from evplanner.schema.headings import key_of

BUNDESNETZAGENTUR = "Bundesnetzagentur"
AFDC = "AFDC"
OPEN_CHARGE_MAP = "Open Charge Map"
IRVE = "IRVE"
OPENSTREETMAP = "OpenStreetMap"

_SIGNS = {
    BUNDESNETZAGENTUR: ("betreiber", "anzahlladepunkte", "breitengrad breitengraddg"),
    AFDC: ("statuscode fueltypecode evnetwork", "evdcfastcount evdcfastnum dcfastcount evlevel2evsenum"),
    OPEN_CHARGE_MAP: ("addressinfolatitude locationtitle", "connections numberofpoints"),
    IRVE: ("puissancenominale puissmax", "nbrepdc idpdcitinerance idpdc idstationitinerance"),
    OPENSTREETMAP: ("osmid", "amenity", "sockets"),
}
"""A table has a header of each group, as a key."""


def register_of(header: Sequence[str]) -> str | None:
    """The register that a table with these headers comes from, if any."""
    keys = set(map(key_of, header))
    return next((name for name, groups in _SIGNS.items() if all(keys & set(each.split()) for each in groups)), None)
