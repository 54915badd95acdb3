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
_TUBE_REACH = 5  # times sqrt(radius * thickness), in which the wall's local bending dies away
_SHORTEST_GROOVE = 1e-4  # of the toe radius; a shorter side of an undercut gets no line of its own
_SLIT_DIVISOR = 100  # an unfused slit shorter than the thickness over this changes no Kt
# The plate that a tube stands on, in thicknesses of the tube.
_BASE_BACK = 3  # from x = 0 back to its fixed face
_BASE_RIM = 8  # from the weld out to its rim
# An attachment's height, in halves of its own thickness.
_ATTACHMENT_HEIGHT = 8
_LEAST_ABOVE_WELD = 2

# How a measured face is led on, if it stops short of the weld's middle or the attachment.
_CUT_MARGIN = 1e-3  # mm before that place, at which a longer face is cut
_SLOPE_SPAN = 0.8  # mm at the face's end, over which its slope is taken
_STEEPEST_FACE = 1.2  # radians
_POINT_SPACING = 0.02  # mm


class Outline(NamedTuple):
    """A closed boundary, its toe from plate to weld, an unfused slit, and inner corners."""

    boundary: list[Line]
    toe: Line
    slit: Segment | None
    corners: list[complex]


class _Weld(NamedTuple):
    """The toe, the lines from it over the weld and any attachment, and their inner corners."""

    toe: Line
    lines: list[Segment]
    corners: list[complex]

    @property
    def end(self) -> complex:
        return self.lines[-1].end if self.lines else self.toe.end


def joint_outline(shape: Shape) -> Outline:
    """The boundary runs from the toe over the weld, down the back, and round the plate."""
    weld = _weld(shape)
    slit = _slit(shape)
    toe = weld.toe
    top = shape.surface
    bottom = 0.0 if shape.is_two_sided else top - shape.thickness
    # The plate's flat face ends at the shore. In an undercut, that is above the toe's start.
    shore = toe.start.real + (top - toe.start.imag) / math.tan(_STEEPEST_GROOVE) + 1j * top
    end = shore.real + _plate_length(shape)

    plate = [weld.end, complex(weld.end.real, bottom)]
    if slit:
        plate.append(slit.start)
    plate += [complex(end, bottom), complex(end, top)]
    if abs(shore - toe.start) > _SHORTEST_GROOVE * shape.toe_radius:
        plate.append(shore)
    plate.append(toe.start)
    return Outline([toe, *weld.lines, *_lines(plate)], toe, slit, weld.corners)


def _weld(shape: Shape) -> _Weld:
    if shape.contour:
        return _measured(shape)
    return _butt(shape) if shape.is_butt else _fillet(shape)


def _slit(shape: Shape) -> Segment | None:
    """The unfused end of a load-carrying plate, from the middle plane up to the weld's root."""
    unfused = shape.surface - shape.penetration
    if shape.type == "load-carrying-cruciform" and unfused > shape.thickness / _SLIT_DIVISOR:
        wall = shape.attachment_thickness / 2
        return Segment(complex(wall, 0), complex(wall, unfused))
    return None


def _plate_length(shape: Shape) -> float:
    """How much of the plate or tube is modelled past the toe."""
    length = _REACH * shape.thickness
    if shape.is_tube:
        return max(length, _TUBE_REACH * math.sqrt(shape.surface * shape.thickness))
    return length


def _lines(points: list[complex]) -> list[Segment]:
    return [Segment(start, end) for start, end in pairwise(points)]


