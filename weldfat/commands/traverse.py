"""The `traverse` command: the local strength at each point of a hardness traverse."""

from typing import Any

from weldfat.batch.command import Answer, Command
from weldfat.case.joints import Joints
from weldfat.joint.material import traverse
from weldfat.readers.names import shorten
from weldfat.worksheet.sheet import Worksheet


def _by_point(joints: Joints) -> Joints:
    """Each joint once for each point of its traverse."""
    points = traverse.case_traverse(Worksheet(joints))
    return joints.repeated(len(points.position))


def _traverse(sheet: Worksheet) -> Answer:
    positions, readings = traverse.hardness_points(sheet)
    point = sheet.joints.levels
    hardness = readings[point]
    rows = traverse.case_traverse(sheet).row
    weakest_row = rows[readings.argmin()]
    fields: dict[str, Any] = {}
    if weakest_row:  # a traverse of one row has no labels
        sheet.note(f'the row "{shorten(weakest_row)}" governs')
        fields["row"] = rows[point]
    fields["position"] = positions[point]
    fields["hardness_hb"] = hardness
    fields["tensile_strength"] = traverse.local_strength(sheet, hardness)
    fields["weakest"] = hardness == readings.min()
    return Answer(fields)


TRAVERSE = Command(_traverse, ("position", "hardness_hb", "tensile_strength", "weakest"), _by_point)
