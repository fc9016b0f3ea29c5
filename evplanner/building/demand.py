"""The Demand sheet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Bools, Floats, frozen
from evplanner.building.headers import candidates
from evplanner.building.places import Places
from evplanner.building.records import Records
from evplanner.building.settings import setting_place
from evplanner.errors import InputError, Offer, Place, SettingNeededError, SharesNeededError
from evplanner.files.table import Book, Table
from evplanner.messages import msg
from evplanner.model.study import Demand
from evplanner.schema.field import Field, is_blank
from evplanner.schema.settings import POPULATION_SETTINGS, Settings
from evplanner.schema.sheets import DEMAND, SETTINGS_SHEET, share_of_use, vehicles_in
from evplanner.wording import exact_figure, figure, listing

COUNTS = ("vehicles", "cars", "population")
"""The columns that can give a point's electric vehicles. The first that a row fills counts."""
_SHARES_OF = {"cars": ("ev_share",), "population": POPULATION_SETTINGS}
"""The settings that turn each of the others into electric vehicles."""


class DemandPlaces(Places):
    """The rows of Demand. Each needs its vehicles, cars or people to stand in for them, or every year's vehicles."""

    @property
    def _year_columns(self) -> list[str]:
        return [name for name in self.fields if name.removeprefix("vehicles_").isdigit()]

    def derive_fields(self) -> None:
        """Also mark the rows that have none of these."""
        super().derive_fields()
        counts = [name for name in COUNTS if name in self.fields]
        if any(self.fields[name].required for name in counts):
            return
        unusable = {error.record for error in self.errors if error.name.startswith(COUNTS)}
        by_year = {name: self[name] for name in self._year_columns}
        stand_in = next((name for name in reversed(_SHARES_OF) if name in self.columns), None)
        for index, given in enumerate(zip(*(self[name] for name in counts), strict=True)):
            if given.count(None) < len(given) or index in unusable:
                continue
            blank = [name for name, values in by_year.items() if values[index] is None]
            if len(blank) == len(by_year) and stand_in:
                self.add_error(index, stand_in, msg("vehicles and {0} are both blank. Enter one of them.", stand_in))
            elif blank:
                self.add_error(index, blank[0], msg("vehicles and {0} are both blank. Enter one of them.", blank[0]))

    def _count(self, name: str) -> Floats:
        return self.numbers(name) if name in self.values else np.full(len(self), np.nan)

    def stated_vehicles(self) -> Floats:
        """NaN where cars or people stand in. With none of the three, they are the first year's."""
        vehicles = self.numbers("vehicles")
        if not self._year_columns or not np.isnan(vehicles).any():
            return vehicles
        has_none = np.isnan([self._count(name) for name in COUNTS]).all(axis=0)
        return np.where(has_none, self.numbers(self._year_columns[0]), vehicles)

    def stand_ins_for(self, vehicles: Floats) -> list[str]:
        """Return those of the columns cars and population that stand in for the NaN among these vehicles."""
        has_cars = ~np.isnan(self._count("cars")[np.isnan(vehicles)])
        return ["cars"] * bool(has_cars.any()) + ["population"] * (not has_cars.all())

    def completed(self, vehicles: Floats, settings: Settings, ev_share: float | None) -> Floats:
        """Return the vehicles with each NaN replaced by the electric share of that point's cars or people."""
        counted = self.stand_ins_for(vehicles)
        if not counted:
            return vehicles
        given = {"cars_per_person": settings.cars_per_person, "ev_share": ev_share}
        needed = _SHARES_OF[counted[-1]]
        if lacking := [name for name in needed if given[name] is None]:
            what = "people" if "population" in counted else "cars of any fuel"
            message = msg(
                "Demand counts {0}, and not electric vehicles. Enter {1} in Settings.", what, listing(lacking)
            )
            message += " Or, if a column does count electric vehicles, give it the header vehicles."
            flag = "Use " + " ".join(f"--set {name}=NUMBER" for name in lacking) + "."
            raise SharesNeededError(message, Place(SETTINGS_SHEET.name), flag, needed)
        cars = self._count("cars")
        cars = np.where(np.isnan(cars), self._count("population") * (settings.cars_per_person or 0), cars)
        return np.where(np.isnan(vehicles), cars * (ev_share or 0), vehicles)


