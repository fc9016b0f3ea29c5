"""The map's layers for districts and substations."""

import numpy as np

from evplanner.export.drawing.colours import GREEN, ORANGE, RED, tinted
from evplanner.export.drawing.shapes import Sign
from evplanner.export.language import Language
from evplanner.export.map.canvas import Canvas
from evplanner.export.map.scene import Question, Scene
from evplanner.model.city import NO_GROUP
from evplanner.wording import figure

_ROOM_FOR_A_NAME = 100
"""Names come with the zoom: once each district in view has so many squares of the font's size."""
_BORDER_ALPHA = 80
_DARKEST_ALPHA = 130
_SUBSTATION_RADIUS_PX = 7
_CROWDED_RADIUS_PX = 3
_MOST_LABELS = 150
"""With more substations in view they are drawn small, and no more labels than this are tried."""
_USE_STEPS = (0.6, 0.9)
_MILLION = 1e6


def districts(canvas: Canvas, scene: Scene) -> None:
    """Their outlines, or else their borders as far as their demand points tell."""
    if scene.question is Question.DISTRICTS and scene.plan:
        _shade_districts(canvas, scene)
    rings = [ring for shape in scene.districts.values() for ring in shape.rings]
    border = Sign("line", None, tinted(canvas.colours.text, _BORDER_ALPHA))
    are_exact = all(shape.is_exact for shape in scene.districts.values())
    canvas.rings(border, rings, canvas.fill("district") if are_exact else canvas.fill("district, roughly"))
    names = scene.projected.study.districts.names
    chosen = [
        ring
        for index, shape in scene.districts.items()
        if names[index] == scene.listed.district
        for ring in shape.rings
    ]
    canvas.rings(Sign("line", None, canvas.colours.text, width=2), chosen)


def district_names(canvas: Canvas, scene: Scene) -> None:
    """Name the districts where there is room, unless they show their figures or the map is about trips."""
    if scene.question not in (Question.DISTRICTS, Question.SUBSTATIONS, Question.TRIPS) and len(scene.districts) > 1:
        middles = np.array([shape.middle for shape in scene.districts.values()])
        indices = np.array(list(scene.districts))
        seen = canvas.seen(middles).tolist()
        has_room = len(seen) * _ROOM_FOR_A_NAME * canvas.look.font_size**2 < np.prod(canvas.viewport.size)
        for at in seen if has_room else ():
            name = scene.projected.study.districts.names[indices[at]]
            canvas.label(canvas.viewport.pixels(middles[at]), [name], canvas.colours.faint)


def _shade_districts(canvas: Canvas, scene: Scene) -> None:
    """From the best served to the worst, which is the darkest."""
    figures = scene.district_figures
    need = 1 - figures["coverage"] if "coverage" in figures else figures["mean_distance"]
    known = need[np.isfinite(need)]
    for index, shape in scene.districts.items():
        if np.isfinite(need[index]):
            alpha = round(_DARKEST_ALPHA * (need[index] - known.min()) / (np.ptp(known) or 1))
            canvas.rings(Sign("square", tinted(ORANGE, alpha)), shape.rings)
    shade = Sign("square", tinted(ORANGE, _DARKEST_ALPHA))
    canvas.explain(shade, canvas.fill("more orange where worse served"))
    served = canvas.fill("coverage") if "coverage" in figures else canvas.fill("mean trip")
    key = canvas.fill("{0} · stations · investment in {1}", served, scene.projected.study.settings.currency)
    canvas.explain(Sign("circle"), key)


