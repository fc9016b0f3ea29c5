import re
import shlex
from pathlib import Path

import pytest

from docs.make_reference import PAGE, reference
from ui.cli.main import main

ROOT = Path(__file__).parents[1]


def test_the_reference_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == reference()


@pytest.mark.parametrize("page", ["README.md", "docs/command-line.md", "docs/many-runs.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8")
    commands = [line for block in re.findall(r"```sh\n(.*?)```", text, re.S) for line in block.splitlines()]
    assert {main(shlex.split(line)[1:]) for line in commands} == {0}
    for block in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(block, {})
