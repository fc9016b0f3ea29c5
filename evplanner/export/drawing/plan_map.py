"""A plan's map for a printed page: numbered stations on their ground, with a scale, north and a legend."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from evplanner.arrays import Floats, distinct_rows, sum_by
from evplanner.export.drawing.ground import district_ground, has_ground, zones_by_density
from evplanner.export.drawing.label_room import LabelRoom
from evplanner.export.drawing.scale import scale_bar
from evplanner.export.drawing.shapes import BLACK, GREY, WHITE, Drawing, Item, Label, Shapes, Sign, box, legend, line
from evplanner.export.language import Language
from evplanner.files.shapes import single_parts
from evplanner.geometry import FlatMap
from evplanner.model.travel import NO_STATION, streets_of
from evplanner.report import COLOURS
from evplanner.scoring.build_list import BuiltStation
from evplanner.scoring.evaluator import Evaluation
from evplanner.wording import brief

MOST_NUMBERED = 150
"""More stations than this are dots with no number."""

_YEAR_COLOURS = (COLOURS[1], COLOURS[0], "#007A59", "#8E4585", "#7A5C00")
"""Dark enough for a white number. Years beyond the last share its colour."""
_ZONE_COLOURS = ("#F4F7FA", "#E6EEF6", "#D6E4F0", "#C3D7EA", "#AEC9E2")
_LAND = Sign("square", "#F5F5F1")
_BORDER = Sign("line", None, "#8A7F9E", 0.8)
_ROAD = Sign("line", None, "#BDBDBD", 0.4)
_MAIN_ROAD = Sign("line", None, "#A0A0A0", 1.0)
_DEMAND = Sign("circle", "#A9CBE6")
_TRIP = Sign("line", None, "#A9CBE6", 0.5)
_RIVAL = Sign("triangle", "#8C8C8C")
_SUBSTATION = Sign("bolt", "#F2C14E", BLACK, 0.4)
_EXISTING = Sign("diamond", BLACK, WHITE)
_USE_SIGNS = (Sign("circle", BLACK, WHITE), Sign("square", BLACK, WHITE), Sign("diamond", BLACK, WHITE))
_MAIN_ROAD_SLOWING = 0.85
"""A link is a main road where it takes less than this share of the time that the median link does, km for km."""

_MARGIN_SHARE = 0.05
_LONE_PLACE_KM = 2.0
_MOST_DOTS = 2500
_DOT_CELL = 5.0
"""With more demand points, those in each square of this side are one dot."""
_ROAD_GRID = 0.5
_MOST_SUBSTATIONS = 150
_CROWDED_RIVALS = 400
_CROWDED_STATIONS = 60
_LONGEST_BAR = 110
_LONGEST_NAME = 24
_UNDER_A_DOT = np.array([0, 13])
_LEAST_ROUGH_PART = 0.1
"""Of a district with no outline: smaller parts come from single points, and are not drawn."""


def has_map(evaluation: Evaluation) -> bool:
    """Whether its places have coordinates."""
    return bool(np.isfinite(evaluation.study.demand.xy).all() and np.isfinite(evaluation.traffic.spots.xy).all())


class PlanMap:
    """`built` are the stations to be numbered, from 1. `names` has one for each demand point, or none."""

    def __init__(
        self, evaluation: Evaluation, built: Sequence[BuiltStation], names: Sequence[str], language: Language
    ) -> None:
        study = evaluation.study
        self._evaluation = evaluation
        self._study = study
        self._built = built
        self._names = names
        self._language = language
        self._stations = np.array([each.station.position for each in built], dtype=float).reshape(-1, 2)
        self._districts = district_ground(study) if len(study.districts) > 1 else {}
        self._zones = zones_by_density(study) if has_ground(study) else []
        own = [study.demand.xy, evaluation.traffic.spots.xy, self._stations]
        outlines = [*self._zones, *(each.area for each in self._districts.values() if not each.is_exact)]
        places = np.vstack([*own, *itertools.chain.from_iterable(map(_exteriors, outlines))])
        self._flat = FlatMap(study.travel.geometry, places)
        km = self._flat.km(places)
        self._middle = (km.min(axis=0) + km.max(axis=0)) / 2
        self._span = np.ptp(km, axis=0) if np.ptp(km, axis=0).any() else np.full(2, _LONE_PLACE_KM)

    def draw(self, width: float, height: float) -> Drawing:
        """At this size in points, the legend included."""
        # What is in view decides the legend, and the legend's height what is in view.
        _, top = legend(self._layers(np.array([width, height]))[1], width, height)
        size = np.array([width, top - 4])
        items, entries = self._layers(size)
        items += [*self._scale_and_north(size), Shapes([box(-1, size[1], width + 1, height + 1)], WHITE)]
        items.append(Shapes([box(1, 1, width - 1, size[1])], None, GREY))
        return Drawing(width, height, items + legend(entries, width, height)[0])

    def _km_a_point(self, size: Floats) -> float:
        return float((self._span / size).max()) / (1 - 2 * _MARGIN_SHARE)

    def _on_page(self, xy: Floats, size: Floats) -> Floats:
        return (self._flat.km(xy) - self._middle) * (1, -1) / self._km_a_point(size) + size / 2

    def _layers(self, size: Floats) -> tuple[list[Item], list[tuple[Sign, str]]]:
        """The items from the bottom up, and the legend's entries from the top down."""
        room = LabelRoom(size)
        room.reserve(np.array([(size[0] - 16, 24)]), np.array([8, 18]))
        room.reserve(np.array([(_LONGEST_BAR / 2 + 20, size[1] - 11)]), np.array([_LONGEST_BAR / 2 + 20, 6]))
        stations, entries = self._station_items(size, room)
        items: list[Item] = []
        ground = []
        for sign, name, shapes in itertools.chain(
            self._ground(size), self._roads(size), self._trips(size), self._places(size)
        ):
            if len(shapes.paths):
                items.append(shapes)
                ground += [(sign, name)] if name else []
        return [*items, *self._district_names(size, room), *self._place_names(size, room), *stations], entries + ground[
            ::-1
        ]

    def _ground(self, size: Floats) -> Iterator[tuple[Sign, str, Shapes]]:
        say = self._language.say
        parts = (_exteriors(each.area, 0 if each.is_exact else _LEAST_ROUGH_PART) for each in self._districts.values())
        borders = [self._on_page(ring, size) for rings in parts for ring in rings]
        yield _LAND, "", _LAND.along(borders)
        for zones, colour in zip(self._zones, _ZONE_COLOURS, strict=False):
            sign = Sign("square", colour)
            name = say("Demand, darker where denser") if colour == _ZONE_COLOURS[-1] else ""
            yield sign, name, sign.along([self._on_page(ring, size) for ring in _exteriors(zones)])
        are_exact = all(each.is_exact for each in self._districts.values())
        yield _BORDER, say("District") if are_exact else say("District, roughly"), _BORDER.along(borders)

    def _roads(self, size: Floats) -> Iterator[tuple[Sign, str, Shapes]]:
        streets = streets_of(self._study.travel)
        if streets is None:
            return
        start, end, link = streets.courses.segments()
        ends = self._on_page(np.stack([start, end], axis=1), size)
        is_seen = ((ends.max(axis=1) >= 0) & (ends.min(axis=1) <= size)).all(axis=1)
        is_main = (streets.slowing < _MAIN_ROAD_SLOWING * np.median(streets.slowing))[link]
        for sign, name, which in ((_ROAD, self._language.say("Road"), ~is_main), (_MAIN_ROAD, "", is_main)):
            # On a grid finer than the print, a million links become as many pieces as can be told apart.
            pieces = np.round(ends[which & is_seen] / _ROAD_GRID) * _ROAD_GRID
            pieces = pieces[distinct_rows(pieces.reshape(-1, 4))[0]]
            yield sign, name, sign.along(pieces[(pieces[:, 0] != pieces[:, 1]).any(axis=1)])

    def _trips(self, size: Floats) -> Iterator[tuple[Sign, str, Shapes]]:
        """Only on a map that has little else to say who goes where."""
        study = self._study
        traffic = self._evaluation.traffic
        if study.by_choice or self._districts or streets_of(study.travel) or len(study.demand) > _MOST_DOTS:
            return
        is_made = traffic.flows.trips.station != NO_STATION
        ends = study.demand.xy[traffic.flows.point[is_made]], traffic.spots.xy[traffic.flows.trips.station[is_made]]
        yield _TRIP, self._language.say("Who goes where"), _TRIP.along(self._on_page(np.stack(ends, axis=1), size))

    def _places(self, size: Floats) -> Iterator[tuple[Sign, str, Shapes]]:
        say = self._language.say
        study = self._study

        def seen(xy: Floats) -> Floats:
            points = self._on_page(xy, size)
            return points[((points >= 0) & (points <= size)).all(axis=1)]

        if not self._zones:
            yield _DEMAND, say("Demand, by vehicles"), _DEMAND.at(*self._dots(size))
        rivals = seen(study.attraction.rivals.xy).round()
        rivals = rivals[distinct_rows(rivals)[0]]
        yield _RIVAL, say("Rival station"), _RIVAL.at(rivals, 1.1 if len(rivals) > _CROWDED_RIVALS else 2.6)
        if len(substations := seen(study.substations.xy)) <= _MOST_SUBSTATIONS:
            yield _SUBSTATION, say("Substation"), _SUBSTATION.at(substations, 4)

    def _dots(self, size: Floats) -> tuple[Floats, Floats]:
        """Their centres and radii."""
        demand = self._evaluation.traffic.study.demand
        centres = self._on_page(demand.xy, size)
        vehicles = demand.vehicles + demand.swap_vehicles
        largest = float(np.clip(size.min() / np.sqrt(len(centres)) / 5, 2.5, 11))
        if len(centres) > _MOST_DOTS:
            centres = np.round(centres / _DOT_CELL) * _DOT_CELL
            first, cell = distinct_rows(centres)
            centres = centres[first]
            vehicles = sum_by(cell, vehicles, len(first))
        radii = np.maximum(largest * np.sqrt(vehicles / (vehicles.max() or 1)), 0.7)
        return centres[vehicles > 0], radii[vehicles > 0]

    def _signs(self) -> list[tuple[Sign, str]]:
        """For each numbered station, its sign and what the legend calls that."""
        fill = self._language.fill
        years = [each.year for each in self._study.years]
        signs = []
        for each in self._built:
            step = min(each.first_year, len(_YEAR_COLOURS) - 1)
            when = str(years[step]) if years else ""
            if len(years) > len(_YEAR_COLOURS) == step + 1:
                when = fill("{0} or later", when)
            if not each.is_new:
                signs.append((Sign("circle", BLACK, WHITE), fill("Existing station, enlarged")))
            elif self._study.uses:
                use = int(self._study.sites.terms.use[each.station.row])
                name = brief(self._study.uses[use].use_name, _LONGEST_NAME)
                name = fill("{0}, new in {1}", name, when) if when else fill("{0}, new", name)
                signs.append((_USE_SIGNS[use % len(_USE_SIGNS)]._replace(fill=_YEAR_COLOURS[step]), name))
            elif each.swaps:
                name = fill("Swap station, new in {0}", when) if when else fill("New swap station")
                signs.append((Sign("square", _YEAR_COLOURS[step], WHITE), name))
            else:
                name = fill("New in {0}", when) if when else fill("New station")
                signs.append((Sign("circle", _YEAR_COLOURS[step], WHITE), name))
        return signs

    def _station_items(self, size: Floats, room: LabelRoom) -> tuple[list[Item], list[tuple[Sign, str]]]:
        """A number that would cover another moves aside, and a line leads to its station."""
        numbered = {each.station.site for each in self._built}
        stations = self._evaluation.plan.stations
        kept = self._on_page(self._evaluation.traffic.spots.xy[[one.site not in numbered for one in stations]], size)
        signs = self._signs()
        entries = [*dict.fromkeys(signs), *([(_EXISTING, self._language.say("Existing station"))] if len(kept) else [])]
        places = self._on_page(self._stations, size)
        items: list[Item] = [_EXISTING.at(kept, 2.5 if len(kept) > _CROWDED_STATIONS else 4.5)]
        if len(places) > MOST_NUMBERED:
            for sign, _ in dict.fromkeys(signs):
                items.append(
                    sign.at(places[[each == sign for each, _ in signs]], 2.2 if sign.shape == "circle" else 3.5)
                )
            return items, entries
        radius = 6.0 if len(places) > _CROWDED_STATIONS else 7.5
        if len(kept) <= _CROWDED_STATIONS:
            room.reserve(kept, 4)
        discs: list[Item] = []
        for number, (place, (sign, _)) in enumerate(zip(places, signs, strict=True), start=1):
            free = room.nearest_free(place, np.full(2, radius))
            centre = place if free is None else free
            if (centre != place).any():
                items += [Shapes([np.array([place, centre])], None, BLACK, 0.6), sign.at(place[None], 2)]
            font_size = radius * (1.15 if number < 100 else 0.9)
            discs += [
                sign.at(centre[None], radius),
                Label(centre[0], centre[1], str(number), font_size, WHITE, is_bold=True),
            ]
        return items + discs, entries

    def _district_names(self, size: Floats, room: LabelRoom) -> Iterator[Label]:
        for index, district in list(self._districts.items())[:MOST_NUMBERED]:
            name = self._study.districts.names[index]
            label = Label(0, 0, name[:_LONGEST_NAME], 7.5, "#5B5072", has_halo=True)
            if placed := room.placed(label, self._on_page(district.middle, size)):
                yield placed

    def _place_names(self, size: Floats, room: LabelRoom) -> Iterator[Label]:
        for name, place in zip(self._names, self._on_page(self._study.demand.xy, size), strict=False):
            label = Label(0, 0, name[:_LONGEST_NAME], 7, GREY, has_halo=True)
            if name and (placed := room.placed(label, place + _UNDER_A_DOT)):
                yield placed

    def _scale_and_north(self, size: Floats) -> list[Item]:
        km, text = scale_bar(_LONGEST_BAR * self._km_a_point(size), self._study.settings.units)
        left = 10
        right = left + km / self._km_a_point(size)
        base = size[1] - 9
        x = size[0] - 16
        return [
            line((left, base - 4), (left, base), (right, base), (right, base - 4), width=1),
            Label(right + 4, base - 3, text, align="left", has_halo=True),
            Shapes([np.array([(x, 20), (x + 5, 38), (x, 34), (x - 5, 38)])], BLACK),
            Label(x, 13, self._language.say("N"), 9, is_bold=True, has_halo=True),
        ]


def _exteriors(areas: Any, least_share: float = 0.0) -> list[Floats]:
    """The largest first, so that an area in another's hole is drawn over it."""
    import shapely

    parts = single_parts(np.atleast_1d(areas))[0]
    parts = parts[shapely.area(parts) > least_share * shapely.area(parts).max(initial=0)]
    return [shapely.get_coordinates(part.exterior) for part in parts[np.argsort(-shapely.area(parts))]]
