"""What is read off a simulated weld. Stresses are element means."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.core.fe.shape import StressField
from weldfat.core.fe.strains import von_mises
from weldfat.core.welding.section import Toe
from weldfat.core.welding.simulation import Weld

AC1 = 727.0  # degrees C, the outer edge of the heat-affected zone
_OUTSIDE_MIDDLE = 0.4  # of a solid's length at each end, which leaves its middle fifth
_FACE_SPACING = 0.01  # mm between the places at which a face's melting is sampled


class Profile(NamedTuple):
    """Stresses along a line, by Mandel component and place."""

    position: Floats
    stress: Floats


class ToeStress(NamedTuple):
    """A toe, and the stress across the weld there, in MPa."""

    toe: Toe
    stress: float


class LargestStresses(NamedTuple):
    """The largest stress along the weld, across it, and by von Mises, in MPa."""

    longitudinal: float
    transverse: float
    von_mises: float


class ZoneWidths(NamedTuple):
    """The widths, in mm, of one weld's fusion zone and of the heat-affected zone beyond it."""

    fusion: float
    affected: float


def middle_stress(weld: Weld) -> Floats:
    """The mean stress over the middle fifth of a solid's length, by component and element."""
    layers = weld.stress.shape[2]
    skipped = min(round(_OUTSIDE_MIDDLE * layers), (layers - 1) // 2)
    return floats(weld.stress[:, :, skipped : layers - skipped].mean(axis=2))


def _patch_mean(weld: Weld, toe: Toe) -> Floats:
    """The mean stress over a toe's patch, by component and layer."""
    areas = np.where(toe.covers(weld.section.centres), weld.section.areas, 0)
    return floats(np.einsum("ce...,e->c...", weld.stress, areas / areas.sum()))


def worst_toe(weld: Weld) -> ToeStress:
    """The toe with the highest stress across the weld, and that stress.

    It is the mean over the toe's patch, at the worst place along a solid.
    """
    found = []
    for toe in weld.section.toes:
        across = _patch_mean(weld, toe)[0]
        found.append(ToeStress(toe, float(across.max())))
    return max(found, key=lambda at_toe: at_toe.stress)


def field_at_worst_toe(weld: Weld) -> StressField:
    """The section's stress, mirrored so that the worst toe lies where the Kt model has its own."""
    toe = worst_toe(weld).toe
    worst_layer = _patch_mean(weld, toe)[0].argmax()
    sign_x = np.sign(toe.place.real)
    sign_y = np.sign(toe.place.imag)
    stress = weld.stress[:4, :, worst_layer].copy()
    stress[3] *= sign_x * sign_y  # each mirroring reverses the shear
    x = sign_x * weld.section.centres.real
    y = sign_y * weld.section.centres.imag
    components = tuple(tuple(component) for component in stress.tolist())
    return StressField(tuple(x.tolist()), tuple(y.tolist()), components)


def largest_stresses(weld: Weld) -> LargestStresses:
    """The largest stresses in any element.

    Except across the weld, a solid's first and last fifth are left out: there the stress depends
    on tacks and run-on tabs.
    """
    layers = weld.stress.shape[2]
    skipped = layers // 5
    away_from_ends = weld.stress[:, :, skipped : layers - skipped]
    return LargestStresses(
        longitudinal=float(away_from_ends[2].max()),
        transverse=float(weld.stress[0].max()),
        von_mises=float(von_mises(away_from_ends).max()),
    )


def profiles(weld: Weld) -> dict[str, Profile]:
    """Three lines by the worst toe: across the weld, through the thickness, and along the weld."""
    toe = worst_toe(weld).toe
    centres = weld.section.centres
    corners = weld.section.nodes[weld.section.quads]
    stress = middle_stress(weld)
    depth = toe.depth_of(centres)
    thickness = 2 * abs(toe.place.imag)
    in_plate = (depth > 0) & (depth < thickness)
    touches_face = np.isclose(corners.imag, toe.place.imag).any(axis=1)
    touches_toe_line = np.isclose(corners.real, toe.place.real).any(axis=1)
    is_past_toe = toe.distance_past(centres) > 0

    def ordered(is_chosen: Mask, position: Floats) -> Profile:
        chosen = np.flatnonzero(is_chosen)
        chosen = chosen[np.argsort(position[chosen])]
        return Profile(position[chosen], stress[:, chosen])

    layer_middles = weld.planes  # a section's one layer lies in its one plane
    if len(weld.planes) > 1:
        layer_middles = (weld.planes[1:] + weld.planes[:-1]) / 2
    return {
        "across": ordered(in_plate & touches_face, centres.real),
        "through": ordered(in_plate & touches_toe_line & is_past_toe, depth),
        "along": Profile(layer_middles, _patch_mean(weld, toe)),
    }


def _along_face(weld: Weld, y: float, nodal: Floats) -> Floats:
    """Nodal values at every `_FACE_SPACING` along a face, from the weld's centre outwards."""
    nodes = weld.section.nodes
    on_face = np.flatnonzero(np.isclose(nodes.imag, y) & (nodes.real >= 0))
    on_face = on_face[np.argsort(nodes.real[on_face])]
    x = np.arange(_FACE_SPACING / 2, nodes.real.max(), _FACE_SPACING)
    return floats(np.interp(x, nodes.real[on_face], nodal[on_face]))


def _reach(weld: Weld, temperature: float) -> tuple[float, float]:
    """The least and greatest x, from the centre outwards, that got as hot as this; NaN if none."""
    quads = weld.section.quads
    peaks = weld.thermal.pass_peaks.max(axis=0)
    ends = np.stack([quads, np.roll(quads, -1, axis=1)]).reshape(2, -1)  # of every edge
    x = weld.section.nodes.real[ends]
    excess = peaks[ends] - temperature

    # Where an edge has one end hotter and one colder, find the place between them.
    is_crossed = excess[0] * excess[1] < 0
    x0, x1 = x[:, is_crossed]
    excess0, excess1 = excess[:, is_crossed]
    crossings = x0 + (x1 - x0) * excess0 / (excess0 - excess1)

    places = np.concatenate([x[excess >= 0], crossings])
    places = places[places >= 0]
    if places.size == 0:
        return np.nan, np.nan
    return float(places.min()), float(places.max())


def zone_widths(weld: Weld, solidus: float) -> ZoneWidths:
    """The zones' widths, measured along the plate."""
    inner, outer = _reach(weld, solidus)
    if np.isnan(outer):  # nothing has melted
        fusion = 0.0
    elif weld.section.symmetric:
        fusion = 2 * outer
    else:
        fusion = outer - inner
    _, affected_outer = _reach(weld, AC1)
    return ZoneWidths(fusion, affected_outer - outer)


def molten_shares(weld: Weld, solidus: float) -> Floats:
    """How much of each pass's own bead it melted."""
    section = weld.section
    shares = []
    for number, peaks in enumerate(weld.thermal.pass_peaks):
        areas = np.where(section.pass_of == number, section.areas, 0)
        at_points = np.einsum("eqn,en->eq", section.quadrature.shapes, peaks[section.quads])
        molten_by_element = (at_points >= solidus).mean(axis=1)
        shares.append(molten_by_element @ areas / areas.sum())
    return floats(shares)


def through_widths(weld: Weld, solidus: float) -> Floats:
    """How wide each pass melted the plate's face that is away from its arc."""
    half_thickness = abs(weld.section.toes[0].place.imag)
    widths = []
    for aim, peaks in zip(weld.section.aims, weld.thermal.pass_peaks, strict=True):
        far_face = half_thickness * np.sign(aim.direction.imag)
        molten = np.count_nonzero(_along_face(weld, far_face, peaks) >= solidus)
        widths.append(2 * _FACE_SPACING * molten)  # on both sides of the centre
    return floats(widths)
