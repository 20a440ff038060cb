"""The one way in which the world changes. Gateway and control fold every event through here.

Folding never fails: a fact about something unknown is kept in the journal and changes nothing.
"""

from msgspec.structs import replace

from goldenhour.dispatch.records import USUAL_CALL_PRIORITY, Casualty, Pin, Trip
from goldenhour.journal import facts
from goldenhour.journal.progress import Progress
from goldenhour.journal.world import World


def fold(world: World, unit_id: str | None, time: float, fact: facts.Fact) -> None:
    """`unit_id` is the unit whose journal holds the fact; None for control's own."""
    if isinstance(fact, facts.Retriaged):
        _retriage(world, time, fact)
    elif isinstance(fact, facts.Redirected):
        _redirect(Progress(world, unit_id or fact.unit, time), fact)
    elif unit_id is None:
        _fold_dispatch(world, time, fact)
        _fold_region(world, time, fact)
    else:
        unit = Progress(world, unit_id, time)
        _fold_trip(unit, fact)
        _fold_report(unit, fact)


def _fold_trip(unit: Progress, fact: facts.Fact) -> None:
    match fact:
        case facts.Accepted(trip):
            unit.back_in_service()
            unit.change_unit(delivered=())
            for casualty in _known(unit, trip.casualties):
                unit.advance(casualty, "en_route", trip)
        case facts.OnScene(name, trip) | facts.Aboard(name, trip):
            for casualty in _known(unit, [name]):
                unit.advance(casualty, "aboard" if isinstance(fact, facts.Aboard) else "on_scene", trip)
        case facts.Treated(name):
            for casualty in _known(unit, [name]):
                unit.close(casualty, "treated")
            if unit.world.unit(unit.unit_id).trip is None:
                unit.back_in_service()
        case facts.AtHospital(names, hospital):
            for casualty in _known(unit, names):
                unit.close(casualty, "admitted", hospital)
            for casualty in _on_trip(unit):
                unit.leave(casualty.id)
                unit.share(casualty.id)
            unit.change_unit(duty="at_hospital")
        case facts.Declined(names, reason):
            for casualty in _known(unit, names):
                unit.world.casualties.change(casualty, declined_by=(*casualty.declined_by, unit.unit_id))
                unit.give_up(casualty.id)
                unit.alert("declined", f"{unit.unit_id} declined {casualty.id}: {reason}", casualty.id)
        case facts.DutyChanged():
            _change_duty(unit, fact)
        case facts.Undone(duty, trip, stages):
            for casualty in _on_trip(unit):
                unit.leave(casualty.id)
                unit.share(casualty.id)
            for name, stage in stages.items():
                for casualty in _known(unit, [name]):
                    unit.restore(casualty, stage, trip or Trip((), None))
            unit.change_unit(duty=duty)


def _fold_report(unit: Progress, fact: facts.Fact) -> None:
    world, name = unit.world, unit.unit_id
    match fact:
        case facts.SignedOn(vehicle, capacity, level, base, new_database):
            if new_database and name in world.units.open:
                unit.alert("gateway", f"{name} has a new database. Whatever the old one had not sent is still on it.")
            unit.change_unit(kind=vehicle, capacity=capacity, level=level, base=base)
        case facts.Notified(version, share, casualties):
            for told in casualties:
                unit.mark(world.casualties.get(told.id) or told.as_called(), "notified")
            offered = {key: since for key, since in world.unit(name).offered.items() if since > version}
            unit.change_unit(seen_version=version, share=share, offered=offered)
        case facts.Planned(trips):
            unit.change_unit(own_plan=trips)
        case facts.Reported(found):
            if world.casualties.get(found.id) is None:
                unit.mark(replace(found.as_called(), called_at=unit.time), "notified")
            unit.share(found.id)
        case facts.Claimed(claimed):
            for casualty in _known(unit, [claimed]):
                pin = casualty.pin if casualty.pin.unit else replace(casualty.pin, unit=name, by=name)
                unit.mark(replace(casualty, pin=pin, declined_by=_without(casualty.declined_by, name)), "notified")
                unit.share(casualty.id)
        case facts.HospitalFull(hospital_id, severities):
            if hospital := world.hospitals.get(hospital_id):
                beds = [min(free, 0) if i + 1 in severities else free for i, free in enumerate(hospital.free_beds)]
                world.hospitals.change(hospital, free_beds=tuple(beds))
                unit.alert("hospital_full", f"{name} reports that {hospital.name} is full.")
        case facts.Requested(request):
            unit.change_unit(request="emergency" if world.unit(name).request == "emergency" else request)
            unit.alert(request, f"{name}: EMERGENCY." if request == "emergency" else f"{name} asks for a call.")
        case facts.Alarmed(text):
            unit.alert("gateway", f"{name}: {text}")


