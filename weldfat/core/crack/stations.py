"""The stress through a plate at fixed shares of its thickness, and its moments at any depth."""

from functools import cache

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.crack.weights import moments

# Depths over the thickness. The stations crowd towards the surface, where a toe's stress is steep.
STATIONS = np.concatenate([[0], np.geomspace(2e-5, 0.15, 75)[:-1], np.linspace(0.15, 0.82, 31)])
# The moments are tabulated for cracks of these depths over the thickness, and interpolated.
_DEPTHS = np.geomspace(1e-6, 0.82, 110)
_LOG_STEP = np.log(_DEPTHS[1] / _DEPTHS[0])
_POINTS = 2  # the deepest point of the front, and the surface
_POWERS = 4


def _station_shares(depth: Floats) -> Floats:
    """Each station's share in a stress that is straight between stations, on a new last axis."""
    place = np.interp(depth, STATIONS, np.arange(len(STATIONS)))
    before = np.minimum(place.astype(int), len(STATIONS) - 2)[..., None]
    fraction = place[..., None] - before
    shares = np.zeros((*depth.shape, len(STATIONS)))
    np.put_along_axis(shares, before, 1 - fraction, axis=-1)
    np.put_along_axis(shares, before + 1, fraction, axis=-1)
    return shares


@cache
def _matrix() -> Floats:
    """The matrix from the stress at the stations to each tabulated moment over its depth's root.

    Its rows run through the points of the front, the powers and the depths, the last fastest.
    """
    found = moments(lambda depth: _station_shares(depth[..., 0]), _DEPTHS[:, None])
    return floats(found / np.sqrt(_DEPTHS)[:, None]).reshape(-1, len(STATIONS))


def station_moments(stress: Floats, depth: Floats, thickness: Floats) -> Floats:
    """The `moments` of a stress by station and joint, at depths by step and joint."""
    joints = stress.shape[1]
    # The table's columns run through the tabulated depths and the joints, the last fastest.
    table = (_matrix() @ stress).reshape(_POINTS * _POWERS, -1)
    place = np.clip(np.log(depth / (thickness * _DEPTHS[0])) / _LOG_STEP, 0, len(_DEPTHS) - 1)
    nearest = np.clip(np.rint(place).astype(int), 1, len(_DEPTHS) - 2)
    column = nearest * joints + np.arange(joints)

    # A parabola is laid through the nearest tabulated depth and its two neighbours.
    x = place - nearest
    root = np.sqrt(depth)
    found = table.take(column - joints, axis=1) * (x * (x - 1) / 2 * root)
    found += table.take(column, axis=1) * ((1 - x * x) * root)
    found += table.take(column + joints, axis=1) * (x * (x + 1) / 2 * root)
    return floats(found).reshape(_POINTS, _POWERS, *depth.shape)
