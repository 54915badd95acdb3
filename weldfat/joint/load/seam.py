"""The load at the points of a model's seam: its steps' stresses, scaled and added."""

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.channels import Channels
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load
from weldfat.core.loading.grouping import MOST_UNGROUPED
from weldfat.core.loading.sampled import Sampled
from weldfat.core.loading.waves import Waves
from weldfat.joint.load.components import takes_shear
from weldfat.joint.load.steps import KEY, StepLoads, step_loads
from weldfat.worksheet.sheet import Worksheet, once

ROOT_WARNING = "the root was not assessed, nor any toe but those of the listed seams"
WARNING = "warning: "  # starts the name of a mask among the points' columns
_MOST_RANKS = 500
_MOST_ELEMENTS = 1_000_000
_NEGLIGIBLE, _NOTABLE = 0.05, 0.15  # shares of the other stress
_BY_MEAN = (
    "joint.treatment",
    "joint.angular_misalignment",
    "design_curve.improvement",
    "design_curve.improvement_factor",
    "design_curve.mean_stress_credit",
)


def _scale(sheet: Worksheet) -> Numbers:
    return sheet.number("load.scale") if sheet.has("load.scale") else 1.0


@once
def _stresses(sheet: Worksheet) -> Floats:
    """Membrane, bending, shear and parallel stress, by point and load, at a factor of 1."""
    scaled = sheet.joints.points["stress"].T * _scale(sheet)
    return floats(scaled.transpose(1, 2, 0))


def seam_waves(sheet: Worksheet) -> Waves:
    """Under loads of constant amplitude, which all peak together."""
    tips = _stresses(sheet) @ step_loads(sheet).factors.samples
    membrane, bending, shear = (Cycle(*stress.T) for stress in tips[:3])
    return Waves(Load(membrane, bending, shear if takes_shear(sheet) else NO_CYCLE))


def _is_grouped(sheet: Worksheet) -> bool:
    """Many points under a long history are sifted by grouped ranges, where no mean matters."""
    is_code = sheet.peek("analysis.method") == "design-curve"
    by_mean = sheet.peek("design_curve.code") == "asme" or any(map(sheet.has, _BY_MEAN))
    is_long = step_loads(sheet).factors.samples.shape[1] > 2 * _MOST_RANKS
    return sheet.size > 1 and is_long and is_code and not by_mean


def most_points(sheet: Worksheet) -> int:
    """How many fit in memory together."""
    if _is_grouped(sheet):
        return 500
    cycles = step_loads(sheet).factors.samples.shape[1] // 2
    return 1 if cycles > MOST_UNGROUPED else _MOST_ELEMENTS // max(cycles, 100)


def seam_service(sheet: Worksheet) -> Channels | None:
    if not (loads := step_loads(sheet)).is_history:
        return None
    gains = _stresses(sheet)[:3].copy()
    if not takes_shear(sheet):
        gains[2] = 0
    if is_grouped := _is_grouped(sheet):
        sheet.note("like cycles and like points are grouped; each seam's worst is counted exactly")
    offsets = np.zeros(gains.shape[:2])
    return Sampled(loads.factors, gains, offsets, _NEGLIGIBLE, is_grouped).simplest()


def record_seam(sheet: Worksheet, load: Load) -> None:
    """Put the load on the worksheet, with all that the model says of these points."""
    step, normal, source = sheet.step, load.normal, "the steps' stresses times their factors"
    parts = {"membrane": ("S", load.axial), "bending": ("B", load.bending)}
    if takes_shear(sheet):
        parts["torsion"] = "T", load.torsion
    for name, (letter, cycle) in parts.items():
        step(f"{name}_max_stress", f"{letter}max", cycle.maximum, "MPa", source=source)
        step(f"{name}_min_stress", f"{letter}min", cycle.minimum, "MPa", source=source)
    step("max_stress", "Hmax", normal.maximum, "MPa", "Smax + Bmax", "at the hot spot")
    step("min_stress", "Hmin", normal.minimum, "MPa", "Smin + Bmin")
    step("stress_range", "dH", normal.range, "MPa", "Hmax - Hmin")
    step("stress_amplitude", "", normal.amplitude, "MPa", "dH / 2")
    step("stress_ratio", "R", normal.ratio, source="Hmin over Hmax")
    if takes_shear(sheet):
        step("shear_range", "", load.torsion.range, "MPa", "Tmax - Tmin")
    peak = normal.peak + load.torsion.peak
    fault = "the stress reaches {:.3g} MPa; check the factors, and model.stress_unit"
    sheet.reject(peak > 2e4, KEY, fault, peak)
    _warn(sheet, step_loads(sheet))
    _check_unused_stresses(sheet, step_loads(sheet))


def _warn(sheet: Worksheet, loads: StepLoads) -> None:
    points = sheet.joints.points
    sheet.used |= {key for key in sheet.joints.values if key.startswith("model.")}
    sheet.used |= {"design_curve.stress_type", "joint.thickness"}
    sheet.note(f"model.rule = {sheet.choice('model.rule')} (brings the stress to the toe)")
    if len(loads.steps) > 1 and not loads.is_history:
        sheet.note("the loads reach their max_factor together, and their min_factor together")
    sheet.warn(True, ROOT_WARNING)
    sheet.pass_on(KEY, loads.notes)
    for name in (name for name in points if name.startswith(WARNING)):
        sheet.warn(points[name], name.removeprefix(WARNING))
    typed, meshed = floats(sheet.peek("joint.thickness")), points["thickness"]
    differs = "joint.thickness = {:g} mm is used, though the mesh has {:g} mm"
    fault = "is {:g} mm, but the mesh has {:g} mm; check that, and model.length_unit"
    sheet.reject(
        np.abs(np.log(typed / meshed)) > np.log(2), "joint.thickness", fault, typed, meshed
    )
    sheet.warn(np.abs(typed / meshed - 1) > 0.05, differs, typed, meshed)


def _check_unused_stresses(sheet: Worksheet, loads: StepLoads) -> None:
    """Against the widest stress across the same seam, since that decides its life."""
    scale = np.abs(_scale(sheet))
    widest = sheet.joints.points["widest"] * scale
    shear, parallel = loads.factors.spread(_stresses(sheet)[2:])
    loudest = sheet.joints.points["loudest"] * scale
    fault = "no seam's stress moves by 0.02 MPa; check the factors, and model.stress_unit"
    sheet.reject((loudest < 0.01) & (loudest > 0), KEY, fault)
    small = "no seam's stress moves by much over 5 MPa; check the factors, and model.stress_unit"
    sheet.warn((loudest < 2.5) & (loudest > 0), small)
    along = "the stress along the seam is larger than that across it, and is not assessed"
    sheet.warn(parallel > np.maximum(widest, shear), f"{along}; check it as a case of its own")
    if takes_shear(sheet):
        return
    advice = 'use design-curve with code = "iiw" or "en-1993"'
    fault = f"shear stress governs this seam, and the method has no rule for it; {advice}"
    sheet.decline(shear > widest, KEY, fault)
    left_out = "a shear stress of {:.0%} of the normal stress is left out"
    sheet.warn(shear > _NOTABLE * widest, f"{left_out}; {advice}", shear / widest)
