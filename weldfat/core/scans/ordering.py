"""A first path through a scanner's points, which may come in any order."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree
from scipy.spatial import Delaunay

from weldfat.core.arrays import Ints
from weldfat.core.faults import Fault, Unsolved
from weldfat.core.scans.curves import Points, as_pairs

FEWEST_POINTS = 20  # Fewer cannot show a plate, a toe and a face.

# The path takes one point from each small square. A large scan has larger squares.
_SMALLEST_SQUARE = 0.008  # mm
_SQUARES_PER_SPREAD = 1000

# A spike beyond an end of the contour shows as a long step among the first few.
_END_POINTS = 20  # So many give the usual step at an end.
_FEWEST_END_STEPS = 12
_FIRST_STEPS = 6
_LONG_STEP = 6  # usual steps
_SMOOTH_TURN = np.radians(8)


def main_path(points: Points) -> Points:
    """The contour's points from left to right, thinned and without most spikes.

    It is the way through most points in the shortest tree that joins them all. Spikes are twigs.
    """
    points = _thinned(points)
    if len(points) < FEWEST_POINTS:
        raise Unsolved(Fault.SHORT_PROFILE)
    path = points[_longest_way(points)]
    path = _trimmed(path)
    path = _trimmed(path[::-1])
    first = path[0]
    last = path[-1]
    starts_on_left = (first.real, first.imag) < (last.real, last.imag)
    return path if starts_on_left else path[::-1]


def _thinned(points: Points) -> Points:
    """One point of each small square."""
    spread = float(np.abs(points - points.mean()).std())
    size = max(_SMALLEST_SQUARE, spread / _SQUARES_PER_SPREAD)
    _, first_in_square = np.unique(np.round(points / size), return_index=True)
    return np.asarray(points[first_in_square])


def _neighbours(points: Points) -> Ints:
    """The two ends of each edge of Delaunay's triangles, which hold the shortest tree."""
    triangles = Delaunay(as_pairs(points - points.mean()), qhull_options="QJ").simplices
    edges = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1).reshape(-1, 2)
    return np.asarray(np.unique(np.sort(edges), axis=0))


def _longest_way(points: Points) -> list[int]:
    """The indices along the way of most steps in the shortest tree that joins the points."""
    pairs = _neighbours(points)
    lengths = np.abs(points[pairs[:, 0]] - points[pairs[:, 1]])
    tree = minimum_spanning_tree(coo_array((lengths, pairs.T), shape=(len(points), len(points))))
    # In a tree, the point furthest from any point is one end of the longest way.
    start = int(dijkstra(tree, directed=False, indices=0, unweighted=True).argmax())
    steps, predecessors = dijkstra(
        tree, directed=False, indices=start, return_predecessors=True, unweighted=True
    )
    order = [int(steps.argmax())]
    while order[-1] != start:
        order.append(predecessors[order[-1]])
    return order


def _trimmed(path: Points) -> Points:
    """The path without any spikes that lie beyond the contour's start."""
    steps = np.diff(path[:_END_POINTS])
    usual_step = np.median(np.abs(steps[len(steps) // 3 :]))
    long_steps = np.flatnonzero(np.abs(steps[:_FIRST_STEPS]) > _LONG_STEP * usual_step)
    if len(steps) < _FEWEST_END_STEPS or not len(long_steps):
        return path
    last_long = long_steps[-1]
    # A drawing's straight line is a long step too, but it runs smoothly into an arc.
    turns = np.abs(np.angle(steps[1:] / steps[:-1]))
    if turns[last_long : last_long + _FIRST_STEPS].max() < _SMOOTH_TURN:
        return path
    return path[last_long + 1 :]
