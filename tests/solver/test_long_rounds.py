"""The moves for long trips. Effort is counted in sweeps, so nothing here depends on speed."""

import math
import random
from dataclasses import replace
from statistics import median

import numpy as np
import pytest
from msgspec.structs import replace as changed

from goldenhour.dispatch.cpst.greedy import greedy
from goldenhour.dispatch.cpst.problem import Hospital
from goldenhour.dispatch.cpst.routes import served_by, to_plan, to_routes
from goldenhour.dispatch.cpst.tables import Tables
from goldenhour.dispatch.cpst.timing import timetable
from goldenhour_host.solver.annealing.annealer import HOT, MILD, Annealer, Found
from goldenhour_host.solver.annealing.kernel import anneal
from goldenhour_host.solver.annealing.layout import best_routes, make_model, make_state
from goldenhour_host.solver.annealing.offspring import crossed, upset
from goldenhour_host.solver.annealing.stretches import added_cost, choose_exchange, write_out
from goldenhour_host.solver.solve import search
from tests.support.incidents import long_rounds

OBJECTIVES = pytest.mark.parametrize("objective", ["stabilisation", "admission"])


def cost_of(tables, routes):
    return timetable(tables.problem, to_plan(tables, routes)).objective


def cooled(tables, routes, seed, sweeps):
    model, state = make_model(tables, served_by(routes)), make_state(tables, routes, seed)
    for temperature in np.geomspace(1, 0.002, 20) * cost_of(tables, routes) / len(model.served):
        anneal(model, state, sweeps // 20, temperature, 0.02, 0.02)
    return state


def one_way_streets(problem):
    minutes = problem.travel_min["ambulance"]
    minutes = minutes * np.random.default_rng(0).uniform(1, 1.5, minutes.shape)
    return replace(problem, travel_min={"ambulance": minutes, "helicopter": minutes / 2})


def in_listed_order(vehicles, trips, stops):
    runs = np.arange(vehicles * trips * stops).reshape(vehicles, trips, stops).tolist()
    return [tuple((tuple(aboard), 0) for aboard in route) for route in runs]


def with_drafts(routes, state, drafts):
    routes = [list(route) for route in routes]
    stops = len(routes[0][0][0])
    for draft, drafted in zip(state.drafts[:drafts], state.drafted, strict=False):
        routes[draft["vehicle"]][draft["first"] // stops] = (tuple(drafted[: draft["count"]].tolist()), 0)
    return routes


def test_on_rounds_of_fifty_stops_most_short_anneals_come_close_to_a_long_one():
    tables, start = Tables(long_rounds(100, 2, 100, clustered=True)), in_listed_order(2, 1, 50)

    short = [cost_of(tables, best_routes(cooled(tables, start, seed, sweeps=2000))) for seed in range(7)]
    longest = cost_of(tables, best_routes(cooled(tables, start, seed=7, sweeps=10_000)))

    assert median(short) <= 1.005 * min(longest, *short)


@OBJECTIVES
@pytest.mark.parametrize("kind", ["ambulance", "helicopter"])
def test_the_running_sums_price_an_exchange_as_the_timetable_does(objective, kind):
    problem = one_way_streets(long_rounds(42, 2, 12, triaged=True))
    vehicles = tuple(changed(vehicle, kind=kind, place="P9", ready_min=7) for vehicle in problem.vehicles)
    casualties = tuple(changed(one, walk_min=index % 3) for index, one in enumerate(problem.casualties))
    tables = Tables(replace(problem, vehicles=vehicles, casualties=casualties, objective=objective))
    routes = in_listed_order(2, 3, 7)
    model, state, before = make_model(tables, served_by(routes)), make_state(tables, routes, 0), cost_of(tables, routes)
    anneal(model, state, 0, 1.0, 0.02, 0.0)
    state.cabins["price"] = 100
    roomy = Tables(replace(tables.problem, vehicles=tuple(changed(vehicle, capacity=42) for vehicle in vehicles)))
    shapes, most_standing = set(), 0

    for casualty in served_by(routes) * 8:
        # Uncompiled, the random numbers warn of the overflow that they rely on.
        with np.errstate(over="ignore"):
            drafts = choose_exchange(model, state, casualty)
        if drafts:
            write_out(state)
            standing = sum(max(count - 12, 0) for count in state.drafts["count"][:drafts])
            after = cost_of(roomy, with_drafts(routes, state, drafts)) + 100 * standing
            most_standing = max(most_standing, standing)
            assert added_cost(model, state, drafts) == pytest.approx(after - before, abs=1e-3)
            shapes.add((drafts, len(set(state.drafts["vehicle"][:drafts]))))

    assert shapes == {(1, 1), (2, 1), (2, 2)}, "within a trip, between one vehicle's trips, and between vehicles"
    assert most_standing > 0


def test_an_overbooked_plan_is_passed_through_but_never_kept():
    tables, start = Tables(long_rounds(48, 2, 12)), in_listed_order(2, 2, 12)
    model, state = make_model(tables, served_by(start)), make_state(tables, start, seed=0)

    anneal(model, state, 500, 1.0, 0.0, 0.0)

    assert state.cabins["free"].min() < 0, "seats that cost nothing are overbooked"
    assert state.tally["cost"][0] < state.tally["best_cost"][0] == pytest.approx(cost_of(tables, best_routes(state)))


def with_every_rule(objective):
    problem = one_way_streets(long_rounds(70, 3, 12, clustered=True, corner=True, triaged=True))
    problem.travel_min["ambulance"][1:, 1:][np.random.default_rng(1).random((70, 70)) < 0.1] = np.inf
    unusual = [{"alone": True}, {"pinned_vehicle": "B1"}, {"pinned_hospital": "far"}, {"severity": 3}] * 3
    unusual += [{}] * (70 - len(unusual))
    return replace(
        problem,
        hospitals=(Hospital("near", "P0", (40, 0, 2)), Hospital("far", "P70", (30, 0, 2))),
        vehicles=(*problem.vehicles[:2], changed(problem.vehicles[2], kind="helicopter", capacity=7)),
        casualties=tuple(changed(one, **more) for one, more in zip(problem.casualties, unusual, strict=True)),
        objective=objective,
        max_wait_aboard_min=20,
    )


@OBJECTIVES
def test_long_trips_keep_every_rule_and_are_costed_as_the_timetable_does(objective):
    problem = with_every_rule(objective)
    tables = Tables(problem)
    start = to_routes(tables, greedy(problem))

    state = cooled(tables, start, seed=0, sweeps=4000)

    routes = best_routes(state)
    assert max(len(aboard) for route in routes for aboard, _ in route) > 7
    assert sorted(served_by(routes)) == sorted(served_by(start))
    assert state.tally["best_cost"][0] == pytest.approx(cost_of(tables, routes))
    assert cost_of(tables, routes) < cost_of(tables, start)


@OBJECTIVES
def test_a_child_keeps_every_rule_or_is_dropped(objective):
    problem, chance = with_every_rule(objective), random.Random(0)
    tables = Tables(problem)
    routes = to_routes(tables, greedy(problem))
    start = Found(cost_of(tables, routes), routes)
    annealer = Annealer(tables, start)
    one, other = (annealer.run(start, seed, HOT, 400, math.inf) for seed in range(2))
    children = [crossed(tables, one.routes, other.routes, chance) for _ in range(100)]
    children += [upset(one.routes, chance) for _ in range(100)]

    results = [annealer.run(Found(math.inf, child, one.bed_prices), 0, MILD, 80, math.inf) for child in children]

    kept = [found for found in results if math.isfinite(found.cost)]
    assert 0 < len(kept) < len(children)
    assert [found.cost for found in kept] == pytest.approx([cost_of(tables, found.routes) for found in kept])


@pytest.mark.parametrize("vehicles", [1, 2, 3, 7])
def test_a_child_has_every_casualty_once_whatever_the_fleet(vehicles):
    tables, chance = Tables(long_rounds(12 * vehicles, vehicles, 6)), random.Random(0)
    one = other = in_listed_order(vehicles, 2, 6)

    for _ in range(200):
        one, other = crossed(tables, one, other, chance), upset(other, chance)
        assert sorted(served_by(one)) == sorted(served_by(other)) == list(range(12 * vehicles))


def test_with_scarce_beds_every_seed_of_a_small_search_ends_alike():
    problem = long_rounds(18, 2, 6, clustered=True, beds=(6, 7, 6))

    objectives = [search(problem, seconds=3600, seed=seed, with_bound=False).objective for seed in range(3)]

    assert max(objectives) <= 1.005 * min(objectives) < timetable(problem, greedy(problem)).objective
