"""The outline of a joint's section, to one side of the weld's centre.

x runs along the loaded plate or tube, and y through its thickness. A two-sided joint is outlined
above its middle plane only. Points are complex numbers, x + iy.
"""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weldfat.core.fe.lines import Curve, Line, Segment
from weldfat.core.fe.shape import Shape
from weldfat.core.scans.curves import Points

_STEEPEST_GROOVE = math.radians(45)  # on the plate's side of an undercut
_REACH = 6  # thicknesses of plate past the toe


class Outline(NamedTuple):
    """A closed boundary, its toe from plate to weld, an unfused slit, and inner corners."""

    boundary: list[Line]
    toe: Line
    slit: Segment | None
    corners: list[complex]


def joint_outline(shape: Shape) -> Outline:
    t, top = shape.thickness, shape.surface
    toe: Line
    if shape.contour:
        toe, weld, corners = _measured(shape)
    else:
        toe, weld, corners = _butt(shape) if shape.type.endswith("butt") else _fillet(shape)
    shore = toe.start.real + (top - toe.start.imag) / math.tan(_STEEPEST_GROOVE) + 1j * top
    groove = [shore] if abs(shore - toe.start) > 1e-4 * shape.toe_radius else []
    # A tube's wall also needs room for the bending that the plate causes to die away.
    reach = max(_REACH * t, 5 * math.sqrt(top * t) * shape.is_tube)
    end = shore.real + reach
    bottom = 0.0 if shape.is_two_sided else top - t
    back = complex((last := [toe, *weld][-1].end).real, bottom)
    slit = None
    base = [back, complex(end, bottom)]
    unfused, wall = top - shape.penetration, shape.attachment_thickness / 2
    if shape.type == "load-carrying-cruciform" and unfused > t / 100:  # less changes no Kt
        slit = Segment(complex(wall, 0), complex(wall, unfused))
        base.insert(1, slit.start)
    plate = _lines(last, *base, complex(end, top), *groove, toe.start)
    return Outline([toe, *weld, *plate], toe, slit, corners)


def _lines(*points: complex) -> list[Segment]:
    return [Segment(start, end) for start, end in pairwise(points)]


def _butt(shape: Shape) -> tuple[Segment, list[Segment], list[complex]]:
    angle, r, top = math.radians(shape.flank_angle), shape.toe_radius, shape.surface
    radius = shape.length / 2 / math.sin(angle)
    below = radius * math.cos(angle)
    cap = complex(0, top - below)
    lift = r - shape.undercut
    centre = complex(math.sqrt((radius + r) ** 2 - (below + lift) ** 2), top + lift)
    touch = cap + (centre - cap) * radius / (radius + r)
    return _toe_arc(shape, centre, touch), [Segment(touch, cap + 1j * radius, cap)], []


def _fillet(shape: Shape) -> tuple[Segment, list[Segment], list[complex]]:
    angle, r, top = math.radians(shape.flank_angle), shape.toe_radius, shape.surface
    wall, height = shape.attachment_thickness / 2, shape.length * math.tan(angle)
    sunk = shape.undercut * complex(1 / math.tan(angle), -1)
    sharp, tangent = complex(wall + shape.length, top) + sunk, r * math.tan(angle / 2)
    touch = sharp - tangent * cmath.exp(-1j * angle)
    toe = _toe_arc(shape, sharp + tangent + 1j * r, touch)
    crown = complex(wall, top + height)
    return toe, [Segment(touch, crown), *_attachment(shape, crown)], [crown]


def _attachment(shape: Shape, crown: complex) -> list[Segment]:
    wall, top, height = crown.real, shape.surface, crown.imag - shape.surface
    if shape.is_tube:
        back, rim = -3 * shape.thickness, top + height + 8 * shape.thickness
    else:
        back, rim = 0.0, top + max(8 * wall, height + 2 * wall)
    return _lines(crown, complex(wall, rim), complex(back, rim))


def _toe_arc(shape: Shape, centre: complex, touch: complex) -> Segment:
    """In an undercut it runs on past its lowest point, and up towards the plate's face."""
    r = shape.toe_radius
    past = min(math.acos(max(1 - shape.undercut / r, 0)), _STEEPEST_GROOVE)
    return Segment(centre - 1j * r * cmath.exp(1j * past), touch, centre)


def _measured(shape: Shape) -> tuple[Curve, list[Segment], list[complex]]:
    is_butt = shape.type.endswith("butt")
    face = _to_reach(np.frombuffer(shape.contour, complex), shape.length / (1 + is_butt), is_butt)
    toe = Curve(shape.foot - face.conj() + 1j * shape.surface)
    return (toe, [], []) if is_butt else (toe, _attachment(shape, toe.end), [toe.end])


def _to_reach(face: Points, reach: float, levels_off: bool) -> Points:
    """The face cut at this x, or led on to it: straight, or so that it ends level."""
    face = face[: int(np.argmax(np.append(face.real, np.inf) >= reach - 1e-3))]
    last = face[-1] - face[np.abs(face - face[-1]) < 0.8][0]
    slope, rest = math.tan(np.clip(cmath.phase(last), 0, 1.2)), reach - face[-1].real
    share = np.linspace(0, 1, int(rest / 0.02) + 2)[1:]
    rise = slope * rest * (share - levels_off * share**2 / 2)
    return np.append(face, reach - rest * (1 - share) + 1j * (face[-1].imag + rise))
