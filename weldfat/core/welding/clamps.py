"""How a plate is held while it is welded, and after."""

import numpy as np

from weldfat.core.arrays import Mask
from weldfat.core.welding.elements import solid_numbers
from weldfat.core.welding.section import WeldSection

_X, _Y, _Z = range(3)  # across the weld, through the thickness, and along the weld


def free_unknowns(section: WeldSection, planes: int, clamped: bool) -> Mask:
    """Which of the elements' unknowns are free.

    A free plate is held against rigid motion only. Clamps fix its far edges too, except along the
    weld.
    """
    x = section.nodes.real
    y = section.nodes.imag
    on_edge = np.abs(x) == x.max()
    lower_corners = np.flatnonzero(on_edge & (y == y[on_edge].min()))

    directions = 2 if planes == 1 else 3
    held = np.zeros((len(x), planes, directions), dtype=bool)
    if clamped:
        held[on_edge, :, _X] = True
        held[on_edge, :, _Y] = True
    held[lower_corners, 0, _Y] = True
    held[lower_corners, -1, _Y] = True
    if section.symmetric:
        held[x == 0, :, _X] = True
    else:
        held[lower_corners[0], :, _X] = True

    if planes == 1:
        # A section's last three unknowns: the strain along the weld, and its slopes in y and x.
        held_along_weld = [False, clamped, clamped or section.symmetric]
        return ~np.concatenate([held.ravel(), held_along_weld])
    held[lower_corners[0], 0, _Z] = True
    free = np.empty((len(x) * planes, directions), dtype=bool)
    free[solid_numbers(section, planes)] = ~held
    return free.ravel()
