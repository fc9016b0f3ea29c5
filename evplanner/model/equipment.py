"""What a station can be built from, and what each design can do."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.model.demand_classes import SWAP
from evplanner.model.uses import Use
from evplanner.schema.settings import Settings

NO_LEVEL = -1
"""In place of a row of Levels, for a design that is built from chargers."""
ENDLESS_ROOM = -1
"""In place of a number of waiting places, for a queue with no limit."""
_HOURS = 24


@dataclass(frozen=True)
class Charger:
    """A type of charger: one row of the Chargers sheet. `kw` and `price` are those of one charger."""

    name: str
    kw: float
    price: float
    min: int
    """The fewest at a new station."""
    max: int
    """The most at a station, unless more stand there already."""
    minutes: float | None = None
    """The length of one visit. With None, it follows from `mean_kw`."""
    mean_kw: float | None = None
    """The power that cars really take. With None, it is `kw`."""
    use: int = 0
    """Its row of Uses."""
    visits_per_charger: float | None = None
    """The most visits a day, where its use has sockets. With None, it is the use's figure."""
    pull: float | None = None
    """What it counts for in a station's size, under choice, in kW. With None, it is `kw`."""

    def hours_a_visit(self, visit_kwh: float) -> float:
        """The hours for which a visit that takes `visit_kwh` holds one charger."""
        return visit_kwh / (self.mean_kw or self.kw) if self.minutes is None else self.minutes / 60


DEFAULT_CHARGER = Charger("fast", kw=120.0, price=60_000.0, min=2, max=60)


@dataclass(frozen=True)
class Level:
    """A ready-made station: one row of the Levels sheet. `cost` and `kw` are those of the whole station."""

    name: str
    service: str
    """Either "charge" or "swap"."""
    cost: float
    capacity: float
    """The most visits a day."""
    chargers: int = 0
    """Its chargers or swap bays. With 0, it has no queue."""
    waiting_places: int | None = None
    """With None, the study's setting applies."""
    kw: float = 0.0
    minutes: float | None = None
    """The length of one visit. With None, it follows from the power of one charger."""
    use: int = 0
    """Its row of Uses."""

    def hours_a_visit(self, visit_kwh: float) -> float:
        """The service time of a visit that takes `visit_kwh`, in hours. 0 with neither minutes nor chargers."""
        if self.minutes is not None:
            return self.minutes / 60
        return visit_kwh * self.chargers / self.kw if self.chargers else 0.0

    def can_grow_into(self, other: "Level") -> bool:
        """Whether a station of this level may become `other`: the same service, and no less of anything.

        Chargers and power count only where the other level states them.
        """
        keeps_equipment = not (0 < other.chargers < self.chargers or 0 < other.kw < self.kw)
        is_no_less = other.cost >= self.cost and other.capacity >= self.capacity
        return (other.service, other.use) == (self.service, self.use) and is_no_less and keeps_equipment


@dataclass(frozen=True)
class Design:
    """What one station is built from: a level, or a count of each type of charger."""

    level: str | None = None
    """The name of a row of the Levels sheet, or None for a station that is built from chargers."""
    chargers: tuple[int, ...] = ()
    """How many of each type, in the order of the Chargers sheet. Empty for a level."""


@dataclass(frozen=True, eq=False)
class Designs:
    """Many designs as arrays, each with one entry for each design."""

    level: Ints
    """The row of Levels, or NO_LEVEL."""
    counts: Ints
    """The chargers of each type, shape (designs, types of charger)."""
    swaps: Bools
    """Whether it swaps batteries rather than charging them."""
    servers: Ints
    """Its chargers or swap bays in all. 0 where there is no queue."""
    service_hours: Floats
    """The mean length of one visit."""
    waiting_places: Ints
    """The room in its queue, or ENDLESS_ROOM."""
    kw: Floats
    cost: Floats
    """The money to build it, before the site's cost factor and fixed cost."""
    capacity: Floats
    """The most visits a day. Infinite for a design that is built from chargers."""
    use: Ints
    """The row of Uses that its chargers or its level belong to."""
    socket_visits: Floats
    """The most visits a day at its sockets. 0 where drivers queue."""
    pull: Floats
    """Its size as drivers see it, in kW: its chargers' pulls together, or its level's power."""

    @property
    def service(self) -> Ints:
        """The number of the class of demand that each design serves."""
        return np.where(self.swaps, SWAP, self.use)

    def __len__(self) -> int:
        return len(self.level)

    def __getitem__(self, which: Ints) -> "Designs":
        return Designs(*(getattr(self, field.name)[which] for field in dataclasses.fields(self)))


