import math

import pytest
from hypothesis import given, settings

from goldenhour.dispatch.cpst.construction import mend
from goldenhour.dispatch.cpst.greedy import greedy
from goldenhour.dispatch.cpst.routes import to_plan
from goldenhour.dispatch.cpst.tables import Tables
from goldenhour.dispatch.cpst.timing import timetable
from goldenhour_host.solver.proof.optimum import prove
from goldenhour_host.solver.solve import exact, search
from tests.support.tiny_problems import awkward_problems, optima, served

AMPLE_S = 600


@settings(max_examples=35, deadline=None, derandomize=True, database=None)
@given(awkward_problems())
def test_exact_finds_the_optimum_and_no_bound_passes_it(problem):
    best = optima(problem)
    proved, searched = exact(problem, seconds=AMPLE_S), search(problem, seconds=AMPLE_S)

    assert proved.optimal
    assert len(served(proved.plan)) == max(map(len, best))
    assert timetable(problem, proved.plan).objective == pytest.approx(best[served(proved.plan)], abs=1e-4)
    assert searched.lower_bound <= best[served(searched.plan)] + 1e-4
    assert timetable(problem, searched.plan).objective == searched.objective


@settings(max_examples=30, deadline=None, derandomize=True, database=None)
@given(awkward_problems(closed_roads=False))
def test_the_model_reaches_the_optimum_unaided_from_a_poor_plan(problem):
    tables = Tables(problem)
    poor = mend(tables, [()] * len(problem.vehicles)).routes

    routes, bound = prove(tables, poor, math.inf)

    plan = to_plan(tables, routes)
    assert timetable(problem, plan).objective == pytest.approx(optima(problem)[served(plan)], abs=1e-4)
    assert bound == pytest.approx(timetable(problem, plan).objective, abs=1e-4)


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(awkward_problems(casualties=20, vehicles=4, hospitals=3))
def test_search_keeps_every_rule_and_is_no_worse_than_greedy(problem):
    quick = greedy(problem)

    solution = search(problem, seconds=0.1)

    assert served(solution.plan) == served(quick)
    assert solution.lower_bound <= timetable(problem, solution.plan).objective <= timetable(problem, quick).objective
