"""The Sites sheet: our sites and their terms, and the rivals."""

import functools
import itertools
import math
import re
from collections.abc import Callable

import numpy as np

from evplanner.arrays import Floats, Ints, frozen
from evplanner.building.equipment import charger_columns, check_uses_of_designs, stated_designs
from evplanner.building.places import Places
from evplanner.building.records import BuildLog
from evplanner.building.uses import use_column
from evplanner.errors import InputError, Offer, SettingNeededError
from evplanner.geometry import Geometry
from evplanner.messages import msg, sentences
from evplanner.model.attraction import Attraction, Surroundings
from evplanner.model.equipment import Design, Equipment
from evplanner.model.study import Demand, Sites, SiteTerms
from evplanner.model.travel import Travel
from evplanner.model.uses import Use
from evplanner.schema.field import Field, cell_text
from evplanner.schema.registers import register_of
from evplanner.schema.settings import Settings
from evplanner.schema.sheets import DEGREE_AXES, DEMAND, SITES, STANDING, Sheet
from evplanner.wording import counted, figure, listing, named

_PARKING = re.compile("parking|car ?park|parkh|parkpl|停车", re.IGNORECASE)
_ROWS_LOOKED_AT = 50
_USUAL_POINTS = 2
_MOST_DRIVEN_TO = 400
"""Homes lie far closer together than hubs need to, and each site that people drive to reaches thousands of them."""
_SMALLEST_VISITS = 4
"""Real visits may take this many times less energy than the study's do."""


def site_fields(equipment: Equipment) -> list[Field]:
    """The columns that Sites may have: the declared ones, and a count for each type of charger.

    In a study with no Uses, a column called use or points is the user's own.
    """
    declared = (each for each in SITES.columns if equipment.uses or each.name not in ("use", "points"))
    return [*declared, *charger_columns(equipment)]


def _column(places: Places | None, rows: int, name: str, sheet: Sheet = SITES) -> Floats:
    """A column's figures, or its default where the sheet lacks it or ends. A blank with no default is NaN."""
    figures = np.full(rows, sheet.column(name).default, dtype=float)
    if places is not None and name in places.values:
        figures[: len(places)] = places.numbers(name)
    return figures


def sites_at_demand(demand: Demand, equipment: Equipment) -> Sites:
    """A candidate site at each demand point, on the default terms, for a study with no Sites sheet."""
    none = frozen(np.zeros(len(demand), dtype=bool))
    terms = _terms(
        equipment,
        functools.partial(_column, None, len(demand)),
        [None] * len(demand),
        np.zeros(len(demand), dtype=np.int64),
    )
    return Sites(demand.ids, demand.xy, forced=none, excluded=none, rival=none, terms=terms, listed=False)


