"""Writes api.md from the docstrings: `python -m docs.make_api`."""

import ast
import inspect
import itertools
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import evplanner
import solvers
from evplanner.model.equipment import Design
from evplanner.model.plan import Station
from evplanner.outcome import RankedPlan
from evplanner.scoring.evaluator import Evaluation
from evplanner.scoring.ranking import Ranking
from evplanner.scoring.returns import Returns
from evplanner.scoring.violation import Violation
from solvers.interface.solver import Progress

PAGE = Path(__file__).with_name("api.md")

_RETURNED = (RankedPlan, Evaluation, Station, Design, Violation, Returns, Ranking, Progress)
_PUBLIC = {
    "Outcome": (
        "study evaluations solver seed seconds bound optimal stopped notes impossible nearest_miss history "
        "iterations budget method own_weights own objective_bound ranked_by weights baseline plans every_plan "
        "basis why_first tied why_tied gap proof why_none"
    ),
    "Plan": "stations assignment swap_assignment earlier",
    "Study": (
        "name settings axes demand sites equipment profile attraction notes warnings offers years "
        "charge_visits swap_visits total_visits has_swap_demand anywhere directed by_choice new_kw outlay "
        "price_factor outlay_parts"
    ),
    "RankedPlan": "rank score scaled evaluation returns is_own metrics figures sensitivity warnings cautions",
    "Evaluation": "plan metrics violations years name study feasible shortfall",
    "Station": "site row position design",
    "Design": "level chargers",
    "Violation": "limit message severity passes_at sites points",
    "Returns": "change figures earned years",
    "Ranking": "weights scores scaled order",
    "Progress": "seconds done plans bound message runs",
}
"""The members that the page lists, and that every later release must keep. Any other is internal."""
_LINE_LENGTH = 100
_INTRODUCTION = """# The Python API

Made from the docstrings by `python -m docs.make_api`. [The command line and Python](command-line.md#python) has an
example. What stands on this page keeps working in later releases; anything else is internal.

`Ints` and `Floats` are numpy arrays. A `Cell` is a number, a text, a bool or None, and a `Mark` is "." or ",". The
classes of the last section are not for importing: they come from the functions, and `dataclasses.replace` changes
them. `read_plan` makes a plan from a table."""


def _definition(item: Any) -> ast.FunctionDef | ast.ClassDef:
    node = ast.parse(inspect.getsource(item)).body[0]
    assert isinstance(node, ast.FunctionDef | ast.ClassDef)
    return node


def _signature(name: str, node: ast.FunctionDef) -> str:
    arguments = ast.unparse(node.args).removeprefix("self").removeprefix(", ").replace("=", " = ")
    return f"{name}({arguments}) -> {ast.unparse(node.returns or ast.Constant(None))}"


def _as_markdown(docstring: str) -> str:
    """A section such as "Args:" becomes a heading in bold, and its entries a list."""
    text = re.sub(r"\n {8}", " ", docstring)
    text = re.sub(r"^(\w+):$", r"**\1**\n", text, flags=re.M)
    text = re.sub(r"^ {4}(\w+): ", r"- `\1`: ", text, flags=re.M)
    return re.sub(r"^ {4}", "", text, flags=re.M)


def _function(name: str, node: ast.FunctionDef) -> list[str]:
    lines = textwrap.wrap(_signature(name, node), _LINE_LENGTH, subsequent_indent="    ")
    return ["\n".join(["```text", *lines, "```"]), _as_markdown(ast.get_docstring(node) or "")]


def _members(node: ast.ClassDef) -> Iterator[tuple[str, str, str]]:
    """The name, the declaration and the docstring of each field, property and method."""
    for statement, following in itertools.zip_longest(node.body, node.body[1:]):
        if isinstance(statement, ast.AnnAssign):
            name = ast.unparse(statement.target)
            text = ast.literal_eval(following.value) if isinstance(following, ast.Expr) else ""
            yield name, f"{name}: {ast.unparse(statement.annotation)}", text
        elif isinstance(statement, ast.FunctionDef):
            declaration = _signature(statement.name, statement)
            if statement.decorator_list and statement.returns:
                declaration = f"{statement.name}: {ast.unparse(statement.returns)}"
            yield statement.name, declaration, ast.get_docstring(statement) or ""


def _class(node: ast.ClassDef) -> list[str]:
    entries = []
    unlisted = set(_PUBLIC.get(node.name, "").split())
    for name, declaration, text in _members(node):
        if name not in unlisted:
            continue
        unlisted.remove(name)
        if not text:
            raise ValueError(f"{node.name}.{name} is public, and has no docstring.")
        entries.append(f"- `{declaration}`. {' '.join(text.split())}")
    if unlisted:
        raise ValueError(f"{node.name} has lost public members: {sorted(unlisted)}.")
    return [_as_markdown(ast.get_docstring(node) or ""), "\n".join(entries)]


def _entry(title: str, item: Any) -> list[str]:
    node = _definition(item)
    body = _class(node) if isinstance(node, ast.ClassDef) else _function(node.name, node)
    return [f"### {title}", *filter(None, body)]


def api() -> str:
    """The page's text: the functions and the classes in `__all__`, and then the classes that they return."""
    public = {
        f"{package.__name__}.{name}": getattr(package, name)
        for package in (evplanner, solvers)
        for name in package.__all__
    }
    sections = {
        "Functions": {title: item for title, item in public.items() if not inspect.isclass(item)},
        "Classes": {title: item for title, item in public.items() if inspect.isclass(item)},
        "What they hold and return": {item.__name__: item for item in _RETURNED},
    }
    parts = [_INTRODUCTION]
    for heading, items in sections.items():
        parts.append(f"## {heading}")
        for title, item in items.items():
            parts += _entry(title, item)
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(api(), encoding="utf-8")
