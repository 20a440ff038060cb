"""Why each trip of a plan is made by its vehicle, at its time and to its hospital, in a sentence."""

import math
from collections import Counter

import numpy as np

from goldenhour.dispatch.cpst.draft import Draft
from goldenhour.dispatch.cpst.problem import Problem
from goldenhour.dispatch.cpst.tables import Tables
from goldenhour.dispatch.cpst.timing import TimedTrip, Timetable

_SAME_MIN = 0.05


def trip_reasons(problem: Problem, times: Timetable) -> dict[str, list[str]]:
    """By vehicle, one for each of its trips."""
    explainer = _Explainer(problem, times)
    return {
        vehicle.id: [
            explainer.explain(index, times.trips[vehicle.id], trip) for trip in range(len(times.trips[vehicle.id]))
        ]
        for index, vehicle in enumerate(problem.vehicles)
    }


class _Explainer:
    def __init__(self, problem: Problem, times: Timetable) -> None:
        self._problem, self._tables = problem, Tables(problem)
        numbers = {casualty.id: index for index, casualty in enumerate(problem.casualties)}
        doors = {hospital.id: index for index, hospital in enumerate(problem.hospitals)}
        self._priority = {casualty.id: casualty.priority for casualty in problem.casualties}
        self._routes = [
            tuple((tuple(numbers[name] for name in trip.casualties), doors[trip.hospital]) for trip in trips)
            for trips in (times.trips[vehicle.id] for vehicle in problem.vehicles)
        ]
        self._draft = Draft(self._tables)
        self._draft.set_routes(dict(enumerate(self._routes)))

    def explain(self, vehicle: int, trips: list[TimedTrip], trip: int) -> str:
        route = self._routes[vehicle]
        aboard, following = list(route[trip][0]), route[trip + 1][0][0] if trip + 1 < len(route) else None
        destination = self._why_there(vehicle, aboard, route[trip][1], following)
        return f"{self._why_now(vehicle, aboard, trips, trip)}; {trips[trip].hospital} {destination}."

    def _why_now(self, vehicle: int, aboard: list[int], trips: list[TimedTrip], trip: int) -> str:
        name = self._problem.vehicles[vehicle].id
        if any(self._problem.casualties[casualty].pinned_vehicle for casualty in aboard):
            return f"Pinned to {name}"
        if len(self._problem.vehicles) > 1 and (self._tables.reaches[aboard].sum(axis=1) == 1).any():
            return f"Only {name} can go"
        rate = self._priority_an_hour(trips[trip])
        if trip + 1 == len(trips):
            return f"Last for {name}, so it delays nobody" if trip else f"{name} is free for it and delays nobody"
        next_rate = self._priority_an_hour(trips[trip + 1])
        if rate >= next_rate:
            return f"Serves {rate:.2f} priority an hour, the next trip {next_rate:.2f}"
        return self._why_not_later(vehicle, trip)

    def _why_not_later(self, vehicle: int, trip: int) -> str:
        route = self._routes[vehicle]
        swapped = (*route[:trip], route[trip + 1], route[trip], *route[trip + 2 :])
        loss = self._draft.price(vehicle, swapped) - self._draft.price(vehicle, route)
        if loss == math.inf:
            return "There would be no way to make it after the next trip"
        if loss < _SAME_MIN:
            return "Could also come after the next trip"
        return f"Lies on the way: making it after the next trip would add {loss:.1f} to the objective"

    def _priority_an_hour(self, trip: TimedTrip) -> float:
        priority = sum(self._priority[name] for name in trip.casualties)
        return 60 * priority / max(trip.admitted_min - trip.start_min, _SAME_MIN)

    def _why_there(self, vehicle: int, aboard: list[int], hospital: int, following: int | None) -> str:
        tables, kind = self._tables, self._tables.kind[vehicle]
        if any(self._problem.casualties[casualty].pinned_hospital for casualty in aboard):
            return "is the pinned hospital"
        ride_min = np.where(tables.may_enter[aboard].all(axis=0), tables.ride_min[kind, aboard[-1]], np.inf)
        nearer = ride_min < ride_min[hospital] - _SAME_MIN
        if not nearer.any():
            return f"is the nearest hospital with beds for severity {self._severities(aboard)}"
        for ward, count in Counter(tables.ward[aboard].tolist()).items():
            nearer &= self._draft.free_beds[:, ward] >= count
        if not nearer.any():
            return "is the nearest hospital whose beds are not all needed for others"
        if following is None:
            return "has beds free"
        return f"is better placed than the nearest for going on to {self._problem.casualties[following].id}"

    def _severities(self, aboard: list[int]) -> str:
        return " and ".join(sorted({str(self._problem.casualties[casualty].severity) for casualty in aboard}))
