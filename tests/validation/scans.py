"""Kt of noisy scans against that of their clean contours. Run: python -m tests.validation.scans"""

import tempfile
from multiprocessing import Pool
from pathlib import Path

import numpy as np

import weldfat
from tests.scans import arc, contour, spoilt, text

FAULTS = {
    "Noise of 0.003 mm": {"noise": 0.003},
    "Noise of 0.01 mm": {"noise": 0.01},
    "Noise of 0.03 mm": {"noise": 0.03},
    "Noise of 0.005 mm, and ripples of 0.01 mm": {"noise": 0.005, "rough": 0.01},
}


def random_fillet(seed):
    """Plain, kinked, convex or undercut, with a point every 0.03 mm."""
    draw = np.random.default_rng(seed).uniform
    radius, angle, dip = np.exp(draw(np.log(0.25), np.log(3))), draw(25, 60), draw(5, 25)
    toe = [
        [arc(radius, angle), (8, 0)],
        [arc(radius, angle), (draw(0.7, 2), 0), arc(0.5, 20), (5, 0)],
        [arc(radius, angle + 15), arc(10, -35)],
        [arc(1, -dip), (0.2, 0), arc(radius, dip + angle), (8, 0)],
    ][seed % 4]
    return contour((12, 0), *toe, arc(1, 90 - sum(turn for _, turn in toe)), (4, 0), step=0.03)


def kts(seed):
    clean = random_fillet(seed)
    with tempfile.TemporaryDirectory() as folder:
        found, file = [], Path(folder) / "scan.csv"
        for points in (clean, *(spoilt(clean, seed, **faults) for faults in FAULTS.values())):
            file.write_text(text(points))
            keys = {"type": "tee", "thickness": 10, "yield_strength": 355, "profile": file}
            try:
                found.append(weldfat.run("kf", overrides=keys)[0]["kt"])
            except weldfat.InputError as error:
                print(seed, error)
                found.append(np.nan)
        return found


if __name__ == "__main__":
    with Pool() as pool:
        clean, *others = np.transpose(pool.map(kts, range(60)))
    print("| Scan | Kt over the clean contour's: median | 5 % to 95 % | Correlation |")
    for name, noisy in zip(FAULTS, others, strict=True):
        read = np.isfinite(noisy)
        low, median, high = np.percentile((noisy / clean)[read], [5, 50, 95])
        correlation = np.corrcoef(clean[read], noisy[read])[0, 1]
        print(f"| {name} | {median:.2f} | {low:.2f} to {high:.2f} | {correlation:.2f} |")
