"""The problem and a plan in progress, as the records that compiled code works on."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from goldenhour.dispatch.cpst.routes import served_by
from goldenhour.dispatch.cpst.tables import KINDS, Flags, Floats, Ints, Route, Run, Tables

Records = NDArray[Any]

_NEIGHBOURS = 24
MOST_DRAFTS = 3
SHORT_TRIP = 4
"""A trip with more stops than this is long: it is a routing problem of its own, with moves and heat to suit."""
_STANDING_ROOM = 6


def _record(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


JOB = _record(
    priority=np.float64, work_min=np.float64, walk_min=np.float64,
    place=np.int32, pin=np.int32, ward=np.int32, alone=np.bool_, life_threatening=np.bool_,
)  # fmt: skip
"""A casualty as one kind of vehicle finds it. `pin` is a hospital, or -1."""
VEHICLE = _record(ready_min=np.float64, kind=np.int64, start=np.int64, capacity=np.int64, room=np.int64)
"""A long trip may fill `room`, which is more than the `capacity`, on the way to a better plan."""
STOP = _record(casualty=np.int32, hospital=np.int32, ends_trip=np.bool_)
TIMING = _record(
    leave_min=np.float64, arrive_min=np.float64, behind=np.float64, spent=np.float64,
    back_min=np.float64, back_spent=np.float64, trip_first=np.int64, trip_end=np.int64,
)  # fmt: skip
"""For the leg to a stop: `behind` is the priority from this stop on, `spent` the objective counted before it.

Were the trip driven backwards, it would reach its first stop `back_min` after this one. With that moment as minute 0,
`back_spent` sums priority × minute of stabilisation over the stops from this one to the first."""
WINDOW = _record(vehicle=np.int64, first=np.int64, end=np.int64, count=np.int64, room=np.int64)
"""A move replaces the whole trips in stops `first` to `end` of a vehicle with `count` proposed stops, at most `room`
to a trip."""
DRAFT = _record(
    vehicle=np.int64, first=np.int64, end=np.int64, count=np.int64, added_min=np.float64, added_priority=np.float64
)
"""A new list of `count` casualties for the one trip in stops `first` to `end`, and what it adds to that trip."""
STRETCH = _record(draft=np.int64, vehicle=np.int64, first=np.int64, end=np.int64, backwards=np.bool_)
"""Stops `first` to `end` of a present trip, as the next part of a draft."""
BOOKINGS = _record(price=np.float64, free=np.int64)
"""A ward's beds or a vehicle's seats. They may be overbooked on the way to a better plan, at `price` each."""
SEAT = _record(vehicle=np.int64, stop=np.int64)
TALLY = _record(cost=np.float64, best_cost=np.float64, random=np.uint64)


class Model(NamedTuple):
    jobs: Records
    vehicles: Records
    doors: Ints
    travel_min: Floats
    to_door_min: Floats
    """By kind, place and hospital, like `from_door_min`."""
    from_door_min: Floats
    may_ride: Flags
    served: NDArray[np.int32]
    neighbours: NDArray[np.int32]
    by_admission: bool
    max_wait_min: float


class State(NamedTuple):
    stops: Records
    """By vehicle. A stop for casualty -1 closes each route."""
    timings: Records
    lengths: NDArray[np.int64]
    seats: Records
    wards: Records
    cabins: Records
    """By vehicle. `free` is never above 0, as one trip's empty seat is of no use to another."""
    windows: Records
    proposed: Records
    drafts: Records
    drafted: NDArray[np.int32]
    """The casualties of each draft."""
    stretches: Records
    loose: NDArray[np.int32]
    """Casualties who have been taken out of the drafts, and are still to be put back."""
    best_stops: Records
    tally: Records


def make_model(tables: Tables, served: list[int]) -> Model:
    hospitals = {hospital.id: index for index, hospital in enumerate(tables.problem.hospitals)}
    jobs = np.zeros((len(KINDS), len(tables.place)), JOB)
    for name in ("priority", "work_min", "walk_min", "place", "ward", "alone", "life_threatening"):
        jobs[name] = getattr(tables, name)
    jobs["pin"] = [hospitals.get(c.pinned_hospital, -1) if c.pinned_hospital else -1 for c in tables.problem.casualties]
    vehicles = np.zeros(len(tables.kind), VEHICLE)
    for name in ("ready_min", "kind", "start", "capacity"):
        vehicles[name] = getattr(tables, name)
    vehicles["room"] = tables.capacity + _STANDING_ROOM * (tables.capacity > SHORT_TRIP)
    return Model(
        jobs,
        vehicles,
        tables.door,
        tables.travel_min,
        np.ascontiguousarray(tables.travel_min[:, :, tables.door]),
        np.ascontiguousarray(tables.travel_min[:, tables.door].transpose(0, 2, 1)),
        tables.may_ride,
        np.array(served, np.int32),
        _neighbours(tables, served),
        tables.by_admission,
        tables.max_wait_min,
    )


def _neighbours(tables: Tables, served: list[int]) -> NDArray[np.int32]:
    """For each casualty, those who lie near and are about as urgent: they are the likely partners in a move."""
    others = np.array(served)
    kind = np.bincount(tables.kind).argmax()
    urgency = np.log((tables.priority[others] + 1e-3) / (tables.work_min[0, others] + 20))
    neighbours = np.zeros((len(tables.place), min(_NEIGHBOURS, len(served))), np.int32)
    for index, casualty in enumerate(served):
        apart_min = tables.travel_min[kind, tables.place[casualty], tables.place[others]]
        unlike = apart_min + 40 * abs(urgency - urgency[index])
        unlike[index] = np.inf
        neighbours[casualty] = others[np.argsort(unlike, kind="stable")[:_NEIGHBOURS]]
    return neighbours


def make_state(tables: Tables, routes: Sequence[Route], seed: int) -> State:
    shape = (len(routes), len(served_by(routes)) + 1)
    stops, wards = np.zeros(shape, STOP), np.zeros(tables.beds.shape, BOOKINGS)
    wards["free"], wards["price"] = tables.beds, np.where(tables.beds > 0, 0, np.inf)
    lengths = np.zeros(len(routes), np.int64)
    for vehicle, route in enumerate(routes):
        own = [(casualty, hospital, casualty == aboard[-1]) for aboard, hospital in route for casualty in aboard]
        lengths[vehicle] = len(own)
        stops[vehicle, : len(own) + 1] = [*own, (-1, 0, True)]
        for casualty, hospital, _ in own:
            wards["free"][hospital, tables.ward[casualty]] -= 1
    return State(
        stops,
        np.zeros(shape, TIMING),
        lengths,
        np.zeros(len(tables.place), SEAT),
        wards,
        np.zeros(len(routes), BOOKINGS),
        np.zeros(MOST_DRAFTS, WINDOW),
        np.zeros((MOST_DRAFTS, shape[1]), STOP),
        np.zeros(MOST_DRAFTS, DRAFT),
        np.zeros((MOST_DRAFTS, shape[1]), np.int32),
        np.zeros(6, STRETCH),
        np.zeros(shape[1], np.int32),
        stops.copy(),
        np.array([(np.inf, np.inf, seed)], TALLY),
    )


def best_routes(state: State) -> list[Route]:
    routes = []
    for stops in state.best_stops:
        runs: list[Run] = []
        aboard: list[int] = []
        for casualty, hospital, ends_trip in stops[: np.argmax(stops["casualty"] < 0)].tolist():
            aboard.append(casualty)
            if ends_trip:
                runs.append((tuple(aboard), hospital))
                aboard = []
        routes.append(tuple(runs))
    return routes
