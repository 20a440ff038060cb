"""The annealing loop."""

import math

from goldenhour_host.solver.annealing.chance import below, uniform
from goldenhour_host.solver.annealing.layout import Model, State
from goldenhour_host.solver.annealing.moves import propose
from goldenhour_host.solver.annealing.windows import apply, cancel_beds, free_beds, price, retime, route_cost
from goldenhour_host.solver.compiled import inner, kernel


@kernel
def anneal(
    model: Model, state: State, sweeps: int, temperature: float, leniency: float, alpha: float, rate: float
) -> None:
    """Try `sweeps` moves for each casualty, and keep the best plan that overbooks no bed.

    `leniency` is how fast the price of a ward falls while it is not overbooked, against how fast it rises while it is.
    """
    tally = state.tally[0]
    tally["cost"] = 0.0
    total = 0.0
    for vehicle in range(len(state.lengths)):
        retime(model, state, vehicle, 0)
        tally["cost"] += route_cost(state, vehicle)
        total += state.timings[vehicle, 0]["behind"]
    total /= 2 * len(state.lengths)
    _keep_if_best(state)
    for _ in range(sweeps):
        for _ in range(len(model.served)):
            casualty = model.served[below(state, len(model.served))]
            seat = state.seats[casualty]
            scale = 1 - alpha + alpha * state.timings[seat["vehicle"], seat["stop"]]["behind"] / total
            sides = propose(model, state, casualty)
            _settle(model, state, sides, temperature * scale)
        _adjust_prices(state, temperature, leniency, rate)


@inner
def _settle(model: Model, state: State, sides: int, temperature: float) -> None:
    change = 0.0
    for side in range(sides):
        change -= free_beds(model, state, side, 1)
    for side in range(sides):
        change += price(model, state, side)
    # Where there is no way the change is inf or not a number, and fails both tests.
    if change <= 0 or (change < 16 * temperature and change < -temperature * math.log(uniform(state))):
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
    tally["best_cost"] = tally["cost"]
    for vehicle in range(len(state.lengths)):
        for index in range(state.lengths[vehicle] + 1):
            state.best_stops[vehicle, index] = state.stops[vehicle, index]


@inner
def _adjust_prices(state: State, temperature: float, leniency: float, rate: float) -> None:
    for hospital in range(len(state.wards)):
        for index in range(3):
            ward = state.wards[hospital, index]
            if ward["free"] < 0:
                ward["price"] = min(ward["price"] + rate * (ward["price"] + temperature), 1e9 * temperature)
            else:
                ward["price"] *= 1 - rate * leniency
