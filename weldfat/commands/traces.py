"""Side tables that trace the curves behind a result."""

from dataclasses import replace
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import Cycle
from weldfat.core.material.curves import CyclicCurve, StrainLifeCurve
from weldfat.core.notch.loop import Loop, stable_loop
from weldfat.core.notch.rules import Rule

_CURVE_CYCLES = np.geomspace(10, 1e8, 71)  # ten to a decade
_FAR_CYCLES = (1e12, 1e20, 1e40)  # these carry the cyclic curve on towards its origin
_BRANCH_POINTS = 40


def _of(values: Numbers, joint: int) -> float:
    """One joint's value. A single number holds for all joints."""
    if np.ndim(values) == 0:
        return float(values)
    return float(np.ravel(values)[joint])


def _one_cyclic(curve: CyclicCurve, joint: int) -> CyclicCurve:
    return CyclicCurve(*(_of(value, joint) for value in vars(curve).values()))


def material_curves(life: StrainLifeCurve, cyclic: CyclicCurve, joint: int) -> dict[str, Any]:
    """Points of the strain-life curve, and the cyclic curve's stress at each."""
    life = StrainLifeCurve(*(_of(value, joint) for value in vars(life).values()))
    cycles = np.concatenate([_CURVE_CYCLES, _FAR_CYCLES])
    total = life.strain_amplitude(cycles)
    elastic = replace(life, ductility_coefficient=0).strain_amplitude(cycles)
    stress = _one_cyclic(cyclic, joint).stress(total)
    return {
        "cycles": cycles,
        "strain_amplitude": total,
        "elastic_strain": elastic,
        "plastic_strain": total - elastic,
        "stress_amplitude": stress,
    }


def loop_points(
    curve: CyclicCurve, elastic: Cycle, residual: Floats, rule: Rule, joint: int
) -> dict[str, Any]:
    """The first loading and the stable loop, with the residual stress and without."""
    curve = _one_cyclic(curve, joint)
    cycle = Cycle(np.array(_of(elastic.maximum, joint)), np.array(_of(elastic.minimum, joint)))
    table: dict[str, list[Any]] = {"residual_stress": [], "part": [], "strain": [], "stress": []}
    for label, initial in (("with", _of(residual, joint)), ("without", 0.0)):
        loop = stable_loop(curve, cycle, initial, rule)
        parts = {"first loading": _first_loading(curve, loop), "loop": _both_branches(curve, loop)}
        for part, (strains, stresses) in parts.items():
            for strain, stress in zip(strains, stresses, strict=True):
                table["residual_stress"].append(label)
                table["part"].append(part)
                table["strain"].append(strain)
                table["stress"].append(stress)
    return table


def _first_loading(curve: CyclicCurve, loop: Loop) -> tuple[Floats, Floats]:
    """The strains and stresses along the cyclic curve, from zero to the first peak."""
    stress = np.linspace(0, 1, _BRANCH_POINTS) * loop.peak_stress
    return curve.strain(stress), stress


def _both_branches(curve: CyclicCurve, loop: Loop) -> tuple[Floats, Floats]:
    """The strains and stresses from the first peak to the other tip, and back.

    Each branch is the cyclic curve at twice its size, by Masing's rule.
    """
    stress_change = 2 * loop.side * np.linspace(0, 1, _BRANCH_POINTS) * loop.stress_amplitude
    strain_change = 2 * curve.strain(stress_change / 2)
    stress_from_peak = np.concatenate([stress_change, stress_change[-1] - stress_change])
    strain_from_peak = np.concatenate([strain_change, strain_change[-1] - strain_change])
    peak_strain = curve.strain(loop.peak_stress)
    return peak_strain - strain_from_peak, loop.peak_stress - stress_from_peak
