"""Exchanges that improve a draft: two casualties' seats, and two trips' hospitals."""

import math

import numpy as np

from goldenhour.dispatch.cpst.draft import Draft
from goldenhour.dispatch.cpst.tables import END_WEIGHT, Floats, Ints, Route, Run

_TRIES = 3


def swap_seats(draft: Draft, casualty: int) -> bool:
    """Trade places with the best partner on another vehicle, if that helps. Trips keep their hospitals."""
    tables, legs = draft.tables, draft.legs
    vehicle, ward, hospital = draft.vehicle_of[casualty], tables.ward[casualty], legs.hospital[casualty]
    theirs = legs.hospital[: draft.size]
    beds_allow = (tables.ward == ward) | (theirs == hospital)
    beds_allow |= (draft.free_beds[:, ward] > 0)[theirs] & (draft.free_beds[hospital] > 0)[tables.ward]
    partners = np.flatnonzero(
        beds_allow
        & (draft.vehicle_of >= 0)
        & (draft.vehicle_of != vehicle)
        & tables.may_ride[:, vehicle]
        & tables.may_ride[casualty][draft.vehicle_of]
        & tables.may_enter[:, hospital]
        & tables.may_enter[casualty][theirs]
    )
    draft.work += 80 + draft.size // 10
    if not partners.size:
        return False
    change = _taking_seat(draft, casualty, partners) + _taking_seat(draft, partners, casualty)
    for _ in range(_TRIES):
        best = int(change.argmin())
        if change[best] > -END_WEIGHT:
            break
        change[best] = math.inf
        partner = int(partners[best])
        first, second = _seated(draft, casualty, partner), _seated(draft, partner, casualty)
        if first and second:
            draft.set_routes(first | second)
            return True
    return False


def _taking_seat(draft: Draft, newcomer: int | Ints, leaver: int | Ints) -> Floats:
    """How the objective of the leaver's vehicle changes."""
    tables, legs, stride = draft.tables, draft.legs, draft.tables.nowhere + 1
    after, kind, place = draft.leg_after[leaver], tables.kind[draft.vehicle_of[leaver]], tables.place[newcomer]
    travel = tables.travel_min.reshape(-1, stride)
    until_stable = travel[legs.origin[leaver], place] + tables.work_min[kind, newcomer]
    onward = tables.walk_min[kind, newcomer] + travel[kind * stride + place, legs.destination[after] % stride]
    delay = legs.leave_min[leaver] + until_stable + onward - legs.leave_min[after] - legs.length_min[after]
    old, new = tables.priority[leaver], tables.priority[newcomer] + 1e-12
    if tables.by_admission:
        change = (new - old) * legs.admitted_min[leaver] + (legs.behind[after] - old + new) * delay
    else:
        stabilised = legs.leave_min[after] - tables.walk_min[kind, leaver]
        change = new * (legs.leave_min[leaver] + until_stable) - old * stabilised + legs.behind[after] * delay
    return np.asarray(change)


def _seated(draft: Draft, newcomer: int, leaver: int) -> dict[int, Route] | None:
    vehicle, trip, seat = draft.locate(leaver)
    aboard, hospital = draft.routes[vehicle][trip]
    aboard = (*aboard[:seat], newcomer, *aboard[seat + 1 :])
    return (
        {vehicle: _with(draft.routes[vehicle], trip, (aboard, hospital))} if draft.may_share(vehicle, aboard) else None
    )


def _with(route: Route, trip: int, run: Run) -> Route:
    return (*route[:trip], run, *route[trip + 1 :])


def rehome(draft: Draft) -> None:
    """Send each trip to a better hospital: one with beds free, or one whose beds another trip can better spare."""
    trips = [(vehicle, trip) for vehicle, route in enumerate(draft.routes) for trip in range(len(route))]
    aboard = [draft.routes[vehicle][trip][0] for vehicle, trip in trips]
    if not trips:
        return
    before = np.array([draft.routes[vehicle][trip][1] for vehicle, trip in trips])
    needs = np.zeros((len(trips), draft.free_beds.shape[1]), np.int64)
    for index, casualties in enumerate(aboard):
        for casualty in casualties:
            needs[index, draft.ward[casualty]] += 1
    after = _reassign(draft, _hospital_costs(draft, aboard), needs, before.copy())
    changed: dict[int, Route] = {}
    for index in np.flatnonzero(after != before).tolist():
        vehicle, trip = trips[index]
        changed[vehicle] = _with(changed.get(vehicle, draft.routes[vehicle]), trip, (aboard[index], int(after[index])))
    draft.set_routes(changed)


def _hospital_costs(draft: Draft, aboard: list[tuple[int, ...]]) -> Floats:
    """By trip and hospital. No trip's choice changes another's cost, as the priority behind each stays the same."""
    tables, legs, stride = draft.tables, draft.legs, draft.tables.nowhere + 1
    last = np.array([casualties[-1] for casualties in aboard])
    vehicle = draft.vehicle_of[last]
    next_leg = 2 * draft.size + vehicle
    goes_on = np.flatnonzero(vehicle[1:] == vehicle[:-1])
    next_leg[goes_on] = np.array([casualties[0] for casualties in aboard])[goes_on + 1]
    kind = tables.kind[vehicle, None]
    inward = tables.travel_min[kind, tables.place[last, None], tables.door]
    outward = tables.travel_min[kind, tables.door, legs.destination[next_leg, None] % stride]
    costs: Floats = legs.behind[draft.size + last, None] * inward + legs.behind[next_leg, None] * outward
    starts = np.cumsum([0, *(len(casualties) for casualties in aboard[:-1])])
    costs[np.logical_or.reduceat(~tables.may_enter[np.concatenate(aboard)], starts)] = math.inf
    draft.work += 100 + 3 * len(aboard)
    return costs


def _reassign(draft: Draft, costs: Floats, needs: Ints, hospital: Ints) -> Ints:
    free, every = draft.free_beds.copy(), np.arange(len(needs))
    regret = costs[every, hospital] - costs.min(axis=1)
    for trip in np.argsort(-regret, kind="stable")[: np.count_nonzero(regret > 0)]:
        draft.work += 45 + len(needs) // 15
        home, need = hospital[trip], needs[trip]
        gain = costs[trip, home] - costs[trip]
        moving = np.where((free >= need).all(axis=1), gain, 0)
        trading = gain[hospital] + costs[every, hospital] - costs[:, home]
        rivals = np.flatnonzero(trading > max(moving.max(), 1e-9))
        extra = needs[rivals] - need
        rivals = rivals[((free[home] >= extra) & (free[hospital[rivals]] >= -extra)).all(axis=1)]
        if rivals.size:
            rival = rivals[trading[rivals].argmax()]
            moves = [(trip, hospital[rival]), (rival, home)]
        else:
            moves = [(trip, moving.argmax())] if moving.max() > 0 else []
        for mover, target in moves:
            free[hospital[mover]] += needs[mover]
            free[target] -= needs[mover]
            hospital[mover] = target
    return hospital
