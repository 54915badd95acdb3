"""Residual stress in a specimen, put there as a strain that the rest of the joint resists."""

from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.spatial import KDTree

from weldfat.core.arrays import Floats, floats
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.fe import strains
from weldfat.core.fe.shape import Steel, StressField
from weldfat.core.fe.specimen import Eigenstrain, Specimen, State
from weldfat.core.material.curves import POISSON, CyclicCurve
from weldfat.core.scans.curves import Points


def with_toe_stress(
    specimen: Specimen, steel: Steel, toe: int, residual: float, field: StressField | None
) -> State:
    """The joint in balance with this stress at its toe: the field, trimmed by shrinkage."""
    highest = steel.strength_coefficient * 0.05**steel.hardening_exponent
    if abs(residual) > highest:
        raise Unsolved(Fault.RESIDUAL_TOO_HIGH, residual, highest)
    if residual == 0 and field is None:
        return specimen.unloaded()
    base = _eigenstrain_of(field, CyclicCurve(*steel[:3])) if field else lambda _: floats(0.0)
    shrinkage = _shrinkage(specimen)

    def state(size: float) -> State:
        return specimen.unloaded(lambda places: base(places) + size * shrinkage(places))

    @cache
    def miss(size: float) -> float:
        return float(state(size).toe_stress[0, toe] - residual)

    near, far = 0.0, -miss(0.0) / steel.elastic_modulus / 2
    while miss(far) * miss(near) > 0:
        near, far = far, 2 * far
        if abs(far) > 0.1:
            raise Unsolved(Fault.NO_BALANCED_FIELD)
    return state(brentq(miss, near, far, xtol=1e-9, rtol=1e-5))


def _shrinkage(specimen: Specimen) -> Eigenstrain:
    """Tension at both faces and compression between them, fading over two thicknesses."""
    shape, toe = specimen.shape, specimen.body.surface.places.real.max()

    def eigenstrain(places: Points) -> Floats:
        depth = np.clip((shape.surface - places.imag) / shape.thickness, 0, 1)
        away = np.maximum(places.real - toe, 0) / (2 * shape.thickness)
        strain = np.cos(2 * np.pi * depth) * np.exp(-(away**2))
        return np.array([-strain, strain, 0 * strain, 0 * strain])

    return eigenstrain


def _eigenstrain_of(field: StressField, curve: CyclicCurve) -> Eigenstrain:
    """Minus the strain at which the curve gives the field's stress, which it thus returns."""
    stress = floats(field.stress)
    mean = np.array([1, 1, 1, 0])[:, None] * stress[:3].mean(axis=0)
    equivalent = np.maximum(strains.von_mises(stress), 1e-9)
    plastic = np.minimum(curve.strain(equivalent) - equivalent / curve.elastic_modulus, 0.02)
    strain = ((1 + POISSON) * stress - 3 * POISSON * mean) / curve.elastic_modulus
    strain += 1.5 * plastic / equivalent * (stress - mean)
    tree = KDTree(np.transpose([field.x, field.y]))

    def eigenstrain(places: Points) -> Floats:
        distance, nearest = tree.query(np.column_stack([places.real, places.imag]), 4)
        weights = 1 / (distance + 1e-9) ** 2
        return floats(-(strain[:, nearest] * weights).sum(axis=-1) / weights.sum(axis=-1))

    return eigenstrain
