"""A scenario's tabletop: it plays cues, and jumps from one thing that is due to the next."""

import math
from pathlib import Path

from goldenhour.dispatch.travel import Conditions
from goldenhour.link.config import Timing
from goldenhour.vehicle.actions import Key
from goldenhour.vehicle.keys import KEY_OF_STATUS, next_order
from goldenhour_host.control.config import ControlConfig
from goldenhour_host.simulation.crew import Crew
from goldenhour_host.simulation.scenario import model
from goldenhour_host.simulation.tabletop import Letter, Tabletop

_MOST_ROUNDS = 100


def _timing(scenario: model.Scenario) -> Timing:
    beat_s = scenario.heartbeat_s
    # However slow the heartbeat, control must not come to doubt a position.
    fresh_s = max(1, int(scenario.region.settings.planning.stale_position_min * 60) - 1)
    return Timing(beat_s, 3 * beat_s, min(beat_s, fresh_s), 4 * beat_s, beat_s, scenario.lease_min * 60)


class Stage(Tabletop):
    def __init__(self, folder: Path, scenario: model.Scenario) -> None:
        super().__init__(folder, scenario.region, ControlConfig(timing=_timing(scenario)))
        self.names: dict[str, str] = {}
        """The scenario's name for each casualty, by its id."""
        self._incidents: dict[str, str] = {}
        self._crews: dict[str, Crew] = {}
        self._seen: dict[str, object] = {}
        self._beacons_due_s = 0.0

    @property
    def crews_are_busy(self) -> bool:
        return any(crew.due_at is not None for crew in self._crews.values())

    def play(self, what: model.Happening) -> None:
        match what:
            case model.Joins(spec, start):
                self._crews[spec.id] = Crew(start)
                self.add(spec, start)
            case model.Declares(incident, name, point):
                self._incidents[incident] = self.desk.declare_incident(name, point).id
            case model.Calls(calls, incident):
                taken = self.desk.take_calls(list(calls.values()), incident and self._incidents[incident])
                self.names |= {casualty.id: name for casualty, name in zip(taken, calls, strict=True)}
            case model.Reports(name, unit, report):
                appliance = self.vehicles[unit].appliance
                before = set(appliance.unit.share)
                appliance.act(report)
                self.names |= dict.fromkeys(set(appliance.unit.share) - before, name)
            case model.Switches():
                self._switch(what)
            case model.ChangesHospital(hospital, free_beds, closed):
                self.desk.change_hospital(hospital, free_beds, closed)
            case Conditions():
                self.desk.set_conditions(what)
        self.settle()

    def step(self, not_past_s: float) -> None:
        """Go on to the next moment at which anything is due, and do it."""
        crews_s = (crew.due_at - self.began_at for crew in self._crews.values() if crew.due_at is not None)
        # Whole seconds keep rounding from leaving a crew a hair short of its moment.
        due_s = max(math.ceil(min((self._beacons_due_s, *crews_s))), math.floor(self.elapsed_s) + 1)
        self.elapsed_s = min(due_s, not_past_s)
        beacon_s = self.config.timing.beacon_s
        # Control replans at every step, so beacons that are nearly due share this one.
        if self.elapsed_s >= min(self._beacons_due_s - beacon_s / 2, not_past_s):
            self._beacons_due_s = self.elapsed_s + beacon_s
            for unit in self._crews:
                self._report_position(unit)
        self.let_crews_act()

    def let_crews_act(self) -> None:
        for round_number in range(_MOST_ROUNDS):
            keys = sum(self._look(unit) for unit in self._crews if self._has_reason_to_look(unit))
            if round_number and not keys:
                return
            self.settle()
        raise RuntimeError("the crews keep pressing keys")

    def tick(self) -> None:
        """Control takes its turn with the vehicles' news in hand, or it would plan once without and once with."""
        letters: list[Letter] = []
        for vehicle in self.vehicles.values():
            vehicle.appliance.tick()
            letters += vehicle.up
            vehicle.up.clear()
        self.deliver_up(letters)

    def _has_reason_to_look(self, unit: str) -> bool:
        """The whole view is costly, and a crew's work depends on little of it."""
        appliance, due_at = self.vehicles[unit].appliance, self._crews[unit].due_at
        situation, record = appliance.situation(), appliance.unit
        task = record.trip or next_order(situation, record), situation.status(record), situation.travel.conditions
        changed, self._seen[unit] = task != self._seen.get(unit), task
        return changed or (due_at is not None and due_at <= self.now)

    def _look(self, unit: str) -> bool:
        self._report_position(unit)
        if key := self._crews[unit].look(self.vehicles[unit].view(), self.now):
            self.vehicles[unit].appliance.act(key)
        return key is not None

    def _report_position(self, unit: str) -> None:
        appliance = self.vehicles[unit].appliance
        appliance.take_fix(self._crews[unit].fix(self.now))
        appliance.uplink.hurry()

    def _switch(self, switch: model.Switches) -> None:
        match switch.part:
            case "link":
                (self.connect if switch.up else self.cut)(switch.unit)
            case "vehicle":
                self.vehicles[switch.unit].appliance.act(Key(KEY_OF_STATUS["free" if switch.up else "out_of_service"]))
            case "broker":
                self.set_broker(switch.up)
            case "control":
                (self.restart_control if switch.up else self.stop_control)()
