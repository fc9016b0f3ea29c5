"""Which layers answer each question, and their drawing from the bottom up."""

from collections.abc import Callable, Collection

from evplanner.export.language import Language
from evplanner.export.map import city_layers, demand_layers, ground_layers, station_layers
from evplanner.export.map.canvas import Canvas, Look
from evplanner.export.map.scene import Question, Scene
from evplanner.export.map.viewport import Viewport

LAYERS: dict[str, Callable[[Canvas, Scene], None]] = {
    "boundary": ground_layers.boundary,
    "zones": ground_layers.zones,
    "areas": demand_layers.areas,
    "districts": city_layers.districts,
    "roads": ground_layers.roads,
    "trips": demand_layers.trips,
    "demand": demand_layers.demand,
    "unserved": demand_layers.unserved,
    "rivals": ground_layers.rivals,
    "sites": ground_layers.sites,
    "catchment": demand_layers.catchment,
    "links": station_layers.links,
    "substations": city_layers.substations,
    "stations": station_layers.stations,
    "names": station_layers.names,
    "next": station_layers.next_sites,
}
"""Each layer's painter, in the order of painting. The names are kept in the preferences."""

_ALWAYS = {"boundary", "districts", "roads", "stations", "next"}
_OF_QUESTION = {
    Question.TRIPS: set(LAYERS),
    Question.BUILT: {"zones", "demand", "rivals", "sites", "catchment", "links", "substations", "names"},
    Question.COVERED: {"demand", "rivals", "catchment", "names"},
    Question.GAPS: {"demand", "rivals", "sites"},
    Question.CHANGES: {"demand", "names"},
    Question.DISTRICTS: set(),
    Question.SUBSTATIONS: {"substations"},
}


def layers_of(question: Question) -> set[str]:
    """Return the names of the layers that help to answer this question."""
    return _ALWAYS | _OF_QUESTION[question]


def draw(scene: Scene, viewport: Viewport, look: Look, hidden: Collection[str] = ()) -> Canvas:
    """Return a canvas with the layers of the scene's question, but for those that are `hidden`."""
    canvas = Canvas(viewport, look)
    shown = (layers_of(scene.question) | ({"trips"} if scene.shows_trips else set())) - set(hidden)
    for name, paint in LAYERS.items():
        if name == "stations":
            under_stations = len(canvas.items)
        if name in shown:
            paint(canvas, scene)
    canvas.legend.reverse()
    station_layers.limits(canvas, scene)
    ground_layers.added(canvas, scene)
    city_layers.figures(canvas, scene)
    if "districts" in shown:
        # They find room last, and lie under the stations, so that they hide none.
        count = len(canvas.items)
        city_layers.district_names(canvas, scene)
        items = canvas.items
        canvas.items = [*items[:under_stations], *items[count:], *items[under_stations:count]]
    return canvas


def question_titles(scene: Scene, language: Language) -> dict[Question, str]:
    """Return the questions that a user can ask of this scene's plan."""
    titles = {Question.BUILT: language.fill("What is built when") if scene.year else language.fill("What is built")}
    if scene.projected.study.use_named(scene.use).has_cover_radius:
        titles[Question.COVERED] = language.fill("Who is covered")
        titles[Question.GAPS] = language.fill("Who is left out")
    return titles | {Question.TRIPS: language.fill("Who goes where")}
