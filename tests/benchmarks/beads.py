"""`total-life` from the bead, beside a typed Kt. Run: python -m tests.benchmarks.beads"""

import compileall
import tempfile
from pathlib import Path

import numpy as np

import weldfat
from tests.benchmarks.timing import WELDFAT, Process, race, report

CASES = Path(__file__).parents[2] / "cases"
COMMON = """
material.yield_strength = 355
residual_stress.condition = "as-welded"
load = {stress_range = 150, stress_ratio = 0.1}
analysis.method = "total-life"
"""


def different_beads(path, count=20_000):
    draw = np.random.default_rng(1).uniform
    with path.open("w") as file:
        file.write("type,thickness,toe_radius,flank_angle,cap_width,leg_length,stress_range\n")
        for row in range(count):
            kind, t = ("butt", "tee", "cruciform")[row % 3], draw(6, 40)
            size = f"{t * draw(0.8, 2):.2f}," if kind == "butt" else f",{t * draw(0.5, 1.2):.2f}"
            toe = f"{draw(0.3, 3):.3f},{draw(20, 60):.1f}"
            file.write(f"{kind},{t:.2f},{toe},{size},{draw(80, 300):.1f}\n")


def one_bead(path, count=100_000):
    loads = np.random.default_rng(1).uniform((80, -1), (300, 0.5), (count, 2))
    np.savetxt(path, loads, "%.2f", ",", header="stress_range,stress_ratio", comments="")


def main(folder):
    compileall.compile_dir(Path(weldfat.__file__).parent, quiet=1)  # as an install does
    (case := folder / "case.toml").write_text(COMMON)
    different_beads(folder / "beads.csv")
    one_bead(folder / "loads.csv")
    typed = Process(WELDFAT, "life", CASES / "goo-yang-butt.toml")
    one = Process(WELDFAT, "life", CASES / "butt.toml")
    base, single = race(typed, one, rounds=21)
    report("One joint from a bead / a typed Kt", single / base, "x", at_most=1.5)
    for what, source, table, most in (
        ("20,000 different beads", case, "beads.csv", 25),
        ("100,000 rows of one bead", CASES / "butt.toml", "loads.csv", 30),
    ):
        run = Process(WELDFAT, "life", source, "--table", folder / table, "-o", folder / "out.csv")
        base, many = race(typed, run, rounds=3)
        report(f"{what} / a typed Kt", many / base, "x", at_most=most, detail=f"{many:.1f} s")
        report("  memory", run.megabytes, "MB", at_most=500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as place:
        main(Path(place))
