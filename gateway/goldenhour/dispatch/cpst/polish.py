"""A bounded polish: sweeps of small moves, then taking a few neighbours out and putting them back."""

import random

import numpy as np

from goldenhour.dispatch.cpst.draft import Draft
from goldenhour.dispatch.cpst.exchange import rehome, swap_seats
from goldenhour.dispatch.cpst.insertion import insert, insert_the_rest, without

_WORTH_ANOTHER_SWEEP = 0.005
_MOST_REMOVED = 4


def polish(draft: Draft, work: int) -> None:
    """Improve the draft until it has had this much work. Nobody who has a trip loses it."""
    # Only random() is promised to give the same numbers in every version of Python.
    chance = random.Random(draft.work)
    while draft.work < work and (served := [c for c in draft.tables.queue if draft.vehicle_of[c] >= 0]):
        before = draft.cost
        rehome(draft)
        for casualty in served:
            if draft.work < work and not swap_seats(draft, casualty):
                _reinsert(draft, [casualty])
        if draft.cost >= before * (1 - _WORTH_ANOTHER_SWEEP):
            for _ in served:
                if draft.work < work:
                    _reinsert(draft, _neighbours(draft, served, chance))
        insert_the_rest(draft)
    rehome(draft)


def _neighbours(draft: Draft, served: list[int], chance: random.Random) -> list[int]:
    """A casualty and some others who are fetched at about the same time, or from nearby, in a random order."""
    tables, others = draft.tables, np.array(served)
    centre = served[int(len(served) * chance.random())]
    apart_min = tables.travel_min[draft.kind[draft.vehicle_of[centre]], draft.place[centre], tables.place[others]]
    later_min = abs(draft.legs.leave_min[others] - draft.legs.leave_min[centre])
    count = 2 + int(chance.random() * (_MOST_REMOVED - 1))
    nearest = others[np.argsort(later_min + apart_min * (0.1 + 3 * chance.random()), kind="stable")[: 2 * count]]
    chosen = sorted(nearest.tolist(), key=lambda casualty: chance.random() * (casualty != centre))[:count]
    draft.work += 20 + len(served) // 10
    return sorted(chosen, key=lambda _: chance.random())


def _reinsert(draft: Draft, casualties: list[int]) -> None:
    routes, cost = list(draft.routes), draft.cost
    vehicles = sorted({int(draft.vehicle_of[casualty]) for casualty in casualties})
    shorter = {vehicle: without(routes[vehicle], set(casualties)) for vehicle in vehicles}
    if not all(draft.can_drive(vehicle, route) for vehicle, route in shorter.items()):
        return
    draft.set_routes(shorter)
    if not all(insert(draft, casualty) for casualty in casualties) or draft.cost > cost:
        draft.set_routes({vehicle: route for vehicle, route in enumerate(routes) if route is not draft.routes[vehicle]})
