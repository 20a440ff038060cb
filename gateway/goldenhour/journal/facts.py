"""What can happen. Each fact is the data of one kind of event; kinds and fields are a stored format."""

import re
from typing import Annotated, Literal, get_args

import msgspec
from msgspec import Meta, Struct

from goldenhour.dispatch.records import (
    Alert,
    Casualty,
    Duty,
    Hospital,
    Id,
    Incident,
    Pin,
    Request,
    Stage,
    Text,
    Trip,
)
from goldenhour.dispatch.terms import Beds, Capacity, CareLevel, Latitude, Longitude, Severity, VehicleKind
from goldenhour.dispatch.travel import Conditions

Version = Annotated[int, Meta(ge=0, le=2**53)]


class Fact(Struct, frozen=True, omit_defaults=True):
    @classmethod
    def kind(cls) -> str:
        return re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()


class SignedOn(Fact, frozen=True):
    vehicle: VehicleKind
    capacity: Capacity
    level: CareLevel
    base: Id | None = None
    new_database: bool = False


class Notified(Fact, frozen=True):
    """Orders reached the vehicle. It repeats the new casualties, so that a restored control gets them back."""

    version: Version
    share: tuple[Id, ...] = ()
    casualties: tuple[Casualty, ...] = ()


class Planned(Fact, frozen=True):
    trips: tuple[Trip, ...]


class Accepted(Fact, frozen=True):
    trip: Trip


class Declined(Fact, frozen=True):
    casualties: tuple[Id, ...]
    reason: Text


class OnScene(Fact, frozen=True):
    casualty: Id
    trip: Trip


class Aboard(Fact, frozen=True):
    casualty: Id
    trip: Trip


class Treated(Fact, frozen=True):
    casualty: Id


class AtHospital(Fact, frozen=True):
    casualties: tuple[Id, ...]
    hospital: Id | None


class DutyChanged(Fact, frozen=True):
    duty: Literal["free", "at_station", "out_of_service"]
    position: tuple[Latitude, Longitude] | None = None


class Undone(Fact, frozen=True):
    """The unit goes back to this state, which it had before its last key."""

    duty: Duty
    trip: Trip | None = None
    stages: dict[Id, Stage] = {}


class Reported(Fact, frozen=True):
    casualty: Casualty


class Claimed(Fact, frozen=True):
    casualty: Id


class HospitalFull(Fact, frozen=True):
    hospital: Id
    severities: tuple[Severity, ...]


class Requested(Fact, frozen=True):
    request: Request


class KeyRefused(Fact, frozen=True):
    key: int
    reason: Text


class Alarmed(Fact, frozen=True):
    text: Text


class Retriaged(Fact, frozen=True):
    casualty: Id
    severity: Severity


class Redirected(Fact, frozen=True):
    unit: Id
    trip: Text
    hospital: Id
    reason: Text


class Called(Fact, frozen=True):
    casualty: Casualty


class Cancelled(Fact, frozen=True):
    casualty: Id
    reason: Text = ""


class Pinned(Fact, frozen=True):
    casualty: Id
    pin: Pin


class Ordered(Fact, frozen=True):
    unit: Id
    version: Version
    trips: tuple[Trip, ...] = ()


class Released(Fact, frozen=True):
    """Control stops holding these casualties for a silent unit."""

    unit: Id
    casualties: tuple[Id, ...]
    reason: Text


class StoodDown(Fact, frozen=True):
    unit: Id
    casualties: tuple[Id, ...]
    reason: Text


class IncidentDeclared(Fact, frozen=True):
    incident: Incident


class IncidentClosed(Fact, frozen=True):
    incident: Id


class HospitalListed(Fact, frozen=True):
    hospital: Hospital


class HospitalChanged(Fact, frozen=True):
    hospital: Id
    free_beds: Beds | None = None
    closed: bool | None = None


class ConditionsSet(Fact, frozen=True):
    conditions: Conditions


class AlertRaised(Fact, frozen=True):
    alert: Alert


class AlertSettled(Fact, frozen=True):
    alert: Id
    by: Text


CrewFact = (
    SignedOn | Notified | Planned | Accepted | Declined | OnScene | Aboard | Treated | AtHospital | DutyChanged
    | Undone | Reported | Claimed | HospitalFull | Requested | KeyRefused | Alarmed | Retriaged | Redirected
)  # fmt: skip
ControlFact = (
    Called | Cancelled | Pinned | Ordered | Released | StoodDown | IncidentDeclared | IncidentClosed | HospitalListed
    | HospitalChanged | ConditionsSet | AlertRaised | AlertSettled | Retriaged | Redirected
)  # fmt: skip

_CREW_KINDS: dict[str, type[Fact]] = {fact.kind(): fact for fact in get_args(CrewFact)}
_CONTROL_KINDS: dict[str, type[Fact]] = {fact.kind(): fact for fact in get_args(ControlFact)}


def read_fact(kind: str, data: bytes | str | msgspec.Raw, *, from_unit: bool) -> Fact | None:
    """None for what this release cannot read, and for a kind that the sender has no right to."""
    fact_type = (_CREW_KINDS if from_unit else _CONTROL_KINDS).get(kind)
    try:
        return msgspec.json.decode(data, type=fact_type) if fact_type else None
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return None
