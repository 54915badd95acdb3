"""The depth at which a crack breaks the joint, where the case gives a toughness."""

from collections.abc import Mapping

import numpy as np

from weldfat.assumptions import Topic
from weldfat.core.arrays import Floats, floats
from weldfat.core.crack.fracture import Resistance
from weldfat.core.crack.path import CrackPath
from weldfat.core.loading.cycles import Load
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.material.properties import yield_strength
from weldfat.joint.residual import initial_residual_stress, is_relieved, states_residual_stress
from weldfat.joint.root import weld_root
from weldfat.worksheet.sheet import Worksheet

_TOUGHNESS = "material.fracture_toughness"
_WIDEST_LIGAMENT = 1e3  # thicknesses, which stands for a root that is fused and cannot yield
_SAME_STEP = 1e-3  # the share within which fracture and the end of growth are at one step


def with_resistance(sheet: Worksheet, site: str, path: CrackPath) -> CrackPath:
    """The path of the "toe" or the "root", with its resistance if the case gives a toughness."""
    if not sheet.has(_TOUGHNESS):
        return path
    toughness = sheet.number(_TOUGHNESS)
    strength = yield_strength(sheet)
    ligament = _ligament(sheet, site, path.depth)
    tension = _residual_tension(sheet, site, strength)
    axial = path.axial / toughness
    bending = path.bending / toughness
    residual = tension * (path.uniform / toughness)
    return path._replace(resistance=Resistance(axial, bending, residual, ligament, strength))


def _ligament(sheet: Worksheet, site: str, depth: Floats) -> Floats:
    """The metal that is left beside a crack of each depth, over the plate's thickness."""
    thickness = sheet.number("joint.thickness")
    root = weld_root(sheet) if site == "root" else None
    if root is None:
        return 1 - depth / thickness
    throats = np.sqrt(2) * (root.leg + thickness / 2 - depth) / thickness
    return floats(np.where(root.exists, throats, np.inf).clip(max=_WIDEST_LIGAMENT))


def _residual_tension(sheet: Worksheet, site: str, strength: Floats) -> Floats:
    """Residual tension counts in full: no relaxation is relied on against fracture."""
    if not states_residual_stress(sheet):
        sheet.note(
            "against fracture, the residual stress is taken as the yield strength",
            topic=Topic.RESIDUAL_STRESS,
        )
        return strength
    if site == "toe" or is_relieved(sheet):
        return floats(np.maximum(initial_residual_stress(sheet), 0))
    return strength


def _last_step(resistance: Resistance, load: Load) -> Floats:
    return floats(np.atleast_2d(resistance.last_step(load)).min(axis=0))


def explain_fracture(
    paths: Mapping[str, CrackPath], loads: Mapping[str, Load], sheet: Worksheet
) -> None:
    """Record the depth at which each site's crack stops growing, and why the toe's does.

    A site may have several loads, on the first axis. The worst of them ends the growth.
    """
    unchecked = f"fracture was not checked, and may end the life far sooner; give {_TOUGHNESS}"
    sheet.warn(is_cracked(sheet) & (not sheet.has(_TOUGHNESS)), unchecked)
    for site, path in paths.items():
        resistance = path.resistance
        if resistance is None:
            continue
        last = sheet.spread(_last_step(resistance, loads[site]))
        end = len(path.depth) - 1
        growth = path.depth[1] / path.depth[0]  # the same in every step
        depth = path.depth[0] * growth ** np.minimum(last, end)
        name = "critical_depth" if site == "toe" else "root_critical_depth"
        source = "where K at the peak reaches Kmat, or the ligament yields; else the final depth"
        sheet.step(name, "", depth, "mm", source=source)
        sheet.warn(last == 0, f"the {site}'s crack is critical as it is, and may break at once")
        if site == "toe":
            unyielding = resistance._replace(yield_strength=floats(np.inf))
            is_brittle = _last_step(unyielding, loads[site]) <= last * (1 + _SAME_STEP)
            cause = np.where(is_brittle, "fracture", "yielding of the ligament")
            cause = np.where(last > end, "the final depth", cause)
            sheet.label("growth_ends_by", cause.astype(object))
