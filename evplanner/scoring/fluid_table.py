"""The fluid queue at fixed loads, worked out once for each kind of station and read by interpolation.

A load is p, the busiest hour's arrivals over what the chargers serve in an hour. Entry k of a row lies where
p / (1 + p) = top × k / LOADS. With endless room, `top` is where the day is full; with limited room it is 1.
"""

import functools
import threading
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats, Ints, distinct_rows
from evplanner.model.equipment import ENDLESS_ROOM, Designs
from evplanner.model.study import HOURS
from evplanner.scoring.fluid_queue import fluid_day

LOADS = 96
MEAN_WAIT = 0
PEAK_WAIT = 1
LOST = 2
BY_HOUR = slice(3, 3 + HOURS)
"""The figures of an entry. Waits are logarithms of hours, and LOST is p × the share turned away."""
_LENGTHS_AN_OCTAVE = 2
_SHORTEST_WAIT_HOURS = 1e-12
_ROWS_AT_ONCE = 128
_TABLES_KEPT = 4
_SAME_LENGTH = 1e-9


class Blend(NamedTuple):
    """For each design, the rows for the visit lengths on either side of its own."""

    shorter: Ints
    longer: Ints
    beyond: Floats
    """The share of the way from the one to the other."""


class FluidTable:
    """Rows for one daily profile and one spread, added as designs need them. Threads may share it.

    Rows stand at visit lengths that rise in even ratios from `usual_hours`, so the usual design needs only one.
    """

    def __init__(self, shares: Floats, spread: float, usual_hours: float) -> None:
        self._shares = shares
        self._spread = spread
        self._usual_hours = usual_hours
        self.full_day = float(HOURS * shares.max())
        """The load at which a day's visits are all that the chargers can serve in a day."""
        self._row_of: dict[tuple[int, int, int], int] = {}
        self._lock = threading.Lock()
        self.entries: Floats = np.empty((0, LOADS, BY_HOUR.stop))
        """By row, load and figure. Read it after `blend`, which may replace it with a longer one."""

    def tops(self, places: Ints) -> Floats:
        """`top` for stations with this much room."""
        return np.where(places == ENDLESS_ROOM, self.full_day / (1 + self.full_day), 1.0)

    def blend(self, designs: Designs) -> Blend:
        """The rows of designs that have chargers."""
        position = _LENGTHS_AN_OCTAVE * np.log2(designs.service_hours / self._usual_hours)
        shorter = np.floor(position + _SAME_LENGTH).astype(np.int64)
        beyond = np.where(position - shorter > _SAME_LENGTH, position - shorter, 0.0)
        lengths = np.concatenate([shorter, shorter + (beyond > 0)])
        keys = np.column_stack([np.tile(designs.servers, 2), np.tile(designs.waiting_places, 2), lengths])
        rows = self._rows(keys)
        return Blend(rows[: len(designs)], rows[len(designs) :], beyond)

    def _rows(self, keys: Ints) -> Ints:
        first, which = distinct_rows(keys)
        listed = list(map(tuple, keys[first].tolist()))
        with self._lock:
            if missing := sorted(set(listed) - self._row_of.keys()):
                batches = (missing[at : at + _ROWS_AT_ONCE] for at in range(0, len(missing), _ROWS_AT_ONCE))
                self._append(np.concatenate([self._work_out(*np.array(batch).T) for batch in batches]))
                self._row_of.update(zip(missing, range(len(self._row_of), len(self.entries)), strict=False))
            return np.array([self._row_of[key] for key in listed], dtype=np.int64)[which]

    def _append(self, rows: Floats) -> None:
        used = len(self._row_of)
        if used + len(rows) > len(self.entries):
            spare = np.empty((max(len(rows), used // 2), *rows.shape[1:]))
            self.entries = np.concatenate([self.entries[:used], spare])
        self.entries[used : used + len(rows)] = rows

    def _work_out(self, servers: Ints, places: Ints, lengths: Ints) -> Floats:
        service_hours = self._usual_hours * 2 ** (lengths / _LENGTHS_AN_OCTAVE)
        loads = load_at(self.tops(places)[:, None], np.arange(LOADS))
        visits = loads * (servers / service_hours / self._shares.max())[:, None]
        day = fluid_day(servers, places, service_hours, visits, self._shares, self._spread)
        staying = self._shares * (1 - day.lost)
        mean_wait = (day.wait * staying).sum(axis=2) / staying.sum(axis=2)
        peak_wait = day.wait[..., self._shares > 0].max(axis=2)
        waits = np.dstack([mean_wait, peak_wait, day.wait])
        # Sizing relies on waits and visits served that never fall as the load rises, not even by rounding.
        logs = np.log(np.maximum.accumulate(np.maximum(waits, _SHORTEST_WAIT_HOURS), axis=1))
        served = np.maximum.accumulate(loads * (1 - day.lost @ self._shares), axis=1)
        return np.insert(logs, LOST, np.maximum(loads - served, 0), axis=2)


def load_at(top: Floats, entry: Ints) -> Floats:
    """The load p of an entry."""
    return top * entry / (LOADS - top * entry)


@functools.lru_cache(maxsize=_TABLES_KEPT)
def fluid_table(shares: tuple[float, ...], spread: float, usual_hours: float) -> FluidTable:
    """One table serves every study with these figures, such as a study's scenarios and its draws of demand."""
    return FluidTable(np.array(shares), spread, usual_hours)
