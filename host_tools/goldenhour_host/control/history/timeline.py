"""Who did what, in sentences."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import assert_never

from sqlite_utils import Database

from goldenhour.dispatch.records import Hospital, Pin, Trip
from goldenhour.journal import facts
from goldenhour.sentences.template import phrase
from goldenhour_host.control.history.queries import Case, happenings, records

_ABOUT_NO_CASE = ""
"""`subjects` ties such an event to no casualty, so no timeline shows it."""
_TERMS = {
    term.replace(" ", "_"): term
    for term in (
        *(phrase("place"), phrase("note"), phrase("age"), phrase("name"), phrase("hazard"), phrase("needs")),
        *(phrase("caller"), phrase("call priority"), phrase("treated"), phrase("refused"), phrase("not found")),
        *(phrase("dead"), phrase("other transport"), phrase("duplicate"), phrase("expectant"), phrase("unused tag")),
        *(phrase("emergency"), phrase("high"), phrase("medium"), phrase("low")),
    )
}
"""Fields, dispositions and priorities."""


@dataclass
class Entry:
    at: float
    by: str
    """A person, a program's token, a unit, or `control` for what it decided itself."""
    kind: str
    text: str
    by_radio_from: str | None = None
    """The unit, where `by` recorded what its crew said."""


def timeline(db: Database, case: Case) -> list[Entry]:
    hospitals = {key: hospital.name for key, hospital in records(db, "hospitals", Hospital).items()}
    wording = _Wording({casualty.id for casualty in case.casualties}, hospitals)
    entries, told = [], dict[tuple[str, str], Entry]()
    for time, source, actor, fact in happenings(db, case):
        heard = fact if isinstance(fact, facts.Heard) else None
        entry = Entry(
            time, actor, heard.event if heard else fact.kind(), wording.of(fact), heard.unit if heard else None
        )
        # The gateway's word and the radio's for one thing are one entry.
        gist = heard.unit if heard else source, wording.of(heard.fact) if heard and heard.fact else entry.text
        twin = told.pop(gist, None)
        if twin and (twin.by_radio_from is None) == bool(heard):
            radio = entry if heard else twin
            twin.by, twin.text, twin.by_radio_from = (
                radio.by,
                radio.text + " " + phrase("Its gateway says so too."),
                gist[0],
            )
        else:
            entries.append(told.setdefault(gist, entry))
    return entries