def _butt(shape: Shape) -> _Weld:
    """A circular cap, and a toe arc that touches it from outside."""
    angle = math.radians(shape.flank_angle)
    cap_radius = shape.length / 2 / math.sin(angle)
    cap_centre_depth = cap_radius * math.cos(angle)
    cap_centre = complex(0, shape.surface - cap_centre_depth)

    toe_centre_height = shape.toe_radius - shape.undercut
    between_centres = cap_radius + shape.toe_radius
    toe_centre_x = math.sqrt(between_centres**2 - (cap_centre_depth + toe_centre_height) ** 2)
    toe_centre = complex(toe_centre_x, shape.surface + toe_centre_height)

    touch = cap_centre + (toe_centre - cap_centre) * cap_radius / between_centres
    cap = Segment(touch, cap_centre + 1j * cap_radius, cap_centre)
    return _Weld(_toe_arc(shape, toe_centre, touch), [cap], corners=[])


def _fillet(shape: Shape) -> _Weld:
    """A flat face from the toe arc up to the crown, where it meets the attachment."""
    angle = math.radians(shape.flank_angle)
    wall = shape.attachment_thickness / 2
    height = shape.length * math.tan(angle)
    crown = complex(wall, shape.surface + height)

    # An undercut moves the sharp toe down the line of the face.
    sunk = shape.undercut * complex(1 / math.tan(angle), -1)
    sharp_toe = complex(wall + shape.length, shape.surface) + sunk
    tangent_length = shape.toe_radius * math.tan(angle / 2)
    touch = sharp_toe - tangent_length * cmath.exp(-1j * angle)
    toe_centre = sharp_toe + tangent_length + 1j * shape.toe_radius

    lines = [Segment(touch, crown), *_attachment(shape, crown)]
    return _Weld(_toe_arc(shape, toe_centre, touch), lines, corners=[crown])


def _attachment(shape: Shape, crown: complex) -> list[Segment]:
    """The lines from a fillet's crown up the attachment, and across its rim to the back."""
    wall = crown.real
    weld_height = crown.imag - shape.surface
    if shape.is_tube:
        back = -_BASE_BACK * shape.thickness
        rim = shape.surface + weld_height + _BASE_RIM * shape.thickness
    else:
        back = 0.0
        rim = shape.surface + max(_ATTACHMENT_HEIGHT * wall, weld_height + _LEAST_ABOVE_WELD * wall)
    return _lines([crown, complex(wall, rim), complex(back, rim)])


def _toe_arc(shape: Shape, centre: complex, touch: complex) -> Segment:
    """The arc from the plate to where it touches the weld.

    In an undercut it starts past its lowest point, on the way up to the plate's face.
    """
    radius = shape.toe_radius
    angle_at_face = math.acos(max(1 - shape.undercut / radius, 0))
    past_lowest = min(angle_at_face, _STEEPEST_GROOVE)
    return Segment(centre - 1j * radius * cmath.exp(1j * past_lowest), touch, centre)


def _measured(shape: Shape) -> _Weld:
    """A measured contour, which takes the place of both the toe and the face."""
    reach = shape.length / 2 if shape.is_butt else shape.length
    face = _to_reach(np.frombuffer(shape.contour, complex), reach, levels_off=shape.is_butt)
    toe = Curve(shape.foot - face.conj() + 1j * shape.surface)  # a contour's x runs the other way
    if shape.is_butt:
        return _Weld(toe, lines=[], corners=[])
    return _Weld(toe, _attachment(shape, toe.end), corners=[toe.end])


def _to_reach(face: Points, reach: float, levels_off: bool) -> Points:
    """The face, cut or extended so that it ends at x = `reach`.

    It is extended by a straight line, or by a parabola that ends level.
    """
    too_far = np.flatnonzero(face.real >= reach - _CUT_MARGIN)
    if too_far.size:
        face = face[: too_far[0]]
    end = face[-1]
    last_stretch = face[np.abs(face - end) < _SLOPE_SPAN]
    angle = np.clip(cmath.phase(end - last_stretch[0]), 0, _STEEPEST_FACE)

    rest = reach - end.real
    share = np.linspace(0, 1, int(rest / _POINT_SPACING) + 2)[1:]
    profile = share - share**2 / 2 if levels_off else share
    x = reach - rest * (1 - share)
    y = end.imag + math.tan(angle) * rest * profile
    return np.append(face, x + 1j * y)
