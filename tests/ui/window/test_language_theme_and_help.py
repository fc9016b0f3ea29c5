import pickle
import re
import string
import subprocess
import sys

import openpyxl
import pytest
from PySide6.QtCore import QTranslator, QUrl
from PySide6.QtGui import QTextDocument, QTextLayout
from PySide6.QtWidgets import QApplication, QMessageBox, QToolButton

from evplanner import open_study
from evplanner.messages import Translator, msg, sentences
from evplanner.wording import named
from tests.ui.window.planner import pixels_of, texts_of
from ui.translations.catalogue import COMPILED, CORE, WINDOW, read_catalogue
from ui.translations.languages import language_named
from ui.translations.update import core_labels, core_messages, window_sources
from ui.window import crashes
from ui.window.common.theme import theme_colours
from ui.window.manual import PAGES, Manual


def test_every_text_is_translated_and_compiled_with_its_gaps(qapp):
    catalogue, compiled = read_catalogue(), QTranslator()
    assert compiled.load(str(COMPILED))
    assert min(len(core_labels()), len(window_sources())) > 100
    assert {*core_labels(), *core_messages()} - catalogue[CORE].keys() == set()
    for source in window_sources():
        text = compiled.translate(WINDOW, source)
        assert text == catalogue[WINDOW].get(source), source
        gaps = [{part[1:3] for part in string.Formatter().parse(each) if part[1]} for each in (source, text)]
        assert gaps[0] == gaps[1], source


def test_no_translation_of_a_message_drops_a_figure():
    for source, text in read_catalogue()[CORE].items():
        gaps = [set(re.findall(r"\{(\d+)", each)) for each in (source, text)]
        plural_endings = set(re.findall(r"^(?:\{0:,.0f\} )?[a-z ]+\{(\d)\}(?: \{1\})?$", source))
        assert gaps[0] - plural_endings <= gaps[1] <= gaps[0], source


@pytest.mark.parametrize("name", ["far", "St. Marys", "a is b. Point c", "{0}"])
def test_a_users_name_is_never_translated_and_an_unknown_sentence_stays_whole(name):
    say = Translator({"Point {0} is {1}.": "点 {0} {1:t}。", "far": "很远"}, {}).translate
    text = sentences(msg("Point {0} is {1}.", name, "far"), "It is not known here.")
    assert text == f"Point {name} is far. It is not known here."
    assert say(text) == say(pickle.loads(pickle.dumps(text))) == f"点 {name} 很远。It is not known here."


@pytest.mark.parametrize("code", ["en", "zh"])
def test_a_name_in_arabic_does_not_reverse_the_figures_beside_it(qapp, code):
    text = language_named(code).fill("Station {0} stands as {1} in {2}", "محطة", "12 fast", 2030)
    layout = QTextLayout(text)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    name, chargers, year = (line.cursorToX(text.index(part) + 1)[0] for part in ("محطة", "12", "2030"))
    assert name < min(chargers, year)


@pytest.mark.parametrize("noun", ["station", "site", "point", "row"])
@pytest.mark.parametrize("count", [1, 2, 8])
def test_a_list_of_any_length_is_translated_around_its_names(noun, count):
    text = language_named("zh").say(named(noun, [f"A{number}" for number in range(count)]))
    assert "A0" in text and not re.search("[a-z]", text)


def test_in_chinese_the_window_and_its_workbook_are_chinese(planner):
    window = planner.start("zh")
    planner.open("three-objectives")
    planner.run()
    page = window.results_page
    for text in (page.headline.text(), page.proof.text(), *texts_of(window.data.remarks), *texts_of(page.remarks)):
        assert not text.isascii()
        assert not re.search("[a-z]+ [a-z]+ [a-z]+", text)
    path = planner.export("方案.xlsx")
    assert not openpyxl.load_workbook(path).sheetnames[0].isascii()
    assert open_study(path).settings == planner.study.settings


@pytest.mark.parametrize("language", ["en", "zh"])
def test_every_page_fits_a_small_screen(planner, language):
    window = planner.start(language)
    planner.open("three-objectives")
    planner.run(iterations=1)
    for view in window.results_page.tabs.views:
        planner.show(view)
    assert window.minimumSizeHint().width() <= 1350
    assert window.minimumSizeHint().height() <= 690


def test_the_theme_reaches_plots_and_map_and_the_layout_is_remembered(planner):
    planner.open("three-objectives")
    window, light = planner.window, theme_colours().base
    window.go_to(window.run_page)
    planner.trigger(window.menus.themes["dark"])
    for widget in (window.map.view, window.run_page.front):
        assert pixels_of(widget, theme_colours().base) > widget.width() * widget.height() / 2
        assert pixels_of(widget, theme_colours().base) > 100 * pixels_of(widget, light)
    inks = {widget.palette().windowText().color().name().upper() for widget in window.findChildren(QToolButton)}
    assert inks <= {theme_colours().text, "#7D848E"} and theme_colours().text in inks
    window.resize(window.width(), 600)
    window.close()
    window = type(window)()
    planner.windows.append(window)
    assert (window.height(), window.menus.themes["dark"].isChecked()) == (600, True)


def test_the_help_menu_opens_the_manual_with_its_pictures_and_links(planner):
    planner.trigger(planner.window.menus.manual)
    manual = planner.window.findChild(Manual)
    picture = manual.browser.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("pictures/data.png"))
    assert manual.browser.width() / 2 < picture.width() < manual.browser.width()
    manual.browser.anchorClicked.emit(QUrl("results.md"))
    assert manual.contents.currentRow() == PAGES.index("results")
    assert manual.browser.toPlainText().startswith(manual.contents.currentItem().text())


def test_an_unexpected_error_is_shown_and_logged(planner, monkeypatch):
    monkeypatch.setattr(crashes, "_watch_for_crashes", lambda: None)
    monkeypatch.setattr(crashes._log, "handlers", [])
    monkeypatch.setattr(crashes.sys, "excepthook", None)
    crashes.watch_for_errors()
    crashes.sys.excepthook(KeyError, KeyError("lost"), None)
    assert "KeyError" in planner.window.findChild(QMessageBox).text()
    assert "KeyError: 'lost'" in crashes.log_file().read_text()


def test_every_paragraph_of_the_manual_is_laid_out(planner):
    manual = Manual(planner.window)
    manual.show()
    for row, page in enumerate(PAGES):
        manual.contents.setCurrentRow(row)
        QApplication.processEvents()
        document = manual.browser.document()
        assert document.size().height() > 0
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        assert [block.text() for block in blocks if block.text() and not block.layout().lineCount()] == [], page
    manual.close()


def test_a_crash_reaches_the_log_at_the_next_start_and_a_handled_fault_does_not():
    start = "import faulthandler, os; from ui.window import crashes; crashes.watch_for_errors();"
    noted = "next(crashes.log_file().with_name('faults').glob('*.txt')).write_text({!r});"
    for script in (noted.format("fatal") + "os._exit(1)", noted.format("handled"), ""):
        subprocess.run([sys.executable, "-c", start + script], check=False)
    assert ["fatal" in crashes.log_file().read_text(), "handled" in crashes.log_file().read_text()] == [True, False]
    assert not list(crashes.log_file().with_name("faults").iterdir())