def build_sites(places: Places, equipment: Equipment, log: BuildLog, demand: Demand | None = None) -> Sites:
    """The sites of the Sites sheet, with their costs, their limits and what stands at the existing ones.

    For each use of which the sheet lists only stations that stand, the points of `demand` follow as its candidates.
    """
    _skip_empty_stations(places, equipment)
    ids = list(places["id"])
    xy = places.coordinates()
    use = use_column(places, equipment.uses)
    at_demand: list[int] = []
    names = dict(enumerate([each.name for each in equipment.uses] or [""]))
    with_sites = set(use[~np.isin(places["status"], STANDING)].tolist())
    if demand is not None and (without := {index: name for index, name in names.items() if index not in with_sites}):
        is_ours = np.array(places["status"]) == "existing"
        for index, name in without.items():
            ours = xy[is_ours & (use[: len(places)] == index)]
            found = _points_as_sites(places, ours, demand, f" ({name})" if index else "")
            if equipment.uses and equipment.uses[index].has_sockets and found:
                is_first = Geometry(places.study_axes == DEGREE_AXES).first_on_each_spot(demand.xy[list(found)])
                found = dict(itertools.compress(found.items(), is_first))
            if len(equipment.uses) > 1 and not equipment.uses[index].walks and len(found) > _MOST_DRIVEN_TO:
                found = dict(list(found.items())[:: math.ceil(len(found) / _MOST_DRIVEN_TO)])
                log.notes.append(
                    msg("The use {0} takes only {1:,} of the demand points as its sites.", name, len(found))
                )
            ids += found.values()
            at_demand += found
            use = np.append(use, np.full(len(found), index))
        xy = np.vstack([xy, demand.xy[at_demand]])
        if with_sites:
            text = msg(
                "Sites lists no site for {0}, so the demand points are its sites.", listing(list(without.values()))
            )
            log.notes.append(text)
        elif len(places):
            log.notes.append("Sites lists only stations that stand, so every demand point is a candidate site.")
    status = np.array([*places["status"], *["candidate"] * len(at_demand)])
    rival = status == "rival"
    if rival.any():
        _check_rivals_are_allowed(places, int(rival.argmax()), equipment.settings)
    standing = _existing_designs(places, equipment, log) + [None] * len(at_demand)
    check_uses_of_designs(places, standing, use, equipment)
    terms = _terms(equipment, functools.partial(_column, places, len(ids)), standing, use)
    observed = _observed_visits(places, terms, equipment)
    places.keep_as_understood()
    _say_what_capacity_is(places, log)
    _warn_of_a_register(places, log)
    return Sites(
        ids=tuple(ids),
        xy=frozen(xy),
        forced=frozen(np.isin(status, ("required", "existing"))),
        excluded=frozen((status == "excluded") | rival),
        rival=frozen(rival),
        terms=terms,
        listed=True,
        observed=observed,
        at_demand=tuple(at_demand),
    )


def _points_as_sites(places: Places, ours: Floats, demand: Demand, suffix: str) -> dict[int, str]:
    """The id of each demand point as a site, by its row. One where a station of ours stands is that station's."""
    standing = set(map(tuple, ours.tolist()))
    taken = {*places["id"], *demand.ids}
    found = {}
    for row, (point, place) in enumerate(zip(demand.ids, demand.xy.tolist(), strict=True)):
        name = point + suffix
        while name in places.row_of or (name != point and name in taken):
            name += " (demand)"
        if tuple(place) not in standing:
            found[row] = name
            taken.add(name)
    return found


def _say_what_capacity_is(places: Places, log: BuildLog) -> None:
    """A list of car parks has its parking spaces under that header."""
    if any(places["capacity"]):
        table = places.table
        texts = [*table.header, *(cell_text(cell) for row in table.first_rows(_ROWS_LOOKED_AT) for cell in row)]
        messages = log.warnings if any(map(_PARKING.search, texts)) else log.notes
        messages.append(
            "Sites: capacity is read as the most visits a day. If it counts parking spaces, give it another header."
        )


def _warn_of_a_register(places: Places, log: BuildLog) -> None:
    register = register_of(places.table.header)
    if register and set(places["status"]) == {"candidate"}:
        log.warnings.append(
            msg(
                "Sites looks like a register of stations that stand ({0}), and each is read as an empty site. To "
                "use them as existing or as rivals, add the file with Add data, or evplanner import.",
                register.name,
            )
        )


def _observed_visits(places: Places, terms: SiteTerms, equipment: Equipment) -> dict[int, float]:
    """Where a station has both figures its energy counts, since that is what it earns by."""
    observed = {}
    for name in ("observed_visits", "observed_kwh"):
        figures = _column(places, len(places), name)
        for row in np.flatnonzero(~np.isnan(figures)).tolist():
            site = places["id"][row]
            settings = equipment.settings_by_use[terms.use[row]]
            kwh_each = 1.0 if name == "observed_kwh" else settings.visit_kwh
            most_kwh = 24 * terms.standing_kw[row] * (1 if name == "observed_kwh" else _SMALLEST_VISITS)
            if not terms.existing[row]:
                message = msg(
                    "Site {0} has {1}, but it is no station of yours. Set its status to existing, or clear the cell.",
                    site,
                    name,
                )
                places.add_error(row, name, message)
            elif 0 < most_kwh < figures[row] * kwh_each:
                message = msg(
                    "Site {0} has more {1} than its {2} kW can serve in a day. Enter a mean day's, not a "
                    "month's or a year's.",
                    site,
                    name,
                    figure(terms.standing_kw[row]),
                )
                places.add_error(row, name, message)
            observed[row] = float(figures[row] * kwh_each / settings.visit_kwh)
    places.raise_first_error()
    return observed


