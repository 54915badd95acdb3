"""Structural stress at a toe, extrapolated from where the weld no longer disturbs it."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import TINY, Floats, Mask, floats
from weldfat.core.seams.frames import Frames
from weldfat.core.seams.mesh import Mesh, Reading
from weldfat.core.seams.vectors import cross, dot


class Rule(NamedTuple):
    """The two places that the stress is extrapolated from, in thicknesses from the toe.

    The stress is read `at_surface`, or else linearised through the thickness.
    """

    near: float
    far: float
    at_surface: bool


RULES = {
    "linearised": Rule(near=0.5, far=1.5, at_surface=False),
    "0.4t-1.0t": Rule(near=0.4, far=1.0, at_surface=True),
    "0.5t-1.5t": Rule(near=0.5, far=1.5, at_surface=True),
}

# A stress has the components xx, yy, zz, xy, yz and zx. Each shear stands twice in the tensor.
_COMPONENT_AXES = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
_TIMES_IN_TENSOR = (1, 1, 1, 2, 2, 2)

# The stress is read just below the surface, and then at two Gauss points in each of the layers
# of the plate. Depths are in thicknesses.
_SURFACE_DEPTH = 1e-3
_LAYERS = 12
_GAUSS_OFFSETS = np.array([-1, 1]) / 12**0.5  # from a layer's middle, in layers
_GAUSS_DEPTHS = ((np.arange(_LAYERS)[:, None] + 0.5 + _GAUSS_OFFSETS) / _LAYERS).ravel()
_DEPTHS = np.append(_SURFACE_DEPTH, _GAUSS_DEPTHS)

_TOUCHING = 0.1  # An element with a node within so many thicknesses of the toe touches it.


class Structural(NamedTuple):
    """Stresses at the toe, by point and step. All but `parallel` act on the plane of the toe.

    Bending is positive on the toe's face.
    """

    hot_spot: Floats
    membrane: Floats
    bending: Floats
    shear: Floats
    parallel: Floats


class Quality(NamedTuple):
    """How far the stresses can be trusted.

    `coarseness` and `touches_toe` are by point, and describe the element at the nearer place: its
    length across the seam over the thickness, and whether it reaches the toe. `traction` is by
    step, and is the stress that acts on the free surface over the whole stress there.
    """

    coarseness: Floats
    touches_toe: Mask
    traction: Floats


def structural_stress(
    mesh: Mesh, stress: Floats, frames: Frames, is_shell: Mask, rule: str
) -> tuple[Structural, Quality]:
    """The stresses at the origin of each frame, by one of the `RULES`.

    `stress` is by row of the result, step and component. A point that leaves the metal gives NaN.
    """
    near, far, at_surface = RULES[rule]
    facing = np.where(is_shell[:, None], frames.normal, 0.0)
    facing = np.repeat(facing, len(_DEPTHS), axis=0)
    near_reading = mesh.read_at(frames.at(near, _DEPTHS).reshape(-1, 3), facing)
    far_reading = mesh.read_at(frames.at(far, _DEPTHS).reshape(-1, 3), facing)
    at_near = _stress_by_depth(near_reading, stress)
    at_far = _stress_by_depth(far_reading, stress)
    at_toe = (far * at_near - near * at_far) / (far - near)

    def profile(one: Floats, other: Floats) -> Floats:
        """One component of the stress at the toe, by point, depth and step."""
        return floats(np.einsum("pdsc,pc->pds", at_toe, _projector(one, other)))

    along = cross(frames.normal, frames.away)
    across = profile(frames.away, frames.away)
    shear = profile(frames.away, along)
    parallel = profile(along, along)

    membrane = _membrane(across)
    if at_surface:
        hot_spot = across[:, 0]
        found = Structural(hot_spot, membrane, hot_spot - membrane, shear[:, 0], parallel[:, 0])
    else:
        bending = _bending(across)
        found = Structural(
            hot_spot=membrane + bending,
            membrane=membrane,
            bending=bending,
            shear=_membrane(shear) + _bending(shear),
            parallel=_membrane(parallel) + _bending(parallel),
        )

    surface_nodes = near_reading.nodes[:: len(_DEPTHS)]
    offsets = mesh.nodes[surface_nodes] - frames.origin[:, None]
    from_toe = dot(offsets, frames.away[:, None]) / frames.thickness[:, None]
    quality = Quality(
        coarseness=np.ptp(from_toe, axis=1),
        touches_toe=from_toe.min(axis=1) < _TOUCHING,
        traction=_traction(at_far[:, 0], frames.away, along, frames.normal),
    )
    return found, quality


def _stress_by_depth(reading: Reading, stress: Floats) -> Floats:
    """The stress by point, depth, step and component. It is NaN outside the metal."""
    rows = reading.matrix.shape[1]
    values = reading.matrix @ stress.reshape(len(stress), -1)[:rows]
    is_outside_metal = np.isnan(reading.edge)
    values[is_outside_metal] = np.nan
    points = len(values) // len(_DEPTHS)
    return floats(values.reshape(points, len(_DEPTHS), -1, len(_COMPONENT_AXES)))


def _projector(one: Floats, other: Floats) -> Floats:
    """The weights on the components of a stress S that give one . S . other, for each point."""
    columns = []
    for i, j in _COMPONENT_AXES:
        weight = one[:, i] * other[:, j]
        if i != j:
            weight = weight + one[:, j] * other[:, i]
        columns.append(weight)
    return np.column_stack(columns)


def _membrane(profile: Floats) -> Floats:
    """The mean through the thickness, of a stress by point, depth and step."""
    return floats(profile[:, 1:].mean(axis=1))


def _bending(profile: Floats) -> Floats:
    """The bending stress at the surface, 6 M / t^2, of a stress by point, depth and step."""
    arms = (0.5 - _GAUSS_DEPTHS)[:, None]
    return floats((6 * arms * profile[:, 1:]).mean(axis=1))


def _traction(surface_stress: Floats, away: Floats, along: Floats, normal: Floats) -> Floats:
    """The stress on the free surface over the whole stress there, as a root mean square by step.

    It is near zero, unless the components are in other axes or in another order than we take.
    """
    pulls = [
        np.einsum("psc,pc->ps", surface_stress, _projector(normal, axis))
        for axis in (away, along, normal)
    ]
    squared_pull = np.square(pulls).sum(axis=(0, 1))
    squared_whole = (surface_stress**2 * _TIMES_IN_TENSOR).sum(axis=(0, 2))
    return floats(np.sqrt(squared_pull / np.maximum(squared_whole, TINY)))
