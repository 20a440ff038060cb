"""What a number of crews achieves, with 95% confidence intervals over the replications."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from goldenhour_host.planning.arrays import Floats
from goldenhour_host.planning.staffing import erlang
from goldenhour_host.planning.staffing.service import Service, Station
from goldenhour_host.planning.staffing.simulation import Replication

_STUDENT_BY_FREEDOM = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 5: 2.571}


class Estimate(NamedTuple):
    mean: float
    margin: float
    """Half the width of the 95% confidence interval."""


@dataclass(frozen=True)
class Figures:
    name: str
    crews: int
    busy: Estimate
    no_wait: Estimate
    erlang_c_no_wait: float
    response_min: Estimate | None
    """None where the crews are overloaded, so that the queue grows without end."""
    turnaround_min: Estimate | None


@dataclass(frozen=True, eq=False)
class Performance:
    bases: list[Figures]
    overall: Figures
    responses_min: Floats
    """Of every simulated call that was reached, shortest first."""

    @property
    def crews(self) -> list[int]:
        return [base.crews for base in self.bases]

    def share_within(self, minutes: float) -> float:
        return int(np.searchsorted(self.responses_min, minutes, side="right")) / max(len(self.responses_min), 1)


def measure(service: Service, drawn: list[list[Replication]], crews: list[int]) -> Performance:
    bases, tables = [], []
    responses: list[Floats] = []
    for station, runs, count in zip(service.stations, drawn, crews, strict=True):
        rows, reached = zip(*(_run(run, count) for run in runs), strict=True)
        tables.append(np.array(rows))
        responses += reached
        bases.append(_base_figures(service, station, count, tables[-1]))
    share = [station.calls_per_min for station in service.stations]
    table = np.average(tables, axis=0, weights=share)
    table[:, 0] = np.sum(tables, axis=0)[:, 0]
    closed_form = float(np.average([base.erlang_c_no_wait for base in bases], weights=share))
    overall = _figures("All", sum(crews), table, closed_form, stable=all(base.response_min for base in bases))
    return Performance(bases, overall, np.sort(np.concatenate(responses)))


def estimate(values: Floats) -> Estimate:
    return Estimate(float(values.mean()), _student(len(values) - 1) * float(values.std(ddof=1)) / len(values) ** 0.5)


def _run(run: Replication, crews: int) -> tuple[list[float], Floats]:
    """Busy crews, no-wait share, mean response and mean turnaround; and every response."""
    waits, busy = run.waits_min(np.full(24, crews, dtype=np.intp)), run.busy_min[run.first :]
    sent = run.handling_min + waits
    responses = (sent + run.travel_min)[~np.isnan(run.travel_min)]
    mean_response = (responses if responses.size else sent).mean()
    return [
        min(crews, busy.sum() / run.elapsed_min),
        (waits == 0).mean(),
        mean_response,
        (sent + busy).mean(),
    ], responses


def _base_figures(service: Service, station: Station, crews: int, table: Floats) -> Figures:
    load = service.load(station)
    return _figures(station.name, crews, table, erlang.no_wait_over_day(crews, load, service.profile), load < crews)


def _figures(name: str, crews: int, table: Floats, closed_form: float, stable: bool) -> Figures:
    busy, no_wait, response, turnaround = map(estimate, table.T)
    return Figures(name, crews, busy, no_wait, closed_form, *((response, turnaround) if stable else (None, None)))


def _student(freedom: int) -> float:
    """The 97.5% point of Student's t, by Fisher's expansion: within 0.1% from six degrees of freedom."""
    z = NormalDist().inv_cdf(0.975)
    terms = (z, (z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96, (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384)
    return _STUDENT_BY_FREEDOM.get(freedom) or sum(term / freedom**power for power, term in enumerate(terms))
