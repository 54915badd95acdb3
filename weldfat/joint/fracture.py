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
from weldfat.joint.residual import has_residual_stress, initial_residual_stress
from weldfat.joint.root import weld_root
from weldfat.worksheet.sheet import Worksheet

_TOUGHNESS = "material.fracture_toughness"


def with_resistance(sheet: Worksheet, site: str, path: CrackPath) -> CrackPath:
    """Residual tension counts in full: no relaxation is relied on against fracture."""
    if not sheet.has(_TOUGHNESS):
        return path
    toughness, strength = sheet.number(_TOUGHNESS), yield_strength(sheet)
    thickness = sheet.number("joint.thickness")
    ligament: Floats = 1 - path.depth / thickness
    if site == "root" and (root := weld_root(sheet)):
        throats = np.sqrt(2) * (root.leg + thickness / 2 - path.depth) / thickness
        ligament = np.where(root.exists, throats, np.inf).clip(max=1e3)
    is_relieved = sheet.peek("residual_stress.condition") == "stress-relieved"
    if sheet.has("residual_stress") or has_residual_stress(sheet):
        tension = (
            np.maximum(initial_residual_stress(sheet), 0)
            if site == "toe" or is_relieved
            else strength
        )
    else:
        sheet.note(
            "against fracture, the residual stress is taken as the yield strength",
            topic=Topic.RESIDUAL_STRESS,
        )
        tension = strength
    axial, bending, steady = (k / toughness for k in (path.axial, path.bending, path.uniform))
    return path._replace(
        resistance=Resistance(axial, bending, tension * steady, ligament, strength)
    )


def _last_step(resistance: Resistance, load: Load) -> Floats:
    return floats(np.atleast_2d(resistance.last_step(load)).min(axis=0))


def explain_fracture(
    paths: Mapping[str, CrackPath], loads: Mapping[str, Load], sheet: Worksheet
) -> None:
    """Each place's load may be several, on the first axis. The worst of them ends the growth."""
    unchecked = f"fracture was not checked, and may end the life far sooner; give {_TOUGHNESS}"
    sheet.warn(is_cracked(sheet) & (not sheet.has(_TOUGHNESS)), unchecked)
    for site, path in paths.items():
        if (resistance := path.resistance) is None:
            continue
        last = sheet.spread(_last_step(resistance, loads[site]))
        end = len(path.depth) - 1
        depth = path.depth[0] * (path.depth[1] / path.depth[0]) ** np.minimum(last, end)
        name = "critical_depth" if site == "toe" else "root_critical_depth"
        source = "where K at the peak reaches Kmat, or the ligament yields; else the final depth"
        sheet.step(name, "", depth, "mm", source=source)
        sheet.warn(last == 0, f"the {site}'s crack is critical as it is, and may break at once")
        if site == "toe":
            brittle = _last_step(resistance._replace(yield_strength=floats(np.inf)), loads[site])
            cause = np.where(brittle <= last * (1 + 1e-3), "fracture", "yielding of the ligament")
            sheet.label(
                "growth_ends_by", np.where(last > end, "the final depth", cause).astype(object)
            )
