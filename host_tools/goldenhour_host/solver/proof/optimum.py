"""Proving the optimum of a small incident.

Column generation solves the linear relaxation of the set-partitioning model. A route whose reduced cost is more than
the gap between that bound and the best plan cannot be in a better one, so the integer model needs only the others.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from goldenhour.dispatch.cpst.routes import served_by
from goldenhour.dispatch.cpst.tables import Floats, Route, Tables
from goldenhour_host.solver.proof.partition import Duals, Partition
from goldenhour_host.solver.proof.subsets import SubsetRoutes
from goldenhour_host.solver.proof.trips import subset_sums

_MOST_CASUALTIES = 20
_MOST_TABLE_CELLS = 40_000_000
_MOST_TRIPS = 1_000_000
_MOST_STEPS = 5_000_000_000
_MOST_ROUTES = 60_000
_ROUTES_A_ROUND = 60
_STEADINESS = 0.7
_TOLERANCE = 1e-6


def within_reach(tables: Tables, count: int) -> bool:
    """Whether the tables for this many casualties fit in memory and can be filled in a few seconds."""
    if count > _MOST_CASUALTIES:
        return False
    cells = trips = steps = 0
    for vehicles in _alike(tables, tables.queue):
        origins = len({*tables.start[vehicles].tolist()}) + len(tables.door)
        cells += 2**count * (origins + len(vehicles))
        for aboard in range(1, min(int(tables.capacity[vehicles[0]]), count) + 1):
            ways = math.comb(count, aboard) * origins * len(tables.door)
            trips, steps = trips + ways, steps + ways * 2 ** (count - aboard)
    return cells <= _MOST_TABLE_CELLS and trips <= _MOST_TRIPS and steps <= _MOST_STEPS


def prove(tables: Tables, routes: list[Route], deadline: float) -> tuple[list[Route], float]:
    """The best routes found and a lower bound for them, which is their cost once they are proved optimal."""
    proof = _Proof(tables, routes, deadline)
    with suppress(TimeoutError):
        proof.run()
    return proof.routes, proof.bound - proof.forfeited()


def _alike(tables: Tables, casualties: list[int]) -> list[list[int]]:
    groups = defaultdict(list)
    for vehicle, shape in enumerate(zip(tables.kind, tables.capacity, strict=True)):
        if (may_ride := tables.may_ride[casualties, vehicle]).any():
            groups[shape, may_ride.tobytes()].append(vehicle)
    return list(groups.values())


def _in_question(tables: Tables, served: set[int]) -> list[int]:
    """Whom to plan for, by their claim. Where roads are missing, a plan may exist for some who were left out."""
    casualties = tables.problem.casualties
    hopeful = np.asarray(tables.may_ride.any(axis=1) & tables.may_enter.any(axis=1))
    everyone = [casualty for casualty in tables.queue if hopeful[casualty]]
    if np.isfinite(tables.travel_min[np.unique(tables.kind)]).all() or not within_reach(tables, len(everyone)):
        everyone = [casualty for casualty in everyone if casualty in served]
    return sorted(everyone, key=lambda c: (-casualties[c].priority, -casualties[c].waited_min, c not in served))


class _Proof:
    def __init__(self, tables: Tables, routes: list[Route], deadline: float) -> None:
        served = set(served_by(routes))
        self.routes, self.bound = routes, -math.inf
        self._tables, self._deadline = tables, deadline
        self._casualties = _in_question(tables, served)
        self._forfeits = self._price_leaving_out() if len(self._casualties) > len(served) else None
        self._partition = Partition(tables, self._casualties, self._forfeits)
        self._fleets: list[SubsetRoutes] = []

    def _price_leaving_out(self) -> Floats:
        """So dear that the number served comes first, their claims second and the objective last."""
        tables, casualties, count = self._tables, self._casualties, len(self._casualties)
        longest_leg = tables.travel_min[np.isfinite(tables.travel_min)].max()
        on_scene = (tables.work_min + tables.walk_min)[:, casualties].max(axis=0).sum()
        dearest = 1 + tables.priority[casualties].sum() * (tables.ready_min.max() + on_scene + 2 * count * longest_leg)
        return np.asarray(dearest * (count**2 - np.arange(count) + count))

    def forfeited(self) -> float:
        if self._forfeits is None:
            return 0.0
        return float(self._forfeits[~np.isin(self._casualties, served_by(self.routes))].sum())

    def _cost(self) -> float:
        return sum(self._partition.cost(vehicle, route) for vehicle, route in enumerate(self.routes))

    def run(self) -> None:
        if not self._casualties:
            self.bound = 0.0
            return
        for vehicles in _alike(self._tables, self._casualties):
            self._fleets.append(SubsetRoutes(self._tables, self._casualties, vehicles, self._deadline))
        for vehicle, route in enumerate(self.routes):
            self._partition.add(vehicle, route)
        duals, relaxed = self._generate_columns()
        # A narrow look first: it may find a better plan, and it raises the bound should time run out.
        margin = 0.002 * self._cost() + 1e-3
        while (gap := self._cost() + self.forfeited() - self.bound) > _TOLERANCE + 1e-12 * abs(self.bound):
            margin = min(3 * margin, gap + self.bound - relaxed)
            before = self.bound
            self._solve_within(duals, relaxed, margin)
            if self.bound <= before:
                return

    def _generate_columns(self) -> tuple[Duals, float]:
        """Duals swing from round to round, so routes are first sought near those that gave the best bound so far."""
        steady: Duals | None = None
        while True:
            duals = self._partition.relax()
            for trial in (duals.towards(steady, _STEADINESS), duals) if steady else (duals,):
                bound = self._bound_from(trial)
                if bound > self.bound:
                    self.bound, steady = bound, trial
                if self._add_routes(trial, duals):
                    break
            else:
                return duals, bound

    def _bound_from(self, duals: Duals) -> float:
        """This sum is a bound for any duals, so the solver's tolerances cannot make it false."""
        for fleet in self._fleets:
            fleet.charge(duals.bed_fees)
        bound = duals.rewards.sum() - (duals.bed_fees * self._tables.beds[:, :3]).sum()
        if self._forfeits is not None:
            bound += np.minimum(self._forfeits - duals.rewards, 0).sum()
        return float(bound + sum(net.min() for _, _, net in self._net_costs(duals)))

    def _add_routes(self, trial: Duals, duals: Duals) -> bool:
        """Add each vehicle's best routes by the `trial` duals, and say whether the true ones have a use for any."""
        useful = False
        for fleet, vehicle, net in self._net_costs(trial):
            promising = np.flatnonzero(net < max(trial.vehicles[vehicle], duals.vehicles[vehicle]) - _TOLERANCE)
            for mask in promising[np.argsort(net[promising], kind="stable")[:_ROUTES_A_ROUND]].tolist():
                route = fleet.best_route(mask, fleet.origin_of[vehicle])
                if self._partition.add(vehicle, route):
                    useful |= self._partition.reduced_cost(vehicle, route, duals) < -_TOLERANCE
        return useful

    def _net_costs(self, duals: Duals) -> Iterator[tuple[SubsetRoutes, int, Floats]]:
        """For each vehicle and by mask: its best route's cost and fees, less rewards."""
        rewards = subset_sums(duals.rewards)
        for fleet in self._fleets:
            for vehicle, origin in fleet.origin_of.items():
                yield fleet, vehicle, fleet.best[:, origin] + self._tables.ready_min[vehicle] * fleet.weight - rewards

    def _solve_within(self, duals: Duals, relaxed: float, margin: float) -> None:
        for fleet, vehicle, net in self._net_costs(duals):
            origin, spare = fleet.origin_of[vehicle], net.min() + margin + 1e-4 - net
            for mask in np.flatnonzero(spare >= 0).tolist():
                for route in fleet.routes_within(mask, origin, fleet.best[mask, origin] + spare[mask]):
                    self._partition.add(vehicle, route)
                if len(self._partition) > _MOST_ROUTES:
                    return
        choice = self._partition.choose(self.routes, self._deadline - time.monotonic())
        known, total = self.routes, self._cost() + self.forfeited()
        self.routes = choice.routes or known
        if self._cost() + self.forfeited() > total - _TOLERANCE:
            self.routes = known
        self.bound = max(self.bound, min(choice.bound, relaxed + margin))
