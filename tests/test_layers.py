"""Python's imports go only downward, never in a circle, and into a folder only by its interface.

Every import counts, whether it is at the top, in a function or for type checkers only.
"""

import ast
from graphlib import CycleError, TopologicalSorter

import pytest

from conftest import ROOT

# From the bottom up. A name is a module or a folder of the package, and "" is the package itself.
LAYERS = [
    "errors status outputs",
    "runtime",
    "nodes printing expr variables functions intervals constraints rows table_values evaluate "
    "interpretation model",
    "formats",
    "dimacs export textfile",  # other names for modules of formats/
    "cells table settings lemmas problem session search solver",
    "portfolio",
    "packing scheduling",
    "",
    "smtlib flatzinc",
    "experiments",
    "cli",
    "__main__",
]
# The modules of a folder that those outside it may import. "" is its __init__, and "*" is any.
INTERFACES = {
    "runtime": [""],
    "formats": ["*"],  # each format stands alone
    "portfolio": ["connection", "packing", "solving"],
    "packing": ["", "drawing", "problem", "reading"],
    "scheduling": ["", "plan", "schedule"],
    "smtlib": ["interpreter", "command", "source"],  # running a script, or only splitting it
    "experiments": [
        *("bench", "table1", "table2", "stored", "problems", "published", "peers"),  # what to run
        "variants",
        *("runner", "job", "journal", "process"),  # running it
        *("tables", "reports", "plots", "terminal"),  # showing it
    ],
    "cli": ["main"],
}
LEVELS = {name: level for level, names in enumerate(LAYERS) for name in names.split(" ")}


def sources():
    """The text of each file, by its path under pybridge/."""
    top = ROOT / "pybridge"
    files = sorted((top / "symidl").rglob("*.py"))
    return {file.relative_to(top).as_posix(): file.read_text(encoding="utf-8") for file in files}


def module_name(path):
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def imported(path, text, modules):
    """The package's modules that a file imports."""
    names = []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            folders = path.split("/")[: -node.level] if node.level else []
            base = ".".join([*folders, *filter(None, [node.module])])
            inner = [f"{base}.{alias.name}" for alias in node.names]
            names += [name if name in modules else base for name in inner]
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            names += [arg.value for arg in node.args[:1] if isinstance(arg, ast.Constant)]
    return {name for name in names if name in modules}


def split(module):
    """A module's entry in LAYERS, and the rest of its name."""
    unit, _, inner = module.removeprefix("symidl").removeprefix(".").partition(".")
    return unit, inner


def faults(files):
    modules = set(map(module_name, files))
    graph = {module_name(path): imported(path, text, modules) for path, text in files.items()}
    unplaced = [module for module in graph if split(module)[0] not in LEVELS]
    if unplaced:
        return [f"{module} has no place in LAYERS" for module in unplaced]
    found = []
    for module, targets in graph.items():
        for target in sorted(targets):
            (own, _), (unit, inner) = split(module), split(target)
            if LEVELS[unit] > LEVELS[own]:
                found.append(f"{module} imports upward: {target}")
            elif unit != own and not {inner, "*"} & set(INTERFACES.get(unit, [""])):
                found.append(f"{module} goes round an interface: {target}")
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        found.append(f"a circle: {', '.join(sorted(set(error.args[1])))}")
    return found


def test_the_layers_hold():
    assert faults(sources()) == []


def test_one_module_imports_janus():
    files = sources().items()
    users = [path for path, text in files if imported(path, text, {"janus_swi"})]
    assert users == ["symidl/runtime/swipl.py"]


@pytest.mark.parametrize(
    ("path", "text", "fault"),
    [
        ("expr", "def f():\n import symidl.solver", "symidl.expr imports upward: symidl.solver"),
        ("expr", "from . import solver", "symidl.expr imports upward: symidl.solver"),
        ("expr", "import_module('symidl.solver')", "symidl.expr imports upward: symidl.solver"),
        ("expr", "from symidl.model import Model", "a circle: symidl.expr, symidl.model"),
        (
            "solver",
            "from symidl.runtime import cache",
            "symidl.solver goes round an interface: symidl.runtime.cache",
        ),
        ("stray", "", "symidl.stray has no place in LAYERS"),
    ],
)
def test_a_breach_is_seen(path, text, fault):
    files = {"model": "import symidl.expr", "expr": "", "solver": "", "runtime/cache": ""}
    files[path] = text
    assert faults({f"symidl/{name}.py": source for name, source in files.items()}) == [fault]