@dataclass(frozen=True)
class Equipment:
    """A study's types of charger and its levels, with the settings that turn them into designs."""

    chargers: tuple[Charger, ...]
    levels: tuple[Level, ...]
    settings: Settings
    uses: tuple[Use, ...] = ()
    """Where there are any, each design goes by the settings of its own use."""

    @property
    def settings_by_use(self) -> list[Settings]:
        """The settings of each use; or, with no Uses, the study's own."""
        return [use.settings for use in self.uses] or [self.settings]

    @property
    def turns_drivers_away(self) -> bool:
        """Whether any design has a queue with limited room."""
        by_setting = self.settings.waiting_places is not None or self.settings.by_choice
        queued = [level for level in self.levels if level.chargers]
        by_level = any(level.waiting_places is not None for level in queued)
        return by_level or (by_setting and bool(self.chargers or queued))

    def level_index(self, design: Design) -> int:
        """The design's row of Levels, or NO_LEVEL."""
        return NO_LEVEL if design.level is None else [level.name for level in self.levels].index(design.level)

    def design(self, designs: Designs, index: int) -> Design:
        """One entry of `designs`, in the form that a plan's station holds."""
        if designs.level[index] == NO_LEVEL:
            return Design(chargers=tuple(designs.counts[index].tolist()))
        return Design(self.levels[designs.level[index]].name)

    def counts_by_name(self, design: Design) -> dict[str, int]:
        """How many chargers of each type of its own use the design has. Empty for a level."""
        counts = list(zip(self.chargers, design.chargers, strict=False))
        uses = {charger.use for charger, count in counts if count}
        return {charger.name: count for charger, count in counts if charger.use in uses or not uses}

    def describe(self, design: Design) -> str:
        """The design in words: its level's name, or its counts, as in '4 fast + 2 slow'."""
        counts = self.counts_by_name(design).items()
        return design.level or " + ".join(f"{count} {name}" for name, count in counts if count) or "0"

    def tabulate(self, designs: Sequence[Design]) -> Designs:
        """Work out the servers, power, cost and capacity of each of these designs."""
        none = (0,) * len(self.chargers)
        counts = np.array([design.chargers or none for design in designs], dtype=np.int64)
        levels = np.array([self.level_index(design) for design in designs], dtype=np.int64)
        return self.from_columns(levels, counts.reshape(len(designs), len(none)))

    def from_columns(self, level: Ints, counts: Ints) -> Designs:
        """Work out designs from their rows of Levels, and their counts of shape (designs, types of charger).

        Mixed chargers pool into N servers at their mean rate.
        """
        by_use = self.settings_by_use
        servers = counts.sum(axis=1)
        use = (np.array([charger.use for charger in self.chargers], dtype=np.int64) * (counts > 0)).max(1, initial=0)
        rate = counts @ np.array([1 / each.hours_a_visit(by_use[each.use].visit_kwh) for each in self.chargers])
        places = np.array([ENDLESS_ROOM if each.waiting_places is None else each.waiting_places for each in by_use])
        price = counts @ np.array([charger.price for charger in self.chargers], dtype=float)
        at_sockets = [
            self.visits_a_socket(one.use, one.mean_kw or one.kw, one.visits_per_charger) for one in self.chargers
        ]
        designs = Designs(
            level=level,
            counts=counts,
            swaps=np.zeros(len(level), dtype=bool),
            servers=servers,
            service_hours=servers / np.where(servers > 0, rate, 1.0),
            waiting_places=places[use],
            kw=counts @ np.array([charger.kw for charger in self.chargers], dtype=float),
            cost=price + np.array([each.crowding_cost for each in by_use])[use] * servers**2,
            capacity=np.full(len(level), np.inf),
            use=use,
            socket_visits=counts @ np.array(at_sockets, dtype=float),
            pull=counts @ np.array([charger.pull or charger.kw for charger in self.chargers], dtype=float),
        )
        for index, row in enumerate(self.levels):
            these = level == index
            designs.swaps[these] = row.service == "swap"
            designs.servers[these] = row.chargers
            designs.service_hours[these] = row.hours_a_visit(by_use[row.use].visit_kwh)
            designs.waiting_places[these] = places[row.use] if row.waiting_places is None else row.waiting_places
            designs.kw[these] = row.kw
            designs.pull[these] = row.kw
            designs.cost[these] = row.cost
            designs.capacity[these] = row.capacity
            designs.use[these] = row.use
            if row.chargers:
                a_socket = self.visits_a_socket(row.use, row.kw / row.chargers or np.inf)
                designs.socket_visits[these] = min(row.chargers * a_socket, row.capacity)
        if self.settings.by_choice:
            unlimited = designs.waiting_places == ENDLESS_ROOM
            designs.waiting_places[unlimited] = designs.servers[unlimited]
        return designs

    def visits_a_socket(self, use: int, kw: float, own: float | None = None) -> float:
        """Return the most visits a day at one charger that delivers so many kW, or 0 where its drivers queue.

        `own` takes the place of the use's `visits_per_charger`.
        """
        stated = self.uses[use].visits_per_charger if self.uses else None
        return 0.0 if stated is None else min(own or stated, _HOURS * kw / self.uses[use].settings.visit_kwh)

    def count_ranges(self, standing: Design | None, use: int = 0) -> list[tuple[int, int]]:
        """The fewest and most of each charger at a site of this use. What stands is neither removed nor held to min."""
        ranges = [(charger.min, charger.max) if charger.use == use else (0, 0) for charger in self.chargers]
        if standing is None or standing.level is not None:
            return ranges
        return [(has, max(has, most)) for (_, most), has in zip(ranges, standing.chargers, strict=True)]

    def may_grow(self, before: Design, after: Design) -> bool:
        """Whether a station may go from one design to another: it loses no charger, and its level only rises."""
        if before.level is None and after.level is None:
            return all(has <= will for has, will in zip(before.chargers, after.chargers, strict=True))
        return self.level_index(after) in self.allowed_levels(before)

    def allowed_levels(self, standing: Design | None, use: int = 0) -> list[int]:
        """The rows of Levels that a site may take, given what stands there. None is an empty site of this use."""
        if standing is None:
            return [index for index, level in enumerate(self.levels) if level.use == use]
        if standing.level is None:
            return []
        current = self.levels[self.level_index(standing)]
        return [index for index, level in enumerate(self.levels) if current.can_grow_into(level)]
