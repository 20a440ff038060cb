"""What a dispatcher can do. Each command is checked, stored whole or not at all, and planned for."""

import dataclasses
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from goldenhour.dispatch.diversion import can_divert
from goldenhour.dispatch.flu import FluCase
from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.live_problem import live_problem
from goldenhour.dispatch.recommendation import Board, explain
from goldenhour.dispatch.records import USUAL_CALL_PRIORITY, Casualty, Incident, Pin, Record, Unit
from goldenhour.dispatch.situation import Situation
from goldenhour.dispatch.terms import Beds, CallPriority
from goldenhour.dispatch.travel import Conditions
from goldenhour.errors import ConflictError, InputError, NotFoundError
from goldenhour.formats.coordinates import check_in_region
from goldenhour.journal import facts
from goldenhour.journal.events import new_id
from goldenhour.journal.journal import CONTROL
from goldenhour.journal.world import Table
from goldenhour.region.gazetteer import describe
from goldenhour_host.control.centre import Centre

R = TypeVar("R", bound=Record)


class Call(Struct, frozen=True):
    point: Point
    severity: int
    call_priority: CallPriority | None = None
    age: float | None = None
    place: str = ""
    name: str = ""
    note: str = ""
    flu: FluCase | None = None
    waited_min: float = 0


class Assignment(Struct, frozen=True):
    unit: str | None = None
    hospital: str | None = None
    when: Literal["now", "queue", "divert"] = "now"
    """now: the unit's next trip, and it must be free. queue: some later trip. divert: in place of its present one."""
    over_capacity: bool = False
    reassign: bool = False
    """Take the casualty from the unit that has it."""


class Candidate(NamedTuple):
    unit: str
    kind: str
    level: str
    status: str
    reachable: bool
    position_age_min: float | None
    eta_min: float
    hospital: str
    admitted_min: float
    within_hour: bool
    reason: str


