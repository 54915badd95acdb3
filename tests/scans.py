"""Made-up scans: drawn contours, spoilt as a scanner would. Remake the shipped one with
python -m tests.scans"""

from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter1d


def contour(*pieces, step=0.025):
    """From the far end of the plate. Each piece is a length, and the degrees that it turns by."""
    ends = np.cumsum([(0, 0), *pieces], axis=0)
    way = np.arange(0, ends[-1, 0], step / 50)
    points = np.cumsum(np.exp(1j * np.radians(np.interp(way, *ends.T)))) * step / 50
    return points[::50] - pieces[0][0]


def arc(radius, degrees):
    return radius * np.radians(abs(degrees)), degrees


def fillet(radius, angle=45, leg=8, plate=12, wall=4, step=0.025):
    face = leg / np.cos(np.radians(angle)) - radius * np.tan(np.radians(angle / 2))
    top = [(1e-6, 90 - angle), (wall, 0)] * bool(wall)
    return contour((plate, 0), arc(radius, angle), (face, 0), *top, step=step)


def butt(radius, other=None, step=0.025):
    """A cap of 16 by 2 mm, as balls of these radii roll over it."""
    left, right = (np.degrees(np.arccos((15 + r) / (17 + r))) for r in (radius, other or radius))
    toes = arc(radius, left), arc(other or radius, right)
    return contour((8, 0), toes[0], arc(17, -left - right), toes[1], (8, 0), step=step)


def spoilt(points, seed, noise=0.0, rough=0.0, turn=None, faults=True):
    """Turned, mirrored and shuffled, with a stretch that is scanned twice, and spikes."""
    random = np.random.default_rng(seed)
    if rough:
        ripples = gaussian_filter1d(random.normal(size=len(points)), 3)
        along = np.gradient(points)
        points = points + 1j * along / np.abs(along) * rough * ripples / ripples.std()
    if faults:
        start = random.integers(len(points) - len(points) // 8)
        twice = points[start : start + len(points) // 8]
        spikes = random.choice(points, 6) + random.uniform(0.3, 3, 6) * np.exp(
            6j * random.random(6)
        )
        points = np.concatenate([points, (twice[1:] + twice[:-1]) / 2, spikes])
    points = points + noise * (
        random.normal(size=len(points)) + 1j * random.normal(size=len(points))
    )
    if turn is None:
        turn = random.uniform(12, 78) + 90 * random.integers(4)
        points = points.conj() if random.random() < 0.5 else points
    return random.permutation(points * np.exp(1j * np.radians(turn)) + 40 - 7j)


def text(points, header="x,y"):
    return f"{header}\n" + "".join(f"{z.real:.7g},{z.imag:.7g}\n" for z in points)


if __name__ == "__main__":
    groove = arc(1, -20), (0.2, 0), arc(0.6, 60), (1.5, 0), arc(8, 12), (5, 0), arc(1, 38), (3, 0)
    scan = spoilt(contour((10, 0), *groove, step=0.03), 4, noise=0.004, turn=-40)
    scan = np.sort(scan).round(3)
    (Path(__file__).parent.parent / "cases" / "scan.csv").write_text(text(scan, "x [mm],y [mm]"))
