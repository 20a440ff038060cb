"""The best route over every subset of the casualties, by dynamic programming, for vehicles that are alike."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from goldenhour.dispatch.cpst.tables import Floats, Ints, Route, Tables
from goldenhour_host.solver.compiled import kernel
from goldenhour_host.solver.proof.trips import TripFinder, subset_sums

_STEPS_BETWEEN_CLOCKS = 20_000_000


class SubsetRoutes:
    """Routes start at an origin: origins 0 to H - 1 are the hospitals, and the rest are the vehicles' own places."""

    def __init__(self, tables: Tables, casualties: list[int], vehicles: list[int], deadline: float) -> None:
        places = tables.door.tolist()
        places += sorted(set(tables.start[vehicles].tolist()) - set(places))
        finder = TripFinder(tables, casualties, vehicles[0])
        trips = sorted(trip for origin, place in enumerate(places) for trip in finder.find(origin, place, deadline))
        self.origin_of = {vehicle: places.index(tables.start[vehicle]) for vehicle in vehicles}
        self.weight = subset_sums(tables.priority[casualties])
        self.best = np.zeros((len(self.weight), len(places)))
        """By mask and origin: the least cost of serving just those from minute 0, bed fees included."""
        self._deadline = deadline
        self._runs = [trip.run for trip in trips]
        self._mask = np.array([trip.mask for trip in trips], np.int64)
        self._origin = np.array([trip.origin for trip in trips], np.int64)
        self._hospital = np.array([trip.run[1] for trip in trips], np.int64)
        self._minutes = np.array([trip.minutes for trip in trips], np.float64)
        self._cost = self._charged = np.array([trip.cost for trip in trips], np.float64)
        self._from = [np.flatnonzero(self._origin == origin) for origin in range(len(places))]
        wards = tables.ward[casualties]
        self._needs = np.array([subset_sums(wards == ward)[self._mask] for ward in range(3)], np.int64).T
        # The beds that a trip takes, as digits of one number, so that a route's beds are a sum.
        self._beds_code = [
            sum(int(count) << 8 * (3 * trip.run[1] + ward) for ward, count in enumerate(needs))
            for trip, needs in zip(trips, self._needs.tolist(), strict=True)
        ]
        self._group_starts = np.append(np.unique(self._mask, return_index=True)[1], len(trips))

    def charge(self, bed_fees: Floats) -> None:
        """Work out `best` with these fees, by hospital and severity."""
        self._charged = self._cost + (bed_fees[self._hospital] * self._needs).sum(axis=1)
        self.best[1:] = math.inf
        trips = (self._group_starts, self._mask, self._origin, self._hospital, self._charged, self._minutes)
        batch = 1 + _STEPS_BETWEEN_CLOCKS // (1 + len(self._mask))
        for first in range(1, len(self.best), batch):
            self._check_clock()
            _fill(self.best, self.weight, first, min(first + batch, len(self.best)), *trips)

    def best_route(self, mask: int, origin: int) -> Route:
        route = []
        while mask:
            trips, _, totals = self._first_trips(mask, origin)
            trip = trips[totals.argmin()]
            route.append(self._runs[trip])
            mask, origin = mask ^ int(self._mask[trip]), int(self._hospital[trip])
        return tuple(route)

    def routes_within(self, mask: int, origin: int, limit: float) -> Iterator[Route]:
        """The best route for each way of taking beds, among those that cost no more than `limit` with fees."""
        layers: list[dict[tuple[int, int], dict[int, tuple[float, Route]]]]
        layers = [defaultdict(dict) for _ in range(mask.bit_count() + 1)]
        layers[-1][mask, origin][0] = (0.0, ())
        for layer in layers[:0:-1]:
            for (left, here), begun in layer.items():
                self._check_clock()
                trips, costs, totals = self._first_trips(left, here)
                for code, (spent, route) in begun.items():
                    for index in np.flatnonzero(totals <= limit - spent):
                        trip = trips[index]
                        rest, taken = left ^ int(self._mask[trip]), code + self._beds_code[trip]
                        known = layers[rest.bit_count()][rest, self._runs[trip][1] if rest else 0]
                        if taken not in known or spent + costs[index] < known[taken][0]:
                            known[taken] = (spent + costs[index], (*route, self._runs[trip]))
        yield from (route for _, route in layers[0][0, 0].values())

    def _first_trips(self, mask: int, origin: int) -> tuple[Ints, Floats, Floats]:
        """The trips that could come first, what each costs with its delay to the rest, and the best total after it."""
        trips = self._from[origin]
        trips = trips[self._mask[trips] & ~mask == 0]
        rest = mask ^ self._mask[trips]
        costs = self._charged[trips] + self._minutes[trips] * self.weight[rest]
        return trips, costs, costs + self.best[rest, self._hospital[trips]]

    def _check_clock(self) -> None:
        if time.monotonic() > self._deadline:
            raise TimeoutError


@kernel
def _fill(
    best: Floats,
    weight: Floats,
    first: int,
    end: int,
    group_starts: Ints,
    masks: Ints,
    origins: Ints,
    hospitals: Ints,
    costs: Floats,
    minutes: Floats,
) -> None:
    for mask in range(first, end):
        for group in range(len(group_starts) - 1):
            aboard = masks[group_starts[group]]
            if aboard > mask:
                break
            if aboard & mask == aboard:
                rest = mask ^ aboard
                for trip in range(group_starts[group], group_starts[group + 1]):
                    total = costs[trip] + minutes[trip] * weight[rest] + best[rest, hospitals[trip]]
                    best[mask, origins[trip]] = min(best[mask, origins[trip]], total)
