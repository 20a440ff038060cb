"""Good sites quickly: add the best one at a time, then swap while that helps (Teitz and Bart, Whitaker)."""

import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices, Mask
from goldenhour_host.planning.location.problem import Budget


def total(cost: Floats, sites: Indices) -> float:
    return float(cost[sites].min(axis=0).sum())


def add_greedily(cost: Floats, sites: Indices, count: int) -> Indices:
    """Bring `sites` up to `count`, each time with the one that saves most."""
    chosen = list(sites)
    nearest = cost[sites].min(axis=0, initial=np.inf)
    while len(chosen) < count:
        totals = np.minimum(cost, nearest).sum(axis=1)
        totals[chosen] = np.inf
        chosen.append(totals.argmin())
        nearest = np.minimum(nearest, cost[chosen[-1]])
    return np.array(chosen, dtype=np.intp)


def swap_until_stuck(cost: Floats, sites: Indices, kept: Mask, budget: Budget) -> Indices:
    """Make the best exchange of a chosen site for another until none saves anything."""
    sites = sites.copy()
    while not budget.spent:
        after = _totals_after_swaps(cost, sites)
        after[sites] = np.inf
        after[:, kept[sites]] = np.inf
        entering, leaving = np.unravel_index(after.argmin(), after.shape)
        if after[entering, leaving] >= total(cost, sites) * (1 - 1e-12):
            break
        sites[leaving] = entering
    return sites


def _totals_after_swaps(cost: Floats, sites: Indices) -> Floats:
    """The total cost with each site (rows) in the place of each chosen one (columns)."""
    if len(sites) == 1:
        alone: Floats = cost.sum(axis=1, keepdims=True)
        return alone
    chosen = cost[sites]
    serving = chosen.argmin(axis=0)
    first, second = np.partition(chosen, 1, axis=0)[:2]
    with_entering = np.zeros(len(cost))
    loss = np.zeros((len(cost), len(sites)))
    for leaving in range(len(sites)):
        served = np.flatnonzero(serving == leaving)
        theirs = cost.take(served, axis=1)
        staying = np.minimum(theirs, first[served]).sum(axis=1)
        with_entering += staying
        loss[:, leaving] = np.minimum(theirs, second[served]).sum(axis=1) - staying
    return with_entering[:, None] + loss
