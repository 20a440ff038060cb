"""Everything that the crew is shown, as one value. The screen, the status head and simulated crews all read this."""

from typing import Literal

from msgspec import Struct

from goldenhour.dispatch.flight import fuel
from goldenhour.dispatch.forecast import door_of, forecast, next_landing
from goldenhour.dispatch.geo import Point, distance_km, distances_km
from goldenhour.dispatch.hospitals import carried_by
from goldenhour.dispatch.records import Casualty, Message, Notice, Request, Role, Trip, Unit, casualties_of
from goldenhour.dispatch.sites import Site
from goldenhour.dispatch.situation import Situation
from goldenhour.dispatch.travel import Conditions
from goldenhour.region.gazetteer import describe
from goldenhour.sentences.template import Sentence, in_english, phrase
from goldenhour.vehicle import flying
from goldenhour.vehicle.appliance import Appliance
from goldenhour.vehicle.keys import KEY_OF_STATUS, next_key, next_order, order_id
from goldenhour.vehicle.slips import questions_before
from goldenhour.vehicle.target import Target, TargetKind, target_at

_MOST_NEARBY = 20
_CANNOT_STORE = phrase("This box cannot store orders or keys, and control gives it no work. Use the radio.")


class TeamMate(Struct, frozen=True):
    unit: str
    role: Role
    status: str
    """`ordered` until it sets out."""
    due_at: float | None = None


class CasualtyView(Struct, frozen=True):
    id: str
    severity: int
    status: str
    """This unit's stage with the casualty, or `waiting`."""
    call_priority: str
    mass: bool
    age: float | None
    name: str
    note: str
    place: str
    lat: float
    lon: float
    distance_km: float
    hour_ends_at: float
    on_scene_min: float
    planned_for: str | None
    hour_warns_at: float = 0
    role: Role = "carries"
    team: list[TeamMate] = []
    """The other units that are ordered or have set out."""
    hazard: str = ""
    caller: str = ""
    needs: tuple[str, ...] = ()
    backup_asked: bool = False
    """And no other unit has set out since."""
    meets: str | None = None
    """The unit to which this one hands the patient at a rendezvous, or from which it takes them."""
    tag: str = ""


class PlaceView(Struct, frozen=True):
    id: str
    name: str
    lat: float
    lon: float


class TripView(Struct, frozen=True):
    order: str
    """Changes when the order does. Send it back with key 3 or a refusal."""
    begun: bool
    casualties: list[CasualtyView]
    hospital: PlaceView | None
    reason: str
    says: tuple[Sentence, ...] = ()


class PositionView(Struct, frozen=True):
    lat: float
    lon: float
    speed_kmh: float | None
    course_deg: float | None
    age_s: float
    doubted: bool = False
    """It is too old to plan by, or no receiver is giving fixes."""


class LinkView(Struct, frozen=True):
    state: Literal["online", "unconfirmed", "offline"]
    unsent: int
    synced_at: float | None
    lease_ends_at: float | None
    """Set while out of reach with casualties still to begin; past it, control may send another unit to them."""


class Question(Struct, frozen=True):
    text: str
    says: tuple[Sentence, ...]


class CrewView(Struct, frozen=True):
    unit: str
    kind: str
    capacity: int
    now: float
    clock_speed: float
    clock_source: str
    status: str
    next_key: int | None
    can_undo: bool
    request: Request | None
    notice: Notice | None
    planned_by: Literal["control", "vehicle"]
    trip: TripView | None
    """The trip under way, or else the order to answer."""
    admission_in_min: float | None
    target: Target | None
    to_come: list[TripView]
    unplanned: list[CasualtyView]
    """In the unit's share, and in no trip yet."""
    nearby: list[CasualtyView]
    """Waiting for other units or for none. The crew may claim them."""
    position: PositionView | None
    link: LinkView
    conditions: Conditions
    problems: dict[str, str]
    """A sentence for each part that is in trouble: gps, link, storage, head, roads, orders."""
    status_key: int = 1
    unfit: str = ""
    """Why control gives it no work."""
    posted: bool = False
    """It waits at a post other than its base."""
    messages: tuple[Message, ...] = ()
    """Oldest first."""
    questions: dict[int, Question] = {}
    """By key: what to ask before it, as it looks like a slip."""


def crew_view(appliance: Appliance, problems: dict[str, str], *, receiving: bool = True) -> CrewView:
    situation, unit, at = appliance.situation(), appliance.unit, appliance.tracker.position
    describer = _Describer(appliance, situation, unit)
    planned = situation.still_to_begin(unit, unit.plan)
    present = unit.trip or next_order(situation, unit)
    in_trips = set(casualties_of(*planned))
    unplanned = [casualty for casualty in situation.awaiting(unit, unit.share) if casualty.id not in in_trips]
    not_flown, claimable = flying.not_flown(situation, unit, unplanned if appliance.on_its_own else ())
    problems = problems | ({"orders": f"{problems.get('orders', '')} {not_flown}".strip()} if not_flown else {})
    doubted = situation.position_doubted(unit) or not receiving
    return CrewView(
        unit=unit.id,
        kind=unit.kind,
        capacity=unit.capacity,
        now=situation.now,
        clock_speed=appliance.clock.speed,
        clock_source=appliance.clock.source,
        status=situation.status(unit),
        next_key=next_key(situation, unit),
        can_undo=appliance.can_undo,
        request=unit.request,
        notice=unit.notice,
        planned_by="control" if unit.own_plan is None else "vehicle",
        trip=describer.trip(present, comes_next=True) if present else None,
        admission_in_min=forecast(situation, unit).end_min if carried_by(situation, unit) else None,
        target=describer.target(present),
        to_come=[describer.trip(trip) for trip in planned if trip != present],
        unplanned=[describer.casualty(casualty) for casualty in unplanned if casualty.id not in claimable],
        nearby=describer.nearby({*in_trips, *unit.share} - claimable),
        position=PositionView(at.lat, at.lon, at.speed_kmh, at.course_deg, max(0, situation.now - at.time), doubted)
        if at
        else None,
        link=_link(appliance, holds_orders=bool(situation.still_to_begin(unit, unit.orders))),
        conditions=situation.travel.conditions,
        problems=(problems | {"storage": _CANNOT_STORE}) if appliance.storage.failing else problems,
        unfit=unit.unfit,
        posted=unit.station != unit.base,
        status_key=KEY_OF_STATUS[situation.status(unit)],
        messages=unit.messages,
        questions={
            key: Question(in_english([question]), (question,))
            for key, question in questions_before(situation, unit, has_fix=appliance.tracker.has_fix).items()
        },
    )


