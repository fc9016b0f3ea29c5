"""python -m ui.translations.update: bring the catalogue in line with the source, and compile it.

Qt's lupdate cannot see the labels that the schema declares, so the sources are gathered here. Translate what is new
in Qt Linguist, and run this again. A word or a phrase that fills a message's gap is added to the context Core by hand.
"""

import ast
import functools
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from evplanner.advice.sensitivity import LABELS
from evplanner.building.saved_run import FACTS
from evplanner.export.plan_report.words import PLAIN_LABELS
from evplanner.files.encoding import CODE_PAGES
from evplanner.importing.station_lists import POINT_KW_FIELD, POINTS_FIELD
from evplanner.messages import Message
from evplanner.progress import STAGES
from evplanner.schema import markets
from evplanner.schema.aims import KINDS, use_figures
from evplanner.schema.field import Field
from evplanner.schema.markets import MARKETS, PRESETS, mean_power
from evplanner.schema.metrics import FIGURES, Metric
from evplanner.schema.settings import SETTINGS
from evplanner.schema.sheets import SCENARIO_CHANGES, SHEETS, STATION_FIGURES
from solvers.interface.parameters import declared
from solvers.registry import SOLVERS
from ui.translations.catalogue import COMPILED, CORE, SOURCE, WINDOW, Catalogue, read_catalogue

ROOT = Path(__file__).parents[2]
_PACKAGES = ("evplanner", "solvers", "ui/window", "ui/pdf")
_FOR_DEVELOPERS = ("self_test", "launch", "system_libraries")
_NOT_FOR_THE_CATALOGUE = re.compile(
    r"tr|re\.compile|RuntimeError|TypeError|.*log.*\.(info|debug|warning|error|exception|critical)", re.I
)
_SENTENCE = re.compile(r"[A-Z].* .*[a-z0-9)'%][.?:]", re.DOTALL)
_PHRASE = re.compile(r"[a-z] \{0\}|\{0\} [a-z]")
_SYSTEM_ERRORS = ("No space left on device", "Permission denied")
_WORD = re.compile("[A-Za-z]")
_GAP = re.compile(r"\{\d+[^}]*\}")


def _literals(package: str, functions: dict[str, slice]) -> Iterator[str]:
    """The plain strings among these arguments of each call to these functions."""
    for file in sorted((ROOT / package).rglob("*.py")):
        tree = ast.parse(file.read_bytes())
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            name = ast.unparse(call.func)
            name = name if name in functions else name.rpartition(".")[2]
            given = call.args[functions.get(name, slice(0))]
            given += [each.value for each in call.keywords if each.arg == "help" and name in functions]
            yield from (each.value for each in given if isinstance(each, ast.Constant) and isinstance(each.value, str))


def window_sources() -> list[str]:
    """Each English text that the window passes to `tr`, once."""
    return list(dict.fromkeys(_literals("ui/window", {"tr": slice(1)})))


def core_labels() -> list[str]:
    """Each label, unit and help text that the schema, the solvers and the exports declare, once."""
    fields: list[Field | Metric] = [*SETTINGS.values(), *FIGURES.values(), *STATION_FIGURES, *FACTS.values()]
    fields += [*SCENARIO_CHANGES.values(), *(field for sheet in SHEETS.values() for field in sheet.columns)]
    fields += [field for solver in SOLVERS.values() for field in declared(solver.parameters).values()]
    texts = [text for field in fields for text in (field.label, field.unit, field.help)]
    texts += [*(field.group for field in SETTINGS.values()), *(sheet.help for sheet in SHEETS.values())]
    texts += [*(solver.purpose for solver in SOLVERS.values()), *CODE_PAGES.values()]
    texts += _literals(
        "evplanner/export", {"say": slice(1), "fill": slice(1), "name": slice(1, 2), "column": slice(1, 4)}
    )
    for package in ("solvers/analyses/experiments", "solvers/analyses/simulation"):
        texts += _literals(package, {"column": slice(1, 4), "Chart": slice(1), "Section": slice(1, 2)})
    texts += [*_SYSTEM_ERRORS, *(one.unit.replace("money", "{0}") for one in FIGURES.values() if " " in one.unit)]
    texts += [*PLAIN_LABELS.values(), *_preset_sources()]
    texts += [*STAGES, POINTS_FIELD.label, POINTS_FIELD.help, POINT_KW_FIELD.label, POINT_KW_FIELD.help]
    texts += [*LABELS.values(), *(market.title for market in MARKETS.values())]
    return [text for text in dict.fromkeys(texts) if text and not isinstance(text, Message)]


