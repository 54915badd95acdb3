"""A case's scan: its points in mm and in order, and the length that it is smoothed over."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.scans.cleaning import Scan, cleaned, default_smoothing
from weldfat.errors import InputError
from weldfat.joint.load.sources import common
from weldfat.worksheet.failures import blaming
from weldfat.worksheet.sheet import Worksheet, once

KEY = "joint.profile"
SMOOTHING = "joint.profile_smoothing"

_SPAN_PERCENTILES = (2, 98)  # A scan's span is taken between these, so that spikes do not count.
_LEAST_SMOOTHING = 0.002  # mm, which is the shortest step of a smoothed scan
_HARMLESS_SMOOTHING = 0.2  # mm; up to this, a typed smoothing is not said to blunt the toe


class _Unit(NamedTuple):
    """A unit of length, and the spans that the scan of a weld can have when written in it."""

    name: str
    in_mm: float
    least_span: float
    most_span: float

    def suits(self, span: float) -> bool:
        return self.least_span <= span <= self.most_span


_MILLIMETRES = _Unit("millimetres", in_mm=1.0, least_span=2.5, most_span=400.0)
_OTHER_UNITS = (
    _Unit("metres", in_mm=1e3, least_span=0.0025, most_span=0.15),
    _Unit("micrometres", in_mm=1e-3, least_span=2500.0, most_span=4e5),
)


@once
def case_scan(sheet: Worksheet) -> tuple[Scan, float]:
    """The case's cleaned scan, and its length of smoothing in mm."""
    x, y, *_ = sheet.points(KEY)
    points = _unit(sheet, x, y).in_mm * (x + 1j * y)
    with blaming(KEY):
        scan, default = _cleaned(points.tobytes())
    spikes = len(scan.spikes)
    if spikes:
        sheet.note(f"{KEY}: {spikes} of {len(x):,} points stand off the contour, and are left out")
    sheet.step("profile_scatter", "", scan.noise, "mm", source="of the points across the contour")
    return scan, _smoothing(sheet, default)


def _unit(sheet: Worksheet, x: Floats, y: Floats) -> _Unit:
    """The unit in which these coordinates have the size of a weld."""
    extents = np.diff(np.percentile([x, y], _SPAN_PERCENTILES, axis=1), axis=0)
    span = float(np.linalg.norm(extents))
    # A scan without any span is refused later, for its lack of points.
    if span == 0 or _MILLIMETRES.suits(span):
        return _MILLIMETRES
    for unit in _OTHER_UNITS:
        if unit.suits(span):
            sheet.warn(True, f"{KEY} spans {span:.3g} as it is written, and is read in {unit.name}")
            return unit
    raise InputError(f'{KEY}: spans {span:.3g} mm; name its unit in the header, as "x [in]"')


@lru_cache(maxsize=4)
def _cleaned(points: bytes) -> tuple[Scan, float]:
    """The scan and its default smoothing. The points come as bytes, so as to be the cache's key."""
    scan = cleaned(np.frombuffer(points, complex))
    return scan, default_smoothing(scan)


def _smoothing(sheet: Worksheet, default: float) -> float:
    """The typed smoothing, with a warning if it is far from the scan's own; or else the latter."""
    if not sheet.has(SMOOTHING):
        sheet.assume(SMOOTHING, default, "from the scan's noise and spacing")
        return default
    typed = max(common(sheet, SMOOTHING), _LEAST_SMOOTHING)
    advice = f"the scan's own is {default:g} mm"
    is_too_short = typed < default / 2
    is_too_long = typed > max(2 * default, _HARMLESS_SMOOTHING)
    sheet.warn(is_too_short, f"at this {SMOOTHING} the noise raises Kt; {advice}")
    sheet.warn(is_too_long, f"this {SMOOTHING} blunts the toe; {advice}")
    return typed
