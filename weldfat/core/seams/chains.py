"""Edges of a mesh, joined into lines."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints

_CORNER_COSINE = np.cos(np.radians(60))  # A chain ends where it would turn by more than this.


class Link(NamedTuple):
    """One edge of a chain. It is backwards if the chain passes from its end to its start."""

    edge: int
    is_backwards: bool


def chains(ends: Ints, along: Floats) -> list[list[Link]]:
    """Join edges into chains, each of which runs until it branches or turns a corner.

    `ends` has the start node and the end node of each edge, and `along` its unit direction.
    """
    nodes_of_edge = ends.tolist()
    successors = _successors(nodes_of_edge, along)
    entries = [(edge, node) for edge, nodes in enumerate(nodes_of_edge) for node in nodes]
    free_ends = [entry for entry in entries if entry not in successors]
    # Open chains are followed from a free end first. The edges that remain form loops.
    joined_ends = [entry for entry in entries if entry in successors]

    found = []
    used = set()
    for edge, node in free_ends + joined_ends:
        chain = []
        while edge not in used:
            used.add(edge)
            start, end = nodes_of_edge[edge]
            is_backwards = start != node
            chain.append(Link(edge, is_backwards))
            node = start if is_backwards else end
            if (edge, node) not in successors:
                break
            edge = successors[edge, node]
        if chain:
            found.append(chain)
    return found


def _successors(nodes_of_edge: list[list[int]], along: Floats) -> dict[tuple[int, int], int]:
    """For an edge and one of its nodes, the edge that carries on there without a corner."""
    edges_at_node = defaultdict(list)
    for edge, nodes in enumerate(nodes_of_edge):
        for node in nodes:
            edges_at_node[node].append(edge)

    successors = {}
    for node, edges in edges_at_node.items():
        if len(edges) != 2:
            continue
        one, other = edges
        one_ends_here = nodes_of_edge[one][1] == node
        other_starts_here = nodes_of_edge[other][0] == node
        sense = 1 if one_ends_here == other_starts_here else -1
        if sense * along[one] @ along[other] > _CORNER_COSINE:
            successors[one, node] = other
            successors[other, node] = one
    return successors


def chain_points(edge_points: Floats, chain: list[Link]) -> Floats:
    """The points along a chain, from the start, middle and end point of every edge.

    `edge_points` has the shape (edges, 3, 3). A chain of n edges has 2 n + 1 points.
    """
    points = edge_points[[link.edge for link in chain]]
    is_backwards = [link.is_backwards for link in chain]
    points[is_backwards] = points[is_backwards, ::-1]
    starts_and_middles = points[:, :2].reshape(-1, 3)
    last_end = points[-1, 2:]
    return np.vstack([starts_and_middles, last_end])