def _preset_sources() -> Iterator[str]:
    for code, market in PRESETS.items():
        yield from (figure.source for figure in market.figures.values())
        yield from (figure.source for kind in KINDS for figure in use_figures(kind, code).values())
        yield market.charger.source
        yield from (mean_power(kw, code).source for kw in (22, 50, 120, 150))
    yield from (markets.WAITING_PLACES.source, markets.MOST_UNSERVED.source)
    yield from (markets.LOST_VISIT_SOURCE, markets.ARRIVALS_SOURCE, markets.PULL_SOURCE)


@functools.cache
def _constants() -> list[str]:
    """Every string in the source that could reach the user, but for docstrings and the window's own texts."""
    found = []
    for file in sorted(file for package in _PACKAGES for file in (ROOT / package).rglob("*.py")):
        if file.stem in _FOR_DEVELOPERS:
            continue
        nodes = list(ast.walk(ast.parse(file.read_bytes())))
        hidden = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            is_call = isinstance(node, ast.Call) and _NOT_FOR_THE_CATALOGUE.fullmatch(ast.unparse(node.func))
            if is_call or isinstance(node, ast.JoinedStr | ast.Assert):
                hidden |= set(map(id, ast.walk(node)))
        texts = (node.value for node in nodes if isinstance(node, ast.Constant) and id(node) not in hidden)
        found += [text for text in texts if isinstance(text, str)]
    return found


def core_messages() -> list[str]:
    """Each template of a message that has words of its own, and each sentence that needs no template, once."""
    texts = [text for text in _constants() if _SENTENCE.fullmatch(text.strip()) or _PHRASE.search(text)]
    for package in _PACKAGES:
        texts += (text for text in _literals(package, {"msg": slice(1)}) if _WORD.search(_GAP.sub("", text)))
        texts += (
            f"{{0:,.0f}} {noun}{{1}}"
            for noun in _literals(package, {"counted": slice(1, 2), "words.count": slice(1, 2)})
        )
        texts += (f"{noun}{{0}} {{1}}" for noun in _literals(package, {"named": slice(1)}))
    return list(dict.fromkeys(map(str.strip, texts)))


def _is_in_use(source: str) -> bool:
    """Whether the source still has a text that was added by hand, or its noun."""
    return _GAP.sub("", source).strip(" ") in _bare_constants()


@functools.cache
def _bare_constants() -> set[str]:
    return {_GAP.sub("", text).strip(" ") for text in _constants()}


def write_catalogue(known: Catalogue) -> None:
    """Write the .ts file with the current texts and their `known` translations, and compile it to .qm."""
    root = ElementTree.Element("TS", version="2.1", language="zh_CN", sourcelanguage="en")
    core = [*core_labels(), *core_messages(), *filter(_is_in_use, known[CORE])]
    for name, sources in ((WINDOW, window_sources()), (CORE, core)):
        context = ElementTree.SubElement(root, "context")
        ElementTree.SubElement(context, "name").text = name
        for source in sorted(set(sources)):
            message = ElementTree.SubElement(context, "message")
            text = known[name].get(source, "")
            ElementTree.SubElement(message, "source").text = source
            attributes = {} if text else {"type": "unfinished"}
            ElementTree.SubElement(message, "translation", attributes).text = text
            message.tail = "\n"
    ElementTree.ElementTree(root).write(SOURCE, "utf-8", xml_declaration=True)
    subprocess.run([Path(sys.executable).with_name("pyside6-lrelease"), SOURCE, "-qm", COMPILED], check=True)


if __name__ == "__main__":
    write_catalogue(read_catalogue())
