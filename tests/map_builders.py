"""Made-up map files and extracts."""

import numpy as np
import osmium
import pyogrio.raw
import shapely


def map_file(path, shapes, crs="EPSG:4326", layer=None, encoding=None, **columns):
    """`shapes` are WKT. The extension picks the format."""
    geometry = shapely.from_wkt(shapes)
    cells = [np.array(each, dtype=object if isinstance(each[0], str) else float) for each in columns.values()]
    options = {"crs": crs, "layer": layer, "encoding": encoding, "geometry_type": geometry[0].geom_type}
    options["driver"] = "KML" if path.suffix == ".kml" else None
    pyogrio.raw.write(path, shapely.to_wkb(geometry), cells, list(columns), **options)
    return path


def square(x, y, side):
    return shapely.box(x, y, x + side, y + side).wkt


def extract(path, nodes, ways=(), relations=()):
    """Nodes are {id: (lon, lat) or (lon, lat, tags)}, ways (node ids, tags), and relations (outer way ids, tags)."""
    mutable = osmium.osm.mutable
    with osmium.SimpleWriter(str(path)) as writer:
        for name, (lon, lat, *tags) in sorted(nodes.items()):
            writer.add_node(mutable.Node(id=name, location=(lon, lat), tags=tags[0] if tags else {}))
        for name, (members, tags) in enumerate(ways, start=1):
            writer.add_way(mutable.Way(id=name, nodes=members, tags=tags))
        for name, (members, tags) in enumerate(relations, start=1):
            writer.add_relation(mutable.Relation(id=name, members=[("w", at, "outer") for at in members], tags=tags))
    return path
