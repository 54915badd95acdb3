"""One dimension of a bead: typed in, fitted to a scan, or typical."""

from weldfat.core.arrays import Floats, Numbers
from weldfat.worksheet.sheet import Worksheet

_TYPICAL = "a typical bead"
_UNDERCUT = "joint.undercut"
TOE_KEYS = ("joint.toe_radius", "joint.flank_angle", "joint.cap_height", _UNDERCUT)


def dimension(sheet: Worksheet, key: str, typical: Numbers, formula: str) -> Floats:
    """The known value of `key`, or else the `typical` one, which is recorded as assumed."""
    if is_known(sheet, key):
        return known(sheet, key)
    return sheet.assume(key, typical, _TYPICAL, formula)


def is_known(sheet: Worksheet, key: str) -> bool:
    """Whether the dimension is typed in or fitted to a scan."""
    return sheet.has(key) or key in _measured(sheet)


def known(sheet: Worksheet, key: str) -> Floats:
    """A dimension that is known. A typed value wins over the scan's."""
    if sheet.has(key):
        return sheet.number(key)
    return sheet.derive(key, _measured(sheet)[key], source="fitted to joint.profile")


def _measured(sheet: Worksheet) -> dict[str, float]:
    if not sheet.has("joint.profile"):
        return {}
    from weldfat.joint.scan.toe import measured_dimensions

    return measured_dimensions(sheet)


def has_contour(sheet: Worksheet) -> bool:
    """Whether the finite elements follow a scan itself."""
    if not sheet.has("joint.profile") or sheet.peek("joint.kt_method") == "formula":
        return False
    typed = ", ".join(filter(sheet.has, TOE_KEYS))
    drawn = f"{typed}: what is typed wins, so a bead is drawn and the scan's contour is not meshed"
    sheet.warn(bool(typed), drawn)
    return not typed


def undercut_depth(sheet: Worksheet, thickness: Floats) -> Floats:
    if not is_known(sheet, _UNDERCUT):
        return sheet.spread(0.0)
    depth = known(sheet, _UNDERCUT)
    sheet.reject(
        depth > thickness / 4, _UNDERCUT, "{:.3g} mm is over a quarter of the plate", depth
    )
    return depth
