"""Kinds of charging that share one study, and the targets that a plan must meet."""

from dataclasses import dataclass

from evplanner.arrays import Bools
from evplanner.schema.settings import Settings


@dataclass(frozen=True)
class Use:
    """One kind of charging, such as kerbside sockets or rapid hubs: a row of the Uses sheet."""

    name: str
    index: int
    """Its row of Uses, from 0."""
    settings: Settings
    """The study's settings, with this use's own in their place."""
    walks: bool
    """Whether people leave the car at the charger and walk."""
    visits_per_charger: float | None
    """The most visits a day at one charger. With None, drivers choose a station and queue there."""
    own: frozenset[str]
    """The settings that its row states."""

    @property
    def has_sockets(self) -> bool:
        """Whether people take any free charger in reach, and nobody queues."""
        return self.visits_per_charger is not None

    @property
    def has_own_radius(self) -> bool:
        """Whether its cover radius is its own, and not the study's."""
        return self.walks or "cover_radius" in self.own


@dataclass(frozen=True, eq=False)
class Target:
    """A limit on one metric: a row of the Targets sheet."""

    name: str
    """What messages call it, such as "kerb.coverage where ward = North"."""
    metric: str
    use: int | None
    """A row of Uses. None is all uses together."""
    points: Bools | None
    """The demand points that `where` matches. None is all."""
    sites: Bools | None
    """The rows of Sites that go with those points, with a last entry for NO_SITE."""
    year: int | None
    least: float | None
    most: float | None
    """Like `least`, in the metric's unit."""
    where: str | None = None
    """As the user wrote it, such as "ward = North"."""
