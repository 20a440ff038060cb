"""What a dispatcher can do. Each command is checked, stored whole or not at all, and planned for."""

from collections.abc import Sequence
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from goldenhour.dispatch.flu import FluCase
from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.records import USUAL_CALL_PRIORITY, Casualty, Incident, Pin, Record
from goldenhour.dispatch.terms import Beds, CallPriority
from goldenhour.dispatch.travel import Conditions
from goldenhour.errors import ConflictError
from goldenhour.formats.coordinates import check_in_region
from goldenhour.journal import facts
from goldenhour.journal.events import new_id
from goldenhour.journal.journal import CONTROL
from goldenhour.journal.world import Table
from goldenhour.region.gazetteer import describe
from goldenhour_host.control.assignment import Assignment, assigning
from goldenhour_host.control.centre import Centre
from goldenhour_host.control.ranking import RankedUnit, rank_units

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


class Desk:
    def __init__(self, centre: Centre, by: str) -> None:
        self._centre, self._by = centre, by

    def take_calls(
        self, calls: Sequence[Call], incident: str | None = None, request_id: str | None = None
    ) -> list[Casualty]:
        """Everyday calls, or casualties of a declared incident. A repeated `request_id` stores nothing twice."""
        centre, names = self._centre, []
        if incident and centre.world.incidents.find(incident).closed:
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
        return [centre.world.casualties.find(name) for name in names]

    def dispatch(self, call: Call, assignment: Assignment, request_id: str | None = None) -> Casualty:
        """Take a call and send the chosen unit as one step, so that no other unit is told first. All or nothing."""
        centre, event_id = self._centre, f"{request_id}/0" if request_id else new_id()
        if centre.journal.find(CONTROL, event_id):
            return self.take_calls([call], request_id=request_id)[0]
        casualty = self._casualty(call, None)
        assigned = assigning(centre, self._by, casualty, assignment)
        with centre.journal.transaction():
            centre.journal.record(facts.Called(casualty), centre.clock.now(), actor=self._by, event_id=event_id)
            centre.record(assigned, self._by)
        centre.step()
        return self._open(casualty.id)

    def recommend(self, about: Call | str) -> list[RankedUnit]:
        """Units for a call not yet taken, or for a casualty by id; best first, and those out of reach last."""
        casualty = self._open(about) if isinstance(about, str) else self._casualty(about, None)
        return rank_units(self._centre.situation(), casualty, self._centre.reachable)

    def assign(self, casualty_id: str, assignment: Assignment) -> None:
        """Pin a casualty to a unit, a hospital or both, or send it over capacity."""
        self._do(assigning(self._centre, self._by, self._open(casualty_id), assignment))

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
        self._centre.world.incidents.find(incident_id)
        if still := sum(casualty.incident == incident_id for casualty in self._centre.world.casualties.open.values()):
            raise ConflictError(f"Incident {incident_id} still has open casualties: {still}.")
        self._do([facts.IncidentClosed(incident_id)])

    def change_hospital(self, hospital_id: str, free_beds: Beds | None = None, closed: bool | None = None) -> None:
        self._centre.world.hospitals.find(hospital_id)
        self._do([facts.HospitalChanged(hospital_id, free_beds, closed)])

    def set_conditions(self, conditions: Conditions) -> None:
        self._do([facts.ConditionsSet(conditions)])

    def settle_alert(self, alert_id: str) -> None:
        if self._centre.world.alerts.find(alert_id).settled_at is None:
            self._do([facts.AlertSettled(alert_id, self._by)])

    def _do(self, happened: Sequence[facts.Fact]) -> None:
        self._centre.record(happened, self._by)
        self._centre.step()

    def _open(self, casualty_id: str) -> Casualty:
        casualty = self._centre.world.casualties.find(casualty_id)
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


def _unused_id(table: Table[R], prefix: str) -> str:
    while table.get(name := f"{prefix}-{new_id(6)}"):
        pass
    return name
