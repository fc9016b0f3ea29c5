"""Many lines in two arrays. A million of them as objects would take ten times the memory."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from evplanner.arrays import Floats, Ints, sum_by
from evplanner.geometry import Geometry


@dataclass(frozen=True, eq=False)
class Polylines:
    """Line i has the vertices `xy[bounds[i] : bounds[i + 1]]`, which are two or more."""

    xy: Floats
    bounds: Ints

    @classmethod
    def of_sizes(cls, xy: Floats, sizes: Ints) -> "Polylines":
        """From the count of each line's vertices."""
        return cls(xy, np.append(0, np.cumsum(sizes, dtype=np.int64)))

    @classmethod
    def of_shapes(cls, shapes: Any) -> "Polylines":
        """From an array of shapely lines."""
        import shapely

        return cls.of_sizes(shapely.get_coordinates(shapes), shapely.get_num_coordinates(shapes))

    @classmethod
    def straight(cls, start: Floats, end: Floats) -> "Polylines":
        """A line with no bend between each two places."""
        return cls(np.hstack([start, end]).reshape(-1, 2), 2 * np.arange(len(start) + 1))

    @classmethod
    def joined(cls, *parts: "Polylines") -> "Polylines":
        """The lines of each part, one part after the other."""
        return cls.of_sizes(np.vstack([part.xy for part in parts]), np.concatenate([part.sizes for part in parts]))

    def __len__(self) -> int:
        return len(self.bounds) - 1

    @property
    def sizes(self) -> Ints:
        """The count of each line's vertices."""
        return np.diff(self.bounds)

    @property
    def first(self) -> Ints:
        """The index of each line's first vertex."""
        return self.bounds[:-1]

    @property
    def last(self) -> Ints:
        """The index of each line's last vertex."""
        return self.bounds[1:] - 1

    @property
    def line_of_vertex(self) -> Ints:
        """The line that each vertex belongs to."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def spans(self, first: Ints, last: Ints) -> "Polylines":
        """New lines, each over the vertices from `first` to `last`. It runs backwards where `last` is the lower."""
        sizes = np.abs(last - first) + 1
        steps = np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        return self.of_sizes(self.xy[np.repeat(first, sizes) + np.repeat(np.sign(last - first), sizes) * steps], sizes)

    def taken(self, lines: Ints, backwards: Any = False) -> "Polylines":
        """These lines, with each turned round where `backwards` says so."""
        first = self.first[lines]
        last = self.last[lines]
        return self.spans(np.where(backwards, last, first), np.where(backwards, first, last))

    def segments(self) -> tuple[Floats, Floats, Ints]:
        """The start, the end and the line of each straight piece."""
        starts = np.delete(np.arange(len(self.xy)), self.last)
        return self.xy[starts], self.xy[starts + 1], np.repeat(np.arange(len(self)), self.sizes - 1)

    def lengths(self, geometry: Geometry) -> Floats:
        """In km, along each line."""
        start, end, line = self.segments()
        return sum_by(line, geometry.km(start, end), len(self))

    def shapes(self) -> Any:
        """As an array of shapely lines."""
        import shapely

        return shapely.linestrings(self.xy, indices=self.line_of_vertex) if len(self) else np.empty(0, dtype=object)
