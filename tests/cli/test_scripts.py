"""Shell scripts over many joints lose nothing. Each test runs the installed command."""

import csv
import io
import os
import re
import shutil
import signal
import subprocess
import time

import openpyxl
import pytest

from tests.support import BUTT, CASES, ROOT
from tests.terminal import WELDFAT, on_terminal, posix_only, shell

JOINT = """
material.hardness_hb = 150
joint.kf = 2
residual_stress.initial = 300
load = {{max_stress = {}, min_stress = 0, required_cycles = 1e5}}
"""
MET, MISSED, ENDLESS = JOINT.format(150), JOINT.format(400), JOINT.format(0)
FAILED = JOINT.format('"much"')


def table(text, delimiter=","):
    return list(csv.reader(io.StringIO(text), delimiter=delimiter))


def with_hook(tmp_path, code):
    """The environment of a run in which this code is carried out as Python starts."""
    (tmp_path / "hook").mkdir()
    (tmp_path / "hook" / "sitecustomize.py").write_text(code)
    return os.environ | {"PYTHONPATH": str(tmp_path / "hook"), "WELDFAT_TRACEBACK": ""}


@pytest.mark.parametrize(
    "command",
    ["life -o", "life --damage", "life --plot", "kt --profile", "report -o", "resolve -o"],
)
def test_an_empty_variable_does_not_cost_a_case(tmp_path, write, command):
    cases = [write(name, MET) for name in ("a.toml", "b.toml")]
    done = shell(f"OUT=; weldfat {command} $OUT *.toml", tmp_path)
    assert done.returncode == 2 and "a.toml: is a case file" in done.stderr
    assert [case.read_text() for case in cases] == [MET, MET]


@pytest.mark.parametrize("command", [("schema",), ("details",), ("life", BUTT)], ids=lambda c: c[0])
def test_a_case_by_any_name_and_a_read_only_file_stay(cli, write, command):
    case = write("joint.txt", MET)
    signed = write("signed.csv", "signed\n")
    signed.chmod(0o444)
    assert "is a case file" in cli(*command, "-o", case).stderr
    assert "is read-only" in cli(*command, "-o", signed).stderr
    assert (case.read_text(), signed.read_text()) == (MET, "signed\n")


def test_a_result_replaces_an_earlier_result(cli, tmp_path):
    for command, name in (("life", "screen.txt"), ("resolve", "resolved.toml")):
        for _ in range(2):
            assert cli(command, BUTT, "-o", name).returncode == 0
    resolved = tmp_path / "resolved.toml"
    assert cli("life", BUTT, "-o", resolved).returncode == 2
    resolved.write_text(resolved.read_text().replace("2.24", "2.5"))
    assert "is a case file" in cli("resolve", BUTT, "-o", resolved).stderr


@posix_only
@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1", "all.csv"])
def test_standard_output_is_added_to(tmp_path, write, name):
    write("a.toml", MET)
    lives = write("all.csv", "earlier\n")
    shell(f"weldfat life a.toml --columns file --no-header -o {name} >> all.csv", tmp_path)
    assert lives.read_text() == "earlier\na.toml\n"
    assert {path.name for path in tmp_path.iterdir()} == {"a.toml", "all.csv"}


def test_the_destination_is_checked_before_solving(cli, tmp_path, write):
    gauge = write("gauge.csv", "0\n100\n")
    environment = with_hook(tmp_path, "import weldfat.api\nweldfat.api.run_batch = None")
    for output in (tmp_path / "none" / "out.csv", gauge):
        done = cli("life", "--set", "history=gauge.csv", "-o", output, env=environment)
        assert done.returncode == 2 and done.stderr.startswith(f"error: {output}")


