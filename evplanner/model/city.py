"""A city's districts and substations."""

from dataclasses import dataclass

from evplanner.arrays import Floats, Ints

NO_GROUP = -1
"""In place of a district or a substation, for a place that has none."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SiteGroups:
    """Named groups of sites."""

    names: tuple[str, ...]
    of_site: Ints
    """For each row of Sites, its index into `names` or NO_GROUP, with a last entry for NO_SITE."""

    def __len__(self) -> int:
        return len(self.names)

    def name_at(self, row: int) -> str | None:
        """The name of the group that this row of Sites belongs to, if it has one."""
        index = int(self.of_site[row])
        return None if index == NO_GROUP else self.names[index]


@dataclass(frozen=True, eq=False, kw_only=True)
class Districts(SiteGroups):
    """The limits have an entry for each name, which is NaN where the district has none."""

    of_point: Ints
    """Each demand point's index into `names`, or NO_GROUP."""
    cover_radius: Floats
    """In km."""
    min_coverage: Floats
    stations_min: Floats
    stations_max: Floats
    budget: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Substations(SiteGroups):
    """An entry for each, in the order of their sheet."""

    xy: Floats
    spare_kw: Floats
    """NaN with no limit."""
