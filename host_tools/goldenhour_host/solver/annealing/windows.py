"""Pricing and applying a change to a few trips of a route.

Only the changed trips are timed. All that follows them is shifted alike, at the delay times the priority behind.
"""

import math

from goldenhour.dispatch.cpst.tables import END_WEIGHT
from goldenhour_host.solver.annealing.layout import Model, State
from goldenhour_host.solver.compiled import inner


@inner
def place_of(model: Model, casualty: int) -> int:
    return int(model.jobs[0, casualty]["place"] if casualty >= 0 else model.travel_min.shape[1] - 1)


@inner
def free_beds(model: Model, state: State, side: int, change: int) -> float:
    """Give up (1) or take back (-1) the beds of a window's present trips. Returns their fees, seats included."""
    window, saved = state.windows[side], 0.0
    vehicle = window["vehicle"]
    for index in range(window["first"], window["end"]):
        stop = state.stops[vehicle, index]
        ward = state.wards[stop["hospital"], model.jobs[0, stop["casualty"]]["ward"]]
        if ward["free"] < 0:
            saved += ward["price"]
        ward["free"] += change
        if _stands(model, state, vehicle, index):
            saved += state.cabins[vehicle]["price"]
    return saved


@inner
def _stands(model: Model, state: State, vehicle: int, stop: int) -> bool:
    """Whether the seats are all taken before this stop."""
    return bool(stop - state.timings[vehicle, stop]["trip_first"] >= model.vehicles[vehicle]["capacity"])


@inner
def cancel_beds(model: Model, state: State, side: int) -> None:
    for index in range(state.windows[side]["count"]):
        stop = state.proposed[side, index]
        state.wards[stop["hospital"], model.jobs[0, stop["casualty"]]["ward"]]["free"] += 1


@inner
def price(model: Model, state: State, side: int) -> float:
    """The change in cost, fees included. Splits the proposed stops into trips and books each a hospital."""
    window = state.windows[side]
    vehicle, count = window["vehicle"], window["count"]
    kind, capacity = model.vehicles[vehicle]["kind"], model.vehicles[vehicle]["capacity"]
    before, after = state.timings[vehicle, window["first"]], state.timings[vehicle, window["end"]]
    behind, cost = after["behind"], before["spent"] - after["spent"]
    for index in range(count):
        casualty = state.proposed[side, index]["casualty"]
        behind += model.jobs[kind, casualty]["priority"]
        if not model.may_ride[casualty, vehicle]:
            cost = math.inf
    resume = state.stops[vehicle, window["end"]]["casualty"]
    following = state.proposed[side, 0]["casualty"] if count else resume
    clock = before["leave_min"]
    clock += model.travel_min[kind, origin(model, state, vehicle, window["first"]), place_of(model, following)]
    boarded, riding, deadline = 0, 0.0, math.inf
    for index in range(count):
        stop = state.proposed[side, index]
        job = model.jobs[kind, stop["casualty"]]
        following = state.proposed[side, index + 1]["casualty"] if index + 1 < count else resume
        clock += job["work_min"]
        if model.by_admission:
            riding += job["priority"]
        else:
            cost += job["priority"] * clock
        clock += job["walk_min"]
        behind -= job["priority"]
        if index - boarded >= capacity:
            cost += state.cabins[vehicle]["price"]
        if not (stop["ends_trip"] or index + 1 == count or index + 1 - boarded == window["room"] or job["alone"]):
            later = model.jobs[kind, following]
            hop_min = model.travel_min[kind, job["place"], later["place"]]
            if job["life_threatening"]:
                deadline = min(deadline, clock + model.max_wait_min)
            if not later["alone"] and clock + hop_min + later["work_min"] + later["walk_min"] <= deadline:
                clock += hop_min
                continue
        stop["ends_trip"] = True
        onward = place_of(model, following)
        cost += _book(model, state, side, kind, boarded, index + 1, onward, max(behind, END_WEIGHT), riding)
        clock += model.to_door_min[kind, job["place"], stop["hospital"]]
        cost += riding * clock
        clock += model.from_door_min[kind, onward, stop["hospital"]]
        boarded, riding, deadline = index + 1, 0.0, math.inf
    return float(cost + after["behind"] * (clock - after["arrive_min"]))


@inner
def origin(model: Model, state: State, vehicle: int, first: int) -> int:
    """The place that a trip sets out from, if it begins with stop `first`."""
    return int(model.doors[state.stops[vehicle, first - 1]["hospital"]] if first else model.vehicles[vehicle]["start"])


