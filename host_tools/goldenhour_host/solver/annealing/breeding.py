"""The search for long trips: a few unlike plans are crossed and upset, and each child gets a short anneal.

The best way to share out the villages is one that an anneal seldom hits on, however slowly it cools.
"""

import math
import random
import time
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from goldenhour.dispatch.cpst.tables import Ints, Route, Tables
from goldenhour_host.solver.annealing.annealer import HOT, THREADS, WARM, Annealer, Found
from goldenhour_host.solver.annealing.offspring import crossed, upset

_FOUNDER_SWEEPS, _CHILD_SWEEPS, _FINALIST_SWEEPS = 1000, 200, 1000
# Shares of the effort. The rest reheats the best few, for what only a slower anneal settles, such as scarce beds.
_FOUNDING_UNTIL, _BREEDING_UNTIL = 0.25, 0.65
# Plans that differ in less than this share of the casualties count as one: at the start of breeding, and after it.
_UNLIKE, _FINALISTS_UNLIKE = 0.2, 0.03


class _Member(NamedTuple):
    found: Found
    trips: Ints
    """The number of each served casualty's trip."""


def breed(
    annealer: Annealer, pool: Executor, start: Found, sweeps: float, deadline: float, chance: random.Random
) -> Found:
    """`sweeps` is what one thread usually makes by the deadline."""
    # More than this finds nothing new in a small problem.
    began, most_anneals = time.monotonic(), annealer.size**2
    size = THREADS * max(2, round(math.sqrt(min(most_anneals, THREADS * sweeps / _CHILD_SWEEPS)) / 4))
    members, anneals, progress = [_Member(start, _trips(start.routes))], 0, 0.0
    while progress < 1:
        if progress < _FOUNDING_UNTIL:
            starts, heat, each = [start] * size, HOT, _FOUNDER_SWEEPS
        elif progress < _BREEDING_UNTIL:
            members = _best_unlike(members, size, _UNLIKE * (1 - progress) / (1 - _FOUNDING_UNTIL))
            starts = [_child(annealer.tables, members, chance) for _ in range(size)]
            heat, each = WARM, _CHILD_SWEEPS
        else:
            members = _best_unlike(members, 2 * THREADS, _FINALISTS_UNLIKE)
            starts = [members[index % len(members)].found for index in range(2 * THREADS)]
            heat, each = WARM, _FINALIST_SWEEPS
        results = annealer.run_all(pool, starts, chance, heat, each, deadline)
        members += [_Member(found, _trips(found.routes)) for found in results if math.isfinite(found.cost)]
        anneals += len(starts)
        progress = max(anneals / most_anneals, (time.monotonic() - began) / max(deadline - began, 1e-9))
    return min(member.found for member in members)


def _child(tables: Tables, members: list[_Member], chance: random.Random) -> Found:
    one, other = (member.found for member in chance.choices(members, k=2))
    if one is not other and chance.random() < 0.5:
        return one._replace(cost=math.inf, routes=crossed(tables, one.routes, other.routes, chance))
    return one._replace(cost=math.inf, routes=upset(one.routes, chance))


def _best_unlike(members: list[_Member], count: int, unlike: float) -> list[_Member]:
    kept: list[_Member] = []
    for member in sorted(members, key=lambda each: each.found.cost):
        if all(_difference(member.trips, other.trips) > unlike for other in kept):
            kept.append(member)
        if len(kept) == count:
            break
    return kept


def _trips(routes: list[Route]) -> Ints:
    trips = (aboard for route in routes for aboard, _ in route)
    seats = sorted((casualty, trip) for trip, aboard in enumerate(trips) for casualty in aboard)
    return np.array([trip for _, trip in seats])


def _difference(one: Ints, other: Ints) -> float:
    """The share of casualties who must move to turn one plan's trips into the other's."""
    width = int(max(one.max(), other.max())) + 1
    shared = np.bincount(one * width + other, minlength=width * width).reshape(width, width)
    return 1 - float(min(shared.max(axis=0).sum(), shared.max(axis=1).sum())) / len(one)
