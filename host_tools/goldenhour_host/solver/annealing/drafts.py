"""Drafts: new lists of casualties for a few trips, which is how the moves for long trips put their proposals.

A move judges its drafts by travel, priority and seats. The other rules, and the beds, are left to the windows' pricing.
"""

from goldenhour_host.solver.annealing.layout import Model, State
from goldenhour_host.solver.annealing.moves import copy_stops
from goldenhour_host.solver.compiled import inner


@inner
def open_draft(state: State, slot: int, casualty: int) -> None:
    """Begin an empty draft for this casualty's trip."""
    seat, draft = state.seats[casualty], state.drafts[slot]
    timing = state.timings[seat["vehicle"], seat["stop"]]
    draft["vehicle"], draft["first"], draft["end"] = seat["vehicle"], timing["trip_first"], timing["trip_end"]
    draft["count"] = 0


@inner
def holds(state: State, slot: int, casualty: int) -> bool:
    """Whether this casualty is on the trip that the draft would replace."""
    seat, draft = state.seats[casualty], state.drafts[slot]
    return bool(seat["vehicle"] == draft["vehicle"] and draft["first"] <= seat["stop"] < draft["end"])


@inner
def door_of(model: Model, state: State, slot: int) -> int:
    draft = state.drafts[slot]
    return int(model.doors[state.stops[draft["vehicle"], draft["first"]]["hospital"]])


@inner
def seat_fees(model: Model, state: State, slot: int, aboard: int) -> float:
    """What the draft's trip would pay for overbooked seats, with so many aboard."""
    vehicle = state.drafts[slot]["vehicle"]
    return float(state.cabins[vehicle]["price"] * max(aboard - model.vehicles[vehicle]["capacity"], 0))


@inner
def precedes(state: State, slot: int, other: int) -> bool:
    """Whether one vehicle makes both trips, in this order."""
    one, two = state.drafts[slot], state.drafts[other]
    return bool(one["vehicle"] == two["vehicle"] and one["first"] < two["first"])


@inner
def to_windows(model: Model, state: State, drafts: int) -> int:
    """Propose the drafts, in one window for each vehicle. Returns how many windows that makes."""
    sides = 0
    for rank in range(drafts):
        slot = _in_order(state, drafts, rank)
        draft = state.drafts[slot]
        if sides == 0 or state.windows[sides - 1]["vehicle"] != draft["vehicle"]:
            window = state.windows[sides]
            window["vehicle"], window["count"] = draft["vehicle"], 0
            window["room"] = model.vehicles[draft["vehicle"]]["room"]
            window["first"] = window["end"] = draft["first"]
            sides += 1
        window = state.windows[sides - 1]
        copy_stops(state, sides - 1, draft["vehicle"], window["end"], draft["first"])
        for index in range(draft["count"]):
            stop = state.proposed[sides - 1, window["count"] + index]
            stop["casualty"], stop["ends_trip"] = state.drafted[slot, index], index + 1 == draft["count"]
        window["count"] += draft["count"]
        window["end"] = draft["end"]
    return sides


@inner
def _in_order(state: State, drafts: int, rank: int) -> int:
    """The draft that has `rank` others before it, by vehicle and then by stop."""
    for slot in range(drafts):
        earlier = 0
        for other in range(drafts):
            earlier += state.drafts[other]["vehicle"] < state.drafts[slot]["vehicle"] or precedes(state, other, slot)
        if earlier == rank:
            break
    return slot
