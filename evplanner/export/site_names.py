"""The names and addresses of sites, from whichever of the user's own columns hold them."""

import numpy as np

from evplanner.building.site_table import site_table
from evplanner.export.plan_tables import own_site_columns
from evplanner.messages import msg
from evplanner.model.plan import Station
from evplanner.model.study import Study
from evplanner.model.travel import NO_SITE
from evplanner.schema.field import cell_text
from evplanner.schema.sheets import DEGREE_AXES
from evplanner.schema.site_labels import label_headers
from evplanner.wording import brief

_MOST_ON_A_MAP = 60


class SiteNames:
    """Reads the sheet Sites, or Demand where its points are the sites."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._table = site_table(study)
        headers = label_headers([self._table.header[at] for at in own_site_columns(study)])
        self._name, *self._address = (self._table.header.index(each) if each else None for each in headers)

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

    def title(self, station: Station) -> str:
        """Return what people call it: its name, or else its address, or else its id."""
        return self.name(station) or self.address(station) or brief(station.site)

    def label(self, station: Station, number: int | None) -> str:
        """Return its title, after its number if it has one."""
        return msg("{0}. {1}", number, self.title(station)) if number else self.title(station)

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
