"""evplanner --self-test: uses every part once, since a module that a bundle lacks shows only when it is used."""

import json
import lzma
import os
import shutil
import sys
import tempfile
import threading
import traceback
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xlsxwriter
from PySide6.QtGui import QColor, QImage
from PySide6.QtNetwork import QSslSocket
from PySide6.QtWidgets import QWidget

from evplanner import evaluate, export_workbook, open_study
from evplanner.building.study import build_study
from evplanner.export.drawing.colours import RED
from evplanner.export.gis import export_gis, gis_files
from evplanner.export.language import ENGLISH
from evplanner.files.table import Book, Table
from evplanner.importing.addition import add_file
from evplanner.importing.data_file import DataFile
from evplanner.importing.request import Request
from evplanner.reopening import saved_export
from evplanner.schema.reporting import USUAL_REPORT
from evplanner.scoring.returns import plan_of_nothing
from solvers import solve
from solvers.analyses.experiments.compare import compare
from solvers.analyses.experiments.runs import SolverConfig
from solvers.analyses.experiments.worker_pool import open_worker_pool
from solvers.analyses.fit.report import fit_report
from solvers.analyses.simulation.report import simulate
from solvers.analyses.simulation.request import SimulationRequest
from solvers.registry import SOLVERS
from solvers.runtime.kernel_cache import is_shipped
from solvers.runtime.kernel_store import compiled_here
from ui.pdf.writer import export_pdf
from ui.window.application import new_window
from ui.window.common.pictures import save_picture
from ui.window.common.theme import icon, theme_colours
from ui.window.common.translation import tr, tr_core, use_language
from ui.window.manual import Manual
from ui.window.scripting import settle

_LEAST_PAINTED_PIXELS = 30
_TOLERANCE_DEGREES = 1e-6
_REGISTERS = {
    "bundesnetzagentur.csv": "Betreiber;Anzahl Ladepunkte;Nennleistung Ladeeinrichtung [kW];Breitengrad;Längengrad\n"
    "A;2;44;50,001;8,001",
    "afdc.csv": "ID,Status Code,EV DC Fast Count,Latitude,Longitude\n1,E,2,50.001,8.001",
    "irve.csv": 'id_station_itinerance,coordonneesXY,nbre_pdc,puissance_nominale\nFR1,"[8.001,50.001]",1,22',
    "open-charge-map.json": '[{"ID": 1, "AddressInfo": {"Latitude": 50.001, "Longitude": 8.001}, '
    '"Connections": [{"PowerKW": 22, "Quantity": 2}]}]',
}


def _require(holds: object, message: str) -> None:
    if not holds:
        raise AssertionError(message)


def _shows(widget: QWidget, colour: str) -> bool:
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32)
    return int(np.count_nonzero(pixels == QColor(colour).rgb())) > _LEAST_PAINTED_PIXELS


def _window(folder: Path) -> None:
    window = new_window(("-platform", "offscreen"))
    try:
        window.opener.open("riverside")
        settle(window)
        window.run_page.form.budget.kind.show_value("iterations")
        window.run()
        settle(window)
        _require(window.results.plans, f"The run gave no plans. {window.notices.label.text()}")
        _require(_shows(window.results_page.front.plot, theme_colours().accent), "The front is not painted.")
        _require(_shows(window.map.view, RED), "The map is not painted.")
        window.go_to(window.run_page)
        settle(window)
        _require(_shows(window.run_page.convergence, theme_colours().accent), "Curves are not painted.")
        for name in ("map.png", "map.svg"):
            save_picture(window.map.view, folder / name)
        _require(not icon("run").pixmap(16).isNull(), "The icons are missing.")
        _require(Manual(window).browser.toPlainText(), "The manual is empty.")
        _require(QSslSocket.supportsSsl(), "Map tiles cannot be fetched over https.")
        use_language("zh")
        _require(not any(text.isascii() for text in (tr("Run"), tr_core("Budget"))), "The translation is missing.")
    finally:
        window.saver.begin()
        window.close()


