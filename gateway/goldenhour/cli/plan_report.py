"""A plan as JSON, and as itineraries for people."""

import shutil
from collections.abc import Iterator
from typing import Any

import click
import msgspec
from rich.cells import cell_len, set_cell_size

from goldenhour.cli.plan_gantt import gantt_lines
from goldenhour.dispatch.cpst.explanation import trip_reasons
from goldenhour.dispatch.cpst.problem import Problem, Solution
from goldenhour.dispatch.cpst.timing import TimedTrip, Timetable
from goldenhour.formats.wording import printable


def plan_document(problem: Problem, method: str, solution: Solution, times: Timetable) -> dict[str, object]:
    reasons = trip_reasons(problem, times)
    bound = {} if solution.lower_bound is None else {"lower_bound": solution.lower_bound, "optimal": solution.optimal}
    return {
        "name": problem.name,
        "method": method,
        "minimised": problem.objective,
        "objective": times.objective,
        "stabilisation": times.stabilisation,
        "admission": times.admission,
        **bound,
        "solve_seconds": round(solution.solve_seconds, 4),
        "vehicles": [
            {
                "id": vehicle,
                "trips": [
                    _rounded(msgspec.to_builtins(trip)) | {"reason": reason}
                    for trip, reason in zip(trips, reasons[vehicle], strict=True)
                ],
            }
            for vehicle, trips in times.trips.items()
        ],
        "unplaced": solution.plan.unplaced,
    }


def _rounded(record: dict[str, Any]) -> dict[str, Any]:
    """108.4 minutes, not 108.39999999999999."""
    stops = {"stops": list(map(_rounded, record["stops"]))} if "stops" in record else {}
    return record | {key: round(value, 6) for key, value in record.items() if key.endswith("_min")} | stops


def print_plan(problem: Problem, method: str, solution: Solution, times: Timetable, *, as_chart: bool) -> None:
    width = shutil.get_terminal_size((100, 24)).columns
    lines = list(gantt_lines(problem, times, width) if as_chart else _itineraries(problem, times))
    if solution.plan.unplaced:
        lines.append(click.style(f"Not placed ({len(solution.plan.unplaced)})", fg="red", bold=True))
        lines += [printable(f"  {unplaced.id}: {unplaced.reason}") for unplaced in solution.plan.unplaced]
        lines.append("")
    click.echo("\n".join([*lines, *_summary(problem, method, solution, times)]))


def _itineraries(problem: Problem, times: Timetable) -> Iterator[str]:
    reasons = trip_reasons(problem, times)
    labels = {c.id: printable(f"{c.id} (severity {c.severity}, at {c.place})") for c in problem.casualties}
    width = max(map(cell_len, labels.values()), default=0)
    for vehicle in problem.vehicles:
        trips = times.trips[vehicle.id]
        heading = f"{vehicle.id}: {vehicle.kind} for {vehicle.capacity}, from {vehicle.place}"
        yield click.style(printable(heading), bold=True) + ("" if trips else "; no trips")
        if trips:
            yield f"  Trip  Leaves  {'Casualty':{width}}  Reached  Stabilised  Admitted  Hospital"
        for number, (trip, reason) in enumerate(zip(trips, reasons[vehicle.id], strict=True), 1):
            yield from _trip_lines(number, trip, [set_cell_size(labels[name], width) for name in trip.casualties])
            yield click.style(printable(f"{'':16}{reason}"), dim=True)
        yield ""


def _trip_lines(number: int, trip: TimedTrip, labels: list[str]) -> Iterator[str]:
    start = f"{number:6}{trip.start_min:8.1f}"
    for stop, label in zip(trip.stops, labels, strict=True):
        end = f"{trip.admitted_min:10.1f}  {printable(trip.hospital)}" if stop is trip.stops[-1] else ""
        yield f"{start:14}  {label}{stop.reached_min:9.1f}{stop.stabilised_min:12.1f}{end}"
        start = ""


def _summary(problem: Problem, method: str, solution: Solution, times: Timetable) -> Iterator[str]:
    trips = [trip for own in times.trips.values() for trip in own]
    served = len(problem.casualties) - len(solution.plan.unplaced)
    last = f", the last admitted at minute {max(trip.admitted_min for trip in trips):.1f}" if trips else ""
    yield printable(f"{problem.name}: {served} of {len(problem.casualties)} casualties placed{last}.")
    yield (
        f"Objective {solution.objective:,.2f} (priority × minute of {problem.objective}), "
        f"by {method} in {solution.solve_seconds:.2f} s."
    )
    if solution.optimal:
        yield "Proved optimal."
    elif solution.lower_bound is not None:
        gap = 1 - solution.lower_bound / solution.objective
        yield f"No plan for these casualties is below {solution.lower_bound:,.2f}: at most {gap:.1%} is left to gain."
