"""Random changes to a plan. Each move fills one or two windows with the stops that it proposes.

A move only wishes where trips end: pricing also ends a trip where the rules demand it, and chooses its hospital.
"""

from goldenhour_host.solver.annealing.chance import below, neighbour
from goldenhour_host.solver.annealing.layout import Model, State
from goldenhour_host.solver.compiled import inner


@inner
def propose(model: Model, state: State, casualty: int) -> int:
    """Propose a move about this casualty, and return how many windows it has."""
    vehicle, stop = int(state.seats[casualty]["vehicle"]), int(state.seats[casualty]["stop"])
    other, spot = _partner(model, state, casualty)
    if other == vehicle:
        _reorder(model, state, vehicle, stop, min(spot, state.lengths[vehicle] - 1))
        return 1
    dice = below(state, 100)
    if dice < 30:
        given, taken, spot = 1, 0, min(spot + below(state, 2), state.lengths[other])
    elif dice < 68:
        given, taken = 1, 1
    elif dice < 90:
        given, taken = 1 + below(state, 3), below(state, 4)
    elif dice < 95:
        stop, spot = _trip_start(state, vehicle, stop), _trip_start(state, other, spot)
        given, taken = _trip_end(state, vehicle, stop) - stop, (_trip_end(state, other, spot) - spot) * below(state, 2)
    elif dice < 98:
        given = 2 + below(state, 6)
        taken = given - 1 + below(state, 3)
    else:
        given, taken = state.lengths[vehicle], state.lengths[other]
    given, taken = min(given, state.lengths[vehicle] - stop), min(taken, state.lengths[other] - spot)
    for side in range(2):
        _splice(model, state, side, vehicle, stop, given, other, spot, taken)
        vehicle, stop, given, other, spot, taken = other, spot, taken, vehicle, stop, given
    return 2


@inner
def _partner(model: Model, state: State, casualty: int) -> tuple[int, int]:
    """A vehicle and one of its stops (or its end): of a like casualty, at a like time, or anywhere."""
    vehicle, stop = int(state.seats[casualty]["vehicle"]), int(state.seats[casualty]["stop"])
    dice = below(state, 100)
    if dice < 45:
        seat = state.seats[neighbour(model, state, casualty)]
        return int(seat["vehicle"]), int(seat["stop"])
    if dice < 60:
        return vehicle, max(0, stop + below(state, 7) - 3)
    other = below(state, len(state.lengths))
    if dice < 63:
        return other, below(state, state.lengths[other] + 1)
    minute, low, high = state.timings[vehicle, stop]["leave_min"], 0, state.lengths[other]
    while low < high:
        middle = (low + high) >> 1
        if state.timings[other, middle]["leave_min"] < minute:
            low = middle + 1
        else:
            high = middle
    return other, max(0, min(low + below(state, 4) - 2, state.lengths[other]))


@inner
def _trip_start(state: State, vehicle: int, stop: int) -> int:
    return int(state.timings[vehicle, stop]["trip_first"])


@inner
def _trip_end(state: State, vehicle: int, stop: int) -> int:
    return int(state.timings[vehicle, stop]["trip_end"])


@inner
def copy_stops(state: State, side: int, vehicle: int, first: int, end: int) -> None:
    window = state.windows[side]
    for index in range(first, end):
        state.proposed[side, window["count"]] = state.stops[vehicle, index]
        window["count"] += 1


@inner
def _open(model: Model, state: State, side: int, vehicle: int, first: int, end: int) -> None:
    """Open a window on whole trips. It takes in the stop before `first`, whose best hospital may change."""
    window = state.windows[side]
    window["vehicle"], window["count"], window["room"] = vehicle, 0, model.vehicles[vehicle]["capacity"]
    window["first"] = _trip_start(state, vehicle, max(first - 1, 0))
    window["end"] = _trip_end(state, vehicle, end - 1) if end else 0


@inner
def _splice(
    model: Model, state: State, side: int, vehicle: int, stop: int, lost: int, donor: int, spot: int, gained: int
) -> None:
    """Propose `gained` stops of the donor, from `spot`, in place of the vehicle's `lost` stops from `stop`."""
    shares, reach = model.vehicles[vehicle]["capacity"] > 1, stop + lost
    repack = False
    if shares and gained != lost:
        repack = below(state, 4) == 0
        reach = min(reach + (below(state, 12) if repack else 1), state.lengths[vehicle])
    _open(model, state, side, vehicle, stop, reach)
    window = state.windows[side]
    copy_stops(state, side, vehicle, window["first"], stop)
    join = window["count"]
    copy_stops(state, side, donor, spot, spot + gained)
    copy_stops(state, side, vehicle, stop + lost, window["end"])
    if not shares:
        return
    if repack:
        for index in range(max(join - 1, 0), window["count"]):
            state.proposed[side, index]["ends_trip"] = False
    elif gained == lost and (gained == 1 or below(state, 2)):
        for index in range(gained):
            state.proposed[side, join + index]["ends_trip"] = state.stops[vehicle, stop + index]["ends_trip"]
    else:
        _seam(model, state, side, join, gained, reach == 0 or state.stops[vehicle, stop + lost - 1]["ends_trip"], donor)


@inner
def _seam(model: Model, state: State, side: int, join: int, gained: int, ended: bool, donor: int) -> None:
    """Choose whether trips end on either side of the new stops. `ended`: one did where the old stops finished."""
    if model.vehicles[donor]["capacity"] == 1 and not (model.by_admission and below(state, 2)):
        for index in range(join, join + gained):
            state.proposed[side, index]["ends_trip"] = False
    if join + gained:
        last = state.proposed[side, join + gained - 1]
        last["ends_trip"] = (ended or (gained == 0 and last["ends_trip"])) and below(state, 4) > 0
    if join and gained and below(state, 3) == 0:
        state.proposed[side, join - 1]["ends_trip"] = False


@inner
def _reorder(model: Model, state: State, vehicle: int, stop: int, spot: int) -> None:
    """Within one route: swap two stops, move a few past the others, or end a trip elsewhere."""
    first, last = min(stop, spot), max(stop, spot)
    _open(model, state, 0, vehicle, first, min(last + 1 + (first == last), state.lengths[vehicle]))
    window, dice = state.windows[0], below(state, 10)
    copy_stops(state, 0, vehicle, window["first"], first)
    join = window["count"]
    if first == last:
        copy_stops(state, 0, vehicle, first, window["end"])
        state.proposed[0, join]["ends_trip"] ^= dice < 7
        if join and dice < 3:
            state.proposed[0, join - 1]["ends_trip"] ^= True
        return
    moved = min(1 if dice < 7 else 2 + below(state, 2), last - first)
    if dice < 4:
        head_end, tail_start = first + 1, last
    else:
        head_end = tail_start = first + moved if stop == first else last + 1 - moved
    copy_stops(state, 0, vehicle, tail_start, last + 1)
    copy_stops(state, 0, vehicle, head_end, tail_start)
    copy_stops(state, 0, vehicle, first, head_end)
    copy_stops(state, 0, vehicle, last + 1, window["end"])
    if model.vehicles[vehicle]["capacity"] > 1 and (dice < 4 or below(state, 2)):
        for index in range(last + 1 - first):
            state.proposed[0, join + index]["ends_trip"] = state.stops[vehicle, first + index]["ends_trip"]
