"""A joint's section as SVG, with its dimensions and the site that governs.

Coordinates are SVG's: x runs along the load, y runs down, and the origin is the joint's middle.
The front face is on top. The sketch is to scale only within limits, so that it always fits.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from weldfat.core.joint_types import JOINT_TYPES, UNSTATED, Faces, JointType, RootKind, Sketch
from weldfat.output.report.markup import Markup, join
from weldfat.output.units import Units
from weldfat.output.words import figure

_Point: TypeAlias = tuple[float, float]

# Lengths in the drawing's own units.
_THICKNESS = 28  # of the loaded plate
_SURFACE = _THICKNESS / 2  # from the middle of that plate to each face
_HALF_LENGTH = 210  # of that plate
_HEIGHT = 75  # from the middle of that plate to the end of an attachment
_HALF_GUSSET = 85.0  # half the length of a gusset
_TOP_PLATE_START = -150
_TOP_PLATE_END = 60
_HALF_ROOT_GAP = 2  # of a butt weld
_CAPTION_LEFT = -245
_CAPTION_TOP = 92
_LINE_HEIGHT = 15

_SMALLEST = 0.2  # of the plate's thickness; a smaller part could not be seen
_CAP_EDGES = 16  # the straight edges that make a cap's arc
_NOTES_IN_A_LINE = 3
_FRONT = 1  # the sign of a face, which is positive upwards
_BACK = -1
_BLACK = "#111"
_RED = "#b00020"


class _Sizes(NamedTuple):
    """A joint's dimensions in mm, by the names of their keys, and the units to print them in."""

    values: Mapping[str, float]
    units: Units

    def drawn(self, name: str, usual: float, most: float) -> float:
        """A dimension's drawn length. `usual` and `most` are in thicknesses of the plate."""
        share = usual
        if name in self.values and "thickness" in self.values:
            share = self.values[name] / self.values["thickness"]
        return _THICKNESS * min(max(share, _SMALLEST), most)

    def note(self, name: str, words: str) -> str:
        """A dimension in words. It is empty if the dimension is not known."""
        if name not in self.values:
            return ""
        return self.units.text(f"{words} {figure(self.values[name])} mm")


class _Weld(NamedTuple):
    """What is drawn on the plate, and the notes on its dimensions."""

    shapes: list[str]
    notes: list[str]
    toe: float  # the x of the right-hand toe
    root: _Point = (0, _SURFACE)  # the x of the root, and its distance from the plate's middle


def sketch(name: str, sizes: Mapping[str, float], site: str, face: str, units: Units) -> Markup:
    """The picture of a joint of the type `name`. It is empty for a type that has none.

    `sizes` are in mm, and `site` and `face` are those that govern.
    """
    kind = JOINT_TYPES.get(name, UNSTATED)
    if kind.sketch is None:
        return Markup("")
    dimensions = _Sizes(sizes, units)
    faces = _welded_faces(kind, site, face)
    if kind.sketch is Sketch.BUTT:
        weld = _butt(dimensions, faces)
    elif kind.sketch is Sketch.TOP_PLATE:
        weld = _top_plate(dimensions)
    else:
        weld = _attachment(kind, dimensions, faces)

    x, depth = weld.root if site == "root" else (weld.toe, _SURFACE)
    y = depth if face == "back" else -depth
    parts = [
        _box(-_HALF_LENGTH, -_SURFACE, 2 * _HALF_LENGTH, _THICKNESS),
        *weld.shapes,
        '<path fill="#111" d="M214 0h26m0 0l-9-5v10zM-214 0h-26m0 0l9-5v10z"/>',  # the load
        *_site_mark(x, y, site),
        *_thickness_mark(dimensions),
        *_caption(weld.notes + _bead_notes(kind, dimensions)),
    ]
    label = join([f"{name or 'joint'}; the {site} governs"])
    return Markup(
        f'<svg viewBox="-250 -85 500 215" role="img" aria-label="{label}" stroke="#111" '
        f'fill="#dde3ea" font-size="13">{"".join(parts)}</svg>\n'
    )


def _welded_faces(kind: JointType, site: str, face: str) -> tuple[int, ...]:
    """The faces on which a weld is drawn. A toe that governs is always among them."""
    is_two_sided = kind.faces is Faces.BOTH and not kind.is_tube
    if is_two_sided or (site == "toe" and face == "back"):
        return _FRONT, _BACK
    return (_FRONT,)


def _butt(sizes: _Sizes, faces: Sequence[int]) -> _Weld:
    toe = sizes.drawn("cap_width", usual=1.6, most=3) / 2
    rise = sizes.drawn("cap_height", usual=0.2, most=0.6)
    back_cap = []
    for step in range(_CAP_EDGES + 1):
        angle = math.pi * step / _CAP_EDGES
        back_cap.append((toe * math.cos(angle), _SURFACE + rise * math.sin(angle) ** 2))
    front_cap = [(x, -y) for x, y in back_cap]
    if _BACK in faces:
        outline = [*front_cap, (-_HALF_ROOT_GAP, 0), *reversed(back_cap), (_HALF_ROOT_GAP, 0)]
    else:
        outline = [*front_cap, (-_HALF_ROOT_GAP, _SURFACE), (_HALF_ROOT_GAP, _SURFACE)]
    notes = [sizes.note("cap_width", "cap width"), sizes.note("cap_height", "cap height")]
    return _Weld([_weld_metal(outline)], notes, toe)


