"""From a station's load to its waits and its losses: one interface, with the variants behind it."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from evplanner.arrays import TOLERANCE, Floats
from evplanner.model.equipment import ENDLESS_ROOM, Charger, Designs, Level
from evplanner.model.study import HOURS, Profile, Study
from evplanner.scoring.fluid_queue import variability_of
from evplanner.scoring.fluid_table import BY_HOUR, LOADS, LOST, MEAN_WAIT, PEAK_WAIT, fluid_table, load_at
from evplanner.scoring.per_study import per_study
from evplanner.scoring.queueing import serves_nobody, steady_queues


class DayQueues(NamedTuple):
    """A day's queue at each station: the mean and the worst hour's wait in hours, and the share turned away."""

    wait: Floats
    peak_wait: Floats
    lost: Floats


class QueueModel(ABC):
    """Each method takes designs and, for each, the visits a day that come to it.

    A variant is given the profile with its 24 hours in order. Sizing and the bound rely on this: more visits never
    give a shorter wait, nor fewer visits served.
    """

    name: ClassVar[str]

    def __init__(self, profile: Profile) -> None:
        self.profile = profile

    @abstractmethod
    def day(self, designs: Designs, visits: Floats) -> DayQueues:
        """The means over the day's visits. A station that is overloaded has an infinite wait."""

    @abstractmethod
    def wait_by_hour(self, designs: Designs, visits: Floats) -> Floats:
        """The wait in hours, with a column for each of the 24 hours in order."""

    @abstractmethod
    def overload_visits(self, designs: Designs) -> Floats:
        """The visits a day from which the wait has no end. Infinite with waiting places, or with no queue."""

    @abstractmethod
    def served(self, designs: Designs, visits: Floats) -> Floats:
        """The visits a day that are not turned away and that the chargers get through, also in overload."""

    def peak_wait(self, designs: Designs, visits: Floats) -> Floats:
        """The wait in the worst hour, in hours."""
        return self.day(designs, visits).peak_wait

    def saturation(self, designs: Designs) -> Floats:
        """The visits a day at which the busiest hour fills every charger. Infinite with no queue."""
        return _visits_an_hour(designs) / self.profile.peak

    def full_load(self, designs: Designs) -> Floats:
        """The visits a day from which more come than can be served. Infinite with no queue."""
        return self.saturation(designs)


def _visits_an_hour(designs: Designs) -> Floats:
    queued = designs.servers > 0
    return np.where(queued, designs.servers / np.where(queued, designs.service_hours, 1.0), np.inf)


class HourlyQueue(QueueModel):
    """Each hour is a steady queue of its own, so hours with equal shares are worked out once, in no order."""

    name = "hourly"

    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.shares, hours = np.unique(profile.shares[profile.shares > 0], return_counts=True)
        self.weights: Floats = self.shares * hours
        """For each different share, ascending, the share of the day's visits in the hours that have it."""

    def day(self, designs: Designs, visits: Floats) -> DayQueues:
        """The means over the hours, weighted by each hour's share of the visits."""
        wait, lost = steady_queues(designs, visits[:, None] * self.shares)
        return DayQueues((wait * self.weights).sum(axis=1), wait.max(axis=1), (lost * self.weights).sum(axis=1))

    def wait_by_hour(self, designs: Designs, visits: Floats) -> Floats:
        """The steady wait at each hour's arrivals, in hours."""
        return steady_queues(designs, visits[:, None] * self.profile.shares)[0]

    def peak_wait(self, designs: Designs, visits: Floats) -> Floats:
        """The worst hour is the busiest, so no other is worked out."""
        return steady_queues(designs, visits[:, None] * self.profile.peak)[0][:, 0]

    def overload_visits(self, designs: Designs) -> Floats:
        """One hour at saturation is overload."""
        return np.where(designs.waiting_places == ENDLESS_ROOM, self.saturation(designs), np.inf)

    def served(self, designs: Designs, visits: Floats) -> Floats:
        """An overloaded hour serves what its chargers can, and carries nothing over."""
        excess = np.maximum(visits[:, None] * self.profile.shares - _visits_an_hour(designs)[:, None], 0)
        unserved = excess.sum(axis=1)
        limited = np.flatnonzero(designs.waiting_places != ENDLESS_ROOM)
        if len(limited):
            unserved[limited] = visits[limited] * self.day(designs[limited], visits[limited]).lost
        return np.where(serves_nobody(designs), 0.0, visits - unserved)


