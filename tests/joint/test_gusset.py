import csv

import numpy as np
import pytest
from pytest import approx

import weldfat
from tests.support import REFERENCE, check_working, record, records, warned
from weldfat import InputError
from weldfat.core.notch.gusset import Gusset

# The gusset of the reference models for weld seams.
GUSSET = {
    "type": "longitudinal-attachment",
    "thickness": 10,
    "leg_length": 7,
    "yield_strength": 355,
}
LOAD = {"condition": "as-welded", "stress_range": 100, "stress_ratio": 0.1}


def test_the_reference_gussets_structural_stress():
    steps = {
        step.name: step.values[0] for step in weldfat.run("kt", overrides=GUSSET).workings[0].steps
    }
    assert steps["structural_factor"] == approx(1.256, rel=0.01)
    assert steps["structural_factor_bending"] == approx(1.406, rel=0.01)
    section = record("kt", GUSSET, type="cruciform")
    assert section["kt_bending"] * 1.256 < record("kt", GUSSET)["kt"] < section["kt"] * 1.256


def test_the_formula_against_the_solid_models():
    with (REFERENCE / "gusset.csv").open() as file:
        for row in list(csv.reader(file))[1:]:
            faces, length, wall, leg, width, _, *solved = map(float, row)
            gusset = Gusset(*np.array([[length + 2 * leg], [wall + 2 * leg], [width]]), int(faces))
            is_large = width > 24 or (width, length) == (24, 60)
            tolerance = 0.08 if is_large else 0.05
            assert gusset.structural_stress().ravel() == approx(solved, abs=tolerance)


def test_a_longer_gusset_a_wider_plate_and_a_second_face_raise_kt():
    more = [{"attachment_length": 30, "loaded_width": 80}, {}, {"attachment_faces": "both"}]
    more.append({"attachment_faces": "both", "loaded_width": 240})
    kts = [record("kt", GUSSET | keys)["kt"] for keys in more]
    assert kts == sorted(set(kts))
    assert warned(record("kt", GUSSET, loaded_width=1000), "known up to a width")


def test_a_length_without_a_width_is_in_a_wide_plate():
    keys = GUSSET | LOAD | {"method": "total-life", "curve_cycles": 2e6}
    rows = [record("sn-curve", keys, attachment_length=length) for length in (50, 150, 300, 600)]
    strengths = [row["stress_range"] for row in rows]
    assert strengths == sorted(set(strengths), reverse=True)
    # The solid models have a structural stress of 1.42 at 50 mm, and 1.72 at 600 mm.
    assert strengths[-1] / strengths[0] == approx(1.42 / 1.72, abs=0.04)
    assert any("a wide plate" in line for line in rows[0]["assumptions"])
    assert not warned(rows[-1], "known up to a width")


@pytest.mark.parametrize("more", [{}, {"kt_method": "formula"}, {"kf_method": "critical-distance"}])
def test_every_method_that_needs_only_kt_takes_it(more):
    gusset, plain = (
        {
            row["method"]: row["cycles"]
            for row in records("life", GUSSET | LOAD | more, "all", type=kind)
        }
        for kind in (GUSSET["type"], "cruciform")
    )
    assert set(plain) - set(gusset) <= {"variable-kf"}
    assert all(gusset[method] < plain[method] for method in gusset)
    assert check_working(weldfat.run("life", overrides=GUSSET | LOAD | more).workings[0])


def test_a_plane_model_that_yields_declines():
    with pytest.raises(InputError, match="cannot see the end of a gusset"):
        record("plastic-kt", GUSSET | LOAD)
