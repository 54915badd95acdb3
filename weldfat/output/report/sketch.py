"""A joint's section as SVG, with its dimensions and the site that governs."""

import math
from collections.abc import Iterator, Mapping

from weldfat.core.joint_types import JOINT_TYPES, UNSTATED, Faces, JointType, RootKind
from weldfat.output.report.markup import Markup, join
from weldfat.output.units import Units
from weldfat.output.words import figure

_T = 28  # the drawn thickness; the sketch is to scale only within limits
_Points = list[tuple[float, float]]


def sketch(name: str, sizes: Mapping[str, float], site: str, face: str, units: Units) -> Markup:
    """`sizes` are in mm, by the names of their steps. The front face is drawn on top."""
    kind = JOINT_TYPES.get(name, UNSTATED)

    def drawn(name: str, usual: float, most: float) -> float:
        share = sizes[name] / sizes["thickness"] if {name, "thickness"} <= set(sizes) else usual
        return _T * min(max(share, 0.2), most)

    def size(name: str, words: str) -> str:
        return units.text(f"{words} {figure(sizes[name])} mm") if name in sizes else ""

    top, parts = _T / 2, [_box(-210, -_T / 2, 420, _T)]
    is_two_sided = kind.faces is Faces.BOTH and not kind.is_tube
    faces = (1, -1) if is_two_sided or (site, face) == ("toe", "back") else (1,)
    if kind.is_butt or kind is UNSTATED:
        toe, rise = drawn("cap_width", 1.6, 3) / 2, drawn("cap_height", 0.2, 0.6)
        parts += [_cap(toe, top, rise, faces)]
        notes = [size("cap_width", "cap width"), size("cap_height", "cap height")]
    elif kind.bead is None:
        rise = drawn("attachment_thickness", 0.8, 1.5)
        toe = 60 + rise
        parts += [
            f'<path d="M60 {-top - rise}L{toe} {-top}H60z"/>',
            _box(-150, -top - rise, 210, rise),
        ]
        notes = [size("attachment_thickness", "top plate"), size("attachment_length", "length")]
    else:
        wall = 85.0 if kind.has_gusset_end else drawn("attachment_thickness", 1, 2) / 2
        leg = drawn("leg_length", 0.7, 1.3)
        toe = wall + leg
        parts += _attachment(kind, wall, leg, faces)
        notes = [size("attachment_length", "length") or size("attachment_thickness", "attachment")]
        notes += [
            size("leg_length", "leg"),
            size("throat", "throat"),
            size("outer_diameter", "tube of"),
        ]
    notes += [size("toe_radius", "toe radius")]
    notes += [f"flank {figure(sizes['flank_angle'])}°"] if "flank_angle" in sizes else []
    gap = top
    if kind.root is RootKind.THROATS:
        gap = top * max(1 - 2 * sizes.get("penetration", 0) / sizes.get("thickness", 1), 0)
        parts += [f'<path d="M{x} {-gap}V{gap}" stroke-width="3"/>' for x in (-wall, wall)]
        notes += [size("penetration", "penetration")] * bool(sizes.get("penetration"))
    level = gap if site == "root" else top
    along = toe
    if site == "root":
        along = wall if kind.root is RootKind.THROATS else 0
    parts += _marks((along, level if face == "back" else -level), site)
    parts += [
        f'<path d="M-170 {-top}v{_T}m-4 0h8m-8 {-_T}h8"/>',
        _text(-205, -top - 8, size("thickness", "t =")),
    ]
    parts += [_text(-245, 92 + 15 * row, line) for row, line in enumerate(_lines(notes))]
    label = join([f"{name or 'joint'}; the {site} governs"])
    return Markup(
        f'<svg viewBox="-250 -85 500 215" role="img" aria-label="{label}" stroke="#111" '
        f'fill="#dde3ea" font-size="13">{"".join(parts)}</svg>\n'
    )


def _box(x: float, y: float, width: float, height: float) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"/>'


def _weld(points: _Points) -> str:
    return f'<polygon fill="#8a97a5" points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}"/>'


def _cap(toe: float, top: float, rise: float, faces: tuple[int, ...]) -> str:
    arc = [
        (toe * math.cos(a), top + rise * math.sin(a) ** 2)
        for a in (math.pi * i / 16 for i in range(17))
    ]
    upper = [(x, -y) for x, y in arc]
    if len(faces) == 1:
        return _weld([*upper, (-2, top), (2, top)])
    return _weld([*upper, (-2, 0), *arc[::-1], (2, 0)])


def _attachment(kind: JointType, wall: float, leg: float, faces: tuple[int, ...]) -> Iterator[str]:
    top = _T / 2
    if kind.root is not RootKind.NONE:
        yield _box(-wall, -75, 2 * wall, 150 if len(faces) > 1 else 75 + top)
    else:
        yield from (_box(-wall, -75 if face > 0 else top, 2 * wall, 75 - top) for face in faces)
    for side in (1, -1):
        for face in faces:
            corner = [(wall, top), (wall + leg, top), (wall, top + leg)]
            yield _weld([(side * x, -face * y) for x, y in corner])


def _marks(spot: tuple[float, float], site: str) -> Iterator[str]:
    x, y = spot
    yield '<path fill="#111" d="M214 0h26m0 0l-9-5v10zM-214 0h-26m0 0l9-5v10z"/>'
    yield '<g stroke="#b00020" fill="none" stroke-width="2">'
    yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="7"/>'
    yield f'<path d="M{x + 5:.1f} {y - 5:.1f}L150 -62"/></g>'
    yield _text(140, -68, f"{site} governs", "#b00020")


def _lines(notes: list[str]) -> Iterator[str]:
    filled = [note for note in notes if note]
    return (", ".join(filled[start : start + 3]) for start in range(0, len(filled), 3))


def _text(x: float, y: float, words: str, colour: str = "#111") -> str:
    return f'<text x="{x}" y="{y}" stroke="none" fill="{colour}">{join([words])}</text>'
