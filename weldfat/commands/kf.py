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


def _kf(sheet: Worksheet) -> Answer:
    warn_of_unseen_root(sheet, "these figures are for the toe")
    components = [component for component in SUFFIXES if has_kf(sheet, component)]
    typed = [c for c in components if any(sheet.has(keys[c]) for keys in (KT, KF, STRESS_PATH))]
    is_volumetric = sheet.peek("joint.kf_method") == "volumetric"
    if is_volumetric and not typed:
        typed = [c for c in components if is_loaded(sheet, c)]
    # Beside typed factors, a bead is solved only for the loads that need it.
    needed = [c for c in components if not typed or c in typed or is_loaded(sheet, c)]
    needed = needed or ["axial"]
    for component in needed:
        if sheet.has(KT[component]):
            sheet.number(KT[component])
        joint_kf(sheet, component)
    is_derived = not all(sheet.has(KF[component]) for component in needed)
    if is_volumetric and is_derived and not sheet.has("joint.stress_path_nominal"):
        sheet.step("max_stress", "", bent_load(sheet).normal.maximum, "MPa", origin="given")
    fields = step_fields(sheet, (*_FACTORS, "effective_distance", "max_stress"))
    fields |= label_fields(sheet, ["kt_method"])
    return Answer(fields, "fatigue notch factor")


NOTCH_FACTORS = Command(_kf, _FACTORS, _levels_if_they_matter)
