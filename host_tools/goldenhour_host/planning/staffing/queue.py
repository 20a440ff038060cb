"""One base's first-come queue: the only loop that needs compiling."""

import heapq
from collections.abc import Callable

import numba
import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices


def _waits_min(arrival_min: Floats, busy_min: Floats, crews_by_hour: Indices) -> Floats:
    """A call starts once fewer crews are out than the hour has on duty, so a crew finishes its trip after its shift."""
    waits = np.empty(len(arrival_min))
    free_at = [np.inf]
    now = 0.0
    for call in range(len(arrival_min)):
        now = max(now, arrival_min[call])
        while True:
            while free_at[0] <= now:
                heapq.heappop(free_at)
            hour = int(now / 60)
            if len(free_at) - 1 < crews_by_hour[hour % 24]:
                break
            now = min(free_at[0], 60.0 * (hour + 1))
        waits[call] = now - arrival_min[call]
        heapq.heappush(free_at, now + busy_min[call])
    return waits


waits_min: Callable[[Floats, Floats, Indices], Floats]
try:
    waits_min = numba.njit(cache=True)(_waits_min)
except RuntimeError:  # There is no folder that the cache can be written to.
    waits_min = numba.njit(cache=False)(_waits_min)
