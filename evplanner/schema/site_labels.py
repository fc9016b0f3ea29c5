"""Which of the user's own columns hold a site's name and address, for the report."""

from collections.abc import Sequence
from typing import NamedTuple

from evplanner.schema.headings import heading_of, key_of

# Of each kind, the first header that a table has counts.
_NAMES = (
    "name site_name station_name location_name car_park_name place_name title bezeichnung standort nom nombre nome "
    "naam 名称 站点名称 站名 站址名称 停车场名称 场站名称 place location site car_park label"
)
_STREETS = (
    "address full_address street_address address_1 address_line_1 addr adresse anschrift dirección indirizzo adres "
    "地址 详细地址 street street_name addr_street road strasse straße rue calle"
)
_NUMBERS = "house_number addr_housenumber hausnummer hausnr"
_POSTCODES = "postcode post_code postal_code zip zip_code addr_postcode plz postleitzahl code_postal"
_TOWNS = "city town addr_city ort stadt ville commune ciudad"
_NOT_THE_SITES = {
    "operator", "owner", "district", "ward", "borough", "network", "street", "road", "contact", "file", "email", "mail",
    "ip", "web",
}  # fmt: skip
"""A header such as 'Owner name' or 'Email address' is about something else."""


class LabelHeaders(NamedTuple):
    """Each is None where a table has no such column."""

    name: str | None
    street: str | None
    number: str | None
    postcode: str | None
    town: str | None


def label_headers(headers: Sequence[str]) -> LabelHeaders:
    """Among these headers of the user's own."""
    by_key = {key_of(header): header for header in reversed(headers)}

    def find(known: str, word: str = "") -> str | None:
        exact = (by_key[key] for key in map(key_of, known.split()) if key in by_key)
        words_of = ((header, set(heading_of(header).words)) for header in headers)
        like = (header for header, words in words_of if word in words and not words & _NOT_THE_SITES)
        return next(exact, None) or next(like, None)

    return LabelHeaders(find(_NAMES, "name"), find(_STREETS, "address"), find(_NUMBERS), find(_POSTCODES), find(_TOWNS))
