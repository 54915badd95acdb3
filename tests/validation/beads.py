"""Makes the fit that Kt and the stress below a toe are interpolated from, and checks it.

Run: python -m tests.validation.beads [fit]. With `fit` it remakes the shipped file first, which
takes about seven minutes on two cores.
"""

import csv
import sys
import tempfile
from multiprocessing import Pool
from pathlib import Path

import numpy as np

import weldfat
from weldfat.core.crack.stations import STATIONS
from weldfat.core.fe.elastic import stress_concentration
from weldfat.core.fe.shape import Shape
from weldfat.core.notch import interpolated
from weldfat.core.notch.bead import BUTTS, Bead

FILE = Path(weldfat.__file__).parent / "joint" / "beads.npz"
LOADS = ("axial", "bending")
MODES = 28


def as_beads(kind, ratios):
    one = np.ones(ratios.shape[1])
    return Bead(kind, one, *ratios, *[0 * one] * (5 - len(ratios)))


def random_ratios(kind, count, seed, to_fit=False):
    """Even in the logarithm. For a fit they crowd at the edges, and pass the roundest toe."""
    logs = np.log(interpolated.RANGES[kind])
    shares = np.random.default_rng(seed).random((len(logs), 3 * count))
    if to_fit:
        shares = (1 - np.cos(np.pi * shares)) / 2
        shares[1] **= 0.7
    ratios = np.exp(logs[:, :1] + shares * np.diff(logs))
    roundest = 0.8 if to_fit else interpolated.ROUNDEST
    return ratios[:, ratios[0] < roundest * as_beads(kind, ratios).largest_toe_radius][:, :count]


def solved(shape):
    found = stress_concentration(shape)
    paths = [np.interp(STATIONS, found.paths[n].depth, found.paths[n].normal) for n in LOADS]
    return np.concatenate([[found.kt[name] for name in LOADS], *paths])


def samples(kind):
    ratios = random_ratios(kind, 1500 if kind in BUTTS else 4000, 1, to_fit=True)
    with Pool() as pool:
        found = pool.map(solved, [Shape(kind, 1.0, *bead) for bead in ratios.T.tolist()], 20)
    return ratios, np.transpose(found)


def fitted(kind, ratios, found):
    terms = interpolated.terms(interpolated.scaled(kind, ratios), 11 if kind in BUTTS else 9).T
    kt, paths = found[:2], found[2:].reshape(2, len(STATIONS), -1)
    shapes = (paths / interpolated.path_scales(kt, ratios[0])).reshape(-1, len(terms)).T
    modes = np.linalg.svd(shapes, full_matrices=False)[2][:MODES]
    coefficients = np.linalg.lstsq(terms, np.hstack([np.log(kt.T), shapes @ modes.T]))[0]
    parts = {"kt": coefficients[:, :2], "weights": coefficients[:, 2:], "modes": modes}
    return {f"{kind} {name}": values.astype(np.float32) for name, values in parts.items()}


def errors(kind, count, seed=2):
    """In percent, of Kt, of Kt in bending and of the life, on beads that the fit has not seen."""
    random, ratios = np.random.default_rng(seed), random_ratios(kind, count, seed)
    t = random.uniform(6, 40, count)
    names = ["cap_width"] if kind in BUTTS else ["leg_length", "attachment_thickness"]
    columns = {"thickness": t, "toe_radius": ratios[0] * t, "flank_angle": ratios[1]}
    columns |= dict(zip(names, ratios[2:] * t, strict=True))
    columns["stress_range"] = random.uniform(80, 300, count)
    columns["load.bending.stress_range"] = random.uniform(0, 40, count)
    keys = {"type": kind, "yield_strength": 355, "condition": "as-welded", "method": "total-life"}
    keys |= {"stress_ratio": 0.1, "load.bending.stress_ratio": 0.1}
    with tempfile.TemporaryDirectory() as folder:
        with (table := Path(folder) / "beads.csv").open("w", newline="") as file:
            csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])
        quick, slow = (
            weldfat.run("life", overrides=keys | more, table=table)
            for more in ({}, {"mesh_edges": 12})
        )
    assert set(slow.values("kt_method")) == {"fe"}
    assert set(quick.values("kt_method")) == {"interpolated"}
    return [100 * (quick.column(f) / slow.column(f) - 1) for f in ("kt", "kt_bending", "cycles")]


if __name__ == "__main__":
    if "fit" in sys.argv:
        fits = [fitted(kind, *samples(kind)) for kind in interpolated.RANGES]
        np.savez(FILE, **{name: values for fit in fits for name, values in fit.items()})
    print("| Joint | Kt, % | Kt in bending, % | Life, % |")
    for kind in interpolated.RANGES:
        cells = (f"{e.min():+.2f} to {e.max():+.2f}" for e in errors(kind, 125))
        print(f"| `{kind}` | {' | '.join(cells)} |")