class ContinuousQueue(QueueModel):
    """A queue takes time to build, and carries into the next hour. `usual_hours` is the commonest length of a visit."""

    name = "continuous"

    def __init__(self, profile: Profile, spread: float, usual_hours: float) -> None:
        super().__init__(profile)
        self.table = fluid_table(tuple(profile.shares.tolist()), spread, usual_hours)
        self.variability = variability_of(spread)

    def _figures(self, designs: Designs, visits: Floats, figures: slice) -> Floats:
        """These figures of the table for each station, with waits in hours and LOST as a share."""
        names = np.arange(figures.start, figures.stop)
        is_wait = names != LOST
        found = np.zeros((len(designs), len(names)))
        found[np.ix_(serves_nobody(designs) & (visits > 0), is_wait)] = np.inf
        queued = np.flatnonzero((designs.servers > 0) & (visits > 0))
        designs = designs[queued]
        load = (visits[queued] / self.saturation(designs))[:, None]
        top = self.table.tops(designs.waiting_places)[:, None]
        entry = np.minimum((LOADS * load / (1 + load) / top).astype(np.int64), LOADS - 2)
        low = load_at(top, entry)
        high = load_at(top, entry + 1)
        blend = self.table.blend(designs)

        def at(entry: np.ndarray) -> Floats:
            shorter = self.table.entries[blend.shorter, entry[:, 0], figures]
            return shorter + blend.beyond[:, None] * (self.table.entries[blend.longer, entry[:, 0], figures] - shorter)

        at_low = at(entry)
        at_high = at(entry + 1)
        between = at_low + np.minimum((load - low) / (high - low), 1) * (at_high - at_low)
        wait = np.where(entry == 0, np.exp(at_high) * load / high, np.exp(np.where(is_wait, between, 0)))
        # Past the last entry, a limited queue serves no more. An endless one grows in step, and as a steady one.
        full = self.table.full_day
        endless = (designs.waiting_places == ENDLESS_ROOM)[:, None]
        nearer_full = full / np.maximum(full - load, TOLERANCE) - full / np.maximum(full - high, TOLERANCE)
        steady_part = self.variability * nearer_full / _visits_an_hour(designs)[:, None]
        wait = np.where(endless & (load > high), wait * load / high + steady_part, wait)
        wait = np.where(endless & (load >= full * (1 - TOLERANCE)), np.inf, wait)
        lost = np.where(endless, 0, (between + np.maximum(load - high, 0)) / load)
        found[queued] = np.where(is_wait, wait, lost)
        return found

    def day(self, designs: Designs, visits: Floats) -> DayQueues:
        """The mean wait is that of the drivers who stay."""
        found = self._figures(designs, visits, slice(0, BY_HOUR.start))
        return DayQueues(found[:, MEAN_WAIT], found[:, PEAK_WAIT], found[:, LOST])

    def wait_by_hour(self, designs: Designs, visits: Floats) -> Floats:
        """In hours. An hour in which nobody comes has no wait."""
        return np.where(self.profile.shares > 0, self._figures(designs, visits, BY_HOUR), 0.0)

    def overload_visits(self, designs: Designs) -> Floats:
        """What the chargers serve in a day."""
        return np.where(designs.waiting_places == ENDLESS_ROOM, self.full_load(designs), np.inf)

    def full_load(self, designs: Designs) -> Floats:
        """A busy hour's queue is served later, so a station is full only when its day is."""
        return HOURS * _visits_an_hour(designs)

    def served(self, designs: Designs, visits: Floats) -> Floats:
        """An overloaded station serves round the clock."""
        staying = visits * (1 - self.day(designs, visits).lost)
        return np.where(serves_nobody(designs), 0.0, np.minimum(staying, self.overload_visits(designs)))


class NoQueue(QueueModel):
    """At sockets nobody waits: only those come for whom one is free."""

    name = "none"

    def day(self, designs: Designs, visits: Floats) -> DayQueues:
        """All are 0."""
        return DayQueues(*np.zeros((3, len(visits))))

    def wait_by_hour(self, designs: Designs, visits: Floats) -> Floats:
        """All are 0."""
        return np.zeros((len(visits), HOURS))

    def overload_visits(self, designs: Designs) -> Floats:
        """There is no overload."""
        return np.full(len(designs), np.inf)

    def served(self, designs: Designs, visits: Floats) -> Floats:
        """All that come are served."""
        return visits


@per_study
def queue_of(study: Study) -> QueueModel:
    """The variant of a study with no Uses, or of one use."""
    assert not study.uses
    settings = study.settings
    if study.has_sockets:
        return NoQueue(study.profile)
    if settings.queue == "hourly":
        return HourlyQueue(study.profile)
    equipment: list[Charger | Level] = [*study.chargers, *study.levels]
    lengths = (each.hours_a_visit(settings.visit_kwh) for each in equipment)
    return ContinuousQueue(study.profile, settings.service_spread, next(filter(None, lengths), 1.0))
