"""Rules on the source that neither ruff nor import-linter can state."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

from solvers.runtime.kernel_cache import cache_key, kernel_sources

ROOT = Path(__file__).parents[1]
PRODUCT = ("evplanner", "solvers", "ui", "samples")
SOURCE = (*PRODUCT, "benchmarks", "docs", "packaging")


def files_in(*folders):
    return [path for folder in folders for path in sorted((ROOT / folder).rglob("*.py"))]


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_of(path): path for path in files_in(*PRODUCT)}


def imported_by(path):
    """The project's modules, wherever the import stands: at the top, in a function, or only for types."""
    found = set()
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            found |= {name if (name := f"{node.module}.{one.name}") in MODULES else node.module for one in node.names}
    return found & MODULES.keys()


def test_no_import_cycle():
    order = graphlib.TopologicalSorter({module: imported_by(path) for module, path in MODULES.items()})
    assert set(order.static_order()) == MODULES.keys()


def several_steps_on_a_line(path):
    """`a, b = x, y`, unless it is an exchange, whose right side reads what its left side writes."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Assign) and all(isinstance(side, ast.Tuple) for side in (node.targets[0], node.value)):
            written, read = ({ast.unparse(part) for part in side.elts} for side in (node.targets[0], node.value))
            if written != read:
                yield f"{path.relative_to(ROOT)}:{node.lineno}"


@pytest.mark.parametrize("folder", SOURCE)
def test_one_assignment_to_a_line(folder):
    assert [place for path in files_in(folder) for place in several_steps_on_a_line(path)] == []


def test_the_cache_key_covers_all_that_is_compiled():
    keyed = {module_of(path) for path in kernel_sources()}
    compiling = {module for module, path in MODULES.items() if defines_a_kernel(path)}
    assert len(compiling) > 10
    assert compiling <= keyed
    assert set().union(*(imported_by(MODULES[module]) for module in keyed)) - keyed == {
        "evplanner.arrays",
        "evplanner.scoring.fluid_table",
        "solvers.runtime.kernel_store",
    }


def defines_a_kernel(path):
    functions = (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.FunctionDef))
    decorators = {ast.unparse(decorator) for function in functions for decorator in function.decorator_list}
    return bool(decorators & {"kernel", "step", "hot_step", "part", "intrinsic"})


def test_the_cache_key_follows_a_kernels_file_and_no_other(tmp_path):
    (tmp_path / "auto" / "kernels").mkdir(parents=True)
    (tmp_path / "auto" / "kernels" / "state.py").write_text("LIMIT = 1")
    before = cache_key(kernel_sources(tmp_path))
    (tmp_path / "auto" / "solver.py").write_text("from solvers.runtime.kernels.jit import kernel")
    assert cache_key(kernel_sources(tmp_path)) == before
    (tmp_path / "auto" / "kernels" / "state.py").write_text("LIMIT = 2")
    assert cache_key(kernel_sources(tmp_path)) != before


@pytest.mark.usefixtures("compiled")
def test_a_script_works_beside_the_users_own_samples_and_ui(tmp_path):
    for name in ("samples.py", "ui.py", "tests.py", "benchmarks.py", "docs.py"):
        (tmp_path / name).write_text("raise SystemExit('the wrong module was imported')")
    script = (
        "import evplanner, solvers, solvers.analyses.experiments.papers.reproduce\n"
        "outcome = solvers.solve(evplanner.open_study('three-objectives'), iterations=2)\n"
        "evplanner.export_workbook(outcome, 'plans.xlsx')\n"
    )
    # The project comes after the script's own folder, as an installed package does.
    (tmp_path / "script.py").write_text(f"import sys\nsys.path.insert(1, {str(ROOT)!r})\n{script}")
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True)
    assert (tmp_path / "plans.xlsx").stat().st_size > 0
