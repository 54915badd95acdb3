"""What `kt` adds for a scan: how Kt depends on the smoothing, and the points behind the contour."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.fe.elastic import Concentration
from weldfat.core.notch.bead import Bead
from weldfat.joint.elastic import joint_models, joint_shapes
from weldfat.joint.scan.toe import scanned_toe
from weldfat.worksheet.per_joint import PerJoint
from weldfat.worksheet.sheet import Worksheet

_FACTORS = {"half": 0.5, "double": 2.0}  # on the case's smoothing


def scan_details(
    sheet: Worksheet, bead: Bead, own: PerJoint[Concentration]
) -> tuple[dict[str, Floats], dict[str, Callable[[int], Mapping[str, Any]]]]:
    """The fields and the side tables. `own` are the models with the case's own smoothing."""
    scanned = scanned_toe(sheet)
    shapes = joint_shapes(sheet, bead)
    models = {
        factor: joint_models(sheet, bead._replace(contour=scanned.contour(factor)))
        for factor in _FACTORS.values()
    }
    fields = {
        f"kt_{name}_smoothing": models[factor].values(lambda model: model.kt["axial"])
        for name, factor in _FACTORS.items()
    }
    ladder = sorted((models | {1.0: own}).items())

    def by_smoothing(joint: int) -> dict[str, Any]:
        return {
            "profile_smoothing": [factor * scanned.smoothing for factor, _ in ladder],
            "kt": [solved[joint].kt["axial"] for _, solved in ladder],
            "kt_bending": [solved[joint].kt["bending"] for _, solved in ladder],
        }

    def points(joint: int) -> dict[str, Any]:
        """The scan and its contour, levelled, with the toe's foot at zero."""
        contour = np.frombuffer(bead.contour, complex)
        level = scanned.toe.levelled
        worst_x = shapes[joint].foot - own[joint].paths["axial"].x
        worst = np.abs(contour.real - worst_x).argmin()
        parts = {
            "point": level(scanned.scan.points),
            "spike": level(scanned.scan.spikes),
            "contour": contour,
            "worst": contour[[worst]],
        }
        every = np.concatenate(list(parts.values()))
        kinds = [kind for kind, part in parts.items() for _ in part]
        return {"kind": kinds, "x": every.real, "y": every.imag}

    return fields, {"smoothing": by_smoothing, "scan": points}
