"""Measured contours, against the reference joints' Kt and the outside reference."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import weldfat
from tests import scans
from tests.support import CASES, SHARED_DATA, record, warned
from weldfat import InputError

PROFILES = SHARED_DATA.parent / "reference" / "profiles"
TEE, BUTT = ({"type": kind, "thickness": 10, "yield_strength": 355} for kind in ("tee", "butt"))
T3, BD4 = 1.9649, 2.0032  # of reference/kt.csv
LIFE = {"stress_range": 150, "stress_ratio": 0.1, "condition": "as-welded"}


@pytest.fixture
def scanned(write):
    def run(points, joint=TEE, command="kf", header="x,y", **keys):
        return record(command, joint, profile=write("scan.csv", scans.text(points, header)), **keys)

    return run


@pytest.mark.slow
@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 999))
def test_turning_mirroring_shuffling_doubling_and_spikes_change_nothing(scanned, seed):
    assert scanned(scans.spoilt(scans.fillet(1), seed))["kt"] == approx(T3, rel=0.01)


@pytest.mark.parametrize(("turn", "seed", "part"), [(0, 0, None), (3, 1, None), (-2, 2, 640)])
def test_a_noisy_butt(scanned, turn, seed, part):
    row = scanned(scans.spoilt(scans.butt(1)[:part], seed, 0.003, turn=turn), BUTT, "kt")
    assert row["toe_radius"] == approx(1, rel=0.15) and row["flank_angle"] == approx(28.07, abs=0.5)
    assert row["kt"] == approx(BD4, rel=0.04)


def test_the_worse_of_a_butts_two_toes(scanned):
    assert scanned(scans.butt(3, 1), BUTT)["kt"] == approx(BD4, rel=0.01)


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("wall", [0, 6])
def test_a_noisy_fillet_from_either_side(scanned, mirror, wall):
    points = scans.spoilt(scans.fillet(1, wall=wall), 0, 0.005, turn=0)
    row = scanned(mirror * points.real + 1j * points.imag, command="kt")
    assert row["toe_radius"] == approx(1, rel=0.1) and row["flank_angle"] == approx(45, abs=0.3)
    assert row["kt"] == approx(T3, rel=0.03) and row["undercut"] == 0
    assert any("leg_length" in line for line in row["assumptions"]) == (not wall)


def test_a_coarse_contour_and_other_units(scanned):
    coarse = scans.fillet(1, step=0.3)
    assert scanned(coarse / 25.4, header="x [in],y [in]")["kt"] == approx(T3, rel=0.01)
    assert warned(scanned(coarse / 1000), "read in metres")
    with pytest.raises(InputError, match="name its unit"):
        scanned(coarse / 25.4)


def test_it_asks_for_the_plate_only_where_that_matters(scanned):
    turn, face = np.exp(-0.25j * np.pi), (7, 0)
    alike = scans.contour((6, 0), scans.arc(1, 45), face, scans.arc(1, 45), (6, 0)) * turn
    assert scanned(alike)["kt"] == approx(T3, rel=0.02)
    unlike = scans.contour((6, 0), scans.arc(1, 45), face, scans.arc(0.2, 45), (6, 0))
    with pytest.raises(InputError, match=r'profile_plate = "(left|right)" or'):
        scanned(unlike * turn)
    assert scanned(unlike)["kt"] == approx(T3, rel=0.02)  # a level arm is the plate
    assert scanned(unlike * turn, profile_plate="left")["kt"] == approx(T3, rel=0.02)
    assert scanned(unlike * turn, profile_plate="right")["kt"] > 1.4 * T3


def test_smoothing_blunts_a_sharp_toe_and_says_so(scanned):
    row = scanned(scans.fillet(0.2), command="kt", profile_smoothing=0.3)
    assert row["kt_half_smoothing"] > 1.1 * row["kt"] > 1.21 * row["kt_double_smoothing"]
    assert warned(row, "blunts the toe")
    assert warned(
        scanned(scans.spoilt(scans.fillet(0.2, step=0.1), 0, 0.03, turn=0)), "radius poorly"
    )


def test_a_typed_dimension_wins_and_says_so(scanned):
    row = scanned(scans.fillet(0.3), toe_radius=1)
    assert row["kt"] == approx(T3, rel=0.005) and warned(row, "what is typed wins")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["total-life", "crack-growth", "strain-life"])
def test_a_scan_lives_as_long_as_the_bead_that_it_shows(scanned, method):
    keys = TEE | LIFE | {"method": method}
    drawn = record("life", keys, toe_radius=1, leg_length=8)["cycles"]
    assert scanned(scans.fillet(1), keys, "life")["cycles"] == approx(drawn, rel=0.05)
    assert scanned(scans.fillet(0.15), keys, "life")["cycles"] < drawn


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (np.arange(500) / 25 + 0j, "no toe"),
        (np.arange(9) + 0j, "at least 20"),
        (np.random.default_rng(1).uniform(0, 20, (900, 2)) @ [1, 1j], "one line"),
    ],
)
def test_what_is_no_scan_of_a_toe(scanned, points, words):
    with pytest.raises(InputError, match=words):
        scanned(points, BUTT)


@settings(max_examples=10)
@given(st.sampled_from([TEE, BUTT]), st.floats(0.2, 3), st.floats(0, 0.6), st.floats(0.05, 0.5))
def test_a_deeper_undercut_raises_kt(joint, radius, depth, more):
    shallow, deep = (
        record("kf", joint, toe_radius=radius, undercut=u) for u in (depth, depth + more)
    )
    assert deep["kt"] > shallow["kt"]


def test_an_undercut_is_no_mere_note_to_a_code_check():
    keys = {"method": "design-curve", "code": "iiw", "detail": 80, "undercut": 0.5}
    assert warned(record("life", TEE | LIFE | keys), "no account of joint.undercut")


@pytest.mark.slow
def test_sections_give_their_spread_and_a_plot(cli, write, tmp_path):
    for radius in (2, 0.5, 1):
        write(f"{radius}.csv", scans.text(scans.fillet(radius, step=0.1)))
    write("t.csv", "section,profile\nA,2.csv\nB,0.5.csv\nC,1.csv\n")
    shown = " ".join(cli("kt", CASES / "scan.toml", "--table", "t.csv").stdout.split())
    assert "Kt of 3 sections" in shown and "The worst is B (0.5.csv)" in shown
    assert "Kt by smoothing" in cli("kt", CASES / "scan.toml", "--plot", "s.svg").stdout
    assert "worst spot" in (tmp_path / "s.svg").read_text("utf-8")


@pytest.mark.skipif(not PROFILES.exists(), reason="needs the outside reference")
@pytest.mark.parametrize(
    ("name", "kt", "bending"),
    [
        ("plain", 1.96, 2.19),
        ("convex", 2.11, 2.47),
        *((f"kinked{noisy}", 2.67, 2.98) for noisy in ("", "-noisy")),
        *((f"undercut{noisy}", 2.90, 2.98) for noisy in ("", "-noisy")),
    ],
)
def test_the_reference(write, name, kt, bending):
    points = np.loadtxt(PROFILES / f"{name}.csv", delimiter=",", skiprows=1) @ [1, 1j]
    file = write("scan.csv", scans.text(scans.spoilt(points, len(name), faults=False)))
    row = weldfat.run("kf", overrides=TEE | {"profile": file})[0]
    assert (row["kt"], row["kt_bending"]) == approx(
        (kt, bending), rel=0.08 if "noisy" in name else 0.05
    )


def test_a_sharp_valley_on_the_face_does_not_hide_the_toe(scanned):
    toe = (12, 0), scans.arc(3, 25), (2, 0)
    valley = scans.arc(1, -15), scans.arc(0.1, 60), (1, 0), scans.arc(2, -25), (5, 0)
    keys = TEE | LIFE | {"method": "crack-growth"}
    plain, rippled = (
        scanned(scans.contour(*toe, *rest), keys, "life") for rest in ([(7, 0)], valley)
    )
    assert rippled["cycles"] < 1.1 * plain["cycles"]


@pytest.mark.parametrize("bow", [-10, 10])
def test_a_bowed_plate_changes_little(scanned, bow):
    points = scans.contour((20, bow), scans.arc(1, 45), (10, 0), scans.arc(1, 45), (4, 0))
    assert scanned(points * np.exp(-1j * np.radians(bow)))["kt"] == approx(T3, rel=0.04)


def test_a_gap_at_the_toe_is_not_bridged_in_silence(scanned, write):
    points = scans.fillet(0.5)
    assert warned(scanned(points[np.abs(points - 0.2) > 0.25]), "no points over 0.5")
    with pytest.raises(InputError, match="no points over"):
        scanned(points[np.abs(points - 0.2) > 0.6])
    lost = write("lost.csv", scans.text(scans.fillet(1)) + "3,nan\n4,\n")
    row = record("kf", TEE, profile=lost)
    assert warned(row, "2 points have no value") and row["kt"] == approx(T3, rel=0.01)


def test_a_drawing_with_long_straight_lines(scanned):
    toe = 1j - 1j * np.exp(1j * np.radians(np.arange(0, 46, 2.5)))
    crown = toe[-1] + 7.7 + 7.7j
    row = scanned(np.array([-12, *toe, crown, crown + 4j]))
    assert row["kt"] == approx(T3, rel=0.02) and not row["warnings"]


def test_plates_out_of_line_are_named(scanned):
    points = scans.butt(1)
    assert not scanned(points, BUTT)["warnings"]
    stepped = points + 1j * np.clip(points.real - 6, 0, 5) / 5
    assert warned(scanned(stepped, BUTT), "out of line by 1 mm")


def test_a_groove_in_the_plate_counts(scanned):
    points = scans.fillet(1)
    grooved = points - 0.4j * np.exp(-(((points.real + 6.5) / 0.3) ** 2))
    assert scanned(scans.spoilt(grooved, 0, 0.003, turn=0))["kt"] > 3.5


def test_spikes_beyond_an_end_are_no_arm(scanned):
    points = scans.spoilt(scans.fillet(1), 0, 0.005, turn=0, faults=False)
    spikes = points[points.real.argmin()] + np.array([-1.5 + 0.1j, -2.6 - 1j])
    assert scanned(np.append(points, spikes))["kt"] == approx(T3, rel=0.03)