def _solvers(_: Path) -> None:
    study = open_study("three-objectives")
    for name in SOLVERS:
        _require(solve(study, name, iterations=40).plans, f"{name} found no plan.")
    medians = open_study("three-objectives", settings={"objectives": "mean_distance", "assignment": "directed"})
    _require(solve(open_study("riverside-rivals"), iterations=2).plans, "There was no plan among rivals.")
    covering = open_study("three-objectives", settings={"objectives": "worst_distance", "assignment": "directed"})
    for other in (covering, *map(open_study, ("millbrook", "elmstead", "charge-and-swap", "free-placement"))):
        _require(solve(other, iterations=8).plans, f"There was no plan for {other.name}.")
    _require(solve(medians, "exact").optimal, "HiGHS proved nothing.")


def _parallel_runs(_: Path) -> None:
    configs = [SolverConfig(name, iterations=5) for name in ("auto", "nsga2")]
    with open_worker_pool(threading.Event(), lambda _: None) as pool:
        compare(pool, open_study("three-objectives"), configs, range(1, 5))
    _require(not pool.failures, " ".join(pool.failures))


def _simulation_and_fit(_: Path) -> None:
    tables = (
        Table("Demand", ["x", "y", "vehicles"], [[0, 0, 300]]),
        Table("Sites", ["id", "x", "y", "status", "fast", "observed_visits"], [["a", 1, 0, "existing", 2, 20]]),
    )
    study = build_study(Book("self-test", {table.name: table for table in tables}))
    report = simulate(
        evaluate(study, plan_of_nothing(study)), SimulationRequest(days=30), threading.Event(), lambda _: None
    )
    _require(report.sections[0].values("visits_a_day")[0], "Nobody came to a simulated station.")
    _require(fit_report(study, threading.Event(), lambda _: None).changes, "The fit offered no values.")


