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
from weldfat.core.scans.curves import Points, as_pairs

_STRAIN_AT_HIGHEST_STRESS = 0.05  # a residual stress that needs more plastic strain is refused
_MOST_SHRINKAGE = 0.1  # the strain at which the search for the toe's stress is given up
_MOST_FIELD_STRAIN = 0.02  # the plastic strain that stands for any higher stress in a field
_NEIGHBOURS = 4  # the points of a field between which it is interpolated
_TINY = 1e-9  # keeps a stress (MPa) or a distance (mm) of zero out of a denominator


def with_toe_stress(
    specimen: Specimen, steel: Steel, toe: int, residual: float, field: StressField | None
) -> State:
    """The unloaded joint in balance, with the stress `residual` (MPa) at point `toe` of its toe.

    It takes the stress of the `field`, if there is one. Then as much shrinkage is added as brings
    the toe to that stress.
    """
    highest = steel.strength_coefficient * _STRAIN_AT_HIGHEST_STRESS**steel.hardening_exponent
    if abs(residual) > highest:
        raise Unsolved(Fault.RESIDUAL_TOO_HIGH, residual, highest)
    if residual == 0 and field is None:
        return specimen.unloaded()
    base = _no_eigenstrain if field is None else _eigenstrain_of(field, steel.curve)
    shrinkage = _shrinkage(specimen)

    def state(size: float) -> State:
        return specimen.unloaded(lambda places: base(places) + size * shrinkage(places))

    @cache
    def miss(size: float) -> float:
        return float(state(size).toe_stress[0, toe] - residual)

    # Double the shrinkage until the wanted stress lies between two sizes.
    near = 0.0
    far = -miss(0.0) / steel.elastic_modulus / 2
    while miss(far) * miss(near) > 0:
        near = far
        far = 2 * far
        if abs(far) > _MOST_SHRINKAGE:
            raise Unsolved(Fault.NO_BALANCED_FIELD)
    return state(brentq(miss, near, far, xtol=1e-9, rtol=1e-5))


def _no_eigenstrain(places: Points) -> Floats:
    return floats(0.0)


def _shrinkage(specimen: Specimen) -> Eigenstrain:
    """A strain that gives tension at both faces and compression between them.

    It fades over two thicknesses past the toe.
    """
    shape = specimen.shape
    toe_x = specimen.body.surface.places.real.max()

    def eigenstrain(places: Points) -> Floats:
        depth = np.clip((shape.surface - places.imag) / shape.thickness, 0, 1)
        away = np.maximum(places.real - toe_x, 0) / (2 * shape.thickness)
        strain = np.cos(2 * np.pi * depth) * np.exp(-(away**2))
        zero = np.zeros_like(strain)
        return np.array([-strain, strain, zero, zero])

    return eigenstrain


def _eigenstrain_of(field: StressField, curve: CyclicCurve) -> Eigenstrain:
    """The eigenstrain that brings back the field's stress when the joint resists it.

    It is minus the strain at which the curve gives that stress. Between the field's points it is
    weighted by the inverse square of the distance.
    """
    stress = floats(field.stress)
    hydrostatic = np.zeros_like(stress)
    hydrostatic[:3] = stress[:3].mean(axis=0)
    equivalent = np.maximum(strains.von_mises(stress), _TINY)
    plastic = curve.strain(equivalent) - equivalent / curve.elastic_modulus
    plastic = np.minimum(plastic, _MOST_FIELD_STRAIN)
    elastic_strain = ((1 + POISSON) * stress - 3 * POISSON * hydrostatic) / curve.elastic_modulus
    plastic_strain = 1.5 * plastic / equivalent * (stress - hydrostatic)
    strain = elastic_strain + plastic_strain
    tree = KDTree(np.transpose([field.x, field.y]))

    def eigenstrain(places: Points) -> Floats:
        distance, nearest = tree.query(as_pairs(places), _NEIGHBOURS)
        weights = 1 / (distance + _TINY) ** 2
        return floats(-(strain[:, nearest] * weights).sum(axis=-1) / weights.sum(axis=-1))

    return eigenstrain