def _check_rivals_are_allowed(places: Places, first: int, settings: Settings) -> None:
    is_rival = msg("Site {0} is a rival", places["id"][first])
    if not settings.by_choice:
        message = msg(
            "{0}, but assignment is {1}, under which nobody competes. Set assignment to choice, or make the "
            "rivals' status excluded.",
            is_rival,
            settings.assignment,
        )
        raise SettingNeededError(Offer(message, "assignment", "choice"), places.place(first, "status"))


def _is_stated(design: Design | None) -> bool:
    return design is not None and (design.level is not None or any(design.chargers))


def _skip_empty_stations(places: Places, equipment: Equipment) -> None:
    """An existing station at which nothing stands is a row that cannot be used."""
    designs = zip(stated_designs(places, equipment), places["status"], strict=True)
    existing = {index: _is_stated(design) for index, (design, status) in enumerate(designs) if status == "existing"}
    how = [msg("a count under {0}", charger.name) for charger in equipment.chargers] + ["a level"] * bool(
        equipment.levels
    )
    cure = msg("Give {0}.", listing(how, joiner="or"))
    if equipment.chargers and not any(charger.name in places.columns for charger in equipment.chargers):
        cure += msg(" Add a column headed {0}, the charger's name, for that count.", equipment.chargers[0].name)
    for index in (index for index, is_stated in existing.items() if not is_stated):
        message = sentences(msg("Site {0} exists, but nothing says what stands there.", places["id"][index]), cure)
        if places.table.is_imported and not any(existing.values()):
            message += " If this status is not about chargers, choose no column for status."
            raise InputError(message, places.place(index, "status"), "Use --column status= with nothing after it.")
        places.add_error(index, "status", message)
    places.skip_marked_rows()


def _existing_designs(places: Places, equipment: Equipment, log: BuildLog) -> list[Design | None]:
    """What stands at each site, or None where its status is not existing."""
    standing = stated_designs(places, equipment)
    unused = []
    for index, (design, status) in enumerate(zip(standing, places["status"], strict=True)):
        if status != "existing":
            standing[index] = None
            if _is_stated(design):
                unused.append(places["id"][index])
    if unused:
        log.warnings.append(
            msg(
                "Sites: the level or chargers of {0} are not used, since status is not existing.", named("site", unused)
            )
        )
    return standing


def _terms(
    equipment: Equipment, column: Callable[[str], Floats], standing: list[Design | None], use: Ints
) -> SiteTerms:
    """Each array gains a last entry, at index NO_SITE, for stations placed anywhere."""
    use = np.append(use, 0)

    def of_use(name: str) -> Floats:
        return np.array([getattr(settings, name) for settings in equipment.settings_by_use])[use]

    def or_else(name: str, otherwise: Floats | float) -> Floats:
        figures = np.append(column(name), np.nan)
        return np.where(np.isnan(figures), otherwise, figures)

    standing = [*standing, None]
    existing = np.array([design is not None for design in standing])
    designs = equipment.tabulate([design for design in standing if design is not None])
    standing_cost, standing_kw, standing_chargers = np.zeros((3, len(standing)))
    standing_cost[existing] = designs.cost
    standing_kw[existing] = designs.kw
    standing_chargers[existing] = designs.servers
    return SiteTerms(
        fixed_cost=frozen(or_else("fixed_cost", np.nan)),
        cost_factor=frozen(or_else("cost_factor", 1.0)),
        capacity=frozen(or_else("capacity", np.nan)),
        max_kw=frozen(or_else("max_kw", np.inf)),
        existing=frozen(existing),
        standing=tuple(standing),
        standing_cost=frozen(standing_cost),
        standing_kw=frozen(standing_kw),
        rent=frozen(np.where(existing, 0.0, or_else("rent", of_use("rent")))),
        cable_cost=frozen(np.zeros(len(standing))),
        subsidy=frozen(or_else("subsidy", of_use("subsidy"))),
        max_chargers=frozen(np.maximum(or_else("max_chargers", np.inf), standing_chargers)),
        may_grow=frozen(or_else("may_grow", True).astype(bool) | ~existing),
        use=frozen(use),
    )


