import json
import math
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from PySide6.QtCore import QBuffer, QPoint
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QDialogButtonBox, QToolTip

from evplanner.export.drawing.colours import RED
from evplanner.model.datums import converted
from tests.builders import book_of
from tests.ui.window.planner import Key, pixels_of
from ui.window.map.basemap import TilesDialog

CITY = "id,lon,lat,vehicles | <b>a,116.39,39.90,30 | b,116.42,39.92,100"


@pytest.fixture
def tile_server(qapp):
    tile, content = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
    tile.fill(QColor("#00FF00"))
    tile.save(content, "PNG")
    png = content.data().data()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append((self.path, self.headers["User-Agent"]))
            self.send_response(200)
            self.send_header("Cache-Control", "max-age=3600")
            self.send_header("Content-Length", str(len(png)))
            self.end_headers()
            self.wfile.write(png)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.address = [], f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def turn_tiles_on(planner, address):
    planner.trigger(planner.window.map.tiles_switch)
    dialog = planner.window.findChild(TilesDialog)
    dialog.address.setText(address)
    planner.click(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))


def is_tiled(planner):
    view = planner.window.map.view
    image = view.grab().toImage()
    corners = [image.pixelColor(x, y) for x in (3, view.width() - 3) for y in (3, view.viewport.size[1] - 60)]
    return all(colour.green() > colour.red() + 80 for colour in corners)


def test_tiles_are_fetched_once_when_asked_for_and_then_come_from_the_cache(planner, tile_server):
    planner.open_book(book_of(demand=CITY))
    view = planner.window.map.view
    assert view.tiles is None
    turn_tiles_on(planner, tile_server.address)
    planner.until(lambda: is_tiled(planner) and not view.tiles._under_way)
    paths, agents = zip(*tile_server.asked, strict=True)
    assert sorted(paths) == sorted("/{}/{}/{}.png".format(*key) for key in view.tiles.placed(view.viewport, "wgs84"))
    assert agents[0].startswith("evplanner/")
    planner.start()
    planner.open_book(book_of(demand=CITY))
    planner.until(lambda: is_tiled(planner))
    assert len(tile_server.asked) == len(paths)


@pytest.mark.parametrize("system", ["wgs84", "gcj02"])
def test_a_place_lies_on_its_own_pixel_of_its_tile(planner, tile_server, system):
    planner.open_book(book_of({"coordinates": system}, demand=CITY))
    turn_tiles_on(planner, tile_server.address)
    view = planner.window.map.view
    placed = view.tiles.placed(view.viewport, system)
    zoom, (lon, lat) = next(iter(placed))[0], converted(np.array([[116.39, 39.90]]), system, "wgs84")[0]
    x, y = (lon + 180) / 360 * 2**zoom, (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2 * 2**zoom
    tile = placed[zoom, int(x), int(y)]
    on_tile = tile.left() + x % 1 * tile.width(), tile.top() + y % 1 * tile.height()
    assert planner.on_map(116.39, 39.90).toTuple() == pytest.approx(on_tile, abs=2.5)


def test_with_no_server_all_else_works(planner, tile_server):
    tile_server.shutdown()
    tile_server.server_close()
    planner.open_book(book_of(demand=CITY))
    turn_tiles_on(planner, tile_server.address)
    planner.until(lambda: "could not be fetched" in planner.notice)
    assert planner.run().plans
    assert pixels_of(planner.window.map.view, RED) > 30


def test_each_layer_can_be_switched(planner):
    planner.open("riverside")
    planner.window.document.set_setting("vehicle_range", 9.0)
    planner.run(iterations=1)
    panel = planner.window.map
    panel.view.zoom(1.5)
    for name, switch in panel.layers.items():
        before = panel.view.grab().toImage()
        switch.trigger()
        assert (panel.view.grab().toImage() != before) == (
            name not in ("boundary", "rivals", "unserved", "catchment", "next", "substations", "zones")
        ), name
        switch.trigger()


def test_a_boundary_lies_where_it_belongs(planner, tmp_path):
    planner.open_book(book_of(demand=CITY))
    ring = [[116.39, 39.90], [116.42, 39.90], [116.42, 39.92], [116.39, 39.90]]
    planner.file = tmp_path / "district.geojson"
    planner.file.write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    planner.window.map.ask_for_boundary()
    planner.wait()
    scene = planner.window.map.view.scene
    assert scene.boundary[0][[0, 2]] == pytest.approx(scene.projected.demand)


def test_proportions_are_true_and_hover_shows_a_users_text_as_text(planner):
    planner.open_book(book_of(demand=CITY))
    view, start = planner.window.map.view, planner.on_map(116.39, 39.90)
    east, north = planner.on_map(116.39 + 0.02 / math.cos(math.radians(39.9)), 39.90), planner.on_map(116.39, 39.92)
    assert (east - start).x() == pytest.approx((start - north).y(), abs=2)
    assert (start - north).y() * view.viewport.km_a_pixel == pytest.approx(2.224, rel=0.01)
    planner.bot.mouseMove(view, start)
    planner.until(lambda: "Point &lt;b&gt;a: 30 vehicles" in QToolTip.text())
    view.setFocus()
    planner.press(Key.Key_Left)
    assert planner.on_map(116.39, 39.90) - start == QPoint(60, 0)
