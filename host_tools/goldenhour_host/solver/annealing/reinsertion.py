"""Ruin and recreate: take runs of stops out of a few neighbouring trips, and put each back where it adds least.

This passes casualties along a chain of trips in one move, which no exchange can do when the seats are full.
"""

import math

from goldenhour_host.solver.annealing.chance import below
from goldenhour_host.solver.annealing.drafts import door_of, holds, open_draft, precedes, seat_fees
from goldenhour_host.solver.annealing.layout import MOST_DRAFTS, Model, State
from goldenhour_host.solver.annealing.windows import origin
from goldenhour_host.solver.compiled import inner

_LONGEST_RUN = 8
_OVERLOOK_ONE_IN = 50
"""Now and then the best position is passed over, or the same ruin would always be mended in the same way."""


@inner
def reinsert(model: Model, state: State, casualty: int) -> int:
    """Draft the trips around this casualty anew. Returns how many drafts that makes, or 0 if somebody fits nowhere."""
    wanted, drafts, loose = 1 + below(state, MOST_DRAFTS), 0, 0
    for rank in range(-1, model.neighbours.shape[1]):
        near = casualty if rank < 0 else model.neighbours[casualty, rank]
        drafted = False
        for slot in range(drafts):
            drafted |= holds(state, slot, near)
        if not drafted:
            loose = _ruin(model, state, drafts, near, loose)
            drafts += 1
            if drafts == wanted:
                break
    for left in range(loose, 0, -1):
        pick = below(state, left)
        if not _insert(model, state, drafts, state.loose[pick]):
            return 0
        state.loose[pick] = state.loose[left - 1]
    return drafts


@inner
def _ruin(model: Model, state: State, slot: int, casualty: int, loose: int) -> int:
    """Draft this casualty's trip without a run of stops around them. Returns how many are loose now."""
    open_draft(state, slot, casualty)
    draft = state.drafts[slot]
    vehicle, first, end = draft["vehicle"], draft["first"], draft["end"]
    length = min(1 + below(state, _LONGEST_RUN), end - first)
    gap = max(first, min(state.seats[casualty]["stop"] - below(state, length), end - length))
    kind, here = model.vehicles[vehicle]["kind"], origin(model, state, vehicle, first)
    clock, lost = state.timings[vehicle, first]["leave_min"], 0.0
    for index in range(first, end):
        aboard = state.stops[vehicle, index]["casualty"]
        job = model.jobs[kind, aboard]
        if gap <= index < gap + length:
            state.loose[loose + index - gap] = aboard
            lost += job["priority"]
        else:
            state.drafted[slot, draft["count"]] = aboard
            draft["count"] += 1
            clock += model.travel_min[kind, here, job["place"]] + job["work_min"] + job["walk_min"]
            here = job["place"]
    clock += model.travel_min[kind, here, door_of(model, state, slot)]
    draft["added_min"], draft["added_priority"] = clock - state.timings[vehicle, end]["leave_min"], -lost
    return int(loose + length)


@inner
def _insert(model: Model, state: State, drafts: int, casualty: int) -> bool:
    least, best_slot, best_index, best_detour_min = math.inf, -1, 0, 0.0
    for slot in range(drafts):
        draft = state.drafts[slot]
        if draft["count"] < model.vehicles[draft["vehicle"]]["room"] and model.may_ride[casualty, draft["vehicle"]]:
            cost, index, detour_min = _best_position(model, state, drafts, slot, casualty, least)
            if cost < least:
                least, best_slot, best_index, best_detour_min = cost, slot, index, detour_min
    if best_slot < 0:
        return False
    draft = state.drafts[best_slot]
    for index in range(draft["count"], best_index, -1):
        state.drafted[best_slot, index] = state.drafted[best_slot, index - 1]
    state.drafted[best_slot, best_index] = casualty
    draft["count"] += 1
    draft["added_min"] += best_detour_min
    draft["added_priority"] += model.jobs[0, casualty]["priority"]
    return True


@inner
def _best_position(
    model: Model, state: State, drafts: int, slot: int, casualty: int, least: float
) -> tuple[float, int, float]:
    """The cost, index and detour of the draft's best position for this casualty, if one costs less than `least`."""
    draft = state.drafts[slot]
    vehicle, count = draft["vehicle"], draft["count"]
    kind, here = model.vehicles[vehicle]["kind"], origin(model, state, vehicle, draft["first"])
    new, before = model.jobs[kind, casualty], state.timings[vehicle, draft["first"]]
    clock, behind = before["leave_min"], before["behind"] + draft["added_priority"]
    for other in range(drafts):
        clock += state.drafts[other]["added_min"] if precedes(state, other, slot) else 0.0
        behind += state.drafts[other]["added_priority"] if precedes(state, slot, other) else 0.0
    door_min = clock - before["leave_min"] + state.timings[vehicle, draft["end"]]["leave_min"] + draft["added_min"]
    place, priority, work_min, walk_min = new["place"], new["priority"], new["work_min"], new["walk_min"]
    best_index, best_detour_min, door = 0, 0.0, door_of(model, state, slot)
    fee = seat_fees(model, state, slot, count + 1) - seat_fees(model, state, slot, count)
    for index in range(count + 1):
        if fee + priority * clock > least:
            break
        job = model.jobs[kind, state.drafted[slot, index] if index < count else casualty]
        onward = job["place"] if index < count else door
        leg_min, done_min = model.travel_min[kind, here, onward], model.travel_min[kind, here, place] + work_min
        detour_min = done_min + walk_min + model.travel_min[kind, place, onward] - leg_min
        cost = fee + behind * detour_min
        cost += priority * (door_min + detour_min if model.by_admission else clock + done_min)
        if cost < least and below(state, _OVERLOOK_ONE_IN):
            least, best_index, best_detour_min = cost, index, detour_min
        clock, here = clock + (leg_min + job["work_min"] + job["walk_min"]), onward
        behind -= 0.0 if model.by_admission else job["priority"]
    return least, best_index, best_detour_min
