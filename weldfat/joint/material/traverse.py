"""A hardness traverse across the weld: the local strength at each point, and the weakest."""

from typing import TYPE_CHECKING

import numpy as np

from weldfat.case.keys import KEYS
from weldfat.case.values import Pairs
from weldfat.core.arrays import Floats, floats
from weldfat.core.material import correlations, rockwell
from weldfat.errors import InputError, located
from weldfat.readers.names import shorten
from weldfat.worksheet.sheet import Worksheet, once

if TYPE_CHECKING:
    from weldfat.readers.traverse import Traverse

TRAVERSE = "material.hardness_traverse"
_RATIO = "material.strength_ratio"
# For each scale: its conversion to HB, and its least and greatest reading.
_CONVERSIONS = {
    "HB": (floats, 70, 950),
    "HV": (correlations.brinell_from_vickers, 70, 950),
    "HRB": (rockwell.brinell_from_rockwell_b, *rockwell.ROCKWELL_B_SPAN),
    "HRC": (rockwell.brinell_from_rockwell_c, *rockwell.ROCKWELL_C_SPAN),
}


@once
def case_traverse(sheet: Worksheet) -> "Traverse":
    """The case's traverse, typed in or from its file, with every reading in HB."""
    from weldfat.readers.traverse import Traverse, hardness_scale, read_traverse

    with located(TRAVERSE):
        typed = sheet.value(TRAVERSE)
        if isinstance(typed, Pairs):
            scales = np.full(len(typed.x), hardness_scale(typed.y_name), object)
            rows = np.full(len(typed.x), "", object)
            found = Traverse(floats(typed.x), floats(typed.y), scales, rows)
        else:
            found = read_traverse(*sheet.file_column(TRAVERSE), KEYS[TRAVERSE].axes)
    sheet.pass_on(TRAVERSE, found.notes)
    if (found.scale == "").any():
        sheet.note(f"{TRAVERSE} names no scale and is taken as HB; for Vickers call it hardness_hv")
    brinell = found.reading.copy()
    for scale in set(found.scale):
        convert, least, most = _CONVERSIONS[scale or "HB"]
        on_scale = found.scale == scale
        readings = found.reading[on_scale]
        if not least <= readings.min() <= readings.max() <= most:
            raise InputError(f"{TRAVERSE}: hardness must be from {least} to {most} {scale or 'HB'}")
        brinell[on_scale] = convert(readings)
    return found._replace(reading=brinell)


def hardness_points(sheet: Worksheet) -> tuple[Floats, Floats]:
    """Positions, and the Brinell hardness at each."""
    traverse = case_traverse(sheet)
    return traverse.position, traverse.reading


@once
def typed_hardness(sheet: Worksheet) -> dict[str, Floats]:
    """The hardness that the case gives on each scale other than Brinell's, in HB."""
    brinell = {}
    for scale in ("HV", "HRB", "HRC"):
        key = f"material.hardness_{scale.lower()}"
        if sheet.has(key):
            convert, _, _ = _CONVERSIONS[scale]
            brinell[key] = sheet.spread(convert(floats(sheet.peek(key))))
    return brinell


def local_strength(sheet: Worksheet, hardness: Floats) -> Floats:
    """The strength at a hardness, with Su/HB as in the parent metal: Khatib et al. (2016)."""
    if sheet.has(_RATIO):
        return sheet.number(_RATIO) * hardness
    if not sheet.has("material.tensile_strength"):
        sheet.note("no tensile strength is given, so local strength is 3.3 HB + 0.0012 HB^2")
        return correlations.tensile_strength_from_hardness(hardness)
    typed = typed_hardness(sheet)
    if sheet.has("material.hardness_hb"):
        parent = sheet.number("material.hardness_hb")
        where = "hardness_hb"
    elif typed:
        where, parent = next(iter(typed.items()))
        sheet.number(where)  # puts it on the worksheet
    else:
        position, readings = hardness_points(sheet)
        parent = readings[np.abs(position) == np.abs(position).max()].mean()
        where = "the point furthest from the weld"
    ratio = sheet.number("material.tensile_strength") / parent
    return sheet.assume(_RATIO, ratio, f"tensile_strength over {where}") * hardness


def weakest_point(sheet: Worksheet) -> dict[str, Floats]:
    """The weakest point's fields, recorded as steps."""
    position, hardness = hardness_points(sheet)
    index = np.argmin(hardness)
    row = case_traverse(sheet).row[index]
    if row:
        sheet.note(f'{TRAVERSE}: the row "{shorten(row)}" governs')
    strength = local_strength(sheet, sheet.spread(hardness[index]))
    fields = (
        ("weakest_position", position[index], "mm"),
        ("weakest_hardness_hb", hardness[index], "HB"),
        ("weakest_tensile_strength", strength, "MPa"),
    )
    source = "of the hardness traverse"
    return {name: sheet.step(name, "", value, unit, source=source) for name, value, unit in fields}
