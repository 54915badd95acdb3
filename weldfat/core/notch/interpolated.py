"""Kt and the stress below the toe, from polynomials that are fitted to finite-element results."""

from functools import cache
from itertools import product
from math import comb
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.crack.stations import STATIONS
from weldfat.core.notch.bead import BUTTS, Bead

# The ranges of r/t, the flank angle, the cap's width or the leg over t, and tp/t.
_BUTT = (0.003, 1.0), (4.0, 80.0), (0.2, 6.0)
_FILLET = (0.003, 1.0), (12.0, 78.0), (0.2, 2.5), (0.2, 3.5)
# A load-carrying cruciform is left out: its solved Kt scatters by up to 2 % with the mesh.
RANGES = dict.fromkeys(BUTTS, _BUTT) | dict.fromkeys(("tee", "cruciform"), _FILLET)
ROUNDEST = 0.5  # of the radius that would take up a fillet's whole face
_SCALES = (np.log, np.sqrt, np.log, np.log)


class Fit(NamedTuple):
    """Coefficients by term: of ln Kt by load, and of the `modes` that make up the two paths.

    A path is the stress along the plate at each station, over Kt to a power that fades with depth.
    """

    kt: Floats
    weights: Floats
    modes: Floats


def ratios(bead: Bead) -> Floats:
    t = bead.thickness
    columns = bead.toe_radius / t, bead.flank_angle, bead.length / t, bead.attachment_thickness / t
    return floats(np.broadcast_arrays(*columns[: len(RANGES[bead.type])]))


def covers(bead: Bead) -> Mask:
    """Where the fit was checked."""
    if bead.type not in RANGES:
        return np.zeros(bead.thickness.shape, dtype=bool)
    low, high = floats(RANGES[bead.type]).T[..., None]
    within = ((ratios(bead) >= low * (1 - 1e-9)) & (ratios(bead) <= high * (1 + 1e-9))).all(axis=0)
    is_plain = (floats(bead.undercut) == 0) & (not bead.contour)
    return np.asarray(within & is_plain & (bead.toe_radius <= ROUNDEST * bead.largest_toe_radius))


def scaled(kind: str, values: Floats) -> Floats:
    """The ratios, each from -1 to 1 over its range."""
    each = zip(_SCALES, values, floats(RANGES[kind]), strict=False)
    return floats([2 * (f(value) - f(ends[0])) / np.ptp(f(ends)) - 1 for f, value, ends in each])


@cache
def powers(variables: int, degree: int) -> Ints:
    every = np.array(list(product(range(degree + 1), repeat=variables)))
    return np.asarray(every[every.sum(axis=1) <= degree])


def terms(places: Floats, degree: int) -> Floats:
    """Products of Chebyshev's polynomials up to a total degree, by term and bead."""
    series = np.ones((degree + 1, *places.shape))
    series[1] = places
    for order in range(2, degree + 1):
        series[order] = 2 * places * series[order - 1] - series[order - 2]
    orders = powers(len(places), degree).T
    found = series[orders[0], 0]
    for variable in range(1, len(places)):
        found *= series[orders[variable], variable]
    return floats(found)


def _evaluate(coefficients: Floats, kind: str, values: Floats) -> Floats:
    places = scaled(kind, values)
    degree = next(d for d in range(1, 30) if comb(d + len(places), d) == len(coefficients))
    blocks = (places[:, start : start + 128] for start in range(0, places.shape[1], 128))
    return np.hstack([coefficients.T @ terms(block, degree) for block in blocks])


def path_scales(kt: Floats, radius_ratio: Floats) -> Floats:
    """By load, station and bead. Over this, a path is near 1 at every radius."""
    return floats(np.exp(np.log(kt)[:, None] / (1 + STATIONS[:, None] / radius_ratio)))


def kt_of_ratios(fit: Fit, kind: str, values: Floats) -> Floats:
    """By load, axial and bending, and bead."""
    return np.exp(_evaluate(fit.kt, kind, values))


def interpolated_paths(fit: Fit, bead: Bead, kt: Floats) -> Floats:
    """By load, station and bead."""
    weights = _evaluate(fit.weights, bead.type, ratios(bead))
    shapes = (fit.modes.T @ weights).reshape(2, len(STATIONS), -1)
    return shapes * path_scales(kt, bead.toe_radius / bead.thickness)
