"""The load at the points of a structure: the stresses of its unit loads, scaled and added."""

from typing import NamedTuple

import numpy as np

from weldfat.case.points import Points
from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.channels import Channels
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load
from weldfat.core.loading.grouping import MOST_UNGROUPED
from weldfat.core.loading.sampled import Sampled
from weldfat.core.loading.waves import Waves
from weldfat.joint.load.components import takes_shear
from weldfat.joint.treatment import may_earn_credit
from weldfat.worksheet.sheet import Worksheet, once

ROOT_WARNING = "the root was not assessed, nor any toe but those of the listed seams"

_LONG_HISTORY = 1000  # samples, from which like cycles and like points may be grouped
_MOST_GROUPED_POINTS = 500  # that are solved at once
_MOST_ELEMENTS = 1_000_000  # of an array of cycles by points
_LEAST_CYCLES = 100  # a point takes as much memory as so many cycles, however short its load

_NEGLIGIBLE = 0.05  # a stress below this share of the other is not out of phase with it
_NOTABLE_SHEAR = 0.15  # of the normal stress
_MOST_STRESS = 2e4  # MPa, beyond which a unit has slipped
# The standard deviation of a stress is half its range, at a constant amplitude.
_LEAST_SPREAD = 0.01  # MPa
_SMALL_SPREAD = 2.5  # MPa
_MOST_THICKNESS_RATIO = 2  # between the typed thickness and the structure's
_SAME_THICKNESS = 0.05  # the share by which those may differ without a warning

# With a treatment or one of these, a design curve's life depends on each cycle's mean.
_BY_MEAN = ("joint.angular_misalignment", "design_curve.mean_stress_credit")


class _Stresses(NamedTuple):
    """The stresses for a factor of 1, with `load.scale` applied. Each is by point and load."""

    membrane: Floats
    bending: Floats
    shear: Floats
    parallel: Floats


def _points(sheet: Worksheet) -> Points:
    assert sheet.joints.points is not None
    return sheet.joints.points


def _scale(sheet: Worksheet) -> Numbers:
    return sheet.number("load.scale") if sheet.has("load.scale") else 1.0


@once
def _stresses(sheet: Worksheet) -> _Stresses:
    scaled = _points(sheet).stress.T * _scale(sheet)  # by load, kind of stress and point
    return _Stresses(*scaled.transpose(1, 2, 0))


def points_waves(sheet: Worksheet) -> Waves:
    """The load where each unit load has a constant amplitude, and all peak together."""
    stresses = _stresses(sheet)
    factors = _points(sheet).structure.factors.samples

    def cycle(stress: Floats) -> Cycle:
        at_max_factors, at_min_factors = (stress @ factors).T
        return Cycle(at_max_factors, at_min_factors)

    shear = cycle(stresses.shear) if takes_shear(sheet) else NO_CYCLE
    return Waves(Load(cycle(stresses.membrane), cycle(stresses.bending), shear))


def points_service(sheet: Worksheet) -> Channels | None:
    """The load where the unit loads have histories, and else None."""
    structure = _points(sheet).structure
    if not structure.is_history:
        return None
    stresses = _stresses(sheet)
    shear = stresses.shear if takes_shear(sheet) else np.zeros_like(stresses.shear)
    gains = np.stack([stresses.membrane, stresses.bending, shear])
    offsets = np.zeros(gains.shape[:2])
    is_grouped = _is_grouped(sheet)
    if is_grouped:
        sheet.note("like cycles and like points are grouped; each seam's worst is counted exactly")
    return Sampled(structure.factors, gains, offsets, _NEGLIGIBLE, is_grouped).simplest()


def _sample_count(sheet: Worksheet) -> int:
    return int(_points(sheet).structure.factors.samples.shape[1])


def _is_grouped(sheet: Worksheet) -> bool:
    """Many points under a long history are sifted by grouped ranges, where no mean matters."""
    is_code = sheet.peek("analysis.method") == "design-curve"
    by_mean = sheet.peek("design_curve.code") == "asme" or any(map(sheet.has, _BY_MEAN))
    by_mean = by_mean or may_earn_credit(sheet)
    is_long = _sample_count(sheet) > _LONG_HISTORY
    return sheet.size > 1 and is_long and is_code and not by_mean


def most_points(sheet: Worksheet) -> int:
    """How many points fit in memory together."""
    if _is_grouped(sheet):
        return _MOST_GROUPED_POINTS
    cycles = _sample_count(sheet) // 2
    if cycles > MOST_UNGROUPED:
        return 1
    return _MOST_ELEMENTS // max(cycles, _LEAST_CYCLES)


