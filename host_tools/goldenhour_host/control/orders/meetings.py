"""Arranging and calling off the meetings of ambulances and helicopters."""

from collections.abc import Callable, Iterable, Iterator

from goldenhour.dispatch.flight.rendezvous import Meeting, still_holds, worth_planning
from goldenhour.dispatch.records import Alert, Unit
from goldenhour.dispatch.situation import Situation
from goldenhour.journal import facts
from goldenhour.journal.unit_side import in_words
from goldenhour.link import features
from goldenhour.sentences import flight
from goldenhour_host.control.orders.planner import fit_units


def can_meet(unit: Unit) -> bool:
    """A gateway of the first release would lead its crew to the hospital, or to the scene."""
    return unit.radio or features.SHIFT in unit.software.features


def arranged(casualty_id: str, meeting: Meeting) -> facts.RendezvousSet:
    return facts.RendezvousSet(casualty_id, meeting.rendezvous, round(meeting.saved_min))


class Meetings:
    def __init__(self, open_alerts: Callable[[], Iterable[Alert]], *, automatic: bool) -> None:
        """The alerts are asked for each time, as a failed write replaces their table."""
        self._open_alerts, self._automatic = open_alerts, automatic
        self._proposed: set[str] = set()

    def call_off(self, situation: Situation, reachable: set[str]) -> Iterator[facts.Fact]:
        for casualty in [casualty for casualty in situation.casualties.values() if casualty.rendezvous]:
            if not still_holds(situation, casualty, reachable):
                yield facts.RendezvousSet(casualty.id)

    def arrange(self, situation: Situation, reachable: set[str], spoken_for: set[str]) -> Iterator[facts.Fact]:
        """Only with helicopters that the plan has no other use for."""
        able = [unit for unit in fit_units(situation, reachable) if can_meet(unit) and unit.id not in spoken_for]
        proposed, self._proposed = self._proposed, set()
        for casualty in [casualty for casualty in situation.casualties.values() if casualty.crews]:
            if (meeting := worth_planning(situation, casualty, able)) is None:
                continue
            able = [unit for unit in able if unit.id != meeting.rendezvous.helicopter]
            if self._automatic or meeting.rendezvous.helicopter in casualty.crews:
                yield arranged(casualty.id, meeting)
            else:
                self._proposed.add((alert := _proposal(casualty.id, meeting)).id)
                yield from () if alert.id in proposed else [facts.AlertRaised(alert)]
        shown = {alert.id for alert in self._open_alerts() if alert.kind == "rendezvous"}
        yield from (facts.AlertSettled(alert_id, "control") for alert_id in sorted(shown - self._proposed))


def _proposal(casualty_id: str, meeting: Meeting) -> Alert:
    at, minutes = meeting.rendezvous, round(meeting.saved_min)
    said = flight.PROPOSED(
        casualty=casualty_id, minutes=minutes, helicopter=at.helicopter, ambulance=at.ambulance, zone=at.zone
    )
    alert_id = f"rendezvous:{casualty_id}"[:200]
    return Alert(id=alert_id, kind="rendezvous", unit=at.helicopter, casualty=casualty_id, **in_words(said))
