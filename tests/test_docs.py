"""The docs' examples run, and the docs lack no command, option, key or method."""

import html
import re
import shutil
import sys
import tomllib
import types

import pytest
import typer

import weldfat
from tests.support import CASES, ROOT, check_working, record
from tests.terminal import shell
from tests.test_architecture import HOMES
from weldfat.case.keys import DEFAULTS, KEYS, SPECIMEN_TABLES
from weldfat.cli.app import build_app
from weldfat.methods import registry

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = {page.name: page.read_text("utf-8") for page in PAGES}


def blocks(language):
    return [
        pytest.param(block, id=f"{name}-{number}")
        for name, text in TEXT.items()
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL))
        if "venv" not in block  # .ci/run runs the README's own install and test
    ]


@pytest.mark.parametrize("script", blocks("sh"))
def test_shell_examples(script, tmp_path):
    if "jq " in script and not shutil.which("jq"):
        pytest.skip("needs jq")
    shutil.copytree(CASES, tmp_path / "cases")
    done = shell(f"set -e\n{script}", tmp_path)
    assert done.returncode == 0 and "error" not in re.findall(r"(?m)^\w+", done.stderr), done.stderr
    assert done.stdout or len(list(tmp_path.rglob("*"))) > 1 + len(list(CASES.iterdir()))


@pytest.mark.parametrize("text", blocks("toml"))
def test_case_examples(text):
    case = tomllib.loads(text)
    assert not weldfat.run("life" if "load" in case else "weld", case)[0]["error"]


def test_the_table_of_facts_has_each_key_of_a_fact():
    table = TEXT["case-file.md"].partition("## Facts")[2].partition("## Keys")[0]
    of_facts = [key for key in KEYS if any(re.fullmatch(pattern, key) for pattern in HOMES)]
    named_as_a_group = ("material.fatigue_", "material.cyclic_")
    assert len(of_facts) > 25
    assert [
        k for k in of_facts if f"`{k}`" not in table and not k.startswith(named_as_a_group)
    ] == []


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", TEXT["python.md"], re.DOTALL)[1], {})
    assert capsys.readouterr().out.endswith("990.0\n")  # 4.25 * 180 + 225


def test_a_method_is_added_as_the_docs_say(monkeypatch, write):
    module = types.ModuleType("weldfat.methods.cubic")
    exec(re.search(r"```python\n(.*?)```", TEXT["architecture.md"], re.DOTALL)[1], vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(registry.METHODS, "cubic", "cubic.Cubic")
    joint = {"method": "cubic", "kf": 2.25}
    assert record("sn-curve", joint, stress_ratio=0, curve_cycles=2e6)[
        "stress_range"
    ] == pytest.approx(100)
    results = weldfat.run("life", overrides=joint | {"history": write("h.txt", "0\n100\n")})
    assert results[0]["repeats"] == pytest.approx(2e6) and check_working(results.workings[0])


def test_the_readme_shows_real_output(cli):
    drawn = re.sub(
        r"(?s)<style>.*?</style>|<[^>]*>", "", (ROOT / "docs/screen.svg").read_text("utf-8")
    )
    shown = cli("life", CASES / "cruciform.toml").stdout
    assert "".join(html.unescape(drawn).split()).endswith("".join(shown.split()))


def test_every_key_is_listed_with_its_choices_and_default():
    for key, spec in KEYS.items():
        listed = key.removeprefix("tests.") if key.startswith(SPECIMEN_TABLES) else key
        table, _, name = re.sub(r"\.(bending|torsion)\.(?!phase)", ".", listed).rpartition(".")
        section = re.search(
            rf"### (?:`\[+{table}\]+`|Top level{'!' * len(table)})\n(.*?)(?=\n### |\Z)",
            TEXT["case-file.md"],
            re.DOTALL,
        )
        row = re.search(rf"(?m)^\| `{name}` \|.*", section[1])
        assert row, key
        assert all(f"`{choice}`" in row[0] for choice in spec.choices), key
        if key in DEFAULTS:
            written = row[0].split("|")[3].strip(" `")
            assert written == DEFAULTS[key] or float(written) == DEFAULTS[key], key


def test_every_command_option_and_method_is_documented():
    program, everything = typer.main.get_command(build_app()), "\n".join(TEXT.values())
    for name, command in {"": program, **program.commands}.items():
        assert f"`weldfat {name}" in TEXT["commands.md"]
        for option in (o for parameter in command.params for o in parameter.opts if o[0] == "-"):
            assert re.search(rf"[` ]{option}\b", everything), option
    assert all(f"`{method}`" in TEXT["methods.md"] for method in registry.METHODS)
    assert all(f"`{name}" in TEXT["python.md"] for name in weldfat.__all__ if name[0] != "_")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert page.name == "README.md" or f"docs/{page.name}" in TEXT["README.md"]
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXT[page.name]):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text("utf-8"))
            assert anchor in [
                re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
            ], anchor