def build_attraction(
    points: Places,
    site_rows: Places,
    sites: Sites,
    travel: Travel,
    settings: Settings,
    vehicles: Floats,
    use: Use | None = None,
) -> Attraction:
    """What draws drivers, from the columns `elsewhere`, `appeal`, `kw` and `pull`; or at sockets, from `points`."""
    column = functools.partial(_column, site_rows if sites.listed else None, len(sites))
    local = column("local_factor")
    if sites.at_demand or not sites.listed:
        at_demand = list(sites.at_demand or range(len(points)))
        local[-len(at_demand) :] = _column(points, len(points), "local_factor", DEMAND)[at_demand]
    appeal = column("appeal") * local
    own_elsewhere = _column(points, len(points), "elsewhere", DEMAND)
    if not settings.by_choice and (own_elsewhere > 0).any() | (column("appeal") != 1).any():
        points.log.warnings.append("The columns appeal and elsewhere count only where assignment is choice.")
    elsewhere = np.nan_to_num(own_elsewhere, nan=settings.elsewhere)
    rivals = sites.spots(np.flatnonzero(sites.rival))
    own = sites.terms.use[:-1] == use.index if use else np.ones(len(sites), dtype=bool)
    kw = np.where(own, column("kw"), np.nan)
    around = Surroundings(
        travel, settings.reach_minutes / 60, settings.remote_below, sites.spots(np.flatnonzero(own)), vehicles
    )
    if use and use.visits_per_charger:
        visits = frozen(use.visits_per_charger * _rival_points(site_rows, sites, column("points")))
        stated = frozen(np.nan_to_num(kw[sites.rival]))
        return Attraction(
            settings, travel, frozen(appeal), rivals, stated, stated, frozen(elsewhere), around, rival_visits=visits
        )
    pull = np.where(sites.rival, column("pull"), np.nan)
    rival_kw = _rival_kw(site_rows, sites, np.where(np.isnan(kw), pull, kw), settings)
    rival_pull = np.where(np.isnan(pull[sites.rival]), rival_kw, pull[sites.rival])
    return Attraction(
        settings, travel, frozen(appeal), rivals, frozen(rival_kw), frozen(rival_pull), frozen(elsewhere), around
    )


def _rival_points(places: Places, sites: Sites, points: Floats) -> Floats:
    blank = [sites.ids[row] for row in np.flatnonzero(sites.rival & np.isnan(points))]
    if blank:
        places.log.warnings.append(
            msg(
                "Sites: points is blank for {0} ({1}). Each is taken to have {2} charge points.",
                counted(len(blank), "rival"),
                listing(blank),
                _USUAL_POINTS,
            )
        )
    return np.nan_to_num(points[sites.rival], nan=_USUAL_POINTS)


def _rival_kw(places: Places, sites: Sites, kw: Floats, settings: Settings) -> Floats:
    """A rival with no power stated takes the median of the others."""
    ids = np.array(sites.ids, dtype=object)
    rival = sites.rival
    ignored = ~rival & ~np.isnan(kw)
    if ignored.any():
        places.log.notes.append(
            msg("Sites: kw counts only for rivals, and not for {0}.", named("site", list(ids[ignored])))
        )
    blank = rival & np.isnan(kw)
    if not blank.any() or not settings.size_weight:
        return np.nan_to_num(kw[rival])
    if blank.sum() == rival.sum():
        message = "No rival has its power stated. Give each its total in a column kw, or set size_weight to 0."
        flag = "An import takes --column kw=HEADER."
        raise InputError(message, places.place(int(blank.argmax()), "kw"), flag)
    median = float(np.median(kw[rival & ~blank]))
    places.log.warnings.append(
        msg(
            "Sites: kw is blank for {0} ({1}). Each takes the median of the others, {2} kW.",
            counted(int(blank.sum()), "rival"),
            listing(list(ids[blank])),
            figure(median),
        )
    )
    return np.where(blank, median, kw)[rival]
