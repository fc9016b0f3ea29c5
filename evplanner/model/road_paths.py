"""The fastest paths of a network, each found once and when first asked for."""

import threading
import weakref
from typing import Protocol

import numpy as np

from evplanner.arrays import Floats, Ints
from evplanner.progress import ROUTING, report

_NODES_AT_ONCE = 200_000
"""scipy keeps Python's lock during a search, so this bounds a stall of the window."""
_FEWEST_NODES_TO_TURN = 5000
"""In a smaller network the direction of the search saves nothing."""


class Network(Protocol):
    """What a table needs of the roads."""

    xy: Floats

    @property
    def digest(self) -> bytes:
        """Equal for equal networks."""

    def fastest(self, sources: Ints, targets: Ints, backwards: bool) -> tuple[Floats, Floats]:
        """The km and hours, shape (sources, targets)."""


_in_use: "weakref.WeakValueDictionary[tuple[bytes, ...], PathTable]" = weakref.WeakValueDictionary()


class PathTable:
    """From the nodes `starts`. One search from an end finds the paths of all starts to it.

    Where all the `ends` are known, and are more than the starts, it searches from each start instead.
    """

    def __init__(self, network: Network, starts: Ints, ends: Ints | None = None) -> None:
        self._network = network
        self._starts = np.unique(starts)
        self._start_slot = np.full(len(network.xy), -1)
        self._start_slot[self._starts] = np.arange(len(self._starts))
        self._end_slot = np.full(len(network.xy), -1)
        self._ends = np.zeros(0, dtype=np.int64) if ends is None else np.unique(ends)
        self._is_forwards = len(self._ends) > len(self._starts) and len(network.xy) > _FEWEST_NODES_TO_TURN
        self._searched = 0
        self._km = self._hours = np.empty((0, len(self._starts)))
        self._lock = threading.Lock()

    @classmethod
    def of(cls, network: Network, starts: Ints, ends: Ints | None) -> "PathTable":
        """An equal table that another study still holds, or a new one. So a change of price finds no path again."""
        key = network.digest, np.unique(starts).tobytes(), b"" if ends is None else np.unique(ends).tobytes()
        return _in_use.setdefault(key, cls(network, starts, ends))

    def paths(self, start: Ints, end: Ints) -> tuple[Floats, Floats]:
        """The km and hours of the fastest paths; the two index arrays broadcast."""
        self.find(end)
        slots = self._end_slot[end], self._start_slot[start]
        return self._km[slots], self._hours[slots]

    def find(self, ends: Ints) -> None:
        """Search for the paths to these nodes, unless they are known. What is found outlives a Cancel."""
        missing = np.unique(ends[self._end_slot[ends] < 0])
        if not len(missing):
            return
        step = max(1, _NODES_AT_ONCE // len(self._network.xy))
        searches = len(self._starts) if self._is_forwards else len(missing)
        for done in range(0, searches, step):
            report(ROUTING, done=done / searches)
            with self._lock:
                if self._is_forwards:
                    self._from_starts(done, step)
                else:
                    self._into(missing[done : done + step])

    def _from_starts(self, first: int, count: int) -> None:
        if first < self._searched:
            return
        self._make_room(len(self._ends))
        some = slice(first, first + count)
        km, hours = self._network.fastest(self._starts[some], self._ends, backwards=False)
        self._km[:, some] = km.T
        self._hours[:, some] = hours.T
        self._searched = first + count
        if self._searched >= len(self._starts):
            self._end_slot[self._ends] = np.arange(len(self._ends))

    def _into(self, ends: Ints) -> None:
        ends = ends[self._end_slot[ends] < 0]
        if not len(ends):
            return
        slots = self._searched + np.arange(len(ends))
        self._make_room(self._searched + len(ends))
        self._km[slots], self._hours[slots] = self._network.fastest(ends, self._starts, backwards=True)
        self._end_slot[ends] = slots
        self._searched += len(ends)

    def _make_room(self, ends: int) -> None:
        """Rows that are never written take no memory."""
        if ends > len(self._km):
            rows = len(self._ends) if ends <= len(self._ends) else 2 * ends
            km, hours = np.empty((2, rows, len(self._starts)))
            km[: len(self._km)] = self._km
            hours[: len(self._km)] = self._hours
            self._km = km
            self._hours = hours