def demand_fields(table: Table, years: Sequence[int] = (), uses: Sequence[str] = ()) -> list[Field]:
    """Demand's columns as this table needs them. Cars and people are the user's own where no row needs them."""
    by_year = [vehicles_in(year) for year in sorted(years)]
    fields = {field.name: field for field in (*DEMAND.columns, *by_year, *map(share_of_use, uses))}
    if not uses:
        del fields["households"]
    found = {name: columns[0] for name, columns in candidates(table, list(fields.values())).items()}
    if any(field.name in found for field in by_year):
        fields["vehicles"] = replace(fields["vehicles"], required=False)
        return list(fields.values())
    counts = [name for name in COUNTS if name in found]
    for at, name in enumerate(counts[1:], start=1):
        filled = [row for row in table.rows if not is_blank(row[found[name]])]
        if any(all(is_blank(row[found[earlier]]) for earlier in counts[:at]) for row in filled):
            fields["vehicles"] = replace(fields["vehicles"], required=False)
        elif filled:
            del fields[name]
    if counts and counts[0] != "vehicles" and fields["vehicles"].required:
        fields["vehicles"] = replace(fields["vehicles"], required=False)
        fields[counts[0]] = replace(fields[counts[0]], required=True)
    return list(fields.values())


def count_headers(table: Table) -> list[str]:
    """Return the headers of Demand's columns that add up over its points, those that give its vehicles first."""
    found = candidates(table, [DEMAND.column(name) for name in (*COUNTS, "swap_vehicles", "households")])
    by_year = (header for header in table.header if header.removeprefix("vehicles_").isdigit() and not header.isdigit())
    return [*(table.header[columns[0]] for columns in found.values()), *by_year]


def counts_people(book: Book) -> bool:
    """Whether a row of the book's Demand has a population in place of its vehicles."""
    table = book.filled(DEMAND.name)
    found = candidates(table, DEMAND.columns) if table else {}
    if not table or "population" not in found:
        return False
    vehicles = found.get("vehicles", ())[:1]
    people = (row for row in table.rows if not is_blank(row[found["population"][0]]))
    return any(all(is_blank(row[at]) for at in vehicles) for row in people)


def build_demand(places: DemandPlaces, settings: Settings, years: Records | None = None) -> Demand:
    """The study's demand points, before any year's growth. An InputError if none has any vehicles."""
    stated = places.stated_vehicles()
    counted = places.stand_ins_for(stated)
    swap_vehicles = places.numbers("swap_vehicles")
    first_share = None if years is None else years["ev_share"][int(np.argmin(years["year"]))]
    ev_share = settings.ev_share or first_share
    vehicles = places.completed(stated, settings, ev_share)
    if not (vehicles.any() or swap_vehicles.any()):
        place = places.place(0, counted[0] if np.isnan(stated[0]) else "vehicles")
        raise InputError("Every point has 0 vehicles. Enter the demand to plan for.", place)
    if settings.by_choice and swap_vehicles.any():
        message = "Battery swap is not modelled under choice. Clear swap_vehicles, or set assignment to nearest."
        raise InputError(message, places.place(int(np.flatnonzero(swap_vehicles)[0]), "swap_vehicles"))
    shares = tuple(_SHARES_OF[counted[-1]]) if counted else ()
    if counted:
        _note_shares(places, counted[-1], np.isnan(stated), vehicles, settings, ev_share or 0)
    places.keep_as_understood()
    return Demand(tuple(places["id"]), frozen(places.coordinates()), frozen(vehicles), frozen(swap_vehicles), shares)


def _note_shares(
    places: DemandPlaces, column: str, derived: Bools, vehicles: Floats, settings: Settings, ev_share: float
) -> None:
    total = figure(np.nansum(places.numbers(column)[derived]))
    share = exact_figure(ev_share)
    electric = figure(vehicles[derived].sum())
    if column == "cars":
        places.log.notes.append(
            msg("{0} cars, at an ev_share of {1}, are {2} electric vehicles.", total, share, electric)
        )
    elif settings.cars_per_person == ev_share == 1:
        places.log.warnings.append(
            msg(
                "Each of the {0} people in population is counted as an electric vehicle, which is far too many. "
                "Set both cars_per_person and ev_share.",
                total,
            )
        )
    else:
        places.log.notes.append(
            msg(
                "{0} people, at {1} cars each and an ev_share of {2}, have {3} electric vehicles.",
                total,
                exact_figure(settings.cars_per_person or 0),
                share,
                electric,
            )
        )


def check_shares_apply(book: Book, demand: Demand, settings: Settings, years: Records | None) -> None:
    """Refuse a share that no row of Demand would be multiplied by, since the user believes that it is."""
    cure = "If its figures are all cars or people, give their column the header cars or population."
    for name in POPULATION_SETTINGS:
        if getattr(settings, name) is not None and name not in demand.shares:
            counted = "cars" if demand.shares else "electric vehicles"
            message = msg("{0} does not apply, since Demand counts {1} already. Clear it. {2}", name, counted, cure)
            raise SettingNeededError(Offer(message, name, ""), setting_place(book, name))
    if years is not None and any(years["ev_share"]) and not demand.shares:
        message = msg(
            "ev_share does not apply, since Demand counts electric vehicles already. Use demand_factor. {0}", cure
        )
        raise InputError(message, years.place(list(map(bool, years["ev_share"])).index(True), "ev_share"))
