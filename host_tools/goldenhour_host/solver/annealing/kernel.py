"""The annealing loop."""

import math

from goldenhour_host.solver.annealing.chance import below, uniform
from goldenhour_host.solver.annealing.drafts import to_windows
from goldenhour_host.solver.annealing.layout import SHORT_TRIP, Model, Records, State
from goldenhour_host.solver.annealing.moves import copy_stops, propose
from goldenhour_host.solver.annealing.reinsertion import reinsert
from goldenhour_host.solver.annealing.stretches import exchange_stretches
from goldenhour_host.solver.annealing.windows import apply, cancel_beds, free_beds, price, retime, route_cost
from goldenhour_host.solver.compiled import inner, kernel

_LOCAL_HEAT = 0.8
"""The share of the temperature that follows the priority behind a stop. Early stops' moves cost more, so they need
more heat; this way the start and the end of a route settle together."""


@kernel
def anneal(model: Model, state: State, sweeps: int, temperature: float, price_step: float, leniency: float) -> None:
    """Try `sweeps` moves for each casualty, and keep the best plan that overbooks no bed or seat.

    The price of what is overbooked rises by `price_step` of itself a sweep. Any other falls, `leniency` times as fast.
    """
    usual_behind = _time_routes(model, state)
    for _ in range(sweeps):
        for _ in range(len(model.served)):
            casualty = model.served[below(state, len(model.served))]
            timing = state.timings[state.seats[casualty]["vehicle"], state.seats[casualty]["stop"]]
            heat = 1 + _LOCAL_HEAT * (timing["behind"] / usual_behind - 1)
            allowance = -temperature * heat * math.log(uniform(state))
            aboard = timing["trip_end"] - timing["trip_first"]
            # A move that visits every stop of a trip is the rarer the longer the trip, or it would take all the time.
            if aboard <= SHORT_TRIP or below(state, aboard * aboard) < SHORT_TRIP * SHORT_TRIP:
                sides = propose(model, state, casualty)
            else:
                if below(state, aboard):
                    drafts = exchange_stretches(model, state, casualty, allowance)
                else:
                    drafts = reinsert(model, state, casualty)
                sides = to_windows(model, state, drafts)
            if sides:
                _settle(model, state, sides, allowance)
        _adjust_prices(state.cabins, temperature, price_step, leniency)
        for hospital in range(len(state.wards)):
            _adjust_prices(state.wards[hospital], temperature, price_step, leniency)


@kernel
def make_lawful(model: Model, state: State) -> bool:
    """End trips where the rules demand it, and choose their hospitals. False if that is not enough."""
    window = state.windows[0]
    for vehicle in range(len(state.lengths)):
        # Priced as an idle vehicle's new route, so that an impossible leg in the old one does not count.
        window["vehicle"], window["first"], window["end"], window["count"] = vehicle, 0, state.lengths[vehicle], 0
        window["room"] = model.vehicles[vehicle]["capacity"]
        copy_stops(state, 0, vehicle, 0, window["end"])
        free_beds(model, state, 0, 1)
        state.stops[vehicle, 0] = state.stops[vehicle, window["end"]]
        state.lengths[vehicle] = window["end"] = 0
        retime(model, state, vehicle, 0)
        if not math.isfinite(price(model, state, 0)):
            return False
        apply(state, 0)
    return True


@inner
def _time_routes(model: Model, state: State) -> float:
    """Returns the mean priority behind a stop."""
    state.tally[0]["cost"] = usual_behind = 0.0
    for vehicle in range(len(state.lengths)):
        retime(model, state, vehicle, 0)
        state.tally[0]["cost"] += route_cost(state, vehicle)
        for index in range(state.lengths[vehicle]):
            usual_behind += state.timings[vehicle, index]["behind"] / len(model.served)
    _keep_if_best(state)
    return usual_behind


@inner
def _settle(model: Model, state: State, sides: int, allowance: float) -> None:
    """Make the proposed move if it adds less to the cost than `allowance`."""
    change = 0.0
    for side in range(sides):
        change -= free_beds(model, state, side, 1)
    for side in range(sides):
        change += price(model, state, side)
    # Where there is no way the change is inf or not a number, and fails the test.
    if change < allowance:
        for side in range(sides):
            vehicle = state.windows[side]["vehicle"]
            state.tally[0]["cost"] -= route_cost(state, vehicle)
            apply(state, side)
            retime(model, state, vehicle, state.windows[side]["first"])
            state.tally[0]["cost"] += route_cost(state, vehicle)
        _keep_if_best(state)
    else:
        for side in range(sides):
            cancel_beds(model, state, side)
            free_beds(model, state, side, -1)


@inner
def _keep_if_best(state: State) -> None:
    tally = state.tally[0]
    if tally["cost"] >= tally["best_cost"] - 1e-9:
        return
    for hospital in range(len(state.wards)):
        for ward in range(3):
            if state.wards[hospital, ward]["free"] < 0:
                return
    for vehicle in range(len(state.cabins)):
        if state.cabins[vehicle]["free"] < 0:
            return
    tally["best_cost"] = tally["cost"]
    for vehicle in range(len(state.lengths)):
        for index in range(state.lengths[vehicle] + 1):
            state.best_stops[vehicle, index] = state.stops[vehicle, index]


@inner
def _adjust_prices(bookings: Records, temperature: float, step: float, leniency: float) -> None:
    for index in range(len(bookings)):
        booked = bookings[index]
        if booked["free"] < 0:
            booked["price"] = min(booked["price"] + step * (booked["price"] + temperature), 1e6 * temperature)
        else:
            booked["price"] *= 1 - step * leniency
