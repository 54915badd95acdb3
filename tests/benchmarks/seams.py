"""Seams of an FE model, beside pyLife's counter. Run: python -m tests.benchmarks.seams"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from tests import models
from tests.benchmarks.timing import WELDFAT, Process, race, report

MODEL = """
model.file = "{name}.frd"
model.length_unit = "mm"
model.stress_unit = "MPa"
model.seam = [{{near = [12, 8, 0]{spacing}}}]
"""
CHECK = """
model.load = [{loads}]
joint.type = "tee"
analysis.method = "design-curve"
design_curve.code = "iiw"
"""
# The loop is handed each point's stresses, which weldfat has to find in the model.
LOOP = """
import sys, numpy as np
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
folder = sys.argv[1]
loads = np.loadtxt(folder + "/loads.csv", delimiter=",", skiprows=1).T.copy()
unit = np.genfromtxt(folder + "/unit.csv", delimiter=",", names=True, usecols=range(15, 19))
membrane, bending, shear = (
    unit[name + "_stress"].reshape(-1, 6) for name in ("membrane", "bending", "shear")
)

def damage(signal, fat, slope, knee):
    counter = FourPointDetector(recorder=LoopValueRecorder()).process(signal)
    ranges = np.abs(counter.recorder.values_from - counter.recorder.values_to)
    ranges = np.append(ranges, np.ptp(signal)) / (fat * (2e6 / knee) ** (1 / slope))
    return (ranges ** np.where(ranges > 1, slope, 2 * slope - 1)).sum() / knee

for m, b, s in zip(membrane, bending, shear):
    normal, twist = (1.2 * m + b) @ loads, s @ loads
    limit = 1 if abs(np.corrcoef(normal, twist)[0, 1]) > 0.99 else 0.5
    print((damage(normal, 100, 3, 1e7) ** (2 / 3) + damage(twist, 80, 5, 1e8) ** (2 / 5)) / limit)
"""
READ = """
import pathlib, sys
from weldfat.readers.models.model import read_solution
read_solution(pathlib.Path(sys.argv[1]))
"""


def histories(folder):
    random = np.random.default_rng(1)
    nodes, cells = models.tee(ys=np.linspace(0, 400, 101))
    # Each stress changes by about 1 % of its peak from one point to the next.
    lengths, shifts = random.uniform(10, 30, (6, 3, 1)), random.uniform(0, 6, (6, 3, 1))
    waves = 10 * np.cos(nodes[:, 1] / lengths + shifts)
    steps = [models.plate_stress(nodes, *parts) for parts in waves]
    (folder / "six.frd").write_text(models.frd(nodes, cells, steps))
    noise = [np.convolve(random.normal(0, 0.5, 100_000), np.ones(3), "same") for _ in steps]
    np.savetxt(
        folder / "loads.csv", np.transpose(noise), "%.4f", ",", header="a,b,c,d,e,f", comments=""
    )
    loads = ", ".join(f'{{step = {n}, history = "loads.csv", column = {n}}}' for n in range(1, 7))
    case = MODEL.format(name="six", spacing=", spacing = 0.1999") + CHECK.format(loads=loads)
    (path := folder / "six.toml").write_text(case)
    Process(WELDFAT, "hot-spot", path, "-o", folder / "unit.csv")()
    life = Process(WELDFAT, "life", path, "-o", folder / "lives.csv")
    verdict = Process(*life.command, "--set", "required_cycles=1e4")
    ours, judged, theirs = race(
        life, verdict, Process(sys.executable, "-c", LOOP, folder), rounds=2
    )
    what = "2,000 points, six channels of 1e5"
    report(
        f"{what}: pyLife loop / weldfat", theirs / ours, "x", at_least=1.5, detail=f"{ours:.1f} s"
    )
    report("  with a required life", theirs / judged, "x", detail=f"{judged:.1f} s")
    report("  memory", verdict.megabytes, "MB", at_most=1000)


def large_models(folder):
    times = []
    for name, width in (("small", 68), ("large", 680)):
        nodes, cells = models.tee(np.arange(16, 44, 4), 4 * np.arange(width), layers=6)
        steps = [models.plate_stress(nodes, 100), models.plate_stress(nodes, 0, 100)]
        (folder / f"{name}.frd").write_text(models.frd(nodes, cells, steps))
        (case := folder / f"{name}.toml").write_text(MODEL.format(name=name, spacing=""))
        run = Process(WELDFAT, "hot-spot", case, "-o", folder / "out.csv")
        times.append(
            race(run, Process(sys.executable, "-c", READ, folder / f"{name}.frd"), rounds=2)
        )
    (small, _), (large, read) = times
    detail = f"{large:.1f} s, {run.megabytes:.0f} MB"
    report(
        f"hot-spot on {len(nodes):,} nodes / reading them",
        large / read,
        "x",
        at_most=5,
        detail=detail,
    )
    report("  over a tenth of the nodes", large / small, "x", at_most=15)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as place:
        histories(Path(place))
        large_models(Path(place))
