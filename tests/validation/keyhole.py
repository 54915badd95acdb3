"""The SAE keyhole tests of Tucker and Bussa (1975) against `strain-life`."""

import json
from itertools import groupby

import numpy as np

import weldfat
from tests.validation.data import data_file

NAMES = (
    "fatigue_strength_coefficient",
    "fatigue_strength_exponent",
    "fatigue_ductility_coefficient",
    "fatigue_ductility_exponent",
    "cyclic_strength_coefficient",
    "cyclic_hardening_exponent",
)
STEELS = {
    "M": ("Man-Ten", (915, -0.095, 0.26, -0.47, 1200.6, 0.2)),
    "R": ("RQC-100", (1160, -0.075, 1.06, -0.75, 1131.6, 0.1)),
}
MPA_PER_NEWTON = 11.265e-3


def predict(steel, **load):
    keys = dict(zip(NAMES, STEELS[steel][1], strict=True))
    return weldfat.run(
        "life", overrides=keys | {"elastic_modulus": 203000, "kf": 3.12, "initial": 0} | load
    )[0]


def span(values):
    low, high = (f"{float(f'{value:.3g}'):,.0f}" for value in (min(values), max(values)))
    return low if low == high else f"{low} to {high}"


def summary(errors):
    errors = np.array(errors)
    within = np.count_nonzero(np.abs(errors) <= np.log10(3))
    return (
        f"Predicted over measured life averages {10 ** errors.mean():.2f}. The rms error in log N "
        f"is {np.sqrt(np.mean(errors**2)):.2f}; {within} of {len(errors)} are within a factor of 3."
    )


def constant_amplitude(tests):
    yield "| Steel | Load, kN | Predicted cycles | Measured, to fracture |"
    yield "|---|---|---|---|"
    errors = []
    for (steel, high, low), group in groupby(tests, lambda t: (t["mat"], t["Pmax"], t["Pmin"])):
        measured = [test["Nf_rev"] / 2 for test in group]
        cycles = predict(steel, max_stress=high * MPA_PER_NEWTON, min_stress=low * MPA_PER_NEWTON)[
            "cycles"
        ]
        errors += [np.log10(cycles / life) for life in measured]
        load = f"{low / 1e3:g} to {high / 1e3:g}"
        yield f"| {STEELS[steel][0]} | {load} | {span([cycles])} | {span(measured)} |"
    yield from ("", summary(errors))


def transmission(tests):
    yield "| Steel | Peak, kN | Predicted passes | Measured, to a 2.54 mm crack | To fracture |"
    yield "|---|---|---|---|---|"
    errors, history = [], data_file("sae-transmission.txt")
    chosen = (test for test in tests if test["history"] == "transmission")
    for (steel, peak), group in groupby(chosen, lambda t: (t["mat"], t["Pext"])):
        group = list(group)
        cracked = [test["K_init"] for test in group if test["K_init"]]
        repeats = predict(steel, history=history, scale=peak * MPA_PER_NEWTON / 999)["repeats"]
        errors += [np.log10(repeats / life) for life in cracked]
        lives = " | ".join(map(span, ([repeats], cracked, [test["K_f"] for test in group])))
        yield f"| {STEELS[steel][0]} | {peak / 1e3:g} | {lives} |"
    yield from ("", summary(errors))


def section():
    tests = json.loads(data_file("sae-keyhole-tests.json").read_text())
    yield from constant_amplitude(tests["ca"])
    yield ""
    yield from transmission(tests["va"])