def _change_duty(unit: Progress, fact: facts.DutyChanged) -> None:
    if fact.duty == "out_of_service":
        for casualty in _on_trip(unit):
            if casualty.crews.get(unit.unit_id) == "aboard":
                lat, lon = fact.position or casualty.point
                unit.world.casualties.change(casualty, lat=lat, lon=lon, place=f"aboard {unit.unit_id}")
                text = f"{unit.unit_id} is out of service with {casualty.id} aboard, who needs another unit."
                unit.alert("breakdown", text, casualty.id)
            unit.give_up(casualty.id)
    else:
        unit.back_in_service()
    unit.change_unit(duty=fact.duty)


def _fold_dispatch(world: World, time: float, fact: facts.Fact) -> None:
    match fact:
        case facts.Called(called):
            world.casualties.put(called)
        case facts.Cancelled(name, reason) if casualty := world.casualties.open.get(name):
            for unit_id in casualty.crews:
                unit = Progress(world, unit_id, time)
                unit.leave(name)
                unit.tell(f"Stand down: {name} is cancelled. {reason}".strip())
            world.casualties.change(casualty, crews={}, outcome="cancelled", pin=Pin())
        case facts.Pinned(name, pin) if casualty := world.casualties.open.get(name):
            world.casualties.change(casualty, pin=pin, declined_by=_without(casualty.declined_by, pin.unit))
        case facts.Ordered(unit_id, version, trips):
            offered = world.unit(unit_id).offered | {name: version for trip in trips for name in trip.casualties}
            world.units.change(
                world.unit(unit_id), orders=trips, orders_version=version, offered=offered, own_plan=None
            )
        case facts.Released(unit_id, names, reason) | facts.StoodDown(unit_id, names, reason):
            unit = Progress(world, unit_id, time)
            for name in names:
                unit.give_up(name)
            unit.tell(reason)
        case facts.AlertRaised(alert):
            world.alerts.change(alert, raised_at=time)
        case facts.AlertSettled(name, by) if open_alert := world.alerts.open.get(name):
            world.alerts.change(open_alert, settled_at=time, settled_by=by)
            if open_alert.unit and world.unit(open_alert.unit).request == open_alert.kind:
                unit = Progress(world, open_alert.unit, time)
                unit.change_unit(request=None)
                unit.tell("Control has seen your call.")


def _fold_region(world: World, time: float, fact: facts.Fact) -> None:
    match fact:
        case facts.IncidentDeclared(declared):
            world.incidents.change(declared, declared_at=time)
        case facts.IncidentClosed(name) if incident := world.incidents.get(name):
            world.incidents.change(incident, closed=True)
        case facts.HospitalListed(listed):
            world.hospitals.put(listed)
        case facts.HospitalChanged(name, free_beds, closed) if hospital := world.hospitals.get(name):
            if free_beds is not None:
                hospital = world.hospitals.change(hospital, free_beds=free_beds, counted_at=time)
            if closed is not None:
                world.hospitals.change(hospital, closed=closed)
        case facts.ConditionsSet(conditions):
            world.conditions = conditions


def _retriage(world: World, time: float, fact: facts.Retriaged) -> None:
    casualty = world.casualties.open.get(fact.casualty)
    # A grade from a vehicle that was out of reach must not undo a later one.
    if casualty and time >= (casualty.graded_at or 0):
        call_priority = USUAL_CALL_PRIORITY[fact.severity]
        world.casualties.change(casualty, severity=fact.severity, call_priority=call_priority, graded_at=time)


def _redirect(unit: Progress, fact: facts.Redirected) -> None:
    trip = unit.world.unit(unit.unit_id).trip
    if trip and trip.id == fact.trip:
        unit.change_unit(trip=replace(trip, hospital=fact.hospital, reason=fact.reason))
        unit.tell(fact.reason)


def _known(unit: Progress, names: tuple[str, ...] | list[str]) -> list[Casualty]:
    return [casualty for name in names if (casualty := unit.casualty(name))]


def _on_trip(unit: Progress) -> list[Casualty]:
    trip = unit.world.unit(unit.unit_id).trip
    return _known(unit, trip.casualties if trip else ())


def _without(names: tuple[str, ...], unwanted: str | None) -> tuple[str, ...]:
    return tuple(name for name in names if name != unwanted)
