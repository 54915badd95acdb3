"""Edges of a mesh, joined into lines."""

from collections import defaultdict

import numpy as np

from weldfat.core.arrays import Floats, Ints

_CORNER = np.cos(np.radians(60))


def chains(ends: Ints, along: Floats) -> list[tuple[list[int], list[bool]]]:
    """Edges in order, each with whether it runs backwards, until they branch or turn a corner."""
    pairs, at_node = ends.tolist(), defaultdict(list)
    for edge, pair in enumerate(pairs):
        for node in pair:
            at_node[node].append(edge)
    across: dict[tuple[int, int], int] = {}
    for node, (one, other) in (item for item in at_node.items() if len(item[1]) == 2):
        sense = 1 if (pairs[one][1] == node) == (pairs[other][0] == node) else -1
        if sense * along[one] @ along[other] > _CORNER:
            across[one, node], across[other, node] = other, one
    starts = [(edge, node) for edge, pair in enumerate(pairs) for node in pair]
    found, seen = [], set()
    for edge, node in sorted(starts, key=across.__contains__):  # ends first, then loops
        chain, backwards = [], []
        while edge >= 0 and edge not in seen:
            seen.add(edge)
            chain.append(edge)
            backwards.append(pairs[edge][0] != node)
            node = pairs[edge][not backwards[-1]]
            edge = across.get((edge, node), -1)
        found += [(chain, backwards)] * bool(chain)
    return found


def strung(values: Floats, chain: list[int], backwards: list[bool]) -> Floats:
    """What edges have at their start, middle and end, along a chain of them."""
    own = values[chain]
    own[backwards] = own[backwards, ::-1]
    return np.vstack([own[:, :2].reshape(-1, 3), own[-1, 2:]])
