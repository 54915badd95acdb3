"""Structural stress at a toe, extrapolated from where the weld no longer disturbs it."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.core.seams.frames import Frames
from weldfat.core.seams.mesh import Mesh
from weldfat.core.seams.vectors import cross, dot

# The two places in thicknesses from the toe, and whether the stress is read at the surface.
RULES = {
    "linearised": (0.5, 1.5, False),
    "0.4t-1.0t": (0.4, 1.0, True),
    "0.5t-1.5t": (0.5, 1.5, True),
}
_PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
_DEPTHS = ((np.arange(12)[:, None] + 0.5 + np.array([-1, 1]) / 12**0.5) / 12).ravel()  # Gauss


class Structural(NamedTuple):
    """By point and step. All but `parallel` act on the plane of the toe.

    Bending is positive on the toe's face.
    """

    hot_spot: Floats
    membrane: Floats
    bending: Floats
    shear: Floats
    parallel: Floats


class Quality(NamedTuple):
    """By point: the length across the seam of the first element that is read, over the thickness,
    and whether it touches the toe. By step: the stress on the free surface, over that within it."""

    coarseness: Floats
    touches_toe: Mask
    traction: Floats


def _projector(one: Floats, other: Floats) -> Floats:
    """The weights that give one . S . other from xx, yy, zz, xy, yz and zx."""
    return np.column_stack(
        [one[:, i] * other[:, j] + (i != j) * one[:, j] * other[:, i] for i, j in _PAIRS]
    )


def structural_stress(
    mesh: Mesh, stress: Floats, frames: Frames, is_shell: Mask, rule: str
) -> tuple[Structural, Quality]:
    """`stress` is by row, step and component. A point that leaves the metal gives NaN."""
    near, far, at_surface = RULES[rule]
    count, depths = len(frames.thickness), np.append(1e-3, _DEPTHS)
    facing = np.repeat(frames.normal * is_shell[:, None], len(depths), axis=0)
    readings = [mesh.read_at(frames.at(s, depths).reshape(-1, 3), facing) for s in (near, far)]
    table = stress.reshape(len(stress), -1)[: readings[0].matrix.shape[1]]
    at_near, at_far = (
        (r.matrix @ table + 0 * r.edge[:, None]).reshape(count, len(depths), -1, 6)
        for r in readings
    )
    at_toe = (far * at_near - near * at_far) / (far - near)
    axes = frames.away, cross(frames.normal, frames.away), frames.normal
    across, *others = (
        np.einsum("pdsc,pc->pds", at_toe, _projector(axes[one], axes[other]))
        for one, other in ((0, 0), (0, 1), (1, 1))
    )

    def parts(profile: Floats) -> tuple[Floats, Floats]:
        arms = (6 * (0.5 - _DEPTHS))[:, None]
        return profile[:, 1:].mean(axis=1), (arms * profile[:, 1:]).mean(axis=1)

    membrane, bending = parts(across)
    if at_surface:
        surfaces = (profile[:, 0] for profile in others)
        found = Structural(across[:, 0], membrane, across[:, 0] - membrane, *surfaces)
    else:
        surfaces = (np.add(*parts(profile)) for profile in others)
        found = Structural(membrane + bending, membrane, bending, *surfaces)
    surface = slice(None, None, len(depths))
    offsets = mesh.nodes[readings[0].nodes[surface]] - frames.origin[:, None]
    reaches = dot(offsets, frames.away[:, None]) / frames.thickness[:, None]
    quality = Quality(np.ptp(reaches, axis=1), reaches.min(axis=1) < 0.1, _traction(at_far, axes))
    return found, quality


def _traction(stress: Floats, axes: tuple[Floats, ...]) -> Floats:
    """It is near zero, unless the components are in other axes or another order than we take."""
    pulls = [np.einsum("psc,pc->ps", stress[:, 0], _projector(axes[2], axis)) for axis in axes]
    whole = (stress[:, 0] ** 2 * [1, 1, 1, 2, 2, 2]).sum(axis=(0, 2))
    return floats(np.sqrt(np.square(pulls).sum(axis=(0, 1)) / np.maximum(whole, 1e-300)))
