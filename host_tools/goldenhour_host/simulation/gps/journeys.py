"""Where a simulated vehicle is at each moment."""

import itertools
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from goldenhour.dispatch.geo import Point, bearing_deg, distance_km, moved
from goldenhour.dispatch.terms import VehicleKind
from goldenhour.dispatch.travel import Travel
from goldenhour.errors import InputError
from goldenhour.gps.fix import Fix
from goldenhour_host.simulation.gps.sentences import nmea_epoch


class Step(NamedTuple):
    """One epoch of a simulation."""

    after_s: float
    """Real seconds since the step before."""
    data: bytes
    fix: Fix | None


class Journey:
    """Points, each with the seconds after setting off at which it is reached."""

    def __init__(self, points: Sequence[Point], reached_s: Sequence[float]) -> None:
        self.points = points
        self._reached_s = reached_s

    @classmethod
    def at_speed(cls, points: Sequence[Point], speed_kmh: float) -> "Journey":
        return cls(points, [km / speed_kmh * 3600 for km in _running_km(points)])

    @classmethod
    def planned(cls, travel: Travel, kind: VehicleKind, stops: Sequence[Point]) -> "Journey":
        """Each leg takes as long as dispatch would expect."""
        points, reached_s = [stops[0]], [0.0]
        for origin, destination in itertools.pairwise(stops):
            route = travel.route(kind, origin, destination)
            if route is None:
                raise InputError(
                    f"there is no way from {origin.lat}, {origin.lon} to {destination.lat}, {destination.lon}"
                )
            path = [origin, *route.path, destination]
            running_km, left_s = _running_km(path), reached_s[-1]
            points += path
            reached_s += [left_s + route.minutes * 60 * km / (running_km[-1] or 1) for km in running_km]
        return cls(points, reached_s)

    @property
    def duration_s(self) -> float:
        return self._reached_s[-1]

    @property
    def length_km(self) -> float:
        return _running_km(self.points)[-1]

    def fix(self, elapsed_s: float, unix_time: float) -> Fix:
        ahead = bisect_right(self._reached_s, elapsed_s)
        if ahead == len(self.points):
            return Fix(unix_time, *self.points[-1], speed_kmh=0.0)
        start, end = self.points[ahead - 1], self.points[ahead]
        km, left_s, due_s = distance_km(start, end), self._reached_s[ahead - 1], self._reached_s[ahead]
        here = moved(start, bearing_deg(start, end), km * (elapsed_s - left_s) / (due_s - left_s))
        return Fix(unix_time, *here, km / (due_s - left_s) * 3600, bearing_deg(here, end) if km else None)

    def steps(self, start_time: float, rate_hz: float, speed_up: float, once: bool) -> Iterator[Step]:
        """The receiver's clock speeds up too, so speeds stay true. Unless `once`, the vehicle parks at the end."""
        for count in itertools.count():
            elapsed_s = count * speed_up / rate_hz
            fix = self.fix(elapsed_s, start_time + elapsed_s)
            yield Step(1 / rate_hz if count else 0, nmea_epoch(fix), fix)
            if once and elapsed_s >= self.duration_s:
                return


def _running_km(points: Sequence[Point]) -> list[float]:
    return [0.0, *itertools.accumulate(itertools.starmap(distance_km, itertools.pairwise(points)))]
