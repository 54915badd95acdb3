"""The `notch` command: the stable loop at the toe."""

from typing import Any

import numpy as np

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.commands.field_names import is_notch_step
from weldfat.commands.fields import LOAD_FIELDS, answer
from weldfat.commands.judging.admission import refuse_unused_loads
from weldfat.commands.judging.working import record_tips
from weldfat.commands.traces import loop_points
from weldfat.core.loading.view import FRONT
from weldfat.joint.load.components import loaded_components
from weldfat.joint.load.misalignment import record_misalignment, refuse_buckling
from weldfat.joint.load.nominal import joint_channels, leading_cycle, nominal_load, record_load
from weldfat.joint.load.sides import joint_view
from weldfat.joint.load.static import check_static_strength
from weldfat.joint.root import warn_of_unseen_root
from weldfat.joint.types import has_two_faces
from weldfat.methods.shared.toe import Toe
from weldfat.worksheet.sheet import Worksheet

_LOOP_FIELDS = (
    "local_max_stress",
    "local_min_stress",
    "local_mean_stress",
    "local_stress_amplitude",
    "local_strain_amplitude",
    "remaining_residual_stress",
)


def _notch(sheet: Worksheet) -> Answer:
    channels = joint_channels(sheet)
    refuse_unused_loads(sheet, ("axial", "bending"), "the uniaxial notch rule")
    warn_of_unseen_root(sheet, "these figures are for the toe")
    toe = Toe(sheet)
    check_static_strength(sheet, channels)
    view = joint_view(sheet, FRONT)
    if "bending" in loaded_components(sheet) and has_two_faces(sheet):
        sheet.note("the loop is that of the toe on the front face, where bending counts positive")
    sheet.turn_to_load()
    stated = nominal_load(sheet)
    record_load(sheet, stated)
    load = channels.envelope(view.on_stated(toe.weights))
    record_tips(sheet, load, stated)
    if view.misalignment:
        refuse_buckling(sheet, view.misalignment, stated.axial.minimum)
        load = view.seen(load)
        record_misalignment(view.misalignment, load, sheet)
    loop = toe.explain(load, sheet)
    sheet.reject(np.isnan(loop.peak_stress), "local_max_stress", "the solver did not converge")

    def points(joint: int) -> dict[str, Any]:
        lead = leading_cycle(sheet, stated)
        level = {
            "max_stress": sheet.spread(lead.maximum)[joint],
            "stress_ratio": sheet.spread(lead.ratio)[joint],
        }
        return level | loop_points(toe.curve, toe.elastic(load), toe.residual, toe.rule, joint)

    found = answer(sheet, is_notch_step, {}, "the stable loop at the toe")
    return found._replace(tables={"loop": points})


NOTCH = Command(_notch, (*LOAD_FIELDS, *_LOOP_FIELDS), Joints.by_level)
