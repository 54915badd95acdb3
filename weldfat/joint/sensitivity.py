"""How much of its Kt a toe feels in fatigue: the material length, and the notch sensitivity."""

from typing import NamedTuple

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats
from weldfat.core.notch import sensitivity
from weldfat.joint.bead import has_geometry, own_toe_radius, required_bead
from weldfat.joint.kt import KT, bead_kt
from weldfat.joint.material.metal import require_steel
from weldfat.joint.material.properties import tensile_strength
from weldfat.worksheet.sheet import Worksheet, once

_LEAST_STRENGTH = 345  # MPa of tensile strength, from which the material length was measured
_MOST_STRENGTH = 1725  # MPa
_LEAST_EXPONENT = 0.1  # of the rise of Kt - 1 as a toe gets sharper

# The radii between which a bead's Kf has its peak, in material lengths.
_NEUBER_SPAN = (0.1, 0.6)
_PETERSON_SPAN = (1.0, 2.8)
# Those radii must also be ones that can be meshed, and that fit the bead.
_LEAST_SHARP_RADIUS = 1e-3  # of the thickness
_LEAST_BLUNT_RADIUS = 2e-3  # of the thickness
_MOST_OF_THE_BEAD = 0.9  # of the largest radius that fits


class ActingRadius(NamedTuple):
    """The toe radius at which Kf is found, in mm. It `is_held` if any joint's own is smaller."""

    values: Floats
    is_held: bool


class Sensitivity(NamedTuple):
    """The notch sensitivity, and the symbol that formulas have for it."""

    values: Floats
    symbol: str = "q"


class _Trial(NamedTuple):
    """The radius at which Kf peaks, as two trial radii give it."""

    radius: Floats
    is_interpolated: bool


@once
def material_length(sheet: Worksheet) -> Floats:
    """Neuber's length for his method, and Peterson's for the others."""
    require_steel(sheet, "the material length")
    strength = tensile_strength(sheet)
    sheet.warn(
        (strength < _LEAST_STRENGTH) | (strength > _MOST_STRENGTH),
        f"the material length holds for Su from {_LEAST_STRENGTH} to {_MOST_STRENGTH} MPa, "
        "not at {:.0f} MPa",
        strength,
    )
    if sheet.choice("joint.kf_method") == "neuber":
        length = sensitivity.neuber_length(strength)
        formula = "10^(-(Su - 134) / 586)"
        return sheet.step("material_length", "a", length, "mm", formula, "Neuber (1946)")
    length = sensitivity.peterson_length(strength)
    formula = "0.0254 * (2070 / Su)^1.8"
    return sheet.step("material_length", "a", length, "mm", formula, "Peterson (1959)")


@once
def acting_radius(sheet: Worksheet) -> ActingRadius:
    """The toe's radius, or the blunter one at which the bead's Kf is at its worst.

    Below that, q falls faster than Kt rises, and a sharper toe would seem the better one.
    """
    radius = own_toe_radius(sheet)
    length = material_length(sheet)
    by_neuber = sheet.choice("joint.kf_method") == "neuber"
    lowest, highest = (share * length for share in (_NEUBER_SPAN if by_neuber else _PETERSON_SPAN))
    is_near = radius < highest
    if not is_near.any():
        return ActingRadius(radius, is_held=False)
    bead = required_bead(sheet, "Kf")
    highest = np.maximum(highest, _LEAST_BLUNT_RADIUS * bead.thickness)
    highest = np.minimum(highest, _MOST_OF_THE_BEAD * bead.largest_toe_radius)
    lowest = np.clip(lowest, _LEAST_SHARP_RADIUS * bead.thickness, highest / 2)
    quiet = sheet.varied({})  # a formula's limits are no concern of these trials
    find = sensitivity.neuber_worst_radius if by_neuber else sensitivity.peterson_worst_radius

    def worst_between(sharpest: Floats, bluntest: Floats) -> _Trial:
        """Takes Kt - 1 to be a power of the radius between these two."""
        sharp = bead_kt(quiet, "axial", np.where(is_near, sharpest, radius))
        blunt = bead_kt(quiet, "axial", np.where(is_near, bluntest, radius))
        exponent = np.log((sharp.values - 1) / (blunt.values - 1)) / np.log(bluntest / sharpest)
        has_no_notch = (sharp.values <= 1) | (blunt.values <= 1) | ~is_near
        exponent = np.where(has_no_notch, _LEAST_EXPONENT, np.maximum(exponent, _LEAST_EXPONENT))
        return _Trial(np.minimum(find(length, exponent), highest), blunt.is_interpolated)

    worst = worst_between(lowest, highest)
    if worst.is_interpolated:  # that has no noise, so trials a tenth to each side tell more
        sharper = np.clip(worst.radius / 1.1, lowest, highest / 1.2)
        blunter = np.clip(worst.radius * 1.1, 1.2 * lowest, highest)
        worst = worst_between(sharper, blunter)
    return held_radius(sheet, np.where(is_near, worst.radius, 0))


def held_radius(sheet: Worksheet, worst: Floats) -> ActingRadius:
    """The toe's radius, and at least `worst`."""
    radius = own_toe_radius(sheet)
    if not (radius < worst).any():
        return ActingRadius(radius, is_held=False)
    sheet.note(
        "Kf is held at that of the worst toe radius, for a sharper toe is no better",
        topic=Topic.NOTCH,
    )
    source = "r, or the larger radius at which Kf peaks"
    held = sheet.step("acting_radius", "rw", np.maximum(radius, worst), "mm", source=source)
    return ActingRadius(held, is_held=True)


def notch_sensitivity(sheet: Worksheet, radius: ActingRadius | None = None) -> Sensitivity:
    """q at this radius, or else at the toe's own."""
    method = sheet.choice("joint.kf_method")
    if method == "worst-case":
        source = "Yung and Lawrence (1986)"
        half = sheet.step("notch_sensitivity", "q", 0.5, formula="1 / 2", source=source)
        return Sensitivity(half)
    if not sheet.has("joint.toe_radius") and not has_geometry(sheet):
        sheet.note("Kf = Kt, which is safe, since no joint.toe_radius is given", topic=Topic.NOTCH)
        full = sheet.step("notch_sensitivity", "q", 1.0, source="no toe radius", origin="assumed")
        return Sensitivity(full)
    if radius is None:
        radius = ActingRadius(own_toe_radius(sheet), is_held=False)
    length = material_length(sheet)
    radius_symbol = "rw" if radius.is_held else "r"
    if method == "neuber":
        share = sensitivity.neuber_sensitivity(radius.values, length)
        formula = f"1 / (1 + sqrt(a / {radius_symbol}))"
        source = "Neuber (1946)"
    else:
        share = sensitivity.peterson_sensitivity(radius.values, length)
        formula = f"1 / (1 + a / {radius_symbol})"
        source = "Peterson (1959)"
    # Beside a typed Kt for another kind of load, the two sensitivities are two steps.
    if radius.is_held and any(map(sheet.has, KT.values())):
        held = sheet.step("held_notch_sensitivity", "qw", share, "", formula, source)
        return Sensitivity(held, "qw")
    return Sensitivity(sheet.step("notch_sensitivity", "q", share, "", formula, source))
