"""`total-life` as it is shipped, against tests that it was not fitted to, and beside IIW."""

import tempfile
from pathlib import Path

import numpy as np

import weldfat
from tests.validation.data import read_rows
from tests.validation.series import Series, steel_series

LONG = 2e6  # cycles
CLASSES = {"butt": 90, "cruciform": 80, "longitudinal-attachment": 71}
_USUAL = {"condition": "as-welded", "yield_strength": 355, "thickness": 10, "stress_ratio": 0.1}
_IN_A_PASS = 5e4  # cycles of the Gaussian spectrum, whose length the data do not give
_BLOCKS = 100
_LIVES = np.geomspace(1e4, 1e8, 41)


def _strengths(keys, lives):
    settings = keys | {"curve_cycles": list(lives)}
    return weldfat.run("sn-curve", overrides=settings, methods="total-life")


def iiw_range(detail, cycles):
    """IIW's design curve, with its knee at 1e7 cycles."""
    slope = np.where(cycles > 1e7, 22, 3)
    return detail * (2e6 / 1e7) ** (1 / 3) * (1e7 / cycles) ** (1 / slope)


def beside_iiw():
    yield "| As welded, 10 mm, R = 0.1 | Median | 97.7 % | IIW's design curve |\n|---|---|---|---|"
    for kind, detail in CLASSES.items():
        median, design = (
            _strengths(_USUAL | {"type": kind, "survival": survival}, [1e7])[0]["stress_range"]
            for survival in (0.5, 0.977)
        )
        code = f"{iiw_range(detail, 1e7):.0f} (class {detail})"
        yield f"| `{kind}` | {median:.0f} | {design:.0f} | {code} |"


def long_life_tests():
    return Series(read_rows("weld-long-lives.csv"))


def long_life_errors():
    """In log strength, of the failures past 2e6 cycles."""
    tests = long_life_tests()
    table = tests.table(required_cycles=tests.cycles)
    margins = weldfat.run("life", table=table, methods="total-life").column("stress_margin")
    return np.log10(margins[~tests.runout & (tests.cycles > LONG)])


def _write_gaussian(path, largest, ratio):
    """Of n cycles, n^(1 - x^2) exceed x times the largest range. All have that one's mean."""
    edges = np.linspace(1, 0, _BLOCKS + 1)
    counts = np.diff(_IN_A_PASS ** (1 - edges**2), prepend=0)
    ranges = largest * np.append(1, (edges[:-1] + edges[1:]) / 2)
    mean = largest * (1 + ratio) / (1 - ratio) / 2
    blocks = np.column_stack([mean + ranges / 2, mean - ranges / 2, counts])
    np.savetxt(path, blocks, delimiter=",", header="max,min,count", comments="")


def spectrum_errors():
    """In log strength, of the failures under a Gaussian spectrum."""
    errors = []
    with tempfile.TemporaryDirectory() as folder:
        for number, row in enumerate(read_rows("weld-spectrum-tests.csv")):
            if row["spectrum"] != "gaussian" or row["runout"] == "1":
                continue
            spectrum = Path(folder) / f"{number}.csv"
            _write_gaussian(spectrum, float(row["stress_range"]), float(row["stress_ratio"]))
            load = "load" if row["loading"] == "axial" else "load.bending"
            keys = _joint(row) | {f"{load}.spectrum": spectrum, "required_cycles": row["cycles"]}
            (result,) = weldfat.run("life", overrides=keys, methods="total-life")
            errors.append(np.log10(result["stress_margin"]))
    return np.array(errors)


def _joint(row):
    names = "type", "treatment", "condition", "thickness", "yield_strength", "tensile_strength"
    return {name: row[name] for name in names if row[name]}


def table():
    yield "| Tests | Failures | Bias in log strength | rms error | Aim |\n|---|---|---|---|---|"
    checks = (
        ("Past 2e6 cycles", long_life_errors(), "A bias within 0.05"),
        ("Under a Gaussian spectrum", spectrum_errors(), "An rms error of 0.12 or less"),
    )
    for name, errors, aim in checks:
        rms = np.sqrt(np.mean(errors**2))
        yield f"| {name} | {len(errors)} | {errors.mean():+.3f} | {rms:.3f} | {aim} |"


def _panel(axes, tests, chosen, keys, title):
    curve = _strengths(keys, _LIVES)
    band = curve.column("lower_stress_range"), curve.column("upper_stress_range")
    axes.fill_between(_LIVES, *band, color="#0072B2", alpha=0.15, label="95 % to 5 % survival")
    axes.loglog(_LIVES, curve.column("stress_range"), color="#0072B2", label="Median")
    code = iiw_range(CLASSES[keys["type"]], _LIVES)
    axes.loglog(_LIVES, code, "k--", linewidth=1, label="IIW's design curve")
    for own, marker, name in ((~tests.runout, "o", "Failure"), (tests.runout, ">", "Run-out")):
        points = np.minimum(tests.cycles, _LIVES[-1])[chosen & own]
        style = {"color": "#D55E00", "markersize": 3 if name == "Failure" else 5, "alpha": 0.6}
        face = {"markerfacecolor": "none"} if name == "Run-out" else {}
        axes.plot(points, tests.stress_range[chosen & own], marker, label=name, **style, **face)
    axes.set(title=title, xlim=(1e4, 1.15e8), ylim=(20, 700))
    ticks = [20, 50, 100, 200, 500]
    axes.set_yticks(ticks, map(str, ticks))
    axes.tick_params(which="minor", labelleft=False)


def draw(path):
    """Above are tests that were fitted to, and below those that were not."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from weldfat.output.plots.style import STYLE

    tests = steel_series()
    is_usual = (tests.treatment == "none") & (tests.condition == "as-welded")
    is_usual &= (tests.loading == "axial") & (np.abs(tests.stress_ratio - 0.1) <= 0.15)
    is_usual &= (tests.thickness >= 6) & (tests.thickness <= 16)
    others = long_life_tests()
    with rc_context(STYLE):
        figure = Figure(figsize=(12, 7.5), layout="constrained")
        above, below = figure.subplots(2, 3, sharex=True, sharey=True)
        for axes, kind in zip(above, CLASSES, strict=True):
            title = f"Fitted to: {kind}\nas-welded, 6 to 16 mm, R near 0.1"
            _panel(axes, tests, is_usual & (tests.type == kind), _USUAL | {"type": kind}, title)
        for axes, kind in zip(below, np.unique(others.kind), strict=False):
            row = others.rows[np.argmax(others.kind == kind)]
            keys = _joint(row) | {"stress_ratio": row["stress_ratio"]}
            title = f"Not fitted to: {row['type']}\n{row['condition']}, "
            title += f"{float(row['thickness']):g} mm, R = {float(row['stress_ratio']):g}"
            _panel(axes, others, others.kind == kind, keys, title)
        above[0].legend(loc="lower left")
        figure.supxlabel("Life (cycles)", fontsize="medium")
        figure.supylabel("Stress range (MPa)", fontsize="medium")
        figure.savefig(path, dpi=85, metadata={"Software": None})
