"""Kt and the stress below the toe, from polynomials that are fitted to finite-element results."""

from functools import cache
from itertools import product
from math import comb
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, Mask, floats
from weldfat.core.crack.stations import STATIONS
from weldfat.core.notch.bead import BUTTS, Bead

# The least and the greatest value of each of the `ratios`.
_BUTT = (
    (0.003, 1.0),  # toe radius over thickness
    (4.0, 80.0),  # flank angle, in degrees
    (0.2, 6.0),  # cap width over thickness
)
_FILLET = (
    (0.003, 1.0),  # toe radius over thickness
    (12.0, 78.0),  # flank angle, in degrees
    (0.2, 2.5),  # leg over thickness
    (0.2, 3.5),  # attachment thickness over thickness
)
# A load-carrying cruciform is left out: its solved Kt scatters by up to 2 % with the mesh.
RANGES = dict.fromkeys(BUTTS, _BUTT) | dict.fromkeys(("tee", "cruciform"), _FILLET)
ROUNDEST = 0.5  # of the radius that would take up a fillet's whole face
_SCALES = (np.log, np.sqrt, np.log, np.log)  # The polynomials take these functions of the ratios.
_ROUNDING = 1e-9  # A ratio at the very end of its range is within it.
_HIGHEST_DEGREE = 29
_BEADS_AT_ONCE = 128  # Their terms stay in the processor's cache.


class Fit(NamedTuple):
    """Coefficients by term: of ln Kt by load, and of the `modes` that make up the two paths.

    A path is the stress along the plate at each station, over Kt to a power that fades with depth.
    """

    kt: Floats
    weights: Floats
    modes: Floats


def ratios(bead: Bead) -> Floats:
    """The variables of the fit, by variable and bead. A butt weld has no attachment."""
    t = bead.thickness
    variables = [bead.toe_radius / t, bead.flank_angle, bead.length / t]
    if bead.type not in BUTTS:
        variables.append(bead.attachment_thickness / t)
    return floats(np.broadcast_arrays(*variables))


def covers(bead: Bead) -> Mask:
    """Which beads lie within the ranges in which the fit was checked."""
    if bead.type not in RANGES:
        return np.zeros(bead.thickness.shape, dtype=bool)
    low, high = floats(RANGES[bead.type]).T[..., None]
    values = ratios(bead)
    is_in_range = (values >= low * (1 - _ROUNDING)) & (values <= high * (1 + _ROUNDING))
    is_plain = (floats(bead.undercut) == 0) & (not bead.contour)
    leaves_a_face = bead.toe_radius <= ROUNDEST * bead.largest_toe_radius
    return np.asarray(is_in_range.all(axis=0) & is_plain & leaves_a_face)


def scaled(kind: str, values: Floats) -> Floats:
    """The ratios on their scales, each from -1 to 1 over its range."""
    places = []
    for scale, value, limits in zip(_SCALES, values, floats(RANGES[kind]), strict=False):
        low, high = scale(limits)
        places.append(2 * (scale(value) - low) / (high - low) - 1)
    return floats(places)


@cache
def powers(variables: int, degree: int) -> Ints:
    """The order of each variable in each term up to a total degree, by term and variable."""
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


def _degree(variables: int, term_count: int) -> int:
    """The total degree at which a polynomial in so many variables has so many terms."""
    degrees = range(1, _HIGHEST_DEGREE + 1)
    return next(degree for degree in degrees if comb(degree + variables, degree) == term_count)


def _evaluate(coefficients: Floats, kind: str, values: Floats) -> Floats:
    """Each polynomial's value for each bead, from coefficients by term and polynomial."""
    places = scaled(kind, values)
    variables, beads = places.shape
    degree = _degree(variables, len(coefficients))
    blocks = []
    for start in range(0, beads, _BEADS_AT_ONCE):
        blocks.append(coefficients.T @ terms(places[:, start : start + _BEADS_AT_ONCE], degree))
    return np.hstack(blocks)


def path_scales(kt: Floats, radius_ratio: Floats) -> Floats:
    """Kt to a power that fades with depth, by load, station and bead.

    A path that is divided by this is near 1 at every radius.
    """
    return floats(np.exp(np.log(kt)[:, None] / (1 + STATIONS[:, None] / radius_ratio)))


def kt_of_ratios(fit: Fit, kind: str, values: Floats) -> Floats:
    """Kt by load (axial, bending) and bead."""
    return np.exp(_evaluate(fit.kt, kind, values))


def interpolated_paths(fit: Fit, bead: Bead, kt: Floats) -> Floats:
    """The stress below the toe for a nominal stress of 1, by load, station and bead."""
    weights = _evaluate(fit.weights, bead.type, ratios(bead))
    shapes = (fit.modes.T @ weights).reshape(2, len(STATIONS), -1)
    return shapes * path_scales(kt, bead.toe_radius / bead.thickness)
