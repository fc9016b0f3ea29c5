"""Finding room on a map for a mark or a label that covers no other."""

import numpy as np

from evplanner.arrays import Floats

_STEP = 4.0
_DIRECTIONS = 12
_MOST_STEPS = 14
_ANGLES = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
_OFFSETS = _STEP * np.arange(_MOST_STEPS + 1)[:, None, None] * np.column_stack([np.sin(_ANGLES), -np.cos(_ANGLES)])
"""By distance and direction."""


class LabelRoom:
    """Keeps the rectangles that are taken on a map of this size, each as its centre and half its sides."""

    def __init__(self, size: Floats) -> None:
        self._size = size
        self._centres = np.zeros((0, 2))
        self._halves = np.zeros((0, 2))

    def reserve(self, centres: Floats, half: Floats | float) -> None:
        """Let nothing cover these marks."""
        self._centres = np.vstack([self._centres, centres])
        self._halves = np.vstack([self._halves, np.broadcast_to(half, centres.shape)])

    def nearest_free(self, place: Floats, half: Floats, reach: float = _STEP * _MOST_STEPS) -> Floats | None:
        """Return the centre of the free rectangle nearest to `place`, and take it. None if none is within `reach`."""
        tried = place + _OFFSETS[: int(reach / _STEP) + 1].reshape(-1, 2)
        is_inside = ((tried >= half) & (tried <= self._size - half)).all(axis=1)
        near = (np.abs(place - self._centres) < reach + half + self._halves).all(axis=1)
        covers = (np.abs(tried[:, None] - self._centres[near]) < half + self._halves[near]).all(axis=2).any(axis=1)
        free = tried[is_inside & ~covers][:1]
        self.reserve(free, half)
        return free[0] if len(free) else None