def _link(appliance: Appliance, holds_orders: bool) -> LinkView:
    uplink, orders, lease_ends_at = appliance.uplink, appliance.briefing.orders, None
    if appliance.on_its_own and holds_orders and orders and uplink.synced_at:
        lease_ends_at = uplink.synced_at + orders.lease_s * appliance.clock.speed
    if not uplink.online:
        return LinkView("offline", uplink.unsent, uplink.synced_at, lease_ends_at)
    return LinkView("unconfirmed" if uplink.unheard else "online", uplink.unsent, uplink.synced_at, lease_ends_at)


class _Describer:
    def __init__(self, appliance: Appliance, situation: Situation, unit: Unit) -> None:
        self._region, self._planned_for = appliance.region, appliance.briefing.picture.planned_for
        self._appliance, self._situation, self._unit = appliance, situation, unit
        self._here = situation.whereabouts[unit.id].point

    def casualty(self, casualty: Casualty) -> CasualtyView:
        return CasualtyView(
            casualty.id,
            casualty.severity,
            casualty.crews.get(self._unit.id, "waiting"),
            casualty.call_priority,
            casualty.mass,
            casualty.age,
            casualty.name,
            casualty.note,
            self._place(casualty),
            *casualty.point,
            round(distance_km(self._here, casualty.point), 2),
            self._situation.hour_ends_at(casualty),
            self._situation.on_scene_min(casualty),
            self._planned_for.get(casualty.id),
            self._situation.hour_warns_at(casualty),
            casualty.role_of(self._unit.id),
            self._team(casualty),
            casualty.hazard,
            casualty.caller,
            casualty.needs,
            casualty.wants_backup,
            casualty.rendezvous.partner_of(self._unit.id) if casualty.rendezvous else None,
            casualty.tag,
        )

    def _team(self, casualty: Casualty) -> list[TeamMate]:
        stages: dict[str, str] = {**dict.fromkeys(casualty.due, "ordered"), **casualty.crews}
        return [
            TeamMate(u, casualty.role_of(u), stage, casualty.due.get(u) if stage in ("ordered", "en_route") else None)
            for u, stage in stages.items()
            if u != self._unit.id
        ]

    def trip(self, trip: Trip, *, comes_next: bool = False) -> TripView:
        casualties = [self.casualty(c) for c in filter(None, map(self._situation.casualties.get, trip.casualties))]
        to = self._situation.hospital_of(trip)
        hospital = PlaceView(to.id, to.name, to.lat, to.lon) if to else None
        told = flying.briefed(self._situation, self._unit, trip) if comes_next else trip
        return TripView(order_id(trip), trip is self._unit.trip, casualties, hospital, told.reason, told.says)

    def nearby(self, own: set[str]) -> list[CasualtyView]:
        others = [c for c in self._situation.casualties.values() if c.waiting and not c.on_hold and c.id not in own]
        nearest = distances_km([self._here], [casualty.point for casualty in others])[0].argsort()[:_MOST_NEARBY]
        return [self.casualty(others[i]) for i in nearest]

    def target(self, trip: Trip | None) -> Target | None:
        situation, unit = self._situation, self._unit
        if trip is None:
            base = fuel.home(situation, unit) if unit.kind == "helicopter" else self._region.base(unit.station)
            return self._target("base", base.id, base.name, base.point) if base and unit.duty == "free" else None
        if casualty := flying.in_hand(situation, unit, trip):
            landing = next_landing(situation, unit, casualty) if unit.kind == "helicopter" else None
            if landing and landing.zone:
                return self._target("landing_zone", casualty.id, landing.zone, landing.point, landing.walk_min)
            walk_min = landing.walk_min if landing else 0
            return self._target("casualty", casualty.id, self._place(casualty), casualty.point, walk_min)
        for casualty, _ in situation.stops(unit):
            if meeting := casualty.meeting_for(unit.id):
                return self._target("landing_zone", casualty.id, meeting.zone, meeting.point)
        if (hospital := situation.hospital_of(trip)) is None:
            return None
        door = door_of(situation, unit, hospital, self._here)
        name = phrase("{zone}, for {hospital}", zone=door.zone, hospital=hospital.name) if door.zone else hospital.name
        return self._target("hospital", hospital.id, name, door.point)

    def _place(self, casualty: Casualty) -> str:
        return casualty.whereabouts or describe(self._region, casualty.point)

    def _target(self, kind: TargetKind, target_id: str, name: str, point: Point, walk_min: float = 0) -> Target:
        return target_at(self._appliance, self._situation, kind, Site(target_id, name, *point), walk_min)
