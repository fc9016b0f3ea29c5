"""Each use as a study of its own."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, frozen
from evplanner.building.demand import DemandPlaces
from evplanner.building.places import Places
from evplanner.building.records import Records
from evplanner.building.sites import build_attraction
from evplanner.building.years import vehicles_of_year
from evplanner.errors import IncompleteError, InputError, Place
from evplanner.messages import msg
from evplanner.model.study import Demand, Profile, Sites, Study
from evplanner.model.travel import Travel
from evplanner.model.uses import Use
from evplanner.model.years import Year
from evplanner.schema.settings import POPULATION_SETTINGS
from evplanner.schema.sheets import share_of_use


class UseRow(NamedTuple):
    """What has been read for one use."""

    use: Use
    share: float
    profile: Profile
    travel: Travel
    place: Place
    """The cell that has its name."""


def study_of_use(whole: Study, row: UseRow, points: DemandPlaces, site_rows: Places, years: Records | None) -> Study:
    """Return one use's study. An InputError says so if the use has no charger, no site or no vehicles."""
    use = row.use
    shares = np.nan_to_num(points.numbers(share_of_use(use.name).name), nan=row.share)
    sites = _own_sites(whole.sites, use)
    no_radius = frozen(np.full(len(whole.districts), np.nan))
    demand = _own_demand(whole.demand, use, shares, points, years)
    study = replace(
        whole,
        settings=use.settings,
        demand=demand,
        sites=sites,
        equipment=replace(whole.equipment, settings=use.settings),
        profile=row.profile,
        travel=row.travel,
        attraction=build_attraction(points, site_rows, sites, row.travel, use.settings, demand.vehicles, use),
        districts=replace(whole.districts, cover_radius=no_radius) if use.has_own_radius else whole.districts,
        years=_own_years(whole, use, shares, points, years),
        use=use,
    )
    _check_is_complete(study, row.place)
    return study


def _own_sites(sites: Sites, use: Use) -> Sites:
    terms = sites.terms
    own = terms.use == use.index
    standing = tuple(design if is_own else None for design, is_own in zip(terms.standing, own.tolist(), strict=True))
    return replace(
        sites,
        forced=frozen(sites.forced & own[:-1]),
        excluded=frozen(sites.excluded | ~own[:-1]),
        rival=frozen(sites.rival & own[:-1]),
        terms=replace(terms, existing=frozen(terms.existing & own), standing=standing),
        observed={row: visits for row, visits in sites.observed.items() if own[row]},
    )


def _own_demand(demand: Demand, use: Use, shares: Floats, points: DemandPlaces, years: Records | None) -> Demand:
    vehicles = demand.vehicles
    if use.own & set(POPULATION_SETTINGS):
        first_share = None if years is None else years["ev_share"][int(np.argmin(years["year"]))]
        vehicles = points.completed(points.stated_vehicles(), use.settings, use.settings.ev_share or first_share)
    has_households = "households" in points.columns
    households = frozen(np.nan_to_num(points.numbers("households")) * shares) if has_households else None
    return replace(demand, vehicles=frozen(vehicles * shares), households=households)


def _own_years(
    whole: Study, use: Use, shares: Floats, points: DemandPlaces, records: Records | None
) -> tuple[Year, ...]:
    """Left blank, the rivals' pull grows as the use's own visits do, and their sockets stay as many as they are."""
    if records is None:
        return ()
    years: list[Year] = []
    for year, index in zip(whole.years, np.argsort(records["year"]).tolist(), strict=True):
        vehicles = frozen(shares * vehicles_of_year(records, index, points, use.settings))
        first = (years[0].vehicles if years else vehicles).sum()
        growth = 1.0 if use.has_sockets or not first else float(vehicles.sum() / first)
        stated = records["rival_factor"][index]
        years.append(replace(year, vehicles=vehicles, rival_factor=growth if stated is None else stated))
    return tuple(years)


def _check_is_complete(study: Study, place: Place) -> None:
    name = study.use_name
    if not study.chargers and not study.levels:
        cure = msg("Add a row to Chargers with {0} under use, or remove this row.", name)
        raise IncompleteError(msg("The use {0} has no charger. {1}", name, cure), place)
    if not (study.sites.terms.use[:-1] == study.equipment.uses.index(study.use)).any():
        cure = msg("Add rows to Sites with {0} under use, or remove this row.", name)
        raise IncompleteError(msg("The use {0} has no site. {1}", name, cure), place)
    if not all(each.total_visits for each in study.each_year):
        cure = msg("Give it a share above 0, here or in Demand's column share_{0}, or remove this row.", name)
        raise InputError(msg("No vehicle charges in the way of {0}. {1}", name, cure), place)