@inner
def _book(
    model: Model, state: State, side: int, kind: int, first: int, end: int, onward: int, behind: float, riding: float
) -> float:
    """Book beds for proposed stops `first` to `end` where the detour and the fees cost least. Returns the fees."""
    minor = serious = life_threatening = 0
    lowest, highest = 0, len(state.wards) - 1
    for index in range(first, end):
        job = model.jobs[kind, state.proposed[side, index]["casualty"]]
        minor += job["ward"] == 0
        serious += job["ward"] == 1
        life_threatening += job["ward"] == 2
        if job["pin"] >= 0:
            lowest, highest = max(lowest, job["pin"]), min(highest, job["pin"])
    here = model.jobs[kind, state.proposed[side, end - 1]["casualty"]]["place"]
    best, least, fees = 0, math.inf, math.inf
    for hospital in range(lowest, highest + 1):
        cost = (behind + riding) * model.to_door_min[kind, here, hospital]
        cost += behind * model.from_door_min[kind, onward, hospital]
        if cost < least:
            fee = (
                _fee(state, hospital, 0, minor)
                + _fee(state, hospital, 1, serious)
                + _fee(state, hospital, 2, life_threatening)
            )
            if cost + fee < least:
                best, least, fees = hospital, cost + fee, fee
    for index in range(first, end):
        stop = state.proposed[side, index]
        stop["hospital"] = best
        state.wards[best, model.jobs[kind, stop["casualty"]]["ward"]]["free"] -= 1
    return fees


@inner
def _fee(state: State, hospital: int, ward: int, wanted: int) -> float:
    beds = state.wards[hospital, ward]
    short = wanted - max(beds["free"], 0)
    return float(short * beds["price"] if short > 0 else 0.0)


@inner
def apply(state: State, side: int) -> None:
    """Put the proposed stops in place of the window's. Their beds are booked already; the route needs timing."""
    window = state.windows[side]
    vehicle, end = window["vehicle"], window["end"]
    length, shift = state.lengths[vehicle], window["first"] + window["count"] - end
    if shift:
        for step in range(length + 1 - end):
            index = length - step if shift > 0 else end + step
            state.stops[vehicle, index + shift] = state.stops[vehicle, index]
    for index in range(window["count"]):
        state.stops[vehicle, window["first"] + index] = state.proposed[side, index]
    state.lengths[vehicle] = length + shift


@inner
def route_cost(state: State, vehicle: int) -> float:
    end = state.timings[vehicle, state.lengths[vehicle]]
    return float(end["spent"] + END_WEIGHT * end["arrive_min"])


@inner
def retime(model: Model, state: State, vehicle: int, first: int) -> None:
    """Time the route from stop `first`, which begins a trip, and sum the priority behind every stop."""
    kind, length = model.vehicles[vehicle]["kind"], state.lengths[vehicle]
    clock = state.timings[vehicle, first]["leave_min"] if first else model.vehicles[vehicle]["ready_min"]
    spent, riding = state.timings[vehicle, first]["spent"], 0.0
    here, trip_first, back_min, back_spent = origin(model, state, vehicle, first), first, 0.0, 0.0
    for index in range(first, length + 1):
        stop, timing = state.stops[vehicle, index], state.timings[vehicle, index]
        place = place_of(model, stop["casualty"])
        leg_min = model.travel_min[kind, here, place]
        timing["leave_min"], timing["arrive_min"], timing["spent"] = clock, clock + leg_min, spent
        timing["trip_first"] = trip_first
        if index == length:
            break
        job, seat = model.jobs[kind, stop["casualty"]], state.seats[stop["casualty"]]
        seat["vehicle"], seat["stop"] = vehicle, index
        clock += leg_min + job["work_min"]
        if model.by_admission:
            riding += job["priority"]
        else:
            spent += job["priority"] * clock
        clock += job["walk_min"]
        if index > trip_first:
            back_min += job["work_min"] + job["walk_min"] + model.travel_min[kind, place, here]
        back_spent += job["priority"] * (job["work_min"] - back_min)
        timing["back_min"], timing["back_spent"], here = back_min, back_spent, place
        if stop["ends_trip"]:
            clock += model.to_door_min[kind, place, stop["hospital"]]
            spent, riding = spent + riding * clock, 0.0
            here, trip_first, back_min, back_spent = model.doors[stop["hospital"]], index + 1, 0.0, 0.0
    behind = state.timings[vehicle, length]["behind"] = END_WEIGHT
    trip_end = state.timings[vehicle, length]["trip_end"] = length
    standing = 0
    for index in range(length - 1, -1, -1):
        stop, timing = state.stops[vehicle, index], state.timings[vehicle, index]
        behind += model.jobs[kind, stop["casualty"]]["priority"]
        trip_end = index + 1 if stop["ends_trip"] else trip_end
        timing["behind"], timing["trip_end"] = behind, trip_end
        standing += _stands(model, state, vehicle, index)
    state.cabins[vehicle]["free"] = -standing
