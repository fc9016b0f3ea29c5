"""Finding room on a map for a mark or a label that covers no other."""

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.drawing.shapes import Label, likely_width

_STEP = 4.0
_DIRECTIONS = 12
_MARK_STEPS = 14
_LABEL_STEPS = 5
"""A name that lay farther off would seem to be that of another place."""
_ANGLES = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
_OFFSETS = _STEP * np.arange(_MARK_STEPS + 1)[:, None, None] * np.column_stack([np.sin(_ANGLES), -np.cos(_ANGLES)])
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

    def nearest_free(self, place: Floats, half: Floats, steps: int = _MARK_STEPS) -> Floats | None:
        """The centre of the free rectangle nearest to `place`, which is then taken. None if there is none near."""
        tried = place + _OFFSETS[: steps + 1].reshape(-1, 2)
        is_inside = ((tried >= half) & (tried <= self._size - half)).all(axis=1)
        covers = (np.abs(tried[:, None] - self._centres) < half + self._halves).all(axis=2).any(axis=1)
        free = tried[is_inside & ~covers][:1]
        self.reserve(free, half)
        return free[0] if len(free) else None

    def placed(self, label: Label, place: Floats) -> Label | None:
        """The label at or near `place`. None if there is no room."""
        half = np.array([likely_width(label.text, label.size), label.size + 2]) / 2
        centre = self.nearest_free(place, half, _LABEL_STEPS)
        return None if centre is None else label._replace(x=centre[0], y=centre[1])
