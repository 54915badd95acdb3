"""The stress through a plate at fixed shares of its thickness, and its moments at any depth."""

from functools import cache

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.crack.weights import moments

STATIONS = np.concatenate([[0], np.geomspace(2e-5, 0.15, 75)[:-1], np.linspace(0.15, 0.82, 31)])
_DEPTHS = np.geomspace(1e-6, 0.82, 110)  # over the thickness
_STEP = np.log(_DEPTHS[1] / _DEPTHS[0])


@cache
def _matrix() -> Floats:
    """From the stress at the stations to the moments at each of the depths, over its root."""

    def hats(depth: Floats) -> Floats:
        place = np.interp(depth, STATIONS, np.arange(len(STATIONS)))
        below = np.minimum(place.astype(int), len(STATIONS) - 2)[..., None]
        shares, rest = np.zeros((*depth.shape, len(STATIONS))), place[..., None] - below
        np.put_along_axis(shares, below, 1 - rest, axis=-1)
        np.put_along_axis(shares, below + 1, rest, axis=-1)
        return shares

    found = moments(lambda depth: hats(depth[..., 0]), _DEPTHS[:, None])
    return floats(found / np.sqrt(_DEPTHS)[:, None]).reshape(-1, len(STATIONS))


def station_moments(stress: Floats, depth: Floats, thickness: Floats) -> Floats:
    """`moments` of a stress by station and joint, at depths by step and joint."""
    count = stress.shape[1]
    table = (_matrix() @ stress).reshape(8, -1)
    place = np.clip(np.log(depth / (thickness * _DEPTHS[0])) / _STEP, 0, len(_DEPTHS) - 1)
    middle = np.clip(np.rint(place).astype(int), 1, len(_DEPTHS) - 2)
    index, x, root = middle * count + np.arange(count), place - middle, np.sqrt(depth)
    parabola = ((-count, x * (x - 1) / 2), (0, 1 - x * x), (count, x * (x + 1) / 2))
    found = sum(table.take(index + shift, axis=1) * (share * root) for shift, share in parabola)
    return floats(found).reshape(2, 4, *depth.shape)
