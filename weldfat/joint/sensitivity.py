"""How much of its Kt a toe feels in fatigue: the material length, and the notch sensitivity."""

from collections.abc import Callable

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.notch import sensitivity
from weldfat.joint.bead import has_geometry, own_toe_radius, required_bead
from weldfat.joint.kt import KT, bead_kt
from weldfat.joint.material.properties import require_steel, tensile_strength
from weldfat.worksheet.sheet import Worksheet, once

_LEAST_EXPONENT = 0.1  # of the rise of Kt - 1 as a toe gets sharper


@once
def material_length(sheet: Worksheet) -> Floats:
    """Neuber's length for his method, and Peterson's for the others."""
    require_steel(sheet, "the material length")
    strength = tensile_strength(sheet)
    outside = "the material length holds for Su from 345 to 1725 MPa, not at {:.0f} MPa"
    sheet.warn((strength < 345) | (strength > 1725), outside, strength)
    if sheet.choice("joint.kf_method") == "neuber":
        length, formula = sensitivity.neuber_length(strength), "10^(-(Su - 134) / 586)"
        return sheet.step("material_length", "a", length, "mm", formula, "Neuber (1946)")
    length, formula = sensitivity.peterson_length(strength), "0.0254 * (2070 / Su)^1.8"
    return sheet.step("material_length", "a", length, "mm", formula, "Peterson (1959)")


@once
def acting_radius(sheet: Worksheet) -> Floats:
    """The toe's radius, or the blunter one at which the bead's Kf is at its worst.

    Below that, q falls faster than Kt rises, and a sharper toe would seem the better one.
    """
    radius, length = own_toe_radius(sheet), material_length(sheet)
    by_neuber = sheet.choice("joint.kf_method") == "neuber"
    lowest, highest = (share * length for share in ((0.1, 0.6) if by_neuber else (1.0, 2.8)))
    if not (near := radius < highest).any():
        return radius
    bead = required_bead(sheet, "Kf")
    highest = np.minimum(np.maximum(highest, 2e-3 * bead.thickness), 0.9 * bead.largest_toe_radius)
    lowest = np.clip(lowest, 1e-3 * bead.thickness, highest / 2)
    quiet = sheet.varied({})  # a formula's limits are no concern of these trials
    find = sensitivity.neuber_worst_radius if by_neuber else sensitivity.peterson_worst_radius

    def worst_between(sharpest: Floats, bluntest: Floats) -> Floats:
        """As if Kt - 1 were a power of the radius there."""
        sharp, blunt = (
            bead_kt(quiet, "axial", np.where(near, r, radius))[0] for r in (sharpest, bluntest)
        )
        exponent = np.log((sharp - 1) / (blunt - 1)) / np.log(bluntest / sharpest)
        is_flat = (sharp <= 1) | (blunt <= 1) | ~near  # there is no notch to be sharpened
        exponent = np.where(is_flat, _LEAST_EXPONENT, np.maximum(exponent, _LEAST_EXPONENT))
        return np.minimum(find(length, exponent), highest)

    worst = worst_between(lowest, highest)
    if quiet.labels["kt_method"] == "interpolated":  # it has no noise, so closer trials tell more
        worst = worst_between(
            np.clip(worst / 1.1, lowest, highest / 1.2), np.clip(worst * 1.1, 1.2 * lowest, highest)
        )
    return held_radius(sheet, np.where(near, worst, 0))


def held_radius(sheet: Worksheet, worst: Floats) -> Floats:
    """The toe's radius, and at least `worst`."""
    radius = own_toe_radius(sheet)
    if not (radius < worst).any():
        return radius
    sheet.note("Kf is held at that of the worst toe radius, for a sharper toe is no better")
    source = "r, or the larger radius at which Kf peaks"
    return sheet.step("acting_radius", "rw", np.maximum(radius, worst), "mm", source=source)


def notch_sensitivity(sheet: Worksheet, held: Callable[[], Floats] | None = None) -> Floats:
    """q at the toe's radius, or for a bead's own Kt at the radius at which that is `held`."""
    method = sheet.choice("joint.kf_method")
    if method == "worst-case":
        source = "Yung and Lawrence (1986)"
        return sheet.step("notch_sensitivity", "q", 0.5, formula="1 / 2", source=source)
    if not sheet.has("joint.toe_radius") and not has_geometry(sheet):
        sheet.note("Kf = Kt, which is safe, since no joint.toe_radius is given")
        return sheet.step("notch_sensitivity", "q", 1.0, source="no toe radius", origin="assumed")
    radius = held() if held else own_toe_radius(sheet)
    length, is_held = material_length(sheet), bool(held) and "acting_radius" in sheet.steps
    if method == "neuber":
        share = sensitivity.neuber_sensitivity(radius, length)
        formula, source = "1 / (1 + sqrt(a / r))", "Neuber (1946)"
    else:
        share = sensitivity.peterson_sensitivity(radius, length)
        formula, source = "1 / (1 + a / r)", "Peterson (1959)"
    if is_held:
        formula = formula.replace("/ r)", "/ rw)")
    # Beside a typed Kt for another kind of load, the two sensitivities are two steps.
    second = is_held and any(map(sheet.has, KT.values()))
    name, symbol = ("held_notch_sensitivity", "qw") if second else ("notch_sensitivity", "q")
    return sheet.step(name, symbol, share, "", formula, source)
