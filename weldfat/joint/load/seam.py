"""The load at the points of a model's seam: its steps' stresses, scaled and added."""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading import ranked
from weldfat.core.loading.cycles import NO_CYCLE, Cycle, Load
from weldfat.core.loading.grouping import MOST_UNGROUPED
from weldfat.core.loading.mixed import PROPORTIONAL, MixedLoad
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.service import ServiceLoad, Signal
from weldfat.joint.load.components import takes_shear
from weldfat.joint.load.steps import KEY, StepLoads, step_loads
from weldfat.worksheet.sheet import Worksheet, once

ROOT_WARNING = "the root was not assessed, nor any toe but those of the listed seams"
WARNING = "warning: "  # starts the name of a mask among the points' columns
_MOST_RANKS = 500
_MOST_ELEMENTS = 1_000_000
_MISALIGNED = 0.4  # the most that a least misalignment adds
_NEGLIGIBLE, _NOTABLE = 0.05, 0.15  # shares of the other stress
_BY_MEAN = (
    "joint.treatment",
    "joint.angular_misalignment",
    "design_curve.improvement",
    "design_curve.improvement_factor",
    "design_curve.mean_stress_credit",
)


class _Stresses(NamedTuple):
    """By point and load, at a factor of 1.

    A cycle of `normal` stress is parted again into a `share` of membrane stress and the rest.
    """

    normal: Floats
    shear: Floats
    parallel: Floats
    share: Floats
    steady: Floats

    def load(self, normal: Cycle, shear: Cycle) -> Load:
        membrane = normal * self.share + Cycle(self.steady, self.steady)
        return Load(membrane, normal - membrane, shear)


def _scale(sheet: Worksheet) -> Numbers:
    return sheet.number("load.scale") if sheet.has("load.scale") else 1.0


@once
def _stresses(sheet: Worksheet) -> _Stresses:
    loads, scaled = step_loads(sheet), sheet.joints.points["stress"].T * _scale(sheet)
    membrane, bending, shear, parallel = scaled.transpose(1, 2, 0)
    normal, means = membrane + bending, loads.means
    # Misalignment may bend either way, so the membrane stress counts with the sign that does harm.
    spread = loads.spread(normal)
    bent = np.maximum(
        *(loads.spread(normal + side * membrane) for side in (_MISALIGNED, -_MISALIGNED))
    )
    share = np.where(spread > 0, (bent / spread - 1) / _MISALIGNED, 0)
    return _Stresses(normal, shear, parallel, share, membrane @ means - share * (normal @ means))


def is_relieved(sheet: Worksheet) -> Mask:
    """Where bending takes from the membrane stress at the toe."""
    return _stresses(sheet).share > 1 + 1e-6


def seam_cycle(sheet: Worksheet) -> Load:
    """Under loads of constant amplitude, which all peak together."""
    own, factors = _stresses(sheet), step_loads(sheet).factors
    normal, shear = (Cycle(*np.sort(part @ factors).T[::-1]) for part in (own.normal, own.shear))
    return own.load(normal, shear if takes_shear(sheet) else NO_CYCLE)


def _is_grouped(sheet: Worksheet) -> bool:
    """Many points under a long history are sifted by grouped ranges, where no mean matters."""
    is_code = sheet.peek("analysis.method") == "design-curve"
    by_mean = sheet.peek("design_curve.code") == "asme" or any(map(sheet.has, _BY_MEAN))
    is_long = step_loads(sheet).factors.shape[1] > 2 * _MOST_RANKS
    return sheet.size > 1 and is_long and is_code and not by_mean


def most_points(sheet: Worksheet) -> int:
    """How many fit in memory together."""
    if _is_grouped(sheet):
        return 500
    cycles = step_loads(sheet).factors.shape[1] // 2
    return 1 if cycles > MOST_UNGROUPED else _MOST_ELEMENTS // max(cycles, 100)


def seam_service(sheet: Worksheet) -> ServiceLoad | None:
    if not (loads := step_loads(sheet)).is_history:
        return None
    own, is_grouped = _stresses(sheet), _is_grouped(sheet)
    if np.count_nonzero(np.diag(loads.covariance)) <= 1 and not is_grouped:
        return _of_one_history(sheet, loads, own)
    parts = [own.normal, own.shear] if takes_shear(sheet) else [own.normal]
    if is_grouped:
        edges = ranked.rank_groups(loads.factors.shape[1] // 2 + 1)
        cycles, counted = ranked.by_group(np.vstack(parts), loads.factors, loads.covariance, edges)
        counts = floats(np.diff(edges))
        sheet.note("like cycles and like points are grouped; each seam's worst is counted exactly")
    else:
        cycles, counted = ranked.by_rank(np.vstack(parts), loads.factors)
        counts = np.ones(len(cycles.maximum))

    def load(rows: slice | int) -> Load:
        high, low = (
            np.split(tip[rows], len(parts), -1) for tip in (cycles.maximum, cycles.minimum)
        )
        normal, *shear = map(Cycle, high, low)
        return own.load(normal, shear[0] if shear else NO_CYCLE)

    listed = Counted(cycles.maximum[:, 0], cycles.minimum[:, 0], counts)
    signal, one = Signal(listed, None, loads.duration), floats([1.0])
    signal.per_pass = np.maximum(counted.reshape(len(parts), -1).max(axis=0), 1)
    return MixedLoad(
        signal,
        one,
        (one,) * 3,
        (0.0,) * 3,
        is_out_of_phase=takes_shear(sheet) and _is_shifted(sheet, loads, own),
        listed=load(slice(None)),
        outer=load(0),
    )


def _of_one_history(sheet: Worksheet, loads: StepLoads, own: _Stresses) -> ServiceLoad:
    """It keeps the order of its cycles. The other loads are steady."""
    moving = int(np.diag(loads.covariance).argmax())
    steady = np.where(np.arange(len(loads.steps)) == moving, 0, loads.factors[:, 0])
    gain, offset = own.normal[:, moving], own.normal @ steady
    sign = np.where(gain < 0, -1.0, 1.0)
    shear = own.shear * takes_shear(sheet)
    shear = shear * np.where(sign * shear[:, moving] < 0, -1, 1)[:, None]  # its sign means nothing
    membrane = own.share * offset + own.steady
    gains = own.share * gain, (1 - own.share) * gain, shear[:, moving]
    signal = Signal.of_history(loads.factors[moving], loads.duration)
    return ServiceLoad(signal, sign, gains, (membrane, offset - membrane, shear @ steady))


def _is_shifted(sheet: Worksheet, loads: StepLoads, own: _Stresses) -> Mask:
    normal, shear = loads.spread(own.normal), loads.spread(own.shear)
    correlation = np.abs(loads.product(own.normal, own.shear)) / (normal * shear)
    sheet.note(
        f"normal and shear stress are out of phase where their correlation is under {PROPORTIONAL} "
        f"and each is over {_NEGLIGIBLE:.0%} of the other; their cycles are paired by rank"
    )
    has_both = np.minimum(normal, shear) > _NEGLIGIBLE * np.maximum(normal, shear)
    return np.asarray(has_both & (correlation < PROPORTIONAL))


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
    own, scale = _stresses(sheet), np.abs(_scale(sheet))
    widest = sheet.joints.points["widest"] * scale
    shear, parallel = loads.spread(own.shear), loads.spread(own.parallel)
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
