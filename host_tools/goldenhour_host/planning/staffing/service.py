"""The service that is simulated: a queue at each base, whether described by a scenario or measured from a log."""

from dataclasses import dataclass, field, replace

import numpy as np

from goldenhour.dispatch.geo import Point
from goldenhour_host.planning.arrays import Floats
from goldenhour_host.planning.staffing.scenario import Scenario, ServiceLevel, Times, Triangle


@dataclass(frozen=True, eq=False)
class Station:
    """A base and the journeys from it: one for each district, or for each call or trip of a log."""

    name: str
    calls_per_min: float
    """Those that take a crew."""
    share: Floats
    travel_min: Floats
    """NaN for a recorded trip that never reached the scene."""
    recorded_busy_min: Floats | None = None
    """Takes the place of the scenario's times."""
    point: Point | None = None


@dataclass(frozen=True, eq=False)
class Service:
    name: str
    stations: tuple[Station, ...]
    times: Times = field(default_factory=Times)
    level: ServiceLevel = field(default_factory=ServiceLevel)
    hourly: Floats | None = None
    """Each hour's call rate over the day's mean."""
    service_factor: float = 1

    @property
    def calls_per_min(self) -> float:
        return sum(station.calls_per_min for station in self.stations)

    @property
    def profile(self) -> Floats:
        return np.ones(24) if self.hourly is None else self.hourly

    def scaled(self, rate_factor: float, service_factor: float) -> "Service":
        stations = tuple(replace(one, calls_per_min=one.calls_per_min * rate_factor) for one in self.stations)
        return replace(self, stations=stations, service_factor=self.service_factor * service_factor)

    def with_level(self, overall: float | None, each_base: float | None) -> "Service":
        """A new overall level alone puts each base's a point under it, as in Sofia."""
        level = self.level if overall is None else ServiceLevel(overall, max(0, round(overall - 0.01, 6)))
        return replace(self, level=level if each_base is None else ServiceLevel(level.overall, each_base))

    def busy_min(self, station: Station) -> Floats:
        """The mean time for which each of its journeys holds a crew. The service factor spares the driving."""
        if station.recorded_busy_min is not None:
            driving = np.fmin(np.nan_to_num(station.travel_min), station.recorded_busy_min)
            return driving + (station.recorded_busy_min - driving) * self.service_factor
        times, treated = self.times, self.times.treated_on_scene_share
        transport = _mean(times.before_transport_min) + _mean(times.hospital_and_back_min)
        care = treated * _mean(times.treatment_min) + (1 - treated) * transport
        return station.travel_min * (_mean(times.travel_factor) + treated) + care * self.service_factor

    def load(self, station: Station) -> float:
        """The mean number of crews busy, given enough of them."""
        return station.calls_per_min * float(np.average(self.busy_min(station), weights=station.share))


def service_of_scenario(scenario: Scenario, name: str) -> Service:
    per_share = scenario.calls_per_min * scenario.crew_share / sum(district.share for district in scenario.districts)
    stations = []
    for base in scenario.bases:
        share, travel = np.array([(d.share, d.travel_min) for d in scenario.districts if d.base == base.name], float).T
        point = None if base.lat is None or base.lon is None else Point(base.lat, base.lon)
        stations.append(Station(base.name, per_share * float(share.sum()), share, travel, point=point))
    hourly = np.array(scenario.hourly) / np.mean(scenario.hourly) if scenario.hourly else None
    return Service(scenario.name or name, tuple(stations), scenario.times, scenario.service_level, hourly)


def _mean(triangle: Triangle) -> float:
    return sum(triangle) / 3
