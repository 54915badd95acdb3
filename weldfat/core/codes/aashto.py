"""The curves of AASHTO LRFD, table 6.6.1.2.5, which are N = A / S^3 in ksi."""

from dataclasses import replace
from math import log10

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.codes.curve import SegmentedCurve
from weldfat.core.codes.detail import AIR, Catalogue, Detail
from weldfat.core.notch.root import Root
from weldfat.core.units import KSI

# The code's factors on the load. The case's load is taken to be that of finite life.
_FINITE_LIFE_FACTOR = 0.8
_INFINITE_LIFE_FACTOR = 1.75
_MM_PER_INCH = 25.4


def _detail(constant: float, threshold: float) -> Detail:
    """A category, from its `constant` A in 1e8 ksi^3 and its `threshold` in ksi."""
    finite_life = SegmentedCurve((3,), (log10(constant * 1e8 * KSI**3),))
    limit_load = _INFINITE_LIFE_FACTOR / _FINITE_LIFE_FACTOR
    return Detail(
        replace(finite_life, limit=threshold * KSI / limit_load),
        log_life_sd=None,
        thickness_exponent=0.0,
        variable=finite_life,
        limit_load=limit_load,
    )


_CATEGORIES = {
    "A": _detail(constant=250, threshold=24),
    "B": _detail(constant=120, threshold=16),
    "B'": _detail(constant=61, threshold=12),
    "C": _detail(constant=44, threshold=10),
    "C'": _detail(constant=44, threshold=12),
    "D": _detail(constant=22, threshold=7),
    "E": _detail(constant=11, threshold=4.5),
    "E'": _detail(constant=3.9, threshold=2.6),
}
STEEL = Catalogue({AIR: _CATEGORIES}, parent="A", root="C")


def aashto_root_share(root: Root) -> Floats:
    """The root's strength over that of category C, on the plate's stress. It is unconfirmed."""
    inches = root.thickness / _MM_PER_INCH
    shape = 0.61 - 0.56 * root.gap / root.thickness + 0.68 * root.leg / root.thickness
    return floats(np.minimum(shape / inches**0.167, 1))
