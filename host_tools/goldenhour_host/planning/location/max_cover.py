"""Maximal cover: the sites that have the most weight within reach, of one base or of two."""

import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices, Mask
from goldenhour_host.planning.location.median import solve_median
from goldenhour_host.planning.location.mip import SiteModel
from goldenhour_host.planning.location.problem import Budget, Problem, Solution
from goldenhour_host.planning.location.ties import shorten_journeys


def solve_max_cover(problem: Problem, count: int, within: float, budget: Budget) -> Solution:
    """A p-median in which a point costs its weight when out of reach, and nothing otherwise."""
    reaches, weight = _merge_alike(problem.cost <= within, problem.weight)
    missed = solve_median(Problem((~reaches).astype(float), weight, problem.kept), count, budget.part(0.9))
    sites = shorten_journeys(problem, missed.sites, count, within, problem.nearest(missed.sites) <= within, budget)
    covered = float(problem.weight[problem.nearest(sites) <= within].sum())
    return Solution(sites, covered, covered if missed.optimal else float(weight.sum()) - missed.bound)


def solve_double_cover(problem: Problem, count: int, within: float, budget: Budget) -> Solution:
    """The most weight within reach of two bases, so that one is left when the other is out."""
    reaches, weight = _merge_alike(problem.cost <= within, problem.weight)
    coverable = reaches.sum(axis=0) >= 2
    reaches, weight = reaches[:, coverable], weight[coverable]
    sites = _good_double_cover(reaches, weight, count, problem.kept, budget)
    budget.progress(f"HiGHS on {len(reaches):,} sites")
    model = SiteModel(problem.kept)
    model.open_between(count, count)
    for column, gain in zip(reaches.T, weight, strict=True):
        # Hogan and ReVelle's form: only the first cover need be whole.
        once, twice = model.add_column(0, whole=True), model.add_column(-gain)
        model.add_row(np.flatnonzero(column).tolist(), 0, others={once: -1, twice: -1})
        model.add_row([], 0, others={once: 1, twice: -1})
    found, bound = model.solve(budget, sites)
    if found is not None and _twice(reaches, weight, found) > _twice(reaches, weight, sites):
        sites = found
    covered = _twice(reaches, weight, sites)
    return Solution(np.sort(sites), covered, max(covered, min(-bound, float(weight.sum()))))


def _merge_alike(reaches: Mask, weight: Floats) -> tuple[Mask, Floats]:
    """Points that the same sites reach are one point to a covering model."""
    _, first, kind = np.unique(np.packbits(reaches, axis=0), axis=1, return_index=True, return_inverse=True)
    return np.ascontiguousarray(reaches[:, first]), np.bincount(kind.ravel(), weight).astype(float)


def _twice(reaches: Mask, weight: Floats, sites: Indices) -> float:
    return float(weight[reaches[sites].sum(axis=0) >= 2].sum())


def _good_double_cover(reaches: Mask, weight: Floats, count: int, kept: Mask, budget: Budget) -> Indices:
    def best_beside(others: Indices) -> Indices:
        times = reaches[others].sum(axis=0)
        # A first cover counts for a little, or no site would be worth opening before its partner.
        gain = np.einsum("ij,j->i", reaches, weight * np.select([times == 1, times == 0], [1, 0.01]))
        gain[others] = -1
        return np.append(others, gain.argmax())

    sites = np.flatnonzero(kept)
    while len(sites) < count:
        sites = best_beside(sites)
    improved = True
    while improved and not budget.spent:
        improved = False
        for site in sites[~kept[sites]]:
            trial = best_beside(sites[sites != site])
            if _twice(reaches, weight, trial) > _twice(reaches, weight, sites):
                sites, improved = trial, True
    return sites
