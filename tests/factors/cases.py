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

NO_AXIAL_LOAD = {"load.stress_range": None, "load.stress_ratio": None}


def life(case, **changes):
    """The record of `weldfat life`. Two underscores stand for a dot, and None removes a key."""
    keys = case | {name.replace("__", "."): value for name, value in changes.items()}
    return record("life", {key: value for key, value in keys.items() if value is not None})


def close_to(expected, rel=1e-6):
    return pytest.approx(expected, rel=rel)
