"""Why a casualty has no trip, in a sentence."""

from goldenhour.dispatch.cpst.problem import Casualty, Plan, Problem, Unplaced
from goldenhour.dispatch.cpst.tables import Flags, Tables


def unplaced_reason(problem: Problem, plan: Plan, casualty: Casualty | str) -> str:
    """Say why `plan` leaves out this casualty, given by itself or by its id."""
    name = casualty if isinstance(casualty, str) else casualty.id
    index = [other.id for other in problem.casualties].index(name)
    return list_unplaced(Tables(problem), plan, [index])[0].reason


def list_unplaced(tables: Tables, plan: Plan, left_out: list[int]) -> tuple[Unplaced, ...]:
    problem = tables.problem
    ward = {casualty.id: int(tables.ward[index]) for index, casualty in enumerate(problem.casualties)}
    position = {hospital.id: index for index, hospital in enumerate(problem.hospitals)}
    free = tables.beds.copy()
    for trip in (trip for itinerary in plan.vehicles for trip in itinerary.trips):
        for name in trip.casualties:
            free[position[trip.hospital], ward[name]] -= 1
    return tuple(
        Unplaced(
            problem.casualties[index].id,
            _no_vehicle(tables, index) or _no_hospital(tables, index, free[:, tables.ward[index]] > 0),
        )
        for index in left_out
    )


def _no_vehicle(tables: Tables, index: int) -> str | None:
    casualty, vehicles = tables.problem.casualties[index], tables.problem.vehicles
    pinned = casualty.pinned_vehicle
    if not vehicles:
        return "No vehicle is available."
    if tables.reaches[index].any():
        return None
    if pinned is None:
        if tables.may_ride[index].any():
            return "No vehicle that may take this casualty has a way to the place."
        return "None of the vehicles that may take this casualty is available."
    if tables.may_ride[index].any():
        return f"Pinned to {pinned}, which has no way to the place."
    if any(vehicle.id == pinned for vehicle in vehicles):
        return f"Pinned to {pinned}, which is not among the vehicles allowed for this casualty."
    return f"Pinned to {pinned}, which is not available."


def _no_hospital(tables: Tables, index: int, has_bed: Flags) -> str:
    casualty, hospitals = tables.problem.casualties[index], tables.problem.hospitals
    pinned, bed = casualty.pinned_hospital, f"bed for severity {casualty.severity}"
    if not hospitals:
        return "No hospital is open."
    if pinned is not None and all(hospital.id != pinned for hospital in hospitals):
        return f"Pinned to {pinned}, which is not open."
    if not tables.may_enter[index].any():
        return f"Pinned to {pinned}, which has no {bed}." if pinned else f"No hospital has a free {bed}."
    if not tables.deliverable[index].any():
        return f"There is no way from the place to {pinned or f'a hospital with a {bed}'}."
    if not (tables.deliverable[index] & has_bed).any():
        where = f"at {pinned}" if pinned else "within reach"
        return f"Every {bed} {where} goes to a casualty of the same or higher priority."
    return "No vehicle has a way to the place that fits between its other trips."