class Desk:
    def __init__(self, centre: Centre, by: str) -> None:
        self._centre, self._by = centre, by

    def take_calls(
        self, calls: Sequence[Call], incident: str | None = None, request_id: str | None = None
    ) -> list[Casualty]:
        """Everyday calls, or casualties of a declared incident. A repeated `request_id` stores nothing twice."""
        centre, names = self._centre, []
        if incident and _find(centre.world.incidents, incident, "incident").closed:
            raise ConflictError(f"Incident {incident} is closed.")
        casualties = [self._casualty(call, incident) for call in calls]
        with centre.journal.transaction():
            for i, casualty in enumerate(casualties):
                event_id = f"{request_id}/{i}" if request_id else new_id()
                event = centre.journal.find(CONTROL, event_id) or centre.journal.record(
                    facts.Called(casualty), centre.clock.now(), actor=self._by, event_id=event_id
                )
                if isinstance(fact := facts.read_fact(event.kind, event.data, from_unit=False), facts.Called):
                    names.append(fact.casualty.id)
        centre.step()
        return [_find(centre.world.casualties, name, "casualty") for name in names]

    def dispatch(self, call: Call, assignment: Assignment, request_id: str | None = None) -> Casualty:
        """Take a call and send the chosen unit as one step, so that no other unit is told first. All or nothing."""
        centre, event_id = self._centre, f"{request_id}/0" if request_id else new_id()
        if centre.journal.find(CONTROL, event_id):
            return self.take_calls([call], request_id=request_id)[0]
        casualty = self._casualty(call, None)
        assigning = self._assigning(casualty, assignment)
        with centre.journal.transaction():
            centre.journal.record(facts.Called(casualty), centre.clock.now(), actor=self._by, event_id=event_id)
            centre.record(assigning, self._by)
        centre.step()
        return self._open(casualty.id)

    def recommend(self, about: Call | str) -> list[Candidate]:
        """Units for a call not yet taken, or for a casualty by id; best first, and those out of reach last."""
        casualty = self._open(about) if isinstance(about, str) else self._casualty(about, None)
        casualty = replace(casualty, pin=replace(casualty.pin, unit=None))
        situation = self._centre.situation()
        situation = dataclasses.replace(situation, casualties={**situation.casualties, casualty.id: casualty})
        candidates = []
        for reachable in (True, False):
            units = [
                u for u in situation.units.values() if u.in_service and (u.id in self._centre.reachable) == reachable
            ]
            problem = live_problem(situation, [unit for unit in units if unit.id not in casualty.crews], [casualty])
            options = {option.unit: option for option in Board(situation, problem).options(problem.casualties[0])}
            for option in options.values():
                unit = situation.units[option.unit]
                reason = explain(situation, casualty, option, options) + ("" if reachable else " It is out of reach.")
                candidates.append(
                    Candidate(
                        unit.id,
                        unit.kind,
                        unit.level,
                        situation.status(unit),
                        reachable,
                        situation.whereabouts[unit.id].age_min,
                        option.reached_min,
                        option.hospital,
                        option.admitted_min,
                        not option.fitness.misses_hour,
                        reason,
                    )
                )
        return candidates

    def assign(self, casualty_id: str, assignment: Assignment) -> None:
        """Pin a casualty to a unit, a hospital or both, or send it over capacity."""
        self._do(self._assigning(self._open(casualty_id), assignment))

    def unpin(self, casualty_id: str) -> None:
        self._do([facts.Pinned(self._open(casualty_id).id, Pin())])

    def confirm(self, casualty_ids: Sequence[str] | None = None) -> list[str]:
        """Pin casualties, by default all, to the units proposed. In confirm mode that sends the orders."""
        plan = self._centre.planner.plan
        trips = plan.trips if plan else {}
        proposed = {name: unit for unit, itinerary in trips.items() for trip in itinerary for name in trip.casualties}
        casualties = [self._open(name) for name in (proposed if casualty_ids is None else casualty_ids)]
        if lacking := [casualty.id for casualty in casualties if casualty.id not in proposed]:
            raise ConflictError(f"The plan proposes no unit for {', '.join(lacking)}.")
        unpinned = [casualty for casualty in casualties if casualty.pin.unit != proposed[casualty.id]]
        self._do([facts.Pinned(c.id, replace(c.pin, unit=proposed[c.id], by=self._by)) for c in unpinned])
        return [casualty.id for casualty in unpinned]

    def cancel(self, casualty_id: str, reason: str = "") -> None:
        casualty = self._open(casualty_id)
        if casualty.status == "aboard":
            raise ConflictError(f"{casualty.id} is aboard {', '.join(casualty.crews)} and cannot be cancelled.")
        self._do([facts.Cancelled(casualty.id, reason)])

    def retriage(self, casualty_id: str, severity: int) -> None:
        self._do([facts.Retriaged(self._open(casualty_id).id, severity)])

    def declare_incident(self, name: str, point: Point) -> Incident:
        check_in_region(point, self._centre.region.bounds, self._centre.region.name)
        incident = Incident(id=_unused_id(self._centre.world.incidents, "M"), name=name, lat=point.lat, lon=point.lon)
        self._do([facts.IncidentDeclared(incident)])
        return self._centre.world.incidents.open[incident.id]

    def close_incident(self, incident_id: str) -> None:
        _find(self._centre.world.incidents, incident_id, "incident")
        if still := sum(casualty.incident == incident_id for casualty in self._centre.world.casualties.open.values()):
            raise ConflictError(f"Incident {incident_id} still has open casualties: {still}.")
        self._do([facts.IncidentClosed(incident_id)])

    def change_hospital(self, hospital_id: str, free_beds: Beds | None = None, closed: bool | None = None) -> None:
        _find(self._centre.world.hospitals, hospital_id, "hospital")
        self._do([facts.HospitalChanged(hospital_id, free_beds, closed)])

    def set_conditions(self, conditions: Conditions) -> None:
        self._do([facts.ConditionsSet(conditions)])

    def settle_alert(self, alert_id: str) -> None:
        if _find(self._centre.world.alerts, alert_id, "alert").settled_at is None:
            self._do([facts.AlertSettled(alert_id, self._by)])

    def _do(self, happened: Sequence[facts.Fact]) -> None:
        self._centre.record(happened, self._by)
        self._centre.step()

    def _open(self, casualty_id: str) -> Casualty:
        casualty = _find(self._centre.world.casualties, casualty_id, "casualty")
        if casualty.outcome:
            raise ConflictError(f"{casualty.id} is already {casualty.outcome}.")
        return casualty

    def _casualty(self, call: Call, incident: str | None) -> Casualty:
        region = self._centre.region
        check_in_region(call.point, region.bounds, region.name)
        name = _unused_id(self._centre.world.casualties, "C")
        return Casualty(
            id=name,
            incident=incident or name,
            mass=incident is not None,
            lat=call.point.lat,
            lon=call.point.lon,
            severity=call.severity,
            call_priority=call.call_priority or USUAL_CALL_PRIORITY[call.severity],
            called_at=round(self._centre.clock.now() - call.waited_min * 60, 3),
            age=call.age,
            place=call.place or describe(region, call.point),
            name=call.name,
            note=call.note,
            flu=call.flu,
        )

    def _assigning(self, casualty: Casualty, wish: Assignment) -> list[facts.Fact]:
        if not (wish.unit or wish.hospital or wish.over_capacity):
            raise InputError("Name a unit or a hospital, or ask for over capacity.")
        situation, happened = self._centre.situation(), []
        pin = replace(casualty.pin, over_capacity=wish.over_capacity or casualty.pin.over_capacity, by=self._by)
        if wish.unit and wish.unit not in casualty.crews:
            unit = _find(self._centre.world.units, wish.unit, "unit")
            happened += [*self._freeing(situation, unit, casualty, wish), *self._taking(situation, casualty, wish)]
            pin = replace(pin, unit=unit.id, first=wish.when != "queue")
        if wish.hospital:
            name = self._with_bed(situation, casualty, wish.hospital, pin.over_capacity)
            pin = replace(pin, hospital=wish.hospital)
            for crew in casualty.crews:
                if trip := situation.units[crew].trip if wish.unit in (None, crew) else None:
                    happened.append(facts.Redirected(crew, trip.id, wish.hospital, f"Control sends you to {name}."))
        return [*happened, facts.Pinned(casualty.id, pin)]

    def _freeing(self, situation: Situation, unit: Unit, casualty: Casualty, wish: Assignment) -> list[facts.Fact]:
        if not unit.in_service:
            raise ConflictError(f"{unit.id} is out of service.")
        if unit.id not in self._centre.reachable:
            raise ConflictError(f"{unit.id} is out of reach. Tell the crew by radio to report or claim the casualty.")
        if unit.kind == "helicopter" and situation.travel.conditions.helicopters_grounded:
            raise ConflictError("The helicopters are grounded.")
        if wish.when == "queue":
            return []
        for other in situation.casualties.values():
            if other.waiting and other.pin.first and other.pin.unit == unit.id and other.id != casualty.id:
                raise ConflictError(f"{other.pin.by} has just sent {unit.id} to {other.id}.")
        if unit.trip is None:
            return []
        if wish.when != "divert":
            raise ConflictError(f"{unit.id} is on a trip to {', '.join(unit.trip.casualties)}. Queue or divert it.")
        if not can_divert(situation, unit):
            raise ConflictError(f"{unit.id} has reached its patient and cannot be diverted.")
        return [facts.StoodDown(unit.id, unit.trip.casualties, f"Diverted to a graver call, {casualty.id}.")]

    def _taking(self, situation: Situation, casualty: Casualty, wish: Assignment) -> list[facts.Fact]:
        if casualty.status == "aboard":
            raise ConflictError(f"{casualty.id} is already aboard {', '.join(casualty.crews)}.")
        if not wish.reassign and casualty.crews:
            raise ConflictError(f"{', '.join(casualty.crews)} has already set out for {casualty.id}.")
        if not wish.reassign and casualty.pin.unit not in (None, wish.unit):
            raise ConflictError(f"{casualty.pin.by} has already given {casualty.id} to {casualty.pin.unit}.")
        reason = f"Stand down: control has given {casualty.id} to {wish.unit}."
        away = [
            unit.id
            for unit in situation.units.values()
            if unit.id not in self._centre.reachable and (casualty.id in unit.share or casualty.id in unit.offered)
        ]
        return [facts.StoodDown(name, (casualty.id,), reason) for name in dict.fromkeys([*casualty.crews, *away])]

    def _with_bed(self, situation: Situation, casualty: Casualty, hospital_id: str, over_capacity: bool) -> str:
        hospital = _find(self._centre.world.hospitals, hospital_id, "hospital")
        if hospital.closed:
            raise ConflictError(f"{hospital.name} is closed.")
        pinned = [
            other
            for other in situation.casualties.values()
            if other.waiting and other.id != casualty.id
            and (other.pin.hospital, other.severity) == (hospital_id, casualty.severity)
        ]  # fmt: skip
        beds = situation.beds_left(besides=next(iter(casualty.crews), None))[hospital_id][casualty.severity - 1]
        if beds <= len(pinned) and not over_capacity:
            taken = f": {pinned[-1].pin.by} gave the last to {pinned[-1].id}" if pinned else ""
            raise ConflictError(f"{hospital.name} has no severity {casualty.severity} bed left{taken}.")
        return hospital.name


def _find(table: Table[R], record_id: str, word: str) -> R:
    record = table.get(record_id)
    if record is None:
        raise NotFoundError(f"There is no {word} {record_id}.")
    return record


def _unused_id(table: Table[R], prefix: str) -> str:
    while table.get(name := f"{prefix}-{new_id(6)}"):
        pass
    return name
