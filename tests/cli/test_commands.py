import csv
import io
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import BUTT, CASES
from weldfat import __version__
from weldfat.cli.app import COMMANDS
from weldfat.cli.init import TASKS

CONTRACT = {
    "props": "tensile_strength hardness_hb fatigue_strength_coefficient transition_cycles",
    "kf": "kt kt_bending kt_torsion kf kf_bending kf_torsion",
    "notch": "local_max_stress local_min_stress local_mean_stress local_strain_amplitude",
    "life": "method max_stress stress_range stress_ratio cycles survival",
    "sn-curve": "method cycles stress_range stress_amplitude max_stress",
}


@pytest.mark.parametrize("command", CONTRACT)
def test_json_and_csv_have_the_promised_fields(command, cli):
    first = cli(command, BUTT, "--format", "json").json()[0]
    assert set(first) >= {"case", "warnings", "error", *CONTRACT[command].split()}
    assert next(csv.reader(io.StringIO(cli(command, BUTT, "--format", "csv").stdout))) == list(
        first
    )


@pytest.mark.parametrize("command", CONTRACT)
def test_tables_are_plain_and_fit_80_columns(command, cli):
    for cases in ([BUTT], sorted(CASES.glob("goo-yang-*.toml"))):
        done = cli(command, *cases, "--set", "required_cycles=1e4")
        assert done.returncode == 0 and "\033" not in done.stdout
        assert max(map(len, done.stdout.splitlines())) <= 80


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(command, cli):
    assert f"Example: weldfat {command}" in cli(command, "--help").stdout


def test_version(cli):
    assert cli("--version").stdout == f"weldfat {__version__}\n"


def test_init_runs_as_written_and_overwrites_nothing(cli):
    assert cli("init", "case.toml").returncode == cli("life", "case.toml").returncode == 0
    assert cli("init", "case.toml").returncode == 2


@pytest.mark.parametrize(("required", "status"), [("1e5", 0), ("2e5", 1), ("-1", 2)])
def test_exit_status(required, status, cli):
    assert cli("life", BUTT, "--set", f"load.required_cycles={required}").returncode == status


def test_standard_input(cli):
    assert len(cli("life", "-", "--format", "json", input=BUTT.read_text()).json()) == 3


def test_a_bad_case_in_a_folder(cli, write):
    write("a.toml", "[joint]\nkt = -1\n")
    write("b.toml", BUTT.read_text())
    done = cli("kf", ".", "--format", "json")
    bad, good = done.json()
    assert done.returncode == 2 and "a.toml: joint.kt" in bad["error"] and good["error"] is None


def test_output_never_replaces_an_input_or_leaves_a_part(cli, write, tmp_path):
    case, table = write("case.toml", BUTT.read_text()), write("joints.csv", "kt\n2\n")
    old = write("old.csv", "old")
    assert cli("life", case, "--table", table, "-o", "./joints.csv").returncode == 2
    assert (
        cli("life", ".", "-o", case).returncode == cli("resolve", case, "-o", case).returncode == 2
    )
    assert cli("life", case, "--set", "kt=", "-o", old).returncode == 2
    assert (case.read_text(), table.read_text(), old.read_text()) == (
        BUTT.read_text(),
        "kt\n2\n",
        "old",
    )
    assert len(list(tmp_path.iterdir())) == 3


def test_a_curve_written_to_a_file_is_csv(cli, tmp_path):
    cli("sn-curve", BUTT, "-o", "curve")
    assert (tmp_path / "curve").read_text().startswith("case,method,cycles")


def test_names_stay_text(cli):
    assert "[red]x\\x1b[2J" in cli("life", BUTT, "--set", "name=[red]x\033[2J").stdout
    assert "\n'=1+1," in cli("life", BUTT, "--set", "name==1+1", "--format", "csv").stdout


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX pipe")
def test_closing_a_pipe_early(write):
    table = write("joints.csv", "kt\n" + "2\n" * 5000)
    command = [sys.executable, "-m", "weldfat", "life", BUTT, "--table", table, "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"case,")
        process.stdout.close()
        assert process.stderr.read() == b""


def test_all_methods_side_by_side(cli):
    curve = ["--set", "code=iiw", "--set", "detail=90"]
    done = cli("life", BUTT, "--method", "all", *curve)
    assert done.returncode == 0 and "variable-kf was left out: joint.kt_by_load" in done.stderr
    assert "initiation, median" in done.stdout and "total, design" in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80
    rows = cli(
        "sn-curve",
        BUTT,
        "--method",
        "gerber",
        "--method",
        "design-curve",
        *curve,
        "--format",
        "json",
    )
    assert [row["method"] for row in rows.json()] == ["gerber"] * 13 + ["design-curve"] * 13


def test_a_named_method_that_lacks_an_input_is_an_error(cli):
    done = cli("life", BUTT, "--method", "strain-life", "--method", "design-curve")
    assert done.returncode == 2 and "design_curve.code is missing" in done.stderr


def test_details(cli):
    rows = cli("details", "en-1993", "--format", "json").json()
    assert (rows[5]["detail"], rows[5]["knee_range"]) == ("90", pytest.approx(0.737 * 90, rel=1e-3))
    assert max(map(len, cli("details").stdout.splitlines())) <= 80


@pytest.mark.parametrize("task", TASKS[1:])
def test_init_starts_each_task_in_an_empty_folder(task, cli, tmp_path):
    (tmp_path / "my job").mkdir()
    _, *command = shlex.split(
        cli("init", "my job/a.toml", "--example", task).stderr.split("Next: ")[1]
    )
    assert cli(*command).returncode == 0 and str(Path("my job/a.toml")) in command
    assert f"| `{task}` |" in (CASES.parent / "README.md").read_text("utf-8")


def test_init_keeps_a_users_file_of_the_same_name(cli, write):
    own = write("scan.csv", "mine")
    assert cli("init", "a.toml", "--example", "scan").returncode == 2
    assert own.read_text("utf-8") == "mine" and not own.with_name("a.toml").exists()
