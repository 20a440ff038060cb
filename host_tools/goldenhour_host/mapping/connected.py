"""Which junctions can be reached from one another."""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.intp]


def strong_components(count: int, tails: Numbers, heads: Numbers) -> Numbers:
    """For each junction, one that stands for all those it can reach and return from (Kosaraju's two searches)."""
    backwards = _adjacency(count, heads, tails)
    labels = [-1] * count
    for root in reversed(_finishing_order(count, tails, heads)):
        if labels[root] < 0:
            _flood(root, labels, *backwards)
    return np.array(labels)


def reachable(count: int, tails: Numbers, heads: Numbers, start: int) -> NDArray[np.bool_]:
    labels = [-1] * count
    _flood(start, labels, *_adjacency(count, tails, heads))
    return np.array(labels) >= 0


def _flood(root: int, labels: list[int], first: list[int], neighbours: list[int]) -> None:
    labels[root] = root
    stack = [root]
    while stack:
        junction = stack.pop()
        for neighbour in neighbours[first[junction] : first[junction + 1]]:
            if labels[neighbour] < 0:
                labels[neighbour] = root
                stack.append(neighbour)


def _finishing_order(count: int, tails: Numbers, heads: Numbers) -> list[int]:
    first, neighbours = _adjacency(count, tails, heads)
    seen = [False] * count
    finished = []
    stack = list(range(count))
    while stack:
        junction = stack.pop()
        if junction < 0:
            finished.append(~junction)
        elif not seen[junction]:
            seen[junction] = True
            stack.append(~junction)  # Comes up again once all that it leads to is finished.
            stack += neighbours[first[junction] : first[junction + 1]]
    return finished


def _adjacency(count: int, tails: Numbers, heads: Numbers) -> tuple[list[int], list[int]]:
    order = tails.argsort()
    return tails[order].searchsorted(np.arange(count + 1)).tolist(), heads[order].tolist()