def test_results_are_kept_beside_a_file_that_is_open_elsewhere(cli, tmp_path, write):
    locked = "import os\ndef refuse(*_): raise PermissionError(13, 'In use')\nos.replace = refuse"
    earlier = write("lives.csv", "earlier\n")
    write("lives-new1.csv", "kept before\n")
    done = cli("life", BUTT, "-o", "lives.csv", env=with_hook(tmp_path, locked))
    assert done.returncode == 2 and "lives-new2.csv" in done.stderr
    assert (tmp_path / "lives-new2.csv").read_text() == cli("life", BUTT, "--format", "csv").stdout
    assert earlier.read_text() == "earlier\n"


def test_an_unforeseen_fault_is_one_line_and_status_2(tmp_path):
    broken = "import weldfat.output.records as records\nrecords.csv_text = None"
    environment = with_hook(tmp_path, broken)
    command = [WELDFAT, "life", BUTT, "--format", "csv"]
    quiet, loud = (
        subprocess.run(command, env=environment | more, capture_output=True, text=True)
        for more in ({}, {"WELDFAT_TRACEBACK": "1"})
    )
    (line,) = quiet.stderr.splitlines()
    assert quiet.returncode == loud.returncode == 2
    assert "TypeError" in line and "WELDFAT_TRACEBACK" in line and "Traceback" in loud.stderr


def test_a_fault_in_one_joint_costs_no_other(cli, tmp_path, write):
    broken = "import weldfat.core.notch.sensitivity as s\ns.peterson_length = None"
    cases = BUTT, write("typed.toml", MET)
    done = cli("life", *cases, "--columns", "status", env=with_hook(tmp_path, broken))
    assert done.returncode == 2 and done.stdout.split() == ["status", *["error"] * 3, "met"]


