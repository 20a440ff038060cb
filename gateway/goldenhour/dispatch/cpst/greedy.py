"""The planner that runs on board. Its effort is counted in work, not seconds: the same problem, the same plan."""

from goldenhour.dispatch.cpst.construction import construct, mend
from goldenhour.dispatch.cpst.problem import Plan, Problem
from goldenhour.dispatch.cpst.routes import longest_wait_first, to_plan, to_routes
from goldenhour.dispatch.cpst.tables import Tables


def greedy(problem: Problem) -> Plan:
    """Plan from nothing, for as many casualties as can be served."""
    tables = Tables(problem)
    draft = construct(tables, 1.0)
    return to_plan(tables, longest_wait_first(tables, draft.routes))


def repair(problem: Problem, running: Plan) -> Plan:
    """Keep what still holds of `running`, in its order, and insert the casualties that it lacks."""
    tables = Tables(problem)
    return to_plan(tables, mend(tables, to_routes(tables, running)).routes)
