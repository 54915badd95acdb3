"""Checks a case's statements against each other, before any calculation starts.

Several keys can state one fact. Each fact has one module that gives its value, and a method asks
that module and never a key. docs/case-file.md lists the facts, and says what wins.
"""

import numpy as np

from weldfat.core.arrays import floats
from weldfat.joint.material.hardness import reconcile_hardness
from weldfat.joint.material.metal import reconcile_metal
from weldfat.joint.material.properties import reconcile_strengths
from weldfat.joint.treatment import reconcile_treatment
from weldfat.worksheet.sheet import Worksheet

_TOE_RADII = ("joint.toe_radius", "tests.joint.toe_radius")
_RESIDUAL_STRESSES = ("residual_stress.initial", "tests.residual_stress.initial")
_SHARPEST_LIKELY_TOE = 0.05  # mm
_LEAST_LIKELY_STRESS = 2.0  # MPa


def reconcile_facts(sheet: Worksheet) -> None:
    """Stop where two statements contradict each other, and warn of likely slips."""
    reconcile_metal(sheet)
    reconcile_hardness(sheet)
    reconcile_strengths(sheet)
    reconcile_treatment(sheet)
    _warn_of_slips(sheet)


def _warn_of_slips(sheet: Worksheet) -> None:
    for key in filter(sheet.has, _TOE_RADII):
        radius = floats(sheet.peek(key))
        sheet.warn(
            radius < _SHARPEST_LIKELY_TOE,
            f'{key} = {{0:g}} mm is sharper than most toes; if it is in inches, write "{{0:g}} in"',
            radius,
        )
    for key in filter(sheet.has, _RESIDUAL_STRESSES):
        stress = floats(sheet.peek(key))
        sheet.warn(
            (stress != 0) & (np.abs(stress) < _LEAST_LIKELY_STRESS),
            f"{key} = {{:g}} MPa is next to nothing; if it is a share of the yield strength, "
            "multiply it by that strength",
            stress,
        )
