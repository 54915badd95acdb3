import hashlib
import html
import os
import re
import shutil
import subprocess

import pytest

import weldfat
from tests.support import BUTT, CASES, CRUCIFORM
from weldfat.batch.cases import Batch
from weldfat.commands.report import gather_report

NAME = "<script>document.title='run'</script><img src=x> & co"
CHROMIUM = shutil.which("chromium")


@pytest.fixture
def page(cli, tmp_path):
    done = cli(
        "report", BUTT, "--set", f"name={NAME}", "--set", "required_cycles=2e5", "-o", "r.html"
    )
    assert done.returncode == 1
    return tmp_path / "r.html"


def test_order_content_and_the_case_that_runs_again(page, write):
    text = page.read_text("utf-8")
    headings = [heading.split()[0] for heading in re.findall("<h2>(.*?)</h2>", text)]
    assert headings == ["Result", "Figures", "Inputs", "Calculation", "Notes", "What", "The"]
    assert (
        "MISSED: 2 met, 1 missed" in text
        and "= 4.25 * 150 + 225" in text
        and weldfat.__version__ in text
    )
    assert "<script" not in text and not re.search(r'(src|href)="(?!data:)', text)
    case = write("again.toml", html.unescape(re.search("<pre>(.*?)</pre>", text, re.DOTALL)[1]))
    again = weldfat.run("life", case)
    assert again[0]["case"] == NAME
    assert again.column("cycles") == pytest.approx(weldfat.run("life", BUTT).column("cycles"))


def test_sensitivity_against_a_slope_of_three():
    keys = {"partial_factor": 1.2, "thickness": 50}
    batch = Batch([CASES / "butt.toml"], keys, None)
    rows = gather_report(batch, ["design-curve"], None).sensitivity
    changes = {row["input"]: 1 + row["life_change_percent"] / 100 for row in rows}
    for name in ("the whole load", "design_curve.partial_factor"):
        assert changes[name] == pytest.approx(1.1**-3)
    assert changes["joint.thickness"] == pytest.approx(1.1**-0.6)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["tee-gauge", "yung-lawrence-strains", "jouzdani-heidari", "khatib-butt"]
)
def test_other_kinds_of_case(name, cli):
    coarse = ["--set", "refinement=0.5"] * (name == "jouzdani-heidari")
    done = cli("report", CASES / f"{name}.toml", *coarse)
    assert done.returncode == 0 and "<img" in done.stdout and "+10 %" in done.stdout


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
@pytest.mark.slow
def test_in_a_browser(page, tmp_path):
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [CHROMIUM, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}"]

    def browse(*options):
        done = subprocess.run([*command, *options, page.as_uri()], capture_output=True, timeout=120)
        return done.stdout.decode()

    dom = browse("--dump-dom")
    assert html.unescape(re.search("<h1>(.*?)</h1>", dom)[1]) == NAME and dom.count("<img") == 2
    browse(f"--print-to-pdf={tmp_path / 'r.pdf'}")
    assert 2 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "r.pdf").read_bytes())) <= 8


def plain(markup):
    return html.unescape(re.sub("<[^>]*>", " ", markup))


def test_the_first_page_stands_alone(cli, write, tmp_path):
    case = write("c.toml", CRUCIFORM)
    people = "--project", "<b>Bridge", "--author", "the designer"
    assert cli("report", case, *people, "-o", "r.html").returncode == 1
    text = (tmp_path / "r.html").read_text("utf-8")
    first = text[text.index("<body") : text.index("<h2>Figures")]
    wanted = "MISSED", "root governs", "load-carrying", "range 60 MPa", "IIW", "63", "<b>Bridge"
    wanted += "the designer", weldfat.__version__, hashlib.sha256(case.read_bytes()).hexdigest()
    assert [words for words in wanted if words not in plain(first)] == []
    assert "root" in plain(re.search("<svg.*?</svg>", first, re.DOTALL)[0])


def test_the_damage_by_range_sums_to_the_result():
    results = weldfat.run("life", CASES / "tee-gauge.toml", methods="total-life")
    bands = results.table("damage-bands").column("damage")
    assert sum(bands) == pytest.approx(results[0]["damage"])
