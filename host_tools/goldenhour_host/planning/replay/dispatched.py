"""The replay of live dispatch: control's own `Dispatching` and fold, with crews that answer at once."""

import functools
import itertools
from collections.abc import Callable, Iterable

from msgspec.structs import replace

from goldenhour.dispatch.experience import Experience
from goldenhour.dispatch.forecast import approach, door_of
from goldenhour.dispatch.records import USUAL_CALL_PRIORITY, Casualty, Hospital, Trip, Unit, casualties_of
from goldenhour.dispatch.situation import Situation, Whereabouts
from goldenhour.dispatch.travel import Travel
from goldenhour.journal import facts
from goldenhour.journal.fold import fold
from goldenhour.journal.world import World
from goldenhour_host.control.config import OrdersConfig
from goldenhour_host.control.orders.dispatching import Dispatching
from goldenhour_host.control.orders.learning import learn_from_event
from goldenhour_host.planning.replay.case import Case
from goldenhour_host.planning.replay.run import Run

_LOOK_AGAIN_S = 60
_SECONDS_A_DEGREE = 240


class _Fixes(dict[str, Whereabouts]):
    """Of one moment, worked out only for the units that are asked about."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def __missing__(self, unit_id: str) -> Whereabouts:
        return self.setdefault(unit_id, Whereabouts(self._run.vehicles[unit_id].position(self._run.now), 0))


class Dispatched(Run):
    label = "goldenhour"

    def __init__(self, case: Case, travel: Travel, orders: OrdersConfig) -> None:
        super().__init__(case, travel)
        region, self._world, self._everyone = case.region, World(trusting=True), set(self.vehicles)
        self._dispatching = Dispatching(
            orders, region.centres, self._record, itertools.count(1).__next__, self._world.alerts.open.values
        )
        self._experience = Experience(region.settings, [town.point for town in region.towns])
        for job in case.past:
            self._experience.demand.add(job.point, job.called_s)
            self._experience.on_scene.add(job.on_scene_min)
            if job.transport:
                self._experience.handover.add(job.handover_min)
        self._goals: dict[str, tuple[str, str | None]] = {}
        self._leads: dict[str, str] = {}
        """By casualty: the unit that does the work on scene."""
        self._looks_again = False
        self._ahead_of_utc_s = region.base_point(None).lon * _SECONDS_A_DEGREE
        """A log has times on the wall, which are taken for the sun's."""
        self.moves = self.changes = 0
        """Of an idle unit to another post; and diversions and reliefs."""
        self._record(facts.HospitalListed(Hospital.at(site)) for site in region.hospitals)
        for spec in region.units:
            self._fold(spec.id, facts.SignedOn(spec.kind, spec.capacity, spec.level, spec.base))
            self._fold(spec.id, facts.DutyChanged("at_station"))
        self._settle()

    def waiting(self) -> int:
        return len(self._world.casualties.open) - len(self.vehicles)

    def take_call(self, number: int) -> None:
        job, name = self.case.jobs[number], str(number)
        (lat, lon), priority = job.point, USUAL_CALL_PRIORITY[job.severity]
        called = Casualty(
            id=name, incident=name, lat=lat, lon=lon, severity=job.severity, call_priority=priority, called_at=self.now
        )
        self._record([facts.Called(called)])
        self._settle()

    def _situation(self) -> Situation:
        world, settings = self._world, self.case.region.settings
        tables = world.casualties.open, world.units.open, world.hospitals.open
        return Situation(self.now, settings, self.travel, *tables, _Fixes(self), self._experience, self._ahead_of_utc_s)

    def _fold(self, source: str, fact: facts.Fact) -> None:
        learn_from_event(self._experience, self._world, source, self.now, fact)
        fold(self._world, source, self.now, fact)

    def _record(self, happened: Iterable[facts.Fact]) -> None:
        for fact in happened:
            self.moves += isinstance(fact, facts.Posted) and not fact.after_work
            self.changes += isinstance(fact, facts.Pinned)
            self._fold("", fact)

    def _settle(self, *, news: bool = True) -> None:
        """Dispatch and crews answer each other until neither has more to say."""
        situation, dispatching, world = self._situation(), self._dispatching, self._world
        if news:
            dispatching.replan(situation, self._everyone)
            dispatching.order(situation, self._everyone)
            while self._answer(situation):
                dispatching.order(situation, self._everyone)
            dispatching.post(situation, self._everyone)
        changed, world.units.changed = world.units.changed, {}
        for unit_id in changed:
            self._steer(situation, world.units.open[unit_id])
        self._forget()
        if news and not self._looks_again and any(casualty.waiting for casualty in world.casualties.open.values()):
            self._looks_again = True
            self.at(self.now + _LOOK_AGAIN_S, self._look_again)

    def _look_again(self) -> None:
        """Control plans anew as time passes. A call to which no unit has a way is given up."""
        plan, self._looks_again = self._dispatching.planner.plan, False
        self._record(facts.Cancelled(casualty_id) for casualty_id in (plan.unplaced if plan else ()))
        self._settle()

    def _answer(self, situation: Situation) -> bool:
        answered = False
        for unit in map(self._world.unit, list(self._world.units.changed)):
            to_begin = situation.still_to_begin(unit, unit.orders)
            if unit.seen_version < unit.orders_version:
                self._fold(unit.id, facts.Notified(unit.orders_version, casualties_of(*to_begin)))
                answered = True
            if to_begin and not unit.busy:
                self._fold(unit.id, facts.Accepted(replace(to_begin[0], id=f"{unit.id}:{self.now}")))
                answered = True
        return answered

    def _steer(self, situation: Situation, unit: Unit) -> None:
        vehicle, stops = self.vehicles[unit.id], situation.stops(unit)
        casualty, stage = stops[0] if stops else (None, "handover" if unit.busy else "idle")
        hospital = situation.hospital_of(unit.trip) if stage == "aboard" else None
        place = hospital or casualty
        goal = stage, place.id if place else unit.station
        if self._goals.get(unit.id) == goal:
            return
        self._goals[unit.id] = goal
        then = functools.partial(self._then, unit.id, goal)
        if casualty and stage == "en_route":
            point, walk_min = approach(situation, unit, casualty)
            then(vehicle.drive(self.now, point, situation.ready_min(unit)) + walk_min * 60, self._arrive)
        elif casualty and stage == "aboard":
            door = door_of(situation, unit, hospital, casualty.point) if hospital else None
            arrives = vehicle.drive(self.now, door.point) + door.transfer_min * 60 if door else self.now
            then(arrives if arrives < float("inf") else self.now, self._hand_over)
        elif stage == "idle" and unit.duty != "at_station":
            then(vehicle.drive(self.now, self.case.region.base_point(unit.station)), self._park)

    def _then(self, unit_id: str, goal: tuple[str, str | None], time: float, act: Callable[[Unit], None]) -> None:
        def if_still_so() -> None:
            if self._goals[unit_id] is goal:
                act(self._world.unit(unit_id))

        self.at(time, if_still_so)

    def _arrive(self, unit: Unit) -> None:
        """The first crew on scene does the work and carries, unless a helicopter is coming for the patient."""
        casualty, trip = self._casualty_of(unit)
        number, job = int(casualty.id), self.case.jobs[int(casualty.id)]
        self.note_arrival(number, unit.id)
        self._fold(unit.id, facts.OnScene(casualty.id, trip))
        flown = any(self._world.unit(other).kind == "helicopter" for other in casualty.carriers if other != unit.id)
        if not flown and self._leads.setdefault(casualty.id, unit.id) == unit.id:
            self.vehicles[unit.id].stop(self.now, "reached", number)
            _, walk_min = approach(self._situation(), unit, casualty)
            self.at(self.now + (job.on_scene_min + walk_min) * 60, functools.partial(self._leave, unit.id))
        self._settle(news=self._anybody_waits())

    def _leave(self, unit_id: str) -> None:
        casualty, trip = self._casualty_of(self._world.unit(unit_id))
        del self._leads[casualty.id]
        if transport := self.case.jobs[int(casualty.id)].transport:
            self._fold(unit_id, facts.Aboard(casualty.id, trip))
        else:
            self.vehicles[unit_id].stop(self.now, "free", int(casualty.id))
            self._fold(unit_id, facts.Treated(casualty.id))
        self._settle(news=not transport or len(casualty.crews) > 1 or self._anybody_waits())

    def _hand_over(self, unit: Unit) -> None:
        casualty, trip = self._casualty_of(unit)
        number = int(casualty.id)

        def finish() -> None:
            self.vehicles[unit.id].stop(self.now, "free", number)
            self._fold(unit.id, facts.DutyChanged("free"))
            self._settle()

        self._fold(unit.id, facts.AtHospital((casualty.id,), trip.hospital))
        self.at(self.now + self.case.jobs[number].handover_min * 60, finish)
        self._settle(news=self._anybody_waits())

    def _park(self, unit: Unit) -> None:
        self._fold(unit.id, facts.DutyChanged("at_station"))

    def _casualty_of(self, unit: Unit) -> tuple[Casualty, Trip]:
        assert unit.trip is not None
        return self._world.casualties.open[unit.trip.casualties[0]], unit.trip

    def _anybody_waits(self) -> bool:
        """A key that frees no unit changes no plan but theirs."""
        return any(casualty.waiting for casualty in self._world.casualties.open.values())

    def _forget(self) -> None:
        """What is closed is of no more use, and must not slow the rest."""
        for table in (self._world.casualties, self._world.hospitals):
            table.changed.clear()
        self._world.alerts.changed.clear()
        self._world.alerts.open.clear()
