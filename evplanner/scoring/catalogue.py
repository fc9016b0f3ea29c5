"""The designs that each site may take, and the most load that each can carry within a station's limits."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from evplanner.arrays import TOLERANCE, Bools, Floats, Ints, distinct_rows, exceeds
from evplanner.model.equipment import NO_LEVEL, Design, Designs, Equipment
from evplanner.model.study import Study
from evplanner.scoring.quantities import build_quantities
from evplanner.scoring.queue_model import queue_of
from evplanner.scoring.total_limits import total_limits

# Enough to find a load to one part in 10¹².
_BISECTIONS = 42
# A load must stay clear of the tolerance within which the queue counts as overloaded.
_BELOW_OVERLOAD = 1 - 3 * TOLERANCE
_FEWEST_DESIGNS = 50
# Where counts go in steps, this power keeps the steps small among the small counts.
_STEP_GROWTH = 3


@dataclass(frozen=True, eq=False)
class Options:
    """What one kind of site may build, an entry for each design, the least investment first."""

    design: Ints
    """Rows of the catalogue's designs."""
    built: dict[str, Floats]
    """Each of BUILD_QUANTITIES."""
    capacity: Floats
    """Visits a day."""

    def __getitem__(self, which: Ints) -> "Options":
        built = {name: amounts[which] for name, amounts in self.built.items()}
        return Options(self.design[which], built, self.capacity[which])


@dataclass(frozen=True, eq=False)
class Catalogue:
    """A study's designs, listed once for each kind of site."""

    study: Study
    designs: Designs
    kind_of_site: Ints
    """Sites on the same terms, and in the same groups of every limit, are of one kind. The last is for NO_SITE."""
    options: tuple[Options, ...]
    """For each kind."""
    complete: bool
    """False where there were too many mixes of chargers to list, and the counts go in steps."""

    @cached_property
    def reach(self) -> Floats:
        """The most visits a day for each design, by every limit on a station but its capacity."""
        reach = np.full(len(self.designs), np.inf)
        for study, own in self.queued_uses():
            settings = study.settings
            designs = self.designs[own]
            reach[own] = queue_of(study).overload_visits(designs) * _BELOW_OVERLOAD
            if settings.station_vehicles_max is not None:
                reach[own] = np.minimum(reach[own], settings.station_vehicles_max * settings.visits_per_vehicle)
            if settings.peak_factor:
                reach[own] = np.minimum(reach[own], designs.kw / (settings.peak_factor * settings.visit_kwh))
        if self.study.settings.max_wait is not None:
            reach = self.within_wait(reach, self.study.settings.max_wait, peak=False)
        if self.study.settings.max_peak_wait is not None:
            reach = self.within_wait(reach, self.study.settings.max_peak_wait, peak=True)
        return reach

    def queued_uses(self) -> Iterator[tuple[Study, Ints]]:
        """Yield the study of each use whose drivers queue, with the rows of its designs."""
        for study in self.study.each_use:
            if not study.has_sockets:
                yield study, np.flatnonzero(self.designs.use == (study.use.index if study.use else 0))

    def within_wait(self, reach: Floats, minutes: float, peak: bool, use: str = "") -> Floats:
        """`reach`, lowered to where each design's mean wait, or its `peak` wait, meets the limit. "" is every use."""
        reach = reach.copy()
        for study, own in self.queued_uses():
            if use in ("", study.use_name):
                reach[own] = _within_wait(study, self.designs[own], reach[own], minutes, peak)
        return reach

    def at_site(self, row: int) -> Options:
        """The options at a row of Sites, or at NO_SITE."""
        return self.options[self.kind_of_site[row]]

    def most_load(self, options: Options) -> Floats:
        """The most visits a day for each of these options, by every limit on a station."""
        return np.minimum(self.reach[options.design], options.capacity)


def _within_wait(study: Study, designs: Designs, reach: Floats, minutes: float, peak: bool) -> Floats:
    queue = queue_of(study)

    def too_long(visits: Floats) -> Bools:
        hours = queue.peak_wait(designs, visits) if peak else queue.day(designs, visits).wait
        return exceeds(60 * hours, minutes)

    low = np.zeros(len(designs))
    high = np.minimum(reach, study.total_visits)
    binds = too_long(high)
    for _ in range(_BISECTIONS if binds.any() else 0):
        middle = (low + high) / 2
        over = too_long(middle)
        low = np.where(over, low, middle)
        high = np.where(over, middle, high)
    return np.where(binds, low, reach)


