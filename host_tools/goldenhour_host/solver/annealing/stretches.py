"""Exchanging two stretches of stops, either way round: to join two neighbours, or to move whole villages.

A stretch may be empty or run to the end of its trip, so this one move is 2-opt, or-opt, swap, cross exchange and tail
exchange. The running sums in the timings give a stretch's minutes and cost without a visit to its stops, so the many
exchanges that are no good cost the same to turn down however long the trips are.
"""

from goldenhour_host.solver.annealing.chance import below, neighbour
from goldenhour_host.solver.annealing.drafts import door_of, holds, open_draft, precedes, seat_fees
from goldenhour_host.solver.annealing.layout import Model, State
from goldenhour_host.solver.annealing.windows import origin
from goldenhour_host.solver.compiled import inner

_WHOLE_TRIP = 1000


@inner
def exchange_stretches(model: Model, state: State, casualty: int, allowance: float) -> int:
    """Draft an exchange that adds less to the cost than `allowance`. Returns how many drafts it has, or 0 for none."""
    drafts = choose_exchange(model, state, casualty)
    if drafts and added_cost(model, state, drafts) < allowance:
        write_out(state)
        return drafts
    return 0


@inner
def choose_exchange(model: Model, state: State, casualty: int) -> int:
    """Lay out a random exchange as stretches. Returns how many drafts it has, or 0 if it cannot be made."""
    dice = below(state, 100)
    # In a large village every neighbour is from the same village, so the partner for a whole one is anybody.
    if dice < 20:
        partner = model.served[below(state, len(model.served))]
    else:
        partner = casualty if dice < 25 else neighbour(model, state, casualty)
    open_draft(state, 0, casualty)
    open_draft(state, 1, partner)
    own, other, one_trip = state.drafts[0], state.drafts[1], holds(state, 0, partner)
    backwards, taken_backwards = below(state, 2) > 0, below(state, 2) > 0
    if dice < 20:
        first, end, other_first, other_end = _cuts_at_long_legs(state, one_trip)
    else:
        first, end, other_first, other_end = _cuts_beside(state, casualty, partner, one_trip, backwards)
    vehicle, donor = own["vehicle"], other["vehicle"]
    if one_trip:
        if other_first + other_end < first + end:
            first, end, other_first, other_end = other_first, other_end, first, end
            backwards, taken_backwards = taken_backwards, backwards
        if other_first < end:
            return 0
        turned = (backwards and end - first > 1) or (taken_backwards and other_end - other_first > 1)
        if not turned and end == other_first and (first == end or other_first == other_end):
            return 0
    else:
        gained = (other_end - other_first) - (end - first)
        # A stretch's sums hold only for the kind of vehicle that drives it now.
        if model.vehicles[vehicle]["kind"] != model.vehicles[donor]["kind"]:
            return 0
        if not (_has_room(model, state, 0, gained) and _has_room(model, state, 1, -gained)):
            return 0
    # Each trip is a head, the other's stretch and a tail. Within one trip the first tail is the second head too.
    slot = int(not one_trip)
    _lay(state, 0, 0, vehicle, own["first"], first, False)
    _lay(state, 1, 0, donor, other_first, other_end, taken_backwards)
    _lay(state, 2, 0, vehicle, end, other_first if one_trip else own["end"], False)
    _lay(state, 3, slot, donor, other_first if one_trip else other["first"], other_first, False)
    _lay(state, 4, slot, vehicle, first, end, backwards)
    _lay(state, 5, slot, donor, other_end, other["end"], False)
    return slot + 1


@inner
def _cuts_at_long_legs(state: State, one_trip: bool) -> tuple[int, int, int, int]:
    """Stretches that are likely to be whole villages, which cannot move a few stops at a time."""
    one, two, three = _long_leg(state, 0), _long_leg(state, 0), _long_leg(state, 1)
    first, end = min(one, two), max(one, two)
    if one_trip and first < three < end:
        three = end
    four = _long_leg(state, 1) if below(state, 2) else three
    return first, end, min(three, four), max(three, four)


@inner
def _long_leg(state: State, slot: int) -> int:
    """The stop after the longest leg in a random part of the draft's trip, or an end of the trip."""
    draft, reach = state.drafts[slot], 4 + below(state, 12)
    low = draft["first"] - reach + 1 + below(state, draft["end"] - draft["first"] + reach)
    if low <= draft["first"] or low + reach > draft["end"]:
        return int(draft["first"] if 2 * low + reach <= draft["first"] + draft["end"] else draft["end"])
    best, longest_min = low, 0.0
    for stop in range(low, low + reach):
        timing = state.timings[draft["vehicle"], stop]
        leg_min = timing["arrive_min"] - timing["leave_min"]
        best, longest_min = stop if leg_min > longest_min else best, max(leg_min, longest_min)
    return int(best)


@inner
def _cuts_beside(
    state: State, casualty: int, partner: int, one_trip: bool, backwards: bool
) -> tuple[int, int, int, int]:
    """Stretches whose exchange puts the casualty next to the partner or, if that is the same one, first or last."""
    own, other, after_partner = state.drafts[0], state.drafts[1], below(state, 2) > 0
    stop, spot = state.seats[casualty]["stop"], state.seats[partner]["stop"]
    if partner == casualty:
        spot = own["first"] - 1 if after_partner else own["end"]
    given, taken = _lengths(state)
    low, high, other_low, other_high = own["first"], own["end"], other["first"], other["end"]
    if one_trip:
        low, high = (spot + 1, high) if spot < stop else (low, spot)
    first, end = _reach(stop + (after_partner == backwards), given, after_partner != backwards, low, high)
    if one_trip:
        other_low, other_high = (other_low, first) if spot < stop else (end, other_high)
    other_first, other_end = _reach(spot + after_partner, taken, after_partner, other_low, other_high)
    return first, end, other_first, other_end


