"""Maps for a printed page, alone or side by side, each with a scale and north, over one legend."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evplanner.arrays import Floats
from evplanner.export.drawing.colours import BLACK, GREY
from evplanner.export.drawing.shapes import Drawing, Inset, Item, Label, Legend, Sign, box, legend
from evplanner.export.language import Language
from evplanner.export.map.canvas import Look
from evplanner.export.map.layers import draw
from evplanner.export.map.outlines import parts_of_study
from evplanner.export.map.scale import scale_items
from evplanner.export.map.scene import ProjectedStudy, Question, Scene
from evplanner.export.map.viewport import Viewport
from evplanner.scoring.evaluator import Evaluation

_NOT_PRINTED = ("sites", "names", "catchment", "areas", "unserved")
_GAP = 6
_CAPTION_HEIGHT = 15
_MARGIN_POINTS = 44
_LEGEND_POINTS = 26
"""What a legend usually needs."""
_FLATTEST = 0.5
_MOST_ABREAST = 2
_UNDER_A_DOT = np.array([0, 13])


def has_map(evaluation: Evaluation) -> bool:
    """Return whether the plan's places have coordinates."""
    return bool(np.isfinite(evaluation.study.demand.xy).all() and np.isfinite(evaluation.traffic.spots.xy).all())


def scene_of(plan: Evaluation) -> Scene:
    """Return the scene of what a plan builds, in its last year and with its ground worked out."""
    projected = ProjectedStudy(plan.each_year[-1].study)
    return replace(Scene(projected, plan, question=Question.BUILT), **parts_of_study(projected))


class Maps(NamedTuple):
    """Scenes of the same ground, each under its caption."""

    scenes: Sequence[tuple[str, Scene]]
    language: Language
    place_names: Sequence[str] = ()
    """One for each demand point, where they are few."""
    hidden: Collection[str] = ()

    @property
    def _corners(self) -> Floats:
        each = np.vstack([scene.focus for _, scene in self.scenes])
        return np.array([each.min(axis=0), each.max(axis=0)])

    @property
    def _grid(self) -> tuple[int, int]:
        across = min(len(self.scenes), _MOST_ABREAST)
        return across, math.ceil(len(self.scenes) / across)

    @property
    def rows(self) -> int:
        """How many maps stand above each other."""
        return self._grid[1]

    def height_for(self, width: float) -> float:
        """Return the height in points at which the ground fills this width."""
        across, down = self._grid
        wide, tall = np.ptp(self._corners, axis=0)
        shape = max(tall / wide, _FLATTEST) if wide else 1
        return down * (shape * width / across + _CAPTION_HEIGHT * (across > 1)) + _LEGEND_POINTS

    def draw(self, width: float, height: float) -> Drawing:
        """Return them at this size in points, the legend included."""
        maps, key = self._drawn(width, height - _LEGEND_POINTS)
        if key.height > _LEGEND_POINTS:
            maps, key = self._drawn(width, height - key.height)
        return Drawing(width, height, [*maps, Inset(0, height - max(key.height, _LEGEND_POINTS), key)])

    def _drawn(self, width: float, height: float) -> tuple[list[Item | Inset], Drawing]:
        across, down = self._grid
        pitch = (width + _GAP) / across, height / down
        items: list[Item | Inset] = []
        entries: Legend = []
        for at, (caption, scene) in enumerate(self.scenes):
            x = at % across * pitch[0]
            y = at // across * pitch[1]
            top = _CAPTION_HEIGHT * bool(caption)
            drawing, its_entries = self._one(scene, int(pitch[0] - _GAP), int(pitch[1] - top - _GAP / 2))
            items += [Label(x, y + top / 2, caption, 8.5, align="left", is_bold=True)] * bool(caption)
            items.append(Inset(x, y + top, drawing))
            entries += its_entries
        return items, legend(list(dict.fromkeys(entries)), width)

    def _one(self, scene: Scene, width: int, height: int) -> tuple[Drawing, Legend]:
        look = Look(self.language)
        view = Viewport(scene.projected.degrees, size=(width, height)).fitted(self._corners, _MARGIN_POINTS)
        canvas = draw(scene, view, look, (*_NOT_PRINTED, *self.hidden))
        for name, place in zip(self.place_names, view.pixels(scene.projected.demand), strict=False):
            if name:
                canvas.label(place + _UNDER_A_DOT, [name], GREY)
        x = width - 12
        north: list[Item] = [
            Sign("square", BLACK).along([np.array([(x, 17), (x + 4, 31), (x, 28), (x - 4, 31), (x, 17)], dtype=float)]),
            Label(x, 10, self.language.say("N"), 8, is_bold=True),
        ]
        frame = Sign("line", None, GREY, 0.5).along([box(0.3, 0.3, width - 0.3, height - 0.3)])
        scale = scale_items(view, look, scene.projected.study.settings.units)[0]
        return Drawing(width, height, [*canvas.items, *scale, *north, frame]), canvas.legend
