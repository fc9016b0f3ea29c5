"""The one point that stands for an area. shapely is loaded only for a file that has areas."""

from typing import Any


def point_within(area: Any) -> tuple[float, float] | None:
    """A shapely area's centroid, or another point inside it where the centroid is not. None if it has no place."""
    import shapely

    if area.is_empty or not shapely.is_valid(shapely.multipoints(shapely.get_coordinates(area))):
        return None
    area = shapely.make_valid(area)
    centre = area.centroid
    point = centre if area.contains(centre) else area.representative_point()
    return point.x, point.y


def point_within_wkt(text: str) -> tuple[float, float] | None:
    """The same for a polygon or several in WKT. None if that cannot be read."""
    import shapely

    area = shapely.from_wkt(text, on_invalid="ignore")
    return None if area is None else point_within(area)


def point_within_rings(polygons: list[list[list[tuple[float, float]]]]) -> tuple[float, float] | None:
    """The same for polygons that are each an outline, followed by its holes."""
    import shapely

    try:
        return point_within(shapely.MultiPolygon([(outline, holes) for outline, *holes in polygons]))
    except (ValueError, shapely.errors.ShapelyError):
        return None
