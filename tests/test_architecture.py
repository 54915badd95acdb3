"""The rules of docs/architecture.md. Each check is also shown to fail on a breach."""

import ast
import re
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.support import BUTT, CASES, ROOT
from weldfat.case.keys import KEYS, TABLES
from weldfat.commands.registry import COMMANDS
from weldfat.core.faults import Fault
from weldfat.methods.registry import METHODS
from weldfat.worksheet.failures import WORDS

# From the bottom up. Those on one line do not import each other.
FLOORS = [
    "core",
    "errors material assumptions verdict",
    "results",
    "readers",
    "case output",
    "worksheet",
    "joint",
    "methods",
    "batch",
    "commands",
    "api",
    "__init__",
    "cli",
    "__main__",
]
HEIGHTS = {name: height for height, names in enumerate(FLOORS) for name in names.split()}
SOURCE = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "weldfat").rglob("*.py")
}
REGISTRIES = {"weldfat.methods": METHODS, "weldfat.commands": COMMANDS}
TOP_TABLES = "|".join(table for table in TABLES if "." not in table)
ENDS = {key[key.index(".") :] for key in KEYS if "." in key}
TAKE_A_KEY = {"has", "value", "number", "numbers", "choice", "points", "path", "derive", "assume"}


def floor(module):
    return module.split(".")[1]


def imports(source):
    """Each module's imports of ours, wherever in it they stand, and those of the registries."""

    def ours(*candidates):
        names = (name + end for name in candidates for end in ("", ".__init__"))
        return next((name for name in names if name in source), None)

    found = {module: set() for module in source}
    for module, tree in source.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0, module
                found[module] |= {ours(f"{node.module}.{a.name}", node.module) for a in node.names}
            elif isinstance(node, ast.Import):
                found[module] |= {ours(alias.name) for alias in node.names}
    for package, entries in REGISTRIES.items():
        modules = (f"{package}.{entry.rpartition('.')[0]}" for entry in entries.values())
        found[f"{package}.registry"] |= set(modules)
    return {module: targets - {None} for module, targets in found.items()}


def texts(tree):
    """The strings of a module. A hole in an f-string is a star."""
    parts = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            parts |= set(node.values)
            yield "".join(v.value if isinstance(v, ast.Constant) else "*" for v in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in parts:
            yield node.value


def named_keys(tree):
    """What stands in a module as if it were a key: alone, in a message, or as an argument."""
    for text in texts(tree):
        yield from re.findall(rf"(?<![\w./-])(?:{TOP_TABLES})(?:\.(?!csv)[a-z_*]+)+", text)
        if re.fullmatch(r"[a-z_]+(\.[a-z_]+)+", text) and f".{text.partition('.')[2]}" in ENDS:
            yield text  # the table is misspelt
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in TAKE_A_KEY:
            first = node.args[0] if node.args else None
            if isinstance(first, ast.Constant) and "sheet" in ast.unparse(node.func):
                yield first.value


def upward_imports(source):
    return [
        (module, target)
        for module, targets in imports(source).items()
        for target in targets
        if floor(target) != floor(module) and HEIGHTS[floor(target)] >= HEIGHTS[floor(module)]
    ]


def circles(source):
    try:
        TopologicalSorter(imports(source)).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def keys_below_the_case(source):
    low = (module for module in source if floor(module) in ("core", "readers"))
    return [(module, key) for module in low for key in named_keys(source[module])]


def misspelt_keys(source):
    return [
        (module, key)
        for module, tree in source.items()
        for key in named_keys(tree)
        if not module.endswith(("registry", "plots.figure"))  # these name modules
        and not any(re.fullmatch(key.replace("*", r"[\w.]*"), known) for known in {*KEYS, *TABLES})
    ]


def files_in_the_core(source):
    forbidden = {"io", "os", "pathlib", "csv", "tomllib", "tomli_w", "rich", "typer", "msgspec"}
    return [
        (module, name)
        for module, tree in source.items()
        for node in ast.walk(tree)
        if floor(module) == "core" and isinstance(node, ast.Import | ast.ImportFrom)
        for name in [getattr(node, "module", None) or node.names[0].name]
        if name.partition(".")[0] in forbidden
    ]


BREACHES = [
    (upward_imports, {"weldfat.core.x": "from weldfat.case import keys"}),
    (upward_imports, {"weldfat.joint.x": "def f():\n import weldfat.methods.method"}),
    (upward_imports, {"weldfat.output.x": "from weldfat.case.keys import KEYS"}),
    (circles, {"weldfat.joint.bead": "def f():\n from weldfat.joint.kt import KT"}),
    (circles, {"weldfat.joint.bead": "if TYPE_CHECKING:\n from weldfat.joint import kt"}),
    (circles, {"weldfat.case.spec": "from weldfat.case.schema import Case"}),
    (keys_below_the_case, {"weldfat.core.x": "advice = 'raise joint.mesh_edges'"}),
    (files_in_the_core, {"weldfat.core.x": "from pathlib import Path"}),
    (misspelt_keys, {"weldfat.joint.x": "KEY = 'joint.thicknes'"}),
    (misspelt_keys, {"weldfat.joint.x": "KEY = 'jiont.thickness'"}),
    (misspelt_keys, {"weldfat.joint.x": "sheet.has('thickness')"}),
    (misspelt_keys, {"weldfat.joint.x": "key = f'welding.stel.{name}'"}),
]


@pytest.mark.parametrize("check", dict(BREACHES), ids=lambda check: check.__name__)
def test_the_source_has_no(check):
    assert check(SOURCE) == []


@pytest.mark.parametrize(("check", "modules"), BREACHES)
def test_a_breach_is_found(check, modules):
    assert check(SOURCE | {name: ast.parse(text) for name, text in modules.items()})


def test_every_fault_of_the_core_has_words():
    assert set(WORDS) == set(Fault)


@pytest.mark.parametrize("command", ["life", "sn-curve", "props"])
@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_a_plain_case_loads_no_heavy_package(command, form):
    case = CASES / "butt.toml" if form == "csv" else BUTT
    arguments = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "weldfat",
        command,
        case,
        "--format",
        form,
    ]
    log = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"scipy", "skfem", "matplotlib", "openpyxl", "pydantic"}
    assert ("rich" in loaded) == (form == "table")
