"""The Demand sheet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evplanner.arrays import Floats, frozen
from evplanner.building.headers import candidates
from evplanner.building.places import Places
from evplanner.building.records import BuildLog, Records
from evplanner.errors import InputError
from evplanner.files.table import Table
from evplanner.model.study import Demand
from evplanner.schema.field import Field, is_blank
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import DEMAND, vehicles_in
from evplanner.wording import exact_figure, figure


class DemandPlaces(Places):
    """The rows of Demand. Each needs its vehicles, a population to stand in for them, or every year's own vehicles."""

    @property
    def _year_columns(self) -> list[str]:
        return [name for name in self.fields if name.removeprefix("vehicles_").isdigit()]

    def derive_fields(self) -> None:
        """Also mark the rows that have none of these."""
        super().derive_fields()
        if self.fields["vehicles"].required or self.fields["population"].required:
            return
        unusable = {error.record for error in self.errors if error.name.startswith(("vehicles", "population"))}
        by_year = {name: self[name] for name in self._year_columns}
        for index, counts in enumerate(zip(self["vehicles"], self["population"], strict=True)):
            if counts != (None, None) or index in unusable:
                continue
            blank = [name for name, values in by_year.items() if values[index] is None]
            if len(blank) == len(by_year) and "population" in self.columns:
                self.add_error(index, "population", "vehicles and population are both blank. Enter one of them.")
            elif blank:
                self.add_error(index, blank[0], f"vehicles and {blank[0]} are both blank. Enter one of them.")

    def stated_vehicles(self) -> Floats:
        """NaN where the population stands in. With neither, they are the first year's."""
        vehicles = self.numbers("vehicles")
        if not self._year_columns or not np.isnan(vehicles).any():
            return vehicles
        has_neither = np.isnan(vehicles) & np.isnan(self.numbers("population"))
        return np.where(has_neither, self.numbers(self._year_columns[0]), vehicles)


def demand_fields(table: Table, format: int, years: Sequence[int] = ()) -> list[Field]:
    """Demand's columns as this table needs them. Beside vehicles in every row, a population is the user's own."""
    by_year = [vehicles_in(year) for year in sorted(years)]
    fields = {field.name: field for field in (*DEMAND.columns_in(format), *by_year)}
    found = candidates(table, list(fields.values()))
    has_years_own = any(field.name in found for field in by_year)
    if has_years_own:
        fields["vehicles"] = replace(fields["vehicles"], required=False)
    if "population" not in found or has_years_own:
        return list(fields.values())
    with_people = [row for row in table.rows if not is_blank(row[found["population"][0]])]
    if "vehicles" not in found:
        fields["population"] = replace(fields["population"], required=True)
    if "vehicles" not in found or any(is_blank(row[found["vehicles"][0]]) for row in with_people):
        fields["vehicles"] = replace(fields["vehicles"], required=False)
    elif with_people:
        del fields["population"]
    return list(fields.values())


def build_demand(places: DemandPlaces, settings: Settings, years: Records | None = None) -> Demand:
    """The study's demand points, before any year's growth. An InputError if none has any vehicles."""
    vehicles = places.stated_vehicles()
    swap_vehicles = places.numbers("swap_vehicles")
    by_people = np.isnan(vehicles)
    from_population = bool(by_people.any())
    ev_share = settings.ev_share or (None if years is None else years["ev_share"][int(np.argmin(years["year"]))])
    if from_population:
        vehicles[by_people] = _noted_vehicles(places.numbers("population")[by_people], settings, ev_share, places.log)
    if not (vehicles.any() or swap_vehicles.any()):
        place = places.place(0, "population" if by_people[0] else "vehicles")
        raise InputError("Every point has 0 vehicles. Enter the demand to plan for.", place)
    if settings.by_choice and swap_vehicles.any():
        message = "Battery swap is not modelled under choice. Clear swap_vehicles, or set assignment to nearest."
        raise InputError(message, places.place(int(np.flatnonzero(swap_vehicles)[0]), "swap_vehicles"))
    places.keep_as_understood()
    xy = frozen(places.coordinates())
    as_vehicles = from_population and None in (settings.cars_per_person, ev_share)
    return Demand(tuple(places["id"]), xy, frozen(vehicles), frozen(swap_vehicles), from_population, as_vehicles)


def vehicles_of(population: Floats, settings: Settings, ev_share: float | None) -> Floats:
    """The electric cars of so many people. Without both of the rates, each person counts as one."""
    if settings.cars_per_person is None or ev_share is None:
        return population
    return population * settings.cars_per_person * ev_share


def _noted_vehicles(population: Floats, settings: Settings, ev_share: float | None, log: BuildLog) -> Floats:
    people = figure(population.sum())
    vehicles = vehicles_of(population, settings, ev_share)
    if settings.cars_per_person is None or ev_share is None:
        log.warnings.append(
            f"Each of the {people} people in population is counted as an electric vehicle, which is far too many. "
            "Set both cars_per_person and ev_share."
        )
    else:
        log.notes.append(
            f"{people} people, at {exact_figure(settings.cars_per_person)} cars each and an ev_share of "
            f"{exact_figure(ev_share)}, have {figure(vehicles.sum())} electric vehicles."
        )
    return vehicles
