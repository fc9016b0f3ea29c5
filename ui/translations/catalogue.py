"""The translations, in Qt Linguist's format."""

from pathlib import Path
from xml.etree import ElementTree

SOURCE = Path(__file__).with_name("evplanner_zh_CN.ts")
COMPILED = SOURCE.with_suffix(".qm")
WINDOW, CORE = "Window", "Core"

Catalogue = dict[str, dict[str, str]]
"""By context, then by English source. What is not translated yet is left out when it is read."""


def read_catalogue() -> Catalogue:
    return {
        context.findtext("name", ""): {
            message.findtext("source", ""): text
            for message in context.iter("message")
            if (text := message.findtext("translation"))
        }
        for context in ElementTree.parse(SOURCE).getroot()
    }
