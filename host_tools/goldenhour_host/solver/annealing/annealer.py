"""One anneal: a plan, cooled from a heat that suits the problem."""

import math
import random
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from goldenhour.dispatch.cpst.routes import served_by
from goldenhour.dispatch.cpst.tables import Route, Tables
from goldenhour_host.solver.annealing.kernel import anneal, make_lawful
from goldenhour_host.solver.annealing.layout import SHORT_TRIP, best_routes, make_model, make_state

THREADS = 2
_MOVES_BETWEEN_CLOCKS = 5000
_STEPS_OF_COOLING = 40
# A problem is one of long trips if their hops make up this share of the objective.
_LONG_TRIP_SHARE = 0.2
# Beds' prices start from nothing, so in a short anneal they must rise in larger steps.
_LEAST_PRICE_STEP, _PRICE_STEPS_IN_ALL = 0.02, 20
# In temperatures. With free seats, the first sweeps would cram every early trip.
_LEAST_SEAT_PRICE = 2


class Heat(NamedTuple):
    """A temperature, as a share of one of two costs per casualty. The hotter counts."""

    of_objective: float
    of_hops: float
    """Of what the hops within long trips cost. To take a round another way, whole hops must be afforded."""


HOT, WARM, MILD, _COLD = Heat(0.15, 2), Heat(0.06, 0.35), Heat(0.035, 0.15), Heat(0.002, 0.02)


class Found(NamedTuple):
    cost: float
    """Infinite for routes that may break a rule."""
    routes: list[Route]
    bed_prices: tuple[float, ...] = ()
    """As the anneal left them. A short one has no time to find them anew."""
    seat_price: float = 0.0
    """The highest, as routes change hands."""


class Annealer:
    def __init__(self, tables: Tables, start: Found) -> None:
        served = served_by(start.routes)
        self.tables = tables
        self.size = len(served)
        self.abandoned = False
        self._model = make_model(tables, served)
        self._objective, self._hops = start.cost, _cost_of_long_hops(tables, start.routes)
        self.long_trips = self._hops > _LONG_TRIP_SHARE * start.cost

    def _temperature(self, heat: Heat) -> float:
        return max(heat.of_objective * self._objective, heat.of_hops * self._hops) / self.size

    def run_all(
        self, pool: Executor, starts: list[Found], chance: random.Random, heat: Heat, sweeps: float, ends: float
    ) -> Iterator[Found]:
        """In the order of `starts`. Seeds are drawn first, so that no result depends on which thread is quicker."""
        runs = [pool.submit(self.run, start, chance.getrandbits(64), heat, sweeps, ends) for start in starts]
        return (run.result() for run in runs)

    def run(self, start: Found, seed: int, heat: Heat, sweeps: float, ends: float) -> Found:
        """Cool from `heat` over `sweeps`, or faster where that is needed to finish when the round `ends`."""
        began = time.monotonic()
        seconds = ends - began
        if seconds <= 0 or self.abandoned:
            return start
        state = make_state(self.tables, start.routes, seed)
        if math.isinf(start.cost):
            if start.bed_prices:
                state.wards["price"] = np.reshape(start.bed_prices, state.wards.shape)
            if not make_lawful(self._model, state):
                return start
        batch = 1 + int(min(_MOVES_BETWEEN_CLOCKS / self.size, sweeps / _STEPS_OF_COOLING))
        hot, cold = self._temperature(heat), self._temperature(_COLD)
        state.cabins["price"] = max(start.seat_price, _LEAST_SEAT_PRICE * hot)
        price_step = min(0.5, max(_LEAST_PRICE_STEP, _PRICE_STEPS_IN_ALL / sweeps))
        done, progress = 0, 0.0
        while progress < 1 and not self.abandoned:
            temperature = hot * (cold / hot) ** progress
            # Overbooked beds and seats grow ever harder to afford, so that the anneal ends on a lawful plan.
            leniency = 0.3 if progress < 0.85 else 0.02 if progress < 0.98 else 0.0
            anneal(self._model, state, batch, temperature, price_step, leniency)
            done += batch
            # The clock starts a little behind, so that it has no say in a run with time to spare.
            progress = max(done / sweeps, 1.03 * (time.monotonic() - began) / seconds - 0.03)
        bed_prices, seat_price = tuple(state.wards["price"].flat), float(state.cabins["price"].max())
        return Found(float(state.tally["best_cost"][0]), best_routes(state), bed_prices, seat_price)


def _cost_of_long_hops(tables: Tables, routes: list[Route]) -> float:
    """The minutes from stop to stop of the long trips, times the priority that is still to be reached."""
    cost = 0.0
    for kind, route in zip(tables.kind, routes, strict=True):
        behind = tables.priority[served_by([route])].sum()
        for aboard, _ in route:
            places, reached = tables.place[list(aboard)], tables.priority[list(aboard)].cumsum()
            if len(aboard) > SHORT_TRIP:
                cost += float(tables.travel_min[kind, places[:-1], places[1:]] @ (behind - reached[:-1]))
            behind -= reached[-1]
    return cost
