"""Putting one casualty into a draft at the best place, and taking one out."""

import math
from collections.abc import Container

import numpy as np

from goldenhour.dispatch.cpst.draft import Draft
from goldenhour.dispatch.cpst.tables import Flags, Floats, Ints, Route


def insert(draft: Draft, casualty: int, *, to_come: Floats | None = None, barred: Flags | None = None) -> bool:
    """Insert where the objective grows least, or return False if there is no place.

    `to_come` is the priority that each vehicle can still expect at the end of its route. `barred` legs are not used.
    """
    costs = _costs(draft, casualty, to_come)
    if barred is not None:
        costs[:, barred] = math.inf
    while costs.size:
        joins, leg = divmod(int(costs.argmin()), costs.shape[1])
        if costs[joins, leg] == math.inf:
            break
        vehicle = int(draft.legs.vehicle[leg])
        route = _join(draft, casualty, leg) if joins else _own_trip(draft, casualty, leg)
        if route is not None:
            draft.set_routes({vehicle: route})
            return True
        costs[joins, leg] = math.inf
    return False


def insert_the_rest(draft: Draft, among: Container[int] | None = None) -> None:
    """With one-way roads a place may come within reach only by way of other trips, so try until nobody fits."""
    tables, progress = draft.tables, True
    hopeful = [casualty for casualty in tables.queue if among is None or casualty in among]
    while progress:
        has_bed = np.asarray((tables.may_enter & (draft.free_beds.T[tables.ward] > 0)).any(axis=1))
        waits = (has_bed & (draft.vehicle_of < 0)).tolist()
        progress = sum(insert(draft, casualty) for casualty in hopeful if waits[casualty]) > 0


def without(route: Route, casualties: set[int]) -> Route:
    runs = (
        run if casualties.isdisjoint(run[0]) else (tuple(c for c in run[0] if c not in casualties), run[1])
        for run in route
    )
    return tuple(run for run in runs if run[0])


def _costs(draft: Draft, casualty: int, to_come: Floats | None) -> Floats:
    """For each leg, the cost of a trip of its own there (row 0) and of joining that leg's trip (row 1)."""
    tables, legs = draft.tables, draft.legs
    costs = np.full((2, len(legs.vehicle)), math.inf)
    has_bed = tables.may_enter[casualty] & (draft.free_beds[:, draft.ward[casualty]] > 0)
    doors = tables.door[has_bed]
    draft.work += 60 + len(legs.vehicle) // 16
    if not doors.size or not draft.routes:
        return costs
    place, priority = draft.place[casualty], draft.priority[casualty]
    work, walk = tables.work_min[:, casualty, None], tables.walk_min[:, casualty, None]
    until_stable = (tables.travel_min[:, :, place] + work).ravel()
    onward = tables.travel_min[:, place] + walk
    may_ride = tables.may_ride[casualty][legs.vehicle]

    def grown(chosen: Ints, rest_min: Floats) -> tuple[Floats, Floats, Floats]:
        first = until_stable[legs.origin[chosen]]
        delay = first + rest_min.ravel()[legs.destination[chosen]] - legs.length_min[chosen]
        behind = legs.behind[chosen] if to_come is None else legs.behind[chosen] + to_come[legs.vehicle[chosen]]
        return legs.leave_min[chosen] + first, delay, behind * delay

    # A casualty of no priority still has to find a way there: 0 × inf would hide that there is none.
    priority = max(priority, 1e-12)
    chosen = (may_ride & (legs.opens > 0)).nonzero()[0]
    through = onward[:, doors, None] + tables.travel_min[:, doors]
    done_min, _, held_up = grown(chosen, through.min(axis=1))
    if tables.by_admission:
        ride = np.take_along_axis(onward[:, doors], through.argmin(axis=1), axis=1)
        done_min += ride.ravel()[legs.destination[chosen]]
    costs[0, chosen] = priority * done_min + held_up

    chosen = (may_ride & (legs.seats > 0) & has_bed[legs.hospital]).nonzero()[0]
    if chosen.size and not tables.alone[casualty]:
        done_min, delay, held_up = grown(chosen, onward)
        costs[1, chosen] = priority * (legs.admitted_min[chosen] + delay if tables.by_admission else done_min) + held_up
    return costs


def _own_trip(draft: Draft, casualty: int, leg: int) -> Route | None:
    vehicle = int(draft.legs.vehicle[leg])
    route = draft.routes[vehicle]
    trip = draft.locate(leg)[1] if leg < draft.size else len(route)
    hospital = draft.best_hospital(vehicle, (casualty,), route[trip:])
    return None if hospital is None else (*route[:trip], ((casualty,), hospital), *route[trip:])


def _join(draft: Draft, casualty: int, leg: int) -> Route | None:
    vehicle, trip, seat = draft.locate(leg % draft.size)
    route = draft.routes[vehicle]
    aboard, hospital = route[trip]
    seat += leg >= draft.size
    run = ((*aboard[:seat], casualty, *aboard[seat:]), hospital)
    return (*route[:trip], run, *route[trip + 1 :]) if draft.may_share(vehicle, run[0]) else None
