import re
import shlex
from pathlib import Path

import pytest

from docs import make_api, make_reference
from ui.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", "CHANGELOG.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def test_the_reference_is_up_to_date():
    assert make_reference.PAGE.read_text(encoding="utf-8") == make_reference.reference()


def test_the_api_page_is_up_to_date():
    assert make_api.PAGE.read_text(encoding="utf-8") == make_api.api()


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, _, heading in (link.partition("#") for link in re.findall(r"\]\((?!http)(.+?)\)", text_of(page))):
        file = (ROOT / page).parent / target if target else ROOT / page
        assert file.is_file()
        if heading:
            titles = re.findall(r"^#+ (.+)", text_of(file), re.M)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_the_readme_lists_every_page():
    assert [page for page in PAGES[1:] if f"]({page})" not in text_of("README.md")] == []


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[pytest.mark.slow] * ("many-runs" in page))
        for page in PAGES
        if "```sh" in text_of(page)
    ],
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = text_of(page)
    commands = [line for block in re.findall(r"```sh\n(.*?)```", text, re.S) for line in block.splitlines()]
    assert {main(shlex.split(line)[1:]) for line in commands} == {0}
    for block in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(block, {})
