"""Vectors in space, on the last axis."""

import numpy as np

from weldfat.core.arrays import Floats, floats


def dot(one: Floats, other: Floats) -> Floats:
    return floats((one * other).sum(axis=-1))


def cross(one: Floats, other: Floats) -> Floats:
    return floats(np.cross(one, other))


def length(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    return floats(vectors / np.maximum(length(vectors), 1e-300)[..., None])
