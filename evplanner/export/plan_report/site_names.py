"""The names and addresses of sites, from whichever of the user's own columns hold them."""

import numpy as np

from evplanner.export.plan_report.words import brief
from evplanner.export.plan_tables import own_site_columns, site_table
from evplanner.model.plan import Station
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE
from evplanner.schema.field import cell_text
from evplanner.schema.headings import heading_of, key_of
from evplanner.schema.sheets import DEGREE_AXES

_NAMES = (
    "name site_name station_name location_name car_park_name place_name title bezeichnung standort nom nombre nome "
    "naam 名称 站点名称 站名 站址名称 停车场名称 场站名称 place location site car_park label"
)
# In the order in which an address is written. Of each group, the first column that there is counts.
_ADDRESS_PARTS = (
    "address full_address street_address address_1 address_line_1 addr adresse anschrift dirección indirizzo adres "
    "地址 详细地址 street street_name addr_street road strasse straße rue calle",
    "house_number addr_housenumber hausnummer hausnr",
    "postcode post_code postal_code zip zip_code addr_postcode plz postleitzahl code_postal",
    "city town addr_city ort stadt ville commune ciudad",
)
_MOST_ON_A_MAP = 60
_OTHERS_NAMES = {"operator", "owner", "district", "ward", "borough", "network", "street", "road", "contact", "file"}
"""A header such as 'Owner name' does not name the site."""


class SiteNames:
    """Reads the sheet Sites, or Demand where its points are the sites."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._table = site_table(study)
        self._columns = {key_of(self._table.header[at]): at for at in reversed(own_site_columns(study))}
        self._name = self._column(_NAMES, "name")
        self._address = [self._column(each, "address" if at == 0 else "") for at, each in enumerate(_ADDRESS_PARTS)]

    def _column(self, headers: str, word: str) -> int | None:
        """That with one of these headers, or else one whose header has the word."""
        exact = (self._columns[key] for key in map(key_of, headers.split()) if key in self._columns)
        words_of = {at: set(heading_of(self._table.header[at]).words) for at in sorted(self._columns.values())}
        others = _OTHERS_NAMES if word == "name" else {"email", "mail", "ip", "web"}
        like = (at for at, words in words_of.items() if word in words and not words & others)
        return next(exact, next(like, None))

    def _text(self, station: Station, column: int | None) -> str:
        if column is None or station.row == NO_SITE:
            return ""
        return cell_text(self._table.rows[station.row][column]).strip()

    def of_demand(self) -> list[str]:
        """For a map with few places, which are also the sites: each one's name, or else its id. Otherwise none."""
        study = self._study
        if study.sites.listed or len(study.demand) > _MOST_ON_A_MAP:
            return []
        names = (cell_text(row[self._name]) if self._name is not None else "" for row in self._table.rows)
        return [brief(name or self.id_of(row)) for row, name in enumerate(names)]

    def id_of(self, row: int) -> str:
        """Blank where it is only the row's number."""
        given = self._study.sites.ids[row]
        return "" if given == str(row + 1) else given

    def name(self, station: Station) -> str:
        """Blank if it has none but its id."""
        return brief(self._text(station, self._name))

    def address(self, station: Station) -> str:
        """Blank if it has none."""
        street, number, postcode, town = (self._text(station, column) for column in self._address)
        return brief(", ".join(filter(None, (f"{street} {number}".strip(), f"{postcode} {town}".strip()))))

    def coordinates(self, station: Station) -> str:
        """Latitude and longitude, as map sites take them, or else the user's x and y. Blank with none."""
        study = self._study
        if not study.axes:
            return ""
        x, y = study.frame.to_own(np.array([station.position]))[0].tolist()
        if study.frame.own_headers == DEGREE_AXES:
            return f"{y:.5f}, {x:.5f}"
        return f"{round(x, 3):.10g}, {round(y, 3):.10g}"
