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
    return Swaps(cost, kept).until_stuck(sites, budget)


class Swaps:
    """Keeps its sums from one choice of sites to the next, and redoes only those near a change."""

    def __init__(self, cost: Floats, kept: Mask) -> None:
        self._cost = cost
        self._by_point = np.ascontiguousarray(cost.T)
        self._kept = kept
        self._sums: dict[int, tuple[bytes, Floats, Floats]] = {}

    def until_stuck(self, sites: Indices, budget: Budget) -> Indices:
        """Make the best exchange of a chosen site for another until none saves anything."""
        sites = sites.copy()
        while not budget.spent:
            after = self._totals_after(sites)
            after[:, sites] = np.inf
            after[self._kept[sites]] = np.inf
            leaving, entering = np.unravel_index(after.argmin(), after.shape)
            if after[leaving, entering] >= total(self._cost, sites) * (1 - 1e-12):
                break
            sites[leaving] = entering
        return sites

    def _totals_after(self, sites: Indices) -> Floats:
        """The total cost with each chosen site (rows) giving way to each other one (columns)."""
        chosen = np.vstack([self._cost[sites], np.full(self._cost.shape[1], np.inf)])
        serving = chosen.argmin(axis=0)
        first, second = np.partition(chosen, 1, axis=0)[:2]
        sums = [
            self._sums_of(site, np.flatnonzero(serving == index), first, second) for index, site in enumerate(sites)
        ]
        staying, leaving = map(np.array, zip(*sums, strict=True))
        totals: Floats = staying.sum(axis=0) - staying + leaving
        return totals

    def _sums_of(self, site: int, served: Indices, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """What the points that a site serves would cost with each other site open, if it stays and if it leaves."""
        state = served.tobytes() + second[served].tobytes()
        if site not in self._sums or self._sums[site][0] != state:
            theirs = self._by_point[served]
            staying, leaving = (np.minimum(theirs, limit[served, None]).sum(axis=0) for limit in (first, second))
            self._sums[site] = state, staying, leaving
        return self._sums[site][1:]
