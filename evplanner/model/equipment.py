"""What a station can be built from, and what each design can do."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from evplanner.arrays import Bools, Floats, Ints
from evplanner.schema.settings import Settings

NO_LEVEL = -1
ENDLESS_ROOM = -1


@dataclass(frozen=True)
class Charger:
    name: str
    kw: float
    price: float
    min: int
    max: int
    minutes: float | None = None

    def hours_a_visit(self, visit_kwh: float) -> float:
        return visit_kwh / self.kw if self.minutes is None else self.minutes / 60


DEFAULT_CHARGER = Charger("fast", kw=120.0, price=60_000.0, min=2, max=60)


@dataclass(frozen=True)
class Level:
    name: str
    service: str
    cost: float
    capacity: float
    chargers: int = 0
    waiting_places: int | None = None
    kw: float = 0.0
    minutes: float | None = None

    def hours_a_visit(self, visit_kwh: float) -> float:
        if self.minutes is not None:
            return self.minutes / 60
        return visit_kwh * self.chargers / self.kw if self.chargers else 0.0

    def can_grow_into(self, other: "Level") -> bool:
        """Chargers and power count where the other level states them."""
        keeps_equipment = not (0 < other.chargers < self.chargers or 0 < other.kw < self.kw)
        is_no_less = other.cost >= self.cost and other.capacity >= self.capacity
        return other.service == self.service and is_no_less and keeps_equipment


@dataclass(frozen=True)
class Design:
    """The name of a level, or a count for each row of Chargers."""

    level: str | None = None
    chargers: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Designs:
    """Many designs, a column for each property."""

    level: Ints
    counts: Ints
    swaps: Bools
    servers: Ints
    """0 where there is no queue."""
    service_hours: Floats
    waiting_places: Ints
    kw: Floats
    cost: Floats
    """Before the site's cost factor and fixed cost."""
    capacity: Floats

    def __len__(self) -> int:
        return len(self.level)

    def __getitem__(self, which: Ints) -> "Designs":
        return Designs(*(getattr(self, field.name)[which] for field in dataclasses.fields(self)))


@dataclass(frozen=True)
class Equipment:
    chargers: tuple[Charger, ...]
    levels: tuple[Level, ...]
    settings: Settings

    def level_index(self, design: Design) -> int:
        return NO_LEVEL if design.level is None else [level.name for level in self.levels].index(design.level)

    def design(self, designs: Designs, index: int) -> Design:
        if designs.level[index] == NO_LEVEL:
            return Design(chargers=tuple(designs.counts[index].tolist()))
        return Design(self.levels[designs.level[index]].name)

    def counts_by_name(self, design: Design) -> dict[str, int]:
        return {charger.name: count for charger, count in zip(self.chargers, design.chargers, strict=False)}

    def describe(self, design: Design) -> str:
        return design.level or " + ".join(f"{count} {name}" for name, count in self.counts_by_name(design).items())

    def tabulate(self, designs: Sequence[Design]) -> Designs:
        none = (0,) * len(self.chargers)
        counts = np.array([design.chargers or none for design in designs], dtype=np.int64)
        levels = np.array([self.level_index(design) for design in designs], dtype=np.int64)
        return self.from_columns(levels, counts.reshape(len(designs), len(none)))

    def from_columns(self, level: Ints, counts: Ints) -> Designs:
        """Mixed chargers pool into N servers at their mean rate."""
        settings, servers = self.settings, counts.sum(axis=1)
        rate = counts @ np.array([1 / charger.hours_a_visit(settings.visit_kwh) for charger in self.chargers])
        places = ENDLESS_ROOM if settings.waiting_places is None else settings.waiting_places
        designs = Designs(
            level=level,
            counts=counts,
            swaps=np.zeros(len(level), dtype=bool),
            servers=servers,
            service_hours=servers / np.where(servers > 0, rate, 1.0),
            waiting_places=np.full(len(level), places),
            kw=counts @ np.array([charger.kw for charger in self.chargers], dtype=float),
            cost=counts @ np.array([charger.price for charger in self.chargers], dtype=float)
            + settings.crowding_cost * servers**2,
            capacity=np.full(len(level), np.inf),
        )
        for index, row in enumerate(self.levels):
            these = level == index
            designs.swaps[these] = row.service == "swap"
            designs.servers[these] = row.chargers
            designs.service_hours[these] = row.hours_a_visit(settings.visit_kwh)
            designs.waiting_places[these] = places if row.waiting_places is None else row.waiting_places
            designs.kw[these], designs.cost[these], designs.capacity[these] = row.kw, row.cost, row.capacity
        return designs

    def count_ranges(self, standing: Design | None) -> list[tuple[int, int]]:
        """The fewest and most of each charger. What stands already is neither removed nor held to `min`."""
        if standing is None or standing.level is not None:
            return [(charger.min, charger.max) for charger in self.chargers]
        return [(has, max(has, charger.max)) for charger, has in zip(self.chargers, standing.chargers, strict=True)]

    def allowed_levels(self, standing: Design | None) -> list[int]:
        if standing is None:
            return list(range(len(self.levels)))
        if standing.level is None:
            return []
        current = self.levels[self.level_index(standing)]
        return [index for index, level in enumerate(self.levels) if current.can_grow_into(level)]
