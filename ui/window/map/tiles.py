"""Map tiles from an XYZ address. Only those in view are fetched, two at a time, under our name, and cached."""

import math
from collections import OrderedDict
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, QRectF, QUrl, Signal
from PySide6.QtGui import QImage, QPainter
from PySide6.QtNetwork import QNetworkAccessManager, QNetworkDiskCache, QNetworkReply, QNetworkRequest

from evplanner.errors import InputError
from evplanner.export.map.viewport import Viewport, from_world, to_world
from evplanner.model.datums import converted
from evplanner.version import VERSION
from ui.window.common.translation import tr
from ui.window.state.preferences import user_data_path

TileKey = tuple[int, int, int]
"""A tile's zoom level, x and y."""
_DEEPEST_ZOOM = 18
_TILE_SIDE_PX = 256
_REQUESTS_AT_A_TIME = 2
_MOST_TILES_IN_MEMORY = 200
_CACHE_BYTES = 200 * 2**20
_TIMEOUT_MS = 15_000
_Caching = QNetworkRequest.CacheLoadControl


class TileProvider(NamedTuple):
    """An XYZ tile service. The names of these fields are keys in the preferences."""

    address: str
    """A URL with the gaps {z}, {x} and {y}."""
    credit: str
    system: str = "wgs84"
    """The datum that the tiles are drawn in: wgs84 or gcj02."""

    def checked(self) -> "TileProvider":
        """This provider, if its address and credit can be used. Else InputError says what is wrong."""
        scheme = QUrl(self.url((0, 0, 0))).scheme()
        has_gaps = all(gap in self.address for gap in ("{x}", "{y}", "{z}"))
        if scheme not in ("http", "https") or not has_gaps:
            raise InputError(tr("The address must start with https:// and hold {0}.", "{z}, {x}, {y}"))
        if not self.credit.strip():
            raise InputError(tr("Enter the credit that the provider asks for."))
        return self

    def url(self, key: TileKey) -> str:
        """One tile's address. Its x wraps around the globe, and a subdomain {s} is always a."""
        zoom, x, y = key
        url = self.address
        for gap, value in (("{z}", zoom), ("{x}", x % 2**zoom), ("{y}", y), ("{s}", "a")):
            url = url.replace(gap, str(value))
        return url


class TileLayer(QObject):
    """Paints a provider's tiles under the map, and fetches those that it lacks."""

    arrived = Signal()
    """A tile has come, so the map should be drawn again."""
    failed = Signal(str)
    """With a translated message, for the first tile that cannot be had."""

    def __init__(self, provider: TileProvider, parent: QObject) -> None:
        super().__init__(parent)
        self.provider = provider
        self._network = QNetworkAccessManager(self)
        cache = QNetworkDiskCache(self)
        cache.setCacheDirectory(str(user_data_path("tiles")))
        cache.setMaximumCacheSize(_CACHE_BYTES)
        self._network.setCache(cache)
        self._network.setTransferTimeout(_TIMEOUT_MS)
        self._network.finished.connect(self._take)
        self._images: OrderedDict[TileKey, QImage] = OrderedDict()
        self._wanted: list[TileKey] = []
        self._under_way: dict[QNetworkReply, tuple[TileKey, _Caching]] = {}
        self._missing: set[TileKey] = set()

    def placed(self, viewport: Viewport, system: str) -> dict[TileKey, QRectF]:
        """Each tile in view, with its rectangle in pixels on a map whose datum is `system`."""

        def shifted(world: np.ndarray, source: str, target: str) -> np.ndarray:
            lon_lat = from_world(world, degrees=True)
            return to_world(converted(lon_lat, source, target), degrees=True)

        zoom = round(math.log2(360 * viewport.scale / _TILE_SIDE_PX))
        zoom = min(max(zoom, 0), _DEEPEST_ZOOM)
        side = 360 / 2**zoom
        view_corners = viewport.world(np.array([(0, 0), viewport.size]))
        corners = shifted(view_corners, system, self.provider.system)
        # Tiles are numbered from the world's top left corner, with y downwards.
        corner_tiles = np.floor((corners * (1, -1) + 180) / side).astype(int)
        (left, top), (right, bottom) = corner_tiles.tolist()
        rows = range(max(top, 0), min(bottom + 1, 2**zoom))
        keys = [(zoom, x, y) for y in rows for x in range(left, right + 1)]
        steps = np.array([[(x, y), (x + 1, y + 1)] for _, x, y in keys]).reshape(-1, 2, 2)
        tile_corners = (steps * side - 180) * (1, -1)
        pixels = viewport.pixels(shifted(tile_corners, self.provider.system, system)).round()
        return {key: QRectF(*start, *(end - start + 1)) for key, (start, end) in zip(keys, pixels, strict=True)}

    def paint(self, painter: QPainter, viewport: Viewport, system: str) -> None:
        """Draw the tiles in view that are in memory, and ask for the others. `system` is the map's datum."""
        placed = self.placed(viewport, system)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        for key in placed.keys() & self._images.keys():
            self._images.move_to_end(key)
            painter.drawImage(placed[key], self._images[key])
        known = self._images.keys() | self._missing | {key for key, _ in self._under_way.values()}
        self._wanted = [key for key in placed if key not in known]
        self._ask_for_more()

    def _ask_for_more(self) -> None:
        while self._wanted and len(self._under_way) < _REQUESTS_AT_A_TIME:
            self._ask(self._wanted.pop(), _Caching.PreferCache)

    def _ask(self, key: TileKey, caching: _Caching) -> None:
        request = QNetworkRequest(QUrl(self.provider.url(key)))
        request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, f"evplanner/{VERSION}")
        request.setAttribute(QNetworkRequest.Attribute.CacheLoadControlAttribute, caching)
        self._under_way[self._network.get(request)] = key, caching

    def _take(self, reply: QNetworkReply) -> None:
        key, caching = self._under_way.pop(reply)
        image = QImage.fromData(reply.readAll()) if reply.error() == QNetworkReply.NetworkError.NoError else QImage()
        reply.deleteLater()
        if not image.isNull():
            self._images[key] = image
            while len(self._images) > _MOST_TILES_IN_MEMORY:
                self._images.popitem(last=False)
            self.arrived.emit()
        elif caching == _Caching.PreferCache:
            # With no network, an old tile is better than none.
            self._ask(key, _Caching.AlwaysCache)
        else:
            if not self._missing:
                self.failed.emit(tr("Some map tiles could not be fetched. Check the address and the network."))
            self._missing.add(key)
        self._ask_for_more()
