"""Hardness of the heat-affected zone from the cooling time: Düren (1985)."""

from collections.abc import Mapping

import numpy as np

from weldfat.core.arrays import Floats, floats

# The carbon equivalent is the sum of each element's content over its divisor.
CARBON_DIVISORS = {
    "carbon": 1,
    "silicon": 11,
    "manganese": 8,
    "copper": 9,
    "chromium": 5,
    "nickel": 17,
    "molybdenum": 6,
    "vanadium": 3,
}


def haz_hardness(composition: Mapping[str, Floats], cooling_time: Floats) -> Floats:
    """HV, between that of bainite and of martensite. Contents in weight %, t8/5 in s."""
    carbon = composition["carbon"]
    log_time = np.log10(cooling_time)
    equivalent = sum(composition[name] / divisor for name, divisor in CARBON_DIVISORS.items())
    hardness = 2019 * (carbon * (1 - 0.5 * log_time) + 0.3 * (equivalent - carbon))
    hardness += 66 * (1 - 0.8 * log_time)
    bainite = 350 * equivalent + 101
    martensite = 802 * carbon + 305
    return floats(np.minimum(np.maximum(hardness, bainite), martensite))