class _Wording:
    def __init__(self, casualties: Collection[str], hospitals: Mapping[str, str]) -> None:
        self._casualties, self._hospitals = casualties, hospitals
        self._alerts: dict[str, str] = {}

    def of(self, fact: facts.Fact) -> str:
        match fact:
            case facts.Called(casualty):
                if casualty.mass:
                    return phrase(
                        "Added {casualty}, severity {severity}, at {place}.",
                        casualty=casualty.id,
                        severity=casualty.severity,
                        place=casualty.place,
                    )
                return phrase(
                    "Took the call for {casualty}, severity {severity}, at {place}.",
                    casualty=casualty.id,
                    severity=casualty.severity,
                    place=casualty.place,
                )
            case facts.Ordered(unit, _, trips):
                return phrase("Ordered {unit} to {what}.", unit=unit, what=self._trips(trips))
            case facts.Pinned(casualty_id, pin):
                return self._pin(casualty_id, pin)
            case facts.Corrected(casualty_id, now, before):
                was = before.given()
                changes = (
                    phrase(
                        "{what} from “{note}” to “{text}”",
                        what=_TERMS.get(field, field),
                        note=_shown(was.get(field)),
                        text=_shown(new),
                    )
                    for field, new in now.given().items()
                )
                return phrase("Corrected {casualty}: {what}.", casualty=casualty_id, what="; ".join(changes))
            case facts.Cancelled(casualty_id, reason, disposition):
                if disposition:
                    what = _TERMS.get(disposition, disposition)
                    return phrase(
                        "Closed {casualty} as {what}. {reason}", casualty=casualty_id, what=what, reason=reason
                    ).strip()
                return phrase("Cancelled {casualty}. {reason}", casualty=casualty_id, reason=reason).strip()
            case facts.Reopened(casualty_id):
                return phrase("Reopened {casualty}.", casualty=casualty_id)
            case facts.Released(unit, casualty_ids, reason) | facts.StoodDown(unit, casualty_ids, reason):
                return (
                    phrase("Took {casualties} from {unit}.", casualties=self._ours(casualty_ids), unit=unit)
                    + f" {reason}"
                )
            case facts.Merged(casualty_id, into):
                return phrase("Merged {casualty} into {other}.", casualty=casualty_id, other=into)
            case facts.HoldChanged(casualty_id, on_hold):
                return (
                    phrase("Held {casualty}.", casualty=casualty_id)
                    if on_hold
                    else phrase("Released {casualty}.", casualty=casualty_id)
                )
            case facts.Moved(casualty_id, to):
                return phrase(
                    "{casualty} is to be met {place}, at {lat}, {lon}.",
                    casualty=casualty_id,
                    place=to.place,
                    lat=f"{to.lat:.5f}",
                    lon=f"{to.lon:.5f}",
                )
            case facts.RendezvousSet(casualty_id, at):
                if at is None:
                    return phrase("Called off the meeting for {casualty}.", casualty=casualty_id)
                return phrase(
                    "{ambulance} is to hand {casualty} over to {helicopter} at {zone}.",
                    ambulance=at.ambulance,
                    casualty=casualty_id,
                    helicopter=at.helicopter,
                    zone=at.zone,
                )
            case facts.Erased(casualty_id):
                return phrase("Erased the identity of {casualty}.", casualty=casualty_id)
            case facts.Forgot(casualty_ids):
                return phrase("Forgot the identity of {casualties}.", casualties=self._ours(casualty_ids))
            case facts.Heard(unit):
                what = self.of(heard) if (heard := fact.fact) else fact.event
                return phrase("Heard by radio from {unit}: {what}", unit=unit, what=what)
            case facts.Messaged(unit, _, text):
                return phrase("Wrote to {unit}: {text}", unit=unit, text=text)
            case facts.Wrote(text):
                return phrase("Wrote: {text}", text=text)
            case facts.Read():
                return phrase("Read control's message.")
            case facts.UnitChanged(unit, radio, retired):
                if retired:
                    return phrase("Retired {unit}.", unit=unit)
                return (
                    phrase("{unit} now works by radio.", unit=unit)
                    if radio
                    else phrase("{unit} now works by its gateway.", unit=unit)
                )
            case facts.BackupAsked(casualty_id):
                return phrase("Asked for backup with {casualty}.", casualty=casualty_id)
            case facts.HandedOver(casualty_id, unit):
                return phrase("Handed {casualty} over to {unit}.", casualty=casualty_id, unit=unit)
            case facts.HospitalChosen(casualty_ids, hospital):
                return phrase(
                    "Chose {hospital} for {casualties}.",
                    hospital=self._hospital(hospital),
                    casualties=self._ours(casualty_ids),
                )
            case facts.Recalled():
                return phrase("Gave back what it knew to a restored control.")
            case facts.RoleChanged(casualty_id, unit, role):
                return (
                    phrase("{unit} now carries {casualty}.", unit=unit, casualty=casualty_id)
                    if role == "carries"
                    else phrase("{unit} now assists with {casualty}.", unit=unit, casualty=casualty_id)
                )
            case facts.PassedOver(unit, casualty_ids):
                return phrase(
                    "Took {casualties} from {unit}, which did not answer.",
                    casualties=self._ours(casualty_ids),
                    unit=unit,
                )
            case facts.IncidentDeclared(incident):
                return phrase("Declared the incident {incident}.", incident=incident.name)
            case facts.IncidentClosed():
                return phrase("Closed the incident.")
            case facts.AlertRaised(alert):
                self._alerts[alert.id] = alert.text
                return phrase("Alert: {what}", what=alert.text)
            case facts.AlertSettled(alert_id):
                return (
                    phrase("Settled the alert: {what}", what=self._alerts[alert_id])
                    if alert_id in self._alerts
                    else phrase("Settled an alert.")
                )
            case facts.Notified(casualties=told):
                return phrase(
                    "Received the order for {casualties}.", casualties=self._ours(casualty.id for casualty in told)
                )
            case facts.Planned(trips):
                return phrase("Planned on board: {what}.", what=self._trips(trips))
            case facts.Accepted(trip):
                return phrase("Set out for {what}.", what=self._trips([trip]))
            case facts.Declined(casualty_ids, reason):
                return phrase("Declined {casualties}: {reason}", casualties=self._ours(casualty_ids), reason=reason)
            case facts.OnScene(casualty_id):
                return phrase("On scene with {casualty}.", casualty=casualty_id)
            case facts.Aboard(casualty_id):
                return phrase("Left the scene with {casualty} aboard.", casualty=casualty_id)
            case facts.Treated(casualty_id, disposition):
                if disposition != "treated":
                    what = _TERMS.get(disposition, disposition)
                    return phrase(
                        "Closed {casualty} as {what}. {reason}", casualty=casualty_id, what=what, reason=""
                    ).strip()
                return phrase("Treated {casualty} on scene.", casualty=casualty_id)
            case facts.AtHospital(casualty_ids, hospital):
                return phrase(
                    "Brought {casualties} to {hospital}.",
                    casualties=self._ours(casualty_ids),
                    hospital=self._hospital(hospital),
                )
            case facts.DutyChanged(duty):
                return phrase("Went out of service.") if duty == "out_of_service" else phrase("Back in service.")
            case facts.Undone():
                return phrase("Undid the last key.")
            case facts.Reported(casualty):
                return phrase(
                    "Reported {casualty}, severity {severity}.", casualty=casualty.id, severity=casualty.severity
                )
            case facts.Claimed(casualty_id):
                return phrase("Claimed {casualty}.", casualty=casualty_id)
            case facts.HospitalFull(hospital):
                return phrase("Reported that {hospital} is full.", hospital=self._hospital(hospital))
            case facts.Requested(request):
                return phrase("Raised an emergency.") if request == "emergency" else phrase("Asked control to call.")
            case facts.KeyRefused(key, why):
                return phrase("Pressed key {key}, which was refused: {why}", key=key, why=why)
            case facts.Retriaged(casualty_id, severity):
                return phrase("Re-triaged {casualty} as severity {severity}.", casualty=casualty_id, severity=severity)
            case facts.Redirected(unit, _, hospital, reason):
                return (
                    phrase("Redirected {unit} to {hospital}.", unit=unit, hospital=self._hospital(hospital))
                    + f" {reason}"
                )
            case facts.SignedOn() | facts.Alarmed() | facts.HospitalListed() | facts.HospitalChanged():
                return _ABOUT_NO_CASE
            case facts.Enlisted() | facts.Exported():
                return _ABOUT_NO_CASE
            case facts.ConditionsSet() | facts.BedsFreed() | facts.FoundFit() | facts.Posted():
                return _ABOUT_NO_CASE
            case _:
                assert_never(fact)

    def _pin(self, casualty_id: str, pin: Pin) -> str:
        to = [
            pin.unit,
            pin.hospital and self._hospital(pin.hospital),
            pin.over_capacity and phrase("a bed over capacity"),
        ]
        what = ", ".join(part for part in to if part)
        said = [phrase("Pinned {casualty} to {what}.", casualty=casualty_id, what=what)] if what else []
        said += (
            [phrase("Sent {also} to {casualty} as well.", also=", ".join(pin.also), casualty=casualty_id)]
            if pin.also
            else []
        )
        return " ".join(said) or phrase("Unpinned {casualty}.", casualty=casualty_id)

    def _trips(self, trips: Iterable[Trip]) -> str:
        ours = [trip for trip in trips if any(casualty_id in self._casualties for casualty_id in trip.casualties)]
        told = [f"{self._ours(trip.casualties)}, {self._purpose(trip)}" for trip in ours[:1]]
        later = [phrase("then {casualties}", casualties=self._ours(trip.casualties)) for trip in ours[1:]]
        return ", ".join(told + later)

    def _purpose(self, trip: Trip) -> str:
        if trip.role == "assists":
            return phrase("to assist")
        return phrase("bound for {what}", what=self._hospital(trip.hospital))

    def _ours(self, casualty_ids: Iterable[str]) -> str:
        ours = (casualty_id for casualty_id in casualty_ids if casualty_id in self._casualties)
        return ", ".join(ours) or phrase("a casualty")

    def _hospital(self, hospital_id: str | None) -> str:
        return self._hospitals.get(hospital_id or "", hospital_id or phrase("a hospital not yet chosen"))


def _shown(value: object) -> str:
    if isinstance(value, float):
        return str(round(value, 5))
    return ", ".join(value) if isinstance(value, tuple) else "" if value is None else str(value)
