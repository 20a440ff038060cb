"""The planner that runs on board. Its effort is counted in work, not seconds: the same problem, the same plan."""

from goldenhour.dispatch.cpst.construction import construct, mend
from goldenhour.dispatch.cpst.polish import polish
from goldenhour.dispatch.cpst.problem import Plan, Problem
from goldenhour.dispatch.cpst.routes import longest_wait_first, served_by, to_plan, to_routes
from goldenhour.dispatch.cpst.tables import Tables

_FORESIGHTS = (0.75, 1.1, 0.4, 1.5)
_WORK_FOR_MORE_STARTS = 70_000
_WORK_PER_CASUALTY = 800
_MOST_WORK = 1_500_000


def greedy(problem: Problem) -> Plan:
    """Plan from nothing, for as many casualties as can be served."""
    tables = Tables(problem)
    size = len(problem.casualties)
    # A small problem is soon stuck and cheap to begin again, so it gets several starts; a large one gets one.
    each = min(_WORK_PER_CASUALTY * size, _MOST_WORK)
    drafts = [construct(tables, foresight) for foresight in _FORESIGHTS[: 1 + _WORK_FOR_MORE_STARTS // (1 + each)]]
    for draft in drafts:
        polish(draft, each)
    best = min(drafts, key=lambda draft: (tables.shortfall(served_by(draft.routes)), draft.cost))
    return to_plan(tables, longest_wait_first(tables, best.routes))


def repair(problem: Problem, running: Plan) -> Plan:
    """Keep what still holds of `running`, in its order, and insert the casualties that it lacks."""
    tables = Tables(problem)
    return to_plan(tables, mend(tables, to_routes(tables, running)).routes)
