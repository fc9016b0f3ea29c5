import threading

from PySide6.QtCore import Qt

from evplanner import open_study
from evplanner.progress import READING, report
from tests.builders import book_of, write
from tests.evplanner.importing.test_registers import GERMAN
from tests.map_builders import map_file, square
from tests.ui.window.planner import texts_of

TOWN = "id,lon,lat,vehicles | a,13.40,52.50,300 | b,13.44,52.52,500"


def tick(planner, choice, header, value):
    planner.choose(choice.column, header)
    item = choice.values.findItems(value, Qt.MatchFlag.MatchStartsWith)[0]
    item.setCheckState(Qt.CheckState.Checked)
    planner.wait()


def test_shapes_and_a_census_table_start_a_study(planner, tmp_path):
    areas = [square(13.3, 52.4, 0.1), square(13.4, 52.4, 0.1), square(13.5, 52.4, 0.1)]
    planner.file = map_file(tmp_path / "zones.shp", areas, KEY=["01", "02", "03"])
    planner.click(planner.window.start_page.add_data)
    dialog = planner.preview
    assert (dialog.role.value, dialog.market.value, dialog.ok.isEnabled()) == ("Demand", "eu", False)
    planner.file = write(tmp_path / "census.csv", "KEY,Resident Count | 1,1000 | 2,3000 | 3,")
    planner.click(dialog.join.button)
    planner.type(dialog.form.settings["cars_per_person"].line, "0.5")
    planner.type(dialog.form.settings["ev_share"].line, "10")
    assert "up to 1" in dialog.banner.label.text() and not dialog.ok.isEnabled()
    planner.type(dialog.form.settings["ev_share"].line, "10%")
    assert not dialog.ok.isEnabled() and "cell B4" in texts_of(dialog.remarks)[0]
    planner.click(dialog.skip)
    planner.click(dialog.ok)
    study = planner.study
    assert (study.demand.vehicles.tolist(), study.settings.currency, study.settings.queue) == (
        [50, 150],
        "EUR",
        "continuous",
    )
    assert sum(map(len, planner.window.map.view.scene.zones)) == 2
    assert open_study(planner.trigger(planner.window.menus.save, "mine.xlsx")).demand.ids == ("01", "02")


def test_a_register_is_filtered_split_and_added_in_one_step(planner, tmp_path):
    planner.open_book(book_of(demand=TOWN, sites="id,lon,lat | s,13.42,52.51"))
    before = dict(planner.window.document.tables)
    write(tmp_path / "list.csv", GERMAN)
    planner.trigger(planner.window.menus.add_data, "list.csv")
    dialog = planner.preview
    assert (dialog.role.value, len(dialog.map.scene.added)) == ("rivals", 3)
    tick(planner, dialog.rows, "Nennleistung Ladeeinrichtung [kW]", "240")
    tick(planner, dialog.rows, "Betreiber", "Laden")
    assert "Rivals: 1." in dialog.banner.label.text()
    planner.choose(dialog.rows.column, None)
    tick(planner, dialog.ours, "operator", "Stadtwerk")
    planner.click(dialog.ok)
    sites = planner.study.sites
    assert (len(sites), sites.rival.sum(), sites.terms.existing.sum()) == (4, 1, 2)
    planner.trigger(planner.window.menus.undo)
    assert dict(planner.window.document.tables) == before


def test_a_shapefile_with_no_prj_asks_for_its_code(planner, tmp_path):
    planner.open_book(book_of(demand=TOWN))
    map_file(tmp_path / "land.shp", ["POINT (391000 5818000)"], "EPSG:25833", name=["yard"])
    (tmp_path / "land.prj").unlink()
    planner.open(tmp_path / "land.shp")
    dialog = planner.preview
    assert "lacks land.prj" in dialog.banner.label.text() and not dialog.ok.isEnabled()
    planner.type(dialog.form.settings["epsg"].line, "25833")
    planner.click(dialog.ok)
    assert planner.study.sites.xy.round(1).tolist() == [[13.4, 52.5]]


def test_long_reading_shows_its_progress_and_stops_when_asked(planner, tmp_path, monkeypatch):
    planner.open_book(book_of(demand=TOWN))
    ended = threading.Event()

    def endless(*_):
        try:
            while True:
                report(READING, "big.csv", 0.4)
                ended.wait(0.005)
        finally:
            ended.set()

    monkeypatch.setattr("ui.window.files.add_data_dialog.preview_of", endless)
    planner.window.opener.add_data(tmp_path / "big.csv", "Roads")
    planner.until(lambda: planner.preview.banner.label.text() == "Reading big.csv… 40%")
    planner.preview.reject()
    planner.until(ended.is_set)
    monkeypatch.setattr("ui.window.files.opener._read_saved", endless)
    planner.window.opener.open("riverside")
    planner.click(planner.tool(planner.window.menus.stop))
    assert (planner.notice, planner.study.demand.ids) == ("Stopped. Nothing was changed.", ("a", "b"))


def test_a_log_is_known_as_one_and_gives_the_stations_their_figures(planner, tmp_path):
    sites = "id,lon,lat,status,fast | hall,13.42,52.51,existing,2"
    planner.open_book(book_of(demand=TOWN, sites=sites, chargers="name,kw,price,min,max | fast,50,1,1,4"))
    rows = (f"hall,0{day}/03/2025,09:30,{day}" for day in range(1, 10))
    write(tmp_path / "export.csv", " | ".join(["Site,Start Date,Start Time,Total kWh", *rows]))
    planner.trigger(planner.window.menus.add_data, "export.csv")
    assert (planner.preview.role.value, planner.preview.banner.label.text()) == (
        "Visits",
        "Stations with observed figures: 1.",
    )
    planner.click(planner.preview.ok)
    assert planner.study.tables["Sites"].cells("observed_kwh") == [5]


def test_one_preview_opens_a_table_or_adds_it_and_knows_a_register(planner, tmp_path):
    planner.open(write(tmp_path / "town.csv", "lon,lat,vehicles | 13.4,52.5,30 | 13.5,52.5,40"))
    planner.click(planner.preview.ok)
    planner.window.saver.begin()
    planner.open(write(tmp_path / "more.csv", "lon,lat,vehicles | 13.45,52.52,5"))
    planner.choose(planner.preview.role, "Demand")
    planner.click(planner.preview.ok)
    assert planner.study.demand.vehicles.tolist() == [30, 40, 5]
    planner.window.saver.begin()
    register = "Betreiber;Anzahl Ladepunkte;Anschlussleistung;Breitengrad;Längengrad | Stadtwerk;2;44;52,51;13,41"
    planner.open(write(tmp_path / "download.csv", register))
    assert planner.preview.role.value == "rivals"
    planner.preview.reject()
    planner.window.opener.add_data(write(tmp_path / "wards.csv", "Ward,lon,lat,vehicles | Mitte,13.42,52.5,9"))
    planner.wait()
    assert planner.preview.role.value == "Demand"
