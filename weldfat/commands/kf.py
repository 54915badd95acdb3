"""The `kf` command: the fatigue notch factors."""

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.commands.fields import label_fields, step_fields
from weldfat.joint.kf import has_kf, joint_kf
from weldfat.joint.kt import KF, KT, STRESS_PATH, SUFFIXES
from weldfat.joint.load.components import is_loaded
from weldfat.joint.load.sides import bent_load
from weldfat.joint.root import warn_of_unseen_root
from weldfat.worksheet.sheet import Worksheet

_FACTORS = (
    *(f"{factor}{suffix}" for factor in ("kt", "kf") for suffix in SUFFIXES.values()),
    "material_length",
    "notch_sensitivity",
)


def _levels_if_they_matter(joints: Joints) -> Joints:
    """The volumetric Kf of a bead depends on the load."""
    by_load = joints.values.get("joint.kf_method") == "volumetric" and "joint.type" in joints.values
    return joints.by_level() if by_load else joints


def _needed_components(sheet: Worksheet, is_volumetric: bool) -> list[str]:
    """The components whose Kf is shown."""
    known = [component for component in SUFFIXES if has_kf(sheet, component)]
    typed = [component for component in known if _is_typed(sheet, component)]
    needed = []
    # Beside typed factors, or by the volumetric method, a bead is solved only for its loads.
    if typed or is_volumetric:
        needed = [one for one in known if one in typed or is_loaded(sheet, one)]
    return needed or known or ["axial"]


def _is_typed(sheet: Worksheet, component: str) -> bool:
    return any(sheet.has(keys[component]) for keys in (KT, KF, STRESS_PATH))


def _kf(sheet: Worksheet) -> Answer:
    warn_of_unseen_root(sheet, "these figures are for the toe")
    is_volumetric = sheet.peek("joint.kf_method") == "volumetric"
    needed = _needed_components(sheet, is_volumetric)
    for component in needed:
        if sheet.has(KT[component]):
            sheet.number(KT[component])  # this records it, even where Kf is typed too
        joint_kf(sheet, component)
    is_derived = not all(sheet.has(KF[component]) for component in needed)
    if is_volumetric and is_derived and not sheet.has("joint.stress_path_nominal"):
        sheet.step("max_stress", "", bent_load(sheet).normal.maximum, "MPa", origin="given")
    fields = step_fields(sheet, (*_FACTORS, "effective_distance", "max_stress"))
    fields |= label_fields(sheet, ["kt_method"])
    return Answer(fields, "fatigue notch factor")


NOTCH_FACTORS = Command(_kf, _FACTORS, _levels_if_they_matter)