@inner
def _lengths(state: State) -> tuple[int, int]:
    """Of the casualty's stretch, and of the one that makes room for it."""
    dice, some = below(state, 100), 1 + below(state, 1 + below(state, 12))
    if dice < 25:
        return some, 0
    if dice < 40:
        return some, some
    if dice < 55:
        return some, 1 + below(state, some + 2)
    if dice < 70:
        return _WHOLE_TRIP, 0
    if dice < 85:
        return _WHOLE_TRIP, _WHOLE_TRIP
    return 1 + below(state, 30), below(state, 30)


@inner
def _reach(cut: int, length: int, onwards: bool, low: int, high: int) -> tuple[int, int]:
    """Up to `length` stops on one side of the cut, between `low` and `high`."""
    return (cut, min(cut + length, high)) if onwards else (max(cut - length, low), cut)


@inner
def _has_room(model: Model, state: State, slot: int, gained: int) -> bool:
    draft = state.drafts[slot]
    return bool(0 < draft["end"] - draft["first"] + gained <= model.vehicles[draft["vehicle"]]["room"])


@inner
def _lay(state: State, index: int, slot: int, vehicle: int, first: int, end: int, backwards: bool) -> None:
    stretch = state.stretches[index]
    stretch["draft"], stretch["vehicle"], stretch["backwards"] = slot, vehicle, backwards
    stretch["first"], stretch["end"] = first, end


@inner
def added_cost(model: Model, state: State, drafts: int) -> float:
    """What the stretches would add to the cost, if each trip kept its hospital."""
    change, index = 0.0, 0
    for slot in range(drafts):
        draft = state.drafts[slot]
        vehicle = draft["vehicle"]
        kind, here = model.vehicles[vehicle]["kind"], origin(model, state, vehicle, draft["first"])
        before, after = state.timings[vehicle, draft["first"]], state.timings[vehicle, draft["end"]]
        clock, riding, cost, aboard = before["leave_min"], 0.0, 0.0, 0
        while index < len(state.stretches) and state.stretches[index]["draft"] == slot:
            if state.stretches[index]["first"] < state.stretches[index]["end"]:
                entry, minutes, priority, spent, way_out = _summary(model, state, kind, index)
                aboard += state.stretches[index]["end"] - state.stretches[index]["first"]
                clock += model.travel_min[kind, here, entry]
                cost += spent + priority * clock
                clock, riding, here = clock + minutes, riding + priority, way_out
            index += 1
        clock += model.travel_min[kind, here, door_of(model, state, slot)]
        draft["added_min"] = clock - after["leave_min"]
        draft["added_priority"] = riding - (before["behind"] - after["behind"])
        change += (riding * clock if model.by_admission else cost) - (after["spent"] - before["spent"])
        change += draft["added_min"] * after["behind"] + _added_fees(model, state, slot, aboard)
    # Casualties who move to a later trip of the same vehicle wait for what the earlier one adds.
    for slot in range(drafts):
        if precedes(state, slot, drafts - 1 - slot):
            change += state.drafts[slot]["added_min"] * state.drafts[1 - slot]["added_priority"]
    return change


@inner
def _added_fees(model: Model, state: State, slot: int, aboard: int) -> float:
    """For the seats, and at best for the beds: a trip that grows may find another hospital."""
    draft = state.drafts[slot]
    before, hospital = draft["end"] - draft["first"], state.stops[draft["vehicle"], draft["first"]]["hospital"]
    fees = seat_fees(model, state, slot, aboard) - seat_fees(model, state, slot, before)
    for index in range(3):
        ward = state.wards[hospital, index]
        if aboard < before and ward["free"] < 0:
            fees -= ward["price"] * min(before - aboard, -ward["free"])
    return fees


@inner
def _summary(model: Model, state: State, kind: int, index: int) -> tuple[int, float, float, float, int]:
    """A stretch's first place, minutes, priority, cost of stabilisation if begun at minute 0, and last place."""
    stretch = state.stretches[index]
    vehicle, first, end = stretch["vehicle"], stretch["first"], stretch["end"]
    head, tail, after = state.timings[vehicle, first], state.timings[vehicle, end - 1], state.timings[vehicle, end]
    entry = model.jobs[kind, state.stops[vehicle, first]["casualty"]]
    way_out = model.jobs[kind, state.stops[vehicle, end - 1]["casualty"]]
    priority = head["behind"] - after["behind"]
    if stretch["backwards"]:
        minutes = tail["back_min"] - head["back_min"]
        spent = tail["back_spent"] - head["back_spent"] + entry["priority"] * (entry["work_min"] - head["back_min"])
        spent += priority * tail["back_min"]
        entry, way_out = way_out, entry
    else:
        minutes = tail["arrive_min"] - head["arrive_min"]
        spent = after["spent"] - head["spent"] - priority * head["arrive_min"]
    return entry["place"], minutes + way_out["work_min"] + way_out["walk_min"], priority, spent, way_out["place"]


@inner
def write_out(state: State) -> None:
    """List the stretches' casualties in their drafts."""
    for index in range(len(state.stretches)):
        stretch = state.stretches[index]
        draft = state.drafts[stretch["draft"]]
        for step in range(stretch["end"] - stretch["first"]):
            stop = stretch["end"] - 1 - step if stretch["backwards"] else stretch["first"] + step
            state.drafted[stretch["draft"], draft["count"]] = state.stops[stretch["vehicle"], stop]["casualty"]
            draft["count"] += 1