def _files_in(folder: Path) -> None:
    # 500,000 m east in zone 50 of UTM is that zone's meridian, 117° E.
    path = folder / "需求.csv"
    path.write_bytes("名称,x,y,车辆数\n东城区,500000,4400000,120\n".encode("gbk"))
    lon = open_study(path, settings={"epsg": 32650}).demand.xy[0, 0]
    _require(abs(lon - 117) < _TOLERANCE_DEGREES, f"A place on a grid came out at {lon}° E.")
    with xlsxwriter.Workbook(folder / "filtered.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for at, row in enumerate((["x", "y", "vehicles"], [0, 0, 5], [1, 1, 7])):
            sheet.write_row(at, 0, row)
        sheet.set_row(1, options={"hidden": True})
    _require("hidden" in " ".join(open_study(folder / "filtered.xlsx").warnings), "A hidden row was not noticed.")
    point = {"type": "Point", "coordinates": [8, 50], "properties": {"vehicles": 1}}
    zones = {"type": "GeometryCollection", "geometries": [point]}
    topology = json.dumps({"type": "Topology", "arcs": [], "objects": {"zones": zones}})
    (folder / "zones.json.xz").write_bytes(lzma.compress(topology.encode()))
    _require(open_study(folder / "zones.json.xz").demand.vehicles.sum() == 1, "Packed TopoJSON was misread.")


def _downloads(folder: Path) -> None:
    import osmium
    import pyogrio.raw
    import shapely

    zone = shapely.to_wkb([shapely.box(499_500, 4_400_000, 500_500, 4_401_000)])
    drivers = {"区域.shp": "ESRI Shapefile", "区域.gpkg": "GPKG", "区域.kml": "KML"}
    requests = dict.fromkeys(drivers, Request(replace=True))
    for name, driver in drivers.items():
        options = {"driver": driver, "crs": "EPSG:32650", "geometry_type": "Polygon"}
        pyogrio.raw.write(folder / name, zone, [np.ones(1)], ["vehicles"], **options)
    # osmium writes only to a plain path, and evplanner reads from memory.
    with tempfile.TemporaryDirectory() as plain:
        with osmium.SimpleWriter(f"{plain}/roads.osm.pbf") as writer:
            for node in (1, 2):
                writer.add_node(osmium.osm.mutable.Node(id=node, location=(116.97 + node / 50, 39.75)))
            writer.add_way(osmium.osm.mutable.Way(id=1, nodes=[1, 2], tags={"highway": "primary"}))
        shutil.copy(f"{plain}/roads.osm.pbf", folder / "道路.osm.pbf")
    book = Book("self-test", {})
    for name, request in (requests | {"道路.osm.pbf": Request("Roads")}).items():
        added = add_file(book, DataFile(folder / name), request)
        _require(added.study and abs(added.study.demand.xy[0, 0] - 117) < _TOLERANCE_DEGREES, f"{name}: {added.error}")
        book = added.book or book


def _files_out(folder: Path) -> None:
    outcome = solve(open_study("riverside"), iterations=5)
    path = folder / "方案.xlsx"
    export_workbook(outcome, path)
    saved = saved_export(open_study(path), path)
    again = saved.outcome if saved else None
    costs = [[round(plan.metrics["total_cost"]) for plan in each.plans] if each else [] for each in (outcome, again)]
    _require(costs[0] == costs[1] != [], "The export does not read back as the same plans.")
    export_pdf(ENGLISH, outcome, path.with_suffix(".pdf"), USUAL_REPORT)
    _require(b"/FontFile" in path.with_suffix(".pdf").read_bytes(), "The PDF has no text.")
    export_gis(outcome.evaluations[0], folder)
    _require(all(file.stat().st_size for file in gis_files(folder)), "A file for a GIS is empty.")


def _registers(folder: Path) -> None:
    book = Book("self-test", {"Demand": Table("Demand", ["lon", "lat", "vehicles"], [[8, 50, 100]])})
    for name, content in _REGISTERS.items():
        (folder / name).write_text(content, encoding="utf-8")
        added = add_file(book, DataFile(folder / name), Request("rivals"))
        _require(added.study and added.study.sites.rival.sum() == 1, f"{name}: {added.error}")


def _shipped_kernels(_: Path) -> None:
    if getattr(sys, "frozen", False):
        _require(is_shipped(), "The compiled solver that came with the program is missing or damaged.")
        _require(not compiled_here, f"These had to be compiled: {', '.join(compiled_here)}.")


_CHECKS: dict[str, Callable[[Path], None]] = {
    "the window, its plots, its manual and its translation": _window,
    "every solver": _solvers,
    "a comparison in parallel": _parallel_runs,
    "a simulation and a fit": _simulation_and_fit,
    "an import in a code page and on a national grid": _files_in,
    "map files and an extract of OpenStreetMap": _downloads,
    "registers of chargers": _registers,
    "an export, read back, and a PDF": _files_out,
    "a solver that needs no compiling, in a bundle": _shipped_kernels,
}


def self_test() -> int:
    """Run every check in a scratch folder, and print a line for each. Returns the exit status: 1 if any failed."""
    failures: list[BaseException] = []

    def note(error: BaseException) -> None:
        failures.append(error)
        print("".join(traceback.format_exception(error)))

    # Qt hands an error in a slot to this hook, and goes on.
    sys.excepthook = lambda _, error, __: note(error)
    with tempfile.TemporaryDirectory(prefix="evplanner 自检 ", ignore_cleanup_errors=True) as folder:
        os.environ["EVPLANNER_HOME"] = folder
        for title, check in _CHECKS.items():
            before = len(failures)
            try:
                check(Path(folder))
            except Exception as error:
                note(error)
            print(f"{'ok    ' if len(failures) == before else 'FAILED'} {title}", flush=True)
    return int(bool(failures))
