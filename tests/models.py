"""Made-up finite-element results, and the shipped one. Remake that: python -m tests.models"""

import gzip
import re
import subprocess
import tempfile
from itertools import pairwise, product
from pathlib import Path

import numpy as np

from weldfat.core.seams.elements import BRICK

PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
SOLVER_ORDER = [*range(12), *range(16, 20), *range(12, 16)]  # which is VTK's too


def bricks(xs, ys, zs):
    """The nodes of each 20-node brick of a grid."""
    spans = np.array(list(product(*(pairwise(axis) for axis in (xs, ys, zs)))), float)
    return spans[:, None, :, 0] + (BRICK.nodes + 1) / 2 * np.diff(spans)[:, None, :, 0]


def joined(*parts):
    points = np.round(np.concatenate(parts).reshape(-1, 3), 7) + 0.0
    nodes, index = np.unique(points, axis=0, return_inverse=True)
    return nodes, index.reshape(-1, 20)


def tee(reach=(16, 20, 24, 28, 36), ys=(0, 4, 8), layers=2):
    """A plate of 10 below z = 0, and on it a stiffener of 10 whose toes are at x = -12 and 12."""
    middle = np.linspace(-12, 12, 7)
    plate = bricks([*-np.array(reach[::-1]), *middle, *reach], ys, np.linspace(-10, 0, layers + 1))
    stiffener = bricks(middle, ys, [0, 3.5, 7, 11, 16, 24, 40])
    stiffener[..., 0] *= np.interp(stiffener[..., 2], [0, 7], [1, 5 / 12])
    return joined(plate, stiffener)


def shell_tee():
    """The same without a weld, as CalculiX expands shells. The last 14 bricks stand upright."""
    plate = joined(bricks(np.linspace(-32, 32, 17), (0, 4, 8), (-10, 0)))
    upright = joined(bricks((0, 4, 8), np.linspace(-5, 23, 8), (-5, 5)))
    nodes = np.vstack([plate[0], upright[0][:, [2, 0, 1]]])
    return nodes, np.vstack([plate[1], upright[1] + len(plate[0])])


def plate_stress(nodes, membrane=0.0, bending=0.0, shear=0.0):
    """Tensors in that plate, by node. The values may vary from node to node."""
    stress = np.zeros((len(nodes), 3, 3))
    stress[:, 0, 0] = membrane + bending * (nodes[:, 2] + 5) / 5
    stress[:, 0, 1] = stress[:, 1, 0] = shear
    return stress


def components(tensors):
    return np.column_stack([tensors[:, i, j] for i, j in PAIRS])


def frd(nodes, cells, steps, seed=0, analysis=0):
    """The text of a result file, with its nodes numbered at random."""
    numbers = np.random.default_rng(seed).permutation(len(nodes)) + 1

    def block(key, count, kind=""):
        return f"{key:>6}{count:30}{kind:>22}{1:16}"

    def rows(values):
        form = " -1%10d" + "%12.5E" * values.shape[1]
        return [form % tuple(row) for row in np.column_stack([numbers, values]).tolist()]

    lines = ["    1C", block("2C", len(nodes)), *rows(nodes), " -3", block("3C", len(cells))]
    form = " -1%10d    4    0    1" + ("\n -2" + "%10d" * 10) * 2
    lines += [form % (n, *own) for n, own in enumerate(numbers[cells].tolist(), 1)]
    for tensors in steps:
        lines += [" -3", block("100C", len(nodes), analysis), " -4  STRESS      6    1"]
        lines += [f" -5  S{name}         1    4" for name in ("XX", "YY", "ZZ", "XY", "YZ", "ZX")]
        lines += rows(components(tensors))
    return "\n".join([*lines, " -3", " 9999", ""])


def solve_stiffener(path):
    """A plate of 200 x 80, clamped at one end. Step 1 pulls its other end with 80 kN, and step 2
    pushes a corner of the stiffener along it with 1 kN."""
    nodes, cells = tee((16, 20, 24, 28, 34, 44, 60, 80, 100), np.linspace(0, 80, 9), 3)
    x, y, z = nodes.T
    lines = ["*NODE", *(f"{n},{a:g},{b:g},{c:g}" for n, (a, b, c) in enumerate(nodes, 1))]
    lines.append("*ELEMENT,TYPE=C3D20R,ELSET=ALL")
    for number, own in enumerate((cells[:, SOLVER_ORDER] + 1).tolist(), 1):
        lines += [",".join(map(str, [number, *own[:15], ""])), ",".join(map(str, own[15:]))]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", "210000,0.3"]
    lines += ["*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL", "*BOUNDARY"]
    lines += [f"{n + 1},1,3" for n in np.flatnonzero(x == -100)]
    lines += [f"{n + 1},3,3" for n in np.flatnonzero((x == 100) & (z == -5))]
    pulled = [f"{n + 1},P4,-100" for n in np.flatnonzero(x[cells].max(axis=1) == 100)]
    corner = np.flatnonzero((z == 40) & (y <= 10))
    pushed = [f"{n + 1},1,{1000 / len(corner):g}" for n in corner]
    for loads in (["*DLOAD", *pulled], ["*DLOAD,OP=NEW", "*CLOAD", *pushed]):
        lines += ["*STEP", "*STATIC", *loads, "*EL FILE", "S,NOE", "*END STEP"]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "job.inp").write_text("\n".join(lines) + "\n")
        subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
        text = (Path(folder) / "job.frd").read_bytes()
    path.write_bytes(gzip.compress(re.sub(rb"(?m)^    1U.*\n", b"", text), mtime=0))


if __name__ == "__main__":
    solve_stiffener(Path(__file__).parent.parent / "cases" / "stiffener.frd.gz")
