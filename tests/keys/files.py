"""The small files that the drawn cases name."""

import shutil
import sys
from pathlib import Path

import numpy as np

from tests import models
from tests.support import CASES

TEXTS = {
    "history.csv": "first,second\n10,20\n130,90\n40,30\n100,160\n20,10\n70,60\n",
    "pulses.csv": "stress\n10\n120\n40\n90\n20\n70\n",
    "heavy-pulses.csv": "stress\n15\n180\n60\n135\n30\n105\n",
    "spectrum.csv": "range,mean,count\n140,80,10\n90,60,100\n50,40,1000\n",
    "heavy-spectrum.csv": "range,mean,count\n175,100,10\n112.5,75,100\n62.5,50,1000\n",
    "psd.csv": "frequency (Hz),density (MPa2/Hz)\n8,1\n25,12\n60,12\n150,0.2\n",
    "heavy-psd.csv": "frequency (Hz),density (MPa2/Hz)\n8,2\n25,24\n60,24\n150,0.4\n",
    "tests.csv": "stress_range,cycles\n280,210000\n220,470000\n180,1450000\n",
    "poor-tests.csv": "stress_range,cycles\n280,105000\n220,235000\n180,725000\n",
    "marked-tests.csv": (
        "stress_range,cycles,first,second\n280,210000,a,a\n220,470000,a,b\n"
        "180,1450000,b,a\n160,2000000,b,b\n"
    ),
    "traverse.csv": "position,hardness_hb\n-20,150\n-8,190\n0,175\n8,190\n20,150\n",
    "soft-traverse.csv": "position,hardness_hb\n-20,130\n-8,160\n0,150\n8,160\n20,130\n",
    "left-toe.csv": "x,y,z\n-12,0,0\n-12,8,0\n",
    "on-the-plate.csv": "x,y,z\n32,0,0\n32,8,0\n",
    "right-toe.csv": "x,y,z\n12,0,0\n12,8,0\n",
}


def _model_text(factor):
    """A tee with two steps, whose stress changes along the seam and away from it."""
    nodes, cells = models.tee(reach=(16, 20, 24, 32, 40, 52))
    x, y, _ = nodes.T
    pulled = factor * (100 + y + x / 2 + x**2 / 50 + x**3 / 5000)
    steps = [
        models.plate_stress(nodes, membrane=pulled),
        models.plate_stress(nodes, membrane=10, bending=40 * factor),
    ]
    return models.frd(nodes, cells, steps)


def write_files(folder):
    for name, text in TEXTS.items():
        (folder / name).write_text(text)
    (folder / "tee.frd").write_text(_model_text(1))
    (folder / "heavy-tee.frd").write_text(_model_text(1.25))
    shutil.copy(CASES / "scan.csv", folder)
    scan = np.loadtxt(CASES / "scan.csv", delimiter=",", comments=("#", "x"))
    np.savetxt(folder / "large-scan.csv", 1.2 * scan, delimiter=",", fmt="%.4f")


if __name__ == "__main__":
    write_files(Path(sys.argv[1]))
