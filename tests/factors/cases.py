"""The joints that these tests share, and the ways to run them."""

import pytest

from tests.support import record

# FAT 80 at 100 MPa lasts 2e6 * 0.8^3 = 1,024,000 cycles.
PLATE = {
    "analysis.method": "design-curve",
    "design_curve.code": "iiw",
    "design_curve.detail": 80,
    "load.stress_range": 100,
    "load.stress_ratio": 0,
}

# The two throats together are half as thick as the plate, so they carry twice its stress.
CRUCIFORM = {
    "analysis.method": "design-curve",
    "design_curve.code": "iiw",
    "joint.type": "load-carrying-cruciform",
    "joint.thickness": 20,
    "joint.throat": 5,
    "load.stress_range": 30,
    "load.stress_ratio": 0,
}

# A crack of fixed shape in a plate of even stress, for which K has a closed form.
PLAIN_CRACK = {
    "joint.thickness": 20,
    "joint.stress_path": [[0, 100], [20, 100]],
    "joint.stress_path_nominal": 100,
    "crack_growth.aspect_ratio": 0.5,
    "crack_growth.crack_shape": "fixed",
}

# Measured constants, so that no estimate lies between a case and its life.
STEEL = {
    "material.yield_strength": 355,
    "material.tensile_strength": 510,
    "material.elastic_modulus": 200_000,
    "material.cyclic_strength_coefficient": 1000,
    "material.cyclic_hardening_exponent": 0.15,
    "material.fatigue_strength_coefficient": 900,
    "material.fatigue_strength_exponent": -0.1,
    "material.fatigue_ductility_coefficient": 0.5,
    "material.fatigue_ductility_exponent": -0.6,
}

NO_AXIAL_LOAD = {"load.stress_range": None, "load.stress_ratio": None}


def life(case, **changes):
    """The record of `weldfat life`. Two underscores stand for a dot, and None removes a key."""
    keys = case | {name.replace("__", "."): value for name, value in changes.items()}
    return record("life", {key: value for key, value in keys.items() if value is not None})


def close_to(expected, rel=1e-6):
    return pytest.approx(expected, rel=rel, abs=0)


def cycle(channel, stress_range, ratio=0):
    """The keys of a constant amplitude in "bending" or "torsion"."""
    return {f"load.{channel}.stress_range": stress_range, f"load.{channel}.stress_ratio": ratio}


def between(lowest, highest):
    """The keys that replace a case's axial load by a cycle between two stresses."""
    return NO_AXIAL_LOAD | {"load.min_stress": lowest, "load.max_stress": highest}