def _top_plate(sizes: _Sizes) -> _Weld:
    rise = sizes.drawn("attachment_thickness", usual=0.8, most=1.5)
    top = -_SURFACE - rise
    toe = _TOP_PLATE_END + rise
    fillet = f'<path d="M{_TOP_PLATE_END} {top}L{toe} {-_SURFACE}H{_TOP_PLATE_END}z"/>'
    plate = _box(_TOP_PLATE_START, top, _TOP_PLATE_END - _TOP_PLATE_START, rise)
    notes = [
        sizes.note("attachment_thickness", "top plate"),
        sizes.note("attachment_length", "length"),
    ]
    return _Weld([fillet, plate], notes, toe)


def _attachment(kind: JointType, sizes: _Sizes, faces: Sequence[int]) -> _Weld:
    if kind.has_gusset_end:
        wall = _HALF_GUSSET
    else:
        wall = sizes.drawn("attachment_thickness", usual=1, most=2) / 2
    leg = sizes.drawn("leg_length", usual=0.7, most=1.3)
    toe = wall + leg
    shapes = _cross_plates(kind, wall, faces) + _fillets(wall, leg, faces)
    length = sizes.note("attachment_length", "length")
    notes = [
        length or sizes.note("attachment_thickness", "attachment"),
        sizes.note("leg_length", "leg"),
        sizes.note("throat", "throat"),
        sizes.note("outer_diameter", "tube of"),
    ]
    if kind.root is not RootKind.THROATS:
        return _Weld(shapes, notes, toe)

    fused_share = 2 * sizes.values.get("penetration", 0) / sizes.values.get("thickness", 1)
    half_gap = _SURFACE * max(1 - fused_share, 0)
    for x in (-wall, wall):
        shapes.append(f'<path d="M{x} {-half_gap}V{half_gap}" stroke-width="3"/>')
    return _Weld(shapes, notes, toe, root=(wall, half_gap))


def _cross_plates(kind: JointType, wall: float, faces: Sequence[int]) -> list[str]:
    """The parts that stand across the loaded plate. `wall` is half their drawn thickness."""
    if kind.root is not RootKind.NONE:  # one part, which interrupts the loaded plate
        bottom = _HEIGHT if _BACK in faces else _SURFACE
        return [_box(-wall, -_HEIGHT, 2 * wall, _HEIGHT + bottom)]
    plates = []
    for face in faces:
        top = -_HEIGHT if face == _FRONT else _SURFACE
        plates.append(_box(-wall, top, 2 * wall, _HEIGHT - _SURFACE))
    return plates


def _fillets(wall: float, leg: float, faces: Sequence[int]) -> list[str]:
    """One fillet on each side of the attachment, on each of these faces."""
    corners = [(wall, _SURFACE), (wall + leg, _SURFACE), (wall, _SURFACE + leg)]
    fillets = []
    for side in (1, -1):
        for face in faces:
            fillets.append(_weld_metal([(side * x, -face * y) for x, y in corners]))
    return fillets


def _bead_notes(kind: JointType, sizes: _Sizes) -> list[str]:
    notes = [sizes.note("toe_radius", "toe radius")]
    if "flank_angle" in sizes.values:
        notes.append(f"flank {figure(sizes.values['flank_angle'])}°")
    if kind.root is RootKind.THROATS and sizes.values.get("penetration"):
        notes.append(sizes.note("penetration", "penetration"))
    return notes


def _site_mark(x: float, y: float, site: str) -> list[str]:
    """A ring around the site that governs, and a line from it to its name."""
    return [
        f'<g stroke="{_RED}" fill="none" stroke-width="2">',
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="7"/>',
        f'<path d="M{x + 5:.1f} {y - 5:.1f}L150 -62"/></g>',
        _text(140, -68, f"{site} governs", _RED),
    ]


def _thickness_mark(sizes: _Sizes) -> list[str]:
    """A dimension line across the loaded plate, and its value."""
    return [
        f'<path d="M-170 {-_SURFACE}v{_THICKNESS}m-4 0h8m-8 {-_THICKNESS}h8"/>',
        _text(-205, -_SURFACE - 8, sizes.note("thickness", "t =")),
    ]


def _caption(notes: list[str]) -> list[str]:
    """The notes that are not empty, in lines below the picture."""
    filled = [note for note in notes if note]
    lines = []
    for row, start in enumerate(range(0, len(filled), _NOTES_IN_A_LINE)):
        words = ", ".join(filled[start : start + _NOTES_IN_A_LINE])
        lines.append(_text(_CAPTION_LEFT, _CAPTION_TOP + _LINE_HEIGHT * row, words))
    return lines


def _box(x: float, y: float, width: float, height: float) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"/>'


def _weld_metal(outline: Sequence[_Point]) -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in outline)
    return f'<polygon fill="#8a97a5" points="{points}"/>'


def _text(x: float, y: float, words: str, colour: str = _BLACK) -> str:
    return f'<text x="{x}" y="{y}" stroke="none" fill="{colour}">{join([words])}</text>'
