"""The designs that each site may take, and the most load that each can carry within a station's limits."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats, Ints, exceeds
from evplanner.model.equipment import ENDLESS_ROOM, NO_LEVEL, Design, Designs, Equipment
from evplanner.model.study import Study
from evplanner.scoring.queueing import day_queues, saturation, steady_queues


class Options(NamedTuple):
    """What a site may build, the cheapest first."""

    design: Ints
    investment: Floats
    capacity: Floats


@dataclass(frozen=True, eq=False)
class Catalogue:
    study: Study
    designs: Designs
    kind_of_site: Ints
    """Sites on the same terms are of one kind. The last entry is for open ground."""
    options: tuple[Options, ...]
    """For each kind."""
    complete: bool
    """False where there were too many mixes of chargers to list, and the counts go in steps."""

    @cached_property
    def reach(self) -> Floats:
        """The most visits a day for each design, by every limit on a station but its capacity."""
        settings, designs, profile = self.study.settings, self.designs, self.study.profile
        endless = designs.waiting_places == ENDLESS_ROOM
        reach = np.where(endless, saturation(designs, profile) * (1 - 3 * TOLERANCE), np.inf)
        if settings.station_vehicles_max is not None:
            reach = np.minimum(reach, settings.station_vehicles_max * settings.visits_per_vehicle)
        if settings.peak_factor:
            reach = np.minimum(reach, designs.kw / (settings.peak_factor * settings.visit_kwh))
        if settings.max_wait is not None:
            reach = self.within_wait(reach, settings.max_wait, peak=False)
        if settings.max_peak_wait is not None:
            reach = self.within_wait(reach, settings.max_peak_wait, peak=True)
        return reach

    def within_wait(self, reach: Floats, minutes: float, peak: bool) -> Floats:
        """`reach`, lowered by bisection to where each design's wait meets the limit."""
        designs, profile = self.designs, self.study.profile

        def too_long(visits: Floats) -> np.ndarray:
            if peak:
                return exceeds(60 * steady_queues(designs, visits[:, None] * profile.peak)[0][:, 0], minutes)
            return exceeds(60 * day_queues(designs, visits, profile).wait, minutes)

        low, high = np.zeros(len(designs)), np.minimum(reach, self.study.total_visits)
        binds = too_long(high)
        for _ in range(42 if binds.any() else 0):
            middle = (low + high) / 2
            over = too_long(middle)
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        return np.where(binds, low, reach)

    def at_site(self, row: int) -> Options:
        return self.options[self.kind_of_site[row]]

    def most_load(self, options: Options) -> Floats:
        return np.minimum(self.reach[options.design], options.capacity)


def build_catalogue(study: Study, most_designs: int = 4_000, most_options: int = 10_000_000) -> Catalogue:
    terms, equipment = study.sites.terms, study.equipment
    menu_of: dict[Design | None, int] = {}
    menus = np.array([menu_of.setdefault(standing, len(menu_of)) for standing in terms.standing])
    columns = np.column_stack([menus, terms.fixed_cost, terms.cost_factor, terms.capacity, terms.max_kw])
    _, examples, kind_of_site = np.unique(
        np.nan_to_num(columns, nan=-1), axis=0, return_index=True, return_inverse=True
    )

    most = max(50, min(most_designs, most_options // len(examples)))
    listed = [_menu(equipment, standing, most) for standing in menu_of]
    distinct, index = np.unique(np.concatenate([rows for rows, _ in listed]), axis=0, return_inverse=True)
    designs = equipment.from_columns(distinct[:, 0], distinct[:, 1:])
    on_menu = np.split(index.ravel(), np.cumsum([len(rows) for rows, _ in listed])[:-1])
    tables = [designs[which] for which in on_menu]

    def options_at(row: int) -> Options:
        table = tables[menus[row]]
        investment = study.investment(row, table)
        order = np.lexsort((table.cost, investment))
        order = order[~exceeds(table.kw[order], terms.max_kw[row])]
        return Options(on_menu[menus[row]][order], investment[order], study.capacity(row, table)[order])

    options = tuple(options_at(row) for row in examples.tolist())
    return Catalogue(study, designs, kind_of_site.ravel(), options, all(complete for _, complete in listed))


def ignoring_site_power(study: Study) -> Study:
    terms = replace(study.sites.terms, max_kw=np.full(len(study.sites) + 1, np.inf))
    return replace(study, sites=replace(study.sites, terms=terms))


def _menu(equipment: Equipment, standing: Design | None, most: int) -> tuple[Ints, bool]:
    """Rows of a level and then a count for each charger, and whether that is every design."""
    types = len(equipment.chargers)
    levels = np.array(equipment.allowed_levels(standing), dtype=np.int64)
    rows = np.column_stack([levels, np.zeros((len(levels), types), dtype=np.int64)])
    if not types or (standing is not None and standing.level is not None):
        return rows, True
    ranges = equipment.count_ranges(standing)
    sizes = [high - low + 1 for low, high in ranges]
    complete = math.prod(sizes) <= most
    while math.prod(sizes) > most and max(sizes) > 2:
        sizes[sizes.index(max(sizes))] -= 1
    ladders = [_ladder(low, high, size) for (low, high), size in zip(ranges, sizes, strict=True)]
    counts = np.stack(np.meshgrid(*ladders, indexing="ij"), axis=-1).reshape(-1, types)
    # The smallest designs are always listed: they say whether a site can take a station at all.
    fewest, most_of_each = np.array(ranges).T
    counts = np.unique(np.vstack([counts, np.minimum(fewest + np.eye(types, dtype=np.int64), most_of_each)]), axis=0)
    counts = counts[counts.any(axis=1)]
    return np.concatenate([rows, np.column_stack([np.full(len(counts), NO_LEVEL), counts])]), complete


def _ladder(low: int, high: int, size: int) -> Ints:
    """`size` counts from `low` to `high`, in steps that widen."""
    spare = high - low + 1 - size
    return low + np.arange(size) + np.round(spare * np.linspace(0, 1, size) ** 3).astype(np.int64)
