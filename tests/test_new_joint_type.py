"""A joint type is added to a copy of the package, as docs/architecture.md says, and then used."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from pytest import approx

from tests.support import ROOT
from weldfat.methods.registry import METHODS

# Two made-up types. The first has no model at all. The second is a butt weld that borrows the
# section of another type.
KINDS = """\
    PAD = "pad"
    SPLICE = "splice"
"""
TYPES = """\
    JointType(
        name="pad",
        is_butt=False,
        is_tube=False,
        faces=Faces.FRONT,
        root=RootKind.NONE,
        root_risk="",
        bead=None,
        has_gusset_end=False,
        has_crack_model=False,
        sketch=None,
        least_misalignment=1.1,
        covered_misalignment=1.15,
        detail_kind=DetailKind.PAD,
        class_by_overlap=False,
        hot_spot_class=None,
    ),
    JointType(
        name="splice",
        is_butt=True,
        is_tube=False,
        faces=Faces.BOTH,
        root=RootKind.NONE,
        root_risk="",
        bead="butt",
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.BUTT,
        least_misalignment=1.1,
        covered_misalignment=1.15,
        detail_kind=DetailKind.SPLICE,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
"""
RULES = """\
    DetailKind.PAD: [
        Rule("80", [T.at_most(20)], RECALLED),
        Rule("63", [], RECALLED),
    ],
    DetailKind.SPLICE: [
        Rule("45", [], RECALLED),
    ],
"""
CASE = """
material = {hardness_hb = 160, yield_strength = 355}
joint = {type = "pad", thickness = 12}
residual_stress.condition = "as-welded"
load = {stress_range = 100, stress_ratio = 0.1}
"""
WELDING = "welding.pass = [{current = 200, voltage = 25, speed = 5}]"
BY_EN = "--method design-curve --set design_curve.code=en-1993"


def insert(path, lines, after):
    text = path.read_text("utf-8")
    assert text.count(after) == 1, after
    path.write_text(text.replace(after, after + lines), "utf-8")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A copy of the package, in which two files are changed, and a case of the new type."""
    folder = tmp_path_factory.mktemp("new-type")
    core = shutil.copytree(ROOT / "weldfat", folder / "weldfat") / "core"
    insert(core / "joint_types.py", KINDS, after='    LAP = "lap"\n')
    insert(core / "joint_types.py", TYPES, after="\n_TYPES = (\n")
    insert(core / "codes" / "classes.py", RULES, after="_EN_1993: Rules = {\n")
    (folder / "case.toml").write_text(CASE, "utf-8")
    (folder / "welded.toml").write_text(CASE + WELDING, "utf-8")
    return folder


def run(folder, line):
    return subprocess.run(
        [sys.executable, "-m", "weldfat", *line.split()],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        encoding="utf-8",
    )


def records(folder, line):
    return json.loads(run(folder, f"{line} --format json").stdout)


def test_design_curve_gives_each_row_its_class(folder):
    (folder / "rows.csv").write_text("thickness\n12\n30\n", "utf-8")
    thin, thick = records(folder, f"life case.toml {BY_EN} --table rows.csv")
    assert thin["detail_rule"] == "pad, t <= 20 (rule unconfirmed)"
    assert thin["cycles"] == approx(2e6 * (80 / 100) ** 3)
    assert thick["cycles"] == approx(2e6 * (63 / 100) ** 3)


def test_a_butt_on_backing_keeps_its_own_rules(folder):
    (life,) = records(folder, f"life case.toml {BY_EN} --set type=splice --set backing=tacked")
    assert life["detail"] == "45"


def test_every_other_method_refuses_it(folder):
    others = [name for name in METHODS if name != "design-curve"]
    (folder / "methods.csv").write_text("\n".join(["analysis.method", *others]), "utf-8")
    results = records(folder, "life case.toml --table methods.csv")
    assert len(results) == len(others)
    for result in results:
        assert "joint.type: a pad has no model of its" in result["error"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("life case.toml --method total-life --set kf=2", "a pad has no model of its crack"),
        ("sn-curve case.toml --method crack-growth", "a pad has no model of its crack"),
        ("kt case.toml --set kt_method=formula", "a pad has no model of its bead"),
        ("kf case.toml", "a pad has no model of its bead"),
        ("kf case.toml --set kf_method=volumetric", "a pad has no model of its bead"),
        ("weld welded.toml", "a pad has no model of its bead"),
        ("weld welded.toml --set type=splice", "this welding model has no splice joint"),
        (f"life case.toml {BY_EN} --set stress_type=hot-spot", "design_curve.detail is missing"),
        ("life case.toml --method design-curve --set code=dnv", "no rule of dnv covers this pad"),
    ],
)
def test_what_has_no_model_for_it_says_so_in_one_line(folder, line, words):
    done = run(folder, line)
    assert done.returncode == 2
    assert done.stdout == ""
    (error,) = done.stderr.splitlines()
    assert words in error


def test_the_report_leaves_the_sketch_out(folder):
    assert run(folder, f"report case.toml {BY_EN} --output report.html").returncode == 0
    report = (folder / "report.html").read_text("utf-8")
    assert "pad, t &lt;= 20" in report
    assert "the toe governs" not in report


def test_the_schema_offers_it(folder):
    schema = json.loads(run(folder, "schema").stdout)
    assert "pad" in schema["properties"]["joint"]["properties"]["type"]["enum"]
