"""How the crews needed follow the call rate and the service time."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from goldenhour_host.planning.progress import Progress
from goldenhour_host.planning.staffing.search import CrewSearch
from goldenhour_host.planning.staffing.service import Service
from goldenhour_host.planning.staffing.simulation import Runs, draw_calls

RATE_FACTORS = (0.5, 0.75, 1, 1.25, 1.5, 2)
SERVICE_FACTORS = (1, 1.1, 1.2)


@dataclass(frozen=True)
class Variant:
    rate_factor: float
    service_factor: float
    crews: list[int]
    busy: float
    no_wait: float
    no_wait_unchanged: float
    """With the crews left as they are."""


@dataclass(frozen=True)
class Sensitivity:
    """The variants, and the least-squares line through them: crews = intercept + slope × busy crews."""

    variants: list[Variant]
    intercept: float
    slope: float
    r_squared: float


def study_sensitivity(service: Service, runs: Runs, crews: list[int], progress: Progress) -> Sensitivity:
    variants = []
    factors = list(product(SERVICE_FACTORS, RATE_FACTORS))
    for number, (service_factor, rate_factor) in enumerate(factors, start=1):
        progress(f"sensitivity, variant {number} of {len(factors)}")
        variants.append(_variant(service, rate_factor, service_factor, runs, crews))
    busy, needed = np.array([(variant.busy, sum(variant.crews)) for variant in variants]).T
    if not needed.std():
        return Sensitivity(variants, float(needed[0]), 0, 1)
    slope, intercept = np.polyfit(busy, needed, 1)
    return Sensitivity(variants, float(intercept), float(slope), float(np.corrcoef(busy, needed)[0, 1] ** 2))


def _variant(service: Service, rate_factor: float, service_factor: float, runs: Runs, crews: list[int]) -> Variant:
    service = service.scaled(rate_factor, service_factor)
    search = CrewSearch(service, draw_calls(service, runs), by_hour=False)
    roster = search.fewest()
    unchanged = search.no_wait(np.array(crews, dtype=np.intp)[:, None])
    busy = sum(map(service.load, service.stations))
    no_wait = float(search.no_wait(roster)[0])
    return Variant(rate_factor, service_factor, roster[:, 0].tolist(), busy, no_wait, float(unchanged[0]))
