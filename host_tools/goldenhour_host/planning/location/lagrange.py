"""The p-median's Lagrangian bound, and the sites that it rules in or out (Beasley).

Give each demand point a price in place of the rule that one site serves it. A site is then worth what it undercuts
the prices by, the best p sites are found by sorting, and any prices give a lower bound.
"""

from typing import NamedTuple

import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices, Mask
from goldenhour_host.planning.location.problem import Budget


class Relaxation(NamedTuple):
    bound: float
    prices: Floats
    worth: Floats
    """What opening each site adds to the bound: zero or less."""
    sites: Indices

    def bounds_if_changed(self, kept: Mask) -> Floats:
        """For each site, the bound when it is closed if it is in `sites`, and opened if it is not."""
        inside = np.isin(np.arange(len(kept)), self.sites)
        best_outside = self.worth[~inside].min(initial=np.inf)
        worst_inside = self.worth[inside & ~kept].max(initial=-np.inf)
        rise: Floats = np.where(inside, best_outside - self.worth, self.worth - worst_inside)
        return self.bound + rise


class Effort(NamedTuple):
    steps: int
    patience: int
    """Steps without a better bound before the step length halves."""


def relax(
    cost: Floats, count: int, kept: Mask, prices: Floats, *, best: float, enough: float, effort: Effort, budget: Budget
) -> Relaxation:
    """Raise the bound towards the `best` known cost by deflected subgradient steps; stop once it passes `enough`."""
    scratch = np.empty_like(cost)
    highest = current = _at_prices(cost, count, kept, prices, scratch)
    direction = np.zeros_like(prices)
    length, stalled = 1.5, 0
    for _ in range(effort.steps):
        if highest.bound > enough or length < 1e-4 or budget.spent:
            break
        unserved = 1 - (cost[current.sites] < current.prices).sum(axis=0)
        if not unserved.any():
            break
        direction = unserved + 0.7 * direction
        step = length * (best - current.bound) / max(float(np.square(direction).sum()), 1.0)
        current = _at_prices(cost, count, kept, np.maximum(current.prices + step * direction, 0), scratch)
        if current.bound > highest.bound:
            highest, stalled = current, 0
        elif (stalled := stalled + 1) >= effort.patience:
            length, stalled = length / 2, 0
    return highest


def _at_prices(cost: Floats, count: int, kept: Mask, prices: Floats, scratch: Floats) -> Relaxation:
    all_prices = prices.sum()
    worth = np.minimum(cost, prices, out=scratch).sum(axis=1) - all_prices
    sites = np.argpartition(np.where(kept, -np.inf, worth), count - 1)[:count]
    return Relaxation(float(all_prices + worth[sites].sum()), prices, worth, sites)