def substations(canvas: Canvas, scene: Scene) -> None:
    """Each in the colour of the share of its spare power that the plan takes."""
    world = scene.projected.substations
    if not len(world):
        return
    if scene.plan and scene.question is Question.SUBSTATIONS:
        feeding = scene.projected.study.substations.of_site[scene.plan.traffic.spots.rows]
        cables = np.stack([world[feeding], scene.stations], axis=1)[feeding != NO_GROUP]
        canvas.lines(Sign("line", None, canvas.colours.text, is_dashed=True), cables, canvas.fill("cable"))
    is_crowded = len(canvas.seen(world)) > _MOST_LABELS
    radius = _CROWDED_RADIUS_PX if is_crowded else _SUBSTATION_RADIUS_PX
    used = scene.substation_figures.get("share_used", np.full(len(world), np.nan))
    steps = np.where(np.isnan(used) | (scene.question is Question.BUILT), -1, np.digitize(used, _USE_STEPS))
    for step, colour, name in (
        (2, RED, canvas.fill("substation, over {0:.0%} used", _USE_STEPS[1])),
        (1, ORANGE, canvas.fill("substation, over {0:.0%} used", _USE_STEPS[0])),
        (0, GREEN, canvas.fill("substation with room")),
        (-1, canvas.colours.base, canvas.fill("substation")),
    ):
        canvas.marks(Sign("bolt", colour, canvas.colours.text), world[steps == step], radius, name)


def substation_lines(scene: Scene, index: int, language: Language) -> list[str]:
    """Its name, and the plan's new power against its spare power."""
    listed = scene.projected.study.substations
    spare_kw = listed.spare_kw[index]
    if not scene.plan:
        return [
            listed.names[index],
            *([] if np.isnan(spare_kw) else [language.fill("{0} kW to spare", figure(spare_kw))]),
        ]
    new_kw = figure(scene.substation_figures["new_kw"][index])
    load = f"{new_kw} kW" if np.isnan(spare_kw) else language.fill("{0} of {1} kW", new_kw, figure(spare_kw))
    return [listed.names[index], load]


def district_lines(scene: Scene, index: int, in_words: bool, language: Language) -> list[str]:
    """Its name, and the plan's coverage or else mean trip, stations and investment there."""
    study = scene.projected.study
    name = study.districts.names[index]
    figures = {name: values[index] for name, values in scene.district_figures.items()}
    if not figures:
        return [name]
    served = "−"
    if figures["visits_a_day"]:
        trip = study.settings.length_unit.text(figures.get("mean_distance", 0))
        served = f"{figures['coverage']:.0%}" if "coverage" in figures else language.say(trip)
    if not in_words:
        return [name, f"{served} · {figures['stations']:.0f} · {_briefly(figures['investment'], language)}"]
    title = language.fill("coverage") if "coverage" in figures else language.fill("mean trip")
    money = f"{figures['investment']:,.0f} {study.settings.currency}"
    return [
        language.fill(
            "District {0}: {1} {2}, stations {3:.0f}, investment {4}", name, title, served, figures["stations"], money
        )
    ]


def _briefly(money: float, language: Language) -> str:
    return language.fill("{0} M", figure(money / _MILLION, 2)) if money >= _MILLION else f"{money:,.0f}"


def figures(canvas: Canvas, scene: Scene) -> None:
    """Write the figures of each district or substation, if the map is about them. The fullest come first."""
    language = canvas.look.language
    if scene.question is Question.DISTRICTS:
        # The smallest first, since they have the least room.
        by_size = sorted(scene.districts.items(), key=lambda each: np.ptp(np.vstack(each[1].rings), axis=0).prod())
        for index, shape in by_size[:_MOST_LABELS]:
            canvas.label(canvas.viewport.pixels(shape.middle), district_lines(scene, index, False, language))
    elif scene.question is Question.SUBSTATIONS and scene.plan:
        pixels = canvas.viewport.pixels(scene.projected.substations)
        order = np.argsort(-np.nan_to_num(scene.substation_figures["share_used"]), kind="stable")
        seen = order[canvas.viewport.shows(pixels, 0)[order]][:_MOST_LABELS]
        canvas.room.reserve(pixels[seen], _SUBSTATION_RADIUS_PX)
        for index in seen.tolist():
            canvas.label(pixels[index], substation_lines(scene, index, language))
