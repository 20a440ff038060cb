"""The Sofia simulation. Calls are drawn once, so that every number of crews is tried on the same calls."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices
from goldenhour_host.planning.staffing.queue import waits_min
from goldenhour_host.planning.staffing.scenario import Triangle
from goldenhour_host.planning.staffing.service import Service, Station

_DAY_MIN = 1440
_LEAST_CALLS_A_BASE = 200


@dataclass(frozen=True)
class Runs:
    calls: int = 1_000_000
    """That take a crew, over all replications."""
    replications: int = 10
    seed: int = 1


class Replication(NamedTuple):
    """One base's calls in one run. Those before `first` only warm the queue up."""

    arrival_min: Floats
    busy_min: Floats
    first: int
    hour: Indices
    handling_min: Floats
    travel_min: Floats
    elapsed_min: float

    def waits_min(self, crews_by_hour: Indices) -> Floats:
        return waits_min(self.arrival_min, self.busy_min, crews_by_hour)[self.first :]


def draw_calls(service: Service, runs: Runs) -> list[list[Replication]]:
    """For each station, its replications."""
    drawn = []
    for index, station in enumerate(service.stations):
        # A quiet base runs for longer than the rest, or it would have too few calls to judge by.
        calls = max(runs.calls / runs.replications * station.calls_per_min / service.calls_per_min, _LEAST_CALLS_A_BASE)
        days = int(np.ceil(calls / station.calls_per_min / _DAY_MIN))
        generators = (np.random.default_rng([runs.seed, index, run]) for run in range(runs.replications))
        drawn.append([_replication(service, station, days, random) for random in generators])
    return drawn


def _replication(service: Service, station: Station, days: int, random: np.random.Generator) -> Replication:
    """Call handling delays each call independently, which leaves a Poisson stream Poisson: it needs no queue."""
    warm_up_min = _DAY_MIN * (1 + days // 50)
    arrival = _arrivals(station.calls_per_min, service.profile, warm_up_min + days * _DAY_MIN, random)
    travel, busy = _trips(service, station, len(arrival), random)
    first = int(np.searchsorted(arrival, warm_up_min))
    hour = (arrival[first:] / 60).astype(np.intp) % 24
    handling = _triangular(service.times.handling_min, len(hour), random)
    return Replication(arrival, busy, first, hour, handling, travel[first:], days * _DAY_MIN)


def _arrivals(calls_per_min: float, profile: Floats, span_min: int, random: np.random.Generator) -> Floats:
    """An even stream, with each day stretched so that its hours get their shares."""
    even = np.sort(random.random(random.poisson(calls_per_min * span_min))) * (span_min / _DAY_MIN)
    day = np.floor(even)
    hour = np.interp(even - day, np.append(0, np.cumsum(profile)) / profile.sum(), np.arange(25))
    minutes: Floats = day * _DAY_MIN + hour * 60
    return minutes


def _trips(service: Service, station: Station, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Each call's minutes to the scene, and minutes of a crew's time."""
    journey = random.choice(len(station.share), count, p=station.share / station.share.sum())
    usual = station.travel_min[journey]
    if station.recorded_busy_min is not None:
        return usual, service.busy_min(station)[journey]
    times = service.times
    travel = usual * _triangular(times.travel_factor, count, random)
    treated = random.random(count) < times.treated_on_scene_share
    carried = count - int(treated.sum())
    care = np.empty(count)
    care[treated] = _triangular(times.treatment_min, count - carried, random)
    care[~treated] = _triangular(times.before_transport_min, carried, random)
    care[~treated] += _triangular(times.hospital_and_back_min, carried, random)
    return travel, travel + care * service.service_factor + usual * treated


def _triangular(triangle: Triangle, count: int, random: np.random.Generator) -> Floats:
    least, _, most = triangle
    return np.full(count, float(least)) if least == most else random.triangular(*triangle, count)
