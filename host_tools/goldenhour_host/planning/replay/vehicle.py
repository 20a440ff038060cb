"""A replayed vehicle: where it is, and the waypoints that it has left behind."""

import bisect
import itertools
import math
from typing import NamedTuple

from goldenhour.dispatch.geo import KM_PER_DEGREE, Point
from goldenhour.dispatch.sites import UnitSpec
from goldenhour.dispatch.travel import Travel


class Waypoint(NamedTuple):
    time: float
    point: Point
    what: str = ""
    """`reached` on scene, and `free` when that call's work is over."""
    call: int | None = None


class Vehicle:
    def __init__(self, spec: UnitSpec, start: Point, time: float, travel: Travel) -> None:
        self.spec, self._travel = spec, travel
        self.waypoints = [Waypoint(time, start)]
        self._times, self._path = [time], [start]
        """The leg that it is on."""

    def position(self, time: float) -> Point:
        if time >= self._times[-1]:
            return self._path[-1]
        after = bisect.bisect_right(self._times, time)
        if after == 0:
            return self._path[0]
        (lat, lon), (next_lat, next_lon) = self._path[after - 1 : after + 1]
        share = (time - self._times[after - 1]) / (self._times[after] - self._times[after - 1])
        return Point(lat + (next_lat - lat) * share, lon + (next_lon - lon) * share)

    def drive(self, time: float, to: Point, ready_min: float = 0) -> float:
        """Returns when it arrives. With no way there, that is never."""
        here, sets_off = self.stop(time), time + ready_min * 60
        route = self._travel.route(self.spec.kind, here, to)
        if route is None:
            return math.inf
        self._path = [here, *route.path[1:-1], to]
        along = [0.0, *itertools.accumulate(itertools.starmap(_flat_km, itertools.pairwise(self._path)))]
        self._times = [sets_off + route.minutes * 60 * km / (along[-1] or 1) for km in along]
        return self._times[-1]

    def stop(self, time: float, what: str = "", call: int | None = None) -> Point:
        here = self.position(time)
        passed = itertools.starmap(Waypoint, zip(self._times, self._path, strict=True))
        self.waypoints += [each for each in passed if self.waypoints[-1].time < each.time < time]
        if what or self.waypoints[-1][:2] != (time, here):
            self.waypoints.append(Waypoint(time, here, what, call))
        self._times, self._path = [time], [here]
        return here

    def empty_km(self) -> float:
        km, working = 0.0, False
        for before, waypoint in itertools.pairwise(self.waypoints):
            km += 0 if working else _flat_km(before.point, waypoint.point)
            working = waypoint.what == "reached" if waypoint.what else working
        return km


def _flat_km(a: Point, b: Point) -> float:
    return KM_PER_DEGREE * math.hypot(a.lat - b.lat, (a.lon - b.lon) * math.cos(math.radians((a.lat + b.lat) / 2)))
