import csv
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from pytest import approx

import weldfat
from tests.support import CASES, record, records, warned
from tests.terminal import posix_only
from weldfat import InputError
from weldfat.core.material.hardening import CARBON_DIVISORS, haz_hardness
from weldfat.worksheet import jobs

PLATE = CASES / "jouzdani-heidari.toml"
COARSE = {"refinement": 0.5}
TEE = COARSE | {"type": "tee", "thickness": 10, "yield_strength": 355, "plate_width": 60}
TEE |= {"current": 280, "voltage": 29, "speed": 6}


def test_the_solid_and_its_files(cli, tmp_path):
    files = ["--profile", "p.csv", "--thermal-cycles", "c.csv", "--vtk", "w.vtk"]
    settings = ["--set", "refinement=0.4", "--set", "model=solid", "--set", "plate_length=100"]
    (row,) = cli("weld", PLATE, *settings, *files, "--format", "json").json()
    assert row["energy_balance_error"] < 0.01 and row["max_longitudinal_stress"] > 275
    with (tmp_path / "p.csv").open() as file:
        along = [
            float(r["transverse_stress"]) for r in csv.DictReader(file) if r["line"] == "along"
        ]
    assert along[0] < 0 < along[len(along) // 2] and along[-1] < 0  # ends press, the middle pulls
    with (tmp_path / "c.csv").open() as file:
        cycle = np.array([float(r["temperature"]) for r in csv.DictReader(file)])
    assert ((cycle[1:-1] > cycle[:-2]) & (cycle[1:-1] > cycle[2:]) & (cycle[1:-1] > 300)).sum() == 3
    lines = (tmp_path / "w.vtk").read_text().splitlines()
    points = int(lines[4].split()[1])
    cells = np.array(
        [line.split() for line in lines[6 + points :][: int(lines[5 + points].split()[1])]], int
    )
    assert cells.shape[1] == 9 and cells[:, 1:].max() == points - 1


def test_loads_share_one_simulation_and_resolve_keeps_it(write, monkeypatch):
    calls = []
    attempt = jobs.attempt

    def counted(function, *arguments):
        if function.__name__ == "simulate":
            calls.append(arguments)
        return attempt(function, *arguments)

    monkeypatch.setattr(jobs, "attempt", counted)
    keys = TEE | {"kf": 2, "stress_ratio": 0.1, "voltage": 29.5, "from_weld": "toe-stress"}
    rows = list(
        weldfat.run("life", overrides=keys, table=write("loads.csv", "max_stress\n100\n200\n"))
    )
    assert rows[0]["residual_stress"] == record("weld", keys)["toe_stress"] and len(calls) == 1
    resolved = weldfat.resolve({}, overrides=keys | {"max_stress": 200})
    assert resolved["residual_stress"]["initial"] == rows[0]["residual_stress"]
    assert weldfat.run("life", resolved)[0]["cycles"] == approx(rows[1]["cycles"])
    assert record("life", keys, max_stress=200, initial=7)["residual_stress"] == 7


def test_goodman_takes_the_largest_equivalent_stress():
    largest = weldfat.run("weld", PLATE, overrides=COARSE)[0]["max_von_mises_stress"]
    point = weldfat.run("sn-curve", PLATE, overrides=COARSE)[0]
    assert point["strength_reduction_percent"] == approx(100 * largest / 430)


def test_relaxation_starts_from_the_simulated_field():
    keys = TEE | {"relaxation": "fe", "stress_ratio": 0.1, "max_stress": [0.1, 150, 300]}
    keys["from_weld"] = "toe-stress"
    start, middle, end = (
        row["remaining_residual_stress"] for row in records("life", keys, "stress-life")
    )
    assert start == approx(record("weld", TEE)["toe_stress"], abs=1) and start > middle > end


def test_preheat_slows_cooling_and_softens_the_zone():
    cold, warm = (
        record("weld", TEE, carbon=0.16, manganese=1.4, preheat_temperature=t)
        for t in (20, "392 F")
    )
    assert warm["cooling_time_t85"] > 1.5 * cold["cooling_time_t85"]
    assert (
        warm["haz_hardness_hv"] < cold["haz_hardness_hv"] and warm["haz_width"] > cold["haz_width"]
    )


def test_durens_hardness():
    steel = dict.fromkeys(CARBON_DIVISORS, 0.0) | {
        "carbon": 0.16,
        "silicon": 0.35,
        "manganese": 1.4,
    }
    assert haz_hardness(steel, np.array([5, 10, 20, 0.1])) == approx([365, 300, 235, 433], abs=0.6)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"current": 90, "voltage": 18}, "cannot melt"),
        ({"type": "butt", "thickness": 3, "speed": 3}, "melts through"),
        ({"thickness": 3}, "melts through"),
        ({"yield_strength": 690}, "phase change"),
    ],
)
def test_warnings(keys, words):
    assert warned(record("weld", TEE | keys), words)
    assert record("weld", TEE)["warnings"] == []


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"model": "solid"}, 'use model = "section"'),
        ({"speed": None}, "welding.pass.speed is missing"),
        ({"speed": 400}, "slip of unit"),
        ({"efficiency": 80}, "slip of unit"),
        ({"plate_width": 15}, "does not reach past the weld"),
        ({"probe_x": 500}, "outside the joint"),
        ({"conductivity": 0.045}, "from 5 to 500"),
    ],
)
def test_procedures_that_cannot_be_simulated(keys, words):
    with pytest.raises(InputError, match=words):
        record("weld", TEE | keys)


def test_an_error_in_a_pass_names_it(write):
    case = write("case.toml", PLATE.read_text().replace("speed = 8.1", "sped = 8.1"))
    with pytest.raises(InputError, match=r"pass 2: welding\.pass\.sped.*welding\.pass\.speed"):
        weldfat.run("weld", case)


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@posix_only
def test_an_interrupt_leaves_no_file(tmp_path):
    command = [
        sys.executable,
        "-m",
        "weldfat",
        "weld",
        PLATE,
        "--set",
        "model=solid",
        "-o",
        "out.csv",
        "--vtk",
        "w.vtk",
    ]

    def hear_interrupts():
        signal.signal(signal.SIGINT, signal.default_int_handler)

    with subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, preexec_fn=hear_interrupts
    ) as process:
        time.sleep(3)
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT and b"Traceback" not in process.stderr.read()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("heat_input", [300, 600, 1000])
def test_the_tendon_force_is_near_whites_rule(heat_input):
    """White's 0.2 kN for each J/mm is balanced by compression in the plate far from the weld."""
    case = {"material": {"yield_strength": 300}, "joint": {"type": "single-butt", "thickness": 10}}
    case["welding"] = {"pass": [{"current": 250, "voltage": 25, "speed": 5000 / heat_input}]}
    profile = weldfat.run("weld", case).table("profile")
    far = [row for row in profile if row["line"] == "across"][-1]["longitudinal_stress"]
    assert -far * 10 * 300 == approx(200 * heat_input, rel=0.2)
