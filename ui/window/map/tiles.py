"""Map tiles from an XYZ address. Only those in view are fetched, two at a time, under our name, and cached."""

import math
from collections import OrderedDict
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, QRectF, QUrl, Signal
from PySide6.QtGui import QImage, QPainter
from PySide6.QtNetwork import QNetworkAccessManager, QNetworkDiskCache, QNetworkReply, QNetworkRequest

from evplanner.errors import InputError
from evplanner.model.datums import converted
from evplanner.version import VERSION
from ui.window.common.words import tr
from ui.window.map.viewport import Viewport, from_world, to_world
from ui.window.state.preferences import own_folder

Key = tuple[int, int, int]
_DEEPEST, _AT_A_TIME, _MOST_IN_MEMORY, _CACHE_BYTES = 18, 2, 200, 200 * 2**20
_Caching = QNetworkRequest.CacheLoadControl


class Provider(NamedTuple):
    address: str
    credit: str
    system: str = "wgs84"

    def checked(self) -> "Provider":
        if QUrl(self.url((0, 0, 0))).scheme() not in ("http", "https") or not all(
            f"{{{one}}}" in self.address for one in "xyz"
        ):
            raise InputError(tr("The address must start with https:// and hold {0}.", "{z}, {x}, {y}"))
        if not self.credit.strip():
            raise InputError(tr("Enter the credit that the provider asks for."))
        return self

    def url(self, key: Key) -> str:
        zoom, x, y = key
        return (
            self.address.replace("{z}", str(zoom))
            .replace("{x}", str(x % 2**zoom))
            .replace("{y}", str(y))
            .replace("{s}", "a")
        )


class Tiles(QObject):
    arrived = Signal()
    failed = Signal(str)

    def __init__(self, provider: Provider, parent: QObject) -> None:
        super().__init__(parent)
        self.provider, self._network = provider, QNetworkAccessManager(self)
        cache = QNetworkDiskCache(self)
        cache.setCacheDirectory(str(own_folder("tiles")))
        cache.setMaximumCacheSize(_CACHE_BYTES)
        self._network.setCache(cache)
        self._network.setTransferTimeout(15_000)
        self._network.finished.connect(self._take)
        self._images: OrderedDict[Key, QImage] = OrderedDict()
        self._wanted: list[Key] = []
        self._under_way: dict[QNetworkReply, tuple[Key, _Caching]] = {}
        self._missing: set[Key] = set()

    def placed(self, viewport: Viewport, system: str) -> dict[Key, QRectF]:
        """Each tile in view, and where it lies on a map in the study's system."""

        def shifted(world: np.ndarray, source: str, target: str) -> np.ndarray:
            return to_world(converted(from_world(world, True), source, target), True)

        zoom = min(max(round(math.log2(360 * viewport.scale / 256)), 0), _DEEPEST)
        side = 360 / 2**zoom
        corners = shifted(viewport.world(np.array([(0, 0), viewport.size])), system, self.provider.system)
        (left, top), (right, bottom) = np.floor((corners * (1, -1) + 180) / side).astype(int).tolist()
        keys = [(zoom, x, y) for y in range(max(top, 0), min(bottom + 1, 2**zoom)) for x in range(left, right + 1)]
        steps = np.array([[(x, y), (x + 1, y + 1)] for _, x, y in keys]).reshape(-1, 2, 2)
        pixels = viewport.pixels(shifted((steps * side - 180) * (1, -1), self.provider.system, system)).round()
        return {key: QRectF(*start, *(end - start + 1)) for key, (start, end) in zip(keys, pixels, strict=True)}

    def paint(self, painter: QPainter, viewport: Viewport, system: str) -> None:
        placed = self.placed(viewport, system)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        for key in placed.keys() & self._images.keys():
            self._images.move_to_end(key)
            painter.drawImage(placed[key], self._images[key])
        known = self._images.keys() | self._missing | {key for key, _ in self._under_way.values()}
        self._wanted = [key for key in placed if key not in known]
        self._ask_for_more()

    def _ask_for_more(self) -> None:
        while self._wanted and len(self._under_way) < _AT_A_TIME:
            self._ask(self._wanted.pop(), _Caching.PreferCache)

    def _ask(self, key: Key, caching: _Caching) -> None:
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
            while len(self._images) > _MOST_IN_MEMORY:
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
