"""The model of `total-life` for a case's joint."""

import numpy as np

from weldfat.joint import residual
from weldfat.joint.cracks import crack_paths, is_held_open
from weldfat.joint.found_crack import crack_share
from weldfat.joint.material.properties import tensile_strength, yield_strength
from weldfat.joint.relaxation import joint_relaxation
from weldfat.joint.treatment import PEENED, toe_treatment
from weldfat.methods.total_life import calibration
from weldfat.methods.total_life.initiation import Initiation
from weldfat.methods.total_life.model import Model, Weld
from weldfat.worksheet.sheet import Worksheet


def joint_model(sheet: Worksheet) -> Model:
    paths = crack_paths(sheet, by_kf=True)
    relaxation = joint_relaxation(sheet, by_default=True)
    treatment = toe_treatment(sheet)
    is_peened = treatment in PEENED
    is_typed = residual.is_typed(sheet)
    replaced = f"residual_stress.initial is taken as the stress after {treatment}, which adds none"
    sheet.warn(is_peened and is_typed, replaced)
    weld = Weld(
        yield_strength(sheet),
        tensile_strength(sheet),
        is_dressed=np.array([treatment not in ("none", *PEENED)]),
        is_peened=np.array([is_peened and not is_typed]),
        crack_share=crack_share(sheet),
    )
    held_open = is_held_open(sheet, "root")
    constants = calibration.CALIBRATION.constants
    return Model(weld, Initiation(sheet), paths, relaxation, held_open, constants)
