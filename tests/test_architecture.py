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
ASK_FOR_A_KEY = {"has", "peek", "value", "number", "choice"}
# The keys of each fact, and the modules that alone may ask for them.
HOMES = {
    r"material\.hardness_h\w+": ("material.hardness", "material.traverse"),
    r"material\.(tensile|yield)_strength": ("material.properties", "material.traverse"),
    r"material\.(metal|elastic_modulus)": ("material.metal",),
    r"material\.(fatigue|cyclic)_\w+": ("material.constants",),
    r"joint\.treatment|design_curve\.improvement\w*": ("joint.treatment",),
    r"residual_stress\.(initial|condition)": ("joint.residual",),
    r"joint\.\w+_misalignment": ("load.misalignment", "joint.detail"),
    r"crack_growth\.(paris_\w+|threshold|law|constants)": ("joint.growth_law",),
    r"design_curve\.environment|crack_growth\.medium": ("joint.environment",),
    r"design_curve\.(partial_factor|consequence)": ("design_curve.options",),
    r"load\.required_\w+": ("judging.requirement",),
}
RECORDED = {"steps", "steps_before_load", "labels", "definitions", "remarks"}
# These write the record, or turn it into output.
READ_THE_RECORD = (
    "weldfat.worksheet.sheet",
    "weldfat.batch.records",
    "weldfat.batch.messages",
    "weldfat.commands.fields",
)
HAVE_NO_WORKSHEET = ("weldfat.core", "weldfat.readers", "weldfat.output", "weldfat.cli")
HAVE_OWN_STEPS = {"loads", "regroup", "self", "model.solution"}  # things that are no worksheet
SORTS = {"lexsort", "argsort", "argmin", "nanargmin"}
SEARCHES = {"startswith", "endswith", "find", "index", "count", "search", "match", "fullmatch"}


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


def records_read_back(source):
    """Where a calculation reads the steps, labels or remarks that a worksheet has for output."""
    return [
        (module, ast.unparse(node))
        for module, tree in source.items()
        if not module.startswith(READ_THE_RECORD)
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and node.attr in RECORDED
        and not module.startswith(HAVE_NO_WORKSHEET)
        and ast.unparse(node.value) not in HAVE_OWN_STEPS
    ]


def searched_texts(tree):
    """The strings that a module compares with another, or looks for in one."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Compare):
            operands = [node.left, *node.comparators]
        elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in SEARCHES:
            operands = node.args
        else:
            continue
        for operand in operands:
            for part in operand.elts if isinstance(operand, ast.Tuple) else [operand]:
                if isinstance(part, ast.Constant | ast.JoinedStr):
                    yield from texts(part)


def words_that_decide(source):
    """Phrases that are compared or searched for. Only readers do that, with the user's own."""
    return [
        (module, text)
        for module, tree in source.items()
        if floor(module) not in ("readers", "case")
        for text in searched_texts(tree)
        if re.search(r"[\w*%] [\w*%]", text)
    ]


def verdicts_in_the_output(source):
    """The output reads the order of the lives from the verdict, and never sorts them itself."""
    return [
        (module, ast.unparse(node))
        for module, tree in source.items()
        if floor(module) in ("output", "cli")
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in SORTS
        if re.search("lives|cycles|margin", ast.unparse(node))
    ]


def facts_asked_by_key(source):
    """Where a calculation asks for a key of a fact, and not the module that reconciles it."""
    return [
        (module, text)
        for module, tree in source.items()
        if floor(module) in ("joint", "methods", "batch", "commands")
        if module != "weldfat.commands.resolve"  # which writes keys, and calculates nothing
        for text in asked_keys(tree)
        for key, homes in HOMES.items()
        if re.fullmatch(key, text) and not module.endswith(homes)
    ]


def asked_keys(tree):
    """The keys that a module asks a worksheet for, as literals or by its own constants."""
    constants = {
        node.targets[0].id: node.value.value
        for node in tree.body
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ASK_FOR_A_KEY:
            for first in node.args[:1]:
                key = getattr(first, "value", None) or constants.get(getattr(first, "id", ""))
                if isinstance(key, str):
                    yield key


def is_truth(node):
    if isinstance(node, ast.Call):
        return getattr(node.func, "id", "") in ("bool", "any", "all", "isinstance")
    is_negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
    return is_negation or isinstance(node, ast.Compare | ast.BoolOp)


def is_squeezed(node):
    """Whether this is one of the forms that "one thing in each statement" rules out."""
    if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Tuple):
        if not isinstance(node.value, ast.Tuple):
            return False
        is_swap = {*map(ast.unparse, node.targets[0].elts)} == {*map(ast.unparse, node.value.elts)}
        return not is_swap
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        return is_truth(node.left) or is_truth(node.right)
    if isinstance(node, ast.For):
        return isinstance(node.body[0], ast.Raise | ast.Return) or isinstance(node.iter, ast.IfExp)
    return False


def squeezed_lines(source):
    return [
        (module, node.lineno)
        for module, tree in source.items()
        for node in ast.walk(tree)
        if is_squeezed(node)
    ]


BREACHES = [
    (facts_asked_by_key, {"weldfat.methods.x": "sheet.peek('residual_stress.condition')"}),
    (facts_asked_by_key, {"weldfat.methods.x": "KEY = 'joint.treatment'\nsheet.choice(KEY)"}),
    (records_read_back, {"weldfat.joint.x": "held = sheet.steps.get('acting_radius')"}),
    (records_read_back, {"weldfat.methods.x": "'ground' in str(own.labels['detail_rule'])"}),
    (records_read_back, {"weldfat.commands.x": "any(r.template for r in part.sheet.remarks)"}),
    (words_that_decide, {"weldfat.output.x": "'breaks in the first cycle' in warning"}),
    (words_that_decide, {"weldfat.joint.x": "note.startswith(('the signal', 'rows are'))"}),
    (words_that_decide, {"weldfat.output.x": "line.endswith(f'{site} governs.')"}),
    (verdicts_in_the_output, {"weldfat.output.x": "worst = np.argmin(columns['cycles'])"}),
    (squeezed_lines, {"weldfat.core.x": "width, name = 3, 'toe'"}),
    (squeezed_lines, {"weldfat.core.x": "words = 'life' + 's' * (count > 1)"}),
    (squeezed_lines, {"weldfat.core.x": "for key in filter(has, keys):\n raise Error(key)"}),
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