def build_catalogue(study: Study, most_designs: int = 4_000, most_options: int = 10_000_000) -> Catalogue:
    """List about `most_designs` for a site, or fewer where all kinds together would pass `most_options`."""
    terms = study.sites.terms
    index_of: dict[tuple[Design | None, int], int] = {}
    starts = zip(terms.standing, terms.use.tolist(), strict=True)
    standing_at = np.array([index_of.setdefault(start, len(index_of)) for start in starts])
    examples, kind_of_site = _kinds_of_site(study, standing_at)

    most = max(_FEWEST_DESIGNS, min(most_designs, most_options // len(examples)))
    listed = [_allowed_designs(study.equipment, standing, use, most) for standing, use in index_of]
    distinct, index = np.unique(np.concatenate([rows for rows, _ in listed]), axis=0, return_inverse=True)
    designs = study.equipment.from_columns(distinct[:, 0], distinct[:, 1:])
    allowed = np.split(index.ravel(), np.cumsum([len(rows) for rows, _ in listed])[:-1])
    tables = [designs[which] for which in allowed]

    def options_at(row: int) -> Options:
        table = tables[standing_at[row]]
        options = Options(allowed[standing_at[row]], build_quantities(study, row, table), study.capacity(row, table))
        order = np.lexsort((table.cost, options.built["investment"]))
        return options[order[fits_site(study, row, table)[order]]]

    options = tuple(options_at(row) for row in examples.tolist())
    return Catalogue(study, designs, kind_of_site, options, all(complete for _, complete in listed))


def _kinds_of_site(study: Study, standing_at: Ints) -> tuple[Ints, Ints]:
    """A row of Sites for each kind, and each row's kind."""
    terms = study.sites.terms
    fields = (getattr(terms, field.name) for field in dataclasses.fields(terms))
    columns = [standing_at, *(field for field in fields if isinstance(field, np.ndarray))]
    limits = (limit for each in (study, *study.phases) for limit in total_limits(each) if limit.is_on_sites)
    columns += {limit.group: limit.members for limit in limits if limit.members is not None}.values()
    keys = np.nan_to_num(np.column_stack(columns), nan=-1)
    return distinct_rows(keys)


def fits_site(study: Study, row: int, designs: Designs) -> Bools:
    """Whether each design is within the `max_kw`, `max_chargers` and `may_grow` of a row of Sites."""
    terms = study.sites.terms
    standing = terms.standing[row]
    fits = ~exceeds(designs.kw, terms.max_kw[row]) & (designs.servers <= terms.max_chargers[row])
    if standing is not None and not terms.may_grow[row]:
        stands = study.equipment.tabulate([standing])
        fits &= (designs.level == stands.level) & (designs.counts == stands.counts).all(axis=1)
    return fits


def ignoring_site_room(study: Study) -> Study:
    """The study with no `max_kw` and no `max_chargers` at any site."""
    unlimited = np.full(len(study.sites) + 1, np.inf)
    terms = replace(study.sites.terms, max_kw=unlimited, max_chargers=unlimited)
    return replace(study, sites=replace(study.sites, terms=terms))


def _allowed_designs(equipment: Equipment, standing: Design | None, use: int, most: int) -> tuple[Ints, bool]:
    """Rows of a level and then a count for each charger, and whether that is every design."""
    types = len(equipment.chargers)
    levels = np.array(equipment.allowed_levels(standing, use), dtype=np.int64)
    rows = np.column_stack([levels, np.zeros((len(levels), types), dtype=np.int64)])
    if not types or (standing is not None and standing.level is not None):
        return rows, True
    ranges = equipment.count_ranges(standing, use)
    sizes = [high - low + 1 for low, high in ranges]
    complete = math.prod(sizes) <= most
    while math.prod(sizes) > most and max(sizes) > 2:
        sizes[sizes.index(max(sizes))] -= 1
    steps = [_counts_in_steps(low, high, size) for (low, high), size in zip(ranges, sizes, strict=True)]
    counts = np.stack(np.meshgrid(*steps, indexing="ij"), axis=-1).reshape(-1, types)
    # The smallest designs are always listed: they say whether a site can take a station at all.
    fewest, most_of_each = np.array(ranges).T
    smallest = np.minimum(fewest + np.eye(types, dtype=np.int64), most_of_each)
    counts = np.unique(np.vstack([counts, smallest]), axis=0)
    counts = counts[counts.any(axis=1)]
    return np.concatenate([rows, np.column_stack([np.full(len(counts), NO_LEVEL), counts])]), complete


def _counts_in_steps(low: int, high: int, size: int) -> Ints:
    """`size` counts from `low` to `high`, in steps that widen."""
    spare = high - low + 1 - size
    return low + np.arange(size) + np.round(spare * np.linspace(0, 1, size) ** _STEP_GROWTH).astype(np.int64)
