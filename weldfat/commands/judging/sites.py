"""All the sites of a joint, and the one of each place that fails first."""

from collections.abc import Sequence

import numpy as np

from weldfat.commands.judging.site import Site
from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.loading.cycles import NOMINAL
from weldfat.core.loading.view import Side, View
from weldfat.joint.load.components import is_seam, loaded_components
from weldfat.joint.load.sides import first_side, joint_sides
from weldfat.methods.method import Method
from weldfat.methods.registry import find_method
from weldfat.worksheet.sheet import Worksheet

_SAME_LIFE = 1e-7  # the share by which two lives may differ and still be equal
_SAME_STRESS = 1e-6  # MPa
_AS_WIDE = 1 - 1e-9  # of a range: one that is narrower only by rounding
_WIDER = 1 + 1e-6  # of a range: one that is wider by more than rounding


def build_method(sheet: Worksheet) -> Method:
    return find_method(str(sheet.value("analysis.method"))).for_case(sheet)


def joint_sites(sheet: Worksheet) -> list[Site]:
    """Each place on each of its sides, the toe first.

    A toe's method depends on its load, so each side has its own copy of the worksheet.
    """
    first = sheet.on(first_side(sheet))
    method = build_method(first)
    sites = []
    for place, own in method.by_site().items():
        sides = joint_sides(sheet, place, own.adds_misalignment)
        for side in sides:
            if place != "toe" or side is sides[0]:
                sites.append(Site(first, place, side, own))
            else:
                other = sheet.on(side)
                sites.append(Site(other, place, side, build_method(other).by_site()[place]))
    _mark_outdone(sites)
    return sites


def _mark_outdone(sites: Sequence[Site]) -> None:
    """A lighter compression cannot govern beside a toe in tension that has as wide a range."""
    toes = [site for site in sites if site.place == "toe"]
    if len({site.side.face for site in toes}) < 2:
        return
    for site in toes:
        for other in toes:
            is_as_wide = other.straight_stress.range >= site.straight_stress.range * _AS_WIDE
            sees_tension = other.straight_stress.maximum >= 0
            site.is_outdone = site.is_outdone | (is_as_wide & sees_tension)


def first_to_fail(lives: Sequence[Floats], peaks: Sequence[Floats] = ()) -> Ints:
    """For each joint the index of the shortest life.

    Of equal lives it is that with the highest of the `peaks` of stress, and then the first.
    """
    each = floats(np.broadcast_arrays(*lives))
    is_shortest = each <= each.min(axis=0) * (1 + _SAME_LIFE)
    if peaks:
        tension = np.where(is_shortest, floats(peaks), -np.inf)
        is_shortest = tension >= tension.max(axis=0) - _SAME_STRESS
    return np.asarray(is_shortest.argmax(axis=0))


def describe_sides(sheet: Worksheet, sites: Sequence[Site], worst: Site) -> None:
    """Say which faces were checked, and warn of one that was not though it has more stress."""
    if "bending" not in loaded_components(sheet) or is_seam(sheet):
        return
    if len({site.side.face for site in sites if site.place == "toe"}) > 1:
        sheet.note(
            f"the toes of both faces were checked, and that on the {worst.side.face} face is shown"
        )
    if any(site.side.face == "back" for site in sites):
        return
    back = View(Side("back"))
    back_load = back.seen(worst.channels.envelope(back.on_stated(NOMINAL)))
    back_range = back_load.normal.range
    sheet.warn(
        back_range > worst.straight_stress.range * _WIDER,
        "the back face is not checked, though bending gives it a range of {:.3g} MPa against "
        "{:.3g} MPa at the toe; check it as a case of its own",
        back_range,
        worst.straight_stress.range,
    )
