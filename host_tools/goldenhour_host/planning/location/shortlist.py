"""Narrow a p-median problem to the sites that could be part of something better than the best choice known."""

import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices, Mask
from goldenhour_host.planning.location.lagrange import Effort, Relaxation, relax
from goldenhour_host.planning.location.problem import Budget
from goldenhour_host.planning.location.swaps import Swaps, add_greedily, total

_THOROUGH = Effort(steps=600, patience=15)
_PROBE = Effort(steps=80, patience=8)
_MOST_FRUITLESS_PROBES = 12


class Shortlist:
    """Any choice that beats `best` holds every `kept` site and only `possible` ones, and costs `bound` or more."""

    def __init__(self, cost: Floats, count: int, kept: Mask, budget: Budget) -> None:
        self.cost, self.count = cost, count
        self._swaps = Swaps(cost, kept)
        self.kept = kept.copy()
        self.possible = np.ones(len(cost), dtype=bool)
        self._whole_costs = bool((cost == np.round(cost)).all())
        self.best = self._swaps.until_stuck(add_greedily(cost, np.flatnonzero(kept), count), budget)
        self.best_cost = total(cost, self.best)
        self.bound = float(cost.min(axis=0).sum())
        self.prices: Floats = cost[self.best].min(axis=0)

    @property
    def proven(self) -> bool:
        return self.bound > self._enough

    @property
    def _enough(self) -> float:
        """A bound above this leaves no room for a better choice."""
        rounding = 1e-9 * max(self.best_cost, 1e-6)
        return self.best_cost - (max(1 - 1e3 * rounding, rounding) if self._whole_costs else rounding)

    def offer(self, sites: Indices, budget: Budget) -> None:
        sites = self._swaps.until_stuck(sites, budget)
        if (offered := total(self.cost, sites)) < self.best_cost:
            self.best, self.best_cost = sites, offered

    def narrow(self, budget: Budget) -> None:
        """Each site ruled out raises the bound on the rest, so go round while the list shrinks."""
        if not self.proven:
            self._shake(self._fix_by_bound(budget), budget.part(0.4))
        while not self.proven and not budget.spent:
            before = self._undecided().size
            bounds_if_changed = self._fix_by_bound(budget)
            self._probe(bounds_if_changed, budget)
            if self._undecided().size >= 0.95 * before:
                break

    def _shake(self, bounds_if_opened: Floats, budget: Budget) -> None:
        """Swaps get stuck, so start them again with a few of the best choice's sites changed for promising ones."""
        random, fruitless = np.random.default_rng(0), 0
        promising = np.argsort(bounds_if_opened)[: 3 * self.count]
        while fruitless < 10 + 2 * self.count and not self.proven and not budget.spent:
            before, sites = self.best_cost, self.best.copy()
            leaving, entering = np.flatnonzero(~self.kept[sites]), np.setdiff1d(promising, sites)
            changes = min(2 + fruitless % 5, len(leaving), len(entering))
            sites[random.choice(leaving, changes, replace=False)] = random.choice(entering, changes, replace=False)
            self.offer(sites, budget)
            fruitless = 0 if self.best_cost < before else fruitless + 1

    def _undecided(self) -> Indices:
        return np.flatnonzero(self.possible & ~self.kept)

    def _relax(self, kept: Mask, effort: Effort, budget: Budget) -> Relaxation:
        cost, kept = self.cost[self.possible], kept[self.possible]
        return relax(
            cost, self.count, kept, self.prices, best=self.best_cost, enough=self._enough, effort=effort, budget=budget
        )

    def _fix_by_bound(self, budget: Budget) -> Floats:
        listed = np.flatnonzero(self.possible)
        relaxed = self._relax(self.kept, _THOROUGH, budget)
        self.prices, self.bound = relaxed.prices, max(self.bound, relaxed.bound)
        self.offer(listed[relaxed.sites], budget)
        if_changed = np.full(len(self.cost), -np.inf)
        if_changed[listed] = relaxed.bounds_if_changed(self.kept[listed])
        inside = np.isin(np.arange(len(self.cost)), listed[relaxed.sites])
        settled = if_changed > self._enough
        self.kept |= settled & inside
        self.possible &= inside | ~settled
        budget.progress(f"{self.possible.sum():,} sites left, within {1 - self.bound / self.best_cost:.2%} of the best")
        return np.where(inside, -np.inf, if_changed)

    def _probe(self, bounds_if_opened: Floats, budget: Budget) -> None:
        """Open each site in turn, least promising first, and drop it if the bound then rules it out."""
        undecided = self._undecided()
        fruitless = 0
        for site in undecided[np.argsort(-bounds_if_opened[undecided])]:
            if self.proven or budget.spent or fruitless == _MOST_FRUITLESS_PROBES or self.kept.sum() == self.count:
                return
            listed = np.flatnonzero(self.possible)
            relaxed = self._relax(self.kept | (np.arange(len(self.cost)) == site), _PROBE, budget)
            if total(self.cost, listed[relaxed.sites]) < self.best_cost:
                self.offer(listed[relaxed.sites], budget)
            ruled_out = relaxed.bound > self._enough
            fruitless = 0 if ruled_out else fruitless + 1
            self.possible[site] = not ruled_out
            if self.possible.sum() < self.count:
                self.bound = self.best_cost
