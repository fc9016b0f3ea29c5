"""What lies behind the map: a boundary from a map file, or tiles."""

from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from evplanner.arrays import Floats
from evplanner.errors import InputError
from evplanner.export.map.scene import ProjectedStudy
from evplanner.files.layers import Layer
from evplanner.files.opening import Reader
from evplanner.files.shapes import LINE, single_parts
from evplanner.model.datums import converted
from ui.window.common.translation import tr
from ui.window.common.widgets import ValueComboBox, label, vbox
from ui.window.map.tiles import TileProvider
from ui.window.state.preferences import preference, preferences

_OPEN_STREET_MAP = TileProvider("https://tile.openstreetmap.org/{z}/{x}/{y}.png", "© OpenStreetMap contributors")
_MOST_VERTICES = 40_000
"""A boundary with more is thinned, so that the map is still drawn quickly."""
_DIALOG_WIDTH_PX = 560


def read_boundary(path: Path) -> Layer:
    """The first layer of a map file that has areas or lines. A file with neither raises InputError."""
    for part in Reader([], in_degrees=True).parts(path):
        if isinstance(part, Layer) and _lines_of(part):
            return part
    raise InputError(tr("{0} holds no areas and no lines. Choose the file with the boundary.", path.name))


def _lines_of(layer: Layer) -> list[Floats]:
    import shapely

    parts, _ = single_parts(layer.shapes)
    lines = [*shapely.get_rings(parts), *parts[shapely.get_dimensions(parts) == LINE]]
    return list(map(shapely.get_coordinates, lines))


def boundary_on(projected: ProjectedStudy, layer: Layer) -> list[Floats]:
    """Each outline in world coordinates, shape (vertices, 2). Beside a flat map it is in that map's figures."""
    study = projected.study
    outlines = _lines_of(layer)
    step = sum(map(len, outlines)) // _MOST_VERTICES + 1
    outlines = [np.vstack([each[:-1:step], each[-1]]) for each in outlines]
    xy = np.vstack(outlines)
    xy = converted(xy, "wgs84", study.settings.coordinates) if projected.degrees else study.frame.from_own(xy)
    world = projected.world(study.travel.geometry.continuous(xy))
    ends = np.cumsum([len(each) for each in outlines])
    return np.split(world, ends[:-1])


def saved_provider() -> TileProvider:
    """The tile provider in the user's preferences, by default OpenStreetMap."""
    defaults = _OPEN_STREET_MAP._asdict()
    return TileProvider(**{name: preference(f"tiles/{name}", default) for name, default in defaults.items()})


class TilesDialog(QDialog):
    """Asks for a tile provider, and saves it in the preferences once it is valid."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Map tiles"))
        self.setMinimumWidth(_DIALOG_WIDTH_PX)
        saved = saved_provider()
        form = QFormLayout()
        self.address = QLineEdit(saved.address)
        self.credit = QLineEdit(saved.credit)
        self._error_label = label(style="error")
        self.system = ValueComboBox([("wgs84", "WGS 84"), ("gcj02", tr("GCJ-02, as on most maps of China"))])
        self.system.show_value(saved.system)
        for text, widget in (
            (tr("XYZ address"), self.address),
            (tr("Credit"), self.credit),
            (tr("The tiles are in"), self.system),
        ):
            form.addRow(text, widget)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self._try_to_accept)
        self.buttons.rejected.connect(self.reject)
        notice = tr(
            "The provider learns which area you look at, and nothing of your data. Only the tiles in view are "
            "fetched, and they are kept on this computer. The provider's terms of use apply."
        )
        self.setLayout(vbox(label(notice), form, self._error_label, self.buttons, margin=12))

    def _try_to_accept(self) -> None:
        try:
            provider = TileProvider(self.address.text().strip(), self.credit.text(), self.system.value).checked()
        except InputError as error:
            self._error_label.setText(error.message)
            return
        for name, value in provider._asdict().items():
            preferences().setValue(f"tiles/{name}", value)
        self.accept()
