"""Vectors in space. Each array has x, y and z on its last axis."""

import numpy as np

from weldfat.core.arrays import TINY, Floats, floats


def dot(one: Floats, other: Floats) -> Floats:
    return floats((one * other).sum(axis=-1))


def cross(one: Floats, other: Floats) -> Floats:
    return floats(np.cross(one, other))


def length(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    """The vectors scaled to a length of 1. A vector of zero stays zero."""
    return floats(vectors / np.maximum(length(vectors), TINY)[..., None])
