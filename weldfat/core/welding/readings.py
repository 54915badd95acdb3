"""What is read off a simulated weld. Stresses are element means."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.fe.shape import StressField
from weldfat.core.fe.strains import von_mises
from weldfat.core.welding.section import Toe
from weldfat.core.welding.simulation import Weld

AC1 = 727.0  # degrees C, the outer edge of the heat-affected zone


class Profile(NamedTuple):
    """Stresses along a line, by Mandel component and place."""

    position: Floats
    stress: Floats


def middle_stress(weld: Weld) -> Floats:
    """By component and element: the mean over the middle fifth of a solid's length."""
    layers = weld.stress.shape[2]
    skipped = min(round(0.4 * layers), (layers - 1) // 2)
    return floats(weld.stress[:, :, skipped : layers - skipped].mean(axis=2))


def _patch_mean(weld: Weld, toe: Toe, stress: Floats) -> Floats:
    areas = weld.section.areas * toe.covers(weld.section.centres)
    return floats(np.einsum("ce...,e->c...", stress, areas / areas.sum()))


def worst_toe(weld: Weld) -> tuple[Toe, float]:
    """The toe with the highest stress across the weld, and that stress.

    It is the mean over the toe's patch, at the worst place along a solid.
    """
    found = [
        (toe, float(_patch_mean(weld, toe, weld.stress)[0].max())) for toe in weld.section.toes
    ]
    return max(found, key=lambda pair: pair[1])


def field_at_worst_toe(weld: Weld) -> StressField:
    """The section's stress, mirrored so that the worst toe lies where the Kt model has its own."""
    toe, centres = worst_toe(weld)[0], weld.section.centres
    layer = _patch_mean(weld, toe, weld.stress)[0].argmax()
    sign_x, sign_y = np.sign(toe.place.real), np.sign(toe.place.imag)
    stress = weld.stress[:4, :, layer] * np.array([1, 1, 1, sign_x * sign_y])[:, None]
    x, y = (tuple(values.tolist()) for values in (sign_x * centres.real, sign_y * centres.imag))
    return StressField(x, y, tuple(map(tuple, stress.tolist())))


def largest_stresses(weld: Weld) -> tuple[float, float, float]:
    """Along the weld, across it, and by von Mises.

    Except across it, a solid's first and last fifth are left out: there the stress depends on tacks
    and run-on tabs.
    """
    layers = weld.stress.shape[2]
    stress = weld.stress[:, :, layers // 5 : layers - layers // 5]
    return float(stress[2].max()), float(weld.stress[0].max()), float(von_mises(stress).max())


def profiles(weld: Weld) -> dict[str, Profile]:
    """At the worst toe: across the weld below its face, through the thickness, and along it."""
    toe, centres, stress = worst_toe(weld)[0], weld.section.centres, middle_stress(weld)
    corners = weld.section.nodes[weld.section.quads]
    depth = (toe.place.imag - centres.imag) * np.sign(toe.place.imag)
    beyond = (centres.real - toe.place.real) * np.sign(toe.place.real)
    in_plate = (depth > 0) & (depth < 2 * abs(toe.place.imag))
    across = in_plate & np.isclose(corners.imag, toe.place.imag).any(axis=1)
    through = in_plate & np.isclose(corners.real, toe.place.real).any(axis=1) & (beyond > 0)

    def ordered(chosen: Ints, position: Floats) -> Profile:
        chosen = chosen[np.argsort(position[chosen])]
        return Profile(position[chosen], stress[:, chosen])

    planes = weld.planes if len(weld.planes) > 1 else floats([0, 2 * weld.planes[0]])
    return {
        "across": ordered(np.flatnonzero(across), centres.real),
        "through": ordered(np.flatnonzero(through), depth),
        "along": Profile((planes[1:] + planes[:-1]) / 2, _patch_mean(weld, toe, weld.stress)),
    }


def _face(weld: Weld, y: float, peaks: Floats) -> tuple[Floats, Floats]:
    """Closely spaced x from the weld's centre outwards along a face, and the peak temperature."""
    nodes = weld.section.nodes
    on_face = np.flatnonzero(np.isclose(nodes.imag, y) & (nodes.real >= 0))
    on_face = on_face[np.argsort(nodes.real[on_face])]
    x = np.arange(0.005, nodes.real.max(), 0.01)
    return x, floats(np.interp(x, nodes.real[on_face], peaks[on_face]))


def _reach(weld: Weld, temperature: float) -> tuple[float, float]:
    """The least and greatest x, from the centre outwards, that got as hot as this; NaN if none."""
    quads, peaks = weld.section.quads, weld.thermal.pass_peaks.max(axis=0)
    ends = np.stack([quads, np.roll(quads, -1, axis=1)]).reshape(2, -1)
    x, excess = weld.section.nodes.real[ends], peaks[ends] - temperature
    crossing = excess[0] * excess[1] < 0
    (x0, x1), (e0, e1) = x[:, crossing], excess[:, crossing]
    places = np.concatenate([x[excess >= 0], x0 + (x1 - x0) * e0 / (e0 - e1)])
    places = places[places >= 0]
    return (float(places.min()), float(places.max())) if places.size else (np.nan, np.nan)


def zone_widths(weld: Weld, solidus: float) -> tuple[float, float]:
    """Along the plate: the width of one weld's fusion zone, and of the affected zone beyond it."""
    inner, outer = _reach(weld, solidus)
    fusion = 2 * outer if weld.section.symmetric else outer - inner
    if np.isnan(outer):  # nothing has melted
        fusion = 0.0
    return fusion, _reach(weld, AC1)[1] - outer


def molten_shares(weld: Weld, solidus: float) -> Floats:
    """How much of each pass's own bead it melted."""
    section = weld.section
    shares = []
    for number, peaks in enumerate(weld.thermal.pass_peaks):
        areas = section.areas * (section.pass_of == number)
        at_points = np.einsum("eqn,en->eq", section.quadrature.shapes, peaks[section.quads])
        shares.append((at_points >= solidus).mean(axis=1) @ areas / areas.sum())
    return floats(shares)


def through_widths(weld: Weld, solidus: float) -> Floats:
    """How wide each pass melted the plate's face that is away from its arc."""
    widths = []
    for aim, peaks in zip(weld.section.aims, weld.thermal.pass_peaks, strict=True):
        far = abs(weld.section.toes[0].place.imag) * np.sign(aim.direction.imag)
        widths.append(0.02 * np.count_nonzero(_face(weld, far, peaks)[1] >= solidus))
    return floats(widths)
