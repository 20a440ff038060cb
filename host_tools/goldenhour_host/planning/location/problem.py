"""What every location model takes and gives."""

import time
from dataclasses import dataclass

import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices, Mask
from goldenhour_host.planning.progress import Progress, quiet


@dataclass(frozen=True, eq=False)
class Problem:
    cost: Floats
    """A row per site, a column per demand point; inf where there is no way."""
    weight: Floats
    kept: Mask
    """The sites that must be chosen."""

    def nearest(self, sites: Indices) -> Floats:
        """Each demand point's cost from the best of these sites."""
        cost: Floats = self.cost[sites].min(axis=0, initial=np.inf)
        return cost

    def weighted_cost(self) -> Floats:
        """Weight × cost, where one point left with no way costs more than serving all the others at their worst."""
        way = np.isfinite(self.cost)
        weighted: Floats = np.where(way, self.cost, 0) * self.weight
        if not way.all():
            weighted[~way & (self.weight > 0)] = weighted.max(axis=0).sum() + 1
        return weighted


@dataclass(frozen=True, eq=False)
class Solution:
    sites: Indices
    objective: float
    bound: float
    """No choice of sites does better: a lower bound, or for maximal cover an upper one."""

    @property
    def optimal(self) -> bool:
        return abs(self.objective - self.bound) <= 1e-7 * max(abs(self.objective), 1e-6)


class Budget:
    """The time that a search has left, and who hears of its progress."""

    def __init__(self, seconds: float, progress: Progress = quiet) -> None:
        self._end = time.monotonic() + seconds
        self.progress = progress

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def spent(self) -> bool:
        return self.seconds_left == 0

    def part(self, share: float) -> "Budget":
        return Budget(self.seconds_left * share, self.progress)
