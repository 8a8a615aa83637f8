"""Imports run one way, as docs/architecture.md draws them."""

import ast
import re
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

import planner

ROOT = Path(__file__).parents[1]

BASE = {"arrays", "errors", "history", "limits", "names", "progress", "saving", "wording"}
MAY_IMPORT = {
    **{name: set() for name in BASE},
    "optimize": set(),
    "files": set(),
    "project": {"files"},
    "forecast": {"project", "optimize"},
    "examples": {"files", "project"},
    "planning": {"project", "forecast", "optimize"},
    "storage": {"project", "planning", "desk"},
    "advice": {"project", "forecast", "optimize", "planning"},
    "desk": {"files", "forecast", "project", "planning", "advice"},
    "report": {"files", "project", "forecast", "planning", "advice", "desk"},
    "cli": {"files", "project", "planning", "storage", "desk", "report", "examples", "ui"},
    "ui": {
        *("files", "project", "forecast", "optimize", "examples"),
        *("planning", "storage", "advice", "desk", "report"),
    },
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "planner").rglob("*.py")
}


@cache
def imports(module):
    return list(_imports(module))


def _imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def layer(module):
    return module.split(".")[1]


def libraries(module):
    return {name.split(".")[0] for name in imports(module)} - sys.stdlib_module_names - {"planner"}


def test_each_layer_imports_only_those_below_it():
    upward = [
        (module, name)
        for module in MODULES.keys() - {"planner"}
        for name in imports(module)
        if name in MODULES
        and (
            name == "planner"
            or layer(name) not in {layer(module), *BASE, *MAY_IMPORT[layer(module)]}
        )
    ]
    assert upward == []


def test_no_module_imports_itself_by_way_of_others():
    graph = {module: set(imports(module)) & MODULES.keys() for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_only_the_dashboard_uses_streamlit_or_plotly():
    users = {module for module in MODULES if libraries(module) & {"streamlit", "plotly"}}
    assert {layer(module) for module in users} == {"ui"}


def test_streamlits_private_names_and_markup_are_used_in_one_folder():
    private = re.compile(r"data-test|\.st-key|\.st[A-Z]|scriptrunner|runtime\.state|net_util")
    sources = [path for ending in ("py", "js", "css") for path in ROOT.glob(f"p*/**/*.{ending}")]
    users = {path.parent.name for path in sources if private.search(path.read_text("utf-8"))}
    assert users == {"internals"}
    assert re.search(r"^streamlit>=.*,<", (ROOT / "requirements.txt").read_text(), re.M)


@pytest.mark.slow
def test_every_script_first_imports_all_that_any_of_them_needs():
    scripts = [ROOT / "app.py", *ROOT.glob("pages/*.py")]
    ours = [
        re.findall(r"^(?:from|import) (planner\S*)", x.read_text("utf-8"), re.M) for x in scripts
    ]
    assert {names[0] for names in ours} == {"planner.ui.preload"}
    check = "import planner.ui.preload, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", check], cwd=ROOT, text=True).split()
    assert set().union(*ours) - set(loaded) == set()


def test_the_optimiser_needs_only_numpy_and_scipy():
    used = [libraries(module) for module in MODULES if module.startswith("planner.optimize")]
    assert set().union(*used) == {"numpy", "scipy"}


@pytest.mark.slow
def test_the_public_names_do_not_load_streamlit():
    check = "from planner import *; import sys; print(plan.__name__, 'streamlit' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", check], cwd=ROOT).split() == [
        b"plan",
        b"False",
    ]


def test_each_public_name_is_what_type_checkers_are_told_it_is():
    told = {
        alias.name: getattr(import_module(node.module), alias.name)
        for node in ast.walk(ast.parse(MODULES["planner"].read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("planner.")
        for alias in node.names
    }
    assert told == {name: getattr(planner, name) for name in planner.__all__}
    assert not hasattr(planner, "plna")


def test_the_public_names_are_listed_before_any_is_used():
    check = "import planner; print(set(planner.__all__) <= set(dir(planner)))"
    assert subprocess.check_output([sys.executable, "-c", check], cwd=ROOT).strip() == b"True"


def test_the_public_names_are_the_promised_ones():
    promised = (
        "InputError Policy Problem evaluate fit_lead_times plan quote read_components "
        "read_history read_project solve"
    )
    assert planner.__all__ == promised.split()


@pytest.mark.slow
def test_threads_that_start_different_scripts_together_meet_no_half_imported_module():
    check = """
import ast, pathlib, streamlit
from concurrent.futures import ThreadPoolExecutor
def load(script):
    imports = [x for x in ast.parse(script.read_text("utf-8")).body if "Import" in type(x).__name__]
    exec(compile(ast.Module(imports, []), script, "exec"), {})
scripts = [pathlib.Path("app.py"), *pathlib.Path("pages").glob("*.py")]
list(ThreadPoolExecutor(len(scripts)).map(load, scripts))
"""
    assert subprocess.run([sys.executable, "-c", check], cwd=ROOT).returncode == 0


def test_the_benchmarks_use_the_tests_helpers_and_never_the_reverse():
    importing = re.compile(r"^\s*(from|import) benchmarks\b", re.M)
    assert [x for x in ROOT.glob("tests/**/*.py") if importing.search(x.read_text("utf-8"))] == []
