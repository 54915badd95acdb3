"""Constant amplitudes that do not peak together."""

import numpy as np

from weldfat.core.arrays import Floats, Mask, floats
from weldfat.core.loading.cycles import Cycle, Load
from weldfat.joint.types import has_two_faces
from weldfat.worksheet.sheet import Worksheet

_BENDING, _TORSION = "load.bending.phase", "load.torsion.phase"
_FOUND = ("out of phase",)


def _angle(sheet: Worksheet, key: str) -> Floats:
    return np.radians(sheet.number(key)) if sheet.has(key) else floats(0.0)


def with_phases(sheet: Worksheet, load: Load) -> Load:
    """The load whose normal stress is the sum of the two waves, on the face where that is more."""
    if not sheet.has(_BENDING) and not sheet.has(_TORSION):
        return load
    axial, bent = (
        load.axial.amplitude,
        load.bending.amplitude * np.exp(1j * _angle(sheet, _BENDING)),
    )
    is_turned = (np.abs(axial - bent) > np.abs(axial + bent) * (1 + 1e-9)) & has_two_faces(sheet)
    normal = np.where(is_turned, axial - bent, axial + bent)
    shear = load.torsion.amplitude * np.exp(1j * _angle(sheet, _TORSION))
    shifted = np.abs((normal * shear.conj()).imag) > 1e-6 * np.abs(normal * shear)
    sheet.found[_FOUND] = sheet.spread(floats(shifted)) > 0
    if shifted.any():
        sheet.note(
            "normal and shear stress are out of phase where they differ by other than 0 or 180 deg"
        )
    if not sheet.has(_BENDING):
        return load
    sheet.note("axial and bending stress are added as two waves, on the face where that gives more")
    share = np.nan_to_num(np.abs(normal) / load.normal.amplitude, nan=1)
    bending_mean = np.where(is_turned, np.abs(load.bending.mean), load.bending.mean)
    cycles = (
        Cycle(mean + share * cycle.amplitude, mean - share * cycle.amplitude)
        for cycle, mean in ((load.axial, load.axial.mean), (load.bending, bending_mean))
    )
    return Load(*(*cycles, load.torsion))


def is_shifted(sheet: Worksheet) -> Mask:
    """Where `with_phases` has found normal and shear stress not to be proportional."""
    return np.asarray(sheet.found.get(_FOUND, False))
