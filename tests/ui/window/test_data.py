from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtWidgets import QApplication

from evplanner.export.drawing.colours import RED
from tests.builders import book_of
from tests.ui.window.planner import CONTROL, Key, texts_of
from ui.window.files.market import MarketDialog

DEMAND = "id,x,y,vehicles | a,0,0,30 | b,5,0,100 | c,9,2,4"


def select(view, top, left, bottom, right):
    cells = QItemSelection(view.model().index(top, left), view.model().index(bottom, right))
    view.selectionModel().select(cells, QItemSelectionModel.SelectionFlag.ClearAndSelect)
    view.setFocus()


def shown_ids(planner):
    sheet = planner.window.data.view.sheet
    return "".join(sheet.text(row, 0) for row in range(sheet.rowCount()))


def test_a_bad_cell_is_named_found_skipped_and_undone(planner):
    planner.open_book(book_of(demand=DEMAND))
    window = planner.window
    planner.type_into_cell(1, 3, "many")
    assert "cell D3: vehicles is 'many'" in planner.notice
    assert not window.menus.run.isEnabled()
    window.data.tabs.setCurrentIndex(1)
    planner.click_row(window.data.remarks, 0)
    cell = window.data.view.currentIndex()
    assert (cell.data(), "many" in cell.data(Qt.ItemDataRole.ToolTipRole)) == ("many", True)
    assert cell.data(Qt.ItemDataRole.BackgroundRole).name().upper() == RED
    assert cell.siblingAtRow(0).data(Qt.ItemDataRole.BackgroundRole) is None
    planner.remedy("Skip these rows")
    assert planner.study.demand.ids == ("a", "c")
    planner.press(Key.Key_Z, CONTROL)
    planner.press(Key.Key_Z, CONTROL)
    assert (planner.study.demand.vehicles.tolist(), planner.notice) == ([30, 100, 4], "")
    planner.trigger(window.menus.redo)
    assert "many" in planner.notice


def test_rows_are_typed_added_and_deleted(planner):
    planner.open_book(book_of(demand=DEMAND))
    data = planner.window.data
    data.view.selectRow(0)
    planner.click(data.delete_rows)
    planner.click(data.add_row)
    for column, text in enumerate(("007", "1", "2.5", "30")):
        planner.type_into_cell(0, column, text)
    assert (planner.study.demand.ids, planner.study.demand.xy[0].tolist()) == (("007", "b", "c"), [1, 2.5])


def test_an_edit_in_a_sorted_and_filtered_table_changes_the_row_that_is_seen(planner):
    planner.open_book(book_of(demand=DEMAND))
    data, header = planner.window.data, planner.window.data.view.horizontalHeader()
    planner.click(header.viewport(), QPoint(header.sectionViewportPosition(3) + 20, 8))
    assert shown_ids(planner) == "cab"
    planner.type_into_cell(0, 3, "5")
    planner.type(data.filter, "B")
    assert shown_ids(planner) == "b"
    planner.type_into_cell(0, 3, "101")
    assert planner.study.demand.vehicles.tolist() == [30, 101, 5]


def test_blocks_go_to_and_from_excel(planner):
    planner.open_book(book_of(demand=DEMAND))
    view = planner.window.data.view
    select(view, 0, 0, 1, 1)
    planner.press(Key.Key_C, CONTROL)
    assert QApplication.clipboard().text() == "a\t0\nb\t5\n"
    QApplication.clipboard().setText("d\t1\t1\t1,200\r\ne\t2\t2\t7.5\r\n")
    select(view, 2, 0, 2, 0)
    planner.press(Key.Key_V, CONTROL)
    assert (planner.study.demand.ids, planner.study.demand.vehicles[2:].tolist()) == (tuple("abde"), [1200, 7.5])
    planner.press(Key.Key_Z, CONTROL)
    assert shown_ids(planner) == "abc"


def test_an_empty_study_takes_a_pasted_table_with_its_headers(planner):
    planner.click(planner.window.start_page.start_empty)
    planner.window.findChild(MarketDialog).accept()
    planner.window.activateWindow()
    planner.until(planner.window.isActiveWindow)
    assert "paste a table" in planner.notice
    QApplication.clipboard().setText("名称\t纬度\t经度\t车辆数\n甲\t22.5\t114\t300\n乙\t22.6\t114.1\t200\n")
    planner.window.data.view.setFocus()
    planner.press(Key.Key_V, CONTROL)
    assert planner.study.demand.xy.tolist() == [[114, 22.5], [114.1, 22.6]]
    assert any("Points: 2. Vehicles: 500" in text for text in texts_of(planner.window.data.remarks))


def test_settings_are_typed_refused_found_and_undone(planner):
    planner.open_book(book_of(demand=DEMAND))
    window, page = planner.window, planner.window.settings
    planner.press(Key.Key_2, CONTROL)
    row = page.rows["discount_rate"]
    assert page.isVisible() and not row.isVisible()
    planner.type(page.search, "discount")
    planner.type(row.editor.line, "x")
    assert "not a number" in row.error_label.text()
    assert window.document.history.count() == 0
    planner.type(row.editor.line, "6%")
    assert (planner.study.settings.discount_rate, row.error_label.isVisible()) == (0.06, False)
    planner.trigger(window.menus.undo)
    assert (planner.study.settings.discount_rate, row.editor.line.text()) == (0, "0%")
