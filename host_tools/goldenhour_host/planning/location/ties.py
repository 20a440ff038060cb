"""Covering models have many equally good answers. Among them, prefer the one with the least mean cost."""

import numpy as np

from goldenhour_host.planning.arrays import Indices, Mask
from goldenhour_host.planning.location.problem import Budget, Problem
from goldenhour_host.planning.location.swaps import add_greedily, swap_until_stuck


def shorten_journeys(
    problem: Problem, sites: Indices, count: int, within: float, must_reach: Mask, budget: Budget
) -> Indices:
    """`count` sites, no costlier than `sites`, that still have the points of `must_reach` within reach."""
    budget.progress("shortening journeys")
    cost = problem.weighted_cost()
    cost[(problem.cost > within) & must_reach] = cost.max(axis=0).sum() + 1
    return np.sort(swap_until_stuck(cost, add_greedily(cost, sites, count), problem.kept, budget))
