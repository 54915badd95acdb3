"""The material estimates against measured strain-life constants."""

import csv
from itertools import pairwise

import numpy as np

import weldfat
from tests.validation.cells import figures
from tests.validation.data import data_file
from weldfat.core.material.curves import StrainLifeCurve
from weldfat.joint.material.estimates import ESTIMATES

LIVES = np.array([1e3, 1e4, 1e5, 1e6])
KEYS = {"hardness_hb": "HB", "tensile_strength": "Su_MPa", "yield_strength": "Sy_MPa"}
FIELDS = [
    f"fatigue_{kind}_{part}"
    for kind in ("strength", "ductility")
    for part in ("coefficient", "exponent")
]


def steels():
    """Carbon and low-alloy steels with all that any estimate needs, less those fitted to."""
    needed = (*KEYS.values(), "E_GPa", "RA_pct", "sf_MPa", "b", "ef", "c")
    with data_file("steels.csv").open() as file:
        for row in csv.DictReader(file):
            if row["stainless_or_high_alloy"] == row["roessle_fatemi_2000_block"] == "0" and all(
                map(row.get, needed)
            ):
                yield {name: float(row[name]) for name in needed}


def errors(estimate, steel):
    """In log N, at the strains that the measured curve bears for four lives."""
    modulus = 1000 * steel["E_GPa"]
    keys = {key: steel[name] for key, name in KEYS.items()} | {"elastic_modulus": modulus}
    keys |= {"estimate": estimate, "reduction_of_area": steel["RA_pct"] / 100}
    try:
        (row,) = weldfat.run("props", overrides=keys)
    except weldfat.InputError:
        return np.full(len(LIVES), np.nan)
    strains = StrainLifeCurve(
        modulus, *(steel[name] for name in ("sf_MPa", "b", "ef", "c"))
    ).strain_amplitude(LIVES)
    return np.log10(StrainLifeCurve(modulus, *map(row.get, FIELDS)).morrow_cycles(strains) / LIVES)


def table():
    chosen = [steel for steel in steels() if steel["b"] < 0 and steel["c"] < 0]
    yield "| Estimate | Steels | At 1e3 cycles | 1e4 | 1e5 | 1e6 |"
    yield "|---" * 6 + "|"
    for estimate in ESTIMATES:
        found = np.array([errors(estimate, steel) for steel in chosen])
        count = np.sum(~np.isnan(found[:, 0]))
        yield f"| `{estimate}` | {count} | {' | '.join(map(figures, found.T))} |"


def by_hardness():
    """The hardness estimate, at all four lives together."""
    chosen = [steel for steel in steels() if steel["b"] < 0 and steel["c"] < 0]
    yield "| HB | Steels | Error of `hardness` |\n|---|---|---|"
    for low, high in pairwise((70, 100, 150, 250, 450, 700)):
        found = [errors("hardness", steel) for steel in chosen if low <= steel["HB"] < high]
        yield f"| {low} to {high} | {len(found)} | {figures(np.ravel(found))} |"