def record_points(sheet: Worksheet, load: Load) -> None:
    """Put the load on the worksheet, with all that the structure says of these points."""
    _record_stresses(sheet, load)
    points = _points(sheet)
    peak = load.normal.peak + load.torsion.peak
    fault = "the stress reaches {:.3g} MPa; check the factors, and model.stress_unit"
    sheet.reject(peak > _MOST_STRESS, points.structure.load_key, fault, peak)
    _pass_on_remarks(sheet, points)
    _check_thickness(sheet, points.places.thickness)
    is_compressive = (load.normal.maximum <= 0) & (load.normal.range > 0)
    sheet.warn(is_compressive, "the stress across the toe is wholly compressive; check the signs")
    _check_size_of_load(sheet, points)
    _check_unused_stresses(sheet, points)


def _record_stresses(sheet: Worksheet, load: Load) -> None:
    step = sheet.step
    parts = [("membrane", "S", load.axial), ("bending", "B", load.bending)]
    if takes_shear(sheet):
        parts.append(("torsion", "T", load.torsion))
    source = "the steps' stresses times their factors"
    for name, letter, cycle in parts:
        step(f"{name}_max_stress", f"{letter}max", cycle.maximum, "MPa", source=source)
        step(f"{name}_min_stress", f"{letter}min", cycle.minimum, "MPa", source=source)
    normal = load.normal
    step("max_stress", "Hmax", normal.maximum, "MPa", "Smax + Bmax", "at the hot spot")
    step("min_stress", "Hmin", normal.minimum, "MPa", "Smin + Bmin")
    step("stress_range", "dH", normal.range, "MPa", "Hmax - Hmin")
    step("stress_amplitude", "", normal.amplitude, "MPa", "dH / 2")
    step("stress_ratio", "R", normal.ratio, source="Hmin over Hmax")
    if takes_shear(sheet):
        step("shear_range", "", load.torsion.range, "MPa", "Tmax - Tmin")


def _pass_on_remarks(sheet: Worksheet, points: Points) -> None:
    structure = points.structure
    sheet.used |= structure.used_keys
    for key, effect in structure.choices.items():
        sheet.assume_choice(key, sheet.choice(key), effect)
    if len(structure.factors.samples) > 1 and not structure.is_history:
        sheet.note("the loads reach their max_factor together, and their min_factor together")
    sheet.warn(True, ROOT_WARNING)
    sheet.pass_on(structure.load_key, structure.messages)
    for doubt in points.doubts:
        sheet.warn(doubt.where, doubt.text)


def _check_thickness(sheet: Worksheet, meshed: Floats) -> None:
    typed = floats(sheet.peek("joint.thickness"))
    ratio = typed / meshed
    is_far = np.abs(np.log(ratio)) > np.log(_MOST_THICKNESS_RATIO)
    fault = "is {:g} mm, but the mesh has {:g} mm; check that, and model.length_unit"
    sheet.reject(is_far, "joint.thickness", fault, typed, meshed)
    differs = "joint.thickness = {:g} mm is used, though the mesh has {:g} mm"
    sheet.warn(np.abs(ratio - 1) > _SAME_THICKNESS, differs, typed, meshed)


def _check_size_of_load(sheet: Worksheet, points: Points) -> None:
    largest = points.structure.largest_spread * np.abs(sheet.spread(_scale(sheet)))
    moves = largest > 0
    fault = "no seam's stress moves by 0.02 MPa; check the factors, and model.stress_unit"
    sheet.reject(moves & (largest < _LEAST_SPREAD), points.structure.load_key, fault)
    small = "no seam's stress moves by much over 5 MPa; check the factors, and model.stress_unit"
    sheet.warn(moves & (largest < _SMALL_SPREAD), small)


def _check_unused_stresses(sheet: Worksheet, points: Points) -> None:
    """Each is compared with the widest stress across the same seam, since that decides its life."""
    across = points.spread_across * np.abs(_scale(sheet))
    shear = points.structure.factors.spread(_stresses(sheet).shear)
    parallel = points.structure.factors.spread(_stresses(sheet).parallel)
    along = "the stress along the seam is larger than that across it, and is not assessed"
    sheet.warn(parallel > np.maximum(across, shear), f"{along}; check it as a case of its own")
    if takes_shear(sheet):
        return
    advice = 'use design-curve with code = "iiw" or "en-1993"'
    fault = f"shear stress governs this seam, and the method has no rule for it; {advice}"
    sheet.refuse(shear > across, points.structure.load_key, fault)
    left_out = "a shear stress of {:.0%} of the normal stress is left out"
    sheet.warn(shear > _NOTABLE_SHEAR * across, f"{left_out}; {advice}", shear / across)
