"""The map's layers for districts and substations."""

import numpy as np

from evplanner.model.city import NO_GROUP
from evplanner.model.study import Study
from evplanner.wording import figure
from ui.window.common.theme import GREEN, ORANGE, RED, tinted
from ui.window.common.translation import tr, tr_core
from ui.window.map.canvas import Canvas, Symbol
from ui.window.map.scene import Scene

TOPICS = ("districts", "substations")
"""The tables whose figures can stand on the map."""
HIDDEN_BY_TOPICS = ("names", "zones", "areas", "trips", "demand", "unserved", "rivals", "sites")
"""The layers that make way for them."""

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
    if scene.topic == "districts" and scene.plan:
        _shade_districts(canvas, scene)
    rings = [ring for shape in scene.districts.values() for ring in shape.rings]
    border = Symbol("line", None, tinted(canvas.colours.text, _BORDER_ALPHA))
    are_exact = all(shape.is_exact for shape in scene.districts.values())
    canvas.rings(border, rings, tr("district") if are_exact else tr("district, roughly"))


def _shade_districts(canvas: Canvas, scene: Scene) -> None:
    """From the best served to the worst, which is the darkest."""
    figures = scene.district_figures
    need = 1 - figures["coverage"] if "coverage" in figures else figures["mean_distance"]
    known = need[np.isfinite(need)]
    for index, shape in scene.districts.items():
        if np.isfinite(need[index]):
            alpha = round(_DARKEST_ALPHA * (need[index] - known.min()) / (np.ptp(known) or 1))
            canvas.rings(Symbol("square", tinted(ORANGE, alpha)), shape.rings)
    shade = Symbol("square", tinted(ORANGE, _DARKEST_ALPHA))
    canvas.legend.append((shade, tr("more orange where worse served")))
    served = tr("coverage") if "coverage" in figures else tr("mean trip")
    key = tr("{0} · stations · investment in {1}", served, scene.projected.study.settings.currency)
    canvas.legend.append((Symbol("circle"), key))


def substations(canvas: Canvas, scene: Scene) -> None:
    """Each in the colour of the share of its spare power that the plan takes."""
    world = scene.projected.substations
    if not len(world):
        return
    if scene.plan and scene.topic == "substations":
        feeding = scene.projected.study.substations.of_site[scene.plan.traffic.spots.rows]
        cables = np.stack([world[feeding], scene.stations], axis=1)[feeding != NO_GROUP]
        canvas.lines(Symbol("line", None, canvas.colours.text, is_dashed=True), cables, tr("cable"))
    is_crowded = canvas.viewport.shows(canvas.viewport.pixels(world)).sum() > _MOST_LABELS
    radius = _CROWDED_RADIUS_PX if is_crowded else _SUBSTATION_RADIUS_PX
    used = scene.substation_figures.get("share_used", np.full(len(world), np.nan))
    steps = np.where(np.isnan(used), -1, np.digitize(used, _USE_STEPS))
    for step, colour, name in (
        (2, RED, tr("substation, over {0:.0%} used", _USE_STEPS[1])),
        (1, ORANGE, tr("substation, over {0:.0%} used", _USE_STEPS[0])),
        (0, GREEN, tr("substation with room")),
        (-1, canvas.colours.base, tr("substation")),
    ):
        canvas.marks(Symbol("bolt", colour, canvas.colours.text), world[steps == step], radius, name)


def substation_lines(scene: Scene, index: int) -> list[str]:
    """Its name, and the plan's new power against its spare power."""
    listed = scene.projected.study.substations
    spare_kw = listed.spare_kw[index]
    if not scene.plan:
        return [listed.names[index], *([] if np.isnan(spare_kw) else [tr("{0} kW to spare", figure(spare_kw))])]
    new_kw = figure(scene.substation_figures["new_kw"][index])
    load = f"{new_kw} kW" if np.isnan(spare_kw) else tr("{0} of {1} kW", new_kw, figure(spare_kw))
    return [listed.names[index], load]


def district_lines(scene: Scene, index: int, in_words: bool) -> list[str]:
    """Its name, and the plan's coverage or else mean trip, stations and investment there."""
    study = scene.projected.study
    name = study.districts.names[index]
    figures = {name: values[index] for name, values in scene.district_figures.items()}
    if not figures:
        return [name]
    served = "−"
    if figures["visits_a_day"]:
        served = f"{figures['coverage']:.0%}" if "coverage" in figures else _trip(study, figures["mean_distance"])
    if not in_words:
        return [name, f"{served} · {figures['stations']:.0f} · {_briefly(figures['investment'])}"]
    title = tr("coverage") if "coverage" in figures else tr("mean trip")
    money = f"{figures['investment']:,.0f} {study.settings.currency}"
    return [
        tr("District {0}: {1} {2}, stations {3:.0f}, investment {4}", name, title, served, figures["stations"], money)
    ]


def _trip(study: Study, km: float) -> str:
    return tr_core(study.settings.length_unit.text(km))


def _briefly(money: float) -> str:
    return tr("{0} M", figure(money / _MILLION, 2)) if money >= _MILLION else f"{money:,.0f}"


def figures_of_topic(canvas: Canvas, scene: Scene) -> None:
    """The figures of the table that is on show, where there is room. The fullest substations come first."""
    if scene.topic in TOPICS:
        canvas.keep_clear(
            canvas.viewport.pixels(np.vstack([scene.stations, scene.projected.substations])), if_possible=True
        )
    if scene.topic == "districts":
        # The smallest first, since they have the least room.
        by_size = sorted(scene.districts.items(), key=lambda each: np.ptp(np.vstack(each[1].rings), axis=0).prod())
        for index, shape in by_size[:_MOST_LABELS]:
            canvas.label(canvas.viewport.pixels(shape.middle), district_lines(scene, index, False), may_cover=True)
    elif scene.topic == "substations" and scene.plan:
        pixels = canvas.viewport.pixels(scene.projected.substations)
        order = np.argsort(-np.nan_to_num(scene.substation_figures["share_used"]), kind="stable")
        seen = order[canvas.viewport.shows(pixels, 0)[order]][:_MOST_LABELS]
        canvas.keep_clear(pixels[seen])
        for index in seen.tolist():
            canvas.label(pixels[index], substation_lines(scene, index))
