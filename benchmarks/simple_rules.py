"""Two rules that a dispatcher could follow by hand. Each trip takes one casualty to the nearest free bed."""

import numpy as np

from goldenhour.dispatch.cpst.routes import to_plan
from goldenhour.dispatch.cpst.tables import Tables


class Fleet:
    def __init__(self, problem):
        self.tables = Tables(problem)
        self.free_min, self.here = self.tables.ready_min.copy(), self.tables.start.copy()
        self.free_beds = self.tables.beds.copy()
        self.routes = [() for _ in problem.vehicles]

    def until_stable_min(self, vehicle, casualty):
        kind = self.tables.kind[vehicle]
        drive_min = self.tables.travel_min[kind, self.here[vehicle], self.tables.place[casualty]]
        return drive_min + self.tables.work_min[kind, casualty]

    def rides_min(self, vehicle, casualty):
        has_bed = self.free_beds.T[self.tables.ward[casualty]] > 0
        return np.where(has_bed, self.tables.ride_min[self.tables.kind[vehicle], casualty], np.inf)

    def trip_min(self, vehicle, casualty):
        back_min = self.tables.walk_min[self.tables.kind[vehicle], casualty]
        return self.until_stable_min(vehicle, casualty) + back_min + self.rides_min(vehicle, casualty).min(axis=-1)

    def send(self, vehicle, casualty):
        hospital = int(self.rides_min(vehicle, casualty).argmin())
        self.free_min[vehicle] += self.trip_min(vehicle, casualty)
        self.here[vehicle] = self.tables.door[hospital]
        self.free_beds[hospital, self.tables.ward[casualty]] -= 1
        self.routes[vehicle] += (((casualty,), hospital),)


def worst_first(problem):
    """The highest priority, and among equals the shortest trip."""
    return follow(problem, lambda priority, trip_min: np.lexsort((trip_min, -priority))[0])


def ratio_rule(problem):
    """The least trip minutes over priority."""
    return follow(problem, lambda priority, trip_min: (trip_min / priority).argmin())


def follow(problem, rule):
    """The next vehicle to come free takes the waiting casualty whom the rule picks."""
    fleet, waiting = Fleet(problem), np.arange(len(problem.casualties))
    while waiting.size:
        vehicle = int(fleet.free_min.argmin())
        casualty = int(waiting[rule(fleet.tables.priority[waiting], fleet.trip_min(vehicle, waiting))])
        fleet.send(vehicle, casualty)
        waiting = waiting[waiting != casualty]
    return to_plan(fleet.tables, fleet.routes)
