"""A case's scan: its points in mm and in order, and the length that it is smoothed over."""

from functools import lru_cache

import numpy as np

from weldfat.core.scans.cleaning import Scan, cleaned, default_smoothing
from weldfat.errors import InputError
from weldfat.joint.load.sources import common
from weldfat.worksheet.failures import blaming
from weldfat.worksheet.sheet import Worksheet, once

KEY, SMOOTHING = "joint.profile", "joint.profile_smoothing"
_SPANS = (2.5, 400.0)  # mm, from end to end
_GUESSES = {"metres": (1e3, 0.0025, 0.15), "micrometres": (1e-3, 2500.0, 4e5)}


@once
def case_scan(sheet: Worksheet) -> tuple[Scan, float]:
    x, y, *_ = sheet.points(KEY)
    span = float(np.linalg.norm(np.diff(np.percentile([x, y], [2, 98], axis=1), axis=0)))
    factor = 1.0
    if span and not _SPANS[0] <= span <= _SPANS[1]:
        unit = next((name for name, (_, low, high) in _GUESSES.items() if low <= span <= high), "")
        if not unit:
            raise InputError(
                f'{KEY}: spans {span:.3g} mm; name its unit in the header, as "x [in]"'
            )
        sheet.warn(True, f"{KEY} spans {span:.3g} as it is written, and is read in {unit}")
        factor = _GUESSES[unit][0]
    with blaming(KEY):
        scan, default = _cleaned((factor * (x + 1j * y)).tobytes())
    if count := len(scan.spikes):
        sheet.note(f"{KEY}: {count} of {len(x):,} points stand off the contour, and are left out")
    sheet.step("profile_scatter", "", scan.noise, "mm", source="of the points across the contour")
    return scan, _smoothing(sheet, default)


@lru_cache(maxsize=4)
def _cleaned(points: bytes) -> tuple[Scan, float]:
    scan = cleaned(np.frombuffer(points, complex))
    return scan, default_smoothing(scan)


def _smoothing(sheet: Worksheet, default: float) -> float:
    if not sheet.has(SMOOTHING):
        sheet.assume(SMOOTHING, default, "from the scan's noise and spacing")
        return default
    typed, own = max(common(sheet, SMOOTHING), 0.002), f"the scan's own is {default:g} mm"
    sheet.warn(typed < default / 2, f"at this {SMOOTHING} the noise raises Kt; {own}")
    sheet.warn(typed > max(2 * default, 0.2), f"this {SMOOTHING} blunts the toe; {own}")
    return typed