def test_plots_take_none_of_the_users_settings(cli, tmp_path, write):
    cli("sn-curve", BUTT, "--plot", "plain.svg")
    write("matplotlibrc", b"text.usetex: True\nlines.linewidth: 9\n\xff nonsense")
    jupyter = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    for backend in (jupyter, jupyter | {"MPLBACKEND": "inline"}):
        assert cli("sn-curve", BUTT, "--plot", "own.svg", env=backend).returncode == 0
        assert (tmp_path / "own.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()


@posix_only
@pytest.mark.parametrize("module", ["typer", "numpy", "weldfat.commands.life", "openpyxl"])
def test_ctrl_c_stops_a_shell_loop_whenever_it_comes(tmp_path, module):
    """The terminal sends it to the shell and to the program, here as that imports a module."""
    interrupt = f"""
import os, signal, sys
class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            sys.meta_path.remove(self)
            os.killpg(0, signal.SIGINT)
sys.meta_path.insert(0, Finder())
"""
    loop = f"for n in 1 2; do weldfat life '{BUTT}' -o $n.xlsx; echo went on; done"
    done = shell(loop, tmp_path, with_hook(tmp_path, interrupt))
    assert (done.returncode, done.stdout, done.stderr) == (-signal.SIGINT, "", "")
    assert [path.name for path in tmp_path.iterdir()] == ["hook"]


@posix_only
def test_ctrl_c_while_writing_leaves_the_earlier_file(tmp_path, write):
    slow = """
import pathlib, time, weldfat.output.records as records
def csv_text(*_):
    yield "half"
    pathlib.Path("hook/writing").touch()
    time.sleep(60)
records.csv_text = csv_text
"""
    earlier = write("lives.csv", "earlier\n")
    with subprocess.Popen(
        [WELDFAT, "life", BUTT, "-o", earlier],
        cwd=tmp_path,
        env=with_hook(tmp_path, slow),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (tmp_path / "hook" / "writing").exists() and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT and earlier.read_text() == "earlier\n"
    assert {path.name for path in tmp_path.iterdir()} == {"hook", "lives.csv"}


def test_a_closed_pipe_ends_quietly_without_a_signal_for_it(tmp_path):
    like_windows = "import signal\nvars(signal).pop('SIGPIPE', None)"
    levels = f"max_stress={list(range(100, 300))}"
    with subprocess.Popen(
        [WELDFAT, "life", BUTT, "--set", levels, "--format", "json"],
        env=with_hook(tmp_path, like_windows),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_columns_are_exactly_the_named_ones(cli):
    names = ["cycles", "critical_depth", "joint.kt", "joint.throat", "kf"]
    header, first, *_ = table(cli("life", BUTT, "--columns", ",".join(names)).stdout)
    assert header == names and first[1:4] == ["", "2.0", ""]
    assert float(first[4]) == pytest.approx(1.88, abs=1e-3)
    assert list(cli("life", BUTT, "--columns", "kf,case", "--format", "json").json()[0]) == [
        "kf",
        "case",
    ]
    assert "joint.kt" in cli("life", BUTT, "--columns", "joint.kt", "--format", "table").stdout
    wrong = cli("life", BUTT, "--columns", "case,cycels")
    assert (wrong.returncode, wrong.stdout) == (2, "") and "did you mean cycles" in wrong.stderr


def test_two_columns_for_an_fe_program(cli):
    rows = table(cli("sn-curve", BUTT, "--columns", "stress_range,cycles", "--no-header").stdout)
    assert [float(life) for _, life in rows][-2:] == [5e7, 1e8] and len(rows) == 13


def unlike_cases(write):
    methods = ["strain-life", "stress-life", "goodman", "basquin", "design-curve"]
    loads = [
        "load = {max_stress = [150, 250], stress_ratio = 0.1}",
        "load = {stress_range = 200, stress_ratio = 0, required_cycles = 1e5, frequency = 2}",
        "load = {history = 'gauge.csv'}",
        "load = {max_stress = 50, min_stress = 50}",
        "load = {max_stress = 100}",
    ]
    joints = ["joint.kf = 2.2", "joint = {kt = 3, toe_radius = 0.5}"]
    write("gauge.csv", "0\n150\n40\n90\n")
    number = 0
    for method in methods:
        for load in loads:
            for joint in joints:
                number += 1
                lines = [f"material.hardness_hb = {130 + number}", joint, load]
                lines += [
                    f"analysis.method = '{method}'",
                    "design_curve = {code = 'iiw', detail = 80}",
                ]
                write(f"{number:02}.toml", "\n".join(lines))


@pytest.mark.slow
def test_fifty_cases_in_a_loop_give_the_table_of_one_run(tmp_path, write):
    unlike_cases(write)
    columns = "file,case,method,status,endless,cycles,kt,kf,damage,life_years,passes,joint.kt"
    columns += ",warnings,assumptions,error"
    script = f"""
        header=
        for case in *.toml; do
            weldfat life $case --columns {columns} $header >> loop.csv
            header=--no-header
        done
        weldfat life *.toml --columns {columns} > run.csv
    """
    shell(script, tmp_path)
    loop, run = (table((tmp_path / name).read_text()) for name in ("loop.csv", "run.csv"))
    assert loop == run and len({row[0] for row in run[1:]}) == 50
    assert {row[3] for row in run[1:]} == {"met", "missed", "calculated", "error"}


def test_status_endless_and_file(cli, write):
    plain = MET.replace(", required_cycles = 1e5", "")
    texts = MET, MISSED, ENDLESS, FAILED, plain
    names = [write(f"{n}.toml", f'name = "same"\n{text}').name for n, text in enumerate(texts)]
    found = cli("life", *names, "--format", "json").json()
    assert [record["file"] for record in found] == names
    assert [r["status"] for r in found] == ["met", "missed", "met", "error", "calculated"]
    assert [record["endless"] for record in found] == [False, False, True, False, False]
    assert found[2]["cycles"] is found[3]["cycles"] is None
    assert re.search(r"same . 1\.toml", cli("life", *names).stdout)
    assert "goo-yang-tee.toml" not in cli("life", BUTT, CASES / "goo-yang-tee.toml").stdout


def test_the_static_limit_is_no_fatigue_point(cli):
    points = cli(
        "sn-curve", BUTT, "--set", "curve_cycles=[10, 1e3, 1e6]", "--format", "json"
    ).json()
    assert [point["max_stress"] for point in points[:2]] == pytest.approx([520, 520])
    assert [point["applicable"] for point in points] == [False, False, True]
    assert "static limit" in points[0]["reason"]


TEXTS = ["=1+1", "1.5", "007", "Naht; Süd", "#N/A"]
JOINTS = "id,max_stress\n" + "".join(f'"{text}",112.125\n' for text in TEXTS)


def test_semicolons_and_decimal_commas(cli, tmp_path, write):
    command = "life", BUTT, "--table", write("t.csv", JOINTS), "--csv-style", "semicolon"
    cli(*command, "-o", "out.csv")
    data = (tmp_path / "out.csv").read_bytes()
    header, *rows = table(data.decode("utf-8-sig"), ";")
    assert data.startswith(b"\xef\xbb\xbf")
    assert [row[header.index("id")] for row in rows] == ["'=1+1", *TEXTS[1:]]
    assert {row[header.index("max_stress")] for row in rows} == {"112,125"}
    assert cli(*command, "--columns", "max_stress,kt", "--no-header").stdout.startswith(
        "112,125;2,0"
    )


def test_a_workbook_keeps_numbers_and_text_apart(cli, tmp_path, write):
    joints = write("t.csv", JOINTS + "still\x07,0\n")
    assert cli("life", BUTT, "--table", joints, "-o", "lives.xlsx").returncode == 0
    header, *rows = openpyxl.load_workbook(tmp_path / "lives.xlsx").active.rows
    cells = {name.value: [row[n] for row in rows] for n, name in enumerate(header)}
    assert [(c.value, c.data_type) for c in cells["id"][:-1]] == [(text, "s") for text in TEXTS]
    assert cells["max_stress"][0].value == 112.125
    assert (cells["cycles"][-1].value, cells["endless"][-1].value) == ("inf", True)


def test_a_workbook_without_the_extra_stops_at_once(cli, tmp_path):
    missing = with_hook(tmp_path, "import sys\nsys.modules['openpyxl'] = None")
    assert ".[excel]" in cli("life", BUTT, "-o", "lives.xlsx", env=missing).stderr


RECIPES = re.search(r"(?s)## From a shell(.*?)\n## ", (ROOT / "docs/batches.md").read_text("utf-8"))


@pytest.mark.parametrize("recipe", re.findall(r"(?s)```sh\n(.*?)```", RECIPES[1]))
@pytest.mark.parametrize("has_failure", [True, False])
def test_each_recipe_shows_a_miss_a_failure_and_an_endless_life(tmp_path, recipe, has_failure):
    if "jq " in recipe and not shutil.which("jq"):
        pytest.skip("needs jq")
    cases = tmp_path / "cases"
    cases.mkdir()
    joints = {"weak": (MISSED, 700), "still": (ENDLESS, 0), "zsound": (MET, 150)}
    if has_failure:
        joints["broken"] = FAILED, "much"
    for name, (text, _) in joints.items():
        (cases / f"goo-yang-{name}.toml").write_text(text)
    (cases / "many-joints.toml").write_text(MET)
    rows = "".join(f"{name},{stress}\n" for name, (_, stress) in joints.items())
    (cases / "joints.csv").write_text(f"id,max_stress\n{rows}")
    done = shell(recipe, tmp_path)
    files = [path for path in tmp_path.rglob("*.csv") if path.name != "joints.csv"]
    output = done.stdout + "".join(path.read_text() for path in files)
    assert done.returncode != 0
    assert re.search(r"weak.*missed", output) and re.search(r"still.*(inf|endless)", output)
    assert re.search(r"zsound.*met", output)
    assert bool(re.search(r"broken.*error", output)) == has_failure


def test_a_windows_path_between_double_quotes(cli, write):
    done = cli("life", write("case.toml", 'load.history = "loads\\test.csv"'))
    assert "reads the \\t in this path as a tab" in done.stderr


def test_more_jobs_than_the_system_allows(cli):
    done = cli("kt", "--set", "type=tee", "--set", "thickness=10", "--jobs", 5000)
    assert done.returncode == 0 and "--jobs 5000 is lowered" in done.stderr


@pytest.mark.parametrize(("page", "frame"), [("cp1252", "+-"), ("cp850", "┌─")])
def test_the_screen_prints_the_letters_that_its_code_page_has(page, frame):
    command = [WELDFAT, "life", BUTT, "--set", "name=Süd Ω"]
    environment = os.environ | {"PYTHONIOENCODING": page}
    shown = subprocess.run(command, env=environment, capture_output=True).stdout.decode(page)
    assert shown.startswith("Süd \\u03a9") and frame in shown


@pytest.mark.parametrize(("mode_is_set", "has_colour"), [(1, True), (0, False)])
def test_the_classic_console_is_asked_for_colour(tmp_path, mode_is_set, has_colour):
    """A stand-in for the console of Windows, which may or may not take escape sequences."""
    console = f"""
import ctypes, sys, types
import weldfat.cli.console as console
def set_mode(handle, mode):
    assert mode & 4
    return {mode_is_set}
kernel = types.SimpleNamespace(GetConsoleMode=lambda *_: 1, SetConsoleMode=set_mode)
ctypes.windll = types.SimpleNamespace(kernel32=kernel)
import subprocess
sys.modules["msvcrt"] = types.SimpleNamespace(get_osfhandle=int)
console.sys = types.SimpleNamespace(platform="win32")
"""
    hook = with_hook(tmp_path, console)["PYTHONPATH"]
    shown = on_terminal("life", BUTT, PYTHONPATH=hook)
    assert ("\x1b[" in shown) == has_colour and "┌" in shown and "Traceback" not in shown


@pytest.mark.parametrize("slip", ["thicknes = 10", "kt = 2,0"])
def test_a_case_with_a_slip_keeps_itself_and_its_files(cli, write, slip):
    gauge = write("gauge.csv", "0\n100\n")
    case = write("joint.case", f"[joint]\n{slip}\n[load]\nhistory = 'gauge.csv'\n")
    assert "is an input" in cli("life", case, write("a.toml", MET), "-o", gauge).stderr
    assert "is a case file" in cli("life", "a.toml", "-o", case).stderr
    assert gauge.read_text() == "0\n100\n" and slip in case.read_text()


def test_what_is_piped_in_is_an_input_too(tmp_path, write):
    gauge = write("gauge.csv", "0\n100\n")
    done = shell("weldfat rainflow - -o gauge.csv < gauge.csv", tmp_path)
    assert done.returncode == 2 and gauge.read_text() == "0\n100\n"


def test_an_option_is_no_name_for_a_file_and_text_is_no_workbook(cli, tmp_path, write):
    case = write("a.toml", MET)
    assert "is an option" in cli("life", case, "-o", "--no-header").stderr
    assert "no workbook" in cli("resolve", case, "-o", "a.xlsx").stderr
    assert list(tmp_path.iterdir()) == [case]


def test_closed_streams(tmp_path, write):
    write("a.toml", MET)
    assert shell("weldfat life a.toml -o a.csv >&- 2>&-", tmp_path).returncode == 0
    lost = shell("weldfat life a.toml >&-", tmp_path)
    assert lost.returncode == 2 and "unforeseen" not in lost.stderr


def test_decimal_points_in_a_column_of_text_get_a_warning(cli, write):
    rows = write("t.csv", "id,kf,weight\na,2.5,112.125\n")
    options = "--table", rows, "--csv-style", "semicolon", "--columns", "id,kf"
    assert "decimal points" not in cli("life", write("a.toml", MET), *options).stderr
    done = cli("life", "a.toml", *options, "--columns", "weight")
    assert done.stdout.endswith("a;2,5;112.125\n") and '"weight" passes through' in done.stderr


def test_a_joint_that_no_method_judges_has_the_status_of_an_error(cli, write):
    cracked = write("a.toml", f"{MET}crack_growth.initial_depth = 3")
    done = cli("life", cracked, "--method", "all", "--format", "json")
    assert done.returncode == 2 and {row["status"] for row in done.json()} == {"error"}
